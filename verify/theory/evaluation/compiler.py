"""Turns a term into a closure, once for each process. What depends on the instance is in the environment."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from operator import itemgetter
from typing import Any

from flint import fmpq

from verify.kernel.logic import terms as tm
from verify.kernel.logic.terms import FALSE, TRUE, Atoms, Term
from verify.kernel.logic.types import BOOL, NAT, REAL, Type, join
from verify.kernel.reals.terms import MAX_BITS
from verify.theory.evaluation import elementary, quantifiers
from verify.theory.evaluation.library import LOOPS, SEARCHES, Equality, library_name
from verify.theory.evaluation.numbers import RATIONAL, Number, is_zero, nonnegative, unknown
from verify.theory.evaluation.truth import Doubt, Truth, UndecidedError, choose, conjunction, settled
from verify.theory.evaluation.values import Code, Context, Env, Naturals, OutOfWorkError, natural

_CONSTANTS = {"true": True, "false": False, "empty": ()}
_STRIDE = 16  # a deep recursion is first run from the bottom, this many levels at a time


@cache
def compiled(term: Term) -> Code:
    match term.op:
        case "var":
            return lambda env: env[1][term]
        case "bound":
            return itemgetter(-1 - term.data)
        case "true" | "false" | "empty":
            constant = _CONSTANTS[term.op]
            return lambda _: constant
        case "def" | "apply":
            return _application(*quantifiers.spine(term))
        case "add" | "mul":
            return _polynomial(term)
        case "if":
            return _choice(term)
        case "all":
            return _quantifier(term.args[0])
        case "fun" if term.data is NAT and term.args[0] is FALSE:
            return lambda _: Naturals()
    return _operation(term, *map(compiled, term.args))


def _operation(term: Term, *parts: Code) -> Code:
    match term.op, parts:
        case "fun", [body]:
            return lambda env: lambda x: body((*env, x))
        case "pair", [first, second]:
            return lambda env: (first(env), second(env))
        case "first" | "second", [pair]:
            index = int(term.op == "second")
            return lambda env: pair(env)[index]
        case "cons", [head, tail]:
            return lambda env: (head(env), *tail(env))
        case ">=" | "=", [number]:
            return _comparison(nonnegative if term.op == ">=" else is_zero, number)
        case "same", [first, second]:
            equal = equality(join(term.args[0].type, term.args[1].type))
            return lambda env: equal(env[0], first(env), second(env))
    evaluate, formula = elementary.value if term.op == "value" else elementary.has_value, term.data
    return lambda env: evaluate(formula, [part(env) for part in parts], env[0].exp)


def _comparison(test: Callable[[Number], Truth], number: Code) -> Code:
    def compare(env: Env) -> Truth:
        try:
            return test(number(env))
        except UndecidedError as error:
            return Doubt(str(error))

    return compare


@cache
def equality(kind: Type) -> Equality:
    if kind.name == "[]":
        return lambda *_: True
    if kind.name == "list":
        equal = equality(kind.args[0])
        return lambda context, a, b: len(a) == len(b) and conjunction(map(partial(equal, context), a, b))
    code = compiled(tm.equal(tm.bound(1, kind), tm.bound(0, kind)))
    return lambda context, a, b: a is b or code((context, None, a, b))


def _choice(term: Term) -> Code:
    test, first, second = map(compiled, term.args)
    kind = term.type

    def branch(env: Env) -> Any:
        truth = test(env)
        if truth is True:
            return first(env)
        if truth is False:
            return second(env)
        if kind is BOOL:
            return choose(truth, quantifiers.attempt(first, env), quantifiers.attempt(second, env))
        if type(truth) is Doubt and kind is REAL:
            return unknown(truth.reason)
        return first(env) if settled(truth) else second(env)

    return branch


def _polynomial(term: Term) -> Code:
    monomials = tm.monomials(term)
    uses = Counter(atom for atoms in monomials for atom in atoms)
    # Expanding a product repeats its factors. One with a loop inside is worth remembering.
    codes = {atom: _remembered(atom) if uses[atom] > 1 and _has_loop(atom) else compiled(atom) for atom in uses}
    return _factored(dict(monomials), codes)


def _factored(monomials: dict[Atoms, fmpq], codes: dict[Term, Code]) -> Code:
    """Common factors are taken out again, so that (a - a) / 0 is 0 times an unknown number."""
    start = _narrowed(monomials.pop((), fmpq(0)))
    products: list[tuple[Number, list[Code]]] = []
    while True:
        uses = Counter(atom for atoms in monomials for atom in dict.fromkeys(atoms))
        if not (shared := [atom for atom in uses if uses[atom] > 1]):
            break
        common = max(shared, key=lambda atom: (atom.op == "value", uses[atom]))
        rest = {_without(atoms, common): monomials.pop(atoms) for atoms in list(monomials) if common in atoms}
        products.append((1, [codes[common], _factored(rest, codes)]))
    for atoms, coefficient in monomials.items():
        products.append((_narrowed(coefficient), [codes[atom] for atom in sorted(atoms, key=_cost)]))

    def total(env: Env) -> Number:
        result = start
        for product, factors in products:
            for factor in factors:
                product = product * factor(env)
                if not product:
                    break
            else:
                result = result + product
        return result

    return total if products else lambda _: start


def _without(atoms: Atoms, atom: Term) -> Atoms:
    index = atoms.index(atom)
    return atoms[:index] + atoms[index + 1 :]


def _narrowed(number: fmpq) -> int | fmpq:
    return int(number) if number.q == 1 else number


@cache
def _has_loop(term: Term) -> bool:
    return term.op == "fun" or (term.op != "def" and any(map(_has_loop, term.args)))


def _is_set(kind: Type) -> bool:
    return kind.name == "->" and (kind.args[1] is BOOL or _is_set(kind.args[1]))


def _cost(atom: Term) -> tuple[bool, bool, bool, int]:
    """A factor 0 saves the later ones. Loops cost most, a question to a bound set doubles a quantifier's cases, and
    indicators are often 0."""
    asks = any(_is_set(kind) for _, kind in atom.loose)
    return _has_loop(atom), asks, atom.op != "if", atom.size


def _remembered(term: Term) -> Code:
    """The same object whenever the term's variables are the same, so that a function can be part of a key."""
    code = compiled(term)
    variables = [compiled(variable) for variable in (*term.free, *(tm.bound(*index) for index in term.loose))]

    def recall(env: Env) -> Any:
        key, memory = (term, *[variable(env) for variable in variables]), env[0].memory
        if (value := memory.get(key)) is None:
            value = memory[key] = code(env)
        return value

    return recall


