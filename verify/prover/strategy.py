"""The order in which tactics are tried. No tactic knows any particular statement."""

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.enclosure import Box
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval
from verify.prover.search import Attempts, Proof, Search, Tactic, by_enclosure, domain_key
from verify.prover.suggestions.algebra import bases, is_transcendental, simplified
from verify.prover.tactics import (
    comparisons,
    kinks,
    polynomials,
    premises,
    relevance,
    signs,
    slopes,
    substitutions,
    summands,
)
from verify.prover.tactics.integrals import integral_in, integrate
from verify.prover.tactics.subdivision import cut_point, subdivide

_FAR = fmpq(2**40)
_WORK = 1500  # interval operations for one subdivision when no fuel is left


def strategy(search: Search, goal: Goal, fuel: int) -> Attempts:
    """First the steps that lose nothing, each of which ends the choice; then the speculative ones."""
    if integral := integral_in(goal):
        pieces = kinks.kink_in(goal.term, ("if",))
        yield from kinks.resolve(search, goal, fuel, pieces) if pieces else integrate(search, goal, fuel, integral)
        return
    if goal.defined and goal.term.variables:
        yield premises.linearly(search, goal)
        if goal.term.op == "abs":  # a divisor is not zero: seldom worth solving equations for
            yield from signs.by_parts(search, goal, fuel)
        yield from relevance.with_fewer_facts(search, goal, fuel)
    if goal.defined and goal.variables():
        yield from premises.eliminate(search, goal, fuel)
    yield from relevance.contradiction(search, goal, fuel)
    facts = premises.live_facts(goal)
    kink = next(filter(None, (kinks.kink_in(term) for term, _ in facts)), None)
    if not goal.defined:
        if not (powers := kinks.kink_in(goal.term, ("power", "if"))):
            yield search.step(goal, fuel, rules.defined)
        else:
            yield from kinks.resolve(search, goal, fuel, powers)
        if kink:
            yield from kinks.resolve(search, goal, fuel, kink)
        yield from premises.eliminate(search, goal, fuel)
        return
    yield from signs.is_zero_term(search, goal, fuel)
    if not goal.term.variables:
        yield from _closed(search, goal, fuel)
        return
    yield from premises.from_one_fact(search, goal, fuel)
    for attempt in premises.tighten(search, goal, fuel):
        yield attempt
        return
    yield from signs.by_parts(search, goal, fuel)
    if facts:
        yield from premises.combine(search, goal, fuel, degree=1)
        yield from signs.divide_a_fact(search, goal, fuel)
        if len(goal.term.variables) == 1:
            yield from relevance.by_contraposition(search, goal, fuel)
    kink = kink or kinks.kink_in(goal.term)
    if several := len(goal.term.variables) > 1 and not kink:
        yield from slopes.to_a_face(search, goal, fuel, only_affine=True)
        yield from premises.with_a_multiplier(search, goal, fuel)
    if not kink:
        yield from polynomials.complete_a_square(search, goal, fuel)
    stuck = _subdivided(search, goal, 0 if kink else fuel)
    if isinstance(stuck, Proof):
        yield stuck
    if kink:
        yield from kinks.resolve(search, goal, fuel, kink)
        yield found if isinstance(found := _subdivided(search, goal, fuel), Proof) else None
        return
    if not several:
        yield from summands.tail_by_summands(search, goal, fuel)
    yield from comparisons.split_atoms(search, goal, fuel)
    if several:
        yield from slopes.to_a_face(search, goal, fuel)
        yield from slopes.around_a_turn(search, goal, fuel)
    yield from signs.by_factors(search, goal, fuel)
    primitive = signs.is_primitive(goal)
    if not several:
        fuel -= not primitive  # its factors have had their turn
        if primitive:
            yield from _after_dividing(search, goal, fuel, only_simplifying=True)
            if _is_periodic(goal):
                yield from substitutions.atoms_as_variables(search, goal, fuel + 1)
            if any(base.op == "exp" and base.depth > 3 for base in bases(normal(goal.term))):
                yield from comparisons.by_logarithms(search, goal, fuel)
        if fuel >= 0:
            for tactic in _ON_ONE_VARIABLE:
                yield from tactic(search, goal, fuel)
    if primitive:
        yield from polynomials.from_a_corner(search, goal, fuel)
    if fuel > 0:
        if stuck and not isinstance(stuck, Proof):
            yield from slopes.at_a_zero(search, goal, fuel, stuck)
        for tactic in _ON_ANY_FORM + (_ON_A_NORMAL_FORM if primitive else ()):
            yield from tactic(search, goal, fuel)


