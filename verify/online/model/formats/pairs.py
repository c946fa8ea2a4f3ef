"""Edges as rows of a table. It may have a title and a header, and says so nowhere."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from verify.errors import InputError
from verify.online.model.formats.tables import TOP_ROWS, Line, Names, Row, Warn, heading, separator_of, split_row

_ENDS = [
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("from", "to"),
    ("start", "end"),
    ("online", "offline"),
    ("type", "agent"),
    ("item", "agent"),
    ("left", "right"),
    ("row", "col"),
    ("row", "column"),
    ("u", "v"),
    ("i", "j"),
]
_FILLER = re.compile(r"(node|vertex)?(id|name)?$")
_IN_ORDER = re.compile(r"(node|vertex|id|user|name|column|col)(id)?[12ab]|user|item|keyword|query|advertiser|bidder")
_WHOLE = re.compile(r"[+-]?\d{1,30}(\.0*)?", re.ASCII)
_DIGITS = re.compile(r"[+-]?\d+([.,]\d*)?", re.ASCII)
_MAX_COLUMNS = 4  # two ends, a weight and a time


class Edge(NamedTuple):
    line: int
    online: str
    offline: str


def is_whole(cell: str) -> bool:
    return _WHOLE.fullmatch(cell) is not None


def whole(cell: str) -> int:
    return int(cell.partition(".")[0])


def is_comment(text: str) -> bool:
    return text.lstrip(' \t"').startswith(("%", "#", "//"))


def rows_of(lines: Sequence[Line]) -> list[Row]:
    """The rows that are not comments. In a table of names, `#tag,ann` is a row and `# a, b` a comment."""
    plain = [line for line in lines if not is_comment(line[1])]
    separator = separator_of(plain or [line for line in lines if _is_tagged(line[1])])
    if separator is None or (plain and is_whole(split_row(plain[-1], separator).cell(0))):
        return [split_row((number, _uncommented(text)), separator) for number, text in plain]
    kept = (line for line in lines if not is_comment(line[1]) or (_is_tagged(line[1]) and separator in line[1]))
    return [split_row(line, separator) for line in kept]


def _is_tagged(text: str) -> bool:
    return re.match(r'"?#\w+"?[\t;|,]', text) is not None


def _uncommented(text: str) -> str:
    return re.sub(r"(?<=\d)%.*|\s[%#](\s.*|$)|(?<=\d)\s+[%#].*", "", text) if "%" in text or "#" in text else text


def _named_columns(row: Row) -> tuple[int, int] | None:
    """The columns of the two ends, if the row has titles that are usual for them."""
    titles = [heading(cell) for cell in row.cells]
    stems = [_FILLER.sub("", title, count=1) for title in titles]
    for online, offline in _ENDS:
        if online in stems and offline in stems:
            return stems.index(online), stems.index(offline)
    first = int(titles[:1] == [""])  # a data frame's index has no title
    pair = titles[first : first + 2]
    return (first, first + 1) if len(pair) == 2 and all(map(_IN_ORDER.fullmatch, pair)) else None


def _shapes(rows: Iterable[Row], columns: slice = slice(2)) -> set[str]:
    """The names in these rows, but for their digits. An edge's ends are apt to look like those further down."""
    return {_DIGITS.sub("0", cell).casefold() for row in rows for cell in row.cells[columns]}


def _usual_header(rows: Sequence[Row]) -> tuple[int, tuple[int, int]] | None:
    """The place and the columns of a header with usual titles, unless these are names in the graph itself."""
    for index, row in enumerate(rows[:TOP_ROWS]):
        if columns := _named_columns(row):
            titles, below = _shapes([row]), _shapes(rows[index + 1 :])
            rivals = (titles & below) | _shapes(rows[:index])  # `u v` is also an edge of a graph on letters
            lettered = max(map(len, titles)) == 1 and any(len(name) == 1 and name.isalpha() for name in rivals)
            if not (titles <= below or lettered or any(_shapes([above]) <= below for above in rows[:index])):
                return index, columns
    return None


def _first_edge(rows: Sequence[Row], warn: Warn) -> int:
    """The number of rows that are a title, or a header with unusual titles."""
    last, deep = rows[-1], _shapes(rows[TOP_ROWS:])
    numbered = all(map(is_whole, last.cells[:2]))
    for index, row in enumerate(rows[:TOP_ROWS]):
        if is_whole(row.cell(0)) and (not numbered or len(row.cells) < 3 or is_whole(row.cell(1))):
            return index
        recurs = _shapes([row]) & (deep | _shapes(rows[index + 1 : TOP_ROWS]))
        if numbered and recurs and len(row.cells) == len(last.cells):
            warn(f"line {row.line}: {row} is taken as a title; if it is an edge, put `source,target` above it")
        if len(row.cells) < 2 or numbered or len(row.cells) > len(last.cells):
            continue
        if recurs or row is last or _shapes([row], slice(2, 3)) == {"0"}:
            return index
        if not any("0" in shape for shape in _shapes([last], slice(3)) - _shapes([row], slice(3))):
            raise InputError(
                f"line {row.line}: {row} may be a header or an edge, as neither name comes again; "
                "put the header `source,target` above the first edge, with the file's own separator"
            )
    return len(rows)


def _refuse_other_tables(rows: Sequence[Row]) -> None:
    first, rest = rows[0], rows[1:]
    if len(first.cells) > _MAX_COLUMNS or (
        2 < len(first.cells) == len(rows) and all(set(row.cells) <= {"0", "1"} for row in rows)
    ):
        raise InputError(
            f"line {first.line}: expected `u v` or `u v weight`, found {first}; write a matrix or an adjacency list "
            "as one edge a line, or name the columns `source` and `target` in a header"
        )
    if rest and all(map(is_whole, first.cells)) and whole(first.cells[-1]) == len(rest):
        ends = [cell for row in rest for cell in row.cells[:2]]
        if all(map(is_whole, ends)):
            largest, size = max(map(whole, ends)), max(map(whole, first.cells[:-1]), default=0)
            stands_out = len(first.cells) > len(rest[-1].cells) or len(rest) > max(largest + 1, size)
            stands_out |= first.cells[:-1] == [str(largest)] * 2
            if stands_out and size - 1 <= largest <= size:
                raise InputError(
                    f"line {first.line}: {first} may be the graph's size or an edge; write a size as "
                    f"`% {len(rest)} {size}`, or put the header `source target` above the first edge"
                )


def edges_of(rows: Sequence[Row], warn: Warn, *, declared: bool = False) -> list[Edge]:
    """The edges, with one spelling for each vertex. `declared` says that the file has already named its format."""
    if header := _usual_header(rows):
        body, (first, second) = rows[header[0] + 1 :], header[1]
    else:
        body, first, second = rows[_first_edge(rows, warn) :] if rows else rows, 0, 1
        if body and not declared:
            _refuse_other_tables(body)
    names = Names(warn)
    edges, spelt = [], dict[str, str]()
    for row in body:
        ends = row.cell(first), row.cell(second)
        if not all(ends):
            raise InputError(f"line {row.line}: expected `u v` or `u v weight`, found {row}")
        for end in ends:
            if end not in spelt:
                spelt[end] = str(whole(end)) if is_whole(end) else names(end)
        edges.append(Edge(row.line, spelt[ends[0]], spelt[ends[1]]))
    words = {name for name in spelt.values() if not is_whole(name)}
    if len(odd := [edge for edge in edges if not words.isdisjoint(edge[1:])]) == 1 < len(edges) - 1:
        warn(f"line {odd[0].line} is taken as an edge, though every other edge joins two numbers")
    return edges
