"""Sequences of sure items: with a given allocation for the OCS, and with bids alone for Balance."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

from claims.adwords.instances import adwords_givens
from claims.families import Arrival, Row, Sketch, build, random_splits, row
from claims.model.givens import Givens
from verify import family, run_on
from verify.online import Instance
from verify.online.algorithms.balance import PIECES

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Values = Iterator[dict[str, object]]
BUDGETS = row("1 1 2")
BIDS = row("2/3 0 1/10 1/3 13/20 4/5 1 4/3 3")


def sequence(*items: tuple[Row, Row], budgets: Row = BUDGETS) -> Sketch:
    """Items, each with the bids and the shares of the agents, that surely arrive in this order."""
    return Sketch("adwords", budgets, tuple((Arrival(Fraction(1), bids, shares),) for bids, shares in items))


def _of_bids(*items: str, budgets: Row = BUDGETS) -> Sketch:
    return sequence(*((row(bids), ()) for bids in items), budgets=budgets)


def _allocated(horizon: int) -> Iterator[Sketch]:
    splits = [row(shares) for shares in ("1/4 1/4 1/2", "1/2 1/2 0", "3/4 0 1/4", "1 0 0")]
    items = list(product([row(bids) for bids in ("1/3 2/3 2", "2/3 1 1", "1 0 4/3")], splits))
    for length in range(1, horizon + 1):
        yield from (sequence(*chosen) for chosen in product(items, repeat=length))
    for bid in ("13/20", "2/3", "1"):
        yield sequence(*[(row(bid), row("1/20"))] * 8, budgets=row("1"))


def _bid_on(horizon: int) -> Iterator[Sketch]:
    for length in range(1, horizon + 1):
        for chosen in product(("1 1 0", "1 0 0", "2/3 1/3 1/2", "0 2/3 4/3", "3 1/10 0"), repeat=length):
            yield _of_bids(*chosen)
    yield _of_bids("1 1 1", "0 0 0", "1 1 0", "1 0 0")
    yield _of_bids(*["1/3 1/3 1/3"] * 3, *["1/3 1/3 0"] * 3, *["1/3 0 0"] * 3)


def _drawn(*, with_shares: bool, most: int) -> "SearchStrategy[Sketch]":
    from hypothesis import strategies

    bids = strategies.tuples(*[strategies.sampled_from(BIDS)] * len(BUDGETS))
    shares = random_splits(len(BUDGETS), whole=True) if with_shares else strategies.just(())
    items = strategies.lists(strategies.tuples(bids, shares), min_size=1, max_size=most)
    return items.map(lambda drawn: sequence(*drawn))


def _cut(piece_counts: tuple[int, ...]) -> Iterator[tuple[Sketch, int]]:
    rows = ("1 1 0", "2/3 1/3 1/2", "0 2/3 4/3", "3 1/10 0")
    sketches = [_of_bids(*chosen) for chosen in product(rows, repeat=2)]
    sketches += [_of_bids("1 1 1", "0 0 0", "1 1 0", "1 0 0"), _of_bids(*["1"] * 6, budgets=row("1"))]
    return product(sketches, piece_counts)


def _drawn_and_cut() -> "SearchStrategy[tuple[Sketch, int]]":
    from hypothesis import strategies

    return strategies.tuples(_drawn(with_shares=False, most=3), strategies.integers(1, 9))


def _dropping_out(bid: str) -> Sketch:
    items = ((row(f"{bid} " * left), row(f"1/{left} " * left)) for left in (3, 2, 1))
    return sequence(*items, budgets=row("1 1 1"))


def _built(member: tuple[Sketch, int]) -> tuple[Instance, int]:
    return build(member[0]), member[1]


allocated_items = family(
    "allocated-items",
    "Three agents and every sequence of up to two sure items (three if thorough), from three rows of bids (small, "
    "exactly 2/3 of the budget, all of it) and four rows of shares; also one agent with the share 1/20 of eight "
    "items. At random: up to four items, with bids up to three budgets.",
    members=_allocated,
    size=2,
    thorough=3,
    strategy=partial(_drawn, with_shares=True, most=4),
    examples=30,
    evaluate=build,
)
adversarial_items = family(
    "adversarial-items",
    "Three agents and every sequence of up to three sure items (five if thorough) from five rows of bids, one of them "
    "above a budget; also two sequences in which the bidders drop out one by one. At random: up to five items.",
    members=_bid_on,
    size=3,
    thorough=5,
    strategy=partial(_drawn, with_shares=False, most=5),
    examples=40,
    evaluate=build,
)
cut_items = family(
    "cut-items",
    "Three agents and every two sure items from four rows of bids; four items whose bidders drop out; and six items "
    "that take one agent to the price 0. Each is cut into 1, 2 and 7 pieces (and 30 if thorough). At random: up to "
    "three items, in up to nine pieces.",
    members=_cut,
    size=(1, 2, 7),
    thorough=(1, 2, 7, 30),
    strategy=_drawn_and_cut,
    examples=20,
    evaluate=_built,
)
finely_cut_items = family(
    "finely-cut-items",
    "One agent and one item, in as many pieces as `run` makes.",
    members=[(_of_bids("2/3", budgets=row("1")), PIECES)],
    evaluate=_built,
)
hundred_pieces = family(
    "hundred-pieces",
    "Two and three sure items whose bidders drop out one by one, in 100 pieces each.",
    members=[(_of_bids("1 1 0", "1 0 0"), 100), (_of_bids("1 1 1", "1 1 0", "1 0 0"), 100)],
    evaluate=_built,
)
even_items = family(
    "even-items",
    "Equal bids, each split evenly among bidders whose y is the same, so that the shares meet the threshold for any "
    "prices: bidders that drop out one by one, with bids of 1 or 1/2; and an item without bids.",
    members=[
        *(_dropping_out(bid) for bid in ("1", "1/2")),
        sequence((row("0"), row("0")), budgets=row("1")),
    ],
    evaluate=build,
)


def sure_givens(instance: Instance) -> Givens:
    """Each step has a type of its own."""
    return adwords_givens(instance) | {"coming": list(range(len(instance.steps)))}


def cut_givens(cut: tuple[Instance, int]) -> Givens:
    instance, pieces = cut
    return sure_givens(instance) | {"R": pieces}


executed_on = [
    run_on(allocated_items, sure_givens, of=["adversarial/ocs", "adversarial/duality"]),
    run_on(even_items, sure_givens, of="adversarial/gain_splitting"),
    run_on(cut_items, cut_givens, of="adversarial/competitive"),
    run_on(hundred_pieces, cut_givens, of="cor:adwords"),
    run_on(finely_cut_items, cut_givens, of="beyond/adversarial-ratio"),
]
