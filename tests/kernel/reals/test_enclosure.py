import json
import math
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction

import pytest
from flint import ctx, fmpq

from verify.kernel.reals import primitives
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.enclosure import Evaluation, enclose
from verify.kernel.reals.intervals import INF, NEG_INF, Interval, outward
from verify.kernel.reals.parser import parse_term
from verify.kernel.reals.primitives import by_arb, by_both, by_mpmath
from verify.kernel.reals.terms import const

from .oracle import EVERY, GRID, SMOOTH, UnsureError, fraction, mp, random_term, real, value, within

each_arithmetic = pytest.mark.parametrize("arithmetic", [by_arb, by_mpmath, by_both])
FORMULAS = {"neg": "-x", "add": "x + y", "sub": "x - y", "mul": "x*y", "div": "x/y", "recip": "1/x", "sqr": "x^2"}
FORMULAS |= {"pow": "x^y", "pown": "x^({n})", "min": "min(x, y)", "max": "max(x, y)"}
TWO, DIGITS = Fraction(2), Context(prec=150)


def end(number):
    return INF if number == math.inf else NEG_INF if number == -math.inf else const(Fraction(number)).value


def interval(lo, hi):
    return Interval(end(lo), end(hi))


@each_arithmetic
def test_contains_the_itf1788_ranges(shared, arithmetic):
    vectors = [json.loads(line) for line in (shared / "cases/itf1788.jsonl").read_text().splitlines()]
    tight = 0
    for vector in vectors:
        term = parse_term(FORMULAS.get(vector["op"], "{op}(x)").format(**vector))
        box = {name: interval(*map(float.fromhex, side)) for name, side in zip("xy", vector["inputs"], strict=False)}
        ours = Evaluation(box, 128, arithmetic, partial=True).plain(term)
        lo, hi = map(float.fromhex, vector["expected"])
        # The expected ends are rounded outward, so the true ones lie before the next floats inward.
        assert ours.lo < end(math.nextafter(lo, math.inf)), vector
        assert ours.hi > end(math.nextafter(hi, -math.inf)), vector
        tight += end(math.nextafter(lo, -math.inf)) <= ours.lo and ours.hi <= end(math.nextafter(hi, math.inf))
    print(f"{len(vectors)} vectors, {tight} within one float of the tightest result")
    assert tight > 0.9 * len(vectors) > 1000


def by_decimal(function, x):
    return Fraction(getattr(DIGITS, function)(DIGITS.divide(Decimal(x.numerator), Decimal(x.denominator))))


def atan_series(x):
    return sum((-1) ** k * x ** (2 * k + 1) / (2 * k + 1) for k in range(20))


