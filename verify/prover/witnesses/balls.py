"""Fast evaluation of a formula at a point: exact where rational, in Arb balls otherwise."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import arb, fmpq

from verify.kernel.reals.terms import Term, const, subterms
from verify.prover.bounds import decimal_bounds

Number = Any  # fmpq or arb; NaN stands for "no value known"
NAN, _ZERO, _ONE = arb("nan"), fmpq(0), fmpq(1)


def _power(base: Number, exponent: Number) -> Number:
    """A power with a rational exponent."""
    if exponent.q != 1:
        return _ZERO if base == 0 and exponent > 0 else arb(base) ** arb(exponent) if base > 0 else NAN
    if exponent <= 0 and not (base > 0 or base < 0):
        return NAN
    if type(base) is arb and 1 < exponent <= 64 and base.contains(0):
        return reduce(operator.mul, [base] * int(exponent.p))  # Arb's own power may be NaN for a ball around zero
    return base ** int(exponent.p)


def _extreme(pick: Callable[[Number, Number], Number], method: str) -> Callable[[Number, Number], Number]:
    def extreme(a: Number, b: Number) -> Number:
        if a <= b or b <= a:
            return pick(a, b)
        return getattr(arb(a), method)(arb(b)) if arb(a).is_finite() and arb(b).is_finite() else NAN

    return extreme


_OPERATIONS: dict[str, Callable[..., Number]] = {
    "add": lambda *xs: reduce(operator.add, xs),
    "mul": lambda *xs: reduce(operator.mul, xs),
    "pow": _power,
    "power": lambda a, b: (arb(a).log() * b).exp() if a > 0 else NAN,
    "exp": lambda x: _ONE if x == 0 else arb(x).exp(),
    "log": lambda x: _ZERO if x == 1 else arb(x).log() if x > 0 else NAN,
    "sin": lambda x: arb(x).sin(),
    "cos": lambda x: arb(x).cos(),
    "atan": lambda x: arb(x).atan(),
    "abs": abs,
    "min": _extreme(lambda a, b: a if a <= b else b, "min"),
    "max": _extreme(lambda a, b: b if a <= b else a, "max"),
    "if": lambda h, a, b: a if h >= 0 else b if h < 0 else arb(a).union(arb(b)),
    "pi": arb.pi,
}


def operate(op: str, arguments: list[Number]) -> Number:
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
            return NAN
    value = _OPERATIONS[op](*arguments)
    return NAN if type(value) is arb and not value.is_finite() else value


def _integral(term: Term) -> Number:
    if term.variables:
        return NAN
    ends = decimal_bounds(term, 8)
    if any("inf" in end for end in ends):
        return NAN
    low, high = (arb(const(Fraction(end)).value) for end in ends)
    return low.union(high)


class Program:
    """Terms compiled to a list of operations. Closed subterms are computed once."""

    def __init__(self, terms: Sequence[Term]) -> None:
        nodes = list(dict.fromkeys(node for term in terms for node in subterms(term)))
        slot = {node: index for index, node in enumerate(nodes)}
        self.slots: list[Number] = [NAN] * len(nodes)
        self.inputs = [(slot[node], node.name) for node in nodes if node.op == "var"]
        self.outputs = [slot[term] for term in terms]
        self.steps: list[tuple[int, str, list[int]]] = []
        for index, node in enumerate(nodes):
            if node.op in ("const", "integral"):
                self.slots[index] = node.value if node.op == "const" else _integral(node)
            elif not node.variables:
                self.slots[index] = operate(node.op, [self.slots[slot[arg]] for arg in node.args])
            elif node.op != "var":
                self.steps.append((index, node.op, [slot[arg] for arg in node.args]))

    def __call__(self, values: Mapping[str, Number]) -> list[Number]:
        slots = self.slots.copy()
        for index, name in self.inputs:
            slots[index] = values[name]
        for index, op, arguments in self.steps:
            slots[index] = operate(op, [slots[argument] for argument in arguments])
        return [slots[index] for index in self.outputs]


def to_float(value: Number | Fraction) -> float:
    """The nearest float, or an infinity past their range."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
