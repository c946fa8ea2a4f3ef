"""Closed sets of reals with exact rational or infinite ends. Long numbers are rounded outward."""

from typing import Any, NamedTuple

from flint import fmpq

from verify.kernel.reals.primitives import Arithmetic


class _Infinity:
    """An end beyond every rational. A lower end is never +inf nor an upper end -inf, so inf - inf cannot arise."""

    def __init__(self, sign: int) -> None:
        self.sign = sign

    def __gt__(self, other: object) -> bool:
        return self.sign > 0 and other is not self

    def __lt__(self, other: object) -> bool:
        return self.sign < 0 and other is not self

    def __ge__(self, other: object) -> bool:
        return not self < other

    def __le__(self, other: object) -> bool:
        return not self > other

    def __neg__(self) -> Any:
        return NEG_INF if self.sign > 0 else INF

    def __add__(self, other: object) -> Any:
        return self

    def __mul__(self, other: Any) -> Any:
        return _0 if other == 0 else self if other > 0 else -self

    def __rtruediv__(self, other: object) -> fmpq:
        return _0

    def __repr__(self) -> str:
        return "inf" if self.sign > 0 else "-inf"

    __radd__, __rmul__ = __add__, __mul__


INF: Any = _Infinity(1)
NEG_INF: Any = _Infinity(-1)
_0, _1, _2 = fmpq(0), fmpq(1), fmpq(2)
_MAX_EXPONENT = 1 << 16  # ends stay between 2^-65536 and 2^65536 in size, or become 0 or infinite
_MAX_EXP_ARGUMENT = fmpq(40_000)


class Interval(NamedTuple):
    lo: fmpq
    hi: fmpq

    @property
    def bounded(self) -> bool:
        return self.lo is not NEG_INF and self.hi is not INF


REALS = Interval(NEG_INF, INF)


def round_down(end: fmpq, bits: int) -> fmpq:
    if type(end) is _Infinity or end.height_bits() <= 2 * bits + 64:  # type: ignore[comparison-overlap]
        return end
    size = end.p.bit_length() - end.q.bit_length()
    if size > _MAX_EXPONENT:
        return _2**_MAX_EXPONENT if end > 0 else NEG_INF
    scale = _2 ** min(bits - size, _MAX_EXPONENT)
    return (end * scale).floor() / scale


def outward(lo: fmpq, hi: fmpq, bits: int) -> Interval:
    return Interval(round_down(lo, bits), -round_down(-hi, bits))


def add(a: Interval, b: Interval, bits: int) -> Interval:
    return outward(a.lo + b.lo, a.hi + b.hi, bits)


def multiply(a: Interval, b: Interval, bits: int) -> Interval:
    """Where one factor keeps its sign, that tells the extreme corners. Comparing long fractions is slow."""
    for x, y in ((a, b), (b, a)):
        if x.lo >= _0:
            return outward(y.lo * (x.lo if y.lo >= _0 else x.hi), y.hi * (x.hi if y.hi >= _0 else x.lo), bits)
        if x.hi <= _0:
            return outward(y.hi * (x.lo if y.hi >= _0 else x.hi), y.lo * (x.hi if y.lo >= _0 else x.lo), bits)
    return outward(min(a.lo * b.hi, a.hi * b.lo), max(a.lo * b.lo, a.hi * b.hi), bits)


def magnitude(a: Interval) -> Interval:
    return Interval(max(a.lo, -a.hi, _0), max(a.hi, -a.lo))


def floor(a: Interval) -> Interval:
    return Interval(*(end if end is INF or end is NEG_INF else fmpq(end.floor()) for end in a))


def reciprocal(a: Interval) -> Interval:
    """Encloses 1/x for the x in `a` other than 0."""
    if a.lo < 0 < a.hi or a.lo == a.hi == 0:
        return REALS
    return Interval(NEG_INF if a.hi == 0 else _1 / a.hi, INF if a.lo == 0 else _1 / a.lo)


def whole_power(a: Interval, exponent: int, bits: int) -> Interval:
    if exponent <= 0:
        return reciprocal(whole_power(a, -exponent, bits)) if exponent else Interval(_1, _1)
    if exponent % 2 and a.lo < 0:  # odd powers increase
        below = whole_power(magnitude(Interval(a.lo, min(a.hi, _0))), exponent, bits)
        return Interval(-below.hi, whole_power(Interval(_0, a.hi), exponent, bits).hi if a.hi > 0 else -below.lo)
    result = base = magnitude(a)
    for digit in bin(exponent)[3:]:
        result = outward(result.lo * result.lo, result.hi * result.hi, bits)
        result = multiply(result, base, bits) if digit == "1" else result
    return result


def _at(function: str, point: fmpq, bits: int, arithmetic: Arithmetic) -> tuple[fmpq, fmpq]:
    """Bracket a function at one end of an interval; exact where the value is rational."""
    if function == "exp" and not -_MAX_EXP_ARGUMENT <= point <= _MAX_EXP_ARGUMENT:
        return (_2**50_000, INF) if point > 0 else (_0, _2**-50_000)  # as e^40000 > 2^50000
    if point is INF or point is NEG_INF:
        limit = arithmetic("pi", _0, bits)[1] / 2 if function == "atan" else INF
        return -limit, limit
    if point == (function == "log"):
        return (_1, _1) if function in ("exp", "cos") else (_0, _0)
    if function == "log" and point == 0:
        return NEG_INF, _0
    if function == "sqrt" and (root := fmpq(point.p.isqrt(), point.q.isqrt())) * root == point:
        return root, root
    return arithmetic(function, point, bits)


def increasing(function: str, a: Interval, bits: int, arithmetic: Arithmetic) -> Interval:
    """Encloses exp, log, sqrt or atan on the part of `a` where it has a value."""
    if function in ("log", "sqrt"):
        if a.hi < 0 or (a.hi == 0 and function == "log"):
            return REALS
        a = Interval(max(a.lo, _0), a.hi)
    lo, hi = _at(function, a.lo, bits, arithmetic)
    return Interval(lo, hi if a.lo == a.hi else _at(function, a.hi, bits, arithmetic)[1])


def wave(function: str, a: Interval, bits: int, arithmetic: Arithmetic) -> Interval:
    """Encloses sin or cos: its values at the ends, and at each peak or trough that may lie between them."""
    if not a.bounded or a.hi - a.lo > 7 or abs(a.lo) > _2**bits:
        return Interval(-_1, _1)
    values = [*_at(function, a.lo, bits, arithmetic), *_at(function, a.hi, bits, arithmetic)]
    half_turns = multiply(a, reciprocal(Interval(*arithmetic("pi", _0, bits))), bits)
    shift = fmpq(function == "sin", 2)
    extremes = range(int((half_turns.lo - shift).ceil()), int((half_turns.hi - shift).floor()) + 1)
    values += [-_1 if index % 2 else _1 for index in extremes[:2]]
    return Interval(max(min(values), -_1), min(max(values), _1))
