"""Writes proofs out in the certificate format."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq

from verify.errors import InputError
from verify.kernel.reals.certificate import uses_version_2
from verify.kernel.reals.parser import parse_relations, parse_term
from verify.kernel.reals.terms import Term
from verify.prover.search import Proof


def write(
    statement: str, where: Sequence[str], proofs: Sequence[Proof], *, language: int, **outcome: Any
) -> dict[str, Any]:
    """A certificate of the lowest version that can hold it. The texts were read in the version `language`."""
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
    content = {"statement": statement, "where": list(where), **outcome, "terms": terms, "proof": steps}
    is_new = uses_version_2(content)
    if language == 1 and is_new:
        raise InputError("this proof needs a certificate in which euler_gamma is a constant; rename that variable")
    is_new = is_new or (language > 1 and not _reads_alike([statement, *where], outcome.get("witness", {}).values()))
    return {"version": 2 if is_new else 1, **content}


def _reads_alike(relations: Iterable[str], values: Iterable[str]) -> bool:
    """Whether version 1 gives these texts the same meaning."""
    texts = [*((parse_relations, text) for text in relations), *((parse_term, text) for text in values)]
    try:
        return all(parse(text, version=1) and "euler_gamma" not in text for parse, text in texts)
    except InputError:
        return False
