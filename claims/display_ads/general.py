"""Theorem 44 and Corollary 45: the general SOCS for Display Ads, and its competitive ratio."""

from claims.display_ads.converse_jensen import inequality
from claims.display_ads.instances import both, nearly_tight, solved, three_steps
from claims.display_ads.measures import each_feasible_level
from claims.display_ads.notation import at_most_one, band, by_levels, meaning, not_negative, totals
from claims.display_ads.poisson_bound import with_moment
from claims.display_ads.signs import exp_rises, products
from claims.display_ads.two_way import first_bound, second_bound
from claims.display_ads.univariate import few_one_way, large_moment, phi_falls, worth
from verify import (
    Check,
    Formula,
    at,
    case,
    claim,
    erratum,
    exhaustive,
    formula,
    have,
    induction,
    interval,
    over_time,
    proof,
    step,
    symbolic,
    use,
)

EXCESS = "max(y - display_shift, 0)"
WITH_MOMENT = "miss <= exp(-y - S/2)"
TWO_WAY = "miss <= exp(-y) * display_phi(y2/2) + display_light_slope * (1 - y)"
ONE_WAY = "y2 >= y - 1 + log(2) - 2*S"
SHIFTED = "miss <= display_shifted(y, display_shift)"

# Lemmas 40 and 46 in terms of y.
ranges = formula(["0 <= y2 <= y <= 1", "S >= 0"], symbols=meaning("y y2 S"))
first_in_y = formula(WITH_MOMENT, symbols=meaning("miss y S"))
second_in_y = formula(TWO_WAY, symbols=meaning("miss y y2"))
mostly_two_way = formula(ONE_WAY, symbols=meaning("y y2 S"))
OTHERS = meaning("y y1 y2 y_light A L S")
in_terms_of_y = claim(
    "display/bounds-in-y",
    "For an allocation that satisfies the LP, both bounds of Lemma 40 apply, and by Lemma 46 all but 1 - ln 2 + 2S of "
    "the allocation is two-way.",
    paper=at(3524),
    states={"ranges": ranges, "first": first_in_y, "second": second_in_y, "two-way": mostly_two_way},
    checks=[
        interval(ranges, symbols=OTHERS, using=[not_negative, at_most_one, totals]),
        interval(
            first_in_y,
            symbols=OTHERS,
            have=[have("miss <= exp(-y1 - y2 - S/2)", using=[first_bound, with_moment]), totals],
        ),
        interval(second_in_y, symbols=OTHERS, using=[at_most_one, second_bound, totals]),
        interval(mostly_two_way, symbols=OTHERS, using=[inequality, totals]),
    ],
)

rate = formula(["miss <= display_rate(y)", "0 <= y <= 1"], symbols=meaning("miss y"))
case_split = interval(
    rate,
    symbols=meaning("y2 S"),
    have=[
        ranges,
        have("miss <= exp(-y)", using=[exp_rises.at(a="-y - S/2", b="-y"), first_in_y]),
        have(
            SHIFTED,
            cases=[
                case(
                    "S <= display_threshold",
                    have=[
                        have("y2 >= y - display_shift", using=[mostly_two_way, few_one_way]),
                        have(f"{EXCESS}/2 <= y2/2", given=["0 <= y2", "y2 >= y - display_shift"]),
                        phi_falls.at(a=f"{EXCESS}/2", b="y2/2"),
                        products(("exp(-y)", f"display_phi({EXCESS}/2) - display_phi(y2/2)")),
                        second_in_y,
                    ],
                ),
                case(
                    "S > display_threshold",
                    using=[exp_rises.at(a="-y - S/2", b="-y - display_threshold/2"), large_moment, first_in_y],
                ),
            ],
        ),
    ],
    given=["miss <= exp(-y)", SHIFTED, "0 <= y <= 1"],
)
SHARES = "0 <= d[t] <= 1"
BEFORE = "exp(-sum(d[t], t, 1, T))"
theorem = claim(
    "thm:general-socs-display-ads",
    "For an allocation that satisfies the Stochastic Matching LP, each agent gets no item of weight w or more with "
    "probability at most `display_rate(y)`, where y is its allocation from such items.",
    paper=at(3493, 44, "theorem"),
    states=rate,
    checks=[
        case_split,
        *both(three_steps, rate, each_feasible_level),
        exhaustive(nearly_tight, rate, each_feasible_level),
    ],
    steps=[
        step(3546, symbolic("display_poisson(y1, y2) == exp(-y1 - y2) * exp(-y2/2) * (1 + y2/2)", symbols="y1, y2")),
        step(
            3596,
            over_time(
                f"prod(1 - d[t], t, 1, T) == {BEFORE} * prod(exp(d[t]) * (1 - d[t]), t, 1, T)", SHARES, sizes=[3]
            ),
        ),
        step(3598, interval("0 <= exp(d) * (1 - d) <= exp(-d^2/2)", "0 <= d <= 1"), "factor by factor"),
        step(3601, over_time("prod(exp(-d[t]^2/2), t, 1, T) == exp(-sum(d[t]^2, t, 1, T)/2)", SHARES, sizes=[3])),
    ],
)
rate_for_probability = erratum(
    3535,
    "typo",
    "Here and at line 3542, g(y) stands for the probability of a miss. As the rate, it can exceed the second bound.",
    printed=interval(
        "display_rate(y1 + y2) <= display_poisson(y1, y2) + display_light_slope * (1 - y1 - y2)",
        ["y1 >= 0", "y2 >= 0", "y1 + y2 <= 1"],
    ),
    repair="lem:display-ads-two-way-general",
    fix="Write the probability of a miss for g(y).",
    affects=theorem,
)


def competitive(ratio: str) -> Formula:
    return formula(f"alg >= {ratio} * opt", symbols=meaning("alg opt"))


def level_by_level(ratio: str, rate: Formula, worth: Formula) -> Check:
    """Add up a rate, and what it is worth, over the agents and their weights; then compare the LP with the optimum."""
    return induction(
        competitive(ratio),
        state=meaning("got wanted"),
        start={"got": "0", "wanted": "0"},
        inputs=meaning("gap miss y"),
        step={"got": "got + gap * (1 - miss)", "wanted": "wanted + gap * y"},
        symbols={**meaning("total"), "lp": "the LP's optimum"},
        using=[band, rate, worth, products(("gap", f"1 - miss - {ratio} * y"))],
        invariant=f"got >= {ratio} * wanted",
        finish=proof(using=[by_levels, use("lp/matching-solution", "objective"), use("model/optimum-as-run")]),
    )


guarantee = competitive("display_ratio")
corollary = claim(
    "cor:display-ads",
    "Rounding the optimum of the Stochastic Matching LP with the SOCS is `display_ratio`-competitive for Stochastic "
    "Display Ads. The corollary does not speak of running time, which is the subject of Lemma 2.",
    paper=at(3519, 45, "corollary"),
    states=guarantee,
    checks=[level_by_level("display_ratio", rate, worth), *both(solved, guarantee, dict)],
)
