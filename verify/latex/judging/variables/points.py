"""Exact points of a range, simplest first, and the values of terms at them. The same range gives the same points."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product
from random import Random

from flint import arb, fmpq

from verify.kernel.reals.terms import Relation, Term, const, substitute, subterms, var
from verify.prover.suggestions.algebra import linear_parts
from verify.prover.witnesses.samples import Cloud, exact, is_zero, simplest_between

Point = dict[str, fmpq]
_SHARES = [fmpq(p, q) for p, q in ((1, 2), (1, 4), (3, 4), (1, 10), (9, 10), (1, 3), (2, 3), (1, 100), (99, 100))]
_SHARES += [fmpq(1, 10**4), 1 - fmpq(1, 10**4), fmpq(1, 10**8)]
_STEPS = [fmpq(p, q) for p, q in ((1, 1), (2, 1), (1, 2), (3, 1), (4, 1), (1, 4), (3, 2), (10, 1), (1, 10), (6, 1))]
_STEPS += [fmpq(25), fmpq(1, 100), fmpq(100), fmpq(1, 10**4), fmpq(1000), fmpq(10**6), fmpq(10**40)]
_WHOLE_STEPS = [fmpq(step) for step in (0, 1, 2, 3, 4, 5, 7, 9, 15, 31, 63, 99, 999, 10**6 - 1, 10**40)]
_FINE = 120
LARGEST_LIMIT = 64  # of a sum, at a sample point


@dataclass(frozen=True)
class Domain:
    """The `whole` variables take integers. The `positive` ones, which lack a lower bound, are taken above 0."""

    names: tuple[str, ...]
    conditions: tuple[Relation, ...]
    whole: frozenset[str] = frozenset()
    positive: frozenset[str] = frozenset()


def cloud_of(points: Sequence[Point], only: Collection[str] | None = None) -> Cloud:
    names = [name for name in points[0] if only is None or name in only] if points else []
    return Cloud({name: [arb(point[name]) for point in points] for name in names}, len(points))


def solved(conditions: Sequence[Relation], whole: Collection[str]) -> tuple[dict[Term, Term], list[Relation]]:
    """Variables that the equations give in terms of the others, and the conditions with these put in."""
    values: dict[Term, Term] = {}
    rest = list(conditions)
    for index in range(len(rest)):
        if (equation := rest[index]).op != "==":
            continue
        difference = equation.left - equation.right
        lone = {equation.left.name, equation.right.name}
        for name in sorted(difference.variables, key=lambda name: (name not in lone, name in whole, name)):
            if parts := linear_parts(difference, name):
                step = {var(name): -parts[1] / parts[0]}
                values = {old: substitute(value, step) for old, value in values.items()} | step
                rest = [Relation(substitute(r.left, step), r.op, substitute(r.right, step)) for r in rest]
                rest[index] = Relation(const(0), "<=", const(0))
                break
    return values, rest


def interval_of(name: str, conditions: Sequence[Relation]) -> tuple[fmpq | None, fmpq | None]:
    """Rational ends, within the bounds that the conditions put on this variable alone."""
    lows: list[fmpq] = []
    highs: list[fmpq] = []
    for term, _ in (fact for condition in conditions for fact in condition.facts()):
        parts = linear_parts(term, name) if term.variables == {name} else None
        if not parts:
            continue
        root, cloud = -parts[1] / parts[0], Cloud({}, 1)
        if not (value := cloud(root)[0]).is_finite():
            continue
        inward = fmpq(1, 1000) * (1 if cloud(parts[0])[0] > 0 else -1)
        near = sorted(exact(value) + (1 + abs(exact(value))) * inward * share for share in (fmpq(1, 100), 1))
        (lows if inward > 0 else highs).append(root.value if root.op == "const" else simplest_between(*near))
    return max(lows, default=None), min(highs, default=None)


@lru_cache(maxsize=256)
def _values(low: fmpq | None, high: fmpq | None, *, whole: bool, fine: bool) -> list[fmpq]:
    steps = _WHOLE_STEPS + [fmpq(step) for step in range(_FINE * fine)] if whole else [fmpq(0), *_STEPS]
    if fine and not whole:
        steps = steps + [fmpq(step, 20) for step in range(_FINE)] + [fmpq(step) for step in range(6, 40)]
    if whole:
        low, high = None if low is None else fmpq(low.ceil()), None if high is None else fmpq(high.floor())
    if low is not None and high is not None:
        shares = _SHARES + [fmpq(step, 200) for step in range(200 * fine)]
        inner = [low + step for step in steps] if whole else [low + (high - low) * share for share in shares]
        found = [high, low, *(fmpq(value) for value in (0, 1)), *inner]
        found = [value for value in found if low <= value <= high]
    elif low is not None:
        found = [*(fmpq(value) for value in (1, 2) if value >= low), *(low + step for step in steps)]
    elif high is not None:
        found = [high - step for step in steps] + [value for value in steps if value < high]
    else:
        found = [value for step in (*steps[1:], fmpq(0)) for value in (step, -step)]
    return list(dict.fromkeys(found))


def _size(point: Point) -> tuple[int, int]:
    """A reader finds most telling a short witness that is positive."""
    return sum(value <= 0 for value in point.values()), sum(int(abs(value.p) + value.q) for value in point.values())


def inside(points: Sequence[Point], conditions: Sequence[Relation]) -> list[Point]:
    kept = list(points)
    for term, strict in (fact for condition in conditions for fact in condition.facts()):
        values = cloud_of(kept, term.variables)(term) if kept else []
        kept = [p for p, value in zip(kept, values, strict=True) if value > 0 or (not strict and is_zero(value))]
    return kept


def sample(domain: Domain, count: int, limits: Collection[str] = ()) -> list[Point]:
    """Up to `count` points. The variables among `limits` stay small, as sums run up to them."""
    pools = []
    for name in domain.names:
        low, high = interval_of(name, domain.conditions)
        if low is None and name in domain.positive and (high is None or high > 0):
            low = fmpq(name in domain.whole)
        values = _values(low, high, whole=name in domain.whole, fine=len(domain.names) == 1)
        values = [value for value in values if value > 0 or name not in domain.positive] or values
        pools.append([value for value in values if name not in limits or abs(value) <= LARGEST_LIMIT])
    if not all(pools):
        return []
    rows = _rows(tuple(map(len, pools)), 4 * count)
    points = [{name: pool[at] for name, pool, at in zip(domain.names, pools, row, strict=True)} for row in rows]
    return sorted(inside(points, domain.conditions)[:count], key=_size)


@lru_cache(maxsize=256)
def _rows(sizes: tuple[int, ...], count: int) -> tuple[tuple[int, ...], ...]:
    """Positions in pools of these sizes: all of them, or for three pools or more a choice that favours the first."""
    if len(sizes) <= 2:
        return tuple(islice(product(*map(range, sizes)), count))
    random = Random(0)
    rows = (tuple(random.randrange(min(size, random.choice((4, 8, 40)))) for size in sizes) for _ in range(count))
    return tuple(dict.fromkeys(rows))


def around(points: Sequence[Point], domain: Domain, radius: fmpq) -> list[Point]:
    """Points of the domain near these, where a narrow violation may hide."""
    random, moved = Random(1), []
    for point, _ in product(points, range(20)):
        shifts = {
            name: radius * (abs(value) + fmpq(1, 10)) * fmpq(random.randint(-20, 20), 20)
            for name, value in point.items()
        }
        gaps = {name: abs(shift) / 10 for name, shift in shifts.items()}
        ends = {
            name: (value + shifts[name] - gaps[name], value + shifts[name] + gaps[name])
            for name, value in point.items()
        }
        near = {name: point[name] if name in domain.whole else simplest_between(*ends[name]) for name in point}
        moved += [near] * all(near[name] > 0 for name in domain.positive & near.keys())
    return sorted(inside(moved, domain.conditions), key=_size)


def limits_in(term: Term) -> set[str]:
    """The variables up to which a sum or a product runs."""
    series = [node for node in subterms(term) if node.op in ("sum", "prod", "integral")]
    own = {name for node in series if node.op != "integral" for end in node.args[2:] for name in end.variables}
    return own.union(*(limits_in(node.args[0]) for node in series))
