"""The order of verdicts, and what one check found."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

ORDER = ("refuted", "undefined", "undecided", "cited", "tested", "exhaustive", "proved")  # weakest first
FALSE = ("refuted", "undefined")


def weakest(verdicts: Iterable[str]) -> str:
    """With no evidence at all, nothing is decided."""
    return min(verdicts, key=ORDER.index, default="undecided")


def strongest(verdicts: Iterable[str]) -> str:
    return max(verdicts, key=ORDER.index, default="undecided")


def passes(verdict: str) -> bool:
    return ORDER.index(verdict) > ORDER.index("undecided")


@dataclass(frozen=True)
class Outcome:
    """What one check found."""

    verdict: str
    detail: str = ""  # the same on every run, so a report may print it
    witness: Mapping[str, str] | None = None
    breaks: str = "statement"  # or "derivation", or the author's "guidance": then the statement may yet be true
    count: int | None = None  # distinct instances that met the hypotheses
    slack: float | None = None  # the smallest seen
    warning: str = field(default="", compare=False)  # from a search with a time limit, so not for the report
    certificates: tuple[Mapping[str, object], ...] = field(default=(), repr=False)
    seconds: float = field(default=0.0, compare=False)
    notes: tuple[tuple[str, str], ...] = ()  # labelled texts that explain a failure
    is_empty: bool = False  # no instance met the premises, and nothing else went wrong
    rests_on: tuple[str, ...] = ()  # the claims among the axioms of a written proof
    table: list[list[Any]] | None = field(default=None, repr=False)  # of that proof, if it is to be saved
