"""The rules of the file format, for an instance that is built in Python. They are quick on valid input."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from flint import fmpq, fmpz

from verify.errors import InputError

_ENTRY = {"matching": "edge", "adwords": "bid", "display-ads": "edge weight", "query-commit": "probability"}
_CAPACITY = {"adwords": "budget"}
_PLAIN_DENOMINATOR = 10**9
_FLOAT_NOISE = 1 + Fraction(1, 10**12)


def _exact(value: object, place: str, what: str) -> Fraction:
    """A float stands for the short fraction that rounds to it, as 1/3 does, or else for the decimal that it prints."""
    try:
        if isinstance(value, Fraction | Integral | Decimal | fmpq | fmpz):
            return Fraction(int(value) if isinstance(value, Integral) else str(value))
        if isinstance(value, Real):
            short = Fraction(float(value)).limit_denominator(_PLAIN_DENOMINATOR)
            return short if float(short) == value else Fraction(str(value))
    except (ValueError, OverflowError):
        pass
    raise InputError(f"{place}: the {what} must be a finite number such as Fraction(1, 2), not {value!r}")


def _mapping(value: Any, place: str, index: object = None) -> Mapping[str, Any]:
    if type(value) is not dict and not isinstance(value, Mapping):
        raise InputError(f"{_at(place, index)}: expected a dict, found {type(value).__name__}")
    return value


def _at(place: str, index: object) -> str:
    return place if index is None else f"{place}[{index!r}]"


def _known(names: Iterable[object], known: Collection[str], kind: str, place: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"{place}: unknown {kind} {name!r}")


def _numbers(row: Any, place: str, index: object, what: str) -> Mapping[str, Fraction]:
    """The row itself, or a copy if it holds other kinds of number. Only the sign of a share is left open."""
    for value in _mapping(row, place, index).values():
        if type(value) is not Fraction and type(value) is not int:
            row = {name: _exact(entry, f"{_at(place, index)}[{name!r}]", what) for name, entry in row.items()}
            break
    if what != "share":
        for name, value in row.items():
            if value.numerator < 0:
                raise InputError(f"{_at(place, index)}[{name!r}]: negative {what} {value}")
    return row  # type: ignore[no-any-return]


def _above_one(numbers: Iterable[Fraction]) -> bool:
    top, bottom = 0, 1
    for number in numbers:  # several times quicker than adding fractions
        numerator, denominator = number.as_integer_ratio()
        if bottom % denominator:
            factor = Fraction(bottom, denominator).denominator
            top, bottom = top * factor, bottom * factor
        top += numerator * (bottom // denominator)
    return top > bottom


def _portions(row: Any, place: str, index: object, what: str) -> Mapping[str, Fraction]:
    """As `_numbers`. Floats that were meant to sum to 1, and are just above, are scaled to it."""
    exact = _numbers(row, place, index, what)
    if exact is row or not any(isinstance(value, float) for value in row.values()):
        return exact
    total = sum(exact.values())
    return {name: value / total for name, value in exact.items()} if 1 < total < _FLOAT_NOISE else exact


def _sequence(value: Any, place: str) -> Sequence[Any]:
    if type(value) not in (list, tuple) and (not isinstance(value, Sequence) or isinstance(value, str)):
        raise InputError(f"{place}: expected a list with a dict for each step, found {type(value).__name__}")
    return value  # type: ignore[no-any-return]


def _with(original: Any, changed: Mapping[Any, Any]) -> Any:
    """The dict or list itself, or a copy with these entries changed."""
    if not changed:
        return original
    if isinstance(original, Mapping):
        return {**original, **changed}
    return [changed.get(index, entry) for index, entry in enumerate(original)]


def checked_agents(problem: str, agents: Any, dummy: str) -> Mapping[str, Fraction]:
    if not isinstance(problem, str) or problem not in _ENTRY:
        raise InputError(f"problem: expected one of {', '.join(_ENTRY)}, found {problem!r}")
    exact = _numbers(agents, "agents", None, _CAPACITY.get(problem, "weight"))
    if dummy in exact:
        raise InputError(f"agents[{dummy!r}]: this name is kept for the dummy agent")
    return exact


def checked_types(problem: str, types: Any, agents: Mapping[str, Fraction]) -> Any:
    changed, declared = {}, agents.keys()
    for item, row in _mapping(types, "types").items():
        if (exact := _numbers(row, "types", item, _ENTRY[problem])) is not row:
            changed[item] = exact
        if not exact.keys() <= declared:
            _known(exact, agents, "agent", _at("types", item))
        for agent, entry in exact.items() if problem in ("matching", "query-commit") else ():
            top, bottom = entry.as_integer_ratio()
            if problem == "matching" and (top > 1 or bottom > 1):
                raise InputError(
                    f'types[{item!r}][{agent!r}]: in matching an edge is 1 or 0; for edge weights use "display-ads"'
                )
            if top > bottom:
                raise InputError(f"types[{item!r}][{agent!r}]: the probability {entry} is above 1")
    return _with(types, changed)


def checked_steps(steps: Any, types: Mapping[str, object]) -> Any:
    changed, declared = {}, types.keys()
    for index, step in enumerate(_sequence(steps, "steps")):
        if (exact := _portions(step, "steps", index, "probability")) is not step:
            changed[index] = exact
        if not exact.keys() <= declared:
            _known(exact, types, "type", _at("steps", index))
        if _above_one(exact.values()):
            raise InputError(f"steps[{index}]: the probabilities sum to {sum(exact.values())}, which is above 1")
    return _with(steps, changed)


def checked_allocation(allocation: Any, types: Collection[str] | None, agents: Mapping[str, object]) -> Any:
    """Only its names: `violated_constraint` looks at any shares, and the rest matters once they are rounded."""
    changed, declared, seen = {}, agents.keys(), set()
    for index, entry in enumerate(_sequence(allocation, "allocation")):
        if id(entry) in seen:
            continue
        place, rows = f"allocation[{index}]", {}
        for item, row in _mapping(entry, place).items():
            if types is not None and item not in types:
                _known([item], types, "type", place)
            if (exact := _portions(row, place, item, "share")) is not row:
                rows[item] = exact
            if not exact.keys() <= declared:
                _known(exact, agents, "agent", _at(place, item))
        if rows:
            changed[index] = _with(entry, rows)
        else:
            seen.add(id(entry))
    return _with(allocation, changed)


def require_shares(allocation: Sequence[Mapping[str, Any]], edges: Mapping[str, Mapping[str, Fraction]] | None) -> None:
    """Refuse shares that no algorithm can round. In matching, `edges` are the types."""
    for index, entry in {id(entry): (index, entry) for index, entry in enumerate(allocation)}.values():
        for item, row in entry.items():
            for agent, share in row.items():
                if (sign := share.numerator) < 0:
                    raise InputError(f"allocation[{index}][{item!r}][{agent!r}]: negative share {share}")
                if sign and edges is not None and not edges[item].get(agent):
                    raise InputError(f"allocation[{index}][{item!r}][{agent!r}]: a share without an edge")
            if _above_one(row.values()):
                total = sum(row.values())
                raise InputError(f"allocation[{index}][{item!r}]: the shares sum to {total}, which is above 1")
