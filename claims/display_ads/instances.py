"""The families of instances on which the statements about Display Ads are executed."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING

from claims.families import Arrival, Sketch, as_feasible, build, random_sketches, row, with_solution
from claims.model.givens import givens
from verify import family, run_on

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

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


def _from_menu(*sizes: int) -> Iterator[Sketch]:
    """One step from the first so many choices, then two steps from the first so many, and so on."""
    agents = row("1 1 1")
    for length, choices in enumerate(sizes, 1):
        for steps in product(MENU[:choices], repeat=length):
            yield Sketch("display-ads", agents, steps)


def _random_sketches() -> "SearchStrategy[Sketch]":
    return random_sketches("display-ads", row("2 1 5 0"), steps=2)


mixed = family(
    "display-mixed",
    "Three agents. A step has one or two of eight types, with weights 0, 1 and 2, one-way and two-way surrogates and "
    "the dummy: one step from 19 choices, two from 5, or three from 2 (59, 19 and 5 if thorough). At random: up to "
    "two steps. Shares are scaled down until they satisfy the LP.",
    members=lambda sizes: _from_menu(*sizes),
    size=(19, 5, 2),
    thorough=(len(MENU), 19, 5),
    strategy=_random_sketches,
    examples=20,
    evaluate=as_feasible,
)
solved = family(
    "display-solved",
    "Three agents and weights 0, 1 and 2, with the LP's own solution: one step from 11 choices, two from 3, or three "
    "alike (11, 11 and 4 if thorough). At random: up to two steps.",
    members=lambda sizes: _from_menu(*sizes),
    size=(11, 3, 1),
    thorough=(11, 11, 4),
    strategy=_random_sketches,
    examples=20,
    evaluate=lambda member: with_solution(build(member)),
)


executed_on = [
    run_on(mixed, givens, of=[f"display_ads/{name}" for name in ("masses", "signals", "rates", "competitive")]),
    run_on(solved, givens, of=["cor:display-ads", "beyond/display-ratio"]),
]
