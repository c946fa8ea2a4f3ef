"""The constants and definitions of theory files, as Python's formulas see them."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from verify.checks.authoring.claims import SHORTEST_CONSTANT, Constant, Defined, number
from verify.checks.reading.scope import words
from verify.checks.theories.shelf import Shelf
from verify.errors import InputError
from verify.kernel.logic import terms as tm
from verify.kernel.logic.reader import Definition, Reader
from verify.kernel.logic.theories import Theory
from verify.kernel.logic.types import REAL
from verify.kernel.reals import parser
from verify.kernel.reals.terms import ZERO
from verify.theory.loading import Entry, Note, one_line

_BEYOND = {"beyond", "tightness"}


def is_beyond(theory: Theory, note: Note) -> bool:
    return note.beyond or not _BEYOND.isdisjoint(theory.name.split("/"))


def _constant(entry: Entry) -> Constant:
    note, printed = entry.note or Note(), one_line(entry.declaration, 3).replace(" ", "")
    try:
        number(printed, "a constant")
    except InputError:  # such as `1 - 0.3`
        reader = Reader(entry.declaration, entry.theory.visible, {})
        reader.at = 3
        printed = str(tm.constant_value(reader.term()))
    beyond, origin = is_beyond(entry.theory, note), entry.declaration.place()
    return Constant(entry.names[0], printed, note.text, note.line, None, None, None, None, (), beyond, origin=origin)


def _formula(entry: Entry, shared: dict[object, parser.Definition]) -> str | None:
    """The definition as a formula, if it is a real function whose names all mean the same to Python."""
    definition = entry.theory.own[entry.names[0]]
    assert isinstance(definition, Definition)
    kind = definition.term.type
    while kind.name == "->" and kind.args[0] is REAL:
        kind = kind.args[1]
    head, _, body = one_line(entry.declaration, 1).partition("=")
    name, *parameters = (word for word in words(head) if word != "real")
    if kind is not REAL or definition.term.free or (not parameters and len(name) < SHORTEST_CONSTANT):
        return None
    text = f"{name}({', '.join(parameters)}) ={body}" if parameters else f"{name} ={body}"
    used = {word: id(entry.theory.visible.get(word)) for word in words(body) if word not in parameters}
    with suppress(InputError):
        _, parsed = parser.parse_definition(text, {word: shared[key] for word, key in used.items() if key in shared})
        shared[id(definition)] = parsed
        return text
    return None


def shared_names(shelf: Shelf) -> Iterator[tuple[Theory, Constant | Defined]]:
    """Every constant, and each definition with a note that is a formula and whose name no other such has."""
    entries = [entry for entry in shelf.theories.entries if not entry.theory.name.startswith("library/")]
    noted = Counter(entry.names for entry in entries if entry.note and entry.declaration.word == "def")
    shared: dict[object, parser.Definition] = {}  # by the identity of what the theory declared
    for entry in entries:
        if entry.declaration.word == "constant":
            if len(entry.names[0]) >= SHORTEST_CONSTANT:
                shared[id(entry.theory.own[entry.names[0]])] = parser.Definition((), ZERO)
            yield entry.theory, _constant(entry)
        is_candidate = entry.declaration.word == "def" and noted[entry.names] == 1
        if entry.note and is_candidate and (text := _formula(entry, shared)):
            origin = entry.declaration.place()
            yield entry.theory, Defined(entry.names[0], text, entry.note.text, entry.note.line, origin=origin)
