"""Tiny query-commit graphs."""

import json
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement, compress, product
from typing import TYPE_CHECKING, NamedTuple

from claims.families import Row, grid, named, row, with_solution
from claims.model.givens import Givens, givens
from verify import family, run_on
from verify.online import Instance, induced_instance

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


class Graph(NamedTuple):
    """The agents' weights, and for each online vertex the probabilities of its edges."""

    weights: Row
    edges: tuple[Row, ...]

    def __repr__(self) -> str:
        rows = "; ".join(" ".join(map(str, numbers)) for numbers in self.edges)
        return f"weights {' '.join(map(str, self.weights))} and edge probabilities {rows}"


def solved(graph: Graph) -> Instance:
    types = {f"v{k}": named(edges) for k, edges in enumerate(graph.edges, 1)}
    return with_solution(Instance("query-commit", named(graph.weights), types))


def _graph(weights: str, *edges: str) -> Graph:
    return Graph(row(weights), tuple(map(row, edges)))


def _members(parts: int) -> Iterator[Graph]:
    rows = [edges for edges in product(grid(parts), repeat=2) if any(edges)]
    yield from (Graph(row("1 3"), chosen) for chosen in combinations_with_replacement(rows, 2))
    yield _graph("1 2 2", "1/2 1/2 0", "0 1/3 2/3", "1 0 1/2")
    yield _graph("1 2 2", "1/2 1/2 0", "1/2 1/2 0", "0 1/3 2/3")


def _drawn() -> "SearchStrategy[Graph]":
    from hypothesis import strategies

    edges = strategies.tuples(*[strategies.sampled_from(row("1/2 1/3 3/4 1 0"))] * 2).filter(any)
    weights = strategies.tuples(*[strategies.sampled_from(row("1 2 5"))] * 2)
    return strategies.builds(Graph, weights, strategies.lists(edges, min_size=2, max_size=3).map(tuple))


graphs = family(
    "query-commit-graphs",
    "Every graph of two online vertices and two weighted agents, with edge probabilities in halves (quarters if "
    "thorough), and two graphs of three by three. At random: two agents and up to three vertices.",
    members=_members,
    size=2,
    thorough=4,
    strategy=_drawn,
    examples=12,
    evaluate=solved,
)


SPARSE = [_graph("2 1", "1/2 0", "1/4 1"), _graph("1 2", "0 1/2", "0 1/3"), _graph("1 3", "1/2 1/2")]
sparse_graphs = family(
    "query-commit-sparse-graphs",
    "Three chosen graphs with up to three edges. On denser ones, `plan` is slow to decide ties between exponentials.",
    members=SPARSE,
    evaluate=solved,
)
few_graphs = family(
    "query-commit-few-graphs",
    "Six chosen graphs with up to four uncertain edges, on which every outcome of every edge and coin is listed.",
    members=[
        *SPARSE,
        _graph("1 1", "1/2 1/2", "1/2 1/2"),
        _graph("1 2", "1/2 1", "1/2 0", "0 1/3"),
        _graph("1 2 2", "1/2 1 0", "0 1/3 1"),
    ],
    evaluate=solved,
)


def of_graph(instance: Instance) -> Givens:
    """The graph and the toolkit's induced instance, with every neighbourhood in its place in `subsets`."""
    induced = induced_instance(instance)
    sets = [list(compress(instance.agents, held)) for held in product((True, False), repeat=len(instance.agents))]
    types = {json.dumps(agents): dict.fromkeys(agents, Fraction(1)) for agents in sets if agents}
    p = [[edges.get(agent, 0) for agent in instance.agents] for edges in instance.types.values()]
    return {**givens(replace(induced, types=types)), "p": p}


few_rows = family(
    "edge-probabilities-few",
    "One online vertex with one of four rows of up to three edge probabilities.",
    members=[row(text) for text in ("1/2 3/4", "1 1/2", "1/2", "1/2 1 3/4")],
)
ON_GRAPHS = "types", "lossless", "competitive"
executed_on = [
    run_on(
        few_rows, lambda edges: {"d": len(edges), "q": edges}, of=["query_commit/polytope", "query_commit/vertices"]
    ),
    run_on(sparse_graphs, of_graph, of=[f"query_commit/{name}" for name in ON_GRAPHS]),
    run_on(sparse_graphs, of_graph, of="cor:vertex-weighted-matching-query-commit"),
]
