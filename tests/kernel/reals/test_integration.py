"""Taylor models, orders of growth and limits against mpmath, and their two rules against forged steps."""

from contextlib import suppress
from fractions import Fraction

import pytest
from flint import fmpq

from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.certificate import check
from verify.kernel.reals.integration.limits import limit
from verify.kernel.reals.integration.orders import Orders
from verify.kernel.reals.integration.taylor import model
from verify.kernel.reals.intervals import INF, NEG_INF, Interval
from verify.kernel.reals.terms import LimitError, apply, const, substitute, var

from .handmade import DEFINED, FACT, E, T, certificate, vanishes
from .oracle import EVERY, GRID, SMOOTH, UnsureError, fraction, holds, mp, random_term, real, value

X = var("x")
THIN = Interval(fmpq(1, 2), fmpq(513, 1024))
SPECIAL = ("erfc", "lambertw", "loggamma")
ALL = (*EVERY, *SPECIAL, "floor")


def test_a_model_stays_within_its_error(rng, scale):
    sharp = 0
    for _ in range(400 * scale):
        lo, width = const(rng.choice(GRID)).value + fmpq(rng.randrange(2), 7), fmpq(1, rng.choice([1, 4, 32]))
        with suppress(LimitError, UnsureError):
            term = random_term(rng, rng.choice([2, 3, 4]), ALL, names="xxxy")
            box = {"x": Interval(lo, lo + width), "y": THIN}
            if (found := model(term, "x", box, rng.choice([0, 1, 3, 9]), rng.choice([16, 80]))) is None:
                continue
            sharp += found.polynomial.degree() > 1
            for u in (fmpq(-1), fmpq(1), fmpq(0), fmpq(rng.randrange(-99, 99), 100)):
                true = value(term, {"x": fraction(lo + width * (u + 1) / 2), "y": fraction(rng.choice(THIN))})
                assert true is not None, (term, box)
                distance = abs(real(true) - real(fraction(found.polynomial(u))))
                assert distance <= real(fraction(found.error)) + 1e-90 * (1 + abs(real(true))), (term, box)
    assert sharp > 30


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("erf(x)", mp.erf),
        ("gamma(x)", mp.gamma),
        ("lambertw(x)", mp.lambertw),
        ("asin(x - 1)", lambda x: mp.asin(x - 1)),
        ("x^x", lambda x: x**x),
    ],
)
def test_models_of_other_functions_are_of_high_order(text, function):
    found = model(T(text), "x", {"x": Interval(fmpq(1), fmpq(9, 8))}, 12, 80)
    assert found.error < fmpq(1, 10**7)
    for u in (-1, 0, 1):
        assert abs(function(mp.mpf(17 + u) / 16) - real(fraction(found.polynomial(u)))) <= real(fraction(found.error))


@pytest.mark.parametrize(("text", "lo", "hi", "degree"), [("x", 0, 1, 0), ("x/3", 1, 1, 16), ("cos(x)", -2, 2, 16)])
def test_the_numbers_of_a_huge_power_stay_short(text, lo, hi, degree):
    found = model(T(text) ** 2**40, "x", {"x": Interval(fmpq(lo), fmpq(hi))}, degree, 64)
    assert abs(found.polynomial(0) - int(text == "cos(x)")) <= found.error <= 1  # at the centre, it is 1 or nearly 0


def test_an_order_holds_all_the_way_to_the_end(rng, scale):
    singular = 0
    for _ in range(500 * scale):
        with suppress(LimitError, UnsureError):
            inner = rng.choice([X, X, 1 / X, 1 - X, T("log(x)"), T("exp(x) - 1"), T("x - sin(x)")])
            term = substitute(random_term(rng, rng.choice([1, 2, 3]), ALL, names="xxxy"), {X: inner})
            side = rng.choice([THIN, Interval(fmpq(0), fmpq(1)), Interval(fmpq(-1), fmpq(2))])
            width = fmpq(1, rng.choice([4, 50, 2**12]))
            if (order := Orders("x", width, {"y": side}).of(term)) is None:
                continue
            singular += order[:2] != (0, 0)
            for s in (fraction(width) / k for k in (1, 3, 1000, 10**9)):
                true = value(term, {"x": s, "y": fraction(rng.choice(side))})
                assert true is not None, term
                factor = real(true) / real(s) ** real(fraction(order.power))
                factor /= mp.log(1 / real(s)) ** real(fraction(order.logs))
                (lo, hi), noise = order.factor, 1e-50 * (1 + abs(factor))
                assert lo is NEG_INF or real(fraction(lo)) <= factor + noise, (term, s)
                assert hi is INF or factor - noise <= real(fraction(hi)), (term, s)
    assert singular > 100


