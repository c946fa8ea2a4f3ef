"""A formula as symbols: layout dropped, synonyms merged, arguments braced, and digits joined into numerals."""

import re
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from verify.latex.source.tokens import Token, closing, spell

TEXT = "\\text "  # the prefix of a symbol that holds words
UNBRACED = "an exponent of several digits without braces"

_SYNONYMS = {
    "<=": r"\le \leq \leqslant \leqq ≤ ⩽",
    ">=": r"\ge \geq \geqslant \geqq ≥ ⩾",
    "<": r"\lt",
    ">": r"\gt",
    "!=": r"\ne \neq ≠",
    "\\approx": r"\simeq \doteq \thickapprox \approxeq ≈ ≃",
    "\\cdot": "\\times * \\ast \\cdotp \u00d7 \u00b7",
    "/": r"\div \slash ÷",
    "-": "\u2212 \u2013",
    "\\pi": r"\uppi π",
    "\\dots": r"\ldots \cdots \dotsc \dotso \dotsb \hdots \mathellipsis …",
    "\\frac": r"\dfrac \tfrac \cfrac \nicefrac \sfrac",
    "\\binom": r"\dbinom \tbinom",
    "\\quad": r"\qquad \hfill \hspace",
    "\\\\": r"\cr \newline",
    "|": r"\vert \lvert \rvert",
    "[": r"\lbrack",
    "]": r"\rbrack",
    "\\{": r"\lbrace",
    "\\}": r"\rbrace",
    "^": r"\sp",
    "\\|": r"\Vert \lVert \rVert",
    "\\in": "∈",
    ":": r"\vcentcolon \ordinarycolon",
    "\\coloneqq": r"\coloneq \Coloneqq \colonequals \triangleq \defeq ≔ ≜",
    "\\infty": "∞",
    " ": r"\, \; \: \> ~ \thinspace \enspace \medspace \thickspace \par",
}
_CANONICAL = {spelling: name for name, group in _SYNONYMS.items() for spelling in group.split()} | {"\\ ": " "}
_SPACES = ("~", "\\ ", "\\;", "\\:", "\\enspace")
_LAYOUT = re.compile(
    r"\\(m?left|m?right|middle|[bB]igg?[lrm]?|(display|text|script|scriptscript)style|nonumber|notag|qedhere"
    r"|vspace|(no)?limits|allowbreak|displaybreak|relax|protect|xspace|(math)?strut|(text)?color|rm|[!/$]"
    r"|ensuremath|boxed|smash|lefteqn|shoveleft|shoveright|MoveEqLeft|math(rm|bin|rel|op|ord)|num|numprint|np"
    r"|(IEEE)?(no|yes)number|IEEEQEDhere|IEEEeqnarraynumspace|alert|small|footnotesize|scriptsize|large|Large|begingroup|endgroup)"
)
_WITH_HIDDEN_ARGUMENT = re.compile(r"\\(tag|[hv]?phantom|footnote|index)")
_WORDS = re.compile(r"\\(text(rm|it|bf|sf|tt|up|normal|sc)?|[mh]box|emph|(short)?intertext|operatorname)")
_BOLD = ("\\mathbf", "\\bm", "\\boldsymbol", "\\pmb")
_ARGUMENTS = {"^": 1, "_": 1, "\\sqrt": 1, "\\frac": 2, "\\binom": 2}
_PAIRS = {("<", "="): "<=", (">", "="): ">=", ("\\not", "="): "!=", (":", "="): "\\coloneqq", ("=", ":"): "\\eqqcolon"}
_PAIRS |= {("\\colon", "="): "\\coloneqq"}
_PAIRS |= {("<", "<"): "\\ll", (">", ">"): "\\gg", ("=", "="): "\\equiv", ("=", ">"): "\\implies", ("-", ">"): "\\to"}
_SAME_IN_BRACES = ("=", "<", ">", "<=", ">=", "\\approx", "\\coloneqq", "\\eqqcolon", " ", "\\cdot", ":")
FUNCTIONS = ("ln", "log", "lg", "exp", "sin", "cos", "tan", "arctan", "min", "max")
FURTHER_FUNCTIONS = ("sinh", "cosh", "tanh", "arcsin", "arccos", "cot", "sec", "csc", "erf", "erfc")
_KNOWN_WORDS = {"": " ", "e": "e", "d": "d", ".": ".", ",": ",", "\\%": "\\%"}
_KNOWN_WORDS |= {name: f"\\{name}" for name in (*FUNCTIONS, *FURTHER_FUNCTIONS)}


class Symbol(NamedTuple):
    """`start` and `end` index the formula's tokens. A numeral's text is its digits, with at most a decimal point."""

    text: str
    start: int
    end: int
    spaced: bool = False


