"""Suggested closed forms for sums: an F with F(k + 1) - F(k) = f(k), or an antiderivative that comes near it."""

from math import comb, factorial

from flint import fmpq

from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import Monomial, Polynomial, identical, normal, to_term
from verify.kernel.reals.special.functions import gamma_term
from verify.kernel.reals.terms import ONE, ZERO, Term, apply, const, substitute, subterms
from verify.prover.search import Search
from verify.prover.suggestions.algebra import factors, grouped, linear_parts, monomial_term, simplified

_MAX_DEGREE = 30


def alternation(k: Term) -> Term:
    return const(-1) ** k


def one_piece(*parts: Term) -> Term:
    """Their sum, written so that the kernel takes it as one summand."""
    return apply("mul", -1, -apply("add", *parts))


def exact(search: Search, domain: Goal, f: Term, k: Term) -> list[Term] | None:
    """The summands of F, for terms that cancel in turn, rational functions, logarithms and geometric factors."""
    pieces, polynomial = _cancelling(normal(f), k)
    together: list[Term] = []  # these tend to 0 only as a whole
    for growth, rest in grouped(polynomial, lambda base: not _is_rational(base, k)).items():
        factor, coefficient = monomial_term(growth), to_term(rest)
        if factor.op == "log" and k.name not in coefficient.variables:
            if (gammas := _of_a_logarithm(search, domain, factor.args[0], k)) is None:
                return None
            together.append(coefficient * gammas)
        elif factor.op in ("sin", "cos") and k.name not in coefficient.variables:
            if (line := linear_parts(factor.args[0], k.name)) is None:
                return None
            pieces.append(coefficient * (factor - substitute(factor, {k: k - 1})) / (2 * apply("cos", line[0]) - 2))
        elif (ratio := constant_ratio(growth, k)) and (split := _partial_fractions(coefficient, k)):
            pieces += [factor * part for part in _of_a_polynomial(split[0], ratio, k)]
            for weight, place, power in split[1]:
                if (part := _of_a_pole(search, domain, k + place, power, ratio)) is None:
                    return None
                together.append(factor * weight * part)
        else:
            return None
    return pieces + ([one_piece(*together)] if together else [])


def _cancelling(polynomial: Polynomial, k: Term) -> tuple[list[Term], Polynomial]:
    """Take out the pairs of summands g(k) - g(k + j)."""
    pieces, rest = [], dict(polynomial)
    for monomial, coefficient in polynomial.items():
        g = to_term({monomial: coefficient})
        for distance in (1, 2, 3) if monomial in rest and k.name in g.variables else ():
            partner = normal(-substitute(g, {k: k + distance}))
            if len(partner) == 1 and monomial not in partner and partner.items() <= rest.items():
                pieces += [-substitute(g, {k: k + step}) for step in range(distance)]
                rest = {key: value for key, value in rest.items() if key != monomial and key not in partner}
                break
    return pieces, rest


def _is_rational(term: Term, k: Term) -> bool:
    parts = (node for node in subterms(term) if k.name in node.variables)
    return all(node.op in ("var", "add", "mul") or (node.op == "pow" and node.args[1].value.q == 1) for node in parts)


def constant_ratio(growth: Monomial, k: Term) -> Term | None:
    """The factor by which it grows in each step, if that is constant."""
    ratio = ONE
    for base, exponent in growth:
        if base is alternation(k):
            ratio *= const(-1) ** exponent
        elif base.op == "exp" and (parts := linear_parts(base.args[0], k.name)):
            ratio *= apply("exp", parts[0] * exponent)
        else:
            return None
    return simplified(ratio)


def _partial_fractions(term: Term, k: Term) -> tuple[list[Term], list[tuple[Term, Term, int]]] | None:
    """The coefficients of the polynomial part, and each (c, b, m) of a part c/(k + b)^m."""
    constant, parts = factors(term)
    if any(
        k.name in part.variables and (exponent % 1 or not -12 <= exponent <= _MAX_DEGREE)
        for part, exponent in parts.items()
    ):
        return None
    poles = []
    for part, exponent in parts.items():
        if exponent < 0 and k.name in part.variables:
            if (line := linear_parts(part, k.name)) is None:
                return None
            place = simplified(line[1] / line[0])
            others = apply("mul", constant, line[0] ** exponent, *(p**e for p, e in parts.items() if p is not part))
            for order in range(int(-exponent)):
                weight = simplified(substitute(others, {k: -place}) / factorial(order))
                poles += [(weight, place, int(-exponent) - order)] if weight is not ZERO else []
                others = derivative(others, k.name)
    constant, parts = factors(term - apply("add", *(c * (k + b) ** -m for c, b, m in poles)))
    whole = grouped(
        normal(apply("mul", constant, *(p**e for p, e in parts.items()))), lambda base: k.name in base.variables
    )
    powers: list[Monomial] = [(), *(((k, degree),) for degree in range(1, _MAX_DEGREE + 1))]
    if not set(whole) <= set(powers):
        return None
    count = max(map(powers.index, whole), default=-1) + 1
    return [to_term(whole.get(power, {})) for power in powers[:count]], poles


