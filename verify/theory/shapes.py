"""Taking terms apart."""

from collections.abc import Iterable
from functools import cache

from verify.kernel.logic.terms import FALSE, TRUE, Term, negate


@cache
def subterms(term: Term) -> frozenset[Term]:
    """Definitions are not entered."""
    return frozenset([term]).union(*map(subterms, () if term.op == "def" else term.args))


@cache
def definitions_in(term: Term) -> frozenset[str]:
    return frozenset(node.data for node in subterms(term) if node.op == "def")


def ordered(terms: Iterable[Term]) -> list[Term]:
    """Small terms first, in an order that is the same in every process."""
    return sorted(terms, key=lambda term: (term.size, term.key))


def is_given(term: Term) -> bool:
    """A given is stored as `theory.name`, and any other variable has a `#` in its name."""
    return term.op == "var" and "#" not in term.data


def short_name(variable: Term) -> str:
    """The name that the author wrote."""
    return str(variable.data).partition("#")[0].rpartition(".")[2]


def spine(term: Term) -> tuple[Term, list[Term]]:
    """A call as its function and all its arguments."""
    args: list[Term] = []
    while term.op == "apply":
        args.insert(0, term.args[1])
        term = term.args[0]
    return term, args


def denied(claim: Term) -> Term | None:
    """p, if the claim is `not p`."""
    return claim.args[0] if claim.op == "if" and claim.args[1:] == (FALSE, TRUE) else None


def conjuncts(claim: Term) -> tuple[Term, Term] | None:
    """(p, q), if the claim is `p and q`."""
    if claim.op != "if" or denied(claim) or FALSE not in claim.args[1:]:
        return None
    test, a, b = claim.args
    return (test, a) if b is FALSE else (negate(test), b)
