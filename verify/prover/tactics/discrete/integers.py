"""Tactics for whole variables: a finite part by cases, and the rest over the reals or by induction."""

from collections.abc import Iterator
from functools import partial
from math import gcd, lcm, prod

from flint import arb, fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.discrete import integers as kernel
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import cleared, normal, scaled, to_term
from verify.kernel.reals.intervals import INF, NEG_INF, REALS
from verify.kernel.reals.terms import LimitError, Term, apply, var
from verify.prover.search import Attempts, Proof, Prover, Search
from verify.prover.suggestions.algebra import factors, rational_value
from verify.prover.tactics.discrete import functions, induction
from verify.prover.tactics.discrete.infinity import at_infinity, by_its_order
from verify.prover.tactics.discrete.steps import (
    GAMMAS,
    JUMPS,
    SPECIAL,
    from_only,
    later,
    nodes,
    other_facts,
    refuted,
    sides,
    within_a_share,
)
from verify.prover.tactics.forms.comparisons import in_one_exponential
from verify.prover.tactics.forms.signs import by_parts, is_zero_term
from verify.prover.witnesses.samples import Cloud, clamped, exact, is_zero, whole_variables

_FEW = 6  # so many points are tried one by one before anything else


def whole_part(goal: Goal, term: Term) -> tuple[Term, fmpq] | None:
    """(p, c) such that the term is a positive multiple of p - c, where p is whole and has no common factor."""
    try:
        polynomial = dict(normal(term))
    except LimitError:
        return None
    offset = polynomial.pop((), fmpq(0))
    if not polynomial:
        return None
    scale = fmpq(lcm(*(int(c.q) for c in polynomial.values())), gcd(*(int(c.p) for c in polynomial.values())))
    part = to_term(scaled(polynomial, scale))
    return (part, -offset * scale) if kernel.is_plainly_whole(goal, part) else None


def _least(bound: fmpq, strict: bool) -> fmpq:
    return fmpq(bound.floor() + 1 if strict else bound.ceil())


