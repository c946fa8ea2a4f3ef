"""Ties the SOCS that algorithm.thy defines to the code that `run` executes."""

from collections.abc import Iterator, Sequence
from typing import Any

from claims.display_ads.instances import both, mixed, of_run, sure_pairs
from claims.display_ads.measures import Run, Values, each_agent_of_pairs
from verify import claim, formula
from verify.online import DUMMY, evaluate, rational, trace
from verify.online.algorithms.marking import ANSWERED, PASSED, SELECTED
from verify.online.evaluation.distribution import law

NOTES = (None, SELECTED, PASSED, ANSWERED)
# A range runs from its last number down.
STATES = (
    "each (p, held, notes) in holdings(T, no_notes, display_socs). "
    "[(p, (each j < n. [held(j)]), (each j < N. [notes(j)]))]"
)
same = formula("defined == computed", symbols={"defined": "the definition's value", "computed": "the code's"})


def both_laws(run: Run, theory: Any) -> Iterator[Values]:
    """The probability of each list of held values and notes at the end. The dummy is the last agent."""
    model, agents = theory("display_ads/algorithm", of_run(run)), list(run.instance.agents)
    defined = law(
        (p, (*reversed(held), *(NOTES[int(note)] for note in reversed(notes))))
        for p, (held, notes) in model.value(STATES)
    )
    computed = law(
        (p, (*(rational(state.value(agent)) for agent in agents), *map(state.notes.get, [*agents, DUMMY])))
        for p, state in trace(run.instance)[-1].states
    )
    for state in defined | computed:
        yield {"state": str(state), "defined": defined.get(state, 0), "computed": computed.get(state, 0)}
    value = evaluate(run.instance, "socs").value
    yield {"of": "the expected value", "defined": model.value("display_ALG(no_notes, display_socs)"), "computed": value}


def on_given_pairs(names: Sequence[str], theory: Any) -> Iterator[Values]:
    model, ends = theory("display_ads/notation", {}), [tuple(map("abcd".index, name.lower())) for name in names]
    for row in each_agent_of_pairs(names):
        agent, chosen = "abcd".index(row["agent"]), set(row["steps"])
        defined = model.value("never_selected(t, ends, S, j)", t=len(ends), ends=ends, S=chosen, j=agent)
        yield {"agent": row["agent"], "defined": defined, "computed": row["miss"]}


same_law = claim(
    "display/socs-as-run",
    "The SOCS of the definition and the one that `run` executes have the same exact distribution over the agents' "
    "values and notes, and the same expected value.",
    checks=both(mixed, same, both_laws),
)
same_on_pairs = claim(
    "display/two-way-as-run",
    "On given pairs, the two-way SOCS of the definition and the one that `run` executes pass an agent over with the "
    "same exact probability.",
    checks=both(sure_pairs, same, on_given_pairs),
)
