"""Single instances on which the paper fails when it is read to the letter."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product

from claims.adwords.instances import sequences
from claims.families import Arrival, Sketch, build, named, row
from verify import family
from verify.online import Instance, evaluate, hindsight_optimum, loads, rational, solve_lp, trace

Values = dict[str, object]

huge_bid = family(
    "adwords-huge-bid",
    "One sure item and budgets of 1. Agent a bids 10 and b bids 1/100. With uncut bids the LP fills a's budget with a "
    "tenth of the item, and gives b the rest.",
    members=[Sketch("adwords", row("1 1"), ((Arrival(Fraction(1), row("10 1/100"), row("1/10 9/10")),),))],
    evaluate=build,
)


def with_uncut_bids(instance: Instance) -> Iterator[Values]:
    ((item, shares),) = (instance.allocation or ())[0].items()
    run = evaluate(instance, "socs")
    y = shares["a"] * instance.types[item]["a"] / instance.agents["a"]
    yield {"u": 1 - run.agents["a"], "y": y, "alg": run.value, "opt": hindsight_optimum(instance)}


repeated_type = family(
    "adwords-repeated-type",
    "Budgets of 1, and one type that surely arrives in each of three steps, with bids 1/3, 3/10 and 3/10.",
    members=[Instance("adwords", named(row("1 1 1")), {"i": named(row("1/3 3/10 3/10"))}, [{"i": Fraction(1)}] * 3)],
)


def with_worthless_repeats(instance: Instance) -> Iterator[Values]:
    """The values when an agent gains nothing from a second item of the type."""
    bids = instance.types["i"]
    final = trace(replace(instance, allocation=solve_lp(instance).allocation))[-1]
    alg = sum(rational(bid) * (1 - final.unmatched(agent)) for agent, bid in bids.items())
    opt = max(sum(bids[agent] for agent in set(owners)) for owners in product(bids, repeat=instance.horizon))
    yield {"alg": alg, "opt": opt}


overloaded = family(
    "adwords-overloaded",
    "One agent, and 150 steps that each bring it a bid of its whole budget with probability 1/150.",
    members=[150],
    evaluate=lambda steps: build(next(sequences([f"1/{steps}: 1: 1"], 1, steps))),
)


def as_run(instance: Instance) -> Iterator[Values]:
    yield {"u": trace(instance)[-1].unspent("a"), "y": loads(instance)["a"]}


two_critical_types = family(
    "adwords-two-critical-types",
    "One agent and one step, with two types of probability 1/4 that bid its whole budget and go wholly to it.",
    members=lambda: sequences(["1/4: 1: 1 or 1/4: 1: 1"], 1, 1),
    evaluate=build,
)
