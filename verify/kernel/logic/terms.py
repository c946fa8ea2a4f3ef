"""Typed terms in normal form. Terms with the same normal form are one object.

Every constructor checks types and keeps the meaning of its input. A bound variable is the number of binders between
it and its own (a de Bruijn index), so nothing can capture it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, reduce
from hashlib import blake2b
from math import gcd, lcm
from operator import attrgetter
from types import MappingProxyType
from typing import Any

from flint import fmpq

from verify.kernel.logic import types
from verify.kernel.logic.types import BOOL, NAT, NIL, REAL, LogicError, Sealed, Type, function, make_type, require
from verify.kernel.reals import terms as reals

MAX_DEPTH, MAX_SIZE, MAX_PRODUCTS, MAX_DEGREE = 300, 500_000, 20_000, 1_000
Atoms = tuple["Term", ...]  # the factors of a monomial


class Term(Sealed):
    __slots__ = ("args", "data", "depth", "free", "generic", "key", "loose", "op", "reach", "size", "type")
    op: str
    data: Any
    args: tuple[Term, ...]
    type: Type
    free: frozenset[Term]
    loose: frozenset[tuple[int, Type]]  # the bound variables whose binders lie outside this term
    reach: int  # the number of binders that those need
    generic: frozenset[Type]  # its type variables
    size: int
    depth: int
    key: int  # orders terms alike on every platform, as saved proofs depend on the order


class _Draft(Term):
    """A term while its fields are filled in, which is far quicker than getting past the seal for each."""

    __slots__ = ()
    __init__, __setattr__, __delattr__ = object.__init__, object.__setattr__, object.__delattr__  # type: ignore


_TERMS: dict[object, Term] = {}
_NONE: frozenset[Any] = frozenset()
_MOST_SHARED = 32  # keeping every larger set on the way to a wide sum would take quadratic memory
_BY_KEY = attrgetter("key")


def _key(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(errors="replace"), digest_size=8).digest())


@cache
def _formula_key(formula: reals.Term) -> int:
    return _key(" ".join(map(str, (formula.op, formula.name, formula.value, *map(_formula_key, formula.args)))))


@cache  # terms share their sets, which saves time and memory
def _union(a: frozenset[Any], b: frozenset[Any]) -> frozenset[Any]:
    return a if b <= a else b if a <= b else a | b


@cache
def _past_binder(loose: frozenset[tuple[int, Type]], kind: Type) -> frozenset[tuple[int, Type]]:
    require(all(index or used is kind for index, used in loose), "a bound variable has two types")
    return frozenset((index - 1, used) for index, used in loose if index)


def _identity(op: str, data: Any, args: tuple[Term, ...]) -> object:
    """These decide the type too, unless the term is a variable. An `fmpq` is slow to hash."""
    return (int(data.p), int(data.q), args) if op == "mul" else (op, data, args)


def _node(op: str, data: Any, args: tuple[Term, ...], kind: Type) -> Term:
    identity = (op, data, kind) if op in ("var", "bound") else _identity(op, data, args)
    return _TERMS.get(identity) or _TERMS.setdefault(identity, _new(op, data, args, kind))


def _new(op: str, data: Any, args: tuple[Term, ...], kind: Type) -> Term:
    require(type(kind) is Type, "a term needs a type")
    free, loose, generic, size, depth, reach = _NONE, _NONE, kind.variables, 1, 0, 0
    text = f"{op} {_formula_key(data) if type(data) is reals.Term else data} {kind.text}"
    for arg in args:
        if type(arg) is not Term:
            raise LogicError("a term is made of terms")
        if arg.free:
            free = _union(free, arg.free) if len(free) < _MOST_SHARED else free | arg.free
        if arg.loose:
            loose, reach = _union(loose, arg.loose), max(reach, arg.reach)
        if arg.generic:
            generic = _union(generic, arg.generic)
        if arg.depth > depth:
            depth = arg.depth
        size += arg.size
        text += f" {arg.key}"
    if op == "bound":
        loose, reach = frozenset([(data, kind)]), data + 1
    elif op == "fun":
        loose, reach = _past_binder(loose, data), max(reach - 1, 0)
    elif op == "def":
        size = 1
    types.limit(size, MAX_SIZE, "the number of parts in a term")
    types.limit(depth + 1, MAX_DEPTH, "the depth of a term, with its definitions,")
    term: Term = _Draft()
    term.op, term.data, term.args = op, data, args
    term.type, term.generic, term.key = kind, generic, _key(text)
    term.free, term.loose, term.reach = frozenset([term]) if op == "var" else free, loose, reach
    term.size, term.depth = size, depth + 1
    term.__class__ = Term
    return term


def _expect(term: Term, kind: Type) -> None:
    if term.type is not kind and not types.within(term.type, kind):
        raise LogicError(f"expected the type {kind}, found {term.type}")


def _common_type(a: Type, b: Type) -> Type:
    if (kind := types.join(a, b)) is None:
        raise LogicError(f"the types {a} and {b} do not agree")
    return kind


TRUE, FALSE, EMPTY = _node("true", None, (), BOOL), _node("false", None, (), BOOL), _node("empty", None, (), NIL)

# Variables, functions and definitions.


def var(name: str, kind: Type) -> Term:
    require(type(name) is str, "a variable needs a name")
    return _node("var", name, (), kind)


def bound(index: int, kind: Type) -> Term:
    require(type(index) is int and 0 <= index <= MAX_DEPTH, "a bound variable needs an index")
    return _node("bound", index, (), kind)


def apply(head: Term, *args: Term) -> Term:
    for arg in args:
        require(head.type.name == "->", "there are too many arguments")
        _expect(arg, head.type.args[0])
        if head.op == "fun":
            head = _open(head.args[0], arg, 0)
        elif head.op == "if":
            head = choice(head.args[0], apply(head.args[1], arg), apply(head.args[2], arg))
        else:
            head = _node("apply", None, (head, arg), head.type.args[1])
    return head


def _binder(kind: Type, body: Term) -> Term:
    if body.op == "apply" and body.args[1].op == "bound" and body.args[1] is bound(0, kind):  # `fun x. f(x)` is f
        head = body.args[0]
        if head.type.args[0] is kind and all(index for index, _ in head.loose):
            return _shift(head, -1, 0)
    return _node("fun", kind, (body,), function(kind, body.type))


def fun(variables: Sequence[Term], body: Term) -> Term:
    for variable in reversed(variables):
        require(variable.op == "var" and not body.loose, "only a variable can be bound, in a complete term")
        body = _binder(variable.type, _close(body, variable, 0))
    return body


def substitute(term: Term, variables: Sequence[Term], values: Sequence[Term]) -> Term:
    """The values in place of the variables, all at once."""
    return apply(fun(variables, term), *values)


def defined(name: str, body: Term, step: Term | None = None) -> Term:
    """The constant c = body or, with a `step`, the one function c that recursion gives.

    On numbers, c(0) = body and c(n + 1) = step(n, c(n)). On lists, c([]) = body and c(x :: L) = step(L, c(L), x).
    A constant contains its definition. So it cannot occur in it, and no second definition can reach it.
    """
    parts = (body,) if step is None else (body, step)
    require(type(name) is str and not any(part.free or part.loose for part in parts), "a definition must be closed")
    if step is None:
        return _node("def", name, parts, body.type)
    require(step.type.name == "->" and step.type.args[1].name == "->", "the step needs two arguments")
    domain, result = step.type.args[0], step.type.args[1].args[0]
    require(domain is NAT or domain.name == "list", "recursion is on a natural number or a list")
    _expect(body, result)
    _expect(step, function(domain, function(result, result if domain is NAT else function(domain.args[0], result))))
    return _node("def", name, parts, function(domain, result))


# Pairs and lists.


def pair(a: Term, b: Term) -> Term:
    if (a.op, b.op) == ("first", "second") and a.args == b.args:
        return a.args[0]
    return _node("pair", None, (a, b), make_type("*", a.type, b.type))


def parts(term: Term) -> tuple[Term, Term]:
    require(term.type.name == "*", f"expected a pair, found the type {term.type}")
    if term.op == "pair":
        return term.args[0], term.args[1]
    return _node("first", None, (term,), term.type.args[0]), _node("second", None, (term,), term.type.args[1])


def cons(head: Term, tail: Term) -> Term:
    return _node("cons", None, (head, tail), _common_type(make_type("list", head.type), tail.type))


# Numbers, as sums of monomials.


@cache
def monomials(term: Term) -> Mapping[Atoms, fmpq]:
    """A number as a map from products of atoms to their coefficients, none of which is 0."""
    _expect(term, REAL)
    pieces = term.args if term.op == "add" else () if term is ZERO else (term,)
    return MappingProxyType(dict((p.args, p.data) if p.op == "mul" else ((p,), fmpq(1)) for p in pieces))


def _polynomial(items: Iterable[tuple[Atoms, fmpq]]) -> Term:
    """The atoms of each item must be in the order of their keys."""
    total: dict[Atoms, fmpq] = {}
    for atoms, coefficient in items:
        total[atoms] = total[atoms] + coefficient if atoms in total else coefficient
    pieces = sorted([_monomial(atoms, c) for atoms, c in total.items() if c], key=_BY_KEY)
    if len(pieces) < 2:
        return pieces[0] if pieces else ZERO
    return _node("add", None, tuple(pieces), NAT if all(piece.type is NAT for piece in pieces) else REAL)


def _monomial(atoms: Atoms, coefficient: fmpq) -> Term:
    if len(atoms) == 1 and coefficient == 1:
        return atoms[0]
    if known := _TERMS.get(_identity("mul", coefficient, atoms)):
        return known
    types.limit(coefficient.height_bits(), reals.MAX_BITS, "the number of bits in a number")
    types.limit(len(atoms), MAX_DEGREE, "the number of factors in a product")
    whole = coefficient > 0 and coefficient.q == 1 and all(atom.type is NAT for atom in atoms)
    return _node("mul", coefficient, atoms, NAT if whole else REAL)


def number(value: int | fmpq) -> Term:
    require(type(value) in (int, fmpq), "a number must be exact")
    return _polynomial([((), fmpq(value))])


@cache
def add(*terms: Term) -> Term:
    return _polynomial([item for term in terms for item in monomials(term).items()])


@cache
def _times(a: Term, b: Term) -> Term:
    left, right = monomials(a).items(), monomials(b).items()
    types.limit(len(left) * len(right), MAX_PRODUCTS, "the number of terms in an expanded product")
    return _polynomial([(tuple(sorted(x + y, key=_BY_KEY)), c * d) for x, c in left for y, d in right])


def _product(coefficient: fmpq, factors: Sequence[Term]) -> Term:
    require(type(coefficient) is fmpq, "a number must be exact")
    if all(factor.type in (NAT, REAL) and factor.op not in ("add", "mul") for factor in factors):
        return _polynomial([(tuple(sorted(factors, key=_BY_KEY)), coefficient)])
    return mul(number(coefficient), *factors)


def mul(*terms: Term) -> Term:
    return reduce(_times, terms, ONE)


@cache
def sub(a: Term, b: Term) -> Term:
    return _polynomial([*monomials(a).items(), *[(atoms, -c) for atoms, c in monomials(b).items()]])


ZERO = _node("mul", fmpq(0), (), NAT)
ONE, MINUS_ONE = number(1), number(-1)


def constant_value(term: Term) -> fmpq | None:
    return term.data if term.op == "mul" and not term.args else None


def elementary(op: str, formula: reals.Term, *args: Term) -> Term:
    """The `value` of a real formula in x0, x1, ... at these arguments, or whether it `has_value` there.

    Where a formula has no value, `value` is some real number about which nothing can be proved.
    """
    names = [f"x{index}" for index in range(len(args))]
    require(op in ("value", "has_value") and type(formula) is reals.Term, "expected a real formula")
    require(formula.variables == set(names) and formula.op not in ("inf", "-inf"), "the arguments do not fit")
    for arg in args:
        _expect(arg, REAL)
    folded = formula
    if all(constant_value(arg) is not None for arg in args):
        constants = {reals.var(name): reals.const(arg.data) for name, arg in zip(names, args, strict=True)}
        folded = reals.substitute(formula, constants)
    if op == "has_value":
        return TRUE if _is_total(folded) else _node(op, formula, args, BOOL)
    if folded.op == "const":
        return number(folded.value)
    return args[0] if formula.op == "var" else _node(op, formula, args, REAL)


def _is_total(formula: reals.Term) -> bool:
    """Whether the formula has a value everywhere, by its form alone."""
    always = ("const", "var", "pi", "add", "mul", "exp", "sin", "cos", "atan", "abs", "min", "max", "if")
    return all(
        node.op in always or (node.op == "pow" and node.args[1].value.q == 1 and node.args[1].value > 0)
        for node in reals.subterms(formula)
    )


# Statements.


@cache
def sign(op: str, term: Term) -> Term:
    """`term >= 0` or `term = 0`, scaled so that the coefficients are whole and have no common factor."""
    require(op in (">=", "="), "expected >= or =")
    if (value := constant_value(term)) is not None:
        return TRUE if value == 0 or (op == ">=" and value > 0) else FALSE
    items = monomials(term)
    scale = fmpq(lcm(*(int(c.q) for c in items.values())), gcd(*(int(c.p) for c in items.values())))
    if op == "=" and items[min(items, key=lambda atoms: [atom.key for atom in atoms])] < 0:
        scale = -scale
    return _node(op, None, (term if scale == 1 else _times(number(scale), term),), BOOL)


def choice(test: Term, a: Term, b: Term) -> Term:
    """`if test then a else b`. Every connective is a case of it."""
    _expect(test, BOOL)
    kind = _common_type(a.type, b.type)
    if test is TRUE or a is b:
        return a
    if test is FALSE:
        return b
    if (a, b) == (TRUE, FALSE):
        return test
    if a is test and b is negate(test):  # p <-> p
        return TRUE
    if test.op == "if" and (a, b) == (FALSE, TRUE):
        return choice(test.args[0], negate(test.args[1]), negate(test.args[2]))
    if test.op == "if" and test.args[1:] == (FALSE, TRUE):
        return choice(test.args[0], b, a)
    return _node("if", None, (test, a, b), kind)


@cache
def negate(p: Term) -> Term:
    return choice(p, FALSE, TRUE)


def implies(p: Term, q: Term) -> Term:
    return choice(p, q, TRUE)


def both(*statements: Term) -> Term:
    return reduce(lambda rest, p: choice(p, rest, FALSE), reversed(statements), TRUE)


def every(predicate: Term) -> Term:
    require(predicate.type.name == "->" and predicate.type.args[1] is BOOL, "a quantifier needs a statement")
    if predicate.op == "fun" and predicate.args[0] in (TRUE, FALSE):  # no type is empty
        return predicate.args[0]
    return _node("all", None, (predicate,), BOOL)


def forall(variables: Sequence[Term], body: Term) -> Term:
    return reduce(lambda inner, variable: every(fun([variable], inner)), reversed(variables), body)


@cache
def equal(a: Term, b: Term) -> Term:
    """Pairs are equal if their parts are, and functions if their values are."""
    kind = _common_type(a.type, b.type)
    if a is b:
        return TRUE
    if kind is BOOL:
        return choice(a, b, negate(b))
    if kind in (NAT, REAL):
        return sign("=", sub(a, b))
    if kind.name == "*":
        return both(*map(equal, parts(a), parts(b)))
    if kind.name == "->":
        x = bound(0, kind.args[0])
        return every(_binder(x.type, equal(apply(_shift(a, 1, 0), x), apply(_shift(b, 1, 0), x))))
    return _node("same", None, (a, b), BOOL)


def compare(a: Term, op: str, b: Term) -> Term:
    if op in ("=", "==", "!="):
        return negate(equal(a, b)) if op == "!=" else equal(a, b)
    require(op in ("<", "<=", ">", ">="), "expected a comparison")
    weak = sign(">=", sub(a, b) if op in (">=", "<") else sub(b, a))
    return weak if "=" in op else negate(weak)


# Rebuilding and substitution.

_WITHOUT_DATA: dict[str, Callable[..., Term]] = {
    "true": lambda: TRUE,
    "false": lambda: FALSE,
    "empty": lambda: EMPTY,
    "apply": apply,
    "add": add,
    "if": choice,
    "all": every,
    "same": equal,
    "cons": cons,
    "pair": pair,
    "first": lambda term: parts(term)[0],
    "second": lambda term: parts(term)[1],
}


def make(op: str, data: Any, args: Sequence[Term]) -> Term:
    """Any term but a variable, from its parts."""
    if known := _TERMS.get(_identity(op, data, tuple(args))):
        return known
    if data is None and op in _WITHOUT_DATA:
        return _WITHOUT_DATA[op](*args)
    match op:
        case ">=" | "=":
            return sign(op, *args)
        case "value" | "has_value":
            return elementary(op, data, *args)
        case "mul":
            return _product(data, args)
        case "fun":
            return _binder(data, *args)
        case "def":
            return defined(data, *args)
    raise ValueError(f"there is no such term as {op:.40} with {data!r:.40}")


@cache
def _shift(term: Term, by: int, depth: int) -> Term:
    if not by or term.reach <= depth:
        return term
    if term.op == "bound":
        return bound(term.data + by, term.type)
    return make(term.op, term.data, [_shift(arg, by, depth + (term.op == "fun")) for arg in term.args])


@cache
def _open(term: Term, value: Term, depth: int) -> Term:
    if term.reach <= depth:
        return term
    if term.op == "bound":
        return _shift(value, depth, 0) if term.data == depth else bound(term.data - 1, term.type)
    depth += term.op == "fun"
    return make(term.op, term.data, [_open(arg, value, depth) if arg.reach > depth else arg for arg in term.args])


@cache
def _close(term: Term, variable: Term, depth: int) -> Term:
    if variable not in term.free:
        return term
    if term is variable:
        return bound(depth, term.type)
    depth += term.op == "fun"
    return make(term.op, term.data, [_close(arg, variable, depth) if arg.free else arg for arg in term.args])


@cache
def replace(term: Term, old: Term, new: Term) -> Term:
    """`new` in place of each `old`. If neither has a loose index, no binder can capture anything."""
    if term is old:
        return new
    if term.size <= old.size:
        return term
    args = [replace(arg, old, new) if arg.size >= old.size and arg.free >= old.free else arg for arg in term.args]
    return term if tuple(args) == term.args else make(term.op, term.data, args)


@cache
def with_types(term: Term, choices: tuple[tuple[Type, Type], ...]) -> Term:
    """The term with the chosen types in place of its type variables, inside its definitions too."""
    if not term.generic:
        return term
    if term.op in ("var", "bound"):
        return _node(term.op, term.data, (), types.retyped(term.type, dict(choices)))
    data = types.retyped(term.data, dict(choices)) if term.op == "fun" else term.data
    return make(term.op, data, [with_types(arg, choices) for arg in term.args])
