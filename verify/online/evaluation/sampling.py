"""Sampling: draw from the same steps that the exact evaluator pushes forward."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate
from random import Random
from typing import Any

from verify.errors import InputError
from verify.online.algorithms import Process, is_adversarial, prepare
from verify.online.evaluation.confidence import Estimate, bounded_estimate, mean_estimate, ratio_estimate
from verify.online.evaluation.hindsight import OptimumBounds, realised_bounds
from verify.online.model.arithmetic import FLOATING
from verify.online.model.instance import DUMMY, Instance
from verify.online.model.probing import EdgeOracle
from verify.online.model.protocol import Factory, Order, State, Time

MAX_HORIZON = 10_000_000
MAX_TRIALS = 10_000_000


@dataclass(frozen=True, slots=True)
class Sample:
    """Estimates from `trials` runs. `opt` is the hindsight optimum on the same arrivals; `ratio` is mean over mean.

    Both are None unless the optimum of every trial is known to a relative gap of 1e-4. The bounds are always given.
    """

    trials: int
    value: Estimate
    agents: Mapping[str, Estimate]
    opt: Estimate | None
    ratio: Estimate | None
    approximate_optima: int = 0
    """The number of trials whose optimum is not known exactly."""
    opt_bounds: OptimumBounds | None = None
    """On the mean optimum of these trials."""
    ratio_interval: tuple[float, float] | None = None
    """A confidence interval for the ratio that also allows for the gap between the bounds."""


def draw(rows: Sequence[Any], uniform: Callable[[], float]) -> Any:
    """One of the rows, each of which starts with its probability."""
    point = uniform()
    for row in rows:
        point -= float(row[0])
        if point < 0:
            return row
    return max(rows, key=lambda row: float(row[0]))  # rounding left the point just past the end


class _Sampler:
    """Nature and the algorithm have separate generators, so that one seed shows all algorithms the same arrivals."""

    def __init__(self, process: Process, seed: int) -> None:
        self.process, self.setting = process, process.algorithm.setting
        self.nature, self.coins = Random(f"nature {seed}"), Random(f"algorithm {seed}")
        self._items = [[*step, None] for step in process.steps]
        self._limits = [[*map(float, accumulate(step.values()))] for step in process.steps]
        self._splits: list[dict[str, tuple[list[float], list[Any]]]] = [{} for _ in process.steps]
        self.has_tossed = process.ranked or process.shuffled or self.setting.instance.problem == "query-commit"

    def _split(self, step: int, item: str) -> tuple[list[float], list[Any]]:
        draws = [(float(p), signal) for p, signal in self.process.algorithm.split(step, item) if p]
        table = [*accumulate(p for p, _ in draws[:-1])], [signal for _, signal in draws]
        self._splits[step][item] = table
        self.has_tossed |= len(draws) > 1
        return table

    def _arrivals(self) -> Iterator[tuple[Time, str, Any]]:
        """Each (time, type, signal) of one trial."""
        process, nature, coin = self.process, self.nature.random, self.coins.random
        schedule = [*range(len(process.steps))] * process.repeat
        arrived = [0] * len(process.steps) if process.shuffled else None
        if process.shuffled:
            self.nature.shuffle(schedule)
        for elapsed, step in enumerate(schedule):
            if (item := self._items[step][bisect_right(self._limits[step], nature())]) is not None:
                limits, signals = self._splits[step].get(item) or self._split(step, item)
                yield Time(elapsed, step, arrived), item, signals[bisect_right(limits, coin()) if limits else 0]
            if arrived:
                arrived[step] += 1

    def _start(self) -> State:
        # Ranks are drawn when first looked at, so that a trial's cost does not grow with the number of agents.
        return State(self.setting, {}, defaultdict(self.coins.random) if self.process.ranked else {})

    def trial(self) -> tuple[State, Sequence[Collection[str]]]:
        """The final state, and the arrivals for hindsight to see."""
        state, items = self._start(), []
        held, decide, after, coin = state.held, self.process.algorithm.step, self.setting.after, self.coins.random
        for time, item, signal in self._arrivals():
            items.append(item)
            choices = decide(state, time, signal)
            if len(choices) == 1:
                _, agent, notes = choices[0]
            else:
                _, agent, notes = draw(choices, coin)
                self.has_tossed = True
            if notes:
                state.notes.update(notes)
            if agent is not None and (now := after(held.get(agent, 0), item, agent)):
                held[agent] = now
        return state, items

    def probing_trial(self) -> tuple[State, Sequence[Collection[str]]]:
        """The same for query-commit, where the realised graph stays behind an oracle."""
        instance, algorithm, state = self.setting.instance, self.process.algorithm, self._start()
        graph = {
            vertex: {agent for agent, p in edges.items() if self.nature.random() < float(p)}
            for vertex, edges in instance.types.items()
        }
        oracle = EdgeOracle(lambda vertex, agent: agent in graph[vertex])
        for time, vertex, signal in self._arrivals():
            _, plan, notes = draw(algorithm.step(state, time, signal), self.coins.random)
            _, order = draw(algorithm.probes(vertex, plan), self.coins.random)
            state.notes.update(notes)
            for agent in order:
                if agent == DUMMY or oracle.query(vertex, agent):
                    state.held[agent] = self.setting.capacity[agent]
                    break
        return state, list(graph.values())


def ceilings(instance: Instance) -> dict[str, float]:
    """The most that each agent can be worth."""
    ceilings = dict.fromkeys(instance.agents, 0.0)
    for row in instance.types.values():
        for agent, entry in row.items():
            if entry:
                most = entry if instance.problem == "display-ads" else instance.agents[agent]
                ceilings[agent] = max(ceilings[agent], float(most))
    return ceilings


def check_size(instance: Instance, trials: int) -> None:
    """Refuse a request for sampling that is out of range."""
    if not 1 <= trials <= MAX_TRIALS:
        raise InputError(f"the number of trials must be from 1 to {MAX_TRIALS:,}, not {trials}")
    if instance.horizon > MAX_HORIZON:
        raise InputError(f"a trial may have at most {MAX_HORIZON:,} steps, and this instance has {instance.horizon:,}")


class Optima:
    """The optimum of each trial, kept for the next algorithm that runs with the same instance, order and seed."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.is_sure = instance.problem != "query-commit" and is_adversarial(instance)
        self._found: list[OptimumBounds] = []
        self._is_hard = False

    def of(self, trial: int, arrivals: Sequence[Collection[str]]) -> OptimumBounds:
        if self.is_sure and self._found:
            return self._found[0]
        if trial == len(self._found):
            self._found.append(realised_bounds(self._instance, arrivals, effort="low" if self._is_hard else "normal"))
            self._is_hard |= not self._found[-1].is_close  # the mean is now a range, however long the others take
        return self._found[trial]


