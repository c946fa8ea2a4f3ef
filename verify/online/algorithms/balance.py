"""Balance for adversarial AdWords: with the paper's prices, and a finite version with polynomial ones."""

import heapq
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import TypeAlias

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from verify.errors import InputError
from verify.online.evaluation.rates import adwords_ocs_gain
from verify.online.model.arithmetic import ONE, ZERO, rational
from verify.online.model.instance import Instance

MAX_ITEMS = 200_000  # that `repeat` may write out
PIECES = 10_000  # enough for the ratio 0.51
_GRID, _TABLE_END, _FAR = 1 / 64, 24, 1e9
_DENOMINATOR = 2**32
_SMALLEST_BID = 1e-12  # as a part of the budget: floats cannot follow the effect of a smaller one on y

Balancer: TypeAlias = Callable[[str], dict[str, Fraction]]
"""Gives the shares of the next item, and remembers them."""

_Floats: TypeAlias = NDArray[np.float64]


@cache
def _price_table() -> tuple[_Floats, _Floats]:
    """Points (y, -log beta(y)), to be joined by straight lines. The last line goes on for ever, in effect."""
    y = np.arange(0, _TABLE_END + 12, _GRID)
    rate = np.exp(adwords_ocs_gain(y) - y)
    decayed = rate * np.exp(-y)
    # Between grid points the integrand is taken as an exponential, which it nearly is.
    pieces = _GRID * (decayed[:-1] - decayed[1:]) / np.log(decayed[:-1] / decayed[1:])
    count = round(_TABLE_END / _GRID)
    tails = np.cumsum(pieces[::-1])[::-1]
    y, price = y[:count], -np.log(rate[:count] - np.exp(y[:count]) * tails[:count])
    slope = (price[-1] - price[-2]) / _GRID
    return np.append(y, y[-1] + _FAR), np.append(price, price[-1] + slope * _FAR)


def beta(y: float) -> float:
    """beta(y) = g(y) - e^y * integral of g(z) e^(-z) from y on, for the multi-way OCS's rate g."""
    return math.exp(-float(np.interp(y, *_price_table())))


def _water_fill(used: _Floats, parts: _Floats, log_bids: _Floats) -> _Floats:
    """The shares that equalise bid * beta(y) among the agents that get any. `parts` are the bids over the budgets."""
    grid, price = _price_table()

    def shares(log_threshold: float) -> _Floats:
        return np.maximum(np.interp(log_bids - log_threshold, price, grid) - used, 0) / parts

    offers = log_bids - np.interp(used, grid, price)
    high = float(np.max(offers)) + 1e-6
    low = float(np.max(log_bids - np.interp(used + parts, grid, price))) - 1e-6
    if np.count_nonzero(rivals := offers > low) == 1:
        return rivals.astype(float)
    while low < (middle := (low + high) / 2) < high and high - low > 1e-15:
        low, high = (middle, high) if shares(middle).sum() >= 1 else (low, middle)
    # Rounding the running total makes the shares sum to exactly 1.
    totals = np.cumsum(shares(low))
    ticks: _Floats = np.diff(np.rint(totals / totals[-1] * _DENOMINATOR), prepend=0)
    return ticks / _DENOMINATOR


def _bidders(instance: Instance, item: str, position: Mapping[str, int]) -> list[str]:
    """The agents that can pay for the item, in their listed order."""
    return sorted((agent for agent in instance.types[item] if instance.worth(item, agent)), key=position.__getitem__)


def _written_out(instance: Instance, balancer: Balancer) -> Instance:
    if instance.repeat > 1 and instance.horizon > MAX_ITEMS:
        raise InputError(f"Balance repeats at most {MAX_ITEMS:,} items, and this instance has {instance.horizon:,}")
    steps, allocation = [*instance.steps] * instance.repeat, []
    for step in steps:
        (item,) = (item for item, chance in step.items() if chance)
        allocation.append({item: balancer(item)})
    return replace(instance, steps=steps, allocation=allocation, repeat=1)


