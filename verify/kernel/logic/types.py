"""Types. Each stands for a set that is not empty, and one type may be a subset of another."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any, Self

from verify.errors import InputError

MAX_TYPE_SIZE = 500
_ARITY = {"bool": 0, "nat": 0, "real": 0, "[]": 0, "list": 1, "->": 2, "*": 2}


class LogicError(InputError):
    """A term is ill-typed or too large, or a rule does not apply."""


class TooLargeError(LogicError):
    """Something is past a size limit."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise LogicError(reason)


def limit(amount: int, most: int, what: str) -> None:
    if amount > most:
        raise TooLargeError(f"{what} passes the limit of {most:,}")


class Sealed:
    """Something that only the kernel makes, and that never changes."""

    __slots__ = ()

    def __init__(self, *_: object) -> None:
        raise LogicError(f"only the kernel makes a {type(self).__name__.lower()}")

    def __setattr__(self, *_: object) -> None:
        raise LogicError(f"a {type(self).__name__.lower()} cannot be changed")

    __delattr__ = __setattr__

    @classmethod
    def _sealed(cls, **fields: Any) -> Self:
        made = object.__new__(cls)
        for name, content in fields.items():
            object.__setattr__(made, name, content)
        return made


class Type(Sealed):
    """Equal types are one object. A name that starts with an apostrophe is a variable, and stands for any type."""

    __slots__ = ("args", "name", "size", "text", "variables")
    name: str
    args: tuple[Type, ...]
    size: int
    text: str
    variables: frozenset[Type]

    def __repr__(self) -> str:
        return self.text


@cache
def make_type(name: str, *args: Type) -> Type:
    require(type(name) is str and all(type(arg) is Type for arg in args), "a type is made of a name and types")
    require(len(args) == (0 if name.startswith("'") else _ARITY.get(name)), f"there is no such type as {name:.40}")
    size = 1 + sum(arg.size for arg in args)
    limit(size, MAX_TYPE_SIZE, "the number of parts in a type")
    text = f"({args[0]} {name} {args[1]})" if len(args) == 2 else f"{name}({args[0]})" if args else name
    made = Type._sealed(name=name, args=args, size=size, text=text)
    variables = frozenset([made] if name.startswith("'") else []).union(*(arg.variables for arg in args))
    object.__setattr__(made, "variables", variables)
    return made


BOOL, NAT, REAL = map(make_type, ("bool", "nat", "real"))
NIL = make_type("[]")  # its one value is the empty list


def function(domain: Type, result: Type) -> Type:
    return make_type("->", domain, result)


@cache
def join(a: Type, b: Type) -> Type | None:
    """The least type that contains both, if there is one. Functions with different domains are never compared."""
    if a is b:
        return a
    for small, large in ((a, b), (b, a)):
        if (small is NAT and large is REAL) or (small is NIL and large.name == "list"):
            return large
    if a.name != b.name or (a.name == "->" and a.args[0] is not b.args[0]):
        return None
    parts = [part for part in map(join, a.args, b.args) if part]
    return make_type(a.name, *parts) if len(parts) == len(a.args) else None


def within(small: Type, large: Type) -> bool:
    return join(small, large) is large


def retyped(kind: Type, choices: Mapping[Type, Type]) -> Type:
    """The type with the chosen types in place of its variables."""
    if not kind.variables:
        return kind
    return make_type(kind.name, *(retyped(arg, choices) for arg in kind.args)) if kind.args else choices.get(kind, kind)


def infer(pattern: Type, actual: Type, choices: dict[Type, Type]) -> None:
    """Widen the choices for the variables of `pattern`, so that it may contain `actual`. This checks nothing."""
    if pattern in pattern.variables:
        choices[pattern] = join(choices.get(pattern, actual), actual) or actual
    elif pattern.name == actual.name:
        for inner, part in zip(pattern.args, actual.args, strict=True):
            infer(inner, part, choices)
