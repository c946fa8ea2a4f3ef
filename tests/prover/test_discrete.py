"""Statements about special functions, integers, sums and products, from text and from sympy."""

import json
import random
from contextlib import suppress
from fractions import Fraction

import mpmath
import pytest
import sympy

from verify import InputError, bound, prove
from verify.kernel.reals.certificate import check
from verify.kernel.reals.parser import parse_term
from verify.prover import from_sympy, to_sympy, to_text

PATIENT = 120
N = "integer(n) and n >= 1"
DECIDED = [
    ("proved", "erfc(x) < exp(-x^2)/(x*sqrt(pi))", "x > 0"),
    ("proved", "gamma(x + 1) == x*gamma(x)", "x > 0"),
    ("proved", "lambertw(x) <= log(1 + x)", "x >= 0"),
    ("proved", "gamma(x) <= 1", "1 <= x <= 2"),
    ("proved", "n^2 >= n", "integer(n)"),
    ("proved", "2^n >= n + 1", "integer(n) and n >= 0"),
    ("proved", "factorial(n) >= sqrt(2*pi*n)*(n/e)^n", N),
    ("proved", "binomial(n, 2) == n*(n - 1)/2", "integer(n) and n >= 0"),
    ("proved", "floor(x) + floor(x + 1/2) == floor(2*x)", ()),
    ("proved", "integer((n^2 + n)/2)", "integer(n)"),
    ("proved", "ceil(n/k) <= (n + k - 1)/k", "integer(n, k) and n, k >= 1"),
    ("proved", "sum(k^2, k, 1, n) == n*(n + 1)*(2*n + 1)/6", N),
    ("proved", "sum((-1)^k, k, 1, n) <= 0", N),
    ("proved", "sum(1/sqrt(k), k, 1, n) <= 2*sqrt(n) - 1", N),
    ("proved", "prod(1 - 1/k^2, k, 2, n) == (n + 1)/(2*n)", N),
    ("proved", "sum(1/k^2, k, 1, inf) == pi^2/6", ()),
    ("proved", "sum(log(k)/k^2, k, 1, inf) < 0.9376", ()),
    ("proved", "sum(1/(k^2 + 1), k, 1, inf) < 1.0767", ()),
    ("proved", "sum(1/factorial(k), k, 1, inf) == e - 1", ()),
    ("proved", "sum(1/k, k, 1, 10^12) < 28.21", ()),
    ("proved", "factorial(10^9) == 10^9*factorial(10^9 - 1)", ()),
    ("proved", "sum(1/k, k, 0, -1) + prod(1/k, k, 0, -5) == 1", ()),
    ("refuted", "n^2 >= n", "n >= 0"),
    ("refuted", "2^n >= n^2", N),
    ("refuted", "sum(1/k, k, 1, n) <= 12", N),
    ("refuted", "factorial(10^9) < 10^100", ()),
    ("undefined", "sum(k, k, 1, n) >= 1", "n >= 1"),
    ("undefined", "sum(1/(k - 3), k, 1, n) < 9", N),
    ("undefined", "gamma(x) != 0", "x > -1"),
    ("undefined", "factorial(n) > 0", "integer(n)"),
    ("undefined", "lambertw(x) < 0", "-1 <= x < 0"),
    ("undefined", "acos(x) >= 0", "x >= 0"),
]


@pytest.mark.parametrize(("verdict", "statement", "where"), DECIDED)
def test_statement_is_decided_with_a_certificate(verdict, statement, where):
    decision = prove(statement, where, timeout=PATIENT)
    assert (decision.verdict, decision.vacuous) == (verdict, False)
    assert check(json.loads(json.dumps(decision.certificate))) == verdict
    assert decision.explanation()
    if "integer(n)" in where and decision.witness:
        assert decision.witness["n"].denominator == 1


@pytest.mark.parametrize(
    "statement", ["sum(1/k, k, 1, inf) > 0", "abs(sum((-1)^k, k, 0, inf)) >= 0", "prod(1/2, k, 1, inf) >= 0"]
)
def test_nothing_is_proved_of_what_diverges(statement):
    assert prove(statement, timeout=0.4).verdict == "undecided"


def test_no_integer_lies_in_a_gap():
    assert prove("n > 5", "integer(n) and 0 < n < 1", timeout=PATIENT).vacuous


def test_a_bound_is_over_the_integers():
    assert bound("(n - 1/3)^2", "integer(n) and -3 <= n <= 3", digits=3, timeout=PATIENT).min.lower == "0.111"


def test_a_certificate_has_the_lowest_version_that_holds_it():
    texts = [("gamma + 1 > gamma", ()), ("cosh(x) > 0", ()), ("a + b >= 0", "a, b >= 0"), ("euler_gamma > 0", ())]
    assert [prove(*text, timeout=PATIENT).certificate["version"] for text in texts] == [1, 2, 2, 2]


