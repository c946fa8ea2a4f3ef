"""Simpler goals from the outline of a term: summands that share no variable, and functions around one argument."""

from functools import partial

from flint import arb, fmpq

from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import Term, apply, const, substitute, var
from verify.prover.search import Attempts, Proof, Prover, Search
from verify.prover.suggestions.minima import Minimum, least
from verify.prover.tactics.forms.substitutions import fresh_name
from verify.prover.witnesses.samples import Cloud, exact, simplest_between


def part_by_part(search: Search, goal: Goal, lowest: Minimum, then: Prover) -> Attempts:
    """Summands that share no variable take their least values on their own, and each gets a share of the room.

    Where there is no room, each must be least at the goal's zero, which may also hold of summands that share variables.
    """
    groups: list[Term] = []
    for summand in _summands(goal.term):
        linked = [group for group in groups if group.variables & summand.variables]
        groups = [*(group for group in groups if group not in linked), apply("add", *linked, summand)]
    is_tight = lowest.value < lowest.noise
    for parts in (groups, _summands(goal.term)) if is_tight else (groups,):
        varying = [part for part in parts if part.variables]
        if len(varying) < 2:
            continue
        floors = _at_the_zero(varying, lowest) if is_tight else _with_room(search, goal, varying, lowest)
        rest = apply("add", *(part for part in parts if not part.variables), *floors)
        raised = [part - floor for part, floor in zip(varying, floors, strict=False)]
        if raised and all(search.plausible(goal.about(part)) for part in (rest, *raised)):
            steps = [partial(_on_its_own_box, search, then)] * len(raised)
            yield search.as_signs(goal, 1, apply("add", rest, *raised), [0] if goal.strict else [], steps)


def _at_the_zero(parts: list[Term], lowest: Minimum) -> list[Term]:
    gap = fmpq(1, 10**4)
    zero = {var(name): const(simplest_between(x - gap, x + gap)) for name, x in lowest.point.items()}
    return [substitute(part, zero) for part in parts]


def _with_room(search: Search, goal: Goal, parts: list[Term], lowest: Minimum) -> list[Term]:
    minima = [least(Goal(part, box={name: goal.box[name] for name in part.variables}), search.tick) for part in parts]
    values = [fmpq(*found.value.as_integer_ratio()) for found in minima if found]
    here = Cloud({name: [arb(x)] for name, x in lowest.point.items()}, 1)
    room = (exact(here(goal.term - apply("add", *parts))[0]) + sum(values)) / len(parts)
    if len(values) < len(parts) or not room > 0:
        return []
    return [const(simplest_between(value - room * fmpq(9, 10), value - room * fmpq(3, 4))) for value in values]


def _summands(term: Term) -> list[Term]:
    varying = [arg for arg in term.args if arg.variables]
    if term.op == "mul" and len(varying) == 1 and varying[0].op in ("add", "mul"):
        scale = [arg for arg in term.args if not arg.variables]
        return [apply("mul", *scale, part) for part in _summands(varying[0])]
    return [part for arg in term.args for part in _summands(arg)] if term.op == "add" else [term]


def _on_its_own_box(search: Search, then: Prover, goal: Goal) -> Proof | None:
    sides = Goal(goal.term, box={name: goal.box[name] for name in goal.term.variables})
    return search.lemma(goal, goal.term, sides.conditions(), [], partial(search.prove, fuel=0), then)


def peeled(search: Search, goal: Goal, lowest: Minimum, then: Prover) -> Attempts:
    """The goal is F(u) for a function F of one variable, so it is enough that u stays on one side of a level."""
    inner, is_curved = goal.term, False
    while len(varying := [arg for arg in inner.args if arg.variables]) == 1:
        inner, is_curved = varying[0], is_curved or inner.op not in ("add", "mul")
    if not is_curved:
        return
    z = var(fresh_name("z", goal.variables()))
    outer = substitute(goal.term, {inner: z})

    def holds(value: fmpq) -> bool:
        return bool(Cloud({z.name: [arb(value)]}, 1)(outer)[0] > 0)

    worst = exact(Cloud({name: [arb(x)] for name, x in lowest.point.items()}, 1)(inner)[0])
    side = search.sign(goal, inner - worst + fmpq(1, 10**9)) or search.sign(goal, inner - worst - fmpq(1, 10**9))
    room = fmpq(0)
    for step in (fmpq(2) ** k for k in range(10, -40, -1)):
        room += step if holds(worst - side * (room + step)) else 0
    if side and room:
        level = simplest_between(*sorted((worst - side * room * fmpq(15, 16), worst - side * room * fmpq(31, 32))))
        premise = (z - level if side > 0 else level - z, False)
        if search.plausible(Goal(outer, goal.strict).assuming([premise])):
            yield search.lemma(goal, outer, [premise], [(z.name, inner)], then, partial(search.prove, fuel=2))
