"""Exact separation for one agent of the Stochastic Matching LP, by one sort and one pass.

Let S be the largest set that maximises x(S) - rank(S), and Q the probability that nothing in S arrives. If Q = 0, S
is everything. Otherwise no single change improves S, so S holds an arrival exactly when its share x/f is at least
the probability that the other steps bring nothing of S. Hence S takes each step's types by falling share, and holds
an arrival exactly when share * (1 - probability of the types before it in its step) exceeds Q. So S is a prefix in
the order of that rational key, and no logarithm or convex hull is needed.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import arb, ctx, fmpq

from verify.errors import InputError
from verify.online.lp.ranks import Arrival, Number, Shortfalls, exact_bits, unmatched
from verify.online.lp.rounding import PRECISION, round_down
from verify.online.model.arithmetic import ONE, ZERO

_BALLS_FIRST_FROM_STEPS = 32
_MAX_EXACT_BITS = 1_000_000


class FeasibilityUndecided(InputError):
    """The allocation was shown neither feasible nor infeasible, because the instance is too large."""


class Overload(NamedTuple):
    """Positions of arrivals whose load exceeds their capacity, which is exact or else rounded up."""

    members: list[int]
    load: fmpq
    capacity: fmpq


def sweep_order(arrivals: Sequence[Arrival], shares: Sequence[fmpq]) -> list[int]:
    absent: dict[int, fmpq] = {}
    keys = list(shares)
    order = sorted(range(len(keys)), key=keys.__getitem__, reverse=True)
    for position in order:
        step, probability, _, _ = arrivals[position]
        before = absent.get(step, ONE)
        absent[step] = before - probability
        keys[position] *= before
    order.sort(key=keys.__getitem__, reverse=True)
    return order


def matching_overload(arrivals: Sequence[Arrival], shares: Sequence[fmpq]) -> Overload | None:
    """A most violated set of one agent, or None if it has none. Shares lie in (0, 1]."""
    return overloaded_prefix(unmatched, arrivals, shares, sweep_order(arrivals, shares))


def overloaded_prefix(
    shortfalls: Shortfalls, arrivals: Sequence[Arrival], shares: Sequence[fmpq], order: list[int]
) -> Overload | None:
    """The most violated prefix of this order. Long products are tried in ball arithmetic first."""
    ordered = [arrivals[position] for position in order]
    load, steps, rooms = ZERO, 0, []
    for position in order:
        _, probability, copies, size = arrivals[position]
        load += shares[position] * probability * size * copies
        steps += copies
        rooms.append(1 - load)
    if steps >= _BALLS_FIRST_FROM_STEPS:
        with ctx.workprec(PRECISION):
            # A prefix within one unrepeated step holds, often at equality, which no ball could show.
            first = ordered[0]
            safe = next((k for k, other in enumerate(ordered) if other.step != first.step or other.copies > 1), steps)
            excesses = _excesses(shortfalls, ordered, rooms, arb)
            in_doubt = [k for k in range(safe, len(order)) if not excesses[k] <= 0]
            if not in_doubt:
                return None
            worst = max(range(len(order)), key=lambda k: excesses[k].lower())
            if (margin := round_down(excesses[worst])) > 0:
                return Overload(order[: worst + 1], 1 - rooms[worst], 1 - rooms[worst] - margin)
        del ordered[in_doubt[-1] + 1 :], rooms[in_doubt[-1] + 1 :]
        if exact_bits(ordered) > _MAX_EXACT_BITS:
            raise FeasibilityUndecided("a constraint is too nearly tight to decide over so many steps")
    exact = _excesses(shortfalls, ordered, rooms, fmpq)
    largest = max(exact, default=ZERO)
    if largest <= 0:
        return None
    worst = exact.index(largest)
    return Overload(order[: worst + 1], 1 - rooms[worst], 1 - rooms[worst] - largest)


def _excesses(shortfalls: Shortfalls, ordered: list[Arrival], rooms: list[fmpq], number: Number) -> list[Any]:
    return [short - room for short, room in zip(shortfalls(ordered, number), rooms, strict=True)]
