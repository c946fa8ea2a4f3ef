"""The optimum in hindsight: its exact expectation on tiny instances, and its value on one realisation."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any, TypeAlias, TypeVar

from flint import fmpq

from verify.errors import InputError, printable
from verify.online.model.arithmetic import ONE, ZERO, fraction, rational
from verify.online.model.instance import Instance
from verify.online.model.probing import induced_instance
from verify.online.offline.assignment import (
    Effort,
    TooManyPairs,
    assignment_bounds,
    assignment_value,
    fits_floats,
    matching_value,
)

__all__ = ["CLOSE", "OptimumBounds", "hindsight_optimum", "realised_bounds", "realised_optimum"]

CLOSE = Fraction(1, 10_000)

_MAX_WORK = 1_500_000  # steps of the dynamic programs, each about a microsecond
_MAX_WORK_BEFORE_MILP = 20_000
_MAX_FAMILY_AGENTS = 10
_MAX_SUBSET_AGENTS = 8
_WORK_OF_A_SOLVER_CALL = 150

_Summary = TypeVar("_Summary")
_Arrival: TypeAlias = str | Collection[str] | None


@dataclass(frozen=True, slots=True)
class OptimumBounds:
    """`lower` is the value of a real allocation, and no allocation is worth more than `upper`. Both are checked."""

    lower: Fraction
    upper: Fraction
    solver_says_close: bool = False
    """Whether HiGHS holds that `lower` is within `CLOSE` of the optimum, which nothing has checked."""

    @property
    def is_close(self) -> bool:
        """Whether `lower` may stand for the optimum."""
        return self.solver_says_close or self.upper - self.lower <= CLOSE * self.upper


class _OutOfWork(Exception):
    pass


class _Budget:
    """A limit on work that does not depend on the clock. Work is charged before it is done."""

    def __init__(self, work: int) -> None:
        self._left = work

    def spend(self, work: int, *, foreseen: int = 0) -> None:
        self._left -= work
        if self._left < foreseen:
            raise _OutOfWork


def hindsight_optimum(instance: Instance) -> Fraction:
    """The exact expected value of the best allocation of the realised items. Too large an instance is refused."""
    refusal = "the instance is too large for an exact hindsight optimum; estimate it by sampling, with --trials"
    if instance.problem == "query-commit":
        try:
            instance = induced_instance(instance)
        except InputError:
            raise InputError(refusal) from None
    budget = _Budget(_MAX_WORK)
    try:
        budget.spend(max(instance.horizon, instance.repeat))
        if instance.problem == "matching" and len(instance.agents) <= _MAX_FAMILY_AGENTS:
            return _expected_matching(instance, budget)
        return _expected_over_counts(instance, budget)
    except _OutOfWork:
        raise InputError(refusal) from None


def realised_optimum(instance: Instance, arrivals: Iterable[_Arrival]) -> Fraction:
    """The value of the best allocation of these arrivals: type names, with None where nothing came.

    In query-commit an arrival is instead the collection of agents to which one online vertex has an edge.
    The result is always the exact value of a real allocation. That allocation is optimal, or on a large realisation
    within a relative gap of 1e-4. Where that is out of reach, `realised_bounds` still answers.
    """
    bounds = realised_bounds(instance, arrivals, effort="high")
    if not bounds.is_close:
        raise InputError(
            f"the optimum of these arrivals is too hard to find: it lies between {float(bounds.lower):.7g} and "
            f"{float(bounds.upper):.7g}, as realised_bounds tells"
        )
    return bounds.lower


def realised_bounds(instance: Instance, arrivals: Iterable[_Arrival], *, effort: Effort = "normal") -> OptimumBounds:
    """Bounds on `realised_optimum`, for any size. More `effort` may raise the lower one, in AdWords."""
    edges: Mapping[Any, Collection[str]]
    if instance.problem == "query-commit":
        edges = dict(enumerate(list(agents or ()) for agents in arrivals))
        counts: Mapping[Any, int] = dict.fromkeys(edges, 1)
        _require_known({agent for agents in edges.values() for agent in agents}, instance.agents, "agent")
        return _matching_bounds(instance.agents, edges, counts)
    named = [item for item in arrivals if item is not None]
    _require_known(named, instance.types, "type")
    counts = Counter(map(str, named))
    if instance.problem == "matching":
        edges = {item: [agent for agent, edge in instance.types[item].items() if edge] for item in counts}
        return _matching_bounds(instance.agents, edges, counts)
    offline = _Offline(instance, counts, _Budget(_MAX_WORK_BEFORE_MILP))
    items = [index for index, count in enumerate(counts.values()) for _ in range(min(count, offline.useful[index]))]
    budgets = offline.capacities if instance.problem == "adwords" else None
    try:
        if budgets is None:
            lower, upper = assignment_bounds([offline.worths[index] for index in items])
        else:
            lower = upper = offline.value(items)
    except (_OutOfWork, TooManyPairs):
        return _packed(offline.worths, list(counts.values()), budgets, offline.scale, effort)
    return OptimumBounds(Fraction(lower, offline.scale), Fraction(upper, offline.scale))


def _matching_bounds(
    weights: Mapping[str, Fraction], edges: Mapping[Any, Collection[str]], counts: Mapping[Any, int]
) -> OptimumBounds:
    try:
        copies = [edges[item] for item, count in counts.items() for _ in range(min(count, len(edges[item])))]
        value = matching_value(weights, copies)
    except TooManyPairs:
        scale = lcm(*{weight.denominator for weight in weights.values()})
        numbered = {agent: (number, int(weight * scale)) for number, (agent, weight) in enumerate(weights.items())}
        worths = [dict(numbered[agent] for agent in edges[item] if weights[agent]) for item in counts]
        return _packed(worths, list(counts.values()), None, scale, "low")
    return OptimumBounds(value, value)


def _packed(
    worths: Sequence[Mapping[int, int]],
    counts: Sequence[int],
    budgets: Sequence[int] | None,
    scale: int,
    effort: Effort,
) -> OptimumBounds:
    from verify.online.offline.packing import Packing  # exact work on tiny instances should not wait for HiGHS to load

    lower, upper, solved = Packing(worths, counts, budgets).bounds(float(CLOSE), effort)
    return OptimumBounds(Fraction(lower, scale), Fraction(upper, scale), solved)


def _require_known(names: Iterable[object], known: Collection[str], kind: str) -> None:
    for name in names:
        if not isinstance(name, str) or name not in known:
            raise InputError(f"unknown {kind} '{printable(str(name))}' among the arrivals")


def _distribution(
    steps: Sequence[Mapping[str, Fraction]], start: _Summary, add: Callable[[_Summary, str], _Summary], budget: _Budget
) -> dict[_Summary, fmpq]:
    """The law of a summary of the arrivals. Realisations with equal summaries are merged."""
    law, bits, entries_left = {start: ONE}, 0, sum(map(len, steps))
    for step in steps:
        chances = [(item, rational(chance)) for item, chance in step.items() if chance]
        nothing = 1 - sum((chance for _, chance in chances), ZERO)
        bits += lcm(*(int(chance.q) for _, chance in chances)).bit_length() - 1
        entries_left -= len(step)
        # The law seldom shrinks much, so the steps to come show early that the work will run out.
        budget.spend(len(law) * (len(chances) + 1) * (2 + bits // 100), foreseen=len(law) * entries_left // 2)
        following = {state: mass * nothing for state, mass in law.items()} if nothing else {}
        for item, chance in chances:
            for state, mass in law.items():
                after = add(state, item)
                following[after] = following.get(after, ZERO) + mass * chance
        law = following
    return law


def _expected_matching(instance: Instance, budget: _Budget) -> Fraction:
    """With few agents, the summary is the family of agent sets that can be matched: bit S of an integer."""
    weights = sorted(instance.agents.items(), key=lambda pair: pair[1], reverse=True)
    subsets = range(2 ** len(weights))
    moves = {
        agent: (sum(1 << subset for subset in subsets if not subset >> position & 1), 1 << position)
        for position, (agent, _) in enumerate(weights)
    }
    neighbours = {item: [moves[agent] for agent in row if row[agent]] for item, row in instance.types.items()}

    def add(family: int, item: str) -> int:
        grown = family
        for without_agent, shift in neighbours[item]:
            grown |= (family & without_agent) << shift
        return grown

    matched = [ZERO] * len(weights)
    for family, mass in _distribution(list(instance.steps) * instance.repeat, 1, add, budget).items():
        chosen = 0
        for position in range(len(weights)):  # the family is a matroid, so heaviest first is optimal
            if family >> (chosen | 1 << position) & 1:
                chosen |= 1 << position
                matched[position] += mass
    return fraction(sum((mass * rational(weight) for mass, (_, weight) in zip(matched, weights, strict=True)), ZERO))


def _expected_over_counts(instance: Instance, budget: _Budget) -> Fraction:
    """The summary is the sorted list of the types that came, each no more often than can be of use."""
    items = list(dict.fromkeys(item for step in instance.steps for item, chance in step.items() if chance))
    numbers = {item: number for number, item in enumerate(items)}
    budget.spend(sum(len(instance.types[item]) for item in items))
    offline = _Offline(instance, items, budget)

    def add(came: tuple[int, ...], item: str) -> tuple[int, ...]:
        number = numbers[item]
        end = bisect_right(came, number)
        budget.spend(len(came) // 50)
        full = end - bisect_left(came, number) >= offline.useful[number]
        return came if full else (*came[:end], number, *came[end:])

    start: tuple[int, ...] = ()
    law = _distribution(list(instance.steps) * instance.repeat, start, add, budget)
    return fraction(sum((mass * offline.value(came) for came, mass in law.items()), ZERO) / offline.scale)


class _Offline:
    """Exact optima of lists of items, in whole units of 1/`scale`. Items and agents are numbered."""

    def __init__(self, instance: Instance, items: Iterable[str], budget: _Budget) -> None:
        self._budgeted, self._budget = instance.problem == "adwords", budget
        rows = [{agent: instance.worth(item, agent) for agent in instance.types[item]} for item in items]
        agents = list(dict.fromkeys(agent for row in rows for agent, worth in row.items() if worth))
        amounts = [*(instance.agents[agent] for agent in agents), *(worth for row in rows for worth in row.values())]
        self.scale = lcm(*{amount.denominator for amount in amounts})
        numbers = {agent: number for number, agent in enumerate(agents)}
        self.capacities = [self._units(instance.agents[agent]) for agent in agents]
        self.worths = [{numbers[agent]: self._units(worth) for agent, worth in row.items() if worth} for row in rows]
        self.useful = [
            sum(-(-self.capacities[agent] // bid) for agent, bid in row.items()) if self._budgeted else len(row)
            for row in self.worths
        ]
        # Successive realisations often begin alike, so the tables of prefixes are kept in a tree.
        self._tree: dict[tuple[int, int], int] = {}
        self._tables: list[dict[int, int]] = [{0: 0}]
        self._width = max(self.capacities, default=0).bit_length()

    def _units(self, amount: Fraction) -> int:
        return amount.numerator * (self.scale // amount.denominator)

    def value(self, items: Sequence[int]) -> int:
        rows = [self.worths[item] for item in items]
        if not self._budgeted and len(self.capacities) > _MAX_SUBSET_AGENTS and fits_floats(rows):
            self._budget.spend(_WORK_OF_A_SOLVER_CALL + sum(map(len, rows)))
            return assignment_value(rows)
        node = 0
        self._budget.spend(len(items) // 4)
        for item in items:
            if (node, item) not in self._tree:
                self._tree[node, item] = len(self._tables)
                self._tables.append(self._extended(self._tables[node], self.worths[item]))
            node = self._tree[node, item]
        return max(self._tables[node].values())

    def _extended(self, table: dict[int, int], worths: dict[int, int]) -> dict[int, int]:
        """A table maps a state to its best value. The state packs each agent's spending, or whether it is taken."""
        self._budget.spend(len(table) * len(worths) * (1 + len(self.capacities) * self._width // 200) // 2 + 1)
        if not self._budgeted:
            result = dict(table)
            for agent, worth in worths.items():
                for taken, value in table.items():
                    if not taken >> agent & 1 and result.get(taken | 1 << agent, 0) < value + worth:
                        result[taken | 1 << agent] = value + worth
            return result
        result, mask = {}, 2**self._width - 1
        for agent, bid in worths.items():
            shift, capacity = agent * self._width, self.capacities[agent]
            for spent, value in table.items():
                gain = min(bid, capacity - (spent >> shift & mask))
                result[spent + (gain << shift)] = value + gain
        return result or table
