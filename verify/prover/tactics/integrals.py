"""The tactic for integrals: cut at the kinks, then use an antiderivative or polynomials above and below."""

from collections.abc import Iterator
from itertools import pairwise

from flint import arb, fmpq, fmpq_mat

from verify.kernel.reals import integration, rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import ZERO, Term, apply, const, substitute, subterms, var
from verify.prover.search import Attempts, Search
from verify.prover.suggestions.algebra import roots, simplified
from verify.prover.suggestions.antiderivatives import antiderivative
from verify.prover.tactics.kinks import KINKS, kink_in
from verify.prover.tactics.substitutions import fresh_name
from verify.prover.witnesses.samples import Cloud, exact, simplest_between

_INFINITE = ("inf", "-inf")
_DEGREE = 4
_DECAY = fmpq(1, 8)
_Piece = tuple[Term, tuple[Term, Term]]  # where it ends, and the primitives of a lower and an upper bound


def integral_in(goal: Goal) -> Term | None:
    terms = (goal.term, *(term for term, _ in goal.facts))
    return next((node for term in terms for node in subterms(term) if node.op == "integral"), None)


def integrate(search: Search, goal: Goal, fuel: int, integral: Term) -> Attempts:
    body, bound, start, end = integral.args
    plain = Goal(ZERO, box=goal.box, facts=tuple(f for f in goal.facts if not integral_in(Goal(f[0]))))
    order = _order(search, plain, start, end)
    if order <= 0:
        yield search.step(goal, fuel, *((rules.branch, integral, 0) if order else (rules.cases, end - start)))
        return
    name = fresh_name(bound.name, goal.variables() | integral.variables)
    value = fresh_name("I", goal.variables() | {name})
    body = substitute(body, {bound: var(name)})
    points = [start, end]
    for kink in (node for node in subterms(body) if node.op in KINKS and node.op != "power"):
        for root in roots(rules.branches(kink)[0][0][0][0], name):
            if not all(v.is_finite() for v in search.cloud(plain)(root)):
                continue
            after = [_order(search, plain, point, root) for point in points]
            if 0 in after:
                yield search.step(goal, fuel, rules.cases, root - points[after.index(0)])
                return
            if after[0] > 0 > after[-1] and root not in points:
                points.insert(after.index(-1), root)
    spans = [(a, b, _smooth(search, plain, body, name, a, b)) for a, b in pairwise(points)]
    if (start.op, end.op) == ("-inf", "inf") and len(spans) == 1:
        spans = [(start, ZERO, spans[0][2]), (ZERO, end, spans[0][2])]
    for pieces in _ways(search, goal, integral, spans, name):
        cuts = [cut for cut, _ in pieces[:-1]]
        yield search.step(
            goal, fuel, integration.integral, integral, name, value, cuts, [pair for _, pair in pieces], _DECAY
        )


def _order(search: Search, goal: Goal, a: Term, b: Term) -> int:
    if a.op in _INFINITE or b.op in _INFINITE:
        return 1 if a.op == "-inf" or b.op == "inf" else -1
    return search.sign(goal, b - a)


def _smooth(search: Search, goal: Goal, body: Term, name: str, a: Term, b: Term) -> Term:
    """The integrand between two cuts, with each kink replaced by the branch that seems to apply."""
    x = var(name)
    inside = goal.assuming([(sign * (x - end), True) for end, sign in ((a, 1), (b, -1)) if end.op not in _INFINITE])
    while kink := kink_in(body):
        fitting = [
            term for facts, term in rules.branches(kink) if all(search.plausible(inside.about(*f)) for f in facts)
        ]
        if not fitting:
            break
        body = substitute(body, {kink: fitting[0]})
    return body


def _ways(
    search: Search, goal: Goal, integral: Term, spans: list[tuple[Term, Term, Term]], name: str
) -> Iterator[list[_Piece]]:
    def exactly(ask_sympy: bool) -> list[_Piece]:
        found = [(b, antiderivative(search, body, name, a, b, ask_sympy=ask_sympy)) for a, b, body in spans]
        return [(b, (primitive, primitive)) for b, primitive in found if primitive]

    if len(pieces := exactly(ask_sympy=False)) == len(spans):
        yield pieces
        return
    tolerance = _tolerance(search, goal, integral) if not integral.variables else None
    if tolerance is not None:
        parts = [_approximately(search, body, name, a, b, tolerance / len(spans)) for a, b, body in spans]
        if all(parts):
            yield [piece for part in parts for piece in part]
    if len(pieces := exactly(ask_sympy=True)) == len(spans):
        yield pieces


