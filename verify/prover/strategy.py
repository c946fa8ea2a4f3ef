"""The order in which tactics are tried. No tactic knows any particular statement."""

from verify.kernel import rules
from verify.kernel.enclosure import Box
from verify.kernel.goals import Goal
from verify.kernel.identity import normal
from verify.kernel.terms import subterms
from verify.prover import premises, rewriting, slopes, substitutions
from verify.prover.algebra import simplified
from verify.prover.integrals import integral_in, integrate
from verify.prover.samples import is_zero
from verify.prover.search import Attempts, Proof, Search, Tactic, by_enclosure, domain_key
from verify.prover.subdivision import subdivide

_WORK = 4000  # interval operations for one subdivision at the lowest effort


def strategy(search: Search, goal: Goal, fuel: int) -> Attempts:
    """First the steps that lose nothing, each of which ends the choice; then the speculative ones."""
    if integral := integral_in(goal):
        pieces = rewriting.kink_in(goal.term, ("if",))
        yield from rewriting.resolve(search, goal, fuel, pieces) if pieces else integrate(search, goal, fuel, integral)
        return
    yield from premises.contradiction(search, goal, fuel)
    facts = premises.live_facts(goal)
    kink = next(filter(None, (rewriting.kink_in(term) for term, _ in facts)), None)
    if goal.term.variables:
        for attempt in premises.eliminate(search, goal, fuel):
            yield attempt
            if not search.effort:
                return
    if not goal.defined:
        if not (powers := rewriting.kink_in(goal.term, ("power", "if"))):
            yield search.step(goal, fuel, rules.defined)
        else:
            yield from rewriting.resolve(search, goal, fuel, powers)
        if kink:
            yield from rewriting.resolve(search, goal, fuel, kink)
        return
    yield from rewriting.is_zero_term(search, goal, fuel)
    if not goal.term.variables:
        yield from _closed(search, goal, fuel)
        return
    yield from premises.from_one_fact(search, goal, fuel)
    for attempt in premises.tighten(search, goal, fuel):
        yield attempt
        return
    yield from rewriting.by_parts(search, goal, fuel)
    if facts:
        yield from premises.combine(search, goal, fuel, degree=1)
    stuck = _subdivided(search, goal)
    if isinstance(stuck, Proof):
        yield stuck
    if kink := kink or rewriting.kink_in(goal.term):
        yield from rewriting.resolve(search, goal, fuel, kink)
        return
    yield from rewriting.by_factors(search, goal, fuel)
    if fuel <= 0 and not facts:
        return
    yield from slopes.to_a_face(search, goal, fuel)
    if stuck and not isinstance(stuck, Proof):
        yield from slopes.at_a_zero(search, goal, fuel, stuck)
    if fuel > 0:
        for tactic in _ON_ANY_FORM + (_ON_A_NORMAL_FORM if rewriting.is_primitive(goal) else ()):
            yield from tactic(search, goal, fuel)


def _closed(search: Search, goal: Goal, fuel: int) -> Attempts:
    yield by_enclosure(goal, 0, 320)
    if kink := rewriting.kink_in(goal.term):
        yield from rewriting.resolve(search, goal, fuel, kink)
    elif simplified(goal.term) is not goal.term:
        yield search.step(goal, fuel, rules.identity, simplified(goal.term))
    yield from (by_enclosure(goal, 0, bits) for bits in (1280, rules.MAX_PRECISION))
    yield from rewriting.by_comparison(search, goal, fuel)


def _subdivided(search: Search, goal: Goal) -> Proof | Box | None:
    key = ("subdivided", goal.term, goal.strict, domain_key(goal), search.effort)
    if key not in search.notes:
        touches = any(map(is_zero, search.cloud(goal)(goal.term)))
        work = 12 * len(subterms(goal.term)) if touches else _WORK << 2 * min(search.effort, 6)
        search.notes[key] = result = subdivide(search, goal, work)
        if not isinstance(result, Proof):
            search.stuck = search.stuck or (goal, result or goal.box)
    found: Proof | Box | None = search.notes[key]
    return found


def _after_dividing(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Divide out a factor and go straight on with the quotient, which factoring would multiply out again."""

    def on_quotient(part: Goal) -> Proof | None:
        result = _subdivided(search, part)
        tactics = (slopes.to_a_face, slopes.near_a_zero, slopes.far_out, slopes.at_a_turn, substitutions.inverted)
        attempts = (proof for tactic in tactics for proof in tactic(search, part, fuel - 1))
        return result if isinstance(result, Proof) else next(filter(None, attempts), None)

    for divisor, quotient in rewriting.quotients(search, goal):
        if quotient.variables and search.plausible(goal.about(quotient, goal.strict)):
            yield search.rewritten(
                goal,
                fuel,
                divisor * quotient,
                lambda known: search.step(known, fuel, rules.signs, [], then=[on_quotient]),
            )
        elif len(normal(divisor)) == 1 or len(divisor.variables) == 1:  # the divisor has a zero: take that apart
            yield search.step(goal, fuel - 2, rules.cases, simplified(-divisor))


def _with_products(search: Search, goal: Goal, fuel: int) -> Attempts:
    if search.effort and len(goal.variables()) > 1:
        yield from premises.combine(search, goal, fuel, degree=2)


_ON_ANY_FORM: tuple[Tactic, ...] = (slopes.near_a_zero, slopes.far_out, rewriting.summand_by_summand)
_ON_A_NORMAL_FORM: tuple[Tactic, ...] = (
    rewriting.from_a_corner,
    _after_dividing,
    rewriting.by_comparison,
    slopes.at_a_turn,
    slopes.from_a_turn,
    substitutions.along_an_argument,
    _with_products,
    premises.less_one_fact,
    substitutions.inverted,
    substitutions.atoms_as_variables,
    substitutions.by_ratio,
    slopes.halve,
)
