"""Induction, where the step follows from a multiple of the hypothesis and an inequality without the sum."""

from collections.abc import Iterator
from functools import partial

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.discrete import integers as kernel
from verify.kernel.reals.discrete import summation
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.special import rules as special
from verify.kernel.reals.terms import ONE, ZERO, Term, apply, substitute, var
from verify.prover.search import Attempts, Proof, Prover, Search, at_once
from verify.prover.suggestions.algebra import linear_parts, rational_value, simplified
from verify.prover.tactics.discrete.steps import SUMS, fresh, later, nodes, valued
from verify.prover.witnesses.lattice import lattice_points
from verify.prover.witnesses.samples import exact, whole_variables

_MAX_STRIDE, _MAX_FIRST = 4, 40
_INSIDE = "inside the step of an induction"


def attempts(search: Search, goal: Goal, fuel: int) -> Attempts:
    is_nested = search.notes.get(_INSIDE)
    for name in whole_variables(goal.facts) if fuel >= 0 and not is_nested else ():
        if name not in goal.term.variables or (rest := _remainder(goal, var(name))) is None:
            continue
        for start, kept in _starts(goal, name):
            step = kernel.induction(goal, name, start, kept)[-1]
            domain = Goal(rest, False, step.box, step.facts[:-1])
            clouds = [search.cloud(domain), *lattice_points(search.cloud(domain), domain, 0)]
            failing = [cloud.column(name)[row] for cloud in clouds for row in cloud.violations(rest, False)]
            if not failing:
                yield search.step(
                    goal, fuel, kernel.induction, name, start, kept, then=[partial(_step, search, fuel, name)]
                )
            elif start.op == "const" and (last := max(map(exact, failing))) < min(
                start.value + _MAX_FIRST, goal.box[name].hi
            ):
                yield search.step(goal, fuel, kernel.gap, var(name) - last)


def _starts(goal: Goal, name: str) -> Iterator[tuple[Term, list[int]]]:
    """Each whole lower bound on the variable, with the conditions that bound it from above."""
    parts = [linear_parts(term, name) if name in term.variables else None for term, _ in goal.conditions()]
    bounds = [(index, *found) for index, found in enumerate(parts) if found and found[0].op == "const"]
    kept = [index for index, slope, _ in bounds if slope.value < 0]
    for start in dict.fromkeys(simplified(-offset / slope) for _, slope, offset in bounds if slope.value > 0):
        if kernel.is_plainly_whole(goal, start):
            yield start, kept


def _stride(total: Term, n: Term) -> int | None:
    """How many terms a sum gains from n to n + 1, if nothing else in it changes."""
    body, k, a, b = total.args
    if n.name in (body.variables - k.variables) | a.variables or b.op == "inf":
        return None
    stride = rational_value(substitute(b, {n: n + 1}) - b)
    return int(stride) if stride is not None and stride in range(1, _MAX_STRIDE + 1) else None


def _remainder(goal: Goal, n: Term) -> Term | None:
    """What the step needs besides the hypothesis; None if that still depends on a sum."""
    totals = [total for total in nodes(goal.term, SUMS) if n.name in total.variables]
    if not totals:
        return substitute(goal.term, {n: n + 1}) - goal.term
    if len(totals) > 1 or (stride := _stride(totals[0], n)) is None:
        return None
    v, (body, k, _, b) = fresh("v", goal), totals[0].args
    now = substitute(goal.term, {totals[0]: v})
    grown = apply(
        "add" if totals[0].op == "sum" else "mul", v, *(substitute(body, {k: b + j + 1}) for j in range(stride))
    )
    found = _multiple(substitute(now, {n: n + 1, v: grown}), now, v)
    return found and found[1]


def _multiple(following: Term, now: Term, v: Term) -> tuple[Term, Term] | None:
    """(factor, rest) with following = factor*now + rest, where the rest is free of v."""
    try:
        slopes = [derivative(term, v.name) for term in (following, now)]
    except RejectedError:
        return None
    if any(v.name in slope.variables or slope is ZERO for slope in slopes):
        return None
    factor = slopes[0] / slopes[1]
    return factor, substitute(following, {v: ZERO}) - factor * substitute(now, {v: ZERO})


def _step(search: Search, fuel: int, name: str, goal: Goal) -> Proof | None:
    """The hypothesis is the last fact. Write the longer sum by the shorter one, and give that a name."""
    n, v = var(name), fresh("v", goal)
    totals = [total for total in nodes(goal.facts[-1][0], SUMS) if name in total.variables]
    finish: Prover = partial(valued, search, fuel=fuel, then=partial(_from_the_hypothesis, search, fuel, v), also=-1)
    if not totals:
        return finish(goal)
    [short], k = totals, fresh("k", goal, v)

    def named(known: Goal) -> Proof | None:
        return search.step(known, fuel, summation.telescope, short, k.name, v.name, [], [], then=[finish])

    def peeled(long: Term, count: int, known: Goal) -> Proof | None:
        if not count:
            return search.step(known, fuel, rules.equal, long.args[3], short.args[3], then=[named])
        shorter = apply(long.op, *long.args[:3], long.args[3] - 1)
        return search.step(known, fuel, special.rewrite, long, 1, then=[partial(peeled, shorter, count - 1)])

    return peeled(substitute(short, {n: n + 1}), _stride(short, n) or 1, goal)


def _from_the_hypothesis(search: Search, fuel: int, v: Term, goal: Goal) -> Proof | None:
    if not goal.facts:
        return None
    now = goal.facts[-1][0]
    found = _multiple(goal.term, now, v) if v.name in now.variables else (ONE, goal.term - now)
    if found is None:
        return None

    def by_fact(part: Goal) -> Proof | None:
        return at_once(part) or search.step(part, fuel, rules.signs, [])

    def by_signs(known: Goal) -> Proof | None:
        search.notes[_INSIDE] = True
        try:
            return search.step(known, fuel, rules.signs, [0] * goal.strict, then=[by_fact, later(search, fuel + 1)])
        finally:
            search.notes[_INSIDE] = False

    rest = ZERO * now if found[1] is ZERO else found[1]
    return search.rewritten(goal, fuel, found[0] * now + rest, by_signs)