def _certain(value: float) -> Estimate:
    return Estimate(value, value, value)


def _with_optima(result: Sample, values: list[float], found: list[OptimumBounds], most: float, sure: bool) -> Sample:
    """`most` is the most that an optimum can be, and `sure` says that the arrivals are always the same."""

    def ratio(optima: list[float]) -> Estimate | None:
        if sure and result.value.lower == result.value.upper and optima[0]:
            return _certain(values[0] / optima[0])
        return ratio_estimate(values, optima)

    # A run of the algorithm is a real allocation too, so it may stand in for a lower bound that it beats.
    lowers = [max(float(bounds.lower), value) for bounds, value in zip(found, values, strict=True)]
    high, low = ratio(lowers), ratio([float(bounds.upper) for bounds in found])
    is_close = all(bounds.is_close for bounds in found)
    optima = [float(bounds.lower) for bounds in found]
    return replace(
        result,
        opt=(_certain(optima[0]) if sure else mean_estimate(optima, most)) if is_close else None,
        ratio=high if is_close else None,
        approximate_optima=sum(bounds.lower < bounds.upper for bounds in found),
        opt_bounds=OptimumBounds(
            sum((bounds.lower for bounds in found), Fraction(0)) / len(found),
            sum((bounds.upper for bounds in found), Fraction(0)) / len(found),
            is_close and any(bounds.solver_says_close for bounds in found),
        ),
        ratio_interval=(min(low.lower, high.lower), max(low.upper, high.upper)) if low and high else None,
    )


def sample(
    instance: Instance,
    algorithm: str | Factory = "socs",
    *,
    trials: int,
    seed: int = 0,
    order: Order | None = None,
    hindsight: bool | Optima = True,
    progress: Callable[[int], object] | None = None,
) -> Sample:
    """Run the algorithm `trials` times, telling `progress` how many are done. The same seed gives the same result."""
    check_size(instance, trials)
    sampler = _Sampler(prepare(instance, algorithm, order, FLOATING), seed)
    trial = sampler.probing_trial if instance.problem == "query-commit" else sampler.trial
    optima = hindsight if isinstance(hindsight, Optima) else Optima(instance)
    scale, values, found = sampler.setting.scale, [], []
    totals, squares = dict.fromkeys(instance.agents, 0.0), dict.fromkeys(instance.agents, 0.0)
    for done in range(trials):
        state, items = trial()
        state.held.pop(DUMMY, None)
        for agent, units in state.held.items():
            value = float(units / scale)
            totals[agent] += value
            squares[agent] += value * value
        values.append(float(sum(state.held.values()) / scale))
        if hindsight:
            found.append(optima.of(done, items))
        if progress:
            progress(done + 1)
    most = ceilings(instance)
    if optima.is_sure and not sampler.has_tossed and len(set(values)) == 1:  # no other run is possible
        total, agents = _certain(values[0]), {agent: _certain(float(state.value(agent))) for agent in totals}
    else:
        total = mean_estimate(values, sum(most.values()))
        agents = {agent: bounded_estimate(totals[agent], squares[agent], trials, most[agent]) for agent in totals}
    result = Sample(trials, total, agents, None, None)
    return _with_optima(result, values, found, sum(most.values()), optima.is_sure) if hindsight else result
