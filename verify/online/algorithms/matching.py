"""SOCS for unweighted and vertex-weighted matching."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from flint import fmpq

from verify.online.model.arithmetic import ZERO, Scalar
from verify.online.model.decomposition import Surrogate, ordered_shares, surrogate_probabilities, type_decomposition
from verify.online.model.protocol import Algorithm, Choices, Setting, State, Time
from verify.online.model.usage import RunningLoads, step_loads

Weight: TypeAlias = Callable[[str, Scalar, Time], Any]
"""`weight(agent, y, time)` is a positive number that stands in for e^(2y)."""


class MatchingSocs(Algorithm):
    """Decompose the type; of two unmatched agents, choose each in proportion to e^(2y).

    y covers the steps that have already arrived, and with `include_current` this one too. On an instance of pairs
    alone this is the two-way SOCS.
    """

    problems = ("matching",)
    local = True

    def __init__(self, setting: Setting, *, weight: Weight | None = None, include_current: bool = False) -> None:
        super().__init__(setting)
        self._weight, self._include_current = weight, include_current
        self._loads = RunningLoads(self._counted_loads(), setting.number)
        self._time: Time | None = None
        self._contests: dict[Surrogate, Choices] = {}

    def _counted_loads(self) -> list[dict[str, fmpq]]:
        return step_loads(self.instance)

    def split(self, step: int, item: str) -> Sequence[tuple[fmpq, Surrogate]]:
        surrogates = type_decomposition(ordered_shares(self.instance, step, item, self.setting.position))
        return [(chance, surrogate) for surrogate, chance in surrogates.items()]

    def step(self, state: State, time: Time, signal: Surrogate) -> Choices:
        first, second = signal[0], signal[-1]
        if first in state.held:
            return ((1, None if second in state.held else second, ()),)
        if second == first or second in state.held:
            return ((1, first, ()),)
        return self.contest(time, signal)

    def load(self, time: Time, agent: str) -> Scalar:
        """The y in the agent's weight."""
        return self._loads.at(time, agent, self._include_current)

    def contest(self, time: Time, pair: Surrogate) -> Choices:
        """The choice between two free agents. All states share it, so it is kept until the time changes."""
        if time is not self._time:
            self._time, self._contests = time, {}
        if pair not in self._contests:
            first, second = pair
            y_first, y_second = self.load(time, first), self.load(time, second)
            if self._weight is None:  # dividing by the larger weight avoids overflow, and keeps a tie exact
                top = max(y_first, y_second)
                one, other = self.setting.exp(2 * (y_first - top)), self.setting.exp(2 * (y_second - top))
            else:
                one = self.setting.number(self._weight(first, y_first, time))
                other = self.setting.number(self._weight(second, y_second, time))
            self._contests[pair] = ((one / (one + other), first, ()), (other / (one + other), second, ()))
        return self._contests[pair]


class BlackBoxSocs(MatchingSocs):
    """The plain reduction: the two-way SOCS sees the pairs alone, and knows only of its own selections."""

    def _counted_loads(self) -> list[dict[str, fmpq]]:
        rows = []
        for step in surrogate_probabilities(self.instance):
            row: dict[str, fmpq] = {}
            for (_, surrogate), chance in step.items():
                for agent in surrogate if len(surrogate) == 2 else ():
                    row[agent] = row.get(agent, ZERO) + chance / 2
            rows.append(row)
        return rows

    def step(self, state: State, time: Time, signal: Surrogate) -> Choices:
        if len(signal) == 1:
            return ((1, signal[0], ()),)
        unselected = [agent for agent in signal if agent not in state.notes]
        if not unselected:
            return ((1, None, ()),)
        choices = self.contest(time, signal) if len(unselected) == 2 else ((1, unselected[0], ()),)
        return [(chance, agent, ((agent, "selected"),)) for chance, agent, _ in choices]
