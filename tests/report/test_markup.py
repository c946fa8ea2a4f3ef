import pytest
from markdown_it import MarkdownIt

from verify.report.blocks import Code, Link, Listing, Page, Paragraph, Strong, Table
from verify.report.formulas.typesetter import Typesetter
from verify.report.markup import markdown, slugs

AWKWARD = ["<script>&amp;", "[a](b) ![c](d)", "*a* _b_ ~~c~~ `d`", "# title", "- item", "1. one", "123) x", "> q"]
AWKWARD += ["a_b \\ |", "\\|", "``` `", "7.", "==="]


def parsed(*blocks):
    """The tokens after the title."""
    text = markdown([Page("front", "title", blocks)])["REPORT.md"]
    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(text)[3:]


def inline(*blocks):
    children = [child for token in parsed(*blocks) for child in token.children or ()]
    return [(child.type, child.content) for child in children if child.content or child.type != "text"]


@pytest.mark.parametrize("text", AWKWARD)
def test_text_stays_text_and_code_stays_code(text):
    assert parsed(Paragraph(text))[0].type == "paragraph_open"
    assert inline(Paragraph(text)) == [("text", text)]
    assert inline(Paragraph(Code(text))) == [("code_inline", text)]
    assert inline(Table(["h", "i"], [[Code(text), text]]))[2:] == [("code_inline", text), ("text", text)]
    assert inline(Paragraph(Strong(text))) == [("strong_open", ""), ("text", text), ("strong_close", "")]
    assert [token.content for token in parsed(Listing(f"{text}\n```"))] == [f"{text}\n```\n"]


def test_a_dollar_sign_is_kept_from_the_maths_beside_it():
    found = inline(Paragraph(Typesetter({}).prose("$`x`$")))
    dollar = [("html_inline", "<span>"), ("text", "$"), ("html_inline", "</span>")]
    assert found == [*dollar, ("code_inline", "x"), *dollar]


def test_an_exclamation_mark_makes_no_image_of_a_link():
    assert inline(Paragraph(["look!", Link("here", "page-front")]))[:2] == [("text", "look!"), ("link_open", "")]


def test_a_line_break_cannot_end_a_row():
    assert inline(Table(["h"], [["c|d\ne"]]))[1:] == [("text", "c|d\\ne")]


def test_slugs_are_distinct():
    assert len({"errata", *slugs(["lem:a", "lem/a", "LEM-A", "::", "Errata"], ["errata"]).values()}) == 6
