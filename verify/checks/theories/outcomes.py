"""What the executions of a statement amount to, beside its proof."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from verify.checks.instances import Tally
from verify.checks.methods import Check
from verify.checks.theories.methods import OnExamples, OnFamily, OnSmallValues
from verify.checks.verdicts import Outcome

Key = TypeVar("Key")
_ADVICE = "add an `example` that meets them, or a family with `run_on`"


def _where(check: Check, tally: Tally) -> str:
    """The same for every seed."""
    plural = "s" * (tally.count != 1)
    if not isinstance(check, OnFamily):
        return f"on {tally.count:,} example{plural}" if isinstance(check, OnExamples) else "on small values"
    if check.method == "property":
        return f"on random instances of the family {check.family.name}"
    spread = " (a spread of it; --thorough takes all)" * tally.sparse
    return f"on {tally.count:,} instance{plural} of the family {check.family.name}{spread}"


def conclude_execution(check: Check, tally: Tally, *, is_proved: bool = False) -> Outcome:
    """A case that could not be computed is a failure only where the verdict would rest on it."""
    if tally.failure:
        return tally.failure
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
        detail = "; ".join(filter(None, (f"{few} certainly met the premises", unknown, _ADVICE)))
        return Outcome("undecided", detail, count=tally.count, is_empty=True)
    if not tally.count:
        return Outcome("undecided", f"no small value meets the premises, though {tally.point} does; add a proof")
    remarks = [] if is_random else ["with variables sampled" * tally.sampled, unknown]
    verdict = "tested" if is_random or tally.sampled or tally.unknown or tally.sparse else "exhaustive"
    detail = ", ".join(filter(None, (_where(check, tally), *remarks)))
    return Outcome(verdict, detail, count=tally.count, slack=tally.slack)


def without_idle(outcomes: Mapping[Key, Outcome]) -> dict[Key, Outcome]:
    """Of one statement's executions, those that met nothing are left out. If all met nothing, one stays to say so."""
    if busy := {key: outcome for key, outcome in outcomes.items() if not outcome.is_empty}:
        return busy
    return {key: replace(outcome, count=None) for key, outcome in list(outcomes.items())[:1]}
