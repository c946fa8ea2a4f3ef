"""Taylor models: a polynomial that stays within a known distance of a term, over an interval of one variable."""

from contextlib import suppress
from functools import lru_cache
from math import factorial
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from verify.kernel.reals.calculus import RejectedError, derivative, require
from verify.kernel.reals.enclosure import Box, Evaluation
from verify.kernel.reals.intervals import REALS, Interval, magnitude, round_down
from verify.kernel.reals.primitives import by_both
from verify.kernel.reals.terms import LimitError, Term, apply, subterms, var

MAX_DEGREE = 100
MAX_BITS = 8192
_MAX_SIZE = 60_000  # in bits: a power would otherwise double the length of its numbers with each squaring
_BLOCK = 4  # coefficients that are summed between two roundings
_by_both = lru_cache(maxsize=1 << 12)(by_both)  # neighbouring pieces share their ends
_Y, _ZERO = var("y"), fmpq(0)


class Model(NamedTuple):
    """With the interval mapped onto -1 <= u <= 1, the term has a value within `error` of `polynomial(u)` at each u."""

    polynomial: fmpq_poly
    error: fmpq


def model(term: Term, name: str, box: Box, degree: int, bits: int) -> Model | None:
    """A model in `name` that holds for all values of the other variables in the box, if one is found."""
    require(0 <= degree <= MAX_DEGREE and 16 <= bits <= MAX_BITS, "the degree or the precision is out of range")
    return _model(term, name, tuple((x, box.get(x, REALS)) for x in sorted(term.variables)), degree, bits)


@lru_cache(maxsize=1 << 13)
def _model(term: Term, name: str, sides: tuple[tuple[str, Interval], ...], degree: int, bits: int) -> Model | None:
    return _Models(name, dict(sides), degree, bits).of(term)


def _norm(polynomial: fmpq_poly) -> fmpq:
    """The sum of the coefficients' sizes, which bounds the polynomial on [-1, 1]."""
    return fmpq(sum(map(abs, polynomial.numer().coeffs())), polynomial.denom())


def _constant(values: Interval) -> Model:
    return Model(fmpq_poly([(values.lo + values.hi) / 2]), (values.hi - values.lo) / 2)


