"""The algorithms that the SOCS is compared with."""

import math
from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq

from verify.online.model.arithmetic import ONE, Scalar, rational
from verify.online.model.decomposition import allocation_of, ordered_shares
from verify.online.model.instance import PROBLEMS
from verify.online.model.protocol import Algorithm, Choices, Setting, State, Time, Units
from verify.online.model.usage import loads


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

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._draws: dict[str, Sequence[tuple[fmpq, tuple[str, list[str]]]]] = {}

    def split(self, step: int, item: str) -> Sequence[tuple[fmpq, tuple[str, list[str]]]]:
        if item not in self._draws:
            self._draws[item] = ((ONE, (item, self.setting.neighbours(item))),)
        return self._draws[item]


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


class _BySpending(_ByPreference):
    """Give the item to the bidder with the best `offer` among those with budget left, the first listed in a tie."""

    problems = ("adwords", "matching")

    def offer(self, bid: Units, spent: Units, budget: Units) -> float | Fraction:
        raise NotImplementedError

    def step(self, state: State, time: Time, signal: tuple[str, list[str]]) -> Choices:
        item, neighbours = signal
        held, bids, budgets = state.held, self.setting.worth[item], self.setting.capacity
        offers = {
            agent: self.offer(bids[agent], spent, budgets[agent])
            for agent in neighbours
            if (spent := held.get(agent, 0)) < budgets[agent]
        }
        return ((1, max(offers, key=offers.__getitem__, default=None), ()),)


class Msvv(_BySpending):
    """Mehta, Saberi, Vazirani and Vazirani: the bid times 1 - e^(f - 1), where f is the spent part of the budget."""

    def offer(self, bid: Units, spent: Units, budget: Units) -> float:
        return bid / self.setting.scale * -math.expm1((spent - budget) / budget)


class Balance(_BySpending):
    """Kalyanasundaram and Pruhs: the bidder that has spent the least part of its budget, whatever it bids."""

    def offer(self, bid: Units, spent: Units, budget: Units) -> float | Fraction:
        return -spent / budget


class PoissonOcs(Algorithm):
    """Huang, Shu and Yan: at the time t in [0, 1), take a free neighbour j in proportion to x_ij e^(t y_j).

    t is the part of the steps that is over, and y_j the agent's whole allocation.
    """

    problems = ("matching",)
    local = True

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        steps = self.instance.horizon or 1
        self._growth = {agent: setting.number(y / steps) for agent, y in loads(self.instance).items()}

    def split(self, step: int, item: str) -> Sequence[tuple[fmpq, list[tuple[str, Scalar]]]]:
        shares = ordered_shares(self.instance, step, item, self.setting.position)
        return ((ONE, [(agent, self.setting.number(share)) for agent, share in shares.items() if share]),)

    def step(self, state: State, time: Time, signal: list[tuple[str, Scalar]]) -> Choices:
        free = [(agent, share) for agent, share in signal if agent not in state.held]
        if len(free) < 2:
            return ((1, free[0][0] if free else None, ()),)
        growth, exp = self._growth, self.setting.exp
        top = max(growth[agent] for agent, _ in free)  # dividing by the largest avoids overflow, and keeps a tie exact
        weights = {agent: share * exp(time.elapsed * (growth[agent] - top)) for agent, share in free}
        total = sum(weights.values())
        return [(weight / total, agent, ()) for agent, weight in weights.items()]
