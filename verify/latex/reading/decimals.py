"""The numbers that a line of running text prints."""

import re
from fractions import Fraction

_DECIMAL = re.compile(
    r"(?P<reference>(?:section|theorem|lemma|corollary|proposition|definition|chapter|figure|table|equation|version"
    r"|appendix|§)s?[ ~]*\(?|arxiv: ?)?"
    r"(?<![\d.])(?P<digits>(?:\d{1,99}|(?<![\w})]))\.\d{1,99}|0(?:,|\{,\})\d{2,99}|\d{1,99}\{,\}(?!\d{3}\b)\d{1,99})"
    r"(?![.,]?\d)(?P<length> ?(?:(?:ex|em|cm|mm|pt|mu|bp)\b|in(?=[]},])|\\[a-z]*(?:width|height|skip)))?",
    re.IGNORECASE,
)
_WHOLE = re.compile(r"(?<![\d.])\d{1,99}(?!\.?\d)")
_FRACTION = re.compile(
    r"frac ?(?:\{(?P<top>[^{}]{1,200})\}|(?P<digit>\d)) ?(?:\{ ?(?P<bottom>\d{1,99}) ?\}|(?P<last>\d))"
    r"|(?P<before>(?<![\d.])\d{1,99})? ?/ ?(?P<after>\d{1,99})(?!\.?\d)"
)


def decimals(line: str) -> list[str]:
    """The decimals, with a point and a leading digit. Lengths and references such as "Section 3.2" are left out."""
    found = (match["digits"] for match in _DECIMAL.finditer(line) if not (match["reference"] or match["length"]))
    return [re.sub(r"^\.", "0.", re.sub(r"\{,\}|,", ".", digits)) for digits in found]


def values(line: str) -> set[Fraction]:
    """The sizes of all decimals, whole numbers and fractions. `(1-y)/15` prints 1/15."""
    found = {Fraction(text) for text in (*decimals(line), *_WHOLE.findall(line))}
    for match in _FRACTION.finditer(line):
        top = (match["top"] or match["digit"] or match["before"] or "").strip()
        if bottom := int(match["bottom"] or match["last"] or match["after"]):
            found.add(Fraction(int(top) if top.isascii() and top.isdigit() else 1, bottom))
    return found


def look_alike(first: str, second: str) -> str | None:
    """How one decimal could be a slip for the other, if both have three significant digits or more."""
    short, long = sorted((first, second), key=len)
    digits = [text.replace(".", "").lstrip("0") for text in (short, long)]
    if Fraction(first) == Fraction(second) or min(map(len, digits)) < 3:
        return None
    if digits[0] == digits[1]:
        return "the point is moved"
    if len(short) < len(long):
        unit = Fraction(1, 10 ** len(short.partition(".")[2]))
        return "one is the other rounded" if -unit / 2 <= Fraction(long) - Fraction(short) < unit else None
    places = [index for index, (a, b) in enumerate(zip(short, long, strict=True)) if a != b]
    if places == [len(short) - 1]:
        return "only the last digit differs"
    swapped = len(places) == 2 and places[1] == places[0] + 1 and sorted(short) == sorted(long)
    return "two digits are swapped" if swapped else None
