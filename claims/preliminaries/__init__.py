"""Sections 2 and 3: the linear programs, independent rounding and Type Decomposition."""
