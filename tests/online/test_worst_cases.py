import math
from dataclasses import replace
from fractions import Fraction as F
from random import Random

import pytest

from verify.errors import InputError
from verify.online import Instance, ends, instance_json, loads, rational, two_way_instance
from verify.online.evaluation import rates
from verify.online.stress import THEOREMS, Stream, build, measure, search, theorem_named
from verify.online.stress.moves import neighbour, starts

ONE, HALF = F(1), F(1, 2)
each_theorem = pytest.mark.parametrize("theorem", THEOREMS, ids=lambda theorem: str(theorem.number))


def value(number, recipe, steps, y=ONE):
    theorem = theorem_named(number)
    return measure(theorem, build(theorem, recipe, y, steps)).value


def unmatched_by_recurrence(n):
    """The family for Theorem 10, from the chances that a is free, and that both a and b are."""
    p, free, both, y_a, y_b = 1 - 2 ** (-1 / n), 1.0, 1.0, 0.0, 0.0
    shares = [(1 - p) ** r for r in reversed(range(n))]
    for alone, pair in [(0, 1 / n)] * n + [(p * (2 * s - 1), p * 2 * (1 - s)) for s in shares]:
        free -= (alone + pair) * free - pair * both / (1 + math.exp(2 * (y_a - y_b)))
        both *= 1 - alone - pair
        y_a, y_b = y_a + alone + pair / 2, y_b + pair / 2
    return free


@pytest.mark.parametrize(("n", "printed"), [(10, 0.698443), (100, 0.691139), (1000, 0.690428)])
def test_the_family_for_theorem_10(n, printed):
    matched = float(value(10, (Stream("thin", HALF, "rival"), Stream("tight", HALF, "rival")), 2 * n))
    assert matched == pytest.approx(1 - unmatched_by_recurrence(n), abs=1e-8)
    assert round(matched, 6) == printed


def test_one_pair_against_the_binomial_law():
    none, one = F(9, 10) ** 20, 2 * F(9, 10) ** 19
    assert value(5, (Stream("rare", ONE, "rival"),), 20) == rational(1 - none - one / 2)


def test_fresh_partners_against_the_binomial_law():
    """A step is marked with a with chance 1/20, and else goes to a with chance 1/40. Two marks select a."""
    quiet = 1 - F(3, 40)
    assert value(38, (Stream("rare", ONE),), 20) == rational(1 - quiet**20 - 20 * F(1, 40) * quiet**19)


@pytest.mark.parametrize("y", [F(1, 100), F(3, 10), HALF, F(9, 10), ONE])
@each_theorem
def test_enclosed_rates_agree_with_the_printed_ones(theorem, y):
    printed = {
        5: rates.two_way_matching,
        10: rates.matching,
        15: rates.random_order,
        20: rates.two_way_adwords,
        33: rates.adwords,
        36: rates.adwords_ocs,
        38: rates.two_way_display_ads,
        44: rates.display_ads,
    }[theorem.number](float(y))
    lower, upper = theorem.rate(y)
    assert lower - 1e-14 <= printed <= upper + 1e-14
    assert upper - lower < (1e-3 if theorem.number == 36 else 1e-30)


@each_theorem
def test_any_recipe_that_builds_has_exactly_y(theorem):
    random, y, built = Random(theorem.number), F(5, 7), 0
    for _ in range(40):
        recipe = neighbour(theorem, neighbour(theorem, random.choice(starts(theorem, y)), random), random)
        try:
            instance = build(theorem, recipe, y, 16)
        except InputError:
            continue
        built += 1
        assert loads(instance, level=ONE if theorem.problem == "display-ads" else None)["a"] == rational(y)
        assert all(0 <= sum(row.values()) <= 1 for rows in instance.allocation for row in rows.values())
        assert all(0 <= sum(step.values()) <= 1 for step in instance.steps)
    assert built >= 10


def test_the_search_finds_that_two_sizes_of_bid_are_worse_than_one():
    """In the limit, bids of one size give 1 - 1.5 e^-1.5 = 0.6653, and the best mixture 0.6514."""
    theorem, start = theorem_named(20), [(Stream("rare", ONE),)]
    assert float(search(theorem, effort=0, steps=100, start=start).measurement.value) > 0.6653
    found = search(theorem, seed=1, effort=80, steps=100, start=start)
    assert 0.6514 < float(found.measurement.value) < 0.656
    assert instance_json(found.measurement.instance) == instance_json(build(theorem, found.recipe, ONE, found.steps))


def test_a_start_that_breaks_the_lp_is_never_the_result():
    breaks, keeps = (Stream("rare", ONE, share=ONE),), (Stream("thin", ONE, "rival"),)
    assert search(theorem_named(10), effort=0, steps=20, start=[breaks, keeps]).recipe == keeps


LONE = Instance("matching", {"a": ONE}, {"i": {"a": ONE}}, [{"i": F(1, 4)}], [{"i": {"a": ONE}}], 4)
PAIRS = two_way_instance("ab", [{("a", "b"): ONE}] * 3)


@pytest.mark.parametrize(
    ("number", "instance", "cause"),
    [
        (10, LONE, "breaks the LP"),
        (5, LONE, "halves every item"),
        (36, replace(LONE, problem="adwords"), "one sure type"),
        (38, replace(PAIRS, problem="display-ads"), "above 1"),
        (44, replace(LONE, problem="display-ads", types={"i": {"a": HALF}}), "one weight level"),
        (33, LONE, "for adwords"),
    ],
)
def test_measuring_refuses_what_the_theorem_does_not_cover(number, instance, cause):
    with pytest.raises(InputError, match=cause):
        measure(theorem_named(number), instance)


def test_theorem_5_has_no_limit_on_y():
    measured = measure(theorem_named(5), PAIRS)
    assert (measured.y, ends(measured.value), measured.outcome) == (F(3, 2), (1, 1), "holds")
