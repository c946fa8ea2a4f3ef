from fractions import Fraction as F
from itertools import product
from math import prod
from random import Random

import pytest

from verify.errors import InputError
from verify.online import Algorithm, Choice, EdgeOracle, Instance, evaluate, induced_instance, probing_orders, sample
from verify.online.model.arithmetic import fraction


def match_probabilities(orders, edges):
    matched = dict.fromkeys(edges, F(0))
    for realised in product([False, True], repeat=len(edges)):
        exists = dict(zip(edges, realised, strict=True))
        chance = prod(p if exists[agent] else 1 - p for agent, p in edges.items())
        for weight, order in orders:
            for agent in [agent for agent in order if exists[agent]][:1]:
                matched[agent] += weight * chance
    return matched


def test_probing_orders_reproduce_any_mixture():
    random = Random(0)
    for _ in range(200):
        edges = {agent: F(random.randint(0, 4), 4) for agent in "abcde"[: random.randint(1, 5)]}
        count = random.randint(1, 8)
        sizes = [random.choice([len(edges), random.randint(0, len(edges))]) for _ in range(count)]
        targets = match_probabilities([(F(1, count), random.sample(list(edges), size)) for size in sizes], edges)
        orders = [(fraction(weight), order) for weight, order in probing_orders(targets, edges)]
        assert len(orders) <= len(edges) + 1
        assert all(weight > 0 for weight, _ in orders)
        assert sum(weight for weight, _ in orders) == 1
        assert match_probabilities(orders, edges) == targets


@pytest.mark.parametrize("targets", [{"a": F(3, 4)}, {"a": F(2, 5), "b": F(2, 5)}, {"c": F(1, 9)}])
def test_unreachable_targets(targets):
    with pytest.raises(InputError, match="no way of probing"):
        probing_orders(targets, {"a": F(1, 2), "b": F(1, 2)})


@pytest.mark.parametrize("algorithm", ["socs", "greedy", "ranking"])
@pytest.mark.parametrize("order", ["fixed", "random"])
def test_probing_loses_nothing_against_seeing_the_neighbourhood(random_instance, algorithm, order):
    for seed in range(15):
        instance = random_instance("query-commit", seed)
        seen = evaluate(induced_instance(instance), algorithm, order=order).agents
        for agent, value in evaluate(instance, algorithm, order=order).agents.items():
            assert abs(value - seen[agent]) * 10**30 < 1


def test_the_oracle_enforces_the_commitment():
    oracle = EdgeOracle(lambda vertex, agent: agent != "a")
    assert not oracle.query("u", "a")
    with pytest.raises(InputError, match="already been queried"):
        oracle.query("u", "a")
    assert oracle.query("u", "b")
    for vertex, agent in [("u", "c"), ("v", "b")]:
        with pytest.raises(InputError, match="already matched"):
            oracle.query(vertex, agent)
    assert oracle.matching == {"u": "b"}


def test_both_evaluators_stop_an_algorithm_that_cheats():
    class Stubborn(Algorithm):
        problems = ("query-commit",)

        def step(self, state, time, item):
            return [Choice(1, ("a",))]

    instance = Instance("query-commit", {"a": F(1)}, {"u": {"a": F(1)}, "v": {"a": F(1)}})
    with pytest.raises(InputError, match="already matched"):
        evaluate(instance, Stubborn)
    with pytest.raises(InputError, match="already matched"):
        sample(instance, Stubborn, trials=1)


def test_too_many_neighbourhoods():
    agents = dict.fromkeys(map(str, range(40)), F(1))
    with pytest.raises(InputError, match="neighbourhoods"):
        induced_instance(Instance("query-commit", agents, {"u": dict.fromkeys(agents, F(1, 2))}))
