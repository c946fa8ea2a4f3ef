"""Limits as a distance s falls to 0, for each fixed value of the other variables in a box."""

from flint import fmpq

from verify.kernel.reals.calculus import derivative, require
from verify.kernel.reals.enclosure import Box
from verify.kernel.reals.identity import normal, to_term
from verify.kernel.reals.integration.orders import Orders
from verify.kernel.reals.terms import ONE, PI, ZERO, Fact, Term, apply, const, subterms, var

_SLOW, _STEEP = fmpq(-1, 1024), fmpq(1024)  # s^_SLOW outgrows a logarithm, and s^_STEEP a falling exponential
_NEAR = fmpq(1, 2**32)
Lead = tuple[fmpq, Term]  # (p, c): the term divided by s^p tends to c, which may be 0


def limit(term: Term, name: str, box: Box) -> tuple[Term, list[Fact]]:
    """The limit of a term that has a value for all small s > 0, and the conditions under which that is right."""
    derivative(term, name)  # refuses a term that may not be continuous where it has a value
    if (order := Orders(name, _NEAR, box).of(term)) and order.power > 0 and order.factor.bounded:
        return ZERO, []
    leads: dict[Term, Lead] = {}
    needed: list[Fact] = []
    for node in subterms(term):
        if name not in node.variables or node.op == "var":
            leads[node] = (fmpq(1), ONE) if node is var(name) else (fmpq(0), node)
        else:
            leads[node] = _of_powers(node, name) or _lead(node, leads, needed)
            needed.append((apply("abs", leads[node][1]), False))
    power, coefficient = leads[term]
    require(power >= 0, "a primitive is not shown to have a limit")
    return coefficient if power == 0 else ZERO, list(dict.fromkeys(needed))


def _of_powers(node: Term, name: str) -> Lead | None:
    """A sum of multiples of powers of s is expanded first, as its leading terms may cancel."""
    polynomial, s = normal(node) if node.op == "add" else {}, var(name)
    if not polynomial or any(base is not s and name in base.variables for row in polynomial for base, _ in row):
        return None
    least = min(dict(row).get(s, 0) for row in polynomial)
    rows = {row: c for row, c in polynomial.items() if dict(row).get(s, 0) == least}
    return const(least).value, to_term({tuple(pair for pair in row if pair[0] is not s): c for row, c in rows.items()})


def _lead_of_product(factors: tuple[Term, ...], leads: dict[Term, Lead]) -> Lead:
    return sum((leads[part][0] for part in factors), fmpq(0)), apply("mul", *(leads[part][1] for part in factors))


def _lead(node: Term, leads: dict[Term, Lead], needed: list[Fact]) -> Lead:
    parts = [leads[arg] for arg in node.args]
    op, (power, c) = node.op, parts[0]
    if op == "add":
        least = min(p for p, _ in parts)
        return least, apply("add", *(c for p, c in parts if p == least))
    if op == "mul":
        return _lead_of_product(node.args, leads)
    if op == "pow":
        return power * node.args[1].value, c ** node.args[1]
    require(len(parts) == 1, f"no limit through {op!r}")
    if op == "log" and power != 0:
        needed.append((c, True))
        return _SLOW, ZERO
    if power >= 0:
        return fmpq(0), apply(op, c if power == 0 else ZERO)
    if op == "exp" and (inner := node.args[0]).op == "mul" and inner.args[-1].op == "log":  # u^k = exp(k*log(u))
        (rate, k), (size, _) = _lead_of_product(inner.args[:-1], leads), leads[inner.args[-1].args[0]]
        if rate == 0 and size != 0:
            needed.append((k * size, True))
            return fmpq(0), ZERO
    if op == "exp":
        needed.append((-c, True))
        return _STEEP, ZERO
    if op in ("atan", "erfc"):
        sign = c / apply("abs", c)
        return fmpq(0), PI / 2 * sign if op == "atan" else 1 - sign
    require(op in ("sin", "cos"), f"no limit through {op!r}")
    return _SLOW, ZERO
