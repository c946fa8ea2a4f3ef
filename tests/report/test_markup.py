import pytest
from markdown_it import MarkdownIt

from verify.report.markup import code, escape, prose, slugs, table


def shown(markdown):
    """The kinds of inline element that a Markdown parser finds, and their text."""
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(markdown)
    return [(child.type, child.content) for token in tokens for child in token.children or ()], tokens[0].type


@pytest.mark.parametrize(
    "text",
    [
        "<script>&amp;",
        "[a](b) ![c](d)",
        "*a* _b_ ~~c~~ `d`",
        "# title",
        "- item",
        "1. one",
        "123) x",
        "> q",
        "a_b \\ |",
    ],
)
def test_text_stays_text(text):
    assert shown(escape(text)) == ([("text", text)], "paragraph_open")


def test_backticks_mark_code_and_nothing_else_does():
    assert shown(prose("see `a*b` and *c*"))[0] == [("text", "see "), ("code_inline", "a*b"), ("text", " and *c*")]


def test_a_cell_cannot_end_its_row():
    found, _ = shown("\n".join(table(["h", "i"], [[code("|a|`b"), escape("c|d\ne")]])))
    assert found[2:] == [("code_inline", "|a|'b"), ("text", "c|d\\ne")]


def test_slugs_are_distinct():
    assert len(set(slugs(["lem:a", "lem/a", "LEM-A", "::"]).values())) == 4
