"""Finding theory files, and reading what the kernel leaves aside: notes, examples and where everything stands."""

import signal
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path

from verify.budget import MAX_MEGABYTES, BudgetError, budget
from verify.errors import InputError
from verify.files import read_text
from verify.kernel.logic import terms as tm
from verify.kernel.logic.reader import Reader
from verify.kernel.logic.terms import Term
from verify.kernel.logic.theories import Statement, Theory
from verify.kernel.logic.tokens import MAX_CHARACTERS, STATEMENTS, THEORY_NAME, Declaration, LocatedError, declarations
from verify.kernel.logic.types import LogicError, Type, infer, require

SUFFIX = ".thy"
LIBRARY = Path(__file__).parent / "library"
MAX_SECONDS = 5  # for one declaration
_KINDS = ("lemma", "theorem", "corollary", "proposition", "claim", "definition")
_MAX_IMPORT_DEPTH = 50
_OPEN_ENDED = {"<->", "forall", "exists", "fun", "if"}  # a following `->` would, or seem to, join these


@dataclass(frozen=True)
class Note:
    """What a `note` says about the declaration after it."""

    id: str | None = None
    kind: str | None = None
    number: int | str | None = None
    line: int | None = None
    text: str = ""
    beyond: bool = False
    proof: str | None = None  # "paper" if the proof follows the paper's argument, or "ours"
    shortcut: bool = False  # execution may use it where a definition is too costly


@dataclass(frozen=True, eq=False)
class Entry:
    """One declaration, with the names that it declares."""

    theory: Theory
    declaration: Declaration
    names: tuple[str, ...]
    note: Note | None


@dataclass(frozen=True, eq=False)
class Lemma:
    """A statement of any kind, in its place."""

    statement: Statement
    theory: Theory
    note: Note

    @property
    def id(self) -> str:
        return self.note.id or f"{self.theory.name}.{self.statement.name}"

    @property
    def origin(self) -> str:
        return self.statement.reader.declaration.place()

    @property
    def in_library(self) -> bool:
        return self.theory.name.startswith("library/")

    @property
    def proof_text(self) -> str:
        """Empty if the statement has no proof yet."""
        return self.statement.reader.declaration.text(self.statement.reader.at)

    @property
    def text(self) -> str:
        """The statement on one line, with the premises that `assume` added written out."""
        declaration, end = self.statement.reader.declaration, self.statement.reader.at
        outer = outer_words(self.statement)
        colon = outer.index(":")
        links = [
            _bracketed(one_line(line, 1), any(token.text in _OPEN_ENDED for token in line.tokens))
            for line in self.statement.assumed
        ]
        links.append(_bracketed(one_line(declaration, colon + 1, end), bool(links) and "<->" in outer))
        return f"{one_line(declaration, 0, colon)}: {' -> '.join(links)}"


@dataclass(frozen=True)
class Example:
    """Values for some givens. A list stands for a function on the first natural numbers."""

    name: str
    values: Mapping[Term, Term]
    origin: str


def outer_words(statement: Statement) -> list[str]:
    """Its tokens up to the proof, with those in brackets blank. So the first colon ends the parameters."""
    words = [token.text for token in statement.reader.declaration.tokens[: statement.reader.at]]
    depths = accumulate((word == "(") - (word == ")") for word in words)
    return [word if depth == 0 else "" for word, depth in zip(words, depths, strict=True)]


def _bracketed(text: str, is_needed: bool) -> str:
    return f"({text})" if is_needed else text


def read_source(path: Path) -> str:
    """A character takes at most four bytes, and so does a byte order mark."""
    return read_text(path, max_bytes=4 * MAX_CHARACTERS + 4, fallback="latin-1")


def one_line(declaration: Declaration, first: int = 0, end: int | None = None) -> str:
    """Some tokens as they were written, without comments or line breaks."""
    text, position = "", None
    for token in declaration.tokens[first:end]:
        text += " " * (position not in (None, token.start)) + declaration.source[token.start : token.end]
        position = token.end
    return text


