"""Tactics for sums and products: write a short one out; else a closed form, induction, or a head and a bounded tail."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.discrete import summation
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.special import rules as special
from verify.kernel.reals.terms import ZERO, Term, apply, const, is_whole, substitute, subterms
from verify.prover.search import Attempts, Proof, Prover, Search
from verify.prover.suggestions.algebra import linear_parts, rational_value
from verify.prover.tactics.discrete import antidifferences, induction, integers, known_series, tails
from verify.prover.tactics.discrete.steps import SUMS, fresh, later, nodes, pushed, worst_case
from verify.prover.tactics.discrete.tails import Bound, Tail
from verify.prover.tactics.forms.kinks import kink_in
from verify.prover.witnesses.lattice import lattice_points
from verify.prover.witnesses.samples import Cloud, has_integral

_SHORT = 120
_HEADS = (0, 1, 2, 4, 8, 16, 40, 100, 250, 600, 1500, 4000, 10_000)


def resolve(search: Search, goal: Goal, fuel: int, total: Term) -> Attempts:
    _, _, a, b = total.args
    count = None if b.op == "inf" else rational_value(b + 1 - a)
    if count is not None and count <= _SHORT:
        yield _written_out(search, goal, fuel, total, int(count.ceil()))
        return
    if b.op != "inf" and not search.plausible(goal.about(b + 1 - a)):
        empty = partial(_written_out, search, fuel=fuel, total=total, count=0)
        yield integers.cut(search, goal, fuel, b + 1 - a, empty, later(search, fuel))
        return
    yield from integers.by_cases(search, goal, fuel, most=16)
    k, v = fresh("k", goal, total), fresh("S", goal, total)
    if b.op != "inf" and search.plausible(goal.with_replaced({total: v})) and len(nodes(goal.term, SUMS)) < 2:
        yield search.step(goal, fuel, summation.telescope, total, k.name, v.name, [], [])
    if total.op == "prod":
        yield from induction.attempts(search, goal, fuel)
        yield search.step(goal, fuel, summation.logarithms, total, k.name)
    else:
        with suppress(RejectedError):
            yield from _in_closed_form(search, goal, fuel, total)
            yield from known_series.attempts(search, goal, fuel, total, tail_of(search, goal, fuel, total))
        yield from induction.attempts(search, goal, fuel)
        yield from _by_a_tail(search, goal, fuel, total)
    if count is not None and count <= summation.MAX_UNROLLED:
        yield _written_out(search, goal, fuel, total, int(count.ceil()))
    yield from integers.by_cases(search, goal, fuel)
    if b.op == "inf" or search.plausible(goal.about(b - a)):  # the first term may be unlike the others
        yield search.step(goal, fuel - 2, summation.unroll, total, 1)
    else:
        yield integers.cut(search, goal, fuel - 1, b + 1 - a, *[later(search, fuel - 1)] * 2)


def _rest(total: Term, count: int) -> Term:
    return apply(total.op, *total.args[:2], total.args[2] + count, total.args[3])


def _written_out(search: Search, goal: Goal, fuel: int, total: Term, count: int) -> Proof | None:
    def on_to_the_next(known: Goal) -> Proof | None:  # without `prove`, which would sample each of many inner sums
        for inner in nodes(known.term, SUMS)[:1]:
            size = None if inner.args[3].op == "inf" else rational_value(inner.args[3] + 1 - inner.args[2])
            if size is not None and size <= _SHORT and not nodes(known.term, ("if",)):
                return _written_out(search, known, fuel, inner, int(size.ceil()))
        return search.prove(known, fuel)

    if count <= 0:
        return search.step(goal, fuel, special.rewrite, total, 0, then=[on_to_the_next])
    rest = partial(_written_out, search, fuel=fuel, total=_rest(total, count), count=0)
    return search.step(goal, fuel, summation.unroll, total, count, then=[rest])


def tail_of(search: Search, goal: Goal, fuel: int, total: Term) -> Tail:
    """The summands, with each kink and variable power replaced by the form that seems to apply throughout."""
    body, bound, a, b = total.args
    k = fresh("k", goal, total)
    domain = goal.about(ZERO).assuming([is_whole(k), (k - a, False), *([] if b.op == "inf" else [(b - k, False)])])
    f, signs = substitute(body, {bound: k}), fresh("signs", domain)
    while kink := kink_in(f):
        forms = [form for facts, form in rules.branches(kink) if all(search.plausible(domain.about(*h)) for h in facts)]
        line = linear_parts(kink.args[-1], k.name) if kink.op == "power" and not forms else None
        if line and all(part.op == "const" and part.value.q == 1 for part in line):
            size = apply("exp", kink.args[1] * apply("log", -kink.args[0]))
            forms = [size * const(-1) ** line[1] * (signs if line[0].value.p % 2 else 1)]
        if not forms:
            break
        f = substitute(f, {kink: forms[0]})
    return Tail(search, fuel, domain, substitute(f, {signs: antidifferences.alternation(k)}), k, a, b)


def _increase(tail: Tail, primitive: Term) -> Term:
    last = ZERO if tail.last.op == "inf" else substitute(primitive, {tail.k: tail.last + 1})
    return last - substitute(primitive, {tail.k: tail.first})


def _telescoped(tail: Tail, total: Term, v: Term, bounds: list[Bound], then: Prover, goal: Goal) -> Proof | None:
    search, fuel = tail.search, tail.fuel
    parts = [part for bound in bounds for part in summation.summands(bound.primitive)] if tail.last.op == "inf" else []
    decays = [tails.decay(search, tail.domain, part, tail.k) for part in parts]
    if None in decays:
        return None
    steps = [step for bound in bounds for step in (later(search, fuel), bound.prover)]
    primitives = [(bound.primitive, bound.upper) for bound in bounds]
    return search.step(
        goal, fuel, summation.telescope, total, tail.k.name, v.name, primitives, decays, then=[*steps, then]
    )


def _in_closed_form(search: Search, goal: Goal, fuel: int, total: Term) -> Attempts:
    tail = tail_of(search, goal, fuel, total)
    if (pieces := antidifferences.exact(search, tail.domain, tail.f, tail.k)) is None:
        return
    primitive, v = apply("add", *pieces), fresh("S", tail.domain)
    bounds = [Bound(primitive, upper, later(search, fuel)) for upper in (False, True)]

    def put(known: Goal) -> Proof | None:
        return search.step(known, fuel, rules.equal, v, _increase(tail, primitive))

    if search.plausible(goal.with_replaced({total: _increase(tail, primitive)})):
        yield _telescoped(tail, total, v, bounds, put, goal)


def _by_a_tail(search: Search, goal: Goal, fuel: int, total: Term) -> Attempts:
    """Write out the fewest terms that leave a tail whose bounds suffice."""
    _, _, a, b = total.args
    is_closed = not total.variables
    for count in _HEADS[: (9 if is_closed else 6) + search.effort]:
        enough = ZERO if b.op == "inf" else b + 2 - (a + count)  # at least 1 where there are that many terms
        far = goal if enough is ZERO or not count else goal.assuming([(enough - 1, False)])
        if enough.op == "const" and enough.value < 0:
            return
        if attempt := next(_with_a_head(search, far, fuel, total, count), None):
            if far is goal or search.plausible(goal.about(enough - 1)):
                yield attempt(goal)
            else:
                yield integers.cut(search, goal, fuel, enough, later(search, fuel), attempt)
            if not search.effort:
                return


def _with_a_head(search: Search, goal: Goal, fuel: int, total: Term, count: int) -> Iterator[Prover]:
    search.tick()
    rest = _rest(total, count) if count else total
    tail, unrolled = tail_of(search, goal, fuel, rest), summation.unroll(goal, total, count)[-1] if count else goal
    v, is_series = fresh("S", tail.domain), total.args[3].op == "inf"
    clouds = (
        [search.cloud(goal), *lattice_points(search.cloud(goal), goal.about(ZERO), 0)]
        if count < 100
        else [search.cloud(goal)]
    )
    for bounds in tails.families(tail):
        ends = {bound.upper: _increase(tail, bound.primitive) for bound in bounds}
        if not ends or (is_series and len(ends) < 2):
            continue
        known = next(iter(ends.values()))
        worst = worst_case(clouds[0], unrolled, rest, ends.get(False, known), ends.get(True, known))
        then: Prover = later(search, fuel)
        if worst and rest in subterms(unrolled.term):
            if (not worst[1]) not in ends or any(_fails(cloud, worst[0], goal.strict) for cloud in clouds):
                continue
            bounds = bounds if is_series else [bound for bound in bounds if bound.upper != worst[1]][-1:]
            then = partial(pushed, search, fuel=fuel, v=v, bound=ends[not worst[1]], rising=worst[1], then=then)
        elif len(ends) < 2 or not all(search.plausible(unrolled.with_replaced({rest: end})) for end in ends.values()):
            continue
        telescoped = partial(_telescoped, tail, rest, v, bounds, then)
        yield partial(_after_a_head, search, fuel, total, count, telescoped) if count else telescoped


def _after_a_head(search: Search, fuel: int, total: Term, count: int, then: Prover, goal: Goal) -> Proof | None:
    return search.step(goal, fuel, summation.unroll, total, count, then=[then])


def _fails(cloud: Cloud, term: Term, strict: bool) -> bool:
    return any(value < 0 for value in cloud(term)) if has_integral(term) else bool(cloud.violations(term, strict))
