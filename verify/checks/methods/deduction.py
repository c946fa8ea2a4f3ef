"""Guided proofs: premises, intermediate facts and case splits, each handed to the kernel.

The search is not trusted: a check passes only once `expected` has confirmed the kernel's theorems.
"""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod
from typing import Literal

from verify import prover
from verify.budget import deep_recursion
from verify.checks.authoring.formulas import Formula, Premise
from verify.checks.authoring.kinds import Deduction, Have, Proof
from verify.checks.methods import expected, joining
from verify.checks.methods.expected import all_hold, holds
from verify.checks.methods.joining import Theorems
from verify.checks.reading.scope import Relations, Scope, blame, replaced, suggestion, variables
from verify.checks.verdicts import FALSE, Outcome
from verify.errors import InputError
from verify.kernel.logic import rules
from verify.kernel.logic.reals import has_value
from verify.kernel.logic.terms import TRUE
from verify.kernel.reals.terms import Relation, Term, const, var
from verify.prover.remembered import remembered

Feasibility = Literal["possible", "vacuous", "unknown"]
PROVER_SECONDS = 30.0  # generous, because a timeout makes a result depend on the machine
_PROBE_SECONDS = 2.0
_MAX_COVERAGE_GOALS = 4096
_MAX_LINKS = 32  # in one certificate, as the logic limits the depth of a conjunction
_ABSURD = (Relation(const(0), ">=", const(1)),)


