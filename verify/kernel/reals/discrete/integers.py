"""The proof rules for whole numbers. That h is whole is the ordinary fact floor(h) - h >= 0."""

from verify.kernel.reals.calculus import require
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal
from verify.kernel.reals.terms import Term, is_whole, substitute, subterms, var


def is_plainly_whole(goal: Goal, term: Term) -> bool:
    """Whether the normal form is a polynomial, with whole coefficients, in floors and in what the facts call whole."""
    polynomial = normal(term)
    return all(coefficient.q == 1 for coefficient in polynomial.values()) and all(
        exponent > 0 and exponent % 1 == 0 and (base.op == "floor" or is_whole(base) in goal.facts)
        for monomial in polynomial
        for base, exponent in monomial
    )


def whole(goal: Goal, term: Term) -> list[Goal]:
    """The goal says that `term` is whole, as sums, products and natural powers of whole numbers are."""
    require((goal.term, goal.strict) == is_whole(term), "the goal does not say that this term is whole")
    if is_plainly_whole(goal, term):
        return [goal.has_value(term)]
    has_a_power = any(node.op == "power" for node in subterms(term))
    require(has_a_power and term.op in ("add", "mul", "power"), "the term is not whole by its form")
    natural = [goal.about(term.args[1])] if term.op == "power" else []
    return [goal.has_value(term), *natural, *(goal.about(*is_whole(arg)) for arg in term.args)]


def gap(goal: Goal, term: Term) -> list[Goal]:
    """No whole number lies strictly between 0 and 1."""
    return [goal.about(*is_whole(term)), goal.assuming([(-term, False)]), goal.assuming([(term - 1, False)])]


def rounded(goal: Goal, term: Term, value: Term) -> list[Goal]:
    """floor(a) is the whole number m with m <= a < m + 1."""
    require(term.op == "floor", "the term is no floor")
    [a] = term.args
    bounds = [goal.about(a - value), goal.about(value + 1 - a, True)]
    return [goal.about(*is_whole(value)), *bounds, goal.with_replaced({term: value})]


def induction(goal: Goal, name: str, start: Term, kept: list[int]) -> list[Goal]:
    """Induction on the whole variable n, from `start`, with the other variables fixed.

    The claim for n is that the goal holds if the conditions without n and the `kept` ones do. So the step, which may
    assume those for n + 1, must show the kept ones for n before it may use the goal for n.
    """
    require(name not in start.variables, "the start depends on the variable of the induction")
    n, conditions = var(name), goal.conditions()
    require(set(kept) <= set(range(len(conditions))), "no such condition")
    carried = [conditions[index] for index in kept]
    fixed = [condition for condition in conditions if name not in condition[0].variables]
    claim = Goal(goal.term, goal.strict).assuming([*fixed, *carried])
    following = [(substitute(term, {n: n + 1}), strict) for term, strict in carried]
    step = Goal(substitute(goal.term, {n: n + 1}), goal.strict)
    step = step.assuming([*fixed, is_whole(n), (n - start, False), *following])
    return [
        *(goal.about(*needed) for needed in (is_whole(n), is_whole(start), (n - start, False))),
        claim.with_replaced({n: start}),
        *(step.about(*condition) for condition in carried),
        step.assuming([(goal.term, goal.strict)]),
    ]


RULES = (whole, gap, rounded, induction)
