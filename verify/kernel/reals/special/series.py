"""Brackets of the special functions that do not use Arb: series with their remainders, and a checked inverse."""

from functools import lru_cache

from flint import fmpq
from mpmath import libmp, mp

from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.enclosure import Evaluation
from verify.kernel.reals.intervals import Interval, add, multiply
from verify.kernel.reals.primitives import by_mpmath
from verify.kernel.reals.special.functions import asymptotic, gamma_step, gamma_term
from verify.kernel.reals.terms import PI, Term, apply, var

_X = var("x")
_NEGLIGIBLE = fmpq(2) ** -60_000  # outward rounding never takes a part below 2^-65536


@lru_cache(maxsize=1 << 12)
def bracket(function: str, point: fmpq, bits: int) -> Interval:
    if function == "erfc":
        return _erfc(point, bits)
    if function == "lambertw":
        return _lambertw(point, bits)
    order = int(function.removeprefix("gamma"))
    steps = max(int((bits // 4 + 2 * order - point).ceil()), 0)
    return _between(*_gamma_bounds(order, steps, bits // 6), point, bits)


def _between(lower: Term, upper: Term, point: fmpq, bits: int) -> Interval:
    values = Evaluation({"x": Interval(point, point)}, bits, by_mpmath)
    below, above = values.plain(lower), values.plain(upper)
    if not (below and above and below.bounded and above.bounded):
        raise RejectedError("a special function is too large at this point")
    return Interval(below.lo, above.hi)


@lru_cache(maxsize=1 << 9)
def _gamma_bounds(order: int, steps: int, count: int) -> tuple[Term, Term]:
    """Stirling's series some steps further out, where it is accurate, less those steps."""
    shifted = [_X + step for step in range(steps)]
    back = apply("add", *(gamma_step(order, x) for x in shifted)) if order else apply("log", apply("mul", *shifted))
    lower, upper = asymptotic(gamma_term(order, _X + steps), count)
    return lower - back, upper - back


def _erfc(x: fmpq, bits: int) -> Interval:
    """For x > 0. Near 0, erf(x) = 2/sqrt(pi) * exp(-x^2) * (x + 2x^3/3 + 4x^5/15 + ...)."""
    if x * x > bits:
        return _between(*asymptotic(apply("erfc", _X), bits // 2), x, bits)
    bits += 2 * int((x * x).ceil())  # what the subtraction from 1 cancels
    total = part = Interval(x, x)
    count, ratio = 0, 2 * x * x / 3
    while 2 * ratio > 1 or part.hi > max(total.lo / 2**bits, _NEGLIGIBLE):
        part, count = multiply(part, Interval(ratio, ratio), bits), count + 1
        total, ratio = add(total, part, bits), 2 * x * x / (2 * count + 3)
    total = Interval(total.lo, total.hi + part.hi)  # from here on, each part is at most half of the one before
    scale = 2 * PI ** fmpq(-1, 2) * apply("exp", -(_X**2))
    erf = multiply(total, _between(scale, scale, x, bits), bits)
    return Interval(1 - erf.hi, 1 - erf.lo)


def _lambertw(x: fmpq, bits: int) -> Interval:
    """For x > -1/e other than 0. A guess is widened, and checked against w*exp(w), which rises from w = -1 on."""
    with mp.workprec(2 * bits):
        guess = mp.lambertw(mp.mpf(int(x.p)) / int(x.q)).real
    middle = fmpq(*map(int, libmp.to_rational(guess._mpf_)))
    lo, hi = (middle + sign * abs(middle) / 2**bits for sign in (-1, 1))
    below, above = (sorted(w * end for end in by_mpmath("exp", w, 2 * bits + 40)) for w in (lo, hi))
    if not (lo >= -1 and below[1] <= x <= above[0]):
        raise RejectedError("mpmath's value of lambertw could not be confirmed")
    return Interval(lo, hi)
