"""Real numbers and their signs. A number is an int, an fmpq, a `Real` or a `Linear` form."""

from __future__ import annotations

from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb, fmpq

from verify import prover
from verify.errors import InputError
from verify.kernel.reals import terms as formulas
from verify.prover.witnesses.balls import NAN
from verify.theory.evaluation.exponentials import Quotient
from verify.theory.evaluation.linear import Linear
from verify.theory.evaluation.truth import Doubt, Truth, UndecidedError, conjunction

Number = Any
RATIONAL = (int, fmpq)
_LARGEST_DENOMINATOR = 2**40
_MAX_PROVER_STEPS, _PROVER_SECONDS = 60, 1.0


@dataclass(eq=False, slots=True)
class Real:
    """A ball, with the operation that gave it. That is redone exactly only if the ball cannot decide a sign."""

    ball: Any
    op: str
    args: tuple[Any, ...]
    exact: Quotient | None = None

    def __add__(self, other: Number) -> Number:
        if type(other) is Real:
            return Real(self.ball + other.ball, "add", (self, other))
        if type(other) is Linear:
            return NotImplemented
        return Real(self.ball + other, "add", (self, other)) if other else self

    def __mul__(self, other: Number) -> Number:
        if type(other) is Real:
            return Real(self.ball * other.ball, "mul", (self, other))
        if type(other) is Linear:
            return NotImplemented
        return 0 if not other else self if other == 1 else Real(self.ball * other, "mul", (self, other))

    __radd__, __rmul__ = __add__, __mul__


def unknown(reason: str) -> Real:
    """Some real number. Each is a new object, as two of them need not be equal."""
    return Real(NAN, "unknown", (reason,))


def _steps(number: Real, *, unless_exact: bool = False) -> list[Real]:
    """The numbers that this one was made from, each after its arguments. A long sum is too deep for recursion."""
    ordered: dict[Real, None] = {}
    waiting = [number]
    while waiting:
        for arg in waiting[-1].args:
            if type(arg) is Real and arg not in ordered and not (unless_exact and arg.exact):
                waiting.append(arg)
                break
        else:
            ordered[waiting.pop()] = None
    return list(ordered)


def _exactly(number: Number) -> Quotient:
    if type(number) is not Real:
        return Quotient.term(number)
    if number.exact is None:
        for step in _steps(number, unless_exact=True):
            step.exact = _redone(step.op, step.args)
    assert number.exact
    return number.exact


def _redone(op: str, args: tuple[Number, ...]) -> Quotient:
    if op == "add":
        return _exactly(args[0]) + _exactly(args[1])
    if op == "mul":
        first, second = _exactly(args[0]), args[1]
        return first * _exactly(second) if type(second) is Real else first.scaled(second)
    if op == "pow" and args[1] == -1:
        return _exactly(args[0]).reciprocal()
    if op == "exp" and type(args[0]) is not Real:
        return Quotient.term(1, args[0])
    if op == "exp" and (exponent := _exactly(args[0]).rational()) is not None:
        return Quotient.term(1, exponent)
    raise UndecidedError("two numbers are too close for balls, and no exact method applies")


def _holds_a_short_fraction(ball: arb) -> bool:
    if not ball.is_finite() or not ball.abs_upper() < _LARGEST_DENOMINATOR:
        return True
    scale = _LARGEST_DENOMINATOR**3
    whole = (ball.mid() * scale).mid().floor().unique_fmpz()
    if whole is None:
        return True
    nearest = Fraction(int(whole), scale).limit_denominator(_LARGEST_DENOMINATOR)
    return bool(ball.overlaps(arb(fmpq(nearest.numerator, nearest.denominator))))


def simplified(number: Number) -> Number:
    """The number as a rational, if it can be shown to be one. That is slow, so it is tried only where likely."""
    if type(number) is Real and _holds_a_short_fraction(number.ball):
        with suppress(UndecidedError):
            return number if (value := _exactly(number).rational()) is None else value
    return number


def closed_formula(number: Number) -> formulas.Term:
    if type(number) in RATIONAL:
        return formulas.const(number)
    if type(number) is Linear or len(steps := _steps(number)) > _MAX_PROVER_STEPS:
        raise UndecidedError("a number has no short closed formula")
    written: dict[Real, formulas.Term] = {}
    for step in steps:
        if step.op == "unknown":
            raise UndecidedError(step.args[0])
        args = [written[arg] if type(arg) is Real else arg for arg in step.args]
        written[step] = args[0] if step.op == "formula" else formulas.apply(step.op, *args)
    return written[number]


@lru_cache(maxsize=1 << 12)
def _proved_sign(formula: formulas.Term) -> int | None:
    for op, answer in (("==", 0), (">", 1), ("<", -1)):
        with suppress(InputError):
            verdict = prover.decide([formulas.Relation(formula, op, formulas.ZERO)], timeout=_PROVER_SECONDS).verdict
            if verdict != "refuted":
                return answer if verdict == "proved" else None
    return None


def _sign(number: Real) -> int:
    if number.ball > 0:
        return 1
    if number.ball < 0:
        return -1
    if number.ball.is_zero():
        return 0
    for step in [] if number.ball.is_finite() else _steps(number):
        if step.op == "unknown":
            raise UndecidedError(step.args[0])
    try:
        return _exactly(number).sign()
    except UndecidedError as error:
        with suppress(InputError):
            if (answer := _proved_sign(closed_formula(number))) is not None:
                return answer
        raise error from None


def _has_sign(number: Real, signs: Container[int]) -> Truth:
    try:
        return _sign(number) in signs
    except UndecidedError as error:
        return Doubt(str(error))


def nonnegative(number: Number) -> Truth:
    if type(number) is Real:
        return _has_sign(number, (0, 1))
    return number.nonnegative() if type(number) is Linear else number.numerator >= 0


def is_zero(number: Number) -> Truth:
    if type(number) is Linear:
        return conjunction([number.nonnegative(), (number * -1).nonnegative()])
    return _has_sign(number, (0,)) if type(number) is Real else not number
