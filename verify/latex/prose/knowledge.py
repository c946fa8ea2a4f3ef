"""What is known of the letters at one place in the text, and where each piece of it was read."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from verify.latex.prose.notes import Kind, Note
from verify.latex.prose.sentences import Part
from verify.latex.reading.glossary import Definition

STANDING = re.compile(
    r"\b(throughout|always|in what follows|in the sequel|from (now|here) on|henceforth|hereafter|once and for all"
    r"|as usual|(in|of) th(is|e) (paper|article|note|work)|(rest|remainder) of)\b"
)
ANY_LETTER = "*"  # stands for whatever an assumption in words alone may restrict
_MOST_NOTES = 40


class Force(Enum):
    QUANTIFIED = auto()  # by "for", "if" or the like, in the sentence at hand
    SUPPOSED = auto()  # by a hypothesis, or by "let"
    CASE = auto()  # until the next case
    LINGERING = auto()  # it qualified an earlier sentence, and may be meant to hold still
    ASSERTED = auto()  # the text has said that it follows


@dataclass(frozen=True)
class Position:
    """Sentences, paragraphs and sections are counted. A statement and its proof share a `block`; other text has 0."""

    sentence: int
    paragraph: int
    section: int
    block: int

    def is_near(self, later: "Position") -> bool:
        if self.block and later.block:
            return True  # what a block says is forgotten at its end
        return self.section == later.section and later.paragraph - self.paragraph <= 3


@dataclass(frozen=True)
class Source:
    """A line from which a range or a definition was read."""

    file: str
    line: int
    latex: str


def source_at(part: Part) -> Source:
    return Source(part.place.file, part.place.line, part.latex)


@dataclass(frozen=True, eq=False)
class Entry:
    """A `standing` one is meant for the whole paper, and a passing one for a case or a single claim.

    An `arbitrary` one comes with "for all" or "for any".
    """

    note: Note
    force: Force
    source: Source
    position: Position
    standing: bool = False
    arbitrary: bool = False
    is_passing: bool = False

    @property
    def is_weak(self) -> bool:
        return self.force in (Force.LINGERING, Force.ASSERTED)


@dataclass(frozen=True)
class Origin:
    """`explicit` says that the text marks it as a definition, and `lasting` that it outlives its section."""

    source: Source
    position: Position
    explicit: bool
    lasting: bool
    may_change: bool  # it reads like a first value or a case, as `i = 0` does
    name: str  # as in a `Glossary`
    sentence: str


@dataclass
class Knowledge:
    entries: dict[str, tuple[Entry, ...]] = field(default_factory=dict)
    definitions: dict[str, Definition] = field(default_factory=dict)

    def copy(self) -> "Knowledge":
        return Knowledge(dict(self.entries), dict(self.definitions))

    @property
    def numbers(self) -> frozenset[str]:
        return frozenset(
            name for name, entries in self.entries.items() if any(name in e.note.subjects for e in entries)
        )

    def add(self, entry: Entry) -> None:
        for name in entry.note.names:
            others = [old for old in self.entries.get(name, ()) if (old.note, old.force) != (entry.note, entry.force)]
            if len(others) >= _MOST_NOTES:  # what is dropped must still be a reason for doubt
                others[:2] = [replace(others[1], note=Note(Kind.UNREAD, frozenset([name])))]
            self.entries[name] = (*others, entry)

    def forget(self, names: Iterable[str], unwanted: Callable[[Entry], bool]) -> None:
        for entry in [entry for name in names for entry in self.entries.get(name, ()) if unwanted(entry)]:
            for name in entry.note.names & self.entries.keys():
                if kept := tuple(other for other in self.entries[name] if other is not entry):
                    self.entries[name] = kept
                else:
                    del self.entries[name]

    def undefine(self, name: str) -> None:
        for key in (name, f"{name}(", f"{name}_", f"{name}_("):
            self.definitions.pop(key, None)
