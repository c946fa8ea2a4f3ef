"""What the executions of a statement amount to, beside its proof."""

from collections.abc import Mapping
from typing import TypeVar

from verify.checks.authoring.formulas import Pairs
from verify.checks.authoring.kinds import Check
from verify.checks.methods.instances import Tally
from verify.checks.theories.methods import ByProvedExample, OnExamples, OnFamily, OnSmallValues
from verify.checks.theories.shelf import Shelf
from verify.checks.verdicts import Outcome, passes
from verify.theory.loading import one_line

Key = TypeVar("Key")
_ADVICE = "add an `example` that meets them, a proved one if they cannot be executed, or a family with `run_on`"


def _where(check: Check, tally: Tally) -> str:
    """The same for every seed."""
    plural = "s" * (tally.count != 1)
    if not isinstance(check, OnFamily):
        return f"on {tally.count:,} example{plural}" if isinstance(check, OnExamples) else "on small values"
    if check.method == "property":
        return f"on random instances of the family {check.family.name}"
    spread = " (a spread of it, as the statement has a proof)" * tally.sparse
    return f"on {tally.count:,} instance{plural} of the family {check.family.name}{spread}"


def conclude_execution(check: Check, tally: Tally, *, is_proved: bool = False) -> Outcome:
    """A case that could not be computed is a failure only where the verdict would rest on it."""
    if tally.failure:
        return tally.failure
    if isinstance(check, ByProvedExample):
        detail = f"the premises are proved to hold at {tally.point}"
        if is_proved:
            return Outcome("tested", detail, count=1)
        return Outcome("undecided", f"{detail}, which says nothing of the conclusion", is_empty=True)
    is_random = check.method == "property"
    is_extra = is_proved or is_random or (isinstance(check, OnSmallValues) and check.is_extra)
    unknown = f"a case stayed unknown: {tally.reason}" * bool(tally.unknown)
    if tally.unknown and not is_extra:
        return Outcome("undecided", f"{_where(check, tally)}, {unknown}", count=tally.count)
    if tally.point and is_proved:
        return Outcome("tested", f"the prover found that {tally.point} meets the premises", count=1)
    required = max(1, check.at_least if isinstance(check, OnFamily) else 1)
    if tally.count < required and not tally.point:
        few = f"only {tally.count:,} of the {required:,} instances required" if tally.count else "no instance"
        few = "no listed instance" if isinstance(check, OnFamily) and not is_random and not tally.count else few
        advice = "" if isinstance(check, OnFamily) and check.claim is None else _ADVICE
        detail = "; ".join(filter(None, (f"{few} certainly met the premises", unknown, advice)))
        return Outcome("undecided", detail, count=tally.count, is_empty=True)
    if not tally.count:
        return Outcome("undecided", f"no small value meets the premises, though {tally.point} does; add a proof")
    remarks = [] if is_random else ["with variables sampled" * tally.sampled, unknown]
    verdict = "tested" if is_random or tally.sampled or tally.unknown or tally.sparse else "exhaustive"
    detail = ", ".join(filter(None, (_where(check, tally), *remarks)))
    return Outcome(verdict, detail, count=tally.count, slack=tally.slack)


def premises_added(shelf: Shelf, check: Check) -> Pairs:
    """Those of a statement from a Python file, which its text does not show."""
    if not isinstance(check, OnFamily) or check.claim is not None:
        return ()
    return tuple(("with the premise", one_line(line, 1)) for _, line in shelf.theory(check.theories[0]).assumptions)


def without_idle(outcomes: Mapping[Key, Outcome], checks: Mapping[Key, Check]) -> dict[Key, Outcome]:
    """Of one statement's executions, those that met nothing are left out. If all met nothing, one stays to say so.

    The few draws beside a family's members do not count here, or a run would pass by the luck of its seed.
    """
    busy = {key: outcome for key, outcome in outcomes.items() if not outcome.is_empty}
    by_luck = {key for key in busy if isinstance(check := checks[key], OnFamily) and not check.at_least}
    if any(key not in by_luck or not passes(outcome.verdict) for key, outcome in busy.items()):
        return busy
    first = next(key for key in outcomes if key not in by_luck)
    return {first: outcomes[first]}
