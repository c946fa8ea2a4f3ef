"""The matching SOCS, simulated by probing."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from flint import fmpq

from verify.online.algorithms.matching import MatchingSocs
from verify.online.model.arithmetic import ONE, ZERO, Arithmetic, rational
from verify.online.model.decomposition import Surrogate, surrogate_probabilities
from verify.online.model.instance import DUMMY
from verify.online.model.probing import induced_instance, probing_orders
from verify.online.model.protocol import Algorithm, Choices, Setting, State, Time

_Plan: TypeAlias = tuple[int, tuple[str | None, ...]]
"""The step, and the agent that each of its surrogates would get."""


class QueryCommitSocs(Algorithm):
    """Probe so that each agent is matched exactly as often as by the SOCS, which sees the whole neighbourhood.

    The SOCS's coins are tossed first. What is left is rational, and so splits exactly into probing orders. The
    dummy counts as a sure edge that is never put to the oracle, which keeps its state as the SOCS would have it.
    """

    problems = ("query-commit",)
    local = True

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        induced = induced_instance(self.instance)
        self._socs = MatchingSocs(Setting(induced, Arithmetic(setting.number, setting.exp)))
        self._surrogates: list[dict[Surrogate, fmpq]] = []
        for step in surrogate_probabilities(induced):
            merged: dict[Surrogate, fmpq] = {}
            self._surrogates.append(merged)
            for (_, surrogate), chance in step.items():
                merged[surrogate] = merged.get(surrogate, ZERO) + chance
        self._orders = lru_cache(maxsize=2**16)(self._decompose)

    def step(self, state: State, time: Time, signal: str) -> Choices:
        # Only one surrogate is realised, so a single uniform number can settle all contests: the first agent of a
        # pair wins when the number is below its probability, which rises with its lead in y.
        winners, contests = [], []
        for index, surrogate in enumerate(self._surrogates[time.step]):
            choices = self._socs.step(state, time, surrogate)
            winners.append(choices[0][1])
            if len(choices) == 2:
                lead = self._socs.load(time, surrogate[0]) - self._socs.load(time, surrogate[1])
                contests.append((lead, index, choices[0][0], surrogate[1]))
        plans, reached, last_lead = [], 0, None
        for lead, index, threshold, rival in sorted(contests):
            if last_lead is None or lead != last_lead:
                plans.append((threshold - reached, (time.step, tuple(winners)), ()))
                reached, last_lead = threshold, lead
            winners[index] = rival
        return [*plans, (1 - reached, (time.step, tuple(winners)), ())]

    def probes(self, item: str, plan: _Plan) -> Sequence[tuple[fmpq, Sequence[str]]]:
        return self._orders(item, plan)

    def _decompose(self, item: str, plan: _Plan) -> Sequence[tuple[fmpq, Sequence[str]]]:
        step, winners = plan
        targets: dict[str, fmpq] = {}
        for winner, chance in zip(winners, self._surrogates[step].values(), strict=True):
            if winner is not None:
                targets[winner] = targets.get(winner, ZERO) + chance
        edges = {agent: rational(chance) for agent, chance in self.instance.types[item].items()}
        return probing_orders(targets, edges | {DUMMY: ONE})
