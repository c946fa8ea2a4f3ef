"""The proof rules that state properties of single functions."""

from verify.kernel.reals.calculus import RejectedError, require
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.special.functions import asymptotic, gamma_order, gamma_step, gamma_term
from verify.kernel.reals.terms import ONE, PI, ZERO, Fact, Term, apply, is_whole, substitute, var

MAX_CORRECTIONS = 30


def rewritings(term: Term) -> list[tuple[list[Fact], Term]]:
    """Pairs (conditions, other term): under the conditions, the two terms have the same value or both have none."""
    match term.op, term.args:
        case "power", (a, b):
            size = apply("exp", b * apply("log", -a))
            return [([(-a, True), is_whole(b / 2)], size), ([(-a, True), is_whole((b + 1) / 2)], -size)]
        case "sin", (a,):
            return [([is_whole(a / PI)], ZERO)]
        case "loggamma" | "polygamma", (*_, a):
            order = gamma_order(term)
            return [([(a, True)], gamma_term(order, a + 1) - gamma_step(order, a))]
        case "sum" | "prod", (body, k, a, b) if b.op != "inf":
            neutral, op = (ZERO, "add") if term.op == "sum" else (ONE, "mul")
            last_apart = apply(op, apply(term.op, body, k, a, b - 1), substitute(body, {k: b}))
            return [([is_whole(a), is_whole(b), (a - b, True)], neutral), ([(b - a, False)], last_apart)]
    return []


def rewrite(goal: Goal, term: Term, index: int) -> list[Goal]:
    """On a domain where one rewriting of `term` applies, it may stand for `term` in the goal and in the facts."""
    require(0 <= index < len(rewritings(term)), "no such rewriting")
    conditions, other = rewritings(term)[index]
    return [*(goal.about(*condition) for condition in conditions), goal.with_replaced({term: other})]


def image(w: Term) -> Term:
    """The function that lambertw inverts."""
    return w * apply("exp", w)


def named(goal: Goal, term: Term, name: str, count: int) -> list[Goal]:
    """Call the value of `term` by a fresh name, and keep only the facts below, which that value meets.

    floor and lambertw get their definitions, and the others their asymptotic series with `count` corrections.
    """
    require(name not in goal.variables() | term.variables, "the name is not fresh")
    require(0 <= count <= MAX_CORRECTIONS, "the number of corrections is out of range")
    v = var(name)
    match term.op, term.args:
        case "floor", (a,):
            needed, facts = goal.has_value(a), [is_whole(v), (a - v, False), (v + 1 - a, True)]
        case "lambertw", (a,):
            needed, facts = goal.has_value(term), [(v + 1, False), (a - image(v), False), (image(v) - a, False)]
        case "erfc" | "loggamma" | "polygamma", (*_, a):
            lower, upper = asymptotic(term, count)
            needed, facts = goal.about(a, True), [(v - lower, True), (upper - v, True)]
        case _:
            raise RejectedError(f"nothing is known of {term.op!r}")
    return [needed, goal.with_replaced({term: v}).assuming(facts)]


RULES = (rewrite, named)
