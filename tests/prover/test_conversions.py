import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from verify import InputError, bound, prove
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.terms import PI, apply, const, var
from verify.prover import from_sympy, to_sympy, to_text

x, y = sympy.symbols("x y", real=True)


def extended(terms):
    return st.one_of(
        st.builds(apply, st.sampled_from(["exp", "log", "abs", "sin"]), terms),
        st.builds(apply, st.sampled_from(["add", "mul", "pow", "min"]), terms.filter(lambda t: t.variables), terms),
        st.builds(apply, st.sampled_from(["add", "mul", "if"]), terms, terms, terms),
        st.builds(lambda body, end: apply("integral", body, var("x"), end, apply("inf")), terms, terms),
    )


LEAVES = st.sampled_from([var("x"), var("y"), PI]) | st.fractions(-3, 3, max_denominator=100).map(const)


@settings(max_examples=400)
@given(st.recursive(LEAVES, extended, max_leaves=10))
def test_text_parses_back_to_the_same_term(term):
    assert parse_term(to_text(term)) is term


@pytest.mark.parametrize("text", ["1 - x/4", "exp(-2*x)*(1 + x)", "sqrt(x)/(1 - y)", "0.417 - x^(-2)", "e^x"])
def test_familiar_text_is_kept(text):
    assert to_text(parse_term(text)) == text


@pytest.mark.parametrize(
    "expression",
    [
        sympy.exp(-x) * sympy.Rational(3, 7) + sympy.E * sympy.pi,
        sympy.Max(x, y, 1) - sympy.Abs(y) ** x,
        sympy.Piecewise((x, x >= 0), (y, True)),
        sympy.Integral(sympy.exp(-x * y), (x, 0, sympy.oo)),
    ],
)
def test_sympy_expressions_come_back_unchanged(expression):
    assert to_sympy(from_sympy(expression)) == expression


def test_prove_and_bound_take_sympy():
    assert prove(sympy.log(1 + x) <= x, [x > -1], timeout=120).verdict == "proved"
    assert bound(x * (1 - x), (x >= 0) & (x <= 1), digits=2, timeout=120).max.upper == "0.25"


def test_a_symbols_sign_becomes_a_condition():
    p = sympy.Symbol("p", positive=True)
    assert prove(sympy.log(p) <= p - 1, timeout=120).certificate["where"] == ["p > 0"]


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        (x >= 0.1, "float"),
        (sympy.zeta(x) >= x, "zeta"),
        (sympy.Function("exp")(x) >= x, "counterpart"),
        (sympy.Symbol("e") >= 2, "unreserved"),
        (sympy.Symbol("n", prime=True) >= 5, "reals"),
        (sympy.Integer(1) > 0, "already decided"),
    ],
)
def test_what_cannot_be_read_exactly_is_refused(statement, cause):
    with pytest.raises(InputError, match=cause):
        prove(statement)


@pytest.mark.parametrize(
    ("assumptions", "condition"),
    [
        ({}, []),
        ({"finite": True}, []),
        ({"nonzero": True}, ["abs(s) > 0"]),
        ({"zero": False}, ["abs(s) > 0"]),
        ({"zero": True}, ["s == 0"]),
        ({"positive": False}, ["s <= 0"]),
        ({"extended_negative": True}, ["s < 0"]),
        ({"nonnegative": True, "nonzero": True}, ["s > 0"]),
    ],
)
def test_every_sign_assumption_is_kept(assumptions, condition):
    statement = sympy.Ge(sympy.Symbol("s", **assumptions) + x**2, -1, evaluate=False)
    assert prove(statement, timeout=120).certificate["where"] == condition


def test_a_nonzero_symbol_has_no_witness_at_zero():
    s = sympy.Symbol("s", nonzero=True)
    assert prove(sympy.Gt(s**2, 0, evaluate=False), timeout=120)
    assert prove(s**2 + s**-2 >= 2, timeout=120)


@pytest.mark.parametrize(
    "assumptions",
    [{name: True} for name in ("irrational", "algebraic", "transcendental", "imaginary", "infinite", "prime")]
    + [{name: False} for name in ("integer", "rational", "real", "commutative", "prime")],
)
def test_any_other_assumption_is_refused(assumptions):
    with pytest.raises(InputError, match="reals"):
        bound(sympy.Symbol("s", **assumptions))


def test_two_symbols_of_one_name_are_refused():
    other = sympy.Symbol("x", positive=True)
    for statement, where in [(x >= other, []), (x >= 1, [other >= 1]), (sympy.Integral(other, (x, 0, 1)) <= y, [])]:
        with pytest.raises(InputError, match="both called x"):
            prove(statement, where)
