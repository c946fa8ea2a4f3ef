"""The verdict on each numeric relation of a formula. One fails only if it is false however it may be read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal

from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.terms import LimitError
from verify.latex.judging.comparison import Comparison
from verify.latex.judging.doubts import Case, doubt
from verify.latex.reading.chains import Link, links
from verify.latex.reading.context import MODULAR, Context
from verify.latex.reading.expressions import Reading
from verify.latex.reading.factors import cancel, has_variable, is_numeric
from verify.latex.reading.operations import UnreadableError
from verify.latex.reading.symbols import DECIMAL_COMMA, Notation, Symbol, join_numerals, shape, to_symbols
from verify.latex.source.document import Document, Formula

_BASES = {Reading.BASE_2, Reading.BASE_10}


@dataclass(frozen=True)
class Outcome:
    verdict: Literal["holds", "fails", "skipped"]
    reason: str
    link: Link
    gap: float = 0.0
    is_read: bool = True

    @property
    def has_letters(self) -> bool:
        return has_variable(self.link.left) or has_variable(self.link.right)


def check_numbers(document: Document) -> Iterator[tuple[Formula, Link, Outcome | None]]:
    """Each relation of the document, with its outcome if it is one between numbers."""
    formulas = [(formula, to_symbols(formula.tokens)) for formula in document.formulas]
    mark = _decimal_mark([shape(symbols) for _, symbols in formulas])
    modular = any(MODULAR.search(line) for line in document.lines.values())
    for formula, symbols in formulas:
        for outcome in _judge_formula(symbols, mark, Context(formula, modular=modular)):
            yield (formula, outcome, None) if isinstance(outcome, Link) else (formula, outcome.link, outcome)


def _decimal_mark(shapes: list[str]) -> Notation | None:
    """The document's decimal mark, if its formulas agree on one."""
    commas = sum(len(DECIMAL_COMMA.findall(outline)) for outline in shapes)
    points = sum(len(re.findall(r"\.\d", outline)) for outline in shapes)
    return Notation.COMMA if commas > points else Notation.POINT if points > 10 * commas else None


def _judge_formula(symbols: Sequence[Symbol], mark: Notation | None, context: Context) -> Iterator[Outcome | Link]:
    outline = shape(symbols)
    if DECIMAL_COMMA.search(outline):
        mark = Notation.COMMA
    notations = [Notation.POINT]
    if re.search(r"\d[,;]\d|\d\.\d{3}\.\d", outline) or (mark is Notation.COMMA and "." in outline):
        notations.insert(0 if mark is Notation.COMMA else 1, Notation.COMMA)
    found: dict[int, list[tuple[Notation, Link]]] = {}
    for notation in notations:
        for link in links(join_numerals(symbols, notation)):
            found.setdefault(link.relation.start, []).append((notation, link))
    rare: dict[tuple[Notation, int], Link] | None = None
    for position, candidates in sorted(found.items()):
        outcomes = [(n, result) for n, link in candidates if not link.cut_numeral and (result := _judge(link, context))]
        if not outcomes:
            yield candidates[0][1]
            continue
        notation, outcome = next((item for item in outcomes if item[1].is_read), outcomes[0])
        other = next(((n, result) for n, result in outcomes if result.verdict == "holds" and n is not notation), None)
        if other and outcome.verdict != "holds" and (mark is None or outcome.link.relation.text in ("=", "\\approx")):
            outcome = replace(other[1], reason=f"{other[1].reason}, if {other[0].value}")
        elif outcome.verdict == "fails" and other and outcome.gap > 0.9:
            outcome = replace(outcome, verdict="skipped", reason=f"it holds only if {other[0].value}")
        elif outcome.verdict == "fails" and notation is Notation.COMMA and mark is Notation.POINT:
            outcome = replace(outcome, verdict="skipped", reason="the comma may separate the items of a list")
        if outcome.verdict == "fails":
            if rare is None:
                kinds = (Notation.LIST, Notation.PRODUCT)
                rare = {(n, link.relation.start): link for n in kinds for link in links(join_numerals(symbols, n))}
            outcome = _excused(outcome, {n: rare[n, position] for n in Notation if (n, position) in rare}, context)
        yield outcome


def _excused(outcome: Outcome, readings: dict[Notation, Link], context: Context) -> Outcome:
    """Skip a failure that a rare notation explains: `2=1+1,3=2+1`, or `2.3 = 6`."""
    for notation, link in readings.items():
        if notation is Notation.LIST:
            plausible = not link.loose_end
        else:
            plausible = link.relation.text == "=" and not any(s.text[0] == "0" for s in (*link.left, *link.right))
        if plausible and (result := _judge(link, context)) and result.verdict == "holds":
            return replace(outcome, verdict="skipped", reason=f"it holds only if {notation.value}")
    return outcome


def _judge(link: Link, context: Context) -> Outcome | None:
    """None if the link is no relation between numbers."""
    cancelled = cancel(link.left, link.right)
    if not (cancelled or (is_numeric(link.left) and is_numeric(link.right))):
        return None
    sides = (cancelled.left, cancelled.right) if cancelled else (link.left, link.right)
    try:
        return _decide(Case(Comparison(sides, link.relation.text), link, context, cancelled))
    except UnreadableError as error:
        return Outcome("skipped", str(error), link, is_read=False)
    except RejectedError:
        return Outcome("skipped", "a side may have no real value", link)
    except LimitError as error:
        return Outcome("skipped", str(error), link)


def _decide(case: Case) -> Outcome:
    comparison, link = case.comparison, case.link
    how = comparison.confirmation()
    alternatives = list(_alternatives(comparison))
    if how and not comparison.is_equation:
        if "dots" in comparison.signs and comparison.overlaps("dots"):
            return Outcome("skipped", "it depends on the digits that the dots stand for", link)
        if any(other.readings <= _BASES and not _confirmation(other) for other in alternatives):
            return Outcome("skipped", "it holds if \\log is to base e, but not in every usual base", link)
    if how:
        if case.cancelled and not case.cancelled.positive and not comparison.is_equation:
            how += ", where the common factor is positive"
        elif "bare log" in comparison.signs:
            how += ", if \\log is to base e" if comparison.is_equation else ", with \\log to base e, 2 or 10"
        elif not comparison.has_decimals and (name := comparison.lone_constant):
            how += f", if {name} is the constant"
        return Outcome("holds", how, link)
    for other in alternatives:
        if how := _confirmation(other):
            condition = " and ".join(sorted(reading.value for reading in other.readings))
            if comparison.is_equation:
                return Outcome("holds", f"{how}, if {condition}", link)
            return Outcome("skipped", f"it holds only if {condition}", link)
    if reason := doubt(case):
        return Outcome("skipped", f"{reason}; as read, {comparison.values()}", link)
    prefix = "without the common factor, " if case.cancelled else ""
    return Outcome("fails", f"{prefix}{comparison.values()}; {comparison.nearest_true()} holds", link, comparison.gap)


def _alternatives(comparison: Comparison) -> Iterator[Comparison]:
    possible = [reading for reading in Reading if any(reading in side.readings for side in comparison.parsed)]
    for size in (1, 2, 3):
        for readings in map(frozenset, combinations(possible, size)):
            if not readings >= _BASES:
                yield Comparison(comparison.sides, comparison.relation, readings)


def _confirmation(comparison: Comparison) -> str | None:
    try:
        return comparison.confirmation()
    except (UnreadableError, RejectedError, LimitError):
        return None
