"""Claims made in words: of the shape of a function, its derivative or its value, and of the root of an equation."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from verify.latex.prose.clauses import Mood, Use, is_bound
from verify.latex.prose.definitions import read_heading
from verify.latex.prose.knowledge import Source, source_at
from verify.latex.prose.notes import Kind, Note, about, in_interval, subjects_of
from verify.latex.prose.sentences import Part
from verify.latex.reading.factors import Symbols
from verify.latex.reading.glossary import Glossary, variable
from verify.latex.reading.names import lone_name, name_at, names_in, split
from verify.latex.reading.operations import UnreadableError
from verify.latex.reading.printed import Printed, printed_number
from verify.latex.reading.quantities import parse_quantity
from verify.latex.reading.symbols import Symbol

_SHAPE = r"(strictly )?(?:monotone |monotonically )?(non-? ?)?(increasing|decreasing|convex|concave)"
_CLAIM = re.compile(
    r"[\s,]*(?:which )?is (?:an? |also |clearly |easily seen to be |indeed |thus |therefore "
    r"|(?:positive|continuous|smooth),? (?:and )?)*"
    rf"(?P<shapes>{_SHAPE}(?:,? (?:and )?{_SHAPE})?)(?: function)?(?P<rest>.*)"
    r"|\s*(?P<verb>increases|decreases|grows)(?: monotonically)?(?P<tail>.*)"
)
_VERBS = {"increases": "increasing", "grows": "increasing", "decreases": "decreasing"}
_PROPERTY = re.compile(r"\b(?:by|from|use|using|to) (?:the )?(convex|concav)ity of (?:the (?:function|map) )?$")
_PRONOUN = re.compile(r"(?:(?:\w+,? ){0,5}that |\w+ly,? )?(?:this|the) (?:function|map)(?= is )")
_CLOSING = re.compile(r"\W*$|\s*[,;.]|\s*(and|for|when|whenever|if|since|because|as|so|by)\b")
_VARIABLE = re.compile(r"\s*(in|of|with respect to|as a function of|with) ")
_DOMAIN = re.compile(r"[\s,]*(on|over|in|throughout) (the )?(\w+ )?(interval |range )?")
_EVERYWHERE = re.compile(r"\s*(everywhere|on the (whole |entire )?real line|on (all of )?the reals)")
_OWNED = re.compile(r"\b(of|in|on|to|and|or|times|by|with|over|for|at|from|than|between) $")
_DERIVATIVE = re.compile(
    r"\b(?:its|whose|the) (first|second)?(?:[- ]order)? ?derivative (?:is|equals)(?: equal to| given by)?\W*$"
)
_DERIVATIVE_OF = re.compile(r"\bthe (first|second)? ?derivative of (?:the function )?$")
_SOLVING = re.compile(r"\b(numerically|solv\w+|solution|root)\b")
_FUNCTION_IS = re.compile(r"\bfunction(?: is| becomes)?\W*$")


@dataclass(frozen=True)
class Function:
    """The derivative of this order of an expression in the variable `name`."""

    body: Symbols
    name: str
    order: int = 0


@dataclass(frozen=True)
class Shape:
    """The claim that `function` stands in the relation `sign` to `right`, or to 0, wherever the `notes` hold."""

    index: int
    latex: str
    function: Function
    sign: str
    right: Symbols = ()
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True)
class Root:
    """The claim that a printed decimal solves the equation of these sides, which stands at `source`."""

    name: str
    printed: Printed
    sides: tuple[Symbols, Symbols]
    source: Source


def claimed_root(use: Use, sentence: str, previous: Part | None) -> Root | None:
    """As in "numerically, b = 1.718", straight after an equation in b."""
    part = use.part
    signs = [[sign.text for sign in each.signs] for each in (part, previous) if each]
    if not previous or signs not in ([["="], ["="]], [["\\approx"], ["="]]) or not _SOLVING.search(sentence):
        return None
    name, printed = lone_name(part.sides[0]), printed_number(part.sides[1])
    if not name or not printed or printed.is_integer or not all(previous.sides):
        return None
    written = [other.text for side in previous.sides for other in names_in(side)]
    is_equation = written.count(name.text) > any(lone_name(side) for side in previous.sides)
    return (
        Root(name.text, printed, (previous.sides[0], previous.sides[1]), source_at(previous)) if is_equation else None
    )


class Shapes:
    """Remembers the function that "its" and "it" stand for."""

    def __init__(self) -> None:
        self._function: Function | None = None
        self._subject: Function | None = None  # what the very last formula displayed
        self._defined: Part | None = None  # the function that the last sentence defined

    def forget(self) -> None:
        self._function = self._subject = self._defined = None

    def read(self, uses: Sequence[Use], glossary: Glossary) -> Iterator[Shape]:
        defined, headings = self._defined, [use for use in uses if (h := read_heading(use)) and len(h.parameters) == 1]
        self._defined = headings[0].part if len(headings) == 1 and all(is_bound(use.part) for use in uses[1:]) else None
        if defined and (pronoun := _PRONOUN.match(uses[0].before)):
            with suppress(UnreadableError):
                claims = _claims(defined, uses[0].before[pronoun.end() :], [uses[0], *uses], 0, glossary)
                yield from (shape for shape in claims if len(shape.notes) > 1)
        for index, use in enumerate(uses):
            if use.mood in (Mood.IF, Mood.SUPPOSE, Mood.SOME) or is_bound(use.part):
                continue
            try:
                yield from _monotone_or_convex(uses, index, glossary)
                yield from self._referring(uses, index, glossary)
            except UnreadableError:
                self.forget()

    def _referring(self, uses: Sequence[Use], index: int, glossary: Glossary) -> Iterator[Shape]:
        use, part = uses[index], uses[index].part
        subject, self._subject = self._subject, None
        if part.signs:
            self._function = _function(part, "", glossary) if part is self._defined else None
        elif (found := _DERIVATIVE.search(use.before)) and self._function:
            order = 2 if found[1] == "second" else 1
            self._subject = Function(part.sides[0], self._function.name)
            if "the derivative" not in found[0]:
                latex = f"{found[0].strip(' :,')} ${part.latex}$"
                yield Shape(index, latex, replace(self._function, order=order), "=", part.sides[0])
        elif (found := _DERIVATIVE_OF.search(use.before)) and use.after.strip(" :") in ("is", "equals"):
            if index + 1 < len(uses) and not (stated := uses[index + 1].part).signs:
                function = replace(_function(part, "", glossary), order=2 if found[1] == "second" else 1)
                yield Shape(index + 1, f"{found[0]}${part.latex}$ is ${stated.latex}$", function, "=", stated.sides[0])
        elif re.search(r"\bit equals $", use.before) and use.after == " at " and subject and index + 1 < len(uses):
            if subjects_of(uses[index + 1].part) == [subject.name]:
                latex = f"it equals ${part.latex}$ at ${uses[index + 1].part.latex}$"
                yield Shape(index, latex, subject, "=", part.sides[0])
        elif _FUNCTION_IS.search(use.before):
            self._function = self._subject = _function(part, "", glossary)
        elif not part.formula.inline:
            self._function = None


def _function(part: Part, name: str, glossary: Glossary) -> Function:
    """The function that a part shows: `x \\mapsto ...`, `f(x) = ...`, a defined `f`, or an expression."""
    body = part.sides[-1]
    if [sign.text for sign in part.signs] == ["\\mapsto"]:
        if argument := lone_name(split(part.sides[0], ":", "\\colon")[-1]):
            return Function(body, argument.text)
    elif part.signs:
        body = part.sides[0]
    lone = lone_name(body[:-3] if [symbol.text for symbol in body[-3:]] == ["(", "\\cdot", ")"] else body)
    if lone and (definition := glossary.definitions.get(f"{lone.unprimed}(")) and len(definition.parameters) == 1:
        return Function(definition.body, definition.parameters[0], lone.primes)
    quantity = parse_quantity(body, glossary)
    names = [name] if name else sorted(written for written, count in quantity.written.items() if count)
    if (
        len(names) != 1
        or lone
        or names[0] in ("f", "g")
        or quantity.unknowns
        or variable(names[0]).name not in quantity.term.variables
    ):
        raise UnreadableError("it is unclear what the variable is")
    return Function(body, names[0])


def _monotone_or_convex(uses: Sequence[Use], index: int, glossary: Glossary) -> Iterator[Shape]:
    use = uses[index]
    noun = _PROPERTY.search(use.before)
    is_function = not use.part.signs or use.part.signs[0].text == "\\mapsto" or read_heading(use)
    if is_function and (noun or not _OWNED.search(use.before)):
        words = f" is {noun[1].replace('concav', 'concave')}{use.after}" if noun else use.after
        yield from _claims(use.part, words, uses, index, glossary)


def _claims(part: Part, words: str, uses: Sequence[Use], index: int, glossary: Glossary) -> Iterator[Shape]:
    """What the words after the part at `index` say of the function that `part` shows."""
    if not (found := _CLAIM.match(words)):
        return
    rest, at, name, shown = found["rest"] or found["tail"] or "", index + 1, "", ""
    if at < len(uses) and _VARIABLE.fullmatch(rest) and (names := subjects_of(uses[at].part)):
        name, shown, rest, at = names[0], f"{rest}${uses[at].part.latex}$", uses[at].after, at + 1
    elif found["verb"] and not (_DOMAIN.fullmatch(rest) or rest == " for "):
        return  # "x^2 increases by one"
    function = _function(part, name, glossary)
    notes: list[Note] = []
    is_after = at < len(uses) and _DOMAIN.fullmatch(rest) and not is_bound(uses[at].part)
    is_before = index and _DOMAIN.fullmatch(uses[index - 1].before) and not is_bound(uses[index - 1].part)
    if is_after or is_before:
        domain = uses[at if is_after else index - 1].part
        notes += _domain(function.name, domain.sides[0], glossary)
        shown += f" on ${domain.latex}$"
    elif _EVERYWHERE.match(rest):
        notes += about(Kind.REAL, [function.name])
    elif (head := name_at(part.symbols, 0)) and (definition := glossary.definitions.get(f"{head.text}(")):
        own = frozenset([variable(function.name).name])
        notes += [
            Note(Kind.RANGE, own, own, limit)
            for limit in definition.domain
            if (limit.left - limit.right).variables == own
        ]
    if not (is_after or _EVERYWHERE.match(rest) or _CLOSING.match(rest)):
        notes += about(Kind.UNREAD, [function.name])
    for shape in re.finditer(_SHAPE, found["shapes"] or _VERBS[found["verb"]]):
        if shape[2] and shape[3] in ("convex", "concave"):
            continue
        upward = (shape[3] in ("increasing", "convex")) != bool(shape[2])
        sign = (">" if upward else "<") + "=" * (not shape[1])
        derived = replace(function, order=function.order + (1 if shape[3].endswith("ing") else 2))
        yield Shape(index, f"${part.latex}$ is {shape[0]}{shown}", derived, sign, (), tuple(notes))
    if is_after and (further := re.match(r"[\s,]*(?:and|but)? (?:is )?(?=\w)", uses[at].after)):
        more = uses[at].after[further.end() :]
        later = _claims(part, f" {more}" if more.startswith(tuple(_VERBS)) else f" is {more}", uses[at:], 0, glossary)
        yield from (replace(shape, index=index) for shape in later if len(shape.notes) > 1)


def _domain(name: str, domain: Sequence[Symbol], glossary: Glossary) -> Iterator[Note]:
    text = "".join(symbol.text for symbol in domain if symbol.text not in "{}")
    yield from about(Kind.REAL, [name])
    if text not in ("\\mathbbR", "\\R"):
        yield from in_interval([variable(name)], tuple(domain), glossary)
