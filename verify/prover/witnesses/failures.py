"""The search for points at which a goal fails. The kernel confirms a point before it is reported."""

from collections.abc import Iterator
from random import Random

from flint import arb, fmpq

from verify.kernel.reals.calculus import own_obligations
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import INF, NEG_INF, REALS
from verify.kernel.reals.terms import BINDERS, ONE, ZERO, LimitError, Term, const, is_whole, substitute, subterms, var
from verify.prover.search import Search, at_once
from verify.prover.suggestions.algebra import equations, linear_parts, roots, simplified
from verify.prover.tactics.facts.premises import linearly
from verify.prover.witnesses.descent import descents
from verify.prover.witnesses.lattice import lattice_points
from verify.prover.witnesses.samples import (
    Cloud,
    clamped,
    exact,
    has_integral,
    is_zero,
    on_the_lattice,
    sample,
    simplest_between,
    whole_variables,
)

Point = dict[str, Term]
_TRIES = 4


def needs(search: Search, goal: Goal) -> Iterator[Goal]:
    """Goals whose failure leaves the term without a value; inside an integral or a sum, its variable is free."""
    for node in _outside_branches(goal.term, {}):
        if node.op == "if":
            for part, (h, strict) in zip(node.args[1:], ((node.args[0], False), (-node.args[0], True)), strict=True):
                if not (at_once(dead := goal.about(-h, not strict)) or linearly(search, dead)):
                    yield from needs(search, goal.about(part).assuming([(h, strict)]))
        elif node.op in ("sum", "prod"):
            body, k, a, b = node.args
            yield from (goal.about(*is_whole(limit)) for limit in (a, b) if limit.op != "inf")
            between = [is_whole(k), (k - a, False), *([] if b.op == "inf" else [(b - k, False)])]
            yield from needs(search, goal.about(body).assuming(between))
        elif node.op == "integral":
            body, x, *limits = node.args
            for a, b in (limits, limits[::-1]):
                ends = [(sign * (x - end), True) for end, sign in ((a, 1), (b, -1)) if end.op not in ("inf", "-inf")]
                yield from needs(search, goal.about(body).assuming(ends))
        else:
            yield from (goal.about(*needed) for needed in own_obligations(node))


def _outside_branches(term: Term, seen: dict[Term, None]) -> dict[Term, None]:
    """The subterms that need a value wherever `term` has one, each after its arguments."""
    if term not in seen:
        for arg in term.args[:1] if term.op == "if" else term.args[2:] if term.op in BINDERS else term.args:
            _outside_branches(arg, seen)
        seen[term] = None
    return seen


def failing_points(search: Search, goal: Goal, effort: int) -> Iterator[Point]:
    """Exact points that seem to be in the domain and to break the goal, short ones first."""
    for equation in equations(goal.facts):
        solved = [(name, parts) for name in sorted(equation.variables) if (parts := linear_parts(equation, name))]
        options = [(name, simplified(-offset / slope)) for name, (slope, offset) in solved]
        options = options or [(name, root) for name in sorted(equation.variables) for root in roots(equation, name)]
        for name, value in options[:2]:
            yield from _on_a_surface(search, goal, name, value, equation, effort)
        if options:
            return
    names = sorted(goal.variables())
    is_costly = any(node.op in ("sum", "prod", "erfc") for node in subterms(goal.term))
    for cloud in _clouds(search, goal, names, effort):
        search.tick()
        values = cloud(goal.term)
        zeros = [row for row, value in enumerate(values) if goal.strict and is_zero(value)]
        if is_costly:  # far out, a tiny value is more likely than a zero
            zeros = [row for row in zeros if values[row] == 0 or cloud.moderate(row, goal.term)][:2]
        rows = sorted(zeros + [row for row, value in enumerate(values) if value < 0])
        rows.sort(key=lambda row: (not values[row] < 0, sum(float(abs(cloud.column(x)[row]).atan()) for x in names)))
        for row in rows[:_TRIES] + rows[_TRIES:][-_TRIES:]:
            point = {name: _snapped(cloud.column(name)[row]) for name in names}
            yield _shortened(goal, dict(point))
            yield {name: const(value) for name, value in point.items()}
    if goal.strict:
        inner = goal.term.args[0] if goal.term.op == "abs" else goal.term
        for name in sorted(inner.variables):
            for root in roots(inner, name)[:8]:
                yield from _on_a_surface(search, goal, name, root, inner, effort)
    if not names and (effort > 1 or not has_integral(goal.term) or not search.cloud(goal)(goal.term)[0] > 0):
        yield {}


