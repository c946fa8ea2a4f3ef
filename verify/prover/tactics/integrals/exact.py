"""Exact values: cut at the kinks, and use an antiderivative on each piece."""

from itertools import pairwise

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import identical
from verify.kernel.reals.integration.rules import INFINITE
from verify.kernel.reals.terms import ZERO, Term, substitute, subterms
from verify.prover.search import Attempts, Search
from verify.prover.suggestions.algebra import roots
from verify.prover.suggestions.antiderivatives import Source, antiderivative
from verify.prover.tactics.forms.kinks import KINKS, kink_in
from verify.prover.tactics.integrals.steps import Plan, Task

Span = tuple[Term, Term, Term]  # two cuts, and the integrand between them


def order(search: Search, goal: Goal, a: Term, b: Term) -> int:
    """1 if a seems to be below b on the whole domain, -1 if above, and otherwise 0."""
    if a.op in INFINITE or b.op in INFINITE:
        return 1 if a.op == "-inf" or b.op == "inf" else -1
    return search.sign(goal, b - a)


def is_empty(task: Task) -> bool:
    """Whether the limits are the same number, as at a witness where they meet. Then any primitive will do."""
    return not {task.start.op, task.stop.op} & set(INFINITE) and identical(task.start, task.stop)


def smooth_spans(task: Task) -> list[Span] | Term:
    """The pieces between the integrand's kinks; or a term on whose sign their order depends."""
    search, points = task.search, [task.start, task.stop]
    for kink in (node for node in subterms(task.body) if node.op in KINKS and node.op != "power"):
        for root in roots(rules.branches(kink)[0][0][0][0], task.name):
            if not all(value.is_finite() for value in search.cloud(task.domain)(root)):
                continue
            after = [order(search, task.domain, point, root) for point in points]
            if 0 in after:
                return root - points[after.index(0)]
            if after[0] > 0 > after[-1] and root not in points:
                points.insert(after.index(-1), root)
    if [point.op for point in points] == ["-inf", "inf"]:
        points.insert(1, ZERO)
    return [(a, b, _smooth(task, a, b)) for a, b in pairwise(points)]


def _smooth(task: Task, a: Term, b: Term) -> Term:
    """The integrand between two cuts, with each kink replaced by the branch that seems to apply."""
    body, inside, plausible = task.body, task.between(a, b), task.search.plausible
    while kink := kink_in(body):
        fitting = [term for facts, term in rules.branches(kink) if all(plausible(inside.about(*f)) for f in facts)]
        if not fitting:
            break
        body = substitute(body, {kink: fitting[0]})
    return body


def by_antiderivatives(task: Task, spans: list[Span], source: Source) -> Attempts:
    pairs = []
    for a, b, body in spans:
        limit = next((point.op for point in (a, b) if point.op in INFINITE), "")
        found = antiderivative(task.search, task.domain, body, task.name, source, limit)
        if found is None:
            return
        pairs.append((found, found))
    cuts = [b for _, b, _ in spans[:-1]]
    loose = task.loose_limits(pairs[0][0], pairs[-1][0])
    yield task.step(Plan(cuts, pairs, by_limit=loose))
    if source == Source.SYMPY and any(loose) and not task.bounded:  # its terms may cancel on the way to 0
        yield task.step(Plan(cuts, pairs))
