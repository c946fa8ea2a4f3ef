import json

import pytest

from verify.cli.main import main


def run(capsys, *words):
    status = main([*words, "--json"])
    return status, json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("words", "status", "verdict", "witness"),
    [
        (["-x^2<=0"], 0, "proved", None),
        (["x^2>0", "--where", "-1<=x<=1"], 1, "refuted", {"x": "0"}),
        (["x/x >= 1"], 1, "undefined", {"x": "0"}),
        (["integral(1/x, x, 0, 1) > 0", "--timeout", "0.2"], 3, "undecided", None),
    ],
)
def test_each_verdict_has_its_exit_status(capsys, words, status, verdict, witness):
    found, result = run(capsys, "prove", *words)
    assert (found, result["verdict"], result["witness"]) == (status, verdict, witness)


def test_a_saved_certificate_replays_and_holds_the_text(capsys, tmp_path):
    path = tmp_path / "proof.json"
    run(capsys, "prove", "log(x) <= x - 1", "--where", "x > 0", "--certificate", str(path))
    status, result = run(capsys, "replay", str(path))
    assert (status, result["verdict"], result["statement"], result["where"]) == (
        0,
        "proved",
        "log(x) <= x - 1",
        ["x > 0"],
    )


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("1 +* 2 > 0", "column 4"),
        ("foo(x) > 0", "unknown function 'foo'"),
        ("9^9^9^9 > 0", "bits"),
        ("(" * 10_000 + "1" + ")" * 10_000 + " > 0", "nested"),
        ("__import__('os') > 0", "unknown function"),
        ("x + 1", "expected '<'"),
        ("x > \x1b[2J", "\\x1b"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_gets_one_message(capsys, statement, cause):
    assert main(["prove", statement]) == 2
    output = capsys.readouterr()
    assert output.out == ""
    assert cause in output.err
    assert "\x1b" not in output.err


def test_bound_prints_both_enclosures(capsys):
    status, result = run(capsys, "bound", "-x^2", "--where", "1 <= x <= 2", "--digits", "1", "--timeout", "120")
    assert (status, result["min"], result["max"]) == (
        0,
        {"lower": "-4.0", "upper": "-4.0"},
        {"lower": "-1.0", "upper": "-1.0"},
    )