class Failed(Exception):
    """Ends a check early, with what it found."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


@dataclass(frozen=True)
class Context:
    """What is known at one point of a proof."""

    scope: Scope
    known: frozenset[str]
    facts: Relations
    label: str = ""

    def relations(self, texts: Iterable[str]) -> Relations:
        return tuple(relation for text in texts for relation in self._checked(text))

    def _checked(self, text: str) -> Relations:
        relations = self.scope.relations([text])
        self.scope.require_known(variables(relations), self.known, text)
        return relations

    def term(self, text: str) -> Term:
        term = self.scope.term(text)
        self.scope.require_known(term.variables, self.known, text)
        return term

    def given(self, facts: Iterable[Relation], label: str = "") -> "Context":
        return replace(self, facts=tuple(dict.fromkeys((*self.facts, *facts))), label=self.label + label)


def definedness(terms: Iterable[Term]) -> Relations:
    """The kernel proves `t == t` only where t has a value."""
    return tuple(Relation(term, "==", term) for term in terms if has_value(term) is not TRUE)


def _chains(relations: Iterable[Relation]) -> list[Relations]:
    chains: list[Relations] = []
    for relation in relations:
        if chains and chains[-1][-1].right is relation.left and len(chains[-1]) < _MAX_LINKS:
            chains[-1] += (relation,)
        else:
            chains.append((relation,))
    return chains


def shown(relations: Iterable[Relation]) -> str:
    text = " and ".join(map(prover.to_text, relations))
    return text if len(text) <= 300 else text[:300] + "..."


@dataclass
class Session:
    """One check's calls to the prover. A `dry` session reads every formula and proves nothing."""

    scope: Scope
    resolve: expected.Resolve
    dry: bool = False
    timeout: float = PROVER_SECONDS
    certificates: list[Mapping[str, object]] = field(default_factory=list)
    premises: list[tuple[str, Premise, Formula]] = field(default_factory=list)
    goals: list[tuple[Relation, Relations]] = field(default_factory=list)  # of a dry session, each with its facts
    warning: str = ""

    def require(
        self, goal: Relations, context: Context, what: str = "", breaks: str = "derivation", *, final: bool = False
    ) -> Feasibility:
        """Prove the goal from the facts of the context alone, or fail."""
        found, theorems = self.derive(goal, context, what, breaks, final=final)
        if not self.dry:
            expected.confirm(theorems.values(), all_hold(goal), all_hold(context.facts))
        return found

    @deep_recursion()
    def derive(
        self, goal: Relations, context: Context, what: str = "", breaks: str = "derivation", *, final: bool = False
    ) -> tuple[Feasibility, Theorems]:
        """Ask the prover. Only a `final` goal, which has all the facts, tells whether they can all hold."""
        chains = _chains(relation for relation in goal if relation not in context.facts)
        if self.dry:
            self.goals += [(relation, context.facts) for chain in chains for relation in chain]
            return "possible", {}
        found: Feasibility = "unknown"
        theorems = {relation: rules.assume(holds(relation)) for relation in goal}
        for chain in chains:
            find_point = final and chain is chains[-1]
            decision = remembered(chain, context.facts, self.timeout, find_point=find_point)
            if decision.verdict != "proved":
                witness = decision.witness and {name: str(value) for name, value in sorted(decision.witness.items())}
                which = f"{what or 'the part'} {shown(chain)}" if len(chains) > 1 else what
                reason = "" if decision.verdict == "refuted" else decision.reason
                detail = ": ".join(filter(None, (context.label + which, reason)))
                raise Failed(Outcome(decision.verdict, detail, witness, breaks))
            if decision.certificate is not None:
                self.certificates.append(decision.certificate)
            links = rules.certified(json.dumps(decision.certificate))
            theorems |= {relation: joining.follows(holds(relation), [links]) for relation in chain}
            found = "vacuous" if decision.vacuous else "possible" if find_point and not decision.reason else "unknown"
        return found, theorems

    def holds(self, goal: Relations, context: Context) -> bool:
        try:
            self.require(goal, context)
        except Failed:
            return False
        return True

    def require_defined(self, terms: Iterable[Term], context: Context, breaks: str = "derivation") -> None:
        """A fact about a term without a value would quietly cut points out of the domain."""
        goals = () if self.dry else definedness(terms)
        theorems = self.derive_defined([goal.left for goal in goals], context, breaks)
        expected.confirm(theorems.values(), all_hold(goals), all_hold(context.facts) if goals else ())

    def derive_defined(self, terms: Iterable[Term], context: Context, breaks: str = "derivation") -> Theorems:
        theorems: Theorems = {}
        for goal in () if self.dry else definedness(terms):
            theorems |= self.derive((goal,), context, f"{prover.to_text(goal.left)[:200]} needs a value", breaks)[1]
        return theorems

    def take(self, premise: Premise, context: Context) -> tuple[Relations, Theorems]:
        """A premise's relations at the given values, once those have a value and meet its hypotheses."""
        with blame(premise):
            owner, formula = self.resolve(premise)
            reading = self.scope.read(formula)
            for name, _ in premise.values:
                if name not in reading.known:
                    raise InputError(f"{name} is no symbol of {formula}{suggestion(name, reading.known)}")
            values = {var(name): context.term(text) for name, text in premise.values}
            relations, hypotheses = replaced(reading.relations, values), replaced(reading.hypotheses, values)
            for name in sorted(variables(relations + hypotheses) - context.known):
                raise InputError(f'give the symbol {name} of the premise a value with .at({name}="..."), or declare it')
        if owner is None:
            own = Context(reading.scope, reading.known, reading.hypotheses, context.label)
            _, lemma = self.derive(reading.relations, own, f"the auxiliary fact {formula}", "guidance")
        defined = self.derive_defined(values.values(), context)
        met: Theorems = {}
        for hypothesis in hypotheses:
            met |= self.derive((hypothesis,), context, f"the hypothesis {shown([hypothesis])} of {owner or formula}")[1]
        if self.dry:
            return relations, {}
        if owner is None:
            return relations, joining.applied(lemma, reading.hypotheses, values, met, defined)
        facts = [rules.assume(expected.instance(reading, values)), *defined.values(), *met.values()]
        return relations, {relation: joining.follows(holds(relation), facts) for relation in relations}

    @deep_recursion()
    def prove(
        self, goal: Relations, context: Context, proof: Proof, what: str, breaks: str
    ) -> tuple[Feasibility, Theorems]:
        """Follow the guidance to the goal, and tell whether all the facts gathered on the way can hold."""
        steps: list[rules.Theorem] = []
        for line in proof.lines:
            if isinstance(line, Have):
                facts = context.relations(line.relations)
                name = f"the step {' and '.join(line.relations)}"
                _, theorems = self.prove(facts, context, line.proof, name, "guidance")
            else:
                facts, theorems = self.take(line, context)
            context = context.given(facts)
            steps += theorems.values()
        found, theorems = self._conclude(goal, context, proof, what, breaks)
        return found, joining.cut_each(theorems, steps)

    def _conclude(
        self, goal: Relations, context: Context, proof: Proof, what: str, breaks: str
    ) -> tuple[Feasibility, Theorems]:
        if proof.given is not None:  # fewer facts, each of which follows from all of them
            chosen = context.relations(proof.given)
            _, steps = self.derive(chosen, context, "a fact in `given`", "guidance")
            with suppress(Failed):
                found, theorems = self._finish(goal, replace(context, facts=chosen), proof, what, breaks)
                found = found if found == "vacuous" else self._probe(context, breaks)
                return found, joining.cut_each(theorems, [*steps.values()])
        found, theorems = self._finish(goal, context, proof, what, breaks)
        asked = proof.cases or any(relation not in context.facts for relation in goal)
        return found if asked else self._probe(context, breaks), theorems

    def _probe(self, context: Context, breaks: str) -> Feasibility:
        """Look for a point that meets the facts, when the proof of a final goal did not see them all."""
        if self.dry or breaks == "guidance":
            return "possible"
        verdict = remembered(_ABSURD, context.facts, _PROBE_SECONDS).verdict
        return "vacuous" if verdict == "proved" else "possible" if verdict == "refuted" else "unknown"

    def _finish(
        self, goal: Relations, context: Context, proof: Proof, what: str, breaks: str
    ) -> tuple[Feasibility, Theorems]:
        if not proof.cases:
            return self.derive(goal, context, what, breaks, final=breaks != "guidance")
        conditions = [context.relations(case.condition) for case in proof.cases]
        defined, last = self._cover(conditions, context)
        found, branches = set(), []
        for case, condition in zip(proof.cases, conditions, strict=True):
            inner = context.given(condition, f"in the case {', '.join(case.condition)}, ")
            feasibility, theorems = self.prove(goal, inner, case.proof, what or "the statement", breaks)
            found.add(feasibility)
            branches.append(theorems)
        theorems = {} if self.dry else joining.by_cases(conditions, branches, defined, last)
        return "possible" if "possible" in found else "unknown" if "unknown" in found else "vacuous", theorems

    def reject_vacuous(self, found: Feasibility, label: str = "") -> None:
        """Anything follows from contradictory facts, so a proof from them counts for nothing."""
        if found == "vacuous":
            raise Failed(Outcome("undecided", f"{label}the hypotheses and premises contradict each other"))
        if found == "unknown":
            self.warning = f"{label}no point that meets all hypotheses and premises was found, nor a contradiction"

    def _cover(self, conditions: list[Relations], context: Context) -> tuple[Theorems, dict[Relations, Theorems]]:
        """The conditions have values and, however each earlier one fails, the last one holds."""
        defined = self.derive_defined([side for c in conditions for r in c for side in (r.left, r.right)], context)
        failures = [joining.failures(condition) for condition in conditions[:-1]]
        if prod(map(len, failures)) > _MAX_COVERAGE_GOALS:
            raise InputError("too many cases with several conditions in one split; nest them")
        what = "the cases do not cover everything"
        return defined, {way: self.derive(conditions[-1], context.given(way), what)[1] for way in product(*failures)}


