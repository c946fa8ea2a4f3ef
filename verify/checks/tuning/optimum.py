"""A numerical search for the best constants that a set of goals allows. It only suggests; the checks decide.

A goal with variables stands for infinitely many constraints. They are added one at a time, at the points where the
prover refutes the current candidate.
"""

import math
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq
from scipy.optimize import minimize

from verify import prover
from verify.checks.reading.scope import Relations, replaced, variables
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.terms import Relation, Term, const, substitute, var
from verify.prover.witnesses.balls import Program, to_float

Point = dict[str, float]
Goal = tuple[Relation, Relations]
_ROUNDS, _PROVER_SECONDS = 25, 2.0
_STRICT_MARGIN, _NOISE, _ACTIVE = 1e-9, 1e-10, 1e-7
_CLEAR_FAILURE = Fraction(1, 10**7)


def _compiled(terms: Sequence[Term]) -> Callable[[Point], Any]:
    program = Program(terms)

    def evaluate(point: Point) -> Any:
        if not all(map(math.isfinite, point.values())):
            return np.full(len(terms), math.nan)
        return np.array([to_float(v) for v in program({k: fmpq(*v.as_integer_ratio()) for k, v in point.items()})])

    return evaluate


def _closed_value(text: str) -> float:
    return to_float(Program([parse_term(text)])({})[0])


def _slacks(relations: Sequence[Relation]) -> list[Term]:
    return [term for relation in relations for term, _ in relation.facts()]


def _minimise(
    objective: Callable[[Point], float],
    constraints: Callable[[Point], Any],
    start: Point,
    bounds: Mapping[str, tuple[float, float]],
) -> Point:
    def at(vector: Any) -> Point:
        return dict(zip(start, map(float, vector), strict=True))

    limits = {"type": "ineq", "fun": lambda vector: np.nan_to_num(np.append(constraints(at(vector)), 1), nan=-1)}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = minimize(
            lambda vector: objective(at(vector)),
            list(start.values()),
            method="SLSQP",
            bounds=[bounds.get(name, (None, None)) for name in start],
            constraints=limits,
            options={"ftol": 1e-14, "maxiter": 100},
        )
    return at(found.x)


def _cut(goal: Goal, constants: Point, witness: Point) -> Callable[[Point], Any]:
    """The goal at its worst point near the witness. That point moves with the hypotheses that it touches."""
    relation, facts = goal
    slack, room = _compiled(_slacks([relation])), _compiled(_slacks(facts))
    reach = {name: (value - 10 * (1 + abs(value)), value + 10 * (1 + abs(value))) for name, value in witness.items()}
    worst = _minimise(lambda x: min(slack(constants | x)), lambda x: room(constants | x), witness, reach)
    if not (
        min(slack(constants | worst)) < min(slack(constants | witness)) and all(room(constants | worst) > -_ACTIVE)
    ):
        worst = witness
    if not variables(facts) & constants.keys():
        return lambda moved: slack(moved | worst)
    base, step = room(constants | worst), 1e-6
    slopes = np.array([(room(constants | worst | {name: x + step}) - base) / step for name, x in worst.items()])
    active = np.abs(base) < _ACTIVE

    def following(moved: Point) -> Any:
        now = room(moved | worst)
        held = active | (now < 0)
        shift = np.linalg.pinv(np.nan_to_num(slopes.T[held])) @ now[held] if held.any() else np.zeros(len(worst))
        return slack(moved | {name: x - float(d) for (name, x), d in zip(worst.items(), shift, strict=True)})

    return following


