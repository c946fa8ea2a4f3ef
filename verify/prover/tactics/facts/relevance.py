"""Tactics that choose which facts matter: dropping idle ones, and refuting one from the others."""

from collections.abc import Sequence
from functools import partial

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import Fact
from verify.prover.search import Attempts, Proof, Prover, Search, at_once
from verify.prover.suggestions.algebra import linear_parts
from verify.prover.tactics.facts.premises import live_facts


def _from_only(search: Search, goal: Goal, fuel: int, facts: Sequence[Fact]) -> Proof | None:
    """Prove the goal as a lemma that has only these facts and the box."""
    premises = [*facts, *goal.conditions()[len(goal.facts) :]]
    return search.with_value(
        goal, fuel, lambda known: search.step(known, fuel, rules.instance, known.term, premises, [])
    )


def with_fewer_facts(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Keep only the facts nearest to the goal, when the sample points suggest that these suffice."""
    names = goal.term.variables
    inside = [fact for fact in goal.facts if fact[0].variables <= names]
    simple = [fact for fact in inside if fact[0].depth <= 4]
    for kept in (simple, inside, [fact for fact in goal.facts if fact[0].variables & names]):
        dropped = [term for term, _ in goal.facts if term not in dict(kept)]
        if len(dropped) < 3 and all(term.depth <= 4 for term in dropped):
            return
        smaller = Goal(goal.term, goal.strict, goal.box, tuple(kept))
        if search.cloud(smaller).size and search.plausible(smaller):
            yield _from_only(search, goal, max(fuel - 1, 0), kept)
            return


def contradiction(search: Search, goal: Goal, fuel: int) -> Attempts:
    """On a domain with no sample point, refute one of the facts: first those whose removal leaves some point."""
    if search.cloud(goal).size or not search.allows("contradiction", goal):
        return
    newest_first, essential = range(len(goal.facts))[::-1], False
    for index in newest_first:
        others = goal.facts[:index] + goal.facts[index + 1 :]
        rest = Goal(-goal.facts[index][0], not goal.facts[index][1], goal.box, others)
        if search.cloud(rest).size and search.plausible(rest):
            with search.without("contradiction", goal):
                proof = search.step(
                    goal, fuel, rules.absurd, index, then=[partial(_from_only, search, fuel=fuel, facts=others)]
                )
            yield proof
            essential = True
    for index in newest_first if not essential or fuel > 2 else ():
        with search.without("contradiction", goal):
            proof = search.step(goal, max(fuel - 2, 0), rules.absurd, index)
        yield proof


def by_contraposition(search: Search, goal: Goal, fuel: int) -> Attempts:
    """A linear goal under nonlinear facts is easier turned round: suppose it fails, and refute a fact."""

    def is_linear(fact: Fact) -> bool:
        return all((parts := linear_parts(fact[0], x)) and not parts[0].variables for x in fact[0].variables)

    if is_linear((goal.term, goal.strict)) and not all(map(is_linear, live_facts(goal))) and search.cloud(goal).size:

        def refute(failing: Goal) -> Proof | None:
            return at_once(failing) or next(filter(None, contradiction(search, failing, fuel - 1)), None)

        steps: list[Prover] = [partial(search.prove, fuel=0), refute]
        yield search.step(
            goal, fuel - 1, rules.cases, -goal.term if goal.strict else goal.term, then=steps[:: 1 - 2 * goal.strict]
        )
