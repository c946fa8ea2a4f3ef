"""What the kernel knows of erfc, lambertw, loggamma and its derivatives: where they rise, and how they behave far out.

The derivative of loggamma of some `order` is loggamma itself for 0, and else polygamma(order - 1, x).
"""

from math import factorial, prod

from flint import fmpq

from verify.kernel.reals.intervals import INF, NEG_INF, Interval, increasing, outward
from verify.kernel.reals.primitives import Arithmetic
from verify.kernel.reals.terms import PI, Term, apply

MAX_PRECISION = 1024  # beyond this, the series are too slow
_0, _1, _2 = fmpq(0), fmpq(1), fmpq(2)
_BEFORE_MINIMUM, _AFTER_MINIMUM = fmpq(14616, 10000), fmpq(14617, 10000)  # of gamma on x > 0


def gamma_order(term: Term) -> int:
    return 0 if term.op == "loggamma" else int(term.args[0].value) + 1


def gamma_term(order: int, x: Term) -> Term:
    return apply("polygamma", order - 1, x) if order else apply("loggamma", x)


def gamma_step(order: int, x: Term) -> Term:
    """The value at x + 1 less that at x, for x > 0: a derivative of log(x), since gamma(x + 1) = x*gamma(x)."""
    return x**-order * (-((-1) ** order) * factorial(order - 1)) if order else apply("log", x)


def asymptotic(term: Term, count: int) -> tuple[Term, Term]:
    """(lower, upper): where its argument is positive, `term` lies strictly between these two.

    They are its asymptotic series with `count` and `count + 1` corrections, whose remainders alternate in sign.
    For erfc, integrate by parts. For Stirling's series, Binet's formula writes each remainder as the Laplace transform
    of a function of one sign, so its derivatives have known signs too.
    """
    x = term.args[-1]
    if term.op == "erfc":
        scale, order = apply("exp", -(x**2)) * PI ** fmpq(-1, 2), 0
        parts = [x ** (-2 * j - 1) * fmpq((-1) ** j * prod(range(1, 2 * j, 2)), 2**j) for j in range(count + 1)]
        sums = [scale * apply("add", *parts[:-1]), scale * apply("add", *parts)]
    else:
        order = gamma_order(term)
        parts = [_stirling_start(order, x), *(_stirling_correction(order, x, j + 1) for j in range(count + 1))]
        sums = [apply("add", *parts[:-1]), apply("add", *parts)]
    return (sums[1], sums[0]) if (count + order) % 2 else (sums[0], sums[1])


def _stirling_start(order: int, x: Term) -> Term:
    if order == 0:
        return (x - fmpq(1, 2)) * apply("log", x) - x + apply("log", 2 * PI) / 2
    return gamma_step(order - 1, x) - gamma_step(order, x) / 2


def _stirling_correction(order: int, x: Term, j: int) -> Term:
    size = fmpq((-1) ** order * factorial(2 * j + order - 2), factorial(2 * j))
    return x ** (1 - 2 * j - order) * (fmpq.bernoulli(2 * j) * size)


def over(term: Term, a: Interval, bits: int, arithmetic: Arithmetic, *, partial: bool) -> Interval | None:
    """Encloses the function for an argument in `a`. Unless `partial`, None if it may lack a value there."""
    bits = min(bits, MAX_PRECISION)
    a = outward(a.lo, a.hi, bits)
    if term.op == "erfc":  # it falls
        return Interval(_erfc(a.hi, bits, arithmetic).lo, _erfc(a.lo, bits, arithmetic).hi)
    if term.op == "lambertw":
        return _lambertw(a, bits, arithmetic, partial=partial)
    if a.hi <= 0 or (a.lo <= 0 and not partial):
        return None
    order, a = gamma_order(term), Interval(max(a.lo, _0), a.hi)
    left, right = (_gamma(order, end, bits, arithmetic) for end in a)
    if order:  # odd derivatives rise, and even ones fall
        return Interval(left.lo, right.hi) if order % 2 else Interval(right.lo, left.hi)
    point = min(max(a.lo, _BEFORE_MINIMUM), a.hi)
    least = _gamma(0, point, bits, arithmetic).lo
    if (width := min(a.hi, _AFTER_MINIMUM) - point) > 0:  # being convex, loggamma lies above its tangent
        least += min(_gamma(1, point, bits, arithmetic).lo, _0) * width
    return Interval(least, max(left.hi, right.hi))


def _gamma(order: int, point: fmpq, bits: int, arithmetic: Arithmetic) -> Interval:
    """At 0 and at infinity, one end of the result is the limit, and the other is not used."""
    if point is INF:
        return Interval(_0, INF if order < 2 else _0)
    if point == 0:
        return Interval(NEG_INF, INF)
    if order == 0 and point in (1, 2):
        return Interval(_0, _0)
    return Interval(*arithmetic(f"gamma{order}", point, bits))


def _erfc(point: fmpq, bits: int, arithmetic: Arithmetic) -> Interval:
    if point < 0:
        mirrored = _erfc(-point, bits, arithmetic)
        return outward(2 - mirrored.hi, 2 - mirrored.lo, bits)
    if point > 190:
        return Interval(_0, _2**-50_000)  # as erfc(x) <= exp(-x^2)
    lo, hi = arithmetic("erfc", point, bits) if point != 0 else (_1, _1)
    return Interval(lo, min(hi, _1))


def _lambertw(a: Interval, bits: int, arithmetic: Arithmetic, *, partial: bool) -> Interval | None:
    """It rises from -1 at -1/e. The libraries are asked only at a distance from that branch point."""
    edge = -increasing("exp", Interval(-_1, -_1), bits, arithmetic).lo
    if a.lo < edge and not partial:
        return None
    near = edge + _2 ** -(bits // 2)
    lo = -_1 if a.lo < near else _0 if a.lo == 0 else arithmetic("lambertw", a.lo, bits)[0]
    hi = a.hi if a.hi is INF or a.hi == 0 else arithmetic("lambertw", max(a.hi, near), bits)[1]
    return Interval(lo, hi)