def test_a_term_comes_near_its_limit(rng, scale):
    found = 0
    for _ in range(500 * scale):
        with suppress(RejectedError, LimitError, UnsureError):
            inner = rng.choice([X, 1 / X, -1 / X, 1 - X])
            term = substitute(random_term(rng, rng.choice([2, 3]), SMOOTH + SPECIAL), {X: inner})
            point = {"x": Fraction(1, 10**80), "y": rng.choice(GRID)}
            there, needed = limit(term, "x", {})
            if (near := value(term, point)) is not None and all(holds(*fact, point) for fact in needed):
                found += "x" in term.variables
                assert abs(real(near) - real(value(there, point))) < 1e-3 * (1 + abs(real(near))), (term, point)
    assert found > 60


def quadrature(text, *primitives, cuts=(), models=(), by_limit=(False, False), strictly=False):
    pairs = [[T(f), T(f)] for f in primitives]
    return "quadrature", T(text), "t", "v", list(map(T, cuts)), pairs, "1", list(models), by_limit, strictly


def asymptotic(end, from_below, width="1/4"):
    return "asymptotic", "x", apply(end) if end == "inf" else T(end), from_below, width


def verdict(text, steps):
    return check(certificate(text, steps) | {"version": 2})


BELL, POLE, FALL = "integral(exp(-x^2), x, 0, 1)", "integral(1/x^2, x, -1, 1)", "integral(exp(-a*x), x, 0, inf)"
ROOTS, CROSSING = "integral(1/(x + a)^2, x, 1, 2)", "integral(1, x, 0, a)"
ONE_MODEL, TWO_MODELS = [(0, 20, 64)], [(0, 20, 64), (1, 20, 64)]
LINE, AT_START, AT_STOP = "integral(1, x, 0, 1)", (True, False), (False, True)
EXACT, POSITIVE = [E, *vanishes()], [DEFINED, ("identity", T("x")), FACT]
VALID = [
    (f"{BELL} > 0.7468241328", [quadrature(BELL, cuts=["1/2"], models=TWO_MODELS), E, E, E]),
    (f"{LINE} >= 1", [quadrature(LINE, "t", by_limit=AT_START), E, *EXACT, *EXACT, E]),
    ("sin(x)/x > 0.9; 0 < x <= 1/4", [asymptotic("0", False), *POSITIVE, E]),
    ("x^5*exp(-x) < 1; x >= 1024", [asymptotic("inf", True, "1/1024"), E]),
]
FORGED = [
    (f"{BELL} > 0.7468241329", [quadrature(BELL, cuts=["1/2"], models=TWO_MODELS), E, E, E], "step 4"),
    (f"{BELL} > 0.7468", [quadrature(BELL, models=[(0, 1, 64)]), E, E], "step 3"),
    (f"{BELL} > 0", [quadrature(BELL, cuts=["1/2"], models=ONE_MODEL)], "do not fit"),
    (f"{BELL} > 0", [quadrature(BELL, cuts=["1/2"], models=ONE_MODEL * 2)], "do not fit"),
    (f"{BELL} > 0", [quadrature(BELL, models=[(-1, 20, 64)])], "do not fit"),
    (f"{BELL} > 0", [quadrature(BELL, cuts=["2"], models=TWO_MODELS)], "not empty"),
    (f"{BELL} > 0", [quadrature(BELL, models=[(0, 10**6, 64)])], "out of range"),
    (f"{BELL} > 0", [quadrature(BELL, models=[(0, 4, 10**9)])], "out of range"),
    (f"{POLE} >= 0", [quadrature(POLE, models=ONE_MODEL)], "no value"),
    (f"{POLE} >= 0", [quadrature(POLE, cuts=["0"], models=TWO_MODELS)], "no value"),
    ("integral(0*log(x), x, -1, 1) >= 0", [quadrature("integral(0*log(x), x, -1, 1)", models=ONE_MODEL)], "no value"),
    ("integral(0, x, 0, inf) >= 0", [quadrature("integral(0, x, 0, inf)", models=ONE_MODEL)], "no value"),
    (f"{LINE} > 1", [quadrature(LINE, models=ONE_MODEL, strictly=True)], "no strict bound"),
    (f"{LINE} > 1", [quadrature(LINE, "t", strictly=True), E, *EXACT], "step 6"),
    ("integral(1/x, x, 0, 1) >= 0", [quadrature("integral(1/x, x, 0, 1)", "log(t)", by_limit=AT_START)], "a limit"),
    (
        "integral(cos(x), x, 0, inf) <= 1",
        [quadrature("integral(cos(x), x, 0, inf)", "sin(t)", by_limit=AT_STOP)],
        "a limit",
    ),
    ("integral(1, x, 0, 0) >= 0", [quadrature("integral(1, x, 0, 0)", "t", by_limit=AT_START), E], "step 2"),
    (
        f"{FALL} <= 0; -2 <= a <= -1",
        [quadrature(FALL, "-exp(-a*t)/a", by_limit=AT_STOP), E, E, *vanishes(1), *[E] * 9],
        "sign",
    ),
    *(
        (f"{text} >= 0", [quadrature(text, models=ONE_MODEL)], "no value")
        for text in (
            "integral(1/(x - floor(x)), x, 1/2, 3/2)",
            "integral(piecewise(x > 0, 1/x, 0), x, -1, 1)",
            "integral(0*lambertw(x), x, -1, 0)",
            "integral(gamma(x), x, 0, 1)",
            "integral(0*sum(1/k, k, 1, x), x, 1, 2)",
            "integral(integral(1/y, y, 0, x), x, 1, 2)",
        )
    ),
    (
        "integral(floor(x), x, 0, 2) > 1.9",
        [quadrature("integral(floor(x), x, 0, 2)", models=ONE_MODEL), E, E],
        "step 3",
    ),
    (f"{ROOTS} >= 0; -1 <= a <= 1", [quadrature(ROOTS, models=ONE_MODEL)], "no value"),
    (f"{CROSSING} >= 0; -1 <= a <= 1", [quadrature(CROSSING, models=ONE_MODEL), E], "step 2"),
    *(
        (f"{LINE} >= 2", [quadrature(LINE, f"t + {jump}", by_limit=AT_START)], "no derivative")
        for jump in ("floor(t)", "piecewise(t > 1/2, 1, 0)", "sum(1, k, 1, t)")
    ),
    (f"{LINE} >= t", [quadrature(LINE, "t")], "not fresh"),
    (f"{LINE} >= 1", [quadrature(LINE, "t + v")], "not fresh"),
    (f"{LINE} >= 1", [quadrature(LINE, "t", "t", cuts=["t"])], "not fresh"),
    ("floor(x)/x > 0; 0 < x <= 1/4", [asymptotic("0", False)], "no such sign"),
    ("sum(1, k, 1, 1/x) > 0; 0 < x <= 1/4", [asymptotic("0", False)], "no such sign"),
    ("a/x - 1 > 0; 0 < x <= 1/4; 0 < a <= 1", [asymptotic("0", False)], "no such sign"),
    ("1/2 - x^a > 0; 0 < x <= 1/4; 0 < a <= 1", [asymptotic("0", False)], "no such sign"),
    ("sin(x)/x > 0.9; 0 <= x <= 1/4", [asymptotic("0", False), E], "step 2"),
    ("sin(x)/x > 0.9; 0 < x <= 3", [asymptotic("0", False), *POSITIVE, E], "step 5"),
    ("sin(x)/x > 0.995; 0 < x <= 1/4", [asymptotic("0", False)], "no such sign"),
    ("x > 0; -1/4 <= x < 0", [asymptotic("0", True)], "no such sign"),
    ("x > 0; -1/4 <= x < 0", [asymptotic("0", False), E], "step 2"),
    ("log(1/x) > 0; 0 < x <= 2", [asymptotic("0", False, "2")], "out of range"),
    ("sqrt(sin(1/x)) >= 0; 0 < x <= 1/4", [asymptotic("0", False)], "no such sign"),
    ("x^300*exp(-x) < 1; x >= 1024", [asymptotic("inf", True, "1/1024")], "no such sign"),
    ("x > 0; x <= -4", [asymptotic("inf", True), E], "step 2"),
    ("x - y > 0", [asymptotic("x - 1/8", False)], "depends"),
]


@pytest.mark.parametrize(("text", "steps"), VALID, ids=[text for text, _ in VALID])
def test_valid(text, steps):
    assert verdict(text, steps) == "proved"
    with pytest.raises(RejectedError, match="open"):
        verdict(text, steps[:-1])
    with pytest.raises(InputError, match="version 2"):
        check(certificate(text, steps))


@pytest.mark.parametrize(("text", "steps", "reason"), FORGED, ids=[text for text, *_ in FORGED])
def test_forged(text, steps, reason):
    with pytest.raises(RejectedError, match=reason):
        verdict(text, steps)
