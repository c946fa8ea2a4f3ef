"""Single instances on which Sections 2 and 3, read to the letter, go wrong."""

from dataclasses import replace
from fractions import Fraction

from claims.families import Arrival, Sketch, build, row
from claims.preliminaries.lp_instances import written_out
from verify import Family, family
from verify.online import Instance, hindsight_optimum, loads, solve_lp, trace

ONE, HALF = Fraction(1), Fraction(1, 2)


def only(name: str, description: str, instance: Sketch) -> Family:
    """The family of one instance."""
    return family(name, description, members=[instance], evaluate=build)


off_the_edges = only(
    "share-off-the-edges",
    "One agent gets 3/4 of a sure item that is no neighbour, then all of a neighbour that has probability 1/4.",
    Sketch("matching", row("1"), ((Arrival(ONE, row("0"), row("3/4")),), (Arrival(ONE / 4, row("1"), row("1")),))),
)
bid_above_budget = only(
    "bid-of-two-budgets",
    "One agent bids twice its budget for an item that has probability 1/2.",
    Sketch("adwords", row("1"), ((Arrival(HALF, row("2"), row("1")),),)),
)
same_type_twice = family(
    "one-type-twice",
    "One agent bids half its budget for a type that surely arrives twice.",
    members=[Sketch("adwords", row("1"), ((Arrival(ONE, row("1/2"), row("1")),),))],
    evaluate=lambda sketch: replace(build(sketch), repeat=2),
)
thirds = only(
    "a-third-three-times",
    "One agent gets a third of each of three sure items.",
    Sketch("matching", row("1"), ((Arrival(ONE, row("1"), row("1/3")),),) * 3),
)
two_one_way_types = only(
    "two-one-way-types",
    "One step brings one of two types, each allocated in full to an agent of its own.",
    Sketch("matching", row("1 1"), ((Arrival(HALF, row("1 0"), row("1 0")), Arrival(HALF, row("0 1"), row("0 1"))),)),
)


def as_printed_lp(instance: Instance) -> dict[str, object]:
    """The given allocation against the LP as printed. No algorithm matches the agent more often than the optimum."""
    arrivals = zip(instance.steps, instance.allocation or (), strict=True)
    masses = {item: chance * shares[item]["a"] for step, shares in arrivals for item, chance in step.items()}
    return {
        "u": 1 - hindsight_optimum(instance),
        "y": sum(masses.values()),
        "room": min(limit - load for _, load, limit in written_out(instance)),
        "short": solve_lp(instance).upper - sum(x * instance.worth(item, "a") for item, x in masses.items()),
    }


def on_the_edges(instance: Instance) -> dict[str, object]:
    return by_socs(replace(instance, allocation=solve_lp(instance).allocation))


def by_socs(instance: Instance) -> dict[str, object]:
    return {"u": trace(instance)[-1].unmatched("a"), "y": loads(instance)["a"]}


def independently(instance: Instance) -> dict[str, object]:
    return {"u": trace(instance, "independent")[-1].unspent("a"), "y": loads(instance)["a"]}


def with_uncut_bid(instance: Instance) -> dict[str, object]:
    ((item, chance),) = instance.steps[0].items()
    return independently(instance) | {"y": chance * instance.types[item]["a"] / instance.agents["a"]}


def with_worthless_repeat(instance: Instance) -> dict[str, object]:
    return independently(replace(instance, repeat=1)) | {"y": loads(instance)["a"]}
