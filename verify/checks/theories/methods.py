"""The kinds of check of a statement in the language of theories. They only describe."""

from collections.abc import Hashable
from dataclasses import dataclass

from verify.checks.authoring.kinds import Check, OnInstances


@dataclass(frozen=True)
class OfStatement(Check):
    claim: str
    statement: str

    @property
    def part(self) -> Hashable:
        return self.claim, self.statement

    def __str__(self) -> str:
        return self.statement


@dataclass(frozen=True)
class WrittenProof(OfStatement):
    text: str


@dataclass(frozen=True)
class OnExamples(OfStatement):
    pass


@dataclass(frozen=True)
class ByProvedExample(OfStatement):
    """Shows by a proof that the premises can be met, where execution cannot decide them."""


@dataclass(frozen=True)
class OnSmallValues(OfStatement):
    is_extra: bool  # examples supply the givens, so a case that cannot be computed here is no failure


@dataclass(frozen=True)
class OnFamily(OnInstances):
    """`measure` gives values to the givens that the `theories` see. Without a `claim`, the statement is read."""

    theories: tuple[str, ...]
    claim: str | None = None

    @property
    def part(self) -> Hashable:
        return self.claim or self.theories, self.statement
