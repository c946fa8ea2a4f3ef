"""Reading only the theory files that some statements need, so that rechecking one stays quick as a paper grows."""

import re
from collections.abc import Sequence, Set
from dataclasses import replace
from pathlib import Path

from verify.checks.authoring.claims import Defined
from verify.checks.authoring.kinds import Check, OnInstances
from verify.checks.methods.instances import supplied
from verify.checks.reading import scope
from verify.checks.reading.library import Library
from verify.checks.running.plan import make_plan
from verify.checks.theories.glue import Displays, RunOn
from verify.checks.theories.methods import OfStatement, OnFamily
from verify.errors import InputError
from verify.theory.loading import read_source

_MAY_NAME_OTHER_THEORIES = (Defined, Displays, RunOn)
_NUMBER_NAME = re.compile(r"^(?:constant|def)\s+(\w{3,})\s*[=:]", re.MULTILINE)


def _may_state(word: str, name: str, text: str) -> bool:
    """Whether the theory may hold the statement with this id or number. A wrong yes only costs time."""
    is_numbered = word.isdecimal() and re.search(rf"[a-z]\s+0*{word}\s*,|,\s*[a-z]+\s+0*{word}\b", text)
    return bool(word.startswith(f"{name}.") or f'"{word}"' in text or is_numbered)


def _may_read(check: Check, names: Set[str]) -> bool:
    """A formula would take a name that was left out for a variable, and a function may ask for any constant."""
    if isinstance(check, OnInstances):
        functions = (
            check.measure,
            check.family.members,
            check.family.strategy,
            check.family.evaluate,
            check.family.exact,
        )
        if any(callable(function) and supplied(function, {"constants": {}}) is not function for function in functions):
            return True
    return not isinstance(check, OfStatement | OnFamily) and not names.isdisjoint(scope.words(repr(check)))


def narrowed(library: Library, ids: Sequence[str]) -> Library:
    """The library without the theories that `ids` do not import; or all of it, if their checks name one of those."""
    found, words = library.found, [library.renaming.final(word.strip()) for word in ids]
    needed: list[Path] = []
    numbers = {thing.name for thing in (*found.chosen, *found.others) if isinstance(thing, Defined)}
    try:
        for path in (*found.chosen_theories, *found.other_theories):
            text = read_source(path)
            numbers.update(_NUMBER_NAME.findall(text))
            name = path.relative_to(found.folder).with_suffix("").as_posix()
            if re.search(r"^example\b", text, re.MULTILINE) or any(_may_state(word, name, text) for word in words):
                needed.append(path)
        part = replace(
            found,
            chosen=tuple(thing for thing in found.chosen if not isinstance(thing, _MAY_NAME_OTHER_THEORIES)),
            others=(*found.others, *(thing for thing in found.chosen if isinstance(thing, _MAY_NAME_OTHER_THEORIES))),
            chosen_theories=tuple(needed),
            other_theories=(),
            whole=False,
            narrowed=True,
        )
        smaller = Library(library.source, part, library.renaming)
        checks = make_plan(smaller, words, quick=True).checks.values()
    except InputError:
        return library
    missing = numbers - smaller.scope.names.keys()
    return library if missing and any(_may_read(check, missing) for check in checks) else smaller
