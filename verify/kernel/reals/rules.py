"""The proof rules. Each maps a goal to subgoals that together imply it; its docstring says why."""

from collections.abc import Callable
from dataclasses import replace

from flint import fmpq

from verify.kernel.reals import integration
from verify.kernel.reals.calculus import RejectedError, derivative, necessities, obligations, require
from verify.kernel.reals.discrete import integers, summation
from verify.kernel.reals.enclosure import Evaluation
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import identical
from verify.kernel.reals.intervals import REALS, Interval
from verify.kernel.reals.primitives import Arithmetic, by_both
from verify.kernel.reals.special import rules as special
from verify.kernel.reals.terms import PI, ZERO, Fact, Term, apply, substitute, var

MAX_ORDER = 10
MAX_PRECISION = 8192


def _require_same(goal: Goal, term: Term) -> None:
    require(goal.defined, "the goal is not yet known to have a value")
    require(identical(goal.term, term), "the two terms are not identical")


def enclose(goal: Goal, order: int, bits: int, *, arithmetic: Arithmetic = by_both) -> list[Goal]:
    """An enclosure over the box, which contains the domain, has the right sign."""
    require(0 <= order <= MAX_ORDER and 16 <= bits <= MAX_PRECISION, "the order or the precision is out of range")
    value = Evaluation(goal.box, bits, arithmetic, partial=goal.defined and order == 0).taylor(goal.term, order)
    require(value and (value.lo > 0 if goal.strict else value.lo >= 0), "the enclosure does not have the right sign")
    return []


def fact(goal: Goal) -> list[Goal]:
    """The goal is one of the facts, or a condition without which one of them would have no value."""
    known = set(goal.facts).union(*(necessities(term) for term, _ in goal.facts))
    require({(goal.term, True), (goal.term, goal.strict)} & known, "the goal is not a fact")
    return []


def absurd(goal: Goal, index: int) -> list[Goal]:
    """A fact fails on the whole domain, so the domain is empty."""
    require(0 <= index < len(goal.facts), "no such fact")
    term, strict = goal.facts[index]
    return [goal.about(-term, not strict)]


def split(goal: Goal, name: str, point: fmpq) -> list[Goal]:
    """The two closed halves cover the box."""
    lo, hi = goal.box.get(name, REALS)
    require(lo <= point <= hi, "the cut is outside the box")
    return [replace(goal, box={**goal.box, name: side}) for side in (Interval(lo, point), Interval(point, hi))]


def cases(goal: Goal, term: Term) -> list[Goal]:
    """A term that has a value is >= 0 or < 0."""
    return [goal.has_value(term), goal.assuming([(term, False)]), goal.assuming([(-term, True)])]


def have(goal: Goal, term: Term, strict: bool) -> list[Goal]:
    """What holds on the whole domain may be used as a fact."""
    return [goal.about(term, strict), goal.assuming([(term, strict)])]


def defined(goal: Goal) -> list[Goal]:
    """The obligations give the term a value, and each may rely on those before it."""
    return [*(goal.about(*needed, defined=True) for needed in obligations(goal.term)), replace(goal, defined=True)]


def identity(goal: Goal, term: Term) -> list[Goal]:
    """Identical terms are equal where both have values; the subgoal gives the new one a value."""
    _require_same(goal, term)
    return [goal.about(term, goal.strict)]


def signs(goal: Goal, chosen: list[int]) -> list[Goal]:
    """The sign of a term from the signs of its arguments.

    `chosen` lists a sum's positive summand, a product's negative factors, or the argument that a maximum exceeds.
    For `abs` and even powers, [0] says that the argument is negative.
    """
    require(goal.defined, "the goal is not yet known to have a value")
    op, args, strict = goal.term.op, goal.term.args, goal.strict
    require(len(set(chosen)) == len(chosen) and set(chosen) <= set(range(len(args))), "no such argument")
    needed: list[Fact]
    if op in ("exp", "erfc"):
        needed = []
    elif op == "abs" or (op == "pow" and args[1].value.q == 1 and args[1].value.p % 2 == 0):
        needed = [(-args[0] if chosen else args[0], True)] if strict else []
    elif op in ("pow", "atan"):
        needed = [(args[0], strict)]
    elif op == "add" and (chosen or not strict):
        needed = [(arg, index in chosen) for index, arg in enumerate(args)]
    elif op == "mul" and len(chosen) % 2 == 0:
        needed = [(-arg if index in chosen else arg, strict) for index, arg in enumerate(args)]
    elif op == "min" or (op == "max" and chosen):
        needed = [(arg, strict) for index, arg in enumerate(args) if op == "min" or index in chosen]
    else:
        raise RejectedError(f"these signs do not give the sign of {op!r}")
    return [goal.about(*condition, defined=True) for condition in needed]


