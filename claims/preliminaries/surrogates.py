"""Type Decomposition, run on single items."""

from collections.abc import Iterator
from fractions import Fraction

from claims.families import Arrival, Row, Sketch, build, named, random_sketches, random_splits, row, splits
from verify import family
from verify.online import Instance, rational, surrogate_probabilities, type_decomposition

Values = Iterator[dict[str, object]]


def _item(shares: Row) -> Sketch:
    ones = (Fraction(1),) * len(shares)
    return Sketch("matching", ones, ((Arrival(Fraction(2, 3), ones, shares),),))


def _members(parts: int) -> Iterator[Sketch]:
    yield from map(_item, splits(4, parts))
    for first in splits(2, 4):
        for second in splits(2, 3):
            step = (Arrival(Fraction(1, 2), row("1 1"), first), Arrival(Fraction(1, 3), row("1 1"), second))
            yield Sketch("matching", row("1 1"), (step,))


items = family(
    "decomposed-items",
    "One type shared among four agents and the dummy in tenths (in 44ths if thorough), and two types in one step "
    "shared among two agents and the dummy. At random: six agents, or several steps with two types each.",
    members=_members,
    size=10,
    thorough=44,
    strategy=lambda: random_splits(6).map(_item) | random_sketches("matching", row("1"), steps=2),
    examples=70,
    evaluate=build,
)


def is_decomposed_into(shares: str, expected: dict[str, str]) -> bool:
    """Whether the shares give exactly these surrogates, each written as its agents' names."""
    law = type_decomposition(named(row(shares)))
    return law == {tuple(agents.split()): rational(Fraction(chance)) for agents, chance in expected.items()}


def one_way_types(instance: Instance) -> Values:
    """How many one-way surrogates can be drawn in each step, and for each of its types."""
    for joint in surrogate_probabilities(instance):
        kinds = [item for item, surrogate in joint if len(surrogate) == 1]
        yield {"in_step": len(kinds), "for_type": max(map(kinds.count, kinds), default=0)}
