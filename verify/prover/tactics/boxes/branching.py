"""Best-first subdivision, planned in floating point on many boxes at once, so that only the kernel works exactly."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from heapq import heappop, heappush
from itertools import count

import numpy as np
from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import Term, apply, subterms
from verify.prover.search import Proof, Search, by_enclosure
from verify.prover.suggestions.floats import Compiled, Floats
from verify.prover.tactics.forms.evident import evidently
from verify.prover.tactics.subdivision import cut_point, face_parameters

_BATCH, _BITS = 256, 64
_MARGIN = 1e-9  # of the term's size: a bound nearer to 0 is checked exactly
_LARGEST_SECOND_ORDER = 2500  # subterms
_FUNCTION_COST = 20  # of exp, log and the like in the kernel, in additions


@dataclass
class _Bounds:
    """For each box: the lower bound at each order, the ranges of the slopes, and the value at the centre."""

    lower: Floats
    slopes: tuple[Floats, Floats]
    centre: Floats


class _Forms:
    """The kernel's mean-value forms of one term, and what each costs it."""

    def __init__(self, term: Term, names: Sequence[str], *, second_order: bool) -> None:
        slopes = [derivative(term, name) for name in names]
        levels = [[term], [term, *slopes]]
        if second_order and len(names) * _cost(slopes) < 2 * _LARGEST_SECOND_ORDER:
            levels.append([term, *slopes, *(derivative(slope, name) for slope in slopes for name in names)])
        self.costs = [_cost(level) + (_cost(levels[order - 1]) if order else 0) for order, level in enumerate(levels)]
        self.whole, self.centre = Compiled(levels[-1], names), Compiled(levels[-2], names)

    def bounds(self, lo: Floats, hi: Floats) -> _Bounds:
        n, radius = len(lo), (hi - lo) / 2
        (low, high), centre = self.whole.over(lo, hi), self.centre.at(lo + radius)
        sizes, slopes = np.maximum(-low, high), (low[1 : n + 1], high[1 : n + 1])
        lower = [low[0], centre[0] - (radius * sizes[1 : n + 1]).sum(axis=0)]
        if len(self.costs) > 2:
            spread = (sizes[n + 1 :].reshape(n, n, -1) * radius).sum(axis=1)
            slopes = np.fmax(slopes[0], centre[1:] - spread), np.fmin(slopes[1], centre[1:] + spread)
            slopes = slopes[0] + 0 * low[1 : n + 1], slopes[1] + 0 * low[1 : n + 1]  # no value stays no value
            lower.append(centre[0] - (radius * np.maximum(-slopes[0], slopes[1])).sum(axis=0))
        return _Bounds(np.where(np.isnan(lower + 0 * low[0]), -np.inf, lower), slopes, centre[0])


def _cost(terms: Sequence[Term]) -> int:
    nodes = {node for term in terms for node in subterms(term)}
    return sum(len(node.args) * (1 if node.op in ("add", "mul", "pow") else _FUNCTION_COST) for node in nodes)


@dataclass
class _Node:
    """A box, and the step that is planned for it. A variable that a face has fixed has equal ends."""

    goal: Goal
    lo: Floats
    hi: Floats
    step: Proof | None = None  # with the children that are proved already
    parts: list["_Node"] = field(default_factory=list)

    def proof(self) -> Proof:
        assert self.step is not None
        children = (*self.step.children, *(part.proof() for part in self.parts))
        return Proof(self.goal, self.step.rule, self.step.parameters, children)


