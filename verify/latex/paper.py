"""The audit of a whole paper, and how it is shown."""

import posixpath
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from os import PathLike
from pathlib import Path

from verify.errors import InputError, printable
from verify.latex.judging.variables.schedule import Progress
from verify.latex.judging.verdicts import NumericRelation, Pending, find_relations, settle
from verify.latex.source.document import read_document
from verify.latex.source.files import open_sources
from verify.latex.source.numbering import Statement
from verify.latex.source.reader import Notice

_QUOTED_CHARACTERS = 160
_NEXT_TO_NONE = 0.05


@dataclass(frozen=True)
class Audit:
    """`unchecked` holds the relations with variables that have no verdict. `lines` is the text by (file, line)."""

    statements: tuple[Statement, ...]
    relations: tuple[NumericRelation, ...]
    warnings: tuple[Notice, ...]
    with_variables: int
    lines: Mapping[tuple[str, int], str]
    silenced: frozenset[tuple[str, int]]
    unchecked: tuple[NumericRelation, ...] = ()

    @property
    def failures(self) -> tuple[NumericRelation, ...]:
        return tuple(relation for relation in self.relations if relation.verdict == "fails")

    @property
    def coverage(self) -> dict[str, int]:
        count = Counter(relation.verdict for relation in self.relations)
        return {
            "found": len(self.relations),
            "checked": count["holds"] + count["fails"],
            "holds": count["holds"],
            "fails": count["fails"],
            "doubtful": count["doubtful"],
            "skipped": count["skipped"],
            "with_variables": self.with_variables,
            "total": len(self.relations) + self.with_variables,
        }

    def to_json(self) -> dict[str, object]:
        return {
            "statements": [asdict(statement) for statement in self.statements],
            "relations": [relation.to_json() for relation in self.relations],
            "unchecked": [relation.to_json() for relation in self.unchecked],
            "warnings": [asdict(warning) for warning in self.warnings],
            "coverage": self.coverage,
        }

    def messages(self, *, everything: bool = False) -> Iterator[str]:
        """Lines of the form `file:line: message`: warnings, doubts and failures, or with `everything` all findings."""
        for warning in self.warnings:
            yield printable(f"{warning.file}:{warning.line}: warning: {warning.message}")
        for statement in self.statements if everything else ():
            heading = f"{statement.kind.capitalize()} {statement.number} ({statement.label or 'no label'})"
            yield printable(f"{statement.file}:{statement.line}: {heading}")
        for verdict in ("unchecked", "holds", "skipped") * everything + ("doubtful", "fails"):
            for relation in (each for each in (*self.relations, *self.unchecked) if each.verdict == verdict):
                latex, half = relation.latex, _QUOTED_CHARACTERS // 2
                latex = latex if len(latex) <= _QUOTED_CHARACTERS else f"{latex[:half]} ... {latex[-half:]}"
                line = f"{relation.file}:{relation.line}: {verdict}: {latex}: {relation.reason}"
                yield printable(line + _range_text(relation))

    def summary(self, *, hint: bool = True) -> str:
        coverage = self.coverage
        checked, total = coverage["checked"], coverage["total"]
        text = (
            "Checked {checked} of {total} relations: {holds} hold, {fails} fail. Not checked: {doubtful} doubtful, "
            "{skipped} between numbers, {with_variables} with variables{hint}. Numbered statements: {statements}."
        ).format(**coverage, statements=len(self.statements), hint=" (--all says why)" * (hint and checked < total))
        if checked <= _NEXT_TO_NONE * total:
            share = "Next to none" if checked else "None"
            text += (
                f"\n{share} of the relations could be checked, so this says little about whether the paper is right."
            )
        return text


def _range_text(relation: NumericRelation) -> str:
    places = dict.fromkeys(
        str(source.line) if source.file == relation.file else f"{posixpath.basename(source.file)}:{source.line}"
        for source in relation.read_from
    )
    parts = [f"range: {', '.join(relation.where)}"] * bool(relation.where)
    parts += [f"read from line{'s' * (len(places) > 1)} {', '.join(places)}"] * bool(places)
    return f" ({'; '.join(parts)})" * bool(parts)


def audit(path: str | PathLike[str], *, jobs: int = 1, progress: Progress | None = None) -> Audit:
    """Check the relations of the LaTeX source at `path`: a file, a folder, a .tar.gz or a .zip.

    `jobs` processes share the work. `progress` is told how many relations with variables are done, and of how many.
    """
    if jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    sources = open_sources(Path(path))
    statements: list[Statement] = []
    pending: list[Pending] = []
    warnings: list[Notice] = []
    lines: dict[tuple[str, int], str] = {}
    silenced: set[tuple[str, int]] = set()
    read: set[str] = set()
    for name in sources.documents:
        if name in read:
            continue
        document = read_document(sources, name)
        if read:
            warnings.append(Notice(name, 1, f"a further document beside {sources.documents[0]}; it is audited too"))
        if not document.formulas and len(sources.documents) == 1:
            warnings.append(Notice(name, 1, "no formula was found; is this the paper's main LaTeX file?"))
        statements += [statement for statement in document.statements if statement.file not in read]
        pending += [item for item in find_relations(document) if item.relation.file not in read]
        warnings += document.warnings
        lines |= document.lines
        silenced |= document.silenced
        read |= document.files
    settled = settle(pending, jobs, progress)
    relations = tuple(relation for relation in settled if relation.verdict != "unchecked")
    unchecked = tuple(relation for relation in settled if relation.verdict == "unchecked")
    notices = tuple(dict.fromkeys(warnings))
    return Audit(tuple(statements), relations, notices, len(unchecked), lines, frozenset(silenced), unchecked)
