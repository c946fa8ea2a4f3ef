import json
import re
import shlex
from pathlib import Path

import pytest

from verify.cli.main import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:ave this as `([^`]+)`(?:(?!```).)*)?```(\w+)\n(.*?)```", re.DOTALL)


def name(page):
    return page.relative_to(ROOT).as_posix()


def run(command, capsys):
    words = shlex.split(command, comments=True)
    assert words[0] == "socs-verify", "show other commands in a text block"
    patience = ["--timeout=120"] if words[1] in ("prove", "bound") and "--timeout" not in command else []
    return main([*words[1:], *patience]), capsys.readouterr()


def as_pattern(shown):
    """`...` stands for any text, and a line of it for any lines or none."""
    return ".*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n|\.\.\.", shown)))


@pytest.mark.parametrize("page", [p for p in PAGES if re.search("```(sh|console)", p.read_text("utf-8"))], ids=name)
def test_commands_print_what_the_page_shows(page, tmp_path, monkeypatch, capsys):
    for folder in ("examples", "claims", "tests"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    monkeypatch.chdir(tmp_path)
    for file, language, block in BLOCK.findall(re.sub("`.*?`", "", page.read_text("utf-8"))):
        if file:
            Path(file).parent.mkdir(exist_ok=True)
            Path(file).write_text(block)
        elif language == "sh":
            for command in block.splitlines():
                assert run(command, capsys)[0] == int(command.partition("# exit ")[2] or 0), command
        elif language == "console":
            for example in re.split(r"(?m)^\$ ", block)[1:]:
                command, _, shown = example.partition("\n")
                status, printed = run(command, capsys)
                assert status == int(command.partition("# exit ")[2] or status) != 2 or "error" in shown, printed.err
                text = printed.out or printed.err
                assert re.fullmatch(as_pattern(shown), text, re.DOTALL), f"$ {command}\n{text}"


@pytest.mark.parametrize("page", [ROOT / "docs/guide/prover.md", ROOT / "docs/guide/stress.md"], ids=name)
def test_python_examples_pass_their_own_assertions(page):
    code = "".join(block for _, language, block in BLOCK.findall(page.read_text("utf-8")) if language == "python")
    assert "assert" in code
    exec(code, {})


def anchors(page):
    text = re.sub(r"(?s)```.*?```", "", page.read_text("utf-8"))
    headings = {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in re.findall(r"(?m)^#+ (.*)", text)}
    return headings | set(re.findall(r'<a (?:id|name)="(.*?)"', text))


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_to_files_and_headings(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", re.sub("`.*?`", "", page.read_text("utf-8"))):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


@pytest.mark.parametrize(
    ("claim", "setting"),
    [
        ("matching/ratio-from-rate", "matching_ratio=0.6903"),
        ("matching/random-order-ratio-from-rate", "random_order_ratio=0.7051"),
        ("adwords/ratio-from-rate", "adwords_ratio=0.6339"),
        ("display/ratio-from-rate", "display_ratio=0.6442"),
    ],
)
def test_a_ratio_one_step_above_the_readmes_is_refuted(capsys, claim, setting):
    assert main(["check", claim, "--set", setting, "--json"]) == 1
    [result] = [found for found in json.loads(capsys.readouterr().out)["claims"] if found["id"] == claim]
    assert result["verdict"] == "refuted"
    assert {"y": "1"} in [check["witness"] for check in result["checks"]]
