"""The families on which Section 5 is measured."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING, TypeVar

from claims.adwords.measuring.box import SurePairs
from claims.adwords.measuring.runs import Run, Values
from claims.families import Arrival, Row, Sketch, random_sketches, row
from verify import Check, Family, Formula, exhaustive, family, property_check

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Evaluated = TypeVar("Evaluated")
Step = tuple[Arrival, ...]
BUDGETS = row("3 1 2")


def step_of(text: str, budgets: Row) -> Step:
    """Types written as "probability: bids: shares" and joined by "or". Bids are fractions of the budgets."""
    types = [[row(part) for part in written.split(":")] for written in text.split(" or ")]
    return tuple(
        Arrival(chance, tuple(bid * budget for bid, budget in zip(bids, budgets, strict=True)), shares)
        for (chance,), bids, shares in types
    )


def sequences(menu: Iterable[str], agents: int, length: int) -> Iterator[Sketch]:
    """Every sequence of so many steps from the menu."""
    steps = [step_of(text, BUDGETS[:agents]) for text in dict.fromkeys(menu)]
    return (Sketch("adwords", BUDGETS[:agents], chosen) for chosen in product(steps, repeat=length))


ONE_AGENT_STEPS = [
    *(f"{f}: {bid}: {share}" for f, share in (("1", "1/2"), ("1/4", "1")) for bid in ("0.66", "2/3", "1")),
    "1/2: 2/3: 3/4",
    "1/2: 3/2: 1/4",
    "1: 1/3: 1",
    "1/4: 1: 1 or 1/8: 2/3: 3/4",
    "1/2: 5/6: 1/2 or 1/2: 1/2: 3/4",
    *map(": ".join, product(("1/8", "1/2", "1"), ("1/6", "1/2", "2/3", "1"), ("1/4", "5/8", "7/8"))),
]
THREE_AGENT_STEPS = [
    "1: 2/3 2/3 0: 1/2 1/2 0",
    "1: 1/3 1 0: 1/2 1/2 0",
    "1: 0 2/3 0.66: 0 1/2 1/2",
    "1/2: 1 0 3/2: 1/2 0 1/2",
    "1/2: 2/3 1 5/6: 1/3 1/3 1/3",
    "1/2: 1 1/2 2/3: 3/4 1/8 0",
    "1/4: 0 0 2/3: 0 0 1",
    "1/2: 1/3 2/3 1: 1/4 1/4 1/4 or 1/4: 1 1 0: 0 1 0",
    *map(
        ": ".join,
        product(
            ("1/3", "1"),
            ("1 1 1", "2/3 2/3 2/3", "2/3 1/3 1", "1/2 1 0.66", "1/6 1/2 2/3"),
            ("1/2 0 1/2", "1/4 1/2 1/4", "0 5/8 3/8", "1/6 1/6 1/3"),
        ),
    ),
]
SURE_PAIRS = [
    "1: 2/3 2/3 0: 1/2 1/2 0",
    "1: 2/3 0 0.66: 1/2 0 1/2",
    "1: 0 1 2/3: 0 1/2 1/2",
    "1: 1/3 5/6 0: 1/2 1/2 0",
    "1: 1 0 3/2: 1/2 0 1/2",
    "1: 0 0.66 1/2: 0 1/2 1/2",
    "1: 3/4 0 0: 1/2 1/2 0",
    "1: 1/4 0 2/3: 1/2 0 1/2",
    *(f"1: {bid} {bid} {bid}: {shares}" for bid in ("1/2", "1") for shares in ("1/2 1/2 0", "1/2 0 1/2", "0 1/2 1/2")),
]


def _one_agent_at_random() -> "SearchStrategy[Sketch]":
    return random_sketches("adwords", row("1/10 1/3 1/2 0.66 2/3 3/4 1 3/2"), agents=1, steps=6)


def _three_agents_at_random() -> "SearchStrategy[Sketch]":
    return random_sketches("adwords", row("0 1/3 0.66 2/3 1 4/3 2"), weights=row("1 2"))


def _pairs_only(length: int) -> Iterator[Sketch]:
    menu = [f"1/2: {bid} 1: 1/2 1/2" for bid in ("1/4", "1/2", "0.66", "2/3", "1")]
    menu += [f"1: {bid} 0: 1/2 1/2" for bid in ("1/8", "1/3", "1/2", "0.66", "2/3")]
    menu += [f"1/4: {bid} 0: 1/2 1/2" for bid in ("0.66", "2/3", "1")]
    return sequences(menu, 2, length)


def _sure_pairs(count: int) -> Iterator[Sketch]:
    yield from sequences(SURE_PAIRS[:count], 3, 3)
    yield from sequences(SURE_PAIRS[: count // 2], 3, 4)


def _pairs_at_random(chances: str = "1/8 1/3 1/2 1") -> "SearchStrategy[Sketch]":
    from hypothesis import strategies

    bids = strategies.tuples(*[strategies.sampled_from(row("0 1/3 0.66 2/3 1"))] * 3)
    shares = strategies.sampled_from([row("1/2 1/2 0"), row("1/2 0 1/2"), row("0 1/2 1/2")])
    step = strategies.tuples(strategies.builds(Arrival, strategies.sampled_from(row(chances)), bids, shares))
    return strategies.lists(step, min_size=1, max_size=5).map(lambda s: Sketch("adwords", row("1 1 1"), tuple(s)))


def _many_rare_steps(length: int) -> Iterator[Sketch]:
    """One-way types first, then pairs; each kind is spread evenly over its steps."""
    for one_way, bid in product(row("0 1/3"), row("0.66 2/3 1")):
        for pairs in (Fraction(1, 2) - one_way, 1 - one_way):
            first = [(Arrival(one_way / length, row("1"), row("1")),)] * length if one_way else []
            second = [(Arrival(2 * pairs / bid / length, (bid,), row("1/2")),)] * length
            yield Sketch("adwords", row("1"), (*first, *second))


one_agent = family(
    "adwords-one-agent",
    "One agent beside the dummy, and every sequence of three steps from a list of 11 (47 if thorough): one or two "
    "types a step, one-way and two-way, with bids just under, at and above 2/3 of the budget and beyond it. Or up to "
    "six random steps.",
    members=lambda count: sequences(ONE_AGENT_STEPS[:count], 1, 3),
    size=11,
    thorough=len(ONE_AGENT_STEPS),
    strategy=_one_agent_at_random,
    examples=60,
    evaluate=Run,
)
three_agents = family(
    "adwords-three-agents",
    "Three agents with budgets 3, 1 and 2, and every sequence of three steps from a list of 8 (48 if thorough): pairs, "
    "three-way splits, one-way types, the dummy, and bids at 2/3. Or up to three agents and four random steps.",
    members=lambda count: sequences(THREE_AGENT_STEPS[:count], 3, 3),
    size=8,
    thorough=len(THREE_AGENT_STEPS),
    strategy=_three_agents_at_random,
    examples=50,
    evaluate=Run,
)
shared_partners = family(
    "adwords-shared-partners",
    "The first 5 steps (24 if thorough) of the list for three agents, in every sequence of three, or random steps; "
    "each agent is also run against fresh copies of the others.",
    members=lambda count: sequences(THREE_AGENT_STEPS[:count], 3, 3),
    size=5,
    thorough=24,
    strategy=_three_agents_at_random,
    examples=30,
    evaluate=Run,
)
pairs_only = family(
    "adwords-pairs",
    "Two agents who halve every item, and every sequence of three steps (four if thorough) from a list of 13, "
    "with bids from 1/8 of the budget to all of it. Or up to five random pairs among three agents.",
    members=_pairs_only,
    size=3,
    thorough=4,
    strategy=_pairs_at_random,
    examples=50,
    evaluate=Run,
)
sure_pairs = family(
    "adwords-sure-pairs",
    "Three agents, and in each step one sure item halved between two of them: three steps from a list of 8 and four "
    "from its first half (a list of 14 if thorough), with bids at 0.66, 2/3 and beyond the budget. Or up to five "
    "random steps.",
    members=_sure_pairs,
    size=8,
    thorough=len(SURE_PAIRS),
    strategy=lambda: _pairs_at_random("1"),
    examples=60,
    evaluate=SurePairs,
)
rare_steps = family(
    "adwords-rare-steps",
    "Near the Poisson limit, where the bounds are tightest: one agent with y = 1/2 or 1, of which 0 or 1/3 comes from "
    "40 one-way steps (200 if thorough), and the rest from as many pairs with one bid of 0.66, 2/3 or 1.",
    members=_many_rare_steps,
    size=40,
    thorough=200,
    evaluate=Run,
)


def measured(statement: Formula, rows: Callable[[Evaluated], Iterable[Values]], *families: Family) -> list[Check]:
    """Check the formula on every member of each family, and on its random instances if it has any."""
    names = [name for name, _ in statement.symbols]

    def measure(run: Evaluated) -> Iterator[Values]:
        for values in rows(run):
            yield {name: values[name] for name in ("agent", "t", "arcs", "removed", *names) if name in values}

    return [exhaustive(source, statement, measure) for source in families] + [
        property_check(source, statement, measure, at_least=10) for source in families if source.strategy
    ]
