"""The convergence rates that `run` prints, with their hypotheses and in a form that can be enclosed."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from flint import arb, ctx

from verify.errors import InputError
from verify.online.evaluation import rates
from verify.online.model.arithmetic import ends, rational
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


THEOREMS = (
    Theorem(5, "thm:stochastic-ocs", "matching", "two-way", rates.two_way_matching.enclosure, largest_y=_LARGEST_Y),
    Theorem(10, "thm:socs-vertex-weighted", "matching", "socs", rates.matching.enclosure),
    Theorem(15, "thm:socs-random-order", "matching", "socs", rates.random_order.enclosure, order="random"),
    Theorem(20, "thm:two-way-socs-adwords", "adwords", "two-way", rates.two_way_adwords.enclosure),
    Theorem(33, "thm:adwords-general-socs", "adwords", "socs", rates.adwords.enclosure),
    Theorem(36, "thm:ocs-adwords", "adwords", "ocs", _ocs_rate, largest_y=_LARGEST_Y),
    Theorem(38, "thm:display-ads-two-way", "display-ads", "two-way", rates.two_way_display_ads.enclosure),
    Theorem(44, "thm:general-socs-display-ads", "display-ads", "socs", rates.display_ads.enclosure),
)


def theorem_named(name: str | int) -> Theorem:
    """The theorem with this number or LaTeX label."""
    for theorem in THEOREMS:
        if str(name).strip() in (str(theorem.number), theorem.label):
            return theorem
    known = ", ".join(f"{theorem.number} ({theorem.label})" for theorem in THEOREMS)
    raise InputError(f"{str(name)[:60]!r} names no theorem with a convergence rate; choose from {known}")
