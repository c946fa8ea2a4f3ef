"""The right-hand sides of an agent's constraints, along a growing set of arrivals.

Each function yields, after each arrival joins the set S, the agent's *shortfall*: 1 minus the expected share of its
capacity that S alone would fill. The arithmetic is `number`: `fmpq` (exact), `arb` (enclosing) or `float` (search).
"""

from collections.abc import Callable, Iterator, Sequence
from math import lcm
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

from verify.online.model.arithmetic import ONE, ZERO


class Arrival(NamedTuple):
    """One type in one step, which stands for `copies` identical steps. `size` is the bid over the budget, or 1."""

    step: int
    probability: fmpq
    copies: int
    size: fmpq = ONE


Number: TypeAlias = Callable[[fmpq], Any]
Shortfalls: TypeAlias = Callable[[Sequence[Arrival], Number], Iterator[Any]]


def unmatched(arrivals: Sequence[Arrival], number: Number) -> Iterator[Any]:
    """The probability that nothing in S arrives."""
    absent: dict[int, fmpq] = {}
    nothing = number(ONE)
    for step, probability, copies, _ in arrivals:
        before = absent.get(step, ONE)
        absent[step] = after = before - probability
        nothing = nothing * number(after / before) ** copies
        yield nothing


def unspent_by_large_bids(arrivals: Sequence[Arrival], number: Number) -> Iterator[Any]:
    """The expected unspent share of a budget that any two bids exhaust, so only 0 or 1 arrival leaves some."""
    absent: dict[int, fmpq] = {}
    left: dict[int, fmpq] = {}
    nothing, one_arrival = number(ONE), number(ZERO)  # over the steps that may stay empty; the second is relative
    sure_steps, left_by_sure = 0, ZERO
    for step, probability, copies, size in arrivals:
        before, left_before = absent.get(step, ONE), left.get(step, ZERO)
        absent[step] = after = before - probability
        left[step] = left_before + probability * (1 - size)
        if after:
            nothing = nothing * number(after / before) ** copies
            one_arrival = one_arrival + number(copies * (left[step] / after - left_before / before))
        else:
            sure_steps, left_by_sure = sure_steps + copies, left[step]
            nothing = nothing / number(before) if sure_steps == 1 else number(ZERO)
        yield nothing * (number(left_by_sure) if sure_steps else 1 + one_arrival)


def unspent(arrivals: Sequence[Arrival], number: Number) -> Iterator[Any]:
    """The expected unspent share of a budget, from the whole distribution of spending."""
    budget = lcm(*(int(arrival.size.q) for arrival in arrivals))
    laws: dict[int, dict[int, fmpq]] = {}
    repeats: dict[int, int] = {}
    spent_through: list[dict[int, Any]] = [{0: number(ONE)}]  # entry k is after the first k steps of `laws`
    for step, probability, copies, size in arrivals:
        if step in laws:
            del spent_through[list(laws).index(step) + 1 :]
        # The changed step moves to the end, where changing it again is cheap.
        law = laws[step] = laws.pop(step, {0: ONE})
        bid = int((size * budget).p)
        law[0] -= probability
        law[bid] = law.get(bid, ZERO) + probability
        repeats[step] = copies
        for later in list(laws)[len(spent_through) - 1 :]:
            bids = [(amount, number(chance)) for amount, chance in laws[later].items() if chance]
            spent = spent_through[-1]
            for _ in range(repeats[later]):
                spent = _add_bid(spent, bids, budget)
            spent_through.append(spent)
        terms = (chance * number(fmpq(budget - amount, budget)) for amount, chance in spent_through[-1].items())
        yield sum(terms, number(ZERO))


def _add_bid(spent: dict[int, Any], bids: list[tuple[int, Any]], budget: int) -> dict[int, Any]:
    result: dict[int, Any] = {}
    for bid, probability in bids:
        for amount, chance in spent.items():
            if (total := amount + bid) < budget:
                result[total] = result.get(total, 0) + chance * probability
    return result


def unspent_cost(arrivals: Sequence[Arrival], limit: int) -> int:
    """About how many operations `unspent` takes on these arrivals. Counting stops once past the limit."""
    budget = lcm(*(int(arrival.size.q) for arrival in arrivals))
    per_amount = len(arrivals) * sum(arrival.copies for arrival in arrivals)
    if per_amount > limit:
        return per_amount
    bids: dict[tuple[int, int], set[int]] = {}
    for step, _, copies, size in arrivals:
        bids.setdefault((step, copies), set()).add(int((size * budget).p))
    amounts = {0}
    for (_, copies), choices in bids.items():
        for _ in range(copies):
            amounts |= {amount + bid for amount in amounts for bid in choices if amount + bid < budget}
            if per_amount * len(amounts) > limit:
                return per_amount * len(amounts)
    return per_amount * len(amounts)


def exact_bits(arrivals: Sequence[Arrival]) -> int:
    """About how long the denominator of an exact shortfall can get."""
    denominators: dict[tuple[int, int], int] = {}
    for step, probability, copies, _ in arrivals:
        denominators[step, copies] = lcm(denominators.get((step, copies), 1), int(probability.q))
    return sum(copies * denominator.bit_length() for (_, copies), denominator in denominators.items())
