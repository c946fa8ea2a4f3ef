"""The runner, on the real toolkit with a paper of three claims."""

import shutil

import pytest

from tests.mutants.faults import Fault
from tests.mutants.runner import ROOT, SetupError, check, main, mutated_text, seed

PAPER = """
from verify import claim, exhaustive, family, step

numbers = family("numbers", "Three numbers.", members=[0, 1, 2])
even = claim("even", "Doubles are even.", checks=exhaustive(numbers, "even", lambda n: 2 * n % 2 == 0))
small = claim(
    "small",
    "They are small.",
    checks=exhaustive(numbers, "small", lambda n: n < 5),
    steps=[step(7, exhaustive(numbers, "tiny", lambda n: n < 3))],
)
signed = claim("signed", "They have a sign.", checks=exhaustive(numbers, "signed", lambda n: n >= 0))
"""


@pytest.fixture
def root(tmp_path):
    shutil.copytree(ROOT / "verify", tmp_path / "verify")
    (tmp_path / "claims").mkdir()
    (tmp_path / "claims/__init__.py").write_text(PAPER)
    return tmp_path


def fault(name, old, new, claim="even"):
    return Fault(name, "claims/__init__.py", old, new, [claim])


def rows(capsys):
    return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()[1:]]


def test_only_a_counterexample_catches_a_fault(root, capsys):
    faults = [
        fault("odd", "2 * n", "3 * n"),
        fault("false-step", "n < 3", "n < 2", "small"),
        fault("harmless", "2 * n", "4 * n"),
        fault("check-crashes", "n % 2", "n % 0"),
        Fault("command-crashes", "verify/__main__.py", "import main", "import missing", ["even"]),
    ]
    assert seed(root, faults, fallback=False) == 3
    found = rows(capsys)
    assert found[:4] == [
        "odd even",
        "false-step small (a step at line 7)",
        "harmless SURVIVED",
        "check-crashes SURVIVED (no claim is refuted: even (undecided))",
    ]
    assert found[4].startswith("command-crashes SURVIVED (no claim is refuted: ImportError")
    assert found[5] == "2 of 5 faults caught"
    assert (root / "claims/__init__.py").read_text() == PAPER


def test_a_survivor_meets_the_whole_run(root, capsys):
    assert seed(root, [fault("elsewhere", "n < 5", "n < 1")]) == 0
    assert rows(capsys)[0] == "elsewhere small (in the whole run)"


@pytest.mark.parametrize("named", ["signed", "even"])
def test_a_claim_that_fails_anyway_catches_nothing(root, named):
    (root / "claims/__init__.py").write_text(PAPER.replace("n >= 0", "n > 0"))
    with pytest.raises(SetupError, match=r"without a fault: signed \(refuted\)"):
        seed(root, [fault("harmless", "2 * n", "4 * n", named)])


def test_running_out_of_time_refutes_nothing(root):
    run = check(root, ["even"], seconds=0.001)
    assert (run.status, run.refuted) == (None, ())


@pytest.mark.parametrize(
    ("old", "new", "message"), [("7 * n", "n", "0 times"), ("lambda n", "n", "4 times"), ("2 * n", "2 *", "compiles")]
)
def test_a_fault_that_does_not_apply_is_an_error(root, old, new, message):
    with pytest.raises(SetupError, match=message):
        mutated_text(fault("stale", old, new), root)


def test_an_unknown_name_is_bad_input(capsys):
    assert main(["nothing"]) == 2
    assert "no fault's name begins with 'nothing'" in capsys.readouterr().err
