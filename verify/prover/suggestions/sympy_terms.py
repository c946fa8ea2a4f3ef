"""Conversion to and from sympy. sympy simplifies as it builds, so its results are only ever suggestions."""

from contextlib import suppress
from functools import partial, reduce
from itertools import pairwise, product
from typing import Any

from flint import fmpq

from verify.errors import InputError
from verify.kernel.reals.parser import RESERVED, function
from verify.kernel.reals.terms import BINDERS, Relation, Term, apply, const, subterms, var

_FUNCTIONS = {"add": "Add", "mul": "Mul", "pow": "Pow", "power": "Pow", "abs": "Abs", "min": "Min", "max": "Max"}
_FUNCTIONS |= {name: name for name in ("exp", "log", "sin", "cos", "atan", "floor", "erfc", "loggamma", "polygamma")}
_FUNCTIONS |= {"lambertw": "LambertW", "integral": "Integral", "sum": "Sum", "prod": "Product"}
_DEFINED = {name: name for name in ("tan", "asin", "acos", "sinh", "cosh", "tanh", "erf", "log2", "log10")}
_DEFINED |= {name: name for name in ("gamma", "factorial", "binomial")}
_DEFINED |= {"ceiling": "ceil", "Exp1": "e", "EulerGamma": "euler_gamma"}
_OPS = {name: op for op, name in _FUNCTIONS.items()} | {"Pi": "pi", "Infinity": "inf", "NegativeInfinity": "-inf"}
_SIGNS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "zero": "==", "nonzero": "!="}


def to_sympy(term: Term) -> Any:
    import sympy

    done: dict[Term, Any] = {}
    for node in subterms(term):
        args = [to_sympy(arg) if node.op in BINDERS else done[arg] for arg in node.args]
        if node.op == "const":
            done[node] = sympy.Rational(int(node.value.p), int(node.value.q))
        elif node.op == "var":
            done[node] = sympy.Symbol(node.name, real=True)
        elif node.op == "if":
            done[node] = sympy.Piecewise((args[1], args[0] >= 0), (args[2], True))
        elif node.op in BINDERS:
            done[node] = getattr(sympy, _FUNCTIONS[node.op])(args[0], tuple(args[1:]))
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
    is_sympys = str(type(expression).__module__).startswith("sympy.")
    if _OPS.get(kind) in BINDERS:
        if is_sympys and all(len(limit) == 3 for limit in expression.limits):
            return reduce(partial(_bound_by, _OPS[kind]), expression.limits, from_sympy(expression.function))
    elif kind == "Piecewise":
        return _piecewise(expression.args)
    elif kind in _DEFINED and is_sympys:
        return function(_DEFINED[kind], *map(from_sympy, expression.args))
    elif kind in _OPS and is_sympys:
        op, args = _OPS[kind], [from_sympy(arg) for arg in expression.args]
        return reduce(lambda a, b: apply(op, a, b), args) if op in ("min", "max") else apply(op, *args)
    raise InputError(f"the formula language has no counterpart of sympy's {kind} in {expression}")


def _bound_by(op: str, body: Term, limit: Any) -> Term:
    """Where the limits are reversed, sympy's sum is minus that of the terms between them, and not empty."""
    x, a, b = map(from_sympy, limit)
    if op == "integral" and limit[0].is_integer:
        raise InputError(f"the variable {x} of an integral is declared to be an integer")
    forward = apply(op, body, x, a, b)
    if op == "integral" or b.op == "inf" or (limit[2] - limit[1] + 1).is_nonnegative:
        return forward
    backward = apply(op, body, x, b + 1, a - 1)
    return apply("if", b + 1 - a, forward, -backward if op == "sum" else 1 / backward)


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
    conditions = {symbol: _assumptions(symbol) for symbol in symbols}
    return [relation for symbol in symbols if symbol in free for relation in conditions[symbol]]


def _assumptions(symbol: Any) -> list[Relation]:
    """The conditions that say all that is assumed of a real symbol. Any other assumption is refused."""
    import sympy

    with suppress(ValueError):  # its assumptions rule out that it is real
        assumed = sympy.Symbol("x", **({"real": True} | symbol.assumptions0)).assumptions0
        for kind, sign in product(("real", "integer", "even", "odd"), ("real", *_SIGNS)):
            if (kind, sign) != ("odd", "zero") and assumed == sympy.Symbol(
                "x", **{kind: True, sign: True}
            ).assumptions0:
                return _conditions(symbol, kind, sign)
    raise InputError(f"variables are reals or integers, but the symbol {symbol} is declared with more than a sign")


def _conditions(symbol: Any, kind: str, sign: str) -> list[Relation]:
    if kind == sign:
        return []
    x = from_sympy(symbol)
    wholes = {"real": [], "integer": [x], "even": [x, x / 2], "odd": [x, (x + 1) / 2]}[kind]
    signs = [_relation(x, _SIGNS[sign], const(0))] if sign in _SIGNS else []
    return [*(Relation(apply("floor", whole), ">=", whole) for whole in wholes), *signs]
