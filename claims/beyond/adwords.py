"""A better ratio for stochastic AdWords, with the paper's algorithm and LP. The proof is in claims/adwords."""

from verify import constant, displays, interval, step

ratio = constant(
    "improved_adwords_ratio",
    "0.64",
    "the ratio for stochastic AdWords, from a sharper analysis of the same algorithm",
    value="1 - improved_adwords_rate(1)",
    claim="beyond/adwords-ratio-from-rate",
    side="below",
    beyond=True,
)

as_printed = displays(
    "beyond/adwords-ratio", step(2755, interval("1 - improved_adwords_rate(y) >= 0.634 * y", "0 <= y <= 1"))
)
