"""What a Python file can say about a theory: where its statements are executed, and what the paper displays."""

from collections.abc import Sequence
from dataclasses import dataclass

from verify.checks.authoring.claims import Step
from verify.checks.authoring.formulas import Authored, Texts, exact_text, several, texts
from verify.checks.authoring.kinds import Check, Family, Function
from verify.checks.theories.methods import OnFamily
from verify.errors import InputError


@dataclass(frozen=True)
class RunOn(Authored):
    family: Family
    givens: Function
    of: tuple[str, ...]


@dataclass(frozen=True)
class Displays(Authored):
    claim: str
    steps: tuple[Step, ...]


def _vet(maker: str, family: Family, givens: Function) -> None:
    if not (isinstance(family, Family) and callable(givens)):
        raise InputError(f"`{maker}` takes a family, then a function from an evaluated member to the givens' values")
    if family.members is None and family.strategy is None:
        raise InputError(f"the family {family.name} has neither `members` nor a `strategy`")


def run_on(family: Family, givens: Function, *, of: Texts) -> RunOn:
    """Execute statements on a family. `of` names theories and claims; a named claim does not follow its theory."""
    _vet("run_on", family, givens)
    if not (names := texts(of, "a name in `of`")):
        raise InputError("`of` names at least one theory or claim")
    return RunOn(family, givens, names)


def displays(claim_id: str, steps: Step | Sequence[Step]) -> Displays:
    """The paper's own steps for a statement of a theory. They can fail the run, and never change its verdicts."""
    return Displays(exact_text(claim_id, "a claim's id"), several(steps, Step, "`displays`"))


def executed(family: Family, givens: Function, theory: str, statement: str, *, at_least: int = 1) -> Check:
    """Execute a closed statement, read at the end of `theory`, on the family's members, or else on its draws."""
    _vet("executed", family, givens)
    theory, statement = texts((theory, statement), "a theory's name or a statement")
    method = "property" if family.members is None else "exhaustive"
    return OnFamily(method, family, statement, givens, max(1, at_least), (theory,))
