"""The matching LP at scale: the proximal point method, with each step's dual solved by semismooth Newton.

A step moves the shares along their profits and projects them back into the polymatroids, at row prices that make
the rows hold. Those prices minimise a smooth, piecewise quadratic function, whose Hessian follows from the
projection's blocks. Unlike cutting planes, this does not stall when the optimal face is large. It only suggests.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg

from verify.online.lp.program import Program
from verify.online.lp.projection import Floats, Indices, Polymatroids

_MAX_WORK = 100_000_000  # variables projected, each projection's overhead included
_PROJECTION_OVERHEAD = 5_000
_MAX_ROUNDS = 200
_MAX_NEWTON_STEPS = 30
_MAX_STRIDE = 1e7


class _Point(NamedTuple):
    prices: Floats
    shares: Floats
    slack: Floats
    block: Indices
    gradient: Floats


@dataclass(slots=True)
class _Search:
    """A program in floats. Each variable is in one row, whose limit is the variable's mass."""

    polymatroids: Polymatroids
    value: Floats
    row: Indices
    limits: Floats
    work: int = 0

    def row_sums(self, amounts: Floats) -> Floats:
        return np.bincount(self.row, amounts, len(self.limits)).astype(float, copy=False)

    def profits(self, prices: Floats) -> Floats:
        return self.value - prices[self.row]

    def upper(self, prices: Floats) -> float:
        return float(np.sum(self.limits * prices)) + self.polymatroids.best_profit(self.profits(prices))

    def lower(self, shares: Floats) -> float:
        kept = shares / np.maximum(self.row_sums(shares), 1.0)[self.row]
        return float(np.sum(self.value * self.polymatroids.mass * kept))

    def move(self, centre: _Point, prices: Floats, stride: float) -> _Point:
        self.work += len(self.value) + _PROJECTION_OVERHEAD
        shares, block = self.polymatroids.project(centre.shares + stride * self.profits(prices))
        slack = np.maximum(centre.slack - stride * prices, 0.0)
        gradient = self.limits * (1 - slack - self.row_sums(shares))
        return _Point(prices, shares, slack, block, gradient)

    def error(self, point: _Point) -> float:
        return float(np.sqrt(np.sum(point.gradient**2 / self.limits)))

    def direction(self, point: _Point, damping: float) -> Floats:
        """The damped Newton direction, times the stride."""
        mass, active = self.polymatroids.mass, point.shares > 0
        tied = np.flatnonzero(active & (point.block >= 0))
        _, block = np.unique(point.block[tied], return_inverse=True)
        entries = mass[tied] / np.sqrt(np.bincount(block, mass[tied]))[block]
        coupling = sparse.csr_array((entries, (self.row[tied], block)), (len(self.limits), block.max(initial=0) + 1))
        transposed = coupling.T.tocsr()
        diagonal = self.row_sums(mass * active) + self.limits * ((point.slack > 0) + damping)
        scale = np.maximum(diagonal - coupling.power(2).sum(axis=1), self.limits * damping)
        shape = (len(diagonal), len(diagonal))
        hessian = LinearOperator(shape, lambda v: diagonal * v - coupling @ (transposed @ v), dtype=float)
        direction: Floats = cg(hessian, -point.gradient, rtol=1e-3, maxiter=200, M=sparse.diags_array(1 / scale))[0]
        return direction

    def descend(self, centre: _Point, point: _Point, stride: float, damping: float) -> tuple[_Point, float]:
        """One Newton step and its length. The line search reads slopes, which rounding harms less than values."""
        direction = self.direction(point, damping) / stride
        start = float(np.sum(point.gradient * direction))
        length = 1.0
        for _ in range(20):
            trial = self.move(centre, point.prices + length * direction, stride)
            slope = float(np.sum(trial.gradient * direction))
            if slope <= -0.3 * start:
                break
            length *= max(start / (start - slope), 0.2)
        return trial, length


def search_matching(program: Program, gap: float) -> tuple[list[float], list[float]]:
    """The best shares and the best row prices found, in units of the largest value."""
    search = _in_floats(program)
    size, rows = len(search.value), len(search.limits)
    point = _Point(np.zeros(rows), np.zeros(size), np.zeros(rows), np.full(size, -1), np.zeros(rows))
    lower, shares = 0.0, point.shares
    upper, prices = search.upper(point.prices), point.prices
    stride, damping = 1.0, 0.1
    for _ in range(_MAX_ROUNDS):
        centre = point
        point = search.move(centre, centre.prices, stride)
        for steps in range(_MAX_NEWTON_STEPS + 1):
            if (found := search.lower(point.shares)) > lower:
                lower, shares = found, point.shares
            if (found := search.upper(np.maximum(point.prices, 0.0))) < upper:
                upper, prices = found, np.maximum(point.prices, 0.0)
            if upper - lower <= gap * upper or search.work > _MAX_WORK:
                return shares.tolist(), prices.tolist()
            moved = np.sqrt(np.sum(search.polymatroids.mass * (point.shares - centre.shares) ** 2))
            if steps == _MAX_NEWTON_STEPS or search.error(point) <= max(0.1 * moved, 1e-13):
                break
            point, length = search.descend(centre, point, stride, damping)
            damping = max(damping / 4, 1e-9) if length == 1 else min(damping / length, 1.0)
        stride = min(stride * (4 if steps <= 5 else 2 if steps < 15 else 1), _MAX_STRIDE)
    return shares.tolist(), prices.tolist()


def _in_floats(program: Program) -> _Search:
    polymatroids, unit = Polymatroids.of(program), program.unit()
    row = np.array([variable.terms[0][0] for variable in program.variables])
    limits = np.empty(len(program.limits))
    limits[row] = polymatroids.mass
    value = np.array([float(variable.value / unit) for variable in program.variables])
    return _Search(polymatroids, value, row, limits)
