"""The search for instances that leave an agent little slack under a convergence rate."""

from verify.online.stress.measurement import Measurement, measure
from verify.online.stress.recipes import AGENT, Recipe, Stream, build
from verify.online.stress.search import Finding, search
from verify.online.stress.theorems import THEOREMS, Theorem, theorem_named

__all__ = [
    "AGENT",
    "THEOREMS",
    "Finding",
    "Measurement",
    "Recipe",
    "Stream",
    "Theorem",
    "build",
    "measure",
    "search",
    "theorem_named",
]
