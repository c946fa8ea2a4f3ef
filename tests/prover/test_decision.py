import json
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify import InputError, prove
from verify.kernel.reals.certificate import check
from verify.kernel.reals.parser import parse_relations
from verify.prover import decide

PATIENT = 120  # no test depends on how fast the machine is
LINES = Path(__file__).with_name("statements.txt").read_text().splitlines()
ROWS = [line.split(" | ") for line in LINES if not line.startswith("#")]


@pytest.mark.parametrize("row", ROWS, ids=[row[1] for row in ROWS])
def test_statement_is_decided_with_a_certificate_that_survives_json(row):
    verdict, statement, *where = row
    decision = prove(statement, where, timeout=PATIENT)
    assert decision.verdict == verdict
    assert not decision.vacuous
    assert check(json.loads(json.dumps(decision.certificate))) == verdict
    assert decision.explanation()


def cases(shared, name):
    return [json.loads(line) for line in (shared / "cases" / f"{name}.jsonl").read_text().splitlines()]


def test_the_papers_inequalities_are_all_decided(shared):
    for case in cases(shared, "paper-inequalities"):
        verdict = prove(case["statement"], case["where"], timeout=PATIENT).verdict
        assert verdict == ("proved" if case["truth"] else "refuted"), case["id"]


def test_statements_that_fool_libraries_get_the_right_verdict(shared):
    for case in cases(shared, "never-proved"):
        assert prove(case["statement"], case["where"], timeout=PATIENT).verdict in case["expect"].split(" or ")


def test_no_outside_inequality_is_decided_wrongly(shared):
    for case in cases(shared, "outside-inequalities"):
        verdict = prove(case["statement"], case["where"], timeout=0.5).verdict
        assert verdict in ("undecided", "proved" if case["truth"] else "refuted"), case["id"]


def extended(parts):
    """Each formula as text and as an mpmath function, built side by side."""
    unary = [("exp({}/4)", lambda v: mpmath.exp(v / 4)), ("sin({})", mpmath.sin), ("abs({})", abs)]
    unary += [("log(1 + {}^2)", lambda v: mpmath.log(1 + v * v)), ("atan({})", mpmath.atan)]
    binary = [("({} + {})", mpmath.fadd), ("({} - {})", mpmath.fsub), ("({}*{})", mpmath.fmul), ("min({}, {})", min)]

    def combine(function, *args):
        text = function[0].format(*(f"({arg[0]})" for arg in args))
        return text, lambda x, y: function[1](*(arg[1](x, y) for arg in args))

    return st.builds(combine, st.sampled_from(unary), parts) | st.builds(combine, st.sampled_from(binary), parts, parts)


LEAVES = st.sampled_from([("x", lambda x, y: x), ("y", lambda x, y: y), ("2", lambda x, y: mpmath.mpf(2))])
COORDINATES = st.fractions(-1, 1, max_denominator=12)


@settings(max_examples=60)
@given(st.recursive(LEAVES, extended, max_leaves=5), COORDINATES, COORDINATES, st.sampled_from([2, 12, 35]))
def test_a_statement_built_to_fail_at_one_point_is_never_proved(formula, x, y, digits):
    text, function = formula

    def value(x, y):
        return function(*(mpmath.mpf(v.numerator) / v.denominator for v in (x, y)))

    with mpmath.workdps(120):
        level = int(mpmath.ceil(value(x, y) * 10**digits)) + 1
        statement = f"{text} + 100*((x - {x})^2 + (y - {y})^2) >= {level}/10^{digits}"
        decision = prove(statement, ["-1 <= x <= 1", "-1 <= y <= 1"], timeout=0.3)
        assert decision.verdict in ("refuted", "undecided")
        if decision.verdict == "refuted":
            a, b = decision.witness["x"], decision.witness["y"]
            rest = Fraction(level, 10**digits) - 100 * ((a - x) ** 2 + (b - y) ** 2)
            assert value(a, b) < mpmath.mpf(rest.numerator) / rest.denominator


@pytest.mark.parametrize(
    ("statement", "where", "witness"),
    [
        ("(x - 1/7)^2 + (y - 3/11)^2 > 0", [], {"x": Fraction(1, 7), "y": Fraction(3, 11)}),
        ("x < 10^40", ["0 <= x <= 10^40"], {"x": 10**40}),
        ("x < 3/5 + 10^(-30)", ["x <= 3/5 + 10^(-30)"], {"x": Fraction(3, 5) + Fraction(1, 10**30)}),
        ("(x^2 - 2)^2 > 0", ["x >= 0"], {"x": "sqrt(2)"}),
    ],
)
def test_the_only_counterexample_is_found_exactly(statement, where, witness):
    assert prove(statement, where, timeout=PATIENT).witness == witness


@pytest.mark.parametrize("where", [["x > 1", "x < 0"], ["x > y", "y > x"], ["x^2 + 1 <= 0"], ["1 > 2"], ["0 < x < 0"]])
def test_contradictory_conditions_are_pointed_out(where):
    decision = prove("x >= 2", where, timeout=PATIENT)
    assert decision.vacuous
    assert "contradict" in decision.reason


def test_undecided_says_what_is_left_and_is_falsy():
    decision = prove("integral(1/x, x, 0, 1) >= 0", timeout=0.5)
    assert decision.verdict == "undecided"
    assert not decision
    assert decision.certificate is None
    assert "integral(1/x, x, 0, 1) >= 0" in decision.reason


def test_unchained_relations_must_all_hold():
    true, also_true, false = (parse_relations(text)[0] for text in ("x^2 >= 0", "exp(x) > 0", "x^2 > 0"))
    assert decide([true, also_true], timeout=PATIENT).verdict == "proved"
    assert decide([also_true, false], timeout=PATIENT).witness == {"x": 0}


@pytest.mark.parametrize("timeout", [0, -1, float("nan")])
def test_the_timeout_must_be_positive(timeout):
    with pytest.raises(InputError, match="timeout"):
        prove("1 > 0", timeout=timeout)


def test_the_explanation_follows_the_derivative():
    lines = prove("log(1 - x) <= -x - x^2/2", "0 <= x < 1", timeout=PATIENT).explanation().splitlines()
    assert "it is 0 at x = 0, and its derivative in x is >= 0" in lines[0]
    assert "x^2/(1 - x)" in lines[1]


@pytest.mark.parametrize("condition", ["x <= 1 - 1e-90", "x <= 1 - 1e-900", "x^2 <= 1 - 1e-90", "log(1 - x) <= 0"])
def test_a_contradiction_is_found_however_narrow(condition):
    assert prove("x >= 0", ["x >= 1", condition], timeout=120).vacuous


def test_a_contradiction_past_every_precision_still_gets_a_warning():
    assert "contradict" in prove("x >= 0", ["x >= 1", "x <= 1 - 1e-3000"], timeout=120).reason


def test_a_narrow_domain_is_no_contradiction():
    decision = prove("x >= 0", ["1 < x < 1 + 1e-90"], timeout=120)
    assert (decision.verdict, decision.vacuous, decision.reason) == ("proved", False, "")


@pytest.mark.parametrize(
    ("statement", "condition"),
    [
        ("x >= 1", "log(x) >= 0"),
        ("x > 0", "1/x > 0"),
        ("0 <= x <= 4", "sqrt(x) <= 2"),
        ("x >= y > 0", "log(x) >= log(y)"),
        ("x != 0", "y/x >= 1"),
    ],
)
def test_a_condition_says_that_its_terms_have_values(statement, condition):
    assert prove(statement, condition, timeout=120).verdict == "proved"
