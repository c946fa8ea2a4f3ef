"""Rewrites with definitions, laws and linearity, also under binders, until nothing applies."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field

from verify.kernel.logic import rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import ONE, ZERO, Term
from verify.kernel.logic.theories import Statement
from verify.kernel.logic.types import BOOL, NAT, REAL, Type, function
from verify.theory.shapes import definitions_in, spine
from verify.theory.tactics import derived, matching
from verify.theory.tactics.derived import Names, StuckError

MAX_REWRITES = 2000
Rewrite = tuple[Theorem, Term, Term]  # an equation, and its old and new sides


@dataclass(frozen=True)
class Law:
    statement: Statement
    left: Term
    right: Term

    def applied(self, term: Term) -> Rewrite | None:
        choices: dict[Type, Type] = {}
        if not matching.match_types(self.left, term, choices):
            return None
        chosen = tuple(choices.items())
        holes = [tm.with_types(x, chosen) for x in self.statement.variables]
        patterns = [tm.var(f"#hole{index}", x.type) for index, x in enumerate(holes)]
        left, right = (tm.fun(holes, tm.with_types(side, chosen)) for side in (self.left, self.right))
        found: dict[Term, Term] = {}
        if not matching.match(tm.apply(left, *patterns), term, patterns, found) or len(found) < len(holes):
            return None
        values = [found[pattern] for pattern in patterns]
        if tm.apply(left, *values) is not term:
            return None
        general = matching.with_choices(rules.axiom(self.statement.claim), choices)
        return derived.specialize(general, *values), term, tm.apply(right, *values)


@dataclass(frozen=True)
class Operators:
    """Sums, expectations and any other definition D that has a lemma D_linear, found among the visible names."""

    names: Mapping[str, object]

    def lemma(self, name: str) -> Theorem | None:
        statement = self.names.get(name)
        return matching.as_pattern(statement.claim) if isinstance(statement, Statement) else None

    def name_of(self, term: Term) -> str | None:
        """The operator's name, if the term is D(domain, function)."""
        head, args = spine(term)
        fits = head.op == "def" and len(args) == 2 and term.type is REAL and args[1].type.name == "->"
        return head.data if fits and isinstance(self.names.get(f"{head.data}_linear"), Statement) else None

    def law(self, operator: Term, suffix: str, *args: Term) -> Theorem | None:
        """The lemma D_suffix, for the operator D(domain)."""
        lemma = self.lemma(f"{operator.args[0].data}_{suffix}")
        if lemma is None:
            return None
        choices: dict[Type, Type] = {}
        matching.match_types(matching.first_call(lemma.claim, operator.args[0].data), operator.args[0], choices)
        return matching.at(matching.with_choices(lemma, choices), operator.args[1], *args)

    def linear(self, operator: Term, factor: Term, g: Term, h: Term) -> Theorem:
        """That operator(factor * g + h) = factor * operator(g) + operator(h)."""
        theorem = self.law(operator, "linear", factor, g, h)
        assert theorem is not None
        return theorem


@dataclass
class Rewriter:
    names: Names
    laws: Mapping[str, Sequence[Law]]  # by the definition at the head of the left side
    operators: Operators
    definitions: Set[str]
    linearity: bool = False
    _found: dict[Term, Rewrite | None] = field(default_factory=dict)

    def __call__(self, theorem: Theorem) -> Theorem:
        for _ in range(MAX_REWRITES):
            if (step := self._find(theorem.claim)) is None:
                return theorem
            theorem = rules.rewrite(*step, theorem)
        raise StuckError(f"the definitions and laws still apply after {MAX_REWRITES:,} rewrites")

    def _find(self, term: Term) -> Rewrite | None:
        if term not in self._found:
            mentioned = definitions_in(term)
            is_plain = mentioned.isdisjoint(self.definitions) and mentioned.isdisjoint(self.laws) and not self.linearity
            self._found[term] = None if is_plain or not mentioned else self._at_top(term) or self._inside(term)
        return self._found[term]

    def _at_top(self, term: Term) -> Rewrite | None:
        head = spine(term)[0]
        if head.op != "def":
            return None
        for law in self.laws.get(head.data, ()):
            if len(spine(law.left)[1]) == len(spine(term)[1]) and (step := law.applied(term)):
                return step
        if head.data in self.definitions and (value := rules.unfolding(term)):
            return rules.unfold(term), term, value
        return self._split(term) if self.linearity and self.operators.name_of(term) else None

    def _inside(self, term: Term) -> Rewrite | None:
        if term.op != "fun":
            return None if term.op == "def" else next(filter(None, map(self._find, reversed(term.args))), None)
        x = self.names.fresh(term.data)
        body = tm.apply(term, x)
        if self._find(body) is None:
            return None
        # Whatever is true of the body is true of its rewritten form; so is "equals the body".
        kind = REAL if body.type is NAT else body.type
        anything, other = self.names.fresh(function(kind, BOOL)), self.names.fresh(kind)
        before = tm.apply(anything, body)
        after = self(rules.assume(before))
        general = rules.generalize(anything, rules.discharge(before, after))
        equation = derived.specialize(general, tm.fun([other], tm.equal(body, other)))
        return rules.generalize(x, equation), term, tm.fun([x], after.claim.args[1])

    def _split(self, term: Term) -> Rewrite | None:
        """Takes one monomial out of a sum, and the factors that do not vary out of that monomial."""
        operator, summand = term.args
        x = self.names.fresh(operator.type.args[0].args[0])
        body, zero = tm.apply(summand, x), tm.fun([x], ZERO)
        if body is ZERO:
            return self.operators.linear(operator, ONE, zero, zero), term, ZERO
        atoms, coefficient = next(iter(tm.monomials(body).items()))
        factor = tm.mul(tm.number(coefficient), *(atom for atom in atoms if x not in atom.free))
        varying = tm.mul(*(atom for atom in atoms if x in atom.free))
        if varying is body:
            return None
        g, h = tm.fun([x], varying), tm.fun([x], tm.sub(body, tm.mul(factor, varying)))
        value = tm.add(tm.mul(factor, tm.apply(operator, g)), tm.apply(operator, h))
        return self.operators.linear(operator, factor, g, h), term, value
