"""Check the mathematics of a paper. The names in `__all__` are the public interface."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from verify.moved import OldNames

if TYPE_CHECKING:
    from verify.checks import (
        Case,
        Check,
        Claim,
        Family,
        Formula,
        Have,
        Premise,
        Proof,
        Results,
        Step,
        at,
        case,
        cited,
        cited_result,
        claim,
        clarification,
        concave,
        constant,
        convex,
        define,
        derivative,
        dismissed,
        displays,
        erratum,
        example,
        executed,
        exhaustive,
        family,
        formula,
        have,
        headline,
        induction,
        interval,
        load,
        nondecreasing,
        nonincreasing,
        over_time,
        paper,
        plot,
        proof,
        property_check,
        retired,
        run_claims,
        run_on,
        step,
        symbolic,
        use,
    )
    from verify.errors import InputError
    from verify.latex import Audit, audit
    from verify.prover import Bounds, Decision, bound, prove

__all__ = [
    "Audit",
    "Bounds",
    "Case",
    "Check",
    "Claim",
    "Decision",
    "Family",
    "Formula",
    "Have",
    "InputError",
    "Premise",
    "Proof",
    "Results",
    "Step",
    "at",
    "audit",
    "bound",
    "case",
    "cited",
    "cited_result",
    "claim",
    "clarification",
    "concave",
    "constant",
    "convex",
    "define",
    "derivative",
    "dismissed",
    "displays",
    "erratum",
    "example",
    "executed",
    "exhaustive",
    "family",
    "formula",
    "have",
    "headline",
    "induction",
    "interval",
    "load",
    "nondecreasing",
    "nonincreasing",
    "over_time",
    "paper",
    "plot",
    "proof",
    "property_check",
    "prove",
    "retired",
    "run_claims",
    "run_on",
    "step",
    "symbolic",
    "use",
]

sys.meta_path.append(OldNames())

# Loaded on first use, so that `replay` imports no search and `prove` starts quickly.
_HOMES = ("verify.errors", "verify.prover", "verify.checks", "verify.latex")


def __getattr__(name: str) -> object:
    if name in __all__:
        for home in map(import_module, _HOMES):
            if name in getattr(home, "__all__", vars(home)):
                return getattr(home, name)
    raise AttributeError(f"module 'verify' has no attribute {name!r}")
