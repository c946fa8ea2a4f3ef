from fractions import Fraction

import pytest

from verify import InputError, bound


@pytest.mark.parametrize(
    ("expression", "where", "least", "most"),
    [
        ("x*exp(-x)", ["x >= 0"], "0", "0.36787944117"),
        ("x*log(x)", ["0 < x <= 1"], "-0.36787944117", "0"),
        ("(1 - exp(-y))/y", ["0 < y <= 1"], "0.63212055883", "1"),
        ("x^4 - 3*x*y + y^2", ["-2 <= x <= 2", "-2 <= y <= 2"], "-81/64", "32"),
        ("max(x, 1 - x)", ["0 <= x <= 1"], "1/2", "1"),
        ("pi", [], "3.14159265359", "3.14159265359"),
        ("integral(exp(-x^2), x, 0, 1)", [], "0.74682413281", "0.74682413281"),
    ],
)
def test_both_extremes_are_enclosed_to_the_digits_asked_for(expression, where, least, most):
    bounds = bound(expression, where, digits=5, timeout=600)
    assert bounds.verdict == "proved"
    for ends, value in ((bounds.min, least), (bounds.max, most)):
        assert (
            Fraction(ends.lower) <= Fraction(value) <= Fraction(ends.upper) <= Fraction(ends.lower) + Fraction("2e-5")
        )


def test_an_unbounded_side_is_infinite_and_a_huge_one_is_not():
    assert bound("x^2 - x", timeout=600).max.upper == "inf"
    assert (
        bound("exp(x)", "x <= 100", digits=0, timeout=600).max.upper == "26881171418161354484126255515800135873611119"
    )


def test_a_pole_gives_no_bounds():
    bounds = bound("1/x", "-1 <= x <= 1", timeout=600)
    assert (bounds.verdict, bounds.min.lower, bounds.max.upper) == ("undefined", "-inf", "inf")


@pytest.mark.parametrize(("options", "cause"), [({"digits": -1}, "digits"), ({"where": ["0 > x > 1"]}, "contradict")])
def test_bad_input_names_the_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        bound("x", timeout=600, **options)
