"""The instances behind the introduction's formulas and errata."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from math import prod

from claims.families import Arrival, Sketch, row
from claims.preliminaries.lp_instances import Solved, share
from claims.preliminaries.readings import only
from verify import family
from verify.online import AdwordsSocs, Instance, MatchingSocs, evaluate, loads, rational, trace, two_way_instance

Values = Iterator[dict[str, object]]
_STEPS = ({"ab": "1"}, {"ab": "1/2", "bc": "1/2"}, {"ac": "1/4", "ab": "1/3"})

pair_steps = family(
    "three-pair-steps",
    "Three agents and every sequence of three steps (five if thorough) from three distributions over pairs.",
    members=lambda horizon: product(_STEPS, repeat=horizon),
    size=3,
    thorough=5,
    evaluate=lambda steps: two_way_instance("abc", [{tuple(k): Fraction(p) for k, p in s.items()} for s in steps]),
)
at_two_thirds = only(
    "two-bids-of-two-thirds",
    "Two sure items are split evenly between an agent that bids exactly 2/3 of its budget and one that bids nothing.",
    Sketch("adwords", row("1 1"), ((Arrival(Fraction(1), row("2/3 0"), row("1/2 1/2")),),) * 2),
)


def recurrence(instance: Instance) -> Values:
    """Both sides of line 335, with the rational weights 1 + y."""
    laws = trace(instance, partial(MatchingSocs, weight=lambda agent, y, time: 1 + y))
    for time, (before, after) in enumerate(pairwise(laws)):
        y = loads(instance, steps=time)
        for j in instance.agents:
            pairs = {item: rational(p) for item, p in instance.steps[time].items() if j in instance.types[item]}
            right = (1 - sum(pairs.values())) * before.unmatched(j)
            for item, chance in pairs.items():
                (k,) = instance.types[item].keys() - {j}
                right += chance * before.unmatched(j, k) * (1 + y[k]) / (2 + y[j] + y[k])
            yield {"agent": j, "step": time + 1, "u": after.unmatched(j), "right": right}


def heavy_types(run: Solved) -> Values:
    """Both sides of line 371, for every agent and time."""
    instance = run.optimal
    for agent in instance.agents:
        masses, taken = [], Fraction(0)
        for time, step in enumerate(instance.steps):
            heavy = [item for item, chance in step.items() if share(instance, (time, item), agent) > chance / 2]
            masses.append(sum(step[item] for item in heavy))
            taken += sum(share(instance, (time, item), agent) for item in heavy)
            yield {"agent": agent, "step": time + 1, "absent": prod(1 - mass for mass in masses), "taken": taken}


def under_both_thresholds(instance: Instance) -> Values:
    """On this instance, any threshold above 2/3 acts as the strict one does."""
    strict = partial(AdwordsSocs, large_bid=Fraction(3, 4))
    yield {"boxed": evaluate(instance, "socs").value, "strict": evaluate(instance, strict).value}
