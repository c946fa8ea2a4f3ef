"""The least value of a goal's term that sampling and local optimisation find, in floating point."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from flint import fmpq
from scipy import optimize

from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import INF, NEG_INF, REALS
from verify.prover.suggestions.algebra import equations, simplified
from verify.prover.suggestions.floats import Compiled, Floats, has_floats

_SAMPLES, _WALKERS, _STARTS, _STEP = 4000, 200, 6, 1e-6


@dataclass(frozen=True)
class Minimum:
    value: float
    point: dict[str, fmpq]
    noise: float  # values nearer to 0 than this may be 0
    multipliers: Floats  # Lagrange's, for the goal's facts


def least(goal: Goal, tick: Callable[[], None]) -> Minimum | None:
    """None if a term has no floating-point form, or no point of the domain was found."""
    if not all(map(has_floats, (goal.term, *(term for term, _ in goal.facts)))):
        return None
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        problem = _Problem(goal)
        found = []
        for start in problem.starts():
            tick()
            found += [start, problem.descend(start)]
        best = problem.best(np.array(found).T)
        for _ in range(2):
            tick()
            moved = problem.along_each_axis(best)
            best = problem.best(np.array([best, moved, problem.descend(moved)]).T)
        return problem.minimum(best)


class _Problem:
    def __init__(self, goal: Goal) -> None:
        self.names = sorted(goal.variables())
        facts, zeros = [term for term, _ in goal.facts], equations(goal.facts)
        self.terms = Compiled([goal.term, *facts], self.names)
        self.is_equation = np.array([fact in zeros for fact in facts], dtype=bool)
        first_of_a_pair = [fact in zeros and simplified(fact).key < simplified(-fact).key for fact in facts]
        self.is_kept_equation = np.array(first_of_a_pair, dtype=bool)
        sides = [goal.box.get(name, REALS) for name in self.names]
        self.lo = np.array([-np.inf if lo is NEG_INF else float(lo) for lo, _ in sides])
        self.hi = np.array([np.inf if hi is INF else float(hi) for _, hi in sides])
        self.unit = np.where(np.isfinite(self.hi - self.lo) & (self.hi > self.lo), self.hi - self.lo, 1)
        self.random = np.random.default_rng(0)

    def sample(self, count: int) -> Floats:
        """Even on a bounded side, with some points at its ends; of every moderate size on an infinite one."""
        lo, hi, shape = self.lo[:, None], self.hi[:, None], (len(self.names), count)
        place, far = self.random.uniform(-0.05, 1.05, shape).clip(0, 1), np.exp(self.random.normal(0, 1.2, shape))
        unbounded = np.where(lo > -np.inf, lo + far, np.where(hi < np.inf, hi - far, far * np.sign(place - 0.5)))
        points: Floats = np.where(np.isfinite(hi - lo), lo + place * (hi - lo), unbounded)
        return points

    def _values_and_misses(self, points: Floats) -> tuple[Floats, Floats]:
        values = self.terms.at(points)
        misses = np.maximum(-values[1:], 0).sum(axis=0)
        return values[0], np.where(np.isfinite(values).all(axis=0), misses, np.inf)

    def best(self, points: Floats) -> Floats:
        values, misses = self._values_and_misses(points)
        found: Floats = points[:, np.lexsort((values, np.maximum(misses, 1e-9)))[0]]
        return found

    def starts(self) -> list[Floats]:
        """Low points that are not near each other, after a few random steps downhill from many."""
        points = self.sample(_SAMPLES)
        values, misses = self._values_and_misses(points)
        tolerance = np.sort(misses)[_SAMPLES // 20]
        points = points[:, np.lexsort((values, np.maximum(misses, tolerance)))[:_WALKERS]]
        values, misses = self._values_and_misses(points)
        for step in 0.2 * 0.93 ** np.arange(40):
            moves = step * self.unit[:, None] * self.random.normal(size=points.shape)
            moved = np.clip(points + moves, self.lo[:, None], self.hi[:, None])
            new_values, new_misses = self._values_and_misses(moved)
            is_better = (new_values < values) & (new_misses <= tolerance)
            points, values = np.where(is_better, moved, points), np.where(is_better, new_values, values)
        chosen: list[Floats] = []
        for point in points.T[np.argsort(values)]:
            if len(chosen) < _STARTS and all(np.abs((point - other) / self.unit).max() > 0.15 for other in chosen):
                chosen.append(point)
        return chosen

    def along_each_axis(self, point: Floats) -> Floats:
        """Leave a local minimum by trying each coordinate across its whole side."""
        for axis, line in enumerate(self.sample(500)):
            points = np.repeat(point[:, None], len(line) + 1, axis=1)
            points[axis, 1:] = line
            point = self.best(points)
        return point

    def with_slopes(self, point: Floats) -> tuple[Floats, Floats]:
        """Each term's value and its gradient, by differences."""
        steps = np.diag(_STEP * self.unit)
        up = np.minimum(point[:, None] + steps, self.hi[:, None])
        down = np.maximum(point[:, None] - steps, self.lo[:, None])
        values, count = self.terms.at(np.hstack([point[:, None], up, down])), len(point)
        return values[:, 0], np.nan_to_num((values[:, 1 : count + 1] - values[:, count + 1 :]) / np.diag(up - down))

    def descend(self, start: Floats) -> Floats:
        @lru_cache(maxsize=1)
        def scaled(*place: float) -> tuple[Floats, Floats]:
            values, slopes = self.with_slopes(np.array(place) * self.unit)
            return values, slopes * self.unit

        size = 10 * max(float(np.abs(scaled(*start / self.unit)[1][0]).max()), 1e-6)  # so that the first step is short
        constraints = [
            {"type": kind, "fun": lambda x, i=rows: scaled(*x)[0][1:][i], "jac": lambda x, i=rows: scaled(*x)[1][1:][i]}
            for kind, rows in (("eq", self.is_kept_equation), ("ineq", ~self.is_equation))
            if rows.any()
        ]
        result = optimize.minimize(
            lambda x: (scaled(*x)[0][0] / size, scaled(*x)[1][0] / size),
            start / self.unit,
            jac=True,
            method="SLSQP",
            bounds=optimize.Bounds(self.lo / self.unit, self.hi / self.unit),
            constraints=constraints,
            options={"maxiter": 60, "ftol": 1e-15},
        )
        found: Floats = np.clip(result.x * self.unit, np.maximum(self.lo, -1e9), np.minimum(self.hi, 1e9))
        return found

    def minimum(self, point: Floats) -> Minimum | None:
        if not self._values_and_misses(point[:, None])[1][0] <= 1e-9:
            return None
        values, slopes = self.with_slopes(point)
        axes, near = np.eye(len(point)), 1e-7 * self.unit
        active = np.where(values[1:, None] < 1e-6, slopes[1:], 0)
        normals = np.vstack([active, axes * (point < self.lo + near), -axes * (point > self.hi - near)])
        multipliers = optimize.nnls(normals.T, slopes[0])[0][: len(active)]
        around = np.abs(self.terms.at(np.clip(point[:, None] * [0.9, 1.1], self.lo[:, None], self.hi[:, None]))[0])
        exact = {name: fmpq(*x.as_integer_ratio()) for name, x in zip(self.names, map(float, point), strict=True)}
        return Minimum(float(values[0]), exact, 1e-9 * (1 + float(np.nan_to_num(around).max())), multipliers)
