"""Each guarantee against the worst instances known, both less the 1 - e^-y of independent rounding."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from claims.tightness.recipes import measured, members
from claims.tightness.room import RATES
from verify import plot
from verify.online import ends


@dataclass(frozen=True)
class WorstKnown:
    """A theorem's points. They are evaluated only when drawn, so that loading the claims stays quick."""

    number: int

    def __iter__(self) -> Iterator[tuple[str, str]]:
        longest = {member[1]: member for member in members(self.number)}
        for y, member in longest.items():
            yield str(y), f"{float(ends(measured(member).value)[1]):.9f} - 1 + exp(-{y})"


def against_the_worst(setting: str, numbers: list[int], improved: str | None = None) -> Any:
    curves = {f"Theorem {number}": f"exp(-y) - {RATES[number]}" for number in numbers}
    if improved:
        curves["the improved rate, beyond the paper"] = f"exp(-y) - {improved}"
    figure = plot(f"{setting}: guarantee and worst instances known", curves, y_label="expected value above 1 - exp(-y)")
    points: Any = tuple((f"worst known for Theorem {number}", WorstKnown(number)) for number in numbers)
    return replace(figure, points=points)


PLOTS = (
    against_the_worst("Matching", [5, 15, 10]),
    against_the_worst("Two-way AdWords", [20]),
    against_the_worst("Stochastic AdWords", [33], "improved_adwords_rate(y)"),
    against_the_worst("Adversarial AdWords", [36]),
    against_the_worst("Two-way Display Ads", [38]),
    against_the_worst("Display Ads", [44], "improved_display_rate(y)"),
)
