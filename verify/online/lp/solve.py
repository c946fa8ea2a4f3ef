"""Choosing an LP and a solver, and turning the solver's answer into a checked bracket."""

from dataclasses import dataclass
from fractions import Fraction

from flint import arb, ctx, fmpq

from verify.errors import InputError
from verify.online.lp.bracket import mixed_point, swept_point
from verify.online.lp.models import LPKind, SpendingTooVaried, arrival_model, checked_kind
from verify.online.lp.program import Program
from verify.online.lp.ranks import exact_bits, unmatched
from verify.online.lp.rounding import PRECISION, from_float, round_up
from verify.online.lp.simplex import exact_optimum
from verify.online.model.arithmetic import fraction
from verify.online.model.instance import Allocation, Instance
from verify.online.model.probing import induced_instance

# Limits on (rows and polymatroids, variables, bits of a rank).
_EXACT_BY_DEFAULT = (36, 80, 400)
_EXACT_ON_REQUEST = (72, 200, 2_000)


@dataclass(frozen=True, slots=True)
class LPSolution:
    """The optimum of the LP named by `kind` lies in [lower, upper]. The allocation is feasible and worth `lower`."""

    kind: LPKind
    lower: Fraction
    upper: Fraction
    allocation: Allocation


def solve_lp(instance: Instance, *, kind: LPKind | None = None, gap: float = 1e-6) -> LPSolution:
    """Solve an LP relaxation of the instance, whose own allocation is ignored.

    Without `kind`, this is the strongest LP that the size allows. A tiny instance gets its exact optimum, and
    `gap=0` insists on that. Otherwise the search stops once `upper - lower <= gap * upper`, or at a fixed limit of
    work, with a bracket that is wider and still true.
    """
    if not 0 <= gap < 1:
        raise InputError(f"the gap must be at least 0 and below 1, not {gap}")
    strongest = checked_kind(instance, kind)
    if instance.problem == "query-commit":
        instance = induced_instance(instance)
    try:
        model = arrival_model(instance, strongest)
    except SpendingTooVaried:
        if kind is not None:
            raise
        return solve_lp(instance, kind="large-bid", gap=gap)
    program = model.program
    fits = _fits_exactly(program, on_request=gap == 0)
    if fits and (optimum := exact_optimum(program, effort=10 if gap == 0 else 1)):
        mixture, prices = optimum
        point, upper = mixed_point(program, mixture, exact=True), program.dual_bound(prices, fmpq)
    elif gap == 0:
        raise InputError("this LP is too large to solve exactly; allow a gap above 0")
    else:
        point, upper = _search(program, gap)
    return LPSolution(strongest, fraction(program.objective(point)), fraction(upper), model.allocation(point))


def _fits_exactly(program: Program, *, on_request: bool) -> bool:
    rows, variables, bits = _EXACT_ON_REQUEST if on_request else _EXACT_BY_DEFAULT
    return (
        len(program.limits) + len(program.polymatroids) <= rows
        and len(program.variables) <= variables
        and all(exact_bits(program.arrivals(polymatroid.members)) <= bits for polymatroid in program.polymatroids)
    )


def _search(program: Program, gap: float) -> tuple[list[fmpq], fmpq]:
    # Imported here: exact work on tiny instances should not wait for scipy and HiGHS to load.
    from verify.online.lp.columns import search_columns
    from verify.online.lp.newton import search_matching

    aim = 0.9 * float(gap)  # the rest is for rounding
    if not program.loose and all(polymatroid.shortfalls is unmatched for polymatroid in program.polymatroids):
        shares, prices = search_matching(program, aim)
        point = swept_point(program, shares)
    else:
        mixture, prices = search_columns(program, aim)
        point = mixed_point(program, mixture, exact=False)
    unit = program.unit()
    with ctx.workprec(PRECISION):
        upper = program.dual_bound([unit * from_float(price) for price in prices], arb)
        return point, unit * round_up(upper / unit)
