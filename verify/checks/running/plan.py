"""Choosing what to check, and reading every formula before any work starts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from verify.checks.authoring.claims import Claim, Constant, Dismissed, Erratum, Headline
from verify.checks.authoring.formulas import Formula, Premise
from verify.checks.authoring.kinds import (
    Check,
    Citation,
    Family,
    OnInstances,
)
from verify.checks.reading.library import Library
from verify.checks.reading.scope import LocatedError, blame, suggestion
from verify.checks.running.addresses import Address, carry_out, checks_at, session_for
from verify.checks.theories.methods import OnFamily, WrittenProof
from verify.checks.theories.proofs import cited_ids, implicit_ids
from verify.checks.theories.shelf import reading
from verify.checks.theories.texts import read_sentence
from verify.errors import InputError

Use = tuple[str, Premise, Formula]
_INSTANCES_FOR_A_HELPER, _INSTANCES_FOR_A_RECHECK = 8, 24


@dataclass(frozen=True)
class Plan:
    claims: tuple[Claim, ...]
    needs: dict[str, tuple[str, ...]]
    errata: dict[int, Erratum]
    dismissals: dict[int, Dismissed]
    constants: tuple[Constant, ...]
    headlines: tuple[Headline, ...]
    checks: dict[Address, Check]
    uses: dict[Address, tuple[Use, ...]]
    complete: bool
    named: frozenset[str]  # the claims that were asked for by id
    cited: dict[str, tuple[str, ...]]  # for a statement of a theory, those of its `needs` that its proof names
    replayed: frozenset[str]  # statements of which only the proof is checked
    sparse: dict[Address, int]  # executions that take only about so many instances, if the proof passes

    @property
    def first_round(self) -> dict[Address, Check]:
        """The other checks run only if their statement's proof fails."""
        return {address: check for address, check in self.checks.items() if self.sparse.get(address) != 0}


class _Reader:
    def __init__(self, library: Library, named: Sequence[Claim], *, thorough: bool, quick: bool) -> None:
        self.library, self.thorough, self.quick = library, thorough, quick
        self.named = frozenset(claim.id for claim in named)
        self.cited: dict[str, tuple[str, ...]] = {}
        self.replayed: set[str] = set()
        self.sparse: dict[Address, int] = {}
        self.displayed: list[Claim] = []  # statements of theories whose steps are yet to be read
        self.needs: dict[str, tuple[str, ...]] = {}
        self.checks: dict[Address, Check] = {}
        self.uses: dict[Address, tuple[Use, ...]] = {}
        self.families: dict[str, Family] = {}

    def read_checks(self, role: str, owner: str | int) -> list[str]:
        """Returns the claims whose formulas these checks use."""
        used: list[str] = []
        for index, check in enumerate(checks_at(self.library, role, owner)):
            address = (role, owner, index)
            session = session_for(self.library, address, dry=True)
            with blame(check):
                if isinstance(check, OnInstances):
                    self._read_family(check.family)
                if isinstance(check, OnFamily):
                    self._read_sentence(check, self.library.as_printed if role == "printed" else self.library)
                elif isinstance(check, OnInstances | Citation):
                    if isinstance(check.part, Formula):
                        session.scope.read(check.part)
                else:
                    carry_out(check, session)
            self.checks[address], self.uses[address] = check, tuple(session.premises)
            used += [claim_id for claim_id, _, _ in session.premises if claim_id != owner]
        return used

    @staticmethod
    def _read_sentence(check: OnFamily, library: Library) -> None:
        theory = library.shelf.theory(check.theories[0])
        try:
            with reading("the statement"):
                read_sentence(theory, str(check.statement))
        except InputError as error:
            raise LocatedError(f"{check.origin}: {error}") from None

    def _read_statement(self, claim: Claim) -> tuple[str, ...]:
        """Chooses among the checks of a statement of a theory. Returns the claims that its proof may use."""
        shelf = self.library.shelf
        lemma = shelf.lemmas[claim.id]
        is_asked = claim.id in self.named if self.named else self.library.is_chosen(claim)
        may_spare = bool(lemma.proof_text) and not self.thorough
        if may_spare and not is_asked:
            self.replayed.add(claim.id)
        else:
            self.displayed.append(claim)
        for index, check in enumerate(claim.checks):
            address = ("claim", claim.id, index)
            if may_spare and (enough := self._enough_with_a_proof(claim, check)) is not None:
                self.sparse[address] = enough
            if isinstance(check, OnFamily):
                self._read_family(check.family)
            self.checks[address], self.uses[address] = check, ()
        self.cited[claim.id] = cited_ids(shelf, lemma)
        return tuple(dict.fromkeys((*self.cited[claim.id], *implicit_ids(shelf, lemma))))

    def _enough_with_a_proof(self, claim: Claim, check: Check) -> int | None:
        """The number of instances, or None for all."""
        if claim.id in self.replayed and not isinstance(check, WrittenProof):
            return 0
        if not isinstance(check, OnFamily) or check.family.members is None:
            return None
        if self.named:
            return _INSTANCES_FOR_A_RECHECK if self.quick else None
        if claim.role == "main":
            return None
        return 0 if check.method == "property" else _INSTANCES_FOR_A_HELPER

    def _read_claim(self, claim: Claim) -> tuple[str, ...]:
        for _, formula in claim.states:
            self.library.scope.read(formula)
        used = self.read_checks("claim", claim.id) + self.read_checks("step", claim.id)
        return tuple(dict.fromkeys((*claim.depends_on, *used)))

    def _read_family(self, family: Family) -> None:
        first = self.families.setdefault(family.name, family)
        if (first.origin, first.description, first.size) != (family.origin, family.description, family.size):
            raise LocatedError(f"{family.origin}: the family name {family.name} is already taken at {first.origin}")

    def include(self, claim_ids: Iterable[str], path: tuple[str, ...] = ()) -> None:
        for claim_id in claim_ids:
            if claim_id in path:
                raise InputError(f"dependency cycle: {' -> '.join((*path[path.index(claim_id) :], claim_id))}")
            if claim_id not in self.needs:
                claim = self.library.claim(claim_id)
                with blame(claim):
                    if len(path) > 200:
                        raise InputError("dependencies are nested more than 200 deep")
                    needs = self._read_statement(claim) if claim.statement else self._read_claim(claim)
                    self.include(needs, (*path, claim_id))
                self.needs[claim_id] = needs
        while self.displayed and not path:  # a statement does not rest on what the paper's displays use
            self.include(self.read_checks("step", self.displayed.pop(0).id))


