"""Column generation with HiGHS, for polymatroids that offer only the greedy rule. It only suggests."""

import highspy
import numpy as np
from flint import fmpq
from scipy import sparse

from verify.online.lp.program import Column, Program
from verify.online.lp.projection import Floats
from verify.online.lp.rounding import from_float

_MAX_ROUNDS = 400
_MAX_WORK = 3_000_000_000  # simplex iterations times the entries of the master LP
_SMOOTHING = 0.8


class _Master:
    """The LP over the columns found so far, with one more row for each polymatroid."""

    def __init__(self, program: Program) -> None:
        self.program = program
        unit = program.unit()
        self.value = np.array([float(variable.value / unit) for variable in program.variables])
        self.size = np.array([max(float(variable.arrival.size), 1e-100) for variable in program.variables])
        self.mass = np.array([float(variable.mass) for variable in program.variables])
        self.limits = np.array([float(limit) for limit in program.limits])
        terms = [(float(c), row, k) for k, variable in enumerate(program.variables) for row, c in variable.terms]
        entries, rows, members = zip(*terms, strict=True)
        self.matrix = sparse.csc_array((entries, (rows, members)), (len(self.limits), len(self.value)))
        self.columns: list[Column] = []
        self.work = 0
        self.highs = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "small_matrix_value": 1e-12}
        options |= {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
        for name, setting in options.items():
            self.highs.setOptionValue(name, setting)
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        tops = np.append(self.limits, np.ones(len(program.polymatroids)))
        self.highs.addRows(len(tops), np.full(len(tops), -np.inf), tops, 0, np.zeros(len(tops)), [], [])
        self.add([(Column(-1, (member,)), self.mass[[member]]) for member in program.loose])

    def add(self, columns: list[tuple[Column, Floats]]) -> None:
        if not columns:
            return
        members = [member for column, _ in columns for member in column.order]
        starts = np.cumsum([0] + [len(column.order) for column, _ in columns])
        amounts = np.concatenate([amounts for _, amounts in columns])
        points = sparse.csc_array((amounts, members, starts), (len(self.value), len(columns)))
        owners = np.array([column.polymatroid for column, _ in columns])
        owned = np.flatnonzero(owners >= 0)
        shape = (len(self.program.polymatroids), len(columns))
        weights = sparse.csc_array((np.ones(len(owned)), (owners[owned], owned)), shape)
        block = sparse.vstack([self.matrix @ points, weights], format="csc")
        bounds = np.zeros(len(columns)), np.full(len(columns), np.inf)
        self.highs.addCols(
            len(columns), self.value @ points, *bounds, block.nnz, block.indptr[:-1], block.indices, block.data
        )
        self.columns += [column for column, _ in columns]

    def solve(self) -> tuple[float, Floats, Floats] | None:
        """The value, the columns' weights and the rows' prices; None if HiGHS gives no point."""
        self.highs.run()
        info, solution = self.highs.getInfo(), self.highs.getSolution()
        self.work += info.simplex_iteration_count * self.highs.getNumNz()
        self.highs.setOptionValue("simplex_strategy", 4)  # primal: new columns leave the basis feasible
        if not (solution.value_valid and solution.dual_valid):
            return None
        prices = np.maximum(np.array(solution.row_dual[: len(self.limits)]), 0.0)
        return info.objective_function_value, np.array(solution.col_value), prices

    def respond(self, prices: Floats) -> tuple[float, list[tuple[Column, Floats]]]:
        """The dual bound at these prices, and each polymatroid's best column."""
        profits = self.value - prices @ self.matrix
        bound = np.sum(prices * self.limits) + np.sum((np.maximum(profits, 0.0) * self.mass)[self.program.loose])
        columns = []
        for index, polymatroid in enumerate(self.program.polymatroids):
            members = np.array(polymatroid.members)
            members = members[profits[members] > 0]
            members = members[np.argsort(-profits[members] / self.size[members], kind="stable")]
            if len(members):
                column = Column(index, tuple(members.tolist()))
                amounts = np.array(self.program.amounts(column, float))
                bound += np.sum(profits[members] * amounts)
                columns.append((column, amounts))
        return float(bound), columns


def search_columns(program: Program, gap: float) -> tuple[list[tuple[Column, fmpq]], list[float]]:
    """The best mixture of columns and the best row prices found, in units of the largest value.

    New columns answer a blend of the master's prices with the best so far (Wentges' smoothing), which damps their
    swings, and also the master's own prices, which guarantees progress.
    """
    master = _Master(program)
    best = np.zeros(len(program.limits))
    upper, fresh = master.respond(best)
    weights, seen = np.zeros(0), {column for column, _ in fresh}
    for _ in range(_MAX_ROUNDS):
        master.add(fresh)
        if (solved := master.solve()) is None:
            break
        lower, weights, prices = solved
        fresh = []
        for trial in (_SMOOTHING * best + (1 - _SMOOTHING) * prices, prices):
            bound, columns = master.respond(trial)
            fresh += [(column, amounts) for column, amounts in columns if column not in seen]
            seen.update(column for column, _ in columns)
            if bound < upper:
                upper, best = bound, trial
        if upper - lower <= gap * upper or not fresh or master.work > _MAX_WORK:
            break
    mixture = [(master.columns[index], from_float(float(weights[index]))) for index in np.flatnonzero(weights > 0)]
    return mixture, best.tolist()
