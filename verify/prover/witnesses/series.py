"""Estimates of sums and products at a point. Long ones get the Euler-Maclaurin formula, with a guess at its error."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import prod

from flint import arb

from verify.kernel.reals.terms import Term, apply, subterms
from verify.prover.witnesses.samples import Cloud, gauss_nodes, has_integral

_NAN = arb("nan")
_DIRECT, _HEAD = 300, 48


def estimate(term: Term, point: Mapping[str, arb]) -> arb:
    body, k, start, end = term.args
    here = Cloud({name: [value] for name, value in point.items()}, 1)
    a, b = here(start)[0], None if end.op == "inf" else here(end)[0]
    first, last = (None if x is None or not abs(x) < 2**200 or not x.rad() < 1e-9 else x.unique_fmpz() for x in (a, b))
    if first is None or (b is not None and last is None):
        return _NAN

    def values(of: Term, places: Sequence[arb]) -> list[arb]:
        columns = {name: [value] * len(places) for name, value in point.items()} | {k.name: list(places)}
        return Cloud(columns, len(places))(of)

    if last is not None and last - first < (_HEAD if has_integral(body) else _DIRECT):
        parts = values(body, [arb(index) for index in range(int(first), int(last) + 1)])
        return sum(parts, arb(0)) if term.op == "sum" else prod(parts, start=arb(1))
    if has_integral(body) or (b is not None and any(node.op == "loggamma" for node in subterms(body))):  # it may peak
        return _NAN
    summand = body if term.op == "sum" else apply("log", body)
    head = values(body, [arb(first + index) for index in range(_HEAD)])
    rest, tails = arb(first + _HEAD), []
    for panels in (3, 5):
        nodes = _nodes(rest, b, panels)
        parts = [w * y for (_, w), y in zip(nodes, values(summand, [x for x, _ in nodes]), strict=True)]
        parts = [arb(0) if part.is_finite() and part.contains(0) else part for part in parts]  # lost to rounding
        tails.append(sum(parts, arb(0)))
    y = values(summand, [rest + step for step in range(-2, 3)])
    tail = tails[1] + arb(0, 10) * (tails[1] - tails[0]) + arb(0, 0.1) * (y[0] - 4 * y[1] + 6 * y[2] - 4 * y[3] + y[4])
    if b is None:  # the series may go on beyond the last place
        tail += arb(0, 1000) * parts[-1]
    elif not abs(tails[1] - tails[0]) * 1000 <= abs(tails[1]) or not _is_smooth(values(summand, [b - 1, b])):
        return _NAN
    if not tail.is_finite() and term.op == "sum" and b is None and head[-1] * head[-2] < 0:
        return _alternating(head)
    return sum(head, tail) if term.op == "sum" else prod(head, start=tail.exp())


def _is_smooth(last: list[arb]) -> bool:
    """Whether the last terms do not grow so fast that the formula is useless."""
    return not abs(last[1]) > abs(last[0]) * 1.1


def _nodes(first: arb, last: arb | None, panels: int) -> list[tuple[arb, arb]]:
    """Places and weights: the integral from first - 1/2 to last + 1/2, and differences that correct it at the ends."""
    corrections = [(1, -17), (0, 291), (-1, -291), (-2, 17)]
    nodes = [(first + step, arb(weight) / 5760) for step, weight in corrections]
    if last is None:  # x = first - 1/2 + _HEAD*(exp(exp(w) - 1) - 1) reaches far enough for slow series
        for place, weight in gauss_nodes(2 * panels):
            u = (12 * place**2).exp() - 1
            nodes.append((first - 0.5 + _HEAD * u.expm1(), 24 * place * weight * _HEAD * u.exp() * (u + 1)))
        return nodes
    reach = ((last + 1 - first) / _HEAD).log1p()
    for place, weight in gauss_nodes(panels):
        nodes.append((first - 0.5 + _HEAD * (reach * place).expm1(), weight * reach * _HEAD * (reach * place).exp()))
    return nodes + [(last + 1 + step, arb(-weight) / 5760) for step, weight in corrections]


def _alternating(terms: list[arb]) -> arb:
    """Average neighbouring partial sums again and again."""
    sums = [sum(terms[:count], arb(0)) for count in range(len(terms) - 16, len(terms))]
    while len(sums) > 2:
        sums = [(a + b) / 2 for a, b in pairwise(sums)]
    return sums[0].union(sums[1])
