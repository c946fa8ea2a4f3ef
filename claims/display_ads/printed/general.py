"""The paper's own displays in the proof of Theorem 44. The theorem is in rates.thy."""

from claims.display_ads.printed.signs import products
from claims.display_ads.printed.univariate import few_one_way, large_moment, phi_falls
from verify import case, clarification, displays, formula, have, interval, over_time, step, symbolic

# Lemmas 40 and 46 in terms of the allocation y, its two-way part y2, and its second moment S.
LEMMAS = [
    "0 <= y2 <= y <= 1",
    "miss <= exp(-y - S/2)",
    "miss <= exp(-y) * display_phi(y2/2) + display_light_slope * (1 - y)",
    "y2 >= y - 1 + log(2) - 2*S",
]
exp_rises = formula("exp(a) <= exp(b)", "a <= b")
EXCESS = "max(y - display_shift, 0)"
case_split = interval(
    "miss <= display_shifted(y, display_shift)",
    LEMMAS,
    cases=[
        case(
            "S <= display_threshold",
            have=[
                have("y2 >= y - display_shift", using=few_one_way),
                have(f"{EXCESS}/2 <= y2/2", given=["0 <= y2", "y2 >= y - display_shift"]),
                phi_falls.at(a=f"{EXCESS}/2", b="y2/2"),
                products(("exp(-y)", f"display_phi({EXCESS}/2) - display_phi(y2/2)")),
            ],
        ),
        case("S > display_threshold", using=[exp_rises.at(a="-y - S/2", b="-y - display_threshold/2"), large_moment]),
    ],
)
SHARES = "0 <= d[t] <= 1"
BEFORE = "exp(-sum(d[t], t, 1, T))"
theorem = displays(
    "thm:general-socs-display-ads",
    [
        step(3546, symbolic("display_poisson(y1, y2) == exp(-y1 - y2) * exp(-y2/2) * (1 + y2/2)", symbols="y1, y2")),
        step(3586, case_split, "both cases, from Lemmas 40 and 46"),
        step(
            3596,
            over_time(
                f"prod(1 - d[t], t, 1, T) == {BEFORE} * prod(exp(d[t]) * (1 - d[t]), t, 1, T)", SHARES, sizes=[3]
            ),
        ),
        step(3598, interval("0 <= exp(d) * (1 - d) <= exp(-d^2/2)", "0 <= d <= 1"), "factor by factor"),
        step(3599, interval("log(1 - x) <= -x - x^2/2", "0 <= x < 1")),
        step(3601, over_time("prod(exp(-d[t]^2/2), t, 1, T) == exp(-sum(d[t]^2, t, 1, T)/2)", SHARES, sizes=[3])),
    ],
)
rate_for_probability = clarification(
    3535,
    "Here g(y) stands for the probability of a miss. As the rate, it can exceed the second bound.",
    also_at=3542,
    printed=interval(
        "display_rate(y1 + y2) <= display_poisson(y1, y2) + display_light_slope * (1 - y1 - y2)",
        ["y1 >= 0", "y2 >= 0", "y1 + y2 <= 1"],
    ),
    repair="lem:display-ads-two-way-general",
    fix="Write the probability of a miss for g(y).",
    affects="thm:general-socs-display-ads",
)
