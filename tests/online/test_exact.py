from dataclasses import replace
from fractions import Fraction as F
from functools import partial
from itertools import combinations

import mpmath
import pytest
from flint import fmpq

from verify.errors import InputError
from verify.online import (
    Algorithm,
    Choice,
    Instance,
    MatchingSocs,
    TooLargeError,
    ends,
    evaluate,
    loads,
    rational,
    sample,
    trace,
    two_way_instance,
)

PAIRS = [
    {("a", "b"): F(1, 2), ("b", "c"): F(1, 3)},
    {("a", "b"): F(1, 4), ("a", "c"): F(3, 4)},
    {("b", "c"): F(1, 5), ("a", "b"): F(1, 2)},
]


def test_rational_weights_make_the_recurrence_an_equality():
    instance = two_way_instance("abc", PAIRS)
    history = trace(instance, partial(MatchingSocs, weight=lambda agent, y, time: 1 + 3 * y))
    for time, step in enumerate(PAIRS):
        weight = {agent: 1 + 3 * y for agent, y in loads(instance, steps=time).items()}
        for subset in (set(subset) for size in (1, 2, 3) for subset in combinations("abc", size)):
            expected = history[time].unmatched(*subset)
            for pair, chance in step.items():
                if subset & set(pair):
                    expected -= rational(chance) * history[time].unmatched(*subset)
                if len(outside := set(pair) - subset) == 1:
                    odds = weight[min(outside)] / (weight[pair[0]] + weight[pair[1]])
                    expected += rational(chance) * odds * history[time].unmatched(*subset, *outside)
            assert history[time + 1].unmatched(*subset) == expected


def test_enclosures_contain_the_truth_and_sure_events_stay_exact():
    last = trace(two_way_instance("abcd", [{("b", "c"): F(1)}, {("a", "b"): F(1)}]))[-1]
    lower, upper = ends(last.unmatched("a"))
    with mpmath.workdps(80):
        truth = F(mpmath.nstr(mpmath.e / (1 + mpmath.e) / 2, 70))
    assert lower < truth < upper < lower + F(1, 10**35)
    assert ends(last.unmatched("d")) == (1, 1)
    assert ends(last.unmatched("a", "b")) == (0, 0)
    assert ends(last.unmatched("c")) == (F(1, 2), F(1, 2))


def test_equal_weights_stay_exact():
    instance = replace(two_way_instance("ab", [{("a", "b"): F(1, 2)}]), repeat=4)
    assert trace(instance)[-1].unmatched("a") == fmpq(3, 16)


def test_levels_and_budgets():
    types = {"light": {"a": F(1, 2)}, "heavy": {"a": F(2)}}
    steps, shares = [{"light": F(1, 2), "heavy": F(1, 4)}], [{item: {"a": F(1)} for item in types}]
    display = Instance("display-ads", {"a": F(1)}, types, steps, shares, 2)
    last = trace(display)[-1]
    assert [last.below("a", level) for level in (F(1, 2), F(2), F(3))] == [fmpq(1, 16), fmpq(9, 16), 1]
    assert last.expectation(lambda state: state.value("a") ** 2) == fmpq(15, 8)
    assert loads(display, level=F(2)) == {"a": fmpq(1, 2)}
    adwords = replace(display, problem="adwords")
    assert trace(adwords)[-1].unspent("a") == fmpq(3, 16)
    assert loads(adwords) == {"a": 1}
    with pytest.raises(InputError, match="unknown agent 'b'"):
        last.unmatched("b")


@pytest.mark.parametrize("problem", ["matching", "adwords", "display-ads", "query-commit"])
def test_forgetting_changes_nothing(random_instance, problem):
    for seed in range(25):
        instance = random_instance(problem, seed)
        last = trace(instance, order="fixed")[-1]
        for agent, value in evaluate(instance, order="fixed").agents.items():
            assert float(value) == pytest.approx(float(last.value(agent)), abs=1e-15)


