"""Formulas as authors write them: text, read later against the constants in force."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TypeVar

from verify.errors import InputError

Texts = str | Sequence[str]
Symbols = str | Mapping[str, str]
Pairs = tuple[tuple[str, str], ...]
Item = TypeVar("Item")


def _caller() -> str:
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith(("verify.checks", "dataclasses")):
        frame = frame.f_back
    return f"{frame.f_code.co_filename}, line {frame.f_lineno}" if frame else "unknown place"


@dataclass(frozen=True)
class Authored:
    """Something written in a claims file. It remembers where, for error messages."""

    origin: str = field(default_factory=_caller, kw_only=True, compare=False, repr=False)


def exact_text(value: object, what: str) -> str:
    """Text, an integer or a fraction, as formula text."""
    if isinstance(value, float):
        raise InputError(f'{what} is the float {value!r}, which is not exact; write it as text: "{value!r}"')
    if isinstance(value, bool) or not isinstance(value, str | int | Fraction):
        raise InputError(f"{what} must be text, not {type(value).__name__}")
    return " ".join(str(value).split())


def _listed(values: object) -> tuple[object, ...]:
    if values is None:
        return ()
    return tuple(values) if isinstance(values, Iterable) and not isinstance(values, str | Mapping) else (values,)


def texts(values: object, what: str) -> tuple[str, ...]:
    return tuple(exact_text(value, what) for value in _listed(values))


def several(values: object, kind: type[Item], what: str) -> tuple[Item, ...]:
    """One object or a list of them, as a tuple."""
    found = []
    for value in _listed(values):
        if not isinstance(value, kind):
            raise InputError(f"{what} takes {kind.__name__.lower()} objects, not {type(value).__name__}")
        found.append(value)
    return tuple(found)


def pairs(values: Symbols, what: str) -> Pairs:
    """A mapping from names to text, or names alone as in "x, y"."""
    if isinstance(values, Mapping):
        return tuple((name, exact_text(value, f"{what} {name}")) for name, value in values.items())
    return tuple((name, "") for text in texts(values, what) for name in text.replace(",", " ").split())


@dataclass(frozen=True)
class Formula(Authored):
    """Relations that hold under hypotheses, with the meaning of each symbol."""

    relations: tuple[str, ...]
    where: tuple[str, ...] = ()
    symbols: Pairs = ()
    let: tuple[str, ...] = ()

    def at(self, /, **values: str | int) -> "Premise":
        """This formula as a premise, with symbols replaced by expressions."""
        return Premise(self).at(**values)

    def __str__(self) -> str:
        hypotheses = f", where {', '.join(self.where)}" if self.where else ""
        return " and ".join(self.relations) + hypotheses + (f", with {', '.join(self.let)}" if self.let else "")


@dataclass(frozen=True)
class Premise(Authored):
    """A formula put to use: the object itself, or the id of the claim that states it and its name there."""

    source: Formula | str
    name: str | None = None
    values: Pairs = ()

    def at(self, /, **values: str | int) -> "Premise":
        """Replace symbols by expressions. The others keep their names."""
        given = {name: exact_text(value, f"the value of {name}") for name, value in values.items()}
        return replace(self, values=tuple((dict(self.values) | given).items()), origin=_caller())


def formula(statement: Texts, where: Texts = (), *, symbols: Symbols = "", let: Texts = ()) -> Formula:
    """Relations, their hypotheses, what the symbols mean, and definitions local to the formula."""
    relations = texts(statement, "a statement")
    if not relations:
        raise InputError("a formula needs at least one relation")
    return Formula(relations, texts(where, "where"), pairs(symbols, "the symbol"), texts(let, "let"))


def use(claim_id: str, name: str | None = None, /, **values: str | int) -> Premise:
    """The formula that a claim states, as a premise, found by the claim's id."""
    return Premise(exact_text(claim_id, "a claim's id"), name).at(**values)
