"""Python claims with special functions, integers and sums, and with those names as a paper's own."""

import pytest


@pytest.mark.parametrize(
    ("check", "verdict"),
    [
        ("interval('sum(1/k^2, k, 1, n) <= 2 - 1/n', 'integer(n) and n >= 1')", "proved"),
        ("interval('n^2 >= n', 'integer(n)')", "proved"),
        ("interval('2^n >= n^2', ['integer(n)', 'n >= 0'])", "refuted"),
        ("interval('erf(a) + gamma(b) > euler_gamma', 'a, b >= 1')", "proved"),
        ("interval('factorial(n) >= 1', 'integer(n)')", "undefined"),
        ("interval('gamma + floor >= sum', ['gamma >= sum', 'floor >= 0'])", "proved"),
        ("interval('euler_gamma < 0.9', '0 < euler_gamma < 1')", "refuted"),
        ("interval('euler_gamma > 0', symbols='euler_gamma')", "refuted"),
        ("interval('binomial(4, 2) == 2', let='binomial(n, k) = n - k')", "proved"),
        ("derivative('erf(x)', 'x', '2*exp(-x^2)/sqrt(pi)')", "proved"),
        ("derivative('floor(x)', 'x', '0')", "undecided"),
        ("convex('loggamma(x)', 'x', [1, 2])", "proved"),
        ("nonincreasing('floor(x)', 'x', [0, 2])", "undecided"),
    ],
)
def test_verdict(outcome, check, verdict):
    assert outcome(check).verdict == verdict


def test_a_papers_definition_may_use_a_new_function(outcome):
    assert outcome("interval('half(5) == 2')", "half = define('half(n) = floor(n/2)')").verdict == "proved"
