"""Tactics that change the form of the goal: signs of parts, factors, branches, and comparisons of two sides."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from flint import fmpq

from verify.kernel import rules
from verify.kernel.goals import Goal
from verify.kernel.identity import Monomial, Polynomial, identical, normal, product, scaled, single, to_term, total
from verify.kernel.intervals import INF, NEG_INF, REALS
from verify.kernel.terms import ZERO, Term, apply, const, subterms, var
from verify.prover.algebra import bases, difficulty, factors, grouped, monomial_term, simplified
from verify.prover.samples import exact, simplest_between
from verify.prover.search import Attempts, Proof, Search, by_enclosure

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


def without_a_root(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Move the summands under one root to one side, and compare powers."""
    polynomial = normal(goal.term)
    for base in bases(polynomial):
        exponents = {dict(monomial).get(base, 0) % 1 for monomial in polynomial}
        if base.op != "exp" and (base.variables or not goal.term.variables) and len(exponents) == 2 and 0 in exponents:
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


def by_logarithms(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Compare the logarithms of the two sides of A*exp(u) - B, or the exponentials of a sum of logarithms."""
    polynomial, unused = normal(goal.term), fmpq(1)
    groups = grouped(polynomial, lambda base: base.op == "exp" and bool(base.variables))
    for part, rest in groups.items() if len(groups) <= 3 else ():
        side = monomial_term(part) * to_term(rest)
        if part and (sign := search.sign(goal, side)):
            other = simplified(sign * (side - goal.term))
            if search.sign(goal, other) == 0:
                yield search.step(goal, fuel - 2, rules.cases, simplified(-other))
            else:
                pair = (side, other) if sign > 0 else (other, simplified(-side))
                simpler = difficulty(apply("log", pair[0]) - apply("log", pair[1])) < difficulty(goal.term)
                yield search.step(goal, fuel - (not simpler), rules.compare, *pair, "log", unused)
                if len(groups) == 2:  # the other group gives the same comparison
                    break
    logarithms = {m: c for m, c in polynomial.items() if len(m) == 1 and m[0][0].op == "log" and m[0][1] == 1}
    if logarithms and all(m in logarithms or all(base.op != "log" for base, _ in m) for m in polynomial):
        left = to_term({m: c for m, c in polynomial.items() if c > 0 or m not in logarithms})
        right = to_term({m: -c for m, c in logarithms.items() if c < 0})
        cost = 0 if len(polynomial) == len(logarithms) else 3
        yield search.step(goal, fuel - cost, rules.compare, left, right, "exp", unused)


def split_atoms(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Distribute a logarithm or a root over the factors of its argument, where these are positive."""
    for node in subterms(goal.term):
        if not node.variables or not (node.op == "log" or (node.op == "pow" and node.args[1].value.q > 1)):
            continue
        constant, parts = factors(node.args[0])
        signs = {part: search.sign(goal, part) for part in parts}
        if list(parts.values()) == [1] or 0 in signs.values() or not parts:
            continue
        powers = [(const(abs(constant)), 1), *((simplified(signs[part] * part), k) for part, k in parts.items())]
        if node.op == "log":
            new, order = apply("add", *(k * apply("log", base) for base, k in powers)), ("exp", fmpq(1))
        else:
            new = apply("mul", *(base ** (node.args[1] * k) for base, k in powers))
            order = ("pow", fmpq(node.args[1].value.q))
        if not identical(node, new):

            def compared(part: Goal, left: Term, right: Term, order: tuple[str, fmpq] = order) -> Proof | None:
                return search.with_value(
                    part, 0, lambda known: search.step(known, 0, rules.compare, left, right, *order)
                )

            steps = [partial(compared, left=node, right=new), partial(compared, left=new, right=node)]
            yield search.step(goal, fuel, rules.equal, node, new, then=[*steps, partial(search.prove, fuel=fuel)])
            return


def complete_a_square(search: Search, goal: Goal, fuel: int) -> Attempts:
    """A*x^2 + B*x + C is A*(x + B/(2A))^2 plus a remainder without x."""
    polynomial = normal(goal.term)
    for name in sorted(goal.term.variables):
        x = var(name)
        groups = grouped(polynomial, lambda base, name=name: name in base.variables)  # type: ignore[misc]
        if ((x, 2),) in groups and set(groups) <= {(), ((x, 1),), ((x, 2),)}:
            a, b, c = (to_term(groups.get(key, {})) for key in (((x, 2),), ((x, 1),), ()))
            rest = simplified(c - b**2 / (4 * a))
            if search.plausible(goal.about(a, True)) and search.plausible(goal.about(rest, goal.strict)):
                whole = apply("add", rest, a * (x + simplified(b / (2 * a))) ** 2)
                yield search.as_signs(goal, fuel - bool(a.variables), whole, [0] if goal.strict else [])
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
