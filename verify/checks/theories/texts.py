"""Statements in the form that is executed, and the texts that Python files have read at the end of a theory."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

from verify.errors import InputError
from verify.kernel.logic import terms as tm
from verify.kernel.logic.reader import Reader
from verify.kernel.logic.terms import Term
from verify.kernel.logic.theories import Statement, Theory
from verify.kernel.logic.tokens import Declaration, declarations
from verify.kernel.logic.types import NAT, REAL, Type, require
from verify.theory.loading import Lemma


@dataclass(frozen=True)
class Sentence:
    """For all values of the free variables, the premises imply the conclusion."""

    variables: Sequence[Term]
    premises: Sequence[Term]
    conclusion: Term
    opened: "Sentence | None" = None  # the same with more premises, if the conclusion starts with `forall`
    sides: Callable[[], Sequence[Term]] | None = field(default=None, compare=False)  # as written, the larger first


class _SideReader(Reader):
    """It also keeps the outermost sides of the comparisons that it reads, which a term's normal form forgets."""

    def __init__(self, declaration: Declaration, names: Mapping[str, object], defaults: Mapping[str, Type]) -> None:
        super().__init__(declaration, names, defaults)
        self.read: list[Term] = []

    def listing(self) -> Term:
        side = super().listing()
        self.read += [] if self.nesting else [side]
        return side

    def sides(self, conclusion: Term) -> Sequence[Term]:
        """The last two, if they are numbers and the conclusion compares just them."""
        last = self.read[-2:]
        if len(last) == 2 and all(side.type in (NAT, REAL) for side in last):
            for a, b in (last, last[::-1]):
                if any(tm.compare(a, op, b) is conclusion for op in ("=", ">=", ">")):
                    return a, b
        return ()


def _reader(theory: Theory, text: str) -> _SideReader:
    found = list(declarations(f"the text for {theory.name}", " ".join(text.split("\n"))))
    if not found or "#" in text:
        raise InputError(f"expected a term, without a comment, not {text[:80]!r}")
    return _SideReader(found[0], theory.visible, theory.defaults)


@cache
def read_function(theory: Theory, text: str, variables: tuple[tuple[str, Type], ...]) -> Term:
    """The term as a function of the variables."""
    reader = _reader(theory, text)
    with reader.located():
        bound = [reader.bind([name], kind) for name, kind in variables]
        term = reader.term()
        require(not reader.peek(), f"expected the end of the term, {reader.found()}")
    return tm.fun(bound, term)


@cache
def read_sentence(theory: Theory, text: str) -> Sentence:
    """The theory's assumptions are premises. Each outer `forall` is opened, so that a witness names its variables."""
    reader = _reader(theory, text)
    with reader.located():
        sentence = _opened(reader, [], [premise for premise, _ in theory.assumptions])
        require(not reader.peek(), f"expected the end of the statement, {reader.found()}")
    return replace(sentence, sides=partial(reader.sides, sentence.conclusion))


@cache
def sentence_of(lemma: Lemma) -> Sentence:
    statement = lemma.statement
    opened = _read_again(statement)[1] if statement.conclusion.op == "all" else None

    def sides() -> Sequence[Term]:
        return _read_again(statement)[0].sides(statement.conclusion)

    return Sentence(statement.variables, statement.premises, statement.conclusion, opened, sides)


def _read_again(statement: Statement) -> tuple[_SideReader, Sentence]:
    reader = _SideReader(statement.reader.declaration, statement.reader.names, statement.reader.defaults)
    reader.at = 2  # after the keyword and the name
    variables, _ = reader.parameters(), reader.expect(":")
    return reader, _opened(reader, variables, list(statement.premises[: len(statement.assumed)]))


def _opened(reader: Reader, variables: list[Term], links: list[Term]) -> Sentence:
    while True:
        while reader.take("forall"):
            _open_binder(reader, variables, links)
        links.append(reader.statement())
        if not reader.take("->"):
            return Sentence(variables, links[:-1], links[-1])


def _open_binder(reader: Reader, variables: list[Term], premises: list[Term]) -> None:
    patterns, link = reader.listed(reader.pattern), reader.take("<", "in")
    domain = reader.listing() if link else tm.EMPTY
    require(link != "in" or domain.type.name in ("list", "->"), "expected a list or a set after `in`")
    for names, declared in patterns:
        kind = declared if not link else NAT if link == "<" else domain.type.args[0]
        require(declared in (None, kind), f"the variable has the type {kind} here, not {declared}")
        variables.append(x := reader.bind(names, kind))
        if link:
            premises.append(tm.compare(x, "<", domain) if link == "<" else reader.membership(x, domain))
    reader.expect(".")
