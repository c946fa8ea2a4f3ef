"""The order in which the methods for an integral are tried."""

from dataclasses import replace
from functools import partial

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import ZERO, Term
from verify.prover.search import Attempts, Search
from verify.prover.suggestions.antiderivatives import Source
from verify.prover.tactics.integrals import comparison, exact, numeric
from verify.prover.tactics.integrals.steps import Plan, Task


def integrate(search: Search, goal: Goal, fuel: int, integral: Term) -> Attempts:
    task = Task(search, goal, fuel, integral)
    if exact.is_empty(task):
        yield task.step(Plan([], [(ZERO, ZERO)]))
    if (order := exact.order(search, task.domain, task.start, task.stop)) <= 0:
        yield search.step(
            goal, fuel, *((rules.branch, integral, 0) if order else (rules.cases, task.stop - task.start))
        )
        return
    if isinstance(spans := exact.smooth_spans(task), Term):
        yield search.step(goal, fuel, rules.cases, spans)
        return
    yield from exact.by_antiderivatives(task, spans, Source.TABLE if integral.variables else Source.REDUCTION)
    if task.bounded:  # no bound is better than the exact value
        return
    if not integral.variables:
        yield numeric.by_quadrature(task)
    elif _seems_an_identity(task):
        yield from exact.by_antiderivatives(task, spans, Source.REDUCTION)
    else:
        yield from _in_closed_form(task, spans)
        yield numeric.on_smaller_ranges(task, partial(_in_closed_form, spans=spans))
    if not task.bounded:
        yield from exact.by_antiderivatives(task, spans, Source.SYMPY)


def _in_closed_form(task: Task, spans: list[exact.Span]) -> Attempts:
    """An exact value may leave a harder goal than a smaller range does, so it gets less fuel."""
    yield from comparison.by_comparison(task)
    frugal = replace(task, fuel=max(task.fuel - 1, 0))
    yield from exact.by_antiderivatives(frugal, spans, Source.REDUCTION)
    task.bounded = frugal.bounded


def _seems_an_identity(task: Task) -> bool:
    """Whether a rough quadrature finds no sign at a few points. Then only an exact value can help."""
    cloud = task.search.cloud(task.domain)
    values = cloud.rows(range(4, min(cloud.size, 12)))(task.goal.term)
    sizes = cloud.rows(range(4, min(cloud.size, 12)))(task.integral)
    return 2 * sum(not abs(value) > abs(size) * 1e-9 for value, size in zip(values, sizes, strict=True)) > len(values)
