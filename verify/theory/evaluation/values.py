"""How lists and functions are held, and what a computation runs in.

Pairs and lists are tuples, and a function takes one argument at a time.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial, reduce
from typing import Any

from flint import fmpq

from verify.errors import InputError
from verify.kernel.logic.terms import Term
from verify.kernel.reals.terms import MAX_BITS
from verify.theory.evaluation.elementary import StandIn
from verify.theory.evaluation.numbers import RATIONAL, Number, is_zero, nonnegative
from verify.theory.evaluation.truth import Truth, UndecidedError, disjunction, settled

MAX_WORK = 500_000
_STRIDE = 16  # a deep recursion is first run from the bottom, this many levels at a time
Values = dict[Term, Any]  # of the free variables
Code = Callable[["Context", Values], Any]


class OutOfWorkError(InputError):
    """Unlike a doubt this is never remembered, as another statement may have work to spare."""


@dataclass(eq=False, slots=True)
class Context:
    """What all computations on one instance share."""

    exp: StandIn = None
    small: int = 4  # the naturals below it are tried where nothing bounds a variable
    work: int = 0
    memory: dict[object, Any] = field(default_factory=dict)

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > MAX_WORK:
            raise OutOfWorkError(f"the computation needs more than {MAX_WORK:,} steps")


def natural(value: Number) -> int:
    if type(value) is not int:
        raise UndecidedError("a natural number is needed that is not known")
    return value


def capped(index: Number, cap: int) -> int:
    """The smaller of the two, also for an index that stands for all large numbers."""
    if type(index) is int:
        return index if index < cap else cap
    return cap if settled(nonnegative(index + -cap)) else natural(index)


class Table(dict[int, Any]):
    """A function on the first naturals. The value is its `__getitem__`, which is far quicker than a `__call__`."""

    def __init__(self, entries: Sequence[Any], elsewhere: Any) -> None:
        super().__init__(enumerate(entries))
        self.elsewhere = elsewhere

    def __missing__(self, index: Number) -> Any:
        return self.get(capped(index, len(self)), self.elsewhere)


def applied(context: Context, call: Callable[..., Any], missing: int, args: tuple[Any, ...]) -> Any:
    """A definition at arguments that are so many too few. Equal functions of the others are one object."""
    if missing <= 0:
        return reduce(operator.call, args[len(args) + missing :], call(context, *args[: len(args) + missing]))
    if (known := context.memory.get(key := (call, args))) is None:
        known = partial(call, context, *args) if missing == 1 else Partial(context, call, missing, args)
        context.memory[key] = known
    return known


@dataclass(eq=False, slots=True)
class Partial:
    context: Context
    call: Callable[..., Any]
    missing: int
    args: tuple[Any, ...]

    def __call__(self, arg: Any) -> Any:
        return applied(self.context, self.call, self.missing - 1, (*self.args, arg))


@dataclass(eq=False, slots=True)
class Recursion:
    """The two cases of a definition. `call` is the definition itself, which remembers its values."""

    on_numbers: bool
    base: Callable[..., Any]
    step: Callable[..., Any]
    call: Callable[..., Any] = field(init=False)

    def _part(self, first: Any, size: int) -> Any:
        return size if self.on_numbers else first[-size:]

    def value(self, context: Context, first: Any, *others: Any) -> Any:
        first = natural(first) if self.on_numbers else tuple(first)
        if not (size := first if self.on_numbers else len(first)):
            return self.base(context, *others)
        if size % _STRIDE == 0 and (self, self._part(first, size - _STRIDE), others) not in context.memory:
            context.spend(size // _STRIDE)  # Python's stack is short, so the earlier values are remembered first
            for depth in range(_STRIDE, size, _STRIDE):
                with suppress(UndecidedError):
                    self.call(context, self._part(first, depth), *others)
                context.memory[self, self._part(first, depth), others] = True
        smaller, heads = (first - 1, ()) if self.on_numbers else (first[1:], first[:1])
        before = applied(context, self.call, len(others), (smaller,))
        value = self.step(context, smaller, before, *heads, *others)
        if type(value) in RATIONAL and (value.height_bits() if type(value) is fmpq else value.bit_length()) > MAX_BITS:
            raise OutOfWorkError(f"a number needs more than {MAX_BITS:,} bits")
        return value


class Naturals(frozenset[int]):
    """A finite set. Equal ones are the same key, which lets distributions merge them."""

    __slots__ = ()

    def __call__(self, item: Number) -> Truth:
        return item in self if type(item) is int else disjunction(is_zero(item + -member) for member in self)


def table_of(function: Any) -> Any:
    """The table whose method this is, if any."""
    return getattr(function, "__self__", None)


class Drawn:
    """The list `draw(D, K)`. It grows with every draw, so it is written out only if more than `merged` is needed."""

    def __init__(self, context: Context, first: Any, kernel: Callable[[Any], Any]) -> None:
        self.first, self.context = first, context
        self.following = {}
        masses: dict[Any, Number] = {}
        for p, x in merged(first):
            self.following[x] = following = kernel(x)
            for q, z in merged(following):
                mass = p if type(q) is int and q == 1 else p * q
                masses[z] = masses[z] + mass if z in masses else mass
            context.spend(len(masses))
        self.merged = [(mass, z) for z, mass in masses.items()]

    @cached_property
    def items(self) -> tuple[tuple[Number, Any], ...]:
        self.context.spend(sum(len(self.following[x]) for _, x in self.first))
        return tuple((p * q, z) for p, x in self.first for q, z in self.following[x])

    def __iter__(self) -> Iterator[Any]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)


def merged(distribution: Any) -> Sequence[tuple[Number, Any]]:
    """The same outcomes with the same total probabilities, perhaps with fewer repeats."""
    return distribution.merged if type(distribution) is Drawn else distribution
