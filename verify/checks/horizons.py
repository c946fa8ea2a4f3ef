"""Sums and products over time, written out for one value of T."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import product

from verify.checks.authoring import proof
from verify.checks.deduction import Failed, Session, deduce
from verify.checks.formulas import Formula
from verify.checks.methods import Deduction, OverTime
from verify.checks.scope import words
from verify.errors import InputError

_MAX_CHARACTERS = 100_000
_PIECE = re.compile(r"\b(sum|prod)\s*\(|([^\W\d]\w*)\s*\[([^\]]*)\]|([^\W\d]\w*)")


def _index(text: str, indices: Mapping[str, int]) -> int:
    if not re.fullmatch(r"\s*-?\s*\w{1,9}(\s*[-+]\s*\w{1,9})*\s*", text):
        raise InputError(f"an index adds and subtracts whole numbers, T and other indices; not {text.strip()!r}")
    total = 0
    for sign, word in re.findall(r"([-+]?)\s*(\w+)", text):
        if not word.isdecimal() and word not in indices:
            raise InputError(f"unknown index {word}")
        total += (-1 if sign == "-" else 1) * (int(word) if word.isdecimal() else indices[word])
    if abs(total) > 1000:
        raise InputError(f"the index {text.strip()} is above the limit of 1,000")
    return total


def _arguments(text: str, start: int) -> tuple[list[str], int]:
    """The arguments of the call that opens just before `start`, and where it ends."""
    depth, found = 0, []
    for position in range(start, len(text)):
        character = text[position]
        if depth == 0 and character in ",)":
            found.append(text[start:position])
            start = position + 1
            if character == ")":
                return found, start
        depth += (character in "([") - (character in ")]")
    raise InputError(f"a bracket is not closed in {text[:200]!r}")


def _fold(name: str, arguments: list[str], indices: Mapping[str, int], depth: int) -> str:
    if len(arguments) not in (4, 5) or not arguments[1].strip().isidentifier() or depth > 6:
        raise InputError(f"write {name}(term, t, first, last), or {name}(term, s, first, last, s != t); at most 6 deep")
    body, index, first, last, *conditions = arguments
    items, length = [], 0
    for value in range(_index(first, indices), _index(last, indices) + 1):
        inner = {**indices, index.strip(): value}
        if all(_index(a, inner) != _index(b, inner) for a, _, b in (c.partition("!=") for c in conditions)):
            items.append(f"({expand(body, inner, depth + 1)})")
            length += len(items[-1])
            if length > _MAX_CHARACTERS:
                raise InputError(f"the formula grows past {_MAX_CHARACTERS:,} characters; use smaller `sizes`")
    joint, empty = (" + ", "0") if name == "sum" else (" * ", "1")
    return f"({joint.join(items) or empty})"


def expand(text: str, indices: Mapping[str, int], depth: int = 0) -> str:
    """Write out `sum(term, t, 1, T)` and `prod(...)`, and turn `x[t]` into `x_3`."""
    pieces, position = [], 0
    while match := _PIECE.search(text, position):
        pieces.append(text[position : match.start()])
        position = match.end()
        if match[1]:
            arguments, position = _arguments(text, position)
            pieces.append(_fold(match[1], arguments, indices, depth))
        elif match[2]:
            places = [_index(part, indices) for part in match[3].split(",")]
            if min(places) < 0:
                raise InputError(f"the index of {match[0]} falls below 0")
            pieces.append("_".join([match[2], *map(str, places)]))
        else:
            pieces.append(f"({indices[match[4]]})" if match[4] in indices else match[4])
    return "".join(pieces) + text[position:]


def _for_each_time(texts: tuple[str, ...], size: int) -> tuple[str, ...]:
    """An index that no sum or product binds ranges over 1..T."""
    written: list[str] = []
    for text in texts:
        bound = set(re.findall(r",\s*([^\W\d]\w*)\s*,", re.sub(r"\[[^\]]*\]", "", text)))
        free = sorted({word for inside in re.findall(r"\[([^\]]*)\]", text) for word in words(inside)} - bound - {"T"})
        if len(free) > 2:
            raise InputError(f"more than two free indices in {text[:200]!r}")
        for values in product(range(1, size + 1), repeat=len(free)):
            written.append(expand(text, {"T": size, **dict(zip(free, values, strict=True))}))
    return tuple(written)


def unroll(check: OverTime, session: Session) -> str:
    source = check.formula
    text = " ".join((*source.relations, *source.where, *check.have, *source.let))
    for name, word in product(sorted(set(re.findall(r"(\w+)\s*\[", text))), sorted(words(text))):
        if re.fullmatch(rf"{name}(_\d+)+", word):
            raise InputError(f"the symbol {word} would be confused with an entry of {name}[...]; rename it")
    for size in check.sizes:
        relations, where = _for_each_time(source.relations, size), _for_each_time(source.where, size)
        if not relations:
            raise InputError(f"the formula says nothing for T = {size}")
        declared = dict(source.symbols)
        indexed = {w for text in relations + where for w in words(text) if re.sub(r"(_\d+)+$", "", w) in declared}
        symbols = tuple((name, "") for name in sorted(indexed))
        formula = Formula(relations, where, symbols, source.let, origin=source.origin)
        try:
            guidance = proof(have=_for_each_time(check.have, size))
            deduce(Deduction("interval", formula, guidance, (), (), (), None), session, may_be_trivial=size <= 1)
        except Failed as failure:
            detail = ", ".join(filter(None, (f"for T = {size}", failure.outcome.detail)))
            raise Failed(replace(failure.outcome, detail=detail)) from None
    return f"for T = {', '.join(map(str, check.sizes))} only, and all real values"
