"""Tactics for the gamma function, erfc and Lambert's W: their recurrences, their asymptotic series, and inversion."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import permutations

from flint import arb, fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import MAX_GAMMA_STEPS, normal, to_term
from verify.kernel.reals.intervals import INF, NEG_INF, REALS, Interval
from verify.kernel.reals.special import rules as special
from verify.kernel.reals.special.functions import asymptotic, gamma_order, gamma_step, gamma_term
from verify.kernel.reals.terms import Term, const, var
from verify.prover.search import Attempts, Proof, Prover, Search, Tactic
from verify.prover.suggestions.algebra import grouped, linear_parts, monomial_term, rational_value, simplified
from verify.prover.tactics.discrete.concavity import between_ends
from verify.prover.tactics.discrete.infinity import at_infinity
from verify.prover.tactics.discrete.steps import GAMMAS, SPECIAL, fresh, from_only, later, nodes, pushed, worst_case
from verify.prover.tactics.facts.premises import range_of
from verify.prover.tactics.forms import kinks
from verify.prover.tactics.forms.signs import by_factors, by_parts, is_zero_term
from verify.prover.witnesses.samples import Cloud, exact, has_integral, is_zero, simplest_between

_MAX_SHIFT = 12
_ASYMPTOTIC = (*GAMMAS, "erfc")


def attempts(search: Search, goal: Goal, fuel: int, elementary: Tactic) -> Attempts:
    """For a goal over the reals. `elementary` treats a special function as any other that has a derivative."""
    if not goal.defined or not nodes(goal.term, SPECIAL) or has_integral(goal.term) or kinks.kink_in(goal.term):
        yield from elementary(search, goal, fuel)
        return
    yield from is_zero_term(search, goal, fuel)
    if goal.term.op != "add":
        yield from by_parts(search, goal, fuel)
    if found := list(tidied(search, goal, fuel)):
        yield from found
        return
    if not goal.term.variables:
        yield from _exact_inverse(search, goal, fuel)
    elif not all(goal.box.get(name, REALS).bounded for name in goal.term.variables):
        if found := list(_rounder(search, goal, fuel)):
            yield from found
            return
        yield from _by_series(search, goal, fuel)
        yield from _inverted(search, goal, fuel)
        yield from between_ends(search, goal, fuel)
        yield from _far_out(search, goal, fuel)
    elif search.touches(goal):
        yield from _inverted(search, goal, fuel)
        yield from between_ends(search, goal, fuel)
    if len(goal.term.variables) == 1:
        yield from _by_an_elementary_slope(search, goal, fuel, min(goal.term.variables))
    yield from _off_the_pole(search, goal, fuel)
    yield from elementary(search, goal, fuel)
    yield from _inverted(search, goal, fuel - 1)


def _varying(term: Term, ops: tuple[str, ...]) -> list[Term]:
    return [node for node in nodes(term, ops) if node.variables]


def _is_reduced(node: Term) -> bool:
    """Whether the normal form applies the recurrence."""
    return node.args[-1].op == "const" and node.args[-1].value <= MAX_GAMMA_STEPS


def tidied(search: Search, goal: Goal, fuel: int) -> Attempts:
    """One step that loses nothing: the normal form, one argument for gamma at x and x + 1, or logarithms."""
    if not nodes(goal.term, SPECIAL) or kinks.kink_in(goal.term) or has_integral(goal.term):
        return
    if goal.term.op not in ("mul", "pow") and (form := simplified(goal.term)) is not goal.term:
        yield search.rewritten(goal, fuel, form, later(search, fuel))
        return
    for low, high in permutations([node for node in nodes(goal.term, GAMMAS) if not _is_reduced(node)][:40], 2):
        shift = rational_value(high.args[-1] - low.args[-1]) if gamma_order(low) == gamma_order(high) else None
        if shift is not None and shift in range(1, _MAX_SHIFT + 1):
            yield search.step(goal, fuel, special.rewrite, low, 0)
            return
    groups = grouped(normal(goal.term), lambda base: base.op == "exp" and bool(nodes(base, GAMMAS)))
    if len(groups) == 1 and goal.term.op == "add" and (common := next(iter(groups))):
        yield search.as_signs(goal, fuel, monomial_term(common) * to_term(groups[common]))
    if len(groups) == 2:
        first, second = (monomial_term(part) * to_term(rest) for part, rest in groups.items())
        for left, right in ((first, simplified(-second)), (second, simplified(-first))):
            if search.plausible(goal.about(left, True)) and search.plausible(goal.about(right, True)):
                yield search.step(goal, fuel, rules.compare, left, right, "log", fmpq(1))
                return


def _rounder(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Write gamma at x + 1 by gamma at x, where the logarithms in Stirling's series are more likely to cancel."""
    for node in _varying(goal.term, GAMMAS) if len(goal.term.variables) == 1 else ():
        order, lower = gamma_order(node), simplified(node.args[-1] - 1)
        if 0 <= normal(lower).get((), fmpq(0)) < _MAX_SHIFT and search.plausible(goal.about(lower - fmpq(1, 2))):
            yield search.step(goal, fuel, rules.equal, node, gamma_term(order, lower) + gamma_step(order, lower))
            return


