"""An experiment as JSON and as text."""

import math
from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq
from rich.cells import cell_len

from verify.errors import printable
from verify.online.evaluation.confidence import Estimate
from verify.online.evaluation.experiment import Experiment
from verify.online.evaluation.sampling import Sample
from verify.online.model.arithmetic import Number, rational

_Figure: TypeAlias = Number | Fraction | Estimate | float | None

_LP_NAMES = {
    "matching": "Stochastic Matching LP",
    "adwords": "Stochastic AdWords LP",
    "large-bid": "large-bid relaxation; the Stochastic AdWords LP is too large here",
    "fluid": "fluid LP",
}
_SHORT = 10**9  # a longer fraction is not worth reading


def _float(figure: _Figure) -> float | None:
    return None if figure is None else figure.mean if isinstance(figure, Estimate) else float(figure)


def _exact(figure: _Figure) -> str | None:
    return str(rational(figure)) if isinstance(figure, fmpq | Fraction) else None


def _interval(figure: _Figure) -> dict[str, float] | None:
    return {"lower": figure.lower, "upper": figure.upper} if isinstance(figure, Estimate) else None


def outward(bound: Fraction, towards: float) -> float:
    """The nearest float on the side of `towards`."""
    nearest = float(bound)
    return math.nextafter(nearest, towards) if (nearest < bound if towards > 0 else nearest > bound) else nearest


def _range(bounds: tuple[Fraction, Fraction] | None) -> dict[str, float] | None:
    return bounds and {"lower": outward(bounds[0], -math.inf), "upper": outward(bounds[1], math.inf)}


def _around(bounds: dict[str, float] | None, figure: _Figure) -> dict[str, float] | None:
    """A figure in floating point may miss its exact bounds by a rounding error, and must not seem to break them."""
    if bounds is None or (number := _float(figure)) is None:
        return bounds
    return {"lower": min(bounds["lower"], number), "upper": max(bounds["upper"], number)}


def as_json(experiment: Experiment) -> dict[str, Any]:
    """Figures are JSON numbers. `exact` repeats the rational ones as fractions; `confidence` has the intervals."""
    result, lp, promise = experiment.result, experiment.lp, experiment.guarantee
    totals: dict[str, _Figure] = {"opt": experiment.opt, "value": result.value, "ratio": experiment.ratio}

    def figures(convert: Callable[[_Figure], Any], keys: Sequence[str]) -> dict[str, Any]:
        columns = {"y": experiment.y, "value": result.agents, "guarantee": promise.agents if promise else {}}
        agents = {name: {key: convert(columns[key].get(name)) for key in keys} for name in result.agents}
        return {key: convert(figure) for key, figure in totals.items()} | {"agents": agents}

    sampled, bounds = isinstance(result, Sample), experiment.opt_bounds
    confidence = None
    if isinstance(result, Sample):
        interval = result.ratio_interval and dict(zip(("lower", "upper"), result.ratio_interval, strict=True))
        confidence = {"level": 0.95, **figures(_interval, ("value",)), "ratio_bounds": interval}
    return {
        "problem": experiment.instance.problem,
        "algorithm": experiment.algorithm,
        "order": experiment.order,
        "trials": result.trials if isinstance(result, Sample) else None,
        "seed": experiment.seed if sampled else None,
        "lp": lp and {"kind": lp.kind, "lower": outward(lp.lower, -math.inf), "upper": outward(lp.upper, math.inf)},
        "allocation": experiment.allocation,
        "opt_bounds": _around(_range((bounds.lower, bounds.upper)), experiment.opt),
        "ratio_bounds": _around(_range(experiment.ratio_bounds), experiment.ratio),
        **figures(_float, ("y", "value", "guarantee")),
        "guaranteed_by": promise.source if promise else None,
        "exact": {"lp": lp and {"lower": _exact(lp.lower), "upper": _exact(lp.upper)}}
        | figures(_exact, ("y", "value")),
        "confidence": confidence,
        "warnings": list(experiment.warnings),
    }