@dataclass
class Problem:
    """Push the constant `target` in the direction `sign`, moving the constants within `bounds`."""

    target: str
    sign: int
    start: Point
    bounds: Mapping[str, tuple[float, float]]
    goals: Sequence[Goal]
    cuts: list[tuple[Callable[[Point], Any], float]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.open = [goal for goal in self.goals if variables([goal[0], *goal[1]]) - self.start.keys()]
        for relation, facts in self.goals:
            if (relation, facts) not in self.open:
                slack, room = _compiled(_slacks([relation])), _compiled(_slacks(facts))
                if np.isfinite(slack(self.start)).all() and all(room(self.start) >= 0):
                    self.cuts.append((slack, self._margin(relation)))

    @staticmethod
    def _margin(relation: Relation) -> float:
        return _STRICT_MARGIN if relation.op in "<>" else 0.0

    def _room(self, point: Point) -> Any:
        return np.concatenate([[1.0], *(slack(point) - margin for slack, margin in self.cuts)])

    def allows(self, point: Point) -> bool:
        return bool(all(self._room(point) > -_NOISE))

    def solve(self, start: Point, fixed: Point) -> Point:
        """The best point under the constraints known so far."""
        loose = {name: value for name, value in start.items() if name not in fixed}
        best = _minimise(lambda x: -self.sign * x[self.target], lambda x: self._room(x | fixed), loose, self.bounds)
        return best | fixed

    def add_cuts(self, point: Point) -> bool:
        """Look for goals that fail at the point. Returns whether any fails by more than rounding noise."""
        values = {var(name): const(Fraction(f"{value:.12g}")) for name, value in point.items()}
        before = len(self.cuts)
        for goal in self.open:
            exact, facts = replaced(goal[:1], values), replaced(goal[1], values)
            eased = [Relation(term, ">=", const(-_CLEAR_FAILURE)) for term in _slacks(exact)]
            for relations in (exact, eased):  # a first witness may fail by next to nothing
                decision = prover.decide(relations, facts, timeout=_PROVER_SECONDS)
                if decision.verdict != "refuted" or not decision.witness:
                    break
                witness = {name: _closed_value(str(x)) for name, x in decision.witness.items()}
                unused = dict.fromkeys(sorted(variables([goal[0], *goal[1]]) - point.keys()), 0.0)
                cut = _cut(goal, point, unused | witness)
                if min(cut(point)) < -_STRICT_MARGIN:
                    self.cuts.append((cut, self._margin(goal[0])))
                    break
        return len(self.cuts) > before

    def optimum(self) -> Point:
        point = self.start
        for _ in range(_ROUNDS):
            point = self.solve(self.start if not self.allows(point) and self.allows(self.start) else point, {})
            if not self.add_cuts(point):
                break
        return point

    def rounded(self, point: Point, goal: Fraction, current: Mapping[str, Fraction]) -> dict[str, Fraction] | None:
        """Short decimals that still reach `goal`. A constant keeps its current value if that will do."""
        chosen: dict[str, Fraction] = {}
        for name in (name for name in self.start if name != self.target):
            low, high = self.bounds[name]
            for value in (current[name], *(value for value in _decimals(point[name]) if low <= value <= high)):
                trial = self.solve(point, {key: float(x) for key, x in (chosen | {name: value}).items()})
                if self.sign * (trial[self.target] - goal) >= -_NOISE and self.allows(trial):
                    chosen[name], point = value, trial
                    break
            else:
                return None
        return chosen | {self.target: goal}


def _decimals(value: float) -> Iterator[Fraction]:
    """Decimals on either side of the value, the shortest first."""
    seen = set()
    for digits in range(1, 11):
        near = [Fraction(way(Fraction(value) * 10**digits), 10**digits) for way in (math.floor, math.ceil)]
        for candidate in sorted(near, key=lambda candidate: abs(candidate - Fraction(value))):
            if candidate not in seen:
                seen.add(candidate)
                yield candidate


def with_variables(goal: Goal, stand_ins: Mapping[str, Term]) -> Goal:
    """The goal with each stand-in turned into the variable of its name."""
    values = {term: var(name) for name, term in stand_ins.items()}
    relation, facts = goal
    return Relation(substitute(relation.left, values), relation.op, substitute(relation.right, values)), replaced(
        facts, values
    )