def deduce(check: Deduction, session: Session, *, may_be_trivial: bool = False) -> str:
    """Prove a formula. Without premises from elsewhere, a witness against it is a counterexample."""
    reading = session.scope.read(check.formula)
    if check.method == "symbolic" and any(relation.op != "==" for relation in reading.relations):
        raise InputError("`symbolic` checks identities, written with ==; use `interval` for inequalities")
    known = reading.known | set(dict(check.symbols))
    scope = reading.scope.within(known, check.let)
    plain = Context(scope, known, reading.hypotheses)
    context = plain.given(plain.relations(check.assume))
    if not may_be_trivial and set(reading.relations) <= set(context.facts):
        session.warning = "the statement only repeats its hypotheses"
    premises = [*expected.cited(check.proof, session.resolve)]
    session.premises += premises
    derived = bool(check.assume or premises)
    what, breaks = ("the step from the premises to the statement", "derivation") if derived else ("", "statement")
    try:
        found, theorems = session.prove(reading.relations, context, check.proof, what, breaks)
    except Failed as failure:
        if not derived and failure.outcome.breaks != "statement":
            look_for_counterexample(reading.relations, plain, session)
        raise
    session.reject_vacuous(found)
    if not session.dry:
        expected.confirm_deduction(theorems.values(), check, session.scope, session.resolve)
    return "from the premises below" if derived else "for all real values" if reading.known else ""


def look_for_counterexample(goal: Relations, context: Context, session: Session, what: str = "") -> None:
    """After a proof has failed: fail with a witness against the statement itself, if there is one."""
    try:
        session.require(goal, context, what, "statement")
    except Failed as failure:
        if failure.outcome.verdict in FALSE:
            raise
