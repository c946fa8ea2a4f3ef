"""Random steps on goals with floors, sums and special functions: a false goal must leave a false subgoal."""

from contextlib import suppress
from fractions import Fraction

import pytest

from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal, to_term
from verify.kernel.reals.rules import RULES, branches
from verify.kernel.reals.special.rules import rewritings
from verify.kernel.reals.terms import LimitError, apply, const, is_whole, substitute, subterms, var

from .oracle import GRID, UnsureError, close, fails, random_point, random_term, value

X, Y, J = var("x"), var("y"), var("j")
RATIONAL = ("add", "sub", "mul", "pow", "power", "floor", "floor", "abs", "if")
SPECIAL = (*RATIONAL, "erfc", "lambertw", "loggamma", "sin")
WHOLE = [Fraction(n) for n in range(-12, 21)]


def simple(rng):
    return rng.choice([X, Y, X + 1, Y - 1, X / 2, const(0), const(1), const(2), const(rng.choice(GRID))])


def binder(rng, depth=1):
    """Its index is x or y, which also stand outside it and in its limits, so any capture shows."""
    body = binder(rng, 0) * simple(rng) if depth and rng.random() < 0.3 else random_term(rng, 2, RATIONAL)
    return apply(rng.choice(["sum", "sum", "prod"]), body, rng.choice([X, Y]), simple(rng), simple(rng))


def mixed(rng):
    return rng.choice([binder(rng), random_term(rng, 2, SPECIAL), apply("floor", random_term(rng, 1, RATIONAL))])


def random_facts(rng):
    facts = [is_whole(x) for x in (X, Y) if rng.random() < 0.6]
    return facts + [(rng.choice([1, -1]) * simple(rng) + simple(rng), rng.random() < 0.5) for _ in range(2)]


def random_step(rule, rng):
    """A part of the goal, and the rule's parameters."""
    part = binder(rng) if rule in ("unroll", "logarithms", "telescope") else mixed(rng)
    match rule:
        case "whole" | "gap":
            return part, (part,)
        case "rounded":
            return part, (part, simple(rng))
        case "induction":
            return part, ("x", simple(rng), [index for index in range(3) if rng.random() < 0.3])
        case "unroll":
            return part, (part, rng.choice([1, 2]))
        case "logarithms":
            return part, (part, "j")
        case "telescope":
            primitives = [simple(rng) * rng.choice([J, J**2, 1 / J]) for _ in range(rng.randrange(3))]
            return part, (part, "j", "v", [(primitive, rng.random() < 0.5) for primitive in primitives], [])
        case "named":
            return part, (part, "v", rng.randrange(3))
        case "rewrite" | "branch":
            options = [node for node in subterms(part) if (rewritings if rule == "rewrite" else branches)(node)]
            return part, (rng.choice(options or [part]), rng.randrange(2))
        case "equal":
            return part, (rng.choice([X, Y, X + 1, const(1), const(2)]), simple(rng))
        case "enclose":
            return part, (rng.randrange(3), 32)
    return part, ()


def suspects(rule, parameters, point):
    """The points on which the rule's argument for `point` rests."""
    if rule in ("telescope", "named"):
        point = point | {"v": value(parameters[0], point) or Fraction(0)}
    index = "x" if rule == "induction" else "j" if rule in ("telescope", "logarithms") else None
    return [point | {"j": Fraction(0)}, *(point | {index: n} for n in WHOLE if index)]


@pytest.mark.parametrize(
    "rule",
    ["whole", "gap", "rounded", "induction", "unroll", "logarithms", "telescope", "named", "rewrite",
     "branch", "equal", "enclose", "defined"],
)  # fmt: skip
def test_true_subgoals_never_give_a_false_goal(rule, rng, scale):
    applied = 0
    for _ in range(150 * scale):
        with suppress(RejectedError, LimitError, UnsureError):
            part, parameters = random_step(rule, rng)
            claim = (
                is_whole(part) if rule == "whole" else (rng.choice([1, -1]) * part + simple(rng), rng.random() < 0.5)
            )
            goal = Goal(*claim).assuming(random_facts(rng))
            subgoals = RULES[rule](goal, *parameters)
            applied += 1
            for point in (random_point(rng) for _ in range(6)):
                if fails(goal, point):
                    places = suspects(rule, parameters, point)
                    assert any(fails(each, place) for place in places for each in subgoals), (goal, parameters, point)
    assert applied > scale


def test_substitution_and_normal_forms_keep_the_value(rng, scale):
    compared = 0
    for _ in range(400 * scale):
        with suppress(LimitError, UnsureError):
            term, new, point = mixed(rng) + mixed(rng), {X: simple(rng), Y: simple(rng)}, random_point(rng)
            expected = value(term, {x.name: value(each, point) for x, each in new.items()})
            written = substitute(term, new)
            if expected is None:
                assert value(written, point) is None, (term, new, point)
            else:
                assert close(value(written, point), expected), (term, new, point)
                assert close(value(to_term(normal(written)), point), expected), (written, point)
                compared += 1
    assert compared > 50 * scale
