"""The polytope of matching probabilities for one online vertex, with its vertices found by brute force."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations, product
from math import prod
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_mat

from claims.families import Row, grid, named, random_splits, row, subsets
from verify import family
from verify.online import EdgeOracle, probing_orders, rational

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Point = tuple[fmpq, ...]
Target = tuple[Row, Row]


@cache
def _system(size: int) -> tuple[fmpq_mat, list[tuple[tuple[int, ...], fmpq_mat]]]:
    """The constraints' rows (each set, then each -x <= 0), and the inverse of every independent choice of them."""
    rows = [[int(j in chosen) for j in range(size)] for chosen in subsets(range(size))]
    rows += [[-int(j == k) for j in range(size)] for k in range(size)]
    squares = ((tight, fmpq_mat([rows[k] for k in tight])) for tight in combinations(range(len(rows)), size))
    return fmpq_mat(rows), [(tight, square.inv()) for tight, square in squares if square.det()]


def vertices(edges: Row, *, as_printed: bool = False) -> set[Point]:
    """As printed, every set's bound has the product over all agents."""
    size, missing = len(edges), [1 - rational(p) for p in edges]
    limits = [1 - prod(missing if as_printed else (missing[j] for j in chosen)) for chosen in subsets(range(size))]
    limits += [0] * size
    matrix, bases = _system(size)
    points = (inverse * fmpq_mat(size, 1, [limits[k] for k in tight]) for tight, inverse in bases)
    return {
        tuple(point.entries())
        for point in points
        if all(load <= limit for load, limit in zip((matrix * point).entries(), limits, strict=True))
    }


def _first_success(edges: Row, order: Sequence[int]) -> Row:
    before = {j: order[:place] for place, j in enumerate(order)}
    return tuple(p * prod(1 - edges[k] for k in before[j]) if j in before else Fraction(0) for j, p in enumerate(edges))


def _orders(size: int) -> list[tuple[int, ...]]:
    return [order for length in range(size + 1) for order in permutations(range(size), length)]


def vertices_are_orders(edges: Row, *, as_printed: bool = False) -> bool:
    by_order = {tuple(map(rational, _first_success(edges, order))) for order in _orders(len(edges))}
    return vertices(edges, as_printed=as_printed) == by_order


def _random_edges() -> "SearchStrategy[Row]":
    from hypothesis import strategies

    return strategies.lists(strategies.fractions(0, 1, max_denominator=12), min_size=2, max_size=3).map(tuple)


edge_rows = family(
    "edge-probabilities",
    "One online vertex with up to three edges (four if thorough), whose probabilities are any multiples of 1/4. "
    "At random: two or three edges with denominators up to 12.",
    members=lambda most: (p for size in range(1, most + 1) for p in combinations_with_replacement(grid(4), size)),
    size=3,
    thorough=4,
    strategy=_random_edges,
    examples=50,
)

few_rows = family(
    "edge-probabilities-few",
    "One online vertex with one of four rows of up to three edge probabilities.",
    members=[row(text) for text in ("1/2 3/4", "1 1/2", "1/2", "1/2 1 3/4")],
)


def of_row(edges: Row) -> dict[str, object]:
    return {"d": len(edges), "q": edges}


def _mixture(edges: Row, weights: Sequence[Fraction], orders: Sequence[Sequence[int]]) -> Target:
    points = [_first_success(edges, order) for order in orders]
    columns = zip(*points, strict=True)
    return edges, tuple(sum((w * x for w, x in zip(weights, xs, strict=False)), Fraction(0)) for xs in columns)


def _targets() -> Iterator[Target]:
    for edges in map(row, ("1/2 1/3 1/4", "1 1/2 1/2")):
        yield from (_mixture(edges, row("1/3 2/3"), pair) for pair in combinations(_orders(3), 2))


def _random_targets() -> "SearchStrategy[Target]":
    from hypothesis import strategies

    edges = strategies.tuples(*[strategies.sampled_from(grid(6))] * 4)
    orders = strategies.lists(strategies.permutations(range(4)), min_size=4, max_size=4)
    return strategies.builds(_mixture, edges, random_splits(4), orders)


targets = family(
    "matching-probabilities",
    "Two online vertices with three edges, and the point a third of the way between any two vertices of the polytope. "
    "At random: four edges, and mixtures of five vertices.",
    members=_targets,
    strategy=_random_targets,
    examples=50,
)


def realisations(edges: dict[str, Fraction]) -> Iterator[tuple[Fraction, set[str]]]:
    """Each set of edges that can exist, with its probability."""
    for outcome in product((True, False), repeat=len(edges)):
        present = {end for end, exists in zip(edges, outcome, strict=True) if exists}
        if chance := prod((p if end in present else 1 - p for end, p in edges.items()), start=Fraction(1)):
            yield chance, present


def probe(order: Sequence[str], present: set[str]) -> str | None:
    """The agent to which the oracle commits a vertex whose edges are queried in this order."""
    oracle = EdgeOracle(lambda _, agent: agent in present)
    return next((agent for agent in order if oracle.query("vertex", agent)), None)


def by_probing(target: Target) -> Iterator[dict[str, object]]:
    edges, wanted = map(named, target)
    orders, matched = probing_orders(wanted, edges), dict.fromkeys([*edges, None], fmpq(0))
    for (weight, order), (chance, present) in product(orders, realisations(edges)):
        matched[probe(order, present)] += weight * rational(chance)
    shared = {"orders": len(orders), "n": len(edges), "total": sum(matched.values(), fmpq(0))}
    for agent in edges:
        yield {"agent": agent, "matched": matched[agent], "x": wanted.get(agent, 0), **shared}
