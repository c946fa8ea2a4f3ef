"""The worst instances known, as recipes for any y up to 1. docs/guide/stress.md explains the streams."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache

from verify.online.stress import Measurement, Recipe, Stream, build, measure, theorem_named

HALF = Fraction(1, 2)
SMALL = Fraction("0.666")  # a bid that just fails to be large
LIGHT = Fraction(0)  # an item that uses up an agent's marks and is worth nothing to it
STEPS, POINTS = 80, 5


def present(*streams: Stream) -> Recipe:
    return tuple(stream for stream in streams if stream.mass > 0)


def one_pair(y: Fraction) -> Recipe:
    return (Stream("rare", y, "rival"),)


def one_way_last(y: Fraction) -> Recipe:
    return present(Stream("thin", y - HALF, "rival"), Stream("tight", min(y, HALF), "rival"))


def equal_rivals(y: Fraction) -> Recipe:
    """The rival gets what the agent gets, as far as y allows. Both kinds of tight item add to y."""
    mirror = min(max((y - HALF) * 5, Fraction(0)), Fraction(1))
    return Stream("thin", y, "rival"), Stream("tight", min(y, HALF), "rival", mirror=mirror)


def two_bids_in_pairs(y: Fraction) -> Recipe:
    return Stream("rare", y / 2, bid=SMALL), Stream("rare", y / 2)


def two_bids_surely(y: Fraction) -> Recipe:
    return Stream("thin", y / 2, bid=SMALL), Stream("thin", y / 2)


def three_kinds_of_bid(y: Fraction) -> Recipe:
    """What is not one-way goes about equally to small bids and to large ones, of which the tight stream has some."""
    tight = y - y**3 * 2 / 3 if y < Fraction("0.7") else HALF
    large = max(y - Fraction("0.7"), Fraction(0)) / 2
    return present(Stream("thin", y - tight - large, bid=SMALL), Stream("thin", large), Stream("tight", tight))


def light_pairs_first(y: Fraction) -> Recipe:
    return present(Stream("rare", (1 - y) / 2, bid=LIGHT), Stream("rare", y))


def light_items_first(y: Fraction) -> Recipe:
    return present(Stream("thin", (1 - y) / 2, bid=LIGHT), Stream("thin", y - HALF), Stream("tight", min(y, HALF)))


RECIPES: dict[int, Callable[[Fraction], Recipe]] = {
    5: one_pair,
    10: one_way_last,
    15: equal_rivals,
    20: two_bids_in_pairs,
    33: three_kinds_of_bid,
    36: two_bids_surely,
    38: light_pairs_first,
    44: light_items_first,
}

Member = tuple[int, Fraction, int]
"""A theorem's number, y, and the number of steps."""


def lengths_at_one(number: int) -> tuple[int, ...]:
    """The ratios are set at y = 1, so instances are longer there; where a rate is nearly tight, much longer."""
    return {10: (20, 200, 2000), 44: (600,)}.get(number, (200,))


def members(number: int, points: int = POINTS) -> list[Member]:
    below = [(number, Fraction(k, points), STEPS) for k in range(1, points)]
    return below + [(number, Fraction(1), steps) for steps in lengths_at_one(number)]


@cache
def measured(member: Member) -> Measurement:
    """Build the instance, check the theorem's hypotheses exactly, and evaluate."""
    number, y, steps = member
    theorem = theorem_named(number)
    return measure(theorem, build(theorem, RECIPES[number](y), y, steps))
