"""Sums and products over time, written out for one value of T.

Writing out is trusted, as it makes the statement. The result is proved and confirmed like any other formula.
"""

import re
from collections.abc import Mapping, Set
from contextlib import suppress
from dataclasses import replace
from itertools import product

from verify.checks.authoring.formulas import Formula
from verify.checks.authoring.kinds import Deduction, OverTime
from verify.checks.authoring.requests import proof
from verify.checks.methods.deduction import Failed, Session, deduce
from verify.checks.reading.scope import words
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


def _fold_arguments(name: str, arguments: list[str], depth: int = 0) -> tuple[str, str, str, str, list[str]]:
    if len(arguments) not in (4, 5) or not arguments[1].strip().isidentifier() or depth > 6:
        raise InputError(f"write {name}(term, t, first, last), or {name}(term, s, first, last, s != t); at most 6 deep")
    body, index, first, last, *conditions = arguments
    return body, index.strip(), first, last, conditions


def _fold(name: str, arguments: list[str], indices: Mapping[str, int], depth: int) -> str:
    body, index, first, last, conditions = _fold_arguments(name, arguments, depth)
    items, length = [], 0
    for value in range(_index(first, indices), _index(last, indices) + 1):
        inner = {**indices, index: value}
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


def _free_names(text: str, depth: int = 0) -> tuple[set[str], set[str]]:
    """The names that no sum or product binds: those in the place of an index, and the others."""
    indices: set[str] = set()
    others: set[str] = set()
    position = 0
    while match := _PIECE.search(text, position):
        position = match.end()
        if match[1]:
            arguments, position = _arguments(text, position)
            body, index, first, last, conditions = _fold_arguments(match[1], arguments, depth)
            inner_indices, inner_others = _free_names(body, depth + 1)
            indices |= {*words(first), *words(last)} | (inner_indices | set(words(" ".join(conditions)))) - {index}
            others |= inner_others - {index}
        elif match[2]:
            indices |= set(words(match[3]))
        else:
            others.add(match[4])
    return indices, others


def _for_each_time(texts: tuple[str, ...], fixed: Mapping[str, int]) -> tuple[str, ...]:
    """An index that no sum or product binds ranges over 1..T, in each line on its own."""
    written: list[str] = []
    for text in texts:
        in_brackets = set(words(" ".join(re.findall(r"\[([^\]]*)\]", text))))
        free = sorted((_free_names(text)[0] & in_brackets) - fixed.keys())
        if len(free) > 2:
            raise InputError(f"more than two free indices in {text[:200]!r}")
        for values in product(range(1, fixed["T"] + 1), repeat=len(free)):
            written.append(expand(text, {**fixed, **dict(zip(free, values, strict=True))}))
    return tuple(written)


def _write_out_lets(lets: tuple[str, ...], size: int) -> tuple[tuple[str, ...], dict[str, int]]:
    """The definitions for this T, and the names that can serve as an index, such as T and `last = T - 1`."""
    written, fixed = [], {"T": size}
    for text in lets:
        head, equals, body = text.partition("=")
        name, *parameters = words(head) or [""]
        if name == "T":
            raise InputError("T is the number of steps, so `let` cannot define it")
        visible = {key: value for key, value in fixed.items() if key not in parameters}
        for index in sorted(_free_names(body)[0] - visible.keys()):
            raise InputError(f"a `let` cannot have the free index {index}, as in {text[:200]!r}")
        written.append(head + equals + expand(body, visible))
        if not parameters:
            with suppress(InputError):
                fixed[name] = _index(body, visible)
    return tuple(written), fixed


def _refuse_double_meanings(check: OverTime, fixed: Set[str], paper_names: Set[str]) -> None:
    """Writing out works on text, so each name must mean one thing in all lines."""
    lines, lets = (*check.formula.relations, *check.formula.where, *check.have), check.formula.let
    whole = " ".join((*lines, *lets))
    for name, word in product(sorted(set(re.findall(r"(\w+)\s*\[", whole))), sorted({*words(whole), *paper_names})):
        if re.fullmatch(rf"{name}(_\d+)+", word):
            raise InputError(f"the symbol {word} would be confused with an entry of {name}[...]; rename it")
    names = {line: _free_names(line) for line in lines}
    free = {index for indices, _ in names.values() for index in indices} - fixed
    for index in sorted(free & {*paper_names, *(name for text in lets for name in words(text)[:1])}):
        raise InputError(f"{index} cannot be an index: only a `let` of whole numbers and T can define one")
    for line, (indices, others) in names.items():
        for index in sorted((others - indices) & free):
            raise InputError(
                f"{index} ranges over 1 to T in another line, and would be an unrelated number in {line[:200]!r}; "
                "rename it, or limit it with the ends of a sum"
            )
    for text in lets:
        head, _, body = text.partition("=")
        for name in sorted(_free_names(body)[1] - set(words(head))):
            if name in free | _bound_indices(whole):
                raise InputError(f"{name} is an index elsewhere, and a number in {text[:200]!r}; make it a parameter")


def _bound_indices(text: str) -> set[str]:
    calls = (match for match in _PIECE.finditer(text) if match[1])
    return {_fold_arguments(call[1], _arguments(text, call.end())[0])[1] for call in calls}


def unroll(check: OverTime, session: Session) -> str:
    source = check.formula
    for size in check.sizes:
        lets, fixed = _write_out_lets(source.let, size)
        _refuse_double_meanings(check, fixed.keys(), session.scope.names.keys())
        relations, where = _for_each_time(source.relations, fixed), _for_each_time(source.where, fixed)
        if not relations:
            raise InputError(f"the formula says nothing for T = {size}")
        declared = dict(source.symbols)
        indexed = {w for w in words(" ".join(relations + where + lets)) if re.sub(r"(_\d+)+$", "", w) in declared}
        symbols = tuple((name, "") for name in sorted(indexed))
        formula = Formula(relations, where, symbols, lets, origin=source.origin)
        try:
            guidance = proof(have=_for_each_time(check.have, fixed))
            deduce(Deduction("interval", formula, guidance, (), (), (), None), session, may_be_trivial=size <= 1)
        except Failed as failure:
            detail = ", ".join(filter(None, (f"for T = {size}", failure.outcome.detail)))
            raise Failed(replace(failure.outcome, detail=detail)) from None
    return f"for T = {', '.join(map(str, check.sizes))} only, and all real values"
