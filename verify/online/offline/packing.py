"""Bounds on the best allocation of many known items. HiGHS only suggests; both bounds are worked out exactly."""

import heapq
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import floor, gcd

import numpy as np
from highspy import HighsModelStatus
from scipy.sparse import csc_array

from verify.online.lp.highs import add_columns, maximiser, solve
from verify.online.offline.assignment import Effort

# Limits on the MILP's work, which do not depend on the clock.
_MAX_NODES = 20_000
_MAX_EDGES = 1500
_MAX_NODES_TIMES_SQUARED_EDGES = 20_000_000
_PRICE_DENOMINATOR = 10**6


class Packing:
    """`counts[i]` items are each worth `worths[i][j]` to agent j, in whole units.

    An agent pays for its items up to its budget. Without `budgets` it takes one item. A list of `amounts` says how
    many items go along each of `edges`.
    """

    def __init__(self, worths: Sequence[Mapping[int, int]], counts: Sequence[int], budgets: Sequence[int] | None):
        self.edges = [(item, agent, worth) for item, row in enumerate(worths) for agent, worth in row.items()]
        self._counts, self._budgeted = counts, budgets is not None
        self._sizes = [worth if self._budgeted else 1 for _, _, worth in self.edges]
        reach = [0] * (1 + max((agent for _, agent, _ in self.edges), default=0))
        for (item, agent, _), size in zip(self.edges, self._sizes, strict=True):
            reach[agent] += size * counts[item]
        self._capacities = [min(most, budgets[agent] if budgets else 1) for agent, most in enumerate(reach)]

    def bounds(self, gap: float, effort: Effort) -> tuple[int, int, bool]:
        """A value that is attained, one that cannot be exceeded, and whether the MILP ended within the gap."""
        amounts, prices = self.relaxed()
        lower, upper = self._value(self.completed(amounts)), self._dual_bound(prices)
        if not self._budgeted or effort == "low" or (upper - lower) / max(upper, 1) <= gap:
            return lower, upper, False
        nodes = _MAX_NODES
        if effort == "normal":
            if len(self.edges) > _MAX_EDGES:
                return lower, upper, False
            nodes = min(nodes, _MAX_NODES_TIMES_SQUARED_EDGES // len(self.edges) ** 2)
        amounts, solved = self._integral(gap, nodes)
        return max(lower, self._value(self.completed(amounts))), upper, solved

    def relaxed(self) -> tuple[list[float], list[Fraction]]:
        """The LP's amounts, and its price for a unit of each agent's capacity.

        Each variable is scaled by the most that it can be, and each row by its limit. HiGHS ignores tiny
        coefficients, and this way a small bid has one only if all its items together are negligible.
        """
        free = [Fraction(0)] * len(self._capacities)
        if not self.edges:
            return [], free
        items = len(self._counts)
        most, earnings, entries = [], [], []
        for column, ((item, agent, worth), size) in enumerate(zip(self.edges, self._sizes, strict=True)):
            used = min(self._counts[item] * size, self._capacities[agent])
            most.append(used / size)
            earnings.append(used * worth // size)
            entries.append((most[-1] / self._counts[item], item, column))
            entries.append((used / self._capacities[agent], items + agent, column))
        unit, (values, rows, columns) = max(earnings), zip(*entries, strict=True)
        highs = maximiser(np.ones(items + len(free)), dual_feasibility_tolerance=1e-9)
        add_columns(highs, [earning / unit for earning in earnings], np.inf, csc_array((values, (rows, columns))))
        solve(highs)
        solution = highs.getSolution()
        if not (solution.value_valid and solution.dual_valid):
            return [0.0] * len(most), free
        duals = zip(solution.row_dual[items:], self._capacities, strict=True)
        prices = [Fraction(max(dual, 0.0)) * unit / max(capacity, 1) for dual, capacity in duals]
        return (np.array(solution.col_value) * most).tolist(), prices

    def _dual_bound(self, prices: Sequence[Fraction]) -> int:
        """Weak duality: at any prices from 0 up, sell all capacity, and let each item take its best profit."""
        grain = gcd(*(worth for _, _, worth in self.edges), *self._capacities * self._budgeted) or 1
        bounds = []
        for tried in (prices, [price.limit_denominator(_PRICE_DENOMINATOR) for price in prices]):
            profits = [Fraction(0)] * len(self._counts)
            for (item, agent, worth), size in zip(self.edges, self._sizes, strict=True):
                profits[item] = max(profits[item], worth - tried[agent] * size)
            sold = sum(price * capacity for price, capacity in zip(tried, self._capacities, strict=True))
            bounds.append(sold + sum(profit * count for profit, count in zip(profits, self._counts, strict=True)))
        return floor(min(bounds) / grain) * grain  # every allocation's value is a multiple of the grain

    def completed(self, amounts: Sequence[float]) -> list[int]:
        """Round the amounts down to an allocation, and hand out what is left, the largest gain first."""
        left, room, taken = list(self._counts), list(self._capacities), [0] * len(self.edges)

        def take(edge: int, wanted: int) -> None:
            (item, agent, _), size = self.edges[edge], self._sizes[edge]
            number = max(min(wanted, left[item], -(-room[agent] // size)), 0)
            taken[edge] += number
            left[item] -= number
            room[agent] = max(room[agent] - number * size, 0)

        def gain(edge: int) -> int:
            item, agent, worth = self.edges[edge]
            return 0 if not (left[item] and room[agent]) else min(worth, room[agent]) if self._budgeted else worth

        for edge, amount in enumerate(amounts):
            take(edge, floor(amount + 1e-5))
        queue = sorted((-gain(edge), edge) for edge in range(len(taken)))
        while queue and queue[0][0]:
            expected, edge = queue[0]
            if gain(edge) == -expected:  # gains only fall, so this one is the largest
                take(edge, max(room[self.edges[edge][1]] // self._sizes[edge], 1))
            heapq.heapreplace(queue, (-gain(edge), edge))
        return taken

    def _value(self, amounts: Sequence[int]) -> int:
        earned = [0] * len(self._capacities)
        for (_, agent, worth), amount in zip(self.edges, amounts, strict=True):
            earned[agent] += amount * worth
        return sum(map(min, earned, self._capacities) if self._budgeted else earned)

    def _integral(self, gap: float, nodes: int) -> tuple[list[float], bool]:
        """The MILP's amounts, and whether it finished. After them come the parts of the budgets that are spent."""
        items, count, budgets = len(self._counts), len(self.edges), self._capacities
        entries = [(1.0, item, column) for column, (item, _, _) in enumerate(self.edges)]
        entries += [(-bid / budgets[agent], items + agent, column) for column, (_, agent, bid) in enumerate(self.edges)]
        entries += [(1.0, items + agent, count + agent) for agent in range(len(budgets))]
        values, rows, columns = zip(*entries, strict=True)
        tops = [self._counts[item] for item, _, _ in self.edges] + [1] * len(budgets)
        options = {"mip_rel_gap": gap, "mip_max_nodes": nodes, "small_matrix_value": 1e-12}
        highs, unit = maximiser([*self._counts, *[0] * len(budgets)], **options), max(budgets)
        earnings = [0.0] * count + [budget / unit for budget in budgets]
        add_columns(highs, earnings, tops, csc_array((values, (rows, columns))))
        highs.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
        solve(highs)
        solution = highs.getSolution()
        sees_every_bid = min(map(abs, values)) > 1e-7  # its word counts for nothing below its tolerances
        solved = sees_every_bid and highs.getModelStatus() == HighsModelStatus.kOptimal
        return (solution.col_value[:count] if solution.value_valid else []), solved
