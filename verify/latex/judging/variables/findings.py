"""What the search found for one relation, and how its range and its values are written."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from flint import arb

from verify.kernel.reals.parser import MAX_LENGTH
from verify.kernel.reals.terms import ZERO, Relation, Term
from verify.latex.judging.variables.problems import Condition, Problem
from verify.latex.prose.knowledge import Source
from verify.prover.explaining.printing import readable
from verify.prover.witnesses.samples import is_zero


@dataclass(frozen=True)
class Finding:
    """`verdict` is holds, fails, doubtful or unchecked. `values` are the two sides at the witness."""

    verdict: str
    reason: str
    where: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()
    witness: dict[str, str] | None = None
    values: tuple[str, str] | None = None


def range_used(
    problem: Problem, conditions: Sequence[Condition], whole: Collection[str], further: Sequence[Relation] = ()
) -> tuple[tuple[str, ...], tuple[Source, ...]]:
    """The range as text, and the places that it and the definitions were read from."""
    relations = [*(condition.relation for condition in conditions), *further]
    where = (*(f"integer({name})" for name in sorted(whole)), *map(_condition_text, relations))
    sources = (*(condition.source for condition in conditions), *problem.definitions)
    return tuple(dict.fromkeys(where)), tuple(dict.fromkeys(sources))


def _condition_text(relation: Relation) -> str:
    if relation.left.op == "abs" and relation.op == ">" and relation.right is ZERO:
        return f"{term_text(relation.left.args[0])} != 0"
    return f"{term_text(relation.left)} {relation.op} {term_text(relation.right)}"


def term_text(term: Term) -> str:
    return readable(term, limit=MAX_LENGTH)


def value_texts(a: arb, b: arb) -> tuple[str, str]:
    """Both values, with enough digits to tell them apart."""

    def show(value: arb, digits: int) -> str:
        text = "0" if is_zero(value) else value.mid().str(digits, radius=False)
        return re.sub(r"\.0*(?=$|e)|(\.\d*?)0+(?=$|e)", lambda found: found[1] or "", text)

    digits = next((digits for digits in range(6, 60, 3) if show(a, digits) != show(b, digits)), 6)
    return show(a, digits), show(b, digits)
