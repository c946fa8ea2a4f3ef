"""Loops that compute the library's list functions. A constant gets one only if it is the library's, at some types."""

from collections.abc import Callable
from functools import cache
from typing import Any

from verify.kernel.logic import terms as tm
from verify.kernel.logic.reader import Definition
from verify.kernel.logic.terms import Term
from verify.kernel.logic.types import BOOL, Type, infer
from verify.theory.evaluation.elementary import larger
from verify.theory.evaluation.numbers import Number, is_zero, nonnegative
from verify.theory.evaluation.truth import Truth, choose, conjunction, disjunction, settled
from verify.theory.evaluation.values import Context, Drawn, Naturals, merged, natural
from verify.theory.loading import LIBRARY, Theories

Function = Callable[[Any], Any]
Equality = Callable[[Context, Any, Any], Truth]


@cache
def _constants() -> dict[str, Term]:
    theories = Theories(LIBRARY)
    entries = theories.load(LIBRARY / "expectation.thy").visible.items()
    return {name: entry.constant for name, entry in entries if isinstance(entry, Definition) and entry.constant}


@cache
def library_name(term: Term) -> str | None:
    if term.op != "def" or not (constant := _constants().get(term.data)):
        return None
    choices: dict[Type, Type] = {}
    infer(constant.type, term.type, choices)
    return str(term.data) if _alike(tm.with_types(constant, tuple(choices.items())), term) else None


@cache
def _alike(a: Term, b: Term) -> bool:
    """The same term, except that `p <-> q` may be `q <-> p`. That depends on the order in which types were chosen."""
    if a is b or (a.op, a.data, a.type, len(a.args)) != (b.op, b.data, b.type, len(b.args)):
        return a is b
    is_equivalence = a.op == "if" and a.type is BOOL and a is tm.equal(*a.args[:2])
    return (is_equivalence and b is tm.equal(a.args[1], a.args[0])) or all(map(_alike, a.args, b.args))


def _range(context: Context, n: Number) -> tuple[int, ...]:
    context.spend(natural(n))
    return tuple(range(n - 1, -1, -1))


def _largest(context: Context, items: Any, g: Function) -> Number:
    context.spend(len(items))
    most = 0
    for item in items:
        most = larger(g(item), most)
    return most


def _best(context: Context, items: Any, default: Any, g: Function) -> Any:
    context.spend(len(items))
    most, best = 0, default
    for item in reversed(tuple(items)):
        if not settled(nonnegative(most + (worth := g(item)) * -1)):
            most, best = worth, item
    return best


def _each(context: Context, items: Any, pieces: Function) -> tuple[Any, ...]:
    return _joined(context, *map(pieces, items))


def _joined(context: Context, *pieces: Any) -> tuple[Any, ...]:
    context.spend(len(pieces) + sum(map(len, pieces)))
    return tuple([item for piece in pieces for item in piece])


def _is_distribution(context: Context, distribution: Any) -> Truth:
    context.spend(len(merged(distribution)))
    total = sum(p for p, _ in merged(distribution))
    return conjunction([_has_no_negative_weight(distribution), is_zero(total + -1)])


def _has_no_negative_weight(distribution: Any) -> Truth:
    if type(distribution) is Drawn:
        parts = distribution.first, *distribution.following.values()
        if all(_has_no_negative_weight(part) is True for part in parts):
            return True
    return conjunction(nonnegative(p) for p, _ in distribution)


def _member(equal: Equality, context: Context, items: Any, x: Any) -> Truth:
    context.spend(1 + len(items) // 8)
    if x in items:  # functions may be equal where no comparison could show it
        return True
    return disjunction(equal(context, x, item) for item in items)


def _possible(equal: Equality, context: Context, distribution: Any, x: Any) -> Truth:
    return _member(equal, context, [outcome for _, outcome in merged(distribution)], x)


def _insert(equal: Equality, context: Context, members: Any, x: Any) -> Function:
    if type(members) is Naturals and type(x) is int:
        return Naturals(members | {x})
    return lambda y: (same := equal(context, y, x)) is True or choose(same, True, members(y))


LOOPS: dict[str, tuple[int, Callable[..., Any]]] = {  # with the number of arguments
    "range": (1, _range),
    "largest": (2, _largest),
    "best": (3, _best),
    "joined": (2, _joined),
    "each": (2, _each),
    "draw": (2, Drawn),
    "is_distribution": (1, _is_distribution),
}
# These compare their second argument, and so need the equality of its type.
SEARCHES: dict[str, Callable[..., Any]] = {"member": _member, "possible": _possible, "insert": _insert}
