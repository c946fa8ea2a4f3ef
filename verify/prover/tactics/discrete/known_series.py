"""Sums that are the binomial or the exponential series, or a part of one, which Chernoff's method bounds."""

from collections.abc import Iterator
from functools import partial

from verify.kernel.reals.discrete import summation
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal, to_term
from verify.kernel.reals.terms import ONE, ZERO, Term, const
from verify.prover.search import Attempts, Search
from verify.prover.suggestions.algebra import grouped, linear_parts, simplified
from verify.prover.tactics.discrete.antidifferences import constant_ratio
from verify.prover.tactics.discrete.steps import fresh, later, nodes, pushed, worst_case
from verify.prover.tactics.discrete.tails import Tail


def attempts(search: Search, goal: Goal, fuel: int, total: Term, tail: Tail) -> Attempts:
    k, v = tail.k, fresh("S", tail.domain)
    lines = [linear_parts(node.args[0], k.name) for node in nodes(tail.f, ("loggamma",))]
    tops = [simplified(line[1] - 1) for line in lines if line and line[0] is const(-1)][:1]
    groups = grouped(normal(tail.f / summation.coefficient(tops, k)), lambda base: k.name in base.variables)
    if not lines or len(groups) != 1 or (ratio := constant_ratio(next(iter(groups)), k)) is None:
        return
    scale = to_term(next(iter(groups.values())))
    is_whole_series = not normal(tail.last - tops[0]) if tops and tail.last.op != "inf" else tail.last.op == "inf"
    if is_whole_series and tail.first.op == "const":
        yield search.step(goal, fuel, summation.expansion, total, k.name, tops, ratio, scale)
        return
    for x, factor in _tilts(tail, tops, ratio):
        bound = scale * factor * summation.whole_series(tops, x)
        worst = worst_case(search.cloud(goal), goal, total, bound, bound)
        if worst and not worst[1] and search.plausible(goal.about(worst[0], goal.strict)):
            push = partial(pushed, search, fuel=fuel, v=v, bound=bound, rising=False, then=later(search, fuel))
            parameters = (total, k.name, v.name, tops, x, scale * factor)
            if search.applies(goal, lambda *given: summation.dominated(*given)[:-1], *parameters):
                yield search.step(goal, fuel, summation.dominated, *parameters, then=[push])


def _tilts(tail: Tail, tops: list[Term], ratio: Term) -> Iterator[tuple[Term, Term]]:
    """Pairs (x, c) for which ratio^k may be at most c*x^k: they agree at a limit, near which that series peaks."""
    yield ratio, ONE
    for end in (limit for limit in (tail.last, tail.first) if limit.op != "inf" and limit is not ZERO):
        for x in [end / tops[0], end / (tops[0] - end)] if tops else [end]:
            yield x, (ratio / x) ** end
