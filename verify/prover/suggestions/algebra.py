"""Suggestions from exact algebra: factors, coefficients and roots."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm

from flint import fmpq, fmpq_mpoly_ctx

from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import (
    COMPOUND,
    Exponent,
    Monomial,
    Polynomial,
    cleared,
    normal,
    scaled,
    single,
    to_term,
    total,
)
from verify.kernel.reals.terms import PI, ZERO, Fact, LimitError, Term, apply, rational_power, substitute, var

_MAX_DEGREE = 40
_MAX_SUMMANDS = 1500


@lru_cache(maxsize=1 << 13)
def simplified(term: Term) -> Term:
    return to_term(normal(term))


def bases(polynomial: Polynomial) -> list[Term]:
    return sorted({base for monomial in polynomial for base, _ in monomial}, key=lambda base: base.key)


def rational_value(term: Term) -> fmpq | None:
    polynomial = normal(term)
    return polynomial.get((), fmpq(0)) if set(polynomial) <= {()} else None


def grouped(polynomial: Polynomial, picks: Callable[[Term], bool]) -> dict[Monomial, Polynomial]:
    """The coefficient of each product of the picked bases."""
    groups: dict[Monomial, Polynomial] = {}
    for monomial, coefficient in polynomial.items():
        picked = tuple(pair for pair in monomial if picks(pair[0]))
        groups.setdefault(picked, {})[tuple(pair for pair in monomial if pair not in picked)] = coefficient
    return groups


def monomial_term(monomial: Monomial) -> Term:
    return to_term({monomial: fmpq(1)})


@lru_cache(maxsize=1 << 12)
def linear_parts(term: Term, name: str) -> tuple[Term, Term] | None:
    """(a, b) with term = a*x + b and a not 0, if the term is affine in x as written."""
    try:
        slope = derivative(term, name)
        if name in slope.variables or not normal(slope):
            return None
        return simplified(slope), simplified(substitute(term, {var(name): ZERO}))
    except (RejectedError, LimitError):
        return None


@lru_cache(maxsize=1 << 12)
def factors(term: Term) -> tuple[fmpq, dict[Term, Exponent]]:
    """The term as a constant times powers of factors. No denominator is left inside a factor."""
    numerator, denominators = cleared(normal(term))
    constant, found = _polynomial_factors(numerator)
    for base, count in denominators:
        scale, parts = factors(base) if base.op in ("add", "mul") else (fmpq(1), {base: 1})
        constant *= rational_power(scale, -count)
        for part, exponent in parts.items():
            found[part] = found.get(part, 0) - count * exponent
    return constant, {part: exponent for part, exponent in found.items() if exponent}


def _polynomial_factors(polynomial: Polynomial) -> tuple[fmpq, dict[Term, Exponent]]:
    if len(polynomial) <= 1:
        return next(((c, dict(monomial)) for monomial, c in polynomial.items()), (fmpq(0), {}))
    rows = [dict(monomial) for monomial in polynomial]
    found: dict[Term, Exponent] = {}
    generators: list[tuple[Term, Exponent]] = []
    degrees: list[list[int]] = []
    for base in bases(polynomial):
        found[base] = least = min(row.get(base, 0) for row in rows)
        column = [row.get(base, 0) - least for row in rows]
        if any(column):
            unit = Fraction(gcd(*(e.numerator for e in column)), lcm(*(e.denominator for e in column)))
            if max(column) / unit <= _MAX_DEGREE:
                generators.append((base, unit))
                degrees.append([int(exponent / unit) for exponent in column])
            else:  # as for e^0.417 beside e: unrelated generators keep the factoring quick
                for exponent in sorted(set(column) - {0}):
                    generators.append((base, exponent))
                    degrees.append([int(other == exponent) for other in column])
    ring = fmpq_mpoly_ctx.get(("g", len(generators)))
    whole = ring.from_dict(dict(zip(zip(*degrees, strict=True), polynomial.values(), strict=True)))
    constant, parts = whole.factor() if len(polynomial) <= _MAX_SUMMANDS else (fmpq(1), [(whole, 1)])
    for part, count in parts:
        factor = total(
            single(((base, unit * int(k)) for (base, unit), k in zip(generators, powers, strict=True)), coefficient)
            for powers, coefficient in part.to_dict().items()
        )
        lead = factor[max(factor, key=lambda monomial: [(base.key, exponent) for base, exponent in monomial])]
        constant *= lead**count
        monic = to_term(scaled(factor, 1 / lead))
        found[monic] = found.get(monic, 0) + count
    return constant, found


@lru_cache(maxsize=1 << 12)
def roots(term: Term, name: str) -> tuple[Term, ...]:
    """Some values of `name`, in closed form, at which the term may vanish."""
    try:
        found = [root for part, count in factors(term)[1].items() if count > 0 for root in _solve(part, name)]
        return tuple(dict.fromkeys(map(simplified, found)))
    except LimitError:
        return ()


def _solve(term: Term, name: str) -> list[Term]:
    groups = {key: to_term(part) for key, part in grouped(normal(term), lambda base: name in base.variables).items()}
    if len(groups) == 1:
        return [root for base, _ in next(iter(groups)) for root in _invert(base, ZERO, name)]
    if len(groups) == 2:
        (first, a), (second, b) = sorted(groups.items(), key=lambda item: -len(item[0]))
        ratio = next(iter(single([*first, *((base, -exponent) for base, exponent in second)])))
        if len(ratio) == 1:
            [(base, exponent)] = ratio
            value = (-b / a) ** (1 / Fraction(exponent))
            values = [value, -value] if exponent % 2 == 0 and base.op != "exp" else [value]
            return [root for value in values for root in _invert(base, value, name)]
        if all(base.op == "exp" for base, _ in ratio):
            return list(roots(apply("log", monomial_term(ratio)) - apply("log", -b / a), name))
    x = var(name)
    if set(groups) == {(), ((x, 1),), ((x, 2),)} and len(term.variables) <= 4:  # or the formula is long and useless
        a, b, c = groups[(x, 2),], groups[(x, 1),], groups[()]
        return [(sign * (b**2 - 4 * a * c) ** fmpq(1, 2) - b) / (2 * a) for sign in (1, -1)]
    return []


def _invert(base: Term, value: Term, name: str) -> list[Term]:
    """Solve base = value."""
    if base.op == "var":
        return [value]
    inner, targets = base.args[0], []
    if base.op in ("add", "mul", "pow"):
        inner, targets = base, [value] if value is not ZERO or simplified(base) is not base else []
    elif base.op == "log" or (base.op == "exp" and value is not ZERO):
        targets = [apply("exp" if base.op == "log" else "log", value)]
    elif base.op == "abs":
        targets = [value, -value]
    elif base.op == "atan":
        targets = [apply("sin", value) / apply("cos", value)]
    elif base.op in ("sin", "cos"):
        angles = [PI * fmpq(k, 12) for k in sorted(range(-24, 25), key=abs)]
        targets = [angle for angle in angles if not normal(apply(base.op, angle) - value)]
    return [root for target in targets for root in roots(inner - target, name)]


def difficulty(term: Term) -> int:
    """How much that is not polynomial the term's factors still hold. Lowering it is progress."""
    sums = [normal(part) for part in factors(term)[1] if part.op == "add"]
    atoms = [base for part in sums for monomial in part for base, k in monomial if base.op != "var" or k % 1]
    return sum(atom.depth**2 for atom in atoms if atom.variables)


def equations(facts: Sequence[Fact]) -> list[Term]:
    """Terms that the facts force to be 0."""
    try:
        weak = {simplified(term): term for term, strict in facts if not strict and rational_value(term) is None}
        return [term for term in weak.values() if simplified(-term) in weak and cleared(normal(term))[0]]
    except LimitError:
        return []


def solutions(goal: Goal) -> list[tuple[str, Term]]:
    """Values that the goal's equations give to its variables; first those that need no division."""
    options = [
        ((len(parts[0].variables), name in goal.box), name, simplified(-parts[1] / parts[0]))
        for equation in equations(goal.facts)
        for name in sorted(equation.variables)
        if (parts := linear_parts(equation, name))
    ]
    return [(name, value) for _, name, value in sorted(options, key=lambda option: option[0])]


def is_transcendental(term: Term) -> bool:
    """Whether a sum among the term's factors holds more than powers and roots."""
    atoms = [base for part in factors(term)[1] if part.op == "add" for base in bases(normal(part))]
    return any(atom.variables and atom.op not in ("var", *COMPOUND) for atom in atoms)
