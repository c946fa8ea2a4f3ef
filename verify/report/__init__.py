"""Showing results: in the terminal, as JSON, and as REPORT.md with its figures."""
