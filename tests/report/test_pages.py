"""Both formats of one small paper, whose every text is awkward."""

import json
import os
import posixpath
import re
import shutil
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from verify.report import figures

TEXT = r"$x$ ` </script><b>bold</b> | \ [a](b) *c* &amp; {{7*7}}"
THEORY = f"""
constant ratio = 0.6
def rate(y: real) = exp(-y)
lemma small: rate(1) <= 0.4 by rate, real
note id "cor:ratio", corollary 2, line 60, "{TEXT}"
theorem main: 1 - rate(1) >= ratio by small
"""
SOURCE = f"""
T = {TEXT!r}
about = paper(T, credit=T, sections={{1: "Errata", 50: T}}, notes=T, plots=[plot(T, {{T: "y"}})])
ratio = constant("ratio", "0.6", T, line=61, value="1 - 1/e", claim="cor:ratio", side="below")
square = define("square(z) = z^2", T)
few = family(T, T, members=[T])
f = formula("square(x) < 1", symbols={{"x": T}})
book = claim("book", T, paper=at(7, 1, "lemma"), checks=cited(T), proof=T)
odd = claim('a"]-->|`</b>$', T, paper=at(8, T, T), depends_on=book, proof_by="ours",
            checks=[interval("e < 3"), exhaustive(few, T, lambda member: True)], steps=[step(9, interval("e > 2"), T)])
better = claim("better", T, beyond=True, checks=interval("0.632 < 1 - 1/e"))
results = [headline(ratio, "cor:ratio", T, note="Only for our variant."), headline(ratio, odd, "second", note=T)]
slips = [
    erratum(3, "gap", "a grave hole", fix=T, reads=T, matters=True, affects=odd, also_at=33,
            printed=exhaustive(few, f, lambda member: {{"x": 2, T: T}})),
    erratum(3, "typo", "a harmless slip"),
    erratum(5, "typo", "an unfair charge", printed=interval("e < 3")),
    clarification(4, T, affects=book),
    dismissed(6, T, checks=interval("e < 3")),
]
"""
_TAGS = "a blockquote code details div em h1 h2 h3 img li p pre span strong summary table tbody td th thead tr ul"


class Parsed(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, *names):
        return [attributes[name] for _, attributes in self.tags for name in names if name in attributes]


@pytest.fixture(scope="module")
def report(report_of):
    found = report_of(SOURCE, THEORY)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(figures, "draw", lambda figure: b"<svg xmlns='http://www.w3.org/2000/svg'/>\n")
        found.write()
        found.write_html()
    return found


@pytest.fixture(scope="module")
def pages(report):
    reader = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    return {path: Parsed(reader.render(text)) for path, text in report.texts.items() if path.endswith(".md")}


def test_the_front_page_is_no_surer_than_the_evidence(report):
    front = report.texts["REPORT.md"]
    first, second = (next(line for line in front.splitlines() if f"#headline-{n})" in line) for n in (2, 1))
    assert ". Only for our variant. | 0.6 | proved end to end | 0.632120… |" in first
    assert "**not proved:** cited" in second
    assert r"$`1 - \mathrm{rate}(1) \ge 0.6`$" in front
    assert "1 check did not pass" in front.partition("## ")[0]
    assert "What is only cited: [Lemma 1]" in front
    assert "No axiom" not in front
    assert "- 1 proved:" in front
    assert "- 2 cited:" in front


def test_only_errata_that_matter_are_in_front_and_only_those_that_hold_are_sent(report):
    front, letter = report.texts["REPORT.md"], report.texts["report/for-the-authors.md"]
    assert [text in front for text in ("a grave hole", "a harmless slip")] == [True, False]
    assert [text in letter for text in ("Lines 3, 33", "a harmless slip", "an unfair charge")] == [True, True, False]
    assert "1 gap and 1 typo." in letter
    assert r"\mathrm{square}(z) = z^{2}" in letter


def test_no_link_of_the_markdown_is_broken(report, pages):
    reached = {"REPORT.md"}
    for path, page in pages.items():
        assert len(page.values("id")) == len(set(page.values("id")))
        for address in page.values("href", "src"):
            file, _, anchor = address.partition("#")
            file = posixpath.normpath(posixpath.join(posixpath.dirname(path), file)) if file else path
            assert (report.folder / file).is_file(), (path, address)
            assert not anchor or anchor in pages[file].values("id"), (path, address)
            reached.add(file)
    assert reached == {"REPORT.md", *(f"report/{file.name}" for file in (report.folder / "report").iterdir())}
    assert pages["report/for-the-authors.md"].values("href") == []


def test_text_stays_text_in_markdown(pages):
    for path, page in pages.items():
        assert {tag for tag, _ in page.tags} <= set(_TAGS.split()) - {"em"}, path
        if path not in ("report/helper-lemmas.md", "report/failures.md"):
            assert TEXT in page.text + "".join(page.values("alt")), path


def test_the_html_is_whole_and_text_stays_text_in_it(report):
    page = Parsed((report.folder / "report.html").read_text("utf-8"))
    ids = page.values("id")
    assert len(ids) == len(set(ids))
    assert all(address[0] == "#" and address[1:] in ids for address in page.values("href"))
    assert all(address.startswith("data:") for address in page.values("src"))
    assert [tag for tag, _ in page.tags].count("script") == 1
    assert page.text.count("bold") == page.text.count("</script><b>bold</b>") > 20
    boxes = {attributes["href"][1:] for _, attributes in page.tags if "data-box" in attributes}
    assert boxes == {name for name in ids if name.startswith("claim-")}
    assert len(boxes) == len(report.context.results.claims)


@pytest.fixture(scope="module")
def seen(report, tmp_path_factory):
    """What `browsing.html` saw, when it used the page at the width of a phone."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("needs chromium on PATH")
    driver = shutil.copy(Path(__file__).with_name("browsing.html"), report.folder)
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    flags += " disable-sync allow-file-access-from-files virtual-time-budget=60000 dump-dom"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [chromium, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={tmp_path_factory.mktemp('user')}"]
    dumped = subprocess.run([*command, Path(driver).as_uri()], capture_output=True, text=True, timeout=300, check=True)
    return json.loads(Parsed(re.search(r"<pre>.*?</pre>", dumped.stdout, re.DOTALL)[0]).text)


def test_search_and_filters_in_a_browser(seen):
    assert seen["at first"] == {"pages": ["page-front"], "entries": []}
    assert seen["a word"]["entries"] == ["line-3"]
    assert seen["a title"]["entries"] == ["claim-book"]
    assert seen["no match"] == {"pages": [], "entries": []}
    assert seen["a filter"]["entries"] == ["claim-book", "claim-a-b"]
    assert seen["a filter and a word"]["entries"] == ["claim-a-b"]


def test_links_and_layout_in_a_browser(seen):
    assert seen["links"] > 30
    assert seen["links that show nothing"] == []
    assert seen["pages wider than the screen"] == []
    assert seen["a fraction is stacked"]
