"""What an online algorithm sees and returns. The exact evaluator and the sampler run the same code."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

from flint import arb

from verify.errors import InputError
from verify.online.model.arithmetic import ONE, Arithmetic, Scalar
from verify.online.model.instance import DUMMY, PROBLEMS, Instance, Problem

Order: TypeAlias = Literal["fixed", "random"]
Notes: TypeAlias = tuple[tuple[Hashable, Hashable], ...]
Choices: TypeAlias = Sequence[tuple[Scalar, Any, Notes]]
Units: TypeAlias = int | Fraction

_LARGEST_SCALE = 2**512


class Choice(NamedTuple):
    """With this probability, give the item to `agent` (None discards it) and write these (key, value) notes."""

    probability: Scalar
    agent: Any
    notes: Notes = ()


class Time(NamedTuple):
    """`elapsed` steps are over and the listed step `step` arrives. In random order, `arrived` counts each so far."""

    elapsed: int
    step: int
    arrived: Sequence[int] | None = None


class Setting:
    """An instance made ready to run. Values are counted in units of 1/`scale`, so that they add as integers."""

    def __init__(self, instance: Instance, arithmetic: Arithmetic) -> None:
        self.instance, self.number, self.exp = instance, arithmetic.number, arithmetic.exp
        self.position = {agent: index for index, agent in enumerate(instance.agents)}
        problem = instance.problem
        self.keeps_best = problem == "display-ads"
        self.is_matching = problem in ("matching", "query-commit")
        amounts = [*instance.agents.values()]
        if not self.is_matching:
            amounts += [amount for row in instance.types.values() for amount in row.values()]
        self.scale = 1
        for denominator in {amount.denominator for amount in amounts}:
            self.scale = math.lcm(self.scale, denominator)
            if self.scale > _LARGEST_SCALE:  # plain fractions are then the cheaper
                self.scale = 1
                break
        self.capacity = {agent: self._units(amount) for agent, amount in instance.agents.items()}
        self.capacity[DUMMY] = 1
        self.worth = {item: self._worth(row) for item, row in instance.types.items()}

    def _units(self, amount: Fraction) -> Units:
        units, rest = divmod(amount.numerator * self.scale, amount.denominator)
        return amount * self.scale if rest else units

    def _worth(self, row: Mapping[str, Fraction]) -> dict[str, Units]:
        if self.is_matching:  # the dummy holds a token, since it too can be matched only once
            return {agent: self.capacity[agent] for agent, edge in row.items() if edge} | {DUMMY: 1}
        if self.keeps_best:
            return {agent: self._units(weight) for agent, weight in row.items() if weight}
        return {agent: min(self._units(bid), self.capacity[agent]) for agent, bid in row.items() if bid}

    def neighbours(self, item: str) -> list[str]:
        """The agents that have an edge to the type, or bid on it, in their listed order."""
        return sorted(
            (agent for agent, entry in self.instance.types[item].items() if entry), key=self.position.__getitem__
        )

    def after(self, held: Units, item: str, agent: str) -> Units:
        """What the agent holds once it also gets this item."""
        worth = self.worth[item].get(agent)
        if worth is None:
            return held
        if self.keeps_best:
            return worth if worth > held else held
        total, capacity = held + worth, self.capacity[agent]
        return total if total < capacity else capacity


class State:
    """One history's result, to be read only: `held` has the agents that got something, `notes` what was written."""

    __slots__ = ("held", "notes", "setting")

    def __init__(self, setting: Setting, held: dict[str, Units], notes: dict[Any, Any]) -> None:
        self.setting, self.held, self.notes = setting, held, notes

    def value(self, agent: str) -> Fraction:
        """The agent's value so far: its weight if matched, its spent budget, or its best edge weight."""
        return Fraction(0 if agent == DUMMY else self.held.get(agent, 0), self.setting.scale)

    def __repr__(self) -> str:
        values = {agent: str(self.value(agent)) for agent in self.held}
        return f"State(values={values}, notes={self.notes})"


class Algorithm:
    """Subclass this and write `step`. All that changes during a run belongs in the notes, never on `self`."""

    problems: ClassVar[Sequence[Problem]] = PROBLEMS[:3]
    local: ClassVar[bool] = False
    """A promise that `step` reads and writes only the item's neighbours, its sharers and the dummy, with notes keyed
    by agent. The exact evaluator then forgets agents that cannot appear again."""
    ranked: ClassVar[bool] = False
    """Whether `state.notes[agent]` starts as the agent's rank in a uniformly random order."""

    def __init__(self, setting: Setting) -> None:
        self.setting, self.instance = setting, setting.instance

    def split(self, step: int, item: str) -> Sequence[tuple[Scalar, Any]]:
        """A first draw that ignores the past, as (probability, signal). It is computed once. By default, the type."""
        return ((ONE, item),)

    def step(self, state: State, time: Time, signal: Any) -> Choices:
        """The distribution of the decision. In query-commit a choice holds a plan in place of an agent."""
        raise NotImplementedError(f"{type(self).__name__} must define step(state, time, signal)")

    def probes(self, item: str, plan: Any) -> Sequence[tuple[Scalar, Sequence[str]]]:
        """Query-commit: the plan as (probability, agents to query in turn). By default a plan is such a sequence."""
        return ((ONE, plan or ()),)


Factory: TypeAlias = Callable[[Setting], Algorithm]


class Checked(Algorithm):
    """Wraps an algorithm that is not built in: its probabilities are converted, and its mistakes named."""

    def __init__(self, inner: Algorithm) -> None:
        super().__init__(inner.setting)
        self._inner, self._name = inner, type(inner).__name__

    def split(self, step: int, item: str) -> Sequence[tuple[Scalar, Any]]:
        return self._distribution(self._inner.split(step, item), f"split of {item!r}")

    def step(self, state: State, time: Time, signal: Any) -> Choices:
        place = f"time {time.elapsed + 1}"
        choices = self._distribution([Choice(*row) for row in self._inner.step(state, time, signal)], place)
        if self.instance.problem != "query-commit":
            self._require([agent for _, agent, _ in choices if agent is not None], place)
        return choices

    def probes(self, item: str, plan: Any) -> Sequence[tuple[Scalar, Sequence[str]]]:
        orders = self._distribution(self._inner.probes(item, plan), f"probes of {item!r}")
        self._require([agent for _, order in orders for agent in order], f"probes of {item!r}")
        return orders

    def _require(self, agents: Sequence[Any], place: str) -> None:
        for agent in agents:
            if agent not in self.setting.capacity:
                raise InputError(f"{self._name}, {place}: unknown agent {agent!r}")

    def _distribution(self, rows: Sequence[tuple[Any, ...]], place: str) -> list[Any]:
        converted = [(self.setting.number(row[0]), *row[1:]) for row in rows]
        total = sum(row[0] for row in converted)
        if isinstance(total, float):
            whole = abs(total - 1) < 1e-9
        else:
            whole = total.contains(1) if isinstance(total, arb) else total == 1
        if not whole or any(row[0] < 0 for row in converted):
            listed = ", ".join(str(row[0]) for row in converted)
            raise InputError(f"{self._name}, {place}: the probabilities [{listed}] are not a distribution")
        return converted
