"""Searching for better constants."""
