from xml.etree import ElementTree

import pytest

from verify.report.html.mathml import mathml
from verify.report.html.page import render_page


def test_a_fraction_and_a_name():
    row = ElementTree.fromstring(mathml(r"\frac{1}{2} \lt \mathrm{my\_rate}"))[0]
    assert [(part.tag, "".join(part.itertext())) for part in row] == [("mfrac", "12"), ("mo", "<"), ("mi", "my_rate")]


@pytest.mark.parametrize(
    "latex",
    [
        r"\text{</math><script>alert(1)</script>}",
        r"\text{&#x3C;script&#x3E; &lt;b&gt;}",
        r"\href{javascript:alert(1)}{x}",
        r'\style{background:url(x)" onclick="y}{x}',
        r'\hspace{1em" onclick="y}',
        r"\verb|<img src=x>|",
        r"a < b & c > d",
        r"\left( <b>",
        "\\text{\x1b\x00}",
    ],
)
def test_no_latex_becomes_markup(latex):
    for element in ElementTree.fromstring(mathml(latex)).iter():
        assert element.tag == "code" or element.tag.startswith("m")
        assert not element.attrib.keys() & {"href", "style", "onclick", "src"}


@pytest.mark.parametrize("latex", [r"\def\a{\a\a}\a", "x^", "{" * 5000, "x" * 30_000])
def test_what_cannot_be_typeset_is_shown_as_it_is(latex):
    assert mathml(latex) == f"<code>{latex}</code>"


def test_the_shell_escapes_its_title():
    assert "<title>&lt;/title&gt;\\x1b</title>" in render_page("page.html", "</title>\x1b")
