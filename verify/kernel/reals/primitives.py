"""Rational brackets for functions at a rational point, from Arb and from widened mpmath intervals."""

from collections.abc import Callable

from flint import arb, ctx, fmpq

from verify.kernel.reals.calculus import RejectedError

Arithmetic = Callable[[str, fmpq, int], tuple[fmpq, fmpq]]  # (function, point, bits) -> (lower, upper)
_TWO = fmpq(2)


def _exact(point: arb) -> fmpq:
    mantissa, exponent = point.man_exp()  # raises on nan and infinity
    return _TWO ** int(exponent) * mantissa


def ball(function: str, x: arb) -> arb:
    """A function by Arb. `gamma0` is loggamma, and `gamma1`, `gamma2`, ... are its derivatives."""
    if not function.startswith("gamma"):
        return arb.pi() if function == "pi" else getattr(x, function)()
    order = int(function.removeprefix("gamma"))
    if order < 2:
        return x.digamma() if order else x.lgamma()
    size = arb.fac_ui(order - 1) * arb(order).zeta(x)
    return -size if order % 2 else size


def by_arb(function: str, point: fmpq, bits: int) -> tuple[fmpq, fmpq]:
    saved, ctx.prec = ctx.prec, bits + 10
    try:
        value = ball(function, arb(point))
        return _exact(value.lower()), _exact(value.upper())
    finally:
        ctx.prec = saved


def by_mpmath(function: str, point: fmpq, bits: int) -> tuple[fmpq, fmpq]:
    """mpmath's own intervals can miss the value: so round the input outward, add 30 bits, and widen the result."""
    from mpmath import libmp

    if function in ("erfc", "lambertw") or function.startswith("gamma"):
        from verify.kernel.reals.special import series  # which is built on the functions below

        return series.bracket(function, point, bits + 30)
    argument = tuple(libmp.from_rational(int(point.p), int(point.q), bits, mode) for mode in "fc")
    if function == "pi":
        ends = libmp.libmpi.mpi_pi(bits + 30)
    else:
        ends = getattr(libmp, f"mpi_{function}")(argument, bits + 30)
    lower, upper = (fmpq(*map(int, libmp.to_rational(end))) for end in ends)
    margin = _TWO ** -(bits + 10)
    return lower - abs(lower) * margin, upper + abs(upper) * margin


def by_both(function: str, point: fmpq, bits: int) -> tuple[fmpq, fmpq]:
    """The hull of both brackets. It contains each of them, so it is right if either library is."""
    first, second = by_arb(function, point, bits), by_mpmath(function, point, bits)
    if first[0] > second[1] or second[0] > first[1]:
        raise RejectedError(f"Arb and mpmath disagree on {function}({point!s:.60}), so one of them is faulty")
    return min(first[0], second[0]), max(first[1], second[1])
