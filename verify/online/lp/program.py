"""The shape that all the LPs share: a few linear rows, and disjoint groups of variables that lie in polymatroids."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flint import fmpq

from verify.online.lp.ranks import Arrival, Number, Shortfalls
from verify.online.model.arithmetic import ONE, ZERO


class Variable(NamedTuple):
    """The expected number of times that an arrival goes to an agent, over all copies of its step."""

    arrival: Arrival
    value: fmpq
    terms: tuple[tuple[int, fmpq], ...]  # (row, coefficient)

    @property
    def mass(self) -> fmpq:
        return self.arrival.probability * self.arrival.copies


class Polymatroid(NamedTuple):
    """For every set S of members, the sum of size * x over S is at most 1 - shortfall(S)."""

    shortfalls: Shortfalls
    members: list[int]


class Column(NamedTuple):
    """A polymatroid's vertex, which serves members greedily in this order, or (-1) a loose variable at its mass."""

    polymatroid: int
    order: tuple[int, ...]


@dataclass(slots=True)
class Program:
    """Maximise value . x over 0 <= x <= mass, subject to the rows' limits and the polymatroids.

    Limits and coefficients are positive. A `loose` variable is in no polymatroid, and a row caps it.
    """

    variables: list[Variable] = field(default_factory=list)
    limits: list[fmpq] = field(default_factory=list)
    polymatroids: list[Polymatroid] = field(default_factory=list)
    loose: list[int] = field(default_factory=list)

    def add_row(self, limit: fmpq) -> int:
        self.limits.append(limit)
        return len(self.limits) - 1

    def add_variable(self, arrival: Arrival, value: fmpq, *terms: tuple[int, fmpq]) -> int:
        self.variables.append(Variable(arrival, value, terms))
        return len(self.variables) - 1

    def arrivals(self, members: Sequence[int]) -> list[Arrival]:
        return [self.variables[member].arrival for member in members]

    def unit(self) -> fmpq:
        """The largest value. Searches in floats divide by it, so that no scale of weights overflows."""
        return max(variable.value for variable in self.variables)

    def profits(self, prices: Sequence[fmpq]) -> list[fmpq]:
        """Each variable's value after it has paid for the rows that it uses."""
        profits = []
        for _, value, terms in self.variables:
            for row, coefficient in terms:
                value -= prices[row] * coefficient
            profits.append(value)
        return profits

    def best_column(self, polymatroid: int, profits: Sequence[fmpq]) -> Column:
        """The most profitable point of a polymatroid, by Edmonds' greedy rule."""
        gainful = [member for member in self.polymatroids[polymatroid].members if profits[member] > 0]
        gainful.sort(key=lambda member: profits[member] / self.variables[member].arrival.size, reverse=True)
        return Column(polymatroid, tuple(gainful))

    def amounts(self, column: Column, number: Number) -> list[Any]:
        """The column's x, in its order."""
        if column.polymatroid < 0:
            return [number(self.variables[member].mass) for member in column.order]
        arrivals = self.arrivals(column.order)
        before, amounts = number(ONE), []
        shortfalls = self.polymatroids[column.polymatroid].shortfalls(arrivals, number)
        for arrival, after in zip(arrivals, shortfalls, strict=True):
            amounts.append((before - after) / number(arrival.size))
            before = after
        return amounts

    def objective(self, point: Sequence[fmpq]) -> fmpq:
        return sum((variable.value * x for variable, x in zip(self.variables, point, strict=True)), ZERO)

    def dual_bound(self, prices: Sequence[fmpq], number: Number) -> Any:
        """An upper bound on the optimum, by weak duality, whatever the prices are."""
        prices = [max(price, ZERO) for price in prices]
        profits = self.profits(prices)
        columns = [self.best_column(index, profits) for index in range(len(self.polymatroids))]
        columns.append(Column(-1, tuple(member for member in self.loose if profits[member] > 0)))
        bound = number(sum((price * limit for price, limit in zip(prices, self.limits, strict=True)), ZERO))
        for column in columns:
            for member, amount in zip(column.order, self.amounts(column, number), strict=True):
                bound += number(profits[member]) * amount
        return bound
