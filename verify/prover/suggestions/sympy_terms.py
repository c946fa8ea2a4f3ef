"""Conversion to and from sympy. sympy simplifies as it builds, so its results are only ever suggestions."""

from contextlib import suppress
from functools import reduce
from itertools import pairwise
from typing import Any

from flint import fmpq

from verify.errors import InputError
from verify.kernel.reals.parser import RESERVED
from verify.kernel.reals.terms import Relation, Term, apply, const, subterms, var

_FUNCTIONS = {"add": "Add", "mul": "Mul", "pow": "Pow", "power": "Pow", "abs": "Abs", "min": "Min", "max": "Max"}
_FUNCTIONS |= {name: name for name in ("exp", "log", "sin", "cos", "atan")}
_OPS = {name: op for op, name in _FUNCTIONS.items()} | {"Pi": "pi", "Infinity": "inf", "NegativeInfinity": "-inf"}
_SIGNS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "zero": "==", "nonzero": "!="}


def to_sympy(term: Term) -> Any:
    import sympy

    done: dict[Term, Any] = {}
    for node in subterms(term):
        args = [to_sympy(arg) if node.op == "integral" else done[arg] for arg in node.args]
        if node.op == "const":
            done[node] = sympy.Rational(int(node.value.p), int(node.value.q))
        elif node.op == "var":
            done[node] = sympy.Symbol(node.name, real=True)
        elif node.op == "if":
            done[node] = sympy.Piecewise((args[1], args[0] >= 0), (args[2], True))
        elif node.op == "integral":
            done[node] = sympy.Integral(args[0], tuple(args[1:]))
        elif args:
            done[node] = getattr(sympy, _FUNCTIONS[node.op])(*args)
        else:
            done[node] = {"pi": sympy.pi, "inf": sympy.oo, "-inf": -sympy.oo}[node.op]
    return done[term]


def from_sympy(expression: Any) -> Term:
    """The term for a sympy expression. Floats are refused."""
    kind = type(expression).__name__
    if not hasattr(expression, "is_Rational"):
        return const(expression)
    if expression.is_Rational:
        return const(fmpq(expression.p, expression.q))
    if expression.is_Symbol:
        if expression.name in RESERVED or not expression.name.isidentifier() or expression.is_Dummy:
            raise InputError(f"the symbol {expression.name!r} cannot be a variable; give it a plain, unreserved name")
        return var(expression.name)
    if expression.is_Float:
        raise InputError(f"{expression} is a float, not an exact number; use sympy.Rational or text")
    if kind == "Integral":
        limits = [limit for limit in expression.limits if len(limit) == 3]
        if len(limits) == len(expression.limits):
            body = from_sympy(expression.function)
            return reduce(lambda inner, limit: apply("integral", inner, *map(from_sympy, limit)), limits, body)
    elif kind == "Piecewise":
        return _piecewise(expression.args)
    elif kind == "Exp1":
        return apply("exp", 1)
    elif kind == "tan":
        return apply("sin", angle := from_sympy(expression.args[0])) / apply("cos", angle)
    elif kind in _OPS and str(type(expression).__module__).startswith("sympy."):
        op, args = _OPS[kind], [from_sympy(arg) for arg in expression.args]
        return reduce(lambda a, b: apply(op, a, b), args) if op in ("min", "max") else apply(op, *args)
    raise InputError(f"the formula language has no counterpart of sympy's {kind} in {expression}")


def _piecewise(pieces: Any) -> Term:
    (value, condition), *rest = pieces
    if type(condition).__name__ == "BooleanTrue":
        return from_sympy(value)
    facts = [fact for relation in relations_from_sympy(condition) for fact in relation.facts()]
    if not rest or len(facts) != 1:
        raise InputError("each condition of a Piecewise must be one inequality, and the last one True")
    [(sign, strict)], first, second = facts, from_sympy(value), _piecewise(rest)
    return apply("if", -sign, second, first) if strict else apply("if", sign, first, second)


def relations_from_sympy(expression: Any) -> list[Relation]:
    if type(expression).__name__ == "And":
        return [relation for part in expression.args for relation in relations_from_sympy(part)]
    if not getattr(expression, "is_Relational", False):
        raise InputError(
            f"expected a relation, found {expression!r:.60}; if sympy or Python has already decided it, "
            "pass it as text or build it with evaluate=False"
        )
    return [_relation(from_sympy(expression.lhs), expression.rel_op, from_sympy(expression.rhs))]


def _relation(left: Term, op: str, right: Term) -> Relation:
    return Relation(apply("abs", left - right), ">", const(0)) if op == "!=" else Relation(left, op, right)


def symbol_conditions(*expressions: Any) -> list[Relation]:
    """The assumptions on the symbols, which sympy has already used in simplifying."""
    given = [expression for expression in expressions if hasattr(expression, "free_symbols")]
    if not given:
        return []
    import sympy

    free = {symbol for expression in given for symbol in expression.free_symbols}
    symbols = sorted({symbol for expression in given for symbol in expression.atoms(sympy.Symbol)}, key=str)
    for first, second in pairwise(symbols):
        if first.name == second.name:
            raise InputError(f"two different symbols are both called {first.name}; rename one")
    conditions = {symbol: _sign_condition(symbol) for symbol in symbols}
    return [relation for symbol in symbols if symbol in free for relation in conditions[symbol]]


def _sign_condition(symbol: Any) -> list[Relation]:
    """The condition that says all that is assumed of a real symbol. Any other assumption is refused."""
    import sympy

    with suppress(ValueError):  # its assumptions rule out that it is real
        assumed = sympy.Symbol("x", **({"real": True} | symbol.assumptions0)).assumptions0
        if assumed == sympy.Symbol("x", real=True).assumptions0:
            return []
        for sign, op in _SIGNS.items():
            if assumed == sympy.Symbol("x", real=True, **{sign: True}).assumptions0:
                return [_relation(from_sympy(symbol), op, const(0))]
    raise InputError(f"variables range over the reals, but the symbol {symbol} is declared with more than a sign")
