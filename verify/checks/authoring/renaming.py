"""Old ids and old names of constants, which lead to the new ones."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from verify.checks.authoring.claims import Claim, Constant, Erratum, Headline
from verify.checks.authoring.formulas import Authored, Pairs, pairs
from verify.checks.reading.scope import LocatedError
from verify.checks.theories.glue import Displays, RunOn
from verify.errors import InputError

_REFERENCES: dict[type, tuple[str, ...]] = {
    Claim: ("depends_on",),
    Constant: ("claim",),
    Erratum: ("affects", "repaired_by"),
    Headline: ("claims", "constant"),
    Displays: ("claim",),
    RunOn: ("of",),
}


@dataclass(frozen=True)
class Retired(Authored):
    names: Pairs


def retired(names: Mapping[str, str]) -> Retired:
    """Old ids of claims, and old names of constants, each with the one that replaces it."""
    if not isinstance(names, Mapping) or not all(isinstance(old, str) for old in names):
        raise InputError("`retired` takes a dictionary from old ids to new ones")
    return Retired(pairs(names, "the new id of"))


@dataclass
class Renaming:
    new: dict[str, str] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    notes: dict[str, bool] = field(default_factory=dict)  # one for each old name that was used

    def learn(self, things: Iterable[Authored]) -> None:
        for thing in things:
            for old, new in thing.names if isinstance(thing, Retired) else ():
                if self.new.setdefault(old, new) != new:
                    raise LocatedError(f"{thing.origin}: {old} is already retired at {self.origins[old]}")
                self.origins.setdefault(old, thing.origin)

    def final(self, name: str) -> str:
        """A replacement may be retired in its turn."""
        passed: list[str] = []
        while name in self.new:
            if name in passed:
                raise LocatedError(f"{self.origins[name]}: retired ids form a cycle: {' -> '.join((*passed, name))}")
            passed.append(name)
            name = self.new[name]
        return name

    def current(self, name: str) -> str:
        if (new := self.final(name)) != name:
            self.notes.setdefault(f"{name} is retired; {new} replaces it", False)
        return new

    def take_notes(self) -> list[str]:
        """Those that have not been taken before."""
        fresh = [note for note, is_taken in self.notes.items() if not is_taken]
        self.notes = dict.fromkeys(self.notes, True)
        return fresh

    def updated(self, thing: Authored) -> Authored:
        changes: dict[str, object] = {}
        for key in _REFERENCES.get(type(thing), ()):
            old = getattr(thing, key) or ()
            new = self.current(old) if isinstance(old, str) else tuple(map(self.current, old))
            if new != old:
                changes[key] = new
        return replace(thing, **changes) if changes else thing  # type: ignore[arg-type]
