"""The functions of version 2 against mpmath's floats, which neither enclosure uses for a value, and exact values."""

from fractions import Fraction
from math import comb, factorial

import pytest
from flint import fmpq

from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.enclosure import Evaluation, enclose
from verify.kernel.reals.identity import identical, normal, to_term
from verify.kernel.reals.intervals import INF, NEG_INF, Interval
from verify.kernel.reals.parser import parse_definition, parse_relations, parse_term
from verify.kernel.reals.primitives import by_arb, by_both, by_mpmath
from verify.kernel.reals.special.functions import asymptotic
from verify.kernel.reals.terms import const, substitute, var

from .oracle import fraction, mp, real, value

T = parse_term
TINY, HUGE = "10^-40", "10^40"
POINTS = {  # the oracle, points with a value, and points without one
    "asin(x)": (mp.asin, ["-1", "1", "1 - 10^-30", TINY, "-1/3"], ["1 + 10^-30", "-2"]),
    "acos(x)": (mp.acos, ["-1", "-1 + 10^-30", "0", "9/10"], ["-1 - 10^-30"]),
    "sinh(x)": (mp.sinh, ["-3", "1/1000", "30000"], []),
    "cosh(x)": (mp.cosh, ["0", "-30000"], []),
    "tanh(x)": (mp.tanh, ["-1/2", HUGE, "-" + HUGE], []),
    "log2(x)": (lambda x: mp.log(x, 2), [TINY, "8", HUGE], ["0", "-1"]),
    "log10(x)": (mp.log10, ["2", HUGE], ["0"]),
    "erf(x)": (mp.erf, ["-2", "1/1000", "5", HUGE], []),
    "erfc(x)": (mp.erfc, ["-30", "0", TINY, "3", "12", "13", "150"], []),
    "gamma(x)": (mp.gamma, [TINY, "1/2", "1.4616", "-1/2", "-3 + 10^-9", "-41/2", "3000"], ["0", "-1", "-" + HUGE]),
    "factorial(x)": (mp.factorial, ["0", "20", "-1/2"], ["-1"]),
    "loggamma(x)": (mp.loggamma, [TINY, "3/2", "10^9", "10^300"], ["0", "-3/2"]),
    "polygamma(0, x)": (mp.digamma, [TINY, "1", HUGE], ["0"]),
    "polygamma(3, x)": (lambda x: mp.psi(3, x), ["1/7", "50", HUGE], ["-1/2"]),
    "lambertw(x)": (mp.lambertw, ["-0.36787944", "-" + TINY, "1", "10^3000"], ["-0.36787945"]),
    "floor(x)": (mp.floor, ["-1/2", "3", HUGE + " - 1/2"], []),
    "ceil(x)": (mp.ceil, ["-1/2", "3", TINY], []),
    "euler_gamma + x": (lambda x: mp.euler + x, ["0"], []),
}


def at(text, point, arithmetic, bits=128):
    return Evaluation({"x": Interval(*[T(point).value] * 2)}, bits, arithmetic).plain(T(text))


@pytest.mark.parametrize("arithmetic", [by_arb, by_mpmath])
@pytest.mark.parametrize("text", POINTS)
def test_each_arithmetic_alone_encloses_the_value_tightly_and_finds_none_outside_the_domain(text, arithmetic):
    oracle, inside, outside = POINTS[text]
    for point in inside:
        expected = oracle(real(fraction(T(point).value)))
        lo, hi = (real(fraction(end)) for end in at(text, point, arithmetic))
        slack = abs(expected) * mp.mpf(2) ** -500
        assert lo - slack <= expected <= hi + slack, point
        assert hi - lo <= abs(expected) * 1e-15, point
    assert [at(text, point, arithmetic) for point in outside] == [None] * len(outside)


@pytest.mark.parametrize("point", ["2^-65530", "2^-70000", "-2^-70000"])
def test_the_series_of_erfc_ends_where_its_parts_underflow(point):
    lo, hi = at("erfc(x)", point, by_mpmath)
    assert lo <= 1 - T(point).value * fmpq(1128379, 10**6) <= hi  # erf(x) is about 2/sqrt(pi) * x
    assert hi - lo < fmpq(2) ** -120


@pytest.mark.parametrize("text", ["erfc(x)", "loggamma(x)", "polygamma(0, x)", "polygamma(1, x)", "lambertw(x)"])
def test_an_interval_contains_each_value_inside_it(text, rng, scale):
    ends = [fmpq(k, 20000) for k in (-7358, -7000, 0, 1, 20000, 29000, 29232, 29233, 29234, 30000, 40000, 10**6)]
    for _ in range(8 * scale):
        lo, hi = sorted(rng.sample(ends, 2))
        side = Interval(NEG_INF if rng.random() < 0.1 else lo, INF if rng.random() < 0.2 else hi)
        found = Evaluation({"x": side}, 40, by_both, partial=True).plain(T(text))
        for point in (lo, hi, *[fmpq(14616321449, 10**10)] * (lo < fmpq(14616321449, 10**10) < hi)):
            if (expected := value(T(text), {"x": fraction(point)})) is not None:
                assert found.lo is NEG_INF or real(fraction(found.lo)) <= expected + 1e-100
                assert found.hi is INF or expected - 1e-100 <= real(fraction(found.hi))


