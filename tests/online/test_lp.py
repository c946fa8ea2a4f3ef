"""The LPs against their definitions: every subset listed, every realisation summed, and scipy as the solver."""

import json
import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction as F
from itertools import combinations, product
from math import prod

import numpy as np
import pytest
from flint import arb, fmpq
from scipy.optimize import linprog

from verify.errors import InputError
from verify.online.evaluation.hindsight import hindsight_optimum
from verify.online.lp import (
    FeasibilityUndecided,
    columns,
    newton,
    simplex,
    solve,
    solve_lp,
    spending,
    violated_constraint,
)
from verify.online.lp.rounding import round_down, round_up
from verify.online.model.instance import Instance
from verify.online.model.probing import induced_instance

KINDS = [
    ("matching", "matching"),
    ("display-ads", "matching"),
    ("display-ads", "fluid"),
    ("adwords", "adwords"),
    ("adwords", "large-bid"),
    ("adwords", "fluid"),
]


def split(rng, names, parts):
    cuts = sorted(rng.choice([rng.randint(0, parts), rng.randint(0, parts), parts]) for _ in names)
    return {name: F(high - low, parts) for name, low, high in zip(names, [0, *cuts], cuts, strict=False)}


def tiny_instance(rng, problem):
    agents = {name: F(1 if problem == "display-ads" else rng.randint(2, 4)) for name in "abc"[: rng.randint(1, 3)]}
    count, listed, repeat = rng.choice([(2, 3, 1), (3, 2, 1), (1, 5, 1), (3, 1, 2), (2, 1, 3), (1, 2, 3)])
    entries = [F(0), F(1), F(1), F(1)] if problem == "matching" else [F(k, 2) for k in range(9)]
    types = {name: {agent: rng.choice(entries) for agent in agents} for name in "ijk"[:count]}
    steps = [split(rng, types, rng.choice([2, 4, 6])) for _ in range(listed)]
    allocation = [
        {i: split(rng, [a for a in agents if row[a] or problem != "matching"], 6) for i, row in types.items()}
        for _ in steps
    ]
    return Instance(problem, agents, types, steps, allocation, repeat)


def wide_instance(rng, problem, agents, types, steps):
    names = [f"a{j}" for j in range(agents)]
    rows = {
        f"i{i}": {a: F(1) if problem == "matching" else F(rng.randint(1, 10), 10) for a in rng.sample(names, 3)}
        for i in range(types)
    }
    chances = [{i: F(rng.randint(1, 100), 100 * types) for i in rows} for _ in range(steps)]
    return Instance(problem, dict.fromkeys(names, F(1)), rows, chances)


def unrolled(instance):
    steps, allocation = list(instance.steps) * instance.repeat, list(instance.allocation) * instance.repeat
    return replace(instance, steps=steps, allocation=allocation, repeat=1)


def coefficient(instance, item, agent):
    return min(instance.types[item][agent], instance.agents[agent]) if instance.problem == "adwords" else 1


def top(instance, agent):
    return instance.agents[agent] if instance.problem == "adwords" else 1


def capacity(instance, agent, pairs):
    laws = []
    for t, step in enumerate(instance.steps):
        law = [(step[i], coefficient(instance, i, agent)) for s, i in pairs if s == t]
        laws.append([*law, (1 - sum(p for p, _ in law), 0)])
    return sum(prod(p for p, _ in way) * min(sum(b for _, b in way), top(instance, agent)) for way in product(*laws))


def agent_constraints(instance, kind):
    pairs = [(t, i) for t, step in enumerate(instance.steps) for i in step if step[i]]
    for agent in instance.agents:
        yield agent, pairs, top(instance, agent)
        large = [(t, i) for t, i in pairs if 3 * instance.types[i][agent] >= 2 * instance.agents[agent]]
        ground = {"fluid": [], "large-bid": large}.get(kind, pairs)
        for size in range(1, len(ground) + 1):
            for subset in combinations(ground, size):
                yield agent, subset, capacity(instance, agent, subset)


def load(instance, agent, pairs):
    shares = [(t, i, instance.allocation[t].get(i, {}).get(agent, 0)) for t, i in pairs]
    return sum(instance.steps[t][i] * share * coefficient(instance, i, agent) for t, i, share in shares)


def worst_excess(instance, constraints):
    return max(load(instance, agent, pairs) - limit for agent, pairs, limit in constraints)


