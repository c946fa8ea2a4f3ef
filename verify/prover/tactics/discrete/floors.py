"""Tactics for floors, and for what depends on a remainder: powers of negative numbers, and sines of multiples of pi."""

from collections.abc import Sequence
from functools import partial
from math import lcm

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.discrete import integers as kernel
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal, to_term
from verify.kernel.reals.intervals import INF, NEG_INF
from verify.kernel.reals.special import rules as special
from verify.kernel.reals.terms import PI, Term, apply, const, substitute, var
from verify.prover.search import Attempts, Proof, Prover, Search
from verify.prover.suggestions.algebra import simplified
from verify.prover.tactics.discrete import integers
from verify.prover.tactics.discrete.steps import SUMS, fresh, later, nodes, plainly, pushed, refuted, worst_case
from verify.prover.tactics.facts.premises import range_of
from verify.prover.witnesses.samples import whole_variables

_MAX_MODULUS = 30


def closed_floor(terms: Sequence[Term]) -> Term | None:
    """A floor without variables or sums, also in the limit of a sum."""
    limits = [limit for term in terms for node in nodes(term, SUMS) for limit in node.args[2:]]
    found = (node for term in (*terms, *limits) for node in nodes(term, ("floor",)))
    return next((node for node in found if not node.variables and not nodes(node, SUMS)), None)


def resolve(search: Search, goal: Goal, fuel: int, floor: Term) -> Attempts:
    [a] = floor.args
    if a.op == "var" and a.name in whole_variables(goal.facts):
        yield _by_remainders(search, goal, fuel, a, 1)
        return
    if value := _rounded(goal, a):
        yield search.step(goal, fuel, kernel.rounded, floor, value)
        return
    if len(goal.variables()) == 1 and not _modulus(goal, a):
        yield from integers.by_cases(search, goal, fuel, most=300)
    for base in dict.fromkeys((const(0), _with_whole_parts(goal, a))):
        if offsets := _offsets(search, goal, floor, base):
            yield from _among(search, goal, fuel, floor, base, offsets)
            if not a.variables:
                return
    cloud, q = search.cloud(goal), fresh("q", goal, floor)
    worst = worst_case(cloud, goal, floor, a - 1, a) if floor in nodes(goal.term, ("floor",)) else None
    if worst and not cloud.violations(worst[0], goal.strict and not worst[1]):
        push = partial(
            pushed, search, fuel=fuel, v=q, bound=a - 1 if worst[1] else a, rising=worst[1], then=later(search, fuel)
        )
        yield search.step(goal, fuel, special.named, floor, q.name, 0, then=[push])
    if modulus := _modulus(goal, a):
        yield _by_remainders(search, goal, fuel, *modulus)
    yield from integers.by_cases(search, goal, fuel)
    yield _within_range(
        search, goal, fuel, floor, lambda known: search.step(known, fuel, special.named, floor, q.name, 0)
    )


def _rounded(goal: Goal, term: Term) -> Term | None:
    """The floor of a whole quantity plus a rational."""
    polynomial = dict(normal(term))
    offset = fmpq(polynomial.pop((), fmpq(0)).floor())
    return to_term(polynomial) + offset if kernel.is_plainly_whole(goal, to_term(polynomial)) else None


def _with_whole_parts(goal: Goal, term: Term) -> Term:
    """The floor of the term if each real variable whose floor has a name were that whole number, or else 0."""
    wholes = [var(name) for name in whole_variables(goal.facts)]
    parts = {var(x): q for x in sorted(term.variables) for q in wholes if (var(x) - q, False) in goal.facts}
    return _rounded(goal, substitute(term, parts)) or const(0)


