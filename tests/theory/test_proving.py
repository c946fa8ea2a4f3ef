from textwrap import dedent

import pytest

from verify import InputError
from verify.kernel.logic.replay import axioms_beneath
from verify.theory.loading import LIBRARY, Theories
from verify.theory.proving import StepError, cited, implicit, prove

HEADER = """import orders
var i, j, k, n : nat
var a, b, c : real
var g, h : nat -> real
var L : list(nat)
var D : dist(nat)
"""


@pytest.fixture
def last(tmp_path):
    """Proves the last statement of a theory, and returns the names of the statements that its proof uses."""

    def last(text):
        (tmp_path / "subject.thy").write_text(HEADER + dedent(text).lstrip("\n"))
        theories = Theories(tmp_path)
        theories.load(tmp_path / "subject.thy")
        lemma = list(theories.lemmas.values())[-1]
        return {used.name for used in axioms_beneath(prove(lemma), lemma.statement, cited(lemma) + implicit(lemma))}

    return last


def test_the_library_is_proved():
    theories = Theories(LIBRARY)
    for path in sorted(LIBRARY.glob("*.thy")):
        theories.load(path)
    assert len(theories.lemmas) > 40
    for lemma in theories.lemmas.values():
        axioms_beneath(prove(lemma), lemma.statement, cited(lemma) + implicit(lemma))


# Each pair is a true statement with its proof, and a change that makes it false.
NEAR_MISSES = [
    ("lemma it(a, b): a < b -> 2 * a < a + b proof qed", "a < b ->", "a <= b ->"),
    ("lemma it(i, n): i < n -> i + 1 <= n proof qed", "i + 1", "i + 2"),
    ("lemma it(a, b, c): a <= b -> c >= 0 -> a * c <= b * c proof qed", "c >= 0", "c >= -1"),
    ("lemma it(n): 2 * sum i < n. i = n * (n - 1) induction n by sum, range", "n - 1", "n + 1"),
    ("lemma it(L): size(L) >= 0 induction L by size, sum", ">= 0", ">= 1"),
    ("lemma it(n, g): sum i < n. (g(i) - 1) <= sum i < n. g(i) by termwise", "- 1", "+ 1"),
    (
        "lemma it(n, k, g, h): sum i < n. g(i) * sum j < k. h(j) = sum j < k. sum i < n. g(i) * h(j) by termwise",
        "= sum j < k",
        "= sum j < n",
    ),
    (
        "lemma it(n, a, g): sum i < n. (a * g(i) + 2) = a * sum i < n. g(i) + 2 * size(range(n)) by linearity, size",
        "+ 2 *",
        "+ 3 *",
    ),
    ("lemma it(D, g): is_distribution(D) -> E i ~ D. (g(i)^2 + 1) >= 1 by termwise, real", "is_distribution(D) ->", ""),
    ("lemma it(D, g): E i ~ (draw j ~ D. surely(j + 1)). g(i) = E j ~ D. g(j + 1) proof qed", "g(j + 1)", "g(j)"),
    ("lemma it(n): exists k. k > 2 * n by witness(2 * n + 1)", "k > 2 * n by", "k < 0 by"),
    (
        "lemma it(g): (exists i. g(i) > 1) -> exists j. g(j) > 0 proof obtain i: g(i) > 1 qed by witness(i)",
        "g(j) > 0",
        "g(j) > 2",
    ),
    ("lemma it(a): a > 0 -> log(a) <= a - 1 by real", "a - 1", "a - 2"),
    ("lemma it(a): a != 0 -> a / a = 1 by real", "a != 0 ->", ""),
    ("lemma it(a): a >= 0 -> sqrt(a) >= 0 by real", "a >= 0 ->", ""),
    ("lemma it(a): a > 0 -> log(a) >= 0 -> a >= 1 by real", "a > 0 ->", ""),
    ("lemma it(a): a >= 0 -> integral(2 * b, b, 0, 1) <= 1 + a by real", "1 + a", "a"),
    ("lemma it: sin(pi / 6) < 0.51 and atan(1) > 0.78 and 2^0.5 > 1.41 by real", "1.41", "1.42"),
    (
        "given m : nat\ndef twice = 2 * m\nlemma all: twice >= m by twice\nlemma it: twice[m := 3] >= 3 by all[m := 3]",
        ">= 3 by",
        ">= 7 by",
    ),
]


@pytest.mark.parametrize(("text", "old", "new"), NEAR_MISSES)
def test_a_true_statement_is_proved_and_its_near_miss_is_not(last, text, old, new):
    last(text)
    assert text.count(old) == 1
    with pytest.raises(StepError):
        last(text.replace(old, new))


def test_a_cited_statement_is_recorded_even_without_a_proof(last):
    assert last("lemma wrong(a): a >= 1\nlemma it: 1 = 2 by wrong(0)") == {"wrong"}


def test_an_obtained_variable_cannot_leave_its_proof(last):
    with pytest.raises(StepError):
        last("lemma it(g, j): (exists i. g(i) > 1) -> g(j) > 1 proof obtain j: g(j) > 1 qed")


def test_a_failed_step_is_told_in_the_authors_terms(last):
    with pytest.raises(StepError) as failure:
        last("""
            lemma it(a, b): a >= 0 -> a + b >= b
            proof
              have a + 1 >= 1
              have exp(a) >= 2 + a by real
            qed
        """)
    error = failure.value
    assert error.place.endswith("subject.thy, line 10")
    assert (error.text, error.facts) == ("exp(a) >= 2 + a", ["a >= 0", "a + 1 >= 1"])
    assert "take a = " in error.reason


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "lemma it(n): n >= 0 by sum_linaer",
            "line 7: sum_linaer is no known fact or definition .did you mean sum_linear",
        ),
        ("lemma it(n): n >= 0 by it", "it is no known fact"),
        ("lemma it(a): a = a induction a", "induct on a parameter"),
        ("lemma it(a): a = a\nproof\n  have a >= a", "line 9: expected 'have'"),
        ("lemma it(a): a = a proof ... = a qed", "no comparison"),
        ("lemma it(a): a = a proof have x: a >= a proof have y: a <= a qed qed by y", "y is no known fact"),
        ("law wrong(a): a > 0 -> abs(a) = a\nlemma it: true proof qed", "a law is"),
    ],
)
def test_a_fault_in_a_proofs_text_names_its_cause(last, text, message):
    with pytest.raises(InputError, match=message):
        last(text)


def test_laws_that_never_end_are_stopped(last):
    with pytest.raises(StepError, match=r"still apply|nested"):
        last("def f(a) = 0\nlaw again(a): f(a) = f(a + 1)\nlemma it: f(0) = 0 proof qed")
