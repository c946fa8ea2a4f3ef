"""The price function that the toolkit's Balance really uses, in enclosing arithmetic.

It is a table of floating-point values of beta, joined by exponentials, with the last one going on for ever.
"""

from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from flint import arb, fmpq

from claims.adversarial.instances import Values
from claims.adversarial.printed.pieces import ABOVE
from verify.online import Instance, Number, balanced, beta, exp, loads, rational

SPACING, KNOTS = 64, 24 * 64
_FINE_UNTIL, _FINE_PARTS = 3 * SPACING, 4
_ENDS = [rational(Fraction(end)) for end, _, _ in ABOVE[:-1]]


class Price(NamedTuple):
    """beta at a point, its integral from 0 to there, and the rate -beta'/beta just after it."""

    value: arb
    paid: Number
    decay: arb

    def after(self, width: fmpq) -> "Price":
        if not width:
            return self
        value = self.value * (-self.decay * width).exp()
        return Price(value, self.paid + (self.value - value) / self.decay, self.decay)


@cache
def _knots() -> list[Price]:
    values = [arb(beta(k / SPACING)) for k in range(KNOTS + 1)]
    knots: list[Price] = []
    for value, following in pairwise(values):
        paid = knots[-1].after(fmpq(1, SPACING)).paid if knots else fmpq(0)
        knots.append(Price(value, paid, (value / following).log() * SPACING))
    return knots


def price(y: fmpq) -> Price:
    index = min(int((y * SPACING).floor()), KNOTS - 1)
    return _knots()[index].after(y - fmpq(index, SPACING))


def _cells() -> Iterator[tuple[fmpq, fmpq]]:
    """(start, width) of ranges that cover the table. No knot and no end of a piece of the majorant is inside one."""
    for knot in range(KNOTS):
        parts = _FINE_PARTS if knot < _FINE_UNTIL else 1
        width = fmpq(1, SPACING * parts)
        yield from ((fmpq(knot, SPACING) + part * width, width) for part in range(parts))


def _rate(y: fmpq) -> tuple[Number, fmpq]:
    """e^-y times the majorant just after y, and its rate of decay."""
    t, c = (rational(Fraction(number)) for number in ABOVE[bisect_right(_ENDS, y)][1:])
    decay = 1 + 2 * t - 3 * t**2
    return exp(c - decay * y), decay


def every_allocation(_: object) -> Values:
    """Bounds from below on the agent's gain and its price, for all y >= 0.

    On a cell, the rate is below its Taylor polynomial of degree 2, and the price is above its tangent and below its
    first value. The resulting bounds are concave, so it is enough to look at the cell's two ends.
    """
    if any((end * SPACING).q != 1 or end * SPACING > KNOTS for end in _ENDS):
        raise ValueError("each piece of the majorant must end at a knot of the table")
    for start, width in _cells():
        here, (rate, decay) = price(start), _rate(start)
        yield {"y": start, "area": 1 - rate - here.paid, "beta": here.value, "decay": here.decay}
        unspent = rate * (1 - decay * width + (decay * width) ** 2 / 2)
        area, tangent = 1 - unspent - here.paid - here.value * width, here.value * (1 - here.decay * width)
        yield {"y": start + width, "area": area, "beta": tangent, "decay": here.decay}
    end = fmpq(KNOTS, SPACING)
    last = price(end)
    yield {
        "y": "beyond",
        "area": 1 - _rate(end)[0] - last.paid - last.value / last.decay,
        "beta": 0,
        "decay": last.decay,
    }


def each_bid(items: Instance) -> Values:
    """One case for each item, each agent that bids on it, and each agent that gets some of it."""
    instance = balanced(items)
    final, before = loads(instance), loads(instance, steps=0)
    for time, entry in enumerate(instance.allocation or (), 1):
        ((item, shares),) = entry.items()
        after = loads(instance, steps=time)
        bids = {agent: rational(instance.worth(item, agent)) for agent in instance.agents}
        paid = {agent: price(after[agent]).paid - price(before[agent]).paid for agent in shares}
        gain = sum((paid[agent] * rational(instance.agents[agent]) for agent in shares), fmpq(0))
        for agent in (agent for agent, bid in bids.items() if bid):
            for taker in shares or [agent]:
                yield {
                    "item": item,
                    "agent": agent,
                    "gain": gain,
                    "bid": bids[agent],
                    "beta": price(final[agent]).value,
                    "offer": bids[agent] * price(after[agent]).value,
                    "taken": bids[taker] * price(after[taker]).value,
                    "given": sum(shares.values()),
                }
        before = after
