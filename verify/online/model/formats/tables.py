"""What the formats share: rows and cells, names, and amounts."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from verify.errors import InputError

Warn: TypeAlias = Callable[[str], object]
"""Is told of each choice that the reader had to make."""

Line: TypeAlias = tuple[int, str]

TOP_ROWS = 30
"""How far down a header may stand."""

_SEPARATORS = "\t;|,"  # a comma comes last, as it may be a decimal point
_SAMPLE = 200
_TWO_SPACED_NUMBERS = re.compile(r"-?\d+ +-?\d+(\s|$)", re.ASCII)
_CURRENCY = re.compile(r"^(?:US|R)?[$€£¥₹]|[$€£¥₹]$|^(?:USD|EUR|GBP)|(?:USD|EUR|GBP)$|[\s'\u2019]")
_AMOUNT = re.compile(r"\+?(\d{1,100}/[1-9]\d{0,99}|(\d{1,100}\.?\d{0,100}|\.\d{1,100})([eE][+-]?\d\d?)?)", re.ASCII)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+", re.ASCII) for mark in ".,"}


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def __str__(self) -> str:
        return repr(" ".join(self.cells)[:60])


def filled_lines(text: str) -> list[Line]:
    """The lines with their numbers, but for those that hold only spaces and separators."""
    lines = enumerate(text.split("\n"), 1)
    return [(number, line.rstrip()) for number, line in lines if line.strip(' \t;|,"\xa0\x1a\ufeff')]


def separator_of(lines: Sequence[Line]) -> str | None:
    """What most of the last lines are split by, since the first may be a title. None stands for spaces."""
    sample = [text.strip() for _, text in lines[-_SAMPLE:]]
    if not sample or _TWO_SPACED_NUMBERS.match(sample[-1]):
        return None
    counts = {mark: sum(mark in text.strip(mark) for text in sample) for mark in _SEPARATORS}
    most = max(counts.values())
    if not most or (2 * most < len(sample) and not any(mark in sample[-1] for mark in _SEPARATORS)):
        return None
    return next(mark for mark in _SEPARATORS if counts[mark] >= 0.8 * most)


def split_row(line: Line, separator: str | None) -> Row:
    """The trimmed cells, without empty ones at the end."""
    number, text = line
    if '"' not in text:
        cells = text.split(separator)
    else:
        try:
            spaced = text if separator else " ".join(text.split())
            cells = next(csv.reader([spaced], delimiter=separator or " ", skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"line {number}: {error}") from None
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return Row(number, cells)


def folded(name: str) -> str:
    """What two spellings of a name have in common: they may differ in case, spacing and how accents are stored."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def heading(cell: str) -> str:
    """A column's title without case, punctuation, or a unit in brackets."""
    return re.sub(r"\(.*\)|[\W_]", "", cell[:100].casefold())


class Names:
    """Gives all spellings of a name the first one."""

    def __init__(self, warn: Warn) -> None:
        self._warn: Warn | None = warn
        self._first: dict[str, str] = {}
        self._seen: dict[str, str] = {}

    def __call__(self, name: str) -> str:
        if name not in self._seen:
            first = self._seen[name] = self._first.setdefault(folded(name), name)
            if first != name and self._warn:
                self._warn(f"names that differ only in case or spacing, as {first!r} and {name!r} do, count as one")
                self._warn = None
        return self._seen[name]


def _bare(cell: str) -> str:
    return _CURRENCY.sub("", unicodedata.normalize("NFKC", cell))


def _decimal_mark(text: str) -> str | None:
    """The decimal mark that this number shows the table to use, if it shows one."""
    marks = [mark for mark in text if mark in ".,"]
    if len(set(marks)) == 2:
        return marks[-1]
    if len(marks) > 1:
        return "," if marks[0] == "." else "."
    return marks[0] if marks and not _GROUPED[marks[0]].fullmatch(text) else None


class Amounts:
    """Reads the numbers of one table. Whether 1,500 is above a thousand is told by the others."""

    def __init__(self, cells: Iterable[str], separator: str | None) -> None:
        self._marks = {_decimal_mark(_bare(cell)) for cell in set(cells)} - {None}
        self._point_is_usual = separator != ";"

    def __call__(self, cell: str, place: str, what: str) -> Fraction:
        text = _bare(cell)
        mark = _decimal_mark(text)
        if mark is None and len(self._marks) == 1:
            (mark,) = self._marks
        if mark is None and ("," in text or ("." in text and (self._marks or not self._point_is_usual))):
            digits, decimal = re.sub("[.,]", "", text), text.replace(",", ".") + "0"
            raise InputError(f"{place}: the {what} {cell!r} is ambiguous; write {digits} or {decimal}")
        whole, point, rest = text.partition(mark or ".")
        if _GROUPED["." if mark == "," else ","].fullmatch(whole):
            whole = re.sub("[.,]", "", whole)
        if not _AMOUNT.fullmatch(text := whole + "." * len(point) + rest):
            raise InputError(f"{place}: the {what} must be a number from 0 up, such as 0.5, not {cell[:60]!r}")
        amount = Fraction(text)
        if amount and not 1e-100 <= amount <= 1e100:
            raise InputError(f"{place}: the {what} must lie between 1e-100 and 1e100")
        return amount
