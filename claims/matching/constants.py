"""The convergence rates and the ratios of Section 4."""

from verify import constant, define

two_way_rate = define("two_way_rate(y) = (1 + y) * exp(-2*y)", "the rate of Theorem 5, for pairs alone", line=1069)
black_box_rate = define(
    "black_box_rate(y) = (1 + max(y - 1 + ln(2), 0)) * exp(-y - max(y - 1 + ln(2), 0))",
    "the rate of the plain reduction to pairs, when one-way types bring at most 1 - ln 2",
    line=1287,
)
matching_rate = define(
    "matching_rate(y) = piecewise(y <= 1/2, (exp(-2*y) + 3 - 2*y) / 4, exp(-2*y) * ((1 + e)/4 + e/2 * y))",
    "the rate of Theorem 10",
    line=1327,
)
random_order_rate = define(
    "random_order_rate(y) = piecewise(y <= 1/2, (1 + y/2) * exp(-2*y) + y * (1 - y) / 2,"
    " exp(-2*y) * (1 + (1/2 + e/4) * y))",
    "the rate of Theorem 15",
    line=1586,
)
matching_peak = define(
    "matching_peak(z) = piecewise(z <= 1/2, exp(2*z) * (1 - z), e/2)",
    "the paper's h: the largest value of exp(2x) (1 - x) for x up to z",
    line=1539,
)
matching_area = define(
    "matching_area(y) = piecewise(y <= 1/2, (exp(2*y) * (3 - 2*y) - 3) / 4, (e - 3)/4 + e/2 * y)",
    "the integral of `matching_peak` from 0 to y",
    line=1553,
)

black_box_ratio = constant(
    "black_box_ratio",
    "0.688",
    "the ratio of the plain reduction to pairs",
    line=1294,
    value="1 - black_box_rate(1)",
    claim="matching/black-box-ratio-from-rate",
    side="below",
)
