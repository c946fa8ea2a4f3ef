"""From a point at which a relation looks false to a verdict: is it an error, and does the kernel confirm the point?"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from verify.kernel.reals.terms import ONE, ZERO, Relation, Term, const, substitute, var
from verify.latex.judging.variables.findings import Finding, range_used, term_text, value_texts
from verify.latex.judging.variables.points import Point, cloud_of, interval_of
from verify.latex.judging.variables.problems import Condition, Problem
from verify.latex.judging.variables.proofs import CONFIRMING, is_proved
from verify.latex.judging.variables.trials import Trial, try_points
from verify.latex.prose.knowledge import Source

_LARGE, _FEW = 10**6 - 1, 4
_IN_WORDS = "which the text may say in words"
_NOWHERE = Source("", 0, "")
_SMALL_BY_CUSTOM = re.compile(r"((var)?epsilon|delta|p|q|eta)(_.*)?")
_NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


def refutation(problem: Problem, trial: Trial) -> Finding:
    verdict, doubt = _weighed(problem, trial)
    if verdict == "unchecked":
        return Finding(verdict, doubt)
    candidates = (trial.violations or trial.touches)[: 1 if trial.has_binder else 3]
    for point in candidates:
        if found := _confirmed(problem, trial, point, verdict):
            readings = "; every other reading fails too" * (len(problem.versions) > 1)
            return replace(found, reason=found.reason + (f"; but {doubt}" if doubt else readings))
    return Finding("unchecked", "it looks false at a point, which the kernel could not confirm")


def _weighed(problem: Problem, trial: Trial) -> tuple[str, str]:
    """The verdict that a confirmed counterexample would earn, and for any but `fails` the reason."""
    standing = problem.standing
    if standing.silence:
        return "unchecked", standing.silence
    if problem.slack and _is_within_rounding(problem.slack, trial):
        return "unchecked", "its sides differ only as by rounding"
    doubt = standing.tie
    if not _is_beyond_rescue(problem, trial):
        if standing.not_general:
            return "unchecked", standing.not_general
        is_partly_true = not (trial.violations and trial.is_false_throughout) or trial.has_solution
        doubt = doubt or standing.doubt or standing.outside * is_partly_true or next(_doubts(problem, trial), "")
    doubt = doubt or next(_rescues(problem, trial), "")
    return ("doubtful", doubt) if doubt else ("fails", "")


def _rescues(problem: Problem, trial: Trial) -> Iterator[str]:
    """What would make it true: rounding, an equation from anywhere in the document, or a common tie of letters."""
    whole = trial.sides[1]
    is_count = whole.op == "const" and whole.value.q == 1 and whole.value > 1
    if problem.sign == "==" and is_count and abs(trial.gaps[0]) < 1 and trial.sides[0].op == "const":
        yield "it may be rounded to a whole number"
    letters = [var(name) for name in trial.domain.names if name in trial.sides[0].variables | trial.sides[1].variables]
    ties = [(tie.relation, f"as line {tie.source.line} has it") for tie in problem.ties]
    if problem.sign == "==" and len(letters) <= _FEW:
        reals = [letter for letter in letters if letter.name not in problem.whole]
        usual = [(b, value) for a, b in combinations(reals, 2) for value in (1 - a, 1 / a, a / (a - 1))]
        usual += [(c, a + b) for a, b in combinations(letters, 2) for c in letters if c not in (a, b)]
        ties += [(Relation(letter, "==", value), _IN_WORDS) for letter, value in usual]
    for tie, source in ties:
        involved = tie.left.variables | tie.right.variables
        is_telling = tie.right.variables or (problem.sign == "==" and tie.right not in (ZERO, ONE))
        if is_telling and not involved <= problem.standing.explicit:
            added = [tie] if source != _IN_WORDS else [tie, Relation(tie.right, ">", ZERO)]
            conditions = [*trial.conditions, *(Condition(relation, _NOWHERE) for relation in added)]
            tied = try_points(problem, trial.version, conditions, narrow=True)
            if len(tied.points) > 2 * bool(tied.domain.names) and not tied.violations:
                yield f"it may hold if {term_text(tie.left)} = {term_text(tie.right)}, {source}"


def _is_within_rounding(slack: float, trial: Trial) -> bool:
    scales = (1 + sum(map(abs, point.values())) for point in trial.points)
    return all(abs(gap) / scale < 2 * slack for gap, scale in zip(trial.gaps, scales, strict=True))


def _is_beyond_rescue(problem: Problem, trial: Trial) -> bool:
    """Whether no narrower range would make it true, so that the range need not be known in full."""
    standing = problem.standing
    if not (trial.violations and trial.is_false_throughout):
        return False
    if problem.sign == "==":
        return standing.is_calculation and not trial.has("floor")  # divisibility may be known
    if problem.varied:
        return not standing.not_general
    if not standing.is_balanced:
        return False
    lows = {name: interval_of(name, trial.domain.conditions)[0] for name in trial.domain.names}
    signed = {name for name, low in lows.items() if low is None or low < 0} - problem.whole - problem.counted
    free = try_points(replace(problem, real=frozenset(signed), counted=frozenset()), trial.version, (), narrow=True)
    return free.is_false_throughout and len(free.violations) >= 0.9 * len(free.points)


def _doubts(problem: Problem, trial: Trial) -> Iterator[str]:
    standing, names, violations = problem.standing, trial.domain.names, trial.violations
    if dropped := [condition for condition in problem.conditions if condition not in trial.conditions]:
        yield f"what line {dropped[0].source.line} says does not fit its range"
    if not violations and not set(names) <= standing.explicit:
        yield "it fails only by equality"
    is_identity = set(names) <= standing.arbitrary | standing.explicit or (
        standing.is_calculation and not trial.has("floor")
    )
    left, right = (side.variables for side in trial.sides)
    is_solvable = trial.has_solution or trial.has("floor") or (left != right and len(left | right) > 1)
    if problem.sign == "==" and names and is_solvable and not is_identity:
        yield "it may be an equation that fixes a value"
    if problem.varied in problem.whole | problem.counted:
        yield f"{problem.varied} may take only whole values"
    if violations and not trial.is_false_throughout:
        for name in (name for name in names if interval_of(name, trial.domain.conditions)[1] is None):
            is_customary = _SMALL_BY_CUSTOM.fullmatch(name) and name not in standing.explicit
            is_small = is_customary or name in standing.fractions - problem.whole - problem.counted
            if is_small and all(point[name] >= 1 for point in violations):
                yield f"{name} may be meant to be below 1"
            if standing.unvouched and name not in standing.explicit:
                yield standing.unvouched
            if standing.is_asymptotic and all(point[name] < _LARGE for point in violations):
                yield f"it holds for large {name}, which the text may assume"


def _confirmed(problem: Problem, trial: Trial, point: Point, verdict: str) -> Finding | None:
    """The finding, if the kernel confirms that the point meets every condition and breaks the relation."""
    values = {var(name): const(value) for name, value in point.items()}
    values |= {name: substitute(value, values) for name, value in trial.given.items()}

    def at_point(term: Term) -> Term:
        return substitute(term, values)

    left, right = at_point(trial.version.left), at_point(trial.version.right)
    a, b = (cloud_of([{}])(side)[0] for side in (left, right))
    broken = Relation(left, _NEGATED.get(problem.sign) or ("<" if a < b else ">"), right)
    met = [Relation(at_point(c.relation.left), c.relation.op, at_point(c.relation.right)) for c in trial.conditions]
    effort = CONFIRMING if verdict == "fails" else replace(CONFIRMING, steps=CONFIRMING.steps // 4)
    if not all(is_proved(relation, (), effort) for relation in (*met, broken)):
        return None
    witness, sides = dict(sorted((name.name, term_text(value)) for name, value in values.items())), value_texts(a, b)
    reason = f"the left side is {sides[0]} and the right side is {sides[1]}"
    if problem.varied:
        reason = f"the derivative that decides this is {sides[0]}"
    if witness:
        reason = f"at {', '.join(f'{name} = {value}' for name, value in witness.items())}, {reason}"
    ranges = [condition for condition in trial.conditions if condition.is_bound]
    where = range_used(problem, ranges, trial.domain.whole & witness.keys())
    return Finding(verdict, reason + trial.version.condition, *where, witness, sides)
