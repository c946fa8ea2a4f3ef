"""Tactics that use the facts: equations, implied bounds, contradictions, and non-negative combinations."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, combinations, combinations_with_replacement

from flint import arb, fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError, derivative, necessities, obligations
from verify.kernel.reals.enclosure import Evaluation
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import Monomial, Polynomial, normal, scaled, to_term, total
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval
from verify.kernel.reals.terms import ONE, Fact, LimitError, Term, apply, const, var
from verify.prover.search import (
    Attempts,
    DeadEndError,
    Proof,
    Prover,
    Search,
    at_once,
    domain_key,
    has_sign,
    quick_arithmetic,
)
from verify.prover.suggestions.algebra import bases, linear_parts, monomial_term, rational_value, simplified, solutions
from verify.prover.suggestions.simplex import nonnegative_solution
from verify.prover.witnesses.descent import descents
from verify.prover.witnesses.samples import exact, has_integral, simplest_between

_MAX_GENERATORS, _MAX_IMPLIED = 900, 40


def range_of(goal: Goal, term: Term) -> Interval:
    """A rough enclosure, with short ends."""
    lo, hi = Evaluation(goal.box, 80, quick_arithmetic, partial=True).plain(term) or REALS
    return Interval(_shortened(lo), -_shortened(-hi))


def _shortened(lo: fmpq) -> fmpq:
    if lo is NEG_INF or lo.height_bits() <= 40:
        return lo
    if lo.height_bits() > 1000:
        return fmpq(min(int(lo.floor()), 2**100)) if lo > -(2**100) else NEG_INF
    return simplest_between(lo - abs(lo) / 2**16, lo - abs(lo) / 2**18)


def live_facts(goal: Goal) -> list[Fact]:
    """The facts that are linked to the goal through shared variables, less those that a variable of their own meets."""
    facts = [fact for fact in goal.facts if rational_value(fact[0]) is None]
    names = set(goal.term.variables)
    uses = Counter(name for term, _ in facts for name in term.variables)
    own = {name for name, count in uses.items() if count == 1 and name not in names and name not in goal.box}
    facts = [fact for fact in facts if not any(_moves_freely(fact[0], name) for name in own & fact[0].variables)]
    while grown := {name for term, _ in facts if term.variables & names for name in term.variables} - names:
        names |= grown
    return [fact for fact in facts if fact[0].variables & names]


def _moves_freely(term: Term, name: str) -> bool:
    parts = linear_parts(term, name)
    return parts is not None and parts[0].op == "const"


def eliminate(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Replace a variable whose value is fixed by the box or by an equation."""
    fixed = [(name, const(side.lo)) for name, side in sorted(goal.box.items()) if side.lo == side.hi]
    for name, value in [*fixed, *solutions(goal)][:3] if search.allows("eliminate", goal) else ():
        divides = not has_integral(value) and not all(at_once(goal.about(*need)) for need in obligations(value))
        if not divides or search.plausible(goal.has_value(value)):
            with search.without("eliminate", goal):
                proof = search.step(goal, fuel, rules.equal, var(name), value)
            yield proof
            if not divides:
                raise DeadEndError


def _as_sum(search: Search, goal: Goal, fuel: int, parts: Sequence[Fact]) -> Proof | None:
    """Prove the goal as a sum of parts, each with the strictness that it is known to have."""
    terms = [term for term, _ in parts]
    whole = apply("add", *terms)
    if sum(term.op != "const" or term.value != 0 for term in terms) == 1 or whole.op == "const":
        return search.rewritten(goal, fuel, whole, lambda known: _by_facts(search, known))
    positive = [term for term, strict in parts if strict]
    chosen = [i for i, arg in enumerate(whole.args) if arg in positive or (arg.op == "const" and arg.value > 0)]
    checks = [lambda part: _by_facts(search, part)] * len(whole.args)
    signs = chosen[:1] if goal.strict else []
    return search.rewritten(goal, fuel, whole, lambda known: search.step(known, fuel, rules.signs, signs, then=checks))


