from dataclasses import replace
from fractions import Fraction as F

import pytest

from verify.online import Instance, MatchingSocs, ends, evaluate
from verify.online.evaluation.symmetry import interchangeable_agents


def steps_with_own_agents(count, last_share=F(1, 5)):
    """Each step splits an item between a, b and an agent of its own, which has weight 2."""
    own = [f"c{t}" for t in range(count)]
    shares = [{"a": last_share if c == own[-1] else F(1, 5), c: F(1, 3), "b": F(1, 4)} for c in own]
    return Instance(
        "matching",
        {"a": F(1), **dict.fromkeys(own, F(2)), "b": F(3)},
        {c: dict.fromkeys(row, F(1)) for c, row in zip(own, shares, strict=True)},
        [{c: F(2, 3)} for c in own],
        [{c: row} for c, row in zip(own, shares, strict=True)],
    )


ALIKE = steps_with_own_agents(3)
UNLIKE = {
    "share": steps_with_own_agents(3, F(1, 6)),
    "weight": replace(ALIKE, agents={**ALIKE.agents, "c0": F(1)}),
    "probability": replace(ALIKE, steps=[{"c0": F(1, 3)}, *ALIKE.steps[1:]]),
    "position": replace(ALIKE, agents={"c0": F(2), **ALIKE.agents}),
    "repeated": replace(ALIKE, repeat=2),
}


def test_own_agents_form_one_group():
    assert interchangeable_agents(ALIKE) == [("c0", "c1", "c2")]


@pytest.mark.parametrize("instance", UNLIKE.values(), ids=UNLIKE)
def test_any_difference_between_steps_counts(instance):
    assert interchangeable_agents(instance) is None


@pytest.mark.parametrize("instance", [ALIKE, *UNLIKE.values()], ids=["alike", *UNLIKE])
def test_every_agent_gets_its_average_over_all_orders(instance):
    quick, shuffled = (evaluate(instance, algorithm, order="random").agents for algorithm in ("socs", MatchingSocs))
    for agent in instance.agents:
        assert max(map(abs, ends(quick[agent] - shuffled[agent]))) < 1e-30


def test_many_alike_steps_are_within_reach():
    assert float(evaluate(steps_with_own_agents(100), order="random").agents["a"]) > 0.99
