"""Rechecks a saved proof. Its table only calls constructors and rules, so no file can prove a falsehood."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from verify.budget import BudgetError
from verify.errors import InputError
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import RULES, Theorem
from verify.kernel.logic.terms import Term
from verify.kernel.logic.theories import Statement, Theory
from verify.kernel.logic.tokens import MAX_CHARACTERS, STATEMENTS, LocatedError, declarations
from verify.kernel.logic.types import LogicError, TooLargeError, Type, limit, make_type, require
from verify.kernel.reals.parser import parse_term

FORMAT, VERSION = "socs-verify proof", 1
MAX_ROWS = 1_000_000
_HEADING = re.compile(r"^theory (\S+)$", re.MULTILINE)


class ProofError(InputError):
    """What a saved proof holds under `key` is malformed."""

    row: int | None = None
    malformed = True

    def __init__(self, key: str, reason: object) -> None:
        super().__init__(str(reason))
        self.key = key


class RowError(ProofError):
    """A row of the table is `malformed`, or else the kernel rejects it."""

    def __init__(self, row: int, reason: object, *, malformed: bool) -> None:
        super().__init__("table", f"row {row} of the table: {reason}")
        self.row, self.malformed = row, malformed


def _earlier(table: Sequence[Any], indices: Sequence[Any], *kinds: type) -> list[Any]:
    found = []
    for index in indices:
        if type(index) is not int or not 0 <= index < len(table) or type(table[index]) not in kinds:
            raise ValueError(f"{index!r:.40} is not the number of an earlier {kinds[0].__name__.lower()}")
        found.append(table[index])
    return found


def _rule_input(table: Sequence[Any], field: Any) -> Any:
    if type(field) is list:
        return tuple(_earlier(table, field, Term, Theorem, Type))
    return json.dumps(field) if type(field) is dict else _earlier(table, [field], Term, Theorem)[0]


def _entry(row: Sequence[Any], table: Sequence[Any]) -> Type | Term | Theorem:
    op, data, indices = row[0], row[1], row[2:]
    if op in RULES:
        return RULES[op](*[_rule_input(table, field) for field in row[1:]])
    if op == "type":
        return make_type(data, *_earlier(table, indices, Type))
    if op in ("var", "bound"):
        return (tm.var if op == "var" else tm.bound)(data, *_earlier(table, indices, Type))
    if op == "fun":
        [data] = _earlier(table, [data], Type)
    elif op in ("mul", "value", "has_value"):
        data = parse_term(data)
        require(op != "mul" or data.op == "const", "a coefficient is a number")
    return tm.make(op, data.value if op == "mul" else data, _earlier(table, indices, Term))


def run_table(rows: Any, known: Mapping[Term, Theorem] | None = None) -> Theorem:
    """The theorem of the last row. An axiom that is `known` as a theorem is replaced by it."""
    if type(rows) is not list or not rows:
        raise ProofError("table", "`table` must be a list of rows")
    if len(rows) > MAX_ROWS:
        raise RowError(MAX_ROWS, f"the number of rows passes the limit of {MAX_ROWS:,}", malformed=True)
    table: list[Any] = []
    for number, row in enumerate(rows):
        try:
            if type(row) is not list or len(row) < 2 or type(row[0]) is not str:
                raise ValueError("a row is a list of a name and its fields")
            entry = _entry(row, table)
        except BudgetError:
            raise
        except InputError as error:
            is_rejected = isinstance(error, LogicError) and not isinstance(error, TooLargeError)
            raise RowError(number, error, malformed=not is_rejected) from None
        except (ValueError, TypeError, AttributeError, RecursionError) as error:
            reason = error if type(error) is ValueError else f"its fields do not fit {row[0]:.40}"
            raise RowError(number, reason, malformed=True) from None
        table.append(known.get(entry.claim, entry) if known and type(entry) is Theorem and row[0] == "axiom" else entry)
    if type(last := table[-1]) is not Theorem:
        raise RowError(len(table) - 1, "the last row must be a theorem", malformed=True)
    return last


def axioms_beneath(theorem: Theorem, statement: Statement, allowed: Sequence[Statement]) -> list[Statement]:
    """The `allowed` statements that a proof takes on trust. It must end in the statement, and assume nothing else."""
    require(type(theorem) is Theorem and theorem.claim is statement.claim, "the proof ends in another statement")
    require(not theorem.hypotheses, "the proof ends with a hypothesis that the statement does not have")
    require(theorem.axioms <= {other.claim for other in allowed}, "the proof uses an axiom that is not declared")
    return [other for other in allowed if other.claim in theorem.axioms]


@dataclass(frozen=True)
class Goal:
    statement: Statement
    axioms: Sequence[Statement]  # those that the definitions declare


def read_goal(definitions: Any, statement: Any) -> Goal:
    """Theories that each start with `theory NAME`, and a statement that follows the last of them."""
    with _reading("definitions", definitions):
        theories = _theories(definitions)
        axioms = [_bare(entry) for each in theories for entry in each.own.values() if isinstance(entry, Statement)]
    with _reading("statement", statement):
        stated = list(declarations("statement", statement))
        require(len(stated) == 1 and stated[0].word in STATEMENTS, "`statement` must be one lemma or theorem")
        goal = theories[-1].own[theories[-1].read(stated[0])[0]]
        assert isinstance(goal, Statement)
        return Goal(_bare(goal), axioms)


@contextmanager
def _reading(key: str, text: Any) -> Iterator[None]:
    try:
        require(type(text) is str, f"`{key}` must be text")
        yield
    except LogicError as error:
        raise ProofError(key, error) from None


def _bare(statement: Statement) -> Statement:
    """Nothing may follow a statement, as a reader could take it for a part."""
    with statement.reader.located():
        require(not statement.reader.peek(), "expected the end of the statement")
    return statement


def _theories(definitions: str) -> list[Theory]:
    limit(len(definitions), MAX_CHARACTERS, "the number of characters in `definitions`")
    preamble, *sections = _HEADING.split(definitions)
    require(sections and not preamble.strip(), "definitions, line 1: expected `theory NAME`")
    theories: dict[str, Theory] = {}
    line = 1 + preamble.count("\n")

    def importer(name: str) -> Theory:
        require(name in theories, f"no theory {name:.80} comes before this one")
        return theories[name]

    for name, text in zip(sections[::2], sections[1::2], strict=True):
        require(name not in theories, f"definitions, line {line}: the theory {name:.80} comes twice")
        theory = Theory(name, importer)
        for declaration in declarations("definitions", text, line):
            if declaration.word in ("assume", "note", "example"):  # a premise must be seen in the statement itself
                raise LocatedError(f"{declaration.place()}: a saved proof has no `{declaration.word}`")
            theory.read(declaration)
        theories[name] = theory
        line += text.count("\n")
    return list(theories.values())


def check(proof: Mapping[str, Any]) -> list[Statement]:
    """The axioms under which a saved proof shows its statement. Raises `LogicError` or `ProofError` if not."""
    if proof.get("format") != FORMAT:
        raise ProofError("format", f'`format` must be "{FORMAT}"')
    if type(proof.get("version")) is not int or proof["version"] != VERSION:
        raise ProofError("version", f"unknown proof version {proof.get('version')!r:.20}; this release reads {VERSION}")
    goal = read_goal(proof.get("definitions"), proof.get("statement"))
    return axioms_beneath(run_table(proof.get("table")), goal.statement, goal.axioms)