def _shown(figure: _Figure) -> str:
    if figure is None:
        return "-"
    if isinstance(figure, Estimate):
        if figure.lower == figure.upper:
            return f"{figure.mean:.7g}"
        return f"{figure.mean:.6g}  [{figure.lower:.6g}, {figure.upper:.6g}]"
    decimal = f"{float(figure):.7g}"
    if isinstance(figure, fmpq | Fraction) and 1 < figure.denominator < _SHORT:
        return f"{decimal} ({figure})"
    return decimal


def _rounded(bound: Fraction, digits: int, rounding: str) -> Decimal:
    return Context(prec=digits, rounding=rounding).divide(Decimal(bound.numerator), Decimal(bound.denominator))


def _bracket(lower: Fraction, upper: Fraction) -> str:
    if lower == upper:
        return _shown(lower)
    return f"[{_rounded(lower, 8, ROUND_FLOOR)}, {_rounded(upper, 8, ROUND_CEILING)}]"


def _between(lower: Fraction, upper: Fraction, digits: int) -> str:
    return f"{_rounded(lower, digits, ROUND_FLOOR)} to {_rounded(upper, digits, ROUND_CEILING)}"


def _optimum(experiment: Experiment) -> str:
    bounds = experiment.opt_bounds
    if bounds.lower == bounds.upper:
        return _shown(experiment.opt)
    between = _between(bounds.lower, bounds.upper, 7)
    return between if experiment.opt is None else f"{_shown(experiment.opt)}; checked: {between}"


def _ratio(experiment: Experiment) -> str:
    if experiment.opt is not None or experiment.ratio_bounds is None:
        return _shown(experiment.ratio)
    result, text = experiment.result, _between(*experiment.ratio_bounds, 5)
    if isinstance(result, Sample) and result.ratio_interval and result.value.lower < result.value.upper:
        return f"{text}  [{result.ratio_interval[0]:.5g}, {result.ratio_interval[1]:.5g}]"
    return text


def _lp(experiment: Experiment) -> str:
    lp = experiment.lp
    return f"{_bracket(lp.lower, lp.upper)}, {_LP_NAMES[lp.kind]}" if lp else "-"


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """The rows as a table in plain text."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    padded = ([cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)] for row in rows)
    return "\n".join("   ".join(cells).rstrip() for cells in padded)


def conditions(experiment: Experiment) -> str:
    """The problem, the order and the method."""
    method = "exact evaluation"
    if isinstance(experiment.result, Sample):
        method = f"{experiment.result.trials:,} trials, seed {experiment.seed}, 95% confidence intervals"
    return f"{experiment.instance.problem}, {experiment.order} order: {method}"


def as_text(experiment: Experiment) -> str:
    """A line on what was run, a row for each agent, and the totals."""
    result, promise = experiment.result, experiment.guarantee
    promised = promise.agents if promise else {}
    agents = [
        (printable(name), _shown(experiment.y.get(name)), _shown(value), _shown(promised.get(name)))
        for name, value in result.agents.items()
    ]
    unpromised = "none, as sampled marginals need not satisfy the LP" if experiment.allocation == "sampled" else "none"
    totals = [
        ("LP", _lp(experiment)),
        ("optimum", _optimum(experiment)),
        ("value", _shown(result.value)),
        ("ratio", _ratio(experiment)),
        ("guarantee", f"as stated in {promise.source}" if promise else unpromised),
    ]
    title = f"{printable(experiment.algorithm)} on {conditions(experiment)}"
    return "\n\n".join([title, aligned([("agent", "y", "value", "guarantee"), *agents]), aligned(totals)])


def as_table(runs: Sequence[Experiment]) -> str:
    """A row for each algorithm, and below them what they share."""
    rows = [(printable(run.algorithm), run.allocation or "-", _shown(run.result.value), _ratio(run)) for run in runs]
    tightest = min(runs, key=lambda run: run.opt_bounds.upper - run.opt_bounds.lower)
    totals = [("LP", _lp(next((run for run in runs if run.lp), runs[0]))), ("optimum", _optimum(tightest))]
    table = aligned([("algorithm", "allocation", "value", "ratio"), *rows])
    return "\n\n".join([conditions(runs[0]), table, aligned(totals)])
