"""The rules for integers, sums and special functions. A forged step is refused, or leaves a subgoal that is false."""

import json
from contextlib import suppress
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.certificate import check
from verify.kernel.reals.discrete import integers, summation
from verify.kernel.reals.parser import parse_relations
from verify.kernel.reals.rules import RULES
from verify.kernel.reals.special import rules as special
from verify.kernel.reals.statements import proof_goals

from .handmade import E, T, certificate
from .oracle import UnsureError, fails

NEW = {rule.__name__ for module in (integers, summation, special) for rule in module.RULES}
STORED = [json.loads(path.read_text()) for path in sorted((Path(__file__).parent / "version2").glob("*.json"))]
GRID = [*map(Fraction, range(-1, 5)), Fraction(1, 2), Fraction(3, 2), Fraction(-3, 2), Fraction(2**64)]
HARMONIC, BASEL, N = "sum(1/k, k, 1, inf)", "sum(1/k^2, k, 1, inf)", "integer(n); n >= 0"
ROW, SLOW = "sum(binomial(n, k), k, 0, n)", (T("1"), T("0"), T("-1"), T("0"))


def telescope(text, lower=None, upper=None, decays=(), name="j", value="v"):
    bounds = [(T(primitive), is_upper) for primitive, is_upper in ((lower, False), (upper, True)) if primitive]
    return "telescope", T(text), name, value, bounds, list(decays)


