"""The JSON format of an instance. Every error names its place, as in `steps[2]["i"]`."""

import json
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from verify.errors import InputError
from verify.online.model.instance import DUMMY, PROBLEMS, Allocation, Instance, Problem
from verify.online.model.probing import induced_instance

VERSION = 1
MAX_NUMBER_LENGTH = 4000
MAX_REPEAT = 10**12
_LARGEST_AMOUNT = 10**100  # leaves room for squares and sums in floating point

_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?)", re.ASCII)
_CAPACITY_KEY = {"matching": "weight", "query-commit": "weight", "adwords": "budget"}
_ENTRY = {"matching": "edge", "adwords": "bid", "display-ads": "edge weight", "query-commit": "probability"}


class _Pairs(tuple[tuple[str, Any], ...]):
    """A JSON object as written, so that a duplicate key can be reported with its place."""


def _quoted(name: str) -> str:
    return json.dumps(name if len(name) <= 60 else name[:57] + "...", ensure_ascii=False)


def _described(value: Any) -> str:
    if isinstance(value, str):
        return _quoted(value)
    return "an object" if isinstance(value, _Pairs) else "a list" if isinstance(value, list) else json.dumps(value)


def _normal(name: str) -> str:
    """Editors differ on whether an accent is a character of its own."""
    return unicodedata.normalize("NFC", name)


def _object(value: Any, place: str) -> dict[str, Any]:
    if not isinstance(value, _Pairs):
        raise InputError(f"{place}: expected an object, found {_described(value)}")
    seen = set()
    for key, _ in value:
        if _normal(key) in seen:
            raise InputError(f"{place}: duplicate key {_quoted(key)}")
        seen.add(_normal(key))
    return dict(value)


def _fields(value: Any, place: str, allowed: Collection[str]) -> dict[str, Any]:
    fields = _object(value, place)
    for key in fields:
        if key not in allowed:
            known = f"the keys here are {', '.join(allowed)}" if allowed else "this object takes no keys"
            raise InputError(f"{place}: unknown key {_quoted(key)}; {known}")
    return fields


