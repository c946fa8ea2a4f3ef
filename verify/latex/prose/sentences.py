"""A document as sentences, in which words and chains of relations alternate, and the boundaries between them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from verify.latex.reading.chains import Chain, Link, is_bracketed_range, linked_chains
from verify.latex.reading.factors import Symbols
from verify.latex.reading.names import lone_name, lone_names, split
from verify.latex.reading.symbols import Notation, Symbol, join_numerals, to_symbols
from verify.latex.source.document import Formula, Mark
from verify.latex.source.tokens import PARAGRAPH, Token, spell

SLOT = "§"  # stands in a sentence's text for each of its parts
_HEADING = re.compile(r"\\(chapter|(sub)*section|(sub)?paragraph|frametitle)")
_LAYOUT = re.compile(r"\\(begin|end) (subequations|center|small|footnotesize|minipage|empheq|adjustbox)")
_ABBREVIATION = re.compile(
    r"\b(i\.e|e\.g|cf|eqn?s?|resp|s\.t|w\.l\.o\.g|w\.r\.t|w\.h\.p|al|fig|thm|vs|pp?|a\.s|[a-z])$"
)
_SPOKEN = {"\\forall": " for all ", "\\exists": " there exists ", "{,}": ",", "\\land": " and ", "\\wedge": " and "}
_IMPLICATION = re.compile(r"\\(implies|iff|(Long)?([rR]ight|[lL]eft(right)?)arrow)")
_LONGEST_SENTENCE = 4000


@dataclass(frozen=True, eq=False)
class Part:
    """An expression, or a chain of them. A side may be a list, as in `a, b > 0`."""

    formula: Formula
    sides: tuple[Symbols, ...]
    signs: tuple[Symbol, ...]
    links: tuple[Link, ...]

    @cached_property
    def symbols(self) -> Symbols:
        return tuple(sorted((*self.signs, *(s for side in self.sides for s in side)), key=lambda s: s.start))

    @property
    def place(self) -> Token:
        return self.formula.tokens[self.symbols[0].start]

    @cached_property
    def latex(self) -> str:
        return source_of(self.formula, self.symbols)

    @cached_property
    def names(self) -> list[str]:
        """The names, if it is only a list of names."""
        return [] if self.signs else lone_names(self.sides[0])

    @cached_property
    def membership(self) -> tuple[Symbols, Symbols] | None:
        halves = split(self.sides[-1], "\\in")
        return (halves[0], halves[1]) if len(halves) == 2 and all(halves) else None


@dataclass
class Sentence:
    """`text` is in lower case, with `SLOT` for each part."""

    paragraph: int
    text: str = ""
    parts: list[Part] = field(default_factory=list)
    references: list[str] = field(default_factory=list)
    is_heading: bool = False
    as_written: str = ""
    file: str = ""
    line: int = 0

    @cached_property
    def shown(self) -> tuple[str, ...]:
        """Its words and the LaTeX of its parts, in turn."""
        gaps = " ".join(self.as_written.split()).split(SLOT)
        return (*(text for gap, part in zip(gaps, self.parts, strict=False) for text in (gap, part.latex)), gaps[-1])


@dataclass(frozen=True)
class Boundary:
    """`kind` is begin, end, item or section. `statement` is the index of a numbered statement that begins here."""

    kind: str
    name: str = ""
    statement: int | None = None


def source_of(formula: Formula, symbols: Sequence[Symbol]) -> str:
    start, end = symbols[0].start, symbols[-1].end
    while start and formula.tokens[start - 1].text.startswith(("\\left", "\\big", "\\Big", "\\math", "\\bm")):
        start -= 1
    return spell(formula.tokens[start:end])


def read_sentences(flow: Sequence[Token | Formula | Mark]) -> list[Sentence | Boundary]:
    writer = _Writer()
    writer.read(flow)
    writer.end_sentence()
    return writer.found


class _Writer:
    def __init__(self) -> None:
        self.found: list[Sentence | Boundary] = []
        self._sentence = Sentence(0)
        self._footnotes: list[Sequence[Token | Formula | Mark]] = []
        self._statement: int | None = None

    def end_sentence(self, *, paragraph: bool = False) -> None:
        sentence = self._sentence
        sentence.as_written, sentence.text = sentence.text, " ".join(sentence.text.lower().split())
        if sentence.text.strip(". ") or sentence.references:
            self.found.append(sentence)
        self._sentence = Sentence(sentence.paragraph + (paragraph and self._has_text(sentence.paragraph)))
        footnotes, self._footnotes = self._footnotes, []
        for footnote in footnotes:
            self.found.append(Boundary("begin", "footnote"))
            self.read(footnote)
            self.end_sentence()
            self.found.append(Boundary("end", "footnote"))

    def _has_text(self, paragraph: int) -> bool:
        return any(isinstance(item, Sentence) and item.paragraph == paragraph for item in self.found[-3:])

    def read(self, flow: Sequence[Token | Formula | Mark], *, nested: bool = False) -> None:
        position = 0
        while position < len(flow):
            item = flow[position]
            position += 1
            if isinstance(item, Formula):
                self._formula(item)
                word = _next_word(flow[position : position + 3])
                if not item.inline and not nested and word[:1].isupper() and word[1:].islower():
                    self.end_sentence()  # its full stop was left out
            elif isinstance(item, Mark):
                self._statement = item.statement
                self._sentence.references += [item.reference] * bool(item.reference)
            elif item.text[0] != "\\":
                self._sentence.file, self._sentence.line = item.file, item.line
                self._word(item.text, flow[position : position + 2])
            elif nested:
                self._sentence.text += " "
            else:
                position = self._command(item.text, flow, position)

    def _word(self, text: str, following: Sequence[Token | Formula | Mark]) -> None:
        sentence = self._sentence
        after = following[0].text if following and isinstance(following[0], Token) else " "
        is_stop = text in ".?!" and not after[0].isalnum() and not _ABBREVIATION.search(sentence.text[-10:].lower())
        sentence.text += {"~": " ", "{": "", "}": "", SLOT: ""}.get(text, text)
        if is_stop or len(sentence.text) > _LONGEST_SENTENCE:
            self.end_sentence()

    def _command(self, text: str, flow: Sequence[Token | Formula | Mark], position: int) -> int:
        kind, _, name = text[1:].partition(" ")
        if text == PARAGRAPH:
            if not self._runs_on(flow[position : position + 3]):
                self.end_sentence(paragraph=True)
        elif text == "\\footnote":
            content, position = _argument(flow, position, "{", "}")
            self._footnotes.append([item for item in content if not isinstance(item, Token) or item.text != text])
        elif _HEADING.fullmatch(text):
            self.end_sentence(paragraph=True)
            self.found += [Boundary("section")] * ("paragraph" not in text)
            return self._heading(*_argument(flow, position, "{", "}"))
        elif (kind in ("begin", "end") and name and not _LAYOUT.fullmatch(text)) or text == "\\item":
            self.end_sentence(paragraph=text != "\\item")
            self.found.append(Boundary(kind, name.removesuffix("*"), self._statement))
            self._statement = None
            if kind != "end":
                return self._heading(*_argument(flow, position, "[", "]"))
        self._sentence.text += " "
        return position

    def _heading(self, content: Sequence[Token | Formula | Mark], position: int) -> int:
        self._sentence.is_heading = True
        self.read(content, nested=True)
        self.end_sentence()
        return position

    def _runs_on(self, following: Sequence[Token | Formula | Mark]) -> bool:
        """A blank line before a display, or before a word in lower case, leaves a sentence open."""
        is_display = any(isinstance(item, Formula) and not item.inline for item in following[:2])
        return (is_display or _next_word(following)[:1].islower()) and bool(self._sentence.text.strip())

    def _formula(self, formula: Formula) -> None:
        symbols = join_numerals(to_symbols(formula.tokens), Notation.POINT)
        parts = _parts(formula, symbols)
        inside = {symbol.start for part in parts for symbol in part.symbols}
        pieces: list[tuple[int, Part | Symbol | None]] = [(part.symbols[0].start, part) for part in parts]
        pieces += [(symbol.start, symbol) for symbol in symbols if symbol.start not in inside | formula.asides.keys()]
        pieces += [(start, None) for start in formula.asides if start not in inside]
        pieces.sort(key=lambda piece: piece[0])
        for start, piece in pieces:
            if isinstance(piece, Part):
                self._sentence.parts.append(piece)
                self._sentence.text += f" {SLOT} "
            elif piece is None:
                self._sentence.text += " " if formula.tokens[start].text != "\\tag" else " by "
                self.read(formula.asides[start], nested=True)
                self._sentence.text += " "
            elif _IMPLICATION.fullmatch(piece.text):
                self._sentence.text += " iff " if "eft" in piece.text or "iff" in piece.text else " implies "
            elif piece.text == "." and start >= max(inside | formula.asides.keys(), default=0):
                self._word(".", ())
            else:
                self._sentence.text += _SPOKEN.get(piece.text, piece.text if piece.text in ",;:" else " ")


def _next_word(following: Sequence[Token | Formula | Mark]) -> str:
    texts = (item.text if isinstance(item, Token) else "" for item in following)
    return next((text for text in texts if text not in (" ", "\\noindent")), "")


def _argument(
    flow: Sequence[Token | Formula | Mark], position: int, opener: str, closer: str
) -> tuple[Sequence[Token | Formula | Mark], int]:
    """The content of the group at `position`, if there is one, and the position after it."""
    depth, start = 0, position
    for index in range(position, min(len(flow), position + 1000)):
        text = item.text if isinstance(item := flow[index], Token) else ""
        if not depth and text != opener:
            if text not in (" ", "*"):
                break
            start = index + 1
            continue
        depth += (text == opener) - (text == closer)
        if not depth:
            return flow[start + 1 : index], index + 1
    return (), position


def _parts(formula: Formula, symbols: list[Symbol]) -> list[Part]:
    """The chains of a formula, with the lists that its commas had cut joined again."""
    commas = {symbol.start: symbol for symbol in symbols if symbol.text == ","}
    parts: list[Part] = []
    for chain in _with_ranges_apart(linked_chains(symbols)):
        part = Part(formula, tuple(map(tuple, chain.sides)), tuple(chain.relations), tuple(chain.links))
        if not part.symbols:
            continue
        gap = range(parts[-1].symbols[-1].end, part.symbols[0].start) if parts and chain.opened_by != "words" else ()
        comma = next((commas[at] for at in gap if at in commas), None)
        if comma and _is_one_list(first := parts[-1], part):
            sides = (*first.sides[:-1], (*first.sides[-1], comma, *part.sides[0]), *part.sides[1:])
            parts[-1] = Part(formula, sides, first.signs + part.signs, first.links + part.links)
        else:
            parts.append(part)
    return parts


def _with_ranges_apart(chains: list[Chain]) -> Iterator[Chain]:
    """Part the range from the statement in `\\forall x > 0: ...` and in `... \\quad (x > 0)`."""
    for chain in chains:
        symbols = sorted((*chain.relations, *(s for side in chain.sides for s in side)), key=lambda s: s.start)
        halves = split(symbols, ":", "\\colon") if chain.opened_by == "words" else []
        if len(halves) == 2:
            yield from (piece for half in halves for piece in linked_chains(half))
        elif chain.opened_by and is_bracketed_range(symbols):
            yield from (replace(piece, links=[]) for piece in linked_chains(symbols[1:-1]))
        else:
            yield chain


def _is_one_list(first: Part, second: Part) -> bool:
    if first.names:
        return bool(lone_name(split(second.sides[0], "\\in")[0]))
    if not (second.signs or second.membership):
        is_value = [sign.text for sign in first.signs] == ["="] and bool(lone_names(first.sides[0]))
        return is_value or bool(second.names and lone_names(first.sides[-1]))
    # 0 < a, b < 1
    inner = lone_names(first.sides[-1]) and lone_names(second.sides[0]) and first.signs and second.signs
    return bool(inner) and not lone_name(first.sides[0]) and not lone_name(second.sides[-1])
