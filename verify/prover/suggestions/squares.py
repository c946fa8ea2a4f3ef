"""Exact sums of squares: Clarabel finds Gram matrices in floating point, and they are rounded to an identity.

Where the form has zeros, every Gram matrix is singular and no rounding stays positive. The dual solution then shows
the kernel, which is read as rational vectors and taken out of the basis (facial reduction).
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import clarabel
import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly
from numpy.typing import NDArray
from scipy import linalg, sparse

Floats = NDArray[np.float64]
Square = tuple[fmpq, fmpq_mpoly]  # a positive weight, and the polynomial that is squared
_REDUCTIONS = 7
_POSITIVE, _NEGATIVE = 2e-8, -2e-6  # a least eigenvalue between these is taken for 0


@dataclass(frozen=True)
class Block:
    """A multiplier, times any sum of squares of combinations of the basis."""

    multiplier: fmpq_mpoly
    basis: tuple[fmpq_mpoly, ...]

    def entries(self) -> Iterator[tuple[int, int]]:
        """The upper triangle of the Gram matrix, in Clarabel's order."""
        return ((i, j) for j in range(len(self.basis)) for i in range(j + 1))


def sums_of_squares(
    target: fmpq_mpoly,
    blocks: Sequence[Block],
    reduced: Callable[[fmpq_mpoly], fmpq_mpoly],
    seconds_left: Callable[[], float],
) -> list[list[Square]] | None:
    """For each block, squares whose total times the multipliers is the target, once both are `reduced`."""
    target = reduced(target)
    scale = max(map(abs, target.coeffs()), default=fmpq(1))
    for _ in range(_REDUCTIONS):
        system = _System(target / scale, blocks, reduced)
        if (solution := system.solve(seconds_left())) is None:
            return None
        margin, entries, duals = solution
        if margin > _POSITIVE:
            found = system.rounded(entries, margin)
            return found and [[(weight * scale, root) for weight, root in squares] for squares in found]
        smaller = _without_kernels(blocks, duals, system.matrices(entries))
        if margin < _NEGATIVE or smaller == list(blocks):
            return None
        blocks = smaller
    return None


class _System:
    """The linear equations on the Gram matrices' entries, one for each monomial."""

    def __init__(
        self, target: fmpq_mpoly, blocks: Sequence[Block], reduced: Callable[[fmpq_mpoly], fmpq_mpoly]
    ) -> None:
        self.target, self.blocks = target, blocks
        self.columns = [
            reduced(block.multiplier * block.basis[i] * block.basis[j] * (1 if i == j else 2))
            for block in blocks
            for i, j in block.entries()
        ]
        self.diagonal = np.array([i == j for block in blocks for i, j in block.entries()], dtype=bool)
        self.monomials = sorted({monomial for part in (target, *self.columns) for monomial in part.monoms()})
        row = {monomial: index for index, monomial in enumerate(self.monomials)}
        table = np.zeros((len(row), len(self.columns) + 1))
        for index, column in enumerate([*self.columns, target]):
            for monomial, coefficient in zip(column.monoms(), column.coeffs(), strict=True):
                table[row[monomial], index] = float(coefficient)
        self.rows = _independent(table.T)
        self.matrix, self.right = table[self.rows, :-1], table[self.rows, -1]

    def solve(self, seconds: float) -> tuple[float, Floats, list[Floats]] | None:
        """Maximise the least eigenvalue, up to 1. Returns it, the entries, and the dual matrices."""
        count, stretch = len(self.columns), np.where(self.diagonal, 1, np.sqrt(2))
        if not count:
            return None
        constraints = sparse.bmat(
            [
                [sparse.csc_matrix(self.matrix), None],
                [None, sparse.identity(1)],
                [sparse.diags(-stretch), sparse.csc_matrix(self.diagonal[:, None].astype(float))],
            ],
            format="csc",
        )
        cones = [clarabel.ZeroConeT(len(self.rows)), clarabel.NonnegativeConeT(1)]
        cones += [clarabel.PSDTriangleConeT(len(block.basis)) for block in self.blocks if block.basis]
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_threads, settings.max_iter, settings.time_limit = False, 1, 50, seconds
        settings.chordal_decomposition_enable, settings.direct_solve_method = False, "faer"
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-11
        cost, right = np.append(np.zeros(count), -1), np.concatenate([self.right, [1], np.zeros(count)])
        no_quadratic = sparse.csc_matrix((count + 1, count + 1))
        found = clarabel.DefaultSolver(no_quadratic, cost, constraints, right, cones, settings).solve()
        if "Infeasible" in str(found.status) or not np.isfinite([*found.x, *found.z]).all():
            return None
        return found.x[-1], np.array(found.x[:-1]), self.matrices(np.array(found.z[-count:]) / stretch)

    def matrices(self, entries: Floats) -> list[Floats]:
        values, found = iter(entries), []
        for block in self.blocks:
            found.append(matrix := np.zeros((len(block.basis),) * 2))
            for i, j in block.entries():
                matrix[i, j] = matrix[j, i] = next(values)
        return found

    def rounded(self, entries: Floats, margin: float) -> list[list[Square]] | None:
        """Round the entries, and solve exactly for a few of them so that the equations hold again."""
        pivots, rows = _independent(self.matrix), [self.monomials[row] for row in self.rows]
        if len(pivots) != len(rows):
            return None
        square = fmpq_mat([[self.columns[pivot][row] for pivot in pivots] for row in rows])
        for fineness in (4, 256, 65536):
            unit = 2 ** int(np.ceil(np.log2(fineness / margin)))
            exact = [fmpq(round(entry * unit), unit) for entry in entries]
            gap = self.target - sum(value * column for value, column in zip(exact, self.columns, strict=True))
            try:
                changes = square.solve(fmpq_mat([[gap[row]] for row in rows])).entries()
            except ZeroDivisionError:
                return None
            for pivot, change in zip(pivots, changes, strict=True):
                exact[pivot] += change
                gap -= change * self.columns[pivot]
            values = iter(exact)
            found = [_squares(block, {entry: next(values) for entry in block.entries()}) for block in self.blocks]
            if gap.is_zero() and all(weight > 0 for squares in found for weight, _ in squares):
                return found
        return None


