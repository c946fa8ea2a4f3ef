"""The families of instances on which the statements about Display Ads are executed."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING

from claims.display_ads.measures import Run, level_row, run
from claims.families import Arrival, Sketch, build, made_feasible, random_sketches, row
from claims.model.givens import Givens, givens
from verify import Check, Family, Formula, exhaustive, family, property_check, run_on
from verify.online import Instance, evaluate, solve_lp, surrogate_probabilities, violated_constraint

if TYPE_CHECKING:
    from collections.abc import Callable

    from hypothesis.strategies import SearchStrategy

HALF, ONE = Fraction(1, 2), Fraction(1)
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


def both(source: Family, statement: Formula, measure: "Callable[..., object]") -> list[Check]:
    """On every member of the family, and on its random instances."""
    return [exhaustive(source, statement, measure), property_check(source, statement, measure)]


def _from_menu(*sizes: int) -> Iterator[Sketch]:
    """One step from the first so many choices, then two steps from the first so many, and so on."""
    agents = row("1 1 1")
    for length, choices in enumerate(sizes, 1):
        for steps in product(MENU[:choices], repeat=length):
            yield Sketch("display-ads", agents, steps)


def _random_sketches() -> "SearchStrategy[Sketch]":
    return random_sketches("display-ads", row("2 1 5 0"), steps=2)


def _as_feasible(member: Sketch) -> Run:
    return run(made_feasible(build(member)))


def _solved(member: Sketch) -> Run:
    instance = build(member)
    return run(replace(instance, allocation=solve_lp(instance, gap=0).allocation))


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
    evaluate=_as_feasible,
)
solved = family(
    "display-solved",
    "Three agents and weights 0, 1 and 2, with the LP's own solution: one step from 11 choices, two from 4, or three "
    "from 2 (11, 11 and 4 if thorough). At random: up to two steps.",
    members=lambda sizes: _from_menu(*sizes),
    size=(11, 4, 2),
    thorough=(11, 11, 4),
    strategy=_random_sketches,
    examples=20,
    evaluate=_solved,
)


def of_run(result: Run) -> Givens:
    return givens(result.instance)


executed_on = [
    run_on(mixed, of_run, of=[f"display_ads/{name}" for name in ("masses", "signals", "rates", "competitive")]),
    run_on(solved, of_run, of=["cor:display-ads", "beyond/display-ratio"]),
]

# The steps whose pairs are in capitals are the ones that count.
PAIRS = ("AB", "AC", "BC", "ab", "ac", "bc")


def _random_pairs() -> "SearchStrategy[tuple[str, ...]]":
    from hypothesis import strategies

    return strategies.lists(strategies.sampled_from((*PAIRS, "AD", "BD", "ad")), min_size=2, max_size=5).map(tuple)


sure_pairs = family(
    "display-sure-pairs",
    "Every sequence of up to three pairs among three agents (five if thorough), with every subset of its steps. Random "
    "sequences have up to five pairs among four agents.",
    members=lambda longest: (names for length in range(1, longest + 1) for names in product(PAIRS, repeat=length)),
    size=3,
    thorough=5,
    strategy=_random_pairs,
    examples=50,
)


def _fine_steps(n: int, light: int, *, one_way: bool) -> Instance:
    """Agent a gets exactly 1 in small steps, and shares each item with a new agent, so only its own marks help it."""
    offers, left = [], ONE  # (probability, share)
    while one_way and left > HALF:
        offers.append((Fraction(1, n), left))
        left = Fraction(int((left - left / n) * 10**6), 10**6)
    rest = ONE - sum(chance * share for chance, share in offers)
    offers = [(ONE, rest / n)] * n + offers
    return Instance(
        "display-ads",
        dict.fromkeys(["a", *(f"b{t}" for t in range(len(offers)))], ONE),
        {f"i{t}": {"a": ONE} if t >= light else {} for t in range(len(offers))},
        [{f"i{t}": chance} for t, (chance, _) in enumerate(offers)],
        [{f"i{t}": {"a": share, f"b{t}": 1 - share}} for t, (_, share) in enumerate(offers)],
    )


def first_agent(instance: Instance) -> Run:
    """A run for agent a alone, whose weights are 0 and 1. The evaluator may then forget the other agents."""
    value = evaluate(instance, "socs").agents["a"]
    level = level_row(instance, surrogate_probabilities(instance), "a", ONE, 1 - value)
    return Run(instance, [level], violated_constraint(instance) is None)


def fine_run(member: tuple[int, int, bool]) -> Run:
    n, light, one_way = member
    return first_agent(_fine_steps(n, light, one_way=one_way))


nearly_tight = family(
    "display-nearly-tight",
    "One agent gets 1 in small steps, each shared with a new agent: n = 4, 16 or 64 sure items, of which 0, 1 or 3 are "
    "light, with or without further steps of probability 1/n that are as one-way as the LP allows.",
    members=list(product((4, 16, 64), (0, 1, 3), (False, True))),
    evaluate=fine_run,
)

overloaded = family(
    "display-overloaded",
    "Two agents share each item evenly: four sure items of weight 1, then ten of weight 2 with probability 1/5.",
    members=[
        Sketch(
            "display-ads",
            row("1 1"),
            ((Arrival(ONE, row("1 1"), row("1/2 1/2")),),) * 4
            + ((Arrival(Fraction(1, 5), row("2 2"), row("1/2 1/2")),),) * 10,
        )
    ],
    evaluate=lambda member: run(build(member)),
)
