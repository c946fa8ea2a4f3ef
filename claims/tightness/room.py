"""Each rate holds on the worst instances known, and no analysis of its algorithm can promise much more."""

from collections.abc import Iterator
from functools import partial

from claims.tightness.recipes import POINTS, lengths_at_one, measured, members
from verify import Claim, claim, exhaustive, family, formula
from verify.online.stress import Measurement

RATES = {
    5: "two_way_rate(y)",
    10: "matching_rate(y)",
    15: "random_order_rate(y)",
    20: "adwords_two_way_rate(y)",
    33: "adwords_rate(y)",
    36: "exp(-y) * ocs_minorant(y)",  # at most the theorem's maximum, so the check asks for no less
    38: "display_two_way_rate(y)",
    44: "display_rate(y)",
}
SYMBOLS = {
    "y": "the agent's allocation",
    "value": "its expected value, with weight or budget 1",
    "steps": "the number of time steps",
}


def the_agent(measurement: Measurement) -> Iterator[dict[str, object]]:
    yield {"y": measurement.y, "value": measurement.value, "steps": measurement.instance.horizon}


def room(number: int, ceiling: str, instance: str) -> Claim:
    worst = family(
        f"worst-known-{number}",
        f"{instance} The agent's y runs through the fifths up to 1 (twentieths if thorough).",
        members=partial(members, number),
        size=POINTS,
        thorough=20,
        evaluate=measured,
    )
    holds = formula(f"value >= 1 - {RATES[number]}", symbols=SYMBOLS)
    capped = formula(f"value <= {ceiling}", ["y == 1", f"steps >= {lengths_at_one(number)[-1]}"], symbols=SYMBOLS)
    return claim(
        f"tightness/theorem-{number}",
        f"Theorem {number} holds on the worst instances known, which meet its hypotheses. On one of them an agent with "
        f"y = 1 gets at most {ceiling}, so no rate for this algorithm can promise more there.",
        beyond=True,
        proof=f"{instance} Each instance is built anew, checked against the hypotheses, and evaluated rigorously.",
        checks=[exhaustive(worst, holds, the_agent, at_least=POINTS), exhaustive(worst, capped, the_agent)],
    )


claims = [
    room(5, "0.7307", "The same pair of agents may arrive in each of many steps, and rarely does."),
    room(
        10,
        "0.69043",
        "Sure items with tiny shares pair the agent with one rival. Then come rare items, whose shares rise to 1 "
        "along the boundary of the LP.",
    ),
    room(
        15,
        "0.7075",
        "All steps are alike, so their order does not matter. The agent and a rival each have a type that the LP "
        "only just allows, and have tiny shares of a frequent one.",
    ),
    room(20, "0.6524", "Rare pairs with fresh partners bring half of y in bids just under 2/3, and half in bids of 1."),
    room(
        33,
        "0.6428",
        "Sure items with tiny shares bring bids just under 2/3, then bids of 1. Rare bids of 1 follow along the "
        "boundary of the LP.",
    ),
    room(36, "0.6524", "Items with tiny shares bring half of y in bids just under 2/3, and half in bids of 1."),
    room(38, "0.6664", "Rare pairs with fresh partners bring first worthless items, 1 - y in all, then heavy ones."),
    room(
        44,
        "0.6502",
        "Sure items with tiny shares are first worthless, 1 - y in all, then heavy. Rare heavy items follow along "
        "the boundary of the LP.",
    ),
]
