"""Small steps that the tactics of this folder share."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from time import monotonic

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import Fact, Term, is_whole, substitute, subterms, var
from verify.prover.search import OutOfTimeError, Proof, Prover, Search, at_once
from verify.prover.suggestions.algebra import linear_parts
from verify.prover.tactics.facts.premises import linearly
from verify.prover.tactics.forms.kinks import kink_in
from verify.prover.tactics.forms.substitutions import fresh_name
from verify.prover.witnesses.samples import Cloud, whole_variables

SUMS = ("sum", "prod")
JUMPS = ("floor", *SUMS)  # what the tactics for real numbers cannot see into
GAMMAS = ("loggamma", "polygamma")
SPECIAL = (*GAMMAS, "erfc", "lambertw")


@lru_cache(maxsize=1 << 12)
def nodes(term: Term, ops: tuple[str, ...]) -> tuple[Term, ...]:
    """The subterms with these operators, innermost first."""
    return tuple(node for node in subterms(term) if node.op in ops)


def declarations(goal: Goal) -> list[Fact]:
    """The facts that make variables whole."""
    return [is_whole(var(name)) for name in whole_variables(goal.facts)]


def other_facts(goal: Goal) -> list[Fact]:
    declared = declarations(goal)
    return [fact for fact in goal.facts if fact not in declared]


def sides(goal: Goal) -> list[Fact]:
    return goal.conditions()[len(goal.facts) :]


def fresh(stem: str, goal: Goal, *terms: Term) -> Term:
    return var(fresh_name(stem, goal.variables().union(*(term.variables for term in terms))))


def later(search: Search, fuel: int) -> Prover:
    return partial(search.prove, fuel=fuel)


def within_a_share(search: Search, attempt: Callable[[], Proof | None]) -> Proof | None:
    """Give up after half of the time that is left, so that the other ways get their turn."""
    deadline, interlude = search.deadline, search.interlude
    search.deadline = (deadline + monotonic()) / 2
    try:
        return attempt()
    except OutOfTimeError:
        search.interlude = interlude
        return None
    finally:
        search.deadline = deadline


def plainly(search: Search, goal: Goal) -> Proof | None:
    """By an enclosure or by linear arithmetic."""
    return at_once(goal) or linearly(search, goal)


def refuted(search: Search, goal: Goal) -> Proof | None:
    """The domain is empty, by linear arithmetic."""
    candidates = [index for index, (term, _) in enumerate(goal.facts) if not nodes(term, JUMPS)][::-1]
    attempts = (search.step(goal, 0, rules.absurd, index, then=[partial(plainly, search)]) for index in candidates)
    return next(filter(None, attempts), None)


def valued(search: Search, goal: Goal, fuel: int, then: Prover, *, also: int | None = None) -> Proof | None:
    """Take the branches that hold throughout, in the term and the fact `also`, and show that the term has a value."""
    terms = [goal.term, *([] if also is None or not goal.facts else [goal.facts[also][0]])]
    for kink in filter(None, (kink_in(term, ("power", "if")) for term in terms)):
        for index, (conditions, _) in enumerate(rules.branches(kink)):
            if all(search.plausible(goal.about(*condition)) for condition in conditions):
                again = partial(valued, search, fuel=fuel, then=then, also=also)
                return search.step(goal, fuel, rules.branch, kink, index, then=[again])
    return search.with_value(goal, fuel, then)


def as_instance(
    search: Search, goal: Goal, fuel: int, lemma: Goal, values: Iterable[tuple[Term, Term]], then: Prover
) -> Proof | None:
    """Prove the goal as the lemma at these values, and the lemma by `then`."""
    parameters = (lemma.term, lemma.conditions(), [(x.name, value) for x, value in values])
    return valued(search, goal, fuel, lambda known: search.step(known, fuel, rules.instance, *parameters, then=[then]))


def from_only(search: Search, goal: Goal, fuel: int, facts: Sequence[Fact]) -> Proof | None:
    """Prove the goal from these facts and the box."""
    premises = [*facts, *sides(goal)]
    return search.with_value(
        goal, fuel, lambda known: search.step(known, fuel, rules.instance, known.term, premises, [])
    )


def worst_case(cloud: Cloud, goal: Goal, part: Term, lower: Term, upper: Term) -> tuple[Term, bool] | None:
    """The goal's term with the bound on `part` that makes it least, and whether that is the lower bound."""
    v = fresh("v", goal, part)
    try:
        sign = cloud.sign(substitute(derivative(substitute(goal.term, {part: v}), v.name), {v: lower}))
    except RejectedError:
        return None
    return (substitute(goal.term, {part: lower if sign > 0 else upper}), sign > 0) if sign else None


def pushed(search: Search, goal: Goal, *, fuel: int, v: Term, bound: Term, rising: bool, then: Prover) -> Proof | None:
    """The term is monotone in v, so put v at its bound. A strict bound gives a strict goal."""
    kept = []
    if v.name in derivative(goal.term, v.name).variables:  # the slope's sign may need the other bound
        lines = [(index, linear_parts(term, v.name)) for index, (term, _) in enumerate(goal.conditions())]
        kept = [index for index, line in lines if line and line[0].op == "const" and (line[0].value < 0) == rising]
    gap = v - bound if rising else bound - v
    apart = goal.strict and (gap, True) in goal.facts
    return search.step(goal, fuel, rules.monotone, v.name, bound, rising, apart, kept, then=[then])
