"""Integrals with a parameter, compared point by point with something whose primitive is known."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from math import factorial, inf
from typing import NamedTuple

from flint import arb, fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.enclosure import Evaluation
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.integration.rules import INFINITE
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval
from verify.kernel.reals.terms import ZERO, LimitError, Term, apply, const, substitute, subterms, var
from verify.prover.explaining.explanation import tidy
from verify.prover.search import Attempts, Proof, Prover, quick_arithmetic
from verify.prover.suggestions.algebra import linear_parts, simplified
from verify.prover.suggestions.antiderivatives import Source, antiderivative
from verify.prover.tactics.integrals.exact import order
from verify.prover.tactics.integrals.numeric import partition_of, plan
from verify.prover.tactics.integrals.partition import Piece
from verify.prover.tactics.integrals.steps import Plan, Task, integral_in
from verify.prover.witnesses.samples import exact

_MAX_ORDER = 8
_ROUGH_TRIES = 3
_HEAD_BITS, _BITS = 24, 64
_LARGEST_SCALE = 1000


class _Bound(NamedTuple):
    """A function of the integral's variable, in a plain form, with its primitive."""

    primitive: Term
    slope: Term


def _solved(task: Task) -> tuple[int, Term] | None:
    """(1, B) if the goal says that the integral is above B, and (-1, B) if below."""
    term = substitute(task.goal.term, {task.integral: var(task.value)})
    if integral_in(Goal(term)) or not (parts := linear_parts(term, task.value)):
        return None
    sign = task.search.sign(task.domain, parts[0])
    return (sign, simplified(-parts[1] / parts[0])) if sign else None


def by_comparison(task: Task) -> Attempts:
    """One side is the bound that the goal needs. The other need only show that the integral converges."""
    if (solved := _solved(task)) is None or (task.start.op, task.stop.op) == ("-inf", "inf"):
        return
    side, bound = solved
    head, span = _head(task)
    for sharp in chain(_from_the_bound(task, bound), () if head else _from_a_series(task, side, bound)):
        gap = (task.body - sharp.slope) * side
        strictly = task.goal.strict and task.search.plausible(span.about(gap, True))
        if not _fits(task, span, sharp, side) or not _pointwise(task, span.about(gap, strictly)):
            continue
        fitting = (rough for rough in _rough(task, span, sharp) if _fits(task, span, rough, -side))
        for rough in islice(fitting, _ROUGH_TRIES):
            yield (attempt := replace(task)).step(_plan(task, head, (sharp, rough)[::side], strictly))
            if attempt.bounded:
                break


def _head(task: Task) -> tuple[list[Piece], Goal]:
    """Quadrature up to where the range of a varying upper limit starts, and the domain of the last piece."""
    least = task.goal.box.get(task.stop.name, REALS).lo if task.stop.op == "var" else NEG_INF
    if least is not NEG_INF:
        head = apply("integral", *task.integral.args[:3], least)
        if not head.variables and order(task.search, task.domain, const(least), task.start) < 0:
            partition = partition_of(replace(task, integral=head))
            while partition.accuracy < _HEAD_BITS and partition.refine():
                pass
            if partition.error < inf:
                return partition.pieces(), task.between(const(least), task.stop)
    return [], task.between(task.start, task.stop)


def _plan(task: Task, head: list[Piece], bounds: tuple[_Bound, ...], strictly: bool) -> Plan:
    lower, upper = bounds
    pair, search = (lower.primitive, upper.primitive), task.search
    provers: dict[Term, Prover] = {
        term: partial(search.rewritten, fuel=task.fuel, term=form, then=partial(_pointwise, task))
        for term, form in zip(task.gaps(pair), (task.body - lower.slope, (task.body - upper.slope) * -1), strict=True)
    }
    start, stop = task.loose_limits(*[pair[0] + pair[1]] * 2)
    if not head:
        return Plan([], [pair], [], (start, stop), strictly, provers=provers)
    first = plan(task, head)
    cuts, limits = [*first.cuts, head[-1].stop], (first.by_limit[0], stop)
    return Plan(cuts, [*first.pairs, pair], first.models, limits, provers=first.provers | provers)


def _fits(task: Task, span: Goal, bound: _Bound, side: int) -> bool:
    """Whether the bound seems to stay below the integrand (side 1) or above it (side -1)."""
    return task.search.plausible(span.about((task.body - bound.slope) * side))


def _from_the_bound(task: Task, bound: Term) -> Iterator[_Bound]:
    """The bound itself, as a function of a limit that varies: this compares the derivatives of both sides."""
    for limit, sign in ((task.stop, 1), (task.start, -1)):
        for name in sorted(limit.variables - task.body.variables):
            if parts := linear_parts(limit, name):
                primitive = tidy(sign * substitute(bound, {var(name): (task.x - parts[1]) / parts[0]}))
                with suppress(RejectedError):
                    yield _Bound(primitive, simplified(derivative(primitive, task.name)))


