"""Families of instances, and the exact value of each symbol of Section 5 on them."""
