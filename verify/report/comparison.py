"""The plot of `compare`: each algorithm's ratio, with its interval."""

import io
import warnings
from collections.abc import Sequence
from pathlib import Path
from textwrap import fill
from typing import Any

from verify.errors import InputError, printable
from verify.files import write_atomically
from verify.online.evaluation.experiment import Experiment
from verify.online.evaluation.sampling import Sample
from verify.online.evaluation.summary import conditions

_FORMATS = {".svg": {"Date": None, "Creator": None}, ".png": {"Software": None}, ".pdf": {"CreationDate": None}}
_COLOUR = "#0072b2"


def require_plot_file(path: Path) -> None:
    """Refuse a name before the work is done, and not after."""
    if path.suffix.lower() not in _FORMATS or path.is_dir():
        raise InputError(f"cannot draw to {path}: name a file that ends in {', '.join(_FORMATS)}")


def write_plot(path: Path, runs: Sequence[Experiment]) -> None:
    """A row for each run: a thick mark between the ratio's bounds, on a thin line for its confidence interval."""
    import matplotlib
    import matplotlib.figure
    import matplotlib.style

    settings: Any = {"svg.hashsalt": "comparison", "svg.fonttype": "none", "text.parse_math": False}
    with matplotlib.style.context("default"), matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        canvas = matplotlib.figure.Figure(figsize=(7.5, 1.5 + 0.35 * len(runs)), layout="constrained")
        axes = canvas.subplots()
        for row, run in enumerate(runs):
            if isinstance(run.result, Sample) and run.result.ratio_interval:
                axes.plot(run.result.ratio_interval, [row, row], color=_COLOUR, linewidth=1, marker="|")
            if bounds := run.ratio_bounds:
                axes.plot([*map(float, bounds)], [row, row], color=_COLOUR, linewidth=5, marker="o", markersize=5)
        axes.set_yticks(range(len(runs)), [printable(run.algorithm[-40:]) for run in runs])
        axes.set(ylim=(len(runs) - 0.5, -0.5), xlabel="value over the optimum in hindsight")
        axes.set_title(fill(conditions(runs[0]), 76), fontsize=10)
        axes.ticklabel_format(axis="x", useOffset=False)
        axes.grid(color="#e4e4e4")
        axes.spines[["top", "right"]].set_visible(False)
        output, suffix = io.BytesIO(), path.suffix.lower()
        canvas.savefig(output, format=suffix[1:], metadata=_FORMATS[suffix], dpi=150)
    write_atomically(path, output.getvalue())