class Notation(Enum):
    """What commas and points between digits mean."""

    POINT = "a comma separates thousands"
    COMMA = "a comma is the decimal mark"
    LIST = "a comma separates the items of a list"
    PRODUCT = "a point is a multiplication sign"


# These match a formula's shape: a character for each symbol, with ";" for `{,}` and "x" for all but digits and marks.
_SPACED = r"[1-9]\d{0,2}(?: \d{3})+(?!\d)"
_FRACTION = r"(?:\d{3}(?: \d{3})+(?: \d\d?)?(?!\d)|\d{5}(?: \d{5})+(?!\d)|\d+)"
_PLAIN = rf"(?P<whole>{_SPACED}|\d+|(?=\.\d))(?:[.;](?P<fraction>{_FRACTION}))?"
_NUMERALS = {
    Notation.POINT: (rf"(?P<whole>[1-9]\d{{0,2}}(?:[,;]\d{{3}})+)(?![,;]?\d)(?:\.(?P<fraction>{_FRACTION}))?", _PLAIN),
    Notation.COMMA: (
        r"(?P<whole>[1-9]\d{0,2}(?:\.\d{3})+)(?!\.?\d)(?:[,;](?P<fraction>\d+))?",
        rf"(?<!\d,)(?P<whole>{_SPACED}|\d+),(?P<fraction>{_FRACTION})(?!,?\d)",
        _PLAIN,
    ),
    Notation.LIST: (_PLAIN,),
    Notation.PRODUCT: (r"(?P<whole>\d+)(?P<fraction>)",),
}
DECIMAL_COMMA = re.compile(r"(?<![\d,(\[])(0[,;]\d\d+|\d+;(\d\d?|\d{4,})|\d+,\d{4,})(?![,;]?\d|[)\]])")


def is_numeral(text: str) -> bool:
    return text[:1].isascii() and text[:1].isdigit()


def to_symbols(tokens: Sequence[Token]) -> list[Symbol]:
    """Each digit is still a symbol of its own, and so is each gap; `join_numerals` finishes the job."""
    return _brace_arguments(_merge_signs(_drop_layout(tokens)))


def _drop_layout(tokens: Sequence[Token]) -> list[Symbol]:
    texts = [_CANONICAL.get(token.text, token.text) for token in tokens]
    symbols: list[Symbol] = []
    index = 0
    captions: dict[int, int] = {}  # where the label of a brace begins and ends
    while index < len(texts):
        start, text = index, texts[index]
        index = captions.get(start, start + 1)
        if start in captions:
            continue
        if text == " " != tokens[start].text and sum(token.text in _SPACES for token in tokens[start : start + 3]) > 1:
            text = "\\quad"  # a run of typed spaces may part two formulas
        if text[0] != "\\":
            symbols += [Symbol(part, start, index) for part in (text if text.isalpha() else [text])]
            continue
        first = index
        while texts[first : first + 1] == [" "] or (tokens[first : first + 1] and tokens[first].text == "*"):
            first += 1
        last = closing(texts, first)
        content = spell(tokens[first + 1 : last])
        if _WITH_HIDDEN_ARGUMENT.fullmatch(text):
            index = last + 1
        elif (
            _WORDS.fullmatch(text) or (text == "\\mathrm" and re.fullmatch(r"d|[^\W\d_]{2,}", content))
        ) and last > first:
            index = last + 1
            symbols.append(Symbol(_KNOWN_WORDS.get(content, TEXT + content), start, index))
        elif text in ("\\stackrel", "\\overset", "\\underset") and last > first:
            index = last + 1
            is_defining = re.search(r"(?i)def|triangle|Delta|[△Δ]", content)
            if is_defining and (sign := re.match(r" ?(\{ ?= ?\}|=)", "".join(texts[index : index + 6]))):
                index += len(sign[0])
                symbols.append(Symbol("\\coloneqq", start, index))
            elif is_defining or re.search(r"[?!]", content):
                symbols.append(Symbol("\\not", start, index))  # a question or a definition asserts nothing
                symbols.append(Symbol("\\equiv", start, index))
        elif text in ("\\underbrace", "\\overbrace"):
            mark = last + 1 + (texts[last + 1 : last + 2] == [" "])
            if texts[mark : mark + 1] in (["_"], ["^"]):
                captions[mark] = closing(texts, mark + 1) + 1
        elif _LAYOUT.fullmatch(text) or (text in _BOLD and re.search(r"\d\.\d", content)):
            index += text.endswith(("left", "right")) and texts[index : index + 1] == ["."]
            index += text == "\\rm" and texts[index : index + 1] == [" "]
        else:
            symbols.append(Symbol(text, start, index))
            if text == "\\\\" and re.match(r"\*?\[[-\d. ]*(\\?[a-z]+)\]", "".join(texts[index : index + 12])):
                index = texts.index("]", index) + 1
            elif text.startswith("\\begin ") and re.fullmatch(r"\[[tbc]\]", "".join(texts[index : index + 3])):
                index += 3
    return symbols


