"""Saving the whole proof of one statement of a theory."""

from collections.abc import Sequence
from pathlib import Path

from verify.budget import deep_recursion
from verify.checks.reading.library import Library
from verify.checks.results import Results
from verify.errors import InputError
from verify.files import write_atomically
from verify.theory.saving import whole_proof


def claim_to_save(library: Library, ids: Sequence[str]) -> str:
    """The id of the one claim whose proof is asked for. Nothing has been checked yet."""
    claims = list({claim.id: claim for word in ids for claim in library.lookup(word)}.values())
    if len(claims) != 1:
        named = f", not {', '.join(claim.id for claim in claims)}" if claims else ": name it, as in `check ID`"
        raise InputError(f"--proof saves the proof of one claim{named}")
    claim = claims[0]
    if not claim.statement:
        raise InputError(f"--proof takes a statement of a theory file; for {claim.id}, use --certificates")
    if not library.shelf.lemmas[claim.id].proof_text:
        raise InputError(f"{claim.origin}: {claim.id} has no proof to save")
    return claim.id


def save_proof(results: Results, claim_id: str, path: Path) -> str:
    """Write the file, unless the claim is not proved. Returns what to tell the user."""
    shelf, result = results.library.shelf, results.claims[claim_id]
    if result.verdict != "proved":
        return f"saved no proof, because {claim_id} is not proved"
    proofs = {name: each.written_proof for name, each in results.claims.items()}
    tables = {shelf.lemmas[name]: e.outcome.table for name, e in proofs.items() if e and e.outcome.table}
    with deep_recursion():
        write_atomically(path, whole_proof(shelf.theories, shelf.lemmas[claim_id], tables))
    caveat = (
        "" if result.overall == "proved" else f"; it is only {result.overall} overall, and `replay` lists any axioms"
    )
    return f"saved the proof of {claim_id} to {path}{caveat}"
