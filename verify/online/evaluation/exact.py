"""Exact evaluation: push the distribution over states through the steps, merging equal states."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import permutations
from math import factorial, lcm
from typing import Any, TypeAlias

from flint import arb, ctx, fmpq

from verify.errors import InputError
from verify.online.algorithms import Process, prepare
from verify.online.evaluation.distribution import Distribution, expected_value
from verify.online.evaluation.symmetry import interchangeable_agents
from verify.online.model.arithmetic import EXACT, ONE, ZERO, Number, rational
from verify.online.model.instance import DUMMY, Instance
from verify.online.model.probing import EdgeOracle, first_found
from verify.online.model.protocol import Factory, Notes, Order, State, Time

WORK_LIMIT = 2_000_000
"""Transitions: one state meeting one signal. Long numbers and large states count for more."""

_Layer: TypeAlias = dict[Hashable, list[Any]]
"""Each state's [mass, state], under a key that equal states share."""

_LONG_BITS, _RESCALE_STEPS = 256, 16
_NOTHING: tuple[None, int, Notes] = (None, 0, ())


class TooLargeError(InputError):
    """The instance needs more work than exact evaluation is allowed."""

    def __init__(self) -> None:
        super().__init__("this instance is too large for exact evaluation; sample it with --trials N")


@dataclass(frozen=True, slots=True)
class Evaluation:
    """The expected value of an algorithm, in all and for each agent."""

    value: Number
    agents: Mapping[str, Number]


def _add(layer: _Layer, mass: Number, state: State) -> None:
    key = (frozenset(state.held.items()), frozenset(state.notes.items()))
    if (entry := layer.get(key)) is None:
        layer[key] = [mass, state]
    else:
        entry[0] += mass


