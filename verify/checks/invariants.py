"""Induction over time: the kernel proves the base, the step and the conclusion for all real values."""

from verify.checks.deduction import Context, Session, definedness
from verify.checks.methods import Induction
from verify.checks.scope import replaced, variables
from verify.errors import InputError
from verify.kernel.terms import var


def induct(check: Induction, session: Session) -> str:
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
