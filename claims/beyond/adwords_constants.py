"""A better rate for stochastic AdWords, with the paper's algorithm and LP."""

from verify import constant, define, headline

slope = constant(
    "improved_adwords_slope",
    "0.0257",
    "the slope shared by the tangents to the logarithms of the two factors of Lemma 21",
    free=("0.02", "0.03"),
    beyond=True,
)
large_intercept = constant(
    "improved_adwords_large_intercept",
    "0.006224",
    "the height at 0 of the tangent for large two-way types",
    free=("0.003", "0.009"),
    beyond=True,
)
small_intercept = constant(
    "improved_adwords_small_intercept",
    "0.001369",
    "the height at 0 of the tangent for small bids",
    free=("0.0005", "0.002"),
    beyond=True,
)
gain = define(
    "improved_adwords_gain(y) = exp(improved_adwords_large_intercept + improved_adwords_small_intercept"
    " - improved_adwords_slope * (y - adwords_one_way_cap))",
    "what the improved analysis gains over the baseline, where that is below 1",
)
rate = define(
    "improved_adwords_rate(y) = exp(-y) * min(1, improved_adwords_gain(y))", "an AdWords rate that is better near 1"
)
uneven = define(
    "improved_adwords_uneven(S) = 1/4 + 3/4 * exp(-S/10)", "what steps of positive size gain, S being as in Theorem 33"
)
ratio = constant(
    "improved_adwords_ratio",
    "0.6353",
    "the ratio for stochastic AdWords, from a sharper analysis of the same algorithm",
    value="1 - improved_adwords_rate(1)",
    claim="beyond/adwords-ratio-from-rate",
    side="below",
    beyond=True,
)
result = headline(ratio, "beyond/adwords-ratio", "Stochastic AdWords", beyond=True)
