"""Reasons not to call a false relation an error. Each rule returns its reason, or nothing.

A doubt turns `fails` into `skipped`. It never confirms anything.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from verify.kernel.reals.terms import const
from verify.latex.judging.comparison import Comparison
from verify.latex.judging.values import estimate, matches_digits
from verify.latex.reading.chains import Link
from verify.latex.reading.context import Context
from verify.latex.reading.expressions import parse_side, significant_digits
from verify.latex.reading.factors import Cancelled, is_numeric
from verify.latex.reading.operations import UnreadableError
from verify.latex.reading.symbols import is_numeral

_SMALL_MODULUS = 31


@dataclass(frozen=True)
class Case:
    """A relation that is false as read."""

    comparison: Comparison
    link: Link
    context: Context
    cancelled: Cancelled | None

    @property
    def whole_numbers(self) -> bool:
        comparison = self.comparison
        return not comparison.has_decimals and all(term.op == "const" for term in comparison.terms)


def _not_asserted(case: Case) -> str | None:
    context = case.context
    if context.denial:
        return f"the text may not assert it ('{context.denial}')"
    # "If x < 1 < 2" supposes something of x, and asserts the rest.
    if context.supposition and (case.cancelled or all(is_numeric(side) for side in case.link.chain if side)):
        return f"it may be a supposition ('{context.supposition}')"
    if context.is_implication and case.whole_numbers:
        return "it is part of a logical formula"
    return None


def _incomplete(case: Case) -> str | None:
    link, context = case.link, case.context
    if link.loose_end:
        return "it stands in a list, or its side may go on in another row or column"
    if (not link.previous and (context.joined_before or link.left[0].text == "+")) or (
        not link.following and context.joined_after
    ):
        return "the formula may go on outside its delimiters"
    if not link.following and context.unit_follows and case.comparison.gap > 0.5:
        return "a unit follows, which may change the scale"
    return None


def _unknown_base(case: Case) -> str | None:
    return "the base of the logarithm is not stated" if "bare log" in case.comparison.signs else None


def _constant_or_variable(case: Case) -> str | None:
    """e and pi also name edges, charges, permutations and probabilities."""
    comparison = case.comparison
    names = sorted(comparison.signs & {"e", "\\pi"})
    if not names:
        return None
    if comparison.lone_constant:
        sure = comparison.has_decimals and comparison.gap < 0.05
    elif comparison.relation == "=" and not comparison.has_decimals:
        sure = False
    else:
        near = comparison.gap < 0.2 and (comparison.has_decimals or "power" in comparison.signs)
        sure = near or "constant" in comparison.signs
    return None if sure else f"{names[0]} may be a variable here"


def _sign_of_factor(case: Case) -> str | None:
    cancelled, comparison = case.cancelled, case.comparison
    if cancelled is None or (cancelled.positive and (comparison.has_decimals or not comparison.is_equation)):
        return None
    computed = comparison.has_decimals and not all(comparison.printed)
    may_be_negative = any(symbol.text in ("-", "\\ln", "\\log") for symbol in cancelled.factor)
    if computed and comparison.gap < 0.2 and (comparison.is_equation or not may_be_negative):
        return None
    return "the common factor may be zero or negative"


def _plain_numbers(case: Case) -> str | None:
    """Nobody miscalculates 0 = 1 or 1 < 1: these end an argument, or name things."""
    comparison = case.comparison
    if not all(comparison.printed):
        return None
    if comparison.is_equation:
        return None if "percent" in comparison.signs else "two plain numbers are rarely equated in earnest"
    if not case.whole_numbers:
        return None
    if comparison.gap == 0 or set("".join(comparison.numerals)) <= {"0", "1"}:
        return "it may be the contradiction that ends an argument, or compare strings of bits"
    all_plain = len(case.link.chain) > 2 and all(
        len(side) == 1 and is_numeral(side[0].text) for side in case.link.chain
    )
    return "the numbers may be names in another order" if all_plain or case.context.names_an_order else None


def _loose_writing(case: Case) -> str | None:
    """A side that goes on after the value, as in `1/4 = 0.25 (25%)` and `3 + 4 = 7 * 2 = 14`."""
    comparison = case.comparison
    left, right = comparison.sides
    texts = [symbol.text for symbol in right]
    if texts[-1] == ")" and "(" in texts[1:]:
        end, reason = len(texts) - 1 - texts[::-1].index("("), "the closing bracket may hold a remark"
        if not (end and (right[end].spaced or texts[-2] == "\\%")):
            return None
    elif texts[1:2] in (["+"], ["-"], ["\\cdot"], ["/"]) and case.link.following in ("=", "\\approx") and len(left) > 1:
        end, reason = 1, "= may mean 'and then' in a running calculation"
    else:
        return None
    try:
        return reason if Comparison((left, right[:end]), comparison.relation).confirmation() else None
    except UnreadableError:
        return None


def _raised_point(case: Case) -> str | None:
    comparison = case.comparison
    left, right = comparison.sides
    parts = re.fullmatch(r"(\d+) \\cdot (\d+)", " ".join(symbol.text for symbol in right))
    if parts and comparison.is_equation:
        decimal = right[0]._replace(text=f"{parts[1]}.{parts[2]}")
        if Comparison((left, (decimal,)), comparison.relation).confirmation():
            return "it holds if the raised dot is a decimal point"
    return None


def _other_notation(case: Case) -> str | None:
    comparison = case.comparison
    spelled = [" ".join(symbol.text for symbol in side) for side in comparison.sides]
    if comparison.relation == "!=":
        return "the sides may differ as objects, if not as numbers"
    if any(re.fullmatch(r"[(\[]+ [\d.]+ [)\]]+", side) for side in spelled):
        return "brackets round a lone number may mean a tuple, a class or a greatest common divisor"
    if all(side[0] in "([" for side in spelled) and any(
        re.fullmatch(r"[(\[][^()\[\].]*[)\]]", side) for side in spelled
    ):
        return "brackets round a whole side may mean an ideal or a class"
    if any(re.search(r"(^| )[01] \^", side) for side in spelled) and set("".join(comparison.numerals)) <= {"0", "1"}:
        return "a power of 0 or 1 may be a string of bits"
    if "bracketed integer" in comparison.signs and not comparison.has_decimals:
        return "a bracketed whole number may be a cycle, an ideal or an order of derivative"
    if any(re.fullmatch(r"-? ?\d+\.\d+ \( \d+ \)", side) for side in spelled):
        return "the bracketed digits may be an uncertainty or a period"
    if "bracketed fraction" in comparison.signs and case.whole_numbers and comparison.is_equation:
        bare = [re.sub(r"[\d{}()\[\]/ -]|\\frac|\\cdot", "", side) for side in spelled]
        if not any(bare) and all(not number or abs(number.value) <= 1 for number in comparison.printed):
            return "a bracketed fraction may be a Legendre symbol"
    return None


def _other_arithmetic(case: Case) -> str | None:
    comparison, context = case.comparison, case.context
    if context.machine_arithmetic:
        return "it may be about machine arithmetic"
    if not case.whole_numbers or comparison.relation != "=":
        return None
    if context.is_congruence or context.other_arithmetic or "\\equiv" in (case.link.previous, case.link.following):
        return "it may be a congruence, or in another arithmetic"
    digits = "".join(symbol.text for side in comparison.sides for symbol in side if is_numeral(symbol.text))
    if set(digits) <= {"0", "1"}:
        left, right = (
            parse_side([s._replace(text=str(int(s.text, 2))) if is_numeral(s.text) else s for s in side]).term
            for side in comparison.sides
        )
        if left is right:
            return "it holds in binary"
    if comparison.target:
        difference = abs(int((comparison.terms[0] - comparison.terms[1]).value.p))
        least = max(int(comparison.target[1].digits), *(int(numeral) - 1 for numeral in comparison.numerals), 1) + 1
        modulus = next((m for m in range(least, _SMALL_MODULUS + 1) if difference % m == 0), None)
        if modulus or (context.document_is_modular and difference >= least and comparison.terms[0].value.q == 1):
            return f"it holds modulo {modulus}" if modulus else "it may be a congruence"
    return None


def _rough_by_intent(case: Case) -> str | None:
    comparison, link = case.comparison, case.link
    approximate = comparison.relation == "\\approx"
    if comparison.target is None:
        return "there is no printed digit to judge it at" if approximate else None
    index, number = comparison.target
    value = comparison.terms[1 - index]
    within_a_unit = abs(estimate(value - const(number.value))) <= const(number.unit).value
    if not comparison.is_equation:
        first = comparison.printed[0]
        rounded = first and (link.previous == "\\approx" or (link.previous == "=" and "." in first.digits))
        return "the number may itself be rounded" if rounded and within_a_unit else None
    # Sums and products that end at the printed digit leave nothing to round.
    divides = any(symbol.text in ("/", "\\frac", "\\over") for symbol in comparison.sides[1 - index])
    exact = value.op == "const" and (value / const(number.unit)).value.q == 1 and not divides
    if within_a_unit and not exact and (approximate or not number.is_integer) and significant_digits(number.digits) > 1:
        return "the last digit is off by one, as after rounding up or rounding twice"
    small_integer = value.op == "const" and value.value.q == 1 and abs(value.value) < 10_000
    if comparison.matches_round_figure() and (approximate or not small_integer):
        return "it holds only as a round figure"
    if matches_digits(value, number.value, number.unit):
        return "it holds only if rounded to a whole number"
    magnitude = [symbol.text for symbol in comparison.sides[1][:2]] in (["10", "^"], ["2", "^"])
    if approximate and index == 0 and (comparison.gap < 0.2 or magnitude):
        return "the number on the left may be the exact one"
    if approximate and re.fullmatch(r"([1-9]?5|[1-9])0*", number.digits) and comparison.gap < 0.15:
        return "it holds only as a round figure"
    if comparison.gap < 0.1 and (link.previous == "\\approx" or case.context.names_a_method) and approximate:
        return "it may be the result of an approximate method"
    if 15 <= significant_digits(number.digits) <= 19 and "." in number.digits and comparison.gap < 1e-14:
        return "it agrees to the precision of a double"
    return None


def _rounded_inputs(case: Case) -> str | None:
    comparison = case.comparison
    if (
        comparison.is_equation
        and comparison.overlaps("likely" if comparison.target else "all")
        and ("power" not in comparison.signs or comparison.gap < 0.05)
    ):
        return "it holds if its decimals are themselves rounded"
    if "dots" in comparison.signs and comparison.overlaps("dots"):
        return "it depends on the digits that the dots stand for"
    return None


_RULES: tuple[Callable[[Case], str | None], ...] = (
    _unknown_base,
    _not_asserted,
    _incomplete,
    _constant_or_variable,
    _sign_of_factor,
    _plain_numbers,
    _loose_writing,
    _raised_point,
    _other_notation,
    _other_arithmetic,
    _rough_by_intent,
    _rounded_inputs,
)


def doubt(case: Case) -> str | None:
    return next(filter(None, (rule(case) for rule in _RULES)), None)
