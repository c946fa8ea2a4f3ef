"""Best matchings of known items, by scipy. Each value is added up again exactly from the matching.

It is imported on first use, since exact work on tiny instances seldom needs it.
"""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import Literal, TypeAlias

import numpy as np

from verify.errors import InputError
from verify.online.lp.background import in_background

Effort: TypeAlias = Literal["low", "normal", "high"]
"""How long the MILP may work on an AdWords optimum: not at all, for a few seconds, or for minutes."""

_MAX_CELLS = 25_000_000
_CELLS_OF_A_MOMENT = 100_000


class TooManyPairs(InputError):
    """The table of arrivals and agents would be too large."""

    def __init__(self) -> None:
        super().__init__(f"an exact weighted optimum is limited to {_MAX_CELLS:,} pairs of an arrival and an agent")


def matching_value(weights: Mapping[str, Fraction], neighbourhoods: Sequence[Collection[str]]) -> Fraction:
    """The weight of the heaviest set of agents that can be matched, one to each neighbourhood."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    numbers = {agent: number for number, agent in enumerate(weights)}
    levels = {weight.as_integer_ratio() for weight in weights.values()}
    if len(levels) > 1:
        # Matchable sets form a matroid, so only the order of the weights matters, and ranks are exact in floats.
        ranks = {level: rank for rank, level in enumerate(sorted(levels, key=lambda level: Fraction(*level)), 1)}
        rank = {agent: ranks[weight.as_integer_ratio()] for agent, weight in weights.items()}
        pairs = _assignment([{numbers[agent]: rank[agent] for agent in agents} for agents in neighbourhoods])
        listed = list(weights.values())
        return sum((listed[agent] for _, agent in pairs), Fraction(0))
    columns = [numbers[agent] for agents in neighbourhoods for agent in agents]
    if not columns:
        return Fraction(0)
    starts = [0, *accumulate(map(len, neighbourhoods))]
    graph = csr_array((np.ones(len(columns), bool), columns, starts), (len(neighbourhoods), len(numbers)))
    return Fraction(*levels.pop()) * int(np.sum(maximum_bipartite_matching(graph) >= 0))


def fits_floats(rows: Sequence[Mapping[int, int]]) -> bool:
    """Whether the assignment algorithm, which only adds and subtracts weights, makes no rounding error."""
    return sum(max(row.values(), default=0) for row in rows) < 2**50


def assignment_value(rows: Sequence[Mapping[int, int]]) -> int:
    """The weight of the heaviest matching, where each item's row maps agents to weights that fit floats."""
    return sum(rows[item][agent] for item, agent in _assignment(rows))


def assignment_bounds(rows: Sequence[Mapping[int, int]]) -> tuple[int, int]:
    """The same for any weights. Long ones are rounded up until they fit, and the optimum of those is an upper bound."""
    unit = 1 if fits_floats(rows) else sum(max(row.values(), default=0) for row in rows) >> 49
    rounded = rows if unit == 1 else [{agent: -(-weight // unit) for agent, weight in row.items()} for row in rows]
    pairs = _assignment(rounded)
    return sum(rows[item][agent] for item, agent in pairs), unit * sum(rounded[item][agent] for item, agent in pairs)


def _assignment(rows: Sequence[Mapping[int, int]]) -> list[tuple[int, int]]:
    from scipy.optimize import linear_sum_assignment

    agents = sorted({agent for row in rows for agent in row})
    if len(rows) * len(agents) > _MAX_CELLS:
        raise TooManyPairs
    columns = {agent: column for column, agent in enumerate(agents)}
    matrix = np.zeros((len(rows), len(agents)))
    for line, row in zip(matrix, rows, strict=True):
        line[[columns[agent] for agent in row]] = list(row.values())
    solve = partial(linear_sum_assignment, matrix, maximize=True)
    items, places = in_background(solve) if matrix.size > _CELLS_OF_A_MOMENT else solve()
    pairs = zip(items.tolist(), places.tolist(), strict=True)
    return [(item, agents[column]) for item, column in pairs if agents[column] in rows[item]]
