"""Ties each convergence rate, which a theory defines, to the toolkit's formula for it."""

from fractions import Fraction

from claims.families import Values, grid
from verify import Check, claim, exhaustive, family, formula
from verify.online.evaluation import rates

RATES = [
    ("exp(-y)", rates.independent),
    ("two_way_rate(y)", rates.two_way_matching),
    ("black_box_rate(y)", rates.black_box),
    ("matching_rate(y)", rates.matching),
    ("random_order_rate(y)", rates.random_order),
    ("adwords_two_way_rate(y)", rates.two_way_adwords),
    ("adwords_rate(y)", rates.adwords),
    ("display_two_way_rate(y)", rates.two_way_display_ads),
    ("display_rate(y)", rates.display_ads),
]
SYMBOLS = {"computed": "the toolkit's rate at y", "y": "a fractional allocation"}
# The toolkit keeps the printed constants. No rate moves by more than `--set` moves these.
MOVED = "moved = abs(adwords_shift - 0.417) + abs(display_shift - 0.44) + abs(display_light_slope - 1/15)"

allocations = family("allocations-in-32nds", "The allocations y = 0, 1/32, ..., 1.", members=grid(32))


def agrees(defined: str, rate: rates.Rate) -> Check:
    def computed(y: Fraction) -> Values:
        return ({"y": y, "computed": value} for value in (Fraction(rate(float(y))), *rate.enclosure(y)))

    close = formula(f"abs(computed - {defined}) <= 10^(-12) + moved", symbols=SYMBOLS, let=MOVED)
    return exhaustive(allocations, close, computed)


def between_its_bounds(y: Fraction) -> Values:
    """Theorem 36's rate is a maximum, which the toolkit finds by a numerical search."""
    yield {"y": y, "computed": Fraction(rates.adwords_ocs(float(y)))}


enclosed = formula("ocs_minorant(y) - 10^(-12) <= exp(y) * computed <= ocs_majorant(y) + 10^(-12)", symbols=SYMBOLS)
longer = family("allocations-up-to-8", "The allocations y = 0, 1/4, ..., 8.", members=[8 * y for y in grid(32)])

tie = claim(
    "rates/floating-point",
    "At the printed constants, the rates that `run` and `stress` print agree to 12 places with the baseline and the "
    "rates of Section 4.2 and Theorems 5, 10, 15, 20, 33, 38 and 44. That of Theorem 36 lies between the two "
    "functions that `adversarial/ratio-from-rate` proves to enclose it.",
    checks=[*(agrees(*rate) for rate in RATES), exhaustive(longer, enclosed, between_its_bounds)],
)
