"""Simpler goals from the outline of a term: summands that share no variable, and functions around one argument."""

from functools import partial

from flint import arb, fmpq

from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import Term, apply, substitute, var
from verify.prover.search import Attempts, Proof, Prover, Search
from verify.prover.suggestions.minima import Minimum, least
from verify.prover.tactics.substitutions import fresh_name
from verify.prover.witnesses.samples import Cloud, exact, simplest_between


def part_by_part(search: Search, goal: Goal, lowest: Minimum, then: Prover) -> Attempts:
    """Summands that share no variable take their least values on their own, and each gets a share of the room."""
    groups: list[Term] = []
    for summand in _summands(goal.term):
        linked = [group for group in groups if group.variables & summand.variables]
        groups = [*(group for group in groups if group not in linked), apply("add", *linked, summand)]
    varying = [group for group in groups if group.variables]
    if len(varying) < 2:
        return
    alone = [Goal(group, box={name: goal.box[name] for name in group.variables}) for group in varying]
    minima = [found for part in alone if (found := least(part, search.tick))]
    constant = apply("add", *(group for group in groups if not group.variables))
    values = [fmpq(*found.value.as_integer_ratio()) for found in minima]
    room = (sum(values) + exact(Cloud({}, 1)(constant)[0])) / len(varying)
    if len(minima) < len(varying) or room < -fmpq(*lowest.noise.as_integer_ratio()):
        return
    if float(room) > lowest.noise:
        floors = [simplest_between(value - room * fmpq(9, 10), value - room * fmpq(3, 4)) for value in values]
    else:
        floors = [simplest_between(value - fmpq(1, 10**8), value + fmpq(1, 10**8)) for value in values]
    parts = [group - floor for group, floor in zip(varying, floors, strict=True)]
    steps = [partial(_on_its_own_box, search, then)] * len(parts)
    whole = apply("add", constant + sum(floors), *parts)
    yield search.as_signs(goal, 1, whole, [0] if goal.strict else [], steps)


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