def tightened(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Round a bound on a whole quantity, as from n > 1/2 to n >= 1."""
    conditions = [fact for fact in (*other_facts(goal), *sides(goal)) if not nodes(fact[0], JUMPS)]
    bounds = [(*found, strict) for term, strict in conditions if (found := whole_part(goal, term))]
    for part, bound, strict in bounds:
        least = _least(bound, strict)
        if not any(other is part and known >= least for other, known, _ in bounds):
            steps: list[Prover] = [partial(refuted, search), later(search, fuel)]
            yield search.step(goal, fuel, kernel.gap, part + (1 - least), then=steps)
            return


def without_denominators(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Multiply a strict condition by its whole denominator, so that it can be rounded."""
    known = {found[0] for term, _ in goal.facts if not nodes(term, JUMPS) and (found := whole_part(goal, term))}
    for term, strict in other_facts(goal):
        if strict and len(term.variables) > 1 and not nodes(term, JUMPS):
            numerator, divisors = cleared(normal(term))
            found, divisor = whole_part(goal, to_term(numerator)), apply("mul", *(base**k for base, k in divisors))
            if divisors and found and found[0] not in known and search.plausible(goal.about(divisor, True)):
                steps: list[Prover] = [partial(search.as_signs, fuel=0, term=term * divisor), later(search, fuel)]
                yield search.step(goal, fuel, rules.have, to_term(numerator), True, then=steps)
                return


def resolve(search: Search, goal: Goal, fuel: int) -> Attempts:
    """For a goal whose only floors are those that make its variables whole."""
    if not goal.defined:
        yield search.step(goal, fuel, rules.defined)
        return
    if (sizes := _sizes(goal)) and prod(sizes.values()) <= _FEW:
        yield from by_cases(search, goal, fuel)
        return
    yield from is_zero_term(search, goal, fuel)
    yield from by_its_order(search, goal, fuel)
    if goal.term.op != "add":
        yield from by_parts(search, goal, fuel)
    if found := list(functions.tidied(search, goal, fuel)):
        yield from found
        return
    real = Goal(goal.term, goal.strict, goal.box, tuple(f for f in other_facts(goal) if rational_value(f[0]) is None))
    if nodes(goal.term, GAMMAS):
        yield from induction.attempts(search, goal, fuel)
    if not (failures := _failures(search, real, whole_variables(goal.facts))):
        yield from _first_apart(search, goal, fuel)
        yield within_a_share(search, lambda: next(filter(None, _over_the_reals(search, goal, fuel, real)), None))
    else:
        yield from _with_room(search, goal, fuel, real)
        yield from _between_factors(search, goal, fuel)
    if not goal.term.variables and not real.facts:
        return
    yield from by_cases(search, goal, fuel)
    yield from _cuts(search, goal, fuel, failures)
    if not nodes(goal.term, GAMMAS):
        yield from induction.attempts(search, goal, fuel - 1)


def _first_apart(search: Search, goal: Goal, fuel: int) -> Attempts:
    """With equality at the first value, taking that apart leaves the rest a margin."""
    if len(goal.term.variables) == 1 and (name := min(goal.term.variables)) in whole_variables(goal.facts):
        lo, grows = goal.box.get(name, REALS).lo, any(value > 0 for value in search.cloud(goal)(goal.term))
        if lo is not NEG_INF and grows and is_zero(Cloud({name: [arb(lo)]}, 1)(goal.term)[0]):
            yield cut(search, goal, fuel, var(name) - lo, later(search, fuel), later(search, fuel))


def _over_the_reals(search: Search, goal: Goal, fuel: int, real: Goal) -> Attempts:
    simple = tuple(fact for fact in real.facts if _is_about(fact[0], goal.term))
    if search.plausible(smaller := Goal(goal.term, goal.strict, goal.box, simple)):
        yield from in_one_exponential(search, goal, fuel, smaller)
        if len(goal.variables()) == 1:
            yield from at_infinity(search, goal, fuel)
        yield from_only(search, goal, fuel, simple)
        if not search.effort:
            return
    yield from_only(search, goal, fuel, real.facts)


def _is_about(fact: Term, term: Term) -> bool:
    return fact.variables <= term.variables and not nodes(fact, SPECIAL)


def _relevant(goal: Goal) -> list[str]:
    used = goal.term.variables.union(*(term.variables for term, _ in other_facts(goal) if rational_value(term) is None))
    return [name for name in whole_variables(goal.facts) if name in used]


def _sizes(goal: Goal) -> dict[str, int]:
    """How many values each bounded whole variable takes."""
    bounded = {name: side for name in _relevant(goal) if (side := goal.box.get(name, REALS)).bounded}
    return {name: int(side.hi - side.lo) + 1 for name, side in bounded.items()}


def by_cases(search: Search, goal: Goal, fuel: int, *, most: int = 0) -> Attempts:
    """Try each value of a variable that has few."""
    sizes = _sizes(goal)
    most = most or (64 if len(goal.variables()) == 1 else 12) << min(2 * search.effort, 9)
    if sizes and sizes[name := min(sizes, key=sizes.__getitem__)] <= most:
        yield one_by_one(search, goal, fuel, name)


def one_by_one(search: Search, goal: Goal, fuel: int, name: str) -> Proof | None:
    lo, hi = goal.box[name]
    if lo == hi:
        return search.prove(goal, fuel)
    again = partial(one_by_one, search, fuel=fuel, name=name)
    return cut(search, goal, fuel, var(name) - fmpq(((lo + hi) / 2).floor()), again, again)


def cut(search: Search, goal: Goal, fuel: int, term: Term, low: Prover, high: Prover) -> Proof | None:
    """The cases term <= 0 and term >= 1."""

    def is_whole(needed: Goal) -> Proof | None:
        return search.step(needed, fuel, kernel.whole, term) or search.prove(needed, fuel)

    return search.step(goal, fuel, kernel.gap, term, then=[is_whole, low, high])


def _failures(search: Search, real: Goal, names: list[str]) -> list[dict[str, fmpq]]:
    """Where the goal fails once its variables may be any reals. Most such places are near the ends of the box."""
    cloud = search.cloud(real)
    count, columns = 400, {name: (cloud.column(name) * 400)[:400] for name in sorted(real.variables())}
    for index, name in enumerate(names):
        lo, hi = side = real.box.get(name, REALS)
        start = lo if lo is not NEG_INF else -12 if hi is INF else hi - 25
        stride, reach = (2, 3, 5, 7, 11, 13)[index % 6] ** 0.5, 25 if len(names) == 1 or lo is NEG_INF else 5
        columns[name] = [clamped(arb(start) + reach * (row * stride % 1) ** 1.5, side) for row in range(count)]
    clouds = [cloud, Cloud(columns, count).meeting(real.facts)] if cloud.size else []
    return [
        {name: exact(points.column(name)[row]) for name in names}
        for points in clouds
        for row in points.violations(real.term, real.strict)
    ]


def _with_room(search: Search, goal: Goal, fuel: int, real: Goal) -> Attempts:
    """A whole number above m - 1 is at least m."""
    if found := whole_part(goal, goal.term):
        weaker = found[0] + (1 - _least(found[1], goal.strict))
        if search.plausible(real.about(weaker, True)):
            steps: list[Prover] = [partial(from_only, search, fuel=fuel, facts=real.facts), later(search, fuel)]
            yield search.step(goal, fuel, rules.have, weaker, True, then=steps)


def _between_factors(search: Search, goal: Goal, fuel: int) -> Attempts:
    """A factor in several whole variables changes its sign between two whole numbers."""
    for factor in factors(goal.term)[1]:
        found = whole_part(goal, factor) if len(factor.variables) > 1 and factor is not goal.term else None
        if found and search.sign(goal, factor) == 0:
            step = later(search, fuel - 1)
            yield cut(search, goal, fuel - 1, found[0] - fmpq(found[1].floor()), step, step)


def _cuts(search: Search, goal: Goal, fuel: int, failures: list[dict[str, fmpq]]) -> Attempts:
    """Cut out the gap in which the goal fails over the reals; if none is known, part the first values from the rest."""
    for name, point, cost in _places(search, goal, failures):
        step = later(search, fuel - cost)
        yield cut(search, goal, fuel - cost, var(name) - point, step, step)
        return


def _places(search: Search, goal: Goal, failures: list[dict[str, fmpq]]) -> Iterator[tuple[str, fmpq, int]]:
    names = _relevant(goal)
    gaps = {name: sorted({fmpq(at[name].floor()) for at in failures if at[name].q != 1}) for name in names}
    for name in sorted(filter(gaps.__getitem__, names), key=lambda name: max(map(abs, gaps[name]))):
        lo, hi = goal.box.get(name, REALS)
        point = gaps[name][0] if lo is NEG_INF and hi is not INF else gaps[name][-1]
        if lo <= point < hi:
            yield (
                name,
                point,
                int(abs(point) > (64 << 2 * search.effort if len(names) == 1 else 8 << search.effort)) * 9,
            )
    for name in names:
        lo, hi = goal.box.get(name, REALS)
        if lo is not NEG_INF and (point := lo + 4 ** min(search.effort + 1, 5) - 1) < hi:
            yield name, point, 1
