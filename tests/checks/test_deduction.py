from fractions import Fraction

import pytest

from verify import InputError

LEMMA = """
root = formula("sqrt(x) <= x", "x >= 1")
lemma = claim("lemma", "t", states=root, checks=cited("a book"))
small = claim("small", "t", states=formula("u <= 1/2", symbols="u"), checks=cited("a book"))
"""


def test_a_false_statement_is_refuted_with_a_witness(outcome):
    found = outcome("interval('x^2 >= x', '0 <= x <= 2')")
    assert (found.verdict, found.breaks) == ("refuted", "statement")
    assert 0 < Fraction(found.witness["x"]) < 1


def test_a_premise_makes_a_checked_edge(run):
    results = run(LEMMA + "it = claim('it', 't', checks=interval('2*p <= 1', symbols='p', using=use('small', u='p')))")
    result = results.claims["it"]
    assert (result.verdict, result.overall, result.checked_edges) == ("proved", "cited", {"small"})


def test_a_premise_outside_its_hypotheses_fails(outcome):
    found = outcome("interval('sqrt(z) <= z', 'z >= 0', using=lemma.formula.at(x='z'))", LEMMA)
    assert (found.verdict, found.breaks) == ("refuted", "derivation")
    assert "hypothesis" in found.detail


def test_a_premise_at_a_term_without_a_value_fails(outcome):
    found = outcome("interval('z < 0', '-1 <= z <= 0', using=small.formula.at(u='1/z'))", LEMMA)
    assert found.verdict == "undefined"


def test_a_gap_in_a_derivation_does_not_refute_the_statement(run):
    results = run(LEMMA + "it = claim('it', 't', checks=interval('u <= 1/3', symbols='u', using=small.formula))")
    assert (results.claims["it"].verdict, results.status) == ("undecided", 1)


@pytest.mark.parametrize(
    "check",
    [
        "interval('x > 5', ['x > 1', 'x < 0'])",
        "interval('u > 5', 'u >= 1', using=small.formula)",
        "interval('u > 0', 'u >= 1', using=small.formula)",
        "interval('u > 5', 'u >= 1', using=small.formula, cases=['u <= 2', 'u >= 2'])",
    ],
)
def test_contradictory_premises_prove_nothing(outcome, check):
    found = outcome(check, LEMMA)
    assert found.verdict == "undecided"
    assert "contradict" in found.detail


def test_an_auxiliary_fact_is_proved_and_not_assumed(outcome):
    found = outcome("interval('z < 0', '1 <= z <= 2', using=formula('x < 0', symbols='x').at(x='z'))")
    assert (found.verdict, found.breaks) == ("refuted", "statement")


def test_a_claim_cannot_vouch_for_itself(run):
    results = run("f = formula('x > 0', symbols='x')\na = claim('a', 't', states=f, checks=interval(f, using=f))")
    assert results.claims["a"].verdict == "refuted"


def test_a_false_intermediate_step_is_not_used(outcome):
    found = outcome("interval('x <= 2', '0 <= x <= 1', have=['x <= 1/2'])")
    assert (found.verdict, found.breaks) == ("refuted", "guidance")


def test_given_facts_must_follow(outcome):
    assert outcome("interval('x <= 1/2', '0 <= x <= 1', given=['x <= 1/4'])").verdict == "refuted"


@pytest.mark.parametrize(
    ("cases", "verdict"),
    [
        (["x <= 0", "x > 0"], "proved"),
        (["x < 0", "x > 0"], "refuted"),
        (["x < 0", "x == 0", "x > 0"], "proved"),
        (["-1 <= x <= 0", "x >= 0"], "refuted"),
        (["1/x > 0", "x <= 0"], "undefined"),
    ],
)
def test_cases_must_cover(outcome, cases, verdict):
    assert outcome(f"interval('abs(x) >= x', '-2 <= x <= 2', cases={cases})").verdict == verdict


def test_local_definitions_may_mention_variables(outcome):
    assert outcome("symbolic('f(2) == 2*w', symbols='c', let=['w = c + 1', 'f(z) = z*w'])").verdict == "proved"


def test_a_premise_cannot_bring_in_an_undeclared_symbol(outcome):
    with pytest.raises(InputError, match="give the symbol u"):
        outcome("interval('1 < 2', using=small.formula)", LEMMA)


def halving(conclusion="u <= 1", **changes):
    options = {"state": "u", "start": {"u": "1"}, "inputs": "d", "step": {"u": "u*d"}, "invariant": "0 <= u <= 1"}
    return f"induction({conclusion!r}, symbols='u', **{options | {'assume': ['0 <= d <= 1']} | changes})"


def test_induction_reports_its_assumptions(run):
    result = run(f"a = claim('a', 't', checks={halving()})").claims["a"]
    assert (result.verdict, result.overall, result.assumptions) == ("proved", "cited", ("0 <= d <= 1 in each step",))


@pytest.mark.parametrize(
    ("check", "detail"),
    [
        (halving(start={"u": "2"}), "at the start"),
        (halving(start={}), "at the start"),
        (halving(assume=["0 <= d <= 2"]), "in the step"),
        (halving(step={}), "in the step"),
        (halving("u <= 1/2"), "at the end"),
        (halving(assume=["0 <= d <= 1", "u > 1"]), "contradict"),
        (halving(step={"u": "u*d/d"}), "has no value"),
        (halving(at_start=["u < 0"]), "contradict"),
    ],
)
def test_each_leg_of_an_induction_can_fail(outcome, check, detail):
    found = outcome(check)
    assert found.verdict != "proved"
    assert detail in found.detail


def test_a_hypothesis_on_the_last_state_is_not_assumed_earlier(outcome):
    check = "induction('u >= 0', 'u <= 1', state='u', start={'u': 0}, inputs='', step={'u': '2 - u'}, invariant="
    assert outcome(check + "'0 <= u <= 2')").verdict == "proved"
    assert outcome(check + "'u >= 0')").verdict == "refuted"


def test_induction_runs_backwards(outcome):
    assert outcome(halving(step={}, assume=["0 <= u_prev <= u"], backwards=True)).verdict == "proved"


@pytest.mark.parametrize("invariant", ["u <= d", "u_next <= 1"])
def test_an_invariant_may_not_mention_one_step(outcome, invariant):
    with pytest.raises(InputError, match="belongs to one step"):
        outcome(halving(invariant=invariant))


@pytest.mark.parametrize("guidance", ["", "have='x >= 1/2'", "given='x >= 1'"])
def test_a_narrow_contradiction_proves_nothing(outcome, guidance):
    found = outcome(f"interval('x >= 0', ['x >= 1', 'x <= 1 - 1e-90'], {guidance})")
    assert "contradict" in (found.detail if found.verdict == "undecided" else found.warning)


def test_an_empty_case_needs_no_proof_of_its_own(outcome):
    check = "interval('x*y <= 1', ['0 <= x <= y', 'y <= 1'], cases=[case('x > y', have='x >= 7'), 'x <= y'])"
    assert outcome(check).verdict == "proved"
