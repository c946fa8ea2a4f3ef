"""What the paper's theorems promise each agent, given only where their hypotheses hold."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from verify.online.algorithms.balance import BALANCES
from verify.online.evaluation import rates
from verify.online.model.decomposition import allocation_of, surrogate_probabilities
from verify.online.model.instance import Instance
from verify.online.model.protocol import Order
from verify.online.model.usage import loads

_Rate = Callable[[float], float]

_SOCS: Mapping[str, tuple[str, _Rate]] = {
    "matching": ("Theorem 10", rates.matching),
    "adwords": ("Theorem 33", rates.adwords),
    "display-ads": ("Theorem 44", rates.display_ads),
}
_TWO_WAY: Mapping[str, tuple[str, _Rate]] = {
    "matching": ("Theorem 5", rates.two_way_matching),
    "adwords": ("Theorem 20", rates.two_way_adwords),
    "display-ads": ("Theorem 38", rates.two_way_display_ads),
}


@dataclass(frozen=True, slots=True)
class Guarantee:
    """Lower bounds on expected values, in floating point, for the agents that the statement `source` covers."""

    source: str
    agents: Mapping[str, float]


def _over_levels(instance: Instance, rate: _Rate) -> dict[str, float]:
    """Display Ads: the integral of 1 - g(y(w)) over the weight levels w."""
    masses: dict[str, dict[Fraction, float]] = {agent: {} for agent in instance.agents}
    for step, rows in zip(instance.steps, allocation_of(instance), strict=True):
        for item, arrival in step.items():
            for agent, share in rows.get(item, {}).items():
                level = instance.worth(item, agent)
                masses[agent][level] = masses[agent].get(level, 0) + float(arrival * share * instance.repeat)
    values = dict.fromkeys(instance.agents, 0.0)
    for agent, by_level in masses.items():
        levels, y = sorted(by_level, reverse=True), 0.0
        for level, lower in zip(levels, [*levels[1:], Fraction(0)], strict=False):
            y += by_level[level]
            values[agent] += float(level - lower) * (1 - rate(y))
    return values


def _values(instance: Instance, rate: _Rate) -> dict[str, float]:
    if instance.problem == "display-ads":
        return _over_levels(instance, rate)
    return {agent: float(instance.agents[agent]) * (1 - rate(float(y))) for agent, y in loads(instance).items()}


def _one_way_masses(instance: Instance) -> dict[str, float]:
    masses: dict[str, float] = {}
    for step in surrogate_probabilities(instance):
        for (_, surrogate), chance in step.items():
            if len(surrogate) == 1:
                masses[surrogate[0]] = masses.get(surrogate[0], 0) + float(chance * instance.repeat)
    return masses


def guarantee(instance: Instance, algorithm: str, order: Order, *, feasible: bool) -> Guarantee | None:
    """The guarantee for the instance's allocation. `feasible` says that it is known to satisfy the problem's LP."""
    if algorithm in ("ocs", *BALANCES):  # this theorem asks nothing of the allocation
        return Guarantee("Theorem 36", _values(instance, rates.adwords_ocs))
    if algorithm == "two-way":
        source, rate = _TWO_WAY[instance.problem]
        values, used = _values(instance, rate), loads(instance)
        return Guarantee(source, {a: values[a] for a in values if instance.problem == "matching" or used[a] <= 1})
    if not feasible:
        return None
    if algorithm == "independent":
        return Guarantee("the baseline rate e^-y", _values(instance, rates.independent))
    if algorithm == "black-box":
        one_way, values = _one_way_masses(instance), _values(instance, rates.black_box)
        covered = {agent: value for agent, value in values.items() if one_way.get(agent, 0) <= rates.BLACK_BOX_ONE_WAY}
        return Guarantee("Section 4.2, where the one-way mass is at most 1 - ln 2", covered)
    if algorithm not in ("socs", "socs-filled"):
        return None
    source, rate = _SOCS[instance.problem]
    if instance.problem == "matching" and order == "random":
        source, rate = "Theorem 15", rates.random_order
    if algorithm == "socs-filled":
        source += " and beyond/filled-agents"
    return Guarantee(source, _values(instance, rate))