def _list(value: Any, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{place}: expected a list, found {_described(value)}")
    return value


def _number(value: Any, place: str, what: str) -> Fraction:
    """JSON's own numbers arrive as their text, so that 0.1 is exactly 1/10."""
    if isinstance(value, str) and len(value) > MAX_NUMBER_LENGTH:
        raise InputError(f"{place}: a number may have at most {MAX_NUMBER_LENGTH:,} characters")
    text = "/".join(part.strip() for part in value.split("/")) if isinstance(value, str) else ""
    if not _NUMBER.fullmatch(text):
        raise InputError(f'{place}: the {what} must be a number such as 0.5, 1e-3 or "1/2", not {_described(value)}')
    try:
        number = Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{place}: {_quoted(text)} divides by zero") from None
    if number < 0:
        raise InputError(f"{place}: negative {what} {text}")
    if what in ("probability", "share"):
        if number > 1:
            raise InputError(f"{place}: the {what} {text} is above 1")
    elif number > _LARGEST_AMOUNT or 0 < number * _LARGEST_AMOUNT < 1:
        raise InputError(f"{place}: the {what} must lie between 1e-100 and 1e100")
    return number


class _Names:
    """The declared agents or types."""

    def __init__(self, kind: str, names: Iterable[str]) -> None:
        self._kind, self._declared = kind, {_normal(name): name for name in names}

    def entries(self, value: Any, place: str) -> Iterable[tuple[str, Any, str]]:
        """An object keyed by these names, as (name, value, place)."""
        for key, entry in _object(value, place).items():
            if (name := self._declared.get(_normal(key))) is None:
                raise InputError(f"{place}: unknown {self._kind} {_quoted(key)}")
            yield name, entry, f"{place}[{_quoted(key)}]"

    def numbers(self, value: Any, place: str, what: str) -> dict[str, Fraction]:
        return {name: _number(entry, inner, what) for name, entry, inner in self.entries(value, place)}

    def distribution(self, value: Any, place: str, what: str) -> dict[str, Fraction]:
        numbers = self.numbers(value, place, what)
        if (total := sum(numbers.values())) > 1:
            shown = f"{float(total):.10g}"
            if shown == "1":
                raise InputError(f'{place}: the sum is just above 1; numbers are exact, so write fractions like "1/3"')
            raise InputError(f"{place}: the {what} of all {self._kind}s together is {shown}, which is above 1")
        return numbers


def _agents(value: Any, problem: Problem) -> dict[str, Fraction]:
    key, agents = _CAPACITY_KEY.get(problem, ""), {}
    for name, entry in _object(value, "agents").items():
        place = f"agents[{_quoted(name)}]"
        if name == DUMMY:
            raise InputError(f"{place}: this name is kept for the dummy agent")
        fields = _fields(entry, place, [key] if key else [])
        if key == "budget" and not fields:
            raise InputError(f'{place}: an AdWords agent needs a "budget"')
        agents[name] = _number(fields.get(key, "1"), f"{place}.{key}", key)
        if not agents[name]:
            raise InputError(f"{place}: the {key} must be above 0")
    return agents


def _types(value: Any, problem: Problem, agents: _Names) -> dict[str, dict[str, Fraction]]:
    types = {}
    for name, entry in _object(value, "types").items():
        place = f"types[{_quoted(name)}]"
        types[name] = agents.numbers(entry, place, _ENTRY[problem])
        for agent, edge in types[name].items():
            if problem == "matching" and edge not in (0, 1):
                raise InputError(
                    f'{place}[{_quoted(agent)}]: in matching an edge is 1 or 0; for edge weights use "display-ads"'
                )
    return types


def _allocation(value: Any, instance: Instance, agents: _Names) -> Allocation:
    if instance.problem == "query-commit":
        instance = induced_instance(instance)
    entries, types = _list(value, "allocation"), _Names("type", instance.types)
    if len(entries) != len(instance.steps):
        raise InputError(f"allocation: expected one entry for each of {len(instance.steps)} steps, not {len(entries)}")
    allocation = []
    for index, entry in enumerate(entries):
        rows = {}
        for item, row, place in types.entries(entry, f"allocation[{index}]"):
            rows[item] = agents.distribution(row, place, "share")
            for agent, share in rows[item].items():
                if share and instance.problem == "matching" and not instance.types[item].get(agent):
                    raise InputError(f"{place}[{_quoted(agent)}]: a share without an edge")
        allocation.append(rows)
    return tuple(allocation)


def _document(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text, object_pairs_hook=_Pairs, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be an instance") from None
    version = _object(document, "the top level").get("version", str(VERSION))
    if _number(version, "version", "version") != VERSION:
        raise InputError(f"version: this release reads version {VERSION} of the format, not {_described(version)}")
    return _fields(
        document, "the top level", ["version", "problem", "agents", "types", "steps", "allocation", "repeat"]
    )


def parse_instance(text: str) -> Instance:
    """Read and check an instance in the JSON format."""
    fields = _document(text)
    problem = fields.get("problem")
    for key in ("problem", "agents", "types", *["steps"] * (problem in PROBLEMS[:3])):
        if key not in fields:
            raise InputError(f'the top level: missing key "{key}"')
    if problem not in PROBLEMS:
        raise InputError(f"problem: expected one of {', '.join(PROBLEMS)}, found {_described(problem)}")
    capacities = _agents(fields["agents"], problem)
    agents = _Names("agent", capacities)
    rows = _types(fields["types"], problem, agents)
    types = _Names("type", rows)
    steps = tuple(
        types.distribution(step, f"steps[{index}]", "probability")
        for index, step in enumerate(_list(fields.get("steps", []), "steps"))
    )
    repeat = _number(fields.get("repeat", "1"), "repeat", "count")
    if repeat.denominator != 1 or not 1 <= repeat <= MAX_REPEAT:
        raise InputError(f"repeat: expected a whole number from 1 to {MAX_REPEAT:,}")
    if problem == "query-commit" and (steps or repeat != 1):
        raise InputError(f"{'steps' if steps else 'repeat'}: query-commit has no steps; its types are the vertices")
    instance = Instance(problem, capacities, rows, steps, None, int(repeat))
    if fields.get("allocation") is None:
        return instance
    return replace(instance, allocation=_allocation(fields["allocation"], instance, agents))


def _written(numbers: Mapping[str, Fraction]) -> dict[str, str]:
    return {name: str(number) for name, number in numbers.items()}


def instance_json(instance: Instance) -> dict[str, Any]:
    """The instance as data for `json.dumps`, with each number as an exact string."""
    key = _CAPACITY_KEY.get(instance.problem)
    document: dict[str, Any] = {
        "version": VERSION,
        "problem": instance.problem,
        "agents": {name: {key: str(amount)} if key else {} for name, amount in instance.agents.items()},
        "types": {name: _written(row) for name, row in instance.types.items()},
    }
    if instance.problem != "query-commit":
        document["steps"] = [_written(step) for step in instance.steps]
    if instance.allocation is not None:
        document["allocation"] = [{item: _written(row) for item, row in rows.items()} for rows in instance.allocation]
    if instance.repeat != 1:
        document["repeat"] = instance.repeat
    return document
