"""Tactics that bound the summands of a goal one by one."""

from collections.abc import Iterator
from functools import partial

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal, to_term
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval
from verify.kernel.reals.terms import Term, apply
from verify.prover.search import Attempts, Search, by_enclosure
from verify.prover.suggestions.algebra import difficulty, grouped, monomial_term, simplified
from verify.prover.tactics.forms.signs import distributed
from verify.prover.witnesses.samples import exact, simplest_between


def summand_by_summand(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Bound each summand from below on its own, when the sample points leave room for that."""
    yield from _by_variable(search, goal, fuel)
    if whole := _with_floors(search, goal):
        yield search.as_signs(goal, fuel - 1, whole, [0] if goal.strict else [])


def _by_variable(search: Search, goal: Goal, fuel: int) -> Attempts:
    """The summands with one variable may be positive together, as when they fall to 0 at infinity, and the rest too."""
    summands = list(_flattened(goal.term))
    for name in sorted(goal.term.variables) if len(goal.term.variables) > 1 and difficulty(goal.term) else ():
        moving, rest = (apply("add", *(t for t in summands if (name in t.variables) == has)) for has in (True, False))
        if moving.op == "add" and rest.variables and search.plausible(goal.about(moving)):
            chosen = [
                index for index, part in enumerate((rest, moving)) if search.plausible(goal.about(part, goal.strict))
            ]
            if chosen and search.plausible(goal.about(rest)):
                yield search.as_signs(goal, fuel - 1, rest + moving, chosen[:1] if goal.strict else [])


def tail_by_summands(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Where the term falls toward a positive limit, cut so far out that its summands can be bounded one by one."""
    [name] = goal.term.variables
    lo, hi = goal.box.get(name, REALS)
    if fuel < 1 or not difficulty(goal.term):
        return
    if Interval(lo, hi).bounded:
        yield from _at_a_singular_end(search, goal, fuel, name)
    if (lo is NEG_INF) == (hi is INF):
        return
    direction = 1 if hi is INF else -1
    for start in (fmpq(direction * 2**k) for k in (2, 4, 8, 16, 24, 40)):
        if lo < start < hi:
            tail = rules.split(goal, name, start)[direction > 0]
            if search.sign(tail, direction * derivative(goal.term, name)) < 0 and (whole := _with_floors(search, tail)):
                far = partial(search.as_signs, fuel=fuel, term=whole, chosen=[0] if goal.strict else [])
                steps = [partial(search.prove, fuel=fuel), far][::direction]
                yield search.step(goal, fuel, rules.split, name, start, then=steps)
                return


def _at_a_singular_end(search: Search, goal: Goal, fuel: int, name: str) -> Attempts:
    """No enclosure tames x*log(x) at 0. Cut off a strip so thin that the summands can be bounded one by one."""
    lo, hi = goal.box[name]
    if simplified(goal.term) is not goal.term or search.touches(goal):
        return
    groups = grouped(normal(goal.term), lambda base: base.op == "log" and bool(base.variables))
    by_logarithm = goal.about(apply("add", *(to_term(c) * monomial_term(m) for m, c in groups.items())), goal.strict)
    for side, end in enumerate((lo, hi) if len(groups) > 1 else ()):
        points = [end + (lo + hi - 2 * end) / 2**k for k in (3, 6, 10, 16, 40)]
        strips = [rules.split(by_logarithm, name, point)[side] for point in points]
        if by_enclosure(rules.split(goal, name, points[-1])[side]):
            continue
        for point, strip in zip(points[:-1], strips, strict=False):
            if whole := _with_floors(search, strip):
                near = partial(search.as_signs, fuel=fuel - 1, term=whole, chosen=[0] if goal.strict else [])
                steps = [near, partial(search.prove, fuel=fuel)][:: 1 - 2 * side]
                yield search.step(goal, fuel, rules.split, name, point, then=steps)
                return


def _with_floors(search: Search, goal: Goal) -> Term | None:
    """The goal as a positive constant plus summands that each seem positive on their own."""
    cloud, summands = search.cloud(goal), list(_flattened(goal.term))
    if sum(bool(part.variables) for part in summands) < 2 or not cloud.size:
        return None
    if not all(value.is_finite() for part in summands for value in cloud(part)):
        return None
    least = [min(exact(value) for value in cloud(part)) for part in summands]
    if not (room := sum(least, fmpq(0)) / len(least)) > 0:
        return None
    floors = [simplest_between(value - room * fmpq(9, 10), value - room * fmpq(3, 4)) for value in least]
    parts = [part - floor for part, floor in zip(summands, floors, strict=True) if part.op != "const"]
    spare = sum(part.value if part.op == "const" else floor for part, floor in zip(summands, floors, strict=True))
    return apply("add", spare, *parts)


def _flattened(term: Term) -> Iterator[Term]:
    if term.op == "mul" and sorted(arg.op for arg in term.args) == ["add", "const"]:
        inner, scale = sorted(term.args, key=lambda arg: arg.op)
        term = distributed(scale.value, inner)
    if term.op == "add":
        for arg in term.args:
            yield from _flattened(arg)
    else:
        yield term