class Branching:
    """The plan for one goal on a bounded box. Given Lagrange's multipliers, a box may also use the facts by them."""

    def __init__(self, search: Search, goal: Goal, multipliers: Sequence[fmpq] = ()) -> None:
        self.search, self.names = search, sorted(goal.variables())
        self.facts = [term for term, _ in goal.facts]
        self.multiples = [weight * fact for weight, fact in zip(multipliers, self.facts, strict=False) if weight > 0]
        self.relaxed = apply("add", goal.term, *(-part for part in self.multiples))
        self.forms = _Forms(goal.term, self.names, second_order=True)
        self.others = [_Forms(-fact, self.names, second_order=False) for fact in self.facts]
        self.others += [_Forms(self.relaxed, self.names, second_order=True)] if self.multiples else []
        lo, hi = np.array([list(map(float, goal.box[name])) for name in self.names]).T
        self.root, self.width = _Node(goal, lo, hi), np.maximum(hi - lo, 1e-300)
        summands = Compiled(goal.term.args, self.names).at((lo + hi)[:, None] / 2)
        self.margin = _MARGIN * (1 + float(np.abs(np.nan_to_num(summands, posinf=0, neginf=0)).sum()))
        self.queue, self.tickets, self.cost = [(0.0, 0, self.root)], count(1), 0
        self.failure: dict[str, fmpq] | None = None  # a point at which the goal seems false, or too tight

    def run(self, work: int) -> Proof | None:
        """Go on until the plan is whole, or would cost the kernel more than `work` interval operations."""
        while self.queue and self.failure is None and self.cost + len(self.queue) * self.forms.costs[1] <= work:
            self.search.tick()
            nodes = [heappop(self.queue)[2] for _ in range(min(_BATCH, len(self.queue)))]
            lo, hi = np.array([node.lo for node in nodes]).T, np.array([node.hi for node in nodes]).T
            with np.errstate(all="ignore"):
                bounds, others = self.forms.bounds(lo, hi), [forms.bounds(lo, hi) for forms in self.others]
                axes = self._axes(lo, hi, bounds, others)
            for row, node in enumerate(nodes):
                if not self._close(node, row, bounds, others) and not self._to_a_face(node, row, bounds):
                    self._cut(node, int(axes[row]), bounds.centre[row], [other.centre[row] for other in others])
                for part in node.parts:
                    heappush(self.queue, (bounds.lower[:, row].max(), next(self.tickets), part))
        return None if self.queue or self.failure else self.root.proof()

    def _enclosed(self, goal: Goal, lower: Floats, forms: _Forms) -> Proof | None:
        for order, bound in enumerate(lower.tolist()):
            if bound >= -self.margin:
                self.cost += forms.costs[order]
                if bound > self.margin or by_enclosure(goal, order, _BITS):
                    return Proof(goal, "enclose", (order, _BITS))
        return None

    def _close(self, node: _Node, row: int, bounds: _Bounds, others: Sequence[_Bounds]) -> bool:
        goal = node.goal
        node.step = self._enclosed(goal, bounds.lower[:, row], self.forms)
        for index, (forms, other) in enumerate(zip(self.others, others, strict=True)):
            if node.step or not other.lower[:, row].max() > self.margin:
                continue
            enclosed = partial(self._enclosed, lower=other.lower[:, row], forms=forms)
            if index < len(self.facts):
                node.step = self.search.each(goal, rules.absurd, index, then=enclosed)
            else:
                steps = [enclosed, *[partial(evidently, self.search)] * len(self.multiples)]
                whole = apply("add", self.relaxed, *self.multiples)
                node.step = self.search.as_signs(goal, 1, whole, [0] if goal.strict else [], steps)
        return node.step is not None

    def _to_a_face(self, node: _Node, row: int, bounds: _Bounds) -> bool:
        """Where the term is monotone toward a face of the whole box, only that face is left."""
        if self.facts or bounds.lower[0, row] == -np.inf:
            return False
        rises = (bounds.slopes[0][:, row] >= 0) & (node.lo == self.root.lo)
        falls = (bounds.slopes[1][:, row] <= 0) & (node.hi == self.root.hi)
        for axis in np.flatnonzero((rises | falls) & (node.lo < node.hi)):
            parameters = face_parameters(node.goal, self.names[axis], bool(rises[axis]))
            *sides, slope, face = rules.monotone(node.goal, *parameters)
            steep = by_enclosure(slope, 0, _BITS) or by_enclosure(slope, 1, _BITS)
            children = [*(by_enclosure(side, 0, _BITS) for side in sides), steep]
            self.cost += 3 * self.forms.costs[1]
            if all(children):
                lo, hi = node.lo.copy(), node.hi.copy()
                lo[axis] = hi[axis] = lo[axis] if rises[axis] else hi[axis]
                node.step = Proof(node.goal, "monotone", parameters, tuple(filter(None, children)))
                node.parts = [_Node(face, lo, hi)]
                return True
        return False

    def _axes(self, lo: Floats, hi: Floats, bounds: _Bounds, others: Sequence[_Bounds]) -> Floats:
        """For each box, the variable that blurs its enclosures most; the widest if a slope has no bound."""
        shares = 1e-3 * (hi - lo) / self.width[:, None]
        for index, part in enumerate([*others, bounds]):
            blur = (hi - lo) * np.maximum(-part.slopes[0], part.slopes[1])
            is_settled = index < len(self.facts) and part.centre + blur.sum(axis=0) / 2 < 0
            share = blur / blur.sum(axis=0)
            shares += np.where(is_settled | ~np.isfinite(share).all(axis=0), 0, share)
        axes: Floats = np.where(lo < hi, shares, -1).argmax(axis=0)
        return axes

    def _cut(self, node: _Node, axis: int, centre: float, others: Sequence[float]) -> None:
        is_too_low = centre < self.margin and all(value <= 0 for value in others[: len(self.facts)])
        if is_too_low or node.hi[axis] - node.lo[axis] < 1e-9 * self.width[axis]:
            middles = map(float, (node.lo + node.hi) / 2)
            self.failure = {name: fmpq(*x.as_integer_ratio()) for name, x in zip(self.names, middles, strict=True)}
            return
        name = self.names[axis]
        point = cut_point(node.goal.box[name])
        below, above = rules.split(node.goal, name, point)
        lo, hi = node.lo.copy(), node.hi.copy()
        lo[axis] = hi[axis] = float(point)
        node.step = Proof(node.goal, "split", (name, point))
        node.parts = [_Node(below, node.lo, hi), _Node(above, lo, node.hi)]
