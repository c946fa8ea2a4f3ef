"""The LPs of an instance, written as programs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from flint import fmpq

from verify.errors import InputError, printable
from verify.online.lp.program import Polymatroid, Program
from verify.online.lp.ranks import Arrival, Shortfalls, unmatched, unspent, unspent_by_large_bids, unspent_cost
from verify.online.model.arithmetic import ONE, ZERO, fraction, rational
from verify.online.model.instance import Allocation, Instance, Problem

LPKind: TypeAlias = Literal["matching", "adwords", "large-bid", "fluid"]

LARGE_BID = fmpq(2, 3)
MAX_VARIABLES = 500_000
MAX_SPENDING_COST = 400_000

_KINDS: dict[Problem, tuple[LPKind, ...]] = {
    "matching": ("matching", "fluid"),
    "display-ads": ("matching", "fluid"),
    "adwords": ("adwords", "large-bid", "fluid"),
    "query-commit": ("matching", "fluid"),
}


class SpendingTooVaried(InputError):
    """The Stochastic AdWords LP is out of reach for this instance, though its relaxations are not."""


@dataclass(frozen=True, slots=True)
class Model:
    """A program, with the place in an allocation of each variable."""

    program: Program
    places: dict[int, tuple[int, str, str]]  # variable -> (group of identical steps, type, agent)
    groups: list[int]  # listed step -> group

    def allocation(self, point: Sequence[fmpq]) -> Allocation:
        entries: dict[int, dict[str, dict[str, Fraction]]] = {group: {} for group in self.groups}
        for index, (group, item, agent) in self.places.items():
            if x := point[index]:
                entries[group].setdefault(item, {})[agent] = fraction(x / self.program.variables[index].mass)
        return tuple(entries[group] for group in self.groups)


def checked_kind(instance: Instance, kind: LPKind | None) -> LPKind:
    kinds = _KINDS[instance.problem]
    if kind is not None and kind not in kinds:
        raise InputError(f"no LP '{printable(str(kind))}' for {instance.problem}; choose from {', '.join(kinds)}")
    return kind or kinds[0]


def arrival_model(instance: Instance, kind: LPKind) -> Model:
    """Any LP of an instance with steps. Identical steps share variables: averaging over them loses nothing."""
    groups, distinct = identical_steps(instance.steps)
    if sum(len(instance.types[item]) for step, _ in distinct for item in step) > MAX_VARIABLES:
        raise InputError(f"the LP has more than {MAX_VARIABLES:,} variables")
    program = Program()
    offers: dict[str, list[tuple[Arrival, fmpq, int, str]]] = {agent: [] for agent in instance.agents}
    worths: dict[str, list[tuple[str, fmpq, fmpq]]] = {}
    for group, (step, count) in enumerate(distinct):
        copies = count * instance.repeat
        for item, chance in step.items():
            if item not in worths:
                worths[item] = _worths(instance, item)
            if chance and worths[item]:
                probability = rational(chance)
                row = program.add_row(probability * copies)
                for agent, value, size in worths[item]:
                    offers[agent].append((Arrival(group, probability, copies, size), value, row, item))
    places, cost = {}, 0
    for agent, offered in offers.items():
        arrivals = [arrival for arrival, *_ in offered]
        shortfalls, covered = agent_polymatroid(arrivals, kind)
        if shortfalls is unspent and (cost := cost + unspent_cost(arrivals, MAX_SPENDING_COST)) > MAX_SPENDING_COST:
            raise SpendingTooVaried("the instance is too large for the Stochastic AdWords LP; use the kind 'large-bid'")
        budget_row = None if all(covered) else program.add_row(ONE)
        members: list[int] = []
        for (arrival, value, row, item), inside in zip(offered, covered, strict=True):
            terms = [(row, ONE)] if budget_row is None else [(row, ONE), (budget_row, arrival.size)]
            index = program.add_variable(arrival, value, *terms)
            places[index] = (arrival.step, item, agent)
            (members if inside else program.loose).append(index)
        if members:
            program.polymatroids.append(Polymatroid(shortfalls, members))
    return Model(program, places, groups)


def agent_polymatroid(arrivals: Sequence[Arrival], kind: LPKind) -> tuple[Shortfalls, list[bool]]:
    """An agent's rank function and the arrivals that it covers. Where it leaves some out, the fluid row is added."""
    if kind == "matching":
        return unmatched, [True] * len(arrivals)
    if kind == "fluid" or _fluid_is_enough(arrivals):
        return unmatched, [False] * len(arrivals)
    if kind == "large-bid":
        return unspent_by_large_bids, [arrival.size >= LARGE_BID for arrival in arrivals]
    any_two_exhaust = all(2 * arrival.size >= 1 for arrival in arrivals)
    return unspent_by_large_bids if any_two_exhaust else unspent, [True] * len(arrivals)


def _fluid_is_enough(arrivals: Sequence[Arrival]) -> bool:
    """Whether nothing is random, or the budget can never be exceeded. Then the subsets add no constraint."""
    highest: dict[int, fmpq] = {}
    for step, _, copies, size in arrivals:
        highest[step] = max(highest.get(step, ZERO), copies * size)
    return sum(highest.values(), ZERO) <= 1 or all(arrival.probability == 1 for arrival in arrivals)


def _worths(instance: Instance, item: str) -> list[tuple[str, fmpq, fmpq]]:
    worths = [(agent, rational(instance.worth(item, agent))) for agent in instance.types[item]]
    budgeted = instance.problem == "adwords"
    return [
        (agent, worth, worth / rational(instance.agents[agent]) if budgeted else ONE)
        for agent, worth in worths
        if worth
    ]


def identical_steps(
    steps: Sequence[Mapping[str, Fraction]],
) -> tuple[list[int], list[tuple[Mapping[str, Fraction], int]]]:
    """Each step's group, and each group's distribution and number of steps."""
    numbers: dict[frozenset[tuple[str, tuple[int, int]]], int] = {}
    groups: list[int] = []
    distinct: list[tuple[Mapping[str, Fraction], int]] = []
    for step in steps:
        key = frozenset((item, chance.as_integer_ratio()) for item, chance in step.items() if chance)
        group = numbers.setdefault(key, len(numbers))
        if group == len(distinct):
            distinct.append((step, 0))
        distinct[group] = (distinct[group][0], distinct[group][1] + 1)
        groups.append(group)
    return groups, distinct
