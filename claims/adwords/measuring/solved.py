"""The whole algorithm: solve the Stochastic AdWords LP, then round its solution."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from claims.adwords.measuring.instances import sequences
from claims.adwords.measuring.runs import Values
from claims.families import Sketch, build, random_sketches, row
from verify import family
from verify.online import evaluate, hindsight_optimum, loads, solve_lp, trace

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

UNALLOCATED = [
    "1/2: 1 1 0:",
    "1: 2/3 2/3 2/3:",
    "1/3: 3/2 0 0: or 2/3: 1/3 1 0.66:",
    "1/2: 0 2/3 1:",
    "1/4: 1 0 0:",
    "1: 1/2 1/2 0:",
    "1/2: 1 0 1: or 1/2: 0 1 1:",
    "3/4: 1/6 0 2:",
    "1: 1 1 1:",
    "1/2: 2/3 0 0:",
]


class Solved:
    def __init__(self, sketch: Sketch) -> None:
        instance = build(sketch)
        self.instance = replace(instance, allocation=solve_lp(instance).allocation)
        self.evaluation = evaluate(self.instance, "socs")

    @cached_property
    def totals(self) -> Values:
        return {"alg": self.evaluation.value, "opt": hindsight_optimum(self.instance)}


def end_to_end(run: Solved) -> Iterator[Values]:
    yield run.totals


def each_value(run: Solved) -> Iterator[Values]:
    instance = run.instance
    final, used = trace(instance)[-1], loads(instance)
    for agent, budget in instance.agents.items():
        worth = sum(
            step[item] * shares.get(agent, Fraction(0)) * instance.worth(item, agent)
            for step, entry in zip(instance.steps, instance.allocation or (), strict=True)
            for item, shares in entry.items()
        )
        value = run.evaluation.agents[agent]
        yield {"agent": agent, "B": budget, "value": value, "worth": worth, "u": final.unspent(agent), "y": used[agent]}


def _at_random() -> "SearchStrategy[Sketch]":
    return random_sketches("adwords", row("0 1/3 2/3 1 3/2"), weights=row("1 2"), steps=3)


solved = family(
    "adwords-solved",
    "Three agents with budgets 3, 1 and 2, and every sequence of three steps from a list of 4 (10 if thorough), with "
    "bids at 2/3 and beyond the budget. Or up to three agents and three random steps. The LP gives the allocation.",
    members=lambda count: sequences(UNALLOCATED[:count], 3, 3),
    size=4,
    thorough=len(UNALLOCATED),
    strategy=_at_random,
    examples=30,
    evaluate=Solved,
)
