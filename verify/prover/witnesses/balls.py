"""Fast evaluation of a formula at a point: exact where rational, in Arb balls otherwise."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import arb, fmpq

from verify.kernel.reals.primitives import ball
from verify.kernel.reals.terms import BINDERS, Term, const, subterms
from verify.prover.bounds import decimal_bounds

Number = Any  # fmpq or arb; NaN stands for "no value known"
NAN, _ZERO, _ONE = arb("nan"), fmpq(0), fmpq(1)
_MAX_TERMS = 10_000


def _power(base: Number, exponent: Number) -> Number:
    """A power with a rational exponent."""
    if exponent.q != 1:
        return _ZERO if base == 0 and exponent > 0 else arb(base) ** arb(exponent) if base > 0 else NAN
    if exponent <= 0 and not (base > 0 or base < 0):
        return NAN
    if type(base) is arb and 1 < exponent <= 64 and base.contains(0):
        return reduce(operator.mul, [base] * int(exponent.p))  # Arb's own power may be NaN for a ball around zero
    return base ** int(exponent.p)


def _variable_power(base: Number, exponent: Number) -> Number:
    if type(exponent) is fmpq and exponent.q == 1 and abs(exponent) <= _MAX_TERMS:
        return _power(base, exponent)
    return (arb(base).log() * exponent).exp() if base > 0 else _ZERO if base == 0 and exponent > 0 else NAN


def _floor(x: Number) -> Number:
    whole = x.floor() if type(x) is fmpq else x.floor().unique_fmpz() if abs(x) < 2**1000 else None
    return x.floor() if whole is None else fmpq(whole)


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
    "power": _variable_power,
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
    "floor": _floor,
    "erfc": lambda x: arb(x).erfc(),
    "lambertw": lambda x: arb(x).lambertw(),
    "loggamma": lambda x: arb(x).lgamma() if x > 0 else NAN,
    "polygamma": lambda m, x: ball(f"gamma{m + 1}", arb(x)) if x > 0 else NAN,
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


def _bounded(term: Term) -> Number:
    """A closed integral or series, from the prover."""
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
        self.sums: dict[int, _Sum] = {}
        for index, node in enumerate(nodes):
            if node.op in ("sum", "prod") and node.args[3].op != "inf":
                self.sums[index] = _Sum(node)
                self.steps.append((index, node.op, []))
            elif node.op in ("const", *BINDERS):
                self.slots[index] = node.value if node.op == "const" else _bounded(node)
            elif not node.variables and not self.sums:
                self.slots[index] = operate(node.op, [self.slots[slot[arg]] for arg in node.args])
            elif node.op != "var":
                self.steps.append((index, node.op, [slot[arg] for arg in node.args]))

    def __call__(self, values: Mapping[str, Number]) -> list[Number]:
        slots = self.slots.copy()
        for index, name in self.inputs:
            slots[index] = values[name]
        for index, op, arguments in self.steps:
            is_sum = index in self.sums
            slots[index] = self.sums[index](values) if is_sum else operate(op, [slots[arg] for arg in arguments])
        return [slots[index] for index in self.outputs]


class _Sum:
    """A finite sum or product, term by term. It has no known value unless its limits are exactly whole, and near."""

    def __init__(self, term: Term) -> None:
        self.op, self.neutral = ("add", _ZERO) if term.op == "sum" else ("mul", _ONE)
        self.body, self.index, self.limits = Program(term.args[:1]), term.args[1].name, Program(term.args[2:])

    def __call__(self, values: Mapping[str, Number]) -> Number:
        a, b = self.limits(values)
        if not all(type(limit) is fmpq and limit.q == 1 for limit in (a, b)) or b - a > _MAX_TERMS:
            return NAN
        terms = (self.body({**values, self.index: fmpq(k)})[0] for k in range(int(a), int(b) + 1))
        return operate(self.op, [self.neutral, *terms])


def to_float(value: Number | Fraction) -> float:
    """The nearest float, or an infinity past their range."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
