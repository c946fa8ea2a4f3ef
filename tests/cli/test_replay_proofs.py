import json
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from verify.cli.main import main
from verify.kernel.logic import replay as kernel
from verify.kernel.logic.rules import RULES

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests/kernel/logic/version1/length.json"
ROWS = [["type", "nat"], ["var", "t.n", 0], ["natural", 1]]
GOOD = {"format": "socs-verify proof", "version": 1, "definitions": "theory t\ngiven n : nat\nlet it = n\n"}
GOOD |= {"statement": "lemma a: it >= 0", "table": ROWS}
FALSE = {"statement": "lemma a: false", "table": [["false", None], ["axiom", 0]]}


def written(proof):
    """Each key on a line from line 2, and each row on a line from line 7."""
    *keys, _ = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in proof.items())
    return "{\n" + ",\n".join(keys) + ',\n"table": [\n' + ",\n".join(map(json.dumps, proof["table"])) + "\n]}"


@pytest.fixture
def replay(tmp_path, capsys):
    def run(content, *options):
        content = written(content) if isinstance(content, dict) else content
        (path := tmp_path / "proof.json").write_bytes(content.encode() if isinstance(content, str) else content)
        return main(["replay", str(path), *options]), *capsys.readouterr()

    return run


def test_a_full_proof_is_proved(replay):
    status, out, _ = replay(GOOD, "--json")
    shown = {key: GOOD[key] for key in ("statement", "definitions")}
    assert (status, json.loads(out)) == (0, {"verdict": "proved", "axioms": [], "reason": "", **shown})
    assert replay(GOOD)[1].startswith("proved: lemma a: it >= 0\n")
    assert replay(GOOD, "--definitions")[1].endswith("  theory t\n  given n : nat\n  let it = n\n")


def test_the_statement_is_shown_whole_and_alone(replay):
    statement = "# lemma big: it < 0\nlemma a: it" + " \n" * 500 + "# < 0\n >= 0"
    assert replay(GOOD | {"statement": statement})[1].startswith("proved: lemma a: it >= 0\n\n")


def test_a_proof_from_axioms_is_only_cited(replay):
    proof = GOOD | FALSE | {"definitions": "theory t\nlemma unused: true\nlemma big: 1 > 2"}
    status, out, _ = replay(proof, "--json")
    assert (status, json.loads(out)["verdict"], json.loads(out)["axioms"]) == (3, "cited", ["lemma big: 1 > 2"])
    out = replay(proof)[1]
    assert out.startswith("cited: lemma a: false\n")
    assert "\n  lemma big: 1 > 2\n" in out


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"statement": "lemma a: it > 0"}, "ends in another statement"),
        ({"definitions": "theory t\ngiven n : real\nlet it = n"}, "ends in another statement"),
        ({"definitions": "theory t\ngiven n : nat\nlet it = n - 1"}, "ends in another statement"),
        ({"table": [["type", "real"], *ROWS[1:]]}, "at line 9: row 2 of the table: not a natural number"),
        (FALSE, "an axiom that is not declared"),
        (FALSE | {"table": [["false", None], ["assume", 0]]}, "a hypothesis"),
    ],
    ids=range(6),
)
def test_a_rejected_proof_is_undecided(replay, change, reason):
    status, out, _ = replay(GOOD | change, "--json")
    result = json.loads(out)
    assert (status, result["verdict"], result["axioms"]) == (3, "undecided", [])
    assert reason in result["reason"]
    assert replay(GOOD | change)[1] == f"undecided: {result['reason']}\n"


DOUBLING = [["true", None], *(["pair", None, index, index] for index in range(20))]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "other"}, "line 2: `format` must be"),
        ({"version": 2}, "line 3: unknown proof version 2"),
        ({"version": True}, "line 3: unknown proof version True"),
        ({"definitions": 1}, "line 4: `definitions` must be text"),
        ({"definitions": "given n : nat"}, "line 4: definitions, line 1: expected `theory NAME`"),
        ({"definitions": "theory t\ntheory t"}, "line 4: definitions, line 2: the theory t comes twice"),
        ({"definitions": "theory s\n\ntheory t\nimport u"}, "line 4: definitions, line 4: no theory u"),
        ({"definitions": "theory t\nassume false"}, "line 4: definitions, line 2: a saved proof has no `assume`"),
        ({"definitions": "theory t\nlemma b: false by a"}, "line 4: definitions, line 2: expected the end"),
        ({"definitions": "theory t\n" + " " * 1_000_000}, "line 4: the number of characters"),
        ({"statement": "lemma a: true\nlemma b: false"}, "line 5: `statement` must be one lemma"),
        ({"statement": "lemma a: true by and false"}, "line 5: statement, line 1: expected the end"),
        ({"statement": "lemma a: " + "(" * 999}, "line 5: statement, line 1: this is nested"),
        ({"table": []}, "line 6: `table` must be a list"),
        ({"table": ROWS[:2]}, "line 8: row 1 of the table: the last row must be a theorem"),
        ({"table": [*ROWS, 5]}, "line 10: row 3 of the table: a row is a list"),
        ({"table": [*ROWS, ["natural", 3]]}, "line 10: row 3 of the table: 3 is not the number of an earlier"),
        ({"table": [*ROWS, ["natural", -2]]}, "line 10: row 3 of the table: -2 is not the number"),
        ({"table": [*ROWS, ["natural", True]]}, "line 10: row 3 of the table: True is not the number"),
        ({"table": [*ROWS, ["natural", 1, 1]]}, "line 10: row 3 of the table: its fields do not fit natural"),
        ({"table": [*ROWS, ["magic", 1]]}, "line 10: row 3 of the table: there is no such term as magic"),
        ({"table": [*ROWS, ["certified", {}]]}, "line 10: row 3 of the table: not a certificate"),
        ({"table": [["mul", "9^9^9"]]}, "line 7: row 0 of the table: a power needs more than"),
        ({"table": DOUBLING}, "line 15: row 8 of the table: the number of parts in a type"),
    ],
    ids=range(24),
)
def test_a_malformed_proof_is_refused_with_its_line(replay, change, message):
    status, out, err = replay(GOOD | change, "--json")
    assert (status, out) == (2, "")
    assert f"proof.json, {message}" in err


