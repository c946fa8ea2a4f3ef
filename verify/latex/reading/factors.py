"""Telling numeric sides from those with variables, and cancelling a factor that both sides share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from verify.latex.reading.symbols import TEXT, Symbol, is_numeral

Symbols = tuple[Symbol, ...]

_VARIABLE = re.compile(
    r"(?-i:[^\W\de_])|\\(var)?(alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|rho|sigma|tau"
    r"|upsilon|phi|chi|psi|omega|ell|hbar|aleph|Pr|infty|emptyset|nothing|begin .*|opaque .*)",
    re.IGNORECASE,
)
_OPENERS, _CLOSERS = ("{", "(", "[", "\\{", "\\lfloor", "\\lceil"), ("}", ")", "]", "\\}", "\\rfloor", "\\rceil")
_ATTACHED = ("^", "_", "!", "'", "\\%", "\\dots")
_TAKERS = ("\\exp", "\\sqrt")


@dataclass(frozen=True)
class Cancelled:
    """What is left of each side. `positive` says that the shared factor is an exponential."""

    left: Symbols
    right: Symbols
    factor: Symbols
    positive: bool


def has_variable(side: Sequence[Symbol]) -> bool:
    texts = [symbol.text for symbol in side]
    marked = any(name in ("e", "\\pi") and mark in ("_", "'") for name, mark in pairwise(texts))
    return marked or any(_VARIABLE.fullmatch(text) for text in texts)


def is_numeric(side: Sequence[Symbol]) -> bool:
    """No letter but e, and some number. Words may follow it, as units do, but a name may not lead."""
    has_number = any(is_numeral(symbol.text) or symbol.text in ("e", "\\pi") for symbol in side)
    return has_number and not has_variable(side) and not side[0].text.startswith(TEXT)


def cancel(left: Symbols, right: Symbols) -> Cancelled | None:
    """If both sides are numbers times the same factors with variables, in the same order, the numbers."""
    first, second = _separate(left), _separate(right)
    if first is None or second is None or not (first[0] or second[0]):
        return None
    shared = [[symbol.text for factor in factors for symbol in factor] for _, factors in (first, second)]
    if not shared[0] or shared[0] != shared[1]:
        return None
    one = (left[0]._replace(text="1"),)
    positive = all([symbol.text for symbol in factor[:2]] in (["e", "^"], ["\\exp", "("]) for factor in first[1])
    return Cancelled(first[0] or one, second[0] or one, tuple(s for factor in first[1] for s in factor), positive)


def _separate(side: Symbols) -> tuple[Symbols, list[Symbols]] | None:
    """A product's numeric part and its other factors; None if the side is not plainly a product."""
    numeric: list[Symbol] = []
    others: list[Symbols] = []
    for piece in _pieces(side):
        if not piece or any(atom[0].text in ("+", "-", "\\pm", "\\mp", "|") for atom in piece):
            return None
        count = next((i for i, atom in enumerate(piece) if has_variable(atom) or _is_name(atom)), len(piece))
        leading = [symbol for atom in piece[:count] for symbol in atom]
        if count < len(piece) and any(
            re.fullmatch(r"/|\\(?!frac|sqrt|binom|pi|l[fc])\w+", a[0].text) for a in piece[:count]
        ):
            return None  # in 1/2x and \ln 2x, the variable may not be a factor
        if leading:
            numeric += [leading[0]._replace(text="\\cdot")] * bool(numeric) + leading
        others += piece[count:]
    return tuple(numeric), others


def _is_name(atom: Symbols) -> bool:
    return bool(re.match(r"\\(text |math|sum|prod|int|Pr|lim|sup|inf)", atom[0].text))


def _pieces(side: Symbols) -> list[list[Symbols]]:
    """The parts between multiplication signs, each a list of atoms with their arguments and exponents."""
    pieces: list[list[list[Symbol]]] = [[]]
    depth = 0
    for symbol in side:
        text, atoms = symbol.text, pieces[-1]
        if depth == 0 and text == "\\cdot":
            pieces.append([])
        elif atoms and (depth or text in _ATTACHED or text == "{" or (text in "([" and atoms[-1][-1].text in _TAKERS)):
            atoms[-1].append(symbol)
        else:
            atoms.append([symbol])
        depth = max(0, depth + (text in _OPENERS) - (text in _CLOSERS))
    return [[tuple(atom) for atom in atoms] for atoms in pieces]
