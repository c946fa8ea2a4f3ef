"""The families of instances on which the statements about Display Ads are executed."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from claims.families import Arrival, Sketch, as_feasible, random_sketches, row
from claims.model.givens import givens
from claims.model.instances import matching_lps
from verify import family, run_on

HALF = Fraction(1, 2)
TYPES = [  # the weights and the shares of a, b and c
    (row("2 2 0"), row("1/2 1/2 0")),
    (row("1 2 0"), row("1/2 1/2 0")),
    (row("2 1 2"), row("1/3 1/3 1/3")),
    (row("2 0 0"), row("1/4 0 0")),
    (row("2 0 1"), row("1/2 0 1/2")),
    (row("2 1 0"), row("3/4 1/4 0")),
    (row("0 0 2"), row("1/4 0 3/4")),
    (row("1 0 0"), row("1 0 0")),
]
MENU = [
    *((Arrival(HALF, *kind),) for kind in TYPES),
    *((Arrival(HALF, *TYPES[i]), Arrival(HALF, *TYPES[i + 4])) for i in range(3)),
    *((Arrival(chance, *kind),) for chance in row("1 1/4 3/4 1/3 2/3 1/8") for kind in TYPES),
]


def _from_menu(sizes: tuple[int, ...]) -> Iterator[Sketch]:
    """One step from the first so many choices, then two steps from the first so many, and so on."""
    agents = row("1 1 1")
    for length, choices in enumerate(sizes, 1):
        for steps in product(MENU[:choices], repeat=length):
            yield Sketch("display-ads", agents, steps)


mixed = family(
    "display-mixed",
    "Three agents. A step has one or two of eight types, with weights 0, 1 and 2, one-way and two-way surrogates and "
    "the dummy: one step from 19 choices, two from 5, or three from 2 (59, 19 and 5 if thorough). At random: up to "
    "two steps. Shares are scaled down until they satisfy the LP.",
    members=_from_menu,
    size=(19, 5, 2),
    thorough=(len(MENU), 19, 5),
    strategy=lambda: random_sketches("display-ads", row("2 1 5 0"), steps=2),
    examples=20,
    evaluate=as_feasible,
)
executed_on = [
    run_on(mixed, givens, of=[f"display_ads/{name}" for name in ("masses", "signals", "rates", "competitive")]),
    run_on(matching_lps, givens, of=["cor:display-ads", "beyond/display-ratio"]),
]
