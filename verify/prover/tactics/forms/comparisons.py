"""Tactics that get rid of roots, exponentials and logarithms by comparing two sides."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import Monomial, identical, normal, product, scaled, single, to_term, total
from verify.kernel.reals.intervals import INF, NEG_INF, REALS
from verify.kernel.reals.terms import Term, apply, const, substitute, subterms, var
from verify.prover.search import Attempts, Proof, Prover, Search
from verify.prover.suggestions.algebra import (
    bases,
    difficulty,
    factors,
    grouped,
    linear_parts,
    monomial_term,
    simplified,
)
from verify.prover.tactics.facts.premises import live_facts, range_of


def quotients(search: Search, goal: Goal) -> Iterator[tuple[Term, Term]]:
    """(divisor, quotient) pairs that free a logarithm or an arctangent of its coefficient, or a summand of its
    exponentials or powers, so that a derivative gets rid of it."""
    polynomial = normal(goal.term)
    for atom in bases(polynomial):
        groups = grouped(polynomial, lambda base, atom=atom: base is atom)  # type: ignore[misc]
        if atom.op in ("log", "atan", "erfc") and atom.variables and set(groups) <= {(), ((atom, 1),)}:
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


def in_one_exponential(search: Search, goal: Goal, fuel: int, domain: Goal) -> Attempts:
    """Where x runs to infinity and occurs only in powers of one exponential, take that as the variable, near 0."""
    if len(goal.term.variables) != 1:
        return
    [name] = goal.term.variables
    lines = {
        node: linear_parts(node.args[0], name) for node in subterms(goal.term) if node.op == "exp" and node.variables
    }
    (lo, hi), u = domain.box.get(name, REALS), var(name + "_")
    rates = {node: line for node, line in lines.items() if line}
    if not rates or hi is not INF or lo is NEG_INF or u.name in goal.variables():
        return
    rate = next(iter(rates.values()))[0]
    rate = simplified(-search.sign(domain, rate) * rate)
    powers = {node: apply("exp", offset) * u ** simplified(slope / rate) for node, (slope, offset) in rates.items()}
    lemma, small = substitute(goal.term, powers), apply("exp", rate * var(name))
    if lemma.variables == u.variables and all(node.op != "power" for node in subterms(lemma)):
        most = range_of(domain, small).hi
        premises = [(u, True), *([] if most is INF else [(const(most) - u, False)])]
        yield search.step(goal, fuel, rules.instance, lemma, premises, [(u.name, small)])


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
            new = apply("add", *(k * apply("log", base) for base, k in powers))
        else:
            new = apply("mul", *(base ** (node.args[1] * k) for base, k in powers))
        if not identical(node, new):
            yield equal_by_comparing(search, goal, fuel, node, new, partial(search.prove, fuel=fuel))
            return


def equal_by_comparing(search: Search, goal: Goal, fuel: int, old: Term, new: Term, then: Prover) -> Proof | None:
    """Replace a logarithm or a root by a term with the same exponential or power."""
    order = ("exp", fmpq(1)) if old.op == "log" else ("pow", fmpq(old.args[1].value.q))

    def compared(left: Term, right: Term, part: Goal) -> Proof | None:
        return search.with_value(part, 0, lambda known: search.step(known, 0, rules.compare, left, right, *order))

    steps: list[Prover] = [partial(compared, old, new), partial(compared, new, old), then]
    return search.step(goal, fuel, rules.equal, old, new, then=steps)


def like_the_facts(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Exponentiate a goal whose facts speak of exponentials, or take its logarithm when they speak of logarithms."""
    polynomial = normal(goal.term)
    seen = {base.op for term, _ in live_facts(goal) for base in bases(normal(term)) if base.variables}
    left, right = (to_term({m: sign * c for m, c in polynomial.items() if sign * c > 0}) for sign in (1, -1))
    for function in sorted({"exp", "log"} & seen - {base.op for base in bases(polynomial)}):
        yield search.step(goal, fuel - 1, rules.compare, left, right, function, fmpq(1))
