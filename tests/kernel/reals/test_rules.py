"""For each rule, valid certificates, and forged ones of false statements with the step at which each must fail."""

import pytest

from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.certificate import VERSION_1_RULES, check

from .handmade import DEFINED, FACT, E, T, certificate, integral, monotone, vanishes

OPEN = "open"  # every step applies, and a goal is left
XY, SQUARE, TAIL = T("x*y"), "integral(2*x, x, 0, 1)", "integral(1/x^2, x, 1, inf)"
EXACT = [E, *vanishes(), E, *vanishes()]  # both primitives of a piece have values and the right slope


def compare(left, right, function, exponent="1"):
    return "compare", T(left), T(right), function, exponent


def instance(lemma, premises, **values):
    return "instance", T(lemma), [(T(h), strict) for h, strict in premises], [(x, T(v)) for x, v in values.items()]


def branch(text, index):
    return "branch", T(text), index


VALID = {
    "enclose": [
        ("exp(x) > 0.36; -1 <= x <= 1", [E]),
        ("x - x^2 > 0; 1/4 <= x <= 3/4", [("enclose", 1, 64)]),
        ("0 <= exp(-x) <= 1; x >= 0", [E, E]),
        ("piecewise(x >= 0, sqrt(x), log(-x)) >= 0; x >= 0", [E]),
    ],
    "fact": [("x*y >= 0; x*y > 0", [FACT]), ("x > 0; x > 0", [FACT])],
    "absurd": [("y >= 5; x^2 < 0", [("absurd", 0), E]), ("y >= 5; 1 <= x <= 0", [("absurd", 0), E])],
    "split": [("x^2 - x + 1 > 0; 0 <= x <= 1", [("split", "x", "1/2"), E, E])],
    "cases": [("max(x*y, -(x*y)) >= 0", [DEFINED, ("cases", XY), E, ("signs", [0]), FACT, ("signs", [1]), FACT])],
    "have": [("x*y >= 0; x >= 0; y >= 0", [("have", XY, False), E, FACT])],
    "defined": [("sqrt(x*y) >= 0; x*y >= 0", [DEFINED, FACT, E])],
    "identity": [("x^2 - 2*x + 1 >= 0", [DEFINED, ("identity", T("(x - 1)^2")), E])],
    "signs": [
        ("x*y > 0; x < 0; y < 0", [DEFINED, ("signs", [0, 1]), FACT, FACT]),
        ("x + y > 0; x >= 0; y > 0", [DEFINED, ("signs", [1]), E, FACT]),
        ("min(x^2, exp(x)) > 0; x < 0", [DEFINED, ("signs", []), ("signs", [0]), FACT, ("signs", [])]),
        ("atan(x^3) > 0; x > 0", [DEFINED, ("signs", []), ("signs", []), FACT]),
    ],
    "compare": [
        (
            "sqrt(x) >= y; x >= 0; y >= 0; sqrt(x)^2 >= y^2",
            [DEFINED, E, compare("sqrt(x)", "y", "pow", "2"), E, E, FACT],
        ),
        ("x > y; log(x) > log(y)", [DEFINED, compare("x", "y", "log"), FACT]),
    ],
    "branch": [
        ("abs(x) >= x; x >= 0", [branch("abs(x)", 0), E, *vanishes()]),
        ("piecewise(x >= 0, -1, 1) > 0; x < 0", [branch("piecewise(x >= 0, -1, 1)", 1), FACT, E]),
        ("x^y <= 0; x == 0; y > 0", [branch("x^y", 1), E, E, FACT, E]),
    ],
    "equal": [("x*y >= 0; x == y", [("equal", T("x"), T("y")), FACT, FACT, DEFINED, ("identity", T("y^2")), E])],
    "instance": [("exp(x*y) >= 1; x*y >= 0", [DEFINED, instance("exp(u) - 1", [("u", False)], u="x*y"), E, FACT, E])],
    "monotone": [
        ("exp(x) >= 1 + x; x >= 0", [monotone("0"), E, E, E, E]),
        ("exp(x) > 1; x < y; x > 0", [monotone("0", apart=True), FACT, E, DEFINED, ("signs", []), E]),
        ("sin(x) <= 0; -1 <= x <= 0", [monotone("0", rising=False, kept=[0]), E, E, E, E, E]),
    ],
    "integral": [
        (f"{SQUARE} >= 1", [integral(SQUARE, "t^2"), E, *EXACT, E]),
        (f"{SQUARE} <= 1", [integral(SQUARE, "t^2", "t^2", cuts=["1/2"]), E, E, *EXACT, E, *EXACT, E]),
        (
            f"{TAIL} <= 1",
            [integral(TAIL, "-1/t"), E, *[E, *vanishes(2), branch("abs(-1/t)", 1), E, *vanishes(1)] * 2, E],
        ),
    ],
}

