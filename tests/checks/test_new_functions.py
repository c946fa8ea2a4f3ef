"""Python claims with special functions, integers and sums, and with those names as a paper's own."""

from types import SimpleNamespace

import pytest

from verify.checks.reading.scope import paper_scope
from verify.errors import InputError
from verify.prover import prove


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


@pytest.mark.parametrize("rest", ["['0 < gamma < 1', '0 < x < 1']", "'0 < x < 1', symbols='gamma'"])
def test_a_variable_before_a_bracket_is_not_read_as_a_function(outcome, rest):
    with pytest.raises(InputError, match="both a variable and a function"):
        outcome(f"interval('gamma(1 - x) >= 1', {rest})")
    with pytest.raises(InputError, match="both a variable and a function"):
        prove("gamma(1 - x) >= 1", ["0 < gamma < 1", "0 < x < 1"])


def test_a_papers_definition_may_use_a_new_function(outcome):
    assert outcome("interval('half(5) == 2')", "half = define('half(n) = floor(n/2)')").verdict == "proved"


def test_a_faulty_definition_does_not_fall_back_on_the_built_in_function():
    faulty = SimpleNamespace(formula="gamma(x) = 1 - RATE*x", origin="other.py, line 1")
    with pytest.raises(InputError, match="unknown name 'RATE'"):
        paper_scope({}, {"gamma": faulty}, {"gamma"})
