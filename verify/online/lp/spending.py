"""Separation for one AdWords agent. No sweep is known here, so this minimises a submodular function."""

from collections.abc import Sequence

from flint import fmpq

from verify.online.lp.bracket import mixed_point
from verify.online.lp.models import LARGE_BID, MAX_SPENDING_COST
from verify.online.lp.program import Polymatroid, Program
from verify.online.lp.ranks import Arrival, Shortfalls, exact_bits, unspent, unspent_by_large_bids, unspent_cost
from verify.online.lp.rounding import from_float
from verify.online.lp.simplex import exact_optimum
from verify.online.lp.sweep import FeasibilityUndecided, Overload, matching_overload, overloaded_prefix, sweep_order
from verify.online.model.arithmetic import ONE

_MAX_EXACT_ARRIVALS = 30
_MAX_EXACT_BITS = 2_000
_MAX_SEARCHED_ARRIVALS = 200
_HEADROOM = fmpq(10**7 + 1, 10**7)


def spending_overload(shortfalls: Shortfalls, arrivals: Sequence[Arrival], shares: Sequence[fmpq]) -> Overload | None:
    """A violated set, or None if there is none. Raises `FeasibilityUndecided` if neither can be shown."""
    # min(1, sum of sizes) >= 1 - product of (1 - size), so the matching constraints on f * size are sufficient.
    thinned = [Arrival(step, probability * size, copies) for step, probability, copies, size in arrivals]
    if matching_overload(thinned, shares) is None:
        return None
    order = sweep_order(thinned, shares)
    if shortfalls is unspent and unspent_cost(arrivals, MAX_SPENDING_COST) > MAX_SPENDING_COST:
        large = [position for position in order if arrivals[position].size >= LARGE_BID]
        if overload := overloaded_prefix(unspent_by_large_bids, arrivals, shares, large):
            return overload
        raise FeasibilityUndecided("its spending has too many outcomes to list")
    if overload := overloaded_prefix(shortfalls, arrivals, shares, order):
        return overload
    loads = [share * arrival.probability * arrival.copies for arrival, share in zip(arrivals, shares, strict=True)]
    if exact_bits(arrivals) <= _MAX_EXACT_BITS:
        order = _peeled(shortfalls, arrivals, loads, order)
        program = _covering(shortfalls, arrivals, loads, order)
        if len(order) <= _MAX_EXACT_ARRIVALS and (optimum := exact_optimum(program)):
            # By duality, if the loads cannot be covered, then a level set of the optimal profits is violated.
            return overloaded_prefix(shortfalls, arrivals, shares, _by_profit(program, optimum[1], order))
    if len(order) > _MAX_SEARCHED_ARRIVALS:
        raise FeasibilityUndecided("it has too many arrivals to search")
    from verify.online.lp.columns import search_columns  # slow to load, and rarely needed

    program = _covering(shortfalls, arrivals, [load * _HEADROOM for load in loads], order)
    mixture, found = search_columns(program, 1e-11)
    if all(x >= loads[position] for x, position in zip(mixed_point(program, mixture, exact=False), order, strict=True)):
        return None
    prices = [program.unit() * from_float(price) for price in found]
    if overload := overloaded_prefix(shortfalls, arrivals, shares, _by_profit(program, prices, order)):
        return overload
    raise FeasibilityUndecided("it is too near the boundary to decide among so many arrivals")


def _peeled(shortfalls: Shortfalls, arrivals: Sequence[Arrival], loads: list[fmpq], order: list[int]) -> list[int]:
    """Drop last arrivals whose load fits after all the others: a violated set stays violated without them."""
    left = [ONE, *shortfalls([arrivals[position] for position in order], fmpq)]
    kept = len(order)
    while kept and loads[order[kept - 1]] * arrivals[order[kept - 1]].size <= left[kept - 1] - left[kept]:
        kept -= 1
    return order[:kept]


def _covering(shortfalls: Shortfalls, arrivals: Sequence[Arrival], loads: list[fmpq], order: list[int]) -> Program:
    """The LP for the most spending that fits in the polymatroid and under the loads."""
    program = Program(polymatroids=[Polymatroid(shortfalls, list(range(len(order))))])
    for position in order:
        program.add_variable(arrivals[position], arrivals[position].size, (program.add_row(loads[position]), ONE))
    return program


def _by_profit(program: Program, prices: list[fmpq], order: list[int]) -> list[int]:
    return [order[member] for member in program.best_column(0, program.profits(prices)).order]
