"""What the errata of Section 4 read off a run: one dictionary of symbols for each case."""

from collections.abc import Iterator, Mapping
from math import prod

from flint import fmpq

from claims.matching.runs import ONE, ZERO, Case, Run
from verify.online import Number, exp, violated_constraint


def smallest_quantity(run: Run) -> Case:
    found = [f for step in run.surrogates for f in step.values()]
    return {"quantity": min([*found, *run.loads[-1].values()])}


def agents(run: Run, chances: Mapping[str, Number]) -> Iterator[Case]:
    return ({"agent": agent, "u": u, "y": run.loads[-1][agent]} for agent, u in chances.items())


def fixed_order(run: Run) -> Iterator[Case]:
    return agents(run, run.fixed_order)


def random_order(run: Run) -> Iterator[Case]:
    return agents(run, run.random_order)


def weighted_sum(run: Run, agent: str, factor: int = 2) -> Number:
    """The sum of y^t times the product of h over the later steps, where h = exp(factor x) (1 - heavy)."""
    steps = run.heavy_and_light(agent)
    h = [exp(factor * step["x"]) * (1 - step["heavy"]) for step in steps]
    terms = ((step["x"] + step["light"]) * prod(h[t + 1 :], start=ONE) for t, step in enumerate(steps))
    return sum(terms, ZERO)


def one_order(run: Run, factor: int = 2, only: str | None = None) -> Iterator[Case]:
    cases = (case for case in fixed_order(run) if only in (None, case["agent"]))
    return (case | {"carried": weighted_sum(run, case["agent"], factor)} for case in cases)


def tight_agent(run: Run) -> Case:
    """Agent a of the nearly tight family, if its allocation does satisfy the LP."""
    if violated_constraint(run.instance):
        raise ValueError("the nearly tight instance breaks the LP")
    return {"u": run.fixed_order["a"], "y": run.loads[-1]["a"], "n": fmpq(len(run.instance.steps), 2)}
