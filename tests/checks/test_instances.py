from fractions import Fraction

import pytest

from verify import InputError, family
from verify.checks.methods import instances
from verify.report.wording import finding

NUMBERS = """
from flint import arb
from hypothesis import strategies
numbers = family("numbers", "d", members=lambda n: (Fraction(k, n) for k in range(n + 1)), size=1000, thorough=2000,
                 strategy=lambda: strategies.fractions(0, 1, max_denominator=1000))
one = family("one", "d", members=[1])
"""


def measured(statement, measure, where=(), source="numbers", kind="exhaustive"):
    return f"{kind}({source}, formula({statement!r}, {where!r}, symbols='x'), lambda m: {measure})"


def test_count_and_slack_are_those_of_the_members_that_meet_the_hypotheses(outcome):
    check = measured("x <= 3/4", "{'x': m}", "x <= 1/2")
    found = outcome(check, NUMBERS)
    assert (found.verdict, found.count, found.slack) == ("exhaustive", 501, 0.25)
    assert outcome(check, NUMBERS, thorough=True).count == 1001


def test_the_first_counterexample_is_reported_for_any_number_of_jobs(outcome):
    check = measured("x < 0.3", "{'x': m, 'agent': 'a'}")
    found = outcome(check, NUMBERS)
    assert found.witness == {"instance": "Fraction(3, 10)", "x": "3/10", "agent": "a"}
    assert outcome(check, NUMBERS, jobs=3) == found


@pytest.mark.parametrize(
    ("statement", "value", "verdict"),
    [
        ("x <= exp(1)", "'e'", "exhaustive"),
        ("x < exp(1)", "'e'", "refuted"),
        ("x <= exp(1)", "arb(1).exp()", "undecided"),
        ("x == 1/3", "arb(1) / 3", "undecided"),
        ("x == 1", "1 + Fraction(1, 10**60)", "refuted"),
        ("exp(x) <= 1", "Fraction(1, 10**60)", "refuted"),
        ("log(exp(x)) == x", "2", "exhaustive"),
        ("0 * log(x) <= 1", "0", "undefined"),
        ("min(1/x, 0) <= 1", "0", "undefined"),
        ("sin(sqrt(x)) <= 2", "-1", "undefined"),
        ("x^0 <= 2", "arb('nan')", "undecided"),
        ("piecewise(x > 0, 1/x, 0) <= 1", "0", "exhaustive"),
        ("x <= 1", "0.5", "undecided"),
    ],
)
def test_no_tolerance(outcome, statement, value, verdict):
    assert outcome(measured(statement, f"{{'x': {value}}}", source="one"), NUMBERS).verdict == verdict


def test_an_exact_evaluation_settles_an_overlap(outcome):
    before = (
        NUMBERS + "f = family('f', 'd', members=[3], evaluate=lambda n: arb(1) / n, exact=lambda n: Fraction(1, n))"
    )
    assert outcome(measured("x == 1/3", "{'x': m}", source="f"), before).verdict == "exhaustive"


@pytest.mark.parametrize(
    ("measure", "verdict"),
    [("m >= 0", "exhaustive"), ("[True, m < 1]", "refuted"), ("None", "undecided"), ("[1]", "undecided")],
)
def test_a_sentence_needs_true_or_false(outcome, measure, verdict):
    assert outcome(f"exhaustive(numbers, 'words', lambda m: {measure})", NUMBERS).verdict == verdict


def test_repeated_members_count_once(outcome):
    before = "f = family('f', 'd', members=[n % 450 for n in range(1000)])"
    assert outcome("exhaustive(f, 'words', lambda m: True)", before).count == 450


def test_a_large_family_is_counted_in_several_passes(monkeypatch):
    monkeypatch.setattr(instances, "_DIGESTS_AT_ONCE", 16)
    members = [Fraction(n % 90) for n in range(100)]
    assert instances.census(family("f", "d", members=members), False, {}) == (100, list(range(90, 100)))


def test_claims_share_one_evaluation_and_see_moved_constants(run, tmp_path):
    log = tmp_path / "log"
    results = run(
        f"""
        limit = constant("limit", "5")
        def evaluate(member, constants):
            with open({str(log)!r}, "a") as file:
                file.write(".")
            return member * constants["limit"]
        f = family("f", "d", members=[1, 2, 3], evaluate=evaluate)
        a = claim("a", "t", checks=exhaustive(f, formula("x <= 3*limit", symbols="x"), lambda x: {{"x": x}}))
        b = claim("b", "t", checks=exhaustive(f, "words", lambda x, constants: x >= constants["limit"] == 7))
        """,
        settings={"limit": "7"},
    )
    assert (results.status, results.claims["a"].checks[0].outcome.slack, log.read_text()) == (0, 0, "...")


