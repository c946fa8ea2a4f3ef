"""A paper's claims, read and cross-referenced."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from hashlib import sha256
from math import inf
from os import PathLike
from pathlib import Path
from typing import TypeVar

from verify.checks.authoring.claims import (
    SHORTEST_CONSTANT,
    Claim,
    Constant,
    Defined,
    Dismissed,
    Erratum,
    Headline,
    Paper,
    number,
)
from verify.checks.authoring.formulas import Authored, Formula, Premise
from verify.checks.authoring.renaming import Renaming
from verify.checks.reading import loader
from verify.checks.reading.scope import LocatedError, Scope, blame, paper_scope, suggestion
from verify.checks.theories.claims import theory_claims
from verify.checks.theories.machines import instance_of
from verify.checks.theories.names import shared_names
from verify.checks.theories.shelf import Shelf, as_terms, read_shelf
from verify.errors import InputError
from verify.kernel.reals.terms import Term, const

Thing = TypeVar("Thing", bound=Authored)


@dataclass(frozen=True)
class Source:
    """Where claims come from, and the constants that are moved. It is all that a worker needs."""

    path: str | None = None
    settings: tuple[tuple[str, str], ...] = ()
    in_memory: bool = False  # the claims were passed as objects, so only a fork has them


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
    renaming: Renaming = field(default_factory=Renaming, repr=False, compare=False)

    @cached_property
    def shelf(self) -> Shelf:
        moved = {name: number(text, f"the value of {name}") for name, text in self.source.settings}
        return read_shelf(self.found, as_terms(moved))

    @property
    def skipped(self) -> tuple[str, ...]:
        """Why files outside the chosen part were left out."""
        return self.found.skipped + self.shelf.skipped

    @property
    def digest(self) -> str:
        """Of the claims files and of every theory that they import."""
        imported = (path.read_bytes() for path in self.shelf.theories.files)
        return sha256(b"\0".join((self.found.digest.encode(), *imported))).hexdigest()

    @cached_property
    def _from_theories(self) -> list[tuple[Authored, bool]]:
        """What the theory files hold, and whether each is chosen."""
        written, chosen = self.found.chosen + self.found.others, set(map(id, self.found.chosen))
        claims = theory_claims(self.shelf, written, lambda thing: id(thing) in chosen)
        return [(thing, theory in self.shelf.chosen) for theory, thing in (*claims, *shared_names(self.shelf))]

    def _all(self, kind: type[Thing]) -> list[Thing]:
        things = (*self.found.chosen, *self.found.others, *(thing for thing, _ in self._from_theories))
        return [thing for thing in things if isinstance(thing, kind)]

    def is_chosen(self, thing: Authored) -> bool:
        return id(thing) in self._chosen

    @cached_property
    def _chosen(self) -> set[int]:
        return {*map(id, self.found.chosen), *(id(thing) for thing, is_chosen in self._from_theories if is_chosen)}

    @cached_property
    def _in_theories(self) -> set[int]:
        return {id(thing) for thing, _ in self._from_theories}

    def _by_key(self, things: Iterable[Thing], key: Callable[[Thing], str], what: str) -> dict[str, Thing]:
        index: dict[str, Thing] = {}
        for thing in things:
            first = index.setdefault(key(thing), thing)
            # A proof finds the statements that it uses by their ids, so theories never share one.
            is_stated_twice = isinstance(thing, Claim) and id(thing) in self._in_theories
            if first is not thing and (self.is_chosen(first) or self.is_chosen(thing) or is_stated_twice):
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
        named: list[Constant | Defined] = [*self._distinct_constants(), *self._all(Defined)]
        for thing in named:
            is_function = isinstance(thing, Defined) and "(" in thing.formula.partition("=")[0]
            if not is_function and (len(thing.name) < SHORTEST_CONSTANT or not thing.name.isidentifier()):
                problem = "needs a name of three characters or more, or it would capture variables; or use `let`"
                if self.is_chosen(thing) and thing.name not in self._only_for_theories:
                    raise LocatedError(f"{thing.origin}: the constant {thing.name} {problem}")
        return self._by_key(named, lambda thing: thing.name, "name")

    def _distinct_constants(self) -> Iterator[Constant]:
        """A theory's constant is one with any earlier one of its name."""
        firsts: dict[str, Constant] = {}
        for constant in self._all(Constant):
            first = firsts.setdefault(constant.name, constant)
            if first is constant or id(constant) not in self._in_theories:
                yield constant
            elif Fraction(first.printed) != Fraction(constant.printed):
                problem = f"the constant {constant.name} is {constant.printed}, but {first.printed} at {first.origin}"
                raise LocatedError(f"{constant.origin}: {problem}")

    @cached_property
    def _only_for_theories(self) -> set[str]:
        """Constants with short names, which would capture the variables of formulas."""
        constants = (thing for thing, _ in self._from_theories if isinstance(thing, Constant))
        return {constant.name for constant in constants if len(constant.name) < SHORTEST_CONSTANT}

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
    def supplies(self) -> Mapping[str, object]:
        """What the functions of families and checks get, if they have a parameter of that name."""
        return {"constants": self.values, "theory": partial(instance_of, self.shelf)}

    @cached_property
    def scope(self) -> Scope:
        return self.scope_with({})

    def scope_with(self, stand_ins: Mapping[str, Term]) -> Scope:
        """The names in force, with closed terms in place of some constants."""
        optional = {name for name, defined in self.definitions.items() if not self.is_chosen(defined)}
        values = {name: const(value) for name, value in self.values.items()} | dict(stand_ins)
        shared = {name: value for name, value in values.items() if name not in self._only_for_theories}
        return paper_scope(shared, self.definitions, optional)

    @cached_property
    def as_printed(self) -> "Library":
        return self.with_settings({}) if self.source.settings else self

    def with_settings(self, settings: Mapping[str, str]) -> "Library":
        return Library(replace(self.source, settings=tuple(settings.items())), self.found, self.renaming)

    def claim(self, claim_id: str) -> Claim:
        claim_id = self.renaming.current(claim_id)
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
            claim = self.claim(premise.source)
            if claim.statement:
                advice = "cite it in a theory file, or list it in `depends_on`"
                raise InputError(f"cannot use {claim.id} as a premise: it is a statement of a theory; {advice}")
            stated = dict(claim.states)
            if premise.name is None and len(stated) == 1:
                return claim.id, next(iter(stated.values()))
            if premise.name not in stated:
                choice = f"name one of its formulas: {', '.join(stated)}" if stated else "it states no formula"
                raise InputError(f"cannot use {premise.source} as a premise; {choice}")
            return claim.id, stated[premise.name]

    def vet_retired(self) -> None:
        """An old name must be free, and lead somewhere."""
        known = self.claims.keys() | self.constants.keys()
        for old, origin in self.renaming.origins.items():
            if old in known:
                raise LocatedError(f"{origin}: {old} is retired, and still in use")
            if (new := self.renaming.final(old)) not in known and self.found.whole:
                raise LocatedError(f"{origin}: unknown claim or constant {new}{suggestion(new, known)}")


