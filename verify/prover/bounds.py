"""Enclosing the infimum and the supremum of an expression."""

from dataclasses import dataclass
from time import monotonic
from typing import Any

from flint import arb, fmpq

from verify.errors import InputError
from verify.kernel.calculus import RejectedError
from verify.kernel.enclosure import enclose
from verify.kernel.goals import Goal
from verify.kernel.parser import parse_relations, parse_term
from verify.kernel.statements import facts_of
from verify.kernel.terms import ZERO, LimitError, Relation, Term, apply, const, substitute, var
from verify.prover.decision import Decision, condition_texts, decide, searching
from verify.prover.descent import descents
from verify.prover.premises import range_of
from verify.prover.printing import decimal_text
from verify.prover.samples import Cloud, exact, has_integral
from verify.prover.search import OutOfTimeError
from verify.prover.sympy_terms import from_sympy

_MAX_DIGITS = 60


@dataclass(frozen=True)
class Enclosure:
    """Decimal strings, rounded outward, or `-inf` and `inf`."""

    lower: str
    upper: str


@dataclass(frozen=True)
class Bounds:
    """Enclosures of the infimum and the supremum. `verdict` is `proved` when each finite one reached the digits asked
    for, `undecided` when one is wider, and `undefined` when the expression lacks a value; `reason` says more."""

    min: Enclosure
    max: Enclosure
    verdict: str = "proved"
    reason: str = ""


def bound(expression: Any, where: Any = (), *, digits: int = 6, timeout: float = 10) -> Bounds:
    """Enclose the infimum and supremum of text or a sympy expression, to `digits` decimal places if possible."""
    if type(digits) is not int or not 0 <= digits <= _MAX_DIGITS:
        raise InputError(f"digits must be a whole number from 0 to {_MAX_DIGITS}, not {digits!r}")
    term = (
        expression
        if isinstance(expression, Term)
        else parse_term(expression)
        if isinstance(expression, str)
        else from_sympy(expression)
    )
    premises = [link for text in condition_texts(where, expression) for link in parse_relations(text)]
    deadline, unknown = monotonic() + timeout, Enclosure("-inf", "inf")
    valued = decide([Relation(apply("abs", term), ">=", ZERO)], premises, timeout=timeout / 2)
    if valued.vacuous:
        raise InputError("the conditions contradict each other, so the expression takes no value")
    if not valued:
        return Bounds(unknown, unknown, valued.verdict, valued.reason)
    low = _infimum(term, premises, digits, (deadline + monotonic()) / 2)
    high = _infimum(-term, premises, digits, deadline) if term.variables or None in low else (-low[1], -low[0])  # type: ignore[operator]
    least = Enclosure(_text(low[0], digits, "-inf"), _text(low[1], digits, "inf"))
    most = Enclosure(_text(high[1] and -high[1], digits, "-inf"), _text(high[0] and -high[0], digits, "inf"))
    wide = [name for name, (a, b) in (("infimum", low), ("supremum", high)) if not _is_tight(a, b, digits)]
    reason = f"the {' and the '.join(wide)} could not be enclosed to {digits} places" if wide else ""
    return Bounds(least, most, "undecided" if wide else "proved", reason)


def _is_tight(lower: fmpq | None, upper: fmpq | None, digits: int) -> bool:
    return upper is not None and (upper <= -(10**30) if lower is None else (upper - lower) * 10**digits <= 2)


def _text(value: fmpq | None, digits: int, infinite: str) -> str:
    return infinite if value is None else decimal_text(value, digits)


def decimal_bounds(term: Term, digits: int) -> tuple[str, str]:
    """Certified decimal bounds on a term without variables."""
    if term.variables:
        raise InputError(f"expected a constant, but the formula uses the unknown name {min(term.variables)!r}")
    lower, upper = _infimum(term, [], digits, monotonic() + 60)
    return _text(lower, digits, "-inf"), _text(upper, digits, "inf")


def _infimum(term: Term, premises: list[Relation], digits: int, deadline: float) -> tuple[fmpq | None, fmpq | None]:
    """Multiples of 10^-digits around the infimum. Each is a verdict of the kernel; None stands for no bound."""
    unit = fmpq(1, 10**digits)
    if not term.variables and not premises:
        try:
            value = enclose(term, precision=128 + 8 * digits)
            if value.bounded and value.hi - value.lo < unit / 2:
                return (value.lo / unit).floor() * unit, (value.hi / unit).ceil() * unit
        except RejectedError:
            pass

    def ask(op: str, level: fmpq, share: int) -> Decision:
        seconds = max((deadline - monotonic()) / share, 0.05)
        return decide([Relation(term, op, const(level))], premises, timeout=seconds)

    goal = Goal(term).assuming(facts_of(premises))
    guess = _estimate(goal, max(deadline - monotonic(), 0.05) / 3)
    rough = range_of(goal, term)
    if guess is None:
        guess = rough.lo if rough.bounded else fmpq(0)
    lower = upper = None
    level = max(((guess + unit / 1000) / unit).floor() * unit, fmpq(-(10**30)))
    slack = unit
    while lower is None and (upper is None or upper > -(10**30)) and (slack == unit or monotonic() < deadline):
        decision = ask(">=", level, 3)
        if decision:
            lower = level
        elif decision.verdict == "refuted":
            upper, found = level, _value_at(term, decision)
            level = max(min(level - slack, (found / unit).floor() * unit), fmpq(-(10**30)))
            slack *= 1 if upper - level > slack else 10
        else:
            level, slack = level - slack, slack * 100
    if lower is None and rough.lo > -(10**30) and ask(">=", level := (rough.lo / unit).floor() * unit, 1):
        lower = level
    level = max((guess / unit).ceil() * unit - unit, lower if lower is not None else guess.floor() + 0 * unit)
    for step in (0, 1, 2, 100, 10**4, 10**digits):
        candidate = (lower if lower is not None and upper is not None else level) + step * unit
        if upper is not None and (candidate >= upper or lower is None):
            break
        if ask(">", candidate, 4 if step else 20).verdict == "refuted":
            upper = candidate
    return lower, upper


def _value_at(term: Term, decision: Decision) -> fmpq:
    texts = (decision.certificate or {})["witness"]
    with searching(1):
        value = Cloud({}, 1)(substitute(term, {var(name): parse_term(text) for name, text in texts.items()}))[0]
        return exact(value.max(arb(-(10**31)))) if value.is_finite() else fmpq(-(10**30))


def _estimate(goal: Goal, seconds: float) -> fmpq | None:
    """The least value seen at sample points and local minima."""
    with searching(seconds) as search:
        values = list(search.cloud(goal)(goal.term))
        try:
            for cloud in descents(search, goal, 4) if goal.term.variables and not has_integral(goal.term) else ():
                values += cloud(goal.term)
        except (OutOfTimeError, LimitError):
            pass
        return min((exact(value) for value in values if value.is_finite()), default=None)
