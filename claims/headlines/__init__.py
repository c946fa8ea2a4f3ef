"""The front door: each competitive ratio, and the theorems in this folder that state it."""

from verify import headline

OUR_PRICES = "For a finite Balance with our prices, not the paper's."

headlines = [
    headline("matching_ratio", "cor:vertex-weighted-matching", "Matching, non-IID"),
    headline(
        "random_order_ratio",
        ["cor:vertex-weighted-matching-random-order", "cor:vertex-weighted-matching-query-commit"],
        "Matching, random order and query-commit",
    ),
    headline("adwords_ratio", "cor:stochastic-adwords", "Stochastic AdWords"),
    headline("display_ratio", "cor:display-ads", "Stochastic Display Ads"),
    headline("adversarial_ratio", "cor:adwords", "Adversarial AdWords", note=OUR_PRICES),
]

improved = [
    headline(
        "improved_random_order_ratio",
        ["beyond/random-order-ratio", "beyond/query-commit-ratio"],
        "Matching, random order and query-commit",
        beyond=True,
    ),
    headline("improved_adwords_ratio", "beyond/adwords-ratio", "Stochastic AdWords", beyond=True),
    headline("improved_display_ratio", "beyond/display-ratio", "Stochastic Display Ads", beyond=True),
    headline(
        "improved_adversarial_ratio", "beyond/adversarial-ratio", "Adversarial AdWords", beyond=True, note=OUR_PRICES
    ),
]
