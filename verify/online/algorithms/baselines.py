"""Independent rounding, Greedy and Ranking."""

from collections.abc import Sequence

from flint import fmpq

from verify.online.model.arithmetic import ONE, rational
from verify.online.model.decomposition import allocation_of
from verify.online.model.instance import PROBLEMS
from verify.online.model.protocol import Algorithm, Choices, State, Time


class Independent(Algorithm):
    """Give the item to each agent with the probability of its share, whatever happened before."""

    local = True

    def split(self, step: int, item: str) -> Sequence[tuple[fmpq, str | None]]:
        shares = allocation_of(self.instance)[step].get(item, {})
        draws = [(rational(shares[agent]), agent) for agent in sorted(shares, key=self.setting.position.__getitem__)]
        return [*draws, (ONE - sum(share for share, _ in draws), None)]

    def step(self, state: State, time: Time, signal: str | None) -> Choices:
        return ((1, signal, ()),)


class _ByPreference(Algorithm):
    """An algorithm that looks at the item's neighbours alone, which it gets as its signal."""

    local = True

    def split(self, step: int, item: str) -> Sequence[tuple[fmpq, tuple[str, list[str]]]]:
        neighbours = [agent for agent, entry in self.instance.types[item].items() if entry]
        return ((ONE, (item, sorted(neighbours, key=self.setting.position.__getitem__))),)


class Greedy(_ByPreference):
    """Give the item to the agent that gains most, the first listed in a tie. In query-commit, query in that order."""

    problems = PROBLEMS

    def step(self, state: State, time: Time, signal: tuple[str, list[str]]) -> Choices:
        item, neighbours = signal
        held, setting = state.held, self.setting
        if setting.is_matching:
            gains = {agent: setting.capacity[agent] for agent in neighbours if agent not in held}
        else:
            gains = {
                agent: gain
                for agent in neighbours
                if (gain := setting.after(before := held.get(agent, 0), item, agent) - before)
            }
        if self.instance.problem == "query-commit":
            return ((1, tuple(sorted(gains, key=gains.__getitem__, reverse=True)), ()),)
        return ((1, max(gains, key=gains.__getitem__, default=None), ()),)


class Ranking(_ByPreference):
    """Fix a uniformly random order of the agents, and match to the first free neighbour. Weights are ignored."""

    problems = ("matching", "query-commit")
    ranked = True

    def step(self, state: State, time: Time, signal: tuple[str, list[str]]) -> Choices:
        held, rank = state.held, state.notes.__getitem__
        free = [agent for agent in signal[1] if agent not in held]
        if self.instance.problem == "query-commit":
            return ((1, tuple(sorted(free, key=rank)), ()),)
        return ((1, min(free, key=rank, default=None), ()),)
