"""Enclosures of a term over a box: plain interval evaluation, and nested mean-value (Taylor) forms."""

from collections.abc import Mapping
from types import MappingProxyType

from flint import fmpq

from verify.kernel.reals import intervals
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.intervals import REALS, Interval, add, increasing, multiply, whole_power
from verify.kernel.reals.primitives import Arithmetic, by_both
from verify.kernel.reals.special import functions
from verify.kernel.reals.terms import BINDERS, Term, subterms

Box = Mapping[str, Interval]  # a variable that is left out ranges over all reals
_NO_BOX: Box = MappingProxyType({})
_HALF = fmpq(1, 2)


class Evaluation:
    """Interval values of terms over one box.

    With `partial`, a result covers the points of the box where the term has a value. Without it, a result also
    shows that the term has a value at every point, and None means that this could not be shown.
    """

    def __init__(self, box: Box, bits: int, arithmetic: Arithmetic, *, partial: bool = False) -> None:
        self.box, self.bits, self.arithmetic, self.partial = box, bits, arithmetic, partial
        self.values: dict[Term, Interval | None] = {}
        self.forms: dict[tuple[Term, int], Interval | None] = {}
        self.centre: Evaluation | None = None

    def plain(self, term: Term) -> Interval | None:
        values = self.values
        if term not in values:
            for node in subterms(term):
                if node not in values:
                    values[node] = self._node(node) or (REALS if self.partial else None)
        return values[term]

    def _node(self, node: Term) -> Interval | None:
        op, bits, arithmetic = node.op, self.bits, self.arithmetic
        if op == "const":
            return Interval(node.value, node.value)
        if op == "var":
            return self.box.get(node.name, REALS)
        if op == "pi":
            return Interval(*arithmetic("pi", node.value, bits))
        if op in BINDERS or not node.args:
            return None
        if op == "if" and (sign := self.values[node.args[0]]) and not sign.lo < 0 <= sign.hi:
            return self.values[node.args[1 if sign.lo >= 0 else 2]]
        args = [value for arg in node.args if (value := self.values[arg])]
        if len(args) < len(node.args):
            return None
        a = args[0]
        if op in ("add", "mul"):
            for b in args[1:]:
                a = add(a, b, bits) if op == "add" else multiply(a, b, bits)
            return a
        if op in ("pow", "power"):
            return self._power(a, args[1], rational=op == "pow")
        if op in ("exp", "atan", "log"):
            return increasing(op, a, bits, arithmetic) if op != "log" or a.lo > 0 or self.partial else None
        if op in ("sin", "cos"):
            return intervals.wave(op, a, bits, arithmetic)
        if op in ("min", "max"):
            return Interval(*map(min if op == "min" else max, a, args[1]))
        if op == "if":
            return Interval(min(args[1].lo, args[2].lo), max(args[1].hi, args[2].hi))
        if op == "abs":
            return intervals.magnitude(a)
        if op == "floor":
            return intervals.floor(a)
        return functions.over(node, args[-1], bits, arithmetic, partial=self.partial)

    def _power(self, base: Interval, exponent: Interval, *, rational: bool) -> Interval | None:
        bits, arithmetic, value = self.bits, self.arithmetic, exponent.lo
        if rational and value.q == 1:
            has_value = value > 0 or not base.lo <= 0 <= base.hi
            return whole_power(base, int(value.p), bits) if has_value or self.partial else None
        if not (base.lo > 0 or (base.lo == 0 and value > 0) or (rational and self.partial)):
            return None
        if base.hi == 0:
            return Interval(base.hi, base.hi)
        if rational and value.q == 2:
            return whole_power(increasing("sqrt", base, bits, arithmetic), int(value.p), bits)
        return increasing("exp", multiply(exponent, increasing("log", base, bits, arithmetic), bits), bits, arithmetic)

    def taylor(self, term: Term, order: int) -> Interval | None:
        """f(box) lies in f(centre) + the sum of (x - centre) * df/dx(box), the slopes enclosed with one order less.

        This is the mean value theorem, which needs f and its slopes to have values on the whole box.
        """
        if (term, order) not in self.forms:
            whole = self.plain(term)
            if whole and order > 0 and not self.partial and (form := self._mean_value(term, order)):
                whole = Interval(max(whole.lo, form.lo), min(whole.hi, form.hi))
            self.forms[term, order] = whole
        return self.forms[term, order]

    def _mean_value(self, term: Term, order: int) -> Interval | None:
        if self.centre is None:
            middles = {name: (side.lo + side.hi) * _HALF for name, side in self.box.items() if side.bounded}
            points = {name: Interval(middle, middle) for name, middle in middles.items()}
            self.centre = Evaluation({**self.box, **points}, self.bits, self.arithmetic)
        total = self.centre.plain(term)
        for name in sorted(term.variables):
            side = self.box.get(name, REALS)
            if side.bounded and side.lo < side.hi:
                try:
                    slope = self.taylor(derivative(term, name), order - 1)
                except RejectedError:
                    return None
                radius = (side.hi - side.lo) * _HALF
                total = total and slope and add(total, multiply(slope, Interval(-radius, radius), self.bits), self.bits)
        return total


def enclose(term: Term, box: Box = _NO_BOX, precision: int = 64) -> Interval:
    """Enclose `term` under both arithmetics. Raises `RejectedError` unless it surely has a value on the whole box."""
    if (value := Evaluation(box, precision, by_both).plain(term)) is None:
        raise RejectedError("the term may have no value somewhere in the box")
    return value
