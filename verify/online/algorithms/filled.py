"""A matching SOCS that wastes no item. claims/beyond/filled.thy proves that no agent loses by it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from flint import fmpq

from verify.online.algorithms.matching import MatchingSocs
from verify.online.model.decomposition import Surrogate
from verify.online.model.instance import DUMMY, Instance
from verify.online.model.protocol import Algorithm, Choices, Setting, State, Time
from verify.online.model.usage import RunningLoads

_BALANCING_ROUNDS = 4  # on the graphs tried, further rounds gain nothing

_Signal: TypeAlias = tuple[list[str], Surrogate]


def _demands(instance: Instance, neighbours: dict[str, list[str]]) -> list[dict[str, float]]:
    """For each listed step, the expected number of items that would come to each agent if it wanted them.

    An item is spread over its neighbours in proportion to their appeal, which each round lowers for overloaded agents.
    """
    appeal = dict.fromkeys(instance.agents, 1.0)

    def spread() -> list[dict[str, float]]:
        totals = {item: math.fsum(appeal[agent] for agent in agents) for item, agents in neighbours.items()}
        rows: list[dict[str, float]] = [defaultdict(float) for _ in instance.steps]
        for row, step in zip(rows, instance.steps, strict=True):
            for item, chance in step.items():
                for agent in neighbours[item]:
                    row[agent] += float(chance) / totals[item]
        return rows

    for _ in range(_BALANCING_ROUNDS):
        whole: dict[str, float] = defaultdict(float)
        for row in spread():
            for agent, demand in row.items():
                whole[agent] += demand * instance.repeat
        appeal |= {agent: 1 / max(demand, 1) for agent, demand in whole.items()}
    return spread()


class FilledSocs(Algorithm):
    """Follow the SOCS where its choice is free, and else take the free neighbour with the highest `score`.

    The SOCS never learns of the filling: the notes hold the agents that it has matched in its own run.
    """

    problems = ("matching",)
    local = True

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._socs = MatchingSocs(setting)
        self._neighbours = {item: setting.neighbours(item) for item in self.instance.types}
        self._demands = RunningLoads(_demands(self.instance, self._neighbours), float)
        end = Time(self.instance.horizon, 0)
        self._whole_score = {
            agent: (math.log(weight) if weight else -math.inf) - self._demands.at(end, agent)
            for agent, weight in self.instance.agents.items()
        }

    def score(self, time: Time, agent: str) -> float:
        """The logarithm of the agent's weight times e^-(demand still to come): what is lost if it is passed over."""
        return float(self._whole_score[agent] + self._demands.at(time, agent, include_current=True))

    def split(self, step: int, item: str) -> Sequence[tuple[fmpq, _Signal]]:
        return [(chance, (self._neighbours[item], surrogate)) for chance, surrogate in self._socs.split(step, item)]

    def step(self, state: State, time: Time, signal: _Signal) -> Choices:
        neighbours, surrogate = signal
        choices = []
        for chance, chosen, _ in self._socs.step(State(self.setting, state.notes, {}), time, surrogate):
            receiver = chosen
            if chosen in (None, DUMMY) or chosen in state.held:
                free = (agent for agent in neighbours if agent not in state.held)
                receiver = max(free, key=lambda agent: self.score(time, agent), default=None)
            choices.append((chance, receiver, () if chosen is None else ((chosen, 1),)))
        return choices
