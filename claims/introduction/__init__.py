"""Section 1: the examples, the summary table and the formulas of the introduction."""
