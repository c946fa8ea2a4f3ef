"""One instance, run exactly, with the quantities that Section 4 speaks of."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

from flint import fmpq

from verify.online import DUMMY, Instance, Number, evaluate, rational, surrogate_probabilities

Case: TypeAlias = dict[str, Any]
ZERO, ONE, HALF = fmpq(0), fmpq(1), fmpq(1, 2)


def rational_weight(y: fmpq) -> fmpq:
    """Stands in for e^(2y) where an equality has to be exact."""
    return 1 + 2 * y + 2 * y * y


def unmatched(instance: Instance, values: Mapping[str, Number]) -> dict[str, Number]:
    """Each agent's probability of staying unmatched, from its expected value."""
    return {agent: 1 - values[agent] / rational(weight) for agent, weight in instance.agents.items()}


@dataclass(frozen=True)
class Run:
    """Each quantity is computed when a check first asks for it. Allocations are added up here, not by the toolkit."""

    instance: Instance

    @cached_property
    def offers(self) -> list[dict[str, list[tuple[fmpq, fmpq]]]]:
        """For each step and agent, the (probability, share) of each type. The dummy has what is left."""
        table = []
        for step, entry in zip(self.instance.steps, self.instance.allocation or (), strict=True):
            row: dict[str, list[tuple[fmpq, fmpq]]] = {agent: [] for agent in (*self.instance.agents, DUMMY)}
            for item, probability in step.items():
                shares = {agent: rational(share) for agent, share in entry.get(item, {}).items()}
                for agent, share in {**shares, DUMMY: ONE - sum(shares.values())}.items():
                    row[agent].append((rational(probability), share))
            table.append(row)
        return table

    @cached_property
    def loads(self) -> list[dict[str, fmpq]]:
        """y^(1:t) for t = 0, ..., T."""
        totals = [dict.fromkeys((*self.instance.agents, DUMMY), ZERO)]
        for row in self.offers:
            totals.append({agent: sum((f * mu for f, mu in row[agent]), y) for agent, y in totals[-1].items()})
        return totals

    @cached_property
    def surrogates(self) -> list[dict[tuple[str, ...], fmpq]]:
        """For each step, the probability of each single agent and each pair."""
        table = []
        for step in surrogate_probabilities(self.instance):
            row: dict[tuple[str, ...], fmpq] = {}
            for (_, surrogate), probability in step.items():
                row[surrogate] = row.get(surrogate, ZERO) + probability
            table.append(row)
        return table

    @cached_property
    def fixed_order(self) -> dict[str, Number]:
        return unmatched(self.instance, evaluate(self.instance, "socs").agents)

    @cached_property
    def random_order(self) -> dict[str, Number]:
        return unmatched(self.instance, evaluate(self.instance, "socs", order="random").agents)

    def heavy_and_light(self, agent: str) -> list[Case]:
        """For each step: the mass of the types that give the agent over half, its x on them, and its x on the rest."""
        return [
            {
                "heavy": sum((f for f, mu in row[agent] if mu > HALF), ZERO),
                "x": sum((f * mu for f, mu in row[agent] if mu > HALF), ZERO),
                "light": sum((f * mu for f, mu in row[agent] if mu <= HALF), ZERO),
            }
            for row in self.offers
        ]


def near_tight(n: int) -> Run:
    """n sure items that pair a with b now and then, and n steps whose share for a grows as fast as the LP allows."""
    one, sliver = Fraction(1), Fraction(1, 2 * n)
    stay = Fraction(int(10**6 * 2 ** (-1 / n)) + 1, 10**6)  # just above 2^(-1/n), so that y stays below 1
    fillers = [(f"p{t}", f"q{t}") for t in range(n)]
    agents = ["a", *(p for p, _ in fillers), "b", *(q for _, q in fillers)]
    rows = [{"a": sliver, p: one / 2 - sliver, "b": sliver, q: one / 2 - sliver} for p, q in fillers]
    rows += [{"a": stay**r, "b": 1 - stay**r} for r in reversed(range(n))]
    return Run(
        Instance(
            "matching",
            dict.fromkeys(agents, one),
            {str(t): dict.fromkeys(shares, one) for t, shares in enumerate(rows)},
            [{str(t): one if t < n else 1 - stay} for t in range(2 * n)],
            [{str(t): shares} for t, shares in enumerate(rows)],
        )
    )
