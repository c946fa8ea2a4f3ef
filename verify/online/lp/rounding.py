"""Rounding to decimals in a stated direction."""

from flint import arb, fmpq

PRECISION = 128


def round_down(value: arb | fmpq, digits: int = 30) -> fmpq:
    """A decimal with this many places that is certainly no larger than the value."""
    scale = 10**digits
    if isinstance(value, fmpq):
        return fmpq((value * scale).floor(), scale)
    return fmpq((value * scale).lower().floor().unique_fmpz(), scale)


def round_up(value: arb | fmpq, digits: int = 30) -> fmpq:
    """A decimal with this many places that is certainly no smaller than the value."""
    return -round_down(-value, digits)


def from_float(value: float) -> fmpq:
    """A solver's suggestion as the rational that it is."""
    return fmpq(*value.as_integer_ratio())
