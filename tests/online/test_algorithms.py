"""The algorithms against a plain enumeration of histories, which shares no code with them."""

import math
from dataclasses import replace
from fractions import Fraction as F
from functools import partial
from itertools import permutations

import pytest

from verify.errors import InputError
from verify.online import AdwordsSocs, Instance, MatchingSocs, evaluate, rational, trace, two_way_instance

NOBODY = "nobody"


def pairs(instance, shares):
    """The shares are sixths, so three points of [0, 1/2) stand for all of them."""
    line = [agent for agent in instance.agents for _ in range(int(6 * shares.get(agent, 0)))]
    line += [NOBODY] * (6 - len(line))
    return [(line[point], line[point + 3]) for point in range(3)]


def worth(instance, agent, given):
    entries = [instance.types[item].get(agent, 0) for item, taker, *_ in given if taker == agent]
    if instance.problem == "adwords":
        return min(sum(entries), instance.agents[agent])
    return max(entries, default=0) * instance.agents[agent]


def weighted_rule(instance, past, step, item, given, *, black_box):
    def weight(agent):
        y = sum(
            chance * pair.count(agent) / 6
            for earlier in past
            for kind, chance in instance.steps[earlier].items()
            for pair in pairs(instance, instance.allocation[earlier][kind])
            if not (black_box and pair[0] == pair[1])
        )
        return math.exp(2 * y)

    taken = {agent for _, agent, two_way in given if two_way or not black_box}
    for pair in pairs(instance, instance.allocation[step][item]):
        free = set(pair) - taken or {pair[0]}
        for agent in free:
            yield weight(agent) / sum(map(weight, free)) / 3, agent, pair[0] != pair[1]


def marking_rule(instance, past, step, item, given):
    for pair in pairs(instance, instance.allocation[step][item]):
        for m, other in (pair, pair[::-1]):
            large = 3 * instance.types[item].get(m, 0) >= 2 * instance.agents.get(m, 1)
            mark = m if m != other and (large or instance.problem == "display-ads") else None
            earlier = [agent for _, agent, marked in given if mark and marked == mark]
            if len(earlier) == 1:
                yield F(1, 6), other if earlier[0] == m else m, mark
            else:
                yield from ((F(1, 12), agent, mark) for agent in {m, other} for _ in range(1 + (m == other)))


def independent_rule(instance, past, step, item, given):
    return [(F(1, 6), agent, None) for pair in pairs(instance, instance.allocation[step][item]) for agent in pair]


def greedy_rule(instance, past, step, item, given):
    gains = {a: worth(instance, a, [*given, (item, a)]) - worth(instance, a, given) for a in instance.agents}
    return [(1, max(gains, key=gains.get), None)]


def ranking_rule(instance, past, step, item, given, *, ranking):
    free = [agent for agent in ranking if agent in instance.types[item] and not worth(instance, agent, given)]
    return [(1, [*free, None][0], None)]


def brute_force(instance, rules, order):
    schedule = [*range(len(instance.steps))] * instance.repeat
    schedules = set(permutations(schedule)) if order == "random" else [schedule]
    values = dict.fromkeys(instance.agents, 0)
    for rule in rules:
        for steps in schedules:
            histories = {(): F(1, len(rules) * len(schedules))}
            for time, step in enumerate(steps):
                following = {}
                for given, mass in histories.items():
                    following[given] = following.get(given, 0) + mass * (1 - sum(instance.steps[step].values()))
                    for item, arrival in instance.steps[step].items():
                        for chance, agent, note in rule(instance, steps[:time], step, item, given):
                            longer = (*given, (item, agent, note))
                            following[longer] = following.get(longer, 0) + mass * arrival * chance
                histories = {given: mass for given, mass in following.items() if mass}
            for agent in values:
                values[agent] += sum(mass * worth(instance, agent, given) for given, mass in histories.items())
    return values


CASES = {
    ("matching", "socs"): [partial(weighted_rule, black_box=False)],
    ("matching", "black-box"): [partial(weighted_rule, black_box=True)],
    ("matching", "ranking"): [partial(ranking_rule, ranking=ranking) for ranking in permutations("abc")],
    ("adwords", "socs"): [marking_rule],
    ("display-ads", "socs"): [marking_rule],
    **{(problem, "independent"): [independent_rule] for problem in ("matching", "adwords", "display-ads")},
    **{(problem, "greedy"): [greedy_rule] for problem in ("matching", "adwords", "display-ads")},
}


@pytest.mark.parametrize(("problem", "algorithm"), CASES)
@pytest.mark.parametrize(("order", "count"), [("fixed", 12), ("random", 3)])
def test_agrees_with_brute_force(random_instance, problem, algorithm, order, count):
    for seed in range(count):
        instance = random_instance(problem, seed)
        values = evaluate(instance, algorithm, order=order).agents
        for agent, expected in brute_force(instance, CASES[problem, algorithm], order).items():
            if isinstance(expected, float):
                assert float(values[agent]) == pytest.approx(expected, abs=1e-12)
            else:
                assert values[agent] == rational(expected)


def test_weights_that_include_the_current_step():
    instance = two_way_instance("abc", [{("a", "b"): F(1, 2), ("b", "c"): F(1, 2)}])
    assert trace(instance)[1].unmatched("a") == rational(F(3, 4))
    for order in ("fixed", "random"):
        padded = replace(instance, steps=[*instance.steps, {}], allocation=[*instance.allocation, {}])
        printed = trace(padded, partial(MatchingSocs, include_current=True), order=order)[-1].unmatched("a")
        assert float(printed) == pytest.approx(1 / 2 + 1 / (2 + 2 * math.exp(-1 / 2)), abs=1e-15)


def test_the_dummy_is_matched_once():
    instance = Instance("matching", {"a": F(1)}, {"i": {"a": F(1)}}, [{"i": F(1)}], [{"i": {"a": F(1, 3)}}], 3)
    assert trace(instance)[-1].unmatched("a") == rational(F(2, 27))


@pytest.mark.parametrize(("threshold", "expected"), [(F(2, 3), F(29, 48)), (F(7, 10), F(7, 12))])
def test_a_bid_is_large_from_the_threshold_on(threshold, expected):
    shares = [{"i": {"a": F(1, 2), "b": F(1, 2)}}]
    instance = Instance("adwords", {"a": F(1), "b": F(1)}, {"i": {"a": F(2, 3)}}, [{"i": F(1)}], shares, 2)
    assert evaluate(instance, partial(AdwordsSocs, large_bid=threshold)).value == rational(expected)


@pytest.mark.parametrize(
    ("problem", "algorithm", "message"),
    [
        ("matching", "best", "unknown algorithm 'best'"),
        ("adwords", "ranking", "ranking does not run on adwords"),
        ("adwords", "balance-ocs", "one sure type"),
        ("adwords", "finite-balance", "one sure type"),
        ("adwords", MatchingSocs, "MatchingSocs does not run on adwords"),
    ],
)
def test_an_algorithm_that_does_not_apply(random_instance, problem, algorithm, message):
    with pytest.raises(InputError, match=message):
        evaluate(random_instance(problem, 0), algorithm)
