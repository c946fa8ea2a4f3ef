import sys
from fractions import Fraction as F
from random import Random

import pytest
from scipy import stats

from verify.online import Instance, evaluate, hindsight_optimum, sample
from verify.online.algorithms import ALGORITHMS
from verify.online.algorithms.balance import BALANCES
from verify.online.evaluation.confidence import bounded_estimate, mean_estimate, ratio_estimate

CASES = [
    (name, problem, order)
    for name, kinds in ALGORITHMS.items()
    for kind in kinds
    for problem in kind.problems
    for order in ("fixed", "random")
    if order == "fixed" or name not in BALANCES
    if name != "two-way"  # that is `socs` on fewer instances
]


def agrees(estimate, exact):
    """Within the interval's own width of its centre: about four standard errors."""
    return abs(estimate.mean - float(exact)) <= estimate.upper - estimate.lower < 0.15


@pytest.mark.parametrize(("algorithm", "problem", "order"), CASES)
def test_sampling_agrees_with_exact_evaluation(random_instance, algorithm, problem, order):
    for seed in (0, 1):
        instance = random_instance(problem, seed, sure=algorithm in ("ocs", *BALANCES))
        exact = evaluate(instance, algorithm, order=order)
        sampled = sample(instance, algorithm, order=order, trials=3000, seed=seed, hindsight=False)
        assert agrees(sampled.value, exact.value)
        assert all(agrees(sampled.agents[agent], value) for agent, value in exact.agents.items())


@pytest.mark.parametrize("problem", ["matching", "adwords", "display-ads", "query-commit"])
def test_optimum_and_ratio(random_instance, problem):
    instance = random_instance(problem, 2)
    sampled, optimum = sample(instance, trials=1500), hindsight_optimum(instance)
    assert agrees(sampled.opt, optimum)
    assert agrees(sampled.ratio, float(evaluate(instance).value) / optimum)


def test_a_seed_fixes_the_result_and_the_arrivals(random_instance):
    instance = random_instance("matching", 0)
    first = sample(instance, trials=200, seed=5)
    assert first == sample(instance, trials=200, seed=5)
    assert first != sample(instance, trials=200, seed=6)
    assert first.opt == sample(instance, "ranking", trials=200, seed=5).opt


def lines_an_arrival(problem, algorithm, size):
    """The Python lines executed in the last trials on a cycle of `size` agents, once the tables are built."""
    types = {str(index): {str(index): F(1), str((index + 1) % size): F(1)} for index in range(size)}
    shares = {item: dict.fromkeys(row, F(1, 2)) for item, row in types.items()}
    instance = Instance(problem, dict.fromkeys(types, F(1)), types, [dict.fromkeys(types, F(1, size))], [shares], size)
    lines, previous, counted = 0, sys.gettrace(), 1000 // size

    def count(frame, event, argument):
        nonlocal lines
        lines += event == "line"
        return count

    def progress(done):
        sys.settrace(count if 10 <= done < 10 + counted else previous)

    sample(instance, algorithm, trials=10 + counted, hindsight=False, progress=progress)
    return lines / 1000


@pytest.mark.parametrize(("problem", "algorithm"), [("matching", "socs"), ("adwords", "socs"), ("matching", "ranking")])
def test_the_work_of_an_arrival_does_not_grow_with_the_agents(problem, algorithm):
    assert 10 < lines_an_arrival(problem, algorithm, 1000) < 1.1 * lines_an_arrival(problem, algorithm, 50)


def test_students_interval():
    values = [1.0, 4.0, 2.0, 3.5, 3.0]
    estimate = mean_estimate(values, 10)
    assert (estimate.lower, estimate.upper) == pytest.approx(stats.ttest_1samp(values, 0).confidence_interval())


def test_what_was_never_seen_is_not_ruled_out():
    assert mean_estimate([0.0] * 100, 2).upper == pytest.approx(2 * stats.binomtest(0, 100).proportion_ci().high)
    assert mean_estimate([0.1] * 3, 1).upper > 0.5
    assert bounded_estimate(0, 0, 100, 1).upper > 0.03
    assert ratio_estimate([1.0, 2.0], [1.0, 2.0]).lower < 0.2
    assert ratio_estimate([0.0], [0.0]) is None


def test_coverage():
    random, ratios, rare = Random(1), 0, 0
    for _ in range(400):
        optima = [float(random.randint(1, 9)) for _ in range(100)]
        estimate = ratio_estimate([best * random.random() for best in optima], optima)
        ratios += estimate.lower <= 0.5 <= estimate.upper
        hits = sum(random.random() < 0.01 for _ in range(100))
        estimate = bounded_estimate(3 * hits, 9 * hits, 100, 3)
        rare += estimate.lower <= 0.03 <= estimate.upper
    assert 365 <= ratios <= 392
    assert rare >= 375
