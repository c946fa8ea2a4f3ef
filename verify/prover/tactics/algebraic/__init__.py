"""Tight inequalities between polynomials, quotients and roots in several variables."""
