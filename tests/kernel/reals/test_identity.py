from contextlib import suppress

import pytest

from verify.kernel.reals.identity import identical, normal, to_term
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.terms import LimitError

from .oracle import EVERY, UnsureError, close, random_point, random_term, value

ROOTS = ("mul", "mul", "neg", "pow", "pow", "pow", "pow", "add", "exp", "log")
WAVES = ("add", "sub", "mul", "mul", "pow", "sin", "cos", "atan")


@pytest.mark.parametrize("ops", [EVERY, ROOTS, WAVES], ids=["every", "roots", "waves"])
def test_a_normal_form_keeps_every_value(ops, rng, scale):
    compared = 0
    for _ in range(300 * scale):
        term = random_term(rng, rng.choice([3, 4, 5] if ops is ROOTS else [3, 4]), ops)
        with suppress(LimitError):
            form = to_term(normal(term))
            for point in (random_point(rng) for _ in range(4)):
                with suppress(UnsureError):
                    if (expected := value(term, point)) is not None:
                        assert (found := value(form, point)) is not None, (term, point)
                        assert close(expected, found), (term, point)
                        compared += 1
    assert compared > 350 * scale


def test_identical_terms_agree(rng, scale):
    compared = 0
    for _ in range(2500 * scale):
        ops = rng.choice([ROOTS, WAVES])
        a, b = (random_term(rng, rng.choice([1, 2, 3]), ops, "x") for _ in range(2))
        with suppress(LimitError, UnsureError):
            if a is not b and identical(a, b):
                for point in (random_point(rng) for _ in range(6)):
                    first, second = value(a, point), value(b, point)
                    assert first is None or second is None or close(first, second), (a, b, point)
                compared += 1
    assert compared > 5 * scale


@pytest.mark.parametrize(
    "equation",
    [
        "1/(x - 1) - 1/(x + 1) = 2/(x^2 - 1)",
        "sqrt(x)^2 = x",
        "sqrt(-x^3) = -x*sqrt(-x)",
        "sqrt(8) = 2*sqrt(2)",
        "log(6) = log(2) + log(3)",
        "log(-x^3) = 3*log(-x)",
        "log(exp(x) + exp(2*x)) = x + log(1 + exp(x))",
        "exp(x + 2*log(y)) = y^2*exp(x)",
        "cos(2*x) = 1 - 2*sin(x)^2",
        "sin(x - 5*pi/2) = -cos(x)",
        "tan(pi/12) = 2 - sqrt(3)",
        "atan(-1) = -pi/4",
        "sin(sin(sin(sin(3))))^2 = 1 - cos(sin(sin(sin(3))))^2",
    ],
)
def test_identities(equation):
    assert identical(*map(parse_term, equation.split("=")))


@pytest.mark.parametrize(
    "equation",
    [
        "sqrt(x^2) = x",
        "(x^2)^(3/2) = x^3",
        "(x^-2)^(1/2) = 1/x",
        "(x^6)^(1/6) = x",
        "sqrt(x^2*y) = x*sqrt(y)",
        "sqrt((x - 1)^2) = x - 1",
        "sqrt((1 - pi)^2) = 1 - pi",
        "exp(log(x^2)/2) = x",
        "sqrt(1 - sin(x)^2) = cos(x)",
        "sqrt(-x)^2 = x",
        "atan(tan(x)) = x",
        "sin(-x) = sin(x)",
        "abs(x) = x",
        "0^x = 1",
        "integral(x, x, 0, 1) = integral(x, y, 0, 1)",
        f"exp({2**61}*x^2) = exp(x^2)",
        f"abs(x + {2**61}) = abs(x + 1)",  # these two have the same hash
    ],
)
def test_false_identities(equation):
    assert not identical(*map(parse_term, equation.split("=")))


@pytest.mark.parametrize(
    "formula", ["(x + 1)^1001", "(" + "+".join(f"x{k}" for k in range(400)) + ")^2", "(3*x)^10000000"], ids=range(3)
)
def test_a_huge_expansion_is_refused(formula):
    with pytest.raises(LimitError):
        normal(parse_term(formula))
