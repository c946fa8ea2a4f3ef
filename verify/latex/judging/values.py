"""Comparing closed terms through the kernel, and printing their values."""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from flint import fmpq

from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.enclosure import enclose
from verify.kernel.reals.identity import identical
from verify.kernel.reals.terms import Term, const
from verify.latex.reading.operations import UnreadableError

_PRECISIONS = (96, 512, 4096)
_SIGNS = {"<": (-1,), "<=": (-1, 0), "=": (0,), ">=": (0, 1), ">": (1,), "!=": (-1, 1)}


def compare(left: Term, right: Term) -> int:
    """The sign of left - right, by the kernel's enclosures or its exact identities."""
    for precision in _PRECISIONS:
        try:
            a, b = enclose(left, precision=precision), enclose(right, precision=precision)
        except RejectedError:
            continue
        if a.hi < b.lo or a.lo > b.hi:
            return -1 if a.hi < b.lo else 1
        # The enclosures show that both sides have values, which `identical` takes for granted.
        if a.lo == a.hi == b.lo == b.hi or (precision == _PRECISIONS[1] and identical(left, right)):
            return 0
    enclose(left - right, precision=_PRECISIONS[-1])
    raise UnreadableError("the kernel can neither separate the sides nor show them equal")


def holds(left: Term, relation: str, right: Term) -> bool:
    return compare(left, right) in _SIGNS[relation]


def matches_digits(value: Term, printed: Fraction, unit: Fraction) -> bool:
    """Whether rounding or truncating `value` at `unit` gives `printed`. A tie may round either way."""
    if printed < 0:
        value, printed = -value, -printed
    above = holds(value, ">=", const(printed - unit / 2)) if printed else holds(value, ">", const(-unit))
    return above and holds(value, "<", const(printed + unit))


def estimate(term: Term) -> fmpq:
    """A rational very near the value, for messages and for doubts; never for a verdict."""
    value = enclose(term, precision=_PRECISIONS[1])
    if not value.bounded:
        raise UnreadableError("a value is too large to handle")
    return (value.lo + value.hi) / 2


def relative_gap(left: Term, right: Term) -> float:
    a, b = estimate(left), estimate(right)
    return float(abs(a - b) / max(abs(a), abs(b))) if a != b else 0.0


def show(term: Term, digits: int = 6) -> str:
    """The value to `digits` significant digits; in full if it is a whole number of modest length."""
    value = estimate(term)
    if term.op == "const" and value.q == 1 and value.height_bits() < 200:
        return str(value)
    shift = max(0, min(value.p.bit_length(), value.q.bit_length()) - 8 * digits - 64)
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    number = context.divide(Decimal(str(value.p >> shift)), Decimal(str(value.q >> shift)))
    return format(number, "f" if -7 < number.adjusted() < digits else "e")