REFUSED = [
    ("integer(x)", ("whole", T("x"))),
    ("integer(n/2); integer(n)", ("whole", T("n/2"))),
    ("integer(1/n); integer(n); n >= 1", ("whole", T("1/n"))),
    ("integer(sqrt(n)); " + N, ("whole", T("sqrt(n)"))),
    ("floor(n) > n; integer(n)", ("whole", T("n"))),
    ("n >= 5; integer(n)", ("whole", T("n"))),
    ("abs(x) <= 0; 0 <= x < 1", ("rounded", T("abs(x)"), T("0"))),
    ("n <= 0; " + N, ("induction", "n", T("n"), [])),
    ("n <= 0; " + N, ("induction", "n", T("0"), [7])),
    ("floor(x) == q", ("named", T("floor(x)"), "q", 0)),
    ("exp(x) <= 0", ("named", T("exp(x)"), "v", 0)),
    ("erfc(x) <= 0; x > 0", ("named", T("erfc(x)"), "v", -1)),
    ("cos(pi*n) <= 0; integer(n)", ("rewrite", T("cos(pi*n)"), 0)),
    (f"{BASEL} <= 0", ("rewrite", T(BASEL), 0)),
    (f"{BASEL} <= 0", ("unroll", T(BASEL), -1)),
    ("integral(x, x, 0, 1) <= 0", ("unroll", T("integral(x, x, 0, 1)"), 1)),
    (f"{BASEL} <= 0", ("logarithms", T(BASEL), "j")),
    ("prod(k, k, -1, 1) > 0; j >= 1", ("logarithms", T("prod(k, k, -1, 1)"), "j")),
    (f"abs({HARMONIC}) >= 0", telescope(HARMONIC)),
    (f"{HARMONIC} >= 0", telescope(HARMONIC, "0", decays=[SLOW])),
    (f"{HARMONIC} >= 0", telescope(HARMONIC, "0", "j", [SLOW])),
    (f"{HARMONIC} >= 0", telescope(HARMONIC, "0", "j", [SLOW, (T("j^2"), *SLOW[1:])])),
    ("prod(2, k, 1, 9) <= 18", telescope("prod(2, k, 1, 9)", upper="2*j")),
    ("sum(1, k, 1, 2) <= v", telescope("sum(1, k, 1, 2)", upper="j")),
    ("sum(k, k, 1, 2) <= 0; j == 1", telescope("sum(k, k, 1, 2)", upper="0")),
    ("sum(1/factorial(k), k, 0, 2) >= e", ("expansion", T("sum(1/factorial(k), k, 0, 2)"), "j", [], T("1"), T("1"))),
    (f"{ROW} <= 1; " + N, ("expansion", T(ROW), "j", [T("n")], T("j"), T("1"))),
    (f"{HARMONIC} <= 9", ("dominated", T(HARMONIC), "j", "v", [], T("1"), T("factorial(j)"))),
    (f"{HARMONIC} <= 9", ("dominated", T(HARMONIC), "j", "v", [T("3")], T("1"), T("1"))),
    (f"{ROW} <= v; " + N, ("dominated", T(ROW), "j", "v", [T("n")], T("1"), T("1"))),
]
LEAVING_A_FALSE_GOAL = [  # with the place of that subgoal
    ("integer(0/n); integer(n)", ("whole", T("0/n")), 0),
    ("integer(2^n); integer(n)", ("whole", T("2^n")), 1),
    ("integer(2^x); x >= 0", ("whole", T("2^x")), 3),
    ("integer(2^n/3); " + N, ("whole", T("2^n/3")), 2),
    ("x^2 >= x", ("gap", T("x")), 0),
    ("floor(x) >= 1/2; 1/2 <= x <= 1", ("rounded", T("floor(x)"), T("1/2")), 0),
    ("floor(x) >= 1; 0 <= x < 2", ("rounded", T("floor(x)"), T("1")), 1),
    ("floor(x) <= 0; 0 <= x <= 1", ("rounded", T("floor(x)"), T("0")), 2),
    ("n^2 >= n; n >= 0", ("induction", "n", T("0"), []), 0),
    ("n^2 >= 2*n; " + N, ("induction", "n", T("-3/2"), []), 1),
    ("n >= 1; " + N, ("induction", "n", T("1"), []), 2),
    ("n >= 1; " + N, ("induction", "n", T("0"), []), 3),
    ("n <= 0; integer(n); n >= 2", ("induction", "n", T("0"), [1]), 4),
    ("n <= 0; " + N, ("induction", "n", T("0"), []), 4),
    ("(-1)^n >= 0; integer(n)", ("rewrite", T("(-1)^n"), 0), 1),
    ("x^n <= 0; integer(n); n == 1", ("rewrite", T("x^n"), 1), 0),
    ("sin(pi*x) <= 0", ("rewrite", T("sin(pi*x)"), 0), 0),
    ("abs(loggamma(x)) >= 0; x > -1", ("rewrite", T("loggamma(x)"), 0), 0),
    ("sum(1, k, 1, x) <= 0; x < 1", ("rewrite", T("sum(1, k, 1, x)"), 0), 1),
    ("sum(1, k, 1, n) <= 0; " + N, ("rewrite", T("sum(1, k, 1, n)"), 0), 2),
    ("sum(1, k, 1, n) >= 1; " + N, ("rewrite", T("sum(1, k, 1, n)"), 1), 0),
    ("sum(1, k, 1, n) >= 1; " + N, ("unroll", T("sum(1, k, 1, n)"), 1), 0),
    ("lambertw(x) >= -1", ("named", T("lambertw(x)"), "v", 0), 0),
    ("floor(1/x) <= 1/x", ("named", T("floor(1/x)"), "v", 0), 0),
    ("erfc(x) <= 0; x < 0", ("named", T("erfc(x)"), "v", 0), 0),
    ("prod(k, k, 0, 2) > 0", ("logarithms", T("prod(k, k, 0, 2)"), "j"), 0),
    ("sum(1, k, 1, x) <= x; x >= 1", telescope("sum(1, k, 1, x)", upper="j"), 1),
    ("abs(sum(1/k, k, 0, 2)) >= 0", telescope("sum(1/k, k, 0, 2)"), 2),
    ("sum(1, k, 1, n) <= n; integer(n)", telescope("sum(1, k, 1, n)", upper="j"), 3),
    ("sum(k, k, 1, 3) <= 3", telescope("sum(k, k, 1, 3)", upper="j"), 5),
    ("sum(k, k, 1, 3) >= 9", telescope("sum(k, k, 1, 3)", lower="3*j"), 5),
    (f"{HARMONIC} <= 0", telescope(HARMONIC, "0", "j", [SLOW, SLOW]), 5),
    (f"{HARMONIC} <= 0", telescope(HARMONIC, "0", "j", [SLOW, (T("1"), T("0"), T("1"), T("-1"))]), 4),
    (f"{BASEL} <= -8", telescope(BASEL, "0", "9 - 2/j", [SLOW, (T("9"), T("0"), T("0"), T("0")), SLOW]), 4),
    (f"{ROW} == 3^n; " + N, ("expansion", T(ROW), "j", [T("n")], T("2"), T("1")), -2),
    (f"{ROW} == 0; " + N, ("expansion", T(ROW), "j", [T("n")], T("1"), T("0")), -3),
    (
        "sum(binomial(3, k), k, 0, 2) == 8",
        ("expansion", T("sum(binomial(3, k), k, 0, 2)"), "j", [T("3")], T("1"), T("1")),
        7,
    ),
    ("sum(1, k, 0, 0) <= 0", ("dominated", T("sum(1, k, 0, 0)"), "j", "v", [T("1")], T("-1"), T("1")), 7),
    ("sum(1, k, 1, 0) <= -1", ("dominated", T("sum(1, k, 1, 0)"), "j", "v", [], T("1"), T("-1")), 5),
    ("sum(-1, k, 0, inf) <= 3", ("dominated", T("sum(-1, k, 0, inf)"), "j", "v", [], T("1"), T("1")), 5),
    ("sum(1, k, 0, inf) <= 3", ("dominated", T("sum(1, k, 0, inf)"), "j", "v", [], T("1"), T("1")), 6),
]


