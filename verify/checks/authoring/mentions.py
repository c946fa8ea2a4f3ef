"""Decimals that a paper prints and no proof uses: other people's results, and examples."""

from dataclasses import dataclass

from verify.checks.authoring.claims import at, number
from verify.checks.authoring.formulas import Authored, Texts, exact_text, texts
from verify.errors import InputError


@dataclass(frozen=True)
class Mention(Authored):
    role: str
    printed: tuple[str, ...]
    text: str
    lines: tuple[int, int] | None


def _mention(role: str, printed: Texts, text: str, lines: tuple[int, int] | None) -> Mention:
    decimals = texts(printed, f"a number of this {role}")
    for decimal in decimals:
        number(decimal, f"a number of this {role}")
    if lines is not None and (not isinstance(lines, tuple) or len(lines) != 2 or at(lines[0]).line > at(lines[1]).line):
        raise InputError(f"`lines` is a pair (first, last), not {lines!r}")
    return Mention(role, decimals, exact_text(text, f"the text of this {role}"), lines)


def cited_result(printed: Texts, source: str, *, lines: tuple[int, int] | None = None) -> Mention:
    """Numbers that the paper quotes from `source`: anywhere, or only within `lines`."""
    return _mention("cited result", printed, source, lines)


def example(printed: Texts, text: str, *, lines: tuple[int, int] | None = None) -> Mention:
    """Numbers that only illustrate: anywhere, or only within `lines`."""
    return _mention("example", printed, text, lines)
