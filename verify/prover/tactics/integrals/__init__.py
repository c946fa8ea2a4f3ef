"""The tactics for integrals. `choice.py` orders them."""

from verify.prover.tactics.integrals.choice import integrate
from verify.prover.tactics.integrals.steps import integral_in

__all__ = ["integral_in", "integrate"]