def _offsets(search: Search, goal: Goal, floor: Term, base: Term) -> list[int]:
    """The values of floor - base at the sample points, if they are few."""
    values = search.cloud(goal)(floor - base)
    wholes = [value.unique_fmpz() if abs(value) < 2**1000 else None for value in values]
    found = sorted({int(whole) for whole in wholes if whole is not None})
    if not floor.variables and not found:
        lo = range_of(Goal(floor), floor).lo
        return [int(lo)] if lo is not NEG_INF else []
    return found if found and found[-1] - found[0] < 5 else []


def _among(search: Search, goal: Goal, fuel: int, floor: Term, base: Term, offsets: list[int]) -> Attempts:
    if len(offsets) == 1:
        yield search.step(goal, fuel, kernel.rounded, floor, base + offsets[0])
    else:
        yield search.step(goal, fuel, rules.cases, floor.args[0] - (base + offsets[-1]))


def _within_range(search: Search, goal: Goal, fuel: int, floor: Term, then: Prover) -> Proof | None:
    """Record the bounds that an enclosure gives, so that the floor's name gets a box."""
    lo, hi = range_of(goal, floor)
    for bound in [*([floor - lo] if lo is not NEG_INF else []), *([const(hi) - floor] if hi is not INF else [])]:
        if search.applies(goal, rules.have, bound, False):
            then = partial(_having, search, fuel, bound, then)
    return then(goal)


def _having(search: Search, fuel: int, bound: Term, then: Prover, goal: Goal) -> Proof | None:
    def enclosed(needed: Goal) -> Proof | None:
        return plainly(search, needed)

    return (
        search.step(goal, fuel, rules.have, bound, False, then=[enclosed, then])
        if enclosed(goal.about(bound))
        else then(goal)
    )


def _modulus(goal: Goal, term: Term) -> tuple[Term, int] | None:
    """A whole variable, and a modulus such that its remainder brings the term nearer to being whole."""
    fractional = {monomial: c for monomial, c in normal(term).items() if monomial and c.q != 1}
    modulus = lcm(*(int(c.q) for c in fractional.values()))
    if fractional and modulus <= _MAX_MODULUS and integers.whole_part(goal, term):
        name = min(name for monomial in fractional for base, _ in monomial for name in base.variables)
        return var(name), modulus
    return None


def _by_remainders(search: Search, goal: Goal, fuel: int, n: Term, modulus: int) -> Proof | None:
    """The cases n = modulus*q + r, for each remainder r."""
    q, linear = fresh("q", goal), partial(plainly, search)

    def put(remainder: int, case: Goal) -> Proof | None:
        steps: list[Prover] = [linear, linear, later(search, fuel)]
        return search.step(case, fuel, rules.equal, n, modulus * q + remainder, then=steps)

    def starting_at(remainder: int, rest: Goal) -> Proof | None:
        if remainder == modulus:
            return refuted(search, rest)
        steps = partial(put, remainder), partial(starting_at, remainder + 1)
        return integers.cut(search, rest, fuel, n - (modulus * q + remainder), *steps)

    first = partial(put if modulus == 1 else starting_at, 0)
    return search.step(goal, fuel, special.named, apply("floor", n / modulus), q.name, 0, then=[first])


def signs_of_powers(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Remove a sine of a multiple of pi, or a power of a negative number, by the parity of its exponent."""
    for node in nodes(goal.term, ("sin", "power")):
        if node.op == "sin":
            if node.variables and kernel.is_plainly_whole(goal, node.args[0] / PI):
                yield search.step(goal, fuel, special.rewrite, node, 0)
                return
        elif kernel.is_plainly_whole(goal, node.args[1]) and search.sign(goal, node.args[0]) <= 0:
            base, exponent = node.args
            parities = [index for index in (0, 1) if kernel.is_plainly_whole(goal, (exponent + index) / 2)]
            if not search.plausible(goal.about(-base, True)):
                yield search.step(goal, fuel, rules.cases, simplified(base))
            elif parities:
                yield search.step(goal, fuel, special.rewrite, node, parities[0])
            elif modulus := _modulus(goal, exponent / 2):
                yield _by_remainders(search, goal, fuel, *modulus)
            return
