"""Compares sums and expectations term by term, exchanging them where that brings one operator to the front."""

from collections.abc import Sequence
from dataclasses import dataclass

from verify.kernel.logic import rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import FALSE, ONE, TRUE, ZERO, Term
from verify.theory.shapes import ordered, subterms
from verify.theory.tactics import derived, matching
from verify.theory.tactics.cases import Search
from verify.theory.tactics.derived import StuckError
from verify.theory.tactics.rewriting import Operators

Facts = Sequence[Theorem]


@dataclass(frozen=True)
class _Gathered:
    """That a number equals operator(summand) + rest."""

    summand: Term
    rest: Term
    equation: Theorem


@dataclass(frozen=True)
class Termwise:
    search: Search

    @property
    def operators(self) -> Operators:
        return self.search.rewriter.operators

    def prove(self, goal: Term, facts: Facts) -> Theorem:
        """Takes a goal apart, down to comparisons. One that does not follow at once is compared term by term."""
        plain = self.search.rewriter(rules.assume(goal)).claim
        if plain is not goal:
            return self.search.solve(goal, [self.prove(plain, facts)])
        if goal.op == "all":
            x = self.search.rewriter.names.fresh(goal.args[0].type.args[0])
            return rules.generalize(x, self.prove(tm.apply(goal.args[0], x), facts))
        if goal.op == "if" and (TRUE in goal.args[1:]) != (FALSE in goal.args[1:]):
            test, a, b = goal.args
            first, second = (test, a) if b in (TRUE, FALSE) else (tm.negate(test), b)
            if FALSE in (a, b):
                return self.search.solve(goal, [self.prove(first, facts), self.prove(second, facts)])
            return self.search.solve(goal, [rules.discharge(first, self.prove(second, [rules.assume(first), *facts]))])
        try:
            return self.search.solve(goal, facts)
        except StuckError:
            if goal.op not in ("=", ">=") or not any(map(self.operators.name_of, subterms(goal))):
                raise
        return self.compare(goal, facts)

    def compare(self, goal: Term, facts: Facts) -> Theorem:
        atoms = ordered({atom for atoms in tm.monomials(goal.args[0]) for atom in atoms})
        for atom in atoms:
            if atom.op == "if" and any(self.operators.name_of(t) for arg in atom.args[1:] for t in subterms(arg)):
                return self.by_cases(atom.args[0], goal, facts)
        failure = StuckError("`termwise` finds no sum or expectation that it can bring to the front")
        candidates = dict.fromkeys(atom.args[0] for atom in reversed(atoms) if self.operators.name_of(atom))
        for index, operator in enumerate(candidates):
            try:
                return self.through(operator, goal, facts)
            except StuckError as error:
                failure = failure if index else error
        raise failure

    def by_cases(self, test: Term, goal: Term, facts: Facts) -> Theorem:
        cases = []
        for truth in (TRUE, FALSE):
            case = rules.assume(tm.equal(test, truth))
            cases.append(rules.discharge(case.claim, self.prove(tm.replace(goal, test, truth), [case, *facts])))
        return self.search.solve(goal, cases)

    def through(self, operator: Term, goal: Term, facts: Facts) -> Theorem:
        """The goal is operator(summand) + rest: each term has the right sign, and so has the rest."""
        gathered = self.gather(operator, goal.args[0])
        summand, rest, known = gathered.summand, gathered.rest, [gathered.equation]
        if rest is not ZERO and (constant := self.operators.law(operator, "constant", rest)):
            x = self.search.rewriter.names.fresh(summand.type.args[0])
            known += [
                self.discharged(constant, facts),
                self.operators.linear(operator, ONE, tm.fun([x], rest), summand),
            ]
            summand, rest = tm.fun([x], tm.add(rest, tm.apply(summand, x))), ZERO
        sign = self.operators.law(operator, "zero" if goal.op == "=" else "nonneg", summand)
        if sign is None:
            raise StuckError(f"{operator.args[0].data} lacks a lemma that `termwise` needs")
        known += [self.discharged(sign, facts), self.prove(tm.sign(goal.op, rest), facts)]
        return self.search.solve(goal, known)

    def discharged(self, theorem: Theorem, facts: Facts) -> Theorem:
        """The conclusion of a law, once its premises are proved."""
        while theorem.claim.op == "if" and theorem.claim.args[2] is TRUE:
            premise, conclusion, _ = theorem.claim.args
            theorem = derived.modus_ponens(theorem, [self.prove(premise, facts)], conclusion)
        return theorem

    def gather(self, operator: Term, number: Term) -> _Gathered:
        x = self.search.rewriter.names.fresh(operator.type.args[0].args[0])
        summand, rest = tm.fun([x], ZERO), ZERO
        equations = [
            (self.operators.linear(operator, ONE, summand, summand), tm.apply(operator, summand), tm.MINUS_ONE)
        ]
        for atoms, coefficient in tm.monomials(number).items():
            pulled = ((atom, self.pulled(operator, atom)) for atom in reversed(ordered(atoms)))
            atom, found = next((pair for pair in pulled if pair[1]), (ZERO, None))
            if found is None:
                rest = tm.add(rest, tm.mul(tm.number(coefficient), *atoms))
                continue
            g, position = found.summand, atoms.index(atom)
            factor = tm.mul(tm.number(coefficient), *atoms[:position], *atoms[position + 1 :])
            larger = tm.fun([x], tm.add(tm.mul(factor, tm.apply(g, x)), tm.apply(summand, x)))
            apart = tm.add(tm.mul(factor, tm.apply(operator, g)), tm.apply(operator, summand))
            equations.append((found.equation, tm.sub(atom, tm.apply(operator, g)), factor))
            equations.append(
                (self.operators.linear(operator, factor, g, summand), tm.sub(apart, tm.apply(operator, larger)), ONE)
            )
            summand = larger
        return _Gathered(summand, rest, derived.added(equations))

    def pulled(self, operator: Term, atom: Term) -> _Gathered | None:
        """The atom as operator(summand), if it is that already, or another operator around such terms."""
        name = self.operators.name_of(atom)
        if name is None or operator not in subterms(atom):
            return None
        outer, summand = atom.args
        if outer is operator:
            return _Gathered(summand, ZERO, rules.natural(ZERO))
        x, z = (self.search.rewriter.names.fresh(op.type.args[0].args[0]) for op in (operator, outer))
        inner = self.gather(operator, tm.apply(summand, z))
        if inner.rest is not ZERO:
            return None
        table, own = tm.apply(inner.summand, x), operator.args[0].data
        if swap := self.operators.lemma(f"{own}_{name}_swap"):
            swap = matching.at(swap, operator.args[1], outer.args[1], tm.fun([x, z], table))
        elif swap := self.operators.lemma(f"{name}_{own}_swap"):
            swap = matching.at(swap, outer.args[1], operator.args[1], tm.fun([z, x], table))
        else:
            return None
        nested = tm.fun([z], tm.apply(operator, inner.summand))
        swapped = tm.fun([x], tm.apply(outer, tm.fun([z], table)))
        same = derived.under(outer, rules.generalize(z, inner.equation), summand, nested)
        steps = [(same, atom, tm.apply(outer, nested)), (swap, tm.apply(outer, nested), tm.apply(operator, swapped))]
        return _Gathered(swapped, ZERO, derived.added((step, tm.sub(a, b), ONE) for step, a, b in steps))
