"""The words of a theory file, grouped by declaration."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeVar

from verify.kernel.logic.types import LogicError
from verify.kernel.reals import parser

MAX_CHARACTERS, MAX_DECLARATIONS, MAX_WORDS = 1_000_000, 2_000, 20_000
STATEMENTS = ("lemma", "theorem", "law")
DECLARATIONS = ("import", "type", "var", "given", "constant", "let", "def", "assume", "note", "example", *STATEMENTS)
PROOF_WORDS = ("by", "proof", "induction")
KEYWORDS = {*DECLARATIONS, *PROOF_WORDS, "theory", "qed", "have", "obtain", "base", "step", "fun", "forall", "exists"}
KEYWORDS |= {"if", "then", "else", "and", "or", "not", "in", "true", "false", *parser.RESERVED}
THEORY_NAME = re.compile(r"\w[\w.-]{0,60}(?:/\w[\w.-]{0,60}){0,10}")
_NAME = parser.NAME.pattern
_NUMBER = r"(?:[0-9]+(?:\.[0-9]+)?|(?<![\w)])\.[0-9]+)(?:[eE][-+]?[0-9]+)?"  # `1.` ends a binder, as in `i < 1. a`
_TOKEN = re.compile(rf'#.*|"[^"]*"|{_NUMBER}|\'?{_NAME}(?:\.{_NAME})?|<->|->|\.\.\.|::|\*\*|[<>=!:]=|\S')
_SPELLINGS = parser.SPELLINGS | {"=": "=", "==": "="}
_Item = TypeVar("_Item")


class LocatedError(LogicError):
    """An error that already names its file and line."""


class Token(NamedTuple):
    text: str
    line: int
    start: int
    end: int


@dataclass(frozen=True)
class Declaration:
    file: str
    source: str  # the text of the whole file
    tokens: Sequence[Token]

    @property
    def word(self) -> str:
        return self.tokens[0].text

    def place(self, index: int = 0) -> str:
        return f"{self.file}, line {self.tokens[min(index, len(self.tokens) - 1)].line}"

    def text(self, first: int = 0, end: int | None = None) -> str:
        """The source of these tokens, as it was written."""
        chosen = self.tokens[first:end]
        return self.source[chosen[0].start : chosen[-1].end] if chosen else ""


def declarations(file: str, source: str, line: int = 1) -> Iterator[Declaration]:
    """A declaration starts with its keyword in the first column, and runs up to the next one."""
    if len(source) > MAX_CHARACTERS:
        line += source.count("\n", 0, MAX_CHARACTERS)
        raise LocatedError(f"{file}, line {line}: the text passes the limit of {MAX_CHARACTERS:,} characters")
    tokens: list[Token] = []
    position, count = 0, 1
    for match in _TOKEN.finditer(source):
        word, (start, end) = match[0], match.span()
        line += source.count("\n", position, start)
        position = start
        if tokens and word in DECLARATIONS and source[position - 1] == "\n":
            yield Declaration(file, source, tokens)
            tokens, count = [], count + 1
        if count > MAX_DECLARATIONS:
            raise LocatedError(f"{file}, line {line}: a theory passes the limit of {MAX_DECLARATIONS:,} declarations")
        if len(tokens) == MAX_WORDS:
            raise LocatedError(f"{file}, line {line}: a declaration passes the limit of {MAX_WORDS:,} words and signs")
        if word[0] != "#":
            tokens.append(Token(_SPELLINGS.get(word, word), line, start, end))
    if tokens:
        yield Declaration(file, source, tokens)


@lru_cache(maxsize=1 << 12)
def is_name(text: str) -> bool:
    return text not in KEYWORDS and all(map(parser.NAME.fullmatch, text.split(".")))


class Cursor:
    """A position in one declaration."""

    def __init__(self, declaration: Declaration, at: int = 0) -> None:
        self.declaration, self.at = declaration, at
        self._words = [token.text for token in declaration.tokens]

    def peek(self, ahead: int = 0) -> str:
        try:
            return self._words[self.at + ahead]
        except IndexError:
            return ""

    def advance(self) -> str:
        self.at += 1
        return self.peek(-1)

    def take(self, *options: str) -> str:
        return self.advance() if self.peek() in options else ""

    def found(self) -> str:
        return f"found {self.peek()[:40]!r}" if self.peek() else "found the end of the declaration"

    def expect(self, *options: str) -> str:
        if self.peek() not in options:
            raise LogicError(f"expected {' or '.join(map(repr, options))}, {self.found()}")
        return self.advance()

    def name(self) -> str:
        """A name to declare or bind."""
        if not is_name(self.peek()) or "." in self.peek():
            raise LogicError(f"expected a name, {self.found()}")
        return self.advance()

    def listed(self, item: Callable[[], _Item], end: str = "") -> list[_Item]:
        items = [item()]
        while self.take(","):
            items.append(item())
        if end:
            self.expect(end)
        return items
