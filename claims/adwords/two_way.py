"""The rate of the two-way SOCS for AdWords (Theorem 20): lines 1869-1882 and 2564-2606."""

from claims.adwords.contributions import by_kind
from claims.adwords.elementary import square_falls, symmetrised, times
from claims.adwords.measuring.instances import measured, pairs_only, rare_steps
from claims.adwords.measuring.runs import each_agent
from claims.adwords.notation import about, meanings
from claims.adwords.unspent_budget import TWO_FACTORS, two_factors
from verify import at, claim, have, interval, step, symbolic

rate = about("u, y, yL1", "u <= adwords_two_way_rate(y)", ["0 <= y <= 1", "yL1 == 0"])
theorem = claim(
    "thm:two-way-socs-adwords",
    "When every item is halved between two agents, so that yL1 = 0, the two-way SOCS leaves at most "
    "`adwords_two_way_rate(y)` of an agent's budget unspent in expectation, for y up to 1. Bids are cut to the "
    "budget, and every arrival counts.",
    paper=at(1869, 20, "theorem"),
    states=rate,
    checks=[
        interval(
            rate,
            symbols=meanings("yL2, yS"),
            let="mean = (yL2 + yS) / 2",
            have=[
                have(["yL2 >= 0", "yS >= 0", "yL2 + yS <= 1", "mean >= y/2"], using=by_kind),
                square_falls.at(x="mean", z="y/2"),
                symmetrised.at(a="yL2", b="yS"),
                times.at(a=TWO_FACTORS, b="adwords_large_factor(y/2)^2", c="exp(-y)"),
                two_factors,
            ],
        ),
        *measured(rate, each_agent, pairs_only, rare_steps),
    ],
    steps=[
        step(1882, interval("adwords_two_way_rate(y) < exp(-y)", "0 < y <= 1")),
        step(2604, symbolic("adwords_two_way_rate(y) == exp(-y) * (3/4 + 1/4 * (1 + y/4) / exp(y/4))^2", "y >= 0")),
    ],
)
