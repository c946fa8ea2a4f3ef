"""Ties each convergence rate, which a theory defines, to the toolkit's two ways of computing it."""

from collections.abc import Callable
from fractions import Fraction

from claims.families import Values, grid
from verify import Check, claim, exhaustive, family, formula
from verify.online.evaluation import rates
from verify.online.stress import theorem_named

# The definition, the floating-point function behind `run`, and the theorem under which `stress` encloses it.
RATES = [
    ("exp(-y)", rates.independent, None),
    ("two_way_rate(y)", rates.two_way_matching, 5),
    ("black_box_rate(y)", rates.black_box, None),
    ("matching_rate(y)", rates.matching, 10),
    ("random_order_rate(y)", rates.random_order, 15),
    ("adwords_two_way_rate(y)", rates.two_way_adwords, 20),
    ("adwords_rate(y)", rates.adwords, 33),
    ("display_two_way_rate(y)", rates.two_way_display_ads, 38),
    ("display_rate(y)", rates.display_ads, 44),
]
SYMBOLS = {"computed": "the toolkit's rate at y", "y": "a fractional allocation"}
# The toolkit keeps the printed constants. No rate moves by more than `--set` moves these.
MOVED = "moved = abs(adwords_shift - 0.417) + abs(display_shift - 0.44) + abs(display_light_slope - 1/15)"

allocations = family("allocations-in-32nds", "The allocations y = 0, 1/32, ..., 1.", members=grid(32))


def agrees(defined: str, in_floats: Callable[[float], float], number: int | None) -> Check:
    def computed(y: Fraction) -> Values:
        enclosure = theorem_named(number).rate(y) if number else ()
        return ({"y": y, "computed": value} for value in (Fraction(in_floats(float(y))), *enclosure))

    close = formula(f"abs(computed - {defined}) <= 10^(-12) + moved", symbols=SYMBOLS, let=MOVED)
    return exhaustive(allocations, close, computed)


tie = claim(
    "rates/floating-point",
    "At the printed constants, the rates that `run` and `stress` print agree to 12 places with the baseline and the "
    "rates of Section 4.2 and Theorems 5, 10, 15, 20, 33, 38 and 44.",
    checks=[agrees(*rate) for rate in RATES],
)
