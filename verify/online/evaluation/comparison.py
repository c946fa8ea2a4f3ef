"""Several algorithms on the same arrivals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from verify.errors import InputError
from verify.online.algorithms import ALGORITHMS, named
from verify.online.evaluation.exact import TooLargeError
from verify.online.evaluation.experiment import Experiment, Study

_REPEATS = {"two-way", "ocs"}  # they select as `socs` does
_REPEATS_IN_MATCHING = {"msvv", "balance"}  # as `greedy` does, or worse
_MAX_BIDS_OF_FINITE_BALANCE = 20_000
_MAX_EXACT_STEPS = 1000
_FEWEST_TRIALS, _MOST_TRIALS, _ARRIVALS = 5, 1000, 100_000


@dataclass(frozen=True, slots=True)
class Comparison:
    """The runs, in the order asked for. `warnings` holds what is in none of theirs."""

    runs: Sequence[Experiment]
    warnings: Sequence[str]


def _suitable(study: Study, warnings: list[str]) -> list[str]:
    instance, names = study.instance, []
    for name in ALGORITHMS:
        try:
            named(name, instance, study.order)
        except InputError:
            continue
        if name not in _REPEATS and not (instance.problem == "matching" and name in _REPEATS_IN_MATCHING):
            names.append(name)
    bids = instance.repeat * sum(len(instance.types[item]) for step in instance.steps for item in step)
    if "finite-balance" in names and bids > _MAX_BIDS_OF_FINITE_BALANCE:
        names.remove("finite-balance")
        warnings.append("finite-balance is left out, as it is slow on so many bids; name it with --algorithm to run it")
    return names


def _each(study: Study, names: Sequence[str], warnings: Sequence[str], *, optional: bool) -> Comparison:
    runs, reasons = [], {}
    for name in names:
        try:
            runs.append(study.run(name))
        except InputError as reason:
            if not optional or isinstance(reason, TooLargeError):
                raise
            reasons[name] = reason
    if not runs:
        raise reasons[names[0]]
    return Comparison(runs, [*warnings, *(f"{name} is left out: {reason}" for name, reason in reasons.items())])


def compare(study: Study, algorithms: Sequence[str] = ()) -> Comparison:
    """Run these algorithms, by default all that suit. If one is too large for exact evaluation, all are sampled."""
    warnings: list[str] = []
    names = list(dict.fromkeys(algorithms)) or _suitable(study, warnings)
    for name in filter(ALGORITHMS.__contains__, names):  # a misfit is refused before the others have run
        named(name, study.instance, study.order)
    horizon = study.instance.horizon
    if study.trials is not None or horizon <= _MAX_EXACT_STEPS:
        try:
            return _each(study, names, warnings, optional=not algorithms)
        except TooLargeError:
            pass
    trials = min(max(_ARRIVALS // max(horizon, 1), _FEWEST_TRIALS), _MOST_TRIALS)
    warnings.append(f"the instance is too large for exact evaluation, so {trials:,} trials are sampled; see --trials")
    return _each(replace(study, trials=trials), names, warnings, optional=not algorithms)
