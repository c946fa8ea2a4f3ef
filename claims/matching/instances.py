"""The families of instances that Section 4 is measured on."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, combinations, product
from typing import TYPE_CHECKING, Any

from claims.families import (
    Arrival,
    Row,
    Sketch,
    Values,
    as_feasible,
    build,
    only,
    random_sketches,
    random_splits,
    row,
    splits,
)
from claims.model.givens import givens
from claims.model.instances import matching_lps
from verify import Family, family, run_on
from verify.online import Instance, evaluate, loads
from verify.online.model.protocol import Order

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Step = tuple[Arrival, ...]
AGENT = {"u": "the probability that the agent stays unmatched", "y": "its fractional allocation"}
MIXED_THEORIES = "recurrence", "one_agent", "black_box", "fixed_order", "random_order", "competitive"


def arrival(probability: Fraction, shares: Row) -> Arrival:
    """A type with an edge to each agent that has a share."""
    return Arrival(probability, tuple(Fraction(share > 0) for share in shares), shares)


def step_of(text: str) -> Step:
    """A step from text such as "1/2: 1 0 or 1/4: 1/2 1/2", which gives each type's probability and shares."""
    parts = (part.split(":") for part in text.split(" or "))
    return tuple(arrival(Fraction(probability), row(shares)) for probability, shares in parts)


def sketch(steps: Sequence[Step]) -> Sketch:
    return Sketch("matching", (Fraction(1),) * len(steps[0][0].shares), tuple(steps))


def one_instance(name: str, description: str, *steps: str) -> Family:
    return only(name, description, sketch([step_of(text) for text in steps]))


def unmatched(instance: Instance, algorithm: Any = "socs", order: Order = "fixed") -> Values:
    """The u and y of each agent, of weight 1, for a variant of the SOCS that only the code can run."""
    y = loads(instance)
    for agent, value in evaluate(instance, algorithm, order=order).agents.items():
        yield {"agent": agent, "u": 1 - value, "y": y[agent]}


PAIRS = (row("1/2 1/2 0"), row("1/2 0 1/2"), row("0 1/2 1/2"))
PAIRS_OF_FOUR = [shares for shares in splits(4, 2, whole=True) if max(shares) < 1]


def pair_step(chances: Row, pairs: Sequence[Row] = PAIRS) -> Step:
    return tuple(arrival(chance, pair) for chance, pair in zip(chances, pairs, strict=True))


def _pair_sketches(parts: int) -> Iterator[Sketch]:
    steps = [pair_step(chances) for chances in splits(3, parts, whole=True)]
    return (sketch([pair_step(row("1/2 1/4 0")), *rest]) for rest in combinations(steps, 2))


def _random_pair_sketches() -> "SearchStrategy[Sketch]":
    from hypothesis import strategies

    step = random_splits(6).map(lambda chances: pair_step(chances, PAIRS_OF_FOUR))
    return strategies.lists(step, min_size=1, max_size=2).map(sketch)


pairs = family(
    "matching-pairs",
    "Three agents. A first step gives them three different allocations; in two more, a pair arrives, with two "
    "different laws in halves (fifths if thorough). At random: four agents and up to two steps.",
    members=_pair_sketches,
    size=2,
    thorough=5,
    strategy=_random_pair_sketches,
    examples=6,
    evaluate=build,
)

# Probability: the shares of a, b and c.
CHOSEN = [
    step_of(text)
    for text in (
        "1/2: 3/4 1/4 0",
        "1: 1/4 1/4 1/4",
        "1/4: 1 0 0 or 1/2: 0 1/2 1/2",
        "1/3: 1/3 0 2/3 or 1/3: 0 2/3 0",
        "1: 1/3 1/3 1/3",
        "1/10: 1/2 1/2 0",
        "1: 1/2 1/2 0",
        "1/2: 1/2 0 1/2",
        "1/2: 1 0 0",
        "1/4: 1 0 0 or 1/4: 0 1 0",
        "1/2: 3/5 2/5 0",
        "1: 1/3 0 0",
        "1: 0 1/2 1/2",
    )
]


def _mixed_sketches(count: int) -> Iterator[Sketch]:
    in_a_row = (CHOSEN[start : start + 3] for start in range(len(CHOSEN) - 2))
    return map(sketch, chain(product(CHOSEN[:count], repeat=3), in_a_row))


mixed = family(
    "matching-mixed",
    "Three agents, and three in a row of 13 chosen steps (and any three of 6 if thorough), with one-way types, "
    "pairs and the dummy. Shares are scaled down until they satisfy the LP. At random: up to three weighted agents and "
    "three steps.",
    members=_mixed_sketches,
    size=0,
    thorough=6,
    strategy=lambda: random_sketches("matching", row("1 1 0"), weights=row("1 2 5"), steps=3),
    examples=10,
    evaluate=as_feasible,
)


executed_on = [
    run_on(
        mixed, givens, of=["model/surrogates", "model/constraints", *(f"matching/{name}" for name in MIXED_THEORIES)]
    ),
    run_on(pairs, givens, of="matching/two_way"),
    run_on(matching_lps, givens, of=["cor:vertex-weighted-matching", "cor:vertex-weighted-matching-random-order"]),
]
