"""Type Decomposition: a fractional allocation as a distribution over single agents and pairs."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq

from verify.errors import InputError
from verify.online.model.arithmetic import HALF, ONE, ZERO, rational
from verify.online.model.instance import DUMMY, Allocation, Instance

Surrogate: TypeAlias = tuple[str, ...]
"""One agent (a one-way type) or two in their listed order (a two-way type)."""


def type_decomposition(shares: Mapping[str, Fraction] | Mapping[str, fmpq]) -> dict[Surrogate, fmpq]:
    """Lay the shares along [0, 1) in the order given, and read the owners of a uniform point and its opposite."""
    owners, limits, total = [], [], ZERO
    for agent, share in shares.items():
        if share:
            total += rational(share)
            owners.append(agent)
            limits.append(total)
    if total > ONE:
        raise InputError(f"the shares of one item sum to {total}, which is above 1")
    if total < ONE:
        owners.append(DUMMY)
        limits.append(ONE)
    first = second = 0
    while limits[second] <= HALF:
        second += 1
    point, surrogates = ZERO, dict[Surrogate, fmpq]()
    while point < HALF:
        opposite_limit = limits[second] - HALF
        following = min(limits[first], opposite_limit)
        surrogate = (owners[first],) if first == second else (owners[first], owners[second])
        surrogates[surrogate] = 2 * (following - point)
        first += limits[first] == following
        second += opposite_limit == following
        point = following
    return surrogates


def allocation_of(instance: Instance) -> Allocation:
    """The instance's allocation, for the algorithms that round one."""
    if instance.allocation is None:
        raise InputError("this algorithm rounds an allocation, and the instance has none: take one from solve_lp")
    if instance.problem != "query-commit" and (count := len(instance.allocation)) != len(instance.steps):
        raise InputError(f"allocation: expected one entry for each of {len(instance.steps)} steps, not {count}")
    return instance.allocation


def ordered_shares(instance: Instance, step: int, item: str, position: Mapping[str, int]) -> dict[str, Fraction]:
    """The item's shares in the order of the agents, however the allocation lists them."""
    shares = allocation_of(instance)[step].get(item, {})
    return {agent: shares[agent] for agent in sorted(shares, key=position.__getitem__)}


def surrogate_probabilities(instance: Instance) -> list[dict[tuple[str, Surrogate], fmpq]]:
    """For each listed step, the probability that a type arrives and is decomposed into a surrogate."""
    position = {agent: index for index, agent in enumerate(instance.agents)}
    return [
        {
            (item, surrogate): rational(arrival) * chance
            for item, arrival in step.items()
            if arrival
            for surrogate, chance in type_decomposition(ordered_shares(instance, index, item, position)).items()
        }
        for index, step in enumerate(instance.steps)
    ]


def two_way_instance(agents: Iterable[str], steps: Sequence[Mapping[Surrogate, Fraction]]) -> Instance:
    """The unweighted matching instance in which these single agents and pairs arrive, each split evenly."""
    shares = {
        "+".join(surrogate): dict.fromkeys(surrogate, Fraction(1, len(surrogate)))
        for step in steps
        for surrogate in step
    }
    return Instance(
        "matching",
        dict.fromkeys(agents, Fraction(1)),
        {item: dict.fromkeys(row, Fraction(1)) for item, row in shares.items()},
        [{"+".join(surrogate): chance for surrogate, chance in step.items()} for step in steps],
        [shares] * len(steps),
    )
