"""Tactics for min, max, abs, piecewise terms and variable exponents."""

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import Term, subterms
from verify.prover.search import Attempts, Search

KINKS = ("abs", "min", "max", "if", "power")


def kink_in(term: Term, ops: tuple[str, ...] = KINKS) -> Term | None:
    """An innermost kink, but never one inside a branch of a piecewise term, which may have no value there."""
    pieces = [node for node in subterms(term) if node.op == "if"]
    if pieces:
        return kink_in(pieces[-1].args[0]) or pieces[-1]
    return next((node for node in subterms(term) if node.op in ops), None)


def resolve(search: Search, goal: Goal, fuel: int, kink: Term) -> Attempts:
    """Replace a kink by the branch that applies, splitting into cases where both do."""
    options, cost = rules.branches(kink), 0
    for index, (conditions, _) in enumerate(options):
        if all(search.plausible(goal.about(*condition)) for condition in conditions):
            yield search.step(goal, fuel, rules.branch, kink, index)
            cost = 1  # one branch seems to hold throughout, so cases are a detour
    if kink.op == "power":
        if search.sign(goal, kink.args[0]) > 0 and not search.plausible(goal.about(kink.args[0], True)):
            yield search.step(goal, fuel - 1, rules.cases, -kink.args[0])
        return
    steps = [lambda part, index=index: search.step(part, fuel - cost, rules.branch, kink, index) for index in (0, 1)]
    yield search.step(goal, fuel - cost, rules.cases, options[0][0][0][0], then=steps)
