"""Exact non-negative solutions of sparse linear systems. A floating-point solver would not give the exact identity."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import TypeVar

from flint import fmpq

_Key = TypeVar("_Key", bound=Hashable)
_RIGHT = -1


def nonnegative_solution(
    columns: Sequence[Mapping[_Key, fmpq]], target: Mapping[_Key, fmpq], tick: Callable[[], None], work: int
) -> dict[int, fmpq] | None:
    """Weights >= 0 whose combination of the columns is the target, by phase one of the simplex method."""
    table: dict[_Key, dict[int, fmpq]] = {key: {_RIGHT: value} for key, value in target.items()}
    for index in _usable(columns, target):
        for key, value in columns[index].items():
            table.setdefault(key, {})[index] = value
    rows = [row if row.get(_RIGHT, 0) >= 0 else {j: -value for j, value in row.items()} for row in table.values()]
    cost: dict[int, fmpq] = {}
    for row in rows:
        _subtract(cost, fmpq(-1), row)
    basis = [-2 - number for number in range(len(rows))]
    while _RIGHT in cost:
        tick()
        gains = [j for j, value in cost.items() if j != _RIGHT and value > 0]
        if not gains or work < 0:
            return None
        entering = min(gains)  # Bland's rule cannot cycle
        holders = [number for number, row in enumerate(rows) if entering in row]
        ratios = [(rows[n].get(_RIGHT, 0) / rows[n][entering], basis[n], n) for n in holders if rows[n][entering] > 0]
        leaving = min(ratios)[2]
        scale = rows[leaving][entering]
        pivot = rows[leaving] = {j: value / scale for j, value in rows[leaving].items()}
        for row in (cost, *(rows[number] for number in holders if number != leaving)):
            _subtract(row, row[entering], pivot)
        basis[leaving] = entering
        work -= len(pivot) * len(holders)
    return {j: row[_RIGHT] for j, row in zip(basis, rows, strict=True) if j >= 0 and _RIGHT in row}


def _usable(columns: Sequence[Mapping[_Key, fmpq]], target: Mapping[_Key, fmpq]) -> list[int]:
    """Leave out each column with an entry that nothing can cancel."""
    usable = list(range(len(columns)))
    while True:
        signs = {(key, value > 0) for index in usable for key, value in columns[index].items()}
        signs |= {(key, value < 0) for key, value in target.items()}
        kept = [index for index in usable if all((key, value < 0) in signs for key, value in columns[index].items())]
        if len(kept) == len(usable):
            return kept
        usable = kept


def _subtract(row: dict[int, fmpq], multiple: fmpq, other: Mapping[int, fmpq]) -> None:
    for j, value in other.items():
        if result := row.get(j, 0) - multiple * value:
            row[j] = result
        else:
            del row[j]
