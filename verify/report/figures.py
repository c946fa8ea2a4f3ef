"""Figures as SVG. Each ends with the numbers that it shows, which tell whether it is current."""

import io
import json
import math
import re
import warnings
from dataclasses import dataclass
from hashlib import sha256
from itertools import cycle
from textwrap import fill
from typing import Any

from flint import fmpq

from verify.checks.authoring.claims import Plot
from verify.checks.reading.scope import Scope, blame
from verify.errors import InputError, printable
from verify.prover.witnesses.balls import Program, to_float

Series = tuple[tuple[str, tuple[tuple[float, float], ...]], ...]
_SAMPLES = 200
_STYLE = 1  # raise it when `draw` changes, so that saved figures are redrawn
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
_STAMP = re.compile(r"<!-- labels (\w+), numbers (\S+) -->\n\Z")
_TOLERANCE = 1e-6  # of the largest value: far below what the eye sees, and far above a float's last bits


@dataclass(frozen=True)
class Figure:
    title: str
    x_label: str
    y_label: str
    curves: Series
    points: Series


def _value(program: Program, values: dict[str, fmpq]) -> float:
    return float(f"{to_float(program(values)[0]):.9g}")


def sample(plot: Plot, scope: Scope) -> Figure:
    """The numbers to draw. They illustrate, and are no evidence."""
    with blame(plot):
        inner = scope.within([plot.variable])
        ends = [inner.closed(text) for text in plot.over]
        if any(end.op != "const" for end in ends) or not ends[0].value < ends[1].value:
            raise InputError("`over` takes two rational numbers, the smaller first")
        if not all(math.isfinite(to_float(end.value)) for end in ends):
            raise InputError("an end of `over` is too large to draw")
        grid = [ends[0].value + (ends[1].value - ends[0].value) * fmpq(k, _SAMPLES) for k in range(_SAMPLES + 1)]
        curves = []
        for label, text in plot.curves:
            term = inner.term(text)
            inner.require_known(term.variables, [plot.variable], text)
            program = Program([term])
            curves.append((label, tuple((to_float(x), _value(program, {plot.variable: x})) for x in grid)))
            if not any(math.isfinite(y) for _, y in curves[-1][1]):
                raise InputError(
                    f"cannot draw {text}: it has no value on the range, or holds an integral in {plot.variable}"
                )
        points = tuple(
            (
                label,
                tuple(
                    (_value(Program([scope.closed(x)]), {}), _value(Program([scope.closed(y)]), {})) for x, y in group
                ),
            )
            for label, group in plot.marks()
        )
    return Figure(plot.title, plot.variable, plot.y_label, tuple(curves), points)


def draw(figure: Figure, file_format: str = "svg") -> bytes:
    import matplotlib
    import matplotlib.figure
    import matplotlib.style

    settings: Any = {"svg.hashsalt": "figure", "svg.fonttype": "none", "text.parse_math": False, "font.size": 10}
    with matplotlib.style.context("default"), matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the reader's browser supplies the fonts
        canvas = matplotlib.figure.Figure(figsize=(7.5, 4.6), layout="constrained")
        axes, handles, colours = canvas.subplots(), [], cycle(_COLOURS)
        for (_, curve), dashes in zip(figure.curves, cycle(_DASHES)):
            handles += axes.plot(*zip(*curve, strict=True), color=next(colours), linestyle=dashes, linewidth=1.6)
        colours = cycle(_COLOURS)  # the k-th set of points goes with the k-th curve
        for (_, group), marker in zip(figure.points, cycle("os^Dv")):
            xs, ys = [x for x, _ in group], [y for _, y in group]
            handles += axes.plot(xs, ys, color=next(colours), marker=marker, linestyle="", markersize=5, clip_on=False)
        axes.set(
            title=fill(printable(figure.title), 64), xlabel=printable(figure.x_label), ylabel=printable(figure.y_label)
        )
        axes.grid(color="#e4e4e4")
        axes.spines[["top", "right"]].set_visible(False)
        labels = [printable(label) for label, _ in figure.curves + figure.points]
        columns = 2 if max(map(len, labels), default=0) < 45 else 1
        canvas.legend(handles, labels, loc="outside lower center", ncols=columns, frameon=False, handlelength=3)
        output = io.BytesIO()
        canvas.savefig(
            output, format=file_format, metadata={"Date": None, "Creator": None} if file_format == "svg" else {}
        )
    return output.getvalue()


def _numbers(figure: Figure) -> list[list[float]]:
    """The x's and the y's of each curve and of each set of points."""
    return [[point[axis] for point in group] for _, group in figure.curves + figure.points for axis in (0, 1)]


def _wording(figure: Figure) -> str:
    labels = [[label for label, _ in series] for series in (figure.curves, figure.points)]
    return sha256(json.dumps([_STYLE, figure.title, figure.x_label, figure.y_label, labels]).encode()).hexdigest()[:16]


def svg(figure: Figure) -> str:
    drawing = draw(figure).decode().replace("\r\n", "\n")
    return (
        f"{drawing}<!-- labels {_wording(figure)}, numbers {json.dumps(_numbers(figure), separators=(',', ':'))} -->\n"
    )


def _agree(saved: list[float], wanted: list[float]) -> bool:
    """Any digest would change with a value that rounds the other way, so the numbers themselves are compared."""
    tolerance = _TOLERANCE * max((abs(value) for value in wanted if math.isfinite(value)), default=0)
    return len(saved) == len(wanted) and all(
        math.isclose(a, b, abs_tol=tolerance) or (math.isnan(a) and math.isnan(b))
        for a, b in zip(saved, wanted, strict=True)
    )


def shows(text: str, figure: Figure) -> bool:
    """Whether an SVG that `svg` wrote is of this figure, whichever release of matplotlib drew it."""
    stamp = _STAMP.search(text)
    return (
        stamp is not None and stamp[1] == _wording(figure) and all(map(_agree, json.loads(stamp[2]), _numbers(figure)))
    )
