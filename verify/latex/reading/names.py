"""The names in a formula: a letter with its accent, subscript and primes, spelled as the formula language allows."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verify.latex.reading.chains import CLOSERS, OPENERS
from verify.latex.reading.factors import Symbols
from verify.latex.reading.symbols import TEXT, Symbol

_GREEK = re.compile(
    r"\\(var)?(alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|upsilon|phi"
    r"|chi|psi|omega|ell)",
    re.IGNORECASE,
)
_ACCENT = re.compile(r"\\(?:wide)?(hat|bar|tilde|overline|underline|check)")
_FONT = re.compile(r"\\math(cal|sf|tt|it|scr|frak)")
_STARS = ("\\cdot", "\\star")
_SPELLED = {"+": "p", "-": "m", ",": "_", "'": "prime", "{": "", "}": ""}
_LONGEST_GROUP = 2000
WORDED = "word_"  # begins the name of a function that is no plain letter


class Name(NamedTuple):
    """`end` is the position after it. `stem` is the name without its subscript and its primes."""

    stem: str
    subscript: Symbols
    primes: int
    end: int

    @property
    def unprimed(self) -> str:
        return f"{self.stem}_{spelled(self.subscript)}" if self.subscript else self.stem

    @property
    def family(self) -> str:
        return self.stem + "_prime" * self.primes

    @property
    def text(self) -> str:
        return self.unprimed + "_prime" * self.primes


def letter(text: str) -> str | None:
    if len(text) == 1 and text.isalpha():
        if text.isascii():
            return text
        greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(text, ""))
        name = greek[2].lower().replace("lamda", "lambda") if greek else None
        return name.capitalize() if name and text.isupper() else name
    return text[1:] if _GREEK.fullmatch(text) else None


def spelled(symbols: Sequence[Symbol]) -> str:
    """Symbols as part of a name. Different symbols give different spellings, but for braces."""
    texts = (symbol.text.removeprefix(TEXT).removeprefix("\\") for symbol in symbols)
    return "".join(
        _SPELLED.get(text, re.sub(r"[^A-Za-z0-9_]", lambda found: f"u{ord(found[0]):x}", text)) for text in texts
    )


def text_at(symbols: Sequence[Symbol], index: int) -> str:
    return symbols[index].text if 0 <= index < len(symbols) else ""


def group_end(symbols: Sequence[Symbol], start: int) -> int:
    """The position after the bracket that closes the one at `start`, or 0 if none does."""
    depth = 0
    for index in range(start, min(len(symbols), start + _LONGEST_GROUP)):
        depth += (symbols[index].text in OPENERS) - (symbols[index].text in CLOSERS)
        if depth <= 0:
            return index + 1
    return 0


def split(symbols: Sequence[Symbol], *marks: str) -> list[Symbols]:
    """The parts between the marks that stand outside all brackets."""
    parts: list[list[Symbol]] = [[]]
    depth = 0
    for symbol in symbols:
        depth += (symbol.text in OPENERS) - (symbol.text in CLOSERS)
        depth += symbol.text.startswith("\\begin ") - symbol.text.startswith("\\end ")
        if depth == 0 and symbol.text in marks:
            parts.append([])
        else:
            parts[-1].append(symbol)
    return [tuple(part) for part in parts]


def _worded(symbols: Sequence[Symbol], index: int) -> Name | None:
    """A word or an ornate letter is a name only before a bracket, as in `\\operatorname{kl}(p, q)`."""
    text, end = text_at(symbols, index), index + 1
    if font := _FONT.fullmatch(text):
        end = group_end(symbols, end)
        word = f"{font[1]}_{spelled(symbols[index + 1 : end])}"
    else:
        word = text.removeprefix(TEXT) if text.startswith(TEXT) and text.removeprefix(TEXT).isalnum() else ""
    primes = next(count for count in range(4) if count == 3 or text_at(symbols, end + count) != "'")
    is_name = word and end and text_at(symbols, end + primes) == "("
    return Name(WORDED + word, (), primes, end + primes) if is_name else None


def name_at(symbols: Sequence[Symbol], index: int) -> Name | None:
    text = text_at(symbols, index)
    if accent := _ACCENT.fullmatch(text):
        braced = text_at(symbols, index + 1) == "{" and text_at(symbols, index + 3) == "}"
        stem = letter(text_at(symbols, index + 1 + braced))
        stem, index = stem and f"{stem}_{accent[1]}", index + 2 + 2 * braced
    elif worded := _worded(symbols, index):
        return worded
    else:
        stem, index = letter(text), index + 1
    if not stem:
        return None
    subscript: Symbols = ()
    primes = 0
    while (text := text_at(symbols, index)) in ("'", "_", "^"):
        end = index + 1 if text == "'" else group_end(symbols, index + 1)
        script = tuple(symbols[index + 2 : end - 1]) if end else ()
        marks = {symbol.text for symbol in script}
        if text == "'" or (text == "^" and marks == {"\\prime"}):
            primes += max(1, len(script))
        elif text == "_" and script and not subscript:
            subscript = script
        elif text == "^" and len(script) == 1 and script[0].text in _STARS:
            stem += "_star"
        else:
            break
        index = end
    return Name(stem, subscript, primes, index)


def lone_name(symbols: Sequence[Symbol]) -> Name | None:
    name = name_at(symbols, 0)
    return name if name and name.end == len(symbols) else None


def lone_names(symbols: Sequence[Symbol]) -> list[str]:
    """The names, if the symbols are only a list of names."""
    names = [lone_name(part) for part in split(symbols, ",")]
    return [name.text for name in names if name] if all(names) else []


def names_in(symbols: Sequence[Symbol]) -> Iterator[Name]:
    """Each name outside subscripts."""
    index = 0
    while index < len(symbols):
        name = name_at(symbols, index)
        index = name.end if name else index + 1
        if name:
            yield name


def is_applied(symbols: Sequence[Symbol], index: int) -> bool:
    """Whether the bracket at `index` holds arguments: nobody writes a product as a(x), a(2) or a(x, y)."""
    if text_at(symbols, index) not in ("(", "[") or not (end := group_end(symbols, index)):
        return False
    inside = symbols[index + 1 : end - 1]
    return len(inside) <= 1 or bool(lone_name(inside)) or len(split(inside, ",", ";", "\\mid")) > 1
