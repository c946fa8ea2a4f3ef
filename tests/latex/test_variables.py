"""Relations with variables. Witnesses are rechecked with Python's own arithmetic."""

import json
import math
import re
from fractions import Fraction
from pathlib import Path

import pytest

from verify import InputError
from verify.latex import audit

PREAMBLE = "\\newtheorem{lemma}{Lemma} \\newtheorem{theorem}{Theorem}\n"


def wordings(name):
    lines = (Path(__file__).parent / "wordings" / f"{name}.tex").read_text().splitlines()
    return [pytest.param(line, id=f"line-{number}") for number, line in enumerate(lines[1:], 2)]


@pytest.mark.parametrize("text", wordings("holds"))
def test_true_claims_hold(verdicts, text):
    assert set(verdicts(PREAMBLE + text)) == {"holds"}


@pytest.mark.parametrize("text", wordings("fails"))
def test_false_claims_fail(verdicts, text):
    assert verdicts(PREAMBLE + text).count("fails") == 1


@pytest.mark.parametrize("text", wordings("silent"))
def test_what_only_looks_false_raises_no_alarm(read, text):
    result = read(PREAMBLE + text)
    assert result.coverage["total"]
    assert not result.failures


def test_a_failure_has_its_witness_its_values_and_the_lines_of_its_range(read):
    text = r"""\begin{lemma} Let $0 < \eta < 1$. All is well. \end{lemma}
    \begin{proof} Define $h(t) = -\ln(1-t)$.
    Suppose $\eta \ge 1/2$.
    Then $h(\eta) \le \eta + \eta^2$. \end{proof}"""
    [failure] = read(PREAMBLE + text).failures
    eta = Fraction(failure.witness["eta"])
    assert 0.5 <= eta < 1
    assert [float(value) for value in failure.values] == pytest.approx([-math.log(1 - eta), eta + eta**2], rel=1e-5)
    assert -math.log(1 - eta) > eta + eta**2
    assert failure.where == ("0 < eta", "eta < 1", "eta >= 1/2")
    assert (failure.line, {source.line for source in failure.read_from}) == (5, {2, 3, 4})


def test_a_witness_meets_an_equation_among_the_conditions(read):
    [failure] = read(r"For all $a, b > 0$ with $a + b = 1$, we have $a^2 + b^2 \le 3ab$.").failures
    a, b = (Fraction(failure.witness[name]) for name in "ab")
    assert (a + b, min(a, b) > 0, a * a + b * b > 3 * a * b) == (1, True, True)


@pytest.mark.parametrize(("kind", "failures"), [("integer", 0), ("real", 1)])
def test_integers_are_told_from_reals(read, kind, failures):
    assert len(read(rf"For every {kind} $n \ge 0$, $n^2 \ge n$.").failures) == failures


def test_a_hypothesis_ends_with_its_proof(verdicts):
    lemma = r"\begin{lemma} Let $x \in [0,2]$. \end{lemma} \begin{proof} So $x^2 \le x$. \end{proof}"
    assert verdicts(PREAMBLE + lemma + r" So $x^3 \le x$.") == ["fails"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"For $x \in [0,1]$, $\log(1+x) \ge x$.", ["holds"]),
        (r"For $x \in [0,1]$, $\log(1+x) \ge x$. All logarithms are natural.", ["fails"]),
        (r"For $x \in [0,1]$, $\log(1+x) \ge 2x$.", ["fails"]),
        (r"For $x \in [0,1]$, $\log(1+x) \le x/2$.", ["doubtful"]),
        (r"For $x > 0$, $x/2x = x^2/2$.", ["holds"]),
    ],
)
def test_a_relation_fails_only_if_every_reading_does(verdicts, text, expected):
    assert verdicts(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        r"For $x > 0$, $1/x$ is decreasing. For all real $y$, $1/y$ is decreasing in $y$.",
        r"For $x > 0$, $x^2 \ge 0$. Let $f$ be a map. Then $f(x+y) = f(x) + f(y)$.",
        r"For $x > 0$, $x^2 \ge 0$. Let $A$ and $B$ be matrices. Then $AB = BA$.",
        r"For $x > 0$, $x^2 \ge 0$. One finds $uvw = wvu$.",
        r"For $x > 0$, $x^2 \ge 0$. One finds $u^3 + vw \ge 0$.",
        r"For $x > 0$, $x^2 \ge 0$. If $y > 1$ and $y < 0$, then $y^2 < y - 5$.",
        r"For $x > 0$, $x^2 \ge 0$. We know that $2a + b \le 3$. Hence $2a + b \le 3$.",
    ],
)
def test_what_is_not_shown_does_not_hold(verdicts, text):
    assert verdicts(text).count("holds") == 1


