"""The proof rules for whole numbers, sums and products."""
