from contextlib import suppress
from fractions import Fraction

import pytest

from verify.kernel.reals.calculus import RejectedError, derivative, necessities, obligations
from verify.kernel.reals.parser import parse_term

from .oracle import SMOOTH, UnsureError, close, holds, random_point, random_term, real, value

STEP = Fraction(1, 10**50)


def test_derivatives_match_difference_quotients(rng, scale):
    compared = 0
    for _ in range(1000 * scale):
        term, point = random_term(rng, 4, SMOOTH), random_point(rng)
        slope = derivative(term, "x")
        with suppress(UnsureError):
            values = [value(f, point | {"x": point["x"] + k * STEP}) for f in (term, slope) for k in (-1, 0, 1)]
            if "x" in term.variables and all(number is not None for number in values):
                assert close(values[4], (real(values[2]) - real(values[0])) / real(2 * STEP)), (term, point)
                compared += 1
    assert compared > 250 * scale


@pytest.mark.parametrize(
    "formula",
    ["abs(x)", "0*min(x, 1)", "max(x, y)", "piecewise(x > 0, 1, 0)", "2^x", "x^y", "integral(t, t, 0, x)"],
)
def test_no_derivative_through_a_kink_or_jump(formula):
    with pytest.raises(RejectedError, match="no derivative"):
        derivative(parse_term(formula), "x")


def test_each_obligation_has_a_value_and_together_they_give_one(rng, scale):
    met = unmet = 0
    for _ in range(1500 * scale):
        term, point = random_term(rng, 4), random_point(rng)
        with suppress(UnsureError):
            for needed, strict in obligations(term):
                assert value(needed, point) is not None, (term, point)
                if not holds(needed, strict, point):
                    unmet += 1
                    break
            else:
                assert value(term, point) is not None, (term, point)
                met += 1
    assert min(met, unmet) > 400 * scale


@pytest.mark.parametrize(
    ("text", "needed"),
    [
        ("log(x) + sqrt(y)", [("x", True), ("y", False)]),
        ("1/x", [("abs(x)", True)]),
        ("x^y", []),
        ("piecewise(y >= 0, log(x), 0)", []),
        ("integral(log(x), x, 0, sqrt(y))", [("y", False)]),
    ],
)
def test_a_value_needs_nothing_of_a_branch_an_integrand_or_a_variable_power(text, needed):
    assert necessities(parse_term(text)) == tuple((parse_term(term), strict) for term, strict in needed)