def _quantifier(predicate: Term) -> Code:
    code, kind = compiled(predicate), predicate.type.args[0]
    x = tm.var("#quantified", kind)
    if not (found := next(quantifiers.ranges(tm.apply(predicate, x), False, x), None)):
        return lambda env: quantifiers.over_type(env[0], code(env), kind)
    bound, values = compiled(found[0]), found[1]
    body = compiled(_past_guard(predicate, x, found[0]))

    def every(env: Env) -> Truth:
        try:
            items = values(bound(env))
        except UndecidedError:
            return quantifiers.over_type(env[0], code(env), kind)
        return quantifiers.over_items(env[0], body(env), items)

    return every


def _past_guard(predicate: Term, x: Term, bound: Term) -> Term:
    """The predicate without its guard `x < bound` or `x in bound`, which every item of that range meets."""
    if predicate.op == "fun" and (body := predicate.args[0]).op == "if":
        guard, first, second = tm.apply(tm.make("fun", x.type, body.args[:1]), x), *body.args[1:]
        head, args = quantifiers.spine(guard)
        if second is TRUE and library_name(head) in ("member", "possible") and args == [bound, x]:
            return tm.make("fun", x.type, [first])
        if first is TRUE and x.type is bound.type is NAT and guard is tm.compare(x, ">=", bound):
            return tm.make("fun", x.type, [second])
    return predicate


