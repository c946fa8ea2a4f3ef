"""The linear programs of online allocation: checked brackets on their optima, and exact feasibility."""

from verify.online.lp.feasibility import Violation, violated_constraint
from verify.online.lp.models import LPKind
from verify.online.lp.solve import LPSolution, solve_lp
from verify.online.lp.sweep import FeasibilityUndecided

__all__ = [
    "FeasibilityUndecided",
    "LPKind",
    "LPSolution",
    "Violation",
    "solve_lp",
    "violated_constraint",
]
