"""Markdown from users' text, which must never become markup itself."""

import re
from collections.abc import Iterable, Mapping, Sequence

from verify.checks.authoring.claims import Claim
from verify.errors import printable

Lines = list[str]
_SPECIAL = re.compile(r"[\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_])|^[-+=]")


def escape(plain: str) -> str:
    escaped = _SPECIAL.sub(lambda match: "\\" + match[0], printable(plain))
    escaped = re.sub(r"^(\d+)([.)] )", r"\1\\\2", escaped)
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def code(formula: str) -> str:
    return "`" + printable(formula).replace("`", "'") + "`" if formula else ""


def fenced(text: str) -> Lines:
    return ["```text", *(printable(line).replace("`", "'") for line in text.split("\n")), "```"]


def prose(text: str) -> str:
    """Escaped text, in which backticks still mark code."""
    pieces = re.split(r"`([^`]+)`", text)
    return "".join(code(piece) if index % 2 else escape(piece) for index, piece in enumerate(pieces))


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Lines:
    """Columns with nothing in them are left out."""
    columns = [column for column in zip(header, *rows, strict=True) if any(column[1:])]
    lines = [f"| {' | '.join(map(_cell, row))} |" for row in zip(*columns, strict=True)]
    return [lines[0], "|" + "---|" * len(columns), *lines[1:], ""] if lines else []


def _cell(text: str) -> str:
    return re.sub(r"(?<!\\)\|", r"\\|", text)


def folded(summary: str, lines: Lines) -> Lines:
    return [f"<details><summary>{summary}</summary>", "", *lines, "", "</details>", ""] if lines else []


def slugs(names: Iterable[str]) -> dict[str, str]:
    """A distinct word for each name, safe in a link or as a file's name."""
    found: dict[str, str] = {}
    for name in names:
        slug = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:60] or "item"
        while slug in found.values():
            slug += "-x"
        found[name] = slug
    return found


def link(claim: Claim, anchors: Mapping[str, str]) -> str:
    return f"[{escape(claim.title)}](#claim-{anchors[claim.id]})"
