"""A counterexample as small tables: the instance, then the values, with both sides of what fails."""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from flint import arb, fmpq

from verify.checks.authoring.formulas import Formula
from verify.checks.authoring.kinds import Check, Deduction, Induction, OnInstances, OverTime
from verify.checks.methods.horizons import expand
from verify.checks.methods.numeric import number
from verify.checks.reading.scope import Scope, variables
from verify.checks.results import Evidence
from verify.errors import InputError
from verify.kernel.reals.parser import NAME, parse_term
from verify.kernel.reals.terms import Relation
from verify.prover.witnesses.balls import Number, Program
from verify.report import wording
from verify.report.blocks import Block, Code, Math, Paragraph, Table, Text
from verify.report.formulas import latex
from verify.report.formulas.typesetter import Typesetter

_RECORD = r"\((?:[a-z]+ [^(),;]+, )*[a-z]+ [^(),;]+\)"
_ROWS = re.compile(rf"([^();]*?) (\w+) ((?:(?:{_RECORD}|nothing)(?:; | or |$))+)")
_DIGITS = (6, 9, 12, 18)
_FRACTION_BITS = 10
_MOST_COLUMNS = 9


def _records(text: str) -> list[Block]:
    """For `title steps (name value, name value) or (...); (...)`. Equal rows in a run are shown once."""
    if not (found := _ROWS.fullmatch(text)):
        return []
    rows: list[dict[str, str]] = []
    for row, run in groupby(enumerate(found[3].split("; "), 1), lambda pair: pair[1]):
        places = [place for place, _ in run]
        label = f"{places[0]} to {places[-1]}" if places[1:] else str(places[0])
        for record in re.findall(_RECORD, row) or [""]:
            fields = (field.partition(" ") for field in record[1:-1].split(", ") if field)
            rows.append({found[2]: label} | {name: ", ".join(value.split()) for name, _, value in fields})
    header = list(dict.fromkeys(name for row in rows for name in row))
    title = Paragraph(f"The instance: {found[1].removesuffix(' and')}.")
    return [title, Table(header, [[row.get(name, "") for name in header] for row in rows])]


def _fields(text: str) -> list[Block]:
    """For the `repr` of a dataclass or a named tuple. It is parsed, and never run."""
    with suppress(SyntaxError, ValueError, RecursionError, MemoryError):
        call = ast.parse(text, mode="eval").body
        if isinstance(call, ast.Call) and call.keywords and not call.args:
            fields = [(field.arg or "", ast.get_source_segment(text, field.value) or "") for field in call.keywords]
            return [Table(["Field", "Value"], [[name, Code(value)] for name, value in fields if value != "None"])]
    return []


def _instance(check: Check, text: str) -> list[Block]:
    text = wording.with_fractions(text)
    family = (
        f" of the family {check.family.name}. {check.family.description}" if isinstance(check, OnInstances) else "."
    )
    return _records(text) or _fields(text) or [Paragraph(["The instance is ", Code(text), family])]


def _stated(check: Check) -> Formula | None:
    """The formula whose variables the witness gives."""
    if isinstance(check, OverTime) and len(check.sizes) == 1 and not check.formula.let:
        written = tuple(expand(text, {"T": check.sizes[0]}) for text in check.formula.relations)
        return replace(check.formula, relations=written)
    if isinstance(check, OnInstances) and isinstance(check.statement, Formula):
        return check.statement
    return check.formula if isinstance(check, Deduction) and not isinstance(check, Induction) else None


def _number(text: str) -> Number:
    return arb(text) if re.fullmatch(r"\[\S+ \+/- \S+\]", text) else number(text, "a witness")


def _fails(relation: Relation, left: Number, right: Number) -> bool:
    """Only if it certainly does."""
    answers = {"<": left >= right, "<=": left > right, ">": left <= right, ">=": left < right}
    return bool(answers.get(relation.op, left < right or left > right))


def _decimal(value: Number, digits: int) -> str:
    text = arb(value).str(digits, radius=False)
    if isinstance(value, fmpq) and "e" not in text and parse_term(text).value == value:
        return text.rstrip("0").rstrip(".") if "." in text else text
    return f"about {text}"


def _told_apart(sides: Sequence[Number]) -> list[str]:
    """Short fractions, or else decimals with enough digits to differ."""
    if all(isinstance(side, fmpq) and side.height_bits() <= _FRACTION_BITS for side in sides):
        return list(map(str, sides))
    shown = [[_decimal(side, digits) for side in sides] for digits in _DIGITS]
    return next((pair for pair in shown if len({float(text.split()[-1]) for text in pair}) > 1), shown[0])


def _sides(check: Check, witness: Mapping[str, str], scope: Scope) -> Iterator[tuple[str, str]]:
    """The two sides of the first relation that fails."""
    with suppress(InputError, KeyError, ValueError):
        if (formula := _stated(check)) is None:
            return
        relations = scope.within(dict(formula.symbols), formula.let).relations(formula.relations)
        for place, relation in enumerate(relations, 1):
            values = {name: _number(witness[name]) for name in variables([relation])}
            sides = Program([relation.left, relation.right])(values)
            if _fails(relation, *sides):
                left, right = _told_apart(sides)
                which = f" of relation {place}" if relations[1:] else ""
                yield from ((f"left side{which}", left), (f"right side{which}", right))
                return


def _value(text: str) -> Text:
    """An irrational value is given by a formula."""
    with suppress(InputError):
        if "(" in text and not parse_term(text).variables:
            return Typesetter({}).term(text)
    return wording.brief(text)


def witness_blocks(evidence: Evidence, scope: Scope) -> list[Block]:
    """A random instance is left out, since it depends on the seed."""
    if evidence.outcome.witness is None or evidence.check.method == "property":
        return []
    witness = dict(evidence.outcome.witness)
    is_member = isinstance(evidence.check, OnInstances) or witness.get("instance", "").startswith("the example")
    blocks = _instance(evidence.check, witness.pop("instance")) if is_member and "instance" in witness else []
    cells: list[tuple[Text, Text]] = [
        (Math(latex.name(name)) if NAME.fullmatch(name) else name, _value(text)) for name, text in witness.items()
    ]
    cells += _sides(evidence.check, witness, scope) if evidence.confirms_error else ()
    across = Table([name for name, _ in cells], [[value for _, value in cells]])
    blocks.append(across if len(cells) <= _MOST_COLUMNS else Table(["Name", "Value"], cells))
    if evidence.outcome.breaks == "derivation" and witness.keys() & {"one side", "side claimed larger"}:
        blocks.append(Paragraph("These are the step's sides once terms have been moved across and fractions cleared."))
    return blocks
