"""TeX source as tokens that know their place, and a stream that reads arguments from them."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from verify.errors import InputError

END_OF_FILE = "\\end of file"  # no source can spell these two
VERBATIM = "\\verbatim text"
PARAGRAPH = "\\par"

_TOKEN = re.compile(
    r"""(?P<word>[^\W\d_]+)
      | (?P<space>[ \t\n\f\xa0]+)
      | (?P<comment>%[^\n]*(?:\n[ \t]*(?![ \t\n]))?)
      | (?P<verbatim>\\begin[ ]*\{(?P<name>(?:[BL]?[vV]erbatim|lstlisting|minted|comment|alltt|filecontents)\*?)\}
            .*?(?:\\end[ ]*\{(?P=name)\}|\Z)
          | \\(?:url|href|path|nolinkurl|lstinline|mintinline\{\w+\})(?:\[[^]\n]{0,200}\])?\{[^{}\n]{0,2000}\}
          | \\(?:[vV]erb\*?|lstinline(?:\[[^]\n]{0,200}\])?|mintinline\{\w+\})
            (?P<mark>[^a-zA-Z@\s{}\\])[^\n]{0,2000}?(?P=mark))
      | \\[a-zA-Z@]+ | \\. | .""",
    re.VERBOSE | re.DOTALL,
)
_SILENCER = re.compile(r"\baudit:\s*ignore\b")


class Token(NamedTuple):
    """A command, a run of letters, a space or one other character. `depth` counts the macros it came through."""

    text: str
    file: str
    line: int
    depth: int = 0


def tokenize(source: str, file: str) -> tuple[list[Token], set[int]]:
    """The tokens outside comments, and the lines that a comment silences."""
    tokens: list[Token] = []
    silenced = set()
    line = 1
    for match in _TOKEN.finditer(source):
        text, kind = match[0], match.lastgroup
        if kind == "space":
            tokens.append(Token(PARAGRAPH if text.count("\n") > 1 else " ", file, line))
        elif kind == "comment":
            if _SILENCER.search(text):
                silenced.add(line)
        else:
            tokens.append(Token(VERBATIM if kind == "verbatim" else "\\ " if text == "\\\n" else text, file, line))
        line += text.count("\n")
    return tokens, silenced


def spell(tokens: Iterable[Token]) -> str:
    """Tokens as source text again, on one line."""
    parts: list[str] = []
    for token in tokens:
        if parts and token.text[0].isalpha() and parts[-1][0] == "\\" and parts[-1][-1].isalpha():
            parts.append(" ")
        parts.append(token.text)
    return " ".join("".join(parts).split())


def closing(texts: Sequence[str], start: int, limit: int = 2000) -> int:
    """The index of the brace that closes the one at `start`; `start` itself if there is none within `limit`."""
    depth = 0
    for index in range(start, min(len(texts), start + limit)):
        depth += (texts[index] == "{") - (texts[index] == "}")
        if depth <= 0:
            return index
    return start


class Stream:
    """Tokens still to be read. Its budget grows with the sources, which keeps all work linear in their size."""

    def __init__(self) -> None:
        self._pending: list[Token] = []
        self.budget = 500_000

    def push(self, tokens: Sequence[Token]) -> None:
        self.budget -= len(tokens)
        if self.budget < 0 and tokens:
            raise InputError(
                f"{tokens[0].file}:{tokens[0].line}: the text grows past the limit as it is read; "
                "look for a recursive macro or unclosed braces"
            )
        self._pending.extend(reversed(tokens))

    def pop(self) -> Token | None:
        return self._pending.pop() if self._pending else None

    def peek(self) -> str:
        """The next token's text, after dropping spaces."""
        while self._pending and self._pending[-1].text == " ":
            self._pending.pop()
        return self._pending[-1].text if self._pending else END_OF_FILE

    def accept(self, text: str) -> bool:
        found = self.peek() == text
        if found:
            self._pending.pop()
        return found

    def skip(self, pattern: re.Pattern[str]) -> bool:
        """Drop the next few tokens if they spell `pattern`."""
        found = pattern.match("".join(token.text for token in self._pending[:-30:-1]))
        length = found.end() if found else 0
        while length > 0:
            length -= len(self._pending.pop().text)
        return bool(found)

    def single(self) -> list[Token]:
        """One TeX token, which is one letter of a word; nothing at the end of a file."""
        if self.peek() == END_OF_FILE:
            return []
        token = self._pending.pop()
        if token.text[0] != "\\" and len(token.text) > 1:
            self._pending.append(token._replace(text=token.text[1:]))
            token = token._replace(text=token.text[0])
        return [token]

    def argument(self) -> list[Token]:
        """A braced group's content, or one token."""
        if self.accept("{"):
            return self.until("}") or []
        return [] if self.peek() == "}" else self.single()

    def name(self) -> str:
        return spell(self.argument())

    def optional(self) -> list[Token] | None:
        if self.peek() != "[":
            return None
        bracket = self._pending.pop()
        content = self.until("]")
        if content is None:
            self._pending.append(bracket)
        return content

    def until(self, closer: str) -> list[Token] | None:
        """The tokens before the next `closer` outside braces, which is dropped. If there is none, nothing is read."""
        taken: list[Token] = []
        depth = 0
        while self._pending and self._pending[-1].text != END_OF_FILE:
            token = self._pending.pop()
            if token.text == closer and depth == 0:
                return taken
            taken.append(token)
            depth += (token.text == "{") - (token.text == "}")
            if depth < 0:
                break
        self.push(taken)
        return None

    def rest_of_file(self) -> Iterable[Token]:
        """Read on, for as long as the caller does, up to the end of the current file."""
        while self._pending and self._pending[-1].text != END_OF_FILE:
            yield self._pending.pop()
