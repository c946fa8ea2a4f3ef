"""Tactics for goals that are polynomial in some variables."""

from fractions import Fraction

from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import Polynomial, normal, product, to_term, total
from verify.kernel.reals.intervals import INF, NEG_INF, REALS
from verify.kernel.reals.terms import Term, apply, const, var
from verify.prover.search import Attempts, DeadEndError, Search, by_enclosure
from verify.prover.suggestions.algebra import bases, grouped, simplified
from verify.prover.tactics.facts.premises import range_of
from verify.prover.tactics.forms.signs import by_parts


def complete_a_square(search: Search, goal: Goal, fuel: int) -> Attempts:
    """A*x^2 + B*x + C is A*(x + B/(2A))^2 plus a remainder without x."""
    polynomial = normal(goal.term)
    for name in sorted(goal.term.variables):
        x = var(name)
        groups = grouped(polynomial, lambda base, name=name: name in base.variables)  # type: ignore[misc]
        if ((x, 2),) in groups and set(groups) <= {(), ((x, 1),), ((x, 2),)}:
            a, b, c = (to_term(groups.get(key, {})) for key in (((x, 2),), ((x, 1),), ()))
            rest = simplified(c - b**2 / (4 * a))
            if search.plausible(goal.about(a, True)):
                vertex, (lo, hi) = simplified(-b / (2 * a)), goal.box.get(name, REALS)
                fits = search.plausible(goal.about(rest, goal.strict))
                if fits:
                    whole = apply("add", rest, a * (x - vertex) ** 2)
                    yield search.as_signs(goal, fuel - bool(a.variables), whole, [0] if goal.strict else [])
                reach = range_of(goal, vertex)
                if lo <= reach.lo and reach.hi <= hi and not a.variables and not goal.facts:
                    raise DeadEndError  # the remainder is the true minimum
                if fits:
                    return


def from_a_corner(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Expand in the distances from a corner of the box, where a polynomial may have only positive terms."""
    polynomial = normal(goal.term)
    sides = {name: goal.box.get(name, REALS) for name in sorted(goal.term.variables)}
    if any(base.op != "var" and base.variables for base in bases(polynomial)) or REALS in sides.values():
        return
    if any(base.op == "var" and (k < 0 or k % 1) for monomial in polynomial for base, k in monomial):
        return
    distances: dict[Term, Term] = {}
    for name, (lo, hi) in sides.items():
        x, up, down = var(name), var(f"{name} up"), var(f"{name} down")
        degree = max(dict(monomial).get(x, 0) for monomial in polynomial)
        if hi is INF or lo is NEG_INF:
            top, bottom = (up + lo if hi is INF else const(hi) - down), const(1)
        elif lo < hi:  # Bernstein form: homogeneous in the distances from both ends
            top, bottom = (up * hi + down * lo) / (hi - lo), (up + down) / (hi - lo)
        else:
            return
        distances |= ({up: x - lo} if lo is not NEG_INF else {}) | ({down: const(hi) - x} if hi is not INF else {})
        groups = grouped(polynomial, lambda base, x=x: base is x)  # type: ignore[misc]
        powers = [(dict(key).get(x, 0), rest) for key, rest in groups.items()]
        polynomial = total(product(rest, product(_power(top, k), _power(bottom, degree - k))) for k, rest in powers)
        if len(polynomial) > 600:
            return
    groups = grouped(polynomial, lambda base: base in distances)
    summands = [apply("mul", to_term(rest), *(distances[b] ** k for b, k in key)) for key, rest in groups.items()]
    if all(by_enclosure(Goal(to_term(rest))) for rest in groups.values()):
        whole = apply("add", *summands)
        yield search.rewritten(
            goal, fuel, whole, lambda known: by_enclosure(known) or next(filter(None, by_parts(search, known, 0)), None)
        )


def _power(term: Term, exponent: int | Fraction) -> Polynomial:
    return normal(term**exponent if exponent else const(1))
