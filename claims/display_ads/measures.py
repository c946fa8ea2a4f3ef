"""What is measured on an instance: the quantities of the section, under the names that its formulas use."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any, TypeAlias

from flint import fmpq

from claims.families import subsets
from verify.online import (
    Instance,
    Number,
    evaluate,
    loads,
    rational,
    surrogate_probabilities,
    trace,
    violated_constraint,
)

Values: TypeAlias = dict[str, Any]
Masses: TypeAlias = tuple[fmpq, fmpq, fmpq]  # p1, p2 and m of one step
Surrogates: TypeAlias = Sequence[dict[tuple[str, tuple[str, ...]], fmpq]]
ZERO, ONE = fmpq(0), fmpq(1)


@dataclass(frozen=True)
class Run:
    """One run of the SOCS, with a row of values for each agent and each of its weight levels."""

    instance: Instance
    levels: list[Values]
    feasible: bool


def _masses(instance: Instance, surrogates: Surrogates, agent: str, level: Fraction) -> list[Masses]:
    found = []
    for step in surrogates:
        p1 = p2 = m = ZERO
        for (item, surrogate), chance in step.items():
            if agent in surrogate:
                heavy = instance.types[item].get(agent, 0) >= level
                if len(surrogate) == 2:
                    p2, m = (p2 + chance, m) if heavy else (p2, m + chance)
                elif heavy:
                    p1 += chance
        found.append((p1, p2, m))
    return found


def closed_form(steps: Sequence[Masses]) -> Values:
    """The four terms of Lemma 41, and the sums over the steps."""
    a = b = c = ONE
    w = y1 = y2 = light = moment = ZERO
    for p1, p2, m in steps:
        share, quarter = p1 + p2 / 2, p2 / 4
        rest = 1 - share - quarter - m
        a, b, c, w = a * (1 - share), b * (1 - share - m), c * rest, w * rest + quarter * c
        y1, y2, light, moment = y1 + p1, y2 + p2 / 2, light + m / 2, moment + share * share
    return {"A": a, "B": b, "C": c, "W": w, "y1": y1, "y2": y2, "y_light": light, "S": moment, "y": y1 + y2}


def level_row(instance: Instance, surrogates: Surrogates, agent: str, level: Fraction, miss: Number) -> Values:
    steps = _masses(instance, surrogates, agent, level)
    return {"agent": agent, "level": level, "miss": miss, "steps": steps, **closed_form(steps)}


def run(instance: Instance) -> Run:
    end, surrogates = trace(instance)[-1], surrogate_probabilities(instance)
    rows = []
    for agent in instance.agents:
        weights = sorted({values[agent] for values in instance.types.values() if values.get(agent)})
        for below, level in zip([Fraction(0), *weights], weights, strict=False):
            rows.append(level_row(instance, surrogates, agent, level, end.below(agent, level)) | {"gap": level - below})
    return Run(instance, rows, violated_constraint(instance) is None)


def each_level(result: Run) -> list[Values]:
    return result.levels


def each_feasible_level(result: Run) -> list[Values]:
    return result.levels if result.feasible else []


def each_step(result: Run) -> Iterator[Values]:
    for row in result.levels:
        for p1, p2, m in row["steps"]:
            yield row | {"p1": p1, "p2": p2, "m": m}


def _offers(instance: Instance, agent: str) -> Iterator[tuple[int, str, fmpq, fmpq]]:
    """(step, type, f, x) wherever the agent has a share."""
    for t, (step, shares) in enumerate(zip(instance.steps, instance.allocation or (), strict=True)):
        for item, chance in step.items():
            if share := shares[item].get(agent):
                yield t, item, rational(chance), rational(chance * share)


def from_the_allocation(result: Run) -> Iterator[Values]:
    """Each level again, with y and the sums of Lemma 46 found from the allocation and not from the surrogates."""
    instance = result.instance
    for row in result.levels:
        agent, level = row["agent"], row["level"]
        heavy = [offer for offer in _offers(instance, agent) if instance.worth(offer[1], agent) >= level]
        sums = _jensen_sums(heavy)
        yield row | {"y": loads(instance, level=level)[agent], "L": sums["L"], "S_lp": sums["S"]}


def _jensen_sums(offers: Sequence[tuple[int, str, fmpq, fmpq]]) -> Values:
    steps = []
    for t in sorted({offer[0] for offer in offers}):
        here = [(f, x) for step, _, f, x in offers if step == t]
        crowded = [(f, x) for f, x in here if 2 * x > f]
        steps.append(
            {"d": sum((x for _, x in here), ZERO), "f": sum(f for f, _ in crowded), "x": sum(x for _, x in crowded)}
        )
    kept = [step for step in steps if step["f"] < 2 * step["x"] * (1 - step["x"])]
    return {
        "steps": steps,
        "L": sum(max(2 * x - f, ZERO) for _, _, f, x in offers),
        "S": sum(step["d"] ** 2 for step in steps),
        "X": sum(step["x"] for step in kept),
        "N": prod(1 - step["f"] for step in kept),
    }


def each_set_of_types(result: Run) -> Iterator[Values]:
    """For a feasible allocation, each agent with each set of its types; with more than six, the leading sets only."""
    for agent in result.instance.agents if result.feasible else ():
        offers = list(_offers(result.instance, agent))
        for chosen in subsets(offers) if len(offers) <= 6 else (offers[: k + 1] for k in range(len(offers))):
            yield {"agent": agent, "types": [offer[1] for offer in chosen], **_jensen_sums(chosen)}


def each_step_of_each_set(result: Run) -> Iterator[Values]:
    return (step for row in each_set_of_types(result) for step in row["steps"])


def summed_levels(result: Run) -> Values:
    instance = result.instance
    return {
        "alg": evaluate(instance, "socs").value,
        "got": sum(rational(row["gap"]) * (1 - row["miss"]) for row in result.levels),
        "wanted": sum(rational(row["gap"]) * row["y"] for row in result.levels),
        "total": sum(
            x * rational(instance.worth(item, agent))
            for agent in instance.agents
            for _, item, _, x in _offers(instance, agent)
        ),
    }


def never_selected(pairs: Sequence[tuple[str, ...]], chosen: set[int]) -> fmpq:
    """The chance that an agent of all the `chosen` pairs is selected in none, by counting marks and with no algorithm.

    It is selected surely if both of the first two pairs with some mark are chosen. Otherwise their coins are fair and
    independent.
    """
    harmless = 0
    for marks in product(*pairs):
        firsts = ([t for t, other in enumerate(marks) if other == mark][:2] for mark in set(marks))
        harmless += not any(len(two) == 2 and chosen.issuperset(two) for two in firsts)
    return fmpq(harmless, 2 ** (len(pairs) + len(chosen)))


def each_realisation_averaged(result: Run) -> Iterator[Values]:
    """Each level with the miss probability found again, from `never_selected` for every sequence of surrogates."""
    instance = result.instance
    steps = [[*step.items(), (("", ()), 1 - sum(step.values(), ZERO))] for step in surrogate_probabilities(instance)]
    for row in result.levels:
        agent, total = row["agent"], ZERO
        heavy = {item for item in instance.types if instance.worth(item, agent) >= row["level"]}
        for outcome in product(*steps):
            arrivals = [arrival for arrival, _ in outcome]
            if not any(item in heavy and surrogate == (agent,) for item, surrogate in arrivals):
                pairs = [(item, surrogate) for item, surrogate in arrivals if len(surrogate) == 2]
                chosen = {t for t, (item, pair) in enumerate(pairs) if item in heavy and agent in pair}
                total += prod(chance for _, chance in outcome) * never_selected([pair for _, pair in pairs], chosen)
        yield row | {"counted": total}
