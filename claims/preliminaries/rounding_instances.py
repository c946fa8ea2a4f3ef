"""Independent rounding, run on tiny instances of the three problems."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, product
from typing import NamedTuple

from flint import fmpq

from claims.families import Arrival, Sketch, build, random_sketches, row
from verify import family
from verify.online import Instance, Number, Problem, step_loads, trace

Values = Iterator[dict[str, object]]


class History(NamedTuple):
    """What one agent (at one weight level) lacks after 0, 1, ..., T steps, and what each step allocates to it."""

    subject: str
    lacks: list[Number]
    steps: list[fmpq]


class Rounded(NamedTuple):
    instance: Instance
    histories: list[History]


def levels(instance: Instance, agent: str) -> list[Fraction]:
    return sorted({weights[agent] for weights in instance.types.values() if agent in weights})


def rounded(sketch: Sketch) -> Rounded:
    instance = build(sketch)
    laws, histories = trace(instance, "independent"), []
    for agent in instance.agents:
        if instance.problem == "display-ads":
            for level in levels(instance, agent):
                used = [step.get(agent, fmpq(0)) for step in step_loads(instance, level=level)]
                histories.append(History(f"{agent} at level {level}", [law.below(agent, level) for law in laws], used))
        else:
            lacks = [law.unspent(agent) if instance.problem == "adwords" else law.unmatched(agent) for law in laws]
            histories.append(History(agent, lacks, [step.get(agent, fmpq(0)) for step in step_loads(instance)]))
    return Rounded(instance, histories)


def _members(horizon: int) -> Iterator[Sketch]:
    problems: dict[Problem, tuple[str, str]] = {
        "matching": ("1 1", "1 1"),
        "adwords": ("2/3 1/3", "1/4 3/2"),
        "display-ads": ("1 2", "2 2"),
    }
    for problem, types in problems.items():
        first, second = map(row, types)
        steps: list[tuple[Arrival, ...]] = [
            (Arrival(chance, values, row(shares)),)
            for chance, values in ((Fraction(1), first), (Fraction(1, 10), second))
            for shares in ("1 0", "1/2 1/2", "1/4 1/2")
        ]
        steps.append((Arrival(Fraction(1, 2), first, row("1/3 2/3")), Arrival(Fraction(1, 3), second, row("1 0"))))
        for length in range(1, horizon + 1):
            yield from (Sketch(problem, row("1 1"), chosen) for chosen in product(steps, repeat=length))


independent_runs = family(
    "independent-rounding",
    "In each of matching, AdWords and Display Ads: two agents and every sequence of up to three steps (five if "
    "thorough) from seven, with sure, rare and alternative types. At random: up to three agents and four steps.",
    members=_members,
    size=3,
    thorough=5,
    strategy=lambda: (
        random_sketches("matching", row("1 0"))
        | random_sketches("adwords", row("2/3 0 1/4 1 2"))
        | random_sketches("display-ads", row("1 2 0 3"))
    ),
    examples=120,
    evaluate=rounded,
)


def each_step(run: Rounded) -> Values:
    exact = int(run.instance.problem != "adwords")
    for subject, lacks, steps in run.histories:
        for (before, after), d in zip(pairwise(lacks), steps, strict=True):
            yield {"agent": subject, "before": before, "after": after, "d": d, "exact": exact}


def at_the_end(run: Rounded) -> Values:
    for subject, lacks, steps in run.histories:
        yield {"agent": subject, "u": lacks[-1], "y": sum(steps, fmpq(0))}


def by_levels(run: Rounded) -> Iterator[bool]:
    """In Display Ads, the objective and the expected value against their integrals over the weight levels."""
    instance = run.instance
    if instance.problem != "display-ads":
        return
    last, histories = trace(instance, "independent")[-1], iter(run.histories)
    for agent in instance.agents:
        fractional: Number = fmpq(0)
        integral: Number = fmpq(0)
        for (low, high), history in zip(pairwise([Fraction(0), *levels(instance, agent)]), histories, strict=False):
            width = fmpq(*(high - low).as_integer_ratio())
            fractional += width * sum(history.steps, fmpq(0))
            integral += width * (1 - history.lacks[-1])
        direct = sum(
            chance * shares[item].get(agent, 0) * instance.worth(item, agent)
            for step, shares in zip(instance.steps, instance.allocation or (), strict=True)
            for item, chance in step.items()
        )
        yield fractional == fmpq(*direct.as_integer_ratio()) and integral == last.value(agent)
