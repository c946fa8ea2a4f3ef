"""Signs that the form of a term shows, with no search: for the last steps of a proof that a tactic has planned."""

from collections.abc import Mapping, Sequence
from functools import partial

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import ZERO, Term, apply
from verify.prover.search import Proof, Prover, Search, at_once


def evidently(
    search: Search, goal: Goal, zeros: Sequence[Term] = (), lemmas: Mapping[Term, Prover] | None = None
) -> Proof | None:
    """Close sums, products and powers of facts and of terms with an enclosed sign, and multiples of the `zeros`.

    For each zero h, both h >= 0 and -h >= 0 must be facts. A part that is one of the `lemmas` goes to its prover.
    """
    if proof := at_once(goal):
        return proof
    term, again = goal.term, partial(evidently, search, zeros=zeros, lemmas=lemmas)
    if lemmas and term in lemmas:
        return None if goal.strict else lemmas[term](goal)
    if term.op == "mul" and (zero := next((arg for arg in term.args if arg in zeros), None)):
        return search.step(goal, 0, rules.equal, zero, ZERO, then=[at_once] * 3)
    if goal.strict and (apply("mul", -1, -term), True) in goal.facts:  # as `cases` on -term writes it
        return search.rewritten(goal, 0, apply("mul", -1, -term), at_once)
    if term.op not in ("add", "mul", "pow", "abs"):
        return None
    if not goal.defined:
        return search.each(goal, rules.defined, then=again)
    choices: list[list[int]] = [[]]
    if goal.strict and term.op == "add":
        choices = [[i] for i, arg in enumerate(term.args) if again(goal.about(arg, True, defined=True))][:1]
    elif goal.strict and term.op != "mul":
        choices.append([0])
    return next(filter(None, (search.each(goal, rules.signs, chosen, then=again) for chosen in choices)), None)


def surely(search: Search, goal: Goal) -> Proof | None:
    """For a side goal that should be easy: by its form, or else by a short search."""
    return evidently(search, goal) or search.prove(goal, 1)
