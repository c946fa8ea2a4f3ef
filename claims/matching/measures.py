"""What each claim reads off a run: one dictionary of its symbols for each case."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import permutations
from math import prod

from flint import fmpq

from claims.families import subsets
from claims.matching.runs import ONE, ZERO, Case, Run, rational_weight, reordered, unmatched
from verify.online import MatchingSocs, Number, evaluate, exp, hindsight_optimum, rational, violated_constraint


def transitions(run: Run) -> list[Case]:
    return run.transitions


def rational_transitions(run: Run) -> list[Case]:
    return run.rational_transitions


def one_agent_transitions(run: Run) -> Iterator[Case]:
    for case in run.transitions:
        if len(case["S"]) == 1:
            yield case | run.heavy_and_light(case["S"][0])[case["t"] - 1]


def sets(run: Run) -> Iterator[Case]:
    """u and y of each set after each step."""
    return ({"t": c["t"], "S": c["S"], "u": c["after"], "y": c["y"] + c["d"]} for c in run.transitions)


def start(run: Run) -> Iterator[Case]:
    return ({"S": case["S"], "u": case["before"], "y": case["y"]} for case in run.transitions if case["t"] == 1)


def smallest_quantity(run: Run) -> Case:
    found = [rational(weight) for weight in run.instance.agents.values()]
    found += [rational(f) for step in run.instance.steps for f in step.values()]
    found += [f for step in run.surrogates for f in step.values()]
    steps = [step for agent in run.instance.agents for step in run.heavy_and_light(agent)]
    found += [value for step in steps for value in (1 - step["heavy"], step["x"], step["light"])]
    found += [case[name] for case in run.rational_transitions for name in ("before", "after", "y", "d")]
    return {"quantity": min(found)}


def agents(run: Run, chances: Mapping[str, Number]) -> Iterator[Case]:
    return ({"agent": agent, "u": u, "y": run.loads[-1][agent]} for agent, u in chances.items())


def fixed_order(run: Run) -> Iterator[Case]:
    return agents(run, run.fixed_order)


def random_order(run: Run) -> Iterator[Case]:
    return agents(run, run.random_order)


def against_hindsight(run: Run, chances: Mapping[str, Number]) -> Case:
    value = sum((rational(weight) * (1 - chances[agent]) for agent, weight in run.instance.agents.items()), ZERO)
    return {"alg": value, "opt": hindsight_optimum(run.instance)}


def heavy_sets(run: Run) -> Iterator[Case]:
    """The LP's constraint on the heavy types of each set of steps, the empty set included."""
    for agent in run.instance.agents:
        steps = run.heavy_and_light(agent)
        for chosen in ((), *subsets(range(len(steps)))):
            yield {
                "agent": agent,
                "steps": chosen,
                "z": sum((steps[t]["x"] for t in chosen), ZERO),
                "absent": prod((1 - steps[t]["heavy"] for t in chosen), start=ONE),
                "y": run.loads[-1][agent],
            }


def weighted_sum(run: Run, agent: str, factor: int = 2) -> Number:
    """The sum of y^t times the product of h over the later steps, where h = exp(factor x) (1 - heavy)."""
    steps = run.heavy_and_light(agent)
    h = [exp(factor * step["x"]) * (1 - step["heavy"]) for step in steps]
    terms = ((step["x"] + step["light"]) * prod(h[t + 1 :], start=ONE) for t, step in enumerate(steps))
    return sum(terms, ZERO)


def one_order(run: Run, factor: int = 2, only: str | None = None) -> Iterator[Case]:
    cases = (case for case in fixed_order(run) if only in (None, case["agent"]))
    return (case | {"carried": weighted_sum(run, case["agent"], factor)} for case in cases)


def order_and_reverse(run: Run) -> Iterator[Case]:
    reverse = Run(reordered(run.instance, tuple(reversed(range(len(run.instance.steps))))))
    return (case | {"first": case["u"], "second": reverse.fixed_order[case["agent"]]} for case in fixed_order(run))


def all_orders(run: Run) -> Iterator[Case]:
    """The random-order run beside every fixed order, each paired with its reverse, with rational weights."""
    instance, algorithm = run.instance, partial(MatchingSocs, weight=lambda agent, y, time: rational_weight(y))
    orders = list(permutations(range(len(instance.steps))))
    each = {order: unmatched(instance, evaluate(reordered(instance, order), algorithm).agents) for order in orders}
    for agent, u in unmatched(instance, evaluate(instance, algorithm, order="random").agents).items():
        total = sum(((each[order][agent] + each[order[::-1]][agent]) / 2 for order in orders), ZERO)
        yield {"agent": agent, "u": u, "total": total, "count": len(orders)}


def tight_agent(run: Run) -> Case:
    """Agent a of the nearly tight family, if its allocation does satisfy the LP."""
    if violated_constraint(run.instance):
        raise ValueError("the nearly tight instance breaks the LP")
    return {"u": run.fixed_order["a"], "y": run.loads[-1]["a"], "n": fmpq(len(run.instance.steps), 2)}
