"""Cuts theories down to the declarations that give one statement its meaning."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any, TypeVar

from verify.kernel.logic.reader import Definition, Reader
from verify.kernel.logic.terms import Term
from verify.kernel.logic.theories import Theory
from verify.kernel.logic.tokens import STATEMENTS, Declaration, declarations
from verify.kernel.logic.types import REAL, Type
from verify.theory.loading import Entry, Lemma, Theories

_Found = TypeVar("_Found")


@dataclass(eq=False)
class _Piece:
    """One declaration, as a saved proof would show it."""

    theory: Theory
    declaration: Declaration
    comments: tuple[str, str]  # those above it, and the one at its end
    mentions: list[tuple[_Piece, str]] = field(default_factory=list)
    used: set[str] = field(default_factory=set)  # those of its names that the excerpt needs

    @property
    def listed(self) -> list[str]:
        """The names in a `var` or a `given`."""
        return list(takewhile(lambda word: word != ":", (token.text for token in self.declaration.tokens)))[1::2]

    @property
    def text(self) -> str:
        text = self.declaration.text()
        if self.declaration.word in ("var", "given"):
            names = ", ".join(name for name in self.listed if name in self.used)
            text = f"{self.declaration.word} {names} : {self.declaration.text(2 * len(self.listed) + 1)}"
        return self.comments[0] + text + self.comments[1]


class _TracingReader(Reader):
    """Records the names that it looks up, and those whose types it takes from `var`."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.looked_up: list[object] = []
        self.typed: list[str] = []
        self.bound: list[str] = []

    def lookup(self, name: str, kind: type[_Found], what: str) -> _Found:
        self.looked_up.append(found := super().lookup(name, kind, what))
        return found

    def bind(self, names: Sequence[str], kind: Type | None) -> Term:
        self.typed += [] if kind else names
        self.bound += names
        return super().bind(names, kind)

    def bind_item(self, names: Sequence[str], declared: Type | None, link: str, domain: Term) -> Term:
        self.typed += names if link == "<" and domain.type is REAL and not declared else []
        return super().bind_item(names, declared, link, domain)


class _TracingTheory(Theory):
    def reader(self, declaration: Declaration) -> Reader:
        self.trace = _TracingReader(declaration, dict(self.visible), dict(self.defaults))
        return self.trace


def _comments(entry: Entry, previous: Entry | None) -> tuple[str, str]:
    """The comment lines just above a declaration or its note, and a comment on its last line."""
    declaration = entry.declaration
    first = previous.declaration if entry.note and previous else declaration
    lines = declaration.source[: first.tokens[0].start].split("\n")[:-1]
    above = list(takewhile(lambda line: line.startswith("#"), reversed(lines)))
    after = declaration.source[declaration.tokens[-1].end :].partition("\n")[0].rstrip()
    return "".join(f"{line}\n" for line in reversed(above)), "" if declaration.word in STATEMENTS else after


def _pieces(theories: Theories, theory: Theory, shown: Collection[Lemma]) -> list[_Piece]:
    """The theory's declarations, without its notes, examples, assumptions, proofs and the statements not `shown`."""
    statements = {lemma.statement.name: lemma.text for lemma in shown if lemma.theory is theory}
    entries = [entry for entry in theories.entries if entry.theory is theory]
    pieces = []
    for previous, entry in zip([None, *entries], entries, strict=False):
        word, text, comments = entry.declaration.word, entry.declaration.text(), _comments(entry, previous)
        if word in STATEMENTS:
            text = statements.get(entry.names[0], "")
        elif word == "constant" and entry.names[0] in theories.constants:
            constant = theory.own[entry.names[0]]
            assert isinstance(constant, Definition)
            text, comments = f"constant {entry.names[0]} = {constant.term.data}", ("", "")
        if word not in ("import", "note", "example", "assume"):
            pieces += [_Piece(theory, declaration, comments) for declaration in declarations(theory.name, text)]
    return pieces


def _traced(theories: Theories, last: Theory, shown: Collection[Lemma]) -> list[_Piece]:
    """The pieces of a theory and of those that it imports, read once more to learn what each mentions."""
    copies: dict[str, Theory] = {}
    owners: dict[int, tuple[_Piece, str]] = {}  # by identity, as two names may stand for equal things
    pieces = []
    for theory in (*last.imported, last):
        copy = copies[theory.name] = _TracingTheory(theory.name, copies.__getitem__)
        for line in declarations(theory.name, "".join(f"import {other.name}\n" for other in theory.imported)):
            copy.read(line)
        typing: dict[str, _Piece] = {}
        retyped: set[str] = set()  # without the latest `var` of these, an earlier one could contradict a range
        for piece in _pieces(theories, theory, shown):
            owners |= {id(copy.own[name]): (piece, name) for name in copy.read(piece.declaration)}
            piece.mentions = [owners[id(found)] for found in copy.trace.looked_up]
            piece.mentions += [(typing[name], name) for name in copy.trace.typed]
            piece.mentions += [(typing[name], name) for name in copy.trace.bound if name in retyped]
            if piece.declaration.word == "var":
                retyped |= typing.keys() & piece.listed
                typing |= dict.fromkeys(piece.listed, piece)
            pieces.append(piece)
    return pieces


def definitions_of(theories: Theories, lemma: Lemma, axioms: Collection[Lemma]) -> str:
    """The `definitions` of a saved proof: the axioms, and what they and the lemma mention, directly or not."""
    pieces = _traced(theories, lemma.theory, [*axioms, lemma])
    statements = [piece for piece in pieces if piece.declaration.word in STATEMENTS]
    for piece in statements:
        piece.used.add(piece.declaration.tokens[1].text)
    for piece in reversed(pieces):
        for mentioned, name in piece.mentions if piece.used else ():
            mentioned.used.add(name)
    sections = []
    sees: dict[Theory, set[Theory]] = {}
    for theory in (*lemma.theory.imported, lemma.theory):
        if kept := [piece for piece in pieces if piece.theory is theory and piece.used]:
            needed = {mentioned.theory for piece in kept for mentioned, _ in piece.mentions} - {theory}
            indirect = {other for each in needed for other in sees[each]}
            sees[theory] = needed | indirect
            imports = [f"import {other.name}" for other in theory.imported if other in needed - indirect]
            body = [piece.text for piece in kept if piece is not statements[-1]]
            sections.append("".join(f"{line}\n" for line in (f"theory {theory.name}", *imports, *body)))
    return "\n".join(sections)
