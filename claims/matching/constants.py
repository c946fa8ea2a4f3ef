"""The rate and the ratio of the plain reduction in Section 4.2. The other rates are in the theory files."""

from verify import constant, define

black_box_rate = define(
    "black_box_rate(y) = (1 + max(y - 1 + ln(2), 0)) * exp(-y - max(y - 1 + ln(2), 0))",
    "the rate of the plain reduction to pairs, when one-way types bring at most 1 - ln 2",
    line=1287,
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
