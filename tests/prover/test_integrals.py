"""Statements about integrals, whose values come from closed forms or from mpmath's quadrature."""

from fractions import Fraction
from random import Random

import mpmath
import pytest

from verify import bound, prove
from verify.kernel.reals.parser import parse_term
from verify.prover.decision import searching
from verify.prover.tactics.integrals.numeric import estimate

mp = mpmath.mp.clone()
mp.dps = 30
PATIENCE = 120  # only so that a busy machine does not matter


@pytest.mark.parametrize(
    ("verdict", "statement", "where"),
    [
        ("proved", "0.35506593 < integral(log(x)*log(1 - x), x, 0, 1) < 0.35506594", []),  # 2 - pi^2/6
        ("proved", "2.2214 < integral(sqrt(tan(x)), x, 0, pi/2) < 2.2215", []),  # pi/sqrt(2)
        ("proved", "0.57721 < integral(1/log(x) + 1/(1 - x), x, 0, 1) < 0.57722", []),  # Euler's constant
        ("proved", "25.975 < integral(x^4*exp(x)/(exp(x) - 1)^2, x, 0, inf) < 25.976", []),  # 4*pi^4/15
        ("proved", "1.5707963 < integral(sin(x)^2/x^2, x, 0, inf) < 1.5707964", []),  # pi/2
        ("refuted", "integral(cos(x^2), x, 0, inf) <= 0.626657", []),  # sqrt(pi/8) = 0.62665707
        ("proved", "0.002 < integral(cos(x)^(10^6), x, -2, 2) < 0.003", []),  # about sqrt(2*pi)/1000
        ("refuted", "integral(exp(x^2), x, 0, a) > 0", ["0 <= a <= 1"]),  # only where the limits meet
        ("proved", "integral(x^2*log(x), x, 0, 1) == -1/9", []),
        ("proved", "integral(x^2*exp(-x^2), x, -inf, inf) == sqrt(pi)/2", []),
        ("proved", "integral(exp(-a*x), x, 0, inf) == 1/a", ["a > 0"]),
        ("proved", "integral(x^a, x, 0, 1) == 1/(a + 1)", ["a > -1"]),
        ("proved", "integral(sqrt(r^2 - x^2), x, -r, r) == pi*r^2/2", ["r > 0"]),
        ("proved", "integral(exp(-t)/t, t, x, inf) > exp(-x)/(x + 1)", ["x > 0"]),
        ("proved", "integral(sin(t)/t, t, 0, x) <= 1.86", ["x > 0"]),  # the greatest value is 1.851937
        ("refuted", "integral(cos(t^2), t, 0, x) <= 0.9774", ["x >= 0"]),  # 0.977451 at sqrt(pi/2)
        ("proved", "integral(sqrt(1 - r^2*sin(t)^2), t, 0, pi/2) <= pi/2*(1 - r^2/4)", ["0 <= r <= 1"]),
    ],
)
def test_each_method(verdict, statement, where):
    assert prove(statement, where, timeout=PATIENCE).verdict == verdict


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        ("integral(sin(x), x, 0, inf) <= 2", []),
        ("integral(1/(x*log(1 + x)), x, 1, inf) >= 0", []),
        ("integral(sin(x)^2/x, x, 1, inf) >= 0", []),
        ("integral(exp(-a*x), x, 0, inf) >= 0", ["a >= 0"]),
        ("integral(x^a, x, 0, 1) >= 0", ["a >= -1"]),
    ],
)
def test_a_divergent_integral_is_never_bounded(statement, where):
    assert prove(statement, where, timeout=0.4).verdict == "undecided"


SMOOTH = [
    ("exp(sin({k}*x))", lambda x, k: mp.exp(mp.sin(k * x))),
    ("atan({k} + x^2)", lambda x, k: mp.atan(k + x**2)),
    ("cos({k}/(1 + x))", lambda x, k: mp.cos(k / (1 + x))),
    ("sqrt({k} + x^3)", lambda x, k: mp.sqrt(k + x**3)),
]
WEIGHTS = [
    ("x^(-1/3)", lambda x: 1 / mp.cbrt(x), "1"),
    ("log(x)/sqrt(2 - x)", lambda x: mp.log(x) / mp.sqrt(2 - x), "2"),
    ("exp(-x^2)/sqrt(x)", lambda x: mp.exp(-(x**2)) / mp.sqrt(x), "inf"),
    ("abs(x - 1)", lambda x: abs(x - 1), "3"),
]


@pytest.mark.parametrize("seed", range(4))
def test_verdicts_agree_with_mpmath(seed):
    random = Random(seed)
    (text, smooth), (weight_text, weight, stop) = random.choice(SMOOTH), WEIGHTS[seed % len(WEIGHTS)]
    k, digits = random.randrange(1, 6), random.randrange(4, 9)
    true = mp.quad(lambda x: smooth(x, k) * weight(x), mp.linspace(0, 9 if stop == "inf" else int(stop), 10))
    below = Fraction(int(mp.floor(true * 10**digits)), 10**digits)
    integral, above = f"integral({text.format(k=k)}*{weight_text}, x, 0, {stop})", below + Fraction(1, 10**digits)
    assert prove(f"{below} < {integral} < {above}", timeout=PATIENCE).verdict == "proved"
    miss = random.choice([f"{integral} <= {below}", f"{integral} >= {above}"])
    assert prove(miss, timeout=PATIENCE).verdict == "refuted"


def test_an_estimate_has_the_accuracy_asked_for():
    with searching(PATIENCE) as search:
        found = estimate(search, parse_term("integral(sin(x)/x, x, 0, inf)"), 30).value
    assert abs(mp.mpf(int(found.p)) / int(found.q) - mp.pi / 2) < 2**-30


def test_bound_reaches_many_digits():
    ends = bound("integral(exp(cos(x)), x, 0, pi)", digits=20, timeout=PATIENCE)
    assert ends.verdict == "proved"
    assert mp.mpf(ends.min.lower) <= mp.pi * mp.besseli(0, 1) <= mp.mpf(ends.min.upper)
