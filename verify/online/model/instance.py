"""An instance of online allocation, with exact numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from verify.errors import InputError
from verify.online.model.validation import checked_agents, checked_allocation, checked_steps, checked_types

DUMMY = "<dummy>"
"""The agent, last in order and worth nothing, that takes what an arriving type leaves unallocated."""

Problem: TypeAlias = Literal["matching", "adwords", "display-ads", "query-commit"]
PROBLEMS: tuple[Problem, ...] = ("matching", "adwords", "display-ads", "query-commit")

Allocation: TypeAlias = Sequence[Mapping[str, Mapping[str, Fraction]]]
"""`allocation[step][type][agent]` is the agent's share of an item of that type, given that it arrives.

There is one entry for each listed step, shared by its repetitions. A missing type or agent has share 0, and an
item's shares sum to at most 1. An LP's variable x is the share times the type's probability. A query-commit instance
takes the allocation of its `induced_instance` (in probing.py): the matching instance with one step for each
online vertex and one type for each neighbourhood. Its LP is that instance's Stochastic Matching LP.
"""


@dataclass(frozen=True, slots=True)
class Instance:
    """The JSON format as Python values. It is checked as a file is, and other kinds of number become fractions.

    `agents` maps each name, in order, to its vertex weight (matching, query-commit), its budget (AdWords) or 1
    (Display Ads). `types[type][agent]` is 1 for an edge (matching), the bid as given, not yet cut to the budget
    (AdWords), the edge weight (Display Ads) or the edge's probability (query-commit); a missing agent means 0.
    `steps[step][type]` is the probability of that arrival; with the rest nothing arrives. Query-commit has no steps.
    The whole list of steps runs `repeat` times over.
    """

    problem: Problem
    agents: Mapping[str, Fraction]
    types: Mapping[str, Mapping[str, Fraction]]
    steps: Sequence[Mapping[str, Fraction]] = ()
    allocation: Allocation | None = None
    repeat: int = 1

    def __post_init__(self) -> None:
        keep, probing = object.__setattr__, self.problem == "query-commit"
        keep(self, "agents", checked_agents(self.problem, self.agents, DUMMY))
        keep(self, "types", checked_types(self.problem, self.types, self.agents))
        keep(self, "steps", checked_steps(self.steps, self.types))
        if not hasattr(self.repeat, "__index__") or self.repeat < 1:
            raise InputError(f"repeat: expected a whole number from 1 up, found {self.repeat!r}")
        keep(self, "repeat", int(self.repeat))
        if probing and self.steps:
            raise InputError("steps: query-commit has no steps; its types are the vertices")
        if self.allocation is not None:
            types = None if probing else self.types  # there the keys are neighbourhoods
            keep(self, "allocation", checked_allocation(self.allocation, types, self.agents))

    @property
    def horizon(self) -> int:
        """The number of time steps, repetitions included; in query-commit, the number of online vertices."""
        return len(self.types) if self.problem == "query-commit" else len(self.steps) * self.repeat

    def worth(self, item: str, agent: str) -> Fraction:
        """What one item of this type alone is worth to the agent. A bid is cut to the budget."""
        entry = self.types[item].get(agent)
        if not entry:
            return Fraction(0)
        if self.problem == "adwords":
            return min(entry, self.agents[agent])
        return entry if self.problem == "display-ads" else self.agents[agent]
