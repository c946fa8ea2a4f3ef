"""Ties the SOCS that algorithm.thy defines to the code that `run` executes."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from claims.display_ads.instances import mixed
from claims.families import Values, on_all
from claims.model.code import by_outcome, same
from claims.model.givens import givens
from verify import claim, exhaustive, family
from verify.online import DUMMY, Instance, evaluate, rational, trace
from verify.online.algorithms.marking import ANSWERED, PASSED, SELECTED

NOTES = (None, SELECTED, PASSED, ANSWERED)
# A range runs from its last number down.
STATES = (
    "each (p, held, notes) in holdings(T, no_notes, display_socs). "
    "[(p, (each j < n. [held(j)]), (each j < N. [notes(j)]))]"
)


def both_laws(instance: Instance, theory: Any) -> Values:
    """The probability of each list of held values and notes at the end. The dummy is the last agent."""
    model, agents = theory("display_ads/algorithm", givens(instance)), list(instance.agents)
    defined = (
        (p, (*reversed(held), *(NOTES[int(note)] for note in reversed(notes))))
        for p, (held, notes) in model.value(STATES)
    )
    computed = (
        (p, (*(rational(state.value(agent)) for agent in agents), *map(state.notes.get, [*agents, DUMMY])))
        for p, state in trace(instance)[-1].states
    )
    yield from by_outcome(defined, computed)
    value = evaluate(instance, "socs").value
    yield {"of": "the expected value", "defined": model.value("display_ALG(no_notes, display_socs)"), "computed": value}


same_law = claim(
    "display/socs-as-run",
    "The SOCS of the definition and the one that `run` executes have the same exact distribution over the agents' "
    "values and notes, and the same expected value.",
    checks=on_all(mixed, same, both_laws),
)

sure_pairs = family(
    "display-sure-pairs",
    "Every sequence of three pairs among three agents (five if thorough), with every subset of its steps. The pairs "
    "of those steps are in capitals.",
    members=lambda length: product(("AB", "AC", "BC", "ab", "ac", "bc"), repeat=length),
    size=3,
    thorough=5,
)


def on_given_pairs(names: Sequence[str], theory: Any) -> Values:
    """A pair in capitals weighs 1 for both of its agents, and any other pair weighs 0."""
    one = Fraction(1)
    instance = Instance(
        "display-ads",
        dict.fromkeys("abc", one),
        {name: dict.fromkeys(name.lower(), one) if name.isupper() else {} for name in names},
        [{name: one} for name in names],
        [{name: dict.fromkeys(name.lower(), one / 2)} for name in names],
    )
    model, end = theory("display_ads/notation", {}), trace(instance)[-1]
    ends = [tuple(map("abc".index, name.lower())) for name in names]
    for j, agent in enumerate("abc"):
        chosen = {t for t, name in enumerate(names) if agent.upper() in name}
        defined = model.value("never_selected(t, ends, S, j)", t=len(ends), ends=ends, S=chosen, j=j)
        yield {"agent": agent, "defined": defined, "computed": end.below(agent, one)}


same_on_pairs = claim(
    "display/two-way-as-run",
    "On given pairs, the two-way SOCS of the definition and the one that `run` executes pass an agent over with the "
    "same exact probability.",
    checks=exhaustive(sure_pairs, same, on_given_pairs),
)
