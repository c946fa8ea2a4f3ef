"""The five ratios and the two shifts that they depend on. Each section names its other constants itself."""

from verify import constant

matching_ratio = constant(
    "matching_ratio",
    "0.69",
    "the ratio for non-IID matching",
    line=1359,
    value="1 - matching_rate(1)",
    claim="matching/ratio-from-rate",
    side="below",
)
random_order_ratio = constant(
    "random_order_ratio",
    "0.705",
    "the ratio for matching in random order and in the query-commit model",
    line=1615,
    value="1 - random_order_rate(1)",
    claim="matching/random-order-ratio-from-rate",
    side="below",
)
adwords_ratio = constant(
    "adwords_ratio",
    "0.6338",
    "the ratio for stochastic AdWords",
    line=2747,
    value="1 - adwords_rate(1)",
    claim="adwords/ratio-from-rate",
    side="below",
)
adwords_shift = constant(
    "adwords_shift",
    "0.417",
    "how much of y the rate of Theorem 33 writes off as large one-way types",
    line=2734,
    value="adwords_one_way_cap + 6 * adwords_squares_cut",
    claim="adwords/small-squares",
    side="above",
    free=("0.36", "0.5"),
)
display_ratio = constant(
    "display_ratio",
    "0.644",
    "the competitive ratio for Stochastic Display Ads",
    line=3521,
    value="1 - display_rate(1)",
    claim="display/ratio-from-rate",
    side="below",
)
display_shift = constant(
    "display_shift",
    "0.44",
    "the most one-way allocation when the second moment is below the threshold",
    line=3502,
    value="1 - log(2) + 2 * display_threshold",
    claim="display/side-conditions",
    side="above",
    free=("0.43", "0.45"),
)
adversarial_ratio = constant(
    "adversarial_ratio",
    "0.504",
    "the competitive ratio of Balance-OCS for adversarial AdWords",
    line=3007,
    lower="ocs_floor",
    upper="ocs_ceiling",
    claim="adversarial/ratio-from-rate",
    side="below",
)
