"""Local search over recipes. Floating point steers it, and only `measure` speaks of the result."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import NamedTuple

from verify.errors import InputError
from verify.online.evaluation.exact import TooLargeError
from verify.online.stress.measurement import Measurement, measure, require_hypotheses, value_of
from verify.online.stress.moves import neighbour, starts
from verify.online.stress.recipes import Recipe, build
from verify.online.stress.theorems import Theorem

EFFORT, STEPS = 150, 400
MAX_EFFORT, MAX_STEPS = 1_000_000, 10_000
SMALLEST_Y = Fraction(1, 100)

_SHORT_STEPS, _MEDIUM_STEPS = 12, 96
_SCREENING_STEPS = 256  # too many for the slow search in the AdWords LP, which then gives up at once
_WORTHWHILE = 1e-5
_WORK_FOR_A_STEP = 3000


@dataclass(frozen=True, slots=True)
class Finding:
    """The instance with the least slack that a search met, and the recipe that builds it in `steps` steps."""

    recipe: Recipe
    steps: int
    measurement: Measurement


class _Score(NamedTuple):
    """The value at medium length, which ranks recipes, and a quick forecast of it, which weeds most of them out."""

    value: float = math.inf
    forecast: float = math.inf


def _score(theorem: Theorem, recipe: Recipe, y: Fraction, to_beat: _Score) -> _Score:
    """Infinite if the recipe is no better, breaks a hypothesis, or has too many states."""

    def value(steps: int, refinement: int = 1) -> float:
        instance = build(theorem, recipe, y, steps, refinement=refinement)
        return float(value_of(theorem, instance, limit=steps * refinement * _WORK_FOR_A_STEP))

    short, margin = _SHORT_STEPS * math.ceil(y), _WORTHWHILE * y * y
    with suppress(InputError):
        forecast = 2 * value(short, 2) - value(short)  # the error falls as 1/steps
        if forecast < to_beat.forecast - margin:
            require_hypotheses(theorem, build(theorem, recipe, y, _SCREENING_STEPS))
            if (medium := value(_MEDIUM_STEPS)) < to_beat.value - margin:
                # A forecast that is far too low would bar every later recipe.
                return _Score(medium, max(forecast, medium - y / _MEDIUM_STEPS / 4))
    return _Score()


def _finished(theorem: Theorem, recipe: Recipe, y: Fraction, steps: int) -> Finding:
    """At the given number of steps, or at fewer if the exact evaluator cannot manage so many."""
    while True:
        try:
            return Finding(recipe, steps, measure(theorem, build(theorem, recipe, y, steps)))
        except TooLargeError:
            steps = steps * 2 // 3


def search(
    theorem: Theorem,
    *,
    y: Fraction = Fraction(1),
    seed: int = 0,
    effort: int = EFFORT,
    steps: int = STEPS,
    start: Sequence[Recipe] | None = None,
    progress: Callable[[int], object] = lambda done: None,
) -> Finding:
    """Try `effort` changes to the best starting recipe. The same arguments give the same finding."""
    if not SMALLEST_Y <= y <= theorem.largest_y:
        raise InputError(f"for Theorem {theorem.number}, y must be from {float(SMALLEST_Y)} to {theorem.largest_y}")
    if not 0 <= effort <= MAX_EFFORT:
        raise InputError(f"the effort must be from 0 to {MAX_EFFORT:,}, not {effort}")
    if not 1 <= steps <= MAX_STEPS:
        raise InputError(f"the number of steps must be from 1 to {MAX_STEPS:,}, not {steps}")
    scores = {recipe: _score(theorem, recipe, y, _Score()) for recipe in start or starts(theorem, y)}
    ranked = sorted(scores, key=scores.__getitem__)
    best, random = ranked[0], Random(f"stress {seed}")
    for done in range(1, effort + 1):
        if (recipe := neighbour(theorem, best, random)) not in scores:
            scores[recipe] = _score(theorem, recipe, y, scores[best])
            best = min(best, recipe, key=scores.__getitem__)
        progress(done)

    # The order can change with the length, so the best start that can be built competes at full length too.
    findings: list[Finding] = []
    for recipe in dict.fromkeys([best, *ranked]):
        with suppress(InputError):
            findings.append(_finished(theorem, recipe, y, steps))
            if recipe in ranked:
                break
    if not findings:
        raise InputError(f"no recipe meets the hypotheses at y = {y} in {steps} steps; allow more steps")
    return min(findings, key=lambda finding: float(finding.measurement.value))
