"""The functions and constants that the text defines."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from verify.kernel.reals.identity import identical
from verify.kernel.reals.terms import substitute
from verify.latex.prose.clauses import Mood, Use, is_bound, is_concluded
from verify.latex.prose.knowledge import STANDING, Knowledge, Origin, Position, Source, source_at
from verify.latex.prose.notes import Kind, Note, interval_notes, subjects_of
from verify.latex.prose.sentences import Part, Sentence
from verify.latex.reading.factors import Symbols
from verify.latex.reading.glossary import Definition, Glossary, variable
from verify.latex.reading.names import WORDED, group_end, lone_name, lone_names, name_at, names_in, split, text_at
from verify.latex.reading.operations import UnreadableError
from verify.latex.reading.quantities import read_body

_NAMING = re.compile(
    r"\b(function|map|mapping|potential|polynomial|constant|choice|notation|shorthand|namely)\b[\s,:]*$"
)
_INTRODUCING = re.compile(r"\b(an?|any|some|every|another) ((?!(of|in|on|for|by|to|with|than|from) )[\w-]+ ){0,3}$")
_CHANGING = re.compile(
    r"\b((?<!the )(replac|redefin|reus|modif|doubl|halv|(re)?scal|(re)?normali[sz]|increas|decreas|enlarg|shrink"
    r"|adjust|perturb|updat|chang|shift|truncat)(e|y|ing|ying)?|role of|new|modified|different|general|arbitrary)"
    r" (the )?(function )?$|^ ?-\w+ (function )?$"
)
_CHANGED = re.compile(
    r" (is|are|gets?|will|now) (now |then |be )?(replaced|redefined|doubled|halved|updated|denotes?)\b"
)
_EPITHET = re.compile(r"\bthe (?:[\w-]+ )?(?!(?:function|map|constant|value|of|in|that|and|on|for|to|by|with) )(\w+) $")
_DESCRIBED = re.compile(r" (is|are|denotes?) (now )?(an? (arbitrary|general|generic)|any|some|arbitrary)\b")
_BEING = re.compile(
    r" (denote|be|to be|equal|stand for|for|as|is defined (as|to be))( the (constant|number|value))?:? "
)
_FIXING = re.compile(r"\b(fix|constants?|throughout)\b")
_STEPPING = re.compile(
    r"\b(current\w*|initial\w*|updat\w+|repeat\w*|start\w*|possibly|for (example|instance)|e\.g|say)\b"
)
_ROUNDED = re.compile(r"\b(places|digits|decimals|approximately|roughly|about|numerically|rounded|around)\b")


@dataclass(frozen=True)
class Heading:
    """The left side of a definition. `key` is as in a `Glossary`."""

    name: str
    key: str
    parameters: tuple[str, ...]
    explicit: bool


def read_heading(use: Use) -> Heading | None:
    """What the part would define: `c = ...`, `f(x, y) = ...`, or the families `a_n = ...` and `F_t(x) = ...`."""
    part = use.part
    sign = part.signs[0].text if part.signs else ""
    if sign == "\\approx" and part.formula.tokens[part.signs[0].start].text == "\\doteq":
        sign = "\\equiv"
    if sign not in ("=", "\\equiv", "\\coloneqq"):
        return None
    left = split(part.sides[0], ":", "\\colon")[-1]
    if not (name := name_at(left, 0)) or name.primes * (name.end < len(left)) or len(split(part.sides[1], ",")) > 1:
        return None
    is_marked = sign == "\\coloneqq"
    explicit = is_marked or use.mood in (Mood.LET, Mood.WHERE) or bool(_NAMING.search(use.before))
    if (sign == "\\equiv" or name.stem.startswith(WORDED)) and not explicit:
        return None
    parameters: list[str] = []
    if name.end < len(left):
        if text_at(left, name.end) != "(" or group_end(left, name.end) != len(left):
            return None
        parameters = [
            item for piece in split(left[name.end + 1 : -1], ";", "\\|") for item in lone_names(piece) or [""]
        ]
        if not all(parameters) or len(set(parameters)) < len(parameters):
            return None
    elif use.mood in (Mood.IF, Mood.FOR, Mood.ALL) and not is_marked:
        return None  # "for x = 0" is a condition
    index, bracket = lone_name(name.subscript), "(" * bool(parameters)
    if index and index.text not in parameters and any(other.text == index.text for other in names_in(part.sides[1])):
        return Heading(name.family, f"{name.family}_{bracket}", (index.text, *parameters), explicit)
    return Heading(name.text, name.text + bracket, tuple(parameters), explicit)


def _read_definition(use: Use, heading: Heading, glossary: Glossary, sentence: str) -> Definition | None:
    """The first side after the heading that is a formula in full; None if there is none, or the value is rounded."""
    for index, body in enumerate(use.part.sides[1:]):
        if index and use.part.signs[index].text != "=":
            break
        definition = Definition(heading.parameters, body, glossary)
        if heading.key == "Gamma(" and body[:1] and body[0].text == "\\int":
            break  # the kernel knows the gamma function better than its integral
        if _is_formula(definition, heading, body):
            has_decimals = any("." in numeral for numeral in read_body(definition).numerals)
            is_rounded = has_decimals and (not heading.explicit or _ROUNDED.search(sentence))
            return None if is_rounded and not heading.parameters else definition
    return None


def _is_formula(definition: Definition, heading: Heading, body: Symbols) -> bool:
    if any(heading.name in (name.text, name.family * heading.key.rstrip("(").endswith("_")) for name in names_in(body)):
        return False
    try:
        quantity = read_body(definition)
    except UnreadableError:
        return False
    if quantity.unknowns or quantity.indices.intersection(heading.parameters) or "dots" in quantity.signs:
        return False
    return heading.explicit or quantity.term.variables.issuperset(heading.parameters)


@dataclass
class Definer:
    """Keeps the definitions in a `Knowledge` up to date."""

    applied: frozenset[str]
    special: frozenset[str]
    origins: dict[Definition, Origin] = field(default_factory=dict)

    def glossary(self, knowledge: Knowledge, part: Part | None = None) -> Glossary:
        sides = part.sides if part else ()
        plain = {name.text for side in sides for name in names_in(side) if text_at(side, name.end) not in ("(", "[")}
        return Glossary(dict(knowledge.definitions), knowledge.numbers, frozenset(plain), self.applied, self.special)

    def define(
        self, knowledge: Knowledge, sentence: Sentence, uses: Sequence[Use], here: Position, environment: str
    ) -> set[int]:
        """Take up a sentence's definitions, those after "where" first. Returns the indices of their parts."""
        for name in (name for use in uses for name in _released(use)):
            knowledge.undefine(name)
        for use in uses:
            for name in use.part.names:
                old = knowledge.definitions.get(name) or knowledge.definitions.get(f"{name}(")
                if old and _is_another(use, self.origins[old], here):
                    knowledge.undefine(name)
        defined = set()
        for index in sorted(range(len(uses)), key=lambda index: uses[index].mood is not Mood.WHERE):
            use = _as_equation(uses, index)
            heading = read_heading(use)
            if not heading or not (heading.explicit or self._is_implied(knowledge, use, heading, here, environment)):
                continue
            knowledge.undefine(heading.name)
            if definition := _read_definition(use, heading, self.glossary(knowledge, use.part), sentence.text):
                place = source_at(uses[index].part), here
                origin = self._origin(*place, definition, heading, sentence.text, environment)
                is_local = use.cue == "in which" and not heading.parameters  # as in "the edge, in which x = 1"
                self.origins[definition] = replace(origin, lasting=False, may_change=True) if is_local else origin
                knowledge.definitions[heading.key] = definition
                knowledge.forget([heading.name], lambda entry: entry.is_weak or entry.note.kind is not Kind.RANGE)
                defined.add(index)
        return defined

    def _origin(
        self, source: Source, here: Position, definition: Definition, heading: Heading, text: str, environment: str
    ) -> Origin:
        """Functions and true constants outlive their section. A letter set to a plain number may be a counter."""
        explicit, first = heading.explicit or environment == "definition", definition.body[0].text
        is_plain = len(definition.body) == 1 and "." not in first and not _FIXING.search(text)
        is_start = _STEPPING.search(text) or (is_plain and (not explicit or first in ("0", "1")))
        is_constant = explicit and not is_plain and not read_body(definition).term.variables
        lasting = bool(heading.parameters or is_constant or STANDING.search(text)) and environment != "proof"
        may_change = bool(is_start) and not heading.parameters
        return Origin(source, here, explicit, lasting and not may_change, may_change, heading.key, text)

    def _is_implied(self, knowledge: Knowledge, use: Use, heading: Heading, here: Position, environment: str) -> bool:
        """Whether a plain equation introduces its left side, as "the threshold c = ..." and a first `f(x) = ...` do."""
        if old := knowledge.definitions.get(heading.key):
            there = self.origins[old].position
            if there.is_near(here) and (there.block == here.block or here.block == 0 or environment == "proof"):
                return False
        if environment == "definition" or (heading.parameters and not use.is_supposed):
            return True
        return use.mood is Mood.PLAIN and heading.name not in knowledge.numbers and not is_concluded(use.before)

    def drop_overridden(self, knowledge: Knowledge, uses: Iterable[Use]) -> None:
        """After another formula for `f(x)`, whatever the words round it, it is unclear which one is meant."""
        for use in uses:
            heading = read_heading(use)
            if heading and heading.parameters and (old := knowledge.definitions.get(heading.key)):
                new = _read_definition(use, heading, self.glossary(knowledge, use.part), "")
                if new and not _is_same(new, old):
                    knowledge.undefine(heading.name)

    def limit(self, knowledge: Knowledge, uses: Sequence[Use], index: int, notes: list[Note]) -> None:
        """A function is defined only where its signature, and the conditions of its sentence, put its parameters."""
        heading = read_heading(uses[index])
        if heading and heading.parameters and (definition := knowledge.definitions.get(heading.key)):
            for name, *interval in (split(use.part.sides[0], ":", "\\colon") for use in uses[:index]):
                if interval and lone_names(name) == [heading.name] and len(heading.parameters) == 1:
                    notes += interval_notes(heading.parameters, interval[0], definition.glossary)
            domain = (
                note.relation for note in notes if note.relation and note.subjects.intersection(heading.parameters)
            )
            limited = knowledge.definitions[heading.key] = replace(definition, domain=tuple(domain))
            self.origins[limited] = self.origins[definition]


