"""Tactics that change the form of the goal: signs of parts, factors, branches, and comparisons of two sides."""

from collections.abc import Iterator
from fractions import Fraction

from flint import fmpq

from verify.kernel import rules
from verify.kernel.goals import Goal
from verify.kernel.identity import Monomial, Polynomial, normal, product, scaled, single, to_term, total
from verify.kernel.intervals import INF, NEG_INF, REALS
from verify.kernel.terms import ZERO, Term, apply, const, subterms, var
from verify.prover.algebra import bases, factors, grouped, monomial_term, simplified
from verify.prover.samples import exact, simplest_between
from verify.prover.search import Attempts, Search, by_enclosure

KINKS = ("abs", "min", "max", "if", "power")


def is_zero_term(search: Search, goal: Goal, fuel: int) -> Attempts:
    if not goal.strict and not any(value != 0 for value in search.cloud(goal)(goal.term)):
        yield search.step(goal, fuel, rules.identity, ZERO)


def by_parts(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Read the sign off the term as it is written."""
    op, args, cloud = goal.term.op, goal.term.args, search.cloud(goal)
    choices: list[list[int]] = []
    if op == "mul" and 0 not in (signs := [cloud.sign(arg) for arg in args]):
        negative = [index for index, sign in enumerate(signs) if sign < 0]
        if negative == [0] and args[0].op == "const":
            return
        if len(args) == 2 and args[0].op == "const" and negative:  # -(-t) would come back here for ever
            yield search.rewritten(goal, fuel, _pushed(args[0].value, args[1]), lambda known: search.prove(known, fuel))
            return
        choices = [negative]
    elif op == "max" or (op == "add" and goal.strict):
        choices = [[index] for index in range(len(args))]
    elif op in ("add", "min", "atan", "exp", "abs", "pow"):
        choices = [[], [0]] if op in ("abs", "pow") and goal.strict else [[]]
    for chosen in choices:
        yield search.step(goal, fuel, rules.signs, chosen)
    if op in ("abs", "pow") and goal.strict and cloud.sign(args[0]) == 0:
        yield search.step(goal, fuel - 1, rules.cases, args[0])


def _pushed(scale: fmpq, term: Term) -> Term:
    """scale * term, with the constant moved inside."""
    if term.op == "add":
        return apply("add", *(_pushed(scale, arg) for arg in term.args))
    return apply("mul", scale, *(term.args if term.op == "mul" else (term,)))


def kink_in(term: Term, ops: tuple[str, ...] = KINKS) -> Term | None:
    """An innermost kink, but never one inside a branch of a piecewise term, which may have no value there."""
    pieces = [node for node in subterms(term) if node.op == "if"]
    if pieces:
        return kink_in(pieces[-1].args[0]) or pieces[-1]
    return next((node for node in subterms(term) if node.op in ops), None)


def resolve(search: Search, goal: Goal, fuel: int, kink: Term) -> Attempts:
    """Replace a kink by the branch that applies, splitting into cases where both do."""
    options = rules.branches(kink)
    for index, (conditions, _) in enumerate(options):
        if all(search.plausible(goal.about(*condition)) for condition in conditions):
            yield search.step(goal, fuel, rules.branch, kink, index)
    if kink.op == "power":
        if search.sign(goal, kink.args[0]) > 0 and not search.plausible(goal.about(kink.args[0], True)):
            yield search.step(goal, fuel - 1, rules.cases, -kink.args[0])
        return
    steps = [lambda part, index=index: search.step(part, fuel, rules.branch, kink, index) for index in (0, 1)]
    yield search.step(goal, fuel, rules.cases, options[0][0][0][0], then=steps)


def by_factors(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Clear denominators, factor, and prove each factor's sign."""
    constant, parts = factors(goal.term)
    oriented = []
    for part, exponent in parts.items():
        sign = search.sign(goal, part) if exponent % 2 == 1 else 1
        if sign == 0:
            if sum(other % 2 == 1 for other in parts.values()) > 1:
                yield search.step(goal, fuel - 1, rules.cases, part)
            return
        constant *= sign
        oriented.append((part if sign > 0 else simplified(-part)) ** exponent)
    if constant > 0 and (len(oriented) != 1 or oriented[0].op != "add"):
        yield search.as_signs(goal, fuel, apply("mul", constant, *oriented))
    elif constant >= 0 and (expanded := simplified(goal.term)) is not goal.term:
        yield search.step(goal, fuel, rules.identity, expanded)


def is_primitive(goal: Goal) -> bool:
    """Whether the goal is in normal form with nothing to factor."""
    parts = factors(goal.term)[1]
    return simplified(goal.term) is goal.term and list(parts.values()) == [1]


def quotients(search: Search, goal: Goal) -> Iterator[tuple[Term, Term]]:
    """(divisor, quotient) pairs that free a logarithm or an arctangent of its coefficient, or a summand of its
    exponentials or powers, so that a derivative gets rid of it."""
    polynomial = normal(goal.term)
    for atom in bases(polynomial):
        groups = grouped(polynomial, lambda base, atom=atom: base is atom)  # type: ignore[misc]
        if atom.op in ("log", "atan") and atom.variables and set(groups) <= {(), ((atom, 1),)}:
            coefficient = to_term(groups[(atom, 1),])
            if coefficient.variables and (sign := search.sign(goal, coefficient)):
                divisor = simplified(sign * coefficient)
                yield divisor, sign * atom + to_term(groups.get((), {})) / divisor
    parts: list[Monomial] = list(grouped(polynomial, lambda base: base.op == "exp" and bool(base.variables)))
    growing = {name for name in goal.term.variables if not goal.box.get(name, REALS).bounded}
    parts += grouped(polynomial, lambda base: base.op in ("exp", "var") and bool(base.variables & growing))
    for part in list(dict.fromkeys(filter(None, parts)))[:8]:
        if search.plausible(goal.about(divisor := monomial_term(part), True)):
            yield divisor, to_term(product(polynomial, single((base, -exponent) for base, exponent in part)))


def by_comparison(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Compare two sides after squaring away a root, or after taking logarithms or exponentials."""
    polynomial, unused = normal(goal.term), fmpq(1)
    for base in bases(polynomial):
        exponents = {dict(monomial).get(base, 0) % 1 for monomial in polynomial}
        if base.op != "exp" and base.variables and len(exponents) == 2 and 0 in exponents:
            with_root = {m: c for m, c in polynomial.items() if dict(m).get(base, 0) % 1}
            a, b = to_term(with_root), to_term(total([polynomial, scaled(with_root, -1)]))
            degree = fmpq(Fraction(max(exponents)).denominator)
            signs = search.sign(goal, a), search.sign(goal, b)
            if 0 in signs:
                yield search.step(goal, fuel - 1, rules.cases, (a, b)[signs.index(0)])
            elif signs == (1, 1):
                yield search.as_signs(goal, fuel - 1, a + b, [1] if goal.strict else [])
            elif degree <= 12:
                left, right = (a, -b) if signs[0] > 0 else (b, -a)
                yield search.step(goal, fuel - 1, rules.compare, left, simplified(right), "pow", degree)
    groups = grouped(polynomial, lambda base: base.op == "exp" and bool(base.variables))
    if len(groups) == 2:
        sides = [monomial_term(part) * to_term(rest) for part, rest in groups.items()]
        left, right = sides if search.sign(goal, sides[0]) > 0 else sides[::-1]
        if search.sign(goal, right) == 0:
            yield search.step(
                goal, fuel - 2, rules.cases, simplified(right / monomial_term(list(groups)[sides.index(right)]))
            )
        else:
            yield search.step(goal, fuel - 1, rules.compare, left, simplified(-right), "log", unused)
    logarithms = {m: c for m, c in polynomial.items() if len(m) == 1 and m[0][0].op == "log" and m[0][1] == 1}
    if logarithms and all(m in logarithms or all(base.op != "log" for base, _ in m) for m in polynomial):
        left = to_term({m: c for m, c in polynomial.items() if c > 0 or m not in logarithms})
        right = to_term({m: -c for m, c in logarithms.items() if c < 0})
        yield search.step(
            goal, fuel - (1 if len(polynomial) == len(logarithms) else 3), rules.compare, left, right, "exp", unused
        )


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


def summand_by_summand(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Bound each summand from below on its own, when the sample points leave room for that."""
    cloud, summands = search.cloud(goal), list(_flattened(goal.term))
    if len(summands) < 2 or not cloud.size or not all(v.is_finite() for part in summands for v in cloud(part)):
        return
    least = [min(exact(value) for value in cloud(part)) for part in summands]
    if (room := sum(least) / len(least)) > 0:
        floors = [simplest_between(value - room * fmpq(9, 10), value - room * fmpq(3, 4)) for value in least]
        parts = [part - floor for part, floor in zip(summands, floors, strict=True) if part.op != "const"]
        spare = sum(part.value if part.op == "const" else floor for part, floor in zip(summands, floors, strict=True))
        if len(parts) > 1:
            yield search.as_signs(goal, fuel - 1, apply("add", spare, *parts), [0] if goal.strict else [])


def _flattened(term: Term) -> Iterator[Term]:
    if term.op == "mul" and len(term.args) == 2 and term.args[0].op == "const" and term.args[1].op == "add":
        term = _pushed(term.args[0].value, term.args[1])
    if term.op == "add":
        for arg in term.args:
            yield from _flattened(arg)
    else:
        yield term
