"""Each rule, with random goals and parameters: where the goal is false, the oracle must find a false subgoal."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import pytest

from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.certificate import VERSION_1_RULES
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal, to_term
from verify.kernel.reals.rules import RULES, branches
from verify.kernel.reals.statements import witness_goals
from verify.kernel.reals.terms import ONE, ZERO, LimitError, Relation, apply, const, substitute, subterms, var

from .oracle import (
    EVERY,
    GRID,
    SMOOTH,
    UnsureError,
    fails,
    holds,
    in_domain,
    random_point,
    random_term,
    value,
)

X, Y, T = var("x"), var("y"), var("t")
RATIONAL = ("add", "sub", "mul", "neg")


def coin(rng):
    return rng.random() < 0.5


def number(rng):
    return const(rng.choice(GRID))


def some(rng, count):
    return [index for index in range(count) if coin(rng)]


def random_facts(rng):
    bounds = [rng.choice([1, -1, 2]) * rng.choice([X, X, Y, X - Y]) + number(rng) for _ in range(rng.randrange(4))]
    return [(term, coin(rng)) for term in bounds + [random_term(rng, 2) for _ in range(rng.randrange(2))]]


def integral_step(rng):
    """An integral of a polynomial, with primitives that are right, slightly wrong, or wrong at a pole."""
    primitive = sum(number(rng) * T**k for k in (1, 2, 3)) + rng.choice([ZERO, Y * T])
    limits = (rng.choice([number(rng), X]) for _ in range(2))
    term = apply("integral", substitute(derivative(primitive, "t"), {T: X}), X, *limits)
    cuts = [number(rng) for _ in range(rng.randrange(2))]
    errors = [ZERO, ZERO, T, -T, 1 / T, -1 / T]
    pieces = [(primitive + rng.choice(errors), primitive + rng.choice(errors)) for _ in range(len(cuts) + 1)]
    return rng.choice([term, -term]) + number(rng), (term, "t", "v", cuts, pieces, ONE.value)


def random_step(rule, rng, facts):
    """A goal's term and the rule's parameters, drawn so that the rule often applies."""
    term, other = random_term(rng, rng.choice([1, 2, 3])), random_term(rng, rng.choice([0, 1, 2]))
    match rule:
        case "enclose":
            return term, (rng.choice([0, 0, 1, 2]), 32)
        case "fact":
            return rng.choice([term, *(h for h, _ in facts)]), ()
        case "absurd":
            return term, (rng.randrange(-1, 2),)
        case "split":
            return term, (rng.choice("xy"), number(rng).value)
        case "cases":
            return term, (other,)
        case "have":
            return term, (rng.choice([term, other]), coin(rng))
        case "defined":
            return term, ()
        case "identity":
            return term, (rng.choice([to_term(normal(term)), apply("exp", apply("log", term)), other]),)
        case "signs":
            return term, ([rng.randrange(2) for _ in range(rng.randrange(3))],)
        case "compare":
            return term - other, (term, other, rng.choice(["exp", "log", "pow", "pow", "cos"]), number(rng).value)
        case "branch":
            parts = [part for h in (term, *(h for h, _ in facts)) for part in subterms(h) if branches(part)]
            return term, (rng.choice(parts or [term]), rng.randrange(2))
        case "equal":
            return term, (rng.choice(subterms(term)), rng.choice([X, Y, number(rng), other]))
        case "instance":
            values = [(name, random_term(rng, 1)) for name in rng.sample("xy", rng.choice([1, 2]))]
            return substitute(term, {var(name): new for name, new in values}), (term, random_facts(rng), values)
        case "monotone":
            term = random_term(rng, rng.choice([1, 2]), rng.choice([SMOOTH, EVERY]))
            term = rng.choice([term, term, number(rng) / (X - number(rng)), number(rng) * X])
            anchor = rng.choice([number(rng), number(rng), Y, X])
            term -= rng.choice([ZERO, substitute(term, {X: anchor})])  # often 0 at the anchor, where strictness tells
            return term, ("x", anchor, coin(rng), coin(rng), some(rng, len(facts)))
    return integral_step(rng)


def segment(a, b):
    """Points from a to b: every twelfth, and some very near each end."""
    lo, hi = sorted((a, b))
    steps = [Fraction(k, 12) for k in range(int(lo * 12), int(hi * 12) + 1)]
    return [a, b, *(end + (other - end) / 10**k for end, other in ((a, b), (b, a)) for k in (3, 9)), *steps]


def suspects(rule, parameters, point):
    """The points on which the rule's argument for `point` rests."""
    if rule == "instance":
        moved = {name: value(term, point) for name, term in parameters[2]}
        return [point] if any(new is None for new in moved.values()) else [point, point | moved]
    if rule == "monotone":
        return [point | {"x": x} for x in segment(point["x"], value(parameters[1], point))]
    if rule == "integral":
        term, _, _, cuts, *_ = parameters
        ends = [value(end, point) for end in (*term.args[2:], *cuts)]
        point = point | {"v": value(term, point)}
        return [point | {"t": t} for t in segment(min(ends), max(ends))]
    return [point]


