"""Ties the Balance that balance.thy defines to the code that `run` executes."""

from typing import Any

from claims.adversarial.instances import Values, adversarial_items, cut_givens, cut_items
from claims.model.code import same
from verify import claim, exhaustive, property_check
from verify.online import Instance, evaluate, finitely_balanced, hindsight_optimum


def in_any_pieces(cut: tuple[Instance, int], theory: Any) -> Values:
    model, balanced = theory("adversarial/balance", cut_givens(cut)), finitely_balanced(*cut)
    for t, entry in enumerate(balanced.allocation or ()):
        (shares,) = entry.values()
        for j, agent in enumerate(balanced.agents):
            defined = model.value("split_by(balance, t, coming(t), j)", t=t, j=j)
            yield {"of": f"the share of {agent} in step {t + 1}", "defined": defined, "computed": shares.get(agent, 0)}
    yield {"of": "the value", "defined": model.value("balance_ALG"), "computed": evaluate(balanced, "ocs").value}
    yield {"of": "the optimum", "defined": model.value("adwords_OPT"), "computed": hindsight_optimum(balanced)}


def by_name(instance: Instance) -> Values:
    defined = evaluate(finitely_balanced(instance, 10_000), "ocs").value
    yield {"defined": defined, "computed": evaluate(instance, "finite-balance").value}


same_shares = claim(
    "balance/finite-as-run",
    "For a few pieces an item, the Balance of the definition and the toolkit's give exactly the same shares, the same "
    "expected value after rounding, and the same optimum. `finite-balance` is that code with 10,000 pieces.",
    checks=[
        exhaustive(cut_items, same, in_any_pieces),
        property_check(cut_items, same, in_any_pieces),
        property_check(adversarial_items, same, by_name),
    ],
)
