"""What the paper's displays and errata measure on the code, on instances too long for the theory's definitions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any, TypeAlias

from flint import fmpq

from verify.online import Instance, Number, surrogate_probabilities, trace, violated_constraint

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


def _sums_and_terms(steps: Sequence[Masses]) -> Values:
    """The allocations y1, y2 and y_-, and the last two terms of Lemma 41."""
    c = ONE
    w = y1 = y2 = light = ZERO
    for p1, p2, m in steps:
        rest = 1 - p1 - 3 * p2 / 4 - m
        c, w = c * rest, w * rest + p2 / 4 * c
        y1, y2, light = y1 + p1, y2 + p2 / 2, light + m / 2
    return {"C": c, "W": w, "y1": y1, "y2": y2, "y_light": light, "y": y1 + y2}


def level_row(instance: Instance, surrogates: Surrogates, agent: str, level: Fraction, miss: Number) -> Values:
    steps = _masses(instance, surrogates, agent, level)
    return {"agent": agent, "level": level, "miss": miss, **_sums_and_terms(steps)}


def run(instance: Instance) -> Run:
    end, surrogates = trace(instance)[-1], surrogate_probabilities(instance)
    rows = []
    for agent in instance.agents:
        weights = sorted({values[agent] for values in instance.types.values() if values.get(agent)})
        rows += [level_row(instance, surrogates, agent, level, end.below(agent, level)) for level in weights]
    return Run(instance, rows, violated_constraint(instance) is None)


def each_level(result: Run) -> list[Values]:
    return result.levels


def each_feasible_level(result: Run) -> list[Values]:
    return result.levels if result.feasible else []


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


def each_agent_of_pairs(names: Sequence[str]) -> Iterator[Values]:
    """A pair in capitals weighs 1 for both of its agents and counts; any other pair weighs 0."""
    agents, one = sorted(set("".join(names).lower())), Fraction(1)
    instance = Instance(
        "display-ads",
        dict.fromkeys(agents, one),
        {name: dict.fromkeys(name.lower(), one) if name.isupper() else {} for name in names},
        [{name: one} for name in names],
        [{name: dict.fromkeys(name.lower(), one / 2)} for name in names],
    )
    end, pairs = trace(instance)[-1], [tuple(name.lower()) for name in names]
    for agent in agents:
        if chosen := {t for t, name in enumerate(names) if agent.upper() in name}:
            counted = never_selected(pairs, chosen)
            yield {"agent": agent, "steps": sorted(chosen), "miss": end.below(agent, one), "counted": counted}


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
