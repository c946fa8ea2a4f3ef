"""Deciding relations at measured values.

A comparison has three answers. Overlapping balls give None, never a guess.
"""

import operator
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from flint import arb, fmpq, fmpz

from verify import prover
from verify.errors import InputError
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.terms import MAX_BITS, Relation, const, substitute, var
from verify.prover.witnesses.balls import NAN, Number, Program, to_float

_KERNEL_SECONDS = 10.0
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_OPPOSITE = {"<": operator.ge, "<=": operator.gt, ">": operator.le, ">=": operator.lt}


def number(value: object, name: str) -> Number:
    """A measured value as an exact rational or a ball."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, arb):
        if not value.is_finite():
            return NAN
        if value.is_exact():
            mantissa, exponent = value.mid().man_exp()
            if abs(exponent) <= MAX_BITS:
                return fmpq(mantissa) * fmpq(2) ** int(exponent)
        return value
    if isinstance(value, int | Fraction | fmpz):
        return fmpq(value.numerator, value.denominator)
    if isinstance(value, str) and not (term := parse_term(value)).variables:
        return Program([term])({})[0]
    raise InputError(
        f"the value of {name} is a {type(value).__name__}; measure an int, Fraction, fmpq, arb or closed formula"
    )


def has_value(value: Number) -> bool:
    return value is not NAN


def _compare(left: Number, op: str, right: Number) -> bool | None:
    if left is NAN or right is NAN:
        return None
    if op == "==":
        return True if left == right else False if left < right or left > right else None
    return True if _COMPARE[op](left, right) else False if _OPPOSITE[op](left, right) else None


@lru_cache(maxsize=1 << 12)
def _ask_kernel(relation: Relation) -> str:
    return str(prover.decide((relation,), timeout=_KERNEL_SECONDS).verdict)


class Tester:
    """Decides relations at measured values."""

    def __init__(self, relations: Sequence[Relation]) -> None:
        self.relations = relations
        self.program = Program([side for relation in relations for side in (relation.left, relation.right)])

    def __call__(self, numbers: Mapping[str, Number], row: Mapping[str, object]) -> tuple[list[str], float | None]:
        """A verdict for each relation, and the smallest slack among the inequalities."""
        sides = self.program(numbers)
        verdicts, least = [], None
        for relation, left, right in zip(self.relations, sides[::2], sides[1::2], strict=True):
            answer = _compare(left, relation.op, right)
            verdict = self._exactly(relation, numbers, row) if answer is None else "proved" if answer else "refuted"
            verdicts.append(verdict)
            if relation.op != "==":
                slack = 0.0 if answer is None else to_float(right - left if "<" in relation.op else left - right)
                least = slack if least is None else min(least, slack)
        return verdicts, least

    @staticmethod
    def _exactly(relation: Relation, numbers: Mapping[str, Number], row: Mapping[str, object]) -> str:
        values = {}
        for name in relation.left.variables | relation.right.variables:
            value = row[name]
            if not isinstance(value, str) and type(numbers[name]) is arb:
                return "undecided"
            values[var(name)] = parse_term(value) if isinstance(value, str) else const(numbers[name])
        return _ask_kernel(Relation(substitute(relation.left, values), relation.op, substitute(relation.right, values)))
