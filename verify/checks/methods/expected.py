"""What the kernel must have shown before a check passes.

This file is trusted, and the code that finds and joins the goals is not. It reads each check afresh, states its claims
and the hypotheses that they may rest on, and compares the kernel's theorems with these.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache

from verify.checks.authoring.formulas import Formula, Premise
from verify.checks.authoring.kinds import Deduction, Have, Induction, Proof
from verify.checks.reading.scope import Reading, Relations, Scope, replaced
from verify.kernel.logic import reals
from verify.kernel.logic import terms as tm
from verify.kernel.logic.reals import Values, has_value, same_name, value
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import Term
from verify.kernel.logic.types import NAT, REAL, function, require
from verify.kernel.reals import terms as formulas

Resolve = Callable[[Premise], tuple[str | None, Formula]]  # the claim that vouches for a premise, and its formula
Substitution = Mapping[formulas.Term, formulas.Term]
STEPS = tm.var("#steps", NAT)
holds = lru_cache(maxsize=1 << 12)(reals.holds)


def all_hold(relations: Relations, at: Values = same_name) -> list[Term]:
    return [holds(relation, at) for relation in relations]


def confirm(theorems: Iterable[Theorem], claims: Iterable[Term], allowed: Iterable[Term]) -> None:
    """Each claim needs a theorem with no axioms, and with none but the allowed hypotheses."""
    hypotheses = {tm.TRUE, *allowed}
    shown = {t.claim for t in theorems if type(t) is Theorem and not t.axioms and t.hypotheses <= hypotheses}
    require(shown.issuperset(claims), "the kernel's theorems do not give the statement from its hypotheses")


def cited(proof: Proof, resolve: Resolve) -> Iterator[tuple[str, Premise, Formula]]:
    """The premises that other claims vouch for. Any other premise has to be proved."""
    for line in proof.lines:
        if isinstance(line, Have):
            yield from cited(line.proof, resolve)
        else:
            owner, formula = resolve(line)
            if owner is not None:
                yield owner, line, formula
    for case in proof.cases:
        yield from cited(case.proof, resolve)


def instance(premise: Reading, values: Substitution, at: Values = same_name) -> Term:
    """A premise speaks of the given terms alone, and only where they have values and meet its hypotheses."""
    conditions = [has_value(term, at) for term in values.values()] + all_hold(replaced(premise.hypotheses, values), at)
    return tm.implies(tm.both(*conditions), tm.both(*all_hold(replaced(premise.relations, values), at)))


def _instances(proof: Proof, local: Scope, paper: Scope, resolve: Resolve, at: Values = same_name) -> list[Term]:
    return [
        instance(paper.read(formula), _substitution(premise.values, local), at)
        for _, premise, formula in cited(proof, resolve)
    ]


def _substitution(texts: Iterable[tuple[str, str]], scope: Scope, suffix: str = "") -> Substitution:
    return {formulas.var(name + suffix): scope.term(text) for name, text in texts}


def confirm_deduction(theorems: Iterable[Theorem], check: Deduction, paper: Scope, resolve: Resolve) -> None:
    """The relations hold wherever the hypotheses, the assumptions and the cited instances do."""
    reading = paper.read(check.formula)
    scope = reading.scope.within(reading.known | set(dict(check.symbols)), check.let)
    allowed = all_hold(reading.hypotheses + scope.relations(check.assume))
    confirm(theorems, all_hold(reading.relations), allowed + _instances(check.proof, scope, paper, resolve))


def suffix_of(check: Induction) -> str:
    return "_prev" if check.backwards else "_next"


def after(steps: Term, check: Induction) -> dict[str, Term]:
    """The state and the inputs are functions of the number of steps taken. Any other symbol is a parameter."""
    sequences = {name: tm.var(name, function(NAT, REAL)) for name, _ in check.state + check.inputs}
    following = {name + suffix_of(check): tm.apply(sequences[name], tm.add(steps, tm.ONE)) for name, _ in check.state}
    return {name: tm.apply(sequence, steps) for name, sequence in sequences.items()} | following


def lookup(terms: Mapping[str, Term]) -> Values:
    return lambda name: terms.get(name, same_name(name))


def definition(defined: Term, term: formulas.Term, at: Values) -> Term:
    """A term without a value says nothing about the state that it should define."""
    return tm.implies(has_value(term, at), tm.equal(defined, value(term, at)))


def confirm_induction(theorems: Iterable[Theorem], check: Induction, paper: Scope, resolve: Resolve) -> None:
    """For all sequences that start as given and obey every step, the conclusion holds after any number of steps.

    A hypothesis of the conclusion is granted at the end. One about parameters alone says the same at any time.
    """
    reading, first, now = paper.read(check.formula), lookup(after(tm.ZERO, check)), lookup(after(STEPS, check))
    scope = reading.scope.within(reading.known | set(dict(check.symbols)) | set(after(STEPS, check)), check.let)
    start, updates = _substitution(check.start, scope), _substitution(check.step, scope, suffix_of(check))

    def granted(definitions: Substitution, assumptions: Iterable[str], proof: Proof, at: Values) -> list[Term]:
        local = scope.bound(definitions)
        equations = [definition(at(x.name), term, at) for x, term in definitions.items()]
        return equations + all_hold(local.relations(assumptions), at) + _instances(proof, local, paper, resolve, at)

    allowed = granted(start, check.at_start, check.base, first)
    allowed += [tm.forall([STEPS], fact) for fact in granted(updates, check.assume, check.proof, now)]
    allowed += granted({}, check.at_end, check.finish, now) + all_hold(reading.hypotheses, now)
    confirm(theorems, all_hold(reading.relations, now), allowed)
