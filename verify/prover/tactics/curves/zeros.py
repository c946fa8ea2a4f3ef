"""Zeros of a term in one variable: find one exactly, and follow the derivatives from it."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from flint import arb, fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal
from verify.kernel.reals.intervals import REALS
from verify.kernel.reals.terms import Term, apply, subterms, var
from verify.prover.search import Attempts, Proof, Search
from verify.prover.suggestions.algebra import bases, simplified
from verify.prover.suggestions.recognition import closed_form, relation
from verify.prover.tactics.slopes import limits
from verify.prover.witnesses.samples import Cloud, exact, is_zero, simplest_between

_MAX_ORDER, _MAX_SIZE, _MAX_TURNS = 12, 600, 6


def first_derivative_at(term: Term, name: str, point: arb) -> tuple[int, Term] | None:
    """The first derivative that does not vanish at the point, with its order. None if one has no value there."""
    here = Cloud({name: [point]}, 1)
    for order in range(_MAX_ORDER):
        if not (value := here(term)[0]).is_finite() or len(subterms(term)) > _MAX_SIZE:
            break
        if not is_zero(value):
            return order, term
        term = simplified(derivative(term, name))
    return None


def along(term: Term, name: str, lo: fmpq, hi: fmpq) -> list[arb]:
    """The term's values at evenly spaced points, ends included."""
    return Cloud({name: [arb(lo + (hi - lo) * k / 24) for k in range(25)]}, 25)(term)


def by_derivatives(search: Search, name: str, anchor: Term, rising: bool, order: int, goal: Goal) -> Proof | None:
    """The term and its derivatives below this order vanish at the anchor, and that one has the right sign."""
    if not order or name not in goal.term.variables:
        return search.prove(goal, 2)

    def slope(part: Goal) -> Proof | None:
        again = partial(by_derivatives, search, name, anchor, rising, order - 1)
        return search.rewritten(part, 1, simplified(part.term), again)

    parameters = (name, anchor, rising, goal.strict, limits(search, goal, name, rising)[1])
    return search.step(goal, 1, rules.monotone, *parameters, then=[slope, partial(search.prove, fuel=2)])


def around_a_zero(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Cut out a neighbourhood of an inner zero, in which the first derivative that is not 0 there stays positive."""
    [name] = goal.term.variables
    side = goal.box.get(name, REALS)
    for value in _inner_zeros(search, goal, name) if not goal.strict else ():
        zero = closed_form(value)
        if zero is None or (found := first_derivative_at(goal.term, name, Cloud({}, 1)(zero)[0])) is None:
            continue
        (order, last), centre = found, exact(value)
        for radius in (fmpq(1, 2**k) for k in range(1, 14) if order):
            lo, hi = (
                simplest_between(end - radius / 8, end + radius / 8) for end in (centre - radius, centre + radius)
            )
            values = along(last, name, lo, hi)
            if side.lo <= lo and hi <= side.hi and all(v > values[12] / 4 for v in values):
                yield _cut_out(search, goal, fuel, (lo, hi), zero, order)
                return


def _cut_out(search: Search, goal: Goal, fuel: int, ends: tuple[fmpq, fmpq], zero: Term, order: int) -> Proof | None:
    [name], outside = goal.term.variables, partial(search.prove, fuel=fuel)

    def around(part: Goal) -> Proof | None:
        steps = [partial(by_derivatives, search, name, zero, rising, order) for rising in (True, False)]
        return search.step(part, 1, rules.cases, var(name) - zero, then=steps)

    def above(part: Goal) -> Proof | None:
        return search.step(part, fuel, rules.split, name, ends[1], then=[around, outside])

    return search.step(goal, fuel, rules.split, name, ends[0], then=[outside, above])


def _inner_zeros(search: Search, goal: Goal, name: str) -> Iterator[arb]:
    """Local minima at which the term seems to be 0: by Newton's method on the slope."""
    cloud, slope = search.cloud(goal), derivative(goal.term, name)
    rows = sorted(zip(cloud.column(name), cloud(slope), strict=True), key=lambda row: row[0].mid())
    signed = [(x, value) for x, value in rows if value != 0]
    turns = [(a, b) for (a, before), (b, after) in pairwise(signed) if before < 0 < after]
    for lo, hi in turns[:_MAX_TURNS]:
        x = ((lo + hi) / 2).mid()
        for _ in range(12):
            here = Cloud({name: [x]}, 1)
            f, first, second = (here(term)[0] for term in (goal.term, slope, derivative(slope, name)))
            if is_zero(first) or not lo < x < hi:
                break
            x = (x - first / second).mid()
        if lo < x < hi and abs(f) < 1e-12:
            yield x


def by_related_logarithms(search: Search, goal: Goal, fuel: int) -> Attempts:
    """A constant that seems to be 0: replace a logarithm by the combination of the others that it seems to equal."""
    atoms, here = [base for base in bases(normal(goal.term)) if base.op == "log"], Cloud({}, 1)
    if (
        goal.strict
        or not 1 < len(atoms) <= 8
        or not is_zero(here(goal.term)[0])
        or simplified(goal.term) is not goal.term
    ):
        return
    weights = dict(zip(atoms, relation([here(atom)[0] for atom in atoms]) or (), strict=False))
    if (old := next((atom for atom, weight in weights.items() if abs(weight) == 1), None)) is None:
        return
    new = apply("add", *(-weights[old] * weight * atom for atom, weight in weights.items() if atom is not old))

    def compared(left: Term, right: Term, part: Goal) -> Proof | None:
        return search.with_value(
            part, 0, lambda known: search.step(known, 0, rules.compare, left, right, "exp", fmpq(1))
        )

    steps = [partial(compared, old, new), partial(compared, new, old), partial(search.prove, fuel=fuel)]
    yield search.step(goal, fuel, rules.equal, old, new, then=steps)
