"""Derivatives, and the conditions under which a term has a value."""

from functools import lru_cache

from flint import fmpq

from verify.kernel.reals.terms import BINDERS, ONE, PI, ZERO, Fact, Term, apply, subterms


class RejectedError(Exception):
    """A proof step does not apply. This says nothing about whether the goal is true."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise RejectedError(reason)


def _times(*factors: Term) -> Term:
    return ZERO if ZERO in factors else apply("mul", *factors)


@lru_cache(maxsize=1 << 15)
def derivative(term: Term, name: str) -> Term:
    """The derivative in `name`, wherever both it and `term` have values on an open interval.

    Kinks, jumps, variable exponents, integrals, sums and products that depend on `name` are refused, so a term that
    has a derivative here is also continuous in `name` wherever it has a value.
    """
    if name not in term.variables:
        return ZERO
    op, args = term.op, term.args
    if op == "var":
        return ONE
    if op == "add":
        return apply("add", *(derivative(arg, name) for arg in args))
    if op == "mul":
        return apply("add", *(_times(*args[:i], derivative(arg, name), *args[i + 1 :]) for i, arg in enumerate(args)))
    inner = args[op == "polygamma"]
    match op:
        case "pow":
            outer = _times(args[1], inner ** (args[1] - 1))
        case "exp":
            outer = term
        case "log":
            outer = inner**-1
        case "sin":
            outer = apply("cos", inner)
        case "cos":
            outer = -apply("sin", inner)
        case "atan":
            outer = (1 + inner**2) ** -1
        case "erfc":
            outer = apply("mul", -2, PI ** fmpq(-1, 2), apply("exp", -(inner**2)))
        case "lambertw":
            outer = apply("exp", -term) / (1 + term)
        case "loggamma" | "polygamma":
            outer = apply("polygamma", 0 if op == "loggamma" else args[0] + 1, inner)
        case _:
            raise RejectedError(f"no derivative in {name} through {op!r}")
    return _times(outer, derivative(inner, name))


def own_obligations(node: Term) -> list[Fact]:
    """What gives the node a value once its arguments have one. Only a `power` can have a value without it."""
    if node.op in ("log", "power"):
        return [(node.args[0], True)]
    if node.op in ("loggamma", "polygamma"):
        return [(node.args[-1], True)]
    if node.op == "lambertw":
        return [(node.args[0] + apply("exp", -1), False)]
    if node.op == "pow" and node.args[1].value.q != 1:
        return [(node.args[0], node.args[1].value < 0)]
    return [(apply("abs", node.args[0]), True)] if node.op == "pow" and node.args[1].value <= 0 else []


@lru_cache(maxsize=1 << 12)
def obligations(term: Term) -> tuple[Fact, ...]:
    """Conditions that together give `term` a value. Each has a value itself once the earlier ones hold."""
    if any(node.op in BINDERS for node in subterms(term)):
        raise RejectedError("only its own rules can show that an integral, a sum or a product has a value")
    return tuple(dict.fromkeys(needed for node in subterms(term) for needed in own_obligations(node)))


@lru_cache(maxsize=1 << 12)
def necessities(term: Term) -> tuple[Fact, ...]:
    """Conditions that hold wherever `term` has a value. A branch or a binder's body need not have one there."""
    parts = term.args[:1] if term.op == "if" else term.args[2:] if term.op in BINDERS else term.args
    own = own_obligations(term) if term.op != "power" else []
    return tuple(dict.fromkeys([*(needed for part in parts for needed in necessities(part)), *own]))
