"""Adaptive quadrature: the piece with the largest error is halved next, and the degree rises with the accuracy."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from math import inf, log2

from flint import fmpq

from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.enclosure import Box, Evaluation
from verify.kernel.reals.integration.limits import limit
from verify.kernel.reals.integration.rules import INFINITE, Pair, approach, by_model
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval, magnitude
from verify.kernel.reals.terms import ZERO, LimitError, Term, apply, const, substitute, subterms, var
from verify.prover.search import Search, quick_arithmetic
from verify.prover.tactics.integrals.ends import End, Sandwich

_MAX_PIECES = 20_000
_MAX_UNBOUNDED_DEPTH = 48  # halvings after which a piece without any bound is taken to hold a pole
_MAX_DEPTH = 1200
_WIDEST_END = fmpq(1, 4)
_LONG = 16


@dataclass(frozen=True)
class Piece:
    """A part of the range, with a Taylor model's degree and bits, or with the bounds near an end, or with neither."""

    start: Term
    stop: Term
    depth: int
    error: float = inf  # as a power of 2
    bounds: Pair = (ZERO, ZERO)
    model: tuple[int, int] | None = None
    near: tuple[End, Sandwich] | None = None


def _log2(size: fmpq) -> float:
    return inf if size is INF else log2(int(size.p)) - log2(int(size.q)) if size else -inf


