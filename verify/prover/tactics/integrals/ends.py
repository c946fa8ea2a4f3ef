"""Bounds on an integrand near a singular end, or far out: two multiples of a power, after integrating by parts."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from flint import arb, fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.enclosure import Box
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import Monomial, normal
from verify.kernel.reals.integration.orders import Order, Orders
from verify.kernel.reals.integration.rules import INFINITE, Pair, approach, asymptotic
from verify.kernel.reals.intervals import magnitude, round_down
from verify.kernel.reals.terms import ONE, ZERO, LimitError, Term, apply, substitute, var
from verify.prover.search import Proof, Search, by_enclosure
from verify.prover.suggestions.algebra import bases, factors, monomial_term, simplified
from verify.prover.suggestions.waves import by_parts
from verify.prover.witnesses.samples import Cloud

_STEEPEST = fmpq(16)
_SLACK = fmpq(1, 2**100)


@dataclass(frozen=True)
class Sandwich:
    """Primitives of a lower and an upper bound, and the gaps to the integrand in a form that shows their order."""

    primitives: Pair
    gaps: Pair
    spread: Term  # a primitive of the distance between the bounds


@dataclass(frozen=True)
class End:
    """The points within `width` of `point` on one side; or, if that is infinite, beyond 1/width."""

    name: str
    point: Term
    from_below: bool
    width: fmpq

    def sandwich(self, body: Term, box: Box, rounds: int, *, converging: bool = True) -> Sandwich | None:
        orders = Orders(self.name, self.width, box)
        with suppress(LimitError, RejectedError):
            for known, rest in self._forms(body, orders, rounds):
                order = self._order(orders, rest)
                if order and (found := self._between_powers(known, rest, orders, order, converging)):
                    return found
        return None

    def _order(self, orders: Orders, term: Term) -> Order | None:
        return orders.of(substitute(term, {var(self.name): approach(self.name, self.point, self.from_below)}))

    def _forms(self, body: Term, orders: Orders, rounds: int) -> Iterator[Pair]:
        """Pairs (F, r) with body = F' + r."""
        waves = [base for base in bases(normal(body)) if base.op in ("sin", "cos")]
        fast = frozenset(wave for wave in waves if (order := self._order(orders, wave.args[0])) and order.power < 0)
        damped = (order := self._order(orders, body)) and order.power > _STEEPEST
        if fast and not damped:
            yield by_parts(body, self.name, rounds, fast)
        yield ZERO, body
        yield ZERO, self._factored(body)

    def _factored(self, term: Term) -> Term:
        """Over one denominator, and with the largest exponential taken out of each sum, so that neither cancels."""
        constant, parts = factors(term)
        near = Cloud({self.name: [arb(self.width)]}, 1)
        moved = {var(self.name): approach(self.name, self.point, self.from_below)}
        pulled, sums = ZERO, []
        for part, count in parts.items():
            rows = [(_exponent(row), _without_exponentials(row) * c) for row, c in normal(part).items()]
            top = max((exponent for exponent, _ in rows), key=lambda e: near(substitute(e, moved))[0].mid())
            pulled += top * count
            sums.append(apply("add", *(rest * _exp(exponent - top) for exponent, rest in rows)) ** count)
        return apply("mul", constant, _exp(pulled), *sums)

    def _between_powers(
        self, known: Term, rest: Term, orders: Orders, order: Order, converging: bool
    ) -> Sandwich | None:
        x, sign, far = var(self.name), 1 if self.from_below else -1, self.point.op in INFINITE
        room = order.power - 1 if far else order.power + 1  # the power of the distance in the primitive
        if room <= 0 and converging:
            return None
        power = order.power - (min(abs(room), fmpq(1)) / 8 if order.logs > 0 else 0) - (fmpq(1, 8) if room == 0 else 0)
        power = min(power, _STEEPEST)
        if not (factor := orders.factor(order, power)).bounded:
            return None
        slack = _SLACK * (magnitude(factor).hi or _SLACK)
        lo, hi = round_down(factor.lo - slack, 110), -round_down(-factor.hi - slack, 110)
        base, exponent = (sign * x, -power) if far else (sign * (self.point - x), power)
        scale = base**exponent if exponent else ONE
        primitive = base ** (exponent + 1) * ((sign if far else -sign) / (exponent + 1))
        primitives = known + primitive * lo, known + primitive * hi
        return Sandwich(primitives, (rest - scale * lo, scale * hi - rest), primitive * (hi - lo))

    def prove(self, search: Search, goal: Goal, fuel: int, form: Term | None = None) -> Proof | None:
        """Prove a goal near this end by its order, or by that of an identical term."""

        def plainly(part: Goal) -> Proof | None:
            return by_enclosure(part, 0, 160 + 2 * self.width.height_bits()) or search.prove(part, fuel)

        def by_order(part: Goal) -> Proof | None:
            parameters = (self.name, self.point, self.from_below, self.width)
            return search.step(part, fuel, asymptotic, *parameters, then=[plainly] * (2 - (self.point.op in INFINITE)))

        def rewritten(part: Goal) -> Proof | None:
            return search.step(part, fuel, rules.identity, form, then=[by_order])

        if (proof := by_order(goal)) or form is None:
            return proof
        needs = len(rules.defined(goal)) - 1
        steps = [lambda part: by_order(part) or plainly(part)] * needs
        return search.step(goal, fuel, rules.defined, then=[*steps, rewritten])


def _exponent(monomial: Monomial) -> Term:
    return apply("add", *(base.args[0] * k for base, k in monomial if base.op == "exp"))


def _without_exponentials(monomial: Monomial) -> Term:
    return monomial_term(tuple(pair for pair in monomial if pair[0].op != "exp"))


def _exp(exponent: Term) -> Term:
    return ONE if simplified(exponent) is ZERO else apply("exp", simplified(exponent))
