"""Making up values. Each decision is a branch of a tree, which is covered if it is small and sampled if not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, TypeVar

from flint import fmpq

from verify.kernel.logic.types import BOOL, NAT, REAL, Type
from verify.theory.evaluation.linear import Linear, Unknown
from verify.theory.evaluation.numbers import Number, is_zero
from verify.theory.evaluation.truth import Condition, Truth, UndecidedError, negation, settled
from verify.theory.evaluation.values import Context, capped, natural

MAX_LENGTH = 3
REALS = (0, 1, fmpq(1, 2), fmpq(1, 10), fmpq(3, 4), 2, -1, fmpq(-1, 3))
_HALF, _QUARTER = fmpq(1, 2), fmpq(1, 4)
_WEIGHTS = ((1,), (_HALF, _HALF), (fmpq(1, 3), fmpq(2, 3)), (_QUARTER, _QUARTER, _HALF), (0, 1), (), (_HALF,), (2, -1))
_PATIENCE = 8
_SERIALS = count()
_Option = TypeVar("_Option")


class _Node(dict[int, "_Node"]):
    """The node that each option tried leads to."""

    __slots__ = ("unfinished",)
    unfinished: list[int]  # the options that still lead to something new


class Search:
    """Trials that all differ. They are spread over the tree, but the one after a rejected trial stays near it."""

    def __init__(self, context: Context, *, symbolic: bool = False, seed: int = 0) -> None:
        self.context, self.symbolic = context, symbolic
        self.root, self.is_finished = _Node(), False
        self.state = seed

    def draw(self, size: int) -> int:
        """A linear congruential generator: it is the same everywhere, and costs nothing to start."""
        self.state = (self.state * 6364136223846793005 + 1442695040888963407) & (2**64 - 1)
        return (self.state >> 33) % size

    def __iter__(self) -> Iterator[Trial]:
        hints: Iterator[int] = iter(int, 1)  # the first trial takes the first option everywhere
        while not self.is_finished:
            yield (trial := Trial(self, hints))
            for node, option in reversed(trial.path):
                node.unfinished.remove(option)
                if node.unfinished:
                    break
            else:
                self.is_finished = True
            hints = iter([option for _, option in trial.path] if trial.is_rejected and self.draw(_PATIENCE) else [])


class Trial:
    """One way through the tree. If the search is symbolic, a real number is an unknown and not a sample."""

    def __init__(self, search: Search, hints: Iterator[int]) -> None:
        self.search, self.hints, self.node = search, hints, search.root
        self.serial = next(_SERIALS)
        self.path: list[tuple[_Node, int]] = []
        self.assumed: list[Truth] = []
        self.is_rejected = self.is_sampled = False

    def pick(self, options: Sequence[_Option]) -> _Option:
        if not (node := self.node):
            node.unfinished = list(range(len(options)))
        unfinished = node.unfinished
        if (option := next(self.hints, None)) is None or option not in unfinished:
            option = unfinished[self.search.draw(len(unfinished))]
        self.path.append((node, option))
        self.node = node.get(option) or node.setdefault(option, _Node())
        return options[option]

    def assume(self, condition: Condition) -> bool:
        holds = self.pick((True, False))
        self.assumed.append(condition if holds else negation(condition))
        return holds

    def value(self, kind: Type) -> Any:
        if kind is BOOL:
            return self.pick((False, True))
        if kind is REAL and self.search.symbolic:
            return Linear({Unknown(self): 1})
        if kind is REAL or kind is NAT:
            self.is_sampled = True
            return self.pick(REALS if kind is REAL else range(self.search.context.small))
        if kind.name == "->":
            return LazyTable(self, kind).__getitem__
        if kind.name != "list":
            return tuple(map(self.value, kind.args))  # a pair, or the list that is always empty
        self.is_sampled = True
        item = kind.args[0]
        if item.name == "*" and item.args[0] is REAL:
            return tuple((weight, self.value(item.args[1])) for weight in self.pick(_WEIGHTS))
        return tuple(self.value(item) for _ in range(self.pick(range(MAX_LENGTH + 1))))


class LazyTable(dict[Any, Any]):
    """A function whose values are decided when they are first asked for. Equal arguments always get the same key."""

    __slots__ = ("arguments", "cap", "domain", "reals", "result", "trial")

    def __init__(self, trial: Trial, kind: Type) -> None:
        self.trial = trial
        self.domain, self.result = kind.args
        self.arguments: dict[Any, Any] = {}  # the first with each key
        # A sample is constant from here on, so that a premise about all its values can be met for certain.
        self.cap = None if trial.search.symbolic else 2 * trial.search.context.small
        self.reals: list[Number] = []

    def __missing__(self, argument: Any) -> Any:
        if type(argument) is int and self.domain is NAT and argument <= (self.cap or argument):
            value = self[argument] = self.trial.value(self.result)
            self.arguments[argument] = argument
            return value
        key = self._key(argument, self.domain)
        if key not in self:
            self.arguments[key] = key if self.domain is NAT else argument
            self[key] = self.trial.value(self.result)
        value = self[argument] = self[key]
        return value

    def _key(self, value: Any, kind: Type) -> Any:
        if kind is NAT:
            return capped(value, self.cap) if self.cap else natural(value)
        if kind is BOOL:
            return settled(value)
        if kind is REAL:
            if type(value) is Linear:  # it stands for many numbers, and these need not share one value
                raise UndecidedError("a made-up function is applied to a quantified number")
            for earlier in self.reals:
                if earlier is value or settled(is_zero(value + earlier * -1)):
                    return earlier
            self.reals.append(value)
            return value
        if kind.name == "*":
            return tuple(map(self._key, value, kind.args))
        if kind.name != "->":
            return tuple(self._key(item, kind.args[0]) for item in value)
        self.trial.is_sampled = True  # only those functions are made that look at a few values of their argument
        points = {NAT: range(self.trial.search.context.small), BOOL: (False, True), REAL: REALS}.get(kind.args[0], ())
        return tuple(self._key(value(point), kind.args[1]) for point in points)