FORGED = {
    "enclose": [
        ("exp(x) > 0.37; -1 <= x <= 1", [E], 1),
        ("x^2 > 0; -1 <= x <= 1", [E], 1),
        ("exp(x) <= 1 + 2^-52; 0 <= x <= 2^-52", [E], 1),
        ("log(1/4 + 2^-100) > 0", [E], 1),
        ("sin(1/x) <= 1; -1 <= x <= 2", [E], 1),
        ("0*log(x) >= 0; 0 <= x <= 1", [E], 1),
        ("x^y >= 0; 0 <= x <= 1; 0 <= y <= 1", [E], 1),
        ("0 <= x <= 1; x >= 0", [E], OPEN),
        ("x == 0; x >= 0", [E, E], 2),
        ("piecewise(x >= 0, 1, -1) > 0; -1 <= x <= 2", [("enclose", 2, 64)], 1),
        ("1 + 0/x > 0; -1 <= x <= 2", [("enclose", 2, 64)], 1),
        ("x + y >= 0; 0 <= x <= 1", [("enclose", 2, 64)], 1),
        ("1 > 2", [("enclose", -1, 64)], 1),
        ("pi > 4", [("enclose", 0, 10**9)], 1),
    ],
    "fact": [
        ("x*y > 0; x*y >= 0", [FACT], 1),
        ("x*z >= 0; x*y >= 0", [FACT], 1),
        ("x > 0; x >= 0", [FACT], 1),
    ],
    "absurd": [
        ("y >= 5; x^2 <= 0", [("absurd", 0), E], 2),
        ("y >= 5; x^2 <= 0", [("absurd", -1), E], 1),
        ("y >= 5; 0 <= x <= 0", [("absurd", 0), E], 1),
    ],
    "split": [
        ("x <= 0; -1 <= x <= 1", [("split", "x", "0"), E], OPEN),
        ("x >= 0; -1 <= x <= 1", [("split", "x", "0"), E, E], 2),
        ("x^2 > 0", [("split", "x", "0"), E, E], 2),
        ("x > 1; 0 <= x <= 1", [("split", "x", "2"), E, E], 1),
    ],
    "cases": [
        ("x*y >= 0", [("cases", XY), E, FACT], OPEN),
        ("x*y > 0; x*y >= 0", [("cases", XY), E, FACT], 3),
        ("abs(log(x)) >= 0", [("cases", T("log(x)")), E], 2),
    ],
    "have": [
        ("x*y > 0; x >= 0; y >= 0", [("have", XY, True), E, FACT], 2),
        ("x*y > 0; x >= 0; y >= 0", [("have", XY, False), E, FACT], 3),
        ("x*y >= 0", [("have", XY, False), FACT, FACT], 2),
        ("1 >= 2", [DEFINED, ("have", T("sqrt(-1)"), False), E], 3),
    ],
    "defined": [
        ("sqrt(x) >= 0", [DEFINED, E, E], 2),
        ("log(x*y)^2 >= 0; x*y >= 0", [DEFINED, FACT, E], 2),
        ("(x*y)^(-1/2) >= 0; x*y >= 0", [DEFINED, FACT, E], 2),
        ("x^0 >= 0", [DEFINED, E, E], 2),
        ("abs(x^y) >= 0; x >= 0", [DEFINED, E, E], 2),
        ("integral(1/x, x, 0, 1)^2 >= 0", [DEFINED, E], 1),
    ],
    "identity": [
        ("x/x >= 1", [("identity", T("0")), E], 1),
        ("sqrt(x^2) <= x", vanishes(1), 3),
        ("x >= 0", [DEFINED, ("identity", T("sqrt(x)^2")), E], 3),
        ("x - x > 0", vanishes(), 3),
    ],
    "signs": [
        ("exp(1/x) > 0", [("signs", [])], 1),
        ("x*y >= 0; x <= 0; y >= 0", [DEFINED, ("signs", [0]), E, E], 2),
        ("x*y >= 0; x <= 0; y >= 0", [DEFINED, ("signs", [0, 0]), E, E], 2),
        ("x*y >= 0; x <= 0; y >= 0", [DEFINED, ("signs", [0, 2]), E, E], 2),
        ("x*y > 0; x >= 0; y >= 0", [DEFINED, ("signs", []), E, E], 3),
        ("x + y > 0; x >= 0; y >= 0", [DEFINED, ("signs", []), E, E], 2),
        ("max(x, y) >= 0", [DEFINED, ("signs", [])], 2),
        ("min(x, y) >= 0; x >= 0", [DEFINED, ("signs", [0]), E], OPEN),
        ("x^2 > 0", [DEFINED, ("signs", [])], OPEN),
        ("x^3 >= 0; x < 0", [DEFINED, ("signs", [0]), FACT], 3),
        ("log(x) >= 0; x > 0", [DEFINED, FACT, ("signs", []), E], 3),
    ],
    "compare": [
        ("x >= 1; x <= -2", [DEFINED, compare("x", "1", "pow", "2"), E, E, E], 3),
        ("1 >= x; x >= 2", [DEFINED, compare("1", "x", "pow", "-1"), E, E, E], 2),
        ("1 >= 2", [DEFINED, compare("1", "2", "pow", "0"), E, E, E], 2),
        ("1 >= 3", [DEFINED, compare("1", "3", "sin"), E], 2),
        ("1 >= 3", [DEFINED, compare("3", "1", "exp"), E], 2),
        ("1 > 1", [DEFINED, compare("0", "0", "exp"), E], 3),
        ("1/x >= 1/x", [compare("0", "0", "exp"), E], 1),
    ],
    "branch": [
        ("abs(x) <= x", [branch("abs(x)", 0), E, *vanishes()], 2),
        ("abs(x) <= x; x <= 0", [branch("abs(x)", -2), E, *vanishes()], 1),
        ("min(x, 1) >= x; x >= 1", [branch("min(x, 1)", 0), E, *vanishes()], 2),
        ("piecewise(x >= 0, -1, 1) > 0; x <= 0", [branch("piecewise(x >= 0, -1, 1)", 1), E, E], 2),
        ("x^y <= 0; x == 0; y >= 0", [branch("x^y", 1), E, E, E, E], 4),
        ("atan(x) >= 0; x <= 0", [branch("atan(x)", 0), E, E], 2),
    ],
    "equal": [
        ("x <= y; x >= y", [("equal", T("x"), T("y")), FACT, FACT, *vanishes()], 3),
        ("x/x >= 1", [("equal", T("x/x"), T("1")), *vanishes(1)], 3),
        (  # capture
            "integral(x, y, 0, 1) >= 1/2; x == y; integral(y, y, 0, 1) >= 1/2",
            [("equal", T("x"), T("y")), FACT, FACT, FACT],
            4,
        ),
        ("integral(x, x, 0, 1) <= 0; x == 0; integral(0, x, 0, 1) <= 0", [("equal", T("x"), T("0")), E, E, FACT], 4),
    ],
    "instance": [
        ("x*y >= 0", [DEFINED, instance("u", [("u", False)], u="x*y"), E, E, E], 4),
        ("y >= 0; x >= 0", [DEFINED, instance("x", [], x="y"), E, E], 4),
        ("x >= 0", [DEFINED, instance("u^2", [], u="sqrt(x)"), E, E], 3),
        ("x >= 0", [DEFINED, instance("u^2", [], u="x"), E, E], 2),
        ("x^2 > 0", [DEFINED, instance("u^2", [], u="x"), E, E], 4),
        ("x > 0; x >= 0", [DEFINED, instance("u", [("u", True)], u="x"), E, E, FACT], 4),
    ],
    "monotone": [
        ("-1/x >= 1; 1/2 <= x <= 1", [monotone("-1"), E, E], 3),  # a pole between the anchor and the domain
        ("-1/x >= 1; 1/2 <= x <= 1", [monotone("-1", kept=[0]), E, E], 3),  # x >= 1/2 kept, to hide the pole
        ("-1/x >= 1; x > 0; x^2 >= 1", [monotone("-1", kept=[1]), E], 1),
        ("-1/x >= 1; x >= 1; abs(x) >= 1", [monotone("-1", kept=[0]), E], 1),
        ("-1/x >= 1; x >= 1; 0/x >= 0", [monotone("-1", kept=[0]), E], 1),
        ("-1/x >= 1; x >= 1", [monotone("-1", kept=[-1]), E], 1),
        ("log(x) >= 0; x > 0", [monotone("0", apart=True), FACT, E], 3),
        ("piecewise(x > 0, -1, 1) > 0; x >= 0", [monotone("0"), E, E, E, E], 1),
        ("x > 0; x >= 0", [monotone("0"), E, E, E, E], 5),
        ("x > 0; x >= 0", [monotone("0", apart=True), E, E, E, E], 2),
        ("0*x > 0; x > 0", [monotone("0", apart=True), FACT, E, E, E], 4),
        ("x >= 1; x >= 0", [monotone("1"), E, E, E, E], 2),
        ("x >= 0; x <= 0", [monotone("0", rising=False), E, E, E, E], 4),
        ("x >= 0", [monotone("x - 1"), E], 1),
        ("x >= 1; 0 <= x < 1", [monotone("1", rising=False, kept=[0]), E, E], 3),
        ("1 - x > 0; x == 1", [monotone("1", rising=False, kept=[0]), E, E, E, E, FACT], 6),
    ],
    "integral": [
        (f"{SQUARE} > 1", [integral(SQUARE, "t^2"), E, *EXACT, E], 11),
        (f"{SQUARE} >= 2", [integral(SQUARE, "2*t^2"), E, *EXACT, E], 5),
        (f"{SQUARE} >= 2", [integral(SQUARE, "t^2 + piecewise(t >= 1/2, 1, 0)"), E], 1),
        (f"{SQUARE} <= 1/4", [integral(SQUARE, "t^2", cuts=["1/2"]), E], 1),
        (f"{SQUARE} <= 0", [integral(SQUARE, "t^2", "t^2 + 9*t", cuts=["2"]), E, E, *EXACT, E], 12),
        (f"{SQUARE} <= 0; t == 0", [integral(SQUARE, "0"), E, E, E, E, E, E], 1),
        (f"{SQUARE} <= v", [integral(SQUARE, "t^2"), E, *EXACT, *vanishes()], 1),
        (f"{SQUARE} <= 0", [integral(SQUARE, "t^2", value="t"), E], 1),
        (f"{SQUARE} <= 0", [integral(SQUARE, "t^2 + v*t"), E], 1),
        (f"{SQUARE} <= 0", [integral(SQUARE, "0", "0", cuts=["t"]), E], 1),
        ("integral(1, x, 1, 0) >= 0", [integral("integral(1, x, 1, 0)", "0"), E, E, E, E, E, E], 2),
        ("integral(1/x^2, x, -1, 1) <= 0", [integral("integral(1/x^2, x, -1, 1)", "-1/t"), E, E], 3),
        ("integral(x/x, x, -1, 1) <= 2", [integral("integral(x/x, x, -1, 1)", "t", "t", cuts=["0"]), E], 2),
        ("integral(1, x, 0, inf) <= 0", [integral("integral(1, x, 0, inf)", "t"), E, E, E, E], 5),
        ("integral(1, x, -inf, 0) <= 0", [integral("integral(1, x, -inf, 0)", "t"), E, E, E, E], 5),
        ("integral(0, x, 0, inf) >= 1", [integral("integral(0, x, 0, inf)", "-1", decay="0"), *[E] * 8], 1),
        ("integral(1, x, -inf, inf) <= 0", [integral("integral(1, x, -inf, inf)", "t"), E], 1),
        ("integral(1, x, inf, 0) <= 0", [integral("integral(1, x, inf, 0)", "t"), E], 1),
        ("x >= 0", [integral("x", "t"), E], 1),
    ],
}


