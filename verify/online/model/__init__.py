"""Instances, their files, and what an online algorithm sees of them."""
