"""Induction over time: the kernel proves the base, the step and the conclusion for all real values."""

from contextlib import suppress

from verify.checks.deduction import Context, Failed, Session, definedness, look_for_counterexample, rests_on_premises
from verify.checks.methods import Induction
from verify.checks.scope import replaced, unused, variables
from verify.errors import InputError
from verify.kernel.terms import LimitError, substitute, var

_SHORT_RUN_STEPS, _SHORT_RUN_SECONDS = 4, 2.0


def induct(check: Induction, session: Session) -> str:
    """A failed induction refutes nothing, since its witness may be a state that no run reaches. Only a run does."""
    try:
        return _prove(check, session)
    except Failed:
        if _is_explicit(check, session):
            with suppress(LimitError):
                _try_short_runs(check, session)
        raise


def _is_explicit(check: Induction, session: Session) -> bool:
    """Whether `start` and `step` say all about the process, so that any inputs give a run of it."""
    derived = any(rests_on_premises(proof, session) for proof in (check.base, check.proof, check.finish))
    defined = set(dict(check.state)) == set(dict(check.start)) == set(dict(check.step))
    return defined and not derived and not check.assumptions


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


def _prove(check: Induction, session: Session) -> str:
    """The invariant holds at the start and survives any step, so the conclusion holds after any number of them.

    Parameters are the variables that are neither state nor input. They never change, so hypotheses about them
    alone hold throughout. A hypothesis about the state is known only at the end.
    """
    reading = session.scope.read(check.formula)
    suffix = "_prev" if check.backwards else "_next"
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
    session.require_defined(start.values(), fixed)
    first = Context(scope.bound(start), moment.known, standing, "at the start, ")
    first = first.given(replaced(moment.relations(check.at_start), start))
    found = session.prove(replaced(invariant, start), first, check.base, "the invariant", "derivation")
    session.reject_vacuous(found, first.label)

    free = after - {name + suffix for name, _ in check.step}
    during = Context(scope, moment.known | inputs | free, standing + invariant, "in the step, ")
    updates = {var(name + suffix): during.term(text) for name, text in check.step}
    during = Context(scope.bound(updates), during.known, during.facts, during.label)
    during = during.given(during.relations(check.assume))
    moved = {var(name): updates.get(var(name + suffix), var(name + suffix)) for name in state}
    goal = definedness(updates.values()) + replaced(invariant, moved)
    found = session.prove(goal, during, check.proof, "the invariant", "derivation")
    session.reject_vacuous(found, during.label)

    last = moment.given(reading.hypotheses + invariant + moment.relations(check.at_end), "at the end, ")
    found = session.prove(reading.relations, last, check.finish, "the conclusion", "derivation")
    session.reject_vacuous(found, last.label)
    return f"by {'backward ' if check.backwards else ''}induction, for any number of steps and all real values"
