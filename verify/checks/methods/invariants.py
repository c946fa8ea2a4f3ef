"""Induction over time: the base, the step and the conclusion for all real values, joined by the kernel's induction.

The search is not trusted: a check passes only once `expected` has confirmed the kernel's theorems.
"""

from contextlib import suppress

from verify.budget import deep_recursion
from verify.checks.authoring.kinds import Induction
from verify.checks.methods import expected, joining
from verify.checks.methods.deduction import Context, Failed, Session, definedness, look_for_counterexample
from verify.checks.methods.expected import STEPS, Substitution, all_hold, holds, lookup
from verify.checks.methods.joining import Theorems
from verify.checks.reading.scope import Relations, replaced, unused, variables
from verify.errors import InputError
from verify.kernel.logic import rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.reals import value
from verify.kernel.logic.rules import Theorem
from verify.kernel.reals.terms import LimitError, substitute, var
from verify.theory.tactics import derived

Moment = dict[str, tm.Term]  # what the symbols stand for after some number of steps
_SHORT_RUN_STEPS, _SHORT_RUN_SECONDS = 4, 2.0


def induct(check: Induction, session: Session) -> str:
    """A failed induction refutes nothing, since its witness may be a state that no run reaches. Only a run does."""
    proofs = (check.base, check.proof, check.finish)
    premises = [use for proof in proofs for use in expected.cited(proof, session.resolve)]
    session.premises += premises
    try:
        theorems = _prove(check, session)
    except Failed:
        if not premises and _is_explicit(check):
            with suppress(LimitError):
                _try_short_runs(check, session)
        raise
    if not session.dry:
        expected.confirm_induction(theorems, check, session.scope, session.resolve)
    return f"by {'backward ' if check.backwards else ''}induction, for any number of steps and all real values"


def _is_explicit(check: Induction) -> bool:
    """Whether `start` and `step` say all about the process, so that any inputs give a run of it."""
    defined = set(dict(check.state)) == set(dict(check.start)) == set(dict(check.step))
    return defined and not check.assumptions


def _try_short_runs(check: Induction, session: Session) -> None:
    """Look for parameters and inputs with which the conclusion fails after a few steps."""
    reading = session.scope.read(check.formula)
    names = reading.known | set(dict(check.symbols + check.state + check.inputs))
    scope = reading.scope.within(names, check.let)
    state = {var(name): scope.term(text) for name, text in check.start}
    reached = definedness(state.values())
    session.timeout = min(session.timeout, _SHORT_RUN_SECONDS)
    for steps in range(_SHORT_RUN_STEPS + 1):
        label = f"after {steps} step{'s' * (steps != 1)}, "
        context = Context(scope, names, reached + replaced(reading.hypotheses, state), label)
        look_for_counterexample(replaced(reading.relations, state), context, session, "the conclusion")
        inputs = {var(name): var(unused(f"{name}_{steps + 1}", names)) for name, _ in check.inputs}
        names |= {term.name for term in inputs.values()}
        state = {var(name): substitute(scope.term(text), state | inputs) for name, text in check.step}
        reached += definedness(state.values())