def _is_periodic(goal: Goal) -> bool:
    waves = all(base.op in ("sin", "cos") or not base.variables for base in bases(normal(goal.term)))
    return waves and not any(goal.box.get(name, REALS).bounded for name in goal.term.variables)


def _closed(search: Search, goal: Goal, fuel: int) -> Attempts:
    yield by_enclosure(goal, 0, 320)
    if kink := kinks.kink_in(goal.term):
        yield from kinks.resolve(search, goal, fuel, kink)
    elif simplified(goal.term) is not goal.term:
        yield search.step(goal, fuel, rules.identity, simplified(goal.term))
    yield from (by_enclosure(goal, 0, bits) for bits in (1280, rules.MAX_PRECISION))
    yield from comparisons.without_a_root(search, goal, fuel)
    yield from comparisons.by_logarithms(search, goal, fuel - 1)


def _subdivided(search: Search, goal: Goal, fuel: int) -> Proof | Box | None:
    """Subdivide, with little work where that is hopeless: at a zero, or toward an infinity that no enclosure tames."""
    key = ("subdivided", goal.term, goal.strict, domain_key(goal))
    hopeless = search.touches(goal) or not all(map(by_enclosure, _far_ends(goal)))
    work = 0 if hopeless else _WORK * 3 ** min(max(fuel, 0) + 2 * (len(goal.term.variables) == 1), 9)
    done, level, result = search.notes.get(key, (-1, 0, None))
    if not isinstance(result, Proof) and ((work > done and not result) or (work and search.effort // 2 > level)):
        result = subdivide(search, goal, work)
        search.notes[key] = work, search.effort // 2, result
    if not isinstance(result, Proof):
        search.stuck = search.stuck or (goal, result or goal.box)
    found: Proof | Box | None = result
    return found


def _far_ends(goal: Goal) -> Iterator[Goal]:
    """The goal on thin slices far out along each infinite side that the facts leave open."""
    middle = {name: Interval(*[cut_point(side)] * 2) for name, side in goal.box.items() if side.bounded}
    for name in sorted(goal.term.variables):
        lo, hi = goal.box.get(name, REALS)
        for end, side in ((hi, Interval(_FAR, INF)), (lo, Interval(NEG_INF, -_FAR))):
            if end is INF or end is NEG_INF:
                box = {**goal.box, **middle, name: side}
                if not any(by_enclosure(Goal(-term, True, {**goal.box, name: side})) for term, _ in goal.facts):
                    yield replace(goal, box=box)


def _after_dividing(search: Search, goal: Goal, fuel: int, *, only_simplifying: bool = False) -> Attempts:
    """Divide out a factor and go straight on with the quotient, which factoring would multiply out again."""
    left = fuel - (not only_simplifying)

    def on_quotient(part: Goal) -> Proof | None:
        attempts = (proof for tactic in _ON_ONE_VARIABLE for proof in tactic(search, part, left))
        return (
            result if isinstance(result := _subdivided(search, part, 0), Proof) else next(filter(None, attempts), None)
        )

    def by_signs(known: Goal) -> Proof | None:
        return search.step(known, fuel, rules.signs, [], then=[on_quotient])

    for divisor, quotient in comparisons.quotients(search, goal):
        if only_simplifying and is_transcendental(derivative(quotient, min(goal.term.variables))):
            continue
        if quotient.variables and search.plausible(goal.about(quotient, goal.strict)):
            yield search.rewritten(goal, fuel, divisor * quotient, by_signs)
        elif len(normal(divisor)) == 1 or len(divisor.variables) == 1:  # the divisor has a zero: take that apart
            yield search.step(goal, fuel - 2, rules.cases, simplified(-divisor))


def _with_products(search: Search, goal: Goal, fuel: int) -> Attempts:
    if search.effort and len(goal.variables()) > 1:
        yield from premises.combine(search, goal, fuel, degree=2)


_ON_ONE_VARIABLE: tuple[Tactic, ...] = (
    slopes.to_a_face,
    slopes.around_a_turn,
    slopes.near_a_zero,
    slopes.far_out,
    substitutions.inverted,
)
_ON_ANY_FORM: tuple[Tactic, ...] = (
    comparisons.like_the_facts,
    slopes.at_a_turn,
    slopes.near_a_zero,
    summands.summand_by_summand,
)
_ON_A_NORMAL_FORM: tuple[Tactic, ...] = (
    comparisons.without_a_root,
    _with_products,
    relevance.by_contraposition,
    substitutions.along_an_argument,
    _after_dividing,
    comparisons.by_logarithms,
    slopes.from_a_turn,
    premises.less_one_fact,
    substitutions.atoms_as_variables,
    substitutions.by_ratio,
    slopes.far_out,
    substitutions.inverted,
    slopes.halve,
)
