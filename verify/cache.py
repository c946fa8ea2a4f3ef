"""Keeps proofs between runs. The kernel checks one whenever it is used, so nothing here is believed."""

import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

from verify.budget import BudgetError
from verify.files import read_bytes, write_atomically

VARIABLE = "SOCS_VERIFY_CACHE"
MAX_FILES, MAX_FILE_BYTES, MAX_TOTAL_BYTES = 20_000, 20_000_000, 200_000_000
_PATTERN = "[0-9a-f]" * 64 + ".table"  # the folder may hold the user's own files too
_is_on = ContextVar("is_on", default=True)
_Checked = TypeVar("_Checked")


@contextmanager
def switched(*, on: bool) -> Iterator[None]:
    before = _is_on.set(on)
    try:
        yield
    finally:
        _is_on.reset(before)


def folder() -> Path | None:
    """Where the proofs are kept, or None if the cache is off."""
    if not _is_on.get():
        return None
    if (chosen := os.environ.get(VARIABLE)) is not None:
        return Path(chosen) if chosen else None
    base = Path(os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", ""))
    if base.is_absolute():
        return base / "socs-verify"
    try:
        return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "socs-verify"
    except RuntimeError:  # this user has no home
        return None


def _path(key: object) -> Path | None:
    return place / f"{sha256(json.dumps(key).encode()).hexdigest()}.table" if (place := folder()) else None


def recall(key: object, checked: Callable[[Any], _Checked]) -> _Checked | None:
    """What `checked` makes of the JSON that is kept under this key. It rejects by raising a `ValueError`."""
    if (path := _path(key)) is None:
        return None
    try:
        found = checked(json.loads(read_bytes(path, MAX_FILE_BYTES)))
    except BudgetError:
        raise
    except (ValueError, RecursionError):  # missing, damaged or rejected
        return None
    with suppress(OSError):
        os.utime(path)  # pruning spares what was used last
    return found


def keep(key: object, content: object) -> None:
    """A cache that cannot be written is no error."""
    if (path := _path(key)) and len(text := json.dumps(content, separators=(",", ":"))) <= MAX_FILE_BYTES:
        with suppress(ValueError, OSError):
            write_atomically(path, text, durable=False)
            _prune(path.parent)


@cache  # once a process, as it looks at every file
def _prune(place: Path) -> None:
    """Remove the files that were used longest ago, down to the limits."""
    files = sorted(((path.stat(), path) for path in place.glob(_PATTERN)), key=lambda file: -file[0].st_mtime)
    total = 0
    for count, (status, path) in enumerate(files, 1):
        total += status.st_size
        if count > MAX_FILES or total > MAX_TOTAL_BYTES:
            path.unlink(missing_ok=True)
