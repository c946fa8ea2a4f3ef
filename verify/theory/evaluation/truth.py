"""Truth values. Only True and False are certain; a doubt or a condition is never taken for either."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from verify.errors import InputError

Truth = Any  # a bool, a Doubt or a Condition


class UndecidedError(InputError):
    """A value cannot be computed. The nearest comparison or quantifier turns this into a doubt."""


@dataclass(eq=False, slots=True)
class Doubt:
    reason: str
    guess: bool | None = None  # the truth value if no sampled quantifier has missed a witness


@dataclass(eq=False, slots=True)
class Condition:
    """A statement about the real unknowns of quantifiers that are still being decided."""

    op: str  # ">=" of a linear form, "if", "and", or "all" for the unknowns of an inner quantifier
    parts: tuple[Any, ...]
    owners: frozenset[Any]  # the trials that these unknowns belong to


def guess(truth: Truth) -> bool | None:
    return truth if type(truth) is bool else truth.guess


def _open(op: str, parts: tuple[Truth, ...]) -> Condition | None:
    owners = [part.owners for part in parts if type(part) is Condition]
    return Condition(op, parts, frozenset().union(*owners)) if owners else None


def _doubt(parts: Iterable[Truth], likely: bool | None) -> Doubt:
    doubts = [part for part in parts if type(part) is Doubt]
    return Doubt(min(doubts, key=lambda doubt: doubt.guess is not None).reason, likely)


def choose(test: Truth, first: Truth, second: Truth) -> Truth:
    """`if test then first else second`."""
    if test is True or first is second:
        return first
    if test is False:
        return second
    if condition := _open("if", (test, first, second)):
        return condition
    if test.guess is None:
        return _doubt((test, first, second), guess(first) if guess(first) is guess(second) else None)
    taken = first if test.guess else second
    return _doubt((test, taken), guess(taken))


def negation(truth: Truth) -> Truth:
    return choose(truth, False, True)


def conjunction(truths: Iterable[Truth]) -> Truth:
    remaining = []
    for truth in truths:
        if truth is False:
            return False
        if truth is not True:
            remaining.append(truth)
    if not remaining:
        return True
    if condition := _open("and", tuple(remaining)):
        return condition
    guesses = {doubt.guess for doubt in remaining}
    return _doubt(remaining, False if False in guesses else None if None in guesses else True)


def disjunction(truths: Iterable[Truth]) -> Truth:
    return negation(conjunction(map(negation, truths)))


def settled(truth: Truth) -> bool:
    """True or False, where the computation cannot go on without. A condition splits its quantifier into two cases."""
    if type(truth) is bool:
        return truth
    if type(truth) is Doubt:
        raise UndecidedError(truth.reason)
    # Only the innermost trial may assume it: what is remembered about an outer one outlives the assumption.
    return bool(max(truth.owners, key=lambda trial: trial.serial).assume(truth))
