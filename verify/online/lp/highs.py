"""The few calls to HiGHS that the LP and the MILP share. scipy's own copy can print to standard output."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from verify.online.lp.background import in_background


def maximiser(limits: ArrayLike, **options: float) -> Any:
    """A silent model that maximises over rows `<= limits`, with no column yet."""
    highs = highspy.Highs()
    for name, setting in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(name, setting)
    highs.HandleUserInterrupt = True
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    tops = np.array(limits, float)
    highs.addRows(len(tops), np.full(len(tops), -np.inf), tops, 0, np.zeros(len(tops)), [], [])
    return highs


def add_columns(highs: Any, values: ArrayLike, tops: ArrayLike, matrix: Any) -> None:
    """Add variables in [0, top], whose coefficients are the columns of a sparse matrix in CSC form."""
    count = matrix.shape[1]
    bounds = np.zeros(count), np.broadcast_to(np.array(tops, float), count)
    highs.addCols(count, values, *bounds, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)


def solve(highs: Any) -> None:
    """Run the solver, and stop it on Ctrl-C.

    HiGHS keeps a pool of workers for each thread that calls it. A new thread leaves no pool behind, and never meets
    one that a forked process has inherited without its workers.
    """
    in_background(highs.run, highs.cancelSolve)
