"""The fractional allocation of Balance-OCS, for adversarial AdWords."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
from numpy.typing import NDArray

from verify.errors import InputError
from verify.online.instance import Instance
from verify.online.rates import adwords_ocs_gain

MAX_ITEMS = 200_000
_GRID, _TABLE_END, _FAR = 1 / 64, 24, 1e9
_DENOMINATOR = 2**32
_SMALLEST_BID = 1e-12  # as a part of the budget: floats cannot follow the effect of a smaller one on y


@cache
def _price_table() -> tuple[NDArray[np.float64], NDArray[np.float64]]:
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


def _water_fill(used: NDArray[np.float64], parts: NDArray[np.float64], log_bids: NDArray[np.float64]) -> list[Fraction]:
    """The shares that equalise bid * beta(y) among the agents that get any. `parts` are the bids over the budgets."""
    grid, price = _price_table()

    def shares(log_threshold: float) -> NDArray[np.float64]:
        return np.maximum(np.interp(log_bids - log_threshold, price, grid) - used, 0) / parts

    high = float(np.max(log_bids - np.interp(used, grid, price))) + 1e-6
    low = float(np.max(log_bids - np.interp(used + parts, grid, price))) - 1e-6
    while low < (middle := (low + high) / 2) < high and high - low > 1e-15:
        low, high = (middle, high) if shares(middle).sum() >= 1 else (low, middle)
    # Rounding the running total makes the shares sum to exactly 1.
    totals = np.cumsum(shares(low))
    ticks = np.diff(np.rint(totals / totals[-1] * _DENOMINATOR), prepend=0)
    return [Fraction(int(tick), _DENOMINATOR) for tick in ticks]


def balanced(instance: Instance) -> Instance:
    """The instance with its repetitions written out and Balance's allocation, each step's from the past alone.

    The threshold is found in floating point and the shares are multiples of 2^-32. Items without bids are skipped.
    """
    if instance.horizon > MAX_ITEMS:
        raise InputError(f"balance-ocs takes at most {MAX_ITEMS:,} items, and this instance has {instance.horizon:,}")
    position = {agent: index for index, agent in enumerate(instance.agents)}
    used = np.zeros(len(position))
    steps, allocation = [*instance.steps] * instance.repeat, []
    for step in steps:
        (item,) = (item for item, chance in step.items() if chance)
        bidders = sorted((agent for agent, bid in instance.types[item].items() if bid), key=position.__getitem__)
        shares: list[Fraction] = []
        if bidders:
            bids = [instance.worth(item, agent) for agent in bidders]
            parts = np.array([float(bid / instance.agents[agent]) for agent, bid in zip(bidders, bids, strict=True)])
            indices = [position[agent] for agent in bidders]
            log_bids = np.log([float(bid) for bid in bids])
            shares = _water_fill(used[indices], np.maximum(parts, _SMALLEST_BID), log_bids - log_bids.max())
            used[indices] += parts * np.array(shares, dtype=float)
        allocation.append({item: {agent: share for agent, share in zip(bidders, shares, strict=True) if share}})
    return replace(instance, steps=steps, allocation=allocation, repeat=1)
