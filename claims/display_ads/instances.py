"""The families of instances on which the statements about Display Ads are measured."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING

from claims.display_ads.measures import Run, Values, level_row, never_selected, run
from claims.families import Arrival, Sketch, build, made_feasible, random_sketches, row
from verify import Check, Family, Formula, exhaustive, family, property_check
from verify.online import (
    Instance,
    evaluate,
    hindsight_optimum,
    solve_lp,
    surrogate_probabilities,
    trace,
    violated_constraint,
)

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
ON_THE_MENU = (
    "Three agents. A step has one or two of eight types, with weights 0, 1 and 2, one-way and two-way surrogates and "
    "the dummy"
)


def both(source: Family, statement: Formula, measure: "Callable[..., object]") -> list[Check]:
    """On every member of the family, and on its random instances."""
    return [exhaustive(source, statement, measure), property_check(source, statement, measure)]


def _from_menu(*sizes: int) -> Iterator[Sketch]:
    """One step from the first so many choices, then two steps from the first so many, and so on."""
    agents = row("1 1 1")
    for length, choices in enumerate(sizes, 1):
        for steps in product(MENU[:choices], repeat=length):
            yield Sketch("display-ads", agents, steps)


def _random(steps: int) -> "SearchStrategy[Instance]":
    return random_sketches("display-ads", row("2 1 0 5"), steps=steps).map(lambda drawn: made_feasible(build(drawn)))


def _run(member: Sketch | Instance) -> Run:
    return run(build(member) if isinstance(member, Sketch) else member)


three_steps = family(
    "display-three-steps",
    f"{ON_THE_MENU}: one or two steps from 52 choices, or three from 9 (both 59 if thorough). Random instances have "
    "up to four steps, scaled to satisfy the LP.",
    members=lambda sizes: _from_menu(sizes[0], sizes[0], sizes[1]),
    size=(52, 9),
    thorough=(len(MENU), len(MENU)),
    strategy=lambda: _random(4),
    examples=30,
    evaluate=_run,
)
two_steps = family(
    "display-two-steps",
    f"{ON_THE_MENU}: up to two steps, from 11 choices (59 if thorough). Random instances have up to three steps, "
    "scaled to satisfy the LP.",
    members=lambda choices: _from_menu(choices, choices),
    size=11,
    thorough=len(MENU),
    strategy=lambda: _random(3),
    examples=40,
    evaluate=_run,
)


def _end_to_end(sketch: Sketch) -> Values:
    instance = build(sketch)
    rounded = replace(instance, allocation=solve_lp(instance).allocation)
    return {"alg": evaluate(rounded, "socs").value, "opt": hindsight_optimum(instance)}


solved = family(
    "display-solved",
    "Three agents and weights 0, 1 and 2, with the LP's own solution: up to three steps, each with one of 4 types "
    "half of the time (15 choices if thorough). Random instances have up to four steps.",
    members=lambda choices: _from_menu(choices, choices, choices),
    size=4,
    thorough=15,
    strategy=lambda: random_sketches("display-ads", row("2 1 0 5")),
    examples=40,
    evaluate=_end_to_end,
)

# A pair in capitals weighs 1 for both of its agents, and any other pair weighs 0.
PAIRS = ("AB", "AC", "BC", "ab", "ac", "bc")


def _sure_pairs(names: tuple[str, ...]) -> list[Values]:
    agents = sorted(set("".join(names).lower()))
    instance = Instance(
        "display-ads",
        dict.fromkeys(agents, ONE),
        {name: dict.fromkeys(name.lower(), ONE) if name.isupper() else {} for name in names},
        [{name: ONE} for name in names],
        [{name: dict.fromkeys(name.lower(), HALF)} for name in names],
    )
    end, pairs, rows = trace(instance)[-1], [tuple(name.lower()) for name in names], []
    for agent in agents:
        if chosen := {t for t, name in enumerate(names) if agent.upper() in name}:
            sizes = {"n": len(chosen), "others": sum(agent in name for name in names)}
            rows.append(
                {"agent": agent, "miss": end.below(agent, ONE), "counted": never_selected(pairs, chosen)} | sizes
            )
    return rows


def _random_pairs() -> "SearchStrategy[tuple[str, ...]]":
    from hypothesis import strategies

    return strategies.lists(strategies.sampled_from((*PAIRS, "AD", "BD", "ad")), min_size=2, max_size=6).map(tuple)


sure_pairs = family(
    "display-sure-pairs",
    "Every sequence of up to four pairs among three agents (six if thorough), with every subset of its steps. Random "
    "sequences have up to six pairs among four agents.",
    members=lambda longest: (names for length in range(1, longest + 1) for names in product(PAIRS, repeat=length)),
    size=4,
    thorough=6,
    strategy=_random_pairs,
    examples=50,
    evaluate=_sure_pairs,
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
    "Two agents share each item evenly: four sure items of weight 0, then ten of weight 1 with probability 1/5.",
    members=[
        Sketch(
            "display-ads",
            row("1 1"),
            ((Arrival(ONE, row("0 0"), row("1/2 1/2")),),) * 4
            + ((Arrival(Fraction(1, 5), row("1 1"), row("1/2 1/2")),),) * 10,
        )
    ],
    evaluate=_run,
)
