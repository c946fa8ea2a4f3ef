import json
import re
import shlex
from pathlib import Path

import pytest

from verify.cli.main import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("line", "".join(blocks("README.md", "sh")).splitlines())
def test_the_readmes_commands_run(line, monkeypatch):
    monkeypatch.chdir(ROOT)
    command, _, status = line.partition("# exit ")
    assert main(shlex.split(command)[1:]) == int(status or 0)


def test_the_provers_page_shows_what_it_prints(capsys):
    for example in "".join(blocks("docs/guide/prover.md", "console")).split("$ ")[1:]:
        command, _, output = example.partition("\n")
        main([*shlex.split(command)[1:], "--timeout=120"])
        assert capsys.readouterr().out == output


@pytest.mark.parametrize("page", ["docs/guide/prover.md", "docs/guide/stress.md"])
def test_python_examples_pass_their_own_assertions(page):
    code = "".join(blocks(page, "python"))
    assert "assert" in code
    exec(code, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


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