@pytest.mark.parametrize("text", ["erfc(x)", "loggamma(x)", "polygamma(0, x)", "polygamma(1, x)", "polygamma(2, x)"])
def test_the_asymptotic_series_envelop_the_function_even_where_they_are_useless(text):
    for x in (Fraction(1, 100), Fraction(1), Fraction(9)):
        expected = value(T(text), {"x": x})
        for count in range(5):
            lower, upper = (value(bound, {"x": x}) for bound in asymptotic(T(text), count))
            assert real(lower) < expected < real(upper)


@pytest.mark.parametrize("text", ["erfc(2*x)", "loggamma(x^2)", "polygamma(1, 3*x)", "lambertw(x/2)"])
def test_derivatives_match_a_difference_quotient(text):
    x, step = Fraction(4, 3), Fraction(1, 10**30)
    quotient = (value(T(text), {"x": x + step}) - value(T(text), {"x": x})) * 10**30
    assert abs(value(derivative(T(text), "x"), {"x": x}) - quotient) < 1e-25


@pytest.mark.parametrize("text", ["floor(x)", "ceil(x)", "gamma(x)", "sum(k, k, 1, x)", "prod(x, k, 1, 3)"])
def test_what_may_jump_has_no_derivative(text):
    with pytest.raises(RejectedError):
        derivative(T(text), "x")


def test_a_taylor_form_does_not_smooth_a_jump():
    assert Evaluation({"x": Interval(fmpq(-1, 2), fmpq(1, 2))}, 64, by_both).taylor(T("floor(x)"), 3) == (-1, 0)


def test_binomials_and_factorials_are_exact():
    for n in range(7):
        assert identical(T(f"factorial({n})"), const(factorial(n)))
        for k in range(-2, 9):
            assert identical(T(f"binomial({n}, {k})"), const(comb(n, k) if k >= 0 else 0))
            assert k < 0 or identical(T(f"binomial({-n - 1}, {k})"), const((-1) ** k * comb(n + k, k)))
    with pytest.raises(RejectedError):
        enclose(T("binomial(-1, -1)"))


@pytest.mark.parametrize(
    "text",
    ["loggamma(7/2)", "loggamma(16/3)", "polygamma(0, 5/2)", "polygamma(1, 3)", "polygamma(2, 3/2)",
     "polygamma(5, 1/2)", "erfc(-2)", "erfc(pi - 4)", "erfc(e - pi)",
     "lambertw(0*pi)", "sin(3*atan(2))", "cos(1 - atan(-3))", "asin(-1/2)",
     "acos(sqrt(2)/2)", "asin(sqrt(3)/2)", "atan(sqrt(3))", "atan(2 + sqrt(3))", "atan(-1 - sqrt(2))"],
)  # fmt: skip
def test_the_normal_form_keeps_the_value(text):
    form = to_term(normal(T(text)))
    assert form is not T(text) or "erfc" in text
    assert abs(real(value(form, {})) - value(T(text), {})) < 1e-100


def test_substitution_does_not_capture_an_index():
    term = substitute(T("sum(k*x, k, 1, k) + prod(x + k, k, 1, 2)"), {var("x"): var("k")})
    assert value(term, {"k": Fraction(3)}) == (1 + 2 + 3) * 3 + 4 * 5


def test_lists_and_conjunctions_are_their_links():
    links = [link for text in ("a > 0", "b > 0", "0 >= c", "floor(n) >= n") for link in parse_relations(text)]
    assert list(parse_relations("a, b > 0 >= c and integer(n)")) == links


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 < a, b < 1", "join relations with 'and'"),
        ("x > 0, y > 0", "join relations with 'and'"),
        ("x, 5 > 0", "list of variables"),
        ("1 + integer(n) > 0", "is a condition"),
        ("sum(k, k, -inf, 0) > 0", "upper limit"),
        ("sum(k, 2, 1, 3) > 0", r"write sum\(f, k, a, b\)"),
        ("binomial(3) > 0", "takes 2"),
        ("polygamma(n, 1) > 0", "order of polygamma"),
        ("arcsin(x) > 0", r"did you mean asin\?.*binomial.*tanh"),
        ("factorail(x) > 0", "did you mean factorial"),
        ("x(y) > 0", "a product needs"),
    ],
)
def test_errors_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_relations(text)


def test_no_new_name_is_reserved():
    [link] = parse_relations("gamma + floor*sum + and >= integer")
    assert (link.left - link.right).variables == {"gamma", "floor", "sum", "and", "integer"}
    texts = ("binomial(n, k) = n - k", "sum(a, b, c, d) = a", "integer(x) = 2*x", "f(euler_gamma) = euler_gamma + 1")
    [link] = parse_relations("integer(binomial(5, 2)) > sum(f(1), 0, 0, 0)", dict(map(parse_definition, texts)))
    assert (link.left, link.right) == (const(6), const(2))
    assert T("euler_gamma", version=1) is var("euler_gamma")
    with pytest.raises(InputError, match="unknown function"):  # in a theory, this floor is the theory's own
        parse_definition("g(x) = floor(x)")