def _is_same(first: Definition, second: Definition) -> bool:
    renamed = dict(zip(map(variable, first.parameters), map(variable, second.parameters), strict=False))
    return identical(substitute(read_body(first).term, renamed), read_body(second).term)


def _as_equation(uses: Sequence[Use], index: int) -> Use:
    """Read "let f(x) denote x^2", `x^2 =: f(x)` and `f: x \\mapsto x^2` as f(x) := x^2."""
    use, body = uses[index], uses[index + 1].part if index + 1 < len(uses) else None
    sides, signs, mark = use.part.sides, [sign.text for sign in use.part.signs], use.part.symbols[0]
    if signs[-1:] == ["\\eqqcolon"]:
        sides = sides[-1], sides[-2]
    elif signs == ["\\mapsto"] and len(halves := split(sides[0], ":", "\\colon")) == 2:
        sides = (*halves[0], mark._replace(text="("), *halves[1], mark._replace(text=")")), sides[1]
    elif body and use.mood is Mood.LET and _BEING.fullmatch(use.after) and not (signs or body.signs or body.names):
        sides = sides[0], body.sides[0]
    else:
        return use
    return replace(use, part=replace(use.part, sides=sides, signs=(mark._replace(text="\\coloneqq"),)))


def _is_another(use: Use, origin: Origin, here: Position) -> bool:
    """Whether a name, far from its definition, is described anew, as in "the entropy h" and "h is the height"."""
    epithet = _EPITHET.search(use.before)
    is_renamed = epithet and epithet[1] not in origin.sentence and origin.position.section != here.section
    is_described = re.match(r" (is|are|denotes?) (an?|the)\b", use.after)
    return bool(is_renamed or (is_described and not origin.position.is_near(here)))


def _released(use: Use) -> list[str]:
    """The letters that a part introduces anew, so that their definitions end."""
    part = use.part
    halves = split(part.sides[0], ":", "\\colon")
    if len(halves) == 2 and (name := lone_name(halves[0])):
        return [name.text] * (use.is_supposed or bool(_INTRODUCING.search(use.before)))
    if part.names:
        is_new = _DESCRIBED.match(use.after) or _INTRODUCING.search(use.before) or use.mood in (Mood.ALL, Mood.SOME)
        is_set = use.mood is Mood.LET and use.after.startswith((" be", " denote", " to be"))
        return part.names if is_new or is_set or _CHANGING.search(use.before) or _CHANGED.match(use.after) else []
    is_remark = use.mood is Mood.WHERE and len(part.signs) == 1 and not part.membership  # "where c < 1"
    if not use.is_supposed or is_remark or not is_bound(part):
        return []
    if len(part.signs) > 1:  # in `c \\le x \\le 1`, c keeps its value
        return [name for side in part.sides[1:-1] for name in lone_names(side)]
    return lone_names(part.sides[0]) or subjects_of(part)
