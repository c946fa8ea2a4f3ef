"""Ties the definitions of instance.thy, socs.thy and masses.thy to the code that `run` executes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from claims.adwords.instances import adwords_givens, mixed, solved, sure_pairs
from claims.model.code import same
from verify import at, claim, exhaustive, property_check
from verify.online import AdwordsSocs, Instance, evaluate, hindsight_optimum, loads, rational, solve_lp, trace

Values = Iterator[dict[str, object]]


def payments(instance: Instance, theory: Any, constants: Mapping[str, Fraction]) -> Values:
    """The joint law of all payments. At the paper's threshold the code runs with its own default."""
    large_bid, agents = constants["adwords_large_bid"], list(instance.agents)
    algorithm: Any = "socs" if large_bid == Fraction(2, 3) else partial(AdwordsSocs, large_bid=large_bid)
    model, final = theory("adwords/masses", adwords_givens(instance)), trace(instance, algorithm)[-1]
    defined: dict[tuple[object, ...], Any] = defaultdict(int)
    computed: dict[tuple[object, ...], Any] = defaultdict(int)
    for chance, (_, won) in model.law("auction(T, adwords_socs)"):
        defined[tuple(str(min(won(j), rational(instance.agents[agent]))) for j, agent in enumerate(agents))] += chance
    for chance, state in final.states:
        computed[tuple(str(Fraction(state.held.get(agent, 0), final.setting.scale)) for agent in agents)] += chance
    for paid in sorted(defined.keys() | computed.keys()):
        yield {"paid": paid, "defined": defined[paid], "computed": computed[paid]}

    run, reported = evaluate(instance, algorithm), loads(instance)
    yield {"of": "ALG", "defined": model.value("adwords_ALG(adwords_socs)"), "computed": run.value}
    for j, agent in enumerate(agents):
        yield {"of": f"y of {agent}", "defined": model.value("level(j)", j=j), "computed": reported[agent]}


def optimum(instance: Instance, theory: Any) -> Values:
    model = theory("adwords/socs", adwords_givens(instance))
    yield {"of": "OPT", "defined": model.value("adwords_OPT"), "computed": hindsight_optimum(instance)}
    lp = solve_lp(instance, gap=0).lower
    yield {"of": "the LP's value", "defined": model.value("adwords_objective(x)"), "computed": lp}
    yield {"of": "whether the solution is optimal", "defined": model.value("[adwords_optimal(x)]"), "computed": 1}


same_law = claim(
    "adwords/two-way-box",
    "The SOCS of the definition and the one that `run` executes give each list of payments the same exact probability. "
    "They also agree on the expected revenue, and on each agent's y.",
    paper=at(1847),
    checks=[
        exhaustive(sure_pairs, same, payments),
        exhaustive(mixed, same, payments),
        property_check(mixed, same, payments, at_least=5),
    ],
)
same_optimum = claim(
    "adwords/optimum-as-run",
    "The definition's optimum in hindsight is the toolkit's, and the toolkit's solution of the Stochastic AdWords LP "
    "is optimal by the definition.",
    checks=[exhaustive(solved, same, optimum), property_check(solved, same, optimum, at_least=5)],
)
