"""How lists and functions are held, and what a computation runs in.

Pairs and lists are tuples, and a function takes one argument at a time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from verify.errors import InputError
from verify.theory.evaluation.elementary import StandIn
from verify.theory.evaluation.numbers import Number, is_zero, nonnegative
from verify.theory.evaluation.truth import Truth, UndecidedError, disjunction, settled

MAX_WORK = 500_000
Env = tuple[Any, ...]  # the Context, the values of the free variables, then the bound variables from the outside in
Code = Callable[[Env], Any]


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
        return min(index, cap)
    return cap if settled(nonnegative(index + -cap)) else natural(index)


@dataclass(eq=False, slots=True)
class Table:
    """A function on the first naturals."""

    entries: Sequence[Any]
    elsewhere: Any

    def __call__(self, index: Number) -> Any:
        if type(index) is not int:
            index = capped(index, len(self.entries))
        return self.entries[index] if index < len(self.entries) else self.elsewhere


class Naturals(frozenset[int]):
    """A finite set. Equal ones are the same key, which lets distributions merge them."""

    __slots__ = ()

    def __call__(self, item: Number) -> Truth:
        return item in self if type(item) is int else disjunction(is_zero(item + -member) for member in self)


class Drawn:
    """The list `draw(D, K)`. It grows with every draw, so it is written out only if more than `masses` is needed."""

    def __init__(self, first: Any, kernel: Callable[[Any], Any], context: Context) -> None:
        self.first, self.context = first, context
        self.following = {}
        self.masses: dict[Any, Number] = {}
        for p, x in merged(first):
            self.following[x] = kernel(x)
            for q, z in merged(self.following[x]):
                mass = p if type(q) is int and q == 1 else p * q
                self.masses[z] = self.masses[z] + mass if z in self.masses else mass
            context.spend(len(self.masses))

    @cached_property
    def items(self) -> tuple[tuple[Number, Any], ...]:
        self.context.spend(sum(len(self.following[x]) for _, x in self.first))
        return tuple((p * q, z) for p, x in self.first for q, z in self.following[x])

    def __iter__(self) -> Iterator[Any]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)


def merged(distribution: Any) -> Iterable[tuple[Number, Any]]:
    """The same outcomes with the same total probabilities, perhaps with fewer repeats."""
    if type(distribution) is Drawn:
        return zip(distribution.masses.values(), distribution.masses, strict=True)
    return distribution  # type: ignore[no-any-return]
