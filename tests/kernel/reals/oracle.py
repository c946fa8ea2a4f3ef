"""Random terms, and their values by a plain evaluator that shares no code with the kernel.

Values are exact fractions for as long as possible, so that zeros and poles are hit exactly, and then 600-bit floats.
"""

from fractions import Fraction
from math import floor, isqrt

import mpmath

from verify.kernel.reals.intervals import INF, NEG_INF
from verify.kernel.reals.terms import PI, apply, const, var

mp = mpmath.mp.clone()
mp.prec = 600
NOISE = mp.mpf(10) ** -100
GRID = [Fraction(n, 2) for n in (-6, -4, -2, -2, -1, 0, 0, 0, 1, 2, 2, 3, 4, 8)]
EXPONENTS = [Fraction(text) for text in ("2", "2", "3", "4", "-1", "-1", "-2", "0", "1/2", "1/2", "-1/2", "3/2", "1/3")]
SMOOTH = ("add", "add", "sub", "sub", "mul", "mul", "neg", "pow", "pow", "pow", "exp", "log", "sin", "cos", "atan")
EVERY = (*SMOOTH, "abs", "min", "max", "if", "power")


class NoValueError(Exception):
    pass


class UnsureError(Exception):
    """Floats cannot settle this point."""


def random_term(rng, depth, ops=EVERY, names="xy"):
    if depth == 0 or rng.random() < 0.1:
        draw = rng.random()
        return var(rng.choice(names)) if draw < 0.7 else const(rng.choice(GRID)) if draw < 0.95 else PI
    op = rng.choice(ops)
    count = 3 if op == "if" else 2 if op in ("add", "sub", "mul", "min", "max", "power") else 1
    args = [random_term(rng, depth - 1, ops, names) for _ in range(count)]
    if op in ("sub", "neg"):
        return args[0] - args[1] if op == "sub" else -args[0]
    return args[0] ** rng.choice(EXPONENTS) if op == "pow" else apply(op, *args)


def random_point(rng, names="xy"):
    return {name: rng.choice(GRID) for name in names}


def fraction(rational):
    return Fraction(int(rational.p), int(rational.q))


def real(number):
    return mp.mpf(number.numerator) / number.denominator if isinstance(number, Fraction) else number


def sign(number):
    if not isinstance(number, Fraction) and abs(number) < NOISE:
        raise UnsureError
    return (number > 0) - (number < 0)


def close(a, b):
    return abs(real(a) - real(b)) <= mp.mpf(10) ** -12 * (1 + abs(real(a)))


def _power(base, exponent):
    whole = isinstance(exponent, Fraction) and exponent.denominator == 1
    if abs(exponent) > 200:
        raise UnsureError
    if whole and exponent > 0:
        return base ** int(exponent)
    if sign(base) == 0:
        if sign(exponent) > 0:
            return Fraction(0)
        raise NoValueError
    if whole:
        return base ** int(exponent)
    if base < 0:
        sign(real(exponent) - mp.nint(real(exponent)))
        raise NoValueError
    if isinstance(base, Fraction) and isinstance(exponent, Fraction) and exponent.denominator == 2:
        root = Fraction(isqrt(base.numerator), isqrt(base.denominator))
        if root * root == base:
            return root**exponent.numerator
    return mp.power(real(base), real(exponent))


def _operation(op, args):
    if not all(isinstance(arg, Fraction) for arg in args) and op not in ("pow", "power"):
        if op == "mul" and any(isinstance(arg, Fraction) and arg == 0 for arg in args):
            return Fraction(0)
        args = list(map(real, args))
    match op:
        case "add":
            return sum(args[1:], args[0])
        case "mul":
            return args[0] * _operation(op, args[1:]) if args[1:] else args[0]
        case "pow" | "power":
            return _power(*args)
        case "abs":
            return abs(args[0])
        case "min" | "max":
            return min(args) if op == "min" else max(args)
        case "floor":
            if not isinstance(args[0], Fraction):
                sign(args[0] - mp.nint(args[0]))
            return Fraction(floor(args[0]) if isinstance(args[0], Fraction) else int(mp.floor(args[0])))
        case "loggamma" | "polygamma":
            if sign(args[-1]) <= 0:
                raise NoValueError
            return mp.psi(int(args[0]), real(args[1])) if op == "polygamma" else mp.loggamma(real(args[0]))
        case "lambertw" if sign(real(args[0]) + mp.exp(-1)) < 0:
            raise NoValueError
        case "log" if sign(args[0]) <= 0:
            raise NoValueError
    if isinstance(args[0], Fraction) and args[0] == (op == "log"):
        return Fraction(op in ("exp", "cos", "erfc"))
    return getattr(mp, op)(real(args[0]))


def _value(term, point):
    if term.op in ("const", "var", "pi"):
        return fraction(term.value) if term.op == "const" else point[term.name] if term.name else +mp.pi
    if term.op == "if":
        return _value(term.args[1 if sign(_value(term.args[0], point)) >= 0 else 2], point)
    if term.op == "integral":
        return _integral(*term.args, point)
    if term.op in ("sum", "prod"):
        return _finite_sum(term, point)
    result = _operation(term.op, [_value(arg, point) for arg in term.args])
    if abs(result) > 10**30:
        raise UnsureError
    return result


def _finite_sum(term, point):
    body, k, *limits = term.args
    a, b = (_value(limit, point) for limit in limits)
    if not all(isinstance(limit, Fraction) and abs(limit) < 100 for limit in (a, b)):
        raise UnsureError
    if a.denominator != 1 or b.denominator != 1:
        raise NoValueError
    parts = [_value(body, point | {k.name: Fraction(index)}) for index in range(int(a), int(b) + 1)]
    return _operation("add" if term.op == "sum" else "mul", [Fraction(term.op == "prod"), *parts])


def _integral(body, bound, start, end, point):
    """Boole's rule, which is exact for the polynomials of degree up to 5 that the tests integrate."""
    a, b = _value(start, point), _value(end, point)
    values = [_value(body, point | {bound.name: a + (b - a) * k / 4}) for k in range(5)]
    return (b - a) * sum(weight * v for weight, v in zip((7, 32, 12, 32, 7), values, strict=True)) / 90


def value(term, point):
    """The value of `term` at `point`, or None if it has none."""
    try:
        return _value(term, point)
    except NoValueError:
        return None


def holds(term, strict, point):
    number = value(term, point)
    return number is not None and sign(number) >= strict


def within(number, interval):
    lo, hi = interval
    if isinstance(number, Fraction):
        return (lo is NEG_INF or fraction(lo) <= number) and (hi is INF or number <= fraction(hi))
    above = lo is NEG_INF or real(fraction(lo)) <= number + NOISE
    return above and (hi is INF or number - NOISE <= real(fraction(hi)))


def in_domain(goal, point):
    return all(within(point[x], side) for x, side in goal.box.items()) and all(holds(*f, point) for f in goal.facts)


def fails(goal, point):
    return in_domain(goal, point) and not holds(goal.term, goal.strict, point)
