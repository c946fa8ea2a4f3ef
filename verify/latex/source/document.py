"""One pass over a document: its statements, its text and formulas in order, and its decimals."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate

from verify.latex.source.files import Sources
from verify.latex.source.numbering import Numbering, Statement
from verify.latex.source.reader import Notice, Reader, is_package
from verify.latex.source.tokens import PARAGRAPH, Token, closing, spell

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
_REFERENCES = re.compile(r"\\([cC]?|auto|thm|lem|cor|prop|clm)ref")
_ASIDES = re.compile(r"\\(text(rm|it|bf|sf|up|normal)?|[mh]box|(short)?intertext|tag)")
# Inside these, text is set as text even within a formula, so a dollar sign opens a formula of its own.
_TEXT_BOXES = re.compile(r"\\(begin|end) (tabular[x*]?|tikzpicture|tikzcd|minipage|picture|pspicture)")
_SHOWING = ("\\only", "\\onslide", "\\uncover", "\\visible", "\\alert", "\\action")
_OVERLAID = re.compile(r"\\(only|onslide|uncover|visible|alert|action|item|textbf|emph|(text)?color|\\|begin \S+)")
_OVERLAY = re.compile(r"<(?=[^>]*[-+\d.])([-+.,|:@ \d()]|handout|beamer|alert|presentation)+>")


@dataclass(frozen=True)
class Mark:
    """A place in the text that refers to a label, or at which the numbered statement with this index begins."""

    reference: str = ""
    statement: int | None = None


@dataclass(frozen=True, eq=False)
class Formula:
    """The tokens between math delimiters, and the text on each side, with its formulas in dollar signs.

    `asides` holds the content of each `\\text` or `\\tag` in it, by the position of that command.
    """

    tokens: tuple[Token, ...]
    inline: bool
    before: str
    after: str
    asides: "dict[int, list[Token | Formula]]" = field(default_factory=dict)

    def with_inner(self) -> "Iterator[Formula]":
        yield self
        for item in (item for aside in self.asides.values() for item in aside):
            if isinstance(item, Formula):
                yield from item.with_inner()


@dataclass
class Document:
    """`lines` holds the running text of each source line, macros expanded, without drawing instructions."""

    statements: list[Statement] = field(default_factory=list)
    flow: list[Token | Formula | Mark] = field(default_factory=list)
    lines: dict[tuple[str, int], str] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    silenced: set[tuple[str, int]] = field(default_factory=set)
    files: set[str] = field(default_factory=set)

    @property
    def formulas(self) -> list[Formula]:
        return [formula for item in self.flow if isinstance(item, Formula) for formula in item.with_inner()]


def read_document(sources: Sources, name: str) -> Document:
    reader = Reader(sources, name)
    numbering = Numbering(reader)
    body: list[Token] = []
    marks: dict[int, Mark] = {}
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
            body, marks = _front_matter(body), {}
        if token.text[0] == "\\":
            is_overlaid = bool(_OVERLAID.fullmatch(token.text)) and reader.stream.skip(_OVERLAY)
            if token.text == "\\pause" or (is_overlaid and token.text in _SHOWING):
                continue
            count = len(numbering.statements)
            numbering.read(token)
            if len(numbering.statements) > count:
                marks[len(body)] = Mark(statement=count)
            if _NOT_TEXT.fullmatch(token.text) or _REFERENCES.fullmatch(token.text):
                reader.stream.accept("*")
                reader.stream.optional()
                reader.stream.optional()
                argument = reader.stream.name()
                if _REFERENCES.fullmatch(token.text):
                    marks[len(body)] = Mark(reference=argument)
        if token.text != "\\label":
            body.append(token)
    flow, lines = _split(body, marks, reader)
    return Document(numbering.statements, flow, lines, reader.warnings, reader.silenced, reader.files)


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


def _split(
    body: list[Token], marks: dict[int, Mark], reader: Reader
) -> tuple[list[Token | Formula | Mark], dict[tuple[str, int], str]]:
    prose: list[str] = []
    flow: list[Token | Formula | Mark] = []
    found: list[tuple[int, int, list[Token], bool]] = []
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
                found.append((len(flow), len(prose), shown, inline))
            flow.append(token)
            prose.append(f"${spell(shown[:20] + shown[20:][-20:])}$")
            shown = [token._replace(text=" "), *shown, body[position - 1]._replace(text=" ")]
        else:
            flow += [marks[position]] if position in marks else []
            position += 1
            if picture := _PICTURES.fullmatch(token.text):
                pictures = max(0, pictures + (1 if picture[1] == "begin" else -1))
            prose.append(token.text + " " if token.text[0] == "\\" else token.text)
            if pictures:
                continue
            flow.append(token)
        for part in shown:
            lines.setdefault((part.file, part.line), []).append(part)
    for index, at, tokens, inline in found:
        before, after = "".join(prose[max(0, at - _CONTEXT_TOKENS) : at]), "".join(prose[at + 1 : at + _CONTEXT_TOKENS])
        flow[index] = _with_asides(tokens, inline, before, after)
    return flow, {place: spell(parts) for place, parts in lines.items()}


def _with_asides(tokens: list[Token], inline: bool, before: str, after: str) -> Formula:
    texts = [token.text for token in tokens]
    asides: dict[int, list[Token | Formula]] = {}
    end = 0
    for position, text in enumerate(texts):
        if position >= end and text[0] == "\\" and _ASIDES.fullmatch(text):
            start = position + 1 + (texts[position + 1 : position + 2] in ([" "], ["*"]))
            end = closing(texts, start)
            asides[position] = list(_aside(tokens[start + 1 : end], f"{before} ", f" {after}"))
    return Formula(tuple(tokens), inline, before, after, asides)


def _aside(tokens: list[Token], before: str, after: str) -> Iterator[Token | Formula]:
    position = 0
    while position < len(tokens):
        start = position
        if tokens[start].text in ("$", "\\("):
            inner, position, closed = _formula(tokens, start, "")
            if closed:
                words = spell(tokens[max(0, start - _CONTEXT_TOKENS) : start])
                yield _with_asides(inner, True, f"{before}{words} ", f" {spell(tokens[position:][:20])}{after}")
        else:
            position += 1
            yield tokens[start]


def _formula(body: list[Token], start: int, closer: str) -> tuple[list[Token], int, bool]:
    """The formula opened at `start`, the position after it, and whether it was closed."""

    def text(position: int) -> str:
        return body[position].text if position < len(body) else ""

    double = text(start) == text(start + 1) == "$"
    first = start + 1 + (double or (text(start) == "\\ensuremath" and text(start + 1) == "{"))
    is_environment, closer = bool(closer), closer or _CLOSERS[text(start)]
    depth = boxes = 0
    for position in range(first, len(body)):
        current = body[position].text
        if current[0] == "\\" and (box := _TEXT_BOXES.fullmatch(current)):
            boxes = max(0, boxes + (1 if box[1] == "begin" else -1))
        if boxes and position - first <= MAX_FORMULA_TOKENS:
            continue
        if current == closer and (depth == 0 or closer not in ("$", "}")):
            return body[first:position], position + 1 + (double and text(position + 1) == "$"), depth == 0
        depth += (current == "{") - (current == "}")
        if (current == PARAGRAPH and not is_environment) or _DISPLAYS.fullmatch(current):
            return body[first:position], position, False
    return body[first:], len(body), False