def test_euler_gamma_is_a_variable_only_where_it_is_used_as_one():
    assert prove("x > 1/2", "x >= euler_gamma", timeout=PATIENT)
    limited = prove("euler_gamma < 0.9", "0 < euler_gamma < 1", timeout=PATIENT)
    assert (limited.verdict, limited.certificate["version"], len(limited.warnings)) == ("refuted", 1, 1)
    assert prove("integral(euler_gamma, euler_gamma, 0, 2) == 2", timeout=PATIENT)
    assert prove(sympy.Symbol("euler_gamma") > 0, timeout=PATIENT).verdict == "refuted"
    with pytest.raises(InputError, match="rename"):
        prove(sympy.Symbol("euler_gamma") >= sympy.EulerGamma)


def test_a_long_unknown_name_gets_a_warning():
    assert "did you mean euler_gamma" in prove("euler_gama > 1/2", timeout=PATIENT).warnings[0]
    assert "catalan is not a known name" in prove("catalan > 1/2", timeout=PATIENT).warnings[0]
    assert not prove("epsilon^2 + budget + 1e100000 > 0", "budget > 0", timeout=PATIENT).warnings


def test_sympy_objects_keep_their_meaning():
    n, k = sympy.symbols("n k", integer=True)
    assert prove(n**2 >= n, timeout=PATIENT)
    assert prove(sympy.Symbol("m", odd=True) ** 2 - 1 >= 0 * n - n**2, timeout=PATIENT)
    assert prove(sympy.Eq(sympy.Sum(k, (k, 1, n)), n * (n + 1) / 2), timeout=PATIENT)  # also for reversed limits
    assert prove(sympy.Eq(sympy.Product(k, (k, 5, 2)), sympy.Rational(1, 12), evaluate=False), timeout=PATIENT)
    x = sympy.Symbol("x", real=True)
    names = {"ceiling": "ceil", "LambertW": "lambertw"} | {name: name for name in ("acos", "tanh", "erf", "factorial")}
    for theirs, ours in names.items():
        assert from_sympy(getattr(sympy, theirs)(x)) is parse_term(f"{ours}(x)")
    term = parse_term("sum(floor(x/k)*erfc(x), k, 1, 3)")
    assert to_sympy(term).doit().subs(x, 6) == 11 * sympy.erfc(6)


def test_defined_functions_are_printed_by_name():
    text = "binomial(n, k) + ceil(x) - gamma(y)*acos(x) + euler_gamma"
    assert to_text(parse_term(text)) == text


def whole(v):
    if abs(v - mpmath.nint(v)) < 1e-40:
        return mpmath.nint(v)
    return mpmath.floor(v)


UNARY = {
    "floor({}/2)": lambda v: whole(v / 2),
    "ceil({}/3)": lambda v: -whole(-v / 3),
    "tanh({})": mpmath.tanh,
    "erf({}/4)": lambda v: mpmath.erf(v / 4),
    "loggamma(1 + {}^2)": lambda v: mpmath.loggamma(1 + v * v),
    "lambertw({}^2)": lambda v: mpmath.lambertw(v * v),
}
LEAVES = {
    "n": lambda n, x: n,
    "x": lambda n, x: x,
    "(-1)^n": lambda n, x: (-1) ** n,
    "binomial(n, 3)": lambda n, x: mpmath.binomial(n, 3),
    "factorial(n)/3^n": lambda n, x: mpmath.factorial(n) / 3**n,
    "sum(1/k, k, 1, n)": lambda n, x: mpmath.harmonic(n),
    "sum(k*x, k, 3, n)": lambda n, x: x * sum(range(3, int(n) + 1)),
    "prod(1 + 1/k, k, 2, n)": lambda n, x: max((n + 1) / 2, 1),
}


def random_formula(rng):
    (text, first), (other, second) = rng.sample(sorted(LEAVES.items()), 2)
    (shape, outer), weight = rng.choice(sorted(UNARY.items())), rng.choice([-2, -1, 1])
    return f"{shape.format(f'({text})')} + {weight}*{other}", lambda n, x: outer(first(n, x)) + weight * second(n, x)


@pytest.mark.parametrize("seed", range(24))
def test_no_verdict_on_a_random_statement_is_contradicted_by_sampling(seed):
    """The level is just beside the least value seen, so that a slip in any rule would show."""
    rng = random.Random(seed)
    (text, function), top = random_formula(rng), rng.choice([3, 9])
    with mpmath.workdps(60):
        least = min(function(mpmath.mpf(n), mpmath.mpf(j) / 16) for n in range(top + 1) for j in range(-16, 33))
        level = Fraction(int(mpmath.floor(least * 1000)) + rng.choice([-20, 0, 1]), 1000)
        decision = prove(f"{text} >= {level}", [f"integer(n) and 0 <= n <= {top}", "-1 <= x <= 2"], timeout=0.5)
        level = mpmath.mpf(level.numerator) / level.denominator
        assert decision.verdict != "undefined"
        assert decision.verdict != "proved" or least >= level - 1e-40
        with suppress(AttributeError):  # an irrational witness is text
            if decision.verdict == "refuted":
                n, x = (
                    mpmath.mpf(decision.witness[name].numerator) / decision.witness[name].denominator for name in "nx"
                )
                assert n in range(top + 1)
                assert function(n, x) < level
