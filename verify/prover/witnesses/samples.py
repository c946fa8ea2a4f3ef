"""Values of terms at sample points of a domain. They steer the search and prove nothing."""

import operator
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from random import Random

from flint import arb, fmpq

from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.enclosure import Box
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval
from verify.kernel.reals.primitives import ball
from verify.kernel.reals.terms import BINDERS, ZERO, Fact, LimitError, Term, is_whole, subterms, var
from verify.prover.suggestions.algebra import simplified, solutions

BITS = 256
ROWS = 64
_STEPS = 24  # nodes of the quadrature to one unit of its own variable
Column = list[arb]
_ZERO, _ONE, _NAN, _NOISE = arb(0), arb(1), arb("nan"), arb(2) ** -150


def _root_power(base: arb, exponent: arb) -> arb:
    return (
        base**exponent
        if base > _ZERO or (base < _ZERO and exponent.is_integer())
        else _ZERO
        if exponent > _ZERO and not base < _ZERO and base.is_finite()
        else _NAN
    )


def _choose(sign: arb, first: arb, second: arb) -> arb:
    return second if sign < _ZERO else first if sign.is_finite() else _NAN


def _lambertw(value: arb) -> arb:
    return -_ONE if is_zero(value + (-_ONE).exp()) else value.lambertw()


def _floor(value: arb) -> arb:
    """A narrow ball around a whole number is taken to be that number."""
    whole = value.floor()
    return whole if whole.is_exact() or not value.rad() < _NOISE else (value + 0.5).floor()


_OPERATIONS: dict[str, Callable[..., arb]] = {"abs": abs, "power": _root_power, "if": _choose, "floor": _floor}
_OPERATIONS |= {"erfc": arb.erfc, "lambertw": _lambertw, "loggamma": lambda x: x.lgamma() if x > _ZERO else _NAN}
_OPERATIONS["polygamma"] = lambda m, x: ball(f"gamma{m.unique_fmpz() + 1}", x) if x > _ZERO else _NAN
_OPERATIONS |= {name: getattr(arb, name) for name in ("exp", "log", "sin", "cos", "atan", "min", "max")}


