"""Tiny instances with their LPs solved exactly, and the LPs' constraints written out by brute force."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import prod

from claims.families import Arrival, Row, Sketch, build, random_sketches, row, subsets
from verify import family
from verify.online import Instance, Problem, hindsight_optimum, loads, solve_lp, violated_constraint

Pair = tuple[int, str]
Values = Iterator[dict[str, object]]


@dataclass(frozen=True)
class Solved:
    given: Instance
    optimal: Instance
    lp: Fraction
    opt: Fraction


def solved(sketch: Sketch) -> Solved:
    instance = build(sketch)
    solution = solve_lp(instance, gap=0)
    optimal = replace(instance, allocation=solution.allocation)
    return Solved(instance, optimal, solution.lower, hindsight_optimum(instance))


def _sketches(problem: Problem, agents: Row, types: Sequence[str], horizon: int) -> Iterator[Sketch]:
    """The LPs and the optimum ignore the order of the steps, so one order is enough."""
    rows = [row(values) for values in types]
    steps: list[tuple[Arrival, ...]] = [(Arrival(chance, values),) for values in rows for chance in row("1/2 1")]
    steps.append((Arrival(Fraction(1, 3), rows[0]), Arrival(Fraction(1, 2), rows[-1])))
    for length in range(1, horizon + 1):
        for chosen in combinations_with_replacement(steps, length):
            yield Sketch(problem, agents, chosen)


def _matching_members(horizon: int) -> Iterator[Sketch]:
    yield from _sketches("matching", row("1 2 3"), ["1 1 0", "0 1 1", "0 0 1"], horizon)
    yield from _sketches("display-ads", row("1 1"), ["1 2", "3 1"], horizon)


def _adwords_members(horizon: int) -> Iterator[Sketch]:
    yield from _sketches("adwords", row("1 1 2"), ["2/3 1/3 0", "0 2/3 1", "3/2 0 4/3"], horizon)


matching_lps = family(
    "matching-lps",
    "Up to three steps (five if thorough), each bringing one type with probability 1/2 or 1, or one of two types: "
    "three weighted agents with three neighbourhoods, and two Display Ads agents with two rows of weights. "
    "At random: up to three agents, four steps and two types a step.",
    members=_matching_members,
    size=3,
    thorough=5,
    strategy=lambda: (
        random_sketches("matching", row("1 0"), weights=row("1 2 5")) | random_sketches("display-ads", row("1 0 2 5"))
    ),
    examples=60,
    evaluate=solved,
)
short_matching_lps = family(
    "matching-lps-short",
    "The instances of matching-lps with up to two steps (three if thorough). At random: two agents and two steps.",
    members=_matching_members,
    size=2,
    thorough=3,
    strategy=lambda: (
        random_sketches("matching", row("1 0"), weights=row("1 2 5"), agents=2, steps=2)
        | random_sketches("display-ads", row("1 0 2 5"), agents=2, steps=2)
    ),
    examples=25,
    evaluate=solved,
)
adwords_lps = family(
    "adwords-lps",
    "Three agents and up to three steps (five if thorough), each bringing one of three types with probability 1/2 "
    "or 1, or one of two. Bids are small, exactly 2/3 of the budget, or above the budget. "
    "At random: up to three agents, four steps and two types a step.",
    members=_adwords_members,
    size=3,
    thorough=5,
    strategy=lambda: random_sketches("adwords", row("2/3 0 1/4 1/2 1 3/2"), weights=row("1 2")),
    examples=60,
    evaluate=solved,
)


def share(instance: Instance, pair: Pair, agent: str) -> Fraction:
    """The LP's x for one step, type and agent."""
    step, item = pair
    return instance.steps[step][item] * (instance.allocation or ())[step].get(item, {}).get(agent, Fraction(0))


def _pairs(instance: Instance) -> list[Pair]:
    return [(step, item) for step, chances in enumerate(instance.steps) for item in chances]


def _size(instance: Instance, item: str, agent: str) -> Fraction:
    """The part of the agent that an item takes up."""
    return instance.worth(item, agent) / instance.agents[agent] if instance.problem == "adwords" else Fraction(1)


def capacity(instance: Instance, agent: str, chosen: Sequence[Pair]) -> Fraction:
    """The expected part of the agent that the chosen pairs fill, over every way in which they can arrive."""
    laws = []
    for step in sorted({step for step, _ in chosen}):
        law = [(instance.steps[t][item], _size(instance, item, agent)) for t, item in chosen if t == step]
        laws.append([*law, (1 - sum((chance for chance, _ in law), Fraction(0)), Fraction(0))])
    terms = (prod(chance for chance, _ in way) * min(sum(size for _, size in way), 1) for way in product(*laws))
    return Fraction(sum(terms))


def written_out(instance: Instance) -> Iterator[tuple[str, Fraction, Fraction]]:
    """Each constraint as (name, left side, right side). A pair with x = 0 would only loosen a set's constraint."""
    for pair in _pairs(instance):
        total = sum((share(instance, pair, agent) for agent in instance.agents), Fraction(0))
        yield f"type {pair[1]}", total, instance.steps[pair[0]][pair[1]]
    for agent in instance.agents:
        for chosen in subsets(pair for pair in _pairs(instance) if share(instance, pair, agent)):
            load = sum((share(instance, pair, agent) * _size(instance, pair[1], agent) for pair in chosen), Fraction(0))
            yield f"agent {agent} on {[item for _, item in chosen]}", load, capacity(instance, agent, chosen)


def optima(run: Solved) -> Values:
    yield {"lp": run.lp, "opt": run.opt}


def constraints(run: Solved) -> Values:
    for name, load, limit in written_out(run.optimal):
        yield {"constraint": name, "load": load, "capacity": limit}


def objective(run: Solved) -> Values:
    instance = run.optimal
    pairs = product(_pairs(instance), instance.agents)
    yield {"lp": run.lp, "total": sum(share(instance, p, agent) * instance.worth(p[1], agent) for p, agent in pairs)}


def agent_loads(run: Solved) -> Values:
    for agent, y in loads(run.optimal).items():
        yield {"agent": agent, "y": y}


def feasibility_test_agrees(run: Solved) -> Iterator[bool]:
    """On the optimal allocation, on the same inflated by a hundredth, and on the sketch's own."""
    inflated = [
        {item: {agent: part * Fraction(101, 100) for agent, part in shares.items()} for item, shares in entry.items()}
        for entry in run.optimal.allocation or ()
    ]
    for instance in (run.optimal, replace(run.optimal, allocation=inflated), run.given):
        feasible = all(load <= limit for _, load, limit in written_out(instance))
        yield feasible == (violated_constraint(instance) is None)


def relaxations(run: Solved) -> Values:
    large, fluid = (solve_lp(run.given, kind=kind, gap=0).lower for kind in ("large-bid", "fluid"))
    yield {"lp": run.lp, "large": large, "fluid": fluid}
