"""Negative association of a few binary variables, decided from Definition 1.

A monotone function of binary variables is a constant plus a non-negative mix of indicators of upward-closed sets, so
those indicators are the only functions to try. Two non-increasing functions have the covariance of their negatives.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import TypeAlias

from flint import fmpq

from claims.families import Row, Sketch, build
from verify.online import rational, surrogate_probabilities

Values: TypeAlias = Mapping[str, object]
Point: TypeAlias = tuple[int, ...]
Joint: TypeAlias = Mapping[Point, fmpq]


@cache
def upward_closed(size: int) -> list[frozenset[Point]]:
    """Such a set is two of them in one dimension fewer, the one at 0 inside the one at 1."""
    if size == 0:
        return [frozenset(), frozenset({()})]
    return [
        frozenset({(*p, 0) for p in low} | {(*p, 1) for p in high})
        for low, high in product(upward_closed(size - 1), repeat=2)
        if low <= high
    ]


def at_most_one(chances: Sequence[Fraction | fmpq]) -> Joint:
    """Binary variables with these means, of which at most one is 1."""
    exact = [rational(chance) for chance in chances]
    law = {tuple(int(i == k) for i in range(len(exact))): chance for k, chance in enumerate(exact)}
    return law | {(0,) * len(exact): 1 - total(exact)}


def side_by_side(laws: Sequence[Joint]) -> Joint:
    """The joint law of independent groups of variables."""
    joint: Joint = {(): fmpq(1)}
    for law in laws:
        joint = {a + b: p * q for a, p in joint.items() for b, q in law.items() if q}
    return joint


def _events(law: Joint, indices: Sequence[int]) -> dict[frozenset[Point], fmpq]:
    """The increasing events of these variables that may or may not happen, with their probabilities."""
    events = (frozenset(p for p in law if tuple(p[i] for i in indices) in up) for up in upward_closed(len(indices)))
    return {event: total(law[p] for p in event) for event in events if 0 < len(event) < len(law)}


def covariances(law: Joint) -> Iterator[Values]:
    """For each way to part the variables in two, the increasing events that are most positively correlated."""
    size = len(next(iter(law)))
    for count in range(1, size // 2 + 1):
        for left in combinations(range(size), count):
            right = [i for i in range(size) if i not in left]
            pairs = product(_events(law, left).items(), _events(law, right).items())
            moments = [(total(law[p] for p in first & second), p * q) for (first, p), (second, q) in pairs]
            if moments:
                joint, apart = max(moments, key=lambda pair: pair[0] - pair[1])
                yield {"first variables": left, "joint": joint, "apart": apart}


def equal_variables(mean: Fraction) -> Joint:
    return {(0, 0): rational(1 - mean), (1, 1): rational(mean)}


def grouped(groups: Sequence[Row]) -> Joint:
    """Independent groups, each with at most one 1."""
    return side_by_side([at_most_one(group) for group in groups])


def surrogate_indicators(sketch: Sketch) -> Joint:
    return side_by_side([at_most_one(list(step.values())) for step in surrogate_probabilities(build(sketch))])


def total(numbers: Iterable[fmpq]) -> fmpq:
    return sum(numbers, fmpq(0))
