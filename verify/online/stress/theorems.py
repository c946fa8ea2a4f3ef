"""The convergence rates that `run` prints, with their hypotheses and in a form that can be enclosed."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from flint import arb, ctx

from verify.errors import InputError
from verify.kernel.reals.enclosure import enclose
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.terms import const, substitute, var
from verify.online.model.arithmetic import ends, fraction, rational
from verify.online.model.instance import Problem
from verify.online.model.protocol import Order

Bracket: TypeAlias = tuple[Fraction, Fraction]

_LARGEST_Y = Fraction(8)  # where a theorem has no limit of its own
_SPLITS = 96


@dataclass(frozen=True, slots=True)
class Theorem:
    """`algorithm` gives an agent at least 1 - g(y), and `rate` encloses g.

    The algorithm's name settles the hypotheses: `socs` needs the LP, `two-way` halved items, and `ocs` sure ones.
    """

    number: int
    label: str
    problem: Problem
    algorithm: str
    rate: Callable[[Fraction], Bracket]
    order: Order = "fixed"
    largest_y: Fraction = Fraction(1)


def formula_rate(text: str) -> Callable[[Fraction], Bracket]:
    """A formula in y as a function that encloses it."""

    def rate(y: Fraction) -> Bracket:
        enclosure = enclose(substitute(parse_term(text), {var("y"): const(y)}), precision=128)
        return fraction(enclosure.lo), fraction(enclosure.hi)

    return rate


@cache
def _ocs_rate(y: Fraction) -> Bracket:
    """The maximum over the splits of y is at least its value on a grid, and at most a bound on each cell.

    The first two factors fall with their parts. The third falls with the one-way part and rises with the two-way part.
    """
    with ctx.workprec(128):
        unit = arb(rational(y)) / _SPLITS
        phi = [(1 + k * unit / 2) * (-k * unit / 2).exp() for k in range(_SPLITS + 1)]

        def factors(small: int, one_way: int, two_way: int, most_two_way: int) -> Bracket:
            penalty = unit * one_way**2 / (3 * one_way + 6 * most_two_way) if one_way else 0
            return ends(phi[small] * (3 + phi[two_way]) / 4 * (-_SPLITS * unit - penalty).exp())

        grid = [(_SPLITS - one - two, one, two) for one in range(_SPLITS + 1) for two in range(_SPLITS + 1 - one)]
        return (
            max(factors(small, one, two, two)[0] for small, one, two in grid),
            max(factors(max(small - 2, 0), one, two, two + 1)[1] for small, one, two in grid),
        )


def _adwords(x: str) -> Callable[[Fraction], Bracket]:
    return formula_rate(f"exp(-y) * (3/4 + (1 + {x}/4) * exp(-{x}/4) / 4)^2")


def _display(x: str) -> Callable[[Fraction], Bracket]:
    return formula_rate(f"min(exp(-y), (1 + {x}/2) * exp(-y - {x}/2) + (1 - y)/15)")


_PAIRS = formula_rate("(1 + y) * exp(-2*y)")
_FIXED = formula_rate("piecewise(y <= 1/2, (exp(-2*y) + 3 - 2*y) / 4, exp(-2*y) * ((1 + e)/4 + e*y/2))")
_RANDOM = formula_rate("piecewise(y <= 1/2, (1 + y/2) * exp(-2*y) + y*(1 - y)/2, exp(-2*y) * (1 + (1/2 + e/4) * y))")

THEOREMS = (
    Theorem(5, "thm:stochastic-ocs", "matching", "two-way", _PAIRS, largest_y=_LARGEST_Y),
    Theorem(10, "thm:socs-vertex-weighted", "matching", "socs", _FIXED),
    Theorem(15, "thm:socs-random-order", "matching", "socs", _RANDOM, order="random"),
    Theorem(20, "thm:two-way-socs-adwords", "adwords", "two-way", _adwords("y")),
    Theorem(33, "thm:adwords-general-socs", "adwords", "socs", _adwords("max(y - 0.417, 0)")),
    Theorem(36, "thm:ocs-adwords", "adwords", "ocs", _ocs_rate, largest_y=_LARGEST_Y),
    Theorem(38, "thm:display-ads-two-way", "display-ads", "two-way", _display("y")),
    Theorem(44, "thm:general-socs-display-ads", "display-ads", "socs", _display("max(y - 0.44, 0)")),
)


def theorem_named(name: str | int) -> Theorem:
    """The theorem with this number or LaTeX label."""
    for theorem in THEOREMS:
        if str(name).strip() in (str(theorem.number), theorem.label):
            return theorem
    known = ", ".join(f"{theorem.number} ({theorem.label})" for theorem in THEOREMS)
    raise InputError(f"{str(name)[:60]!r} names no theorem with a convergence rate; choose from {known}")
