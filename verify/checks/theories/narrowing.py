"""Reading only the theory files that some statements need, so that rechecking one stays quick as a paper grows."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from verify.checks.library import Library
from verify.checks.model import Defined
from verify.checks.plan import make_plan
from verify.checks.theories.glue import Displays, RunOn
from verify.errors import InputError
from verify.files import read_text
from verify.kernel.logic.tokens import MAX_CHARACTERS

_MAY_NAME_OTHER_THEORIES = (Defined, Displays, RunOn)


def _may_state(word: str, name: str, text: str) -> bool:
    """Whether the theory may hold the statement with this id or number. A wrong yes only costs time."""
    is_numbered = word.isdecimal() and re.search(rf"[a-z]\s+0*{word}\s*,|,\s*[a-z]+\s+0*{word}\b", text)
    return bool(word.startswith(f"{name}.") or f'"{word}"' in text or is_numbered)


def narrowed(library: Library, ids: Sequence[str]) -> Library:
    """The library without the theories that `ids` do not import; or all of it, if their checks name one of those."""
    found, words = library.found, [library.renaming.final(word.strip()) for word in ids]
    needed: list[Path] = []
    try:
        for path in (*found.chosen_theories, *found.other_theories):
            text = read_text(path, max_bytes=4 * MAX_CHARACTERS, fallback="latin-1")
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
        make_plan(smaller, words, quick=True)
    except InputError:
        return library
    return smaller
