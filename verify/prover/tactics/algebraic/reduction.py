"""From quotients, roots, equations and strict goals to a weak polynomial goal."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from math import lcm

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import COMPOUND, Exponent, normal, single, to_term, total
from verify.kernel.reals.terms import ONE, Fact, Term, apply, subterms, var
from verify.prover.search import Attempts, Proof, Prover, Search, at_once
from verify.prover.suggestions.algebra import bases, equations, factors, linear_parts, monomial_term, simplified
from verify.prover.tactics.algebraic.charts import by_a_form
from verify.prover.tactics.algebraic.radicals import by_rational_bounds, by_squaring, without_a_constant_factor
from verify.prover.tactics.facts.premises import live_facts
from verify.prover.tactics.forms.evident import evidently, surely
from verify.prover.tactics.forms.substitutions import fresh_name
from verify.prover.witnesses.samples import exact

UNKNOWNS = 2400  # of a semidefinite program that takes a second or two
_MAX_VARIABLES, _MAX_FACTS = 7, 12
_Powers = list[tuple[Term, Exponent]]


def is_algebraic(term: Term) -> bool:
    return all(node.op in ("var", *COMPOUND) for node in subterms(term))


def algebraically(search: Search, goal: Goal, size: int) -> Attempts:
    """`size` limits the unknowns of each semidefinite program, and the other work in proportion."""
    if not is_algebraic(goal.term) or len(goal.variables()) > _MAX_VARIABLES or len(goal.facts) > _MAX_FACTS:
        return
    again: Prover = partial(_prove, search, size)
    if roots := [base for base in bases(normal(goal.term)) if _root_degree(goal.term, base) > 1]:
        yield from without_a_constant_factor(search, goal, again)
        yield from by_squaring(search, goal, again)
        yield from by_rational_bounds(search, goal, again)
        yield _with_roots_named(search, goal, roots, again)
        return
    for fact in live_facts(goal):
        if is_algebraic(fact[0]) and (cleared := _cleared(search, goal.about(*fact))):
            yield _with_fact_cleared(search, goal, fact, *cleared, again)
            return
    solved = list(_solutions(search, goal))
    if solved and not solved[0][2].variables:
        yield _eliminated(search, goal, *solved[0], again)
    elif cleared := _cleared(search, goal):
        numerator, below = cleared
        steps: list[Prover] = [partial(surely, search), again]
        yield _as_a_product(search, goal, apply("mul", *(part**-k for part, k in below)), numerator, steps)
    elif goal.strict:
        yield _with_room(search, goal, again)
    else:
        yield by_a_form(search, goal, size // 4 if solved else size)
        yield from (_eliminated(search, goal, *solution, again) for solution in solved[:1])


def _prove(search: Search, size: int, goal: Goal) -> Proof | None:
    def by_tactics(known: Goal) -> Proof | None:
        return next(filter(None, algebraically(search, known, size)), None)

    if not simplified(goal.term).variables:
        return search.rewritten(goal, 1, simplified(goal.term), partial(search.prove, fuel=1))
    return at_once(goal) or (search.with_value(goal, 1, by_tactics) if search.plausible(goal) else None)


def _as_a_product(search: Search, goal: Goal, first: Term, second: Term, steps: list[Prover]) -> Proof | None:
    whole = first * second
    if whole.args != (first, second):  # a constant factor was merged
        return search.rewritten(goal, 1, whole, partial(surely, search))
    return search.as_signs(goal, 1, whole, then=steps)


def _root_degree(term: Term, base: Term) -> int:
    return lcm(*(Fraction(dict(monomial).get(base, 0)).denominator for monomial in normal(term)))


def _cleared(search: Search, goal: Goal) -> tuple[Term, _Powers] | None:
    """A numerator, and powers that seem positive and make up the divisor, if the term has a denominator."""
    if all(k > 0 for monomial in normal(goal.term) for _, k in monomial):
        return None
    constant, parts = factors(goal.term)
    above, below = [], []
    for part, k in parts.items():
        sign = search.sign(goal, part) if k < 0 and k % 2 else 1
        if k % 1:
            return None
        if k > 0 or not sign:
            above.append(part ** max(k, 1))
        if k < 0:
            below.append((simplified(sign * part), -k) if sign else (part, 1 - k))
            constant *= sign or 1
    return simplified(apply("mul", constant, *above)), below


def _with_fact_cleared(
    search: Search, goal: Goal, fact: Fact, numerator: Term, below: _Powers, then: Prover
) -> Proof | None:
    divisor = apply("mul", *(part**k for part, k in below))

    def met(part: Goal) -> Proof | None:
        return at_once(part) or _as_a_product(search, part, divisor, fact[0], [partial(surely, search), at_once])

    premises = [(numerator, fact[1]) if other == fact else other for other in goal.conditions()]
    return search.lemma(goal, goal.term, premises, [], met, then)


def _solutions(search: Search, goal: Goal) -> Iterator[tuple[str, Term, Term]]:
    """(x, h, a) for equations h = a*x + b = 0 in which a seems positive; constant ones first."""
    found = [
        (name, zero, parts[0])
        for zero in equations(goal.facts)
        for name in sorted(zero.variables, reverse=True)
        if (parts := linear_parts(simplified(zero), name)) and search.plausible(goal.about(parts[0], True))
    ]
    return iter(sorted(found, key=lambda item: (len(item[2].variables), item[1].depth)))


def _eliminated(search: Search, goal: Goal, name: str, zero: Term, slope: Term, then: Prover) -> Proof | None:
    """Solve the equation for the variable, and forget it."""
    opposite = next(term for term, _ in goal.facts if simplified(term) is simplified(-zero))
    value = simplified((slope * var(name) - zero) / slope)

    def side(fact: Term, part: Goal) -> Proof | None:
        return search.rewritten(part, 1, fact / slope, partial(surely, search))

    def without_it(part: Goal) -> Proof | None:
        premises = [fact for fact in part.conditions() if not is_algebraic(fact[0]) or factors(fact[0])[0] != 0]
        return search.lemma(part, part.term, premises, [], at_once, then)

    steps: list[Prover] = [partial(side, zero), partial(side, opposite), without_it]
    return search.step(goal, 1, rules.equal, var(name), value, then=steps)


def _with_roots_named(search: Search, goal: Goal, roots: list[Term], then: Prover) -> Proof | None:
    """Each root becomes a variable, with the equation that defines it."""
    taken, premises, values = set(goal.variables()), goal.conditions(), []
    renamed = {}
    for base in roots:
        taken.add(name := fresh_name("r", taken))
        degree = _root_degree(goal.term, base)
        renamed[base] = (r := var(name), degree)
        divides = any(dict(monomial).get(base, 0) < 0 for monomial in normal(goal.term))
        premises += [(r, divides), (r**degree - base, False), (base - r**degree, False)]
        values.append((name, base ** fmpq(1, degree)))
    summands = (
        single(((renamed[b][0], int(k * renamed[b][1])) if b in renamed else (b, k) for b, k in monomial), c)
        for monomial, c in normal(goal.term).items()
    )

    def met(part: Goal) -> Proof | None:
        return at_once(part) or search.rewritten(part, 1, simplified(part.term), partial(surely, search))

    return search.lemma(goal, to_term(total(summands)), premises, values, met, then)


def _with_room(search: Search, goal: Goal, then: Prover) -> Proof | None:
    """A strict goal exceeds a small multiple of a positive monomial: the one that the samples leave most room for."""
    cloud, options = search.cloud(goal), []
    for part in dict.fromkeys([ONE, *map(monomial_term, list(normal(goal.term))[:200])]):
        if cloud.size and evidently(search, goal.about(part, True)) and all(v > 0 for v in cloud(part)):
            options.append((min(exact(f / m) for f, m in zip(cloud(goal.term), cloud(part), strict=True)), part))
    room, part = max(options, key=lambda option: option[0], default=(fmpq(0), ONE))
    if not room > 0:
        return None
    margin = part / (64 * fmpq((1 / room).ceil()))
    whole = apply("add", margin, simplified(goal.term - margin))
    steps: list[Prover] = [partial(evidently, search), then]
    return search.as_signs(goal, 0, whole, [0], then=steps)
