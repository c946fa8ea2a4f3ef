"""Finding a check in a library by its address, and carrying it out. Workers need this, and no plan."""

from collections.abc import Callable, Sequence
from functools import partial

from verify.checks.authoring.formulas import Formula, Premise
from verify.checks.authoring.kinds import (
    Check,
    Deduction,
    Derivative,
    Induction,
    OverTime,
    Shape,
)
from verify.checks.methods.calculus import compare_derivative, prove_shape
from verify.checks.methods.deduction import Session, deduce
from verify.checks.methods.horizons import unroll
from verify.checks.methods.invariants import induct
from verify.checks.reading.library import Library

Address = tuple[str, str | int, int]  # (role, a claim's id or a position in the library, the check's position)


def checks_at(library: Library, role: str, owner: str | int) -> Sequence[Check]:
    if isinstance(owner, str):
        claim = library.claims[owner]
        return claim.checks if role == "claim" else [check for step in claim.steps for check in step.checks]
    if role == "dismissed":
        return library.dismissals[owner].checks
    return library.errata[owner].printed if role == "printed" else library.errata[owner].repair


def session_for(library: Library, address: Address, *, dry: bool = False) -> Session:
    """An erratum's printed form keeps the printed constants."""
    role, owner, _ = address
    scope = (library.as_printed if role == "printed" else library).scope
    return Session(scope, partial(_resolve, library, owner if role == "claim" else None), dry)


def _resolve(library: Library, user: str | int | None, premise: Premise) -> tuple[str | None, Formula]:
    """A claim cannot vouch for its own premise, so that one is proved on the spot."""
    owner, formula = library.resolve(premise)
    return None if owner == user else owner, formula


def carry_out(check: Check, session: Session) -> str:
    """Run a check that needs the kernel. Returns what was shown, or raises `Failed`."""
    provers: dict[type, Callable[..., str]] = {
        Deduction: deduce,
        Induction: induct,
        Derivative: compare_derivative,
        Shape: prove_shape,
        OverTime: unroll,
    }
    return provers[type(check)](check, session)
