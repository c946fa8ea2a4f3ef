"""Tactics that follow a derivative: to a face of the domain, from a zero, or around a stationary point."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.enclosure import Box
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import identical
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval
from verify.kernel.reals.terms import ONE, ZERO, LimitError, Term, substitute, subterms, var
from verify.prover.search import Attempts, Proof, Search
from verify.prover.suggestions.algebra import difficulty, linear_parts, roots, simplified
from verify.prover.tactics.subdivision import cut_point
from verify.prover.witnesses.samples import is_zero, simplest_between


def _slopes(goal: Goal) -> Iterator[tuple[str, Term]]:
    """Each variable with its derivative; the simplest variables first."""
    found = []
    for name in sorted(goal.term.variables):
        try:
            found.append((name, derivative(goal.term, name)))
        except RejectedError:
            continue
    yield from sorted(found, key=lambda item: (item[0] in item[1].variables, len(subterms(item[1]))))


def limits(search: Search, goal: Goal, name: str, rising: bool) -> tuple[list[tuple[Term, bool]], list[int]]:
    """The bounds on the variable behind it, each with its strictness, and the conditions that bound it ahead."""
    anchors: dict[Term, bool] = {}
    ahead = []
    for index, (term, strict) in enumerate(goal.conditions()):
        if name not in term.variables or (parts := linear_parts(term, name)) is None:
            continue
        sign = search.sign(goal, parts[0]) * (1 if rising else -1)
        if sign < 0:
            ahead.append(index)
        elif sign > 0:
            anchor = simplified(-parts[1] / parts[0])
            anchors[anchor] = anchors.get(anchor, False) or strict
    return list(anchors.items()), ahead


def _vanishes(search: Search, goal: Goal, name: str, value: Term) -> bool:
    try:
        face = substitute(goal.term, {var(name): value})
        values = search.cloud(goal)(face)
        return any(map(is_zero, values)) and not any(v != 0 for v in values) and identical(face, ZERO)
    except LimitError:
        return False


def to_a_face(search: Search, goal: Goal, fuel: int, *, only_affine: bool = False) -> Attempts:
    """The derivative has one sign, so the least value is on a face. Steps that surely simplify are free."""
    options = []
    for name, slope in _slopes(goal):
        affine = name not in slope.variables
        if (only_affine and not affine) or not (sign := search.sign(goal, slope)):
            continue
        for rising in (True, False) if not any(v != 0 for v in search.cloud(goal)(slope)) else (sign > 0,):
            anchors, ahead = limits(search, goal, name, rising)
            for anchor, strict in anchors:
                alone = len(goal.term.variables) == 1
                natural = affine or (alone and (_vanishes(search, goal, name, anchor) or _simplifies(goal.term, slope)))
                aparts = [False, True] if goal.strict else [strict]
                options += [(not natural, (name, anchor, rising, apart, ahead)) for apart in aparts]
    failed = 0  # free steps could be taken in any order: after one fails, the others are speculative
    for cost, parameters in sorted(options, key=lambda option: option[0]):
        if (left := fuel - max(cost, failed)) >= 0 and search.applies(goal, rules.monotone, *parameters):
            yield search.step(goal, left, rules.monotone, *parameters)
            failed = 1


def _with_side(goal: Goal, name: str, lo: fmpq, hi: fmpq) -> Goal:
    return replace(goal, box={**goal.box, name: Interval(lo, hi)})


def near_a_zero(search: Search, goal: Goal, fuel: int) -> Attempts:
    """The term is 0 on a face: cut off a strip in which it grows away from that face."""
    for name, slope in _slopes(goal):
        lo, hi = goal.box.get(name, REALS)
        for end, far, direction in ((lo, hi, 1), (hi, lo, -1)):
            if end is INF or end is NEG_INF or not _touches(search, goal, name, end):
                continue
            width = abs(far - end) if far is not INF and far is not NEG_INF else fmpq(4)
            for halvings in (0, 1, 2, 3, 4, 6, 8, 12, 16):
                strip = _with_side(goal, name, *sorted((end, end + direction * width / 2**halvings)))
                if search.plausible(strip.about(direction * slope, goal.strict and len(goal.box) == 1)):
                    if halvings or not Interval(lo, hi).bounded:  # stay clear of where the slope turns
                        point = cut_point(strip.box[name])
                        yield search.step(goal, fuel - (len(goal.term.variables) > 1), rules.split, name, point)
                        if len(goal.term.variables) == 1:
                            return
                    break


def _touches(search: Search, goal: Goal, name: str, end: fmpq) -> bool:
    return search.touches(_with_side(goal, name, end, end))


def at_a_zero(search: Search, goal: Goal, fuel: int, stuck: Box) -> Attempts:
    """Subdividing stalled inside the box: cut at the simplest point there."""
    for name, (lo, hi) in sorted(stuck.items()):
        side = goal.box.get(name, REALS)
        if Interval(lo, hi).bounded and hi - lo < fmpq(1, 256):
            point = simplest_between(lo - 64 * (hi - lo), hi + 64 * (hi - lo))
            if side.lo < point < side.hi and _touches(search, _pinned(goal, stuck, name), name, point):
                yield search.step(goal, fuel - 1, rules.split, name, point)
                return


def _pinned(goal: Goal, stuck: Box, free: str) -> Goal:
    for name, side in stuck.items():
        if name != free and side.bounded:
            slack = 64 * (side.hi - side.lo)
            point = simplest_between(side.lo - slack, side.hi + slack)
            goal = _with_side(goal, name, point, point) if slack < 1 else goal
    return goal


def far_out(search: Search, goal: Goal, fuel: int) -> Attempts:
    """On an infinite range, cut where the term has begun to grow for good."""
    for name, slope in _slopes(goal):
        lo, hi = goal.box.get(name, REALS)
        if lo is NEG_INF and hi is INF:
            yield search.step(goal, fuel - 2 * (len(goal.term.variables) > 1), rules.split, name, fmpq(0))
            return
        if Interval(lo, hi).bounded:
            continue
        direction, end = (1, lo) if hi is INF else (-1, -hi)
        if search.plausible(goal.about(direction * slope)):
            continue
        for start in (fmpq(2) ** k for k in (0, 1, 2, 3, 5, 8, 16, 64)[: 8 if len(goal.term.variables) == 1 else 3]):
            tail = _with_side(goal, name, *((start, INF) if hi is INF else (NEG_INF, -start)))
            if start > end and search.plausible(tail.about(direction * slope)) and search.cloud(tail).size:
                point = direction * (2 * start if start > 1 else start)
                yield search.step(goal, fuel - min(len(goal.term.variables), 2), rules.split, name, point)
                break


def around_a_turn(search: Search, goal: Goal, fuel: int) -> Attempts:
    """The term falls up to a point and rises after it, so its least value is there."""
    cloud = search.cloud(goal)
    for name, slope in _slopes(goal):
        if name not in slope.variables or (search.sign(goal, slope) and any(v != 0 for v in cloud(slope))):
            continue
        others = [var(other) for other in sorted(goal.term.variables - {name})]
        guesses = [value for value in (*others, ZERO, ONE) if _vanishes(search, goal, name, value)]
        for root in dict.fromkeys((*guesses, *roots(slope, name))):
            gap = var(name) - root
            if cloud.sign(gap) or cloud.sign(gap * slope) != 1 or not all(value.is_finite() for value in cloud(gap)):
                continue
            steps = [partial(_from_the_turn, search, fuel - 1, name, root, rising) for rising in (True, False)]
            yield search.step(goal, fuel - 1, rules.cases, gap, then=steps)


def _from_the_turn(search: Search, fuel: int, name: str, root: Term, rising: bool, goal: Goal) -> Proof | None:
    ahead = limits(search, goal, name, rising)[1]
    steps = (
        search.step(goal, fuel, rules.monotone, name, root, rising, apart, ahead) for apart in {False, goal.strict}
    )
    return next(filter(None, steps), None) or search.prove(goal, fuel)


def at_a_turn(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Split into cases so that a derivative gets one sign, or one bound becomes the binding one."""
    questions: list[Term] = []
    for name, slope in _slopes(goal):
        if sign := search.sign(goal, slope):
            anchors, _ = limits(search, goal, name, sign > 0)
            questions += [simplified(a - b) for (a, _), (b, _) in combinations(anchors, 2)]
        elif name not in slope.variables:
            questions.append(simplified(slope))
        else:
            questions += [var(name) - root for root in roots(slope, name) if not root.variables]
    cloud = search.cloud(goal)
    for question in dict.fromkeys(questions):
        if cloud.sign(question) == 0 and all(value.is_finite() for value in cloud(question)):
            yield search.step(goal, fuel - 1, rules.cases, question)


def from_a_turn(search: Search, goal: Goal, fuel: int) -> Attempts:
    """The term vanishes, or is stationary, somewhere beside the domain: start the segment there."""
    for name, slope in _slopes(goal):
        if (sign := search.sign(goal, slope)) and name in slope.variables:
            anchors, ahead = limits(search, goal, name, sign > 0)
            for root in roots(slope, name):
                if root not in dict(anchors):
                    for apart in dict.fromkeys((False, goal.strict)):
                        yield search.step(goal, fuel - 2, rules.monotone, name, root, sign > 0, apart, ahead)


def halve(search: Search, goal: Goal, fuel: int) -> Attempts:
    """The last resort: cut the longest side, and try everything on each half."""
    sides = {name: goal.box.get(name, REALS) for name in sorted(goal.term.variables)}
    name = max(sides, key=lambda name: sides[name].hi + -sides[name].lo)
    if sides[name].lo < sides[name].hi:
        yield search.step(goal, fuel - 3, rules.split, name, cut_point(sides[name]))


def _simplifies(term: Term, slope: Term) -> bool:
    return difficulty(slope) == 0 < difficulty(term)