def _on_a_surface(search: Search, goal: Goal, name: str, value: Term, solved: Term, effort: int) -> Iterator[Point]:
    """Failing points with one variable given in closed form by the others."""
    facts = tuple(fact for fact in goal.facts if simplified(fact[0]) not in (simplified(solved), simplified(-solved)))
    try:
        smaller = Goal(goal.term, goal.strict, goal.box, facts).with_replaced({var(name): value})
    except LimitError:
        return
    for point in failing_points(search, smaller, effort):
        point = dict.fromkeys(sorted(value.variables), ONE) | point
        yield point | {name: simplified(substitute(value, {var(x): v for x, v in point.items()}))}


def _clouds(search: Search, goal: Goal, names: list[str], effort: int) -> Iterator[Cloud]:
    yield search.cloud(goal)
    yield from lattice_points(search.cloud(goal), goal, effort)
    if not names or not effort:
        return
    yield _cloud(
        goal,
        names,
        [{x: side.lo for x, side in box.items() if side.bounded} for box in search.notes.get("suspects", [])[-50:]],
    )
    if effort == 1:
        yield _landmarks(goal, names)
    for seed in range(1, 1 + (1 if has_integral(goal.term) else effort)):
        yield sample(goal, 100 * effort + seed)
    if effort > 1 and not has_integral(goal.term):
        for least in descents(search, goal, min(effort - 1, 6)):
            found = {name: exact(least.column(name)[0]) for name in names}
            gaps = [fmpq(1, 10**digits) for digits in (2, 4, 6, 9, 12, 20)]
            yield _cloud(
                goal, names, [{x: simplest_between(v - gap, v + gap) for x, v in found.items()} for gap in gaps]
            )
            yield least


def _cloud(goal: Goal, names: list[str], points: list[dict[str, fmpq]]) -> Cloud:
    columns = {x: [clamped(arb(point.get(x, 0)), goal.box.get(x, REALS)) for point in points] for x in names}
    return on_the_lattice(Cloud(columns, len(points)), goal.box, whole_variables(goal.facts)).meeting(goal.facts)


def _landmarks(goal: Goal, names: list[str]) -> Cloud:
    """Points at and very near the ends, 0, 1 and the zeros of subterms, and points very far out."""
    marks: dict[str, list[fmpq]] = {}
    for name in names:
        parts = [node for node in subterms(goal.term) if node.variables == {name} and node.depth <= 5]
        zeros = [root for part in parts[:30] for root in roots(part, name)]
        values = [value for root in (*zeros, ZERO, ONE) if (value := Cloud({}, 1)(root)[0]).is_finite()]
        ends = [end for end in goal.box.get(name, REALS) if end is not INF and end is not NEG_INF]
        marks[name] = list(dict.fromkeys([*ends, *map(_snapped, values)]))[:12]
    sizes = [
        fmpq(10) ** k for k in (-60, -40, -25, -16, -12, -8, -6, -4, -2, 2, 4, 8, 12, 20, 40, 100, 300, 1000, 3000)
    ]
    offsets, random = [fmpq(0), *sizes, *(-size for size in sizes)], Random(0)
    points = []
    for index in range(max(map(len, marks.values())) if len(names) == 1 else 12):
        base = {
            x: marks[x][index % len(marks[x])] if index < 3 or len(names) == 1 else random.choice(marks[x])
            for x in names
        }
        moving = names if index < 3 else random.sample(names, 1)
        points += [{x: value + offset * (x in moving) for x, value in base.items()} for offset in offsets]
    return _cloud(goal, names, points)


def _snapped(value: arb) -> fmpq:
    """The simplest fraction that the ball may stand for."""
    centre = exact(value)
    radius = exact(value.rad()) * 2
    return simplest_between(centre - radius, centre + radius) if radius else centre


def _shortened(goal: Goal, point: dict[str, fmpq]) -> Point:
    """Round each coordinate to the shortest number that still breaks the goal."""
    for name, value in point.items():
        scale = fmpq(10) ** (len(str(abs(value).ceil())) - 1)
        decimals = [(value / unit + fmpq(1, 2)).floor() * unit for unit in (scale / 10**k for k in range(70))]
        options = [fmpq(0), fmpq(1), *(c for c in decimals if c.height_bits() < value.height_bits())]
        side = goal.box.get(name, REALS)
        options = [option for option in dict.fromkeys(options) if side.lo <= option <= side.hi]
        options = options[:6] if has_integral(goal.term) else options
        columns = {x: [arb(v)] * len(options) for x, v in point.items()} | {name: list(map(arb, options))}
        cloud = Cloud(columns, len(options))
        for row, (option, result) in enumerate(zip(options, cloud(goal.term), strict=True)):
            inside = all(cloud(h)[row] > 0 or (not strict and is_zero(cloud(h)[row])) for h, strict in goal.facts)
            if inside and (result < 0 or (goal.strict and result == 0)):
                point[name] = option
                break
    return {name: const(value) for name, value in point.items()}
