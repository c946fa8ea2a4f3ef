"""Enclosures that follow a term into a singular point: its order of growth as a distance s falls to 0."""

from typing import NamedTuple

from flint import fmpq

from verify.kernel.reals.calculus import RejectedError, derivative, require
from verify.kernel.reals.enclosure import Box, Evaluation
from verify.kernel.reals.identity import identical, normal, to_term
from verify.kernel.reals.intervals import INF, Interval, add, magnitude, multiply
from verify.kernel.reals.primitives import by_both
from verify.kernel.reals.terms import ZERO, Term, apply, substitute, var

_BITS = 128
_STEEP = 256  # the power that stands in for an exponential
_MAX_DERIVATIVES = 8
_0, _1, _HALF = fmpq(0), fmpq(1), fmpq(1, 2)
_UNIT = Interval(_0, _1)


class Order(NamedTuple):
    """For 0 < s <= width the term has a value, which is s^power * log(1/s)^logs times a number in `factor`."""

    power: fmpq
    logs: fmpq
    factor: Interval


def _image(op: str, *sides: Interval, exponent: fmpq | None = None) -> Interval | None:
    """Encloses an operation on intervals, if it has a value on all of them."""
    box = {f"x{index}": side for index, side in enumerate(sides)}
    operands = [*map(var, box)] if exponent is None else [var("x0"), exponent]
    return Evaluation(box, _BITS, by_both).plain(apply(op, *operands))


def _times(number: fmpq, side: Interval) -> Interval:
    return multiply(Interval(number, number), side, _BITS)


class Orders:
    """Orders in the variable `name`, which hold for all values of the other variables in the box."""

    def __init__(self, name: str, width: fmpq, box: Box) -> None:
        require(0 < width <= fmpq(1, 4), "the width is out of range")  # so that log(1/s) > 1
        self.s, self.log = var(name), apply("log", 1 / var(name))
        self.edge = Evaluation({**box, name: Interval(width, width)}, _BITS, by_both)
        self.orders: dict[Term, Order | None] = {}
        self.derivatives = 0

    def of(self, term: Term) -> Order | None:
        if term not in self.orders:
            order = self.orders[term] = self._node(term)
            if order and order.power == order.logs == 0 and order.factor.lo <= 0 <= order.factor.hi:
                self.orders[term] = self._vanishing(term) or order
        return self.orders[term]

    def factor(self, order: Order, power: fmpq = _0, logs: fmpq = _0) -> Interval:
        """The factor that goes with another scale. By default, the range of the term itself."""
        return multiply(order.factor, self._scale(order.power - power, order.logs - logs), _BITS)

    def _scale(self, power: fmpq, logs: fmpq) -> Interval:
        """The range of s^power * log(1/s)^logs, whose slope has the sign of power*log(1/s) - logs."""
        if power == logs == 0:
            return Interval(_1, _1)
        edge, least = self.edge.plain(self.s**power * self.log**logs), self.edge.plain(self.log)
        if edge and least and power >= 0 and power * least.lo >= logs:
            return Interval(_0, edge.hi)
        return Interval(edge.lo if edge and least and power <= 0 and power * least.lo <= logs else _0, INF)

    def _node(self, node: Term) -> Order | None:
        op, args = node.op, node.args
        if self.s.name not in node.variables:
            return Order(_0, _0, values) if (values := self.edge.plain(node)) else None
        if op == "var":
            return Order(_1, _0, Interval(_1, _1))
        if op == "power":
            return self.of(apply("exp", args[1] * apply("log", args[0])))
        if op not in ("add", "mul", "pow", "min", "max", "if") and len(args) != 1:  # it may bind a variable
            return None
        parts = [part for arg in args if (part := self.of(arg))]
        if len(parts) < len(args):
            return None
        power, logs, factor = parts[0]
        if op == "add":
            power, logs, _ = min(parts, key=lambda part: (part.power, -part.logs))
            found = _image(op, *(self.factor(part, power, logs) for part in parts))
        elif op == "mul":
            power, logs = sum((part.power for part in parts), _0), sum((part.logs for part in parts), _0)
            found = _image(op, *(part.factor for part in parts))
        elif op == "pow":
            power, logs, found = power * args[1].value, logs * args[1].value, _image(op, factor, exponent=args[1].value)
        elif op == "abs":
            found = magnitude(factor)
        elif op == "log" and (power != 0 or logs != 0):
            return self._logarithm(parts[0])
        elif op == "exp" and (steep := self._exponential(parts[0])):
            return steep
        elif op == "erfc" and power < 0 < factor.lo and (above := self.of(apply("exp", -(args[0] ** 2)))):
            return above._replace(factor=Interval(_0, above.factor.hi))  # 0 < erfc(y) <= exp(-y^2) if y >= 0
        else:
            power, logs, found = _0, _0, _image(op, *map(self.factor, parts))
        return Order(power, logs, found) if found else None

    def _logarithm(self, order: Order) -> Order | None:
        """With L = log(1/s), the logarithm is -power*L + logs*log(L) + log(factor), and 0 <= log(L) <= sqrt(L)."""
        if (rest := _image("log", order.factor)) is None:
            return None
        slow = add(_times(order.logs, _UNIT), self.factor(Order(_0, _0, rest), _0, _HALF), _BITS)
        if order.power == 0:
            return Order(_0, _HALF, slow)
        lead = Interval(-order.power, -order.power)
        return Order(_0, _1, add(lead, self.factor(Order(_0, _HALF, slow), _0, _1), _BITS))

    def _exponential(self, order: Order) -> Order | None:
        """For an argument without bound: exp(y) >= (y/n)^n if y > 0, and exp(c*L) <= s^-k if c <= k."""
        power, logs, (lo, hi) = order
        if power == 0 and logs == 1 and hi is not INF:
            return Order(-fmpq((hi * 1024).ceil(), 1024), _0, _UNIT)
        if power >= 0 or lo <= 0 <= hi:
            return None
        n = fmpq(_STEEP if lo > 0 else -_STEEP)
        if (size := _image("pow", _times(1 / n, order.factor), exponent=n)) is None:
            return None
        return Order(n * power, n * logs, Interval(size.lo, INF) if lo > 0 else Interval(_0, size.hi))

    def _vanishing(self, term: Term) -> Order | None:
        """A term that continues to the value 0 at s = 0 is the integral of its derivative from there."""
        if self.s.name not in term.variables or self.derivatives >= _MAX_DERIVATIVES:
            return None
        continued = to_term(normal(term))
        start = substitute(continued, {self.s: ZERO})
        if not (self.edge.plain(start) and identical(start, ZERO)):
            return None
        self.derivatives += 1
        try:
            slope = self.of(derivative(continued, self.s.name))
        except RejectedError:
            return None
        finally:
            self.derivatives -= 1
        if slope is None or slope.logs != 0 or slope.power <= -1:
            return None
        return Order(slope.power + 1, _0, _times(1 / (slope.power + 1), slope.factor))
