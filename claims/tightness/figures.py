"""Each guarantee against the worst instances known, both less the 1 - e^-y of independent rounding."""

from functools import partial

from claims.tightness.recipes import measured, members
from claims.tightness.room import RATES
from verify import plot
from verify.online import ends


def worst_known(number: int) -> list[tuple[str, str]]:
    longest = {member[1]: member for member in members(number)}
    values = {y: float(ends(measured(member).value)[1]) for y, member in longest.items()}
    return [(str(y), f"{value:.9f} - 1 + exp(-{y})") for y, value in values.items()]


PLOTS = [
    plot(
        f"{setting}: guarantee and worst instances known",
        {f"Theorem {number}": f"exp(-y) - {RATES[number]}" for number in numbers}
        | ({"the improved rate, beyond the paper": f"exp(-y) - {improved}"} if improved else {}),
        points={f"worst known for Theorem {number}": partial(worst_known, number) for number in numbers},
        y_label="expected value above 1 - exp(-y)",
    )
    for setting, numbers, improved in (
        ("Matching", [5, 15, 10], "improved_random_order_rate(y)"),
        ("Two-way AdWords", [20], None),
        ("Stochastic AdWords", [33], "improved_adwords_rate(y)"),
        ("Adversarial AdWords", [36], None),
        ("Two-way Display Ads", [38], None),
        ("Display Ads", [44], "improved_display_rate(y)"),
    )
]
