"""Writes proofs as docs/reference/proofs.md says. Nothing here is trusted: a proof is replayed before use."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from verify.budget import deep_recursion
from verify.errors import InputError
from verify.kernel.logic import replay
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import Term
from verify.kernel.logic.types import Type
from verify.kernel.reals import terms as reals
from verify.kernel.reals.certificate import MAX_BYTES
from verify.theory.excerpts import definitions_of
from verify.theory.loading import Lemma, Theories

Rows = list[list[Any]]
_Node = Type | Term | Theorem
_SIGNS = {"add": " + ", "mul": " * ", "pow": "^", "power": "^"}


def _formula_text(formula: reals.Term) -> str:
    """Text that is parsed as the very same tree."""
    if formula.op in _SIGNS:
        return _SIGNS[formula.op].join(map(_operand_text, formula.args))
    args = [_formula_text(arg) for arg in formula.args]
    if formula.op == "if":
        return f"piecewise({args[0]} >= 0, {args[1]}, {args[2]})"
    return f"{formula.op}({', '.join(args)})" if args else repr(formula)


def _operand_text(formula: reals.Term) -> str:
    text = _formula_text(formula)
    return f"({text})" if formula.op in _SIGNS or (formula.op == "const" and not text.isdecimal()) else text


def _row(node: _Node) -> list[Any]:
    """The node's row, with its parts in place of their numbers."""
    if isinstance(node, Type):
        return ["type", node.name, *node.args]
    if isinstance(node, Theorem):
        return [node.rule, *(json.loads(given) if isinstance(given, str) else given for given in node.inputs)]
    if node.op in ("var", "bound"):
        return [node.op, node.data, node.type]
    if node.op in ("value", "has_value"):
        return [node.op, _formula_text(node.data), *node.args]
    return [node.op, str(node.data) if node.op == "mul" else node.data, *node.args]


@deep_recursion()
def table_of(theorem: Theorem) -> Rows:
    """The rows from which `replay.run_table` makes the theorem again. No row comes twice, nor any theorem."""
    rows: Rows = []
    numbers: dict[_Node, int] = {}
    by_content: dict[object, int] = {}

    def numbered(field: Any) -> Any:
        if isinstance(field, tuple):
            return [numbers[part] for part in field]
        return numbers[field] if isinstance(field, _Node) else field

    stack: list[_Node] = [theorem]
    while stack:
        node = stack.pop()
        if node in numbers:
            continue
        content = (node.claim, node.hypotheses, node.axioms) if isinstance(node, Theorem) else node
        if content in by_content:  # it has been derived in another way
            numbers[node] = by_content[content]
            continue
        fields = _row(node)
        parts = [part for field in fields for part in (field if isinstance(field, tuple) else [field])]
        if missing := [part for part in parts if isinstance(part, _Node) and part not in numbers]:
            stack += [node, *reversed(missing)]
            continue
        numbers[node] = by_content[content] = len(rows)
        rows.append([numbered(field) for field in fields])
    return rows[: numbers[theorem] + 1]


def _linked(lemmas: Sequence[Lemma], tables: Mapping[Lemma, Rows]) -> Theorem:
    """The theorem of the last lemma, in which each cited lemma that has a table is proved."""
    wanted, needed = {lemmas[-1].statement.claim}, []
    for lemma in reversed(lemmas):
        if lemma in tables and lemma.statement.claim in wanted:
            wanted = (wanted - {lemma.statement.claim}) | replay.run_table(tables[lemma]).axioms
            needed.append(lemma)
    known: dict[Term, Theorem] = {}
    for lemma in reversed(needed):
        known[lemma.statement.claim] = replay.run_table(tables[lemma], known)
    return known[lemmas[-1].statement.claim]


@deep_recursion()
def whole_proof(theories: Theories, lemma: Lemma, tables: Mapping[Lemma, Rows]) -> str:
    """The text of a saved proof of the lemma, with all that it rests on. A cited lemma with no table is an axiom."""
    if lemma not in tables:
        raise InputError(f"{lemma.origin}: {lemma.id} has no proof to save")
    visible = [each for each in theories.lemmas.values() if each.theory in (*lemma.theory.imported, lemma.theory)]
    earlier = visible[: visible.index(lemma)]
    theorem = _linked([*earlier, lemma], tables)
    unproved = {each.statement.claim: each for each in reversed(earlier) if each not in tables}
    axioms = [each for claim, each in unproved.items() if claim in theorem.axioms]
    head = {"format": replay.FORMAT, "version": replay.VERSION}
    head |= {"definitions": definitions_of(theories, lemma, axioms), "statement": lemma.text}
    keys = "".join(f"{json.dumps(key)}: {json.dumps(content)},\n" for key, content in head.items())
    rows = ",\n".join(json.dumps(row, separators=(",", ":")) for row in table_of(theorem))
    text = f'{{\n{keys}"table": [\n{rows}\n]}}\n'
    if len(text) > MAX_BYTES:
        raise InputError(f"the proof of {lemma.id} is larger than the limit of {MAX_BYTES:,} bytes")
    replay.check(json.loads(text))
    return text
