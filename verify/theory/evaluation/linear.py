"""Linear forms in the unknowns of quantifiers, and the exact decision of conditions on them."""

from __future__ import annotations

from dataclasses import dataclass
from math import floor
from typing import Any

from flint import fmpq, fmpq_mat

from verify.theory.evaluation.truth import Condition, Doubt, Truth, UndecidedError

_MAX_CASES, _MAX_PIVOTS = 300, 2000
_Goal = tuple[Truth, bool]  # a statement, and the truth value that it is to have
_Constraint = tuple["Linear", bool]  # form >= 0 if true, else form < 0


@dataclass(eq=False, slots=True)
class Unknown:
    """A real unknown of one trial or, if it has no owner, any natural number from `threshold` on."""

    owner: object = None
    threshold: int = 0


@dataclass(eq=False, slots=True)
class Linear:
    slopes: dict[Unknown, Any]  # rational, not 0, and at least one
    offset: Any = 0

    def __add__(self, other: Any) -> Any:
        if type(other) is not Linear:
            return Linear(self.slopes, self.offset + _rational(other))
        slopes = dict(self.slopes)
        for unknown, slope in other.slopes.items():
            if total := slopes.pop(unknown, 0) + slope:
                slopes[unknown] = total
        return Linear(slopes, self.offset + other.offset) if slopes else self.offset + other.offset

    def __mul__(self, other: Any) -> Any:
        if not _rational(other):
            return 0
        if type(other) is int and other == 1:
            return self
        return Linear({unknown: slope * other for unknown, slope in self.slopes.items()}, self.offset * other)

    __radd__, __rmul__ = __add__, __mul__

    def nonnegative(self) -> Truth:
        owners = {unknown.owner for unknown in self.slopes}
        if None not in owners:
            return Condition(">=", (self,), frozenset(owners))
        if len(self.slopes) > 1:
            return Doubt("an unbounded natural number is compared with another unknown")
        ((unknown, slope),) = self.slopes.items()
        root = -self.offset * slope if slope in (1, -1) else -fmpq(self.offset) / slope
        unknown.threshold = max(unknown.threshold, int(floor(root) + 1))
        return bool(slope > 0)


def _rational(value: Any) -> Any:
    if type(value) not in (int, fmpq):
        raise UndecidedError("a quantified number does not enter linearly, with rational coefficients")
    return value


def for_all_unknowns(truth: Truth, owner: object) -> Truth:
    """Whether the statement holds at every value of the owner's unknowns."""
    if type(truth) is not Condition or owner not in truth.owners:
        return truth
    if others := truth.owners - {owner}:
        return Condition("all", (truth,), others)
    answer: Truth = True
    cases: list[tuple[list[_Goal], list[_Constraint], Doubt | None]] = [([(truth, False)], [], None)]
    for _ in range(_MAX_CASES):
        goals, constraints, doubt = cases.pop()
        splits = []
        while goals:
            statement, wanted = goal = goals.pop()
            if type(statement) is Doubt:
                doubt = statement
            elif statement.op == ">=":
                constraints.append((statement.parts[0], wanted))
            elif len(ways := _ways(statement, wanted)) == 1:
                goals += ways[0]
            else:
                splits.append((goal, ways))
        if _feasible(constraints):
            if splits:
                later = [goal for goal, _ in splits[1:]]
                cases += [([*later, *way], list(constraints), doubt) for way in splits[0][1]]
            elif doubt:
                answer = Doubt(doubt.reason)
            else:
                return False
        if not cases:
            return answer
    return Doubt(f"a quantifier over reals has more than {_MAX_CASES} cases")


def _ways(condition: Condition, wanted: bool) -> list[list[_Goal]]:
    """The condition has the wanted value just if all the goals of one way are reached."""
    goals = [(part, wanted) for part in condition.parts]
    if condition.op == "if":
        ways = [[(condition.parts[0], True), goals[1]], [(condition.parts[0], False), goals[2]]]
    elif condition.op == "and":
        ways = [goals] if wanted else [[goal] for goal in goals]
    else:
        ways = [[(Doubt("quantifiers over reals alternate"), True)] if wanted else goals]
    possible = [way for way in ways if not any(part is (not value) for part, value in way)]
    return [[goal for goal in way if type(goal[0]) is not bool] for way in possible]


def _feasible(constraints: list[_Constraint]) -> bool:
    """By Motzkin's theorem there is a solution unless a non-negative combination says 0 > 0 or -1 >= 0.

    So each constraint is a column, and the question is whether these combine to (1, 0, 0, ...).
    """
    unknowns = dict.fromkeys(unknown for form, _ in constraints for unknown in form.slopes)
    rows = {unknown: row for row, unknown in enumerate(unknowns, 2)}
    table = fmpq_mat(len(rows) + 2, len(constraints) + 1)
    table[0, 0] = table[1, 0] = 1
    for column, (form, holds) in enumerate(constraints, 1):
        signed = form if holds else form * -1
        table[0, column], table[1, column] = int(not holds), signed.offset
        for unknown, slope in signed.slopes.items():
            table[rows[unknown], column] = slope
    return not _spans_first_axis(table)


def _spans_first_axis(table: Any) -> bool:
    """Phase one of the revised simplex method. The lexicographic rule cannot cycle."""
    size, whole = table.nrows(), table.numer_denom()[0]
    inverse: Any = fmpq_mat(size, size)
    for row in range(size):
        inverse[row, row] = 1
    is_artificial = [1] * size
    for _ in range(_MAX_PIVOTS):
        prices = fmpq_mat([is_artificial]) * inverse
        if not prices[0, 0]:
            return True
        gains = (prices.numer_denom()[0] * whole).entries()
        if (gain := max(gains)) <= 0:
            return False
        entering = gains.index(gain)
        direction = inverse * fmpq_mat([[table[row, entering]] for row in range(size)])
        tied = {row: entry for row, entry in enumerate(direction.entries()) if entry.numerator > 0}
        for column in range(size):
            if len(tied) > 1:
                least = min(ratios := [inverse[row, column] / entry for row, entry in tied.items()])
                tied = {row: tied[row] for row, ratio in zip(tied, ratios, strict=True) if ratio == least}
        ((leaving, pivot),) = tied.items()
        direction[leaving, 0] = pivot - 1
        inverse -= direction * fmpq_mat([[inverse[leaving, column] / pivot for column in range(size)]])
        is_artificial[leaving] = 0
    raise UndecidedError(f"a linear program needs more than {_MAX_PIVOTS:,} pivots")
