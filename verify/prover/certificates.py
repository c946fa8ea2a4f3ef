"""Writes proofs out in the certificate format."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from verify.kernel.reals.certificate import VERSION
from verify.kernel.reals.terms import Term
from verify.prover.search import Proof


def write(statement: str, where: Sequence[str], proofs: Sequence[Proof], **outcome: Any) -> dict[str, Any]:
    numbers: dict[Term, int] = {}
    terms: list[list[Any]] = []

    def encode(item: Any) -> Any:
        if isinstance(item, Term):
            if item not in numbers:
                data = [str(item.value)] if item.op == "const" else [item.name] if item.name else encode(item.args)
                numbers[item] = len(terms)
                terms.append([item.op, *data])
            return numbers[item]
        if isinstance(item, list | tuple):
            return [encode(part) for part in item]
        return str(item) if isinstance(item, fmpq) else item

    steps, pending = [], list(reversed(proofs))
    while pending:
        proof = pending.pop()
        steps.append([proof.rule, *encode(proof.parameters)])
        pending += reversed(proof.children)
    return {"version": VERSION, "statement": statement, "where": list(where), **outcome, "terms": terms, "proof": steps}