class _Models:
    def __init__(self, name: str, box: Box, degree: int, bits: int) -> None:
        self.name, self.degree, self.bits = name, degree, bits
        self.ranges = Evaluation(box, bits, _by_both)
        self.models: dict[Term, Model | None] = {}

    def of(self, term: Term) -> Model | None:
        for node in subterms(term):
            if node not in self.models:
                self.models[node] = self._best(node)
        return self.models[term]

    def _best(self, node: Term) -> Model | None:
        """Only the plain enclosure shows that a node has a value. A model then narrows it, for the nodes above."""
        values = self.ranges.plain(node)
        if values is None or not values.bounded:
            return None
        flat, found = _constant(values), None
        with suppress(LimitError):
            found = self._expanded(node) if self.name in node.variables else None
        if found is None or found.error >= flat.error:
            return flat
        centre = found.polynomial[0]
        reach = _norm(found.polynomial - centre) + found.error
        self.ranges.values[node] = Interval(max(values.lo, centre - reach), min(values.hi, centre + reach))
        return found

    def _expanded(self, node: Term) -> Model | None:
        op, args = node.op, node.args
        if op == "var":
            lo, hi = self.ranges.box[self.name]
            return Model(fmpq_poly([(lo + hi) / 2, (hi - lo) / 2]), _ZERO)
        if op in ("abs", "min", "max", "if", "power"):
            same = self._smooth(node)
            return self.of(same) if same else None
        parts = [part for arg in args if (part := self.models.get(arg))]
        if len(parts) < len(args):
            return None
        result = parts[0]
        if op == "add":
            return self._rounded(sum((p.polynomial for p in parts), fmpq_poly()), sum((p.error for p in parts), _ZERO))
        if op == "mul":
            for part in parts[1:]:
                result = self._times(result, part)
            return result
        if op == "pow" and args[1].value.q == 1 and args[1].value > 0:
            for digit in bin(int(args[1].value.p))[3:]:
                result = self._times(result, result)
                result = self._times(result, parts[0]) if digit == "1" else result
            return result
        if op == "pow":
            return self._composed(_Y ** args[1], result)
        return self._composed(apply(op, *args[:-1], _Y), parts[-1]) if len(args) == 1 or op == "polygamma" else None

    def _smooth(self, node: Term) -> Term | None:
        """A term without the kink that is equal to the node wherever it has a value, if one branch holds throughout."""
        match node.op, node.args:
            case "power", (a, b):
                return apply("exp", b * apply("log", a))
            case "abs", (a,):
                sign, first, second = a, a, -a
            case "max", (first, second):
                sign = first - second
            case "min", (first, second):
                sign = second - first
            case _:
                sign, first, second = node.args
        self.of(sign)
        lo, hi = self.ranges.plain(sign) or REALS
        return first if lo >= 0 else second if hi < 0 else None

    def _rounded(self, polynomial: fmpq_poly, error: fmpq) -> Model:
        """Shorten the polynomial and its numbers. Whatever that changes is added to the error."""
        size = polynomial.numer().height_bits() - polynomial.denom().bit_length()
        if max(size, error.p.bit_length() - error.q.bit_length()) > _MAX_SIZE:
            raise LimitError("the numbers of a Taylor model are too large")
        scale = fmpq(2) ** min(self.bits - size, _MAX_SIZE)
        scaled = polynomial.truncate(self.degree + 1) * scale
        below = scaled.denom()
        short = fmpq_poly([above // below for above in scaled.numer().coeffs()]) / scale
        return Model(short, -round_down(-error - _norm(polynomial - short), 32))

    def _times(self, a: Model, b: Model) -> Model:
        error = a.error * (_norm(b.polynomial) + b.error) + b.error * _norm(a.polynomial)
        return self._rounded(a.polynomial * b.polynomial, error)

    def _composed(self, function: Term, inner: Model) -> Model | None:
        """The inner term is centre + reach*w with |w| <= 1: put w into a model of the function on that interval."""
        centre = inner.polynomial[0]
        reach = _norm(inner.polynomial - centre) + inner.error
        expand = self._by_series if function.op in ("exp", "sin", "cos", "pow") else self._by_slope
        if reach == 0 or (outer := expand(function, centre, reach)) is None:
            return None
        w = self._rounded((inner.polynomial - centre) / reach, inner.error / reach)
        powers, coefficients = [Model(fmpq_poly([1]), _ZERO), w], outer.polynomial.coeffs()
        while len(powers) <= _BLOCK:
            powers.append(self._times(powers[-1], w))
        result, step = Model(fmpq_poly(), _ZERO), powers.pop()
        for start in reversed(range(0, len(coefficients), _BLOCK)):  # Horner's rule in w^_BLOCK, which is within 1
            polynomial = result.polynomial * step.polynomial
            error = result.error + step.error * _norm(result.polynomial)
            for coefficient, power in zip(coefficients[start:], powers, strict=False):
                polynomial, error = polynomial + power.polynomial * coefficient, error + power.error * abs(coefficient)
            result = self._rounded(polynomial, error)
        return Model(result.polynomial, result.error + outer.error)

    def _at(self, function: Term, point: fmpq) -> Interval | None:
        values = Evaluation({"y": Interval(point, point)}, self.bits, _by_both).plain(function)
        return values if values and values.bounded else None

    def _by_series(self, function: Term, centre: fmpq, reach: fmpq) -> Model | None:
        """The function at centre + reach*w is the sum of cycle[k] * weights[k] * w^k, where the cycle repeats.

        Past the degree, each weight is at most `ratio` times the one before, so a geometric series bounds the rest.
        """
        n, cycle = self.degree + 1, [function]
        if function.op == "pow":  # the binomial series
            if centre == 0:
                return None
            p, weights = function.args[1].value, [fmpq(1)]
            for k in range(n):
                weights.append(weights[-1] * (p - k) / (k + 1) * reach / centre)
            ratio = max(abs(p - n) / (n + 1), fmpq(1)) * reach / abs(centre)
        else:
            weights, ratio = [reach**k / factorial(k) for k in range(n + 1)], reach / (n + 1)
            cycle += [derivative(function, "y")] if function.op != "exp" else []
        values = [value for part in cycle if (value := self._at(part, centre))] if ratio < 1 else []
        if len(values) < len(cycle):
            return None
        middles = [(value.lo + value.hi) / 2 for value in values]
        middles += [-middle for middle in middles] if len(cycle) == 2 else []  # sin and cos: f'' = -f
        error = max(value.hi - value.lo for value in values) * sum(map(abs, weights[:n]))
        rest = max(magnitude(value).hi for value in values) * abs(weights[n]) / (1 - ratio)
        return self._rounded(fmpq_poly([middles[k % len(middles)] * weights[k] for k in range(n)]), error + rest)

    def _by_slope(self, function: Term, centre: fmpq, reach: fmpq) -> Model | None:
        """The value at the centre, plus the integral of a model of the derivative."""
        try:
            slope = derivative(function, "y")
        except RejectedError:
            return None
        around = _Models("y", {"y": Interval(centre - reach, centre + reach)}, self.degree - 1, self.bits)
        if self.degree == 0 or not around.ranges.plain(function):
            return None
        if (rate := around.of(slope)) is None or (value := self._at(function, centre)) is None:
            return None
        start = _constant(value)
        return self._rounded(start.polynomial + rate.polynomial.integral() * reach, start.error + rate.error * reach)
