import pytest

from verify import InputError
from verify.checks.methods.horizons import expand


@pytest.mark.parametrize(
    ("check", "verdict"),
    [
        ("derivative('x*exp(-2*x)', 'x', '(1 - 2*x)*exp(-2*x)')", "proved"),
        ("derivative('x*exp(-2*x)', 'x', '(1 + 2*x)*exp(-2*x)')", "refuted"),
        ("derivative('c*x^3', 'x', '6*c*x', order=2, symbols='c')", "proved"),
        ("derivative('max(x - 1, 0)^2', 'x', '2*x - 2', 'x >= 1')", "proved"),
        ("derivative('max(x - 1, 0)^2', 'x', '2*x - 2', 'x >= 0')", "undecided"),
        ("derivative('piecewise(x <= 1, x, x^2)', 'x', '2*x', 'x >= 1')", "proved"),
        ("derivative('piecewise(x <= 1, 0, x^2)', 'x', '2*x', 'x >= 1')", "undecided"),
        ("derivative('abs(x)', 'x', '1', 'x == 0')", "undecided"),
        ("derivative('piecewise(x^2 <= a, 0, x)', 'x', '0', ['x == 0', 'a >= 0'])", "undecided"),
        ("derivative('piecewise(x^2*(x - 1) >= 0, 0, x)', 'x', '0', 'x^2*(x - 1) >= 0')", "undecided"),
        ("derivative('piecewise(x^2 <= a^2, 0, x)', 'x', '0', ['0 <= x <= a', 'a >= 0'])", "undecided"),
        ("derivative('piecewise(x^2 <= a^2, 0, x)', 'x', '0', ['0 <= x <= a', 'a > 0'])", "proved"),
        ("derivative('log(x)', 'x', '1/x', 'x <= -1')", "undefined"),
        ("concave('min(x, 1)', 'x', [0, 1, 'inf'])", "proved"),
        ("concave('max(x, 1)', 'x', [0, 1, 2])", "refuted"),
        ("convex('abs(x)', 'x', ['-inf', 0, 'inf'])", "proved"),
        ("concave('abs(x)', 'x', [-1, 1])", "undecided"),
        ("concave('sqrt(x)', 'x', [0, 1])", "proved"),
        ("concave('x^3', 'x', [-1, 1])", "refuted"),
        ("concave('piecewise(x <= 1, x, x + 1)', 'x', [0, 1, 2])", "refuted"),
        ("concave('min(x, c)', 'x', [0, 'c', 1], '0 < c < 1')", "proved"),
        ("nondecreasing('piecewise(x < 1, x, x - 1)', 'x', [0, 1, 2])", "refuted"),
        ("nondecreasing('-1/x', 'x', [-1, 0, 1])", "undefined"),
        ("nonincreasing('(1 + x)*exp(-x)', 'x', [0, 'inf'])", "proved"),
        ("nonincreasing('x', 'x', [1, 0])", "refuted"),
        ("over_time('sum(x[t] - x[t-1], t, 1, T) == x[T] - x[0]', symbols='x')", "exhaustive"),
        ("over_time('sum(x[t], t, 1, T) <= 2', '0 <= x[t] <= 1', sizes=[1, 2])", "exhaustive"),
        ("over_time('sum(x[t], t, 1, T) <= 2', '0 <= x[t] <= 1')", "refuted"),
    ],
)
def test_verdict(outcome, check, verdict):
    assert outcome(check).verdict == verdict


def test_sums_and_products_are_written_out():
    text = expand("sum(a[t] * prod(b[s, t], s, 1, T, s != t), t, 1, T)", {"T": 2})
    assert text.replace("(", "").replace(")", "") == "a_1 * b_2_1 + a_2 * b_1_2"
    assert expand("prod(x[t], t, 2, T) + T", {"T": 1}) == "(1) + (1)"


@pytest.mark.parametrize("text", ["sum(x[t], t, 1, 99999)", "sum(x[t], t)", "x[t*2]", "sum(x[t], t, 1, T"])
def test_bad_sums_are_refused(text):
    with pytest.raises(InputError):
        expand(text, {"T": 2})


@pytest.mark.parametrize(
    ("check", "cause"),
    [
        ("over_time('x[t-2] > x[t-3]', 'x[t-2] >= 0', sizes=[1])", "below 0"),
        ("over_time('x_1 == x[1]', symbols='x, x_1')", "confused"),
    ],
)
def test_an_entry_is_never_read_as_something_else(outcome, check, cause):
    with pytest.raises(InputError, match=cause):
        outcome(check)