@pytest.mark.parametrize(
    ("statement", "where", "verdict"),
    [("x <= 1", (), "tested"), ("x <= 0.9", (), "refuted"), ("x <= 1", "x == 1", "undecided")],
)
def test_property_checks(outcome, statement, where, verdict):
    assert outcome(measured(statement, "{'x': m}", where, kind="property_check"), NUMBERS).verdict == verdict


@pytest.mark.parametrize(("where", "count"), [("log(x) >= 0", 2), ("1/x > 0", 2), ("sqrt(x - 2) >= 0", 1)])
def test_a_member_where_a_hypothesis_has_no_value_is_outside_the_domain(outcome, where, count):
    found = outcome(measured("x >= 1", "{'x': m}", where, source="f"), "f = family('f', 'd', members=[0, 1, 2])")
    assert (found.verdict, found.count) == ("exhaustive", count)


def test_a_measurement_without_a_value_is_not_skipped(outcome):
    assert outcome(measured("x >= 1", "{'x': '1/0'}", "x >= 0", source="one"), NUMBERS).verdict == "undefined"


@pytest.mark.parametrize("kind", ["exhaustive", "property_check"])
@pytest.mark.parametrize(
    "value", ["10**400 + m", "10**5000", "Fraction(10**5000, 3)", "arb(10**4).exp()", "arb(2)**2**40"]
)
def test_values_beyond_the_range_of_floats(run, kind, value):
    true, false = (measured(text, f"{{'x': {value}}}", "x >= 0", kind=kind) for text in ("x >= 1", "x <= 1"))
    results = run(NUMBERS + f"a, b = claim('a', 't', checks={true}), claim('b', 't', checks={false})")
    assert [problem.subject for problem in results.problems] == ["b"]
    assert results.claims["b"].verdict == "refuted"
    assert not any("inf" in finding(evidence) for _, evidence in results.evidence())


PAIRS = """
from hypothesis import strategies
pairs = family("pairs", "d", strategy=lambda: strategies.tuples(*[strategies.integers(0, 10**4)] * 2), examples=40)
def drawn(name, statement, where=(), at_least=20):
    stated = formula(statement, where, symbols="x, y")
    return claim(name, "t", checks=property_check(pairs, stated, lambda p: {"x": p[0], "y": p[1]}, at_least=at_least))
rare, steered = drawn("rare", "x + y >= 0", "x >= 5000", at_least=45), drawn("steered", "x - y < 10^5")
proof = claim("proof", "t", checks=interval("exp(x) >= 1 + x", symbols="x"))
"""


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_draws_go_on_until_enough_and_ignore_the_selection(run, seed):
    together = run(PAIRS, seed=seed)
    assert together.status == 0
    for name in ("rare", "steered"):
        assert run(PAIRS, [name], seed=seed).claims[name].checks[0].outcome == together.claims[name].checks[0].outcome


def test_the_seed_moves_the_draws_but_not_the_reports_words(run):
    first, second = (run(PAIRS, ["rare"], seed=seed).claims["rare"].checks[0] for seed in (0, 1))
    assert first.outcome != second.outcome
    assert finding(first, stable=True) == finding(second, stable=True)


@pytest.mark.parametrize("seed", [-1, "1", 1.5, True])
def test_a_seed_is_a_whole_number(run, seed):
    with pytest.raises(InputError, match="--seed"):
        run(PAIRS, seed=seed)


@pytest.mark.parametrize(
    ("ending", "verdicts"),
    [("pass", ["refuted", "exhaustive", "refuted", "refuted"]), ("1 / 0", ["refuted", "undecided"] + ["refuted"] * 2)],
)
def test_checks_that_share_a_function_each_see_all_its_rows(run, ending, verdicts):
    results = run(f"""
        one = family("one", "d", members=[1])
        def rows(member):
            row = {{}}
            for row["x"] in (1, 2, 3):
                yield row
            {ending}
        statements = ["x > 1", "x > 0", "x < 3", "x != 2"]
        it = claim("it", "t", checks=[exhaustive(one, formula(text, symbols="x"), rows) for text in statements])
    """)
    assert [check.outcome.verdict for check in results.claims["it"].checks] == verdicts
