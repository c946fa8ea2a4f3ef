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


def as_json(experiment: Experiment) -> dict[str, Any]:
    """Figures are JSON numbers. `exact` repeats the rational ones as fractions; `confidence` has the intervals."""
    result, lp, promise = experiment.result, experiment.lp, experiment.guarantee
    totals: dict[str, _Figure] = {"opt": experiment.opt, "value": result.value, "ratio": experiment.ratio}

    def figures(convert: Callable[[_Figure], Any], keys: Sequence[str]) -> dict[str, Any]:
        columns = {"y": experiment.y, "value": result.agents, "guarantee": promise.agents if promise else {}}
        agents = {name: {key: convert(columns[key].get(name)) for key in keys} for name in result.agents}
        return {key: convert(figure) for key, figure in totals.items()} | {"agents": agents}

    sampled = isinstance(result, Sample)
    return {
        "problem": experiment.instance.problem,
        "algorithm": experiment.algorithm,
        "order": experiment.order,
        "trials": result.trials if isinstance(result, Sample) else None,
        "seed": experiment.seed if sampled else None,
        "lp": lp and {"kind": lp.kind, "lower": outward(lp.lower, -math.inf), "upper": outward(lp.upper, math.inf)},
        **figures(_float, ("y", "value", "guarantee")),
        "guaranteed_by": promise.source if promise else None,
        "exact": {"lp": lp and {"lower": _exact(lp.lower), "upper": _exact(lp.upper)}}
        | figures(_exact, ("y", "value")),
        "confidence": {"level": 0.95} | figures(_interval, ("value",)) if sampled else None,
        "warnings": list(experiment.warnings),
    }


def _shown(figure: _Figure) -> str:
    if figure is None:
        return "-"
    if isinstance(figure, Estimate):
        return f"{figure.mean:.6g}  [{figure.lower:.6g}, {figure.upper:.6g}]"
    decimal = f"{float(figure):.7g}"
    if isinstance(figure, fmpq | Fraction) and 1 < figure.denominator < _SHORT:
        return f"{decimal} ({figure})"
    return decimal


def _bracket(lower: Fraction, upper: Fraction) -> str:
    def rounded(bound: Fraction, rounding: str) -> Decimal:
        return Context(prec=8, rounding=rounding).divide(Decimal(bound.numerator), Decimal(bound.denominator))

    return _shown(lower) if lower == upper else f"[{rounded(lower, ROUND_FLOOR)}, {rounded(upper, ROUND_CEILING)}]"


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """The rows as a table in plain text."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    padded = ([cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)] for row in rows)
    return "\n".join("   ".join(cells).rstrip() for cells in padded)


def as_text(experiment: Experiment) -> str:
    """A line on what was run, a row for each agent, and the totals."""
    result, lp, promise = experiment.result, experiment.lp, experiment.guarantee
    method = "exact evaluation"
    if isinstance(result, Sample):
        method = f"{result.trials:,} trials, seed {experiment.seed}, 95% confidence intervals"
    promised = promise.agents if promise else {}
    agents = [
        (printable(name), _shown(experiment.y.get(name)), _shown(value), _shown(promised.get(name)))
        for name, value in result.agents.items()
    ]
    totals = [
        ("LP", f"{_bracket(lp.lower, lp.upper)}, {_LP_NAMES[lp.kind]}" if lp else "-"),
        ("optimum", _shown(experiment.opt)),
        ("value", _shown(result.value)),
        ("ratio", _shown(experiment.ratio)),
        ("guarantee", f"as stated in {promise.source}" if promise else "none"),
    ]
    title = f"{experiment.algorithm} on {experiment.instance.problem}, {experiment.order} order: {method}"
    return "\n\n".join([title, aligned([("agent", "y", "value", "guarantee"), *agents]), aligned(totals)])
