import re
import shutil
from pathlib import Path

from verify.cli.main import main

DOCS = Path(__file__).parents[2] / "docs/guide"


def test_the_tutorial_works_from_an_empty_folder(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text = (DOCS / "tutorial.md").read_text()
    names = iter(re.findall(r"ave this as `(.*?)`", text))
    Path("ranking").mkdir()
    for language, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "python":
            name = next(names)
            assert block == (DOCS / "tutorial" / name).read_text()
            Path(name).write_text(block)
            continue
        for line in block.splitlines():
            command, _, status = line.partition("# exit ")
            assert main(command.split()[1:]) == int(status or 0), line
    out, report = capsys.readouterr().out, "".join(page.read_text() for page in Path().rglob("*.md"))
    assert "--set slope=1 --set ratio=0.63212" in out
    assert "on 343 instances" in report
    assert not re.search("SOCS|correlated", report + out)


def test_the_algorithm_without_its_ranks_is_refuted(tmp_path, capsys):
    folder = shutil.copytree(DOCS / "tutorial" / "ranking", tmp_path / "ranking")
    algorithm = folder / "algorithm.py"
    algorithm.write_text(algorithm.read_text().replace("key=state.notes.get, ", ""))
    assert main(["check", "--claims", str(folder)]) == 1
    assert "alg = 1, opt = 2" in capsys.readouterr().out
