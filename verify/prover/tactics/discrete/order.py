"""The order of the tactics for a goal that is not about elementary functions of reals alone.

Piecewise terms go first, then sums, floors and whole variables. What is left goes to the strategy for the reals.
"""

from itertools import islice

from verify.kernel.reals import rules
from verify.kernel.reals.discrete import integers as kernel
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import Term, const, is_whole, var
from verify.prover.search import Attempts, Search, Tactic
from verify.prover.suggestions.algebra import rational_value
from verify.prover.tactics.discrete import floors, functions, integers, sums
from verify.prover.tactics.discrete.steps import JUMPS, SPECIAL, SUMS, declarations, from_only, nodes, other_facts
from verify.prover.tactics.facts.premises import linearly
from verify.prover.tactics.forms import kinks
from verify.prover.tactics.integrals import integral_in


def attempts(search: Search, goal: Goal, fuel: int, over_the_reals: Tactic) -> Attempts:
    jumps = [fact for fact in other_facts(goal) if nodes(fact[0], JUMPS)]
    if not (jumps or declarations(goal) or nodes(goal.term, JUMPS)):
        yield from functions.attempts(search, goal, fuel, over_the_reals)
        return
    if whole := _said_to_be_whole(goal):
        yield search.step(goal, fuel, kernel.whole, whole)
    if not nodes(goal.term, (*JUMPS, "if", "power", "integral")):
        if (value := rational_value(goal.term)) is not None and goal.term.op != "const":
            yield search.with_value(goal, fuel, lambda known: search.step(known, fuel, rules.identity, const(value)))
        yield linearly(search, goal) if not nodes(goal.term, SPECIAL) else None
        rest = tuple(fact for fact in goal.facts if fact not in jumps)
        if jumps and search.plausible(Goal(goal.term, goal.strict, goal.box, rest)):
            yield from_only(search, goal, fuel, rest)
    for tactic in (_fixed, integers.tightened, integers.without_denominators, _by_branches, floors.signs_of_powers):
        if found := list(tactic(search, goal, fuel)):  # these lose nothing
            yield from found
            return
    terms = [goal.term, *(term for term, _ in jumps)]
    if floor := floors.closed_floor(terms):
        yield from floors.resolve(search, goal, fuel, floor)
    elif found_sums := [node for term in terms for node in nodes(term, SUMS)]:
        yield from sums.resolve(search, goal, fuel, found_sums[0])
    elif found_floors := [node for term in terms for node in nodes(term, ("floor",))]:
        yield from floors.resolve(search, goal, fuel, found_floors[0])
    elif integral_in(goal):
        yield from integers.by_cases(search, goal, fuel)
        yield from over_the_reals(search, goal, fuel)
    elif not goal.defined and (power := kinks.kink_in(goal.term, ("power",))):
        if search.plausible(goal.about(power.args[0], True)) or search.plausible(goal.about(-power.args[0])):
            yield from kinks.resolve(search, goal, fuel, power)
        else:
            yield search.step(goal, fuel, rules.cases, -power.args[0])
    else:
        yield from integers.resolve(search, goal, fuel)


def _said_to_be_whole(goal: Goal) -> Term | None:
    floor = goal.term.args[0] if goal.term.op == "add" else goal.term
    return floor.args[0] if floor.op == "floor" and is_whole(floor.args[0]) == (goal.term, goal.strict) else None


def _fixed(search: Search, goal: Goal, fuel: int) -> Attempts:
    for name, (lo, hi) in sorted(goal.box.items()):
        if lo == hi:
            yield search.step(goal, fuel, rules.equal, var(name), const(lo))
            return


def _by_branches(search: Search, goal: Goal, fuel: int) -> Attempts:
    if (piece := kinks.kink_in(goal.term, ("if",))) and not nodes(piece.args[0], JUMPS):
        ways = islice(kinks.resolve(search, goal, fuel, piece), 1 if search.effort < 3 else None)
        yield next(filter(None, ways), None)