def make_plan(library: Library, ids: Sequence[str] = (), *, thorough: bool = False, quick: bool = False) -> Plan:
    """The claims named by `ids` (by default all), what they rest on, and the errata and constants that go with them."""
    _ = library.shelf  # a fault in a chosen theory is not for want of a file that was left out
    try:
        return _plan(library, ids, thorough, quick)
    except InputError as error:
        if library.skipped and "unknown" in str(error):
            raise InputError("\n".join((str(error), "These files were left out:", *library.skipped))) from None
        raise


def _plan(library: Library, ids: Sequence[str], thorough: bool, quick: bool) -> Plan:
    _ = library.scope, library.paper  # reading them reports their faults, even when no claim uses them
    library.vet_retired()
    named = [claim for word in ids for claim in library.lookup(word)]
    reader, chosen = _Reader(library, named, thorough=thorough, quick=quick), library.is_chosen
    reader.include(claim.id for claim in named or filter(chosen, library.claims.values()))
    if not ids:
        for headline in filter(chosen, library.headlines):
            with blame(headline):
                reader.include(headline.claims)
                if headline.constant not in library.constants:
                    hint = suggestion(headline.constant, library.constants)
                    raise InputError(f"unknown constant {headline.constant}{hint}")
                reader.include(filter(None, [library.constants[headline.constant].claim]))
        for constant in filter(chosen, library.constants.values()):
            with blame(constant):
                reader.include(filter(None, [constant.claim]))
    errata: dict[int, Erratum] = {}
    while pending := {
        index: erratum
        for index, erratum in enumerate(library.errata)
        if index not in errata and chosen(erratum)
        if not ids or (reader.needs.keys() - reader.replayed) & set(erratum.affects)
    }:
        errata |= pending
        for index, erratum in pending.items():
            with blame(erratum):
                used = reader.read_checks("printed", index) + reader.read_checks("repair", index)
                reader.include((*erratum.repaired_by, *used))
                for claim_id in erratum.affects if library.found.whole else ():
                    library.claim(claim_id)
    dismissals = {index: item for index, item in enumerate(library.dismissals) if chosen(item) and not ids}
    for index, dismissal in dismissals.items():
        with blame(dismissal):
            reader.include(reader.read_checks("dismissed", index))
    constants = [c for c in library.constants.values() if c.claim in reader.needs or (chosen(c) and not ids)]
    for constant in constants:
        with blame(constant):
            for text in filter(None, (constant.lower, constant.upper)):
                library.scope.closed(text)
    headlines = [
        headline
        for headline in library.headlines
        if reader.needs.keys() >= set(headline.claims) and library.constants.get(headline.constant) in constants
    ]
    claims = tuple(claim for claim in library.claims.values() if claim.id in reader.needs)
    if not (claims or errata or dismissals):
        raise InputError("there is no claim to check")
    complete = library.found.whole and not ids
    errata = dict(sorted(errata.items()))
    return Plan(
        claims,
        reader.needs,
        errata,
        dismissals,
        tuple(constants),
        tuple(headlines),
        reader.checks,
        reader.uses,
        complete,
        reader.named,
        reader.cited,
        frozenset(reader.replayed),
        reader.sparse,
    )
