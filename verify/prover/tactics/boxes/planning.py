"""The choice among the methods for a box, by the least value that local optimisation finds."""

from functools import partial

from flint import fmpq

from verify.kernel.reals.goals import Goal
from verify.prover.search import Attempts, Proof, Search, at_once
from verify.prover.suggestions.minima import Minimum, least
from verify.prover.tactics.algebraic.radicals import by_squaring
from verify.prover.tactics.algebraic.reduction import UNKNOWNS, algebraically
from verify.prover.tactics.boxes.bernstein import by_bernstein
from verify.prover.tactics.boxes.branching import Branching
from verify.prover.tactics.boxes.outlines import part_by_part, peeled
from verify.prover.witnesses.samples import simplest_between

_WORK = 2_000_000  # interval operations of the kernel, which does about 300,000 a second


def from_the_minimum(search: Search, goal: Goal, share: int, *, is_a_box: bool = True) -> Attempts:
    """The goal gets the full work divided by `share`."""
    lowest = least(goal, search.tick)
    if lowest and lowest.value < -lowest.noise / 1000:
        if share == 1:
            search.suspect(lowest.point)
        if lowest.value < -1000 * lowest.noise and is_a_box:
            return
    if not lowest or not is_a_box or (goal.facts and lowest.value < lowest.noise):
        yield from algebraically(search, goal, UNKNOWNS // share)
    elif goal.facts and (free := least(Goal(goal.term, box=goal.box), search.tick)) and free.value > free.noise:
        sides = Goal(goal.term, box=goal.box).conditions()
        yield search.lemma(goal, goal.term, sides, [], at_once, partial(_again, search, share))
    else:
        yield from _on_a_box(search, goal, lowest, share)


def _on_a_box(search: Search, goal: Goal, lowest: Minimum, share: int) -> Attempts:
    """Plain subdivision gets more and more work, between the methods that may do better."""
    again, is_tight, work = partial(_again, search, share), lowest.value < lowest.noise, _WORK // share
    weights = [fmpq(*float(weight).as_integer_ratio()) for weight in lowest.multipliers]
    multipliers = [simplest_between(weight * fmpq(9999, 10000), weight * fmpq(10001, 10000)) for weight in weights]
    yield from part_by_part(search, goal, lowest, again)
    yield by_bernstein(search, goal, work // 32)
    branching = Branching(search, goal, multipliers)
    yield branching.run(work // 16)
    yield by_bernstein(search, goal, work // 2)
    if is_tight:
        yield from algebraically(search, goal, UNKNOWNS // share)
    yield branching.run(work // 4)
    if not is_tight:
        yield from peeled(search, goal, lowest, again)
        yield from by_squaring(search, goal, again)
        yield branching.run(work)
        yield from algebraically(search, goal, UNKNOWNS // share)
        if share == 1 and len(goal.term.variables) > 2:  # nothing else is likely to do it
            yield branching.run(20 * work)
    if branching.failure and share == 1:
        search.suspect(branching.failure)


def _again(search: Search, share: int, goal: Goal) -> Proof | None:
    def as_planned(known: Goal) -> Proof | None:
        return next(filter(None, from_the_minimum(search, known, share)), None)

    if len(goal.term.variables) < 2:
        return search.prove(goal, 2)
    return at_once(goal) or search.with_value(goal, 1, as_planned) or search.prove(goal, 1)
