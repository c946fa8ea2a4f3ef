import json
import signal
import subprocess
import sys
from time import process_time

import pytest

from verify.budget import budget
from verify.cli.main import main
from verify.errors import InputError
from verify.kernel.reals.certificate import MAX_BYTES

ENCLOSE = ["enclose", 0, 64]
GOOD = {"version": 1, "statement": "exp(x) > 2", "where": ["x >= 1"], "verdict": "proved"}
GOOD |= {"terms": [], "proof": [ENCLOSE]}
needs_timer = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no timer signals")


@pytest.fixture
def replay(tmp_path, capsys):
    def run(content, *options):
        path = tmp_path / "certificate.json"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return main(["replay", str(path), *options]), *capsys.readouterr()

    return run


def test_shows_what_was_proved(replay):
    assert replay(GOOD) == (0, "proved: exp(x) > 2\n  where x >= 1\n", "")


@pytest.mark.parametrize(
    ("statement", "verdict", "status"),
    [("exp(x) >= 1 + x", "proved", 0), ("x^2 > 0", "refuted", 1), ("x/x >= 1", "undefined", 1)],
)
def test_replays_what_prove_saves(statement, verdict, status, tmp_path, capsys):
    path = str(tmp_path / "saved.json")
    assert main(["prove", statement, "--certificate", path]) == status
    capsys.readouterr()
    assert main(["replay", path, "--json"]) == status
    result = json.loads(capsys.readouterr().out)
    assert (result["verdict"], result["statement"]) == (verdict, statement)
    assert result["witness"] == ({"x": "0"} if status else None)


def test_a_rejected_proof_is_undecided(replay):
    status, out, _ = replay(GOOD | {"statement": "exp(x) > 3"})
    assert status == 3
    assert out.startswith("undecided: the certificate is rejected: step 1 (enclose)")


def test_names_cannot_drive_the_terminal(replay):
    witness = {"x": "0", "\x1b[2J\ud800": "1"}
    status, out, _ = replay(
        GOOD | {"where": [], "verdict": "refuted", "witness": witness, "way": 0, "proof": [ENCLOSE] * 3}
    )
    assert status == 1
    assert r"at \x1b[2J\ud800 = 1" in out


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "truncated"),
        (json.dumps(GOOD)[:-9], "truncated"),
        ("[]", "not a certificate"),
        (json.dumps(GOOD)[:-1] + ', "statement": "1 > 2"}', "repeated"),
        ('{"version": ' + "1" * 5000 + "}", "not a certificate"),
        ("[" * 1_000_000, "nested too deeply"),
        (" " * (MAX_BYTES + 1), "larger than"),
        (GOOD | {"version": 3}, "unknown certificate version 3"),
        (GOOD | {"statement": "(" * 9999}, "nested more than"),
    ],
    ids=range(9),
)
def test_bad_files_are_refused(replay, content, message):
    status, out, err = replay(content, "--json")
    assert (status, out) == (2, "")
    assert message in err


def test_a_missing_file(tmp_path, capsys):
    assert main(["replay", str(tmp_path / "none.json")]) == 2
    assert "cannot read" in capsys.readouterr().err


@needs_timer
def test_endless_work_is_stopped(replay):
    slow = {"statement": "sin(a*b*c*d*f*g*h*i) > 0", "where": [f"1 <= {name} <= 2" for name in "abcdfghi"]}
    status, _, err = replay(GOOD | slow | {"proof": [["enclose", 10, 8192]]}, "--timeout", "0.2")
    assert status == 2
    assert "more than 0.2 s" in err
    assert replay(GOOD, "--timeout", "nan")[0] == 2


@needs_timer
def test_memory_is_limited():
    with pytest.raises(InputError, match="1 MB"), budget(10, megabytes=1):
        [b"x" * (10_000 + k % 2) for k in range(200_000)]


@needs_timer
@pytest.mark.parametrize("is_inside", [True, False])
def test_an_inner_budget_leaves_the_outer_one_in_force(is_inside):
    def work(seconds):
        end = process_time() + seconds
        while process_time() < end:
            pass

    def nested():
        with budget(10):
            work(2 * is_inside)
        work(2 * (not is_inside))

    with pytest.raises(InputError, match=r"more than 0\.1 s"), budget(0.1):
        nested()
    assert signal.getitimer(signal.ITIMER_PROF) == (0, 0)


def test_imports_nothing_of_the_search(tmp_path):
    path = tmp_path / "certificate.json"
    path.write_text(json.dumps(GOOD))
    script = "import sys; from verify.cli.main import main; main(['replay', sys.argv[1]]); print(*sys.modules)"
    out = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True, check=True).stdout
    assert out.startswith("proved")
    modules = set(out.splitlines()[-1].split())
    ours = {name for name in modules if name.startswith("verify.") and not name.startswith("verify.kernel")}
    assert ours == {
        f"verify.{name}"
        for name in ("budget", "errors", "files", "moved", "cli", "cli.faults", "cli.main", "cli.replay", "cli.status")
    }
    assert not modules & {"sympy", "scipy", "numpy", "claims"}
