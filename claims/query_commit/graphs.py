"""Tiny query-commit graphs, with the probing algorithm beside the SOCS that it simulates."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from claims.families import Row, grid, named, row
from claims.query_commit.polytope import probe, realisations
from verify import family
from verify.online import (
    Algorithm,
    Instance,
    MatchingSocs,
    QueryCommitSocs,
    Setting,
    evaluate,
    hindsight_optimum,
    induced_instance,
    probing_orders,
    rational,
    solve_lp,
)

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Values = Iterator[dict[str, object]]


class Graph(NamedTuple):
    """The agents' weights, and for each online vertex the probabilities of its edges."""

    weights: Row
    edges: tuple[Row, ...]

    def __repr__(self) -> str:
        rows = "; ".join(" ".join(map(str, numbers)) for numbers in self.edges)
        return f"weights {' '.join(map(str, self.weights))} and edge probabilities {rows}"


class Solved(NamedTuple):
    instance: Instance
    opt: Fraction


def _best_in_hindsight(instance: Instance) -> Fraction:
    """Over every graph that can exist, and every way to give each vertex an agent or none."""
    total, places = Fraction(0), [*instance.agents, *[""] * len(instance.types)]
    ways = set(permutations(places, len(instance.types)))
    for graph in product(*(realisations(dict(edges)) for edges in instance.types.values())):
        matchings = ([a for a, (_, present) in zip(way, graph, strict=True) if a in present] for way in ways)
        total += prod(chance for chance, _ in graph) * max(sum(instance.agents[a] for a in m) for m in matchings)
    return total


def solved(graph: Graph) -> Solved:
    types = {f"v{k}": named(edges) for k, edges in enumerate(graph.edges, 1)}
    instance = Instance("query-commit", named(graph.weights), types)
    return Solved(replace(instance, allocation=solve_lp(instance, gap=0).allocation), _best_in_hindsight(instance))


def _members(parts: int) -> Iterator[Graph]:
    rows = [edges for edges in product(grid(parts), repeat=2) if any(edges)]
    for weights in map(row, ("1 1", "1 3")):
        yield from (Graph(weights, chosen) for chosen in combinations_with_replacement(rows, 2))
    rows = list(map(row, ("1/2 1/2 0", "0 1/3 2/3", "1 0 1/2")))
    yield from (Graph(row("1 2 2"), chosen) for chosen in combinations_with_replacement(rows, 3))


def _drawn() -> "SearchStrategy[Graph]":
    from hypothesis import strategies

    edges = strategies.tuples(*[strategies.sampled_from(row("1/2 1/5 3/4 1 0"))] * 2).filter(any)
    weights = strategies.tuples(*[strategies.sampled_from(row("1 2 5"))] * 2)
    return strategies.builds(Graph, weights, strategies.lists(edges, min_size=2, max_size=3).map(tuple))


graphs = family(
    "query-commit-graphs",
    "Every graph of two online vertices and two agents, unweighted and weighted, with edge probabilities in halves "
    "(sixths if thorough), and ten weighted graphs of three by three. At random: two agents and up to three vertices.",
    members=_members,
    size=2,
    thorough=6,
    strategy=_drawn,
    examples=25,
    evaluate=solved,
)


def _with_rational_weights(algorithm: Callable[[Setting], Algorithm]) -> Callable[[Setting], Algorithm]:
    """A rising rational function stands in for exp, so that two results can be compared exactly."""

    def start(setting: Setting) -> Algorithm:
        changed = copy(setting)
        changed.exp = lambda x: 1 + x if x >= 0 else 1 / (1 - x)
        return algorithm(changed)

    return start


def side_by_side(run: Solved) -> Values:
    induced = induced_instance(run.instance)
    probed = evaluate(run.instance, _with_rational_weights(QueryCommitSocs), order="random")
    seen = evaluate(induced, _with_rational_weights(MatchingSocs), order="random")
    totals = {"alg": probed.value, "alg_seen": seen.value, "opt": run.opt, "opt_seen": hindsight_optimum(induced)}
    for agent in run.instance.agents:
        yield {"agent": agent, "value": probed.agents[agent], "value_seen": seen.agents[agent], **totals}


def against_hindsight(run: Solved) -> Values:
    yield {"alg": evaluate(run.instance, "socs").value, "opt": run.opt}


def remembering_types(edges: Row) -> Values:
    """An algorithm takes a and then b if the first vertex has both edges; otherwise it skips it and then takes a.

    The second vertex has both edges surely. The simulation feeds the algorithm the first vertex's real edges.
    """

    def value(first: str | None, present: set[str]) -> int:
        return (first is not None) + (first != ("b" if present == {"a", "b"} else "a"))

    chances = named(edges)
    ways = list(realisations(chances))
    seen = sum(chance * value("a" if present == {"a", "b"} else None, present) for chance, present in ways)
    orders = product(probing_orders({"a": edges[0] * edges[1]}, chances), ways)
    terms = (w * rational(chance) * value(probe(order, present), present) for (w, order), (chance, present) in orders)
    yield {"alg": sum(terms, fmpq(0)), "alg_seen": seen}
