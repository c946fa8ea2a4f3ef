"""Ties the model's definitions to the code that `run` executes."""

from collections.abc import Iterator
from typing import Any

from claims.model.givens import givens
from claims.preliminaries.lp_instances import Solved, matching_lps, optima, short_matching_lps
from claims.preliminaries.surrogates import items
from verify import claim, exhaustive, formula, property_check, run_on
from verify.online import DUMMY, Instance, surrogate_probabilities

Values = Iterator[dict[str, object]]
same = formula("defined == computed", symbols={"defined": "the definition's value", "computed": "the code's"})
relaxes = formula("lp >= opt", symbols={"lp": "the LP's optimum", "opt": "the expected optimum in hindsight"})


def surrogates(instance: Instance, theory: Any) -> Values:
    """The code lists a pair once, with the owner of the lower point first."""
    model, agents = theory("model/decomposition", givens(instance)), [*instance.agents, DUMMY]
    for t, law in enumerate(surrogate_probabilities(instance)):
        for i, item in enumerate(instance.types):
            if instance.steps[t].get(item):
                drawn = model.value("each (p, pair) in surrogate(t, i). [(f(t, i) * p, pair)]", t=t, i=i)
                defined = {(item, tuple(dict.fromkeys(agents[int(j)] for j in pair))): p for p, pair in drawn}
                for key in sorted(defined.keys() | {key for key in law if key[0] == item}):
                    yield {"surrogate": key, "defined": defined.get(key, 0), "computed": law.get(key, 0)}


def optimum(run: Solved, theory: Any) -> Values:
    model = theory("model/decomposition", givens(run.optimal))
    yield {"of": "OPT", "defined": model.value("OPT"), "computed": run.opt}
    yield {"of": "the LP's value", "defined": model.value("objective(x)"), "computed": run.lp}
    yield {"of": "whether the solution is optimal", "defined": model.value("[optimal(x)]"), "computed": 1}


decomposition = claim(
    "model/decomposition-as-run",
    "The surrogates of the definition have the same exact probabilities as those that the toolkit draws.",
    checks=[check(items, same, surrogates) for check in (exhaustive, property_check)],
)
hindsight = claim(
    "model/optimum-as-run",
    "The definition's optimum in hindsight is the toolkit's, and the toolkit's solution of the LP is optimal by the "
    "definition. So Lemma 1 holds of the numbers that `run` prints.",
    states=relaxes,
    checks=[
        check(instances, statement, measure)
        for instances, statement, measure in ((short_matching_lps, same, optimum), (matching_lps, relaxes, optima))
        for check in (exhaustive, property_check)
    ],
    depends_on="lem:discrete-time-lp-optimality",
)
executed_on = run_on(short_matching_lps, lambda run: givens(run.optimal), of=["model/arrivals", "model/relaxation"])
