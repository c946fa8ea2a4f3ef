"""Replace each root by a rational function that bounds it and meets it where the goal is tight.

A guess g at the q-th root R may itself be a bound. If g > 0, one step of Newton's method from g, for R or for 1/R,
always is.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import lcm

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import Monomial, Polynomial, normal, to_term
from verify.kernel.reals.terms import ONE, ZERO, Term, apply, const, substitute, subterms, var
from verify.prover.search import Attempts, Proof, Prover, Search, at_once
from verify.prover.suggestions.algebra import (
    equations,
    factors,
    grouped,
    monomial_term,
    rational_value,
    roots,
    simplified,
)
from verify.prover.tactics.forms.evident import evidently, surely
from verify.prover.tactics.forms.substitutions import fresh_name
from verify.prover.witnesses.samples import Cloud, is_zero

_Point = dict[Term, Term]
_MAX_ROOTS, _MAX_TRIES = 6, 3


def by_rational_bounds(search: Search, goal: Goal, then: Prover) -> Attempts:
    groups: dict[Monomial, Polynomial] = {}
    for monomial, coefficient in normal(goal.term).items():
        root = tuple((base, k) for base, k in monomial if k % 1 and base.variables)
        groups.setdefault(root, {})[tuple(pair for pair in monomial if pair not in root)] = coefficient
    rest = to_term(groups.pop((), {}))
    signs = [search.sign(goal, to_term(cofactor)) for cofactor in groups.values()]
    if not 0 < len(groups) <= _MAX_ROOTS or 0 in signs or (point := _tight_point(goal)) is None:
        return
    weights = [simplified(sign * to_term(cofactor)) for sign, cofactor in zip(signs, groups.values(), strict=True)]
    tries = 0
    for guesses in zip(*(_guesses(root, point) for root in groups), strict=False):
        for kind in (_by_the_guess, _by_newton):
            bounds = [kind(search, goal, *parts, then) for parts in zip(groups, signs, guesses, strict=True)]
            found = [(weight, bound) for weight, bound in zip(weights, bounds, strict=True) if bound]
            weaker = apply("add", rest, *(weight * bound.rational for weight, bound in found))
            if len(found) == len(groups) and search.plausible(goal.about(weaker, goal.strict)) and tries < _MAX_TRIES:
                tries += 1
                whole = apply("add", weaker, *(weight * bound.excess for weight, bound in found))
                steps: list[Prover] = [then, *(partial(_weighted, search, bound) for _, bound in found)]
                yield search.as_signs(goal, 1, whole, [0] if goal.strict else [], steps)


def without_a_constant_factor(search: Search, goal: Goal, then: Prover) -> Attempts:
    """Roots of numbers may be a common factor."""
    if any(k % 1 and base.variables for monomial in normal(goal.term) for base, k in monomial):
        return
    common = apply("mul", *(part**k for part, k in factors(goal.term)[1].items() if not part.variables))
    if common.op != "const" and at_once(goal.about(common, True)):
        rest = simplified(goal.term / common)
        yield search.as_signs(goal, 1, common * rest, then=[then])


@dataclass(frozen=True)
class _Bound:
    """sign * root = rational + excess, and `prover` shows that the excess is not negative."""

    rational: Term
    excess: Term
    prover: Prover


def _weighted(search: Search, bound: _Bound, goal: Goal) -> Proof | None:
    if goal.term is bound.excess:
        return bound.prover(goal)
    return search.step(goal, 1, rules.signs, [], then=[partial(surely, search), bound.prover])


def _compared(search: Search, left: Term, right: Term, q: int, then: Prover, goal: Goal) -> Proof | None:
    """The goal is left - right, and `then` proves the difference of their q-th powers."""

    def signed(part: Goal) -> Proof | None:
        return surely(search, part) if _roots_in(part.term) else evidently(search, part) or then(part)

    steps: list[Prover] = [
        signed,
        signed,
        partial(search.rewritten, fuel=1, term=simplified(left**q - right**q), then=then),
    ]
    parameters = (left, right, "pow", fmpq(q))
    return search.with_value(goal, 1, lambda known: search.step(known, 1, rules.compare, *parameters, then=steps))


def _by_the_guess(search: Search, goal: Goal, root: Monomial, sign: int, guess: Term, then: Prover) -> _Bound | None:
    left, right = (monomial_term(root), guess)[::sign]
    if not all(search.plausible(goal.about(part)) for part in (guess, left - right)):
        return None
    return _Bound(sign * guess, left - right, partial(_compared, search, left, right, _degree(root), then))


def _by_newton(search: Search, goal: Goal, root: Monomial, sign: int, guess: Term, then: Prover) -> _Bound | None:
    if not search.plausible(goal.about(guess, True)):
        return None
    q, z, ratio = _degree(root), var("z"), monomial_term(root) / guess

    def step(power: Term) -> Term:
        return q * power / ((q - 1) * power + 1) if sign > 0 else (power + (q - 1)) / q

    lemma, signed = sign * (z - step(z**q)), partial(surely, search)
    by_lemma = partial(search.lemma, term=lemma, premises=[(z, False)], values=[("z", ratio)], met=signed, then=signed)
    scaled = _Bound(ZERO, substitute(lemma, {z: ratio}), by_lemma)
    rational = sign * guess * step(simplified(monomial_term(root) ** q) / guess**q)
    return _Bound(rational, guess * scaled.excess, partial(_weighted, search, scaled))


def _roots_in(term: Term) -> list[Term]:
    return [node for node in subterms(term) if node.op == "pow" and node.args[1].value.q > 1]


def _degree(root: Monomial) -> int:
    return lcm(*(Fraction(k).denominator for _, k in root))


def _tight_point(goal: Goal) -> _Point | None:
    """A point of the domain with equal coordinates, where symmetric goals are mostly tight."""
    variables = [var(name) for name in sorted(goal.variables())]
    diagonal = dict.fromkeys(variables, variables[0])
    zeros = [substitute(term, diagonal) for term in (*equations(goal.facts), goal.term)]
    for value in (*roots(zeros[0], variables[0].name), ONE):
        point = dict.fromkeys(variables, value)
        values = [Cloud({}, 1)(substitute(term, point))[0] for term, _ in goal.conditions()]
        if all(v > 0 or is_zero(v) for v in values) and Cloud({}, 1)(value)[0] > 0:
            return point
    return None


def _guesses(root: Monomial, point: _Point) -> Iterator[Term]:
    """Rational functions that equal the root at the point: simple ones first, then each after a Newton step."""
    term, q = monomial_term(root), _degree(root)
    value = simplified(substitute(term, point))
    slopes = {x: simplified(substitute(derivative(term, x.name), point) / value) for x in point}
    mean = simplified(apply("add", *point) / apply("add", *point.values()))
    growth = rational_value(apply("add", *(slope * point[x] for x, slope in slopes.items()))) or fmpq(0)
    degree = int(growth.p) if growth.q == 1 else 0
    scale = mean**degree if degree else ONE
    change = simplified(apply("add", *(slope * x for x, slope in slopes.items())) / mean - const(growth))
    tangent = simplified(apply("add", *(slope * (x - point[x]) for x, slope in slopes.items())))
    first = [value * shape for shape in (scale, ONE, scale * (1 + change), scale / (1 - change), 1 + tangent)]
    yield from (*first, scale)
    power = simplified(term**q)
    yield from (guess * (power / guess**q + (q - 1)) / q for guess in first[:2])


def by_squaring(search: Search, goal: Goal, then: Prover) -> Attempts:
    """Write the goal as A + B*R for its one square root R, times 1/R if need be, and compare the squares."""
    found = [root for root in _roots_in(goal.term) if root.variables] or _roots_in(goal.term)
    if len(found) != 1 or found[0].args[1].value != fmpq(1, 2):
        return
    [root], r = found, var(fresh_name("r", goal.variables()))
    groups = grouped(normal(substitute(goal.term, {root: r})), lambda base: r.name in base.variables)
    if set(groups) not in ({(), ((r, 1),)}, {(), ((r, -1),)}):
        return
    divides = ((r, -1),) in groups
    a, b = (to_term(groups[key]) for key in ((((r, -1),), ()) if divides else ((), ((r, 1),))))

    def signed(part: Goal) -> Proof | None:
        return evidently(search, part) or then(part)

    def by_cases(part: Goal) -> Proof | None:
        if (sign := search.sign(part, b)) <= 0:
            return _compared(search, a, simplified(-b) * root, 2, then, part) if sign else None
        steps: list[Prover] = [
            lambda known: search.as_signs(known, 1, a + b * root),
            partial(_compared, search, b * root, -a, 2, then),
        ]
        return search.step(part, 1, rules.cases, a, then=steps)

    def cleared(part: Goal) -> Proof | None:
        steps = [signed, by_cases]
        return search.as_signs(part, 1, root**-1 * (a + b * root), then=steps) if divides else by_cases(part)

    # As a fact, the radicand's sign is not proved again for each new term.
    steps = [lambda part: search.with_value(part, 1, partial(search.prove, fuel=1)), cleared]
    yield search.step(goal, 1, rules.have, root.args[0], divides, then=steps)
