"""The theory files of a paper, read with the constants in force."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from flint import fmpq

from verify.budget import MAX_MEGABYTES, BudgetError, budget
from verify.checks.reading.loader import Found
from verify.checks.reading.scope import LocatedError, suggestion
from verify.errors import InputError
from verify.kernel.logic import terms as tm
from verify.kernel.logic.reader import Definition
from verify.kernel.logic.terms import Term
from verify.kernel.logic.theories import Theory
from verify.theory.loading import MAX_SECONDS, SUFFIX, Example, Lemma, Theories


@dataclass(frozen=True, eq=False)
class Shelf:
    theories: Theories
    chosen: frozenset[Theory]
    skipped: tuple[str, ...]  # why files outside the chosen part could not be read
    narrowed: bool

    @cached_property
    def lemmas(self) -> dict[str, Lemma]:
        """By id. If two have one id, the library of claims says so."""
        return {lemma.id: lemma for lemma in reversed(self.theories.lemmas.values())}

    @cached_property
    def given_names(self) -> frozenset[str]:
        return frozenset(name for theory in self.theories.by_name.values() for name, _ in givens_of(theory))

    def theory(self, name: str) -> Theory:
        if self.narrowed and (path := self.theories.root / f"{name}{SUFFIX}").is_file():
            return self.theories.load(path)
        if name not in self.theories.by_name:
            raise InputError(f"unknown theory {name}{suggestion(name, self.theories.by_name)}")
        return self.theories.by_name[name]

    def examples_for(self, lemma: Lemma) -> list[Example]:
        return [example for example in self.theories.examples if example.values.keys() & lemma.statement.claim.free]


def givens_of(theory: Theory) -> Iterator[tuple[str, Term]]:
    """The givens that it declares, with their plain names."""
    for name, entry in theory.own.items():
        if isinstance(entry, Definition) and entry.term.op == "var" and entry.term.data == f"{theory.name}.{name}":
            yield name, entry.term


def as_terms(values: Mapping[str, Fraction]) -> dict[str, Term]:
    return {name: tm.number(fmpq(value.numerator, value.denominator)) for name, value in values.items()}


@contextmanager
def reading(place: str) -> Iterator[None]:
    """Limits the work on a text whose reader names the line of each fault itself."""
    try:
        with budget(MAX_SECONDS):
            yield
    except InputError as error:
        if isinstance(error, BudgetError) or isinstance(error.__context__, BudgetError):
            limits = f"{MAX_SECONDS} s or {MAX_MEGABYTES:,} MB"
            raise LocatedError(f"{place}: reading this passes the limit of {limits}") from None
        raise LocatedError(str(error)) from None


def read_shelf(found: Found, constants: Mapping[str, Term]) -> Shelf:
    theories = Theories(found.folder, constants)
    try:
        chosen = [theories.load(path) for path in found.chosen_theories]
    except InputError as error:
        raise LocatedError(str(error)) from None
    if found.whole:  # a single file brings in those that it imports
        chosen += [theory for name, theory in theories.by_name.items() if not name.startswith("library/")]
    skipped: dict[str, None] = {}
    for path in found.other_theories:
        try:
            theories.load(path)
        except InputError as error:
            skipped[str(error)] = None
    complete = set(theories.by_name.values())
    theories.entries = [entry for entry in theories.entries if entry.theory in complete]
    theories.lemmas = {statement: lemma for statement, lemma in theories.lemmas.items() if lemma.theory in complete}
    return Shelf(theories, frozenset(chosen), tuple(skipped), found.narrowed)