def _of_a_polynomial(coefficients: list[Term], ratio: Term, k: Term) -> list[Term]:
    """The summands of the polynomial R with ratio*R(k + 1) - R(k) = p(k), from the highest power down."""
    left, parts, lift = list(coefficients), [], int(ratio is ONE)
    for degree in reversed(range(len(left))):
        weight = simplified(left[degree] / (degree + 1 if lift else ratio - 1))
        for lower in range(degree):
            left[lower] -= weight * ratio * comb(degree + lift, lower)
        if weight is not ZERO:
            parts.append(weight * k ** (degree + lift) if degree + lift else weight)
    return parts


def _of_a_pole(search: Search, domain: Goal, x: Term, power: int, ratio: Term) -> Term | None:
    """R with ratio*R(x + 1) - R(x) = x^-power, for a ratio of 1 or -1."""

    def rising(y: Term) -> Term:
        return gamma_term(power, simplified(y)) * fmpq(-((-1) ** power), factorial(power - 1))

    sign = search.sign(domain, x)
    if ratio is ONE and sign:
        return rising(x) if sign > 0 else -((-1) ** power) * rising(1 - x)
    return (rising(x / 2) - rising((x + 1) / 2)) / 2**power if ratio is const(-1) and sign > 0 else None


def _of_a_logarithm(search: Search, domain: Goal, argument: Term, k: Term) -> Term | None:
    constant, parts = factors(argument)
    scale, gammas = const(constant), []
    for part, exponent in parts.items():
        line = linear_parts(part, k.name) if k.name in part.variables else (part, ZERO)
        if line is None:
            return None
        scale *= line[0] ** exponent
        if k.name in part.variables:
            x = simplified(k + line[1] / line[0])
            if not (sign := search.sign(domain, x)):
                return None
            scale *= const(sign) ** exponent
            gammas.append(sign * const(exponent) * gamma_term(0, x if sign > 0 else simplified(1 - x)))
    return apply("add", *gammas, simplified(k * apply("log", scale)))


def antiderivative(f: Term, k: Term) -> list[Term] | None:
    """The summands of an antiderivative, for powers of k, of log(k) and of a linear term, and their products."""
    pieces = []
    for monomial, rest in grouped(normal(f), lambda base: k.name in base.variables).items():
        if (found := _guessed(monomial_term(monomial), k)) is None:
            return None
        pieces += [to_term(rest) * piece for piece in found]
    return pieces


def _guessed(f: Term, k: Term) -> list[Term] | None:
    """Try f times a simple multiplier, whose derivative is a constant multiple of f, or that plus a simpler term."""
    inside = [node for node in subterms(f) if k.name in node.variables]
    lines = [node for node in inside if node.op in ("var", "add") and linear_parts(node, k.name)] or [k]
    logs = [node for node in inside if node.op == "log" and node.args[0] in lines]
    towers = [log.args[0] * log * apply("log", log) for log in logs]
    guesses = [f * factor for factor in (*lines, *(log.args[0] * log for log in logs), *towers, ONE)]
    for guess in map(simplified, (*guesses, *(apply("log", inner) for inner in (*lines, *logs)))):
        constant, parts = factors(derivative(guess, k.name) / f)
        if constant != 0 and all(k.name not in part.variables for part in parts):
            return [guess / apply("mul", constant, *(part**exponent for part, exponent in parts.items()))]
    for log in logs:  # by parts
        [(monomial, _)] = normal(f).items()
        count = dict(monomial).get(log, 0)
        outer = _guessed(simplified(f / log**count), k) if count > 0 and count % 1 == 0 else None
        rest = antiderivative(-outer[0] * derivative(log**count, k.name), k) if outer else None
        if outer and rest is not None and identical(derivative(apply("add", outer[0] * log**count, *rest), k.name), f):
            return [outer[0] * log**count, *rest]
    return None