def flat(table):
    return [pytest.param(rule, *case, id=f"{rule}: {case[0]}") for rule, cases in table.items() for case in cases]


def test_every_rule_has_both():
    assert set(VALID) == set(FORGED) == VERSION_1_RULES


@pytest.mark.parametrize(("rule", "text", "steps"), flat(VALID))
def test_valid(rule, text, steps):
    assert rule in [step[0] for step in steps]
    assert check(certificate(text, steps)) == "proved"
    with pytest.raises(RejectedError, match=OPEN):
        check(certificate(text, steps[:-1]))
    with pytest.raises(RejectedError, match="after the last goal"):
        check(certificate(text, [*steps, E]))


@pytest.mark.parametrize(("rule", "text", "steps", "failing"), flat(FORGED))
def test_forged(rule, text, steps, failing):
    assert rule in [step[0] for step in steps]
    with pytest.raises(RejectedError, match=OPEN if failing is OPEN else rf"^step {failing} \("):
        check(certificate(text, steps))


@pytest.mark.parametrize(
    ("verdict", "text", "witness", "way", "steps"),
    [
        ("refuted", "x^2 > 0; x <= 1", {"x": "0"}, 0, 3),
        ("refuted", "0 <= x <= 3", {"x": "pi"}, 1, 2),
        ("undefined", "x/x >= 1", {"x": "0"}, 0, 4),
        ("undefined", "x^y >= 0", {"x": "-1", "y": "1/2"}, 0, 3),
        ("undefined", "piecewise(e > x, log(x), 0) >= 0", {"x": "0"}, 0, 3),
        ("undefined", "integral(1/t, t, -1, inf) <= 0", {"t": "0"}, 0, 5),
    ],
)
def test_valid_witnesses(verdict, text, witness, way, steps):
    assert check(certificate(text, [E] * steps, verdict, witness=witness, way=way)) == verdict


