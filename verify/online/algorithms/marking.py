"""SOCS for AdWords and Display Ads: the first two items marked with an agent make opposite selections."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq

from verify.online.model.arithmetic import HALF
from verify.online.model.decomposition import ordered_shares, type_decomposition
from verify.online.model.instance import DUMMY
from verify.online.model.protocol import Algorithm, Choices, Setting, State, Time

LARGE_BID = Fraction(2, 3)

# An agent's note: what the first item marked with it did, until a second one has answered it.
SELECTED, PASSED, ANSWERED = "selected", "passed", "answered"

_Signal: TypeAlias = tuple[str, str, bool]


class _MarkingSocs(Algorithm):
    """A signal is (the agent m picked from the surrogate, its other agent, whether the item is marked with m)."""

    local = True

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._half = setting.number(HALF)

    def marks(self, item: str, agent: str) -> bool:
        """Whether a two-way item is marked when this agent is the one picked."""
        raise NotImplementedError

    def split(self, step: int, item: str) -> Sequence[tuple[fmpq, _Signal]]:
        shares = ordered_shares(self.instance, step, item, self.setting.position)
        signals = []
        for surrogate, chance in type_decomposition(shares).items():
            first, second = surrogate[0], surrogate[-1]
            if first == second or not (self.marks(item, first) or self.marks(item, second)):
                signals.append((chance, (first, second, False)))
            else:
                signals.append((chance / 2, (first, second, self.marks(item, first))))
                signals.append((chance / 2, (second, first, self.marks(item, second))))
        return signals

    def step(self, state: State, time: Time, signal: _Signal) -> Choices:
        picked, other, marked = signal
        if picked == other:
            return ((1, picked, ()),)
        note = state.notes.get(picked) if marked else ANSWERED
        if note == ANSWERED:
            return ((self._half, picked, ()), (self._half, other, ()))
        if note is None:
            return ((self._half, picked, ((picked, SELECTED),)), (self._half, other, ((picked, PASSED),)))
        return ((1, other if note == SELECTED else picked, ((picked, ANSWERED),)),)


class AdwordsSocs(_MarkingSocs):
    """Only a large bid marks an item. With one sure type a step, this is the multi-way OCS."""

    problems = ("adwords",)

    def __init__(self, setting: Setting, *, large_bid: Fraction = LARGE_BID) -> None:
        super().__init__(setting)
        self._above, self._below = large_bid.numerator, large_bid.denominator

    def marks(self, item: str, agent: str) -> bool:
        bid, budget = self.setting.worth[item].get(agent, 0), self.setting.capacity[agent]
        return agent != DUMMY and bid * self._below >= budget * self._above


class DisplayAdsSocs(_MarkingSocs):
    """Every two-way item is marked, whatever its weight."""

    problems = ("display-ads",)

    def marks(self, item: str, agent: str) -> bool:
        return True
