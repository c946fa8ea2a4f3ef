import re
import shutil
from pathlib import Path

from verify.cli.main import main

RANKING = Path(__file__).parents[2] / "examples/ranking"


def test_another_papers_claims_are_tuned_and_reported(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    claims = ["--claims", str(RANKING)]
    assert main(["check", *claims, "--set", "ratio=0.56"]) == 1
    for command in (["show", "thm:ranking"], ["tune"], ["report"], ["report", "--check"]):
        assert main([*command, *claims]) == 0, command
    out, report = capsys.readouterr().out, "".join(page.read_text() for page in Path().rglob("*.md"))
    assert "--set slope=1 --set ratio=0.63212" in out
    assert "on 343 instances" in report
    assert not re.search("SOCS|correlated", report + out)


def test_the_algorithm_without_its_ranks_is_refuted(tmp_path, capsys):
    folder = shutil.copytree(RANKING, tmp_path / "ranking")
    algorithm = folder / "algorithm.py"
    algorithm.write_text(algorithm.read_text().replace("key=state.notes.get, ", ""))
    assert main(["check", "--claims", str(folder)]) == 1
    assert "alg = 1, opt = 2" in capsys.readouterr().out
