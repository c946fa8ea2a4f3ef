"""Algebra from other libraries and exact solvers. What they return is only ever a suggestion."""
