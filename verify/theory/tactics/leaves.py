"""Real inequalities: the prover finds a certificate, and the kernel carries it over to the terms of the logic."""

import json
from collections.abc import Sequence
from functools import cache

from verify.kernel.logic import reals, rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import FALSE, TRUE, ZERO, Term
from verify.kernel.logic.types import REAL
from verify.kernel.reals import terms as formulas
from verify.kernel.reals.terms import Relation
from verify.prover.remembered import remembered
from verify.theory.printing import show
from verify.theory.shapes import denied
from verify.theory.tactics import derived
from verify.theory.tactics.derived import StuckError

PROVER_SECONDS = 30.0  # generous, because a timeout makes a result depend on the machine


def as_comparison(claim: Term) -> tuple[Term, str] | None:
    """The claim as (p, op), meaning `p op 0`."""
    if claim is FALSE:
        return ZERO, ">"
    if claim.op in (">=", "="):
        return claim.args[0], ">=" if claim.op == ">=" else "=="
    opposite = denied(claim)
    return (tm.sub(ZERO, opposite.args[0]), ">") if opposite and opposite.op == ">=" else None


def atoms_of(claim: Term) -> frozenset[Term]:
    translation = reals.Translation()
    translation.formula((as_comparison(claim) or (ZERO,))[0])
    return frozenset(translation.atoms.values())


class _Leaf:
    """One call of the prover. `known` holds the relations that it may use, each with the theorem that it holds."""

    def __init__(self) -> None:
        self.translation = reals.Translation()
        self.known: dict[Relation, Theorem] = {}

    def read(self, claim: Term) -> tuple[Term, Relation]:
        found = as_comparison(claim)
        assert found is not None
        return found[0], Relation(self.translation.formula(found[0]), found[1], formulas.ZERO)

    def certified(self, relation: Relation) -> Theorem:
        """That the relation holds at the atoms."""
        atoms = self.translation.atoms
        decision = remembered((relation,), tuple(self.known), PROVER_SECONDS)
        if decision.verdict != "proved":
            point = [f"{show(atoms[name])} = {x}" for name, x in (decision.witness or {}).items() if name in atoms]
            finding = {"refuted": "does not follow", "undefined": "may have no value"}.get(decision.verdict)
            where = f"; take {', '.join(point)}" if point else ""
            raise StuckError(f"over the reals it {finding or 'was neither proved nor refuted'}{where}")
        theorem = derived.discharge([*map(reals.holds, self.known)], rules.certified(json.dumps(decision.certificate)))
        names = [name for name in atoms if reals.same_name(name) in theorem.claim.free]
        theorem = derived.generalize([*map(reals.same_name, names)], theorem)
        theorem = derived.specialize(theorem, *(atoms[name] for name in names))
        return derived.modus_ponens(theorem, [*self.known.values()], reals.holds(relation, atoms.__getitem__))

    def written_out(self, theorem: Theorem, p: Term, has_value: Theorem) -> Theorem:
        """The theorem about p's formula, as one about p."""
        value = reals.value(self.translation.formula(p), self.translation.atom)
        equation = derived.modus_ponens(rules.translate(p), [has_value], tm.equal(value, p))
        return rules.rewrite(equation, value, p, derived.knowing(has_value, theorem))

    def learn(self, fact: Theorem) -> None:
        """The prover ignores points at which a condition has no value, so the fact must have one."""
        p, relation = self.read(fact.claim)
        has_value = rules.natural(ZERO)
        if reals.has_value(relation.left, self.translation.atom) is not TRUE:
            has_value = self.certified(Relation(relation.left, "==", relation.left))
            has_value = derived.halves(has_value)[0] if has_value.claim.op == "if" else has_value
        denial = tm.negate(reals.holds(relation, self.translation.atom))
        opposite = self.written_out(rules.assume(denial), p, has_value)
        self.known[relation] = rules.discharge(denial, derived.contradiction(fact, opposite))

    def prove(self, goal: Term) -> Theorem:
        p, relation = self.read(goal)
        theorem, has_value = self.certified(relation), rules.natural(ZERO)
        if reals.has_value(relation.left, self.translation.atom) is not TRUE:
            has_value = derived.halves(theorem)[0] if theorem.claim.op == "if" else theorem
        return self.written_out(theorem, p, has_value)


def over_the_reals(goal: Term, facts: Sequence[Theorem]) -> Theorem:
    """A comparison from comparisons. A fact that may have no value is left out."""
    leaf = _Leaf()
    for fact in sorted(facts, key=lambda fact: reals.has_value(leaf.read(fact.claim)[1].left) is not TRUE):
        try:
            leaf.learn(fact)
        except StuckError:
            continue
    return leaf.prove(goal)


@cache
def basic(name: str) -> Theorem:
    """Three facts about all reals a and b that the search itself needs."""
    a, b = tm.var("#a", REAL), tm.var("#b", REAL)
    exp_a = reals.value(formulas.apply("exp", formulas.var("a")), lambda _: a)
    premises, goal = {
        "product": ([tm.sign(">=", a), tm.sign(">=", b)], tm.sign(">=", tm.mul(a, b))),
        "antisymmetry": ([tm.sign(">=", a), tm.compare(a, "<=", ZERO)], tm.sign("=", a)),
        "exp": ([], tm.compare(exp_a, ">", ZERO)),
    }[name]
    theorem = derived.discharge(premises, over_the_reals(goal, [*map(rules.assume, premises)]))
    return derived.generalize([a, b] if name == "product" else [a], theorem)
