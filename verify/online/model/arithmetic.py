"""The two number systems that an algorithm runs in: exact or enclosing, and floating point."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from flint import arb, fmpq

Number: TypeAlias = fmpq | arb
"""An exact rational, or a ball that contains the true value. The two mix freely with each other and with int."""

Scalar: TypeAlias = Any
"""A `Number` under exact evaluation, a float under sampling."""

ZERO, HALF, ONE = fmpq(0), fmpq(1, 2), fmpq(1)


def rational(value: int | Fraction | fmpq) -> fmpq:
    """Convert to FLINT's rationals, which neither add to nor equal a Fraction."""
    if type(value) is fmpq:
        return value
    if isinstance(value, int | Fraction):
        return fmpq(value.numerator, value.denominator)
    raise TypeError(f"exact evaluation needs an int, Fraction or fmpq, not {type(value).__name__} {value!r}")


def fraction(value: fmpq) -> Fraction:
    """Convert back to Python's rationals."""
    return Fraction(int(value.p), int(value.q))


def exp(value: Number) -> Number:
    """The exponential at Arb's current precision. It stays exact at 0, its only rational point."""
    if type(value) is fmpq and not value:
        return ONE
    return arb(value).exp()


def ends(value: Number) -> tuple[Fraction, Fraction]:
    """Exact bounds below and above. They are equal when the number is exact."""
    if isinstance(value, arb):
        middle, radius = value.mid().fmpq(), value.rad().fmpq()
        return fraction(middle - radius), fraction(middle + radius)
    return fraction(value), fraction(value)


@dataclass(frozen=True, slots=True)
class Arithmetic:
    """How an algorithm makes its numbers: `number` converts a rational, and `exp` is the exponential."""

    number: Callable[[Any], Scalar]
    exp: Callable[[Scalar], Scalar]


EXACT = Arithmetic(lambda value: value if type(value) is arb else rational(value), exp)
FLOATING = Arithmetic(float, math.exp)
