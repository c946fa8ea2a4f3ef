import pytest
from flint import fmpq

from verify.kernel.logic import reals
from verify.kernel.logic import terms as tm
from verify.kernel.logic.types import BOOL, NAT, NIL, REAL, LogicError, function, join, make_type, within
from verify.kernel.reals.parser import parse_term

from .written import term

X, Y, ANY = tm.var("x", REAL), tm.var("y", REAL), make_type("'a")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(a + b)^2", "a*a + 2*b*a + b^2"),
        ("a - a", "0"),
        ("2*a <= 4*b", "b >= a/2"),
        ("a = b", "2*b = 2*a"),
        ("not not p", "p"),
        ("not (p and q)", "not p or not q"),
        ("forall x. f(x) > 0", "forall y. f(y) > 0"),
        ("(fun x. x * x)(a + 1)", "(a + 1)^2"),
        ("fun x. f(x)", "f"),
        ("fun x, y. (fun z: real. f(z))(y)", "fun x. f"),
        ("(a, n) = (b, k)", "a = b and n = k"),
        ("f = double", "forall x. f(x) = double(x)"),
        ("(if p then f else double)(a)", "if p then f(a) else double(a)"),
        ("p <-> p", "true"),
        ("forall x. 1 > 2", "false"),
    ],
)
def test_terms_with_one_normal_form_are_one_object(left, right):
    assert term(left) is term(right)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("a / a", "1"),
        ("a^0", "1"),
        ("0^0", "1"),
        ("1 / 0", "0"),
        ("log(-1)", "log(-2)"),
        ("sqrt(a)^2", "a"),
        ("a >= b", "b >= a"),
        ("fun i. f(i)", "f"),
        ("fun x. f(x) * x", "f"),
        ("fun x. (if x > 0 then f else double)(x)", "f"),
        ("forall i. i >= 0", "forall x. x >= 0"),
        ("double(a)", "2 * a"),
    ],
)
def test_other_terms_stay_apart(left, right):
    assert term(left) is not term(right)


def test_a_function_that_uses_its_variable_twice_is_not_shortened():
    h = tm.var("h", function(REAL, function(REAL, REAL)))
    assert tm.apply(tm.fun([X], tm.apply(h, X, X)), Y) is tm.apply(h, Y, Y)


def test_substitution_captures_nothing():
    larger = tm.forall([Y], tm.compare(Y, ">", X))
    wanted = tm.forall([X], tm.compare(X, ">", Y))
    assert tm.replace(larger, X, Y) is tm.apply(tm.fun([X], larger), Y) is wanted
    assert term("fun y. (fun x, y. x - y)(y)") is term("fun x, y. x - y")


def test_an_outer_variable_passes_under_an_inner_binder():
    passed = term("(fun h: real -> real -> real, y. h(y + 1))(fun x, y. x - y)")
    assert passed is term("fun x, y. x + 1 - y")


def test_only_the_parts_of_one_pair_make_that_pair():
    one, other = (tm.var(name, make_type("*", REAL, REAL)) for name in ("one", "other"))
    assert tm.pair(*tm.parts(one)) is one
    assert tm.pair(tm.parts(one)[0], tm.parts(other)[1]).free == {one, other}


def test_an_integral_captures_nothing():
    assert term("fun x. (fun y. integral(x * y, x, 0, 1))(x)") is term("fun y. integral(x * y, x, 0, 1)")
    assert reals.value(parse_term("integral(x0 * t0, x0, 0, 1)")).free == {tm.var("t0", REAL)}


def test_an_integral_does_not_depend_on_what_was_read_before_it():
    integral = "(forall y. integral(x * y * a + exp(x) + y, x, 0, y + a) > 0)"
    assert term(" and ".join([integral] * 8)) is tm.both(*[term(integral)] * 8)


def test_variables_of_two_types_are_two_variables():
    assert tm.var("x", NAT) in tm.forall([X], tm.compare(X, ">", tm.var("x", NAT))).free
    with pytest.raises(LogicError, match="two types"):
        tm.make("fun", REAL, [tm.sign(">=", tm.bound(0, NAT))])


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("n * k + 2", "nat"),
        ("n - 1", "real"),
        ("n / 2", "real"),
        ("n + 1 - 1", "nat"),
        ("if p then n else a", "real"),
        ("[]", "[]"),
        ("[n, 1]", "list(nat)"),
        ("n :: L", "list(real)"),
        ("a :: range(n)", "list(real)"),
        ("[[], [n]]", "list(list(nat))"),
        ("if p then g else fun i. a", "(nat -> real)"),
        ("twin(n)", "(nat * nat)"),
        ("twin(twin(p))", "((bool * bool) * (bool * bool))"),
    ],
)
def test_a_term_has_its_least_type(text, kind):
    assert str(term(text).type) == kind


def test_subtypes():
    assert within(NIL, make_type("list", ANY))
    assert within(function(NAT, NAT), function(NAT, REAL))
    assert not within(REAL, NAT)
    assert not within(make_type("list", NAT), NIL)
    assert join(function(NAT, REAL), function(REAL, REAL)) is None
    assert join(ANY, make_type("'b")) is None


@pytest.mark.parametrize(
    "text", ["g(a)", "g(n - 1)", "f = g", "p = 1", "p + 1", "if a then 1 else 2", "p :: L", "a(1)"]
)
def test_an_ill_typed_term_is_refused(text):
    with pytest.raises(LogicError, match=r"type|too many arguments"):
        term(text)


def test_a_type_variable_inside_a_definition_is_not_lost():
    u, v = tm.var("u", ANY), tm.var("v", ANY)
    lone = tm.defined("lone", tm.forall([u, v], tm.equal(u, v)))
    assert lone.generic == {ANY}
    assert tm.with_types(lone, ((ANY, BOOL),)) is not tm.with_types(lone, ((ANY, NIL),))


def test_one_name_with_two_definitions_is_two_constants():
    assert tm.equal(tm.defined("c", tm.ZERO), tm.defined("c", tm.ONE)) is not tm.TRUE


@pytest.mark.parametrize(
    ("body", "step", "reason"),
    [
        ("a", None, "must be closed"),
        ("0", "fun i, x. a", "must be closed"),
        ("0", "fun i. 1", "two arguments"),
        ("0", "fun x, y. y", "natural number or a list"),
        ("-1", "fun i, j. j", "expected the type nat"),
        ("0", "fun i, j. j - 1", "expected the type"),
        ("0", "fun K: list(real), y, i. y", "expected the type"),
    ],
)
def test_a_definition_that_could_be_contradictory_is_refused(body, step, reason):
    with pytest.raises(LogicError, match=reason):
        tm.defined("c", term(body), step and term(step))


def test_a_number_must_be_exact():
    assert tm.constant_value(tm.number(fmpq(1, 3))) == fmpq(1, 3)
    with pytest.raises(LogicError, match="exact"):
        tm.number(0.1)


@pytest.mark.parametrize("text", ["1/x", "log(x)", "sqrt(x)", "x^0", "x^y", "0*log(x)", "integral(t, t, 0, x)", "0^0"])
def test_a_partial_formula_is_not_taken_to_have_a_value(text):
    assert reals.has_value(parse_term(text)) is not tm.TRUE


def test_the_order_of_terms_is_that_of_version_1():
    assert (X.key, term("exp(a) + 1/3").key) == (9563527310840707089, 18066012105587510634)
