"""What terms mean, written without the kernel: random syntax trees, and evaluators for them and for kernel terms."""

import math
import operator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from itertools import product

from flint import fmpq

from verify.kernel.logic import terms as tm
from verify.kernel.logic.types import BOOL, NAT, REAL, function, make_type
from verify.kernel.reals.parser import parse_term

ANY = make_type("'a")
NATS, REALS, PAIR = make_type("list", NAT), make_type("list", REAL), make_type("*", NAT, REAL)
FUNCTIONS = [function(NAT, NAT), function(NAT, REAL), function(REAL, REAL), function(ANY, BOOL), function(NAT, BOOL)]
TYPES = [BOOL, NAT, REAL, ANY, NATS, REALS, PAIR, *FUNCTIONS, function(NAT, function(NAT, REAL))]
_SMALLER = {REAL: NAT, REALS: NATS, function(NAT, REAL): function(NAT, NAT)}
_RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_FORMULAS = {"1/x0": lambda x, y: 1 / Fraction(x), "abs(x0)": lambda x, y: abs(x), "max(x0, x1)": max}
_NO_VALUE = Fraction(7, 3)  # any number would do, as nothing may be proved about it


class UnknownError(Exception):
    """The samples do not settle the value."""


@dataclass(frozen=True, eq=False)
class Function:
    domain: object
    at: object


@cache
def samples(kind):
    """Some values of the type. They are all of them if it `is_finite`. Pairs and lists are tuples."""
    if kind.name == "*":
        return list(product(*(samples(part)[:3] for part in kind.args)))
    if kind.name == "list":
        first, second, *_ = samples(kind.args[0]) * 2
        return [(), *((item,) for item in samples(kind.args[0])), (second, first), (first, first)]
    if kind.name == "->":
        point, results = samples(kind.args[0])[0], samples(kind.args[1])[:3]
        steps = [lambda x, a=a, b=b: a if _equal(x, point, False) else b for a, b in product(results, results)]
        return [Function(kind.args[0], step) for step in steps]
    real = [0, Fraction(-1, 2), 1, Fraction(1, 2), -1, 2]
    return {"bool": [False, True], "nat": [0, 1, 2, 3], "real": real, "[]": [()]}.get(kind.name, ["this", "that"])


def is_finite(kind):
    return kind in (BOOL, ANY, function(ANY, BOOL))


def inhabits(value, kind):
    if kind.name == "->":
        return value.domain is kind.args[0] and all(inhabits(value.at(x), kind.args[1]) for x in samples(value.domain))
    if kind.name == "*":
        return all(map(inhabits, value, kind.args))
    if kind.name == "list":
        return all(inhabits(item, kind.args[0]) for item in value)
    if kind in (NAT, REAL):
        return type(value) in (int, Fraction) and (kind is REAL or (value >= 0 and value.denominator == 1))
    return value in samples(kind)


def _every(kind, holds, exact):
    """Unless the answer must be `exact`, the samples stand for the whole type."""
    if not all(map(holds, samples(kind))):
        return False
    if exact and not is_finite(kind):
        raise UnknownError
    return True


def _equal(a, b, exact):
    if isinstance(a, Function):
        return _every(a.domain, lambda x: _equal(a.at(x), b.at(x), exact), exact)
    if isinstance(a, tuple):
        return len(a) == len(b) and all(_equal(x, y, exact) for x, y in zip(a, b, strict=True))
    return a == b


def alike(a, b):
    return _equal(a, b, False)


def _recursion(domain, base, step):
    def at(x):
        if domain is not NAT:
            return step.at(x[1:]).at(at(x[1:])).at(x[0]) if x else base
        if x > 8:
            raise UnknownError
        return step.at(x - 1).at(at(x - 1)) if x else base

    return Function(domain, at)


def tree(rng, kind, depth):
    """A random tree whose value has the type. There are few names, so binders often hide other variables."""

    def sub(inner):
        return tree(rng, inner, depth - 1)

    if kind in _SMALLER and rng.random() < 0.2:
        return tree(rng, _SMALLER[kind], depth)
    variable = ("var", rng.choice("xxy"), kind)
    if depth <= 0:
        constants = {BOOL: [True, False], NAT: [0, 1, 2], REAL: [-1, Fraction(1, 2), 2], NATS: [()], REALS: [()]}
        return ("constant", rng.choice(constants[kind])) if kind in constants and rng.random() < 0.35 else variable
    other = rng.choice(TYPES[:8])
    forms = [
        lambda: variable,
        lambda: ("if", sub(BOOL), sub(kind), sub(kind)),
        lambda: ("apply", ("fun", rng.choice("xy"), other, sub(kind)), sub(other)),
    ]
    forms += [lambda f=f: ("apply", sub(f), sub(f.args[0])) for f in TYPES[7:] if f.args[1] is kind]
    if kind in (NAT, REAL):
        forms += [lambda op=op: (op, sub(kind), sub(kind)) for op in ("+", "*")]
        forms += [lambda: ("first" if kind is NAT else "second", sub(PAIR))]
        forms += [lambda: ("apply", recursion(rng, domain := rng.choice([NAT, NATS]), kind), sub(domain))]
    if kind is REAL:
        forms += [lambda: ("-", sub(REAL), sub(REAL)), lambda: (rng.choice([*_FORMULAS]), sub(REAL), sub(REAL))]
    if kind is BOOL:
        forms += [lambda: (rng.choice(["and", "->"]), sub(BOOL), sub(BOOL)), lambda: ("not", sub(BOOL))]
        forms += [lambda: (rng.choice([*_RELATIONS]), sub(REAL), sub(REAL))] * 2
        forms += [lambda: (rng.choice(["=", "!="]), sub(both := rng.choice(TYPES)), sub(both))] * 2
        forms += [lambda: ("forall", rng.choice("xy"), other, sub(BOOL))]
    if kind.name == "list":
        forms += [lambda: ("::", sub(kind.args[0]), sub(kind))] * 2
    if kind.name == "*":
        forms += [lambda: ("pair", *map(sub, kind.args))] * 2
    if kind.name == "->":
        forms += [lambda: ("fun", rng.choice("xy"), kind.args[0], sub(kind.args[1]))] * 3
    return rng.choice(forms)()


