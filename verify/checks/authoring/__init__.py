"""What an author writes: claims, formulas, and requests for checks."""
