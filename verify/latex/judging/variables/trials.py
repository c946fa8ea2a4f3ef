"""One reading of a relation, evaluated at the sample points of a range. This steers the search and proves nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from flint import arb, fmpq

from verify.kernel.reals.terms import BINDERS, Relation, Term, apply, substitute, subterms
from verify.latex.judging.variables.points import (
    Domain,
    Point,
    around,
    cloud_of,
    interval_of,
    limits_in,
    sample,
    solved,
)
from verify.latex.judging.variables.problems import Condition, Problem, Version
from verify.prover.witnesses.samples import is_zero

_POINTS, _POINTS_WITH_ESTIMATES = 400, 20
_KINKS = ("abs", "min", "max", "if", "floor", "sin", "cos")


@dataclass
class Trial:
    """One version on one domain. The sides are without the variables that equations among the conditions give."""

    version: Version
    sign: str
    conditions: Sequence[Condition]
    domain: Domain
    given: dict[Term, Term]
    points: list[Point] = field(default_factory=list)  # those at which both sides have values
    gaps: list[arb] = field(default_factory=list)  # how far the relation is from failing
    undefined: list[Point] = field(default_factory=list)

    @property
    def sides(self) -> tuple[Term, Term]:
        return substitute(self.version.left, self.given), substitute(self.version.right, self.given)

    def has(self, *operations: str) -> bool:
        return any(node.op in operations for side in self.sides for node in subterms(side))

    @property
    def has_binder(self) -> bool:
        return self.has(*BINDERS)

    def evaluate(self, points: list[Point]) -> None:
        cloud, (left, right) = cloud_of(points), self.sides
        for point, a, b in zip(points, cloud(left), cloud(right), strict=True):
            if a.is_finite() and b.is_finite():
                self.points.append(point)
                self.gaps.append(a - b if self.sign[0] == ">" else b - a)
            else:
                self.undefined.append(point)

    @property
    def violations(self) -> list[Point]:
        return [p for p, gap in zip(self.points, self.gaps, strict=True) if gap < 0 or (self.sign == "==" and gap > 0)]

    @property
    def touches(self) -> list[Point]:
        is_strict = self.sign in ("<", ">")
        return [p for p, gap in zip(self.points, self.gaps, strict=True) if is_strict and gap.is_zero()]

    @property
    def is_false_throughout(self) -> bool:
        if self.sign == "==":
            plain = [gap for p, gap in zip(self.points, self.gaps, strict=True) if not {0, 1} & set(p.values())]
            # Without kinks, an equation that is false at many points is false at almost all.
            share = 0.9 if self.has(*_KINKS) else 0.6
            return sum(not gap.contains(0) for gap in plain or self.gaps) >= share * len(plain or self.gaps)
        return not any(gap > 0 for gap in self.gaps)

    @property
    def has_solution(self) -> bool:
        """Whether the sides meet, other than where a variable is 0, vast, or at an end of its range."""
        ends = {name: (0, *interval_of(name, self.domain.conditions)) for name in self.domain.names}
        given = [cloud_of(self.points)(value) for value in self.given.values()]
        gaps = [
            gap
            for point, gap, *values in zip(self.points, self.gaps, *given, strict=True)
            if not any(x in ends[name] or abs(x) > 10**9 for name, x in point.items()) and not any(map(is_zero, values))
        ]
        return any(map(is_zero, gaps)) or (any(gap > 0 for gap in gaps) and any(gap < 0 for gap in gaps))


def whole_number(term: Term) -> Relation:
    return Relation(apply("floor", term), ">=", term)


def try_points(problem: Problem, version: Version, conditions: Sequence[Condition], *, narrow: bool) -> Trial:
    """With `narrow`, a letter that looks like a count is whole, and one without a lower bound is positive."""
    relations = [condition.relation for condition in conditions]
    whole = problem.whole.union(name for name in problem.counted if narrow and _has_room_to_count(name, relations))
    given, rest = solved(relations, whole)
    rest += [whole_number(value) for name, value in given.items() if name.name in whole]
    terms = [substitute(side, given) for side in (version.left, version.right)]
    involved = (*terms, *given.values(), *(side for relation in rest for side in (relation.left, relation.right)))
    names = sorted({name for term in involved for name in term.variables})
    positive = frozenset(name for name in names if narrow and name not in problem.real and not _is_signed(name, rest))
    domain = Domain(tuple(names), tuple(rest), whole, positive)
    trial = Trial(version, problem.sign, conditions, domain, given)
    points = sample(domain, _POINTS, limits_in(terms[0]) | limits_in(terms[1]))
    if trial.has_binder and len(points) > _POINTS_WITH_ESTIMATES:
        half = _POINTS_WITH_ESTIMATES // 2
        points = points[:half] + points[half :: len(points) // half]
    trial.evaluate(points)
    for radius in (fmpq(1, 2), fmpq(1, 20)):
        if problem.sign != "==" and names and not trial.has_binder and not trial.violations:
            nearest = sorted((float(gap), at) for at, gap in enumerate(trial.gaps) if gap > 0)[:3]
            trial.evaluate(around([trial.points[at] for _, at in nearest], domain, radius))
    return trial


def _has_room_to_count(name: str, conditions: Sequence[Relation]) -> bool:
    """A letter in a range such as 0 < d <= 1 is no count, whatever it looks like."""
    low, high = interval_of(name, conditions)
    return high is None or bool(high - (0 if low is None else low) > 1) or bool(high > 1 and high.q == 1)


def _is_signed(name: str, conditions: Sequence[Relation]) -> bool:
    """Whether the text settles if it may be negative: by a lower bound, `|x| < 1` or `-T \\le x`."""
    for condition in conditions:
        low, high = (condition.left, condition.right) if condition.op[0] == "<" else (condition.right, condition.left)
        is_negative = low.op == "add" or (low.op == "mul" and low.args[0].op == "const" and low.args[0].value < 0)
        if (low.op == "abs" and name in low.variables) or (high.name == name and is_negative):
            return True
    return interval_of(name, conditions)[0] is not None


def narrowest_trial(problem: Problem, version: Version) -> Trial:
    """The trial under every condition. Weak ones that leave no room give way, the oldest first."""
    conditions = list(problem.conditions)
    while True:
        trial = try_points(problem, version, conditions, narrow=True)
        weak = min((condition for condition in conditions if condition.weak), key=lambda c: c.is_bound, default=None)
        is_cramped = len(trial.points) + len(trial.undefined) < 2 and (trial.domain.names or not trial.points)
        if not (weak and is_cramped):
            break
        conditions.remove(weak)
    # "For any a > b" speaks of all reals, whereas "for any x < 1" often means 0 < x < 1.
    signless = (trial.domain.positive & problem.standing.arbitrary) - problem.counted - problem.whole
    if len(signless) > 1 and not trial.violations:
        is_open = all(interval_of(name, trial.domain.conditions)[1] is None for name in signless)
        wide = try_points(replace(problem, real=problem.real | signless), version, conditions, narrow=True)
        return wide if is_open and wide.violations else trial
    return trial
