"""The kinds of check. They only describe; other modules carry them out."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from verify.checks.authoring.formulas import Authored, Formula, Pairs, Premise

Function = Callable[..., Any]


@dataclass(frozen=True)
class Proof:
    """Guidance for the prover: facts in order, then a case split or the goal itself."""

    lines: tuple["Have | Premise", ...] = ()
    cases: tuple["Case", ...] = ()
    given: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Have:
    relations: tuple[str, ...]
    proof: Proof


@dataclass(frozen=True)
class Case:
    condition: tuple[str, ...]
    proof: Proof


@dataclass(frozen=True)
class Check(Authored):
    method: str

    @property
    def part(self) -> Hashable:
        """What is checked. Checks of one part compete for its verdict; different parts must all hold."""
        return self

    @property
    def assumptions(self) -> tuple[str, ...]:
        return ()


@dataclass(frozen=True)
class Deduction(Check):
    formula: Formula
    proof: Proof
    symbols: Pairs
    let: tuple[str, ...]
    assume: tuple[str, ...]
    timeout: float | None

    @property
    def part(self) -> Hashable:
        return self.formula

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self.assume

    def __str__(self) -> str:
        return str(self.formula)


@dataclass(frozen=True)
class Induction(Deduction):
    state: Pairs
    start: Pairs
    inputs: Pairs
    step: Pairs
    invariant: tuple[str, ...]
    at_start: tuple[str, ...]
    at_end: tuple[str, ...]
    base: Proof
    finish: Proof
    backwards: bool

    @property
    def assumptions(self) -> tuple[str, ...]:
        groups = (("at the start", self.at_start), ("in each step", self.assume), ("at the end", self.at_end))
        return tuple(f"{text} {when}" for when, group in groups for text in group)


@dataclass(frozen=True)
class Derivative(Check):
    function: str
    variable: str
    printed: str
    order: int
    where: tuple[str, ...]
    symbols: Pairs
    let: tuple[str, ...]

    def __str__(self) -> str:
        power = f"^{self.order}" if self.order > 1 else ""
        return str(
            Formula((f"(d/d{self.variable}){power} [{self.function}] == {self.printed}",), self.where, (), self.let)
        )


@dataclass(frozen=True)
class Shape(Check):
    shape: str
    function: str
    variable: str
    points: tuple[str, ...]
    where: tuple[str, ...]
    symbols: Pairs
    let: tuple[str, ...]

    def __str__(self) -> str:
        text = f"{self.function} is {self.shape} in {self.variable} from {self.points[0]} to {self.points[-1]}"
        return str(Formula((text,), self.where, (), self.let))


@dataclass(frozen=True)
class OverTime(Check):
    formula: Formula
    sizes: tuple[int, ...]
    have: tuple[str, ...]

    def __str__(self) -> str:
        return str(self.formula)


@dataclass(frozen=True)
class Family(Authored):
    name: str
    description: str
    members: Function | Sequence[object] | None = field(repr=False)
    size: object
    thorough: object
    strategy: Function | None
    examples: int
    evaluate: Function | None
    exact: Function | None


@dataclass(frozen=True)
class OnInstances(Check):
    family: Family
    statement: Formula | str
    measure: Function
    at_least: int

    @property
    def part(self) -> Hashable:
        return self.statement

    def __str__(self) -> str:
        return str(self.statement)


@dataclass(frozen=True)
class Citation(Check):
    source: str
    of: Formula | None

    @property
    def part(self) -> Hashable:
        return self.of or self

    def __str__(self) -> str:
        return str(self.of or "the statement")
