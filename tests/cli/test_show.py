import json

import pytest

from verify.cli.main import main

SOURCE = """
from verify import *
half = formula("u <= 1/2", symbols={"u": "a probability"})
a = claim("lem:a", "First.", paper=at(10, 1, "lemma"), states=half, checks=cited("a book"),
          steps=[step(50, interval("1 < 2"))])
b = claim("lem:b", "Second.", paper=at(20, 2, "lemma"), checks=interval("u < 1", symbols="u", using=a.formula))
"""


@pytest.fixture
def claims(tmp_path):
    (tmp_path / "mine.py").write_text(SOURCE)
    return ["--claims", str(tmp_path / "mine.py")]


def test_show_gives_both_directions_of_the_graph(claims, capsys):
    assert main(["show", "1", *claims]) == 0
    out = capsys.readouterr().out
    assert all(text in out for text in ("First.", "u: a probability", "a book", "line 50", "Used by: lem:b"))
    assert main(["show", "lem:b", *claims]) == 0
    assert "lem:a (Lemma 1, line 10), checked" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("line", "expected"), [(1, "lem:a"), (19, "lem:a"), (20, "lem:b"), (49, "lem:b"), (52, "lem:a")]
)
def test_a_line_leads_to_its_claim(claims, capsys, line, expected):
    assert main(["show", "--line", str(line), "--json", *claims]) == 0
    assert json.loads(capsys.readouterr().out)["id"] == expected