@deep_recursion()
def _prove(check: Induction, session: Session) -> list[Theorem]:
    """The invariant holds at the start and survives any step, so the conclusion holds after any number of them.

    Parameters are the variables that are neither state nor input. They never change, so hypotheses about them
    alone hold throughout. A hypothesis about the state is known only at the end.
    """
    reading = session.scope.read(check.formula)
    suffix = expected.suffix_of(check)
    state, inputs = set(dict(check.state)), set(dict(check.inputs))
    after = {name + suffix for name in state}
    for name in sorted(
        state & inputs | (reading.known | set(dict(check.symbols))) & (inputs | after) | after & (state | inputs)
    ):
        raise InputError(f"{name} belongs to one step, so it cannot also be state, a parameter or in the conclusion")
    for name in sorted((set(dict(check.start)) | set(dict(check.step))) - state):
        raise InputError(f"`start` and `step` give values to the state, and {name} is not part of it")
    if not state or not check.invariant:
        raise InputError("an induction needs a state and an invariant")
    parameters = (reading.known | set(dict(check.symbols))) - state
    scope = reading.scope.within(parameters | state | inputs | after, check.let)
    standing = tuple(r for r in reading.hypotheses if not variables([r]) & state)
    fixed = Context(scope, parameters, standing)
    moment = Context(scope, parameters | state, standing)
    for name in sorted(variables(scope.relations(check.invariant)) & (inputs | after)):
        raise InputError(f"the invariant mentions {name}, which belongs to one step; carry it in the state")
    invariant = moment.relations(check.invariant)

    start = {var(name): fixed.term(text) for name, text in check.start}
    defined = session.derive_defined(start.values(), fixed)
    first = Context(scope.bound(start), moment.known, standing, "at the start, ")
    first = first.given(replaced(moment.relations(check.at_start), start))
    found, base = session.prove(replaced(invariant, start), first, check.base, "the invariant", "derivation")
    session.reject_vacuous(found, first.label)

    free = after - {name + suffix for name, _ in check.step}
    during = Context(scope, moment.known | inputs | free, standing + invariant, "in the step, ")
    updates = {var(name + suffix): during.term(text) for name, text in check.step}
    during = Context(scope.bound(updates), during.known, during.facts, during.label)
    during = during.given(during.relations(check.assume))
    moved = {var(name): updates.get(var(name + suffix), var(name + suffix)) for name in state}
    goal = definedness(updates.values()) + replaced(invariant, moved)
    found, step = session.prove(goal, during, check.proof, "the invariant", "derivation")
    session.reject_vacuous(found, during.label)

    last = moment.given(reading.hypotheses + invariant + moment.relations(check.at_end), "at the end, ")
    found, end = session.prove(reading.relations, last, check.finish, "the conclusion", "derivation")
    session.reject_vacuous(found, last.label)
    if session.dry:
        return []

    zero, now, then = (expected.after(steps, check) for steps in (tm.ZERO, STEPS, tm.add(STEPS, tm.ONE)))
    at_start = _reached(invariant, start, base | defined, zero, zero)
    next_time = _reached(invariant, moved, step, now, then)
    always = _at_all_times(all_hold(invariant, lookup(now)), all_hold(standing), at_start, next_time)
    return [joining.cut(joining.renamed(theorem, now), always) for theorem in end.values()]


def _reached(invariant: Relations, state: Substitution, theorems: Theorems, before: Moment, reached: Moment) -> Theorem:
    """The invariant of the sequences' values `reached`, from theorems on the terms that define them from `before`."""
    defined = {goal: theorems[goal] for goal in definedness(state.values())}
    at, equations = lookup(before), []
    has_values = [joining.renamed(theorem, before) for theorem in defined.values()]
    for x, term in state.items():
        if (old := reached[x.name]) is not (new := value(term, at)):
            given = rules.assume(expected.definition(old, term, at))
            equations.append((joining.follows(tm.equal(old, new), [given, *has_values]), old, new))
    parts = []
    for relation, written in zip(invariant, replaced(invariant, state), strict=True):
        claim = holds(relation, lookup(joining.arguments(state)))
        parts.append(joining.renamed(joining.carried(theorems[written], claim, relation, state, defined), before))
    return joining.follows(tm.both(*all_hold(invariant, lookup(reached))), parts, equations)


def _at_all_times(invariant: list[tm.Term], standing: list[tm.Term], base: Theorem, step: Theorem) -> list[Theorem]:
    """Whatever else the step rests on is taken to hold in every step."""
    whole, others = tm.both(*invariant), step.hypotheses - {*invariant, *standing}
    each_step = [derived.specialize(rules.assume(tm.forall([STEPS], fact)), STEPS) for fact in others]
    step = joining.cut(step, [*(joining.follows(part, [rules.assume(whole)]) for part in invariant), *each_step])
    theorem = rules.induction(STEPS, whole, base, step)
    return [joining.follows(part, [theorem]) for part in invariant]
