"""A distribution over states, and the quantities that the theorems bound."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from flint import arb, ctx, fmpq

from verify.errors import InputError
from verify.online.model.arithmetic import ONE, ZERO, Number, rational
from verify.online.model.protocol import Setting, State

Key = TypeVar("Key", bound=Hashable)


def law(weighted: Iterable[tuple[Number, Key]], whole: fmpq = ONE) -> dict[Key, Number]:
    """Add up masses by key. A lone enclosure is the `whole` minus the rest, so a sure event has exactly that mass."""
    masses: dict[Key, Number] = {}
    for mass, key in weighted:
        masses[key] = masses[key] + mass if key in masses else mass
    inexact = [key for key, mass in masses.items() if type(mass) is arb]
    if len(inexact) == 1:
        masses[inexact[0]] = whole - sum((mass for mass in masses.values() if type(mass) is not arb), ZERO)
    return masses


def expected_value(setting: Setting, states: Iterable[tuple[Number, State]], agent: str, whole: fmpq = ONE) -> Number:
    """The agent's expected value, at Arb's current precision. The masses add up to `whole`."""
    total: Number = ZERO
    for units, mass in law(((mass, state.held.get(agent, 0)) for mass, state in states), whole).items():
        total += mass * rational(units)
    return total / (whole * setting.scale)


@dataclass(frozen=True, slots=True)
class Distribution:
    """All that can have happened after some number of steps, as (probability, state)."""

    setting: Setting
    states: Sequence[tuple[Number, State]]
    precision: int

    def probability(self, event: Callable[[State], bool]) -> Number:
        """The probability of an event."""
        with ctx.workprec(self.precision):
            return law((mass, bool(event(state))) for mass, state in self.states).get(True, ZERO)

    def expectation(self, quantity: Callable[[State], int | Fraction]) -> Number:
        """The expectation of a rational function of the state."""
        with ctx.workprec(self.precision):
            masses = law((mass, quantity(state)) for mass, state in self.states)
            return sum((mass * rational(amount) for amount, mass in masses.items()), ZERO)

    def unmatched(self, *agents: str) -> Number:
        """u_S: the probability that none of these agents has got anything of value. In matching, `DUMMY` may be one."""
        self._require(agents)
        return self.probability(lambda state: state.held.keys().isdisjoint(agents))

    def value(self, agent: str) -> Number:
        """The agent's expected value, weight or budget included."""
        if agent not in self.setting.position:
            self._require([agent])
            return ZERO
        with ctx.workprec(self.precision):
            return expected_value(self.setting, self.states, agent)

    def unspent(self, agent: str) -> Number:
        """The expected fraction of the agent's budget that is left."""
        with ctx.workprec(self.precision):
            return 1 - self.value(agent) / rational(self.setting.instance.agents[agent])

    def below(self, agent: str, level: Fraction) -> Number:
        """The probability that the agent's value is under `level`: in Display Ads, that it has no edge so heavy."""
        self._require([agent])
        units = level * self.setting.scale
        return self.probability(lambda state: state.held.get(agent, 0) < units)

    def _require(self, agents: Iterable[str]) -> None:
        """A mistyped name would pass for an agent that got nothing."""
        for agent in agents:
            if agent not in self.setting.capacity:
                raise InputError(f"unknown agent {agent!r}")
