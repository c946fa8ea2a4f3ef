"""One instance: the values of the givens, and the passage between Python's values and those of a computation."""

import gc
from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from inspect import signature
from typing import Any
from zlib import crc32

from flint import arb, fmpq, fmpz

from verify.errors import InputError
from verify.kernel.logic import terms as tm
from verify.kernel.logic.terms import Term
from verify.kernel.logic.types import BOOL, NAT, NIL, REAL, Type, within
from verify.theory.evaluation.compiler import compiled, equality
from verify.theory.evaluation.linear import Linear
from verify.theory.evaluation.numbers import Real, simplified
from verify.theory.evaluation.truth import UndecidedError, disjunction, settled
from verify.theory.evaluation.values import Context, Naturals, OutOfWorkError, Table, merged, table_of
from verify.theory.shapes import short_name

_MOST_SMALL_NUMBERS, _OBJECTS_BEFORE_COLLECTING = 8, 2_000_000
_SHARED: ContextVar[dict[object, Context]] = ContextVar("shared")


@cache
def at_naturals(term: Term) -> Term:
    """The term with `nat` for each type variable."""
    return tm.with_types(term, tuple((kind, NAT) for kind in term.generic))


@contextmanager
def sharing() -> Iterator[None]:
    """The machines that are made meanwhile share what they remember, until the end."""
    contexts: dict[object, Context] = {}
    token, thresholds = _SHARED.set(contexts), gc.get_threshold()
    gc.set_threshold(_OBJECTS_BEFORE_COLLECTING)  # nearly all is kept on purpose, so a search for garbage finds little
    try:
        yield
    finally:
        for context in contexts.values():
            context.memory.clear()  # it refers to its context, and the collector is slow to free so large a cycle
        gc.set_threshold(*thresholds)
        _SHARED.reset(token)


class Machine:
    """Computes terms on one instance, and remembers the values of definitions. `exp` replaces the exponential."""

    def __init__(self, givens: Mapping[Term, object], *, exp: Callable[[fmpq], Any] | None = None) -> None:
        self.context = Context(exp and (lambda x: _number(exp(x), REAL, "the stand-in for exp")))
        self.givens: dict[Term, Any] = {}

        def taken(given: Term) -> Any:
            return self._taken(givens[given], given.type, f"the given {short_name(given)}")

        sizes = [taken(given) + 2 for given in givens if given.type is NAT]
        self.context.small = min(max([self.context.small, *sizes]), _MOST_SMALL_NUMBERS)
        self.context = _SHARED.get({}).setdefault((id(exp), self.context.small), self.context)
        self.givens = {given: taken(given) for given in givens}

    @cached_property
    def seed(self) -> int:
        return crc32(str([_numbers(value) for value in self.givens.values()]).encode())

    def value(self, term: Term, *args: object, merge: bool = False) -> Any:
        """A number is an fmpq, or else a ball, which is NaN if unknown. Other unknown values raise `UndecidedError`.

        With `merge`, a distribution may list an outcome fewer times, with the same total probability.
        """
        value, kind = self._computed(term), at_naturals(term).type
        for arg in args:
            value, kind = value(self._taken(arg, kind.args[0], "the function")), kind.args[1]
        return self._shown(merged(value) if merge else value, kind)

    def _computed(self, term: Term) -> Any:
        if missing := sorted(map(short_name, term.free - self.givens.keys())):
            raise InputError(f"there is no value for {', '.join(missing)}")
        self.context.work = 0
        try:
            return compiled(at_naturals(term))(self.context, self.givens)
        except RecursionError:
            raise OutOfWorkError("the computation is nested too deeply") from None

    def _taken(self, value: Any, kind: Type, name: str) -> Any:
        """A Python value as one of this type."""
        if type(value) is Term and not value.free and _stands_for(value.type, kind):
            return _as_tables(self._computed(value), value.type, kind)
        if kind is NAT or kind is REAL:
            return _number(value, kind, name)
        if kind is BOOL and isinstance(value, bool):
            return value
        if isinstance(value, tuple) and kind.name == "*" and len(value) > 1:
            rest = value[1] if len(value) == 2 else value[1:]
            return self._taken(value[0], kind.args[0], name), self._taken(rest, kind.args[1], name)
        if isinstance(value, list | tuple) and kind.name == "list":
            return tuple(self._taken(item, kind.args[0], name) for item in value)
        if isinstance(value, list | tuple) and kind.name == "->" and kind.args[0] is NAT:
            entries = [self._taken(item, kind.args[1], name) for item in value]
            key = kind, *[(entry.p, entry.q) if type(entry) is fmpq else entry for entry in entries]
            return self.context.memory.setdefault(key, Table(entries, _zero(kind.args[1])).__getitem__)
        if isinstance(value, Set) and kind.name == "->" and kind.args[1] is BOOL:
            members = tuple(self._taken(item, kind.args[0], name) for item in value)
            return Naturals(members) if kind.args[0] is NAT else self._set(members, kind.args[0])
        if callable(value) and kind.name == "->":
            return self._function(value, kind, name, ())
        raise _misfit(value, kind, name)

    def _set(self, members: tuple[Any, ...], kind: Type) -> Callable[[Any], Any]:
        equal = equality(kind)
        return lambda x: disjunction(equal(self.context, x, member) for member in members)

    def _function(self, function: Callable[..., Any], kind: Type, name: str, args: tuple[Any, ...]) -> Any:
        """The function may take its arguments together or one at a time."""
        needs_more = kind.args[1].name == "->" and not _accepts(function, len(args) + 1)

        @cache
        def call(x: Any) -> Any:
            known = (*args, self._shown(x, kind.args[0], whole=int))
            if needs_more:
                return self._function(function, kind.args[1], name, known)
            return self._taken(function(*known), kind.args[1], name)

        return call

    def _shown(self, value: Any, kind: Type, whole: Callable[[int], Any] = fmpq) -> Any:
        """The value for Python code, with `whole` as the class of natural numbers."""
        if kind is BOOL:
            return settled(value)
        if kind in (NAT, REAL):
            if type(value := simplified(value)) is Linear:
                raise UndecidedError("a Python function cannot be applied to an unknown")
            return arb(value.ball) if type(value) is Real else whole(value) if kind is NAT else fmpq(value)
        if kind.name == "*":
            return tuple(self._shown(part, inner, whole) for part, inner in zip(value, kind.args, strict=True))
        if kind.name != "->":
            return [self._shown(item, kind.args[0], whole) for item in value]

        def call(x: Any, *more: Any) -> Any:
            result = self._shown(value(self._taken(x, kind.args[0], "the function")), kind.args[1], whole)
            return result(*more) if more else result

        return call


