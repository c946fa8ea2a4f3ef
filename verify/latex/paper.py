"""The audit of a whole paper, and how it is shown."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from os import PathLike
from pathlib import Path

from verify.errors import printable
from verify.latex.judging.relations import NumericRelation, check_relations
from verify.latex.source.document import read_document
from verify.latex.source.files import open_sources
from verify.latex.source.numbering import Statement
from verify.latex.source.reader import Notice

_QUOTED_CHARACTERS = 160


@dataclass(frozen=True)
class Audit:
    """`with_variables` counts the relations that are not between numbers. `lines` is the text by (file, line)."""

    statements: tuple[Statement, ...]
    relations: tuple[NumericRelation, ...]
    warnings: tuple[Notice, ...]
    with_variables: int
    lines: Mapping[tuple[str, int], str]
    silenced: frozenset[tuple[str, int]]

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
            "skipped": count["skipped"],
            "with_variables": self.with_variables,
        }

    def to_json(self) -> dict[str, object]:
        return {
            "statements": [asdict(statement) for statement in self.statements],
            "relations": [asdict(relation) for relation in self.relations],
            "warnings": [asdict(warning) for warning in self.warnings],
            "coverage": self.coverage,
        }

    def messages(self, *, everything: bool = False) -> Iterator[str]:
        """Lines of the form `file:line: message`: warnings and failures, or with `everything` all findings."""
        for warning in self.warnings:
            yield printable(f"{warning.file}:{warning.line}: warning: {warning.message}")
        for statement in self.statements if everything else ():
            heading = f"{statement.kind.capitalize()} {statement.number} ({statement.label or 'no label'})"
            yield printable(f"{statement.file}:{statement.line}: {heading}")
        for verdict in ("holds", "skipped", "fails") if everything else ("fails",):
            for relation in (relation for relation in self.relations if relation.verdict == verdict):
                latex, half = relation.latex, _QUOTED_CHARACTERS // 2
                latex = latex if len(latex) <= _QUOTED_CHARACTERS else f"{latex[:half]} ... {latex[-half:]}"
                yield printable(f"{relation.file}:{relation.line}: {verdict}: {latex}: {relation.reason}")

    def summary(self) -> str:
        return (
            "Numeric relations: {found} found, {checked} checked ({holds} hold, {fails} fail), "
            "{skipped} skipped{hint}. Relations with variables, not checked: {with_variables}. "
            "Numbered statements: {statements}."
        ).format(
            **self.coverage, statements=len(self.statements), hint=" (--all says why)" * bool(self.coverage["skipped"])
        )


def audit(path: str | PathLike[str]) -> Audit:
    """Check the numeric relations of the LaTeX source at `path`: a file, a folder, a .tar.gz or a .zip."""
    sources = open_sources(Path(path))
    statements: list[Statement] = []
    relations: list[NumericRelation] = []
    warnings: list[Notice] = []
    lines: dict[tuple[str, int], str] = {}
    silenced: set[tuple[str, int]] = set()
    read: set[str] = set()
    with_variables = 0
    for name in sources.documents:
        if name in read:
            continue
        document = read_document(sources, name)
        if read:
            warnings.append(Notice(name, 1, f"a further document beside {sources.documents[0]}; it is audited too"))
        if not document.formulas and len(sources.documents) == 1:
            warnings.append(Notice(name, 1, "no formula was found; is this the paper's main LaTeX file?"))
        found, others = check_relations(document)
        statements += [statement for statement in document.statements if statement.file not in read]
        relations += [relation for relation in found if relation.file not in read]
        warnings += document.warnings
        lines |= document.lines
        silenced |= document.silenced
        with_variables += others
        read |= document.files
    return Audit(
        tuple(statements), tuple(relations), tuple(dict.fromkeys(warnings)), with_variables, lines, frozenset(silenced)
    )
