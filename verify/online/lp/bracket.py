"""From a solver's suggestion to a point that is certainly feasible. No solver is trusted.

Every constraint stays true when an allocation shrinks, so each repair only ever lowers x.
"""

from collections.abc import Sequence

from flint import arb, ctx, fmpq

from verify.online.lp.program import Column, Program
from verify.online.lp.rounding import PRECISION, from_float, round_down
from verify.online.lp.sweep import matching_overload
from verify.online.model.arithmetic import ZERO

_SHARE_DIGITS = 18


def mixed_point(program: Program, mixture: Sequence[tuple[Column, fmpq]], *, exact: bool) -> list[fmpq]:
    """A feasible point below a mixture of columns. It is in each polymatroid because the columns are."""
    mixture = [(column, weight) for column, weight in mixture if weight > 0]
    totals: dict[int, fmpq] = {}
    for column, weight in mixture:
        totals[column.polymatroid] = totals.get(column.polymatroid, ZERO) + weight
    point = [ZERO] * len(program.variables)
    with ctx.workprec(PRECISION):
        for column, weight in mixture:
            if column.polymatroid >= 0 and totals[column.polymatroid] > 1:
                weight /= totals[column.polymatroid]
            for member, amount in zip(column.order, program.amounts(column, fmpq if exact else arb), strict=True):
                mass = program.variables[member].mass
                point[member] += weight * (amount if exact else mass * max(round_down(amount / mass), ZERO))
    if not exact:
        point = [_short(x, variable.mass) for x, variable in zip(point, program.variables, strict=True)]
    return _within_rows(program, point, shorten=not exact)


def swept_point(program: Program, shares: Sequence[float]) -> list[fmpq]:
    """A feasible point near these shares, when every polymatroid is that of the matching LP."""
    point = [ZERO] * len(program.variables)
    for polymatroid in program.polymatroids:
        kept = {
            member: round_down(from_float(min(shares[member], 1.0)), _SHARE_DIGITS) for member in polymatroid.members
        }
        margin = fmpq(1, 10**13)  # it grows, so the loop ends
        while True:
            kept = {member: share for member, share in kept.items() if share > 0}
            overload = matching_overload(program.arrivals(list(kept)), list(kept.values()))
            if overload is None:
                break
            members, factor = list(kept), overload.capacity / overload.load - margin
            for member in (members[position] for position in overload.members):
                kept[member] = round_down(kept[member] * factor, _SHARE_DIGITS)
            margin *= 2
        for member, share in kept.items():
            point[member] = share * program.variables[member].mass
    return _within_rows(program, point, shorten=True)


def _short(x: fmpq, mass: fmpq) -> fmpq:
    return mass * round_down(x / mass, _SHARE_DIGITS)


def _within_rows(program: Program, point: list[fmpq], *, shorten: bool) -> list[fmpq]:
    """Scale down what overfills a row."""
    used = [ZERO] * len(program.limits)
    for variable, x in zip(program.variables, point, strict=True):
        for row, coefficient in variable.terms:
            used[row] += coefficient * x
    factors = {row: program.limits[row] / load for row, load in enumerate(used) if load > program.limits[row]}
    result = []
    for variable, x in zip(program.variables, point, strict=True):
        if cuts := [factors[row] for row, _ in variable.terms if row in factors]:
            x = _short(x * min(cuts), variable.mass) if shorten else x * min(cuts)
        result.append(x)
    return result
