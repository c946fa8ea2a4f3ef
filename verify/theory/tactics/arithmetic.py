"""Adds comparisons up to a contradiction: as they are, or together with some products of two."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cache
from itertools import combinations

from flint import fmpq

from verify.kernel.logic import rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import Atoms, Term
from verify.kernel.logic.types import NAT
from verify.prover.suggestions.simplex import nonnegative_solution
from verify.theory.shapes import ordered
from verify.theory.tactics import derived
from verify.theory.tactics.leaves import basic

_WORK = 5_000_000


@cache
def _row(claim: Term) -> tuple[Term, Mapping[Atoms, fmpq], str]:
    found = rules.comparison(claim)
    assert found is not None
    return found[0], tm.monomials(found[0]), found[1]


@cache
def _weights(claims: tuple[Term, ...]) -> dict[Term, fmpq] | None:
    """Weights under which the claims add up to `0 > 0` or to `-1 >= 0`."""
    owners: list[tuple[Term | None, int]] = [(None, 1)]
    columns: list[dict[Hashable, fmpq]] = [{(): fmpq(1), "strict": fmpq(1)}]
    for claim in claims:
        _, items, op = _row(claim)
        for sign in (1, -1) if op == "=" else (1,):
            owners.append((claim, sign))
            columns.append(
                {**{atoms: sign * c for atoms, c in items.items()}, **({"strict": fmpq(1)} if op == ">" else {})}
            )
    target: dict[Hashable, fmpq] = {"strict": fmpq(1)}
    solution = nonnegative_solution(columns, target, lambda: None, _WORK)
    weights: dict[Term, fmpq] = {}
    for index, value in (solution or {}).items():
        if owner := owners[index][0]:
            weights[owner] = weights.get(owner, 0) + owners[index][1] * value
    return {claim: weight for claim, weight in weights.items() if weight} or None


def signs_of_atoms(facts: Sequence[Theorem]) -> list[Theorem]:
    """Natural numbers are not negative, and exponentials are positive."""
    atoms = ordered({atom for fact in facts for atoms in _row(fact.claim)[1] for atom in atoms})
    exps = [atom for atom in atoms if atom.op == "value" and atom.data.op == "exp" and atom.data.args[0].op == "var"]
    naturals = [rules.natural(atom) for atom in atoms if atom.type is NAT]
    return naturals + [rules.specialize(basic("exp"), atom.args[0]) for atom in exps]


def linearly(facts: Sequence[Theorem]) -> Theorem | None:
    known = {fact.claim: fact for fact in (*facts, *signs_of_atoms(facts))}
    if weights := _weights(tuple(ordered(known))):
        return rules.combine(tuple(known[claim] for claim in weights), tuple(map(tm.number, weights.values())))
    return None


def _weakened(fact: Theorem) -> Theorem:
    weak = tm.sign(">=", _row(fact.claim)[0])
    if fact.claim is weak:
        return fact
    absurd = linearly([fact, rules.assume(tm.negate(weak))])
    assert absurd is not None
    return rules.discharge(tm.negate(weak), absurd)


def _product(first: Theorem, second: Theorem) -> Theorem:
    p, q = _row(first.claim)[0], _row(second.claim)[0]
    general = derived.specialize(basic("product"), p, q)
    return derived.modus_ponens(general, [_weakened(first), _weakened(second)], tm.sign(">=", tm.mul(p, q)))


def with_products(facts: Sequence[Theorem]) -> Theorem | None:
    """Tries each product of two inequalities, or of an equation and a monomial, that shares a monomial with a fact."""
    seen = {atoms for fact in facts for atoms in _row(fact.claim)[1] if len(atoms) > 1}

    def is_seen(*atoms: Term) -> bool:
        return tuple(sorted(atoms, key=lambda atom: atom.key)) in seen

    inequalities = [fact for fact in (*facts, *signs_of_atoms(facts)) if _row(fact.claim)[2] != "="]
    products = [
        _product(a, b)
        for a, b in combinations(inequalities, 2)
        if any(x and y and is_seen(*x, *y) for x in _row(a.claim)[1] for y in _row(b.claim)[1])
    ]
    for fact in (fact for fact in facts if _row(fact.claim)[2] == "="):
        factors = {_quotient(whole, part) for whole in seen for part in _row(fact.claim)[1] if part}
        products += [rules.combine((fact,), (factor,)) for factor in ordered(filter(None, factors))]
    return linearly([*facts, *(p for p in products if rules.comparison(p.claim))]) if products else None


def _quotient(whole: Atoms, part: Atoms) -> Term | None:
    rest = list(whole)
    for atom in part:
        if atom not in rest:
            return None
        rest.remove(atom)
    return tm.mul(*rest) if rest else None