def compare(goal: Goal, left: Term, right: Term, function: str, exponent: fmpq) -> list[Goal]:
    """The goal is left - right, and a strictly increasing function keeps their order: exp, log or a positive power."""
    _require_same(goal, left - right)
    if function == "pow" and exponent > 0:
        return [goal.about(left), goal.about(right), goal.about(left**exponent - right**exponent, goal.strict)]
    require(function in ("exp", "log"), "the function is not known to increase")
    return [goal.about(apply(function, left) - apply(function, right), goal.strict)]


def branches(term: Term) -> list[tuple[list[Fact], Term]]:
    """Pairs (conditions, simpler term): under the conditions, the two terms have the same value or both have none."""
    match term.op, term.args:
        case "abs", (a,):
            return [([(a, False)], a), ([(-a, False)], -a)]
        case "max", (a, b):
            return [([(a - b, False)], a), ([(b - a, False)], b)]
        case "min", (a, b):
            return [([(b - a, False)], a), ([(a - b, False)], b)]
        case "if", (sign, a, b):
            return [([(sign, False)], a), ([(-sign, True)], b)]
        case "power", (a, b):
            return [([(a, True)], apply("exp", b * apply("log", a))), ([(a, False), (-a, False), (b, True)], ZERO)]
        case "atan", (a,):
            return [([(a, True)], PI / 2 - apply("atan", 1 / a)), ([(-a, True)], -PI / 2 - apply("atan", 1 / a))]
        case "integral", (body, x, a, b):
            return [([], -apply("integral", body, x, b, a))]
    return []


def branch(goal: Goal, term: Term, index: int) -> list[Goal]:
    """On a domain where one branch of `term` applies, it may stand for `term` in the goal and in the facts."""
    require(0 <= index < len(branches(term)), "no such branch")
    conditions, simpler = branches(term)[index]
    return [*(goal.about(*condition) for condition in conditions), goal.with_replaced({term: simpler})]


def equal(goal: Goal, old: Term, new: Term) -> list[Goal]:
    """Terms that are equal on the domain may stand for each other."""
    return [goal.about(old - new), goal.about(new - old), goal.with_replaced({old: new})]


def instance(goal: Goal, lemma: Term, premises: list[Fact], values: list[tuple[str, Term]]) -> list[Goal]:
    """The goal is a lemma, proved for all values of its variables, at values that meet its premises."""
    replacements = {var(name): value for name, value in values}
    _require_same(goal, substitute(lemma, replacements))
    met = [goal.about(substitute(term, replacements), strict) for term, strict in premises]
    return [*map(goal.has_value, replacements.values()), *met, Goal(lemma, goal.strict).assuming(premises)]


def monotone(goal: Goal, name: str, anchor: Term, rising: bool, apart: bool, kept: list[int]) -> list[Goal]:
    """The mean value theorem, on the segment from x = anchor up (if `rising`) or down to a point of the domain.

    The term has a value on the closed segment, hence is continuous there; it does not fall along the open segment;
    and the goal holds at the anchor. If the ends are `apart`, a strict goal needs a strict slope instead of a strict
    anchor. The subgoals keep the conditions without x, and those `kept` ones that are affine in x and can only
    become truer toward the anchor.
    """
    require(name not in anchor.variables, "the anchor depends on the moving variable")
    x, direction, conditions = var(name), 1 if rising else -1, goal.conditions()
    require(set(kept) <= set(range(len(conditions))), "no such condition")
    distance = x - anchor if rising else anchor - x
    closed = [condition for condition in conditions if name not in condition[0].variables]
    inside, slopes = list(closed), []
    for term, strict in (conditions[index] for index in kept):
        slope = -direction * derivative(term, name)
        affine = all(name not in part.variables for part in (slope, *(needed for needed, _ in obligations(term))))
        require(affine, "a kept condition is not affine in the moving variable")
        slopes.append(goal.about(slope))
        closed.append((term, strict))
        inside.append((term, strict or (slope.op == "const" and slope.value > 0)))
    steep = goal.strict and apart
    return [
        goal.about(distance, apart),
        *slopes,
        Goal(apply("abs", goal.term)).assuming([*closed, (distance, False)]),
        Goal(direction * derivative(goal.term, name), steep).assuming([*inside, (distance, True)]),
        Goal(goal.term, goal.strict and not steep).assuming(inside if apart else closed).with_replaced({x: anchor}),
    ]


RULES: dict[str, Callable[..., list[Goal]]] = {
    rule.__name__: rule
    for rule in (
        *(enclose, fact, absurd, split, cases, have, defined, identity),
        *(signs, compare, branch, equal, instance, monotone),
        *integration.RULES,
        *integers.RULES,
        *summation.RULES,
        *special.RULES,
    )
}
