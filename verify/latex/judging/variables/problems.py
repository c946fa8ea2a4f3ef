"""An assertion as a problem for the search: terms under each reading, a range, and what a refutation would be worth."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, islice, product

from verify.kernel.reals.terms import BINDERS, ZERO, Relation, Term, const, substitute, subterms, var
from verify.latex.judging.variables.standing import Standing, Weighing
from verify.latex.prose.assertions import Assertion
from verify.latex.prose.knowledge import Entry, Force, Position, Source
from verify.latex.prose.notes import Kind
from verify.latex.prose.shapes import Root
from verify.latex.reading.expressions import Reading, last_place
from verify.latex.reading.glossary import Quantity, variable
from verify.latex.reading.names import lone_name
from verify.latex.reading.operations import UnreadableError
from verify.latex.reading.operators import slope
from verify.latex.reading.printed import Printed, printed_number
from verify.latex.reading.quantities import parse_quantity, read_body

MAX_VARIABLES = 8
_MAX_CONDITIONS = 24
_BASES = (Reading.BASE_2, Reading.BASE_10)
_COUNTERS = re.compile(r"([ijklmndhNMKT]|ell)(_.*)?")


@dataclass(frozen=True)
class Version:
    """The sides under one reading. `proviso` names the reading, unless it is the plain one."""

    left: Term
    right: Term
    proviso: str

    @property
    def condition(self) -> str:
        return f", if {self.proviso}" * bool(self.proviso)


@dataclass(frozen=True)
class Condition:
    """A `weak` one is only left over from an earlier sentence, or was itself asserted."""

    relation: Relation
    source: Source
    weak: bool = False
    is_bound: bool = True


@dataclass(frozen=True)
class Problem:
    """`whole` variables are said to be integers, `counted` ones look it, and `real` ones are said to be real.

    `printed` is the right side, if that is a rounded number. Sides may differ by `slack` on account of rounding.
    """

    versions: tuple[Version, ...]
    sign: str
    conditions: tuple[Condition, ...]
    definitions: tuple[Source, ...]
    whole: frozenset[str]
    counted: frozenset[str]
    real: frozenset[str]
    standing: Standing
    printed: Printed | None = None
    slack: float = 0.0
    solved_for: str = ""  # the variable that `printed` is said to solve the equation for
    varied: str = ""  # the variable of a claim of shape
    ties: tuple[Condition, ...] = ()  # equations among its letters, from anywhere in the document
    patience: int = 1  # how many times the usual number of steps a proof may take
    bridge: "Problem | None" = None  # of A = B <= C, where only B has some letter: A <= C


def _sides(assertion: Assertion, readings: frozenset[Reading]) -> tuple[Quantity, Quantity]:
    left = parse_quantity(assertion.left, assertion.glossary, readings)
    right = parse_quantity(assertion.right, assertion.glossary, readings) if assertion.right else Quantity(ZERO)
    if function := assertion.function:
        term = left.term
        for _ in range(function.order):
            term = slope(term, variable(function.name).name)
        left.term = term + 0 * left.term if function.order else term  # this keeps the function's own domain
    return left, right


def _versions(assertion: Assertion, possible: set[Reading]) -> Iterator[Version]:
    bases = assertion.setting.bases if possible.intersection(_BASES) else (None,)
    others = [reading for reading in Reading if reading in possible and reading not in _BASES]
    subsets = (subset for size in range(len(others) + 1) for subset in combinations(others, size))
    for subset, base in product(subsets, bases):
        provisos = [reading.value for reading in subset]
        if possible.intersection(_BASES):
            provisos.append(base.value if base else "\\log is to base e")
        left, right = _sides(assertion, frozenset([*subset, *([base] if base else [])]))
        yield Version(left.term, right.term, " and ".join(provisos))


def _relevant(assertion: Assertion, names: frozenset[str], values: dict[Term, Term]) -> list[Entry]:
    """The entries on these variables, and on those that a supposed range ties to them. The oldest come first."""
    reached, pending = set(names), sorted(names)
    found: dict[int, Entry] = {}
    while pending:
        for entry in assertion.knowledge.entries.get(pending.pop(), ()):
            if id(entry) in found:
                continue
            is_far = not (entry.standing or entry.position.is_near(assertion.setting.position))
            if is_far and not entry.note.names <= names:
                continue
            found[id(entry)] = entry
            if (relation := entry.note.relation) and entry.note.names & {key.name for key in values}:
                relation = Relation(substitute(relation.left, values), relation.op, substitute(relation.right, values))
                involved = relation.left.variables | relation.right.variables
                entry = found[id(entry)] = replace(entry, note=replace(entry.note, relation=relation, names=involved))
            if relation and not entry.is_weak:
                new = {name for name in entry.note.names - reached if not name.startswith("unknown_")}
                reached |= new
                pending += sorted(new)
    return sorted(found.values(), key=lambda entry: entry.position.sentence)


def _constants(assertion: Assertion) -> dict[Term, Term]:
    """The defined letters that some range still speaks of."""
    definitions = assertion.glossary.definitions
    return {var(key): read_body(d).term for key, d in definitions.items() if key in assertion.knowledge.entries}


def pose(assertion: Assertion) -> Problem:
    """Raises `UnreadableError`, with the reason, if the assertion cannot be judged."""
    if assertion.unasserted:
        raise UnreadableError(assertion.unasserted)
    left, right = _sides(assertion, frozenset())
    if assertion.root:
        return _solution_problem(assertion, assertion.root, left, right)
    if reason := next(_refusals(assertion, left, right), ""):
        raise UnreadableError(reason)
    names, used = left.term.variables | right.term.variables, list(dict.fromkeys([*left.used, *right.used]))
    defined = {key for key, definition in assertion.glossary.definitions.items() if definition in used}
    entries = _relevant(assertion, names | defined, _constants(assertion))
    entries = [entry for entry in entries if not _is_outdated(entry, entries, assertion.setting.position)]
    kinds = {kind: frozenset(n for e in entries if e.note.kind is kind for n in e.note.names) for kind in Kind}
    if objects := kinds[Kind.OBJECT] & names:
        raise UnreadableError(f"{min(objects)} may be a vector, a random variable or the like")
    tied = (name for e in entries if e.note.relation and not e.is_weak for name in e.note.names)
    reached = names.union(name for name in tied if not name.startswith("unknown_"))
    sources = tuple(dict.fromkeys(assertion.origins[definition].source for definition in used))
    conditions = [
        Condition(e.note.relation, e.source, e.is_weak, bool(e.note.subjects) or e.force is not Force.ASSERTED)
        for e in entries
        if e.note.relation and e.note.names and e.note.names <= reached and not _restates(e, left, right)
    ]
    conditions += [Condition(limit, sources[-1]) for limit in (*left.domain, *right.domain)]
    if len(reached) > MAX_VARIABLES or len(conditions) > _MAX_CONDITIONS:
        raise UnreadableError("its range has too many variables or conditions")
    whole = (kinds[Kind.WHOLE] | left.counters | right.counters) & reached
    varied = variable(assertion.function.name).name if assertion.function else ""
    lettered = {name for name in reached - kinds[Kind.REAL] - {varied} if _COUNTERS.fullmatch(name)}
    lettered |= (reached - kinds[Kind.REAL] - {varied}) & assertion.setting.indices & {"t", "s", "r"}
    counted = ((kinds[Kind.COUNT] & reached) | lettered) - whole
    is_equation = assertion.sign in ("=", "\\approx")
    places = [last_place(numeral) for numeral in left.numerals + right.numerals if "." in numeral]
    ties = assertion.setting.equations.among(names, assertion.glossary)
    return Problem(
        versions=tuple(dict.fromkeys(_versions(assertion, left.readings | right.readings))),
        sign="==" if is_equation else assertion.sign,
        conditions=tuple(conditions),
        definitions=sources,
        whole=whole,
        counted=counted,
        real=kinds[Kind.REAL],
        standing=Weighing(assertion, left, right, entries, reached, whole | counted).standing(),
        printed=_printed(assertion, left, right),
        slack=float(max(places, default=0)) * is_equation,
        varied="" if assertion.right else varied,
        ties=tuple(Condition(*tie) for tie in islice(ties, _MAX_CONDITIONS)),
        bridge=_bridge(assertion, left, right),
    )


def _bridge(assertion: Assertion, left: Quantity, right: Quantity) -> Problem | None:
    link, stray = assertion.link, left.term.variables - right.term.variables
    if not (stray and link and link.previous == "=" and assertion.sign != "=" and assertion.left is link.left):
        return None
    with suppress(UnreadableError):
        earlier = link.chain[link.chain.index(link.left) - 1]
        if earlier and parse_quantity(earlier, assertion.glossary).term.variables == right.term.variables:
            return pose(replace(assertion, left=earlier))
    return None


def _solution_problem(assertion: Assertion, root: Root, left: Quantity, right: Quantity) -> Problem:
    name = variable(root.name).name
    is_plain = not {"product or function", "series", "integral"} & (left.signs | right.signs)
    if left.term.variables | right.term.variables != {name} or not is_plain:
        raise UnreadableError("the equation that it solves has other unknowns")
    versions = tuple(dict.fromkeys(_versions(assertion, left.readings | right.readings)))
    standing, none = Weighing(assertion, left, right, (), frozenset()).standing(), frozenset[str]()
    return Problem(versions, "==", (), (root.source,), none, none, none, standing, root.printed, solved_for=name)


def _printed(assertion: Assertion, left: Quantity, right: Quantity) -> Printed | None:
    printed = printed_number(assertion.right) if assertion.sign in ("=", "\\approx") else None
    is_value = printed and not printed.is_integer and const(printed.value) is right.term and not left.term.variables
    return printed if is_value else None


def _refusals(assertion: Assertion, left: Quantity, right: Quantity) -> Iterator[str]:
    names, used = left.term.variables | right.term.variables, [*left.used, *right.used]
    if assertion.sign == "!=":
        yield "it only says that two things differ"
    if assertion.sign == "\\approx" and not _printed(assertion, left, right):
        yield "it is an approximation with no stated error"
    if not (names or used or assertion.function or {"series", "integral"} & (left.signs | right.signs)):
        yield "its commas or its letters can be read in two ways"
    if left.unknowns != right.unknowns:
        yield "it has a quantity that no formula gives"
    lone = (lone_name(assertion.left), lone_name(assertion.right))
    is_lone = any(name and (name.text not in ("e", "pi") or name.text in assertion.glossary.numbers) for name in lone)
    is_value = not (names or assertion.sign == "=") or (used and assertion.sign in ("=", "\\approx"))
    is_lone = is_lone or ("var" in (left.term.op, right.term.op) and not used)
    if left.term is right.term and is_lone:
        yield "it repeats a definition"
    if is_lone and not assertion.function and not is_value and not left.written.keys() & right.written.keys():
        yield "it states a fact about a quantity of the text"
    texts = [sorted(symbol.text for symbol in side) for side in (assertion.left, assertion.right)]
    if texts[0] == texts[1] and left.term.op == "mul" and not {"/", "\\frac", "+", "-"} & {*texts[0]}:
        yield "it only reorders factors, which may not commute"
    if len(names) > MAX_VARIABLES:
        yield f"it has more than {MAX_VARIABLES} variables"
    if max(_nesting(left.term), _nesting(right.term)) > 2:
        yield "its sums or integrals are nested"


def _nesting(term: Term) -> int:
    """How deeply binders are nested, an integral or an infinite sum counting twice."""
    binders = (node for node in subterms(term) if node.op in BINDERS)
    return max((1 + (n.op == "integral" or n.args[3].op == "inf") + _nesting(n.args[0]) for n in binders), default=0)


def _is_outdated(entry: Entry, entries: list[Entry], here: Position) -> bool:
    """Whether a letter that named an object far back has since been given a range of numbers."""
    if entry.note.kind is not Kind.OBJECT or entry.standing or entry.position.is_near(here):
        return False
    later = (other for other in entries if other.position.sentence > entry.position.sentence)
    return any(other.note.subjects & entry.note.names for other in later)


def _restates(entry: Entry, left: Quantity, right: Quantity) -> bool:
    """Whether the entry is the assertion itself, made earlier, which must not count in its favour."""
    relation = entry.note.relation
    return bool(
        relation and entry.force is Force.ASSERTED and {relation.left, relation.right} == {left.term, right.term}
    )
