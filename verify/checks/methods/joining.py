"""Joins the theorems about single goals by the kernel's rules. Not trusted: a mistake here can only lose a proof.

A relation stays opaque, as `holds` embeds it, so no formula is expanded.
"""

from collections.abc import Iterable, Mapping, Sequence

from verify.checks.methods.expected import Substitution, all_hold, holds, lookup
from verify.checks.reading.scope import Relations, replaced, unused
from verify.kernel.logic import rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.reals import has_value, same_name, value
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import FALSE, TRUE, Term
from verify.kernel.logic.types import require
from verify.kernel.reals import terms as formulas
from verify.kernel.reals.terms import Relation
from verify.theory.tactics import derived, leaves

Theorems = dict[Relation, Theorem]  # that each relation holds; a dry session has none
_NEGATIONS = {"<": (">=",), "<=": (">",), ">": ("<=",), ">=": ("<",), "==": ("<", ">")}


def _refute(facts: Sequence[Theorem]) -> Theorem:
    """False, from a few facts that no choice of truth values meets."""
    facts = [fact for fact in facts if fact.claim is not TRUE]
    require(facts, "a step that joins the goals does not follow")
    smallest = min(facts, key=lambda fact: (fact.claim is not FALSE, fact.claim.size))
    if (atom := smallest.claim) is FALSE:
        return smallest
    while atom.op == "if":
        atom = atom.args[0]

    def deciding(literal: Theorem, truth: Term) -> Theorem:
        return _refute([rules.rewrite(literal, atom, truth, fact) for fact in facts])

    return deciding(rules.discharge(atom, deciding(rules.assume(atom), TRUE)), FALSE)


def follows(claim: Term, facts: Sequence[Theorem], equations: Iterable[tuple[Theorem, Term, Term]] = ()) -> Theorem:
    """The claim by propositional logic, once each equation (its theorem, old, new) has been applied."""
    for fact in facts:
        if fact.claim is claim:
            return fact
    facts = [rules.assume(tm.negate(claim)), *facts]
    for equation, old, new in equations:
        facts = [rules.rewrite(equation, old, new, fact) for fact in facts]
    return rules.discharge(tm.negate(claim), _refute(facts))


def cut(theorem: Theorem, facts: Iterable[Theorem]) -> Theorem:
    """The theorem without the hypotheses that the facts prove. A fact may rest on those before it."""
    denial = rules.assume(tm.negate(theorem.claim))
    absurd = derived.contradiction(theorem, denial)
    for fact in reversed([*facts]):
        if fact.claim in absurd.hypotheses:
            absurd = derived.contradiction(fact, rules.discharge(fact.claim, absurd))
    return rules.discharge(denial.claim, absurd)


def cut_each(theorems: Theorems, facts: Sequence[Theorem]) -> Theorems:
    return {relation: cut(theorem, facts) for relation, theorem in theorems.items()}


def failures(condition: Relations) -> list[Relation]:
    """The ways in which a condition fails, where its terms have values."""
    return [Relation(r.left, op, r.right) for r in condition for op in _NEGATIONS[r.op]]


def _no_other_case(
    conditions: Sequence[Relations], defined: Theorems, last: Mapping[Relations, Theorems], failed: Relations = ()
) -> Theorem:
    """False, if every condition is denied. `last` proves the last one for each way in which the others fail."""
    condition, *later = conditions
    facts = [rules.assume(tm.negate(tm.both(*all_hold(condition))))]
    if not later:
        return _refute([*facts, *last[failed].values()])
    for failure in failures(condition):
        facts.append(rules.discharge(holds(failure), _no_other_case(later, defined, last, (*failed, failure))))
    for r in condition:
        facts += [theorem for goal, theorem in defined.items() if goal.left in (r.left, r.right)]
        if r.op == "==":
            facts.append(rules.specialize(leaves.basic("antisymmetry"), tm.sub(value(r.left), value(r.right))))
    return _refute(facts)


