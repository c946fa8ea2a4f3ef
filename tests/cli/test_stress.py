import json
import shlex
from dataclasses import replace

import pytest

from verify.cli import stress as command
from verify.cli.main import main
from verify.online.stress import THEOREMS, theorem_named

QUICK = ["--effort", "3", "--steps", "10"]


@pytest.mark.parametrize(("number", "y"), [*((theorem.number, "1") for theorem in THEOREMS), (5, "2"), (38, "0.8")])
def test_run_shows_the_same_value_and_guarantee(number, y, tmp_path, capsys):
    theorem = theorem_named(number)
    assert main(["stress", theorem.label, "--y", y, "--out", str(tmp_path / "wörst one.json"), "--json", *QUICK]) == 0
    found = json.loads(capsys.readouterr().out)
    assert main([*shlex.split(found["command"])[1:], "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    agent = report["agents"][found["agent"]]
    assert (agent["value"], agent["guarantee"]) == (found["value"], found["guarantee"])
    assert (report["guaranteed_by"], found["y"], found["outcome"]) == (f"Theorem {theorem.number}", float(y), "holds")
    assert found["slack"]["lower"] - 1e-12 <= found["value"] - found["guarantee"] <= found["slack"]["upper"] + 1e-12


def test_the_same_seed_writes_the_same_file(tmp_path, capsys):
    outputs = []
    for _ in range(2):
        assert main(["stress", "20", "--seed", "7", "--out", str(tmp_path / "a.json"), *QUICK]) == 0
        outputs.append((capsys.readouterr().out, (tmp_path / "a.json").read_bytes()))
    assert outputs[0] == outputs[1]
    assert "worse ones may exist" in outputs[0][0]


def test_a_false_rate_gets_a_saved_counterexample(monkeypatch, tmp_path, capsys):
    too_good = replace(theorem_named(10), rate=theorem_named(5).rate)  # true only for pairs
    monkeypatch.setattr(command, "theorem_named", lambda name: too_good)
    assert main(["stress", "10", "--out", str(tmp_path / "a.json"), *QUICK]) == 1
    assert "COUNTEREXAMPLE" in capsys.readouterr().out
    assert (tmp_path / "a.json").is_file()


def test_overlapping_enclosures_decide_nothing(monkeypatch, capsys):
    vague = replace(theorem_named(10), rate=lambda y: (0, 1))
    monkeypatch.setattr(command, "theorem_named", lambda name: vague)
    assert main(["stress", "10", *QUICK]) == 3
    assert "Undecided" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["11"], "choose from 5 (thm:stochastic-ocs)"),
        (["10", "--y", "1.5"], "y must be from 0.01 to 1"),
        (["5", "--y", "0"], "y must be from 0.01 to 8"),
        (["10", "--effort", "-1"], "the effort"),
        (["10", "--steps", "0"], "the number of steps"),
        (["5", "--y", "4", "--steps", "2", "--effort", "0"], "allow more steps"),
        (["10", "--out", "no/such/folder.json"], "a folder that exists"),
    ],
)
def test_bad_input_names_its_cause(words, cause, capsys):
    assert main(["stress", *words]) == 2
    out, err = capsys.readouterr()
    assert (out, cause in err) == ("", True)


@pytest.mark.parametrize("y", ["nan", "1/0", "1e999999999", "-1"])
def test_y_is_a_short_exact_number(y, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["stress", "10", "--y", y])
    assert "such as 0.5" in capsys.readouterr().err
