"""Enclosing the infimum and the supremum of an expression. Each end is a verdict of the kernel."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from time import monotonic
from typing import Any

from flint import fmpq

from verify.budget import BudgetError
from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.enclosure import enclose
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import INF, NEG_INF, Interval
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.statements import facts_of
from verify.kernel.reals.terms import ZERO, LimitError, Relation, Term, apply, const, substitute, subterms, var
from verify.prover.decision import Decision, condition_texts, decide, searching
from verify.prover.explaining.printing import decimal_text
from verify.prover.reading import conditions_on, misspellings, read_expression
from verify.prover.search import OutOfTimeError
from verify.prover.suggestions.sympy_terms import from_sympy
from verify.prover.witnesses.descent import descents
from verify.prover.witnesses.samples import Cloud, exact, has_integral

_MAX_DIGITS = 60
_HUGE = fmpq(10**30)  # values that keep passing this are reported as unbounded
_LARGEST = fmpq(10**1000)


@dataclass(frozen=True)
class Enclosure:
    """Decimal strings, rounded outward, or `-inf` and `inf`."""

    lower: str
    upper: str


@dataclass(frozen=True)
class Bounds:
    """Enclosures of the infimum and the supremum, which hold whatever the verdict.

    `verdict` is `proved` when each is two units in the last place wide at most, or lies beyond 10^30; `undecided` when
    one is wider; and `undefined` when the expression lacks a value somewhere. `reason` says more.
    """

    min: Enclosure
    max: Enclosure
    verdict: str = "proved"
    reason: str = ""
    warnings: tuple[str, ...] = ()


def bound(expression: Any, where: Any = (), *, digits: int = 6, timeout: float = 10) -> Bounds:
    """Enclose the infimum and supremum of text or a sympy expression, to `digits` decimal places if possible."""
    if type(digits) is not int or not 0 <= digits <= _MAX_DIGITS:
        raise InputError(f"digits must be a whole number from 0 to {_MAX_DIGITS}, not {digits!r}")
    texts = condition_texts(where, expression)
    if isinstance(expression, str):
        term, premises = read_expression(expression, texts)
        return replace(_bound(term, premises, digits, timeout), warnings=misspellings([expression, *texts]))
    term = expression if isinstance(expression, Term) else from_sympy(expression)
    return _bound(term, conditions_on([term], texts), digits, timeout)


def _bound(term: Term, premises: list[Relation], digits: int, timeout: float) -> Bounds:
    start, unknown = monotonic(), Enclosure("-inf", "inf")
    valued = decide([Relation(apply("abs", term), ">=", ZERO)], premises, timeout=timeout)
    if valued.vacuous:
        raise InputError("the conditions contradict each other, so the expression takes no value")
    if not valued:
        return Bounds(unknown, unknown, valued.verdict, valued.reason)
    varies = bool(term.variables)
    least = _infimum(term, premises, digits, start + timeout / (1 + varies))
    most = _negated(_infimum(-term, premises, digits, start + timeout)) if varies else least
    wide = [name for name, ends in (("infimum", least), ("supremum", most)) if not _is_tight(ends, digits)]
    reason = f"the {' and the '.join(wide)} could not be enclosed to {digits} places" if wide else ""
    enclosures = (Enclosure(*_texts(ends, digits)) for ends in (least, most))
    return Bounds(next(enclosures), next(enclosures), "undecided" if wide else "proved", reason)


def decimal_bounds(term: Term, digits: int) -> tuple[str, str]:
    """Certified decimal bounds on a term without variables."""
    if term.variables:
        raise InputError(f"expected a constant, but the formula uses the unknown name {min(term.variables)!r}")
    return _texts(_infimum(term, [], digits, monotonic() + 60), digits)


def _negated(ends: Interval) -> Interval:
    return Interval(-ends.hi, -ends.lo)


def _is_tight(ends: Interval, digits: int) -> bool:
    return (ends.hi - ends.lo) * 10**digits <= 2 if ends.bounded else ends.hi <= -_HUGE or ends.lo >= _HUGE


def _texts(ends: Interval, digits: int) -> tuple[str, str]:
    lower, upper = (repr(end) if end is INF or end is NEG_INF else decimal_text(end, digits) for end in ends)
    return lower, upper


def _floor(value: fmpq, unit: fmpq) -> fmpq:
    return (value / unit).floor() * unit


def _infimum(term: Term, premises: list[Relation], digits: int, deadline: float) -> Interval:
    """Multiples of 10^-digits around the infimum: a level proved to lie below the term, and one that it reaches."""
    unit = fmpq(1, 10**digits)
    if not term.variables:
        with suppress(RejectedError):
            value = enclose(term, precision=4096)
            if value.bounded and value.hi - value.lo < unit / 2:
                return Interval(_floor(value.lo, unit), -_floor(-value.hi, unit))

    def ask(op: str, level: fmpq, share: int) -> Decision:
        seconds = max((deadline - monotonic()) / share, 0.1)
        return decide([Relation(term, op, const(level))], premises, timeout=seconds)

    numeric = _with_integrals_estimated(term, digits, max(deadline - monotonic(), 0.1) / 2)
    guess = _estimate(Goal(numeric).assuming(facts_of(premises)), max(deadline - monotonic(), 0.1) / 4) + unit / 1000
    lower, upper, step, misses = NEG_INF, INF, unit, 0
    while lower is NEG_INF and (step == unit or monotonic() < deadline):
        decision = ask(">=", level := _floor(guess, step), 2)
        if decision:
            lower = level
        elif decision.verdict == "refuted":
            upper, misses = level, misses + 1
            if misses > 2 and upper <= -_HUGE:
                return Interval(NEG_INF, -_HUGE)
            guess = min(level - unit, _value_at(term, decision), -level * level - 10 if misses > 4 else level)
            guess = max(guess, -_LARGEST)
        else:  # a rounder level is easier to prove, and is often the exact value
            step *= 100
            guess = level - unit if _floor(guess, step) == level else guess
    start = _floor(guess, unit) if lower is NEG_INF or step > unit else lower
    for distance in (0, 1, 2, 100, 10**4, 10**digits):
        if start + distance * unit >= upper:
            break
        if ask(">", start + distance * unit, 3 if distance else 20).verdict == "refuted":
            upper = start + distance * unit
    return Interval(lower, upper)


def _with_integrals_estimated(term: Term, digits: int, seconds: float) -> Term:
    """The term with a close number for each integral without parameters, if quadrature finds them in time."""
    if integrals := [node for node in subterms(term) if node.op == "integral" and not node.variables]:
        from verify.prover.tactics.integrals.numeric import estimate

        with suppress(OutOfTimeError, BudgetError, LimitError), searching(seconds) as search:
            return substitute(term, {node: estimate(search, node, 4 * digits + 10) for node in integrals})
    return term


def _value_at(term: Term, decision: Decision) -> fmpq:
    point = {var(name): parse_term(text) for name, text in (decision.certificate or {})["witness"].items()}
    with searching(10):
        value = Cloud({}, 1)(substitute(term, point))[0]
        return exact(value) if value.is_finite() else -_HUGE


def _estimate(goal: Goal, seconds: float) -> fmpq:
    """The least value seen at sample points and local minima."""
    values: list[fmpq] = []
    with suppress(OutOfTimeError, BudgetError, LimitError), searching(seconds) as search:
        minima = descents(search, goal, 4) if goal.term.variables and not has_integral(goal.term) else ()
        for cloud in chain([search.cloud(goal)], minima):
            values += [exact(value) for value in cloud(goal.term) if value.is_finite()]
    least = min(values, default=fmpq(0))
    return min(max(least, -_LARGEST), _LARGEST)