def objective(instance):
    return instance.repeat * sum(
        step[i] * share * instance.worth(i, agent)
        for step, entry in zip(instance.steps, instance.allocation, strict=True)
        for i, shares in entry.items()
        for agent, share in shares.items()
    )


def listed_optimum(instance, constraints):
    places = [(t, i, a) for t, step in enumerate(instance.steps) for i in step for a in instance.agents]
    rows = [([(s, k) == (t, i) for s, k, _ in places], step[i]) for t, step in enumerate(instance.steps) for i in step]
    for agent, pairs, limit in constraints:
        rows.append(([coefficient(instance, i, a) * (a == agent and (t, i) in pairs) for t, i, a in places], limit))
    matrix, limits = zip(*rows, strict=True)
    costs = [-float(instance.worth(i, a)) for _, i, a in places]
    return -linprog(costs, np.array(matrix, float), np.array(limits, float)).fun


@pytest.mark.parametrize(("problem", "kind"), KINDS)
def test_exact_and_searched_optima_match_the_listed_lp(problem, kind, monkeypatch):
    rng = random.Random(1)
    for _ in range(25):
        instance = tiny_instance(rng, problem)
        constraints = list(agent_constraints(unrolled(instance), kind))
        exact = solve_lp(instance, kind=kind)
        assert exact.lower == exact.upper >= hindsight_optimum(instance)
        assert float(exact.lower) == pytest.approx(listed_optimum(unrolled(instance), constraints), abs=1e-7)
        with monkeypatch.context() as patch:
            patch.setattr(solve, "_EXACT_BY_DEFAULT", (0, 0, 0))
            searched = solve_lp(instance, kind=kind)
        assert searched.lower <= exact.lower <= searched.upper <= searched.lower * (1 + F(2, 10**6))
        for solution in (exact, searched):
            solved = replace(instance, allocation=solution.allocation)
            assert objective(solved) == solution.lower
            assert worst_excess(unrolled(solved), constraints) <= 0
            assert violated_constraint(solved, kind=kind) is None


@pytest.mark.parametrize(("problem", "kind"), KINDS)
def test_separation_matches_the_listed_constraints_on_both_sides_of_the_boundary(problem, kind):
    rng = random.Random(2)
    for _ in range(50):
        instance = tiny_instance(rng, problem)
        flat = unrolled(instance)
        constraints = list(agent_constraints(flat, kind))
        room = min([1] + [limit / used for a, pairs, limit in constraints if (used := load(flat, a, pairs))])
        for factor in {1, room, min(1, room + F(1, 10**20))}:
            shares = [{i: {a: s * factor for a, s in row[i].items()} for i in row} for row in instance.allocation]
            scaled = replace(instance, allocation=shares)
            violation = violated_constraint(scaled, kind=kind)
            assert (violation is None) == (factor <= room)
            if violation:
                pairs = [(t + k * len(instance.steps), i) for t, i in violation.pairs for k in range(instance.repeat)]
                assert violation.load == load(unrolled(scaled), violation.agent, pairs) > violation.capacity
                assert violation.capacity >= capacity(flat, violation.agent, pairs)


def test_the_float_search_for_adwords_violations_agrees_with_the_exact_one(monkeypatch):
    rng = random.Random(3)
    instances = [tiny_instance(rng, "adwords") for _ in range(150)]
    expected = [violated_constraint(instance) is None for instance in instances]
    monkeypatch.setattr(spending, "_MAX_EXACT_ARRIVALS", 0)
    decided = 0
    for instance, feasible in zip(instances, expected, strict=True):
        with suppress(FeasibilityUndecided):
            assert (violated_constraint(instance) is None) == feasible
            decided += 1
    assert decided > 120


def test_a_violation_names_the_agent_and_the_set():
    instance = Instance("matching", {"a": F(1)}, {"i": {"a": F(1)}}, [{"i": F(1, 2)}] * 2, [{"i": {"a": F(1)}}] * 2)
    message = "agent 'a' gets 1 from the set {'i' at step 1, 'i' at step 2}, where the LP allows 3/4"
    assert str(violated_constraint(instance)) == message
    assert violated_constraint(instance, kind="fluid") is None


