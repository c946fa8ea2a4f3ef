"""Building blocks for the families of instances that claims are measured on.

A member of a family is a `Sketch`: light, hashable, and printed in full when it is a counterexample.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, combinations, combinations_with_replacement, pairwise
from string import ascii_lowercase
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar

from verify import Check, Family, Formula, exhaustive, family, property_check
from verify.online import Instance, Problem, solve_lp, violated_constraint

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Row: TypeAlias = tuple[Fraction, ...]
Values: TypeAlias = Iterator[dict[str, object]]
Item = TypeVar("Item")


def row(text: str) -> Row:
    """Exact numbers from text such as "0 1/2 1"."""
    return tuple(map(Fraction, text.split()))


def _text(numbers: Row) -> str:
    return " ".join(map(str, numbers))


class Arrival(NamedTuple):
    """A type in one step. `values` are its edges (0 or 1), bids or weights; they and `shares` follow the agents."""

    probability: Fraction
    values: Row
    shares: Row = ()

    def __repr__(self) -> str:
        shares = f", shares {_text(self.shares)}" if self.shares else ""
        return f"(probability {self.probability}, values {_text(self.values)}{shares})"


class Sketch(NamedTuple):
    """An instance whose agents a, b, c, ... have these weights or budgets. Each step has types of its own."""

    problem: Problem
    agents: Row
    steps: tuple[tuple[Arrival, ...], ...]
    repeat: int = 1

    def __repr__(self) -> str:
        steps = "; ".join(" or ".join(map(repr, step)) or "nothing" for step in self.steps)
        again = f", {self.repeat} times over" if self.repeat > 1 else ""
        sizes = "budgets" if self.problem == "adwords" else "agents of weight"
        return f"{self.problem} with {sizes} {_text(self.agents)} and steps {steps}{again}"


def named(numbers: Row) -> dict[str, Fraction]:
    """The numbers that are not 0, under their agents' names."""
    return {agent: number for agent, number in zip(ascii_lowercase, numbers, strict=False) if number}


def build(sketch: Sketch) -> Instance:
    """The instance of a sketch. The k-th type of step t is called "t.k"."""
    steps = [{f"{t}.{k}": arrival for k, arrival in enumerate(step, 1)} for t, step in enumerate(sketch.steps, 1)]
    return Instance(
        sketch.problem,
        named(sketch.agents),
        {item: named(arrival.values) for step in steps for item, arrival in step.items()},
        [{item: arrival.probability for item, arrival in step.items()} for step in steps],
        [{item: named(arrival.shares) for item, arrival in step.items()} for step in steps],
        repeat=sketch.repeat,
    )


def only(name: str, description: str, instance: Sketch) -> Family:
    """The family of one instance, for a counterexample."""
    return family(name, description, members=[instance], evaluate=build)


def on_all(source: Family, statement: Formula | str, measure: Callable[..., object]) -> list[Check]:
    """Check every listed member, and random ones."""
    return [exhaustive(source, statement, measure), property_check(source, statement, measure, at_least=10)]


def grid(parts: int) -> Row:
    """0, 1/parts, ..., 1."""
    return tuple(Fraction(k, parts) for k in range(parts + 1))


def splits(agents: int, parts: int, *, whole: bool = False) -> Iterator[Row]:
    """Every way to hand out an item in multiples of 1/parts: all of it if `whole`, else any amount."""
    amounts = grid(parts)
    for totals in combinations_with_replacement(range(parts + 1), agents):
        if totals[-1] == parts or not whole:
            yield tuple(amounts[after - before] for before, after in pairwise((0, *totals)))


def subsets(items: Iterable[Item]) -> Iterator[tuple[Item, ...]]:
    """Every subset that is not empty."""
    pool = tuple(items)
    return chain.from_iterable(combinations(pool, size) for size in range(1, len(pool) + 1))


def made_feasible(instance: Instance) -> Instance:
    """The instance with each overloaded set of shares scaled down, until its allocation satisfies the LP.

    The last set that is scaled ends up tight, which is where the theorems have least slack.
    """
    allocation = [{item: dict(shares) for item, shares in entry.items()} for entry in instance.allocation or ()]
    instance = replace(instance, allocation=allocation)
    while violation := violated_constraint(instance):
        for step, item in violation.pairs:
            shares = allocation[step][item]
            for agent in shares if violation.agent is None else [violation.agent]:
                shares[agent] *= violation.capacity / violation.load
    return instance


def as_feasible(sketch: Sketch) -> Instance:
    return made_feasible(build(sketch))


def with_solution(instance: Instance) -> Instance:
    """The instance with an exact optimal solution of its LP."""
    return replace(instance, allocation=solve_lp(instance, gap=0).allocation)


def random_splits(count: int, *, whole: bool = False) -> "SearchStrategy[Row]":
    """`count` numbers that sum to 1 if `whole`, else to at most 1."""
    from hypothesis import strategies

    def normalised(weights: list[int]) -> Row:
        weights = weights if any(weights) else [1, *weights[1:]]
        return tuple(Fraction(weight, sum(weights)) for weight in weights[:count])

    size = count if whole else count + 1
    return strategies.lists(strategies.integers(0, 12), min_size=size, max_size=size).map(normalised)


def random_sketches(
    problem: Problem, values: Sequence[Fraction], *, weights: Row = (Fraction(1),), agents: int = 3, steps: int = 4
) -> "SearchStrategy[Sketch]":
    """Up to so many agents and steps, with one or two types a step. The shares may break the LP's constraints."""
    from hypothesis import strategies

    def arrival(probability: Fraction, worth: Row, shares: Row) -> Arrival:
        if problem == "matching":
            shares = tuple(share * edge for share, edge in zip(shares, worth, strict=True))
        return Arrival(probability, worth, shares)

    def with_agents(count: int) -> "SearchStrategy[Sketch]":
        worth = strategies.tuples(*[strategies.sampled_from(values)] * count)
        types = strategies.lists(strategies.tuples(worth, random_splits(count)), min_size=1, max_size=2)
        step = strategies.builds(
            lambda chances, rows: tuple(arrival(p, *rest) for p, rest in zip(chances, rows, strict=False) if p),
            random_splits(2),
            types,
        )
        return strategies.builds(
            lambda capacities, drawn: Sketch(problem, capacities, tuple(drawn)),
            strategies.tuples(*[strategies.sampled_from(weights)] * count),
            strategies.lists(step, min_size=1, max_size=steps),
        )

    return strategies.one_of([with_agents(count) for count in range(agents, 0, -1)])