def is_false(goal):
    names = sorted(goal.variables())
    for point in product(GRID, repeat=len(names)):
        with suppress(UnsureError):
            if fails(goal, dict(zip(names, point, strict=True))):
                return True
    return False


@pytest.mark.parametrize(("text", "step"), REFUSED)
def test_a_forged_step_is_refused(text, step):
    with pytest.raises(RejectedError, match=r"^step 1 \("):
        check(certificate(text, [step], version=2))


@pytest.mark.parametrize(("text", "step", "place"), LEAVING_A_FALSE_GOAL)
def test_a_forged_step_leaves_a_false_goal(text, step, place):
    statement, *where = map(parse_relations, text.split("; "))
    subgoals = RULES[step[0]](proof_goals(statement, [link for links in where for link in links])[0], *step[1:])
    assert is_false(subgoals[place])
    with pytest.raises(RejectedError):
        check(certificate(text, [step, *[E] * len(subgoals)], version=2))


def test_each_rule_has_a_forged_certificate_and_a_stored_one():
    assert {case[1][0] for case in REFUSED + LEAVING_A_FALSE_GOAL} == NEW
    assert {step[0] for stored in STORED for step in stored["proof"]} >= NEW


@pytest.mark.parametrize("stored", STORED, ids=[stored["statement"] for stored in STORED])
def test_a_stored_certificate_replays_only_as_version_2(stored):
    assert check(stored) == stored["verdict"]
    with pytest.raises(InputError):
        check(stored | {"version": 1})


def test_version_1_has_no_new_constant_and_no_new_rule():
    assert check(certificate("euler_gamma > 1/2", [E], version=2)) == "proved"
    assert check(certificate("euler_gamma > 1/2", [E, E], "refuted", witness={"euler_gamma": "0"}, way=0)) == "refuted"
    with pytest.raises(RejectedError):
        check(certificate("euler_gamma > 1/2", [E]))
    with pytest.raises(InputError, match="rule of version 2"):
        check(certificate("1 >= 0", [("gap", T("1")), E, E, E]))


@pytest.mark.parametrize(
    ("verdict", "text", "witness"),
    [
        ("refuted", "n^2 >= n; integer(n)", {"n": "1/2"}),
        ("undefined", "sum(1/k, k, 1, 3) > 0", {"k": "0"}),
        ("undefined", "sum(1/(2*k - 3), k, 1, 3) > 0", {"k": "3/2"}),
        ("undefined", "sum(1/(k - 4), k, 1, 3) > 0", {"k": "4"}),
        ("undefined", "sum(1/k, k, 0, n) >= 0", {"n": "-1", "k": "0"}),
        ("undefined", "lambertw(x) < 0", {"x": "-1/3"}),
        ("undefined", "gamma(x) < 0", {"x": "-1/2"}),
    ],
)
def test_forged_witnesses(verdict, text, witness):
    for way, steps in product(range(5), range(10)):
        with pytest.raises(RejectedError):
            check(certificate(text, [E] * steps, verdict, 2, witness=witness, way=way))
