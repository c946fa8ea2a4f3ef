"""The contribution of small bids (Lemma 28): lines 2287-2345."""

from claims.adwords.elementary import tangent, times
from claims.adwords.measuring.instances import measured, one_agent, rare_steps
from claims.adwords.measuring.runs import each_agent, each_step
from claims.adwords.notation import about, meanings
from verify import at, claim, formula, induction, interval, over_time, step, symbolic

SMALL = "0 <= Y <= adwords_large_bid"

spread = about(
    "ES, ER, ES_next, ER_next, dS",
    [
        "ES_next <= (1 - dS / adwords_large_bid) * ES + dS / adwords_large_bid * ER",
        "ER_next <= (1 - dS / adwords_large_bid) * ER",
        "0 <= dS <= adwords_large_bid",
    ],
)
one_step = claim(
    "adwords/small-step",
    "Replacing a step's small bid by one of 2/3 or nothing, with the same mean, leaves more budget unspent.",
    paper=at(2305),
    states=spread,
    checks=measured(spread, each_step, one_agent),
    steps=[
        step(2305, interval("0 <= 3/2 * Y <= 1", SMALL), "The replacement's probability is one."),
        step(2309, symbolic("adwords_large_bid * (3/2 * Y) == Y", SMALL)),
        step(
            2315,
            interval(
                "max(left - Y, 0) <= (1 - 3/2 * Y) * left + 3/2 * Y * max(left - adwords_large_bid, 0)",
                [SMALL, "left >= 0"],
            ),
            "In each outcome of the other steps.",
        ),
    ],
)

poisson_step = formula("(1 - p) * (1 + y/2) + p/3 <= exp(-p) * (1 + y/2 + p/3)", ["p >= 0", "y >= 0"])
bound = about("ES, yS", "ES <= exp(-3/2 * yS) * (1 + yS/2)")
lemma = claim(
    "lem:adwords-S",
    "Small bids alone, selected independently, leave at most exp(-3 yS/2) (1 + yS/2) of the budget in expectation.",
    paper=at(2287, 28, "lemma"),
    states=bound,
    checks=[
        induction(
            bound,
            state=meanings("ES, ER, yS"),
            start={"ES": 1, "ER": "1 - adwords_large_bid", "yS": 0},
            inputs=meanings("dS"),
            step={"yS": "yS + dS"},
            let=["p = dS / adwords_large_bid", "E = exp(-3/2 * yS)"],
            using=[
                spread,
                times.at(a="ES", b="E * (1 + yS/2)", c="1 - p"),
                times.at(a="ER", b="E/3", c="p"),
                times.at(a="ER", b="E/3", c="1 - p"),
                tangent.at(x="p"),
                times.at(a="1 - p", b="exp(-p)", c="E/3"),
                poisson_step.at(p="p", y="yS"),
                times.at(a="(1 - p) * (1 + yS/2) + p/3", b="exp(-p) * (1 + yS/2 + p/3)", c="E"),
            ],
            invariant=["ES <= E * (1 + yS/2)", "ER <= E/3", "yS >= 0"],
        ),
        *measured(bound, each_agent, one_agent, rare_steps),
    ],
    steps=[
        step(2319, interval("exp(-3/2 * y) >= 1 - 3/2 * y", "y >= 0"), "The coupling exists: Z is 0 more often."),
        step(2322, symbolic("adwords_large_bid * (3/2 * y) == y", symbols="y")),
        step(
            2329,
            interval(
                "(1 - p) * left + p * max(left - 2/3, 0) <= exp(-p) * (left + p * max(left - 2/3, 0))",
                ["0 <= p <= 1", "0 <= left <= 1"],
                cases=["left <= 2/3", "left >= 2/3"],
            ),
            "One Bernoulli variable against its Poisson variable, in each outcome of the others.",
        ),
        step(2335, over_time("sum(3/2 * y[t], t, 1, T) == 3/2 * sum(y[t], t, 1, T)", symbols="y")),
        step(2342, symbolic("exp(-3/2*y) + 3/2*y * exp(-3/2*y) / 3 == exp(-3/2*y) * (1 + y/2)", symbols="y")),
    ],
)
