"""Exact identities, by a normal form: a sum of rational multiples of products of bases to rational powers.

A base is a variable, an atom such as exp(x*y) or log(1 + x), or a compound term under a root or in a denominator.
Wherever a term has a value, its normal form has the same value; in particular each base with a negative exponent
is not zero there, and each base with a fractional exponent is not negative.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from math import ceil, floor, prod

from flint import fmpq

from verify.kernel.reals.special.functions import gamma_order, gamma_step, gamma_term
from verify.kernel.reals.terms import BINDERS, MAX_BITS, PI, ZERO, LimitError, Term, apply, const, rational_power

Exponent = int | Fraction
Monomial = tuple[tuple[Term, Exponent], ...]
Polynomial = dict[Monomial, fmpq]  # shared through caches: never changed once returned
MAX_PRODUCTS = 100_000
MAX_ANGLE_TERMS = 256
MAX_GAMMA_STEPS = 2000
COMPOUND = ("add", "mul", "pow", "const")
_UNIT: Polynomial = {(): fmpq(1)}


def total(parts: Iterable[Polynomial]) -> Polynomial:
    result: Polynomial = {}
    for part in parts:
        for monomial, coefficient in part.items():
            result[monomial] = result.get(monomial, 0) + coefficient
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient != 0}


def scaled(polynomial: Polynomial, factor: fmpq | int) -> Polynomial:
    return {monomial: coefficient * factor for monomial, coefficient in polynomial.items()}


def product(a: Polynomial, b: Polynomial) -> Polynomial:
    bits = sum(max((coefficient.height_bits() for coefficient in part.values()), default=0) for part in (a, b))
    if len(a) * len(b) * (1 + bits // 256) > MAX_PRODUCTS or bits > 4 * MAX_BITS:
        raise LimitError("the expanded formula is too large")
    return total(single(m + n, c * d) for m, c in a.items() for n, d in b.items())


def single(powers: Iterable[tuple[Term, Exponent]], coefficient: fmpq = _UNIT[()]) -> Polynomial:
    """One product of powers, with whole powers of compound bases multiplied out."""
    merged: dict[Term, Exponent] = {}
    for base, exponent in powers:
        merged[base] = merged.get(base, 0) + exponent
    expanded = []
    for base, exponent in merged.items():
        if base.op in COMPOUND and (exponent >= 1 or (exponent < 0 and base.op == "const")):
            expanded.append(power(normal(base), floor(exponent)))
            merged[base] = exponent - floor(exponent)
    monomial = tuple(sorted((pair for pair in merged.items() if pair[1]), key=lambda pair: pair[0].key))
    return reduce(product, expanded, {monomial: coefficient})


def to_term(polynomial: Polynomial) -> Term:
    """The polynomial as a term, its summands in a fixed order."""
    return apply("add", *(_summand(monomial, polynomial[monomial]) for monomial in sorted(polynomial, key=_rank)))


def _rank(monomial: Monomial) -> tuple[int, list[tuple[int, Exponent]]]:
    return len(monomial), [(base.key, exponent) for base, exponent in monomial]


def _summand(monomial: Monomial, coefficient: fmpq) -> Term:
    return apply("mul", coefficient, *(base**exponent for base, exponent in monomial))


def power(polynomial: Polynomial, exponent: Exponent) -> Polynomial:
    if not polynomial:  # 0 to a power that is not positive has no value, so any answer will do
        return {}
    if exponent.denominator != 1:
        return single((base, inner * exponent) for base, inner in _unsigned_factors(polynomial))
    whole, lead = int(exponent), polynomial[min(polynomial, key=_rank)]
    if len(polynomial) == 1:
        return single(((base, inner * whole) for base, inner in next(iter(polynomial))), rational_power(lead, whole))
    if whole < 0:
        return single([(to_term(scaled(polynomial, 1 / lead)), whole)], rational_power(lead, whole))
    if whole > 1000:
        raise LimitError("the expanded formula is too large")
    return reduce(product, [polynomial] * whole, _UNIT)


def _unsigned_factors(polynomial: Polynomial) -> list[tuple[Term, Exponent]]:
    """Write a value that is >= 0 as a product of powers of bases that are >= 0, and > 0 if the value is."""
    factors: list[tuple[Term, Exponent]] = []
    for base in dict.fromkeys(base for monomial in polynomial for base, _ in monomial if base.op == "exp"):
        factors.append((base, min(dict(monomial).get(base, 0) for monomial in polynomial)))
    polynomial = product(polynomial, single((base, -exponent) for base, exponent in factors))
    monomial = min(polynomial, key=_rank)
    size = abs(polynomial[monomial])
    for number, sign in ((size.p, 1), (size.q, -1)):
        primes = number.factor() if number.bit_length() <= 80 else [(number, 1)]
        factors += [(const(int(prime)), sign * count) for prime, count in primes]
    if len(polynomial) > 1:
        return [*factors, (to_term(scaled(polynomial, 1 / size)), 1)]
    factors += [pair for pair in monomial if pair[0].op in ("pi", "const")]
    rest, sign = tuple(pair for pair in monomial if pair not in factors), 1 if polynomial[monomial] > 0 else -1
    if len(rest) == 1 and (rest[0][1] % 2 == 1 or (rest[0][1] % 2 != 0 and sign > 0)):  # (x^2)^(1/2) is not x
        return [*factors, (to_term(scaled(normal(rest[0][0]), sign)), rest[0][1])]
    return [*factors, (_summand(rest, fmpq(sign)), 1)] if rest or sign < 0 else factors


def _exp(monomial: Monomial, coefficient: fmpq) -> Polynomial:
    exponent = int(coefficient.p) if coefficient.q == 1 else Fraction(int(coefficient.p), int(coefficient.q))
    inner = _summand(monomial, fmpq(1))
    return power(normal(inner.args[0]), exponent) if inner.op == "log" else single([(apply("exp", inner), exponent)])


def _log(base: Term, exponent: Exponent) -> Polynomial:
    return scaled(
        normal(base.args[0]) if base.op == "exp" else single([(apply("log", base), 1)]), const(exponent).value
    )


def _turn(angle: Polynomial) -> tuple[Polynomial, Polynomial]:
    """(cos, sin) of an angle, by the addition formulas and the exact values at multiples of pi/12."""
    counts = [int(abs(c.p)) if c.q == 1 and abs(c) <= 8 else 1 for c in angle.values()]
    if prod(count + 1 for count in counts) > MAX_ANGLE_TERMS:  # or sin(sin(sin(sin(3)))) would take minutes
        return single([(apply("cos", to_term(angle)), 1)]), single([(apply("sin", to_term(angle)), 1)])
    cos, sin = _UNIT, normal(ZERO)
    for (monomial, coefficient), count in zip(angle.items(), counts, strict=True):
        unit = _summand(monomial, abs(coefficient) / count)
        c, s = single([(apply("cos", unit), 1)]), single([(apply("sin", unit), 1)])
        if unit.op == "atan":
            c = normal((1 + unit.args[0] ** 2) ** fmpq(-1, 2))
            s = product(normal(unit.args[0]), c)
        if monomial == ((PI, 1),) and (12 * coefficient).q == 1:
            count, root6, root2 = int(abs(12 * coefficient).p) % 24, const(6) ** fmpq(1, 2), const(2) ** fmpq(1, 2)
            c, s = normal((root6 + root2) / 4), normal((root6 - root2) / 4)
        s = scaled(s, 1 if coefficient > 0 else -1)
        for _ in range(count):
            cos, sin = total([product(cos, c), scaled(product(sin, s), -1)]), total([product(sin, c), product(cos, s)])
    return cos, sin


def _known_angle(tangent: Term) -> Term | None:
    """The arctangent, at the tangents of the multiples of pi/12 and pi/8."""
    root2, root3 = const(2) ** fmpq(1, 2), const(3) ** fmpq(1, 2)
    tangents = {2: 2 - root3, 3: root2 - 1, 4: 1 / root3, 8: root3, 9: root2 + 1, 10: 2 + root3}
    signed = ((sign * count, sign * value) for count, value in tangents.items() for sign in (1, -1))
    return next((PI * fmpq(count, 24) for count, value in signed if identical(tangent, value)), None)


def _gamma_at(order: int, point: fmpq) -> Polynomial:
    """loggamma or a derivative at a positive rational, from its value in (0, 1]. Gamma is 1 at 1, sqrt(pi) at 1/2."""
    steps = int(point.ceil()) - 1
    start = point - steps
    first = single([(gamma_term(order, const(start)), 1)])
    if order == 0 and start.q <= 2:
        first = {} if start == 1 else normal(apply("log", PI) / 2)
    elif start == fmpq(1, 2):  # by the duplication formula
        at_1 = gamma_term(order, const(1))
        first = normal(at_1 - 2 * apply("log", 2) if order == 1 else (2**order - 1) * at_1)
    elif start == 1 and order % 2 == 0:  # Euler's values of zeta
        first = normal((2 * PI) ** order * (abs(fmpq.bernoulli(order)) / (2 * order)))
    return total([first, *(normal(gamma_step(order, const(start + step))) for step in range(steps))])


@lru_cache(maxsize=1 << 14)
def normal(term: Term) -> Polynomial:
    op = term.op
    if op == "const":
        return {(): term.value} if term is not ZERO else {}
    if op in (
        "var",
        "pi",
        "if",
        *BINDERS,
    ):  # the parts of a branch or a binder may lack values, so they stay as written
        return single([(term, 1)])
    args = [normal(arg) for arg in term.args]
    match op:
        case "add":
            return total(args)
        case "mul":
            return reduce(product, args)
        case "pow":
            return power(args[0], Fraction(int(term.args[1].value.p), int(term.args[1].value.q)))
        case "exp":
            return reduce(product, (_exp(*item) for item in args[0].items()), _UNIT)
        case "log" if args[0]:
            return total(_log(*factor) for factor in _unsigned_factors(args[0]))
        case "sin" | "cos":
            return _turn(args[0])[op == "sin"]
        case "atan" if args[0] in ({}, _UNIT, scaled(_UNIT, -1)):
            return product(args[0], normal(PI / 4))
        case "atan" if any(args[0]) and not term.variables and (turn := _known_angle(term.args[0])):
            return normal(turn)
        case "erfc" | "lambertw" if not args[0]:
            return _UNIT if op == "erfc" else {}
        case "erfc" if args[0][min(args[0], key=_rank)] < 0:
            return normal(2 - apply("erfc", to_term(scaled(args[0], -1))))
        case "loggamma" | "polygamma" if set(args[-1]) == {()} and 0 < args[-1][()] <= MAX_GAMMA_STEPS:
            return _gamma_at(gamma_order(term), args[-1][()])
    atom = apply(op, *map(to_term, args))
    return single([(atom, 1)]) if atom is term else normal(atom)


def cleared(polynomial: Polynomial) -> tuple[Polynomial, list[tuple[Term, int]]]:
    """Multiply by powers of bases, none of them zero, until no denominator is left. Returns those powers too."""
    multipliers = []
    while below := [pair for monomial in polynomial for pair in monomial if pair[1] < 0 and pair[0].op != "exp"]:
        base, exponent = min(below, key=lambda pair: (-pair[0].depth, pair[0].key, pair[1]))
        multipliers.append((base, ceil(-exponent)))
        polynomial = total(single((*monomial, multipliers[-1]), c) for monomial, c in polynomial.items())
    return polynomial, multipliers


def identical(a: Term, b: Term) -> bool:
    """True only if a = b wherever both have values. False means "not shown", never "different"."""
    if a is b:
        return True
    difference = cleared(normal(a - b))[0]
    for cos in {base for monomial in difference for base, _ in monomial if base.op == "cos"}:
        square, parts = 1 - apply("sin", cos.args[0]) ** 2, []
        for monomial, coefficient in difference.items():
            pairs = dict(monomial).get(cos, 0) // 2
            parts.append(single((*monomial, (cos, -2 * pairs), (square, pairs)), coefficient))
        difference = total(parts)
    return not difference
