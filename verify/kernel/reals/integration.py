"""The proof rules for integrals."""

from flint import fmpq

from verify.kernel.reals.calculus import derivative, require
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import Term, apply, substitute, var


def integral(
    goal: Goal, term: Term, name: str, value: str, cuts: list[Term], pieces: list[tuple[Term, Term]], decay: fmpq
) -> list[Goal]:
    """Bound an integral piece by piece, and call its value `value`.

    A piece (F, G) has F' <= integrand <= G' between two cuts, in the fresh variable `name`, with F and G continuous
    up to the cuts. So the integral converges there, and lies between the increments of F and G. Toward an infinite
    limit, |F| and |G| must eventually stay below 1/|x|^decay, so they count as 0 at that limit.
    """
    require(term.op == "integral" and len(pieces) == len(cuts) + 1 and decay > 0, "the pieces do not fit an integral")
    body, bound, start, end = term.args
    require(start.op != "inf" and end.op != "-inf", "the limits are in the wrong order")
    x, points = var(name), [start, *cuts, end]
    used = goal.variables().union(term.variables, *(cut.variables for cut in cuts))
    require(name not in used, "the integration variable is not fresh")
    require(value not in used.union([name], *(f.variables | g.variables for f, g in pieces)), "the name is not fresh")
    body = substitute(body, {bound: x})
    subgoals = [goal.has_value(cut + substitute(body, {x: cut})) for cut in cuts]
    increments: tuple[list[Term], list[Term]] = ([], [])
    for a, b, piece in zip(points, points[1:], pieces, strict=False):
        ends = [(point, sign) for point, sign in ((a, -1), (b, 1)) if point.op not in ("inf", "-inf")]
        require(ends, "a piece has no finite end")
        subgoals.append(goal.about(b - a) if len(ends) == 2 else goal.has_value(ends[0][0]))
        closed, inside = (
            goal.assuming([(sign * (point - x), strict) for point, sign in ends]) for strict in (False, True)
        )
        for side, primitive in enumerate(piece):
            slope = derivative(primitive, name)
            subgoals += [closed.has_value(primitive), inside.about(slope - body if side else body - slope)]
            increments[side].extend(sign * substitute(primitive, {x: point}) for point, sign in ends)
            if len(ends) == 1:
                far = -ends[0][1] * x
                subgoals.append(closed.assuming([(far - 2**64, False)]).about(far**-decay - apply("abs", primitive)))
    lower, upper = (apply("add", *parts) for parts in increments)
    result = goal.with_replaced({term: var(value)})
    return [*subgoals, result.assuming([(var(value) - lower, False), (upper - var(value), False)])]


RULES = (integral,)
