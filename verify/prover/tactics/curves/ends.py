"""A singular end of the range, where logarithms or roots of the distance t defeat both enclosures and derivatives.

The term is a sum of scales t^a * log(1/t)^k times smooth functions. Each of those is bounded by the first summand of
its Taylor series, and near the end the largest of the resulting scales outweighs the others.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import factorial

from flint import arb, fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import Exponent, Monomial, Polynomial, normal, to_term
from verify.kernel.reals.intervals import REALS
from verify.kernel.reals.terms import ONE, ZERO, Term, apply, const, substitute, subterms, var
from verify.prover.search import Attempts, Proof, Prover, Search
from verify.prover.suggestions.algebra import factors, monomial_term, simplified
from verify.prover.tactics.curves.zeros import along, by_derivatives, first_derivative_at
from verify.prover.tactics.forms.evident import evidently
from verify.prover.tactics.forms.substitutions import fresh_name
from verify.prover.tactics.slopes import limits
from verify.prover.witnesses.samples import Cloud, exact, is_zero, simplest_between

_MAX_PARTS = 12
_HALVINGS = (2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 40)
_Lemma = tuple[Term, Prover]


@dataclass(frozen=True)
class _Part:
    """power * log(1/t)^logs * smooth, where `last` is the first derivative of `smooth` that is not 0 at 0."""

    power: Term
    logs: int
    smooth: Term
    order: int
    last: Term

    def scale(self, t: Term) -> Term:
        return self.power * _raised(-apply("log", t), self.logs)

    def exponent(self, t: Term) -> Term:
        return simplified(t * derivative(self.power, t.name) / self.power + self.order)


def near_an_end(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Cut off a strip at an end, and prove the goal there in the distance t from that end."""
    [name] = goal.term.variables
    x, t, side = var(name), var(fresh_name("t", goal.variables())), goal.box.get(name, REALS)
    for direction in (1, -1):
        for end, is_open in limits(search, goal, name, direction > 0)[0]:
            if end.variables:
                continue
            term = simplified(substitute(goal.term, {x: end + direction * t}))
            for width, prover in _strips(search, term, t, end, fuel):
                edge = exact(Cloud({}, 1)(end)[0]) + direction * width
                point = simplest_between(*sorted((edge - direction * width / 64, edge - direction * width / 4)))
                if side.lo < point < side.hi:
                    premises, values = [(t, is_open), (const(width) - t, False)], [(t.name, direction * (x - end))]
                    near = partial(search.lemma, term=term, premises=premises, values=values, then=prover)
                    steps = [partial(near, met=partial(search.prove, fuel=1)), partial(search.prove, fuel=fuel)]
                    yield search.step(goal, fuel, rules.split, name, point, then=steps[::direction])
                    return


def _strips(search: Search, term: Term, t: Term, end: Term, fuel: int) -> Iterator[tuple[fmpq, Prover]]:
    """Widths of strips, each with a prover of the term on it."""
    parts, widths = _parts(term, t), [fmpq(1, 2**k) for k in _HALVINGS]
    if parts and (len(parts) > 1 or (end.op != "const" and parts[0].order)):  # else derivatives alone do it
        yield from ((width, prover) for width in widths if (prover := _expansion(search, parts, t, width)))
    elif not parts and end is not ZERO and any(_hides_a_scale(node, t) for node in subterms(term)):
        yield from ((width, partial(search.prove, fuel=fuel)) for width in widths)


def _hides_a_scale(node: Term, t: Term) -> bool:
    """Whether it is a logarithm or a root of a multiple of t, which the search will take apart."""
    is_singular = node.op == "log" or (node.op == "pow" and node.args[1].value.q > 1)
    return is_singular and node.args[0].op == "add" and t in factors(node.args[0])[1]


def _raised(base: Term, exponent: Exponent) -> Term:
    return base**exponent if exponent else ONE


def _parts(term: Term, t: Term) -> list[_Part] | None:
    """The leading part first."""
    log = apply("log", t)

    def is_scale(base: Term, k: Exponent) -> bool:
        is_real_power = base.op == "exp" and base.variables and not simplified(base.args[0] / log).variables
        return bool(is_real_power or (base is log and k % 1 == 0) or (base is t and (k < 0 or k % 1)))

    groups: dict[Monomial, Polynomial] = {}
    for monomial, coefficient in normal(term).items():
        scale = tuple(pair for pair in monomial if is_scale(*pair))
        groups.setdefault(scale, {})[tuple(pair for pair in monomial if pair not in scale)] = coefficient
    parts = []
    for scale, rest in groups.items() if len(groups) <= _MAX_PARTS else ():
        logs = int(dict(scale).get(log, 0))
        smooth = simplified(to_term(rest) * (-1 if logs % 2 else 1))
        if (found := first_derivative_at(smooth, t.name, arb(0))) is None:
            return None
        parts.append(_Part(monomial_term(tuple(pair for pair in scale if pair[0] is not log)), logs, smooth, *found))
    return sorted(parts, key=lambda part: (round(float(Cloud({}, 1)(part.exponent(t))[0]), 9), -part.logs))


def _expansion(search: Search, parts: Sequence[_Part], t: Term, width: fmpq) -> Prover | None:
    """A prover for 0 < t <= width, if the leading part is large enough there."""
    lemmas: list[_Lemma] = []
    remainders, floors = [], []
    for part in parts:
        values = along(part.last / factorial(part.order), t.name, fmpq(0), width)
        if not all(value.is_finite() for value in values):
            return None
        least = min(map(exact, values))
        floors.append(floor := simplest_between(least - abs(least) / 16, least - abs(least) / 32))
        rest = part.smooth - floor * _raised(t, part.order)
        lemmas.append((rest, partial(by_derivatives, search, t.name, ZERO, True, part.order)))
        remainders.append(part.scale(t) * rest)
    lead, spare, others = parts[0], floors[0], []
    for part, floor in zip(parts[1:], floors[1:], strict=True):
        ratio = simplified(part.power / lead.power * _raised(t, part.order - lead.order))
        ratio *= _raised(-apply("log", t), logs := part.logs - lead.logs)
        if floor >= 0:
            others.append(floor * ratio)
            continue
        growth = simplified(part.exponent(t) - lead.exponent(t)) * -apply("log", t) - logs
        top, rises = (Cloud({t.name: [arb(width)]}, 1)(term)[0] for term in (ratio, growth))
        if not (rises > 0 or is_zero(rises)):
            return None
        ceiling = simplest_between(exact(top) * fmpq(33, 32), exact(top) * fmpq(17, 16))
        slope = ratio / (t * -apply("log", t)) * growth
        lemmas.append((ceiling - ratio, partial(_below_its_top, search, t, width, slope)))
        others.append(-floor * (ceiling - ratio))
        spare += floor * ceiling
    if not spare > floors[0] / 8 > 0:
        return None
    leading = lead.scale(t) * _raised(t, lead.order) * apply("add", spare, *others)
    whole = apply("add", leading, *remainders)
    return partial(search.rewritten, fuel=1, term=whole, then=partial(evidently, search, lemmas=dict(lemmas)))


def _below_its_top(search: Search, t: Term, width: fmpq, slope: Term, goal: Goal) -> Proof | None:
    """A ratio of scales rises with t, by the factors of its slope."""
    steps: list[Prover] = [
        partial(search.rewritten, fuel=1, term=slope, then=partial(evidently, search)),
        partial(search.prove, fuel=0),
    ]
    kept = limits(search, goal, t.name, False)[1]
    return search.step(goal, 1, rules.monotone, t.name, const(width), False, False, kept, then=steps)