@pytest.mark.parametrize("rule", sorted(VERSION_1_RULES))
def test_true_subgoals_never_give_a_false_goal(rule, rng, scale):
    applied = 0
    for _ in range((150 if rule == "integral" else 450) * scale):
        with suppress(RejectedError, LimitError, UnsureError):
            facts = random_facts(rng)
            term, parameters = random_step(rule, rng, facts)
            goal = replace(Goal(term, coin(rng)).assuming(facts), defined=rule != "integral" and rng.random() < 0.7)
            subgoals = RULES[rule](goal, *parameters)
            applied += 1
            for point in (random_point(rng) for _ in range(6)):
                if not in_domain(goal, point) or (goal.defined and value(term, point) is None):
                    continue
                case = (goal, parameters, point)
                if not holds(term, goal.strict, point):
                    places = suspects(rule, parameters, point)
                    assert any(fails(subgoal, place) for subgoal in subgoals for place in places), case
                for subgoal in subgoals if any(subgoal.defined for subgoal in subgoals) else ():
                    # `defined` may rest on the earlier subgoals, and on nothing else.
                    if subgoal.defined and in_domain(subgoal, point):
                        assert value(subgoal.term, point) is not None, case
                    if fails(subgoal, point):
                        break
    assert applied > 50 * scale


def test_assuming_gives_exactly_the_points_that_meet_the_facts(rng, scale):
    inside = 0
    for _ in range(1500 * scale):
        facts, point = random_facts(rng), random_point(rng)
        goal = Goal(ZERO).assuming(facts)
        with suppress(UnsureError):
            expected = all(holds(*fact, point) for fact in facts)
            assert in_domain(goal, point) == all(holds(*h, point) for h in goal.conditions()) == expected, facts
            inside += expected
    assert inside > 400 * scale


@pytest.mark.parametrize("verdict", ["refuted", "undefined"])
def test_true_witness_goals_give_the_verdict(verdict, rng, scale):
    shown = 0
    for _ in range(800 * scale):
        link, premise = (Relation(random_term(rng, k), rng.choice(["<", "<=", "=="]), number(rng)) for k in (3, 0))
        point, where = random_point(rng), [premise] if coin(rng) else []
        with suppress(UnsureError, LimitError):
            ways = witness_goals([link], where, verdict, {name: const(x) for name, x in point.items()})
            if any(not any(fails(goal, {}) for goal in goals) for goals in ways):
                assert all(holds(*fact, point) for condition in where for fact in condition.facts())
                assert (value(link.left, point) is None) == (verdict == "undefined"), (link, point)
                assert not all(holds(*fact, point) for fact in link.facts()), (link, point)
                shown += 1
    assert shown > 60 * scale