class Partition:
    """Pieces that bound one integral, whose limits are in order, for all values of its parameters in a box."""

    def __init__(self, search: Search, integral: Term, name: str, box: Box) -> None:
        body, bound, self.start, self.stop = integral.args
        self.search, self.body, self.name, self.box = search, substitute(body, {bound: var(name)}), name, box
        self._ranges = Evaluation(box, _MAX_DEPTH + 200 if self.start.args or self.stop.args else 400, quick_arithmetic)
        self._heap: list[tuple[float, int, int, Piece]] = []
        self._numbers, self._depths = count(), Counter[int]()
        self._size, self._bits = -inf, 0  # the largest area of a piece, and the accuracy beside it
        self.is_stalled = False
        self._waves = any(node.op in ("sin", "cos") for node in subterms(self.body))
        self._add(self.start, self.stop, 0)

    @property
    def error(self) -> float:
        """That of the worst piece, as a power of 2."""
        return self._heap[0][-1].error

    @property
    def accuracy(self) -> float:
        """In bits, beside the largest area of a piece; or beside 1 while none is known."""
        return (self._size if self._size > -inf else 0) - self.error

    @property
    def total(self) -> float:
        """The error of all pieces, as a power of 2."""
        worst = self.error
        return worst if abs(worst) == inf else worst + log2(sum(2 ** (p.error - worst) for *_, p in self._heap))

    def __len__(self) -> int:
        return len(self._heap)

    def pieces(self) -> list[Piece]:
        following = {piece.start: piece for *_, piece in self._heap}
        found = [following[self.start]]
        while found[-1].stop is not self.stop:
            found.append(following[found[-1].stop])
        return found

    def bounds(self) -> Pair:
        lower, upper = (apply("add", *(piece.bounds[side] for *_, piece in self._heap)) for side in (0, 1))
        return lower, upper

    def refine(self, most: int = _MAX_PIECES) -> bool:
        """Make the worst error finite, or else 8 times smaller, unless that needs more pieces than `most`."""
        target = self.error - 3
        while self.error >= target:
            self.search.tick()
            worst = self._heap[0][-1]
            deepest = _MAX_UNBOUNDED_DEPTH if worst.error == inf else _MAX_DEPTH
            if len(self) >= most or worst.depth >= deepest or worst.error == -inf or not (cut := self._cut(worst)):
                return False
            heappop(self._heap)
            if worst.error < self._size:
                self._bits = max(self._bits, int(self._size - worst.error))
            self._add(worst.start, cut, worst.depth + 1)
            self._add(cut, worst.stop, worst.depth + 1)
        return True

    def _range(self, term: Term) -> Interval:
        if term.op in INFINITE:
            return Interval(INF, INF) if term.op == "inf" else Interval(NEG_INF, NEG_INF)
        return self._ranges.plain(term) or REALS

    def _cut(self, piece: Piece) -> Term | None:
        """A short binary fraction inside the piece, whatever the parameters are."""
        first, last = self._range(piece.start), self._range(piece.stop)
        lo, hi = first.hi, last.lo
        if not lo < hi:
            return None
        if lo < 0 < hi and (not Interval(lo, hi).bounded or 4 * min(hi, -lo) > hi - lo):
            return ZERO
        if not Interval(lo, hi).bounded or (lo >= 0 and hi > _LONG * (lo + 1)):
            far = fmpq(2) ** max(int(_log2(max(lo, -hi) + 1)) + 1, 2)
            return const(far if lo >= 0 else -far)
        for point, side, inner in ((piece.stop, last, hi), (piece.start, first, lo)):
            if side.hi + -side.lo > hi - lo:  # most of the piece is where a limit varies
                return const(inner) if point.variables else None
        unit = fmpq(2) ** (int(_log2(hi - lo)) - 4)
        return const(((lo + hi) / 2 / unit).floor() * unit)

    def _add(self, start: Term, stop: Term, depth: int) -> None:
        self._depths[depth] += 1
        options = [self._by_model(start, stop, depth)]
        if options[0] is None or self._is_a_long_tail(start, stop):
            options.append(self._at_an_end(start, stop, depth))
        piece = min(filter(None, options), key=lambda option: option.error, default=Piece(start, stop, depth))
        if piece.error < inf and (area := self._range(piece.bounds[0] + piece.bounds[1])).bounded:
            size = _log2(magnitude(area).lo)
            self._size = max(self._size, size) if size > piece.error + 2 else self._size
        heappush(self._heap, (-piece.error, -depth, next(self._numbers), piece))

    def _is_a_long_tail(self, start: Term, stop: Term) -> bool:
        """Whether the piece ends the range so far out that integrating by parts may beat a Taylor model."""
        lo, hi = self._range(start).lo, self._range(stop).hi
        return stop is self.stop and self._waves and lo * _WIDEST_END >= 1 and hi >= lo + _LONG

    def _by_model(self, start: Term, stop: Term, depth: int) -> Piece | None:
        if not (side := Interval(self._range(start).lo, self._range(stop).hi)).bounded or side.lo >= side.hi:
            return None
        narrowness = max(int(_log2((magnitude(side).hi + 1) / (side.hi - side.lo))), 0)
        degree = min(16 + self._bits // 16 * 4 + 24 * (self._depths[depth] > 12), 80)  # many alike: it oscillates
        degree = 6 if self.body.variables - {self.name} else degree
        settings = degree, 64 * (2 + (self._bits + 3 * narrowness) // 64)
        with suppress(RejectedError, LimitError):
            area, error = by_model(self.body, self.name, start, stop, self.box, *settings)
            return Piece(start, stop, depth, _log2(self._range(error).hi), (area - error, area + error), settings)
        return None

    def _at_an_end(self, start: Term, stop: Term, depth: int) -> Piece | None:
        for end, converging in self._ends(start, stop):
            found = end.sandwich(self.body, self.box, min(6 + self._bits // 32 * 3, 15), converging=converging)
            with suppress(RejectedError, LimitError):
                if found:
                    lower, upper, spread = (
                        self._increment(f, start, stop, end) for f in (*found.primitives, found.spread)
                    )
                    error = _log2(magnitude(self._range(spread)).hi)
                    return Piece(start, stop, depth, error, (lower, upper), near=(end, found))
        return None

    def _ends(self, start: Term, stop: Term) -> list[tuple[End, bool]]:
        """The ends near which the piece lies, each with whether the piece reaches it."""
        lo, hi = self._range(start).lo, self._range(stop).hi
        if (hi is INF and lo * _WIDEST_END >= 1) or self._is_a_long_tail(start, stop):
            return [(End(self.name, apply("inf"), True, _short(1 / lo)), stop.op == "inf")]
        if lo is NEG_INF and -hi * _WIDEST_END >= 1:
            return [(End(self.name, apply("-inf"), False, _short(-1 / hi)), start.op == "-inf")]
        if not Interval(lo, hi).bounded or not 0 < hi - lo <= _WIDEST_END:
            return []
        limits = [(start, False)] * (start is self.start) + [(stop, True)] * (stop is self.stop)
        return [(End(self.name, point, from_below, _short(hi - lo)), True) for point, from_below in limits]

    def _increment(self, primitive: Term, start: Term, stop: Term, end: End) -> Term:
        x, values = var(self.name), []
        for point in (start, stop):
            if point is end.point:
                near = substitute(primitive, {x: approach(self.name, point, end.from_below)})
                values.append(limit(near, self.name, self.box)[0])
            else:
                values.append(substitute(primitive, {x: point}))
        return values[1] - values[0]


def _short(width: fmpq) -> fmpq:
    """A slightly larger number with few digits."""
    unit = fmpq(2) ** (int(_log2(width)) - 8)
    return min(((width / unit).floor() + 1) * unit, _WIDEST_END)
