import math
from dataclasses import replace
from fractions import Fraction as F

import pytest
from scipy import integrate, optimize

from verify.online import Instance, balanced, evaluate, hindsight_optimum, loads, rates
from verify.online.balance import beta


@pytest.mark.parametrize("y", [0.1, 1, 4, 15])
def test_the_rate_against_another_optimiser(y):
    def log_factors(split):
        small, one_way, two_way = split
        phi = lambda x: (1 + x) * math.exp(-x)  # noqa: E731
        return math.log(phi(small / 2) * (3 + phi(two_way / 2)) / 4) - one_way**2 / (3 * one_way + 6 * two_way)

    total = {"type": "eq", "fun": lambda split: sum(split) - y}
    best = optimize.minimize(
        lambda s: -log_factors(s), [y / 3] * 3, bounds=[(1e-12, y)] * 3, constraints=total, tol=1e-14
    )
    assert rates.adwords_ocs(y) == pytest.approx(math.exp(-y - best.fun), rel=1e-8)


@pytest.mark.parametrize("y", [0, 0.7, 3])
def test_beta_against_quadrature(y):
    tail, _ = integrate.quad(lambda z: rates.adwords_ocs(z) * math.exp(y - z), y, y + 15, epsabs=1e-8)
    assert beta(y) == pytest.approx(rates.adwords_ocs(y) - tail, rel=1e-4)


def test_each_item_goes_where_bid_times_beta_is_highest(random_instance):
    for seed in range(12):
        instance = balanced(random_instance("adwords", seed, sure=True))
        for time, entry in enumerate(instance.allocation):
            ((item, shares),) = entry.items()
            y = loads(instance, steps=time + 1)
            offers = {agent: instance.worth(item, agent) * beta(float(y[agent])) for agent in instance.agents}
            assert sum(shares.values()) == 1
            assert [offers[agent] for agent in shares] == pytest.approx([max(offers.values())] * len(shares))
        assert balanced(replace(instance, steps=instance.steps[:2])).allocation == instance.allocation[:2]
        assert float(evaluate(instance, "balance-ocs").value) >= 0.504 * hindsight_optimum(instance)


def test_zero_bids_and_bids_above_the_budget():
    types = {"nothing": {"a": F(0)}, "huge": {"a": F(100), "b": F(1, 100)}}
    instance = Instance("adwords", {"a": F(1), "b": F(1)}, types, [{"nothing": F(1)}, {"huge": F(1)}])
    assert balanced(instance).allocation == [{"nothing": {}}, {"huge": {"a": 1}}]


def test_agents_far_past_their_budgets_still_share_evenly():
    instance = Instance("adwords", {"a": F(1), "b": F(1)}, {"i": {"a": F(1), "b": F(1)}}, [{"i": F(1)}], None, 80)
    assert balanced(instance).allocation[-1] == {"i": {"a": F(1, 2), "b": F(1, 2)}}
