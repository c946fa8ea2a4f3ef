"""The rate of the general SOCS for AdWords (Theorem 33): lines 2730-2743 and 2865-2928."""

from claims.adwords.contributions import by_kind
from claims.adwords.critical_types import LP_CONSTRAINT, cap, sums
from claims.adwords.elementary import loss_grows, square_falls, symmetrised, times
from claims.adwords.measuring.instances import measured, one_agent, rare_steps, three_agents
from claims.adwords.measuring.runs import each_agent
from claims.adwords.notation import about, meanings
from claims.adwords.products import by_heaviest_step, by_squares, heaviest_critical
from claims.adwords.unspent_budget import by_product, two_factors
from verify import at, case, claim, erratum, formula, have, interval, step

GAIN = "adwords_large_factor(max(y - adwords_shift, 0) / 2)^2"

within_shift = formula("adwords_one_way_cap + 6*Q <= adwords_shift", "0 <= Q <= adwords_squares_cut")
small_squares = claim(
    "adwords/small-squares",
    "While Q is at most `adwords_squares_cut`, the cap on large one-way types is at most `adwords_shift`.",
    paper=at(2899),
    states=within_shift,
    checks=interval(within_shift),
    steps=[step(2899, interval("adwords_squares_cut < (adwords_shift - adwords_one_way_cap) / 6"))],
)

least = formula(f"{GAIN} > adwords_least_factor", "0 <= y <= 1")
beyond_cut = formula("exp(-Q/2) < adwords_least_factor", "Q >= adwords_squares_cut")
large_squares = claim(
    "adwords/large-squares",
    "The rate never gains more than `adwords_least_factor` over the baseline, and a Q past the cut gains more.",
    paper=at(2917),
    states={"least": least, "cut": beyond_cut},
    checks=[interval(least), interval(beyond_cut)],
    steps=[
        step(
            2917,
            interval(
                "(3/4 + 1/4 * (1 + r/4) / exp(r/4))^2 > adwords_least_factor > exp(-adwords_squares_cut / 2)",
                let="r = 1 - adwords_shift",
            ),
        )
    ],
)

heavy = formula("exp(m) * (1 - m) < adwords_least_factor", "m >= adwords_step_cut / 2")
heavy_step = claim(
    "adwords/heavy-step",
    "One step with q^t above `adwords_step_cut` gains more over the baseline than the rate does.",
    paper=at(2921),
    states=heavy,
    checks=[
        interval(heavy, using=loss_grows.at(x="m", z="adwords_heavy_load")),
        interval("exp(adwords_heavy_load) * adwords_heavy_rest < adwords_heavy_factor <= adwords_least_factor"),
    ],
    steps=[
        step(
            2925,
            interval("exp(m) * (1 - m) <= exp(adwords_heavy_load) * adwords_heavy_rest", "m >= adwords_heavy_load"),
        )
    ],
)
heavy_slip = erratum(
    2925,
    "false step",
    "0.8 exp(0.2) is 0.9771, which is not below 0.97. The proof needs only 0.99518.",
    printed=interval("exp(adwords_heavy_load) * adwords_heavy_rest < 0.97"),
    repair=heavy_step,
    fix="Write 0.98.",
    affects=heavy_step,
)

few_one_way = about("u, y, yL1", "u <= adwords_rate(y)", ["0 <= y <= 1", "yL1 <= adwords_shift"])
main_case = claim(
    "adwords/few-one-way-types",
    "If large one-way types bring at most `adwords_shift`, the rest of y earns the rate of Theorem 33.",
    paper=at(2894),
    states=few_one_way,
    checks=interval(
        few_one_way,
        symbols=meanings("yL2, yS"),
        let=["L(z) = adwords_large_factor(z)", "rest = (yL2 + yS) / 2", "least = max(y - adwords_shift, 0) / 2"],
        have=[
            have(["yL2 >= 0", "yS >= 0", "yL2 + yS <= 1", "least <= rest"], using=by_kind),
            square_falls.at(x="rest", z="least"),
            symmetrised.at(a="yL2", b="yS"),
            times.at(a="L(yL2) * adwords_small_factor(yS)", b="L(least)^2", c="exp(-y)"),
            two_factors,
        ],
    ),
)

rate = about("u, y, X, V", "u <= adwords_rate(y)", ["0 <= y <= 1", LP_CONSTRAINT])
theorem = claim(
    "thm:adwords-general-socs",
    "Let bids be cut to the budget, every arrival count, and the allocation satisfy the Stochastic AdWords LP. Then "
    "Type Decomposition and the two-way SOCS leave at most `adwords_rate(y)` of each budget unspent in expectation. Of "
    "the LP, the proof uses only y <= 1 and the constraint on the critical pairs.",
    paper=at(2730, 33, "theorem"),
    states=rate,
    checks=[
        interval(
            rate,
            symbols=meanings("yL1, q, qmax, S, Q, P, m"),
            cases=[
                case(
                    ["qmax <= adwords_step_cut", "Q <= adwords_squares_cut"],
                    have=[have("yL1 <= adwords_shift", using=[sums, cap, within_shift]), few_one_way],
                ),
                case(
                    "Q >= adwords_squares_cut",
                    using=[
                        least,
                        beyond_cut,
                        times.at(a="exp(-Q/2)", b=GAIN, c="exp(-y)"),
                        by_product,
                        by_squares,
                    ],
                ),
                case(
                    "qmax >= adwords_step_cut",
                    using=[
                        least,
                        heaviest_critical,
                        heavy,
                        times.at(a="exp(m) * (1 - m)", b=GAIN, c="exp(-y)"),
                        by_product,
                        by_heaviest_step,
                    ],
                ),
            ],
        ),
        *measured(rate, each_agent, one_agent, three_agents, rare_steps),
    ],
)
