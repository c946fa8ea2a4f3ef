"""The numbers of the section on Display Ads, and two functions of its proofs. The rates are in notation.thy."""

from claims.constants import stated
from verify import constant, define

poisson = define(
    "display_poisson(y1, y2) = exp(-y1 - 3*y2/2) * (1 + y2/2)",
    "the chance of getting no heavy item when steps are infinitesimal and no light item arrives",
    line=3177,
)
light = define(
    "display_light(z) = exp(-z) * (1 - display_phi(z/2))",
    "what a unit of light arrivals can cost an agent with heavy allocation z",
    line=3869,
)

# Lemma 40.
light_cost = constant(
    "display_light_cost",
    "1/30",
    "the most that a unit of light arrivals costs",
    line=3482,
    value="display_light(1)",
    claim="display/light-cost",
    side="above",
)
light_slope = constant(
    *stated("display_light_slope"),
    "the most that a unit of light allocation costs: a two-way arrival counts half",
    line=3177,
    value="2 * display_light(1)",
    claim="display/light-cost",
    side="above",
)

# Theorem 44. The three must move together.
threshold = constant(
    "display_threshold",
    "0.0665",
    "the second moment at which the proof changes its case",
    line=3588,
    value="(display_shift - 1 + log(2)) / 2",
    claim="display/side-conditions",
    side="below",
    free=("0.06", "0.072"),
)
floor = constant(
    "display_floor",
    "0.9674",
    "a lower bound on the rate divided by exp(-y)",
    line=3611,
    value="display_phi((1 - display_shift) / 2)",
    claim="display/side-conditions",
    side="below",
    free=("0.96", "0.975"),
)

# The appendix that turns the rate into the ratio.
split = constant("display_split", "0.9", "the allocation up to which the baseline rate is enough", line=3901)
early_ratio = constant(
    "display_early_ratio",
    "0.659",
    "the ratio that the baseline rate gives up to `display_split`",
    line=3904,
    value="(1 - exp(-display_split)) / display_split",
    claim="display/baseline-part",
    side="below",
)

# No later step needs these four. They describe the printed 0.44 and 0.644, and stay put when those move.
exponent = constant(
    "display_exponent",
    "1.13",
    "the exponent in the printed bound on the slope",
    line=3922,
    value="0.9 + (0.9 - 0.44)/2",
    claim="display/printed-margins",
)
factor = constant(
    "display_factor",
    "0.92",
    "the factor in the printed bound on the slope",
    line=3922,
    value="1/2 + 3/4 * (1 - 0.44)",
    claim="display/printed-margins",
)
descent = constant(
    "display_descent",
    "0.28",
    "minus the printed bound on the slope, which comes from a wrong derivative",
    line=3923,
    value="0.644 - 1/15 - exp(-display_exponent) * display_factor",
    claim="display/printed-margins",
    side="below",
)
margin = constant(
    "display_margin",
    "0.0001",
    "the room that 0.644 leaves at y = 1",
    line=3932,
    value="1 - exp(-1) * display_phi((1 - 0.44)/2) - 0.644",
    claim="display/printed-margins",
    side="below",
)
