import pickle
from contextlib import suppress
from fractions import Fraction

import pytest

from verify.errors import InputError
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.terms import MAX_DEPTH, LimitError, apply, const, substitute, var

from .oracle import UnsureError, close, random_point, random_term, value

X, Y = var("x"), var("y")


def test_terms_are_shared_and_immutable():
    term = parse_term("integral(exp(-x*t), t, 1/2, inf)")
    assert pickle.loads(pickle.dumps(term)) is term
    assert term.variables == {"x"}
    with pytest.raises(AttributeError):
        term.op = "add"


def test_floats_are_refused():
    with pytest.raises(InputError, match="not an exact number"):
        X + 0.1


@pytest.mark.parametrize("formula", ["x/x", "exp(log(x))", "sqrt(x - 1)^2", "0*log(x)", "x^0", "0^0", "1/(1/x)", "0/0"])
def test_building_a_term_keeps_its_domain(formula):
    assert value(parse_term(formula), {"x": Fraction(0)}) is None


def test_substituting_is_evaluating_at_the_new_values(rng, scale):
    compared = 0
    for _ in range(800 * scale):
        term, point = random_term(rng, 3), random_point(rng)
        new = {name: random_term(rng, 1, ("add", "mul")) for name in "xy"}
        with suppress(UnsureError, LimitError):
            expected = value(term, {name: value(part, point) for name, part in new.items()})
            found = value(substitute(term, {X: new["x"], Y: new["y"]}), point)
            assert found is None if expected is None else close(expected, found), (term, new, point)
            compared += 1
    assert compared > 700 * scale


def test_substitution_captures_no_variable(rng, scale):
    names = ["x", "x_", "y"]

    def affine():
        return rng.choice([1, 2, 3]) * var(rng.choice(names)) + var(rng.choice(names))

    for _ in range(60 * scale):
        inner = apply("integral", affine() * affine(), var(rng.choice(names)), 0, affine())
        term = apply("integral", inner + affine(), var(rng.choice(names)), affine(), 1)
        new, point = {name: affine() for name in rng.sample(names, 2)}, random_point(rng, names)
        expected = value(term, point | {name: value(part, point) for name, part in new.items()})
        assert value(substitute(term, {var(name): part for name, part in new.items()}), point) == expected


def test_a_compound_term_with_a_bound_variable_is_not_replaced():
    term = parse_term("integral(exp(x), x, 0, exp(x))")
    assert substitute(term, {apply("exp", X): Y}) is parse_term("integral(exp(x), x, 0, y)")


def test_limits():
    term = X
    for _ in range(MAX_DEPTH - 1):
        term = apply("sin", term)
    with pytest.raises(LimitError, match="nested"):
        apply("sin", term)
    with pytest.raises(LimitError, match="bits"):
        apply("mul", *[const(3**600_000)] * 100_000)
    with pytest.raises(LimitError, match="bits"):
        const(2) ** 10**100
