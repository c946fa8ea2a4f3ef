"""The order in which tactics are tried. No tactic knows any particular statement.

The lists are at the end of the file. First come the steps that lose nothing, then the speculative ones.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal
from verify.kernel.reals.intervals import REALS
from verify.kernel.reals.terms import LimitError, Term, subterms
from verify.prover.search import Attempts, DeadEndError, Proof, Search, Tactic, by_enclosure, domain_key
from verify.prover.suggestions.algebra import bases, is_transcendental, simplified
from verify.prover.tactics import polynomials, slopes, subdivision
from verify.prover.tactics.curves import ends, zeros
from verify.prover.tactics.facts import premises, relevance
from verify.prover.tactics.forms import comparisons, kinks, signs, substitutions, summands
from verify.prover.tactics.integrals import integral_in, integrate

_Test = Callable[[Goal], object]
_BRIEF = 150  # steps
_LARGE = 50  # subterms; expanding and factoring more than these can take seconds


def _in_turn(*tactics: Tactic) -> Tactic:
    def attempts(search: Search, goal: Goal, fuel: int) -> Attempts:
        for tactic in tactics:
            yield from tactic(search, goal, fuel)

    return attempts


def _when(test: _Test, *tactics: Tactic) -> Tactic:
    """Try these tactics on a goal that passes the test."""
    chosen = _in_turn(*tactics)
    return lambda search, goal, fuel: chosen(search, goal, fuel) if test(goal) else ()


def _only(test: _Test, *tactics: Tactic) -> Tactic:
    """Try these tactics on a goal that passes the test, and no later ones."""
    return _when(test, *tactics, _give_up)


def _give_up(search: Search, goal: Goal, fuel: int) -> Attempts:
    raise DeadEndError


def _with_fuel(least: int, *tactics: Tactic) -> Tactic:
    chosen = _in_turn(*tactics)
    return lambda search, goal, fuel: chosen(search, goal, fuel) if fuel >= least else ()


def _has_one_variable(goal: Goal) -> bool:
    return len(goal.term.variables) == 1


def _is_periodic(goal: Goal) -> bool:
    waves = all(base.op in ("sin", "cos") or not base.variables for base in bases(normal(goal.term)))
    return waves and not any(goal.box.get(name, REALS).bounded for name in goal.term.variables)


def _has_a_hard_slope(goal: Goal) -> bool:
    return _is_a_smooth_curve(goal) and is_transcendental(derivative(goal.term, min(goal.term.variables)))


def _is_a_smooth_curve(goal: Goal) -> bool:
    """Not a periodic one, whose zeros never end."""
    try:
        derivative(goal.term, min(goal.term.variables))
    except RejectedError:
        return False
    return not _is_periodic(goal)


def _has_a_deep_exponent(goal: Goal) -> bool:
    return any(base.op == "exp" and base.depth > 3 for base in bases(normal(goal.term)))


def _has_a_curved_exponent(goal: Goal) -> bool:
    """A summand such as exp(t^2/8), which no derivative gets rid of."""
    exponents = [node.args[0] for node in subterms(goal.term) if node.op == "exp"]
    return any(k > 1 for part in exponents for monomial in normal(part) for base, k in monomial if base.op == "var")


def _kink_in_a_fact(goal: Goal) -> Term | None:
    return next(filter(None, (kinks.kink_in(term) for term, _ in premises.live_facts(goal))), None)


def _kink(goal: Goal) -> Term | None:
    return _kink_in_a_fact(goal) or kinks.kink_in(goal.term)


def _resolving(find: Callable[[Goal], Term | None]) -> Tactic:
    return lambda search, goal, fuel: kinks.resolve(search, goal, fuel, kink) if (kink := find(goal)) else ()


def _integrate(search: Search, goal: Goal, fuel: int) -> Attempts:
    if pieces := kinks.kink_in(goal.term, ("if",)):
        yield from kinks.resolve(search, goal, fuel, pieces)
    elif integral := integral_in(goal):
        yield from integrate(search, goal, fuel, integral)


def _show_a_value(search: Search, goal: Goal, fuel: int) -> Attempts:
    if powers := kinks.kink_in(goal.term, ("power", "if")):
        yield from kinks.resolve(search, goal, fuel, powers)
    else:
        yield search.step(goal, fuel, rules.defined)


def _linearly(search: Search, goal: Goal, fuel: int) -> Attempts:
    yield premises.linearly(search, goal)


def _tighten(search: Search, goal: Goal, fuel: int) -> Attempts:
    for attempt in premises.tighten(search, goal, fuel):
        yield attempt
        raise DeadEndError  # everything else has been tried on the smaller box


def _subdivide_briefly(search: Search, goal: Goal, fuel: int) -> Attempts:
    return subdivision.by_boxes(search, goal, 0)


def _at_a_stall(search: Search, goal: Goal, fuel: int) -> Attempts:
    if box := subdivision.stall(search, goal):
        yield from slopes.at_a_zero(search, goal, fuel, box)


def _closed(search: Search, goal: Goal, fuel: int) -> Attempts:
    yield by_enclosure(goal, 0, 320)
    if kink := kinks.kink_in(goal.term):
        yield from kinks.resolve(search, goal, fuel, kink)
    elif simplified(goal.term) is not goal.term:
        yield search.step(goal, fuel, rules.identity, simplified(goal.term))
    yield from zeros.by_related_logarithms(search, goal, fuel)
    yield from (by_enclosure(goal, 0, bits) for bits in (1280, rules.MAX_PRECISION))
    yield from comparisons.without_a_root(search, goal, fuel)
    yield from comparisons.by_logarithms(search, goal, fuel - 1)


def _after_dividing(search: Search, goal: Goal, fuel: int, *, only_simplifying: bool = False) -> Attempts:
    """Divide out a factor and go straight on with the quotient, which factoring would multiply out again."""
    left = fuel - (not only_simplifying)

    def on_quotient(part: Goal) -> Proof | None:
        attempts = _in_turn(_subdivide_briefly, _ALONG_THE_LINE)(search, part, left)
        return next(filter(None, attempts), None)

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


def _after_factoring(search: Search, goal: Goal, fuel: int) -> Attempts:
    """A goal in one variable that still has factors gets less fuel, as they have had their turn."""
    return _ON_A_CURVE(search, goal, fuel - (not signs.is_primitive(goal)))


def _is_smooth_in_several(goal: Goal) -> bool:
    return goal.defined and len(goal.term.variables) > 1 and not kinks.kink_in(goal.term)


def _whole_goal_methods(search: Search, goal: Goal, fuel: int) -> Attempts:
    """These load large libraries, so the small steps get a short turn first."""
    is_stated = search.is_stated
    if search.is_brief or fuel < 1 or not (is_stated or search.effort) or not search.cloud(goal).size:
        return
    if (key := ("whole", goal.term, goal.strict, domain_key(goal), is_stated)) in search.notes:
        return
    search.notes[key] = True
    if is_stated:
        is_a_large_box = not goal.facts and len(goal.term.variables) > 2 and len(subterms(goal.term)) > _LARGE
        yield search.briefly(_BRIEF, (_subdivide_briefly if is_a_large_box else _STEP_BY_STEP)(search, goal, fuel))
        if not search.notes.setdefault("has looked", False):
            search.notes["has looked"] = True
            search.look()
    from verify.prover.tactics.whole import as_a_whole

    with suppress(LimitError, RejectedError):
        yield from as_a_whole(search, goal, is_stated)


_SPECULATIVE = _with_fuel(
    1,
    _at_a_stall,
    comparisons.like_the_facts,
    slopes.at_a_turn,
    slopes.near_a_zero,
    summands.summand_by_summand,
    _when(
        signs.is_primitive,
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
    ),
)
_ALONG_THE_LINE = _in_turn(
    slopes.to_a_face,
    slopes.around_a_turn,
    slopes.near_a_zero,
    slopes.far_out,
    substitutions.inverted,
)
_AT_TIGHT_PLACES = _when(_is_a_smooth_curve, _with_fuel(1, ends.near_an_end, zeros.around_a_zero))
_ON_A_CURVE = _in_turn(
    _when(
        signs.is_primitive,
        _when(_has_a_hard_slope, _AT_TIGHT_PLACES),
        partial(_after_dividing, only_simplifying=True),
        _when(_is_periodic, lambda search, goal, fuel: substitutions.atoms_as_variables(search, goal, fuel + 1)),
        _when(_has_a_deep_exponent, comparisons.by_logarithms),
    ),
    _with_fuel(0, _ALONG_THE_LINE),
    _when(lambda goal: signs.is_primitive(goal) and not _has_a_hard_slope(goal), _AT_TIGHT_PLACES),
    _when(signs.is_primitive, polynomials.from_a_corner),
    _SPECULATIVE,
)
_IN_ONE_VARIABLE = _in_turn(
    polynomials.complete_a_square,
    subdivision.by_boxes,
    summands.tail_by_summands,
    comparisons.split_atoms,
    signs.by_factors,
    _after_factoring,
)
_IN_SEVERAL_VARIABLES = _in_turn(
    partial(slopes.to_a_face, only_affine=True),
    premises.with_a_multiplier,
    polynomials.complete_a_square,
    subdivision.by_boxes,
    comparisons.split_atoms,
    _when(_has_a_curved_exponent, _with_fuel(1, comparisons.by_logarithms)),
    slopes.to_a_face,
    slopes.around_a_turn,
    signs.by_factors,
    _when(signs.is_primitive, polynomials.from_a_corner),
    _SPECULATIVE,
)
_STEP_BY_STEP = _in_turn(
    _when(lambda goal: goal.defined and goal.variables(), premises.eliminate),
    relevance.contradiction,
    _only(lambda goal: not goal.defined, _show_a_value, _resolving(_kink_in_a_fact), premises.eliminate),
    signs.is_zero_term,
    _only(lambda goal: not goal.term.variables, _closed),
    premises.from_one_fact,
    _tighten,
    signs.by_parts,
    _when(
        premises.live_facts,
        partial(premises.combine, degree=1),
        signs.divide_a_fact,
        _when(_has_one_variable, relevance.by_contraposition),
    ),
    _only(_kink, _subdivide_briefly, _resolving(_kink), subdivision.by_boxes),
    _only(_has_one_variable, _IN_ONE_VARIABLE),
    _IN_SEVERAL_VARIABLES,
)
strategy = _in_turn(
    _only(integral_in, _integrate),
    _when(
        lambda goal: goal.defined and goal.term.variables,
        _linearly,
        _when(lambda goal: goal.term.op == "abs", signs.by_parts),  # a divisor: seldom worth solving equations for
        relevance.with_fewer_facts,
    ),
    _when(_is_smooth_in_several, _whole_goal_methods),
    _STEP_BY_STEP,
)
