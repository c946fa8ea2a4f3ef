import json

import pytest

from verify.cli.main import main

THEORY = """
constant ratio = 0.6
var y : real
def rate(y) = exp(-y)

lemma helper(y): 0 <= y <= 1 -> 1 - rate(y) >= ratio * y by rate, real

note id "cor:ratio", corollary 3, line 40, "A <b>ratio</b> | \x1b[31m."
theorem main: 1 - rate(1) >= ratio by helper(1)

note id "lem:open", lemma 4, line 60
lemma open(y): y * y >= 0
"""
PYTHON = """
from verify import *
old = retired({"old:ratio": "cor:ratio", "old_ratio": "ratio"})
later = claim("later", "t", checks=interval("1 < 2"), depends_on=["old:ratio", "lem:open"])
main = headline("ratio", ["cor:ratio", later], "setting")
"""


@pytest.fixture
def command(tmp_path, capfd):
    folder = tmp_path / "paper"
    folder.mkdir()
    (folder / "rates.thy").write_text(THEORY)
    (folder / "glue.py").write_text(PYTHON)

    def command(*words):
        status = main([*map(str, words), *(["--claims", str(folder), "--jobs", "1"] if words[0] != "replay" else [])])
        return status, *capfd.readouterr()

    return command


def test_check_lists_the_papers_claims_and_counts_the_helpers(command):
    status, out, _ = command("check")
    assert (status, "rates.helper" in out, "1 helper lemma (1 proved)" in out) == (0, False, True)
    assert "Corollary 3: proved end to end; later: exhaustive" in out


def test_json_has_the_statement_and_the_edges(command):
    claims = {claim["id"]: claim for claim in json.loads(command("check", "3", "--json")[1])["claims"]}
    assert claims["cor:ratio"]["statement"] == "theorem main: 1 - rate(1) >= ratio"
    assert claims["cor:ratio"]["depends_on"] == claims["cor:ratio"]["checked_edges"] == ["rates.helper"]


def test_a_failed_step_is_printed_with_its_place_and_facts(command):
    status, out, _ = command("check", "--set", "ratio=0.64")
    assert status == 1
    assert all(text in out for text in ("rates.thy, line 6", "facts in scope", "reason", "witness y = "))


def test_show_prints_the_statement_its_proof_and_its_users(command):
    status, out, _ = command("show", "--line", 45)
    assert (status, "\x1b" in out) == (0, False)
    assert all(text in out for text in ("theorem main: 1 - rate(1)", "by helper(1)", "Used by: later"))
    assert "Used by: cor:ratio" in command("show", "rates.helper")[1]


def test_retired_names_lead_to_the_new_ones_with_a_note(command):
    status, out, err = command("show", "old:ratio", "--set", "old_ratio=0.61", "--json")
    assert (status, json.loads(out)["id"]) == (0, "cor:ratio")
    assert err.count("old:ratio is retired; cor:ratio replaces it") == err.count("old_ratio is retired") == 1
    assert command("check", "--set", "old_ratio=0.64")[0] == 1


def test_a_saved_proof_and_its_certificates_replay(command, tmp_path):
    assert command("check", "3", "--proof", tmp_path / "proof.json", "--certificates", tmp_path / "leaves")[0] == 0
    status, out, _ = command("replay", tmp_path / "proof.json", "--json")
    assert (status, json.loads(out)["axioms"]) == (0, [])
    assert command("replay", tmp_path / "leaves" / "rates-helper.1.json")[0] == 0


def test_a_saved_proof_has_the_constants_in_force(command, tmp_path):
    assert command("check", "3", "--set", "ratio=0.625", "--proof", tmp_path / "proof.json")[0] == 0
    assert "ratio = 0.6\n" not in json.loads((tmp_path / "proof.json").read_text())["definitions"]
    assert command("replay", tmp_path / "proof.json")[0] == 0


def test_no_proof_is_saved_of_what_is_not_proved(command, tmp_path):
    (path := tmp_path / "proof.json").write_text("old")
    assert command("check", "rates.helper", "--set", "ratio=0.7", "--proof", path)[0] == 1
    assert path.read_text() == "old"


@pytest.mark.parametrize(
    ("ids", "message"),
    [([], "one claim"), (["3", "4"], "one claim"), (["later"], "statement of a theory"), (["4"], "no proof to save")],
)
def test_proofs_that_cannot_be_saved(command, tmp_path, ids, message):
    status, _, err = command("check", *ids, "--proof", tmp_path / "proof.json")
    assert (status, message in err, (tmp_path / "proof.json").exists()) == (2, True, False)


def test_tune_follows_the_real_leaves(command):
    status, out, _ = command("tune", "ratio", "--json")
    assert (status, json.loads(out)["tuned"][0]["after"]) == (0, "0.63212")


def test_the_report_says_what_is_proved_end_to_end_and_escapes_notes(command, tmp_path):
    assert command("report", "--out", tmp_path)[0] == 0
    text = "".join(page.read_text() for page in (tmp_path / "REPORT.md", *(tmp_path / "report").glob("*.md")))
    assert all(part in text for part in ("#claim-cor-ratio) (proved end to end)", "#claim-later) (exhaustive)"))
    assert "theorem main: 1 - rate(1) >= ratio\n" in text
    assert not any(raw in text for raw in ("<b>", "\x1b", str(tmp_path)))
    assert "helper" not in text.partition("```mermaid")[2].partition("```")[0]
    assert command("report", "--check", "--seed", 5, "--out", tmp_path)[0] == 0


def test_checking_one_statement_reads_only_the_theories_that_it_needs(tmp_path, capsys):
    (tmp_path / "good.thy").write_text('note id "lem:good", lemma 1, line 5\nlemma good(n: nat): n + 1 > n proof qed\n')
    (tmp_path / "broken.thy").write_text("lemma broken: 1 +\n")
    for word in ("lem:good", "1"):
        assert main(["check", word, "--claims", str(tmp_path)]) == 0
    assert main(["check", "--claims", str(tmp_path)]) == 2
    assert "broken.thy, line 1" in capsys.readouterr().err


@pytest.mark.parametrize(
    "check",
    [
        "interval('x <= 1/2', where='x <= cap')",
        "exhaustive(family('one', 'One.', members=[1]), 'It is 1/2.', lambda _, constants: 2 * constants['cap'] == 1)",
    ],
)
def test_a_claim_that_is_checked_alone_still_sees_the_constants_of_every_theory(tmp_path, check):
    (tmp_path / "numbers.thy").write_text("constant cap = 0.5\n")
    (tmp_path / "paper.py").write_text(f"from verify import *\nit = claim('it', 'text', checks={check})\n")
    assert main(["check", "it", "--claims", str(tmp_path)]) == 0


def test_an_imported_name_hides_the_librarys_also_in_a_saved_proof(tmp_path):
    (tmp_path / "mine.thy").write_text("import sums\ndef size(k: nat) = k + 1\n")
    statement = "theorem both: size(2) = 3 and sums.size(range(2)) = 2 by size, size_range(2)"
    (tmp_path / "use.thy").write_text(f"import mine\n{statement}\n")
    proof = str(tmp_path / "proof.json")
    assert main(["check", "use.both", "--claims", str(tmp_path), "--proof", proof]) == 0
    assert main(["replay", proof]) == 0
