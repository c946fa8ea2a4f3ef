"""The revised simplex method in exact rationals. It makes polymatroid vertices as it needs them."""

from typing import NamedTuple

from flint import fmpq

from verify.online.lp.program import Column, Program
from verify.online.model.arithmetic import ONE, ZERO

_MAX_UNAIDED_VARIABLES = 24
_UNIT_OF_WORK = 2_000_000  # entries updated, weighted by their length: a second or two


class _Priced(NamedTuple):
    column: Column | None  # None is a row's slack
    value: fmpq
    entries: dict[int, fmpq]


def exact_optimum(program: Program, *, effort: int = 1) -> tuple[list[tuple[Column, fmpq]], list[fmpq]] | None:
    """An optimal mixture of columns, and optimal prices of the rows; None if `effort` units of work run out.

    Each polymatroid adds a row that keeps its columns' total weight within 1. The lexicographic ratio test
    rules out cycling.
    """
    limits = program.limits + [ONE] * len(program.polymatroids)
    size = len(limits)
    # Each line holds a basic column's weight, then its line of the basis's inverse.
    table = [[limit] + [ONE if k == row else ZERO for k in range(size)] for row, limit in enumerate(limits)]
    basis: list[Column | None] = [None] * size
    prices = [ZERO] * size
    known: dict[Column, _Priced] = {}
    candidates = [_price(program, column) for column in _likely_columns(program)]
    candidates += [_Priced(None, ZERO, {row: ONE}) for row in range(size)]
    fresh: list[_Priced] = []
    work = 0
    while work < effort * _UNIT_OF_WORK:
        gain, entering = _best(candidates + fresh, prices)
        if entering is None:
            profits = program.profits(prices)
            columns = [program.best_column(index, profits) for index in range(len(program.polymatroids))]
            known.update((column, _price(program, column)) for column in columns if column not in known)
            fresh = [known[column] for column in columns]
            fresh += [_price(program, Column(-1, (member,))) for member in program.loose if profits[member] > 0]
            gain, entering = _best(fresh, prices)
        if entering is None:
            mixture = [(column, line[0]) for column, line in zip(basis, table, strict=True) if column and line[0]]
            return mixture, prices[: len(program.limits)]
        leaving = _pivot(table, entering.entries)
        basis[leaving] = entering.column
        prices = [price + gain * x if x else price for price, x in zip(prices, table[leaving][1:], strict=True)]
        work += size**2 * (1 + gain.height_bits() // 250)
    return None


def _likely_columns(program: Program) -> list[Column]:
    """Columns to try first. Exact pivots are dear, so beyond the smallest sizes a search in floats picks them."""
    if len(program.variables) <= _MAX_UNAIDED_VARIABLES:
        return []
    from verify.online.lp.columns import search_columns  # slow to load

    return [column for column, _ in search_columns(program, 1e-12)[0]]


def _price(program: Program, column: Column) -> _Priced:
    amounts = program.amounts(column, fmpq)
    value = ZERO
    entries = {len(program.limits) + column.polymatroid: ONE} if column.polymatroid >= 0 else {}
    for member, amount in zip(column.order, amounts, strict=True):
        variable = program.variables[member]
        value += variable.value * amount
        for row, coefficient in variable.terms:
            entries[row] = entries.get(row, ZERO) + coefficient * amount
    return _Priced(column, value, entries)


def _best(candidates: list[_Priced], prices: list[fmpq]) -> tuple[fmpq, _Priced | None]:
    best, chosen = ZERO, None
    for candidate in candidates:
        gain = candidate.value
        for row, entry in candidate.entries.items():
            gain -= prices[row] * entry
        if gain > best:
            best, chosen = gain, candidate
    return best, chosen


def _pivot(table: list[list[fmpq]], entries: dict[int, fmpq]) -> int:
    """Bring a column into the basis, and return the line that it takes."""
    terms = [(row + 1, entry) for row, entry in entries.items()]
    rates = [sum([line[k] * entry for k, entry in terms if line[k]], ZERO) for line in table]
    tied = [index for index, rate in enumerate(rates) if rate > 0]
    position = 0
    while len(tied) > 1:
        ratios = [table[index][position] / rates[index] for index in tied]
        least = min(ratios)
        tied = [index for index, ratio in zip(tied, ratios, strict=True) if ratio == least]
        position += 1
    [leaving] = tied
    pivot = table[leaving] = [x / rates[leaving] for x in table[leaving]]
    support = [(k, x) for k, x in enumerate(pivot) if x]
    for index, (line, rate) in enumerate(zip(table, rates, strict=True)):
        if rate and index != leaving:
            for k, x in support:
                line[k] -= rate * x
    return leaving
