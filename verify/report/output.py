"""Writing the report with its pages and figures, and telling whether those on disk are current.

Each file ends in a seal with its own path and digest. Only a file whose seal is whole is ever removed.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from verify.checks.reading.library import Library
from verify.checks.results import Results
from verify.errors import InputError
from verify.files import read_text, write_atomically
from verify.report import figures
from verify.report.document import pages_of
from verify.report.figures import Figure
from verify.report.markup import FOLDER, FRONT, markdown, slugs
from verify.report.pages import picture
from verify.report.pages.context import Context

HTML = "report.html"
_MAX_BYTES = 1 << 26
_SEAL = "<!-- socs-verify report wrote "
_OLD_STAMP = re.compile(r"(.*)<!-- data \w+, drawing (\w+) -->\n", re.DOTALL)  # of the figures in `figures/`


def planned_figures(library: Library) -> dict[str, Figure]:
    """Each plot by the name of its file."""
    plots = library.paper.plots
    names = slugs((plot.title for plot in plots), taken=[Path(picture.FILE).stem])
    if len(names) < len(plots):
        raise InputError(f"{library.paper.origin}: two plots have the same title")
    return {f"{names[plot.title]}.svg": figures.sample(plot, library.scope) for plot in plots}


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:16]


def _sealed(path: str, text: str) -> str:
    return f"{text}\n{_SEAL}{path} {_digest(text)} -->\n"


def _unsealed(path: str, content: str) -> str | None:
    """The text that was written, unless the file has been edited, or is a copy, or is somebody else's."""
    text = content.rpartition(f"\n{_SEAL}")[0]
    return text if _sealed(path, text) == content else None


class Report:
    """The files of one report, in one folder."""

    def __init__(self, results: Results, plots: Mapping[str, Figure], folder: Path) -> None:
        self.context = Context(results, {file: plot.title for file, plot in plots.items()})
        self.pages, self.folder = pages_of(self.context), folder
        self.plots = {f"{FOLDER}/{file}": plot for file, plot in plots.items()}
        self.texts = markdown(self.pages)
        if self.context.numbered:
            self.texts[f"{FOLDER}/{picture.FILE}"] = picture.picture(self.context)

    def _existing(self, path: str) -> str:
        try:
            return read_text(self.folder / path, max_bytes=_MAX_BYTES)
        except InputError:
            return ""

    def _current(self, path: str) -> str | None:
        text = _unsealed(path, self._existing(path))
        if path in self.plots:
            return text if text and figures.shows(text, self.plots[path]) else None
        return text if text == self.texts[path] else None

    def _text(self, path: str) -> str:
        return self.texts.get(path) or self._current(path) or figures.svg(self.plots[path])

    def _changed(self) -> list[str]:
        """The front page comes last."""
        paths = sorted([*self.plots, *self.texts], key=lambda path: (path == FRONT, path))
        return [path for path in paths if self._current(path) is None]

    def _files(self, pattern: str) -> list[str]:
        found = (file for file in self.folder.glob(pattern) if file.is_file() and not file.is_symlink())
        return sorted(file.relative_to(self.folder).as_posix() for file in found)

    def _left_over(self) -> list[str]:
        """What an earlier report wrote, and this one has no more."""
        others = [path for path in self._files(f"{FOLDER}/*") if path not in self.texts and path not in self.plots]
        found = [path for path in others if _unsealed(path, self._existing(path)) is not None]
        front = self._existing(FRONT)
        for path in self._files("figures/*.svg"):
            stamp = _OLD_STAMP.fullmatch(self._existing(path))
            found += [path] * bool(stamp and _digest(stamp[1]) == stamp[2] and f"]({path})" in front)
        return found

    def stale(self) -> list[str]:
        return self._changed() + self._left_over()

    def write(self, *, force: bool = False) -> None:
        """Everything is made before anything is replaced."""
        contents, left_over = {path: _sealed(path, self._text(path)) for path in self._changed()}, self._left_over()
        for path in contents:
            if path != FRONT and not force and (self.folder / path).exists() and _SEAL not in self._existing(path):
                raise InputError(f"`report` did not write {self.folder / path}; move it away, or use --force")
        for path, content in contents.items():
            write_atomically(self.folder / path, content)
        for path in left_over:
            try:
                (self.folder / path).unlink()
            except OSError as error:
                raise InputError(f"cannot remove {self.folder / path}: {error.strerror}") from None
            with suppress(OSError):  # only if it is empty now
                (self.folder / path).parent.rmdir()

    def write_html(self) -> None:
        from verify.report.html.report import report_html  # its libraries are slow to load

        images = {Path(path).name: self._text(path) for path in (*self.plots, *self.texts) if path.endswith(".svg")}
        write_atomically(self.folder / HTML, report_html(self.context, self.pages, images))
