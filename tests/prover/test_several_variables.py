import json
from fractions import Fraction
from itertools import count, product
from random import Random

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, ctx, fmpq

from verify import prove
from verify.kernel.reals.certificate import check
from verify.kernel.reals.enclosure import enclose
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import Interval
from verify.kernel.reals.parser import parse_term
from verify.prover import certificates
from verify.prover.decision import searching
from verify.prover.suggestions.floats import Compiled
from verify.prover.suggestions.minima import least
from verify.prover.suggestions.recognition import closed_form
from verify.prover.suggestions.rings import ring_of
from verify.prover.suggestions.squares import Block, sums_of_squares
from verify.prover.tactics.boxes.bernstein import by_bernstein
from verify.prover.witnesses.samples import Cloud

PATIENT = 120
CUBE = ["-1 <= x <= 1", "-1 <= y <= 1", "-1 <= z <= 1"]
BUMPS = "exp(-(9*(x - 0.3)^2 + 4*(y - x)^2 + z^2)) + 0.9*exp(-((x + 0.6)^2 + (y + 0.5)^2 + 3*(z - y)^2))"
THEOREMS = {
    "orders": ("a^3 + b^3 + c^3 + 3*a*b*c >= a*b*(a + b) + b*c*(b + c) + c*a*(c + a)", "a, b, c >= 0"),
    "simplex": ("x*y + y*z + z*x - 2*x*y*z <= 7/27", "x, y, z >= 0 and x + y + z == 1"),
    "squares": ("a^4 + b^4 + c^4 + d^4 >= 4*a*b*c*d", []),
    "squares with an equation and a multiplier": ("x + y + z <= x*y*z + 2", "x^2 + y^2 + z^2 == 2"),
    "quotients and a product of 1": (
        "1/(1 + a + b) + 1/(1 + b + c) + 1/(1 + c + a) <= 1",
        "a, b, c > 0 and a*b*c == 1",
    ),
    "strict": ("a^3 + b^3 + c^3 + 4*a*b*c > a*b*(a + b) + b*c*(b + c) + c*a*(c + a)", "a, b, c > 0"),
    "roots above their tangents": (
        "sqrt(a^2 + a*b + b^2) + sqrt(b^2 + b*c + c^2) + sqrt(c^2 + c*a + a^2) >= sqrt(3)*(a + b + c)",
        "a, b, c >= 0",
    ),
    "roots by Newton's step": ("sqrt(a) + sqrt(b) + sqrt(c) >= a*b + b*c + c*a", "a, b, c >= 0 and a + b + c == 3"),
    "separate variables": ("sin(5*x)*x + sin(6*y)*y + sin(7*z)*z >= -2.481", CUBE),
    "a singular end": ("-x*log(x) - (1 - x)*log(1 - x) <= 2*log(2)*sqrt(x*(1 - x))", "0 < x < 1"),
    "an irrational zero": ("sin(x)/x >= (pi^2 - x^2)/(pi^2 + x^2)", "x > 0"),
    "related logarithms": ("log((sqrt(5) + 1)/2) + log((sqrt(5) - 1)/2) == 0", []),
}


@pytest.mark.parametrize("name", THEOREMS)
def test_each_method_gives_a_certificate_that_survives_json(name):
    decision = prove(*THEOREMS[name], timeout=PATIENT)
    assert check(json.loads(json.dumps(decision.certificate))) == "proved"
    assert decision.explanation()


def test_a_maximum_on_a_box_is_bracketed_from_both_sides():
    function = sympy.lambdify(sympy.symbols("x y z"), sympy.sympify(BUMPS.replace("^", "**")))
    top = function(*np.meshgrid(*[np.linspace(-1, 1, 121)] * 3)).max()  # the true maximum is at most 0.003 higher
    assert prove(f"{BUMPS} <= {top + 0.01:.6f}", CUBE, timeout=PATIENT).verdict == "proved"
    witness = prove(f"{BUMPS} <= {top - 1e-6:.9f}", CUBE, timeout=PATIENT).witness
    assert function(*(float(witness[name]) for name in "xyz")) > top - 1e-6


def test_a_singular_gram_matrix_is_rounded_to_an_exact_identity():
    ring = ring_of("abc")
    a, b, c = ring.gens()
    form = (a * a + b * b + c * c) ** 2 - 3 * (a**3 * b + b**3 * c + c**3 * a)  # Cirtoaje's, with irrational zeros
    block = Block(ring.constant(1), (a * a, b * b, c * c, a * b, b * c, c * a))
    [squares] = sums_of_squares(form, [block], lambda part: part, lambda: PATIENT)
    assert all(weight > 0 for weight, _ in squares)
    assert sum(weight * root * root for weight, root in squares) == form


