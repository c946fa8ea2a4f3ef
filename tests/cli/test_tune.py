import json
from fractions import Fraction

import pytest

from verify.cli.main import main

# The ratio is at most the cut and at most 1 - cut^2, so the best is the golden section, 0.6180339...
SOURCE = """
from verify import *
ratio = constant("ratio", "0.5")
cut = constant("cut", "0.55", free=("0", "1"))
loss = constant("loss", "0.4", free=("0", "1"))
spare = constant("spare", "0.5", free=("0", "1"))
low = claim("low", "t", checks=interval("x^2 <= loss", "0 <= x <= cut"))
top = claim("top", "t", checks=interval("ratio <= min(x, 1 - loss)", "cut <= x <= 1"), depends_on=low)
other = claim("other", "t", checks=interval("spare > 0"))
h = headline(ratio, top, "setting")
"""


def tuned(tmp_path, capsys, source, *words):
    (tmp_path / "mine.py").write_text(source)
    status = main(["tune", "--json", "--jobs", "1", "--claims", str(tmp_path / "mine.py"), *words])
    return status, json.loads(capsys.readouterr().out)["tuned"][0]


def test_coupled_constants_reach_the_optimum_and_the_options_reproduce_it(tmp_path, capsys):
    status, found = tuned(tmp_path, capsys, SOURCE, "--digits", "4")
    assert (status, found["after"], found["free"]) == (0, "0.618", ["cut", "loss"])
    assert main(["check", "--claims", str(tmp_path / "mine.py"), *found["options"].split()]) == 0


def test_a_constant_that_is_set_stays(tmp_path, capsys):
    _, found = tuned(tmp_path, capsys, SOURCE, "--set", "cut=0.7", "--digits", "2")
    assert (found["set"]["cut"], Fraction(found["after"])) == ("0.7", Fraction("0.51"))


def test_an_upper_bound_is_made_small(tmp_path, capsys):
    source = """
from verify import *
cost = constant("cost", "3", value="wait + 2/wait", claim="a", side="above")
wait = constant("wait", "1", free=("0.5", "4"))
a = claim("a", "t", checks=interval("wait + 2/wait <= cost"))
"""
    assert tuned(tmp_path, capsys, source, "cost", "--digits", "3")[1]["set"] == {"wait": "1.4", "cost": "2.829"}


def test_a_candidate_that_a_python_check_rejects_is_not_offered(tmp_path, capsys):
    guard = "exhaustive(family('f', 'd', members=[1]), 'words', lambda m, constants: constants['cut'] < 0.56)"
    status, found = tuned(
        tmp_path, capsys, SOURCE.replace("depends_on=low", f"depends_on=low, steps=[step(1, {guard})]")
    )
    assert (status, found["after"], found["options"]) == (3, None, "")


@pytest.mark.parametrize(("name", "message"), [("rato", "did you mean ratio"), ("spare", "nothing to tune")])
def test_bad_targets(tmp_path, capsys, name, message):
    (tmp_path / "mine.py").write_text(SOURCE)
    assert main(["tune", name, "--claims", str(tmp_path / "mine.py")]) == 2
    assert message in capsys.readouterr().err