def _merge_signs(symbols: list[Symbol]) -> list[Symbol]:
    """Join signs typed in parts, such as `<=`, `...` and `{}={}`, and keep one symbol for each gap."""
    merged: list[Symbol] = []
    for symbol in symbols:
        merged.append(symbol)
        for depth in (1, 2) if symbol.text == "(" else ():  # a macro's {f}(x) is printed as f(x)
            braced = merged[-2 * depth - 2 : -1]
            if re.fullmatch(rf"(\{{ ){{{depth}}}\\?[A-Za-z]+( \}}){{{depth}}}", " ".join(s.text for s in braced)):
                merged[-2 * depth - 2 : -1] = [braced[depth]._replace(start=braced[0].start)]
        tail = tuple(item.text for item in merged[-3:])
        if tail[-2:] == (" ", " "):
            merged.pop()
        elif tail[-2:] == ("{", "}") and tail[0] not in ("^", "_"):
            del merged[-2:]
        elif tail[-2:] in _PAIRS:
            merged[-2:] = [Symbol(_PAIRS[tail[-2], tail[-1]], merged[-2].start, symbol.end)]
        elif tail == (".", ".", ".") or tail == ("{", ",", "}") or tail == ("{", ".", "}"):
            merged[-3:] = [
                Symbol({"...": "\\dots", "{,}": "{,}", "{.}": "."}["".join(tail)], merged[-3].start, symbol.end)
            ]
        elif tail == ("{", "d", "}") and symbol.start - merged[-3].start > 2:  # {\rm d}
            merged[-3:] = [Symbol("d", merged[-3].start, symbol.end)]
        elif tail[::2] == ("{", "}") and tail[1] in _SAME_IN_BRACES:
            merged[-3:] = [Symbol(tail[1], merged[-3].start, symbol.end)]
    return merged


def _brace_arguments(symbols: list[Symbol]) -> list[Symbol]:
    """Write `\\frac12` as `\\frac{1}{2}`, so that its digits stay apart."""
    result: list[Symbol] = []
    owed = [0]  # at each depth of braces, how many arguments a command still waits for
    for index, symbol in enumerate(symbols):
        text = symbol.text
        if text == "{":
            owed[-1] = max(0, owed[-1] - 1)
            owed.append(0)
        elif text == "}":
            del owed[max(1, len(owed) - 1) :]
        elif owed[-1] and text == " ":
            continue
        elif owed[-1] and text != "[" and text not in _ARGUMENTS:
            owed[-1] -= 1
            following = "".join(item.text for item in symbols[index + 1 : index + 3])
            if result[-1].text == "^" and is_numeral(text) and re.match(r"\.\d|\d(?!\^)", following):
                symbol = symbol._replace(text=UNBRACED)
            result += [symbol._replace(text="{"), symbol, symbol._replace(text="}")]
            continue
        else:
            owed[-1] = _ARGUMENTS.get(text, 0)
        result.append(symbol)
    return result


def shape(symbols: Sequence[Symbol]) -> str:
    marks = {"{,}": ";"} | {mark: mark for mark in "0123456789., ()[]"}
    return "".join(marks.get(symbol.text, "x") for symbol in symbols)


def join_numerals(symbols: Sequence[Symbol], notation: Notation) -> list[Symbol]:
    outline = shape(symbols)
    patterns = [re.compile(pattern) for pattern in _NUMERALS[notation]]
    result: list[Symbol] = []
    index = 0
    while index < len(symbols):
        symbol = symbols[index]._replace(spaced=outline[index - 1 : index] == " ")
        matches = (pattern.match(outline, index) for pattern in patterns if outline[index] in "0123456789.")
        if match := next(filter(None, matches), None):
            whole, fraction = (re.sub(r"\D", "", match[part] or "") for part in ("whole", "fraction"))
            index = match.end()
            result.append(
                symbol._replace(text=(whole or "0") + ("." + fraction) * bool(fraction), end=symbols[index - 1].end)
            )
            continue
        if notation is Notation.PRODUCT and re.match(r"\.\d", outline[index : index + 2]):
            symbol = symbol._replace(text="\\cdot")
        if symbol.text != " ":
            result.append(symbol)
        index += 1
    return result