@dataclass
class Theories:
    """The theories under one folder, and those of the library that they import."""

    root: Path
    constants: Mapping[str, Term] = field(default_factory=dict)  # values that replace the written ones
    by_name: dict[str, Theory] = field(default_factory=dict)  # each comes after those that it imports
    entries: list[Entry] = field(default_factory=list)
    lemmas: dict[Statement, Lemma] = field(default_factory=dict)
    examples: list[Example] = field(default_factory=list)
    proved_examples: dict[Statement, Lemma] = field(default_factory=dict)  # each states its key's premises, at values
    files: list[Path] = field(default_factory=list)
    _open: list[str] = field(default_factory=list)

    def load(self, path: Path) -> Theory:
        folder, prefix = (LIBRARY, "library/") if path.is_relative_to(LIBRARY) else (self.root, "")
        name = prefix + path.relative_to(folder).with_suffix("").as_posix()
        if name not in self.by_name:
            require(name not in self._open, f"the imports form a cycle: {' -> '.join((*self._open, name))}")
            require(len(self._open) < _MAX_IMPORT_DEPTH, f"imports are nested more than {_MAX_IMPORT_DEPTH} deep")
            if not prefix and name.startswith("library/"):
                raise InputError(f"{path}: the name `library` is taken by the built-in theories; rename the folder")
            if not THEORY_NAME.fullmatch(name):
                raise InputError(
                    f"{path}: the path of a theory holds only letters, digits, `_`, `-` and `.`; rename it"
                )
            self._open.append(name)
            theory = Theory(name, lambda imported: self.load(self.find(imported, path)), self.constants)
            try:
                self._read(theory, path)
            finally:
                self._open.pop()
            self.by_name[name] = theory
            self.files.append(path)
        return self.by_name[name]

    def find(self, name: str, importer: Path) -> Path:
        """`import a/b` looks beside the importing file, then under the root, then in the library."""
        places = [LIBRARY] if importer.is_relative_to(LIBRARY) else [importer.parent, self.root, LIBRARY]
        candidates = [place / f"{name}{SUFFIX}" for place in places] + [LIBRARY.parent / f"{name}{SUFFIX}"]
        for candidate in candidates:
            if candidate.is_file():
                return candidate
        raise InputError(f"there is no file {name}{SUFFIX} beside this one, under {self.root} or in the library")

    def _read(self, theory: Theory, path: Path) -> None:
        source = read_source(path)
        note, noted = None, None
        for declaration in declarations(str(path), source):
            if noted and declaration.word not in ("def", "constant", *STATEMENTS):
                break
            names = tuple(_read_in_time(theory, declaration))
            self.entries.append(Entry(theory, declaration, names, note))
            if isinstance(statement := names and theory.own[names[0]], Statement):
                _check_assumptions(statement, theory)
                self.lemmas[statement] = Lemma(statement, theory, note or Note())
            has_proof = isinstance(statement, Statement) and self.lemmas[statement].proof_text
            if note and (note.proof or note.shortcut) and not has_proof:
                raise LocatedError(f"{declaration.place()}: a note with `proof` or `shortcut` needs a written proof")
            reader = Reader(declaration, theory.visible, theory.defaults)
            with reader.located():
                note, noted = (_note(reader), declaration) if reader.take("note") else (None, None)
                if reader.take("example"):
                    self._read_example(theory, declaration)
        if noted:
            raise LocatedError(f"{noted.place()}: a note must stand before a statement, a definition or a constant")

    def _read_example(self, theory: Theory, declaration: Declaration) -> None:
        reader = theory.reader(declaration)
        with reader.located():
            _, name, _ = reader.advance(), reader.name(), reader.expect(":")
            if not isinstance(statement := reader.names.get(reader.peek()), Statement):
                self.examples.append(_example(name, reader))
                return
            lemma = self.lemmas[statement]
            require(lemma.theory is theory and lemma.proof_text, "expected a statement of this file that has a proof")
            require(statement not in self.proved_examples, f"{statement.name} has an example already")
            reader.advance()
            premises = _premises_at(statement, reader)
            require(reader.peek() in ("by", "proof"), f"expected a proof of the premises, {reader.found()}")
        self.proved_examples[statement] = Lemma(Statement(name, (), (), premises, (), reader), theory, Note())


