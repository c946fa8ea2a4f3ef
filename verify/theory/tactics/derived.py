"""Small inferences, made of the kernel's rules."""

from collections.abc import Iterable, Sequence
from itertools import count

from verify.kernel.logic import rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import FALSE, TRUE, Term
from verify.kernel.logic.types import Type
from verify.theory.shapes import denied


class StuckError(Exception):
    """The search gave up, in the case that these statements describe."""

    def __init__(self, reason: str, case: Sequence[Term] = ()) -> None:
        super().__init__(reason)
        self.case = case


class Names:
    """New variables. Their names decide the order of the search, so each lemma counts from 0."""

    def __init__(self) -> None:
        self._serial = count(1)

    def fresh(self, kind: Type) -> Term:
        return tm.var(f"some{next(self._serial)}#", kind)


def specialize(theorem: Theorem, *values: Term) -> Theorem:
    """A quantifier over a statement that is plainly true or false has vanished, and is skipped."""
    for value in values:
        theorem = theorem if theorem.claim in (TRUE, FALSE) else rules.specialize(theorem, value)
    return theorem


def generalize(variables: Sequence[Term], theorem: Theorem) -> Theorem:
    for x in reversed(variables):
        theorem = rules.generalize(x, theorem)
    return theorem


def discharge(premises: Sequence[Term], theorem: Theorem) -> Theorem:
    for premise in reversed(premises):
        theorem = rules.discharge(premise, theorem)
    return theorem


def contradiction(theorem: Theorem, denial: Theorem) -> Theorem:
    return rules.rewrite(denial, theorem.claim, FALSE, theorem)


def knowing(fact: Theorem, theorem: Theorem) -> Theorem:
    """The theorem, with the fact's claim taken as true wherever it occurs."""
    opposite = denied(fact.claim)
    return rules.rewrite(fact, opposite or fact.claim, FALSE if opposite else TRUE, theorem)


def modus_ponens(implication: Theorem, facts: Sequence[Theorem], conclusion: Term) -> Theorem:
    """The conclusion of `fact -> fact -> ... -> conclusion`."""
    for index, fact in enumerate(facts):
        rest = conclusion
        for later in reversed(facts[index + 1 :]):
            rest = tm.implies(later.claim, rest)
        implication = knowing(fact, implication)
        if implication.claim is not rest:  # the fact occurs in the rest too
            denial = tm.negate(rest)
            implication = rules.discharge(denial, contradiction(implication, knowing(fact, rules.assume(denial))))
    return implication


def halves(conjunction: Theorem) -> tuple[Theorem, Theorem]:
    """From `p and q`, or `not p and q`, each of the two."""
    test, _, otherwise = conjunction.claim.args
    wrong = rules.assume(tm.negate(test) if otherwise is FALSE else test)
    first = rules.discharge(wrong.claim, rules.rewrite(wrong, test, FALSE if otherwise is FALSE else TRUE, conjunction))
    return first, rules.rewrite(first, test, TRUE if otherwise is FALSE else FALSE, conjunction)


def added(equations: Iterable[tuple[Theorem, Term, Term]]) -> Theorem:
    """From triples (a theorem that p = 0, p, a factor), the theorem that the sum of the products is 0."""
    facts, weights = [], []
    for theorem, p, factor in equations:
        if theorem.claim is not TRUE:
            atoms, coefficient = next(iter(tm.monomials(theorem.claim.args[0]).items()))
            facts.append(theorem)
            weights.append(tm.mul(tm.number(tm.monomials(p)[atoms] / coefficient), factor))
    return rules.combine(tuple(facts), tuple(weights))


def under(function: Term, equation: Theorem, old: Term, new: Term) -> Theorem:
    """From old = new, that function(old) = function(new)."""
    denial = tm.negate(tm.equal(tm.apply(function, old), tm.apply(function, new)))
    return rules.discharge(denial, rules.rewrite(equation, old, new, rules.assume(denial)))
