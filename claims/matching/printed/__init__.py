"""Section 4 as printed: the displays in its proofs, and its errata."""