def _from_a_series(task: Task, side: int, bound: Term) -> Iterator[_Bound]:
    """A constant, then Taylor polynomials in the integrand's one argument or in a parameter, if they suffice."""
    names = sorted(task.body.variables - {task.name})
    if names and not {task.start.op, task.stop.op} & set(INFINITE):
        mean = simplified(bound / (task.stop - task.start))
        yield _Bound(mean * task.x, mean)
    starts = [(inner, fmpq(0))] if names and (inner := _sole_argument(task, task.body)) else []
    for name in names:
        lo, hi = task.goal.box.get(name, REALS)
        starts += [(var(name), end) for end in (lo, hi, fmpq(0)) if end not in (INF, NEG_INF) and lo <= end <= hi]
    for start in dict.fromkeys(starts):
        with suppress(RejectedError, LimitError):
            yield from islice((found for found in _series(task, *start) if _suffices(task, found, side, bound)), 2)


def _series(task: Task, inner: Term, centre: fmpq) -> Iterator[_Bound]:
    w, total = var(task.value), _Bound(ZERO, ZERO)
    slope = substitute(task.body, {inner: w})
    for k in range(min(4 + 2 * task.search.effort, _MAX_ORDER) + 1):
        task.search.tick()
        if (coefficient := simplified(substitute(slope, {w: const(centre)}) / factorial(k))) is not ZERO:
            summand = coefficient * (inner - centre) ** k if k else coefficient
            if (found := antiderivative(task.search, task.domain, summand, task.name, Source.REDUCTION)) is None:
                return
            yield (total := _Bound(total.primitive + found, total.slope + summand))
        slope = simplified(derivative(slope, w.name))


def _sole_argument(task: Task, term: Term) -> Term | None:
    """The smallest proper subterm through which alone the term depends on its variables."""
    w = var(task.value)
    inner = (node for node in subterms(term)[:-1] if node.variables == term.variables)
    return next((node for node in inner if substitute(term, {node: w}).variables == {w.name}), None)


def _pointwise(task: Task, goal: Goal) -> Proof | None:
    """Prove a goal between the limits; if it has one argument, as a lemma about the range of that."""
    search, w = task.search, var(task.value)
    if inner := _sole_argument(task, goal.term):
        limits = Evaluation(goal.box, _BITS, quick_arithmetic)
        lo, hi = (limits.plain(point) or REALS for point in (task.start, task.stop))
        side = (
            Evaluation({task.name: Interval(lo.lo, hi.hi), **goal.box}, _BITS, quick_arithmetic).plain(inner) or REALS
        )
        ends = [(w - side.lo) if side.lo is not NEG_INF else None, (const(side.hi) - w) if side.hi is not INF else None]
        premises = [(h, search.plausible(goal.about(substitute(h, {w: inner}), True))) for h in ends if h]
        lemma = substitute(goal.term, {inner: w})
        if search.prove(Goal(lemma, goal.strict).assuming(premises), task.fuel):
            parameters = (lemma, premises, [(w.name, inner)])
            if proof := search.with_value(
                goal, task.fuel, lambda known: search.step(known, task.fuel, rules.instance, *parameters)
            ):
                return proof
    return search.prove(goal, task.fuel)


def _suffices(task: Task, series: _Bound, side: int, bound: Term) -> bool:
    upper, lower = (
        ZERO if point.op in INFINITE else substitute(series.primitive, {task.x: point})
        for point in (task.stop, task.start)
    )
    return task.search.plausible(task.domain.about((upper - lower - bound) * side))


def _rough(task: Task, span: Goal, sharp: _Bound) -> Iterator[_Bound]:
    """Simple functions with a primitive, which may lie on one side of the integrand."""
    x, cloud = task.x, task.search.cloud(span)
    yield _Bound(ZERO, ZERO)
    if found := antiderivative(task.search, task.domain, task.body, task.name, Source.REDUCTION):
        yield _Bound(found * 2, task.body * 2)
    shapes = [_Bound(f, simplified(derivative(f, task.name))) for f in (x, apply("exp", -x), apply("atan", x), 1 / x)]
    finite = [point for point in (task.start, task.stop) if point.op not in INFINITE]
    for shape in (*shapes[2 - len(finite) :], sharp):
        ratio = task.body / shape.slope
        sizes = [abs(value) for value in cloud(ratio) if value.is_finite()]
        scales = [simplified(2 * substitute(ratio, {x: point})) for point in finite]
        scales = [scale for scale in scales if scale.variables]
        if (most := max(sizes, key=arb.mid, default=arb(0))) < _LARGEST_SCALE:
            scales += [const(sign * 4 * (int(exact(most).ceil()) + 1)) for sign in (1, -1)]
        yield from (_Bound(shape.primitive * scale, shape.slope * scale) for scale in scales)
