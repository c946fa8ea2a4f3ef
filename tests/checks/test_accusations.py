"""Only a counterexample to a statement speaks against it."""

import pytest

LEMMA = "lemma = claim('lemma', 't', states=formula('sqrt(x) <= x', 'x >= 1'), checks=cited('a book'))\n"


def growing(conclusion, invariant, extra=""):
    process = "symbols='y', state='y', start={'y': 0}, inputs='d', step={'y': 'y + d^2'}"
    return f"induction({conclusion!r}, {process}, invariant={invariant!r}, {extra})"


@pytest.mark.parametrize(
    "check",
    [
        "interval('abs(x) >= 0', symbols='x', cases=['x >= 2', 'x <= 1'])",
        "interval('abs(x) >= 0', symbols='x', cases=['1/x > 0', 'x <= 0'])",
        "interval('abs(x) >= 0', symbols='x', have='x >= 0')",
        "interval('abs(x) >= 0', symbols='x', given='x >= 0')",
        "interval('abs(z) >= 0', symbols='z', using=lemma.formula.at(x='z'))",
        "interval('abs(z) >= 0', symbols='z', using=lemma.formula.at(x='1 + 1/z^2'))",
        "interval('abs(z) >= 0', symbols='z', using=formula('x >= 0', symbols='x').at(x='z'))",
        "over_time('x[t]^2 >= 0', symbols='x', have='x[t] >= 0')",
        growing("y >= 0", "y >= -2"),
        growing("y >= 0", "y >= 1"),
        growing("y >= 0", "0 <= y <= 1"),
        growing("y <= 0", "y <= 0", "assume='d^2 <= 1'"),
        "nondecreasing('-(x - 1)^2', 'x', [0, 2, 1])",
        "convex('sqrt(x^2)', 'x', [-1, 0, 1])",
        "derivative('x*sqrt(x)', 'x', '3*sqrt(x)/2', 'x >= 0')",
    ],
)
def test_a_failed_proof_confirms_no_erratum(run, check):
    results = run(LEMMA + f"slip = erratum(1, 'false statement', 't', printed={check})")
    assert (results.status, results.errata[0].printed[0].verdict) == (3, "undecided")


@pytest.mark.parametrize(
    "check",
    [
        "interval('x >= 0', symbols='x', cases=['x >= 2', 'x <= 1'])",
        "interval('x >= 0', symbols='x', have='x >= 1')",
        growing("y <= 5", "y <= 5"),
        growing("y >= 1", "y >= 0"),
        "induction('n < 3', 'n > 0', state='n', start={'n': 0}, inputs='', step={'n': 'n + 1'}, invariant='n >= 0')",
        "nondecreasing('piecewise(x < 1, x, x - 1)', 'x', [0, 1, 2])",
        "concave('piecewise(x <= 1, x, x + 1)', 'x', [0, 1, 2])",
        "concave('piecewise(x <= 0, 1, x)', 'x', [0, 1])",
        "concave('1/x', 'x', [-1, 1])",
        "derivative('x*sqrt(x)', 'x', 'sqrt(x)', 'x >= 0')",
        "derivative('sqrt(x)', 'x', '1/(2*sqrt(x))', 'x >= 0')",
    ],
)
def test_a_counterexample_confirms_an_erratum_whatever_the_guidance(run, check):
    assert run(f"slip = erratum(1, 'false statement', 't', printed={check})").status == 0


@pytest.mark.parametrize(
    ("check", "verdict"),
    [
        ("convex('sqrt(x^2)', 'x', [-1, 0, 1])", "undecided"),
        ("convex('sqrt(x^2)', 'x', [-1, 1])", "undecided"),
        ("convex('piecewise(x > 0, x*log(x), 0)', 'x', [0, 1])", "undecided"),
        ("nondecreasing('x^c', 'x', [0, 1], 'c >= 1')", "undecided"),
        ("derivative('x*sqrt(x)', 'x', '3*sqrt(x)/2', 'x >= 0')", "undecided"),
        ("derivative('sqrt(x^4)', 'x', '2', order=2)", "undecided"),
        ("nondecreasing('piecewise(x < 1, x, x + 1)', 'x', [0, 1, 2])", "proved"),
        ("nonincreasing('piecewise(x <= 1, 1, 0)', 'x', [0, 1, 2])", "proved"),
        ("concave('piecewise(x <= 0, -1, x)', 'x', [0, 1])", "proved"),
        ("convex('piecewise(x < 1, x, 2)', 'x', [0, 1])", "proved"),
    ],
)
def test_a_true_shape_or_slope_is_never_called_false(run, check, verdict):
    results = run(f"it = claim('it', 't', checks={check})")
    assert (results.claims["it"].verdict, results.status) == (verdict, 0 if verdict == "proved" else 3)


def test_a_weak_invariant_leaves_its_claim_open(run):
    assert run(f"it = claim('it', 't', checks={growing('y >= 0', 'y >= -2')})").claims["it"].verdict == "undecided"