def _application(head: Term, args: list[Term]) -> Code:
    if head.op != "def":
        function, codes = compiled(head), [compiled(arg) for arg in args]
        if len(codes) == 1:
            (argument,) = codes
            return lambda env: function(env)(argument(env))
        arguments = _together(args, codes)
        return lambda env: _applied(function(env), arguments(env))
    arity, call = _definition(head)
    is_loop = library_name(head) in (*LOOPS, *SEARCHES)
    codes = [_remembered(arg) if arg.op == "fun" and not is_loop else compiled(arg) for arg in args]
    arguments = _together(args, codes)
    if len(codes) != arity:
        return lambda env: _Partial(env[0], arity, call, ()).applied(arguments(env))
    if arity == 2:
        first, second = codes
        return lambda env: call(env[0], first(env), second(env))
    return lambda env: call(env[0], *arguments(env))


def _together(args: list[Term], codes: list[Code]) -> Code:
    """All the arguments' values. Most calls only pass variables on, and one lookup fetches them all."""
    if len(args) > 1 and all(arg.op == "bound" for arg in args):
        return itemgetter(*(-1 - arg.data for arg in args))
    return lambda env: [code(env) for code in codes]


def _applied(function: Any, args: Sequence[Any]) -> Any:
    if type(function) is _Partial:
        return function.applied(args)
    for arg in args:
        function = function(arg)
    return function


@dataclass(eq=False, slots=True)
class _Partial:
    """A definition with its first arguments. Equal ones are one object."""

    context: Context
    arity: int
    call: Callable[..., Any]
    args: tuple[Any, ...]

    def __call__(self, arg: Any) -> Any:
        return self.applied([arg])

    def applied(self, more: Sequence[Any]) -> Any:
        args = (*self.args, *more)
        if len(args) == self.arity:
            return self.call(self.context, *args)
        if len(args) > self.arity:
            return _applied(self.call(self.context, *args[: self.arity]), args[self.arity :])
        return self.context.memory.setdefault((self.call, args), _Partial(self.context, self.arity, self.call, args))


def _parameters(kind: Type) -> list[Type]:
    return [kind.args[0], *_parameters(kind.args[1])] if kind.name == "->" else []


def _with_all_arguments(function: Term) -> Code:
    """Code for a closed function, which finds the arguments as the last bound variables."""
    kinds = _parameters(function.type)
    return compiled(tm.apply(function, *(tm.bound(len(kinds) - 1 - at, kind) for at, kind in enumerate(kinds))))


@cache
def _definition(constant: Term) -> tuple[int, Callable[..., Any]]:
    """The number of arguments, and a function of the context and these."""
    name, kinds = library_name(constant), _parameters(constant.type)
    if name in LOOPS:
        return LOOPS[name]
    if name in SEARCHES:
        return 2, partial(SEARCHES[name], equality(kinds[1]))
    body, *step = map(_with_all_arguments, constant.args)

    def call(context: Context, *args: Any) -> Any:
        key = constant, args
        if (value := context.memory.get(key)) is None:
            context.spend(1)
            value = context.memory[key] = recur(context, *args) if step else body((context, None, *args))
        return value

    def recur(context: Context, first: Any, *others: Any) -> Any:
        on_numbers = kinds[0] is NAT
        first = natural(first) if on_numbers else tuple(first)
        size = first if on_numbers else len(first)
        if not size:
            return body((context, None, *others))
        smaller, heads = (first - 1, ()) if on_numbers else (first[1:], first[:1])
        if size % _STRIDE == 0:
            warm_up(context, first, size, others)
        before = _Partial(context, len(kinds), call, (smaller,)).applied([])
        value = step[0]((context, None, smaller, before, *heads, *others))
        if type(value) in RATIONAL and fmpq(value).height_bits() > MAX_BITS:
            raise OutOfWorkError(f"a number needs more than {MAX_BITS:,} bits")
        return value

    def warm_up(context: Context, first: Any, size: int, others: tuple[Any, ...]) -> None:
        """Python's stack is short, so the earlier values are remembered first. Other arguments seldom change."""
        context.spend(size // _STRIDE)
        for depth in range(_STRIDE, size, _STRIDE):
            with suppress(UndecidedError):
                call(context, depth if kinds[0] is NAT else first[-depth:], *others)

    return len(kinds), call