@each_arithmetic
@pytest.mark.parametrize("bits", [24, 53, 64, 100, 200])
@pytest.mark.parametrize(
    ("formula", "truth"),
    [
        ("exp(2^-52)", by_decimal("exp", TWO**-52)),
        ("log(1 + 2^-35)", by_decimal("ln", 1 + TWO**-35)),
        ("log(1/4 + 2^-100)", by_decimal("ln", TWO**-2 + TWO**-100)),
        ("log(1 + 10^-10)", by_decimal("ln", 1 + Fraction(1, 10**10))),
        ("atan(3*2^-22)", atan_series(3 * TWO**-22)),
        ("(1 - 2^-15)^1.5", by_decimal("sqrt", (1 - TWO**-15) ** 3)),
        ("sqrt(4) + 2^-300", 2 + TWO**-300),
        ("sqrt(1e-900)*1e450", 1),
        ("sqrt(1e900)/1e450", 1),
        ("log(6) - log(2) - log(3)", 0),
        ("max(log(1 + 10^-10), 0)", by_decimal("ln", 1 + Fraction(1, 10**10))),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_values_that_libraries_miss(formula, truth, bits, arithmetic):
    lo, hi = map(fraction, Evaluation({}, bits, arithmetic).plain(parse_term(formula)))
    assert lo <= truth <= hi
    assert hi - lo < TWO ** (6 - bits)


@each_arithmetic
@pytest.mark.parametrize(
    ("formula", "box", "truth"),
    [
        ("exp(x)", (0, TWO**-52), (1, by_decimal("exp", TWO**-52))),
        ("log(1 + x)", (0, TWO**-35), (0, by_decimal("ln", 1 + TWO**-35))),
        ("log(x)", (1, 10**12), (0, by_decimal("ln", Fraction(10**12)))),
        ("x^2", (-1, 1), (0, 1)),
        ("max(x, 1)", (0, 2), (1, 2)),
        ("abs(sin(2*x))", (0, 7), (0, 1)),
        ("sin(x)", (7, 12), (-1, 1)),
    ],
)
def test_ranges_that_libraries_miss(formula, box, truth, arithmetic):
    lo, hi = map(fraction, Evaluation({"x": interval(*box)}, 53, arithmetic).plain(parse_term(formula)))
    assert truth[0] - TWO**-45 < lo <= truth[0]
    assert truth[1] <= hi < truth[1] + TWO**-45


@pytest.mark.parametrize(
    "formula",
    [
        *("sin(1/x)", "log(x + 1)", "0^0", "x^0", "x^0.5", "log(-1)^0", "x/x", "exp(log(x))", "sqrt(x)^2"),
        *("0*log(x)", "(x + 1)^x", "tan(x)", "min(1, 1/x)", "piecewise(1/x > 0, 1, 1)", "integral(1/t, t, 0, 1)"),
    ],
)
def test_a_point_without_a_value_does_not_vanish(formula):
    with pytest.raises(RejectedError, match="no value"):
        enclose(parse_term(formula), {"x": interval(-1, 2)})


def test_global_precisions_are_neither_read_nor_changed():
    import mpmath

    term = parse_term("exp(pi) + atan(2)")
    expected = enclose(term, precision=200)
    with ctx.workprec(10), mpmath.workprec(10):
        assert enclose(term, precision=200) == expected
        assert (ctx.prec, mpmath.mp.prec) == (10, 10)


def test_the_hull_survives_one_faulty_library(monkeypatch):
    lo, hi = by_arb("exp", fmpq(1), 64)
    monkeypatch.setattr(primitives, "by_mpmath", lambda *_: (hi, hi + 1))
    assert by_both("exp", fmpq(1), 64) == (lo, hi + 1)
    monkeypatch.setattr(primitives, "by_mpmath", lambda *_: (fmpq(3), fmpq(4)))
    with pytest.raises(RejectedError, match="disagree"):
        by_both("exp", fmpq(1), 64)


def test_rounding_is_outward_at_every_size(rng):
    for exponent in (0, 300, -300, 65535, 65537, 70000, -65535, -65537, -70000):
        for direction in (1, -1):
            number = direction * fmpq(rng.getrandbits(400) + 1, rng.getrandbits(400) + 1) * fmpq(2) ** exponent
            lo, hi = outward(number, number, 32)
            assert lo < number < hi


@each_arithmetic
def test_primitives_bracket_the_oracle(arithmetic, rng, scale):
    for _ in range(600 * scale):
        function, bits = rng.choice(["exp", "log", "sqrt", "sin", "cos", "atan"]), rng.choice([16, 53, 64, 128])
        centre = rng.choice([0, 1, Fraction(1, 4), Fraction(355, 113), Fraction(rng.getrandbits(20), 1000)])
        x = centre + rng.choice([1, -1, 3, Fraction(1, 3)]) * TWO ** -rng.randrange(150)
        if x > 0 or function not in ("log", "sqrt"):
            lo, hi = (real(fraction(side)) for side in arithmetic(function, end(x), bits))
            assert lo <= getattr(mp, function)(real(x)) <= hi, (function, x, bits)


def random_side(rng):
    """An interval and some points of it."""
    lo = rng.choice(GRID)
    hi = lo + rng.choice([0, Fraction(1, 1000), Fraction(1, 8), Fraction(1, 2), 1, 3])
    points = [lo, hi, lo + (hi - lo) * Fraction(rng.randrange(100), 99), *(x for x in GRID if lo < x < hi)]
    match rng.randrange(10):
        case 0:
            return interval(lo, math.inf), [*points, hi + 20]
        case 1:
            return interval(-math.inf, hi), [*points, lo - 20]
    return interval(lo, hi), points


@pytest.mark.parametrize(("order", "partial"), [(0, False), (0, True), (1, False), (3, False)])
def test_enclosures_contain_the_oracle(order, partial, rng, scale):
    compared = 0
    for _ in range(500 * scale):
        term = random_term(rng, 3, rng.choice([SMOOTH, EVERY]))
        sides = {name: random_side(rng) for name in "xy"}
        box = {name: side for name, (side, _) in sides.items()}
        arithmetic = rng.choice([by_arb, by_mpmath, by_both])
        enclosure = Evaluation(box, rng.choice([16, 64]), arithmetic, partial=partial).taylor(term, order)
        for _ in range(5 if enclosure else 0):
            point = {name: rng.choice(points) for name, (_, points) in sides.items()}
            with suppress(UnsureError):
                number = value(term, point)
                assert partial if number is None else within(number, enclosure), (term, box, point)
                compared += number is not None
    assert compared > 1200 * scale


def test_taylor_forms_tighten():
    term, box = parse_term("exp(x) - 1 - x"), {"x": interval(Fraction(-1, 100), Fraction(1, 100))}
    plain, taylor = (Evaluation(box, 64, by_both).taylor(term, order) for order in (0, 2))
    assert plain.hi > fmpq(1, 100)
    assert taylor.hi < fmpq(1, 9000)
