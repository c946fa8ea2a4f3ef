"""Exact arithmetic on quotients of finite sums of c * exp(r), with c and r rational.

By the Lindemann-Weierstrass theorem, such a sum is zero only if all its coefficients are.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import lcm, prod

from flint import arb, ctx, fmpq

from verify.theory.evaluation.truth import UndecidedError

_MAX_PRODUCTS = 20_000
_PRECISIONS = (128, 1024, 8192)


@dataclass(eq=False, slots=True)
class _Sum:
    """The sum of c * exp(k / scale) over the items (k, c), where no c is 0. Whole keys are far quicker to hash."""

    scale: int
    terms: dict[int, fmpq]

    def at_scale(self, scale: int) -> dict[int, fmpq]:
        ratio = scale // self.scale
        return self.terms if ratio == 1 else {k * ratio: c for k, c in self.terms.items()}

    def __add__(self, other: _Sum) -> _Sum:
        scale = lcm(self.scale, other.scale)
        total = dict(self.at_scale(scale))
        for k, c in other.at_scale(scale).items():
            if k not in total or (c := total.pop(k) + c):
                total[k] = c
        return _Sum(scale, total)

    def __mul__(self, other: _Sum) -> _Sum:
        if len(self.terms) * len(other.terms) > _MAX_PRODUCTS:
            raise UndecidedError("two numbers are too close for balls and too long for exact arithmetic")
        scale = lcm(self.scale, other.scale)
        total: dict[int, fmpq] = {}
        left = self.at_scale(scale).items()
        for j, d in other.at_scale(scale).items():
            for k, c in left:
                total[j + k] = total[j + k] + c * d if j + k in total else c * d
        return _Sum(scale, {k: c for k, c in total.items() if c})

    def sign(self) -> int:
        if not self.terms:
            return 0
        for bits in _PRECISIONS:
            with ctx.workprec(bits):
                ball = sum(arb(fmpq(k, self.scale)).exp() * c for k, c in self.terms.items())
            if ball > 0 or ball < 0:
                return 1 if ball > 0 else -1
        raise UndecidedError(f"two numbers differ, but not in their first {_PRECISIONS[-1]} bits")


class _Factor(str):
    """A sum in a denominator. It is compared by its text, which does not depend on the scale."""

    value: _Sum

    def __new__(cls, value: _Sum) -> _Factor:
        factor = super().__new__(cls, [(fmpq(k, value.scale), c) for k, c in sorted(value.terms.items())])
        factor.value = value
        return factor


def _times(start: _Sum, factors: dict[_Factor, int], without: dict[_Factor, int]) -> _Sum:
    for factor, power in factors.items():
        for _ in range(power - without.get(factor, 0)):
            start *= factor.value
    return start


@dataclass(eq=False, slots=True)
class Quotient:
    above: _Sum
    below: dict[_Factor, int]  # left factored, with powers, so that common denominators stay small

    @staticmethod
    def term(coefficient: fmpq | int, exponent: fmpq | int = 0) -> Quotient:
        terms = {int(exponent.numerator): fmpq(coefficient)} if coefficient else {}
        return Quotient(_Sum(int(exponent.denominator), terms), {})

    def __add__(self, other: Quotient) -> Quotient:
        if self.below == other.below:
            return Quotient(self.above + other.above, self.below)
        common = self.below | {f: max(power, self.below.get(f, 0)) for f, power in other.below.items()}
        return Quotient(_times(self.above, common, self.below) + _times(other.above, common, other.below), common)

    def __mul__(self, other: Quotient) -> Quotient:
        below = self.below
        if other.below:
            below = below | {f: power + below.get(f, 0) for f, power in other.below.items()}
        return Quotient(self.above * other.above, below)

    def scaled(self, factor: fmpq | int) -> Quotient:
        """Times a number that is not 0."""
        return Quotient(_Sum(self.above.scale, {k: c * factor for k, c in self.above.terms.items()}), self.below)

    def reciprocal(self) -> Quotient:
        """The first term is divided out, so that sums in proportion become the same factor."""
        k, c = min(self.above.terms.items())
        unit = _Sum(self.above.scale, {-k: 1 / c})
        below = {_Factor(self.above * unit): 1} if len(self.above.terms) > 1 else {}
        return Quotient(_times(unit, self.below, {}), below)

    def sign(self) -> int:
        sign = self.above.sign()
        return sign and sign * prod(factor.value.sign() ** power for factor, power in self.below.items())

    def rational(self) -> fmpq | None:
        """Every factor starts with the term 1, so the constant term above is the only candidate."""
        candidate = self.above.terms.get(0, fmpq(0))
        return None if (self + Quotient.term(-candidate)).above.terms else candidate