def test_hundreds_of_short_lived_agents():
    n, types, steps, allocation = 100, {"late": {"a": F(1), "b": F(1)}}, [], []
    for t in range(n):
        shares = {"a": F(1, 2 * n), f"f{t}": F(n - 1, 2 * n), "b": F(1, 2 * n), f"g{t}": F(n - 1, 2 * n)}
        types[f"early{t}"] = dict.fromkeys(shares, F(1))
        steps.append({f"early{t}": F(1)})
        allocation.append({f"early{t}": shares})
    for r in reversed(range(n)):
        steps.append({"late": F(1 - 2 ** (-1 / n))})
        allocation.append({"late": {"a": F(2 ** (-r / n)), "b": 1 - F(2 ** (-r / n))}})
    agents = ["a", *(f"f{t}" for t in range(n)), "b", *(f"g{t}" for t in range(n))]
    lower, upper = ends(
        evaluate(Instance("matching", dict.fromkeys(agents, F(1)), types, steps, allocation)).agents["a"]
    )
    assert F("0.691139") < lower < upper < F("0.691140")


def test_amounts_without_a_small_common_denominator():
    bids = {"i": {"a": F(1, 2**600 + 1)}, "j": {"a": F(1, 3)}}
    instance = Instance("adwords", {"a": F(1)}, bids, [{"i": F(1)}, {"j": F(1)}])
    assert evaluate(instance, "greedy").value == rational(F(1, 3) + bids["i"]["a"])


def test_long_fractions_stay_exact():
    """The agent b turns up late, and its weight against a is irrational."""
    chances = [F(1, 1009 + step) for step in range(90)]
    steps = [{("a",): chance} for chance in chances] + [{("a", "b"): F(1, 2)}] + [{("c",): F(1, 3)}] * 20
    instance, free = two_way_instance("abc", steps), F(1008, 1098)  # the product telescopes
    history, values = trace(instance), evaluate(instance).agents
    assert history[90].unmatched("a") == rational(free)
    assert evaluate(two_way_instance("a", steps[:90])).value == rational(1 - free)
    with mpmath.workprec(200):
        weight = mpmath.exp(2 * mpmath.fsum(1 / mpmath.mpf(1009 + step) for step in range(90)))
        expected = {"b": (1 - weight / (weight + 1) * 1008 / 1098) / 2, "c": 1 - (mpmath.mpf(2) / 3) ** 20}
        for agent, truth in expected.items():
            for value in (values[agent], history[-1].value(agent)):
                assert all(abs(mpmath.mpf(end.numerator) / end.denominator - truth) < 1e-30 for end in ends(value))


def test_too_large():
    instance = two_way_instance("abc", PAIRS)
    for large, options in [(replace(instance, repeat=10**9), {}), (instance, {"limit": 30})]:
        with pytest.raises(TooLargeError, match="--trials"):
            evaluate(large, **options)
    with pytest.raises(TooLargeError):
        evaluate(two_way_instance("abcdefghijkl", PAIRS), "ranking")


def test_an_algorithm_of_ones_own_keeps_its_notes():
    class Alternate(Algorithm):
        def step(self, state, time, item):
            last = state.notes.get("last")
            options = [agent for agent in "ab" if agent != last]
            return [Choice(F(1, len(options)), agent, (("last", agent),)) for agent in options]

    instance = Instance("adwords", {"a": F(9), "b": F(9)}, {"i": {"a": F(1), "b": F(3)}}, [{"i": F(1)}], None, 3)
    assert evaluate(instance, Alternate).agents == {"a": fmpq(3, 2), "b": fmpq(9, 2)}
    estimate = sample(instance, Alternate, trials=400).value
    assert 5.5 < estimate.lower < 6 < estimate.upper < 6.5


@pytest.mark.parametrize("runner", [evaluate, partial(sample, trials=1)])
@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ([Choice(F(1, 2), "a")], "not a distribution"),
        ([Choice(2, "a"), Choice(-1, "b")], "not a distribution"),
        ([Choice(1, "z")], "unknown agent 'z'"),
    ],
)
def test_mistakes_in_an_algorithm_are_named(runner, choices, message):
    class Faulty(Algorithm):
        def step(self, state, time, item):
            return choices

    with pytest.raises(InputError, match=f"Faulty, time 1: .*{message}"):
        runner(two_way_instance("ab", [{("a", "b"): F(1)}]), Faulty)


def test_floats_are_refused():
    with pytest.raises(TypeError, match="float"):
        evaluate(two_way_instance("abc", PAIRS), partial(MatchingSocs, weight=lambda agent, y, time: 0.5))
