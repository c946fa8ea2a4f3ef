"""Methods that plan the whole proof of a goal in several variables with numerical libraries."""

from functools import partial

from flint import fmpq

from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import REALS
from verify.prover.search import Attempts, Proof, Search, at_once
from verify.prover.suggestions.minima import Minimum, least
from verify.prover.tactics.algebraic.radicals import by_squaring
from verify.prover.tactics.algebraic.reduction import algebraically
from verify.prover.tactics.boxes.bernstein import by_bernstein
from verify.prover.tactics.boxes.branching import Branching
from verify.prover.tactics.boxes.outlines import part_by_part, peeled
from verify.prover.witnesses.samples import simplest_between

_MAX_VARIABLES = 10
_UNKNOWNS = 2400  # of a semidefinite program
_WORK = 2_000_000  # interval operations of the kernel; a million take about three seconds


def as_a_whole(search: Search, goal: Goal, outermost: bool) -> Attempts:
    """A goal that some tactic has made gets a small part of the work that a stated goal gets."""
    share = 1 if outermost else 12
    if len(goal.variables()) > _MAX_VARIABLES:
        return
    sides = [goal.box.get(name, REALS) for name in goal.variables()]
    is_bounded = all(side.bounded and side.lo < side.hi and max(-side.lo, side.hi) < 10**9 for side in sides)
    lowest = least(goal, search.tick) if is_bounded or outermost else None
    if lowest and lowest.value < -lowest.noise:
        if outermost:
            search.suspect(lowest.point)
        if lowest.value < -1000 * lowest.noise and is_bounded:
            return
    if not lowest or not is_bounded:
        yield from algebraically(search, goal, _UNKNOWNS // share)
        return
    is_tight = lowest.value < lowest.noise
    if is_tight and goal.facts:
        yield from algebraically(search, goal, _UNKNOWNS // share)
    elif goal.facts and (free := least(Goal(goal.term, box=goal.box), search.tick)) and free.value > free.noise:
        premises = Goal(goal.term, box=goal.box).conditions()
        yield search.lemma(
            goal, goal.term, premises, [], partial(search.prove, fuel=0), partial(_again, search, outermost)
        )
    else:
        yield from _on_a_box(search, goal, lowest, outermost, share)


def _on_a_box(search: Search, goal: Goal, lowest: Minimum, outermost: bool, share: int) -> Attempts:
    again, is_tight = partial(_again, search, outermost), lowest.value < lowest.noise
    weights = [fmpq(*float(weight).as_integer_ratio()) for weight in lowest.multipliers]
    multipliers = [simplest_between(weight * fmpq(9999, 10000), weight * fmpq(10001, 10000)) for weight in weights]
    yield from part_by_part(search, goal, lowest, again)
    branching = Branching(search, goal, multipliers)
    yield branching.run(_WORK // 16 // share)
    yield by_bernstein(search, goal, _WORK // 2 // share)
    if is_tight:
        yield from algebraically(search, goal, _UNKNOWNS // share)
    else:
        yield branching.run(_WORK // 4 // share)
        yield from peeled(search, goal, lowest, again)
        yield from by_squaring(search, goal, again)
    yield branching.run(_WORK // share // (4 if is_tight else 1))
    if branching.failure and outermost:
        search.suspect(branching.failure)
    elif not is_tight:
        yield from algebraically(search, goal, _UNKNOWNS // share)
        yield branching.run(20 * _WORK) if outermost and len(goal.term.variables) > 2 else None


def _again(search: Search, outermost: bool, goal: Goal) -> Proof | None:
    def as_planned(known: Goal) -> Proof | None:
        return next(filter(None, as_a_whole(search, known, outermost)), None)

    if len(goal.term.variables) < 2:
        return search.prove(goal, 2)
    return at_once(goal) or search.with_value(goal, 1, as_planned)
