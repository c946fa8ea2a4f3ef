"""Fast evaluation of a formula at measured values: exact where rational, in Arb balls otherwise.

A comparison has three answers. Overlapping balls give None, never a guess.
"""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

from flint import arb, fmpq, fmpz

from verify import prover
from verify.errors import InputError
from verify.kernel.parser import parse_term
from verify.kernel.terms import MAX_BITS, Relation, Term, const, substitute, subterms, var

Number = Any  # fmpq or arb; NaN stands for "no value known"
_NAN, _ZERO, _ONE = arb("nan"), fmpq(0), fmpq(1)
_KERNEL_SECONDS = 10.0
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_OPPOSITE = {"<": operator.ge, "<=": operator.gt, ">": operator.le, ">=": operator.lt}


def _power(base: Number, exponent: Number) -> Number:
    """A power with a rational exponent."""
    if exponent.q != 1:
        return _ZERO if base == 0 and exponent > 0 else arb(base) ** arb(exponent) if base > 0 else _NAN
    if exponent <= 0 and not (base > 0 or base < 0):
        return _NAN
    if type(base) is arb and 1 < exponent <= 64 and base.contains(0):
        return reduce(operator.mul, [base] * int(exponent.p))  # Arb's own power may be NaN for a ball around zero
    return base ** int(exponent.p)


def _extreme(pick: Callable[[Number, Number], Number], method: str) -> Callable[[Number, Number], Number]:
    def extreme(a: Number, b: Number) -> Number:
        if a <= b or b <= a:
            return pick(a, b)
        return getattr(arb(a), method)(arb(b)) if arb(a).is_finite() and arb(b).is_finite() else _NAN

    return extreme


_OPERATIONS: dict[str, Callable[..., Number]] = {
    "add": lambda *xs: reduce(operator.add, xs),
    "mul": lambda *xs: reduce(operator.mul, xs),
    "pow": _power,
    "power": lambda a, b: (arb(a).log() * b).exp() if a > 0 else _NAN,
    "exp": lambda x: _ONE if x == 0 else arb(x).exp(),
    "log": lambda x: _ZERO if x == 1 else arb(x).log() if x > 0 else _NAN,
    "sin": lambda x: arb(x).sin(),
    "cos": lambda x: arb(x).cos(),
    "atan": lambda x: arb(x).atan(),
    "abs": abs,
    "min": _extreme(lambda a, b: a if a <= b else b, "min"),
    "max": _extreme(lambda a, b: b if a <= b else a, "max"),
    "if": lambda h, a, b: a if h >= 0 else b if h < 0 else arb(a).union(arb(b)),
    "pi": arb.pi,
}


def _apply(op: str, arguments: list[Number]) -> Number:
    """Arb can turn NaN into a number (`nan**0`, `sin(nan)`), so a missing value is passed on here."""
    needed = arguments
    if op == "if":
        needed = [
            arguments[0],
            *([] if arguments[0] < 0 else arguments[1:2]),
            *([] if arguments[0] >= 0 else arguments[2:]),
        ]
    for argument in needed:
        if type(argument) is arb and not argument.is_finite():
            return _NAN
    value = _OPERATIONS[op](*arguments)
    return _NAN if type(value) is arb and not value.is_finite() else value


def _integral(term: Term) -> Number:
    if term.variables:
        return _NAN
    ends = prover.decimal_bounds(term, 8)
    if any("inf" in end for end in ends):
        return _NAN
    low, high = (arb(const(Fraction(end)).value) for end in ends)
    return low.union(high)


class Program:
    """Terms compiled to a list of operations. Closed subterms are computed once."""

    def __init__(self, terms: Sequence[Term]) -> None:
        nodes = list(dict.fromkeys(node for term in terms for node in subterms(term)))
        slot = {node: index for index, node in enumerate(nodes)}
        self.slots: list[Number] = [_NAN] * len(nodes)
        self.inputs = [(slot[node], node.name) for node in nodes if node.op == "var"]
        self.outputs = [slot[term] for term in terms]
        self.steps: list[tuple[int, str, list[int]]] = []
        for index, node in enumerate(nodes):
            if node.op in ("const", "integral"):
                self.slots[index] = node.value if node.op == "const" else _integral(node)
            elif not node.variables:
                self.slots[index] = _apply(node.op, [self.slots[slot[arg]] for arg in node.args])
            elif node.op != "var":
                self.steps.append((index, node.op, [slot[arg] for arg in node.args]))

    def __call__(self, values: Mapping[str, Number]) -> list[Number]:
        slots = self.slots.copy()
        for index, name in self.inputs:
            slots[index] = values[name]
        for index, op, arguments in self.steps:
            slots[index] = _apply(op, [slots[argument] for argument in arguments])
        return [slots[index] for index in self.outputs]


def number(value: object, name: str) -> Number:
    """A measured value as an exact rational or a ball."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, arb):
        if not value.is_finite():
            return _NAN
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
    return value is not _NAN


def to_float(value: Number | Fraction) -> float:
    """The nearest float, or an infinity past their range."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _compare(left: Number, op: str, right: Number) -> bool | None:
    if left is _NAN or right is _NAN:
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
