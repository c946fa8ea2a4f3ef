import math
from dataclasses import replace
from fractions import Fraction as F

import pytest
from scipy import integrate, optimize

from verify import InputError
from verify.online import Instance, balanced, evaluate, finitely_balanced, hindsight_optimum, loads, rational
from verify.online.algorithms.balance import beta, polynomial_price
from verify.online.evaluation import rates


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


def piece_by_piece(instance, pieces):
    used = dict.fromkeys(instance.agents, F(0))
    for step in [*instance.steps] * instance.repeat:
        (item,) = (item for item, chance in step.items() if chance)
        shares = {}
        for _ in range(pieces):
            after = {a: used[a] + instance.worth(item, a) / budget / pieces for a, budget in instance.agents.items()}
            offers = {a: rational(instance.worth(item, a)) * polynomial_price(rational(after[a])) for a in after}
            taker = max(offers, key=offers.get)
            if offers[taker] > 0:
                used[taker] = after[taker]
                shares[taker] = shares.get(taker, 0) + F(1, pieces)
        yield {item: shares}


@pytest.mark.parametrize("pieces", [1, 2, 7, 64, 101])
def test_batches_give_what_single_pieces_give(random_instance, pieces):
    for seed in range(8):
        instance = replace(random_instance("adwords", seed, sure=True), repeat=1 + seed)
        assert finitely_balanced(instance, pieces).allocation == list(piece_by_piece(instance, pieces))


def test_finite_balance_breaks_ties_by_the_listed_order_and_stops_at_the_price_zero():
    instance = Instance("adwords", {"b": F(1), "a": F(1)}, {"i": {"a": F(1), "b": F(1)}}, [{"i": F(1)}], None, 11)
    allocation = finitely_balanced(instance, 3).allocation
    assert allocation[0] == {"i": {"b": F(2, 3), "a": F(1, 3)}}
    assert allocation[-1] == {"i": {}}


def test_finite_balance_is_online_and_keeps_its_ratio(random_instance):
    for seed in range(12):
        instance = random_instance("adwords", seed, sure=True)
        start = finitely_balanced(instance).allocation
        assert finitely_balanced(replace(instance, repeat=instance.repeat + 1)).allocation[: len(start)] == start
        assert evaluate(instance, "finite-balance").value >= rational(F("0.51") * hindsight_optimum(instance))


def test_finite_balance_refuses_what_it_cannot_run():
    instance = Instance("adwords", {"a": F(1)}, {"i": {"a": F(1)}}, [{"i": F(1)}])
    with pytest.raises(InputError, match="at least one piece"):
        finitely_balanced(instance, 0)
    with pytest.raises(InputError, match="finite-balance runs in fixed order only"):
        evaluate(instance, "finite-balance", order="random")
    with pytest.raises(InputError, match="at most 200,000 items"):
        evaluate(replace(instance, repeat=10**12), "finite-balance")
