"""Lemmas 39 and 41: the chance of a miss, for given arrivals and then in closed form."""

from itertools import product

from claims.display_ads.instances import both, nearly_tight, sure_pairs, three_steps, two_steps
from claims.display_ads.measures import each_level, each_realisation_averaged
from claims.display_ads.notation import MASSES, after_three_steps, meaning, one_step, starts, updates
from verify import (
    at,
    claim,
    derivative,
    erratum,
    exhaustive,
    formula,
    induction,
    interval,
    over_time,
    step,
    symbolic,
)

SUBSET = {
    "miss": "the probability that the agent is selected in none of some steps whose pairs hold it",
    "n": "the number of those steps",
}
any_steps = formula("miss <= 2^(-n)", symbols=SUBSET)
all_steps = formula(
    "miss <= (1 + n) * 2^(-2*n)", "others == 0", symbols={**SUBSET, "others": "the number of its other pairs"}
)
by_counting = formula(
    "miss == counted",
    symbols={
        "miss": "the algorithm's probability of a miss",
        "counted": "the chance that no mark's first two steps both count, times 1/2 for each step that counts",
    },
)
basic = claim(
    "lem:display-ads-two-way-basic",
    "Given the arrivals, an agent is passed over in n chosen pairs with probability at most 2^-n, and at most "
    "(1 + n) 4^-n if those are all of its pairs.",
    paper=at(3125, 39, "lemma"),
    states={"any": any_steps, "all": all_steps},
    checks=[*both(sure_pairs, any_steps, list), *both(sure_pairs, all_steps, list)],
    steps=[
        step(3140, both(sure_pairs, by_counting, list), "the exact probability, by counting marks"),
        step(
            3141,
            induction(
                "none + one == (n + 1) * 2^(-n)",
                symbols={"n": "the pairs so far", "none": "the chance of no mark j", "one": "that of exactly one"},
                state="n, none, one",
                start={"n": "0", "none": "1", "one": "0"},
                inputs={},
                step={"n": "n + 1", "none": "none/2", "one": "(one + none)/2"},
                invariant=["none == exp(-n * log(2))", "one == n * exp(-n * log(2))"],
            ),
        ),
    ],
)

ordered = formula(["C >= 0", "W >= 0", "C + W <= B", "B <= A"], symbols=meaning("A B C W"))
remark = claim(
    "display/terms-in-order",
    "The remark in Lemma 41: the last three terms of the closed form add up to at most 0, for any number of steps.",
    paper=at(3205),
    states=ordered,
    checks=induction(
        ordered,
        state="A, B, C, W",
        start=starts("A B C W"),
        inputs=MASSES,
        step=updates("A B C W"),
        using=one_step,
        invariant=ordered.relations,
    ),
)


def over_subsets(factors: list[str], weight: str = "1") -> str:
    """The sum, over the ways to give each of three steps one of the factors, of their product times the weight.

    In the weight, n is the number of steps that have the first factor.
    """
    return " + ".join(
        " * ".join(f"({factors[k].replace('[t]', f'[{t}]')})" for t, k in enumerate(choice, 1))
        + f" * {weight.replace('n', str(choice.count(0)))}"
        for choice in product(range(len(factors)), repeat=3)
    )


def for_all(factor: str) -> str:
    return f"prod({factor}, t, 1, T)"


NOTHING = "1 - p1[t] - p2[t] - m[t]"
A, B, C = map(for_all, ("1 - p1[t] - p2[t]/2", "1 - p1[t] - p2[t]/2 - m[t]", "1 - p1[t] - 3*p2[t]/4 - m[t]"))
W = "sum(p2[t] * prod(1 - p1[s] - 3*p2[s]/4 - m[s], s, 1, T, s != t), t, 1, T) / 4"
PART_A = over_subsets(["p2[t]", "m[t]", NOTHING], "2^(-n)")
PART_B = over_subsets(["p2[t]", NOTHING], "2^(-n)")
PART_C = over_subsets(["p2[t]", NOTHING], "(1 + n) * 2^(-2*n)")
AT_A_QUARTER = for_all(f"{NOTHING} + p2[t]/4")
SLOPE = "sum(p2[t] * prod(1 - p1[s] - p2[s] - m[s] + p2[s]/4, s, 1, T, s != t), t, 1, T)"

bound = formula("miss <= A - B + C + W", symbols=meaning("miss A B C W"))
closed_form = claim(
    "lem:display-ads-two-way-closed-form-basic",
    "An agent gets no heavy item with probability at most A - B + C + W, and the last three terms add up to at most 0.",
    paper=at(3187, 41, "lemma"),
    states={"bound": bound, "remark": (nonpositive := formula("-B + C + W <= 0", symbols=meaning("B C W")))},
    checks=[
        *both(three_steps, bound, each_level),
        exhaustive(nearly_tight, bound, each_level),
        interval(nonpositive, symbols="A", using=ordered),
    ],
    depends_on=basic,
    steps=[
        step(
            3194,
            over_time(
                f"{after_three_steps('A - B + C + W', starts('A B C W'), updates('A B C W'))} == {A} - {B} + {C} + {W}",
                sizes=[3],
                symbols=MASSES,
            ),
            "the recurrences that the inductions use give the printed expression",
        ),
        step(3214, both(two_steps, by_counting, each_realisation_averaged), "averaged over the surrogates"),
        step(
            3230,
            exhaustive(nearly_tight, formula("miss == C + W", "y_light == 0", symbols="miss, C, W"), each_level),
            "the bound is exact when no item is light and no partner returns",
        ),
        step(
            3241,
            over_time(
                f"{PART_A} == {over_subsets(['p2[t]/2', 'm[t]', NOTHING])} "
                f"== {for_all(f'p2[t]/2 + m[t] + {NOTHING}')} == {A}",
                sizes=[3],
                symbols=MASSES,
            ),
            "part (a)",
        ),
        step(
            3253,
            over_time(f"{PART_B} == {over_subsets(['p2[t]/2', NOTHING])} == {B}", sizes=[3], symbols=MASSES),
            "part (b)",
        ),
        step(
            3261,
            derivative(
                "(a + p*x) * (b + q*x) * (c + r*x)",
                "x",
                "p * (b + q*x) * (c + r*x) + q * (a + p*x) * (c + r*x) + r * (a + p*x) * (b + q*x)",
                symbols="a, b, c, p, q, r, x",
            ),
            "the slope of h, for three steps",
        ),
        step(
            3269,
            over_time(f"{PART_C} == {AT_A_QUARTER} + {SLOPE}/4 == {C} + {W}", sizes=[3], symbols=MASSES),
            "part (c)",
        ),
        step(3277, [symbolic("(1 + 0) * 2^0 == 1"), interval("(1 + n) * 2^(-n) <= 1", "n >= 1")]),
    ],
)
set_names = erratum(
    3210,
    "typo",
    "The set of types I_1 is called T_1, and three lines later the set of steps T_- is called I_-.",
    fix="Exchange the letters.",
    affects=closed_form,
)
