"""One instance, run exactly, with the quantities that Section 4 speaks of."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, TypeAlias

from flint import fmpq

from claims.families import subsets
from verify.online import (
    DUMMY,
    Distribution,
    Instance,
    MatchingSocs,
    Number,
    evaluate,
    exp,
    rational,
    surrogate_probabilities,
    trace,
)

Case: TypeAlias = dict[str, Any]
ZERO, ONE, HALF = fmpq(0), fmpq(1), fmpq(1, 2)


def rational_weight(y: fmpq) -> fmpq:
    """Stands in for e^(2y) where an equality has to be exact."""
    return 1 + 2 * y + 2 * y * y


def unmatched(instance: Instance, values: Mapping[str, Number]) -> dict[str, Number]:
    """Each agent's probability of staying unmatched, from its expected value."""
    return {agent: 1 - values[agent] / rational(weight) for agent, weight in instance.agents.items()}


def reordered(instance: Instance, order: tuple[int, ...]) -> Instance:
    """The instance with its steps in this order."""
    allocation = instance.allocation or ()
    return replace(instance, steps=[instance.steps[t] for t in order], allocation=[allocation[t] for t in order])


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

    @cached_property
    def transitions(self) -> list[Case]:
        """The terms of the recurrence, for each step and each set of agents."""
        return self.transitions_of(trace(self.instance, "socs"), lambda y: exp(2 * y))

    @cached_property
    def rational_transitions(self) -> list[Case]:
        algorithm = partial(MatchingSocs, weight=lambda agent, y, time: rational_weight(y))
        return self.transitions_of(trace(self.instance, algorithm), rational_weight)

    def transitions_of(self, history: list[Distribution], weight: Any) -> list[Case]:
        agents = [agent for agent, y in self.loads[-1].items() if y or agent != DUMMY]
        u = [{frozenset(group): law.unmatched(*group) for group in subsets(agents)} for law in history]
        cases = []
        for t, surrogates in enumerate(self.surrogates):
            y = self.loads[t]
            for group in u[t]:
                case: Case = dict.fromkeys(("single", "inside", "crossing", "kept", "relaxed"), ZERO)
                case["outside"] = ONE - sum(surrogates.values())
                for surrogate, f in surrogates.items():
                    met = [agent for agent in surrogate if agent in group]
                    kind = "single" if len(surrogate) == 1 else "inside" if len(met) == 2 else "crossing"
                    case[kind if met else "outside"] += f
                    if met and kind == "crossing":
                        j, k = surrogate if surrogate[0] in group else surrogate[::-1]
                        both = f * u[t][group | {k}]
                        case["kept"] += both * weight(y[k]) / (weight(y[j]) + weight(y[k]))
                        case["relaxed"] += both * exp(y[k] - y[j])
                so_far = sum((y[agent] for agent in group), ZERO)
                added = sum((self.loads[t + 1][agent] for agent in group), ZERO) - so_far
                case |= {"before": u[t][group], "after": u[t + 1][group], "y": so_far, "d": added}
                cases.append({"t": t + 1, "S": sorted(group), **case})
        return cases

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