def load(path: object = None, settings: Mapping[str, str] | Iterable[tuple[str, str]] = ()) -> Library:
    """Read the claims in a file or folder; by default, those of the installed `claims` package.

    In a notebook, pass the objects themselves, in a list or as `globals()`.
    """
    in_memory = not (path is None or isinstance(path, str | PathLike))
    found = loader.among(path) if in_memory else loader.find(None if path is None else str(path))
    if not (found.chosen or found.chosen_theories):
        raise InputError(f"{'what was passed' if in_memory else path or 'the claims package'} holds no claims")
    renaming = Renaming()
    renaming.learn(found.chosen + found.others)
    chosen, others = (tuple(map(renaming.updated, things)) for things in (found.chosen, found.others))
    # A retired constant may lead to a claim whose proof no longer needs it. Then its value has no effect.
    renamed = [(name, renaming.current(name), value) for name, value in dict(settings).items()]
    kept = [(new, value) for old, new, value in renamed if new == old or new.isidentifier()]
    if len(moved := dict(kept)) < len(kept):
        raise InputError("--set gives one constant twice, by its old name and its new one")
    source = Source(
        None if path is None or in_memory else str(Path(str(path)).resolve()), tuple(moved.items()), in_memory
    )
    return Library(source, replace(found, chosen=chosen, others=others), renaming)