def _independent(matrix: Floats) -> list[int]:
    """A well-conditioned choice of columns that span the others."""
    triangle, order = linalg.qr(matrix, mode="r", pivoting=True)
    sizes = np.abs(np.diag(triangle))
    return sorted(map(int, order[: np.count_nonzero(sizes > 1e-10 * sizes.max(initial=0))]))


def _squares(block: Block, gram: dict[tuple[int, int], fmpq]) -> list[Square]:
    """Complete one square after another. This stops at a weight that is not positive."""
    found, size = [], len(block.basis)
    for k in range(size):
        if (weight := gram[k, k]) <= 0:
            return [(weight, block.basis[k])]
        row = {j: gram[k, j] / weight for j in range(k + 1, size)}
        found.append((weight, sum((value * block.basis[j] for j, value in row.items()), block.basis[k])))
        for j in row:
            for i in range(k + 1, j + 1):
                gram[i, j] -= row[i] * gram[k, j]
    return found


def _without_kernels(blocks: Sequence[Block], duals: Sequence[Floats], grams: Sequence[Floats]) -> list[Block]:
    """Keep of each basis what is orthogonal to the directions in which the dual clearly outweighs the Gram matrix."""
    smaller = []
    for block, dual, gram in zip(blocks, duals, grams, strict=True):
        sizes, vectors = np.linalg.eigh(dual)
        clear = sizes > np.maximum(1e-6, 1e3 * np.abs(np.einsum("ji,jk,ki->i", vectors, gram, vectors)))
        kernels = (vectors[:, -count:].T for count in range(np.count_nonzero(clear), 0, -1))
        smaller.append(next(filter(None, (_orthogonal(block, kernel) for kernel in kernels)), block))
    return smaller


def _orthogonal(block: Block, kernel: Floats) -> Block | None:
    """The part of the basis that is orthogonal to the kernel's rows, if they span a plainly rational space."""
    pivots = _independent(kernel)
    echelon = np.linalg.solve(kernel[:, pivots], kernel)
    for largest, tolerance in ((1000, 1e-8), (200, 1e-6), (32, 1e-4), (8, 3e-3)):
        near = [[Fraction(value).limit_denominator(largest) for value in row] for row in echelon]
        if np.abs(np.array(near, dtype=float) - echelon).max() < tolerance:
            basis = [
                part
                - sum(
                    fmpq(row[j].numerator, row[j].denominator) * block.basis[pivot]
                    for row, pivot in zip(near, pivots, strict=True)
                )
                for j, part in enumerate(block.basis)
                if j not in pivots
            ]
            return Block(block.multiplier, tuple(basis))
    return None
