"""Inequalities on a bounded box in several variables."""
