"""Tactics that read a sign off the form of the goal, as written or factored."""

from functools import partial

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal
from verify.kernel.reals.terms import ZERO, Term, apply
from verify.prover.search import Attempts, Search, at_once
from verify.prover.suggestions.algebra import factors, simplified
from verify.prover.tactics.facts.premises import live_facts


def is_zero_term(search: Search, goal: Goal, fuel: int) -> Attempts:
    if not goal.strict and not any(value != 0 for value in search.cloud(goal)(goal.term)):
        yield search.step(goal, fuel, rules.identity, ZERO)


def by_parts(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Read the sign off the term as it is written."""
    op, args, cloud = goal.term.op, goal.term.args, search.cloud(goal)
    choices: list[list[int]] = []
    if op == "mul" and 0 not in (signs := [cloud.sign(arg) for arg in args]):
        negative = [index for index, sign in enumerate(signs) if sign < 0]
        if negative == [0] and args[0].op == "const":
            return
        if len(args) == 2 and args[0].op == "const" and negative:  # -(-t) would come back here for ever
            yield search.rewritten(
                goal, fuel, distributed(args[0].value, args[1]), lambda known: search.prove(known, fuel)
            )
            return
        choices = [negative]
    elif op == "max" or (op == "add" and goal.strict):
        choices = [[index] for index in range(len(args))]
    elif op in ("add", "min", "atan", "exp", "abs", "pow"):
        choices = [[], [0]] if op in ("abs", "pow") and goal.strict else [[]]
    for chosen in choices:
        yield search.step(goal, fuel, rules.signs, chosen)
    if op in ("abs", "pow") and goal.strict and cloud.sign(args[0]) == 0:
        yield search.step(goal, fuel - 1, rules.cases, args[0])


def distributed(scale: fmpq, term: Term) -> Term:
    """scale * term, with the constant moved inside."""
    if term.op == "add":
        return apply("add", *(distributed(scale, arg) for arg in term.args))
    return apply("mul", scale, *(term.args if term.op == "mul" else (term,)))


def by_factors(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Clear denominators, factor, and prove each factor's sign."""
    if any(not -1000 <= k <= 1000 for monomial in normal(goal.term) for _, k in monomial):
        return  # such powers of an exponential leave every enclosure useless
    constant, parts = factors(goal.term)
    oriented = []
    for part, exponent in parts.items():
        sign = search.sign(goal, part) if exponent % 2 == 1 else 1
        if sign == 0:
            if sum(other % 2 == 1 for other in parts.values()) > 1:
                yield search.step(goal, fuel - 1, rules.cases, part)
            return
        constant *= sign
        oriented.append((part if sign > 0 else simplified(-part)) ** exponent)
    if constant > 0 and (len(oriented) != 1 or oriented[0].op != "add"):
        yield search.as_signs(goal, fuel, apply("mul", constant, *oriented))
    elif constant >= 0 and (expanded := simplified(goal.term)) is not goal.term:
        yield search.step(goal, fuel, rules.identity, expanded)


def is_primitive(goal: Goal) -> bool:
    """Whether the goal is in normal form with nothing to factor."""
    parts = factors(goal.term)[1]
    return simplified(goal.term) is goal.term and list(parts.values()) == [1]


def divide_a_fact(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Cancel from a fact the factors that the other conditions make nonzero."""
    known = {simplified(term) for term, _ in goal.facts}
    for term, strict in live_facts(goal):
        parts = factors(term)[1]
        if sum(bool(part.variables) and part.op != "exp" and k > 0 for part, k in parts.items()) < 2:
            continue
        others = Goal(ZERO, False, goal.box, tuple(fact for fact in goal.facts if fact[0] is not term))
        signed = [(simplified(search.sign(others, part) * part), k) for part, k in parts.items()]
        divisor = apply("mul", *(p**k for p, k in signed if p is not ZERO and search.prove(others.about(p, True), 0)))
        constant, left = factors(term / divisor)
        rest = simplified(apply("mul", constant, *(part**k for part, k in left.items())))
        if divisor.variables and rest.variables and rest not in known and not at_once(goal.about(rest, strict)):
            steps = [partial(search.as_signs, fuel=0, term=term / divisor), partial(search.prove, fuel=fuel)]
            yield search.step(goal, fuel, rules.have, rest, strict, then=steps)
            return
