import re
import shlex
from hashlib import sha256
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
    assert all(part in row for part in ("| 0.63 |", "0.632120…", "**not proved:** cited", "1 exhaustive; 1 cited"))
    assert " ".join(sorted(path.stem for path in Path("report").glob("*.md"))) == (
        "beyond constants errata families figures for-the-authors one results two"
    )
    errata = Path("report/errata.md").read_text()
    assert errata.index("Line 3: false statement") < errata.index("Line 2: gap") < errata.index("Line 1: typo")
    assert "+0.0021205" in Path("report/constants.md").read_text().replace("\\", "")
    everything = b"".join(files().values()).decode()
    assert all(unwanted not in everything for unwanted in ("<b>", str(tmp_path), "this run", "slack", '"]-->b<br>'))
    assert report("--check", "--jobs", "3") == 0


def test_check_finds_a_stale_report_or_figure_under_any_matplotlib(report, monkeypatch, capsys):
    assert report("--check") == 1
    assert files() == {}
    monkeypatch.setattr(figures, "draw", lambda figure: b"<svg>as one release draws it</svg>\n")
    assert report() == 0
    monkeypatch.setattr(figures, "draw", lambda figure: b"<svg>as another does</svg>\n")
    assert report("--check") == 0
    assert report("--check", "--set", "ratio=0.6") == 1
    assert re.search("Out of date: .*report/rates.svg.*REPORT.md", capsys.readouterr().out)
    figure = Path("report/rates.svg")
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
    assert all(part in Path("REPORT.md").read_text() for part in ("did not pass", "NO: a check fails", "ratio = 0.7"))


@pytest.fixture
def quickly(monkeypatch):
    monkeypatch.setattr(figures, "draw", lambda figure: b"<svg/>\n")


@pytest.mark.usefixtures("quickly")
def test_only_files_that_it_wrote_and_nobody_changed_are_removed(report, tmp_path):
    assert report() == 0
    Path("report/copy.md").write_bytes(Path("report/two.md").read_bytes())
    Path("report/notes.md").write_text("mine")
    Path("report/one.md").write_text("A remark.\n" + Path("report/one.md").read_text())
    (tmp_path / "mine.py").write_text(SOURCE.replace('1: "One", 50: "Two"', '1: "All"'))
    assert report() == 0
    assert [Path(f"report/{name}.md").exists() for name in ("copy", "notes", "one", "two")] == [True, True, True, False]
    assert report("--check") == 0


@pytest.mark.usefixtures("quickly")
def test_a_file_of_the_users_is_not_replaced(report, capsys):
    Path("report").mkdir()
    Path("report/errata.md").write_text("mine")
    assert report() == 2
    assert "did not write" in capsys.readouterr().err
    assert files() == {Path("report/errata.md"): b"mine"}
    assert report("--force") == 0


@pytest.mark.usefixtures("quickly")
def test_the_figures_of_an_older_release_are_removed(report):
    Path("figures").mkdir()
    drawing = "<svg/>\n"
    for name in ("rates", "unlisted"):
        stamp = f"<!-- data 00, drawing {sha256(drawing.encode()).hexdigest()[:16]} -->\n"
        Path(f"figures/{name}.svg").write_text(drawing + stamp)
    Path("REPORT.md").write_text("![Rates](figures/rates.svg)")
    assert report() == 0
    assert [path.name for path in Path("figures").iterdir()] == ["unlisted.svg"]


@pytest.mark.usefixtures("quickly")
def test_html_is_written_beside_a_check_and_is_not_compared(report):
    assert report("--output", "there") == 0
    before = files()
    assert report("--check", "--html", "--out", "there") == 0
    assert files().keys() - before.keys() == {Path("there/report.html")}
    assert before.items() <= files().items()


@pytest.mark.usefixtures("quickly")
def test_the_command_on_the_front_page_is_real(report, tmp_path, monkeypatch, capsys):
    assert report() == 0
    [command] = re.findall(r"^socs-verify (.*)", Path("REPORT.md").read_text(), re.MULTILINE)
    monkeypatch.chdir(tmp_path)
    capsys.readouterr()
    assert main([*shlex.split(command), "--jobs", "1"]) == 0
    assert "ratio = 0.63 (the setting)" in capsys.readouterr().out
