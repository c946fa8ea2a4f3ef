"""Writing the report with its figures, and telling whether those on disk are current."""

from collections.abc import Mapping
from pathlib import Path

from verify.checks.reading.library import Library
from verify.checks.results import Results
from verify.errors import InputError
from verify.files import read_text, write_atomically
from verify.report import figures
from verify.report.document import render
from verify.report.figures import Figure
from verify.report.markup import slugs

REPORT = "REPORT.md"
_MAX_BYTES = 1 << 26


def planned_figures(library: Library) -> dict[str, Figure]:
    """Each figure by its path relative to the report."""
    plots = library.paper.plots
    names = slugs(plot.title for plot in plots)
    if len(names) < len(plots):
        raise InputError(f"{library.paper.origin}: two plots have the same title")
    return {f"figures/{names[plot.title]}.svg": figures.sample(plot, library.scope) for plot in plots}


def _existing(path: Path) -> str:
    try:
        return read_text(path, max_bytes=_MAX_BYTES)
    except InputError:
        return ""


def _text(results: Results, drawings: Mapping[str, Figure]) -> str:
    return render(results, {name: figure.title for name, figure in drawings.items()})


def stale_files(results: Results, drawings: Mapping[str, Figure], folder: Path) -> list[str]:
    stale = [name for name, figure in drawings.items() if not figures.is_current(figure, _existing(folder / name))]
    return stale + [REPORT] * (_existing(folder / REPORT) != _text(results, drawings))


def write_report(results: Results, drawings: Mapping[str, Figure], folder: Path) -> None:
    """Everything is made before anything is replaced, and the report is replaced last."""
    stale = stale_files(results, drawings, folder)
    contents = {name: _text(results, drawings) if name == REPORT else figures.svg(drawings[name]) for name in stale}
    before = _existing(folder / REPORT)
    for name, content in contents.items():
        write_atomically(folder / name, content)
    for path in folder.glob("figures/*.svg"):
        name = f"figures/{path.name}"
        if name not in drawings and f"]({name})" in before and figures.is_generated(_existing(path)):
            path.unlink()
