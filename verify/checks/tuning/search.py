"""Searching a proof's free constants for the best headline, then checking the whole chain with them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from verify import prover
from verify.checks.authoring.claims import Constant
from verify.checks.authoring.kinds import Citation, OnInstances
from verify.checks.reading.library import Library
from verify.checks.reading.scope import replaced, suggestion, variables, words
from verify.checks.results import Results, Tuned
from verify.checks.running.addresses import carry_out, session_for
from verify.checks.running.plan import Plan, make_plan
from verify.checks.theories.leaves import real_leaves
from verify.checks.theories.methods import OfStatement
from verify.checks.theories.shelf import as_terms, read_shelf
from verify.checks.tuning.optimum import Goal, Problem, with_variables
from verify.checks.verdicts import FALSE
from verify.errors import InputError
from verify.kernel.logic import reals
from verify.kernel.reals.terms import Relation, Term, apply, const, var
from verify.prover.witnesses.balls import to_float

_RETREATS = (0, 1, 2, 5, 10)  # units of the last digit to give up when a candidate is not certified
_REPAIRS = 5
_PROVER_SECONDS = 5.0


def _text(value: Fraction) -> str:
    decimal = format(Decimal(value.numerator) / value.denominator, "f")
    return decimal if Fraction(decimal) == value else str(value)


def _leaves(library: Library, plan: Plan, stand_ins: Mapping[str, Term]) -> Iterator[tuple[str, list[Goal]]]:
    """The real leaves of written proofs that mention a constant, and need no cited fact at the printed values."""
    moved = {name: reals.value(term) for name, term in stand_ins.items()}
    shelf = read_shelf(library.found, as_terms(library.values) | moved)
    printed = {var(name): const(library.as_printed.values[name]) for name in stand_ins}

    def stands_alone(goal: Goal) -> bool:
        relation, facts = with_variables(goal, stand_ins)
        if not variables([relation, *facts]) & stand_ins.keys():
            return False
        if not variables([relation, *facts]) - stand_ins.keys():
            return True  # it is about numbers alone, so it limits them even if they are printed wrongly
        decision = prover.decide(replaced([relation], printed), replaced(facts, printed), timeout=_PROVER_SECONDS)
        return decision.verdict not in FALSE

    for claim in plan.claims:
        if claim.statement and claim.role != "library":
            yield claim.id, list(filter(stands_alone, real_leaves(shelf.lemmas[claim.id])))


def _goals(
    library: Library, plan: Plan, target: Constant, names: Sequence[str]
) -> dict[tuple[str, str | int], list[Goal]]:
    """Every goal of the kernel that mentions one of the constants, which become variables, by its owner."""
    # Definitions must be closed, so a constant is read as a closed term that no paper writes.
    stand_ins: dict[str, Term] = {name: apply("sin", 10**40 + index) for index, name in enumerate(names)}
    scope = library.scope_with(stand_ins)
    found: dict[tuple[str, str | int], list[Goal]] = {}
    for address, check in plan.checks.items():
        if address[0] != "printed" and not isinstance(check, OnInstances | Citation | OfStatement):
            session = replace(session_for(library, address, dry=True), scope=scope)
            carry_out(check, session)
            found.setdefault(address[:2], []).extend(session.goals)
    for constant in plan.constants:
        if constant.side and constant.lower and constant.upper:
            op, end = ("<=", constant.lower) if constant.side == "below" else (">=", constant.upper)
            goal = Relation(stand_ins.get(constant.name, const(library.values[constant.name])), op, scope.term(end)), ()
            found.setdefault(("claim", constant.claim or target.name), []).append(goal)
    for claim_id, goals in _leaves(library, plan, stand_ins):
        found.setdefault(("claim", claim_id), []).extend(goals)
    opened = {owner: [with_variables(goal, stand_ins) for goal in goals] for owner, goals in found.items()}
    return {owner: [g for g in goals if variables([g[0], *g[1]]) & set(names)] for owner, goals in opened.items()}


def _problem(library: Library, target: Constant, ids: Sequence[str]) -> Problem:
    """The search over the free constants beneath `ids`. Goals elsewhere limit it too, so other results survive."""
    pinned = dict(library.source.settings)
    candidates = [c.name for c in library.constants.values() if c.free and c is not target and c.name not in pinned]
    goals = _goals(library, make_plan(library), target, [*candidates, target.name])
    beneath = make_plan(library, ids).needs
    used = variables(r for (_, owner), found in goals.items() if owner in beneath for g in found for r in (g[0], *g[1]))
    names = [*(name for name in candidates if name in used), target.name]
    still = {var(name): const(library.values[name]) for name in candidates if name not in names}
    kept = {
        owner: [
            (replaced(g[:1], still)[0], replaced(g[1], still)) for g in found if variables([g[0], *g[1]]) & set(names)
        ]
        for owner, found in goals.items()
    }
    start = {name: to_float(library.values[name]) for name in names}
    reach = 10 * (1 + abs(start[target.name]))
    bounds = {target.name: (start[target.name] - reach, start[target.name] + reach)}
    for name in names:
        if free := library.constants[name].free:
            bounds[name] = to_float(Fraction(free[0])), to_float(Fraction(free[1]))
        if not all(map(math.isfinite, (start[name], *bounds[name]))):
            raise InputError(f"{name} or its range is too large for the search, which uses floating point")
    every = list(dict.fromkeys(goal for found in kept.values() for goal in found))
    if not any(target.name in variables([goal[0], *goal[1]]) for goal in every):
        raise InputError(f"no formula that the kernel proves mentions {target.name}, so there is nothing to tune")
    return Problem(target.name, -1 if target.side == "above" else 1, start, bounds, every)


def tune(library: Library, name: str, check: Callable[[Library, Sequence[str]], Results], *, digits: int) -> Tuned:
    """Make a constant as large as its proof allows (as small, if its `side` is "above"), to `digits` decimals."""
    name = library.renaming.current(name)
    if name not in library.constants:
        raise InputError(f"unknown constant {name}{suggestion(name, library.constants)}")
    if not 1 <= digits <= 8:
        raise InputError(f"--digits must be from 1 to 8, not {digits}")
    target = library.constants[name]
    ids = [claim_id for headline in library.headlines if headline.constant == name for claim_id in headline.claims]
    ids += [target.claim] if target.claim else []
    ids = ids or [claim.id for claim in library.claims.values() if name in words(claim.statement)]
    if not ids:
        raise InputError(f"{name} has neither a headline nor a `claim`, so there is nothing to tune")
    problem = _problem(library, target, ids)
    # A statement beneath would only be replayed, and its displays and errata must pass with the new values too.
    affected = {claim_id for erratum in library.errata for claim_id in erratum.affects}
    ids += [c.id for c in make_plan(library, ids).claims if c.statement and (c.steps or c.id in affected)]
    best, results = problem.optimum(), None
    before, free = _text(library.values[name]), tuple(problem.start)[:-1]
    for retreat in _RETREATS if math.isfinite(best[name]) else ():
        goal = problem.sign * Fraction(math.floor(problem.sign * best[name] * 10**digits + 1e-6) - retreat, 10**digits)
        if problem.sign * (goal - library.values[name]) <= 0 and not library.source.settings:
            break
        for _ in range(_REPAIRS):
            values = problem.rounded(best, goal, library.values)
            if values is None or not problem.add_cuts({key: float(value) for key, value in values.items()}):
                break
        if values is not None:
            moved = {key: _text(value) for key, value in values.items() if value != library.values[key] or key == name}
            settings = dict(library.source.settings) | moved
            results = check(library.with_settings(settings), ids)
            if results.status == 0:
                return Tuned(name, before, free, settings, results)
    return Tuned(name, before, free, {}, results)
