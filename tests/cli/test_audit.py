import io
import json

import pytest

from verify.cli.main import main

PAPER = r"""\newtheorem{theorem}{Theorem} \newtheorem{lemma}[theorem]{Lemma}
Earlier work reached $0.666$.
\begin{lemma}\label{lem:shift} The shift is $0.417$, and the slope $\frac{1}{15}$. \end{lemma}
\begin{theorem} The ratio is $1 - 1/e > 0.632$. \end{theorem}
For instance, take $0.25$.
"""
CLAIMS = """
from verify import at, cited, cited_result, claim, constant, erratum, example

shift = constant("shift", "0.417", line=3)
slope = constant("slope", "1/15", line=3)
ratio = constant("ratio", "0.632", line=4)
lemma = claim("lem:shift", "The shift.", paper=at(3, 1, "lemma"), checks=cited("the paper"))
theorem = claim("main", "The ratio.", paper=at(4, 2, "theorem"), checks=cited("the paper"))
mentions = [cited_result("0.666", "earlier work"), example("0.25", "an instance", lines=(5, 5))]
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(paper, *options, claims=None):
        (tmp_path / "paper.tex").write_text(paper)
        if claims:
            (tmp_path / "my_claims.py").write_text(claims)
            options = (*options, "--claims", "my_claims.py")
        status = main(["audit", "paper.tex", *options])
        captured = capsys.readouterr()
        return status, captured.out + captured.err

    return command


def test_a_failure_is_printed_as_a_compiler_would(run):
    status, output = run("$1+1=2$, $e = 6$, $x < 1$\n$e^{0.2} \\cdot 0.8 < 0.97$")
    assert status == 1
    assert output.splitlines() == [
        r"paper.tex:2: fails: e^{0.2} \cdot 0.8 < 0.97: the left side is 0.977122; < 0.98 holds",
        "Checked 2 of 4 relations: 1 hold, 1 fail. Not checked: 0 doubtful, 1 between numbers, "
        "1 with variables (--all says why). Numbered statements: 0.",
    ]


def test_all_lists_statements_and_reasons_for_skips(run):
    status, output = run(PAPER + "$e = 6$ \\input{absent}", "--all")
    assert status == 0
    assert "paper.tex:3: Lemma 1 (lem:shift)" in output
    assert "paper.tex:6: skipped: e = 6: e may be a variable" in output
    assert "paper.tex:6: warning: input file absent" in output


def test_json(run):
    data = json.loads(run(PAPER, "--json")[1])
    assert data["statements"][1] == {"kind": "theorem", "number": "2", "label": None, "file": "paper.tex", "line": 4}
    assert data["relations"] == [
        {"file": "paper.tex", "line": 4, "latex": "1 - 1/e > 0.632", "verdict": "holds", "reason": "exactly"}
        | {"where": [], "witness": None, "values": None, "read_from": []}
    ]


def test_bad_input_exits_with_2(run):
    assert run("%PDF-1.5") == (
        2,
        "socs-verify: error: paper.tex is a PDF; give the LaTeX source (on arXiv: 'TeX Source')\n",
    )


def test_an_ascii_terminal_gets_escapes(tmp_path, monkeypatch):
    (tmp_path / "paper.tex").write_text("$2 ≤ 1/2$", encoding="utf-8")
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="ascii", write_through=True)
    monkeypatch.setattr("sys.stdout", terminal)
    assert main(["audit", str(tmp_path / "paper.tex")]) == 1
    assert rb"2 \u2264 1/2" in terminal.buffer.getvalue()


def test_the_source_cannot_drive_the_terminal(run):
    output = run("$1 + \x1b[2] = 3$ \\input{a\x1bb}", "--all")[1]
    assert "\x1b" not in output
    assert output.count(r"\x1b") >= 2


@pytest.mark.parametrize("lines_before", [0, 40])
def test_a_paper_that_matches_its_claims_passes_even_in_a_shifted_copy(run, lines_before):
    status, output = run("\n" * lines_before + PAPER, claims=CLAIMS)
    assert status == 0
    assert "2 of 2 statements, 4 of 4 decimals, 3 of 3 constants" in output


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("For instance", r"\begin{lemma}\label{new}\end{lemma}", "paper.tex:5: error: Lemma 3 (new) has no claim"),
        ("Earlier work", r"\stepcounter{theorem}", "lem:shift is Lemma 2 in the paper, but its claim says Lemma 1"),
        ("{Lemma}", "{Fact}", "lem:shift is Fact 1 in the paper"),
        ("lem:shift", "lem:other", "has the label lem:other, but its claim has the id lem:shift"),
        (r"\begin{theorem}", "", "the claim main says it is Theorem 2, but no statement matches it"),
        ("0.666", "0.667", "paper.tex:2: error: 0.667 is not a named constant, a cited result or an example"),
        ("{15}", "{16}", "paper.tex:3: error: the constant slope is 1/15, which the paper does not print"),
        ("The ratio is", "\n" * 9, "the constant ratio is 0.632, which the paper does not print here; the nearest is"),
        ("For instance", "\n" * 9, "0.25 is not a named constant"),
    ],
)
def test_each_mismatch_with_the_claims_is_an_error(run, old, new, message):
    status, output = run(PAPER.replace(old, new), claims=CLAIMS)
    assert status == 1
    assert message in output


def test_a_recorded_misprint_is_accounted_for_and_pointed_out(run):
    claims = CLAIMS + 'slip = erratum(6, "typo", "The shift is printed as 0.413.")'
    status, output = run(PAPER + "Let $c = 0.413$.\nSo $c = 0.417$.", "--json", claims=claims)
    ties = json.loads(output)["ties"]
    assert (status, ties["problems"]) == (0, [])
    assert [(note["line"], note["message"]) for note in ties["look_alikes"]] == [
        (6, "0.413 looks like 0.417 (shift, line 3): only the last digit differs")
    ]


@pytest.mark.parametrize(("fix", "status"), [("Write 0.631.", 0), ("Write 0.6315.", 1)])
def test_a_constant_may_stand_in_the_repair_of_its_line(run, fix, status):
    repaired = f'better = constant("better", "0.631", line=4)\nslip = erratum(4, "typo", "A slip.", fix="{fix}")'
    assert run(PAPER, claims=CLAIMS + repaired)[0] == status


def test_a_float_among_the_mentions_is_refused(run):
    status, output = run(PAPER, claims=CLAIMS.replace('"0.666"', "0.666"))
    assert status == 2
    assert "not exact" in output


def test_doubtful_relations_leave_the_status_and_thin_coverage_is_said_plainly(run):
    status, output = run(r"Let $x \in [0,2]$. We may assume that the load is light. Then $x^2 \le x$.")
    assert status == 0
    assert r"paper.tex:1: doubtful: x^2 \le x: at x = 2, the left side is 4 and the right side is 2" in output
    assert "None of the relations could be checked" in output


def test_progress_goes_to_standard_error(tmp_path, capsys):
    (tmp_path / "paper.tex").write_text("$x + x = 2x$. " * 25)
    assert main(["audit", str(tmp_path / "paper.tex"), "--json", "--jobs", "1"]) == 0
    captured = capsys.readouterr()
    assert json.loads(captured.out)["coverage"]["holds"] == 25
    assert captured.err.splitlines()[-1] == "audit: 25 of 25 relations with variables tried"


def test_the_page_typesets_each_relation_in_its_sentence_and_escapes_the_text(run, tmp_path):
    paper = r"For <script>all</script> $x > 0$, clearly $\frac{x}{2} \ge x^2$. Also $\text{<b>} = 1 + 1 = 2$."
    assert run(paper, "--html", "audit.html")[0] == 1
    page = (tmp_path / "audit.html").read_text("utf-8")
    assert page.index('id="fails"') < page.index("<mfrac>") < page.index("clearly") < page.index('id="holds"')
    assert "<script" not in page
    assert "<b>" not in page


def test_the_page_never_replaces_a_source(run, tmp_path):
    assert run("$1 + 1 = 2$", "--html", "paper.tex")[0] == 2
    assert (tmp_path / "paper.tex").read_text() == "$1 + 1 = 2$"
