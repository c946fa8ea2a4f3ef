"""Closes a goal by assuming its opposite, and splitting into cases until each is absurd.

The order is fixed, and the effort is counted in facts, not in seconds:
1. Rewrite all facts, also with each other, and take two rounds of instances of the general ones.
2. Try linear arithmetic.
3. Name what exists, then split on the author's `cases`, then on any condition that a fact depends on.
4. Try products of two facts and, if the author asks for it, the prover of real inequalities.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations
from typing import NamedTuple

from verify.kernel.logic import rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import FALSE, TRUE, Term
from verify.kernel.logic.types import NAT, within
from verify.theory.shapes import conjuncts, denied, is_given, ordered, subterms
from verify.theory.tactics import arithmetic, derived, leaves, matching
from verify.theory.tactics.derived import StuckError
from verify.theory.tactics.rewriting import Rewriter

MAX_FACTS, ROUNDS = 60_000, 2
Aged = tuple[Theorem, int]  # a fact, and the round of instances in which it came


@dataclass
class Search:
    """What one step of a proof may use, and the effort that is left for it."""

    rewriter: Rewriter
    splits: Sequence[Term] = ()
    real: bool = False
    effort: int = MAX_FACTS

    def solve(self, goal: Term, facts: Sequence[Theorem]) -> Theorem:
        if parts := conjuncts(goal):
            first = self.solve(parts[0], facts)
            facts = [first, self.solve(parts[1], [first, *facts])]
        opposite = rules.assume(tm.negate(goal))
        case = _Case(self, opposite.claim, tuple(self.splits))
        return rules.discharge(opposite.claim, case.refute([(fact, 0) for fact in (opposite, *facts)]))


class _Fact(NamedTuple):
    theorem: Theorem
    age: int
    rewrites: Term | None


@cache
def _solved(claim: Term) -> tuple[Term, Term] | None:
    """An equation as (an atom, what it equals)."""
    if claim.op == "=":
        items = tm.monomials(claim.args[0])
        lone = reversed(ordered(atoms[0] for atoms in items if len(atoms) == 1 and atoms[0].op not in ("if", "value")))
        sides = [(a, tm.sub(a, tm.mul(tm.number(1 / items[a,]), claim.args[0]))) for a in lone]
    elif claim.op == "same":
        sides = [(a, b) for a, b in permutations(reversed(ordered(claim.args))) if a.op not in ("cons", "empty")]
    elif claim.op == "all":
        functions = [x for x in ordered(claim.free) if x.type.name == "->"]
        sides = [(a, b) for a, b in permutations(functions, 2) if a.type is b.type and tm.equal(a, b) is claim]
    else:
        return None
    return next(((a, b) for a, b in sides if within(b.type, a.type) and a not in subterms(b)), None)


def _literal(claim: Term) -> tuple[Term, Term] | None:
    """(an atomic statement, its truth), or None for a compound statement."""
    atom = denied(claim)
    return (atom, FALSE) if atom else (claim, TRUE) if claim.op != "if" else None


@cache
def _tests(claim: Term) -> list[Term]:
    """The atomic conditions on which a fact depends."""
    literal = _literal(claim)
    if literal and literal[0].op == "all":
        return []
    choices = [term for term in subterms(literal[0] if literal else claim) if term.op == "if"]
    tests = {term.args[0] for term in choices if term.args[0].op != "if" and not term.args[0].loose}
    return [claim.args[0]] if not literal and claim.args[0] in tests else ordered(tests)


@cache
def _calls(claim: Term) -> list[tuple[Hashable, Term]]:
    heads = (
        (matching.VARIABLE if t.op == "var" and not is_given(t) else matching.head_of(t), t)
        for t in ordered(subterms(claim))
    )
    return [(head, term) for head, term in heads if head]


def _is_about_naturals(test: Term) -> bool:
    return test.op in (">=", "=") and all(a.type is NAT for atoms in tm.monomials(test.args[0]) for a in atoms)


@dataclass
class _Case:
    """The facts of one branch, kept simplified by each other."""

    search: Search
    opposite: Term
    splits: tuple[Term, ...]
    path: tuple[Term, ...] = ()
    facts: dict[Term, _Fact] = field(default_factory=dict)
    rewrites: dict[Term, tuple[Theorem, Term]] = field(default_factory=dict)
    general: dict[Term, Aged] = field(default_factory=dict)
    calls: dict[Hashable, dict[Term, int]] = field(default_factory=dict)
    done: set[Hashable] = field(default_factory=set)

    def refute(self, queue: Sequence[Aged]) -> Theorem:
        while queue:
            if proof := self.absorb(deque(queue)):
                return proof
            queue = list(self.instances())
        comparisons = [f.theorem for claim, f in self.facts.items() if rules.comparison(claim) and not _solved(claim)]
        if proof := arithmetic.linearly(comparisons):
            return proof
        denials = {atom: fact for claim, fact in self.facts.items() if (atom := denied(claim))}
        for fact in (fact for atom, fact in denials.items() if atom.op == "all"):
            return self.witness(fact)
        if self.splits:
            test, self.splits = self.splits[0], self.splits[1:]
            return self.split(test)
        if tests := [test for claim in self.facts for test in _tests(claim)]:
            return self.split(min(tests, key=lambda test: not _is_about_naturals(test)))
        if proof := arithmetic.with_products(comparisons):
            return proof
        reason = "it does not follow by cases, linear arithmetic and products of two facts"
        if self.search.real:
            try:
                return self.over_the_reals(comparisons)
            except StuckError as error:
                reason = str(error)
        for atom, fact in denials.items():
            if atom.op == "=" and atom not in self.done:
                self.done.add(atom)
                return self.refute([(rules.specialize(leaves.basic("antisymmetry"), atom.args[0]), fact.age)])
        raise StuckError(reason, self.path)

    def absorb(self, queue: deque[Aged]) -> Theorem | None:
        """Takes in the facts, and returns a proof of false if one falls out."""
        while queue:
            self.search.effort -= 1
            if self.search.effort < 0:
                raise StuckError(f"no proof was found among {MAX_FACTS:,} facts: cite fewer, or give their arguments")
            given, age = queue.popleft()
            if matching.open_types(given.claim):
                self.general.setdefault(given.claim, (given, age))
                continue
            unfolded = self.search.rewriter(given)
            theorem = self.simplified(unfolded)
            if (claim := theorem.claim) is FALSE:
                return theorem
            if given.claim.op == "all" or claim.op == "all":
                for version in (given, unfolded, theorem):
                    if version.claim.op == "all":
                        self.general.setdefault(version.claim, (version, age))
            elif age < ROUNDS:
                for head, call in (*_calls(given.claim), *_calls(unfolded.claim), *_calls(claim)):
                    known = self.calls.setdefault(head, {})
                    known[call] = min(age, known.get(call, age))
            if claim is TRUE or claim in self.facts:
                continue
            if conjuncts(claim):
                queue.extendleft((half, age) for half in reversed(derived.halves(theorem)))
            else:
                queue += self.record(theorem, age)
        return None

    def simplified(self, theorem: Theorem) -> Theorem:
        while olds := subterms(theorem.claim) & self.rewrites.keys():
            old = ordered(olds)[-1]
            equation, new = self.rewrites[old]
            theorem = self.search.rewriter(rules.rewrite(equation, old, new, theorem))
            self.search.effort -= 1
            if self.search.effort < 0:
                raise StuckError("the equations rewrite each other without end")
        return theorem

    def record(self, theorem: Theorem, age: int) -> list[Aged]:
        """Adds a fact. Returns those that it simplifies, which must be taken in again."""
        sides = _solved(theorem.claim) or _literal(theorem.claim)
        stale = [self.facts.pop(other) for other in list(self.facts) if sides and sides[0] in subterms(other)]
        for fact in stale:
            if fact.rewrites:
                del self.rewrites[fact.rewrites]
        self.facts[theorem.claim] = _Fact(theorem, age, sides[0] if sides else None)
        if sides:
            self.rewrites[sides[0]] = theorem, sides[1]
        return [(fact.theorem, fact.age) for fact in stale]

    def instances(self) -> Iterator[Aged]:
        for claim, (theorem, its_age) in self.general.items():
            if matching.open_types(claim):
                for choices in matching.type_instances(claim, self.calls):
                    if self.is_new((claim, *choices.values())):
                        yield matching.with_choices(theorem, choices), its_age
                continue
            for values, age in matching.instances(claim, self.calls):
                if self.is_new((claim, *values)):
                    instance = theorem
                    for value in values:
                        instance = rules.specialize(instance, value) if instance.claim.op == "all" else instance
                    yield instance, max(age + 1, its_age)

    def is_new(self, key: Hashable) -> bool:
        is_new = key not in self.done
        self.done.add(key)
        return is_new

    def branch(self, claim: Term, age: int = 0) -> Theorem:
        other = copy(self)
        other.facts, other.rewrites, other.general = dict(self.facts), dict(self.rewrites), dict(self.general)
        other.calls, other.done = {head: dict(calls) for head, calls in self.calls.items()}, set(self.done)
        other.path = (*self.path, claim)
        return other.refute([(rules.assume(claim), age)])

    def split(self, test: Term) -> Theorem:
        proof = self.branch(test, ROUNDS - 1)
        if test not in proof.hypotheses:
            return proof
        self.path += (tm.negate(test),)
        return self.refute([(rules.discharge(test, proof), ROUNDS - 1)])

    def witness(self, fact: _Fact) -> Theorem:
        """Uses `not forall x. p` by naming an x at which p fails."""
        del self.facts[fact.theorem.claim]
        universal = fact.theorem.claim.args[0]
        self.rewrites.pop(universal, None)
        x = self.search.rewriter.names.fresh(universal.args[0].type.args[0])
        denial = tm.negate(tm.apply(universal.args[0], x))
        proof = self.branch(denial, min(fact.age, ROUNDS - 1))
        if denial not in proof.hypotheses:
            return proof
        return derived.contradiction(rules.generalize(x, rules.discharge(denial, proof)), fact.theorem)

    def over_the_reals(self, comparisons: Sequence[Theorem]) -> Theorem:
        """Hands the prover the goal: with the facts about its own atoms alone, then with all that are linked to it."""
        denials = [fact.theorem for fact in self.facts.values() if self.opposite in fact.theorem.hypotheses]
        denials = [fact for fact in denials if leaves.as_comparison(tm.negate(fact.claim))]
        denial = max(denials, key=lambda fact: fact.claim.size, default=None)
        if denial is None:
            return leaves.over_the_reals(FALSE, [*comparisons, *arithmetic.signs_of_atoms(comparisons)])
        goal = tm.negate(denial.claim)
        atoms = {fact: leaves.atoms_of(fact.claim) for fact in comparisons if fact is not denial}
        own = linked = leaves.atoms_of(goal)
        for _ in atoms:
            linked = linked.union(*(some for some in atoms.values() if some & linked))
        signs = [rules.natural(atom) for atom in ordered(linked) if atom.type is NAT]
        few, many = ([fact for fact in atoms if atoms[fact] <= allowed] + signs for allowed in (own, linked))
        try:
            return derived.contradiction(leaves.over_the_reals(goal, few), denial)
        except StuckError:
            if few == many:
                raise
            return derived.contradiction(leaves.over_the_reals(goal, many), denial)