def _by_facts(search: Search, goal: Goal) -> Proof | None:
    """Close a product of facts and of terms whose sign an enclosure shows."""
    if (proof := at_once(goal)) or goal.term.op != "mul":
        return proof or search.prove(goal, 1 + search.effort)
    return search.step(goal, 0, rules.signs, [], then=[lambda part: _by_facts(search, part)] * len(goal.term.args))


def _remainders(goal: Goal) -> Iterator[tuple[Fact, Term]]:
    """A multiple of a fact that cancels a summand of the goal, and what it leaves."""
    target = normal(goal.term)
    for term, strict in live_facts(goal):
        polynomial = normal(term)
        ratios = (target[monomial] / c for monomial, c in polynomial.items() if monomial and monomial in target)
        for weight in dict.fromkeys(ratio for ratio in ratios if ratio > 0):
            yield (weight * term, strict), to_term(total([target, scaled(polynomial, -weight)]))


def from_one_fact(search: Search, goal: Goal, fuel: int) -> Attempts:
    for (part, strict), rest in _remainders(goal):
        needed = goal.strict and not strict
        if at_once(goal.about(rest, needed, defined=True)):
            yield _as_sum(search, goal, fuel, [(part, strict), (rest, needed)])


def less_one_fact(search: Search, goal: Goal, fuel: int) -> Attempts:
    for (part, strict), rest in _remainders(goal):
        needed = goal.strict and not strict
        if rest.variables and search.prove(goal.about(rest, needed, defined=False), fuel - 2):
            yield search.as_signs(goal, fuel - 2, part + rest, [int(needed)] if goal.strict else [])


