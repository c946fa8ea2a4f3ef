"""Tactics for whole numbers, floors, sums, products and special functions. `order.py` says which comes when."""
