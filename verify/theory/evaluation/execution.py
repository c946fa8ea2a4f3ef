"""Runs a statement at many values of its variables."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from verify.errors import InputError
from verify.kernel.logic.terms import Term
from verify.kernel.logic.types import BOOL, NAT, REAL, Type
from verify.prover.witnesses.balls import to_float
from verify.theory.evaluation.compiler import compiled
from verify.theory.evaluation.machine import Machine, at_naturals
from verify.theory.evaluation.numbers import Real, is_zero, nonnegative, simplified
from verify.theory.evaluation.plans import Plan, Step, plan
from verify.theory.evaluation.trials import MAX_LENGTH, REALS, LazyTable, Search, Trial
from verify.theory.evaluation.truth import Doubt, Truth, UndecidedError, conjunction, guess, negation
from verify.theory.evaluation.values import MAX_WORK, Context, Naturals, OutOfWorkError, Table, Values, table_of
from verify.theory.shapes import short_name

CHOICES = 120  # for each of many instances; a choice is the value of one variable, list item or table entry
_WITHOUT_INSTANCE, _UNTIL_MET = 25, 4  # factors for a single run, and while the premises have hardly been met
RANGES = (
    "A natural number ranges over all that the premises' bounds allow, or else from 0 to one more than the instance's "
    f"largest size (at least 3, at most 7); a real number over {', '.join(map(str, REALS))}; a list over those of up "
    f"to {MAX_LENGTH} items; a distribution over a few with up to three outcomes; and a set or function over all ways "
    "to answer, from these values, what the statement asks of it. A type variable stands for the natural numbers. "
    f"Where all this takes more than {CHOICES} choices of a value ({CHOICES * _WITHOUT_INSTANCE:,} without an "
    "instance), a pseudo-random part is tried, which the instance decides."
)


@dataclass
class Execution:
    verdict: Literal["holds", "fails", "unknown"] = "holds"
    met: int = 0  # the assignments that certainly met all premises
    sampled: bool = False  # whether "holds" rests on an inner quantifier that was only sampled
    unknown: int = 0  # the assignments that were neither confirmed nor refuted
    reason: str = ""  # why the first of them was not
    witness: dict[str, str] | None = None
    slack: float | None = None  # the least of an inequality, scaled so that its largest coefficient is 1
    exhaustive: bool = False  # whether every assignment in `RANGES` was tried


def execute(
    machine: Machine,
    variables: Sequence[Term],
    premises: Sequence[Term],
    conclusion: Term,
    *,
    choices: int | None = None,
    sides: Callable[[], Sequence[Term]] | None = None,
) -> Execution:
    """It fails only at an assignment where every premise is certainly true and the conclusion certainly false.

    A witness shows the `sides` of a comparison, the larger first. By default they are those of its normal form.
    """
    steps = plan(tuple(variables), tuple(premises), conclusion, frozenset(machine.givens))
    result, search, context = Execution(), Search(machine.context, seed=machine.seed), machine.context
    limit = choices or (CHOICES if machine.givens else CHOICES * _WITHOUT_INSTANCE)
    made = work = 0
    for trial in search:
        if made >= (limit if result.met > 1 else limit * _UNTIL_MET) or work > MAX_WORK:
            break
        context.work, values = 0, dict(machine.givens)
        try:
            _try(steps, trial, values, result)
        except (OutOfWorkError, RecursionError) as error:
            _leave_open(result, "the computation is nested too deeply" if type(error) is RecursionError else str(error))
            break
        if result.verdict == "fails":
            result.witness = _witness(steps, sides() if sides else steps.sides, context, values)
            return result
        made, work = made + len(trial.path), work + context.work
    result.exhaustive = search.is_finished
    return result


def _leave_open(result: Execution, reason: str) -> None:
    result.verdict, result.unknown, result.reason = "unknown", result.unknown + 1, result.reason or reason


def _try(steps: Plan, trial: Trial, values: Values, result: Execution) -> None:
    assumed = conjunction(_premises(steps, trial, values))
    trial.is_rejected = guess(assumed) is False
    if assumed is False:
        return
    concluded, difference = _conclude(steps, trial.search.context, values)
    if assumed is True:
        result.met += 1
        if difference is not None and steps.relation != "=":
            enclosure = difference.ball if type(difference) is Real else difference
            slack = to_float(enclosure) if enclosure > 0 or enclosure < 0 else 0.0
            result.slack = slack if result.slack is None else min(result.slack, slack)
    if assumed is True and concluded is False:
        result.verdict, result.sampled = "fails", False
    elif concluded is True:
        result.sampled |= assumed is not True and assumed.guess is not None
    elif guess(concluded) is True or guess(assumed) is False:
        result.sampled = True
    else:
        _leave_open(result, (concluded if type(concluded) is Doubt else assumed).reason)


def _premises(steps: Plan, trial: Trial, values: Values) -> Iterator[Truth]:
    """Gives the variables their values, and checks each premise as soon as it can be."""
    for step in steps.order:
        if not isinstance(step, Step):
            yield step(trial.search.context, values)
        elif (value := step.value(trial, values)) is None:
            yield False
        else:
            values[step.variable] = value


def _conclude(steps: Plan, context: Context, values: Values) -> tuple[Truth, Any]:
    """The truth of the conclusion and, for a comparison, the difference of its sides if that is known."""
    if not steps.difference:
        return compiled(steps.conclusion)(context, values), None
    try:
        difference = compiled(steps.difference)(context, values)
    except UndecidedError as error:
        return Doubt(str(error)), None
    if steps.relation == ">":
        truth = negation(nonnegative(difference * -1))
    else:
        truth = is_zero(difference) if steps.relation == "=" else nonnegative(difference)
    return truth, difference if type(truth) is bool else None


def _witness(steps: Plan, compared: Sequence[Term], context: Context, values: Values) -> dict[str, str]:
    names = ("one side", "other side") if steps.relation == "=" else ("side claimed larger", "side claimed smaller")
    sides = {}
    with suppress(InputError, OutOfWorkError, RecursionError):
        sides = {
            name: _text(compiled(side)(context, values), side.type)
            for name, side in zip(names, map(at_naturals, compared), strict=False)
        }
    witness: dict[str, str] = {}
    for variable in steps.variables:
        name = short_name(variable)
        while name in witness:
            name += "'"
        witness[name] = _text(values[variable], variable.type)
    return witness | sides


def _text(value: Any, kind: Type) -> str:
    if kind is BOOL:
        return str(value).lower() if type(value) is bool else "unknown"
    if kind in (NAT, REAL):
        return str(value.ball.str(10) if type(value := simplified(value)) is Real else value)
    if kind.name == "*":
        return f"({', '.join(map(_text, value, kind.args))})"
    if kind.name != "->":
        return f"[{', '.join(_text(item, kind.args[0]) for item in value)}]"
    if type(value) is Naturals:
        return f"{{{', '.join(map(str, sorted(value)))}}}"
    if type(value := table_of(value)) is Table:
        return f"[{', '.join(_text(entry, kind.args[1]) for entry in value.values())}]"
    if type(value) is not LazyTable:
        return "a computed function"
    entries = [(_text(argument, kind.args[0]), value[key]) for key, argument in value.arguments.items()]
    entries.sort(key=lambda item: item[0])
    entries = [(f"{key} and up" if key == str(value.cap) and kind.args[0] is NAT else key, x) for key, x in entries]
    if kind.args[1] is BOOL:
        return f"{{{', '.join(key for key, is_member in entries if is_member)}}}"
    return f"{{{', '.join(f'{key}: {_text(entry, kind.args[1])}' for key, entry in entries)}}}"
