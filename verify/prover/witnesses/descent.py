"""Local minima of a term on its domain, by pattern search."""

from collections.abc import Iterator, Mapping
from random import Random

from flint import arb, ctx

from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import REALS
from verify.prover.search import Search
from verify.prover.witnesses.samples import Cloud, clamped, pulled_inside


def descents(search: Search, goal: Goal, starts: int, *, steps: int | None = None) -> Iterator[Cloud]:
    """Local minima of the term, by pattern search from the best sample points."""
    cloud, names, random = search.cloud(goal), sorted(goal.variables()), Random(starts)
    values = cloud(goal.term)
    rows = sorted((row for row in range(cloud.size) if values[row].is_finite()), key=lambda row: values[row].mid())
    distinct = list({tuple(str(cloud.column(x)[row]) for x in names): row for row in rows}.values())
    for row in list(dict.fromkeys(distinct[:2] + distinct[:: max(len(distinct) // starts, 1)]))[:starts]:
        best, least, size = {x: cloud.column(x)[row] for x in names}, values[row], arb(1) / 8
        for _ in range(steps or 40 + 60 * starts):
            search.tick()
            around = _neighbours(goal, best, size, random)
            lower = [(value.mid(), index) for index, value in enumerate(around(goal.term)) if value < least]
            if lower:
                index = min(lower)[1]
                best, least = around.point(index), around(goal.term)[index]
            size = (size * 2).min(arb(1)) if lower else size / 4
            if size < arb(2) ** (-ctx.prec // 2):
                break
        yield Cloud({x: [value] for x, value in best.items()}, 1)


def _neighbours(goal: Goal, point: Mapping[str, arb], size: arb, random: Random) -> Cloud:
    moves = [{name: float(sign)} for name in point for sign in (-1, 1)]
    moves += [{name: random.uniform(-1, 1) for name in point} for _ in range(2 * len(point) + 2)]
    columns = {}
    for name, value in point.items():
        side = goal.box.get(name, REALS)
        step = size * (arb(side.hi - side.lo) if side.bounded else abs(value) + 1)
        columns[name] = [clamped((value + step * move[name]).mid(), side) if name in move else value for move in moves]
    return pulled_inside(Cloud(columns, len(moves)), goal.box, goal.facts, random)
