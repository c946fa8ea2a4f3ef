"""The arithmetic in one variable: the cost of light items, the side conditions, and the ratio from the rate."""

from verify import (
    at,
    case,
    claim,
    concave,
    derivative,
    erratum,
    formula,
    interval,
    nondecreasing,
    nonincreasing,
    step,
    symbolic,
)

phi_falls = formula("display_phi(b) <= display_phi(a)", where="0 <= a <= b")

light_rises = formula("display_light(a) <= display_light(b)", where="0 <= a <= b <= 1")
light_claim = claim(
    "app:display-ads-y-minus-coef",
    "The cost of light items does not decrease on [0, 1].",
    paper=at(3864),
    states=light_rises,
    checks=interval(light_rises),
    steps=[
        step(3871, nondecreasing("display_light(x)", "x", ["0", "1"])),
        step(3875, derivative("display_light(x)", "x", "exp(-3*x/2) * (1 + 3*x/4 - exp(x/2))", symbols="x")),
        step(3880, concave("1 + 3*x/4 - exp(x/2)", "x", ["0", "1"])),
        step(3881, interval(["1 + 3*0/4 - exp(0/2) == 0", "1 + 3/4 - sqrt(e) > 0"])),
    ],
)

light_is_cheap = formula(
    ["0 <= display_light(z) <= display_light_cost", "2 * display_light_cost <= display_light_slope"],
    where="0 <= z <= 1",
)
light_cost = claim(
    "display/light-cost",
    "A unit of light arrivals costs at most `display_light_cost`, which is at most half of `display_light_slope`.",
    paper=at(3482),
    checks=interval(light_is_cheap, using=light_rises.at(a="z", b="1")),
    steps=[
        step(3482, interval(["display_light(1) == 1/e - 3/(2*e^(3/2))", "1/e - 3/(2*e^(3/2)) < display_light_cost"]))
    ],
)

few_one_way = formula("display_threshold < (display_shift - 1 + log(2)) / 2")
large_moment = formula("exp(-y) * exp(-display_threshold/2) <= display_shifted(y, display_shift)", where="0 <= y <= 1")
RELATIVE = "display_phi((y - display_shift)/2) + display_light_slope * (1 - y) * exp(y)"
side_conditions = claim(
    "display/side-conditions",
    "The threshold on the second moment suits both cases in the proof of Theorem 44.",
    paper=at(3586),
    states={"small": few_one_way, "large": large_moment},
    checks=[interval(few_one_way), interval(large_moment)],
    steps=[
        step(3607, nonincreasing(RELATIVE, "y", ["display_shift", "1"])),
        step(3611, interval("display_phi((1 - display_shift)/2) > display_floor > exp(-display_threshold/2)")),
    ],
)
lost_zero = erratum(
    3586,
    "typo",
    "The threshold has lost a zero.",
    reads="0.665",
    printed=interval("0.665 < (display_shift - 1 + log(2)) / 2"),
    repair=side_conditions,
    fix="Write 0.0665, as two lines later.",
    affects="thm:general-socs-display-ads",
)

early = formula("1 - exp(-y) >= display_early_ratio * y", where="0 <= y <= display_split")
CHORD = "(1 - exp(-display_split)) / display_split"
baseline_part = claim(
    "display/baseline-part",
    "Up to `display_split`, the baseline rate is worth `display_early_ratio` of the allocation.",
    paper=at(3904),
    checks=interval(early),
    steps=[
        step(3902, concave("1 - exp(-y)", "y", ["0", "display_split"])),
        step(3904, interval(f"1 - exp(-y) >= {CHORD} * y > display_early_ratio * y", "0 < y < display_split")),
    ],
)
concavity_slip = erratum(
    3902,
    "typo",
    "The function exp(-y) is called concave; it is convex.",
    reads="`exp(-y)` is concave.",
    printed=concave("exp(-y)", "y", ["0", "display_split"]),
    repair=baseline_part,
    fix="Write 1 - exp(-y).",
    affects=baseline_part,
)

LATE = "display_split <= y <= 1"
GAP = [
    "u(y) = y - display_shift",
    "E(y) = exp(-y) * exp(-u(y)/2)",
    "k = display_light_slope - display_ratio",
    "f(y) = 1 - E(y) * (1 + u(y)/2) - display_light_slope * (1 - y) - display_ratio * y",
]
true_slope = derivative("f(y)", "y", "E(y) * (1 + 3*u(y)/4) + k", LATE, let=GAP)
worth = formula("1 - display_rate(y) >= display_ratio * y", where="0 <= y <= 1")
ratio_from_rate = claim(
    "display/ratio-from-rate",
    "The rate of Theorem 44 is worth `display_ratio` of every fractional allocation.",
    paper=at(3513),
    checks=interval(worth, cases=["y <= display_split", case("y >= display_split")]),
    depends_on=baseline_part,
    steps=[
        step(3904, interval("1 - display_rate(y) >= 1 - exp(-y)", "0 <= y < display_split")),
        step(3911, interval("f(y) > 0", LATE, let=GAP)),
        step(3919, true_slope, "as repaired"),
        step(3921, interval("E(y) * (1/2 + 3*u(y)/4) <= E(display_split) * (1/2 + 3*u(1)/4)", LATE, let=GAP)),
        step(3927, nonincreasing("f(y)", "y", ["display_split", "1"], let=GAP)),
        step(3931, symbolic("f(1) == 1 - exp(-1) * display_phi((1 - display_shift)/2) - display_ratio", let=GAP)),
    ],
)
printed_margins = claim(
    "display/printed-margins",
    "The closed expressions at the end of the appendix have the values that it prints.",
    paper=at(3922),
    checks=interval(
        [
            "exp(-0.9) * (1/2 + 3/4 * (1 - 0.44)) * exp(-(0.9 - 0.44)/2) == exp(-display_exponent) * display_factor",
            "exp(-display_exponent) * display_factor + 1/15 - 0.644 < -display_descent",
            "1 - exp(-1) * display_phi((1 - 0.44)/2) - 0.644 > display_margin",
        ]
    ),
)
wrong_slope = erratum(
    3919,
    "false step",
    "Neither expression is the derivative of f, the two differ, and the slope is not below -0.28.",
    reads="Two expressions for the derivative of f, and the bound -0.28.",
    printed=[
        derivative("f(y)", "y", "3/2 * E(y) * (1 + u(y)/2) - E(y) * (1 + u(y)/2) + k", LATE, let=GAP),
        derivative("f(y)", "y", "E(y) * (1/2 + 3*u(y)/4) + k", LATE, let=GAP),
        symbolic("3/2 * E(y) * (1 + u(y)/2) - E(y) * (1 + u(y)/2) == E(y) * (1/2 + 3*u(y)/4)", LATE, let=GAP),
        interval("E(y) * (1 + 3*u(y)/4) + k < -display_descent", LATE, let=GAP),
    ],
    repair=[true_slope, interval("E(display_split) * (1 + 3*u(1)/4) + k < 0", let=GAP)],
    fix="The first bracket of line 3920 begins with 1, not 1/2. The slope is still negative, which is enough.",
    affects=ratio_from_rate,
)
