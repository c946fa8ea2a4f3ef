"""What a report is made of, whatever its format. A `str` is always plain text, which each format escapes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Math:
    latex: str  # only ever from `formulas`, never a user's own


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Link:
    text: str
    anchor: str  # of a page, a heading or an entry


Span: TypeAlias = str | Code | Math | Strong | Link
Text: TypeAlias = "Span | Sequence[Text]"


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Heading:
    text: str
    anchor: str = ""


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Notice:
    """What a reader must not miss."""

    items: Sequence[Text]


@dataclass(frozen=True)
class Table:
    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]

    @property
    def filled(self) -> list[tuple[Text, ...]]:
        """The header and the rows, without the columns that have nothing in them."""
        columns = [column for column in zip(self.header, *self.rows, strict=True) if spans(column[1:])]
        return list(zip(*columns, strict=True))


@dataclass(frozen=True)
class Listing:
    text: str


@dataclass(frozen=True)
class Image:
    file: str  # beside the pages
    title: str


@dataclass(frozen=True)
class Vertex:
    title: str
    anchor: str
    status: str  # a verdict, or "failed"
    remark: str = ""


@dataclass(frozen=True)
class Graph:
    vertices: Sequence[Vertex]
    arrows: Sequence[tuple[int, int, bool]]  # a premise, what rests on it, and whether the kernel checked that


@dataclass(frozen=True)
class Folded:
    summary: str
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Entry:
    """A claim or an erratum: what a link leads to, and what a search finds."""

    anchor: str
    title: str
    status: str  # what a filter goes by
    standing: str  # the same in words
    blocks: Sequence["Block"]
    gist: str = ""  # a line to tell it by while it is closed
    brief: Text = ()  # if there is one, Markdown shows nothing else


Block: TypeAlias = Paragraph | Heading | Bullets | Notice | Table | Listing | Image | Graph | Folded | Entry


@dataclass(frozen=True)
class Page:
    name: str  # of its file, without the suffix
    title: str
    blocks: Sequence[Block] = field(repr=False)

    @property
    def anchor(self) -> str:
        return page_anchor(self.name)


def page_anchor(name: str) -> str:
    return f"page-{name}"


def _flat(text: Text) -> Iterator[Span]:
    if isinstance(text, str | Code | Math | Strong | Link):
        yield text
    else:
        for part in text:
            yield from _flat(part)


def spans(text: Text) -> list[Span]:
    """Neighbouring pieces of plain text are joined, so that they are escaped together."""
    found: list[Span] = []
    for span in filter(None, _flat(text)):
        if isinstance(span, str) and found and isinstance(found[-1], str):
            found[-1] += span
        else:
            found.append(span)
    return found


def joined(parts: Iterable[Text], separator: str = ", ", last: str | None = None) -> list[Text]:
    """The parts that are not empty, with the separator between them."""
    found = [piece for part in parts if spans(part) for piece in (separator, part)][1:]
    if last is not None and len(found) > 1:
        found[-2] = last
    return found