def _number(value: Any, kind: Type, name: str) -> int | fmpq:
    if isinstance(value, (int, fmpq, fmpz, Fraction)) and not isinstance(value, bool):
        above, below = value.numerator, value.denominator
        if below == 1 and (kind is REAL or above >= 0):
            return int(above)
        if kind is REAL:
            return value if type(value) is fmpq else fmpq(above, below)
    raise _misfit(value, kind, name)


def _misfit(value: Any, kind: Type, name: str) -> InputError:
    found = f"a term of type {value.type}" if isinstance(value, Term) else f"{value!r:.60}"
    return InputError(f"{name} needs an exact value of type {kind}, not {found}")


def _numbers(value: Any) -> object:
    """What tells instances apart, so that each samples other assignments."""
    if type(table := table_of(value)) is Table:
        return list(map(_numbers, table.values()))
    return value % 2**64 if type(value) is int else _hash(value.p, value.q) if type(value) is fmpq else None


@lru_cache(maxsize=1 << 12)
def _hash(numerator: fmpz, denominator: fmpz) -> int:
    return hash(fmpq(numerator, denominator))


def _accepts(function: Callable[..., Any], count: int) -> bool:
    try:
        signature(function).bind(*range(count))
    except TypeError:
        return False
    return True


def _stands_for(written: Type, kind: Type) -> bool:
    if kind.name == "->" and kind.args[0] is NAT and written.name != "->":
        return written is NIL or (written.name == "list" and _stands_for(written.args[0], kind.args[1]))
    return within(written, kind)


def _as_tables(value: Any, written: Type, kind: Type) -> Any:
    if within(written, kind):
        return value
    return Table([_as_tables(item, written.args[0], kind.args[1]) for item in value], _zero(kind.args[1])).__getitem__


def _zero(kind: Type) -> Any:
    """The value of a table outside its entries."""
    if kind.name == "->":
        return lambda _: _zero(kind.args[1])
    if kind.name == "*":
        return tuple(map(_zero, kind.args))
    return False if kind is BOOL else 0 if kind in (NAT, REAL) else ()