@pytest.mark.parametrize(
    ("shares", "constraint"), [({"a": F(2, 3), "b": F(1, 2)}, "item"), ({"c": F(1, 9)}, "edge"), ({"a": F(-1)}, "sign")]
)
def test_faults_of_one_item(shares, constraint):
    agents, types = dict.fromkeys("abc", F(1)), {"i": {"a": F(1), "b": F(1)}}
    violation = violated_constraint(Instance("matching", agents, types, [{"i": F(1, 2)}], [{"i": shares}]))
    assert (violation.constraint, violation.pairs) == (constraint, ((0, "i"),))


def test_a_tight_allocation_over_many_steps_is_decided_exactly():
    steps = [{"i": F(1, t + 2)} for t in range(1000)]
    first_arrival = [{"i": {"a": F(1, t + 1)}} for t in range(1000)]
    instance = Instance("matching", {"a": F(1)}, {"i": {"a": F(1)}}, steps, first_arrival)
    assert violated_constraint(instance) is None
    first_arrival[700] = {"i": {"a": F(1, 701) + F(1, 10**60)}}
    assert violated_constraint(instance).pairs == tuple((t, "i") for t in range(701))


def test_a_million_repeats():
    instance = Instance("matching", {"a": F(1)}, {"i": {"a": F(1)}}, [{"i": F(1, 10**6)}], repeat=10**6)
    solution = solve_lp(instance)
    # 1 - (1 - 1/n)^n = 1 - (1 - 1/(2n) - 5/(24 n^2)) / e, to order 1/n^3
    assert solution.lower < F("0.632120742769")
    assert F("0.632120742768") < solution.upper < solution.lower + F(1, 10**6)
    assert violated_constraint(replace(instance, allocation=solution.allocation)) is None
    assert "about 0.632121" in str(violated_constraint(replace(instance, allocation=[{"i": {"a": F(7, 10)}}])))


@pytest.mark.parametrize("problem", ["matching", "display-ads", "adwords"])
def test_brackets_beyond_the_exact_size_hold_the_exact_optimum(problem, monkeypatch):
    instance = wide_instance(random.Random(4), problem, 3, 2, 5)
    monkeypatch.setattr(solve, "_EXACT_BY_DEFAULT", (0, 0, 0))
    exact, searched = solve_lp(instance, gap=0), solve_lp(instance)
    assert searched.lower < exact.lower == exact.upper < searched.upper < searched.lower * (1 + F(2, 10**6))


@pytest.mark.parametrize("problem", ["matching", "adwords"])
def test_a_wrong_solver_costs_only_the_width_of_the_bracket(problem, monkeypatch):
    instance = wide_instance(random.Random(5), problem, 3, 2, 5)
    optimum = solve_lp(instance, gap=0).lower

    def greedy_for_all(program, gap):
        profits = [variable.value for variable in program.variables]
        mixture = [(program.best_column(k, profits), fmpq(3)) for k in range(len(program.polymatroids))]
        return mixture, [-1.0] * len(program.limits)

    monkeypatch.setattr(solve, "_EXACT_BY_DEFAULT", (0, 0, 0))
    monkeypatch.setattr(columns, "search_columns", greedy_for_all)
    monkeypatch.setattr(newton, "search_matching", lambda p, gap: ([2.0] * len(p.variables), [-1.0] * len(p.limits)))
    solution = solve_lp(instance)
    assert 0 < solution.lower < optimum < solution.upper
    assert violated_constraint(replace(instance, allocation=solution.allocation)) is None


@pytest.mark.parametrize("scale", [F(10**400), F(1, 10**400)])
def test_the_scale_of_the_weights_does_not_matter(scale):
    instance = wide_instance(random.Random(6), "matching", 4, 4, 10)
    plain, scaled = solve_lp(instance), solve_lp(replace(instance, agents=dict.fromkeys(instance.agents, scale)))
    assert (scaled.lower, scaled.upper) == (plain.lower * scale, plain.upper * scale)


def test_large_adwords_falls_to_the_relaxation_and_admits_what_it_cannot_decide():
    instance = wide_instance(random.Random(7), "adwords", 3, 4, 40)
    solution = solve_lp(instance, gap=1e-3)
    assert solution.kind == "large-bid"
    assert solution.upper - solution.lower <= solution.upper / 1000
    with pytest.raises(InputError, match="large-bid"):
        solve_lp(instance, kind="adwords")
    small_bids = Instance("adwords", {"a": F(1)}, {"i": {"a": F(1, 997)}}, [{"i": F(1, 2)}], repeat=1990)
    with pytest.raises(FeasibilityUndecided, match="agent 'a'"):
        violated_constraint(replace(small_bids, allocation=[{"i": {"a": F(99, 100)}}]))
    assert violated_constraint(replace(small_bids, allocation=[{"i": {"a": F(1, 2)}}])) is None


