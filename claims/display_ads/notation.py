"""The notation of lines 3151-3166, and the plain facts about it that the inductions start from.

One agent and one weight level are fixed. An item is heavy if its weight for the agent reaches the level, else light.
"""

import re

from claims.display_ads.instances import both, nearly_tight, two_steps
from claims.display_ads.measures import (
    each_feasible_level,
    each_level,
    each_set_of_types,
    each_step,
    each_step_of_each_set,
    from_the_allocation,
    summed_levels,
)
from verify import at, claim, exhaustive, formula

MEANINGS = {
    "miss": "the probability that the agent gets no heavy item",
    "p1": "the probability, in one step, of a heavy one-way surrogate of the agent",
    "p2": "the probability, in one step, of a heavy two-way surrogate with the agent",
    "m": "the probability, in one step, of a light two-way surrogate with the agent",
    "y": "the agent's allocation from heavy items",
    "y1": "the sum of p1 over the steps",
    "y2": "the sum of p2/2",
    "y_light": "the sum of m/2",
    "S": "the sum of the squares of the agent's allocation in each step, over the heavy (or the given) types",
    "A": "the product of 1 - p1 - p2/2 over the steps",
    "B": "the product of 1 - p1 - p2/2 - m",
    "C": "the product of 1 - p1 - 3 p2/4 - m",
    "W": "the sum over the steps of p2/4 times the factors of C for the other steps",
    "L": "the sum of (2x - f)^+ over the steps and the heavy (or the given) types, where x is the LP's variable",
    "d": "the agent's allocation in one step from the given types",
    "x": "the part of d from the crowded types: those of which the agent has more than half",
    "f": "the probability of a crowded type in that step",
    "X": "the sum of x over the steps with f < 2x(1 - x)",
    "N": "the product of 1 - f over those steps",
    "gap": "the distance from one of an agent's weights down to its next, or to 0",
    "got": "the sum of gap * (1 - miss) over the agents and their weights",
    "wanted": "the sum of gap * y over the agents and their weights",
    "alg": "the expected value of the SOCS",
    "opt": "the expected optimum in hindsight",
    "total": "the sum of x times its weight",
}


def meaning(names: str) -> dict[str, str]:
    """Each symbol means the same in every formula of this section."""
    return {name: MEANINGS[name] for name in names.split()}


# How each product and sum starts, and what one more step makes of it.
_RECURRENCES = {
    "A": ("1", "(1 - p1 - p2/2) * A"),
    "B": ("1", "(1 - p1 - p2/2 - m) * B"),
    "C": ("1", "(1 - p1 - 3*p2/4 - m) * C"),
    "W": ("0", "(1 - p1 - 3*p2/4 - m) * W + p2/4 * C"),
    "y1": ("0", "y1 + p1"),
    "y2": ("0", "y2 + p2/2"),
    "y_light": ("0", "y_light + m/2"),
    "S": ("0", "S + (p1 + p2/2)^2"),
}


def starts(names: str) -> dict[str, str]:
    return {name: _RECURRENCES[name][0] for name in names.split()}


def updates(names: str) -> dict[str, str]:
    return {name: _RECURRENCES[name][1] for name in names.split()}


def after_three_steps(expression: str, start: dict[str, str], update: dict[str, str]) -> str:
    """The expression once three steps of the recurrences are written out, to compare with a printed product."""

    def put(text: str, values: dict[str, str]) -> str:
        return re.sub(r"\w+", lambda word: f"({values[word[0]]})" if word[0] in values else word[0], text)

    for t in (1, 2, 3):
        known = start | {name: f"{name}[{t}]" for name in MASSES}
        start = {name: put(text, known) for name, text in update.items()}
    return put(expression, start)


MASSES = meaning("p1 p2 m")
one_step = formula(["p1 >= 0", "p2 >= 0", "m >= 0", "p1 + p2 + m <= 1"], symbols=MASSES)
within_totals = formula(["p1 <= y1", "p2/2 <= y2"], symbols=meaning("p1 p2 y1 y2"))
not_negative = formula(["y1 >= 0", "y2 >= 0", "y_light >= 0", "S >= 0"], symbols=meaning("y1 y2 y_light S"))
totals = formula(["y == y1 + y2", "L == y1"], symbols=meaning("y y1 y2 L"))
same_moment = formula("S == S_lp", symbols={"S": "the sum of (p1 + p2/2)^2", "S_lp": "the same sum, from the LP's x"})
masses = claim(
    "display/masses",
    "The three kinds of surrogate exclude each other within a step. The heavy ones add up to the agent's allocation "
    "at that level, step by step, so Lemmas 40 and 46 share one S. Its one-way part is the sum of (2x - f)^+.",
    paper=at(3157),
    states={"step": one_step, "within": within_totals, "signs": not_negative, "totals": totals, "moment": same_moment},
    checks=[
        *both(two_steps, one_step, each_step),
        *both(two_steps, within_totals, each_step),
        *both(two_steps, not_negative, each_level),
        *both(two_steps, totals, from_the_allocation),
        *both(two_steps, same_moment, from_the_allocation),
    ],
    depends_on=["lem:type-decomposition-probability", "lem:match-rate-conservation"],
)

at_most_one = formula("y1 + y2 + y_light <= 1", symbols=meaning("y1 y2 y_light"))
crowded_step = formula(["0 <= x <= d", "f >= 0"], symbols=meaning("x d f"))
crowded_set = formula("X <= 1 - N", symbols=meaning("X N"))
constraints = claim(
    "display/lp-constraints",
    "An allocation that satisfies the Stochastic Matching LP is not negative, and meets two of its constraints in "
    "particular: the one for all of an agent's types, and the one for its crowded types in the steps with "
    "f < 2x(1 - x).",
    paper=at(3486),
    states={"load": at_most_one, "step": crowded_step, "set": crowded_set},
    checks=[
        *both(two_steps, at_most_one, each_feasible_level),
        *both(two_steps, crowded_step, each_step_of_each_set),
        *both(two_steps, crowded_set, each_set_of_types),
        exhaustive(nearly_tight, crowded_set, each_set_of_types),
    ],
)

band = formula("gap > 0", symbols=meaning("gap"))
by_levels = formula(["alg == got", "total == wanted"], symbols=meaning("alg got total wanted"))
levels = claim(
    "display/levels",
    "The value of the SOCS, and that of the fractional allocation, are sums over the agents and their weight levels.",
    paper=at(3517),
    states={"band": band, "sums": by_levels},
    checks=[*both(two_steps, band, each_level), *both(two_steps, by_levels, summed_levels)],
)
