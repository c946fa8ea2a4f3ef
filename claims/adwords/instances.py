"""The families of instances that Section 5 is executed on."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, product
from typing import TYPE_CHECKING

from claims.families import Arrival, Row, Sketch, build, made_feasible, random_sketches, row
from claims.model.givens import Givens, givens
from verify import Check, executed, family, run_on
from verify.online import Instance, solve_lp

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

BUDGETS = row("3 1 2")


def adwords_givens(instance: Instance) -> Givens:
    """The bids are not cut, since the theory does that itself."""
    bids = [[worth.get(agent, 0) for agent in instance.agents] for worth in instance.types.values()]
    return givens(instance) | {"w": bids, "budget": list(instance.agents.values())}


def step_of(text: str, budgets: Row) -> tuple[Arrival, ...]:
    """Types written as "probability: bids: shares" and joined by "or". Bids are fractions of the budgets."""
    types = [[row(part) for part in written.split(":")] for written in text.split(" or ")]
    return tuple(
        Arrival(chance, tuple(bid * budget for bid, budget in zip(bids, budgets, strict=True)), shares)
        for (chance,), bids, shares in types
    )


def sequences(menu: Iterable[str], agents: int, length: int) -> Iterator[Sketch]:
    """Every sequence of so many steps from the menu."""
    steps = [step_of(text, BUDGETS[:agents]) for text in menu]
    return (Sketch("adwords", BUDGETS[:agents], chosen) for chosen in product(steps, repeat=length))


ONE_AGENT = ["1: 2/3: 1/2", "1: 0.66: 1/2", "1/4: 3/2: 1 or 1/8: 2/3: 3/4", "1/4: 1: 1", "1/2: 3/2: 1/4"]
THREE_AGENTS = [
    "1/2: 2/3 1 5/6: 1/3 1/3 1/3",
    "1/2: 1 1/2 2/3: 3/4 1/8 0",
    "1: 2/3 2/3 0: 1/2 1/2 0",
    "1/4: 0 0 2/3: 0 0 1",
    "1/2: 1/3 2/3 1: 1/4 1/4 1/4 or 1/4: 1 1 0: 0 1 0",
]
PAIRS = ["1: 2/3 2/3 0: 1/2 1/2 0", "1: 1/3 1 0: 1/2 1/2 0", "1: 3/2 0 0.66: 1/2 0 1/2"]


def _short(count: int) -> Iterator[Sketch]:
    return chain(sequences(ONE_AGENT[:count], 1, 2), sequences(THREE_AGENTS[:count], 3, 2))


def _at_random() -> "SearchStrategy[Sketch]":
    return random_sketches("adwords", row("2/3 1/3 0.66 1 3/2"), weights=row("1 2"), steps=2)


mixed = family(
    "adwords-mixed",
    "Any two steps from a list of 3 (5 if thorough) for one agent, or from as many for three: pairs, three-way "
    "splits, one-way types and the dummy, with bids just under, at and above 2/3 of the budget and beyond it. Or up "
    "to three agents and two random steps. Shares are scaled down until they satisfy the LP.",
    members=_short,
    size=3,
    thorough=5,
    strategy=_at_random,
    examples=12,
    evaluate=lambda member: made_feasible(build(member)),
)
sure_pairs = family(
    "adwords-sure-pairs",
    "Three agents, and in each step one sure item halved between two of them: any three steps from a list of 3, and "
    "any four (five if thorough) from its first two. So an agent can be marked a third and a fourth time.",
    members=lambda longest: chain(sequences(PAIRS, 3, 3), sequences(PAIRS[:2], 3, longest)),
    size=4,
    thorough=5,
    evaluate=build,
)
one_agent = family(
    "adwords-one-agent",
    "One agent, and any two steps from the first two of its list in `adwords-mixed`.",
    members=lambda: sequences(ONE_AGENT[:2], 1, 2),
    evaluate=build,
)


def _solved(member: Sketch) -> Instance:
    instance = build(member)
    return replace(instance, allocation=solve_lp(instance, gap=0).allocation)


solved = family(
    "adwords-solved",
    "The instances of `adwords-mixed`, with the LP's solution as the allocation.",
    members=_short,
    size=3,
    thorough=5,
    strategy=_at_random,
    examples=12,
    evaluate=_solved,
)


def _in_runs(runs: tuple[str, ...]) -> Instance:
    """A run is "steps probability bid share", for one agent. Steps share a type if they share a bid."""
    steps = [(str(bid), chance, share) for count, chance, bid, share in map(row, runs) for _ in range(int(count))]
    return Instance(
        "adwords",
        {"a": Fraction(1)},
        {bid: {"a": Fraction(bid)} for bid, _, _ in steps},
        [{bid: chance} for bid, chance, _ in steps],
        [{bid: {"a": share}} for bid, _, share in steps],
    )


small_steps = family(
    "adwords-small-steps",
    "One agent, in the shapes that `stress` finds worst. Either 24 sure items that each bring 1/24 of its budget, "
    "half with bids of 0.666 and half with bids of 1. Or six unlikely large bids, whose shares rise to 1 and are "
    "scaled down until they satisfy the LP.",
    members=[("12 1 0.666 125/1998", "12 1 1 1/24"), ("2 1/6 2/3 3/4", "4 1/6 2/3 1"), ("2 1/6 1 1/2", "4 1/6 1 1")],
    evaluate=lambda runs: made_feasible(_in_runs(runs)),
)


def on_mixed(statement: str, theory: str = "adwords/decoupling") -> Check:
    """Execute one of the paper's displays, written with the definitions of a theory."""
    return executed(mixed, adwords_givens, theory, statement)


ANY_ALLOCATION = "parts", "draws", "forward", "rate", "two_way", "decoupling", "relaxation"
SLOW_TO_RUN = "adwords/forward.auction_then_left", "adwords/relaxation.adwords_optimal_above_OPT"
RATES = "thm:two-way-socs-adwords", "lem:two-way-socs-adwords", "thm:adwords-general-socs", "beyond/adwords-rate"
executed_on = [
    *(run_on(each, adwords_givens, of=[*RATES, "adwords/one-way-bound"]) for each in (mixed, small_steps)),
    run_on(one_agent, adwords_givens, of=SLOW_TO_RUN),
    run_on(
        mixed,
        adwords_givens,
        of=[f"adwords/{name}" for name in (*ANY_ALLOCATION, "one_way", "critical", "competitive")],
    ),
    run_on(
        solved,
        adwords_givens,
        of=["cor:stochastic-adwords", "beyond/adwords-ratio", "adwords/competitive.share_of_OPT"],
    ),
]