class Cloud:
    """Some points, held as a column of coordinates for each variable, and the values of terms at them."""

    def __init__(self, columns: Mapping[str, Column], size: int) -> None:
        self.columns, self.size = dict(columns), size
        self._values: dict[Term, Column] = {}

    @cached_property
    def _single(self) -> "Cloud":
        """One point, for the terms without variables."""
        return Cloud({}, 1)

    def column(self, name: str) -> Column:
        if name not in self.columns:
            self.columns[name] = (spread(name, REALS, 0) * (self.size // ROWS + 1))[: self.size]
        return self.columns[name]

    def __call__(self, term: Term) -> Column:
        if term not in self._values:
            for node in subterms(term):
                if node not in self._values:
                    self._values[node] = self._node(node)
        return self._values[term]

    def _node(self, node: Term) -> Column:
        op = node.op
        if op == "var":
            return self.column(node.name)
        if not node.args:
            return [arb.pi() if op == "pi" else arb(node.value)] * self.size
        if not node.variables and self.size > 1:
            return self._single(node) * self.size
        if op == "integral":
            return [_quadrature(node, self.point(row, node)) for row in range(self.size)]
        if op in BINDERS:
            return self._sums(node)
        args = [self._values[arg] for arg in node.args]
        if op in ("add", "mul"):
            return reduce(lambda a, b: list(map(getattr(operator, op), a, b)), args)
        if op == "pow" and node.args[1].value.q == 1:
            whole = int(node.args[1].value.p)
            return [x**whole if x != _ZERO else x * abs(x) if whole > 0 else _NAN for x in args[0]]
        return list(map(_OPERATIONS["power" if op == "pow" else op], *args))

    def _sums(self, node: Term) -> Column:
        from verify.prover.witnesses.series import estimate

        names, done = sorted(node.variables), dict[tuple[str, ...], arb]()
        keys = [tuple(self.column(name)[row].str(60) for name in names) for row in range(self.size)]
        for row, key in enumerate(keys):
            if key not in done:
                done[key] = estimate(node, {name: self.column(name)[row] for name in names})
        return [done[key] for key in keys]

    def point(self, row: int, *terms: Term) -> dict[str, arb]:
        names = sorted(set(self.columns).union(*(term.variables for term in terms)))
        return {name: self.column(name)[row] for name in names}

    def rows(self, chosen: Sequence[int]) -> "Cloud":
        return Cloud({name: [column[row] for row in chosen] for name, column in self.columns.items()}, len(chosen))

    def meeting(self, facts: Sequence[Fact]) -> "Cloud":
        """The points where the facts seem to hold."""
        chosen = list(range(self.size))
        for term, strict in facts:
            values = self(term)
            chosen = [
                i for i in chosen if values[i] > _ZERO or not (strict or values[i] < _ZERO or not is_zero(values[i]))
            ]
        return self if len(chosen) == self.size else self.rows(chosen)

    def moderate(self, row: int, term: Term) -> bool:
        """Whether the point is tame enough that a lost value or a near-zero means what it seems to."""
        return all(abs(self.column(name)[row]) < 20 for name in term.variables)

    def violations(self, term: Term, strict: bool) -> list[int]:
        """The rows at which the term seems to be negative, undefined or, if `strict`, zero."""
        if strict and any(node.op == "erfc" for node in subterms(term)):  # or 1 - erf(x) would soon look like 0
            term = simplified(term)
        return [
            row
            for row, value in enumerate(self(term))
            if not value > _ZERO
            and (value < _ZERO or (((strict and is_zero(value)) or not value.is_finite()) and self.moderate(row, term)))
        ]

    def sign(self, term: Term) -> int:
        """1 if the term is nowhere seen negative, else -1 if nowhere positive, else 0."""
        values = self(term)
        return 1 if not any(v < _ZERO for v in values) else -1 if not any(v > _ZERO for v in values) else 0


def is_zero(value: arb) -> bool:
    return bool(value.overlaps(_ZERO) and value.is_finite() and value.rad() < _NOISE)


def exact(value: arb) -> fmpq:
    mantissa, exponent = value.mid().man_exp()
    return fmpq(2) ** max(min(int(exponent), 100_000), -100_000) * mantissa


def simplest_between(lo: fmpq, hi: fmpq) -> fmpq:
    """The fraction with the least denominator in [lo, hi]."""
    if lo <= 0:
        return fmpq(0) if hi >= 0 else -simplest_between(-hi, -lo)
    wholes = []
    while lo.ceil() > hi:
        wholes.append(whole := lo.floor())
        lo, hi = 1 / (hi - whole), 1 / (lo - whole)
    return reduce(lambda rest, whole: whole + 1 / rest, reversed(wholes), fmpq(lo.ceil()))


def as_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


@lru_cache(maxsize=512)
def _fractions(name: str, seed: int) -> list[tuple[arb, arb, arb]]:
    """For each row: a place in [0, 1], a distance from a finite end, and a place on the whole line."""
    random = Random(f"{name} {seed}")
    near = [2.0**-k for k in (3, 5, 7, 10, 14)]
    special = [0.0] * 6 + [1.0] * 5 + [0.5, *near, *(1 - gap for gap in near)]
    even = ROWS - len(special) - 4
    places = special + [(k + random.randrange(1, 256) / 256) / even for k in range(even)]
    random.shuffle(places)
    rows = []
    for place in [0.0, 1.0, 0.5, 2.0**-12, *places]:
        distance = (place / (1 - place)) ** 1.5 if place < 1 else random.choice([1, 2, 10, 1000])
        rows.append((arb(place), arb(distance), arb(distance * random.choice([-1, 1]))))
    return rows


def spread(name: str, side: Interval, seed: int) -> Column:
    """Coordinates across a range, crowded toward its ends."""
    if side.bounded:
        lo, width = arb(side.lo), arb(side.hi - side.lo)
        return [lo + place * width for place, _, _ in _fractions(name, seed)]
    if side.lo is NEG_INF and side.hi is INF:
        return [place for _, _, place in _fractions(name, seed)]
    end = arb(side.lo if side.hi is INF else side.hi)
    scale = abs(end).max(_ONE) * (1 if side.hi is INF else -1)
    return [end + distance * scale for _, distance, _ in _fractions(name, seed)]


def clamped(value: arb, side: Interval) -> arb:
    if side.lo is not NEG_INF and value < side.lo:
        return arb(side.lo)
    return arb(side.hi) if side.hi is not INF and value > side.hi else value


def sample(goal: Goal, seed: int = 0) -> Cloud:
    """Points of the goal's domain, with many on its boundary. There may be none."""
    with suppress(LimitError):
        for name, value in solutions(goal)[:1]:
            cloud = sample(goal.about(ZERO).with_replaced({var(name): value}), seed)
            values = cloud(value)
            return Cloud(cloud.columns | {name: values}, cloud.size).rows(
                [i for i, v in enumerate(values) if v.is_finite()]
            )
    facts = [(term, strict) for term, strict in goal.facts if strict or _expansion(term)]
    names = set(goal.box).union(*(term.variables for term, _ in goal.facts))
    cloud = Cloud({name: spread(name, goal.box.get(name, REALS), seed) for name in sorted(names)}, ROWS)
    return pulled_inside(cloud, goal.box, facts, Random(seed))


def _expansion(term: Term) -> object:
    """Falsy for a term that is identically 0, as a solved equation is."""
    try:
        return normal(term)
    except LimitError:
        return term


def pulled_inside(cloud: Cloud, box: Box, facts: Sequence[Fact], random: Random) -> Cloud:
    """Move points toward the facts that they break, by Newton steps in one variable, and keep those that arrive."""
    uses, wholes = [name for term, _ in facts for name in term.variables], whole_variables(facts)
    for attempt in range(12):
        cloud = on_the_lattice(cloud, box, wholes)
        kept = cloud.meeting(facts)
        if kept.size >= cloud.size * (0.9 if attempt < 3 else 0.5 if attempt < 6 else 0.2):
            return kept
        for term, strict in facts:
            values = cloud(term)
            broken = [row for row, value in enumerate(values) if value < _ZERO or (strict and not value > _ZERO)]
            if not broken or not (slopes := _slopes(cloud, term)):
                continue
            columns = cloud.columns | {name: list(cloud.column(name)) for name in slopes}
            weights = [uses.count(name) ** -2 for name in slopes]
            for row in broken:
                [name] = random.choices(list(slopes), weights)
                if slopes[name][row] != 0 and values[row].is_finite():
                    shortfall = -values[row]
                    beyond = strict or random.random() < 0.6 - attempt / 12
                    extra = (shortfall.min(_ONE).mid() + 2.0**-10) * random.random() ** 2 if beyond else _ZERO
                    moved = columns[name][row] + (shortfall + extra) / slopes[name][row]
                    columns[name][row] = clamped(moved.mid() if beyond else moved, box.get(name, REALS))
            cloud = Cloud(columns, cloud.size)
    return on_the_lattice(cloud, box, wholes).meeting(facts)


def whole_variables(facts: Sequence[Fact]) -> list[str]:
    """The variables that the facts declare to be integers."""
    floors = [term.args[0] for term, _ in facts if term.op == "add" and term.args[0].op == "floor"]
    return sorted({x.name for floor in floors if (x := floor.args[0]).op == "var" and is_whole(x) in facts})


def on_the_lattice(cloud: Cloud, box: Box, names: Sequence[str]) -> Cloud:
    """Round these coordinates to the nearest whole numbers in the box."""
    columns = {}
    for name in names:
        lo, hi = box.get(name, REALS)
        side = Interval(lo if lo is NEG_INF else fmpq(lo.ceil()), hi if hi is INF else fmpq(hi.floor()))
        if side.lo > side.hi:
            return cloud.rows([])
        columns[name] = [clamped((value + 0.5).mid().floor().mid(), side) for value in cloud.column(name)]
    return Cloud(cloud.columns | columns, cloud.size) if columns else cloud


def _slopes(cloud: Cloud, term: Term) -> dict[str, Column]:
    slopes = {}
    for name in sorted(term.variables):
        try:
            slopes[name] = cloud(derivative(term, name))
        except RejectedError:
            if not has_integral(term):
                shifted = Cloud({**cloud.columns, name: [x + 2.0**-40 for x in cloud.column(name)]}, cloud.size)
                slopes[name] = [(b - a) * 2.0**40 for a, b in zip(cloud(term), shifted(term), strict=True)]
    return slopes


def has_integral(term: Term) -> bool:
    """Whether the term has an integral, a sum or a product, whose values at sample points are only estimates."""
    return any(node.op in BINDERS for node in subterms(term))


@lru_cache(maxsize=2)
def gauss_nodes(panels: int) -> list[tuple[arb, arb]]:
    roots = [arb.legendre_p_root(12, k, weight=True) for k in range(12)]
    return [(((x + 1) / 2 + panel) / panels, w / 2 / panels) for panel in range(panels) for x, w in roots]


@lru_cache(maxsize=2)
def _crowded_nodes(infinite: bool) -> list[tuple[arb, arb]]:
    """Places in (0, 1) or (0, inf) that crowd doubly exponentially toward both ends, with their weights."""
    nodes = []
    for t in (arb(k) / _STEPS for k in range(-4 * _STEPS, 4 * _STEPS + 1)):
        x, rate = (t.sinh() * (1.5 if infinite else 3)).exp(), t.cosh() * (1.5 if infinite else 3) / _STEPS
        nodes.append((x, x * rate) if infinite else (x / (1 + x), x * rate / (1 + x) ** 2))
    return nodes


def _quadrature(integral: Term, point: Mapping[str, arb]) -> arb:
    """Double exponential quadrature on each side of 0, with the change between step sizes as a guess at the error."""
    body, bound, *limits = integral.args
    here = Cloud({name: [value] for name, value in point.items()}, 1)
    a, b = (arb(limit.op) if limit.op in ("inf", "-inf") else here(limit)[0] for limit in limits)
    total = _ZERO
    for start, stop in [(a, _ZERO), (_ZERO, b)] if a * b < 0 else [(a, b)]:
        sign, (start, stop) = (1, (start, stop)) if start.is_finite() else (-1, (stop, start))
        length = stop - start if stop.is_finite() else stop.sgn()
        nodes = _crowded_nodes(not stop.is_finite())
        columns = {name: [value] * len(nodes) for name, value in point.items()}
        values = Cloud(columns | {bound.name: [start + length * x for x, _ in nodes]}, len(nodes))(body)
        parts = [weight * value for (_, weight), value in zip(nodes, values, strict=True)]
        fine, coarse, other = (sum(parts[first::step], _ZERO) * step for first, step in ((0, 1), (0, 2), (1, 4)))
        if (edge := abs(parts[0]) + abs(parts[-1])) > sum(map(abs, parts), _ZERO) / 1000:  # more lies beyond the nodes
            return _NAN
        doubt = abs(fine - coarse) + edge
        if abs(fine - other) > abs(fine) / 16:  # not resolved, so the first two may agree by chance
            doubt += abs(fine - other)
        total += sign * length * (fine + doubt * arb(0, 4))
    return total
