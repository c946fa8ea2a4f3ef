"""Untrusted search for certificates and counterexamples. Only the kernel turns what it finds into a verdict."""

from verify.prover.bounds import Bounds, bound, decimal_bounds
from verify.prover.decision import Decision, decide, prove
from verify.prover.explaining.printing import to_text
from verify.prover.suggestions.sympy_terms import from_sympy, to_sympy

__all__ = ["Bounds", "Decision", "bound", "decide", "decimal_bounds", "from_sympy", "prove", "to_sympy", "to_text"]
