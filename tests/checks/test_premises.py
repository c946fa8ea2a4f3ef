import re
from pathlib import Path

import pytest

from verify import InputError, load, run_claims

# Execution can only sample a premise about all reals and a function.
THEORY = """
given level : real
var g : real -> real
var a, b : real
def rising(g) = forall a, b. a <= b -> g(a)^3 <= g(b)^3
lemma cubes(a, b): a <= b -> a^3 <= b^3 by real
lemma it(g, a): rising(g) -> level < a -> g(level)^3 <= g(a)^3 by rising
"""


@pytest.fixture
def checked(tmp_path):
    def checked(theory):
        (tmp_path / "model.thy").write_text(theory)
        return run_claims(load(tmp_path / "model.thy"), ["model.it"], jobs=1)

    return checked


def outcome(results):
    result = results.claims["model.it"]
    return result.overall, results.status, result.checks[-1].outcome.detail


def test_an_example_shows_by_proof_that_the_premises_are_met(checked):
    results = checked(THEORY + "example line: it[level := 0](fun a. a, 1) by rising, cubes")
    assert outcome(results) == ("proved", 0, "the premises are proved to hold at it[level := 0](fun a. a, 1)")


@pytest.mark.parametrize("values", ["[level := 0](fun a. -a, 1)", "[level := 1](fun a. a, 1)", "(fun a. a, 1)"])
def test_values_that_miss_a_premise_show_nothing(checked, values):
    overall, status, detail = outcome(checked(f"{THEORY}example line: it{values} by rising, cubes"))
    assert (overall, status) == ("undecided", 3)
    assert "the example line is not shown to meet the premises" in detail


@pytest.mark.parametrize(("proof", "reason"), [("", "model.lie, which has no proof"), ("by real", "in lie, the step")])
def test_a_false_lemma_deep_beneath_cannot_vouch_for_an_empty_statement(checked, proof, reason):
    results = checked(f"""
lemma lie(a: real): a < a {proof}
lemma relay(a: real): a < a by lie(a)
lemma it(a: real): a < a -> a = 5 proof qed
example none: it(0) by relay(0)
""")
    assert outcome(results)[:2] == ("undecided", 3)
    assert reason in outcome(results)[2]


def test_the_documented_example_is_proved(checked):
    page = (Path(__file__).parents[2] / "docs/reference/theories.md").read_text("utf-8")
    theory = re.findall(r"```text\n(.*?)```", page, re.DOTALL)[1]
    assert outcome(checked(theory.replace("ends", "it")))[:2] == ("proved", 0)


def test_an_assumption_is_a_premise_that_the_example_must_meet(checked):
    theory = "given a : real\nassume a^2 < 0\nlemma it: a = 5 by real\nexample none: it[a := 1] by real"
    assert outcome(checked(theory))[:2] == ("undecided", 3)


def test_an_example_is_no_evidence_for_a_statement_whose_proof_fails(checked):
    theory = "lemma it(a: real): a > 1 -> a^3 > 1 proof qed\nexample two: it(2) proof qed"
    assert outcome(checked(theory))[:2] == ("undecided", 3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("example line: it(fun a. a) by rising", "a value for each parameter of it"),
        ("example line: it(fun a. a, 1)", "expected a proof of the premises"),
        ("example line: it(1, 1) by rising", "line 8: .*type"),
        ("example one: cubes(0, 1) by real\nexample two: cubes(0, 2) by real", "cubes has an example already"),
        ("lemma open(a): a < 1 -> a < 2\nexample one: open(0) by real", "that has a proof"),
        ("lemma hidden: forall a. a > 1 -> a > 0 by real\nexample one: hidden by real", "may hide further premises"),
    ],
)
def test_a_faulty_example_is_refused(checked, text, message):
    with pytest.raises(InputError, match=message):
        checked(THEORY + text)


SHORTCUT = """
given T : nat
var a : real
def large = forall a. exp(a) + exp(-a) + T > 9
note shortcut
lemma quick: {premise} -> large by large, real
lemma it: large -> T > 10
"""
FAMILY = """
from verify import family, run_on
runs = run_on(family("sizes", "Two sizes.", members=[6, 8]), lambda size: {"T": size}, of="model.it")
"""


@pytest.mark.parametrize(("premise", "verdict"), [("T > 7", "refuted"), ("T > 8", "undecided")])
def test_a_shortcut_meets_a_premise_only_where_its_own_hold(tmp_path, premise, verdict):
    (tmp_path / "model.thy").write_text(SHORTCUT.format(premise=premise))
    (tmp_path / "glue.py").write_text(FAMILY)
    result = run_claims(load(tmp_path), ["model.it"], jobs=1).claims["model.it"]
    assert result.verdict == verdict


def test_a_false_shortcut_accuses_nobody(tmp_path):
    (tmp_path / "model.thy").write_text(SHORTCUT.format(premise="T > 5").replace("T > 10", "T > 6"))
    (tmp_path / "glue.py").write_text(FAMILY)
    assert run_claims(load(tmp_path), ["model.it"], jobs=1).claims["model.it"].verdict == "undecided"


COSTLY = """
import expectation
given T : nat
var t, k : nat
var g : nat -> real
def coin: dist(nat) = [(1/2, 0), (1/2, 1)]
law E_coin(g): E(coin, g) = (g(0) + g(1)) / 2 by coin, E, sum
def walks(0): dist(nat -> real) = surely(fun k. 0)
  | walks(t + 1) = draw g ~ walks(t). draw k ~ coin. surely(fun t. g(t) + k)
def mass(t) = E g ~ walks(t). 1
note shortcut
lemma whole(t): mass(t) = 1
  induction t
  base by mass, walks, E, surely, sum
  step by mass, walks
lemma it: mass(6 * T) > 1/2
lemma low: mass(6 * T) < 1
"""


def test_a_shortcut_computes_what_is_too_costly_by_its_definition(tmp_path):
    (tmp_path / "glue.py").write_text(FAMILY.replace("model.it", "model").replace("6, 8", "6"))
    verdicts = []
    for theory in (COSTLY.replace("note shortcut", ""), COSTLY):
        (tmp_path / "model.thy").write_text(theory)
        claims = run_claims(load(tmp_path), ["model.it", "model.low"], jobs=1).claims
        verdicts.append((claims["model.it"].verdict, claims["model.low"].verdict))
    assert verdicts == [("undecided", "undecided"), ("exhaustive", "refuted")]


def test_a_shortcut_that_is_more_than_one_equation_is_not_used(tmp_path):
    (tmp_path / "glue.py").write_text(FAMILY)
    (tmp_path / "model.thy").write_text(COSTLY.replace("mass(t) = 1", "mass(t) = 1 or t > 9"))
    result = run_claims(load(tmp_path), ["model.it"], jobs=1).claims["model.it"]
    assert result.verdict == "undecided"
    assert "a shortcut concludes one call, or one equation" in result.checks[0].outcome.detail
