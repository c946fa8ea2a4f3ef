"""Keeps the tables of proved lemmas between runs. A table is replayed whenever it is used, and never believed."""

import json
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

from verify.budget import BudgetError, deep_recursion
from verify.files import read_bytes, write_atomically
from verify.kernel.logic import replay
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.theories import Statement
from verify.kernel.reals.certificate import MAX_BYTES
from verify.theory.loading import Lemma
from verify.theory.saving import table_of

VARIABLE = "SOCS_VERIFY_CACHE"
MAX_FILES, MAX_TOTAL_BYTES = 5_000, 200_000_000
_PATTERN = "[0-9a-f]" * 64 + ".table"  # the folder may hold the user's own files too


def folder() -> Path | None:
    """Where the tables are kept, or None if the cache is off."""
    if (chosen := os.environ.get(VARIABLE)) is not None:
        return Path(chosen) if chosen else None
    base = Path(os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", ""))
    if base.is_absolute():
        return base / "socs-verify"
    try:
        return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "socs-verify"
    except RuntimeError:  # this user has no home
        return None


@deep_recursion()
def proved(lemma: Lemma, allowed: Sequence[Statement], search: Callable[[], Theorem]) -> Theorem:
    """The lemma's theorem, with no axioms but the `allowed` ones: from the cache if it replays, else from `search`."""

    def checked(table: str | bytes) -> Theorem:
        theorem = replay.run_table(json.loads(table))
        replay.axioms_beneath(theorem, lemma.statement, allowed)
        return theorem

    key = [replay.VERSION, lemma.statement.claim.key, lemma.proof_text, sorted(other.claim.key for other in allowed)]
    path = place / f"{sha256(json.dumps(key).encode()).hexdigest()}.table" if (place := folder()) else None
    if path:
        try:
            theorem = checked(read_bytes(path, MAX_BYTES))
        except BudgetError:
            raise
        except (ValueError, RecursionError):  # missing, damaged or rejected
            pass
        else:
            with suppress(OSError):
                os.utime(path)  # pruning spares what was used last
            return theorem
    table = json.dumps(table_of(search()), separators=(",", ":"))
    theorem = checked(table)
    if path and len(table) <= MAX_BYTES:
        with suppress(ValueError, OSError):
            write_atomically(path, table)
            _prune(path.parent)
    return theorem


@cache  # once a process, as it looks at every file
def _prune(place: Path) -> None:
    """Remove the tables that were used longest ago, down to the limits."""
    files = sorted(((path.stat(), path) for path in place.glob(_PATTERN)), key=lambda file: -file[0].st_mtime)
    total = 0
    for count, (status, path) in enumerate(files, 1):
        total += status.st_size
        if count > MAX_FILES or total > MAX_TOTAL_BYTES:
            path.unlink(missing_ok=True)
