"""An instance that is built in Python."""

import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
from flint import fmpq

from verify.errors import InputError
from verify.online import DUMMY, Instance, evaluate, sample

GOOD = Instance("matching", {"a": 1, "b": 2}, {"i": {"a": 1}, "k": {}}, [{"i": F(1, 2)}], [{"i": {"a": 1}}])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"problem": "Matching"}, "problem: expected one of"),
        ({"agents": {"a": -1}}, "agents['a']: negative weight -1"),
        ({"agents": ["a"]}, "agents: expected a dict"),
        ({"agents": {"a": 1, DUMMY: 1}}, "kept for the dummy"),
        ({"types": {"i": {"z": 1}}}, "types['i']: unknown agent 'z'"),
        ({"types": {"i": {"a": F(1, 2)}}}, "an edge is 1 or 0"),
        ({"types": {"i": {"a": float("nan")}}}, "types['i']['a']: the edge must be a finite number"),
        ({"steps": [{"z": 1}]}, "steps[0]: unknown type 'z'"),
        ({"steps": [{"i": F(2, 3), "k": F(1, 2)}]}, "steps[0]: the probabilities sum to 7/6"),
        ({"steps": {"i": 1}}, "steps: expected a list"),
        ({"repeat": 0}, "repeat: expected a whole number"),
        ({"repeat": 2.5}, "repeat: expected a whole number"),
        ({"allocation": [{"i": {"z": 1}}]}, "allocation[0]['i']: unknown agent 'z'"),
        ({"problem": "query-commit"}, "query-commit has no steps"),
        ({"problem": "query-commit", "types": {"i": {"a": 2}}}, "the probability 2 is above 1"),
    ],
)
def test_a_mistake_is_named_at_once(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        replace(GOOD, **change)


@pytest.mark.parametrize(
    ("allocation", "message"),
    [
        ([], "one entry for each of 1 steps"),
        ([{"i": {"a": F(-1, 2)}}], "negative share"),
        ([{"i": {"a": F(3, 2)}}], "the shares sum to 3/2"),
        ([{"i": {"b": 1}}], "a share without an edge"),
    ],
)
def test_bad_shares_are_refused_by_what_rounds_them(allocation, message):
    instance = replace(GOOD, allocation=allocation)
    assert evaluate(instance, "greedy").value == fmpq(1, 2)
    with pytest.raises(InputError, match=message):
        sample(instance, "independent", trials=1)


@pytest.mark.parametrize("tenth", [0.1, np.float64(0.1), Decimal("0.1"), fmpq(1, 10)])
def test_other_numbers_become_fractions(tenth):
    instance = replace(GOOD, agents={"a": np.int64(3)}, steps=[{"i": tenth, "k": 1 / 3}])
    assert instance.steps == [{"i": F(1, 10), "k": F(1, 3)}]
    assert evaluate(instance).value == fmpq(3, 10)


def test_floats_that_sum_to_one_are_not_refused_for_their_rounding():
    for weights in np.random.default_rng(0).random((30, 2)):
        (step,) = replace(GOOD, steps=[dict(zip("ik", weights / weights.sum(), strict=True))]).steps
        assert 1 - 1e-12 < sum(step.values()) <= 1
