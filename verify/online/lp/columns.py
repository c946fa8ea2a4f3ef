"""Column generation with HiGHS, for polymatroids that offer only the greedy rule. It only suggests."""

from typing import NamedTuple

import numpy as np
from flint import fmpq
from scipy import sparse

from verify.online.lp.highs import add_columns, maximiser, solve
from verify.online.lp.program import Column, Program
from verify.online.lp.projection import Floats
from verify.online.lp.rounding import from_float

_MAX_ROUNDS = 400
_MAX_WORK = 3_000_000_000  # simplex iterations times the entries of the master LP
_MAX_WALK_WORK = 1_000_000  # rounds times variables
_ROUNDS_BEFORE_WALK = 12
_MIN_ROWS_FOR_WALK = 40
_SMOOTHING = 0.8


class _Reply(NamedTuple):
    """The dual bound at some prices, each polymatroid's best column with its x, and the x of all together."""

    bound: float
    prices: Floats
    columns: dict[Column, Floats]
    point: Floats


def _float(value: fmpq) -> float:
    """A positive number as a float that can be divided by."""
    try:
        return max(float(value), 1e-100)
    except OverflowError:
        return 1e100


class _Master:
    """The LP over the columns found so far. Every row is scaled to a limit of 1, and each polymatroid adds one."""

    def __init__(self, program: Program) -> None:
        self.program, unit = program, program.unit()
        self.value = np.array([_float(variable.value / unit) for variable in program.variables])
        self.size = np.array([_float(variable.arrival.size) for variable in program.variables])
        self.mass = np.array([_float(variable.mass) for variable in program.variables])
        self.limits = np.array([_float(limit) for limit in program.limits])
        terms = [(_float(c), row, k) for k, variable in enumerate(program.variables) for row, c in variable.terms]
        entries, rows, members = map(np.array, zip(*terms, strict=True))
        shape = (len(self.limits), len(self.value))
        self.matrix = sparse.csc_array((entries / self.limits[rows], (rows, members)), shape)
        self.transposed = self.matrix.T
        # The most that one variable can take, and then the most that it can earn, which becomes the unit of value.
        self.most = np.minimum(self.mass, 1 / self.matrix.max(axis=0).toarray().ravel())
        self.unit = np.max(self.value * np.minimum(self.most, 1 / self.size))
        self.value /= self.unit
        self.columns: dict[Column, float] = {}  # with the factor by which each is scaled
        self.work = 0
        self.highs = maximiser(
            np.ones(len(self.limits) + len(program.polymatroids)),
            small_matrix_value=1e-12,
            primal_feasibility_tolerance=1e-9,
            dual_feasibility_tolerance=1e-9,
        )
        self.add({Column(-1, (member,)): self.most[[member]] for member in program.loose})

    def add(self, columns: dict[Column, Floats]) -> bool:
        """Add those that are new, and say whether any was."""
        new = {column: amounts for column, amounts in columns.items() if column not in self.columns}
        if not new:
            return False
        members = [member for column in new for member in column.order]
        starts = np.cumsum([0] + [len(column.order) for column in new])
        points = sparse.csc_array((np.concatenate(list(new.values())), members, starts), (len(self.value), len(new)))
        owners = np.array([column.polymatroid for column in new])
        owned = np.flatnonzero(owners >= 0)
        shape = (len(self.program.polymatroids), len(new))
        weights = sparse.csc_array((np.ones(len(owned)), (owners[owned], owned)), shape)
        add_columns(self.highs, self.value @ points, np.inf, sparse.vstack([self.matrix @ points, weights], "csc"))
        for column, amounts in new.items():
            self.columns[column] = amounts[0] / self.mass[column.order[0]] if column.polymatroid < 0 else 1.0
        return True

    def solve(self) -> tuple[float, Floats, Floats] | None:
        """The value, the columns' weights and the rows' prices; None if HiGHS gives no point."""
        if self.work:
            self.highs.setOptionValue("simplex_iteration_limit", min(_MAX_WORK // (self.highs.getNumNz() + 1), 10**6))
        solve(self.highs)
        info, solution = self.highs.getInfo(), self.highs.getSolution()
        self.work += info.simplex_iteration_count * self.highs.getNumNz()
        self.highs.setOptionValue("simplex_strategy", 4)  # primal: new columns leave the basis feasible
        if not (solution.value_valid and solution.dual_valid):
            return None
        prices = np.maximum(np.array(solution.row_dual[: len(self.limits)]), 0.0)
        return info.objective_function_value, np.array(solution.col_value) * list(self.columns.values()), prices

    def reply(self, prices: Floats) -> _Reply:
        profits = self.value - self.transposed @ prices
        point, columns, loose = np.zeros(len(profits)), {}, self.program.loose
        point[loose] = self.mass[loose] * (profits[loose] > 0)
        for index, polymatroid in enumerate(self.program.polymatroids):
            members = np.array(polymatroid.members)
            members = members[profits[members] > 0]
            members = members[np.argsort(-profits[members] / self.size[members], kind="stable")]
            if len(members):
                column = Column(index, tuple(members.tolist()))
                amounts = np.nan_to_num(self.program.amounts(column, _float))
                point[members] = columns[column] = np.clip(amounts, 0.0, self.mass[members])
        return _Reply(float(np.sum(prices) + np.sum(profits * point)), prices, columns, point)

    def walk(self, best: _Reply) -> _Reply:
        """Take subgradient steps, add the columns met in their later half, and return the best reply.

        Prices that hover near the optimum give columns whose mean nearly fits the rows. The master's own prices swing
        too widely to find such columns when there are hundreds of rows.
        """
        rounds = min(_MAX_WALK_WORK // len(self.value), 4 * len(self.limits), 1000)
        rows = self.matrix.tocsr()
        scale = np.maximum.reduceat(self.value[rows.indices] / rows.data, rows.indptr[:-1])  # the highest useful price
        met: dict[Column, Floats] = {}
        reply = best
        for done in range(rounds):
            excess = np.minimum(self.matrix @ reply.point - 1, 3.0)
            stride = 0.1 * max(1 - 2 * done / rounds, 0) ** 2 + 0.002
            reply = self.reply(np.maximum(reply.prices + stride * scale * excess, 0.0))
            best = min(best, reply, key=lambda found: found.bound)
            if 2 * done >= rounds:
                met |= reply.columns
        self.add(met)
        return best


def search_columns(program: Program, gap: float) -> tuple[list[tuple[Column, fmpq]], list[float]]:
    """The best mixture of columns and the best row prices found, in units of the largest value.

    New columns answer a blend of the master's prices with the best so far (Wentges' smoothing), which damps their
    swings, and also the master's own prices, which guarantees progress.
    """
    master = _Master(program)
    best, weights = master.reply(np.zeros(len(program.limits))), np.zeros(0)
    master.add(best.columns)
    for done in range(_MAX_ROUNDS):
        if (solved := master.solve()) is None:
            break
        lower, weights, prices = solved
        blended, own = master.reply(_SMOOTHING * best.prices + (1 - _SMOOTHING) * prices), master.reply(prices)
        best = min(best, blended, own, key=lambda found: found.bound)
        if best.bound - lower <= gap * best.bound or master.work > _MAX_WORK:
            break
        if not master.add(blended.columns | own.columns):
            break
        if done == _ROUNDS_BEFORE_WALK and len(program.limits) >= _MIN_ROWS_FOR_WALK:
            best = master.walk(best)
    pairs = zip(master.columns, weights.tolist(), strict=False)
    mixture = [(column, from_float(weight)) for column, weight in pairs if weight > 0]
    return mixture, (best.prices * master.unit / master.limits).tolist()
