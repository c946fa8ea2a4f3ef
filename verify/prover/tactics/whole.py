"""Methods that plan the whole proof of a goal in several variables. Some of them load large libraries."""

from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import REALS
from verify.prover.search import Attempts, Search
from verify.prover.tactics.algebraic.reduction import UNKNOWNS, algebraically, is_algebraic

_MAX_VARIABLES = 10
_SMALL_SHARE = 12


def as_a_whole(search: Search, goal: Goal, is_stated: bool) -> Attempts:
    """A goal that some tactic has made gets a small share of the work that a stated goal gets."""
    names, share = goal.variables(), 1 if is_stated else _SMALL_SHARE
    if len(names) > _MAX_VARIABLES:
        return
    sides = [goal.box.get(name, REALS) for name in names]
    is_a_box = all(side.bounded and side.lo < side.hi and max(-side.lo, side.hi) < 10**9 for side in sides)
    is_tight_in_a_plane = len(goal.term.variables) == 2 and search.touches(goal)
    if not is_a_box or is_tight_in_a_plane:
        yield from algebraically(search, goal, UNKNOWNS // _SMALL_SHARE)
        if not is_stated or (len(goal.term.variables) == 2 and not is_algebraic(goal.term)):
            return
    if search.may_load("scipy.optimize"):
        from verify.prover.tactics.boxes.planning import from_the_minimum

        yield from from_the_minimum(search, goal, share, is_a_box=is_a_box)
