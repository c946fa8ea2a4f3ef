"""Reads a written proof into an outline: its lines, and the hints after each `by`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import reduce

from verify.kernel.logic import terms as tm
from verify.kernel.logic.reader import Definition, Reader
from verify.kernel.logic.terms import Term
from verify.kernel.logic.theories import Statement
from verify.kernel.logic.tokens import is_name
from verify.kernel.logic.types import NAT, require
from verify.theory.loading import Lemma, one_line, outer_words
from verify.theory.shapes import spine

METHODS = ("termwise", "linearity", "real")


@dataclass(frozen=True)
class Citation:
    """`name[given := value](arguments)`. The arguments that are left out are found by matching."""

    name: str
    statement: Statement | None  # None for an earlier line of this proof
    args: Sequence[Term]
    changes: Mapping[Term, Term]


@dataclass
class Hints:
    methods: set[str] = field(default_factory=set)
    definitions: set[str] = field(default_factory=set)
    citations: list[Citation] = field(default_factory=list)
    cases: list[Term] = field(default_factory=list)
    witnesses: list[list[Term]] = field(default_factory=list)


@dataclass(frozen=True)
class Direct:
    place: str
    lines: Sequence[Line]
    hints: Hints


@dataclass(frozen=True)
class Induction:
    variable: Term
    head: Term | None  # the new first item, in an induction on a list
    base: Direct
    step: Direct


@dataclass(frozen=True)
class Line:
    """A statement with its proof. If it names `obtained` variables, it says that they exist."""

    name: str
    text: str
    variables: Sequence[Term]
    premises: Sequence[Term]
    conclusion: Term
    proof: Direct | Induction
    obtained: Sequence[Term] = ()

    @property
    def body(self) -> Term:
        return reduce(lambda rest, premise: tm.implies(premise, rest), reversed(self.premises), self.conclusion)


class _ProofReader(Reader):
    def __init__(self, statement: Statement) -> None:
        start = statement.reader
        super().__init__(start.declaration, start.names, start.defaults)
        self.at, self.local, self.serial = start.at, dict(start.local), start.serial
        self.labels: list[str] = []
        self.sides: dict[int, Term] = {}  # the last side of a comparison at each depth

    def listing(self) -> Term:
        self.sides[self.nesting] = side = super().listing()
        return side

    def atom(self) -> Term:
        if self.take("..."):
            require("..." in self.local, "no comparison without variables comes before these dots")
            return self.local["..."]
        return super().atom()

    def proof(self, variables: Sequence[Term]) -> Direct | Induction:
        with self.block():
            return self.induction(variables) if self.take("induction") else self.direct()

    @contextmanager
    def block(self) -> Iterator[None]:
        """Names and labels that are given inside are forgotten afterwards."""
        labels = list(self.labels)
        with self.nested():
            yield
        self.labels = labels

    def induction(self, variables: Sequence[Term]) -> Induction:
        n = self.local.get(self.name(), tm.TRUE)
        require(n in variables and (n.type is NAT or n.type.name == "list"), "induct on a parameter: a `nat` or a list")
        head = None if n.type is NAT else self.bind(["head"], n.type.args[0])
        self.labels.append("ih")
        if not self.take("base"):
            return Induction(n, head, both := self.direct(), both)
        with self.block():
            base, _ = self.direct(), self.expect("step")
        if head and is_name(self.peek()):
            head = self.bind([self.name()], head.type)
        return Induction(n, head, base, self.direct())

    def direct(self) -> Direct:
        lines = []
        if self.take("proof"):
            while (word := "..." if self.peek() == "..." else self.expect("have", "obtain", "let", "qed")) != "qed":
                if word == "let":
                    self.abbreviation()
                else:
                    lines.append(self.obtain() if word == "obtain" else self.have())
        place, hints = self.declaration.place(self.at - 1), Hints()
        if self.take("by"):
            self.listed(lambda: self.hint(hints))
        return Direct(place, lines, hints)

    def abbreviation(self) -> None:
        name = self.name()
        with self.nested():
            variables, _ = self.parameters(), self.expect("=")
            term = tm.fun(variables, self.term())
        self.local[name] = term

    def is_labelled(self) -> bool:
        ahead, depth = 1, int(self.peek(1) == "(")
        while depth and self.peek(ahead):
            ahead += 1
            depth += (self.peek(ahead) == "(") - (self.peek(ahead) == ")")
        return is_name(self.peek()) and self.peek(ahead + (ahead > 1)) == ":"

    def have(self) -> Line:
        first, name, variables = self.at, "", []
        with self.nested():
            if self.is_labelled():
                name, variables, _ = self.name(), self.parameters(), self.expect(":")
            links = [self.statement()]
            while self.take("->"):
                links.append(self.statement())
            side, text = self.sides[self.nesting], one_line(self.declaration, first, self.at)
            line = Line(name, text, variables, links[:-1], links[-1], self.proof(variables))
        self.labels.append(name)
        if not variables:
            self.local["..."] = side
        return line

    def obtain(self) -> Line:
        first, variables = self.at, list[Term]()
        while not variables or self.take(","):
            names = self.listed(self.name, ")") if self.take("(") else [self.name()]
            variables.append(self.bind(names, None))
        _, condition = self.expect(":"), self.term()
        text = f"exists {one_line(self.declaration, first, self.at)}"
        return Line("", text, [], [], tm.both(condition), self.proof([]), variables)

    def hint(self, hints: Hints) -> None:
        if word := self.take(*METHODS):
            hints.methods.add(word)
        elif self.take("cases"):
            hints.cases.append(tm.both(self.term()))
        elif self.take("witness"):
            self.expect("(")
            hints.witnesses.append(self.listed(self.term, ")"))
        else:
            require(is_name(self.peek()), f"expected a fact, a definition or a method, {self.found()}")
            name = self.advance()
            entry = None if name in self.labels else self.names.get(name)
            if isinstance(entry, Definition) and entry.constant:
                hints.definitions.add(entry.constant.data)
                return
            statement = None if name in self.labels else self.lookup(name, Statement, "fact or definition")
            changes = self.changes()
            hints.citations.append(
                Citation(name, statement, self.listed(self.term, ")") if self.take("(") else [], changes)
            )


def outline(lemma: Lemma) -> Line:
    """The lemma with its written proof. A fault in the text raises an `InputError` that names the line."""
    statement = lemma.statement
    reader = _ProofReader(statement)
    with reader.located():
        proof = reader.proof(statement.variables)
        require(not reader.peek(), f"expected the end of the proof, {reader.found()}")
    return Line(statement.name, lemma.text, statement.variables, statement.premises, statement.conclusion, proof)


def law_sides(statement: Statement) -> tuple[Term, Term]:
    """The two sides of a `law`, which the normal form of its claim does not tell apart."""
    with _ProofReader(statement).located():
        require(not statement.premises, "a law is `f(...) = ...`, with no premises")
    return _sides(statement, outer_words(statement).index(":") + 1)


def shortcut_sides(statement: Statement) -> tuple[Term, Term]:
    """A shortcut concludes a call, which then equals `true`, or an equation with a call on its left."""
    if spine(statement.conclusion)[0].op == "def":
        return statement.conclusion, tm.TRUE
    words = outer_words(statement)
    return _sides(statement, 1 + max(at for at, word in enumerate(words) if word in (":", "->")))


def _sides(statement: Statement, start: int) -> tuple[Term, Term]:
    reader = _ProofReader(statement)
    side = reader.disjunction if "<->" in outer_words(statement) else reader.listing
    reader.at = start
    with reader.located():
        left, _, right = side(), reader.expect("=", "<->"), side()
        require(left.op == "apply" and spine(left)[0].op == "def", "the left side of a law is a call of a definition")
        require(set(statement.variables) <= left.free, "the left side of a law must mention all its variables")
    return left, right
