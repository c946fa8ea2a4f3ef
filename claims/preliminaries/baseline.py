"""Section 3.1: the displays and errata of the baseline, and its tie to the code. The theorem is in baseline.thy."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

from claims.families import Arrival, Sketch, Values, build, only, row
from claims.model.code import same
from claims.model.givens import Givens, givens
from verify import claim, displays, executed, exhaustive, family, interval, over_time, run_on, step, symbolic
from verify.online import Instance, Number, Problem, loads, trace

BASELINE, ONE, HALF = "baseline-rate", Fraction(1), Fraction(1, 2)

shown = displays(
    BASELINE,
    [
        step(
            817,
            symbolic("integral(piecewise(v <= w, x, 0), v, 0, top) == w * x", "0 <= w <= top", symbols="x"),
            "In Display Ads, an allocation x of weight w adds w x to the integral over the weight levels.",
        ),
        step(
            857,
            over_time(
                "prod(1 - d[t], t, 1, T) <= prod(exp(-d[t]), t, 1, T) == exp(-sum(d[t], t, 1, T))",
                "0 <= d[t] <= 1",
                sizes=[1, 2],
            ),
        ),
        step(
            873,
            interval(
                "max(left - X, 0) <= X * max(left - 1, 0) + (1 - X) * max(left, 0)", "0 <= X <= 1", symbols="left"
            ),
            "Jensen's inequality for one step: Y is 1 with probability X, and `left` is 1 minus the other steps' sum.",
        ),
        step(
            875,
            [interval(f"max(1 - (n + {Y}), 0) == max(1 - n, 0) * (1 - {Y})", "n >= 0") for Y in (0, 1)],
            "One more Y, which is 0 or 1, multiplies by 1 - Y. The Y are independent, so their means multiply too.",
        ),
    ],
)

bid_above_budget = only(
    "bid-of-two-budgets",
    "One agent bids twice its budget for an item that has probability 1/2.",
    Sketch("adwords", row("1"), ((Arrival(HALF, row("2"), row("1")),),)),
)
same_type_twice = only(
    "one-type-twice",
    "One agent bids half its budget for a type that surely arrives twice.",
    Sketch("adwords", row("1"), ((Arrival(ONE, row("1/2"), row("1")),),), repeat=2),
)


def with_uncut_bid(instance: Instance) -> Givens:
    return {**givens(instance), "w": [[bids["a"]] for bids in instance.types.values()]}


THEORY, BID = "preliminaries/baseline", "fun i. w(i, 0)"
# The errata at lines 2366 and 2036 show here first.
uncut_bid = executed(bid_above_budget, with_uncut_bid, THEORY, f"lacks(0, {BID}) <= exp(-allotted(T, 0, {BID}))")
worthless_repeat = executed(same_type_twice, givens, THEORY, f"lacks[T := 1](0, {BID}) <= exp(-allotted(T, 0, {BID}))")


TYPES: dict[Problem, str] = {"matching": "1 1", "adwords": "2/3 3/2", "display-ads": "1 2"}


def _members(horizon: int) -> Iterator[Sketch]:
    for problem, values in TYPES.items():
        first, second = Arrival(HALF, row(values), row("1/3 2/3")), Arrival(ONE / 3, row(values)[::-1], row("1/2 1/4"))
        steps = (first,), (second,), (first, second), (first._replace(probability=ONE),)
        yield from (Sketch(problem, row("1 1"), chosen) for chosen in product(steps, repeat=horizon))


independent_runs = family(
    "independent-rounding",
    "In each of matching, AdWords and Display Ads: two agents and every sequence of two steps (four if thorough) from "
    "four, with sure, uncertain and alternative types.",
    members=_members,
    size=2,
    thorough=4,
    evaluate=build,
)
executed_on = run_on(independent_runs, givens, of=THEORY)


def each_agent(instance: Instance, theory: Any) -> Values:
    model, end = theory(THEORY, givens(instance)), trace(instance, "independent")[-1]
    for j, agent in enumerate(instance.agents):
        worth = [instance.worth(item, agent) for item in instance.types]
        cases: list[tuple[object, Number, Fraction | None]]
        if instance.problem == "display-ads":
            cases = [([int(w >= level) for w in worth], end.below(agent, level), level) for level in worth]
        else:
            cases = [(worth, end.unspent(agent) if instance.problem == "adwords" else end.unmatched(agent), None)]
        for size, lacks, level in cases:
            y = loads(instance, level=level)[agent]
            for term, computed in (("lacks(j, size)", lacks), ("allotted(T, j, size)", y)):
                yield {"of": term, "agent": agent, "defined": model.value(term, j=j, size=size), "computed": computed}


as_run = claim(
    "baseline/as-run",
    "Under independent rounding, what each agent lacks and its y are the same by the definition and in `run`.",
    checks=exhaustive(independent_runs, same, each_agent),
)