def tighten(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Shrink the box to a bound that one fact implies, when that is a real gain."""
    for term, strict in live_facts(goal):
        for name in sorted(term.variables):
            parts = linear_parts(term, name)
            if parts is None or parts[0].op != "const":
                continue
            slope = parts[0].value
            direction = 1 if slope > 0 else -1
            edge = simplified(-parts[1] / abs(slope))  # direction * x >= edge
            new, (lo, hi) = range_of(goal, edge).lo, goal.box.get(name, REALS)
            old, far = (lo, hi) if slope > 0 else (-hi, -lo)
            gain = old is NEG_INF or old < 0 <= new or old == 0 or (far is not INF and 4 * (new + -old) > far - old)
            if old < new <= far and gain:
                summands = [(term / abs(slope), strict), (edge - new, False)]
                steps = [partial(_as_sum, search, fuel=fuel, parts=summands), partial(search.prove, fuel=fuel)]
                yield search.step(goal, fuel, rules.have, direction * var(name) - new, False, then=steps)
                return


def combine(search: Search, goal: Goal, fuel: int, *, degree: int) -> Attempts:
    """Write the goal as a non-negative combination of the conditions and, from degree 2, products and squares."""
    key = ("combine", goal.term, goal.strict, domain_key(goal), degree, search.effort // 3 * (degree - 1))
    if key in search.notes:
        return
    generators = _generators(goal, degree)
    target = normal(goal.term)
    columns: list[dict[Monomial | None, fmpq]] = [dict(normal(term).items()) for term, _ in generators]
    wanted: dict[Monomial | None, fmpq] = dict(target.items())
    if goal.strict:  # weights w with sum(w * generator) = (1 + m) * goal, where the strict ones add up to 1 or more
        columns = [
            column | {None: fmpq(1)} if strict else column
            for column, (_, strict) in zip(columns, generators, strict=True)
        ]
        columns += [dict(scaled(target, -1).items()), {None: fmpq(-1)}]
        wanted[None] = fmpq(1)
    weights = nonnegative_solution(columns, wanted, search.tick, 30_000 << min(search.effort, 6))
    if weights is None:
        search.notes[key] = True
    else:
        scale = 1 + weights.get(len(generators), 0)
        parts = [(weights[i] / scale * term, strict) for i, (term, strict) in enumerate(generators) if i in weights]
        yield _as_sum(search, goal, fuel, parts)


def _generators(goal: Goal, degree: int) -> list[Fact]:
    facts = live_facts(goal)
    polynomials = [normal(term) for term in (goal.term, *(term for term, _ in facts))]
    atoms = list(dict.fromkeys(base for polynomial in polynomials for base in bases(polynomial)))
    basic = facts + [bound for atom in atoms for bound in _range_facts(goal, atom)]
    found = [(ONE, True), *basic]
    if degree > 1:
        squares = [(square, False) for square in _squares(polynomials, atoms)]
        pairs = [*combinations_with_replacement(basic, 2), *((a, b) for a in squares for b in basic)]
        found += squares + [(a * b, first and second) for (a, first), (b, second) in pairs]
        found = found[:_MAX_GENERATORS]
    monomials = dict.fromkeys(monomial for polynomial in polynomials for monomial in polynomial if monomial)
    return found + [bound for monomial in monomials for bound in _range_facts(goal, monomial_term(monomial))]


def _range_facts(goal: Goal, term: Term) -> list[Fact]:
    side = range_of(goal, term)
    lower = [(term - side.lo, term.op == "exp" and side.lo == 0)] if side.lo is not NEG_INF else []
    signed = [(term, has_sign(side, True))] if side.lo > 0 else []
    return lower + signed + ([(const(side.hi) - term, False)] if side.hi is not INF else [])


def _squares(polynomials: Sequence[Polynomial], atoms: Sequence[Term]) -> list[Term]:
    """Squares of sums and differences of atoms, and of the square roots of summands."""
    even = [m for polynomial in polynomials for m in polynomial if m and all(exponent % 2 == 0 for _, exponent in m)]
    halves = [monomial_term(tuple((base, exponent // 2) for base, exponent in monomial)) for monomial in even]
    parts = list(dict.fromkeys([*halves, *(atom for atom in atoms if atom.variables), ONE]))[:12]
    return [(a + sign * b) ** 2 for a, b in combinations(parts, 2) for sign in (-1, 1)]


def with_a_multiplier(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Subtract a nonlinear fact times its Lagrange multiplier, estimated at the least point found."""
    curved = [fact for fact in live_facts(goal) if not any(linear_parts(fact[0], x) for x in fact[0].variables)]
    if not curved or fuel < 1 or len(curved) > 2 or (best := next(descents(search, goal, 1, steps=30), None)) is None:
        return
    for term, strict in curved:
        names = sorted(term.variables)
        pull, push = ([best(derivative(part, name))[0] for name in names] for part in (goal.term, term))
        estimate = sum(a * b for a, b in zip(pull, push, strict=True)) / sum((b * b for b in push), arb(0))
        if not estimate > 0 or not abs(best(term)[0]) < 0.001:
            continue
        value, slack = exact(estimate), fmpq(1, 200)
        near = [const(simplest_between(v * (1 - slack), v * (1 + slack))) for v in (value, value * value)]
        for weight in dict.fromkeys((near[0], simplified(near[1] ** fmpq(1, 2)), const(_shortened(value)))):
            rest, needed = simplified(goal.term - weight * term), goal.strict and not strict
            if search.prove(Goal(rest, needed, goal.box), fuel - 1):
                yield _as_sum(search, goal, fuel, [(weight * term, strict), (rest, needed)])


def where_facts_have_values(search: Search, goal: Goal, fuel: int) -> Proof | None:
    """Prove the goal with what its facts say merely by having a value, as log(x) >= 0 says x > 0."""
    implied = dict.fromkeys(needed for term, _ in goal.facts for needed in necessities(term))
    new = [needed for needed in implied if not at_once(goal.about(*needed))]

    def assuming(needs: Sequence[Fact], known: Goal) -> Proof | None:
        if not needs:
            return search.prove(known, fuel)
        steps: list[Prover] = [lambda needed: Proof(needed, "fact"), partial(assuming, needs[1:])]
        return search.step(known, fuel, rules.have, *needs[0], then=steps)

    return assuming(new, goal) if 0 < len(new) <= _MAX_IMPLIED else None


def linearly(search: Search, goal: Goal) -> Proof | None:
    """Linear arithmetic on the facts, which needs no sample points."""
    with suppress(LimitError, RejectedError):
        if goal.facts and all(at_once(goal.about(*needed, defined=True)) for needed in obligations(goal.term)):
            attempts = chain(from_one_fact(search, goal, 0), combine(search, goal, 0, degree=1))
            return next(filter(None, attempts), None)
    return None
