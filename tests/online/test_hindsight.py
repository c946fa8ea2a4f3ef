"""The hindsight optimum against trying every allocation of every realisation."""

import random
from dataclasses import replace
from fractions import Fraction as F
from itertools import product
from math import prod

import pytest

from verify.errors import InputError
from verify.online.evaluation import hindsight
from verify.online.evaluation.hindsight import hindsight_optimum, realised_bounds, realised_optimum
from verify.online.model.instance import Instance
from verify.online.offline import assignment, packing

PROBLEMS = ["matching", "adwords", "display-ads"]


def random_case(rng, problem):
    extra = rng.choice([0, 0, F(1, 10**6)])
    agents = {a: F(1) if problem == "display-ads" else rng.randint(1, 2) + extra * k for k, a in enumerate("abc")}
    entries = [F(0), F(1)] if problem == "matching" else [F(0), F(1, 3), F(1, 2) + extra, F(4, 5), F(3)]
    types = {i: {a: rng.choice(entries) for a in agents} for i in "ijk"}
    listed, repeat = rng.choice([(3, 1), (1, 4), (2, 2)])
    steps = [{i: F(rng.randint(0, 2), 4) for i in rng.sample("ijk", 2)} for _ in range(listed)]
    return Instance(problem, {a: F(w) for a, w in agents.items()}, types, steps, repeat=repeat)


def best_by_trying(instance, items):
    def value(agent, owners):
        got = [instance.types[item][agent] for item, owner in zip(items, owners, strict=True) if owner == agent]
        if instance.problem == "adwords":
            return min(sum(got), instance.agents[agent])
        return max(got, default=0) * instance.agents[agent]

    return max(sum(value(a, owners) for a in instance.agents) for owners in product(instance.agents, repeat=len(items)))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_expected_optimum_by_every_method(problem, monkeypatch):
    rng = random.Random(1)
    for _ in range(12):
        instance = random_case(rng, problem)
        laws = [[*step.items(), (None, 1 - sum(step.values()))] for step in instance.steps] * instance.repeat
        ways = [(prod(p for _, p in way), [i for i, _ in way if i]) for way in product(*laws)]
        expected = sum(chance * best_by_trying(instance, items) for chance, items in ways if chance)
        assert hindsight_optimum(instance) == expected
        for limits in (["_MAX_FAMILY_AGENTS"], ["_MAX_FAMILY_AGENTS", "_MAX_SUBSET_AGENTS"]):
            with monkeypatch.context() as patch:
                for limit in limits:
                    patch.setattr(hindsight, limit, 0)
                assert hindsight_optimum(instance) == expected


@pytest.mark.parametrize("problem", PROBLEMS)
def test_realised_optimum(problem):
    rng = random.Random(2)
    for _ in range(40):
        instance, arrivals = random_case(rng, problem), rng.choices(["i", "j", "k", None], k=rng.randint(0, 5))
        assert realised_optimum(instance, arrivals) == best_by_trying(instance, [i for i in arrivals if i])


def test_the_milp_is_within_its_gap_and_never_above_the_optimum(monkeypatch):
    monkeypatch.setattr(hindsight, "_MAX_WORK_BEFORE_MILP", 0)
    rng = random.Random(3)
    for _ in range(20):
        instance, arrivals = random_case(rng, "adwords"), rng.choices("ijk", k=5)
        best = best_by_trying(instance, arrivals)
        assert best * (1 - F(1, 10**4)) <= realised_optimum(instance, arrivals) <= best


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("noise", [0, 0.5])
def test_bounds_hold_whatever_the_solver_suggests(problem, noise, monkeypatch):
    rng, relaxed = random.Random(5), packing.Packing.relaxed

    def spoilt(self):
        amounts, prices = relaxed(self)
        return [a + rng.uniform(-4, 4) * noise for a in amounts], [
            p * F(1 + rng.uniform(-noise, noise)) for p in prices
        ]

    monkeypatch.setattr(packing.Packing, "relaxed", spoilt)
    monkeypatch.setattr(packing, "_MAX_EDGES", 0)
    monkeypatch.setattr(hindsight, "_MAX_WORK_BEFORE_MILP", 0)
    monkeypatch.setattr(assignment, "_MAX_CELLS", 0)
    for _ in range(30):
        instance, arrivals = random_case(rng, problem), rng.choices("ijk", k=4)
        bounds = realised_bounds(instance, arrivals)
        assert bounds.lower <= best_by_trying(instance, arrivals) <= bounds.upper
        assert noise or (4 * bounds.lower >= 2 * bounds.upper if problem == "adwords" else bounds.is_close)


@pytest.mark.parametrize("taker", ["a", "b"])
def test_no_bid_is_too_small(taker):
    types = {"large": {"a": F(1, 2)}, "small": {taker: F(1, 10**13)}}
    bounds = realised_bounds(Instance("adwords", {"a": 1, "b": 1}, types), ["large"] + ["small"] * 10**5)
    assert bounds.lower == bounds.upper == F(1, 2) + F(1, 10**8)


def test_edge_weights_that_floats_cannot_tell_apart():
    tiny = F(1, 10**40)
    instance = Instance("display-ads", {"a": 1, "b": 1}, {"i": {"a": 1, "b": 1 + tiny}})
    bounds = realised_bounds(instance, ["i"])
    assert 1 <= bounds.lower <= 1 + tiny <= bounds.upper < 1 + F(1, 10**12)


def test_vertex_weights_that_floats_cannot_tell_apart():
    agents = {"a": F(1), "b": 1 + F(1, 10**40), "c": 1 - F(1, 10**40)}
    instance = Instance("matching", agents, {"i": dict.fromkeys(agents, F(1))}, [{"i": F(1)}])
    assert realised_optimum(instance, ["i"]) == hindsight_optimum(instance) == agents["b"]


def test_query_commit():
    half = {"a": F(1, 2), "b": F(1, 2)}
    instance = Instance("query-commit", {"a": F(1), "b": F(1)}, {"u": half, "v": half})
    assert hindsight_optimum(instance) == F(7 * 2 + 8 * 1, 16)  # of 16 graphs, 7 have a perfect matching; 1 is empty
    weighted = replace(instance, agents={"a": F(3), "b": F(1)})
    assert realised_optimum(weighted, [{"a", "b"}, {"a"}]) == 4
    assert realised_optimum(weighted, [{"a"}, {"a"}]) == 3


@pytest.mark.parametrize("problem", [*PROBLEMS, "query-commit"])
def test_a_large_instance_is_refused(problem):
    agents = {f"a{j}": F(1) for j in range(30)}
    types = {f"i{i}": dict.fromkeys(agents, F(1) if problem == "matching" else F(1, i + 2)) for i in range(100)}
    steps = [] if problem == "query-commit" else [dict.fromkeys(types, F(1, 100))]
    for repeat in (100, 10**12):
        with pytest.raises(InputError, match="--trials"):
            hindsight_optimum(Instance(problem, agents, types, steps, repeat=repeat))


def test_an_unknown_arrival_is_named():
    with pytest.raises(InputError, match="unknown type 'z'"):
        realised_optimum(random_case(random.Random(4), "matching"), ["i", "z"])