def test_many_rows_of_large_bids_reach_the_gap():
    instance = wide_instance(random.Random(9), "adwords", 4, 6, 12)
    instance = replace(
        instance, types={i: {a: (2 + b) / 3 for a, b in row.items()} for i, row in instance.types.items()}
    )
    solution = solve_lp(instance)
    assert solution.kind == "adwords"
    assert solution.upper * (1 - F(1, 10**6)) <= solution.lower < solve_lp(instance, kind="fluid").lower


def test_when_exact_work_runs_out_the_answer_is_a_bracket_or_a_refusal(monkeypatch):
    instance = wide_instance(random.Random(10), "display-ads", 3, 2, 3)
    optimum = solve_lp(instance).lower
    monkeypatch.setattr(simplex, "_UNIT_OF_WORK", 1)
    solution = solve_lp(instance)
    assert solution.lower < optimum < solution.upper
    with pytest.raises(InputError, match="too large"):
        solve_lp(instance, gap=0)


def test_adversarial_adwords_keeps_the_full_lp_at_any_size():
    instance = Instance("adwords", {"a": F(7)}, {"i": {"a": F(1, 997)}}, [{"i": F(1)}], repeat=10**5)
    solution = solve_lp(instance)
    assert (solution.kind, solution.lower, solution.upper) == ("adwords", 7, 7)


def test_query_commit_is_solved_on_neighbourhoods():
    half = {"a": F(1, 2), "b": F(1, 2)}
    instance = Instance("query-commit", {"a": F(1), "b": F(1)}, {"u": half, "v": half})
    solution = solve_lp(instance)
    assert solution == solve_lp(induced_instance(instance))
    # The edge constraints alone would allow 3/2. Each vertex has both edges with probability 1/4, and the sets of
    # one-edge neighbourhoods give each agent at most 1 - (3/4)^2.
    assert solution.upper == 2 * F(1, 4) + 2 * F(7, 16)
    assert violated_constraint(replace(instance, allocation=solution.allocation)) is None


def test_an_instance_with_nothing_to_allocate():
    solution = solve_lp(Instance("matching", {"a": F(1)}, {"i": {}}, [{"i": F(1)}, {}]))
    assert (solution.lower, solution.upper, list(solution.allocation)) == (0, 0, [{}, {}])


def test_bad_requests_are_named():
    instance = wide_instance(random.Random(8), "matching", 5, 10, 20)
    for options, message in [({"kind": "adwords"}, "choose from"), ({"gap": -1}, "gap"), ({"gap": 0}, "too large")]:
        with pytest.raises(InputError, match=message):
            solve_lp(instance, **options)
    with pytest.raises(InputError, match="no allocation"):
        violated_constraint(instance)


def test_rounding_is_outward():
    for value in (arb(1) / 3, -arb(1) / 3, arb(10) ** 40 / 7):
        assert round_down(value) <= value.mid().fmpq() - value.rad().fmpq()
        assert round_up(value) >= value.mid().fmpq() + value.rad().fmpq()


def test_shared_cases(shared):
    def numbers(tree):
        return {key: numbers(value) for key, value in tree.items()} if isinstance(tree, dict) else F(tree)

    for line in (shared / "cases/instances.jsonl").read_text().splitlines():
        case = json.loads(line)
        data = case["instance"]
        agents = {name: F(next(iter(fields.values()), 1)) for name, fields in data["agents"].items()}
        steps, allocation = ([numbers(entry) for entry in data[key]] for key in ("steps", "allocation"))
        instance = Instance(data["problem"], agents, numbers(data["types"]), steps, allocation)
        solution = solve_lp(instance)
        assert solution.lower == solution.upper == F(case["lp"])
        assert hindsight_optimum(instance) == F(case["opt"])
        if "allocation_is_lp_feasible" in case:
            assert (violated_constraint(instance) is None) == case["allocation_is_lp_feasible"]
