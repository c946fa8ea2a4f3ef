"""`socs-verify run` prints guarantees from a floating-point copy of each rate. This ties the copies to the formulas."""

from collections.abc import Callable
from fractions import Fraction

from claims.families import grid
from verify import Check, claim, exhaustive, family, formula
from verify.online.evaluation import rates

COPIES = {
    "exp(-y)": rates.independent,
    "two_way_rate(y)": rates.two_way_matching,
    "black_box_rate(y)": rates.black_box,
    "matching_rate(y)": rates.matching,
    "random_order_rate(y)": rates.random_order,
    "adwords_two_way_rate(y)": rates.two_way_adwords,
    "adwords_rate(y)": rates.adwords,
    "display_two_way_rate(y)": rates.two_way_display_ads,
    "display_rate(y)": rates.display_ads,
}
SYMBOLS = {"copy": "the toolkit's floating-point rate at y", "y": "a fractional allocation"}

allocations = family("allocations-in-32nds", "The allocations y = 0, 1/32, ..., 1.", members=grid(32))


def _agrees(rate: str, copy: Callable[[float], float]) -> Check:
    # The copies keep the printed constants. No rate moves by more than `--set` moves these.
    moved = "abs(adwords_shift - 0.417) + abs(display_shift - 0.44) + abs(display_light_slope - 1/15)"
    close = formula(f"abs(copy - {rate}) <= 10^(-12) + moved", symbols=SYMBOLS, let=f"moved = {moved}")
    return exhaustive(allocations, close, lambda y: {"y": y, "copy": Fraction(copy(float(y)))})


copies = claim(
    "rates/floating-point",
    "At the printed constants, the floating-point rates behind the guarantees that `run` prints agree to 12 places "
    "with the baseline and the rates of Section 4.2 and Theorems 5, 10, 15, 20, 33, 38 and 44.",
    checks=[_agrees(rate, copy) for rate, copy in COPIES.items()],
)