def _tolerance(search: Search, goal: Goal, integral: Term) -> fmpq | None:
    """How far the integral may be off without breaking the goal; None when quadrature cannot be that fine."""
    estimate = Cloud({}, 1)(integral)[0]
    if not estimate.is_finite():
        return None
    others = sum(node.op == "integral" for node in subterms(goal.term))
    for digits in range(1, 16):
        tolerance = fmpq(1, 10**digits)
        ends = [substitute(goal.term, {integral: const(exact(estimate) + sign * tolerance)}) for sign in (-1, 1)]
        if all(value > 0 for end in ends for value in search.cloud(goal)(end)):
            return tolerance / (2 * max(others, 1) << search.effort)
    return None


def _approximately(search: Search, body: Term, name: str, a: Term, b: Term, tolerance: fmpq) -> list[_Piece]:
    x, tails = var(name), {}
    for limit, other, sign in ((a, b, -1), (b, a, 1)):
        if limit.op in _INFINITE:  # |integrand| <= tolerance * start / (4 x^2) from some start on
            least = sign * exact(Cloud({}, 1)(other)[0])
            for start in (2**k for k in range(60) if 2**k > least):
                height = tolerance * start / 4
                if search.plausible(Goal(height / x**2 / 2 - apply("abs", body)).assuming([(sign * x - start, False)])):
                    tails[sign] = const(sign * start), (height / x, -height / x)
                    break
            else:
                return []
    first, last = tails[-1][0] if -1 in tails else a, tails[1][0] if 1 in tails else b
    lo, hi = (end.value if end.op == "const" else exact(Cloud({}, 1)(end)[0]) for end in (first, last))
    pieces: list[_Piece] = [tails[-1]] if -1 in tails else []
    pending = [(lo, hi, tolerance / 2)]
    while pending:
        search.tick()
        left, right, share = pending.pop()
        if len(pieces) > 400 or right - left < (hi - lo) / 2**70:
            return []
        if pair := _sandwich(body, x, left, right, share / (right - left) if right > left else share):
            pieces.append((last if right == hi else const(right), pair))
        else:
            middle = simplest_between((9 * left + 7 * right) / 16, (7 * left + 9 * right) / 16)
            share = max(share / 2, tolerance / 200)
            pending += [(middle, right, share), (left, middle, share)]
    return pieces + ([(b, tails[1][1])] if 1 in tails else [])


def _sandwich(body: Term, x: Term, lo: fmpq, hi: fmpq, gap: fmpq) -> tuple[Term, Term] | None:
    """Primitives of p - gap and p + gap, for a polynomial p that seems to be within gap/3 of the integrand."""
    places = [fmpq(k, 20) for k in (-19, -12, 0, 12, 19, -16, -6, 6, 16)]
    places += [sign * (1 - fmpq(1, 2**40)) for sign in (-1, 1)]  # the integrand may have no value at an end
    centre, radius = (lo + hi) / 2, (hi - lo) / 2
    values = Cloud({x.name: [arb(centre + radius * place) for place in places]}, len(places))(body)
    if radius == 0 or not all(value.is_finite() for value in values):
        return None
    powers = fmpq_mat([[place**k for k in range(_DEGREE + 1)] for place in places])
    square = fmpq_mat(powers.tolist()[: _DEGREE + 1])
    solution = square.solve(fmpq_mat([[exact(value)] for value in values[: _DEGREE + 1]]))
    coefficients = [simplest_between(c - gap / 100, c + gap / 100) for c in solution.entries()]
    fitted = (powers * fmpq_mat([[c] for c in coefficients])).entries()
    if any(abs(exact(value) - fit) > gap / 3 for value, fit in zip(values, fitted, strict=True)):
        return None
    u = (x - centre) / radius
    primitive = apply("add", *(u ** (k + 1) * (c * radius / (k + 1)) for k, c in enumerate(coefficients) if c))
    margin = simplified(gap * x)
    return primitive - margin, primitive + margin
