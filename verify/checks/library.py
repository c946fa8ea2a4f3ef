"""A paper's claims, read and cross-referenced."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import inf
from pathlib import Path
from typing import TypeVar

from verify.checks import loader
from verify.checks.formulas import Authored, Formula, Premise
from verify.checks.model import Claim, Constant, Defined, Dismissed, Erratum, Headline, Paper, number
from verify.checks.scope import LocatedError, Scope, blame, paper_scope, suggestion
from verify.errors import InputError
from verify.kernel.terms import Term, const

Thing = TypeVar("Thing", bound=Authored)
_SHORTEST_CONSTANT = 3


@dataclass(frozen=True)
class Source:
    """Where claims come from, and the constants that are moved. It is all that a worker needs."""

    path: str | None = None
    settings: tuple[tuple[str, str], ...] = ()


def parse_settings(options: Iterable[str]) -> tuple[tuple[str, str], ...]:
    """Read NAME=VALUE options."""
    settings: dict[str, str] = {}
    for option in options:
        name, equals, value = (part.strip() for part in option.partition("="))
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {option[:80]!r}")
        if name in settings:
            raise InputError(f"--set gives {name} twice")
        number(value, f"the value of {name}")
        settings[name] = value
    return tuple(settings.items())


@dataclass(frozen=True)
class Library:
    source: Source
    found: loader.Found = field(repr=False)

    def _all(self, kind: type[Thing]) -> list[Thing]:
        return [thing for thing in self.found.chosen + self.found.others if isinstance(thing, kind)]

    def is_chosen(self, thing: Authored) -> bool:
        return id(thing) in self._chosen

    @cached_property
    def _chosen(self) -> set[int]:
        return set(map(id, self.found.chosen))

    def _by_key(self, things: Iterable[Thing], key: Callable[[Thing], str], what: str) -> dict[str, Thing]:
        index: dict[str, Thing] = {}
        for thing in things:
            first = index.setdefault(key(thing), thing)
            if first is not thing and (self.is_chosen(first) or self.is_chosen(thing)):
                raise LocatedError(f"{thing.origin}: the {what} {key(thing)} is already taken at {first.origin}")
        return index

    @cached_property
    def paper(self) -> Paper:
        papers = self._by_key(self._all(Paper), lambda _: "of paper(...)", "role")
        return next(iter(papers.values()), Paper("Claims", "", (), (), ()))

    @cached_property
    def claims(self) -> dict[str, Claim]:
        """In the paper's order, then those without a line, then the results beyond the paper."""
        ordered = sorted(self._all(Claim), key=lambda c: (c.beyond, c.paper.line if c.paper else inf))
        return self._by_key(ordered, lambda claim: claim.id, "id")

    @cached_property
    def _names(self) -> dict[str, Constant | Defined]:
        named: list[Constant | Defined] = [*self._all(Constant), *self._all(Defined)]
        for thing in named:
            is_function = isinstance(thing, Defined) and "(" in thing.formula.partition("=")[0]
            if not is_function and (len(thing.name) < _SHORTEST_CONSTANT or not thing.name.isidentifier()):
                problem = "needs a name of three characters or more, or it would capture variables; or use `let`"
                if self.is_chosen(thing):
                    raise LocatedError(f"{thing.origin}: the constant {thing.name} {problem}")
        return self._by_key(named, lambda thing: thing.name, "name")

    @cached_property
    def constants(self) -> dict[str, Constant]:
        return {name: thing for name, thing in self._names.items() if isinstance(thing, Constant)}

    @cached_property
    def definitions(self) -> dict[str, Defined]:
        return {name: thing for name, thing in self._names.items() if isinstance(thing, Defined)}

    @cached_property
    def headlines(self) -> list[Headline]:
        place = {claim_id: index for index, claim_id in enumerate(self.claims)}
        return sorted(self._all(Headline), key=lambda headline: (headline.beyond, place.get(headline.claims[0], 0)))

    @cached_property
    def errata(self) -> list[Erratum]:
        return sorted(self._all(Erratum), key=lambda erratum: erratum.line)

    @cached_property
    def dismissals(self) -> list[Dismissed]:
        return sorted(self._all(Dismissed), key=lambda dismissal: dismissal.line)

    @cached_property
    def values(self) -> Mapping[str, Fraction]:
        """The constants in force."""
        for name, _ in self.source.settings:
            if name not in self.constants:
                raise InputError(f"--set: unknown constant {name}{suggestion(name, self.constants)}")
        texts = {name: constant.printed for name, constant in self.constants.items()} | dict(self.source.settings)
        return {name: number(text, f"the value of {name}") for name, text in texts.items()}

    @cached_property
    def scope(self) -> Scope:
        return self.scope_with({})

    def scope_with(self, stand_ins: Mapping[str, Term]) -> Scope:
        """The names in force, with closed terms in place of some constants."""
        optional = {name for name, defined in self.definitions.items() if not self.is_chosen(defined)}
        return paper_scope(
            {name: const(value) for name, value in self.values.items()} | dict(stand_ins), self.definitions, optional
        )

    @cached_property
    def as_printed(self) -> "Library":
        return Library(Source(self.source.path), self.found) if self.source.settings else self

    def with_settings(self, settings: Mapping[str, str]) -> "Library":
        return Library(Source(self.source.path, tuple(settings.items())), self.found)

    def claim(self, claim_id: str) -> Claim:
        if claim_id not in self.claims:
            raise InputError(f"unknown claim {claim_id}{suggestion(claim_id, self.claims)}")
        return self.claims[claim_id]

    def lookup(self, word: str) -> list[Claim]:
        """The claims that an id or a statement's number names."""
        word = word.strip()
        numbered = [c for c in self.claims.values() if c.number is not None and str(c.number) == word]
        return numbered if numbered and word not in self.claims else [self.claim(word)]

    def section(self, line: int) -> str:
        return next((title for start, title in reversed(self.paper.sections) if start <= line), "")

    @cached_property
    def _owners(self) -> dict[tuple[str, Formula], dict[str, None]]:
        owners: dict[tuple[str, Formula], dict[str, None]] = {}
        for claim in self.claims.values():
            for _, formula in claim.states:
                owners.setdefault((formula.origin, formula), {})[claim.id] = None
        return owners

    def resolve(self, premise: Premise) -> tuple[str | None, Formula]:
        """The claim that states a premise, if any does, and the formula."""
        if isinstance(premise.source, Formula):
            owners = list(self._owners.get((premise.source.origin, premise.source), ()))
            if len(owners) > 1:
                problem = f"{' and '.join(owners)} state this formula; choose one with use(id)"
                raise LocatedError(f"{premise.origin}: {problem}")
            return next(iter(owners), None), premise.source
        with blame(premise):
            stated = dict(self.claim(premise.source).states)
            if premise.name is None and len(stated) == 1:
                return premise.source, next(iter(stated.values()))
            if premise.name not in stated:
                choice = f"name one of its formulas: {', '.join(stated)}" if stated else "it states no formula"
                raise InputError(f"cannot use {premise.source} as a premise; {choice}")
            return premise.source, stated[premise.name]


def load(path: str | None = None, settings: Mapping[str, str] | Iterable[tuple[str, str]] = ()) -> Library:
    """Read the claims in a file or folder; by default, those of the installed `claims` package."""
    found = loader.find(None if path is None else str(path))
    if not found.chosen:
        raise InputError(f"{path or 'the claims package'} holds no claims")
    return Library(Source(None if path is None else str(Path(path).resolve()), tuple(dict(settings).items())), found)
