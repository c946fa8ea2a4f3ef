"""Finding claims without checking them."""

from collections.abc import Iterator
from contextlib import suppress

from verify.checks.authoring.kinds import Deduction, Have, Induction, Proof
from verify.checks.reading.library import Library
from verify.checks.theories.proofs import cited_ids
from verify.errors import InputError


def claims_at_line(library: Library, line: int) -> list[str]:
    """The claims whose statement, step or erratum is the last to start at or before `line`."""
    marks = [(c.paper.line, c.id) for c in library.claims.values() if c.paper]
    marks += [(step.line, c.id) for c in library.claims.values() for step in c.steps if step.line]
    marks += [(line, claim_id) for e in library.errata for claim_id in e.affects if line in e.lines]
    marks = [mark for mark in marks if mark[1] in library.claims]
    if not marks or line < 1:
        raise InputError(f"no claim is tied to line {line}")
    nearest = max((start for start, _ in marks if start <= line), default=min(marks)[0])
    return list(dict.fromkeys(claim_id for start, claim_id in marks if start == nearest))


def _used(library: Library, proof: Proof) -> Iterator[str | None]:
    for line in proof.lines:
        if isinstance(line, Have):
            yield from _used(library, line.proof)
        else:
            yield library.renaming.final(line.source) if isinstance(line.source, str) else library.resolve(line)[0]
    for case in proof.cases:
        yield from _used(library, case.proof)


def dependents(library: Library, claim_id: str) -> list[str]:
    """The claims that rest directly on this one."""
    found = []
    for claim in library.claims.values():
        if claim.statement:
            with suppress(InputError):  # a fault in another proof is no concern of this claim
                found += [claim.id] * (claim_id in cited_ids(library.shelf, library.shelf.lemmas[claim.id]))
            continue
        checks = [*claim.checks, *(check for step in claim.steps for check in step.checks)]
        proofs = [check.proof for check in checks if isinstance(check, Deduction)]
        proofs += [part for check in checks if isinstance(check, Induction) for part in (check.base, check.finish)]
        if claim.id != claim_id and claim_id in (*claim.depends_on, *(u for p in proofs for u in _used(library, p))):
            found.append(claim.id)
    return found
