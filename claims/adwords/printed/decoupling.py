"""The paper's own displays in the proofs of Lemmas 23, 26 and 27. The lemmas are in decoupling.thy."""

from claims.adwords.instances import on_mixed
from verify import displays, erratum, interval, over_time, step, symbolic

LEMMA_26, LEMMA_27 = "lem:adwords-decomposition", "lem:decoupling-L2"
LARGE = ["adwords_large_bid <= b <= 1", "adwords_large_bid <= c <= 1"]

lemma_23 = displays(
    "lem:adwords-removing-arc",
    step(
        2054,
        interval(
            "(left(b) + left(c)) / 2 <= (left(0) + left(b) + left(c) + left(b + c)) / 4",
            ["b >= 0", "c >= 0"],
            symbols={"r": "what the other steps leave of the budget"},
            let="left(x) = max(r - x, 0)",
        ),
    ),
)

# Small bids and large one-way types together; and the mean, over the surrogates R, of a product.
REST = "both(cost_S(j), cost_L1(j))"
MEAN = "E R ~ realised(all_steps). ({} * {})"
WITH_PAIRS = MEAN.format(f"by_coins(R, picked, {REST}, j, 0)", "bound_L2(j, R)")
SPLIT = MEAN.format("by_coins(R, picked, cost_S(j), j, 0)", "by_coins(R, picked, cost_L1(j), j, 0)")

lemma_26 = displays(
    LEMMA_26,
    [
        step(
            2133,
            interval("max(1 - a - b, 0) <= max(1 - a, 0) * max(1 - b, 0)", ["a >= 0", "b >= 0"]),
            "Used again at line 2190.",
        ),
        step(
            2172,
            interval(
                "(3/4 + 1/4 * (n + 2) * half/2) * (1 - b/2) <= 3/4 + 1/4 * (n + 1) * half",
                ["n >= 0", "half > 0", "0 <= b <= 1"],
            ),
            "One more large two-way type does not raise g; `half` is 2^-n.",
        ),
        step(
            2175,
            on_mixed(
                f"forall j < n. worst_left(cut_cost(j), j) <= {WITH_PAIRS}"
                f" <= worst_left({REST}, j) * E(realised(all_steps), bound_L2(j))"
            ),
        ),
        step(
            2203,
            on_mixed(
                f"forall j < n. worst_left({REST}, j) <= {SPLIT}"
                " <= worst_left(cost_S(j), j) * worst_left(cost_L1(j), j)"
            ),
            "With the positive part in g.",
        ),
    ],
)
lost_subscript = erratum(
    2166,
    "typo",
    "The function g is given the argument R_L, which is not defined.",
    reads="g(R_L)",
    fix="Write R_L2.",
    affects=LEMMA_26,
)
lost_positive_part = erratum(
    2197,
    "typo",
    "g(R_L1) lacks its positive part. As defined, its expectation is 1 - yL1, so the equality at line 2207 fails.",
    reads="g(R_L1) is 1 less the sum of the bids.",
    printed=on_mixed("forall j < n. 1 - yL1(j) = worst_left(cost_L1(j), j)"),
    repair=interval("max(1 - spent - b, 0) <= max(1 - spent, 0)", ["spent >= 0", "b >= 0"]),
    fix="Take the positive part. It is still non-increasing, which is all that negative association needs.",
    affects=LEMMA_26,
)

lemma_27 = displays(
    LEMMA_27,
    [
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
)
stray_expectation = erratum(
    2278,
    "typo",
    "The right side has an expectation that the lemma does not: the types are fixed here.",
    reads="An expectation on the right.",
    fix="Drop the expectation on the right.",
    affects=LEMMA_27,
)
