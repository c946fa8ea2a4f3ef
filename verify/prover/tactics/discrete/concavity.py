"""A term that is concave in a variable is least at an end of that variable's range."""

from functools import partial

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import REALS
from verify.kernel.reals.terms import Term, const, substitute, var
from verify.prover.search import Attempts, Proof, Search
from verify.prover.suggestions.algebra import linear_parts
from verify.prover.tactics.discrete.steps import as_instance, fresh, later


def between_ends(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Where the slope is positive, it has been so since the lower end; and likewise toward the upper end."""
    for name in sorted(goal.term.variables):
        facts = [term for term, _ in goal.facts if name in term.variables]
        if not goal.box.get(name, REALS).bounded or not all(
            h.variables == {name} and linear_parts(h, name) for h in facts
        ):
            continue
        try:
            slope = derivative(goal.term, name)
            if search.sign(goal, slope) or not search.plausible(goal.about(-derivative(slope, name), True)):
                continue
        except RejectedError:
            continue
        steps = [partial(_from_an_end, search, fuel, name, slope, rising) for rising in (True, False)]
        yield search.step(goal, fuel, rules.cases, slope, then=steps)


def _from_an_end(search: Search, fuel: int, name: str, slope: Term, rising: bool, goal: Goal) -> Proof | None:
    """Call the point y, and prove the goal for every x between the end and y."""
    x, y, (lo, hi), sign = var(name), fresh("y", goal), goal.box[name], 1 if rising else -1
    end = const(lo if rising else hi)
    at_y = goal.with_replaced({x: y})
    inside = [fact for fact in goal.facts[:-1] if name in fact[0].variables]
    is_open = any(strict and substitute(term, {x: end}) is const(0) for term, strict in inside)
    lemma = Goal(goal.term, goal.strict).assuming(
        [*at_y.conditions(), (sign * (x - end), is_open), (sign * (y - x), False)]
    )

    def from_y(known: Goal) -> Proof | None:
        parts = [(index, linear_parts(term, name)) for index, (term, _) in enumerate(known.conditions())]
        kept = [index for index, found in parts if found and found[0].op == "const" and sign * found[0].value > 0]
        return search.step(known, fuel, rules.monotone, name, y, not rising, known.strict, kept)

    def from_the_end(known: Goal) -> Proof | None:
        kept = [index for index, (term, _) in enumerate(known.conditions()) if term is sign * (y - x)]
        apart = known.strict and is_open
        return search.step(
            known, fuel, rules.monotone, name, end, rising, apart, kept, then=[from_y, later(search, fuel)]
        )

    return as_instance(search, goal, fuel, lemma, [(y, x)], from_the_end)