def test_a_step_that_no_range_could_save_fails_without_one(verdicts):
    assert verdicts(r"Now $1 - z \ge e^{-z}$. Also $2z \le z$.") == ["fails", "skipped"]


def test_an_unread_assumption_makes_a_failure_doubtful(read):
    result = read("Let $x \\in [0,2]$.\nWe may assume that the load is light.\nThen $x^2 \\le x$.")
    [relation] = result.relations
    assert (relation.verdict, result.failures, result.coverage["checked"]) == ("doubtful", (), 0)
    assert 1 < Fraction(relation.witness["x"]) <= 2
    assert "line 2 assumes something in words" in relation.reason


def test_a_function_by_cases_and_a_family_are_written_out(verdicts):
    cases = r"Let $g(y) = \begin{cases} y & \text{if } y \le 1, \\ 2 - y & \text{otherwise.} \end{cases}$"
    assert verdicts(cases + r" Then $g(3) = -1$ and $g(1/2) > 1$.") == ["holds", "fails"]
    assert verdicts(r"Define $F_t(x) := x/t$. Then $F_2(6) = 3$ and $F_3(6) = 3$.") == ["holds", "fails"]


def test_its_derivative_refers_to_the_function_just_shown(verdicts):
    text = r"The function is \[ x e^{-x} . \] Its derivative is $(1-x) e^{-x}$; it equals $\frac12$ at $x = 0$."
    assert verdicts(text) == ["holds", "fails"]


def test_a_comment_silences_a_relation_with_variables(verdicts):
    assert verdicts("For all $x > 0$, $x^2 \\ge x$. % audit: ignore") == []


def test_the_result_does_not_depend_on_the_number_of_processes(tmp_path):
    (path := tmp_path / "a.tex").write_text("\n\n".join(rf"For $x > 0$, $x^2 + {k} \ge 8x$." for k in range(1, 27)))
    seen = []
    shared = audit(path, jobs=2, progress=lambda done, total: seen.append((done, total)))
    assert shared.to_json() == audit(path).to_json()
    assert [relation.verdict for relation in shared.relations] == ["fails"] * 15 + ["holds"] * 11
    assert seen == [(done, 26) for done in range(1, 27)]
    with pytest.raises(InputError, match="at least 1"):
        audit(path, jobs=0)


def test_small_documents_by_another_author(shared, read):
    for line in (shared / "cases" / "latex-statements.jsonl").read_text().splitlines():
        case = json.loads(line)
        result = read(case["tex"])
        assert [failure.line for failure in result.failures] == [case["line"]] * (case["expect"] == "fails"), case["id"]
        if case["expect"] == "holds":
            assert "holds" in {r.verdict for r in result.relations if r.line == case["line"]}, case["id"]


def test_a_failure_among_words_that_are_not_english_is_only_doubtful(verdicts):
    step = r"\[ Z = (a+b)^2 = a^2 + 3ab + b^2 . \]"
    assert verdicts("Wir rechnen nun ganz einfach weiter. " * 12 + step) == ["doubtful"]
    assert verdicts("We now go on with the sum. " * 12 + step) == ["fails"]


def test_an_equation_from_anywhere_in_the_document_may_rescue_a_step(read):
    [relation] = read("We get \\[ Z = u^3 + v = uv + u^2 . \\]\n\\section{Notation}\nAs always, $v = u^2$.").relations
    assert relation.verdict == "doubtful"
    assert relation.reason.endswith("it may hold if v = u^2, as line 3 has it")


def test_a_remark_on_equality_does_not_narrow_the_range(read):
    [relation] = read(r"For $s \ge 0$ we have $s^2 + 1 \ge 2s$, with equality at $s = 1$.").relations
    assert (relation.verdict, relation.where) == ("holds", ("s >= 0",))


def test_a_proof_never_rests_on_what_only_one_branch_of_a_function_needs(read):
    result = read(r"Let $m > 0$ be even. Then $\binom{m}{r} \le m^r$ and $(m-r)! \ge 1$.")
    assert not any(re.search(r"gamma|-m >", text) for relation in result.relations for text in relation.where)


def test_a_sum_over_pairs_is_not_read_as_one_over_a_range(read):
    assert not read(r"For $m \ge 2$, $\sum_{i \le j \le m} 1 = m - i + 1$.").relations
