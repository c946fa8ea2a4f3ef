"""Branch and bound: cut the box until an enclosure closes each part."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.enclosure import Box, Evaluation
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval, magnitude
from verify.kernel.reals.terms import Term, const, subterms
from verify.prover.search import (
    Attempts,
    DeadEndError,
    Proof,
    Search,
    by_enclosure,
    domain_key,
    has_sign,
    quick_arithmetic,
)
from verify.prover.witnesses.samples import simplest_between

_FAR = fmpq(2**40)
_WORK = 1500  # interval operations for one subdivision when no fuel is left


class _StuckError(Exception):
    def __init__(self, box: Box | None) -> None:
        self.box = box


def by_boxes(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Subdivide, with little work where that is hopeless: at a zero, or toward an infinity that no enclosure tames."""
    key = _key(goal)
    hopeless = search.touches(goal) or not all(map(by_enclosure, _far_ends(goal)))
    work = 0 if hopeless else _WORK * 3 ** min(max(fuel, 0) + 2 * (len(goal.term.variables) == 1), 9)
    done, level, result = search.notes.get(key, (-1, 0, None))
    if not isinstance(result, Proof) and ((work > done and not result) or (work and search.effort // 2 > level)):
        result = subdivide(search, goal, work)
        search.notes[key] = work, search.effort // 2, result
    if isinstance(result, Proof):
        yield result


def stall(search: Search, goal: Goal) -> Box | None:
    """The tiny box at which subdividing this goal stalled, if it did."""
    result = search.notes.get(_key(goal), (None,))[-1]
    return None if isinstance(result, Proof) else result


def _key(goal: Goal) -> Hashable:
    return "subdivided", goal.term, goal.strict, domain_key(goal)


def _far_ends(goal: Goal) -> Iterator[Goal]:
    """The goal on thin slices far out along each infinite side that the facts leave open."""
    middle = {name: Interval(*[cut_point(side)] * 2) for name, side in goal.box.items() if side.bounded}
    for name in sorted(goal.term.variables):
        lo, hi = goal.box.get(name, REALS)
        for end, side in ((hi, Interval(_FAR, INF)), (lo, Interval(NEG_INF, -_FAR))):
            if end is INF or end is NEG_INF:
                box = {**goal.box, **middle, name: side}
                if not any(by_enclosure(Goal(-term, True, {**goal.box, name: side})) for term, _ in goal.facts):
                    yield replace(goal, box=box)


def subdivide(search: Search, goal: Goal, work: int) -> Proof | Box | None:
    """A proof; or the tiny box that would not close, likely at a zero; or None when the work ran out."""
    level, count = min(search.effort // 2, 4), len(goal.term.variables)
    orders = (4, 6) if count == 1 else (2, 3) if count == 2 else (1, 2) if count < 5 else (1, 1)
    order = _affordable_order(goal.term, orders[level > 0] if work > 2000 else 1)
    run = _Subdivision(search, work, order, 80 << level, fmpq(1, 2 ** (16 << level)))
    try:
        return run.close(goal)
    except _StuckError as stuck:
        return stuck.box


def _affordable_order(term: Term, most: int) -> int:
    for order in range(most):
        try:
            term = max((derivative(term, name) for name in sorted(term.variables)), key=_size, default=term)
        except RejectedError:
            return order
        if order and _size(term) > 700:
            return order
    return most


def _size(term: Term) -> int:
    return len(subterms(term))


def cut_point(side: Interval) -> fmpq:
    """A short number near the middle, or far out on an infinite side."""
    lo, hi = side
    if lo < 0 < hi:
        return fmpq(0)
    if lo < 0:
        return -cut_point(Interval(-hi, -lo))
    if hi is INF or hi > 64 * max(lo, fmpq(1)):
        far = fmpq(max(2 * lo, lo * lo / 4, fmpq(1)).ceil())
        return far if far < hi else 8 * lo
    return simplest_between(lo + (hi - lo) * fmpq(7, 16), hi - (hi - lo) * fmpq(7, 16))


def face_parameters(goal: Goal, name: str, rising: bool) -> tuple[str, Term, bool, bool, list[int]]:
    """For the rule `monotone`, from the face of the box at which the term is least."""
    conditions = goal.conditions()
    far = [i for i in range(len(goal.facts), len(conditions)) if name in conditions[i][0].variables]
    kept = [i for i in far if (derivative(conditions[i][0], name).value < 0) == rising]
    return name, const(goal.box[name][not rising]), rising, False, kept


@dataclass
class _Subdivision:
    search: Search
    work: int
    order: int
    bits: int
    smallest: fmpq

    def close(self, goal: Goal) -> Proof:
        values = Evaluation(goal.box, self.bits, quick_arithmetic)
        return self._leaf(goal, values) or self._cut(goal, values)

    def _cut(self, goal: Goal, values: Evaluation) -> Proof:
        self.search.tick()
        self.work -= 2 * len(values.values) + 10
        if proof := self._on_a_face(goal, values):
            return proof
        if self.work < 0:
            raise _StuckError(None)
        name = self._widest(goal, values)
        point = cut_point(goal.box.get(name, REALS))
        halves = [(half, Evaluation(half.box, self.bits, quick_arithmetic)) for half in rules.split(goal, name, point)]
        children = [self._leaf(*half) for half in halves]
        lows = [((part.centre or part).plain(goal.term) or REALS).lo for _, part in halves]
        for index in (0, 1) if lows[0] <= lows[1] else (1, 0):  # a failure shows soonest in the lower half
            children[index] = children[index] or self._cut(*halves[index])
        return Proof(goal, "split", (name, point), tuple(filter(None, children)))

    def _leaf(self, goal: Goal, values: Evaluation) -> Proof | None:
        plain = values.plain(goal.term)
        if has_sign(plain, goal.strict):
            return Proof(goal, "enclose", (0, self.bits))
        if plain is None and (proof := by_enclosure(goal, 0, self.bits)):
            return proof
        for index, (fact, strict) in enumerate(goal.facts):
            if has_sign(values.plain(-fact), not strict):
                child = Proof(rules.absurd(goal, index)[0], "enclose", (0, self.bits))
                return Proof(goal, "absurd", (index,), (child,))
        for order in sorted({min(1, self.order), self.order} - {0}):
            if has_sign(values.taylor(goal.term, order), goal.strict):
                return Proof(goal, "enclose", (order, self.bits))
        centre = values.centre or values
        if has_sign(centre.plain(-goal.term), True) and all(has_sign(centre.plain(h), s) for h, s in goal.facts):
            self.search.notes.setdefault("suspects", []).append(centre.box)
            raise DeadEndError
        return None

    def _on_a_face(self, goal: Goal, values: Evaluation) -> Proof | None:
        """Drop a variable in which the term is monotone on this box."""
        if not self.order or values.plain(goal.term) is None:
            return None
        for name in sorted(goal.term.variables):
            (lo, hi), slope = goal.box.get(name, REALS), values.taylor(derivative(goal.term, name), self.order - 1)
            rising = has_sign(slope, False)
            end = lo if rising else hi
            if slope is None or not (rising or slope.hi <= 0) or end is INF or end is NEG_INF:
                continue
            face = Evaluation({**goal.box, name: Interval(end, end)}, self.bits, quick_arithmetic)
            tied = any(name in fact.variables for fact, _ in goal.facts)
            if tied and not has_sign(face.taylor(goal.term, 1), goal.strict):
                continue
            parameters = face_parameters(goal, name, rising)
            *sides, slope_goal, face_goal = rules.monotone(goal, *parameters)
            children = [by_enclosure(side, 0, self.bits) for side in sides]
            children.append(by_enclosure(slope_goal, self.order - 1, self.bits))
            self.work -= 4 * len(values.values)
            if all(children):
                last = self._face(face_goal, {name: Interval(end, end)})
                return Proof(goal, "monotone", parameters, (*filter(None, children), last))
        return None

    def _face(self, goal: Goal, pinned: Box) -> Proof:
        try:
            if goal.term.variables:
                return self.close(goal)
            if proof := self.search.prove(goal, 0):
                return proof
            raise _StuckError(goal.box)
        except DeadEndError:
            suspects = self.search.notes["suspects"]
            suspects[-1] = {**suspects[-1], **pinned}
            raise
        except _StuckError as stuck:
            raise _StuckError(None if stuck.box is None else {**stuck.box, **pinned}) from None

    def _widest(self, goal: Goal, values: Evaluation) -> str:
        """The variable that blurs the enclosure most. Raises when that one cannot usefully be cut again."""
        undecided = [fact for fact, strict in goal.facts if not has_sign(values.plain(fact), strict)]
        tied = frozenset().union(*(fact.variables for fact in undecided if fact.variables & goal.term.variables))

        def blur(name: str) -> tuple[fmpq, fmpq]:
            side = goal.box.get(name, REALS)
            width = side.hi + -side.lo
            if not side.bounded:
                return INF, -magnitude(side).lo
            slope = values.plain(derivative(goal.term, name)) if self.order and not tied else None
            return (width * magnitude(slope).hi if slope else width), width

        name = max(sorted(goal.term.variables | tied), key=blur)
        side = goal.box.get(name, REALS)
        if magnitude(side).lo * self.smallest > 1 or side.hi + -side.lo < self.smallest:
            raise _StuckError(goal.box)
        return name