class _Walk:
    """The distribution so far. In random order there is one layer for each count of the steps that have arrived.

    A probability is a mass over `whole`. Long masses are kept nearly integers, as adding fractions takes a slow gcd.
    """

    def __init__(self, process: Process, limit: int, *, values_only: bool) -> None:
        self._values_only, self._is_scaling, self.whole = values_only, False, ONE
        self.process, self.setting = process, process.algorithm.setting
        self._limit, self._spent, self._spent_before, self._steps_left = limit, 0, 0, 0
        self.horizon = len(process.steps) * process.repeat
        self._arrivals: dict[int, tuple[Number, list[tuple[Number, str, Any]]]] = {}
        self._spend(4 * self.horizon)
        start: _Layer = {}
        if process.ranked:
            agents = list(self.setting.instance.agents)
            self._spend(factorial(min(len(agents), 20)) * len(agents))
            for ranks in permutations(range(len(agents))):
                notes = dict(zip(agents, ranks, strict=True))
                _add(start, fmpq(1, factorial(len(agents))), State(self.setting, {}, notes))
        else:
            _add(start, ONE, State(self.setting, {}, {}))
        self.layers = {(0,) * len(process.steps) if process.shuffled else (): start}

    def _spend(self, work: int) -> None:
        self._spent += work
        # States can merge again later, so a forecast ends the run only when it is far over the limit.
        forecast = (self._spent - self._spent_before) * self._steps_left
        if self._spent > self._limit or (self._spent > self._limit // 10 and forecast > 4 * self._limit):
            raise TooLargeError

    def states(self) -> list[tuple[Number, State]]:
        if len(self.layers) == 1:
            (merged,) = self.layers.values()
        else:
            merged = {}
            for layer in self.layers.values():
                for mass, state in layer.values():
                    _add(merged, mass, state)
        return [(mass, state) for mass, state in merged.values()]

    def advance(self, elapsed: int) -> None:
        process = self.process
        self._spent_before, self._steps_left = self._spent, self.horizon - elapsed
        following: dict[tuple[int, ...], _Layer] = {}
        unit = ONE if process.shuffled else self._rescaled(elapsed)
        for arrived, layer in self.layers.items():
            if not process.shuffled:
                self._push(layer, Time(elapsed, elapsed % len(process.steps)), unit, following.setdefault((), {}))
            for step, count in enumerate(arrived):
                if count < process.repeat:
                    self._spend(len(arrived) // 8 + 4)
                    target = following.setdefault((*arrived[:step], count + 1, *arrived[step + 1 :]), {})
                    chance = fmpq(process.repeat - count, self.horizon - elapsed)
                    self._push(layer, Time(elapsed, step, arrived), chance, target)
        self.layers = following

    def _rescaled(self, elapsed: int) -> fmpq:
        """Multiplies `whole` by the factor that it returns, which clears the denominators of this step's signals."""
        if elapsed % _RESCALE_STEPS == 0:
            masses = [mass for mass, _ in self.layers[()].values()]
            is_exact = all(type(mass) is fmpq for mass in masses)
            self._is_scaling = is_exact and any(mass.height_bits() > _LONG_BITS for mass in masses)
            if self._is_scaling:
                common = reduce(fmpq.gcd, masses)
                self.whole /= common
                for entry in self.layers[()].values():
                    entry[0] /= common
        if not self._is_scaling:
            return ONE
        _, signals = self._signals(elapsed % len(self.process.steps))
        unit = fmpq(lcm(*(int(arrival.q) for arrival, _, _ in signals if type(arrival) is fmpq)))
        self.whole *= unit
        return unit

    def values(self, agents: Sequence[str]) -> dict[str, Number]:
        states = self.states()
        return {agent: expected_value(self.setting, states, agent, self.whole) for agent in agents}

    def forget(self, agents: Sequence[str]) -> None:
        merged: _Layer = {}
        for mass, state in self.layers[()].values():
            held, notes = dict(state.held), dict(state.notes)
            for agent in agents:
                held.pop(agent, None)
                notes.pop(agent, None)
            _add(merged, mass, State(self.setting, held, notes))
        self.layers = {(): merged}

    def _signals(self, step: int) -> tuple[Number, list[tuple[Number, str, Any]]]:
        """The probability that nothing arrives, and each (probability, type, signal)."""
        if step not in self._arrivals:
            idle, signals = ONE, []
            for item, probability in self.process.steps[step].items():
                if arrival := rational(probability):
                    idle -= arrival
                    draws = self.process.algorithm.split(step, item)
                    signals += [(arrival * p, item, signal) for p, signal in draws if type(p) is arb or p]
            self._arrivals[step] = idle, signals
        return self._arrivals[step]

    def _push(self, layer: _Layer, time: Time, chance: fmpq, target: _Layer) -> None:
        idle, signals = self._signals(time.step)
        setting, after = self.setting, self.setting.after
        decide, probing = self.process.algorithm.step, setting.instance.problem == "query-commit"
        final = self._values_only and time.elapsed == self.horizon - 1  # nothing will read the notes
        self._spend(len(layer) * len(signals))
        for mass, state in layer.values():
            held, notes = state.held, {} if final else state.notes
            effects: dict[tuple[str | None, Any, Notes], Number] = {} if idle == 0 else {_NOTHING: idle}
            for arrival, item, signal in signals:
                choices = decide(state, time, signal)
                for probability, agent, written in self._probed(state, item, choices) if probing else choices:
                    if probability == 0:
                        continue
                    before = held.get(agent, 0)
                    now = before if agent is None else after(before, item, agent)
                    kept = () if final else written
                    effect = (None, 0, kept) if now == before else (agent, now, kept)
                    share = arrival * probability
                    effects[effect] = effects[effect] + share if effect in effects else share
            size = len(held) + len(notes) + (mass.height_bits() >> 5 if type(mass) is fmpq else 0)
            self._spend(len(effects) * (2 + size // 4))
            if len(effects) == 1:  # whatever the enclosures say, the only outcome is sure
                effects = dict.fromkeys(effects, ONE)
            for (agent, now, written), probability in effects.items():
                new_held = held if agent is None else {**held, agent: now}
                new_notes = notes | dict(written) if written else notes
                _add(target, mass * (chance * probability), State(setting, new_held, new_notes))

    def _probed(self, state: State, item: str, plans: Any) -> Iterator[tuple[Number, str | None, Notes]]:
        """Query-commit: each plan's outcomes. The oracle vets an order as if all its queries failed."""
        edges = {agent: rational(p) for agent, p in self.setting.instance.types[item].items()} | {DUMMY: ONE}
        for probability, plan, notes in plans:
            for chance, order in self.process.algorithm.probes(item, plan):
                self._spend(10 * len(order))
                oracle = EdgeOracle(lambda _vertex, _agent: False, taken=state.held.keys() - {DUMMY})
                for agent in order:
                    oracle.query(item, agent)
                found = first_found(order, edges)
                share = probability * chance
                yield from ((share * p, agent, notes) for agent, p in found.items())
                yield share * (ONE - sum(found.values())), None, notes


def _last_appearances(process: Process) -> dict[int, list[str]]:
    """The agents that can be forgotten after each time step."""
    if process.shuffled or not process.local:
        return {}
    instance = process.algorithm.instance
    last_step = {item: index for index, step in enumerate(process.steps) for item in step}
    last: dict[str, int] = {}
    for item, index in sorted(last_step.items(), key=lambda pair: pair[1]):
        last |= dict.fromkeys(instance.types[item], index)
    for index, shares in enumerate(instance.allocation or ()):
        for row in shares.values():
            for agent in row:
                last[agent] = max(index, last.get(agent, 0))
    leaving: dict[int, list[str]] = {}
    for agent, index in last.items():
        if index < len(process.steps) - 1:
            leaving.setdefault(index + len(process.steps) * (process.repeat - 1), []).append(agent)
    return leaving


def evaluate(
    instance: Instance,
    algorithm: str | Factory = "socs",
    *,
    order: Order | None = None,
    precision: int = 128,
    limit: int = WORK_LIMIT,
) -> Evaluation:
    """The algorithm's expected values: rationals, or Arb balls of `precision` bits where weights are irrational."""
    with ctx.workprec(precision):
        may_skip_shuffle = (instance.problem, algorithm, order) == ("matching", "socs", "random")
        groups = interchangeable_agents(instance) if may_skip_shuffle else None
        process = prepare(instance, algorithm, order if groups is None else "fixed", EXACT)
        walk, leaving = _Walk(process, limit, values_only=True), _last_appearances(process)
        values: dict[str, Number] = {}
        for elapsed in range(walk.horizon):
            walk.advance(elapsed)
            if elapsed in leaving:
                values |= walk.values(leaving[elapsed])
                walk.forget(leaving[elapsed])
        values |= walk.values([agent for agent in instance.agents if agent not in values])
        values = {agent: values[agent] for agent in instance.agents}
        for group in groups or ():  # a step is as likely to take each place in the order
            values |= dict.fromkeys(group, sum((values[agent] for agent in group), ZERO) / len(group))
        return Evaluation(sum(values.values(), ZERO), values)


def trace(
    instance: Instance,
    algorithm: str | Factory = "socs",
    *,
    order: Order | None = None,
    precision: int = 128,
    limit: int = WORK_LIMIT,
) -> list[Distribution]:
    """The distribution over whole states after 0, 1, ..., T steps. No agent is forgotten."""
    with ctx.workprec(precision):
        walk = _Walk(prepare(instance, algorithm, order, EXACT), limit, values_only=False)
        history = [Distribution(walk.setting, walk.states(), precision)]
        for elapsed in range(walk.horizon):
            walk.advance(elapsed)
            states = [(mass / walk.whole, state) for mass, state in walk.states()]
            history.append(Distribution(walk.setting, states, precision))
        return history