@pytest.mark.parametrize(
    ("verdict", "text", "witness"),
    [
        ("refuted", "x^2 >= 0", {"x": "0"}),
        ("refuted", "x > 0; x > 0", {"x": "0"}),
        ("refuted", "x >= 0; log(x) <= 1", {"x": "-1"}),
        ("refuted", "x^2 >= 0", {"x": "sqrt(-1)"}),
        ("refuted", "1 + 0/x < 0", {"x": "0"}),
        ("refuted", "x < 0; y^2 < 0", {"x": "1"}),
        ("refuted", "x < 0", {"x": "y^2"}),
        ("undefined", "0*x >= 0", {"x": "1/0"}),
        ("undefined", "sqrt(x) >= 0", {"x": "0"}),
        ("undefined", "x^y <= 0", {"x": "-1", "y": "3"}),
        ("undefined", "x^pi >= 0", {"x": "0"}),
        ("undefined", "1/x >= 0; x > 0", {"x": "0"}),
        ("undefined", "piecewise(exp(x) > 1, 1/x, 0) >= 0", {"x": "0"}),
        ("undefined", "integral(log(t), t, 0, 1) <= 0", {"t": "0"}),
        ("undefined", "integral(log(t), t, 1, 0) >= 0", {"t": "-1"}),
        ("undefined", "integral(log(t)*exp(-t), t, 0, inf) <= 0", {"t": "-1"}),
    ],
)
def test_forged_witnesses(verdict, text, witness):
    for way in range(-1, 4):
        for steps in range(9):
            with pytest.raises(RejectedError):
                check(certificate(text, [E] * steps, verdict, witness=witness, way=way))
