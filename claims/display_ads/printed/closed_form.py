"""The paper's own displays in the proofs of Lemmas 39 and 41. The lemmas are in given_pairs.thy and rates.thy."""

from itertools import product

from verify import derivative, displays, erratum, induction, interval, over_time, step, symbolic

# In one step, the probabilities of a heavy one-way surrogate, a heavy pair and a light pair.
MASSES = "p1, p2, m"

basic = displays(
    "lem:display-ads-two-way-basic",
    [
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

closed_form = displays(
    "lem:display-ads-two-way-closed-form-basic",
    [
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
    reads="T_1 for a set of types, and I_- for a set of steps.",
    fix="Exchange the letters.",
    affects="lem:display-ads-two-way-closed-form-basic",
)
