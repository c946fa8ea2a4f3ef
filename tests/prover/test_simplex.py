from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from verify.prover.suggestions.simplex import nonnegative_solution

VECTORS = st.lists(st.integers(-3, 3), min_size=3, max_size=3)


def sparse(vector):
    return {row: fmpq(value) for row, value in enumerate(vector) if value}


@given(st.lists(VECTORS, min_size=1, max_size=6), VECTORS)
def test_solvable_exactly_when_highs_says_so(columns, target):
    weights = nonnegative_solution([sparse(column) for column in columns], sparse(target), lambda: None, 10**6)
    assert (weights is not None) == linprog(
        [0] * len(columns), A_eq=list(zip(*columns, strict=True)), b_eq=target
    ).success
    if weights is not None:
        assert all(weight > 0 for weight in weights.values())
        assert [sum(weight * columns[i][row] for i, weight in weights.items()) for row in range(3)] == target
