import re
from pathlib import Path

import pytest

from verify.cli.main import main
from verify.report import figures

SOURCE = """
from hypothesis import strategies
from verify import *
about = paper("A <b>paper</b>", sections={1: "One", 50: "Two"}, plots=[plot("Rates $", {"_base": "exp(-y*ratio)"})])
ratio = constant("ratio", "0.63", value="1 - 1/e", claim="cor", side="below")
few = family("few", "d", members=range(900), strategy=lambda: strategies.integers(0, 999), examples=30)
f = formula("x < 1000", symbols={"x": "a size"})
leaf = claim('a"]-->b', "t", states=f, paper=at(5),
             checks=[exhaustive(few, f, lambda m: {"x": m}), property_check(few, f, lambda m: {"x": m})])
book = claim("book", "t", paper=at(7, 1, "lemma"), checks=cited("a book"))
cor = claim("cor", "t", paper=at(60, 2, "corollary"), checks=interval("ratio < 1 - 1/e"), depends_on=[leaf, book])
better = claim("better", "t", beyond=True, checks=interval("0.632 < 1 - 1/e"), proof="By hand.")
h = headline(ratio, cor, "the setting")
errors = [erratum(1, "typo", "a slip"), erratum(2, "gap", "a hole", affects=book),
          erratum(3, "false statement", "wrong", printed=interval("e < 2"), repair=cor, affects=cor)]
"""


@pytest.fixture
def report(tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(SOURCE)
    (tmp_path / "empty").mkdir()
    monkeypatch.chdir(tmp_path / "empty")
    return lambda *words: main(["report", "--claims", str(tmp_path / "mine.py"), *words])


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_the_report_says_what_holds_and_is_the_same_for_any_jobs(report, tmp_path):
    assert report("--jobs", "1") == 0
    text = Path("REPORT.md").read_text()
    row = next(line for line in text.splitlines() if "the setting" in line)
    assert all(
        part in row for part in ("0.63 ", "0.632120", "+0.0021205", "1 exhaustive; 1 cited", "no checked repair")
    )
    assert (
        text.index("Line 3, false statement") < text.index("Line 2, gap") < text.index("1 typo") < text.index("a slip")
    )
    assert text.index("### One") < text.index("### Two") < text.index("## Beyond the paper") < text.index("By hand.")
    assert "smallest slack 101" in text
    assert all(unwanted not in text for unwanted in ("<b>", str(tmp_path), "this run", '"]-->b<br>'))
    assert all(f'id="{name}"' in text for name in re.findall(r"\(#((?:claim|headline)-.*?)\)", text))
    assert report("--check", "--jobs", "3") == 0


def test_check_finds_a_stale_report_or_figure_under_any_matplotlib(report, monkeypatch, capsys):
    assert report("--check") == 1
    assert files() == {}
    monkeypatch.setattr(figures, "draw", lambda figure: b"<svg>as one release draws it</svg>\n")
    assert report() == 0
    monkeypatch.setattr(figures, "draw", lambda figure: b"<svg>as another does</svg>\n")
    assert report("--check") == 0
    assert report("--check", "--set", "ratio=0.6") == 1
    assert "Out of date: figures/rates.svg, REPORT.md" in capsys.readouterr().out
    figure = Path("figures/rates.svg")
    figure.write_text(figure.read_text().replace("one", "no"))
    assert report("--check") == 1


def test_a_failed_or_interrupted_run_leaves_the_old_report(report, monkeypatch):
    def interrupt(figure):
        raise KeyboardInterrupt

    monkeypatch.setattr(figures, "draw", lambda figure: b"<svg/>\n")
    assert report() == 0
    before = files()
    assert report("--set", "ratio=0.7") == 1
    with monkeypatch.context() as patch:
        patch.setattr(figures, "draw", interrupt)
        assert report("--set", "ratio=0.6") == 130
    assert files() == before
    assert report("--set", "ratio=0.7", "--force") == 1
    assert all(part in Path("REPORT.md").read_text() for part in ("## Failures", "NO: a check fails", "ratio = 0.7"))
