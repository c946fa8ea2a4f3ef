"""Formulas and statements of theories, typeset from the text that the kernel reads."""