def _series(cloud: Cloud, goal: Goal, count: int) -> list[tuple[Term, Term, bool]] | None:
    """For each function, the bound that may stand for it, if the goal seems to survive all of them."""
    plan, margin = [], Goal(goal.term)
    for node in reversed(_varying(goal.term, _ASYMPTOTIC)):
        lower, upper = asymptotic(node, count)
        if cloud.violations(node.args[-1], True) or not (worst := worst_case(cloud, margin, node, lower, upper)):
            return None
        plan.append((node, lower if worst[1] else upper, worst[1]))
        margin = Goal(worst[0])
    return plan if plan and cloud.size and not cloud.violations(margin.term, False) else None


def _by_series(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Put in the shortest asymptotic series that is accurate enough on the whole domain."""
    for count in range(5 + search.effort):
        if plan := _series(search.cloud(goal), goal, count):
            yield _bounded_by(search, fuel, plan, count, goal)
            return


def _bounded_by(search: Search, fuel: int, plan: list[tuple[Term, Term, bool]], count: int, goal: Goal) -> Proof | None:
    (node, bound, rising), v = plan[0], fresh("v", goal)
    rest = partial(_bounded_by, search, fuel, plan[1:], count) if plan[1:] else partial(_elementary, search, fuel)
    push = partial(pushed, search, fuel=fuel, v=v, bound=bound, rising=rising, then=rest)
    return search.step(goal, fuel, special.named, node, v.name, count, then=[push])


def _elementary(search: Search, fuel: int, goal: Goal) -> Proof | None:
    def expanded(known: Goal) -> Proof | None:
        return next(filter(None, at_infinity(search, known, fuel)), None) or search.prove(known, fuel)

    return search.with_value(goal, fuel, expanded)


def _far_out(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Cut where a series has become accurate enough."""
    names = {name for node in _varying(goal.term, _ASYMPTOTIC) for name in node.variables}
    for name in sorted(names):
        lo, hi = goal.box.get(name, REALS)
        if lo is NEG_INF and hi > 0:
            yield search.step(goal, fuel, rules.split, name, fmpq(0))
            return
        if lo is NEG_INF:
            yield from _mirrored(search, goal, fuel, name)
        for start in (fmpq(2**k) for k in (0, 1, 2, 3, 4, 6, 10) if hi is INF and 2**k > lo):
            tail = replace(goal, box={**goal.box, name: Interval(start, INF)})
            if any(_series(search.cloud(tail), tail, count) for count in range(5 + search.effort)):
                yield search.step(goal, fuel - (len(goal.term.variables) > 1), rules.split, name, 2 * start)
                return


def _by_an_elementary_slope(search: Search, goal: Goal, fuel: int, name: str) -> Attempts:
    """The derivative of erfc is elementary. Factor it at once, as subdividing is slow beside a Gaussian."""
    slope, (lo, hi) = derivative(goal.term, name), goal.box.get(name, REALS)
    if nodes(simplified(slope), SPECIAL) or not (sign := search.sign(goal, slope)) or not Interval(lo, hi).bounded:
        return

    def factored(known: Goal) -> Proof | None:
        return next(filter(None, by_factors(search, known, fuel + 1)), None) or search.prove(known, fuel + 1)

    far = (const(hi) - var(name) if sign > 0 else var(name) - lo, False)
    parameters = (name, const(lo if sign > 0 else hi), sign > 0, False, [goal.conditions().index(far)])
    steps: list[Prover] = [partial(search.with_value, fuel=fuel, then=factored), later(search, fuel)]
    yield search.step(goal, fuel, rules.monotone, *parameters, then=steps)


def _mirrored(search: Search, goal: Goal, fuel: int, name: str) -> Attempts:
    x, t = var(name), fresh("t", goal)
    lemma = goal.with_replaced({x: -t})
    yield search.step(goal, fuel, rules.instance, lemma.term, lemma.conditions(), [(t.name, -x)])


def _off_the_pole(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Near 0, the recurrence writes the singular part of gamma with elementary functions."""
    for node in _varying(goal.term, GAMMAS):
        if (
            len(node.variables) == 1
            and range_of(goal, node.args[-1]).lo <= 0
            and goal.box.get(min(node.variables), REALS).bounded
        ):
            yield search.step(goal, fuel, special.rewrite, node, 0)
            return


def _exact_inverse(search: Search, goal: Goal, fuel: int) -> Attempts:
    for node in nodes(goal.term, ("lambertw",))[:1] if search.touches(goal) else ():
        yield search.step(goal, fuel, special.named, node, fresh("w", goal).name, 0)


def _inverted(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Take w = lambertw(a) as the variable, so that a = w*exp(w)."""
    for node in _varying(goal.term, ("lambertw",))[:1]:
        w, [a] = fresh("w", goal), node.args
        solved = [(name, parts) for name in sorted(a.variables) if (parts := linear_parts(a, name))]
        bounds = [(sign * (w - end), strict) for sign, end, strict in _range(search.cloud(goal), node)]

        def narrowed(known: Goal, index: int = 0, bounds: list[tuple[Term, bool]] = bounds) -> Proof | None:
            if index == len(bounds):
                return _without_images(search, known, fuel)
            steps: list[Prover] = [later(search, fuel + 1), partial(narrowed, index=index + 1)]
            return search.step(known, fuel, rules.have, *bounds[index], then=steps)

        then: Prover = narrowed
        for name, (slope, offset) in solved[:1]:
            value = simplified((special.image(w) - offset) / slope)
            then = partial(_put, search, fuel, var(name), value, narrowed)
        yield search.step(goal, fuel, special.named, node, w.name, 0, then=[then])


def _put(search: Search, fuel: int, x: Term, value: Term, then: Prover, goal: Goal) -> Proof | None:
    return search.step(goal, fuel, rules.equal, x, value, then=[then])


def _without_images(search: Search, goal: Goal, fuel: int) -> Proof | None:
    """Once w has a box, the conditions on w*exp(w) are seldom needed."""
    simple = tuple(fact for fact in goal.facts if not nodes(fact[0], ("exp",)))
    is_enough = search.plausible(Goal(goal.term, goal.strict, goal.box, simple))
    return from_only(search, goal, fuel, simple) if is_enough else search.prove(goal, fuel)


def _range(cloud: Cloud, node: Term) -> Iterator[tuple[int, Term, bool]]:
    """Short bounds on the values seen, as (1 for a lower bound or -1, the bound, strict)."""
    values = [value for value in cloud(node) if value.is_finite()]
    for sign in (1, -1) if values else ():
        least = min((sign * value for value in values), key=arb.mid)
        near = simplest_between(exact(least) - fmpq(1, 1000), exact(least) + fmpq(1, 1000))
        if near.q == 1 and least > near - fmpq(1, 10**9) and (sign > 0 or is_zero(least - near)):
            yield sign, const(sign * near), not is_zero(least - near)
        elif sign > 0:
            yield sign, const(simplest_between(exact(least) - fmpq(1, 10), exact(least) - fmpq(1, 100))), False