def by_cases(
    conditions: Sequence[Relations], branches: Sequence[Theorems], defined: Theorems, last: Mapping[Relations, Theorems]
) -> Theorems:
    """Were a relation false, each branch would deny its condition."""
    cover, theorems = _no_other_case(conditions, defined, last), {}
    for relation in branches[0]:
        denial, excluded = rules.assume(tm.negate(holds(relation))), []
        for condition, branch in zip(map(all_hold, conditions), branches, strict=True):
            absurd = derived.discharge(condition, derived.contradiction(branch[relation], denial))
            excluded.append(follows(tm.negate(tm.both(*condition)), [absurd]))
        theorems[relation] = rules.discharge(denial.claim, cut(cover, excluded))
    return theorems


def _at(theorem: Theorem, terms: Mapping[str, Term]) -> Theorem:
    """A theorem without hypotheses, with terms in place of variables."""
    return derived.specialize(derived.generalize([*map(same_name, terms)], theorem), *terms.values())


def arguments(values: Substitution) -> dict[str, Term]:
    return {x.name: value(term) for x, term in values.items()}


def _composition(side: formulas.Term, terms: Mapping[str, Term]) -> list[Theorem]:
    """If the terms have values, the side has one at them exactly when it has one with them written in."""
    # `compose` refuses a formula that always has a value, so wrap it in one that may not, and that folds to it.
    switch = formulas.var(unused("switch", side.variables | terms.keys()))
    wrapped = formulas.apply("if", switch, side, switch**-1)
    plain, composed = (has_value(wrapped, lookup({**given, switch.name: tm.ONE})) for given in ({}, terms))
    links = [] if plain is TRUE else [_at(rules.compose(plain), terms)]
    return links if composed is TRUE else [*links, rules.compose(composed)]


def carried(theorem: Theorem, claim: Term, relation: Relation, values: Substitution, defined: Theorems) -> Theorem:
    """From a relation at the values of some terms to the relation with the terms written in, or back."""
    if theorem.claim is claim:
        return theorem
    terms, facts, equations = arguments(values), [theorem, *defined.values()], []
    at = lookup(terms)
    for side in (relation.left, relation.right):
        written = formulas.substitute(side, values)
        if has_value(side, at) is not has_value(written):
            facts += _composition(side, terms)
        if (old := value(side, at)) is not (new := value(written)):
            equations.append((follows(tm.equal(old, new), [*facts, rules.translate(old)]), old, new))
    return follows(claim, facts, equations)


def applied(lemma: Theorems, hypotheses: Relations, values: Substitution, met: Theorems, defined: Theorems) -> Theorems:
    """A lemma about all reals, at the given terms. `met` proves its hypotheses with those written in."""
    terms = arguments(values)
    conditions = [
        carried(met[written], holds(hypothesis, lookup(terms)), hypothesis, values, defined)
        for hypothesis, written in zip(hypotheses, replaced(hypotheses, values), strict=True)
    ]
    theorems = {}
    for (relation, theorem), written in zip(lemma.items(), replaced(lemma, values), strict=True):
        general = _at(derived.discharge(all_hold(hypotheses), theorem), terms)
        special = follows(holds(relation, lookup(terms)), [general, *conditions])
        theorems[written] = carried(special, holds(written), relation, values, defined)
    return theorems


def renamed(theorem: Theorem, terms: Mapping[str, Term]) -> Theorem:
    """The theorem with terms in place of variables, in its hypotheses too. No term may mention these variables."""
    values = {same_name(name): term for name, term in terms.items()}
    equations = {x: rules.assume(tm.equal(x, term)) for x, term in values.items()}

    def rewritten(fact: Theorem) -> Theorem:
        for x in (x for x in values if x in fact.claim.free):
            fact = rules.rewrite(equations[x], x, values[x], fact)
        return fact

    conclusion = rewritten(theorem)
    absurd = derived.contradiction(conclusion, rules.assume(tm.negate(conclusion.claim)))
    for hypothesis in (p for p in theorem.hypotheses if not p.free.isdisjoint(values)):
        denial = rewritten(rules.discharge(hypothesis, absurd))
        absurd = derived.contradiction(denial, rules.assume(tm.negate(denial.claim)))
    for x, equation in equations.items():
        if equation.claim in absurd.hypotheses:
            absurd = _at(rules.discharge(equation.claim, absurd), {x.data: values[x]})
    return rules.discharge(tm.negate(conclusion.claim), absurd)
