"""What a formula says of the values of its letters."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import product

from verify.kernel.reals.terms import ONE, ZERO, Relation, Term, apply
from verify.latex.prose.sentences import Part
from verify.latex.reading.factors import Symbols
from verify.latex.reading.glossary import Glossary, variable
from verify.latex.reading.names import lone_names, names_in, split, text_at
from verify.latex.reading.operations import UnreadableError
from verify.latex.reading.quantities import OrderTermError, parse_quantity


class Kind(Enum):
    RANGE = auto()  # a relation holds
    WHOLE = auto()
    REAL = auto()
    COUNT = auto()  # it is probably whole
    ATTRIBUTE = auto()  # it measures some object, so it may be tied to that object's other measures
    FREE = auto()  # it is brought in as a mere number, so what it goes on to measure does not tie it
    OBJECT = auto()  # it is no real number, or it is random
    LIMIT = auto()  # it is large or small enough
    FRACTION = auto()  # it is probably at most 1
    CONFINED = auto()  # words bound it, and they may be meant for the rest of the paper
    UNREAD = auto()


@dataclass(frozen=True)
class Note:
    """`names` are all the variables that it speaks of, and `subjects` those whose range it states."""

    kind: Kind
    names: frozenset[str]
    subjects: frozenset[str] = frozenset()
    relation: Relation | None = None


_NUMBER_SET = re.compile(r"(?:\{ )*(?:\\(?:mathbb|mathbf|Bbb|mathds) (?:\{ )?|\\)([RNZQ])(?: \})*(?: [_^] \{ (.*) \})?")
_SIGNS = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "=": "=="}


def variables_of(symbols: Symbols) -> frozenset[str]:
    return frozenset(variable(name.text).name for name in names_in(symbols))


def about(kind: Kind, names: Sequence[str]) -> Iterator[Note]:
    for name in (variable(name).name for name in names):
        yield Note(kind, frozenset([name]), frozenset([name] if kind in (Kind.WHOLE, Kind.REAL) else []))


def ranged(left: Term, sign: str, right: Term, subjects: Sequence[str] = ()) -> Note:
    names = left.variables | right.variables
    relation = Relation(apply("abs", left - right), ">", ZERO) if sign == "!=" else Relation(left, _SIGNS[sign], right)
    is_plain = (
        len(names) == 1 and not (left.variables and right.variables) and (left if left.variables else right).depth <= 3
    )
    stated = names if is_plain else names & {variable(name).name for name in subjects}
    return Note(Kind.RANGE, names, stated, relation)


def subjects_of(part: Part) -> list[str]:
    """The letters that a part places. In `x \\ge x_0`, that is x alone."""
    if part.membership:
        return lone_names(part.membership[0]) or lone_names(part.sides[0])
    names = part.names or [name for side in part.sides for name in lone_names(side)]
    names = [name for name in names if name not in ("e", "pi")] or names
    return [name for name in names if name.partition("_")[0] not in set(names) - {name}]


def read_formula(part: Part, glossary: Glossary) -> list[Note]:
    """What the part says, if it is taken as true. What cannot be read leaves a note that says so."""
    try:
        return [note for note in _formula(part, glossary) if note.names]
    except OrderTermError:
        return []
    except UnreadableError:
        return [Note(Kind.UNREAD, variables_of(part.symbols))]


def plain_term(symbols: Symbols, glossary: Glossary) -> Term:
    quantity = parse_quantity(symbols, glossary)
    if quantity.readings or "product or function" in quantity.signs:
        raise UnreadableError("it has several readings")
    if {"series", "integral"} & quantity.signs:
        raise UnreadableError("it is too costly to test at every point")
    return quantity.term


def _formula(part: Part, glossary: Glossary) -> Iterator[Note]:
    subjects, signs = subjects_of(part), [sign.text for sign in part.signs]
    if part.membership:
        if signs:
            yield from _formula(replace(part, sides=(*part.sides[:-1], part.membership[0])), glossary)
        yield from members(*part.membership, glossary)
    elif signs == ["="] and subjects and len(split(part.sides[1], ",")) > 1:
        yield from _listed(subjects, part.sides[1], glossary)
    elif signs[:1] in (["\\to"], ["\\rightarrow"]) and len(split(part.sides[0], ":", "\\colon")) == 2:
        return  # a function's signature
    elif signs[:1] in (["\\to"], ["\\rightarrow"], ["\\gg"], ["\\ll"]) and subjects:
        yield from about(Kind.LIMIT, subjects)
    elif signs == ["\\sim"] and lone_names(part.sides[0]):
        yield from about(Kind.OBJECT, lone_names(part.sides[0]))
    else:
        for sign, left, right in zip(signs, part.sides, part.sides[1:], strict=False):
            if sign not in (*_SIGNS, "!="):
                raise UnreadableError("the sign is not read")
            if [symbol.text for symbol in right][-1:] == ["\\infty"] and len(right) <= 2:
                continue
            if [symbol.text for symbol in left] != ["-", "\\infty"]:
                for a, b in ((a, b) for a in split(left, ",") for b in split(right, ",")):
                    yield from _compared(plain_term(a, glossary), sign, plain_term(b, glossary), subjects)


def _compared(left: Term, sign: str, right: Term, subjects: list[str]) -> Iterator[Note]:
    if left.op == "abs" and left.args[0].op == "var" and sign in ("<", "<="):  # the prover does better with two bounds
        inner = left.args[0]
        yield from (ranged(-right, sign, inner, [inner.name]), ranged(inner, sign, right, [inner.name]))
    else:
        yield ranged(left, sign, right, subjects)


def members(letters: Symbols, domain: Symbols, glossary: Glossary) -> Iterator[Note]:
    text = " ".join(symbol.text for symbol in domain)
    inside = split(domain[1:-1], ",", ";")
    power = split(domain, "^")
    if letters[0].text == "(" and len(power) == 2 and len(names := lone_names(letters[1:-1])) > 1:
        yield from members(letters[1:-1], power[0], glossary)  # (x, y) in [0, 1]^2
    elif len(rest := split(domain, "\\setminus", "\\backslash")) == 2 and rest[0] and text_at(rest[1], 0) == "\\{":
        yield from members(letters, rest[0], glossary)
        for name, value in product(lone_names(letters), split(rest[1][1:-1], ",")):
            yield ranged(variable(name), "!=", plain_term(value, glossary))
    elif domain[0].text in "([]" and domain[-1].text in ")][" and len(inside) == 2:
        terms = [plain_term(member, glossary) for member in split(letters, ",")]
        yield from in_interval(terms, domain, glossary)
        yield from about(Kind.REAL, lone_names(letters))
    elif not (names := lone_names(letters)):
        raise UnreadableError("it is no letter")
    elif found := _NUMBER_SET.fullmatch(text):
        script = {None: "> 0" * (found[1] == "N"), "+": "> 0", "+ +": "> 0", "0": ">= 0"}.get(found[2], found[2])
        if not (end := re.fullmatch(r"(?:(>=?) (\d{1,9}))?", script)):
            yield from about(Kind.OBJECT, names)
            return
        yield from about(Kind.WHOLE if found[1] in "NZ" else Kind.REAL, names)
        yield from (ranged(variable(name), end[1], ONE * int(end[2])) for name in names if end[1])
    elif (domain[0].text, domain[-1].text) == ("[", "]") and len(inside) == 1:
        yield from about(Kind.WHOLE, names)
        for name in names:
            yield ranged(ONE, "<=", variable(name))
            yield ranged(variable(name), "<=", plain_term(inside[0], glossary), names)
    elif (domain[0].text, domain[-1].text) == ("\\{", "\\}"):
        yield from _listed(names, domain[1:-1], glossary)
    else:
        yield from about(Kind.OBJECT if re.search(r"\^|\\mathbb \{? ?[CFH]", text) else Kind.UNREAD, names)


def in_interval(terms: Sequence[Term], interval: Symbols, glossary: Glossary) -> Iterator[Note]:
    ends = split(interval[1:-1], ",", ";")
    if len(ends) != 2 or not all(ends) or interval[0].text not in "([]" or interval[-1].text not in ")][":
        raise UnreadableError("it is no interval")
    for term in terms:
        if ends[0][-1].text != "\\infty":
            yield ranged(
                plain_term(ends[0], glossary), "<=" if interval[0].text == "[" else "<", term, [term.name or "_"]
            )
        if ends[1][-1].text != "\\infty":
            yield ranged(
                term, "<=" if interval[-1].text == "]" else "<", plain_term(ends[1], glossary), [term.name or "_"]
            )


def interval_notes(names: Collection[str], interval: Symbols, glossary: Glossary) -> list[Note]:
    """That the letter lies in the interval; nothing if there are several letters, or it is no interval."""
    try:
        return list(in_interval([variable(min(names))], interval, glossary)) if len(names) == 1 and interval else []
    except UnreadableError:
        return []


def _listed(names: list[str], items: Symbols, glossary: Glossary) -> Iterator[Note]:
    """Whole numbers in a row, such as `1, 2, \\dots, n`, `0, 1, \\dots` or `2, 3, 4`."""
    entries = [entry for entry in split(items, ",", "\\dots") if entry]
    terms = [plain_term(entry, glossary) for entry in entries]
    has_dots, is_open = any(symbol.text == "\\dots" for symbol in items), bool(items) and items[-1].text == "\\dots"
    first = terms[:-1] if has_dots and not is_open else terms
    in_a_row = all(term.op == "const" and term.value == first[0].value + step for step, term in enumerate(first))
    if not first or not in_a_row or first[0].value.q != 1:
        raise UnreadableError("it is no row of whole numbers")
    yield from about(Kind.WHOLE, names)
    for name in names:
        yield ranged(terms[0], "<=", variable(name))
        if not is_open:
            yield ranged(variable(name), "<=", terms[-1], names)