def recursion(rng, domain, result):
    """A closed definition by recursion on numbers or on lists."""
    parameters = [("x", domain), ("before", result), *([] if domain is NAT else [("x", NAT)])]
    body = ("+", ("*", ("constant", rng.randrange(3)), ("var", "before", result)), ("var", "x", NAT))
    step = reduce(lambda inner, parameter: ("fun", *parameter, inner), reversed(parameters), body)
    return "recursion", domain, ("constant", rng.randrange(3)), step


def meaning(node, values):
    """The value of a tree, where `values(name, type)` gives those of its variables."""
    op, *args = node
    if op in ("constant", "var"):
        return args[0] if op == "constant" else values(*args)
    if op in ("fun", "forall"):
        name, kind, body = args

        def at(x):
            return meaning(body, lambda *other: x if other == (name, kind) else values(*other))

        return Function(kind, at) if op == "fun" else _every(kind, at, False)
    if op == "recursion":
        return _recursion(args[0], meaning(args[1], values), meaning(args[2], values))
    a, b, c, *_ = [*(meaning(arg, values) for arg in args), None, None]
    if op in _FORMULAS:
        return _NO_VALUE if (op, a) == ("1/x0", 0) else _FORMULAS[op](a, b)
    simple = {"+": operator.add, "-": operator.sub, "*": operator.mul, "and": operator.and_, "=": alike, **_RELATIONS}
    if op in simple:
        return simple[op](a, b)
    return {
        "if": lambda: b if a else c,
        "apply": lambda: a.at(b),
        "not": lambda: not a,
        "->": lambda: not a or b,
        "!=": lambda: not alike(a, b),
        "::": lambda: (a, *b),
        "pair": lambda: (a, b),
        "first": lambda: a[0],
        "second": lambda: a[1],
    }[op]()


def built(node):
    """The kernel's term for a tree."""
    op, *args = node
    if op == "constant":
        if type(value := args[0]) in (bool, tuple):
            return {True: tm.TRUE, False: tm.FALSE, (): tm.EMPTY}[value]
        return tm.number(fmpq(value.numerator, value.denominator))
    if op == "var":
        return tm.var(*args)
    if op in ("fun", "forall"):
        return (tm.fun if op == "fun" else tm.forall)([tm.var(*args[:2])], built(args[2]))
    if op == "recursion":
        return tm.defined("c", built(args[1]), built(args[2]))
    parts = [built(arg) for arg in args]
    if op in _FORMULAS:
        formula = parse_term(op)
        return tm.elementary("value", formula, *parts[: len(formula.variables)])
    if op in (*_RELATIONS, "=", "!="):
        return tm.compare(parts[0], op, parts[1])
    if op in ("first", "second"):
        return tm.parts(*parts)[op == "second"]
    constructors = {"+": tm.add, "-": tm.sub, "*": tm.mul, "if": tm.choice, "apply": tm.apply, "not": tm.negate}
    return (constructors | {"and": tm.both, "->": tm.implies, "::": tm.cons, "pair": tm.pair})[op](*parts)


def _fraction(number):
    return Fraction(int(number.p), int(number.q))


def _real(formula, args):
    """Raises `ZeroDivisionError` where the formula has no value."""
    if formula.op in ("var", "const"):
        return args[int(formula.name[1:])] if formula.name else _fraction(formula.value)
    if formula.op == "if":
        return _real(formula.args[1 if _real(formula.args[0], args) >= 0 else 2], args)
    operations = {"add": sum, "mul": math.prod, "max": max, "abs": lambda xs: abs(xs[0])}
    operations["pow"] = lambda xs: Fraction(xs[0]) ** xs[1]
    return operations[formula.op]([_real(arg, args) for arg in formula.args])


def evaluated(term, values, *, exact, stack=()):
    """The value of a kernel term. `stack` holds the values of its bound variables, from the innermost."""

    def of(part, *bound):
        return evaluated(part, values, exact=exact, stack=(*bound, *stack))

    if term.op in ("var", "bound"):
        return values(term.data, term.type) if term.op == "var" else stack[term.data]
    if term.op == "fun":
        return Function(term.data, lambda x: of(term.args[0], x))
    if term.op == "if":
        return of(term.args[1 if of(term.args[0]) else 2])
    args = [of(arg) for arg in term.args]
    if term.op in ("value", "has_value"):
        try:
            value = _real(term.data, args)
        except ZeroDivisionError:
            return term.op == "value" and _NO_VALUE
        return term.op == "has_value" or value
    return {
        "true": lambda: True,
        "false": lambda: False,
        "empty": lambda: (),
        "apply": lambda: args[0].at(args[1]),
        "def": lambda: args[0] if len(args) == 1 else _recursion(term.type.args[0], *args),
        "add": lambda: sum(args),
        "mul": lambda: _fraction(term.data) * math.prod(args),
        ">=": lambda: args[0] >= 0,
        "=": lambda: args[0] == 0,
        "same": lambda: _equal(*args, exact),
        "all": lambda: _every(args[0].domain, args[0].at, exact),
        "cons": lambda: (args[0], *args[1]),
        "pair": lambda: tuple(args),
        "first": lambda: args[0][0],
        "second": lambda: args[0][1],
    }[term.op]()