def _read_in_time(theory: Theory, declaration: Declaration) -> list[str]:
    """No limit on sizes bounds the work of multiplying out, so time is limited too, unless the caller does that."""
    if declaration.word == "import" or sys.platform == "win32" or signal.getitimer(signal.ITIMER_PROF)[1]:
        return theory.read(declaration)
    try:
        with budget(MAX_SECONDS):
            return theory.read(declaration)
    except InputError as error:
        if not isinstance(error, BudgetError) and not isinstance(error.__context__, BudgetError):
            raise
        limits = f"{MAX_SECONDS} s or {MAX_MEGABYTES:,} MB"
        raise LocatedError(f"{declaration.place()}: reading this passes the limit of {limits}") from None


def _check_assumptions(statement: Statement, theory: Theory) -> None:
    """`Lemma.text` repeats each assumption inside the statement, so it must mean the same there."""
    for premise, line in theory.assumptions:
        reader = Reader(line, statement.reader.names, statement.reader.defaults)
        reader.at, reader.local, reader.serial = 1, statement.reader.local, statement.reader.serial
        with suppress(LogicError):
            if reader.statement() is premise:
                continue
        raise LocatedError(
            f"{statement.reader.declaration.place()}: the assumption on line {line.tokens[0].line} uses a name"
            " that has another meaning or type here; rename one of the two"
        )


def _note(reader: Reader) -> Note:
    """`note id "lem:label", lemma 3, line 120, beyond, proof ours, "text"`, with any of the parts."""
    parts: dict[str, int | str] = {}

    def quoted() -> str:
        require(len(reader.peek()) > 1 and reader.peek()[0] == '"', f"expected text in quotes, {reader.found()}")
        return " ".join(reader.advance()[1:-1].split())

    def whole() -> int:
        require(reader.peek().isdecimal() and 0 < len(reader.peek()) < 10, f"expected a whole number, {reader.found()}")
        return int(reader.advance())

    def part() -> None:
        word = (
            "text"
            if reader.peek().startswith('"')
            else reader.expect("id", "line", "beyond", "shortcut", "proof", *_KINDS)
        )
        if word in _KINDS:
            parts["kind"], word = word, "number"
        require(word not in parts, f"the note gives its {word} twice")
        if word in ("beyond", "shortcut"):
            parts[word] = True
        elif word == "proof":
            parts[word] = reader.expect("paper", "ours")
        elif word == "line" or (word == "number" and reader.peek().isdecimal()):
            parts[word] = whole()
        else:
            parts[word] = quoted()

    reader.listed(part)
    require(not reader.peek(), f"expected a comma, {reader.found()}")
    require("line" in parts or "number" not in parts, "a numbered statement needs its line")
    return Note(**parts)  # type: ignore[arg-type]


def _premises_at(statement: Statement, reader: Reader) -> Term:
    """`[given := value](arguments)`, as in a citation. The author writes only values, so cannot misstate a premise."""
    require(statement.conclusion.op != "all", "a `forall` may hide further premises; make its variables parameters")
    changes = reader.changes()
    values = reader.listed(reader.term, ")") if reader.take("(") else []
    require(len(values) == len(statement.variables), f"expected a value for each parameter of {statement.name}")
    choices: dict[Type, Type] = {}
    for variable, value in zip(statement.variables, values, strict=True):
        infer(variable.type, value.type, choices)
    premises = tm.fun([*changes, *statement.variables], tm.both(*statement.premises))
    return tm.apply(tm.with_types(premises, tuple(choices.items())), *changes.values(), *values)


def _example(name: str, reader: Reader) -> Example:
    """`given = value, ...`"""
    values = dict(reader.listed(lambda: reader.change("=")))
    require(not reader.peek(), f"expected a comma, {reader.found()}")
    require(not any(value.free for value in values.values()), "the values of an example cannot depend on a given")
    return Example(name, values, reader.declaration.place())
