"""Values at points: they steer the search, and find counterexamples for the kernel to confirm."""
