"""Decoupling the three kinds of contribution (Lemmas 26 and 27): lines 2103-2281."""

from claims.adwords.measuring.box import large_pairs_alone
from claims.adwords.measuring.instances import measured, one_agent, rare_steps, shared_partners, sure_pairs
from claims.adwords.measuring.outcomes import joint_expectations
from claims.adwords.measuring.runs import each_agent, each_agent_alone
from claims.adwords.notation import about, meanings
from verify import at, claim, erratum, formula, interval, over_time, step, symbolic

LARGE = ["adwords_large_bid <= b <= 1", "adwords_large_bid <= c <= 1"]
POSITIVE_PART = interval("max(1 - a - b, 0) <= max(1 - a, 0) * max(1 - b, 0)", ["a >= 0", "b >= 0"])

given_types = formula(
    "u <= (3/4 + 1/4 * (n + 1) * chance) * halves",
    symbols={
        "u": "the expected unspent fraction when exactly n large two-way items arrive, over the marks and coins",
        "n": "their number",
        "chance": "2^-n",
        "halves": "the product of 1 - b/2 over them",
    },
)
marks_and_coins = claim(
    "lem:decoupling-L2",
    "Given n large two-way items with bids b up to the budget, the marks and coins leave at most "
    "(3/4 + (n + 1)/2^(n + 2)) times the product of the 1 - b/2 in expectation.",
    paper=at(2140, 27, "lemma"),
    states=given_types,
    checks=measured(given_types, large_pairs_alone, sure_pairs),
    steps=[
        step(2227, interval("max(left - Y, 0) <= left * (1 - Y)", ["0 <= left <= 1", "0 <= Y <= 1"]), "Step by step."),
        step(2233, symbolic("((1 - 0*b) + (1 - 1*b)) / 2 == 1 - b/2", symbols="b"), "One coin."),
        step(
            2245,
            over_time(
                "max(1 - b - sum(Y[t], t, 1, T), 0) <= (1 - b) * prod(1 - Y[t], t, 1, T)",
                ["0 <= b <= 1", "0 <= Y[t] <= 1"],
                sizes=[1, 2],
            ),
            "Of the two opposite selections, one brings its bid b and the other nothing.",
        ),
        step(2255, symbolic("((1 - b) + (1 - c)) / 2 == 1 - b/2 - c/2", symbols="b, c")),
        step(2257, interval("1 - b/2 - c/2 <= 3/4 * (1 - b/2) * (1 - c/2)", LARGE)),
        step(2278, symbolic("few + (1 - few) * 3/4 == 3/4 + 1/4 * few", symbols={"few": "(n + 1)/2^n"})),
    ],
    depends_on="adwords/two-way-box",
)
stray_expectation = erratum(
    2278,
    "typo",
    "The right side has an expectation that the lemma does not: the types are fixed here.",
    fix="Drop the expectation on the right.",
    affects=marks_and_coins,
)

REST = {"rest": "the expected unspent budget if only small bids and large one-way types counted"}
two_way_apart = formula(
    "alone <= coupled <= rest * W", symbols=meanings("alone, W") | REST | {"coupled": "the expectation of line 2154"}
)
small_apart = formula(
    "rest <= split <= ES * E1", symbols=meanings("ES, E1") | REST | {"split": "the expectation of line 2190"}
)
decoupled = about("alone, ES, W, E1", ["alone <= ES * W * E1", "ES >= 0", "W >= 0", "E1 >= 0"])
decoupling = claim(
    "lem:adwords-decomposition",
    "In the instance of Lemma 24, the expected unspent fraction is at most the product of three expectations: for "
    "small bids, for large two-way types and for large one-way types.",
    paper=at(2113, 26, "lemma"),
    states=decoupled,
    checks=measured(decoupled, each_agent_alone, one_agent, shared_partners, rare_steps),
    steps=[
        step(2133, POSITIVE_PART, "Used again at line 2190."),
        step(
            2172,
            interval(
                "(3/4 + 1/4 * (n + 2) * half/2) * (1 - b/2) <= 3/4 + 1/4 * (n + 1) * half",
                ["n >= 0", "half > 0", "0 <= b <= 1"],
            ),
            "One more large two-way type does not raise g; `half` is 2^-n.",
        ),
        step(2175, measured(two_way_apart, joint_expectations, shared_partners)),
        step(2203, measured(small_apart, joint_expectations, shared_partners), "With the positive part in g."),
    ],
    depends_on=[marks_and_coins, "lem:adwords-disjoint-randomness", "lem:adwords-negative-association"],
)
lost_subscript = erratum(
    2166,
    "typo",
    "The function g is given the argument R_L, which is not defined.",
    fix="Write R_L2.",
    affects=decoupling,
)
lost_positive_part = erratum(
    2197,
    "false step",
    "g(R_L1) lacks its positive part. As defined, its expectation is 1 - yL1, so the equality at line 2207 fails.",
    printed=measured(about("E1, yL1", "1 - yL1 == E1"), each_agent, one_agent)[0],
    repair=interval("max(1 - spent - b, 0) <= max(1 - spent, 0)", ["spent >= 0", "b >= 0"]),
    fix="Take the positive part. It is still non-increasing, which is all that negative association needs.",
    affects=decoupling,
)
