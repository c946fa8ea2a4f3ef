"""The paper's algorithm for stochastic AdWords earns more than the paper shows.

Theorem 33 loses in two places: it symmetrises its two factors, and it pays for steps of positive size through a case
split on Q. Here each factor gets its own tangent, and such steps pay for themselves, so the bound is weakest in the
Poisson limit.
"""

from claims.adwords.contributions import by_kind
from claims.adwords.critical_types import LP_CONSTRAINT, cap
from claims.adwords.elementary import both_smaller, exp_grows, factors, times
from claims.adwords.measuring.instances import measured, one_agent, rare_steps, three_agents
from claims.adwords.measuring.runs import each_agent
from claims.adwords.measuring.solved import end_to_end, solved
from claims.adwords.notation import about, meanings
from claims.adwords.ratio import TOTALS, over_the_agents
from claims.adwords.unspent_budget import TWO_FACTORS
from claims.beyond.adwords_uneven_steps import sharper, squares
from verify import case, claim, formula, have, interval, step

LARGE_TANGENT = "exp(improved_adwords_large_intercept - improved_adwords_slope * yL2)"
SMALL_TANGENT = "exp(improved_adwords_small_intercept - improved_adwords_slope * yS)"
HEAVY = "S >= adwords_step_cut^2"

large_tangent = about("yL2", f"adwords_large_factor(yL2) <= {LARGE_TANGENT}", "0 <= yL2 <= 1")
small_tangent = about("yS", f"adwords_small_factor(yS) <= {SMALL_TANGENT}", "0 <= yS <= 1")
tangents = claim(
    "beyond/adwords-tangents",
    "The logarithms of the two factors of Lemma 21 lie below two lines with one slope.",
    beyond=True,
    proof="Both logarithms are concave here. The lines touch them near yL2 = 0.53 and yS = 0.11, the worst split of "
    "1 - `adwords_one_way_cap`.",
    states={"large": large_tangent, "small": small_tangent},
    checks=[interval(large_tangent), interval(small_tangent)],
)

pays = about(
    "S", "improved_adwords_uneven(S) <= exp(-improved_adwords_slope * 3/2 * S)", "0 <= S <= adwords_step_cut^2"
)
heavy_pays = about("S, y", "improved_adwords_uneven(S) <= improved_adwords_gain(y)", [HEAVY, "0 <= y <= 1"])
uneven_steps = claim(
    "beyond/adwords-uneven-steps-pay",
    "Steps of positive size gain more than the 3S/2 that they add to the cap on large one-way types costs.",
    beyond=True,
    proof="Near S = 0 the gain is 0.075 S and the cost 0.039 S. From S = 0.16 on, the gain alone exceeds the rate's.",
    states={"light": pays, "heavy": heavy_pays},
    checks=[interval(pays), interval(heavy_pays)],
)

