"""Ties the model's definitions to the code that `run` executes. Each section's code.py does so for its algorithm."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from claims.families import Values, on_all
from claims.model.givens import givens
from claims.model.instances import adwords_lps, items, matching_lps
from verify import at, claim, exhaustive, formula
from verify.online import (
    DUMMY,
    Instance,
    LPKind,
    Number,
    hindsight_optimum,
    solve_lp,
    surrogate_probabilities,
    violated_constraint,
)
from verify.online.evaluation.distribution import law

SIDES = {"defined": "the definition's value", "computed": "the code's"}
same = formula("defined == computed", symbols=SIDES)


def by_outcome(defined: Iterable[tuple[Number, Hashable]], computed: Iterable[tuple[Number, Hashable]]) -> Values:
    """The probability of each outcome under two distributions."""
    first, second = law(defined), law(computed)
    for outcome in first | second:
        yield {"outcome": str(outcome), "defined": first.get(outcome, 0), "computed": second.get(outcome, 0)}


def surrogates(instance: Instance, theory: Any) -> Values:
    """The code lists a pair once, with the owner of the lower point first."""
    model, agents = theory("model/decomposition", givens(instance)), [*instance.agents, DUMMY]
    for t, computed in enumerate(surrogate_probabilities(instance)):
        defined = [
            (p, (item, tuple(dict.fromkeys(agents[int(j)] for j in pair))))
            for i, item in enumerate(instance.types)
            for p, pair in model.value("each (p, pair) in surrogate(t, i). [(f(t, i) * p, pair)]", t=t, i=i)
        ]
        yield from by_outcome(defined, ((p, surrogate) for surrogate, p in computed.items()))


decomposition = claim(
    "model/decomposition-as-run",
    "The surrogates of the definition have the same exact probabilities as those that the toolkit draws.",
    checks=on_all(items, same, surrogates),
)


def _model(instance: Instance, theory: Any) -> Any:
    return theory("preliminaries/weaker_programs", {**givens(instance), "budget": list(instance.agents.values())})


def optimum(instance: Instance, theory: Any) -> Values:
    defined = _model(instance, theory).value("adwords_OPT" if instance.problem == "adwords" else "OPT")
    yield {"defined": defined, "computed": hindsight_optimum(instance)}


hindsight = claim(
    "model/optimum-as-run",
    "In matching, Display Ads and AdWords, the definition's optimum in hindsight is the toolkit's.",
    checks=[*on_all(matching_lps, same, optimum), exhaustive(adwords_lps, same, optimum)],
)

PROGRAMS: dict[LPKind, tuple[str, str]] = {
    "matching": ("feasible", "objective"),
    "adwords": ("adwords_feasible", "adwords_objective"),
    "large-bid": ("large_bid_feasible", "adwords_objective"),
    "fluid": ("fluid_feasible", "adwords_objective"),
}


def solutions(instance: Instance, theory: Any) -> Values:
    kinds: list[LPKind] = ["adwords", "large-bid", "fluid"] if instance.problem == "adwords" else ["matching"]
    for kind in kinds:
        (feasible, objective), solved = PROGRAMS[kind], solve_lp(instance, kind=kind, gap=0)
        model = _model(replace(instance, allocation=solved.allocation), theory)
        optimal = f"[on_edges(x) and {feasible}(x) and forall z. {feasible}(z) -> {objective}(z) <= {objective}(x)]"
        yield {"of": f"whether the {kind} solution is optimal", "defined": model.value(optimal), "computed": 1}
        for bound in (solved.lower, solved.upper):
            yield {"of": f"the {kind} optimum", "defined": model.value(f"{objective}(x)"), "computed": bound}

    inflated = [
        {item: {agent: part * Fraction(101, 100) for agent, part in shares.items()} for item, shares in entry.items()}
        for entry in instance.allocation or ()
    ]
    for tried in (instance, replace(instance, allocation=inflated)):
        defined = _model(tried, theory).value(f"[{PROGRAMS[kinds[0]][0]}(x)]")
        yield {"of": "feasibility", "defined": defined, "computed": int(violated_constraint(tried) is None)}


FEASIBILITY = "Its test of feasibility agrees with the definition, on that solution and on one a hundredth larger."
matching_lp = claim(
    "lp/matching-solution",
    f"The toolkit's solution of the Stochastic Matching LP is optimal by the definition. {FEASIBILITY}",
    paper=at(714),
    checks=on_all(matching_lps, same, solutions),
)
adwords_lp = claim(
    "lp/adwords-solution",
    "With bids cut to the budget, the toolkit's solution of the Stochastic AdWords LP is optimal by the definition, "
    f"and so are those of its two relaxations. {FEASIBILITY}",
    paper=at(2620),
    checks=exhaustive(adwords_lps, same, solutions),
)
