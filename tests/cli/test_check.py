import json

import pytest

from verify.cli.main import main
from verify.kernel.reals.certificate import check

SOURCE = """
from verify import *
print("noise")
ratio = constant("ratio", "0.63", value="1 - 1/e", claim="cor:ratio")
a = claim("cor:ratio", "t", paper=at(9, 3, "corollary"), checks=interval("1 - exp(-y) >= ratio*y", "0 <= y <= 1"))
x = erratum(12, "typo", "t", printed=interval("e < 2.7"), affects=a)
h = headline(ratio, a, "[bold]setting\\x1b")
"""


@pytest.fixture
def claims(tmp_path):
    (tmp_path / "mine.py").write_text(SOURCE)
    return ["--claims", str(tmp_path / "mine.py")]


def test_json_stands_alone_on_standard_output(claims, capfd):
    assert main(["check", "3", "--json", *claims]) == 0
    data = json.loads(capfd.readouterr().out)
    [claim], [constant], [erratum] = data["claims"], data["constants"], data["errata"]
    assert [claim[key] for key in ("id", "number", "verdict", "overall")] == ["cor:ratio", 3, "proved", "proved"]
    assert (claim["depends_on"], claim["checks"][0]["method"]) == ([], "interval")
    assert (constant["printed"], constant["lower"][:8], constant["verdict"]) == ("0.63", "0.632120", "proved")
    assert (erratum["line"], erratum["kind"]) == (12, "typo")


def test_a_failure_names_the_claim_and_a_witness(claims, capsys):
    assert main(["check", "--set", "ratio=0.6322", *claims]) == 1
    out = capsys.readouterr().out
    assert "refuted    cor:ratio (Corollary 3, line 9)" in out
    assert "witness y = " in out
    assert "[bold]setting\\x1b" in out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--set", "rato=1"], "did you mean ratio"),
        (["--set", "ratio"], "NAME=VALUE"),
        (["--set", "ratio=1/0"], "decimal or a fraction"),
        (["--set", "ratio=1e999999999"], "decimal or a fraction"),
        (["cor:rato"], "did you mean cor:ratio"),
        (["--jobs", "0"], "--jobs"),
        (["--timeout", "nan"], "--timeout"),
    ],
)
def test_bad_options(claims, capsys, words, message):
    assert main(["check", *words, *claims]) == 2
    assert message in capsys.readouterr().err


def test_saved_certificates_pass_the_kernel(claims, tmp_path):
    assert main(["check", "--certificates", str(tmp_path / "out"), *claims]) == 0
    assert check(json.loads((tmp_path / "out" / "cor-ratio.1.json").read_text())) == "proved"


@pytest.mark.parametrize("command", [["check"], ["show", "3"], ["report", "--check"]])
def test_the_seed_reaches_the_run(claims, capfd, command):
    assert main([*command, "--seed", "-1", *claims]) == 2
    assert "--seed must be" in capfd.readouterr().err