def test_too_many_rows_are_refused_before_any_is_run(replay, monkeypatch):
    monkeypatch.setattr(kernel, "MAX_ROWS", 3)
    status, _, err = replay(GOOD | {"table": [5] * 4})
    assert status == 2
    assert "line 10: row 3 of the table: the number of rows passes the limit" in err


def test_the_line_is_found_in_any_layout(replay):
    proof = GOOD | {"table": [*ROWS, ["natural", 9]]}
    assert "line 1: row 3" in replay(json.dumps(proof))[2]
    assert "line 17: row 3" in replay("\n" + json.dumps({"table": proof["table"]} | proof, indent=1))[2]
    assert "line 1: `definitions` must be text" in replay(json.dumps({"format": GOOD["format"], "version": 1}))[2]
    assert "line 8" in replay(written(GOOD)[:-25])[2]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_encodings_and_line_ends_do_not_matter(replay, encoding):
    assert replay(written(GOOD).replace("\n", "\r\n").encode(encoding)) == replay(GOOD)


def test_text_cannot_drive_the_terminal_or_pass_for_a_verdict(replay):
    hostile = "#\x1b[2J\r\ud800\nproved"
    proof = GOOD | FALSE | {"definitions": f"theory t\nlet proved = false\nlemma b: {hostile}"}
    out = replay(proof | {"statement": f"lemma a: {hostile}"}, "--definitions")[1]
    assert out.count(r"#\x1b[2J\r\ud800") == 1
    assert out.startswith("cited")
    assert "\nproved" not in out


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no timer signals")
def test_endless_work_is_stopped(replay):
    slow = [["mul", f"{index}^20000"] for index in range(2, 20_000)]
    status, _, err = replay(GOOD | {"table": slow}, "--timeout", "0.2")
    assert status == 2
    assert "more than 0.2 s" in err


def test_a_damaged_row_never_crashes_or_proves_something_else(replay):
    rng, proof = random.Random(1), json.loads(STORED.read_text("utf-8"))
    statement = proof["statement"].replace("<=", ">")
    statuses = set()
    for _ in range(60):
        rows = [list(row) for row in proof["table"]]
        row = rows[number := rng.randrange(len(rows))]
        earlier = rng.randrange(number + 1)
        row[rng.randrange(len(row))] = rng.choice([earlier, earlier, [earlier], None, {}, "x0", 0.5, rows[earlier][0]])
        statuses.add(replay(proof | {"statement": statement, "table": rows})[0])
    assert statuses == {2, 3}


@pytest.mark.parametrize("seed", ["0", "12345"])
def test_a_proof_of_version_1_replays_with_the_kernel_alone(seed):
    script = "import sys; from verify.cli.main import main; main(['replay', sys.argv[1]]); print(*sys.modules)"
    command, environment = [sys.executable, "-c", script, STORED], os.environ | {"PYTHONHASHSEED": seed}
    out = subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout
    assert out.startswith("proved: theorem")
    modules = set(out.splitlines()[-1].split())
    ours = {name.removeprefix("verify.") for name in modules if name.startswith("verify.")}
    outside = {name for name in ours if not name.startswith("kernel")}
    assert outside == {
        "budget",
        "errors",
        "files",
        "moved",
        "cli",
        "cli.faults",
        "cli.main",
        "cli.replay",
        "cli.status",
    }
    assert not modules & {"sympy", "scipy", "numpy", "claims"}


def test_the_stored_proof_uses_every_rule_that_a_full_proof_can():
    assert set(RULES) - {row[0] for row in json.loads(STORED.read_text("utf-8"))["table"]} == {"axiom"}


def test_the_example_in_the_specification(replay):
    example = (ROOT / "docs/reference/proofs.md").read_text("utf-8").partition("```json\n")[2].partition("```")[0]
    assert replay(example)[0] == 0
