"""An algorithm in use: offer it one arrival at a time, and get its choice."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from random import Random

from verify.errors import InputError
from verify.online.algorithms import ALGORITHMS, NEED_NO_ALLOCATION, named, prepare
from verify.online.algorithms.balance import BALANCERS
from verify.online.evaluation.sampling import draw
from verify.online.lp import solve_lp
from verify.online.model.arithmetic import FLOATING
from verify.online.model.instance import DUMMY, Instance
from verify.online.model.protocol import Factory, State, Time
from verify.online.offline.marginals import sampled_allocation


class Allocator:
    """One run of an algorithm, on arrivals that the caller supplies.

    The instance's steps are the forecast that an algorithm rounds, and the k-th offer is its k-th step. Algorithms
    that use no forecast, such as `greedy`, `msvv` and `balance-ocs`, need no steps and take any number of offers.
    """

    def __init__(self, instance: Instance, algorithm: str | Factory = "socs", *, seed: int = 0) -> None:
        if instance.problem == "query-commit":
            raise InputError("in query-commit nothing arrives, as the algorithm picks the vertices; use sample")
        self._shares: dict[str, dict[str, Fraction]] = {}
        self._balancer = None
        self._limit: int | None = instance.horizon
        if algorithm in NEED_NO_ALLOCATION:
            instance, self._limit = replace(instance, steps=(), allocation=None, repeat=1), None
        if isinstance(algorithm, str) and algorithm in BALANCERS:
            kind = named(algorithm, instance, None)
            self._balancer = BALANCERS[algorithm](instance)
            instance, algorithm = replace(instance, steps=[{}], allocation=[self._shares]), kind
        elif isinstance(algorithm, str) and self._limit is not None and instance.allocation is None:
            if not instance.steps and algorithm in ALGORITHMS:
                raise InputError(f"{algorithm} needs the instance's steps as a forecast; greedy and msvv do not")
            sampled, algorithm = algorithm == "poisson-ocs", named(algorithm, instance, None)
            allocation = sampled_allocation(instance, seed=seed) if sampled else solve_lp(instance).allocation
            instance = replace(instance, allocation=allocation)
        process = prepare(instance, algorithm, "fixed", FLOATING)
        self._algorithm, self._instance, self._elapsed = process.algorithm, instance, 0
        self._coin = Random(f"algorithm {seed}").random
        self._state = State(process.algorithm.setting, {}, defaultdict(self._coin) if process.ranked else {})

    def offer(self, item: str | None) -> str | None:
        """The agent that gains from an item of this type, or None if nobody does. None stands for an empty step."""
        if item is not None and item not in self._instance.types:
            raise InputError(f"unknown type {item!r}; offer None for an arrival that no agent wants")
        if self._limit and self._elapsed >= self._limit:
            raise InputError(f"all {self._limit:,} steps of the instance are over; give it a larger `repeat`")
        time = Time(self._elapsed, self._elapsed % (len(self._instance.steps) or 1))
        self._elapsed += 1
        if item is None:
            return None
        if self._balancer:
            self._shares[item] = self._balancer(item)
        _, signal = draw(self._algorithm.split(time.step, item), self._coin)
        _, agent, notes = draw(self._algorithm.step(self._state, time, signal), self._coin)
        self._state.notes.update(notes)
        before = self._state.held.get(agent, 0)
        if agent is None or (now := self._state.setting.after(before, item, agent)) == before:
            return None
        self._state.held[agent] = now
        return None if agent == DUMMY else agent

    @property
    def values(self) -> dict[str, Fraction]:
        """Each agent's value so far: its weight if matched, its spent budget, or its best edge weight."""
        return {agent: self._state.value(agent) for agent in self._instance.agents}

    @property
    def value(self) -> Fraction:
        """The total so far."""
        return sum(self.values.values(), Fraction(0))
