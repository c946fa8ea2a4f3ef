"""One numeric relation under one reading of its notation, and the kernel's answer for it."""

from dataclasses import dataclass, replace
from functools import cached_property

from verify.kernel.reals.enclosure import enclose
from verify.kernel.reals.intervals import Interval
from verify.kernel.reals.terms import Term, const
from verify.latex.judging.values import compare, estimate, holds, matches_digits, relative_gap, show
from verify.latex.reading.expressions import Reading, Side, parse_side, significant_digits
from verify.latex.reading.factors import Symbols
from verify.latex.reading.printed import Printed, printed_number

_NAMES = ("left", "right")


@dataclass(frozen=True)
class Comparison:
    sides: tuple[Symbols, Symbols]
    relation: str
    readings: frozenset[Reading] = frozenset()

    @cached_property
    def parsed(self) -> tuple[Side, Side]:
        return parse_side(self.sides[0], self.readings), parse_side(self.sides[1], self.readings)

    @property
    def terms(self) -> tuple[Term, Term]:
        return self.parsed[0].term, self.parsed[1].term

    @property
    def signs(self) -> set[str]:
        return self.parsed[0].signs | self.parsed[1].signs

    @property
    def numerals(self) -> list[str]:
        return self.parsed[0].numerals + self.parsed[1].numerals

    @property
    def has_decimals(self) -> bool:
        return any("." in numeral for numeral in self.numerals)

    @property
    def is_equation(self) -> bool:
        return self.relation in ("=", "\\approx")

    @property
    def lone_constant(self) -> str | None:
        """e or pi, if it is a whole side."""
        return next((side[0].text for side in self.sides if len(side) == 1 and side[0].text in ("e", "\\pi")), None)

    @cached_property
    def gap(self) -> float:
        return relative_gap(*self.terms)

    @cached_property
    def printed(self) -> tuple[Printed | None, Printed | None]:
        def number(index: int) -> Printed | None:
            found, term = printed_number(self.sides[index]), self.terms[index]
            if found and "percent" in self.signs and Reading.PERCENT in self.readings and "%" in found.suffix:
                found = replace(found, value=found.value * 100, unit=found.unit * 100)
            return found if found and const(found.value) is term else None

        return number(0), number(1)

    @cached_property
    def target(self) -> tuple[int, Printed] | None:
        """The side that prints the other's value, and its number: of two, the one with fewer digits."""
        numbers = [(index, number) for index, number in enumerate(self.printed) if number]
        return max(numbers, key=lambda item: (item[1].unit, item[0]), default=None)

    def confirmation(self) -> str | None:
        """How the relation holds, or None if it does not."""
        left, right = self.terms
        if not self.is_equation:
            return "exactly" if holds(left, self.relation, right) else None
        if self.target:
            index, number = self.target
            rounds = self.relation == "\\approx" or not number.is_integer or abs(number.value) >= 10
            if left is not right and rounds and matches_digits(self.terms[1 - index], number.value, number.unit):
                return "to the printed digit"
            if self.relation == "\\approx" and self.matches_round_figure() and self.gap < 0.05:
                return "to the last non-zero digit"
        return "exactly" if compare(left, right) == 0 else None

    def matches_round_figure(self) -> bool:
        """Whether it holds if the zeros that end a whole number are only placeholders."""
        if not self.target or "." in self.target[1].digits or not self.target[1].value:
            return False
        index, number = self.target
        unit = number.unit * 10 ** (len(number.digits) - len(number.digits.rstrip("0")))
        return unit > number.unit and matches_digits(self.terms[1 - index], number.value, unit)

    def ranges(self, blur: str) -> list[Interval]:
        """Where each side may lie, if its decimals were rounded from longer ones."""
        blurred = (parse_side(side, self.readings, blur=blur) for side in self.sides)
        ranges = [enclose(side.term, side.box, 256) for side in blurred]
        for index, number in enumerate(self.printed):
            if (
                number
                and self.is_equation
                and not (number.is_integer and self.relation == "=" and not self.has_decimals)
            ):
                inward, outward = number.unit / 2, number.unit
                below, above = (inward, outward) if number.value >= 0 else (outward, inward)
                ranges[index] = Interval(const(number.value - below).value, const(number.value + above).value)
        return ranges

    def overlaps(self, blur: str) -> bool:
        left, right = self.ranges(blur)
        return bool(left.lo < right.hi and right.lo < left.hi)

    def values(self) -> str:
        """The value of each side that is not a printed number, with enough digits to show how the sides differ."""
        digits = min(60, max([6, *(significant_digits(numeral) + 2 for numeral in self.numerals if "." in numeral)]))
        while digits < 60 and show(self.terms[0], digits) == show(self.terms[1], digits) and self.gap:
            digits += 6
        indices = [1 - self.target[0]] if self.target else [0, 1]
        return " and ".join(f"the {_NAMES[index]} side is {show(self.terms[index], digits)}" for index in indices)

    def nearest_true(self) -> str:
        """The least change that makes a false relation hold: another printed number, or else another sign."""
        if self.target and self.relation != "!=":
            index, number = self.target
            if nearest := self._nearest_number(index, number):
                return nearest
        return "<=>"[compare(*self.terms) + 1]

    def _nearest_number(self, index: int, number: Printed) -> str | None:
        value = self.terms[1 - index]
        units = estimate(value) / const(number.unit).value
        if abs(units) > 10**60:
            return None
        if units.q != 1 and "." in number.digits:  # keep as many significant digits as were printed
            wanted = 10 ** max(0, significant_digits(number.digits) - 1)
            shift = next((k for k in range(12) if abs(units) * 10**k >= wanted), 0)
            number = replace(number, unit=number.unit / 10**shift, digits=number.digits + "0" * shift)
            units *= 10**shift
        floor = int(units.floor())
        for count in sorted(range(floor - 1, floor + 3), key=lambda count: abs(units - count)):
            candidate = const(count * number.unit)
            if self.is_equation:
                relation = "=" if candidate is value else "\\approx"
                true = matches_digits(value, count * number.unit, number.unit)
            else:
                relation = self.relation
                true = holds(value, relation, candidate) if index else holds(candidate, relation, value)
            if true:
                text = number.spell(count)
                return f"{relation} {text}" if index else f"{text} {relation} the right side"
        return None
