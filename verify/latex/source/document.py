"""One pass over a document: its statements, its formulas with the prose around them, and its decimals."""

import re
from dataclasses import dataclass, field
from itertools import accumulate

from verify.latex.source.files import Sources
from verify.latex.source.numbering import Numbering, Statement
from verify.latex.source.reader import Notice, Reader, is_package
from verify.latex.source.tokens import PARAGRAPH, Token, spell

MAX_FORMULA_TOKENS = 20_000
MAX_FORMULA_NESTING = 60
_CONTEXT_TOKENS = 120
_DISPLAYS = re.compile(
    r"\\begin ((equation|align|alignat|flalign|gather|multline|eqnarray|IEEEeqnarray|displaymath|math|dmath)\*?)"
)
_CLOSERS = {"$": "$", "\\(": "\\)", "\\[": "\\]", "\\ensuremath": "}"}
_PICTURES = re.compile(r"\\(begin|end) (tikzpicture|asy|picture|pspicture|axis|tikzcd|thebibliography)\*?")
# Commands whose first argument is not part of the text: names, lengths and struck-out words.
_NOT_TEXT = re.compile(
    r"\\([cC]?ref|eqref|autoref|pageref|cite[a-z]*|includegraphics|[hv]space|color|textcolor|scalebox|bibitem"
    r"|sout|xout|st|deleted|linespread|setstretch|tikzset|pgfplotsset|begin (align(ed)?at\*?|IEEEeqnarray\*?|array))"
)


@dataclass(frozen=True)
class Formula:
    """The tokens between math delimiters, and the text on each side, with its formulas in dollar signs."""

    tokens: tuple[Token, ...]
    inline: bool
    before: str
    after: str


@dataclass
class Document:
    """`lines` holds the running text of each source line, macros expanded, without drawing instructions."""

    statements: list[Statement] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)
    lines: dict[tuple[str, int], str] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    silenced: set[tuple[str, int]] = field(default_factory=set)
    files: set[str] = field(default_factory=set)


def read_document(sources: Sources, name: str) -> Document:
    reader = Reader(sources, name)
    numbering = Numbering(reader)
    body: list[Token] = []
    begun = False
    for token in reader:
        if is_package(token.file):
            if token.text[0] == "\\":
                numbering.read(token)
            continue
        if token.text == "\\end document":
            break
        if token.text == "\\begin document" and not begun:
            begun = True
            body = _front_matter(body)
        if token.text[0] == "\\":
            numbering.read(token)
            if _NOT_TEXT.fullmatch(token.text):
                reader.stream.accept("*")
                reader.stream.optional()
                reader.stream.optional()
                reader.stream.argument()
        if token.text != "\\label":
            body.append(token)
    formulas, lines = _split(body, reader)
    return Document(numbering.statements, formulas, lines, reader.warnings, reader.silenced, reader.files)


def _front_matter(preamble: list[Token]) -> list[Token]:
    """Of the preamble, only the title and the abstract are printed."""
    kept: list[Token] = []
    depth, closer = 0, ""
    for token in preamble:
        if closer:
            kept.append(token)
            depth += (token.text == "{") - (token.text == "}")
            if token.text == closer and depth <= 0:
                kept.append(token._replace(text=PARAGRAPH))
                closer = ""
        elif token.text in ("\\title", "\\abstract", "\\begin abstract"):
            depth, closer = 0, "\\end abstract" if " " in token.text else "}"
    return kept


def _split(body: list[Token], reader: Reader) -> tuple[list[Formula], dict[tuple[str, int], str]]:
    prose: list[str] = []
    found: list[tuple[int, list[Token], bool]] = []
    lines: dict[tuple[str, int], list[Token]] = {}
    pictures = position = 0
    while position < len(body):
        token = body[position]
        shown = [token]
        display = _DISPLAYS.fullmatch(token.text)
        if display or token.text in _CLOSERS:
            inline = (
                not display and token.text != "\\[" and [t.text for t in body[position : position + 2]] != ["$", "$"]
            )
            shown, position, closed = _formula(body, position, f"\\end {display[1]}" if display else "")
            nesting = max(accumulate((part.text == "{") - (part.text == "}") for part in shown), default=0)
            if not closed:
                reader.warn(token, "this formula or a brace in it is never closed; it is not checked")
            elif len(shown) > MAX_FORMULA_TOKENS or nesting > MAX_FORMULA_NESTING:
                reader.warn(token, "this formula is past the limit of length or nesting; it is not checked")
            else:
                found.append((len(prose), shown, inline))
            prose.append(f"${spell(shown[:20] + shown[20:][-20:])}$")
            shown = [token._replace(text=" "), *shown, body[position - 1]._replace(text=" ")]
        else:
            position += 1
            if picture := _PICTURES.fullmatch(token.text):
                pictures = max(0, pictures + (1 if picture[1] == "begin" else -1))
            prose.append(token.text + " " if token.text[0] == "\\" else token.text)
            if pictures:
                continue
        for part in shown:
            lines.setdefault((part.file, part.line), []).append(part)
    formulas = [
        Formula(
            tuple(tokens),
            inline,
            "".join(prose[max(0, at - _CONTEXT_TOKENS) : at]),
            "".join(prose[at + 1 : at + _CONTEXT_TOKENS]),
        )
        for at, tokens, inline in found
    ]
    return formulas, {place: spell(parts) for place, parts in lines.items()}


def _formula(body: list[Token], start: int, closer: str) -> tuple[list[Token], int, bool]:
    """The formula opened at `start`, the position after it, and whether it was closed."""

    def text(position: int) -> str:
        return body[position].text if position < len(body) else ""

    double = text(start) == text(start + 1) == "$"
    first = start + 1 + (double or (text(start) == "\\ensuremath" and text(start + 1) == "{"))
    is_environment, closer = bool(closer), closer or _CLOSERS[text(start)]
    depth = 0
    for position in range(first, len(body)):
        current = body[position].text
        if current == closer and (depth == 0 or closer not in ("$", "}")):
            return body[first:position], position + 1 + (double and text(position + 1) == "$"), depth == 0
        depth += (current == "{") - (current == "}")
        if (current == PARAGRAPH and not is_environment) or _DISPLAYS.fullmatch(current):
            return body[first:position], position, False
    return body[first:], len(body), False
