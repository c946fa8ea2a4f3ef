"""Telescoping bounds on a sum without a closed form: by an integral, by alternation, or by powers of the index."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from flint import arb, ctx, fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.discrete.summation import FAR, Decay
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal
from verify.kernel.reals.terms import ONE, ZERO, Term, apply, const, substitute
from verify.prover.search import Proof, Prover, Search
from verify.prover.suggestions.algebra import linear_parts, simplified
from verify.prover.tactics.discrete.antidifferences import alternation, antiderivative
from verify.prover.tactics.discrete.steps import JUMPS, as_instance, fresh, later, nodes
from verify.prover.witnesses.samples import Cloud, exact, simplest_between


@dataclass(frozen=True)
class Bound:
    """F(k + 1) - F(k) is above or below each summand, as `prover` shows."""

    primitive: Term
    upper: bool
    prover: Prover


@dataclass(frozen=True)
class Tail:
    """The summands f, for k from `first` to `last` in `domain`."""

    search: Search
    fuel: int
    domain: Goal
    f: Term
    k: Term
    first: Term
    last: Term

    def at(self, term: Term, step: Term | int) -> Term:
        return substitute(term, {self.k: self.k + step})

    def bound(self, pieces: list[Term], prover: Callable[[int, Goal], Proof | None]) -> list[Bound]:
        """The bound that these summands of F give, if the samples put it on one side."""
        primitive = apply("add", *pieces)
        sign = self.search.sign(self.domain, self.at(primitive, 1) - primitive - self.f)
        return [Bound(primitive, sign > 0, partial(prover, sign))] if sign else []

    def by_search(self, sign: int, goal: Goal) -> Proof | None:
        return self.search.prove(goal, self.fuel + 1)

    def reals(self, term: Term, x: Term, reach: int) -> Goal:
        """The goal term >= 0, for every real x from the first index to `reach` beyond the last."""
        fixed = [h for h in self.domain.conditions() if self.k.name not in h[0].variables and not nodes(h[0], JUMPS)]
        ends = [x - self.first, *([] if self.last.op == "inf" else [self.last + reach - x])]
        return Goal(term).assuming([*fixed, *((end, False) for end in ends if not nodes(end, JUMPS))])

    def growing(self, term: Term, h: Term, times: int, reach: int, then: Prover, goal: Goal) -> Proof | None:
        """The goal is `term` at h = 1. It is 0 at h = 0, as are its derivatives before the one that `then` handles."""

        def differentiated(left: int, known: Goal) -> Proof | None:
            if not left:
                return then(known)
            kept = [index for index, (side, _) in enumerate(known.conditions()) if side is 1 - h]
            steps: list[Prover] = [partial(differentiated, left - 1), later(self.search, self.fuel)]
            return self.search.step(known, self.fuel, rules.monotone, h.name, ZERO, True, False, kept, then=steps)

        lemma = self.reals(term, self.k, reach).assuming([(h, False), (1 - h, False)])
        return as_instance(self.search, goal, self.fuel, lemma, [(h, ONE)], partial(differentiated, times))


def families(tail: Tail) -> Iterator[list[Bound]]:
    """Sets of bounds, the cheapest to prove first."""
    pieces = None
    with suppress(RejectedError):  # the summand may have no derivative
        if alternation(tail.k) in nodes(tail.f, ("power",)):
            yield from _alternating(tail)
        elif (pieces := antiderivative(tail.f, tail.k)) is not None:
            yield from _by_an_integral(tail, pieces)
    if tail.last.op != "inf":
        levels = (ZERO, *(substitute(tail.f, {tail.k: end}) for end in (tail.first, tail.last)))
        for level in levels:
            yield tail.bound([level * tail.k], tail.by_search)
    if pieces is None and tail.f.variables == tail.k.variables and tail.first.op == "const":
        yield from _by_powers(tail)
    if pieces is None and tail.last.op == "inf" and tail.first.variables:
        yield _by_ratios(tail)


def _by_ratios(tail: Tail) -> list[Bound]:
    """A tail lies between its first term and the geometric series with its first ratio, if the ratios fall."""
    geometric = -tail.f / (1 - tail.at(tail.f, 1) / tail.f)
    return [bound for primitive in (-tail.f, geometric) for bound in tail.bound([primitive], tail.by_search)]


def _by_an_integral(tail: Tail, pieces: list[Term]) -> Iterator[list[Bound]]:
    """Rectangles, then the trapezium rule and its first correction. Each error has the sign of one derivative of f."""
    f, k, h, y = tail.f, tail.k, fresh("h", tail.domain, tail.f), fresh("y", tail.domain, tail.f)
    slopes = [f]
    for _ in range(4):
        slopes.append(simplified(derivative(slopes[-1], k.name)))
    area = tail.at(apply("add", *pieces), h) - apply("add", *pieces)
    trapezium = area - h * (f + tail.at(f, h)) / 2
    corrected = trapezium + h**2 * (tail.at(slopes[1], h) - slopes[1]) / 12

    def rule(extra: Term, error: Term, times: int, weight: Term, order: int) -> list[Bound]:
        def prover(sign: int, goal: Goal) -> Proof | None:
            last = tail.reals(sign * weight * substitute(slopes[order], {k: y}), y, 1).assuming([(h, False)])
            steps = partial(as_instance, tail.search, fuel=tail.fuel, lemma=last, values=[(y, k + h)])
            return tail.growing(sign * error, h, times, 0, partial(steps, then=later(tail.search, tail.fuel + 1)), goal)

        return tail.bound([*pieces, *_summands(extra)], prover)

    yield rule(ZERO, area - h * f, 2, ONE, 1) + rule(-f, area - h * tail.at(f, h), 1, -h, 1)
    yield rule(-f / 2, trapezium, 2, -h / 2, 2) + rule(slopes[1] / 12 - f / 2, corrected, 3, h**2 / 12, 4)


def _summands(term: Term) -> list[Term]:
    form = simplified(term)
    return list(form.args) if form.op == "add" else [] if form is ZERO else [form]


def _alternating(tail: Tail) -> Iterator[list[Bound]]:
    """Leibniz's bound, and Euler's averaging of it. The error is a difference of the sizes, of some order."""
    signs = alternation(tail.k)
    size = simplified(substitute(tail.f, {signs: ONE}))
    if normal(substitute(tail.f, {signs: ZERO})) or not (sign := tail.search.sign(tail.domain, size)):
        return
    for order in (1, 3):
        differences = [_difference(tail, sign * size, count) for count in range(order + 1)]
        main = [-sign * signs * part / 2 ** (j + 1) for j in range(order) for part in _summands(differences[j])]
        error = [part / 2**order for part in _summands(differences[order - 1])]

        def prover(goal: Goal, order: int = order, fact: Term = differences[order]) -> Proof | None:
            steps: list[Prover] = [partial(_falling, tail, sign * size, order, 0), later(tail.search, tail.fuel)]
            return tail.search.step(goal, tail.fuel, rules.have, fact, False, then=steps)

        if tail.search.plausible(tail.domain.about(differences[order])):
            yield [Bound(apply("add", *main, *(side * e for e in error)), side < 0, prover) for side in (1, -1)]


def _difference(tail: Tail, term: Term, order: int) -> Term:
    for _ in range(order):
        term = simplified(term - tail.at(term, 1))
    return term


def _falling(tail: Tail, size: Term, order: int, reach: int, goal: Goal) -> Proof | None:
    """A difference of some order is positive if that of one order less falls, which its derivative shows."""
    if not order:
        return tail.search.prove(goal, tail.fuel + 1)
    h, lower, slope = fresh("h", tail.domain, size), _difference(tail, size, order - 1), -derivative(size, tail.k.name)
    lemma = tail.reals(_difference(tail, simplified(slope), order - 1), tail.k, reach + 1)
    rest = partial(_falling, tail, simplified(slope), order - 1, reach + 1)
    shifted = partial(as_instance, tail.search, fuel=tail.fuel, lemma=lemma, values=[(tail.k, tail.k + h)], then=rest)
    return tail.growing(lower - tail.at(lower, h), h, 1, reach, shifted, goal)


def _by_powers(tail: Tail) -> Iterator[list[Bound]]:
    """Match the summand's expansion in powers of 1/k term by term, and bound what is left by one more power."""
    k, pieces, start = tail.k, list[Term](), tail.first.value
    places = [start + j for j in range(40)] + [((start + 30) * fmpq(5, 4) ** j).ceil() for j in range(1, 100)]
    for _ in range(min(start.p.bit_length() // 2 + 1 + tail.search.effort, 6) if start > 0 else 0):
        primitive = apply("add", *pieces)
        rest = tail.f - (tail.at(primitive, 1) - primitive)
        power, weight = _leading(rest, k)
        if power > 1:
            gauge = k ** (1 - power) if weight or pieces else _geometric(rest, k) or k ** (1 - min(power, fmpq(2)))
            cloud = Cloud({k.name: list(map(arb, places))}, len(places))
            ratios = cloud(apply("abs", rest) / (gauge - tail.at(gauge, 1)))
            accurate = [exact(ratio) for ratio in ratios if ratio.rad() * 100 < ratio]
            if ratios[0].is_finite() and accurate:
                most = max(accurate)
                error = simplest_between(most * fmpq(5, 4), most * fmpq(3, 2)) * gauge
                prover = partial(tail.by_search, 1)
                yield [Bound(apply("add", *pieces, side * error), side < 0, prover) for side in (1, -1)]
        if weight is None:
            return
        pieces.append(weight * apply("log", k) if power == 1 else weight / (1 - power) * k ** (1 - power))


def _geometric(term: Term, k: Term) -> Term | None:
    """An exponential in the term, or a power of it, that falls exactly as fast as the term does."""
    rates = [line[0] for node in nodes(term, ("exp",)) if (line := linear_parts(node.args[0], k.name))]
    with ctx.workprec(4000):
        cloud = Cloud({k.name: [arb(100), arb(200)]}, 2)
        for gauge in (apply("exp", rate * count * k) for rate in rates for count in (1, -1, 2, -2)):
            near, far = cloud(term / gauge)
            if cloud(gauge)[0] < 1 and abs(far / near - 1) < 0.01:
                return gauge
    return None


def _leading(term: Term, k: Term) -> tuple[fmpq, fmpq | None]:
    """(p, c) if the term is about c/k^p far out, with short rationals; else a p that keeps it below 1/k^p."""
    with ctx.workprec(2000):
        places = [arb(2) ** 60 * 729 * j for j in (1, 2, 3, 5, 7, 11, 13, 17)]
        values = Cloud({k.name: places}, len(places))(term)
        powers = [-abs(value).log() / place.log() for value, place in zip(values, places, strict=True)]
        if not all(power.is_finite() for power in powers) or all(power > 12 for power in powers):
            return fmpq(2), None
        slope = exact((abs(values[0] / values[1]).log() / arb(2).log()).min(arb(12)).max(arb(-12)))
        power = simplest_between(slope - fmpq(1, 10**9), slope + fmpq(1, 10**9))
        weight = exact(values[0] * places[0] ** arb(power))
        weight = simplest_between(weight - abs(weight) / 10**15, weight + abs(weight) / 10**15)
        if power.q <= 12:
            return power, weight if weight.q < 10**6 else None
        return fmpq((min(map(exact, powers)) * 4 - fmpq(1, 8)).floor(), 4), None


def decay(search: Search, domain: Goal, term: Term, k: Term) -> Decay | None:
    """A bound on the size of a term that tends to 0: from its form, or else a generous one from its values."""
    polynomial = normal(term)
    if not polynomial:
        return ONE, ZERO, const(-1), ZERO
    if len(polynomial) == 1:
        [(monomial, coefficient)] = polynomial.items()
        scale, rates, log = const(abs(coefficient)), [ZERO, ZERO, ZERO], apply("log", k)
        for base, exponent in monomial:
            if k.name not in base.variables:
                scale *= apply("abs", base**exponent)
            elif base in (k, log):
                rates[1 + (base is log)] += exponent
            elif base.op == "exp" and (found := _rate(base.args[0], k)):
                rates[found[0]] += found[1] * exponent
            elif base is not alternation(k):
                break
        else:
            return scale, simplified(rates[0]), simplified(rates[1]), simplified(rates[2])
    far = search.cloud(domain.assuming([(k - FAR, False)]))
    rows = far.rows(list(range(far.size)) * 3)
    places = [arb(2) ** size for size in (64, 72, 80) for _ in range(far.size)]
    cloud = Cloud({**rows.columns, k.name: places}, len(places))
    for q, r in ((fmpq(-1, 2), fmpq(0)), (fmpq(-1, 16), fmpq(0)), (fmpq(0), fmpq(-1, 4))):
        sizes = cloud(apply("abs", term) * k**-q * apply("log", k) ** -r)
        if all(size < 2**40 for size in sizes) and not any(
            sizes[-1 - row] > sizes[far.size - 1 - row] for row in range(far.size)
        ):
            return (
                const(4 * int(max((exact(size.upper()).ceil() for size in sizes), default=1))),
                ZERO,
                const(q),
                const(r),
            )
    return None


def _rate(exponent: Term, k: Term) -> tuple[int, Term] | None:
    """(0, c) if the exponent is c*k, (1, c) if it is c*log(k), and (2, c) if it is c*log(log(k))."""
    for index, growth in enumerate((k, apply("log", k), apply("log", apply("log", k)))):
        if k.name not in (rate := simplified(exponent / growth)).variables:
            return index, rate
    return None
