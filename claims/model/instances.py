"""The families on which the model is executed: single items to decompose, and tiny LPs."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, product

from claims.families import (
    Arrival,
    Row,
    Sketch,
    build,
    named,
    random_sketches,
    random_splits,
    row,
    splits,
    with_solution,
)
from claims.model.givens import givens
from verify import family, run_on
from verify.online import Instance, Problem


def _item(shares: Row) -> Sketch:
    ones = (Fraction(1),) * len(shares)
    return Sketch("matching", ones, ((Arrival(Fraction(2, 3), ones, shares),),))


items = family(
    "decomposed-items",
    "One type shared among four agents and the dummy in sixths (in 44ths if thorough). At random: six agents, or "
    "several steps with two types each.",
    members=lambda parts: map(_item, splits(4, parts)),
    size=6,
    thorough=44,
    strategy=lambda: random_splits(6).map(_item) | random_sketches("matching", row("1"), steps=2),
    examples=40,
    evaluate=build,
)


def _sketches(problem: Problem, agents: str, first: str, second: str, horizon: int) -> Iterator[Sketch]:
    """The LPs and the optimum ignore the order of the steps, so one order is enough."""
    steps: list[tuple[Arrival, ...]] = [(Arrival(p, row(text)),) for text in (first, second) for p in row("1/2 1")]
    steps.append((Arrival(Fraction(1, 3), row(first)), Arrival(Fraction(1, 2), row(second))))
    yield from (Sketch(problem, row(agents), chosen) for chosen in combinations_with_replacement(steps, horizon))
    yield from (Sketch(problem, row(agents), (step,), repeat=3) for step in steps)


def _solved(sketch: Sketch) -> Instance:
    """Equal values make one type, which can then arrive more than once."""
    types = {str(arrival.values): named(arrival.values) for step in sketch.steps for arrival in step}
    steps = [{str(arrival.values): arrival.probability for arrival in step} for step in sketch.steps]
    return with_solution(Instance(sketch.problem, named(sketch.agents), types, steps, repeat=sketch.repeat))


STEPS = (
    "Two agents and two steps (four if thorough), or one step three times over. A step brings one of two types with "
    "probability 1/2 or 1, or either."
)
matching_lps = family(
    "matching-lps",
    f"{STEPS} In weighted matching and in Display Ads, where also three sure items leave one over. At random: two "
    "agents and two steps.",
    members=lambda horizon: [
        *_sketches("matching", "1 3", "1 1", "0 1", horizon),
        *_sketches("display-ads", "1 1", "1 2", "1 5", horizon),
        Sketch("display-ads", row("1 1"), tuple((Arrival(Fraction(1), row(text)),) for text in ("4 1", "2 1", "1 5"))),
    ],
    size=2,
    thorough=4,
    strategy=lambda: (
        random_sketches("matching", row("1 0"), weights=row("1 2 5"), agents=2, steps=2)
        | random_sketches("display-ads", row("1 0 2 5"), agents=2, steps=2)
    ),
    examples=10,
    evaluate=_solved,
)
ONE_BIDDER = [
    Sketch("adwords", row("1"), ((Arrival(chance, (bid,)),),) * 4)
    for bid, chance in product(row("1/3 2/5 2/3"), row("1/2 3/4"))
]
adwords_lps = family(
    "adwords-lps",
    f"{STEPS} Bids are small, exactly 2/3 of the budget, or above it. Also one agent with four equal steps.",
    members=lambda horizon: [*_sketches("adwords", "1 2", "2/3 4/5", "2/5 3", horizon), *ONE_BIDDER],
    size=2,
    thorough=4,
    evaluate=_solved,
)

executed_on = run_on(matching_lps, givens, of=["model/arrivals", "model/relaxation"])
