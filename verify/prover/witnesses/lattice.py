"""Points with whole coordinates, in runs: a statement about integers often fails at only a few of them."""

from collections.abc import Iterator
from itertools import product

from flint import arb

from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval
from verify.prover.witnesses.samples import ROWS, Cloud, has_integral, on_the_lattice, spread, whole_variables

_MOST = 20_000


def lattice_points(cloud: Cloud, goal: Goal, effort: int) -> Iterator[Cloud]:
    """The points nearest to the ends of the box; then, with more effort, points far out and beside powers."""
    names, is_slow = whole_variables(goal.facts), has_integral(goal.term)
    if not names:
        return
    size = min((16 if is_slow else 150) * (2 if is_slow else 4) ** effort, _MOST)
    count = max(int(size ** (1 / len(names))), 2)
    if count ** len(names) <= _MOST:
        runs = [_run(goal.box.get(name, REALS), count) for name in names]
        yield _with_reals(goal, names, list(product(*runs)))
    if effort in (1, 3) and cloud.size:
        far = [
            base**k + step for base in (2, 3, 10) for k in range(2, 20 * effort, 1 + 3 * is_slow) for step in (-1, 0, 1)
        ]
        far += [] if is_slow else [int(1.03**k) for k in range(100, 500 * effort)]
        starts = [_run(goal.box.get(name, REALS), 2) for name in names]
        for moving in range(len(names) + (len(names) > 1)):  # each coordinate alone, and then all together
            rows = [
                tuple(
                    run[0] + (run[-1] - run[0]) * x * (moving in (index, len(names)))
                    for index, run in enumerate(starts)
                )
                for x in far
            ]
            yield _with_reals(goal, names, rows + [tuple(max(x, y) for y in rows[0]) for x in far] * (moving == 0))


def _run(side: Interval, count: int) -> list[int]:
    if side.lo is NEG_INF and side.hi is INF:
        return sorted(range(-(count // 2), count // 2 + 1), key=lambda k: (abs(k), -k))[:count]
    if side.lo is NEG_INF:
        return [int(side.hi.floor()) - k for k in range(count)]
    first = int(side.lo.ceil())
    return [first + k for k in range(count) if k == 0 or first + k <= side.hi]


def _with_reals(goal: Goal, names: list[str], rows: list[tuple[int, ...]]) -> Cloud:
    repeats = len(rows) // ROWS + 1
    columns = {x: (spread(x, goal.box.get(x, REALS), 0) * repeats)[: len(rows)] for x in sorted(goal.variables())}
    columns |= {name: [arb(row[index]) for row in rows] for index, name in enumerate(names)}
    return on_the_lattice(Cloud(columns, len(rows)), goal.box, names).meeting(goal.facts)
