"""Best allocations of known items, by scipy and HiGHS. Each value is added up again exactly from the allocation.

They are imported on first use, since exact work on tiny instances seldom needs them.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate

import numpy as np

from verify.errors import InputError

_MAX_CELLS = 25_000_000
_MAX_NODES = 20_000
_MILP_GAP = 1e-4


def matching_value(weights: Mapping[str, Fraction], neighbourhoods: Sequence[Sequence[str]]) -> Fraction:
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
    """The weight of the heaviest matching, where each item's row maps agents to positive weights."""
    return sum(rows[item][agent] for item, agent in _assignment(rows))


def _assignment(rows: Sequence[Mapping[int, int]]) -> list[tuple[int, int]]:
    from scipy.optimize import linear_sum_assignment

    agents = sorted({agent for row in rows for agent in row})
    if len(rows) * len(agents) > _MAX_CELLS:
        raise InputError(f"a weighted optimum is limited to {_MAX_CELLS:,} pairs of an arrival and an agent")
    columns = {agent: column for column, agent in enumerate(agents)}
    unit = 1 if fits_floats(rows) else max(weight for row in rows for weight in row.values())
    matrix = np.zeros((len(rows), len(agents)))
    for line, row in zip(matrix, rows, strict=True):
        line[[columns[agent] for agent in row]] = [weight / unit for weight in row.values()]
    pairs = zip(*(side.tolist() for side in linear_sum_assignment(matrix, maximize=True)), strict=True)
    return [(item, agents[column]) for item, column in pairs if agents[column] in rows[item]]


def budgeted_value(bids: Sequence[Mapping[int, int]], counts: Sequence[int], budgets: Sequence[int]) -> int:
    """The most that agents can spend on `counts[i]` items of each type i, within the MILP's gap.

    The variables are how many items of a type an agent gets, then what each agent spends, in largest bids.
    """
    from highspy import HighsModelStatus
    from scipy.sparse import csc_array

    from verify.online.lp.highs import add_columns, maximiser

    edges = [(item, agent, bid) for item, row in enumerate(bids) for agent, bid in row.items()]
    unit = max(bid for _, _, bid in edges)
    reach = [0] * len(budgets)
    for item, agent, bid in edges:
        reach[agent] += bid * counts[item]
    entries = [(1.0, item, column) for column, (item, _, _) in enumerate(edges)]
    entries += [(-bid / unit, len(bids) + agent, column) for column, (_, agent, bid) in enumerate(edges)]
    entries += [(1.0, len(bids) + agent, len(edges) + agent) for agent in range(len(budgets))]
    values, rows, columns = zip(*entries, strict=True)
    is_count = np.arange(len(edges) + len(budgets)) < len(edges)
    tops = [counts[item] for item, _, _ in edges] + [min(pair) / unit for pair in zip(budgets, reach, strict=True)]
    highs = maximiser([*counts, *[0] * len(budgets)], mip_rel_gap=_MILP_GAP, mip_max_nodes=_MAX_NODES)
    add_columns(highs, np.where(is_count, 0.0, 1.0), tops, csc_array((values, (rows, columns))))
    highs.changeColsIntegrality(len(tops), np.arange(len(tops)), is_count.astype(np.uint8))
    highs.run()
    if highs.getModelStatus() != HighsModelStatus.kOptimal:
        raise InputError(f"the AdWords optimum of {sum(counts):,} arrivals is too hard: the MILP did not finish")
    left, spent = list(counts), [0] * len(budgets)
    for (item, agent, bid), amount in zip(edges, highs.getSolution().col_value, strict=False):
        taken = min(max(round(amount), 0), left[item])
        left[item] -= taken
        spent[agent] += taken * bid
    return sum(map(min, spent, budgets))
