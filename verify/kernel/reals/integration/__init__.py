"""The trusted part of integration: its rules, and the enclosures and limits on which they rest."""

from verify.kernel.reals.integration.rules import RULES, asymptotic, integral, quadrature

__all__ = ["RULES", "asymptotic", "integral", "quadrature"]