def _water_filling(instance: Instance) -> Balancer:
    position = {agent: index for index, agent in enumerate(instance.agents)}
    used = np.zeros(len(position))

    @cache
    def table(item: str) -> tuple[list[str], NDArray[np.int64], _Floats, _Floats]:
        bidders = _bidders(instance, item, position)
        bids = [instance.worth(item, agent) for agent in bidders]
        parts = np.array([float(bid / instance.agents[agent]) for agent, bid in zip(bidders, bids, strict=True)])
        return bidders, np.array([position[agent] for agent in bidders]), parts, np.log([float(bid) for bid in bids])

    def balancer(item: str) -> dict[str, Fraction]:
        bidders, indices, parts, log_bids = table(item)
        if not bidders:
            return {}
        shares = _water_fill(used[indices], np.maximum(parts, _SMALLEST_BID), log_bids - log_bids.max())
        used[indices] += parts * shares
        return {bidders[taker]: Fraction(shares[taker]) for taker in np.flatnonzero(shares)}

    return balancer


def balanced(instance: Instance) -> Instance:
    """The instance with its repetitions written out and Balance's allocation, each step's from the past alone.

    The threshold is found in floating point and the shares are multiples of 2^-32. Items without bids are skipped.
    """
    return _written_out(instance, _water_filling(instance))


def polynomial_price(y: fmpq) -> fmpq:
    """The `beta` of claims/adversarial/balance.thy."""
    slack = max(ONE - y / 5, ZERO)
    return (1086 * slack**2 + 4850 * slack**6 - 832 * slack**8) / 10_000


def _best_pieces(bids: Sequence[fmpq], used: Sequence[fmpq], growth: Sequence[fmpq], pieces: int) -> list[int]:
    """How many pieces each bidder gets if each in turn goes to the best positive offer, the first one in a tie.

    Offers only fall. So the bidder whose offer is best a whole batch ahead is sure of that batch, as long as enough
    pieces are left for all others to take one less. Halving the batch makes the work logarithmic in `pieces`.
    """
    counts, left = [0] * len(bids), pieces

    def rank(bidder: int, batch: int) -> tuple[fmpq, int]:
        return -bids[bidder] * polynomial_price(used[bidder] + (counts[bidder] + batch) * growth[bidder]), bidder

    for batch in (2**power for power in reversed(range(pieces.bit_length()))):
        queue = sorted(rank(bidder, batch) for bidder in range(len(bids)))
        while queue and queue[0][0] < 0 and left > len(bids) * (batch - 1):
            _, bidder = queue[0]
            counts[bidder] += batch
            left -= batch
            heapq.heapreplace(queue, rank(bidder, batch))
    return counts


def _piece_by_piece(instance: Instance, pieces: int = PIECES) -> Balancer:
    position = {agent: index for index, agent in enumerate(instance.agents)}
    used = dict.fromkeys(instance.agents, ZERO)

    def balancer(item: str) -> dict[str, Fraction]:
        bidders = _bidders(instance, item, position)
        bids = [rational(instance.worth(item, agent)) for agent in bidders]
        growth = [bid / rational(instance.agents[agent]) / pieces for agent, bid in zip(bidders, bids, strict=True)]
        counts = _best_pieces(bids, [used[agent] for agent in bidders], growth, pieces)
        shares = {}
        for agent, count, per_piece in zip(bidders, counts, growth, strict=True):
            if count:
                used[agent] += count * per_piece
                shares[agent] = Fraction(count, pieces)
        return shares

    return balancer


def finitely_balanced(instance: Instance, pieces: int = PIECES) -> Instance:
    """As `balanced`, but each item is cut into equal pieces, the prices are polynomial, and all is exact.

    An offer is the bid times the price that the agent would reach with the piece.
    """
    if pieces < 1:
        raise InputError(f"an item must be cut into at least one piece, not {pieces}")
    return _written_out(instance, _piece_by_piece(instance, pieces))


BALANCES: Mapping[str, Callable[[Instance], Instance]] = {"balance-ocs": balanced, "finite-balance": finitely_balanced}
"""The algorithms that compute their own allocation online, and round it with the multi-way OCS."""

BALANCERS: Mapping[str, Callable[[Instance], Balancer]] = {
    "balance-ocs": _water_filling,
    "finite-balance": _piece_by_piece,
}
"""The same, one item at a time."""
