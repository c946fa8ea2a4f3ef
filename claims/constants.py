"""What each argument gives for its ratio, and for the two shifts. Each section names its other constants itself."""

import re
from pathlib import Path

from verify import constant

_THEORIES = "\n".join(path.read_text(encoding="utf-8") for path in Path(__file__).parent.rglob("*.thy"))
_NUMBERS = dict(re.findall(r"^constant (\w+) = (\S+)", _THEORIES, flags=re.MULTILINE))


def stated(name: str) -> tuple[str, str]:
    """A constant's name and its number, which only the theory that states it writes down."""
    return name, _NUMBERS[name]


matching_ratio = constant(
    *stated("matching_ratio"),
    "the ratio for non-IID matching",
    line=1359,
    value="1 - matching_rate(1)",
    claim="matching/ratio-from-rate",
    side="below",
)
random_order_ratio = constant(
    *stated("random_order_ratio"),
    "the ratio for matching in random order and in the query-commit model",
    line=1615,
    value="1 - random_order_rate(1)",
    claim="matching/random-order-ratio-from-rate",
    side="below",
)
adwords_ratio = constant(
    *stated("adwords_ratio"),
    "the ratio for stochastic AdWords",
    line=2747,
    value="1 - adwords_rate(1)",
    claim="adwords/ratio-from-rate",
    side="below",
)
adwords_shift = constant(
    *stated("adwords_shift"),
    "how much of y the rate of Theorem 33 writes off as large one-way types",
    line=2734,
    value="adwords_one_way_cap + 6 * adwords_squares_cut",
    claim="adwords/small-squares",
    side="above",
    free=("0.36", "0.5"),
)
display_ratio = constant(
    *stated("display_ratio"),
    "the competitive ratio for Stochastic Display Ads",
    line=3521,
    value="1 - display_rate(1)",
    claim="display/ratio-from-rate",
    side="below",
)
display_shift = constant(
    *stated("display_shift"),
    "the most one-way allocation when the second moment is below the threshold",
    line=3502,
    value="1 - log(2) + 2 * display_threshold",
    claim="display/side-conditions",
    side="above",
    free=("0.43", "0.45"),
)
adversarial_ratio = constant(
    *stated("adversarial_ratio"),
    "the competitive ratio of Balance-OCS for adversarial AdWords",
    line=3007,
    lower="ocs_floor",
    upper="ocs_ceiling",
    claim="adversarial/ratio-from-rate",
    side="below",
)

improved_random_order_ratio = constant(
    *stated("improved_random_order_ratio"),
    "the ratio for random order and the query-commit model, from a sharper analysis of the same algorithm",
    value="1 - improved_random_order_rate(1)",
    claim="beyond/random-order-ratio-from-rate",
    side="below",
    beyond=True,
)
improved_adwords_ratio = constant(
    *stated("improved_adwords_ratio"),
    "the ratio for stochastic AdWords, from a sharper analysis of the same algorithm",
    value="1 - improved_adwords_rate(1)",
    claim="beyond/adwords-ratio-from-rate",
    side="below",
    beyond=True,
)
improved_display_ratio = constant(
    *stated("improved_display_ratio"),
    "the ratio for Stochastic Display Ads, from a sharper analysis of the same algorithm",
    value="1 - improved_display_rate(1)",
    claim="beyond/display-ratio-from-rate",
    side="below",
    beyond=True,
)
