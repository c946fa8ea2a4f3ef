"""The proof rules for integrals."""

from itertools import pairwise

from flint import fmpq

from verify.kernel.reals.calculus import RejectedError, derivative, require
from verify.kernel.reals.enclosure import Box, enclose
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.integration.limits import limit
from verify.kernel.reals.integration.orders import Orders
from verify.kernel.reals.integration.taylor import MAX_BITS, model
from verify.kernel.reals.intervals import Interval
from verify.kernel.reals.terms import Term, apply, const, substitute, var

INFINITE = ("inf", "-inf")
Pair = tuple[Term, Term]


def integral(
    goal: Goal, term: Term, name: str, value: str, cuts: list[Term], pieces: list[Pair], decay: fmpq
) -> list[Goal]:
    """Bound an integral piece by piece, and call its value `value`.

    A piece (F, G) has F' <= integrand <= G' between two cuts, in the fresh variable `name`, with F and G continuous
    up to the cuts. So the integral converges there, and lies between the increments of F and G. Toward an infinite
    limit, |F| and |G| must eventually stay below 1/|x|^decay, so they count as 0 at that limit.
    """
    return quadrature(goal, term, name, value, cuts, pieces, decay, [], (False, False), False)


def quadrature(
    goal: Goal,
    term: Term,
    name: str,
    value: str,
    cuts: list[Term],
    pieces: list[Pair],
    decay: fmpq,
    models: list[tuple[int, int, int]],
    by_limit: tuple[bool, bool],
    strictly: bool,
) -> list[Goal]:
    """As `integral`, but each (index, degree, bits) of `models` names a piece that a Taylor model bounds instead.

    A model shows that the integrand has a value and is bounded on the closed piece, its cuts included. So the integral
    converges there, and is within error * length of the polynomial's.

    `by_limit` marks the limits of the integral at which F and G need no value, and count as what they tend to.
    The piece there must not be empty. The integral converges, as its excess over F rises but stays below G - F.
    If `strictly`, the last piece is not empty and has F' < integrand < G', so that both bounds are strict.
    """
    modelled = {index: settings for index, *settings in models}
    fits = set(modelled) <= set(range(len(cuts) + 1)) and len(pieces) + len(modelled) == len(cuts) + 1
    require(term.op == "integral" and fits and decay > 0, "the pieces do not fit an integral")
    body, bound, start, end = term.args
    require(start.op != "inf" and end.op != "-inf", "the limits are in the wrong order")
    require(not (strictly and len(cuts) in modelled), "a Taylor model gives no strict bound")
    x, pairs = var(name), iter(pieces)
    used = goal.variables().union(term.variables, *(cut.variables for cut in cuts))
    require(name not in used, "the integration variable is not fresh")
    require(value not in used.union([name], *(f.variables | g.variables for f, g in pieces)), "the name is not fresh")
    body = substitute(body, {bound: x})
    bare = [cut for index, cut in enumerate(cuts) if index not in modelled and index + 1 not in modelled]
    subgoals = [goal.has_value(cut + substitute(body, {x: cut})) for cut in bare]
    increments: tuple[list[Term], list[Term]] = ([], [])
    for index, (a, b) in enumerate(pairwise([start, *cuts, end])):
        loose = (by_limit[0] and index == 0, by_limit[1] and index == len(cuts))
        strict = strictly and index == len(cuts)
        finite = [point for point in (a, b) if point.op not in INFINITE]
        require(finite, "a piece has no finite end")
        subgoals.append(goal.about(b - a, any(loose) or strict) if len(finite) == 2 else goal.has_value(finite[0]))
        if index in modelled:
            area, error = by_model(body, name, a, b, goal.box, *modelled[index])
            increments[0].append(area - error)
            increments[1].append(area + error)
            continue
        ends = [(a, -1, loose[0]), (b, 1, loose[1])]
        bounds = [(sign * (point - x), is_loose) for point, sign, is_loose in ends if point in finite]
        closed, inside = goal.assuming(bounds), goal.assuming([(distance, True) for distance, _ in bounds])
        for side, primitive in enumerate(next(pairs)):
            slope = derivative(primitive, name)
            subgoals += [closed.has_value(primitive), inside.about(slope - body if side else body - slope, strict)]
            for point, sign, is_loose in ends:
                if is_loose:
                    there, needed = limit(substitute(primitive, {x: approach(name, point, sign > 0)}), name, goal.box)
                    increments[side].append(sign * there)
                    subgoals += [goal.about(*fact) for fact in needed]
                elif point in finite:
                    increments[side].append(sign * substitute(primitive, {x: point}))
                else:
                    far = sign * x
                    subgoals.append(
                        closed.assuming([(far - 2**64, False)]).about(far**-decay - apply("abs", primitive))
                    )
    lower, upper = (apply("add", *parts) for parts in increments)
    result = goal.with_replaced({term: var(value)})
    return [*subgoals, result.assuming([(var(value) - lower, strictly), (upper - var(value), strictly)])]


def by_model(body: Term, name: str, a: Term, b: Term, box: Box, degree: int, bits: int) -> Pair:
    """The integral from a to b of a Taylor model's polynomial, and how far the body's may be from it if a <= b."""
    require(16 <= bits <= MAX_BITS, "the precision is out of range")
    side = Interval(enclose(a, box, bits).lo, enclose(b, box, bits).hi)
    require(side.bounded and side.lo < side.hi, "a piece with a Taylor model must be bounded and not empty")
    if (found := model(body, name, {**box, name: side}, degree, bits)) is None:
        raise RejectedError("the integrand may have no value, or no bound, on a piece")
    centre, radius = (side.lo + side.hi) / 2, (side.hi - side.lo) / 2
    primitive = found.polynomial.integral() * radius

    def at(point: Term) -> Term:
        u = (point - centre) / radius
        if u.op == "const":
            return const(primitive(u.value))
        return apply("add", *(u**k * coefficient for k, coefficient in enumerate(primitive.coeffs()) if k))

    return at(b) - at(a), (b - a) * found.error


def approach(name: str, end: Term, from_below: bool) -> Term:
    """The variable in terms of its distance from the end, which keeps its name. From infinity, x is 1/|x| away."""
    s = var(name)
    return (1 if end.op == "inf" else -1) / s if end.op in INFINITE else end - s if from_below else end + s


def asymptotic(goal: Goal, name: str, end: Term, from_below: bool, width: fmpq) -> list[Goal]:
    """Within `width` of the end, the term has a value: a positive scale times a factor that has the right sign."""
    require(name not in end.variables, "the end depends on the moving variable")
    x = var(name)
    order = Orders(name, width, goal.box).of(substitute(goal.term, {x: approach(name, end, from_below)}))
    require(order and (order.factor.lo > 0 if goal.strict else order.factor.lo >= 0), "the order has no such sign")
    if end.op in INFINITE:
        return [goal.about((x if end.op == "inf" else -x) - 1 / width)]
    distance = (1 if from_below else -1) * (end - x)
    return [goal.about(distance, True), goal.about(width - distance)]


RULES = (integral, quadrature, asymptotic)