gain_falls = formula("improved_adwords_gain(x) <= improved_adwords_gain(z)", "z <= x")
below_square = formula("(a - b)^2 >= 0", symbols="a, b")
below_both = formula("x <= min(a, b)", ["x <= a", "x <= b"])
rate = about("u, y, X, V", "u <= improved_adwords_rate(y)", ["0 <= y <= 1", LP_CONSTRAINT])
theorem = claim(
    "beyond/adwords-rate",
    "Under the hypotheses of Theorem 33, at most `improved_adwords_rate(y)` of each budget is unspent in expectation. "
    "This beats the paper's rate near y = 1, where the ratio is decided, but not for every y.",
    beyond=True,
    proof="Start from the sharper Lemma 21, whose factors are each at most 1. If S is at least the square of "
    "`adwords_step_cut`, its last factor is enough. Otherwise no q^t exceeds that cut, so yL2 + yS >= y - "
    "`adwords_one_way_cap` - 3S/2 as in Theorem 33. The tangents turn the two factors into a function of that sum, and "
    "the last factor makes up for the 3S/2.",
    states=rate,
    checks=[
        interval(
            rate,
            symbols=meanings("yL1, yL2, yS, S, Q1, Q2, qmax"),
            let=[f"both = {TWO_FACTORS}", "uneven = improved_adwords_uneven(S)", "gain = improved_adwords_gain(y)"],
            have=[
                have(["0 <= yL2 <= 1", "0 <= yS <= 1", "yL1 + yL2 + yS >= y"], using=by_kind),
                have("S >= 0", using=squares, given="qmax^2 <= S"),
                have("0 <= uneven <= 1", given="S >= 0"),
                have(
                    "0 <= both <= 1",
                    using=[
                        factors.at(x="yL2"),
                        factors.at(x="yS"),
                        both_smaller.at(a="adwords_large_factor(yL2)", b="1", c="adwords_small_factor(yS)", d="1"),
                        times.at(a="0", b="adwords_large_factor(yL2)", c="adwords_small_factor(yS)"),
                    ],
                ),
                have(
                    "u <= exp(-y) * both * uneven",
                    using=[
                        times.at(a="0", b="both", c="uneven"),
                        exp_grows.at(x="-(yL1 + yL2 + yS)", z="-y"),
                        times.at(a="exp(-(yL1 + yL2 + yS))", b="exp(-y)", c="both * uneven"),
                        sharper,
                    ],
                ),
                have("both * uneven <= uneven", using=times.at(a="both", b="1", c="uneven")),
                have(
                    "both * uneven <= gain",
                    cases=[
                        case(HEAVY, using=heavy_pays),
                        case(
                            "S <= adwords_step_cut^2",
                            have=[
                                have(
                                    "qmax <= adwords_step_cut",
                                    using=[squares, below_square.at(a="qmax", b="adwords_step_cut")],
                                    given=["qmax^2 <= adwords_step_cut^2", "(qmax - adwords_step_cut)^2 >= 0"],
                                ),
                                cap,
                                have(
                                    f"both <= {LARGE_TANGENT} * {SMALL_TANGENT}",
                                    using=[
                                        factors.at(x="yL2"),
                                        factors.at(x="yS"),
                                        large_tangent,
                                        small_tangent,
                                        both_smaller.at(
                                            a="adwords_large_factor(yL2)",
                                            b=LARGE_TANGENT,
                                            c="adwords_small_factor(yS)",
                                            d=SMALL_TANGENT,
                                        ),
                                    ],
                                ),
                                pays,
                                both_smaller.at(
                                    a="both",
                                    b=f"{LARGE_TANGENT} * {SMALL_TANGENT}",
                                    c="uneven",
                                    d="exp(-improved_adwords_slope * 3/2 * S)",
                                ),
                                gain_falls.at(x="yL2 + yS + 3/2 * S + adwords_one_way_cap", z="y"),
                            ],
                        ),
                    ],
                ),
                below_both.at(x="both * uneven", a="1", b="gain"),
                times.at(a="both * uneven", b="min(1, gain)", c="exp(-y)"),
            ],
        ),
        *measured(rate, each_agent, one_agent, three_agents, rare_steps),
    ],
)

chord = about("y", "1 - improved_adwords_rate(y) >= improved_adwords_ratio * y", "0 <= y <= 1")
from_rate = claim(
    "beyond/adwords-ratio-from-rate",
    "The improved rate is worth `improved_adwords_ratio` of every fractional allocation.",
    beyond=True,
    proof="The ratio of the two sides is least at y = 1.",
    states=chord,
    checks=interval(chord),
)

competitive = formula("alg >= improved_adwords_ratio * opt", symbols=TOTALS)
corollary = claim(
    "beyond/adwords-ratio",
    "The algorithm of Corollary 34 earns `improved_adwords_ratio` of the optimum in hindsight, under the same "
    "hypotheses. So the 0.634 that the corollary prints is true, though its own proof falls short of it.",
    beyond=True,
    proof="Sum the improved rate over the agents, and compare the LP with the optimum by Lemma 31.",
    states=competitive,
    checks=[
        over_the_agents(competitive, "improved_adwords_ratio", rate, chord),
        *measured(competitive, end_to_end, solved),
    ],
    steps=[step(2755, interval("1 - improved_adwords_rate(y) >= 0.634 * y", "0 <= y <= 1"))],
)