def test_motzkins_form_is_no_sum_of_squares():
    ring = ring_of("xyz")
    x, y, z = ring.gens()
    cubics = tuple(ring.term(1, powers) for powers in product(range(4), repeat=3) if sum(powers) == 3)
    form = x**4 * y**2 + x**2 * y**4 + z**6 - 3 * (x * y * z) ** 2
    assert sums_of_squares(form, [Block(ring.constant(1), cubics)], lambda part: part, lambda: PATIENT) is None


def test_bernsteins_form_is_accepted_by_the_kernel_and_finds_no_proof_of_a_falsehood():
    box, text = dict.fromkeys("xyz", Interval(fmpq(-1), fmpq(1))), "x^2*y - x*y*z + z^2 - y*z + {}"
    with searching(PATIENT) as search:  # the least value is -2, at x = z = y = -1
        assert by_bernstein(search, Goal(parse_term(text.format("1.99")), box=box, defined=True), 10**5) is None
        goal = Goal(parse_term(text.format("2.01")) - 0, box=box)
        proof = search.with_value(goal, 0, lambda known: by_bernstein(search, known, 10**6))
    assert (
        check(certificates.write(text.format("2.01") + " >= 0", CUBE, [proof], verdict="proved", language=2))
        == "proved"
    )


def test_float_ranges_agree_with_the_kernels_enclosures():
    term = parse_term("x*sin(3*y) - cos(x*y)/(2 + x)^3 + exp(x)*atan(y)^2 + log(3 + y)*sqrt(x + 2)")
    compiled, random = Compiled([term], "xy"), Random(0)
    for _ in range(40):
        ends = [sorted(fmpq(random.randrange(-150, 300), 100) for _ in "ab") for _ in "xy"]
        lo, hi = np.array([[[float(side[end])] for side in ends] for end in (0, 1)])
        exact = enclose(term, {name: Interval(*side) for name, side in zip("xy", ends, strict=True)})
        assert [end.item() for end in compiled.over(lo, hi)] == pytest.approx([float(end) for end in exact])


def test_the_least_value_comes_with_lagranges_multiplier():
    box = dict.fromkeys("xy", Interval(fmpq(-5), fmpq(5)))
    found = least(Goal(parse_term("x + y"), box=box, facts=((parse_term("2 - x^2 - y^2"), False),)), lambda: None)
    assert (found.value, found.multipliers[0]) == pytest.approx((-2, 0.5), abs=1e-5)


@pytest.mark.parametrize("text", ["3/7", "2*pi/3", "(1 - sqrt(5))/2", "exp(-1)", "log(3/2)"])
def test_a_closed_form_is_recognised(text):
    with ctx.workprec(256):
        value = Cloud({}, 1)(parse_term(text))[0]
        assert Cloud({}, 1)(closed_form(value))[0].overlaps(value)


def test_a_number_with_no_simple_form_is_not_recognised():
    with ctx.workprec(256), mpmath.workprec(256):
        assert closed_form(arb(str(mpmath.zeta(3)))) is None


@pytest.mark.parametrize("seed", range(2))
def test_a_form_that_fails_near_a_random_point_is_refuted(seed):
    random = Random(seed)
    p, q = (Fraction(random.randrange(2, 30), 7) for _ in "pq")
    square = f"(b - {p}*a)^2*(a + c) + (c - {q}*a)^2*(b + c)"
    witness = prove(f"{square} >= a^3/10^6", "a, b, c > 0", timeout=PATIENT).witness
    a, b, c = (witness[name] for name in "abc")
    assert (b - p * a) ** 2 * (a + c) + (c - q * a) ** 2 * (b + c) < a**3 / 10**6


def test_what_is_left_is_the_obligation_that_took_the_time(monkeypatch):
    monkeypatch.setattr("verify.prover.search.monotonic", count().__next__)  # a clock that counts steps
    argument = "sin(x)^2 + cos(sqrt(2)*x)^2"  # positive, but with no positive lower bound
    with searching(PATIENT) as search:
        search.deadline = float("inf")
        assert search.prove(Goal(parse_term(f"sqrt(x^2 - x + 1) + log({argument})^2")), 1) is None
    assert search.stuck[0].term is parse_term(argument)
