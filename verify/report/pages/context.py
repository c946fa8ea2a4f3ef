"""What all pages share: where each claim stands, and how to name it and link to it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property

from verify.checks.authoring.claims import number
from verify.checks.results import ClaimResult, ErratumResult, Results
from verify.kernel.logic.reader import Definition
from verify.kernel.logic.terms import constant_value
from verify.report import wording
from verify.report.blocks import Link, Strong, Text, joined
from verify.report.formulas.typesetter import Typesetter
from verify.report.markup import slugs
from verify.theory.loading import SUFFIX

BEYOND, HELPERS = "beyond", "helper-lemmas"
_OTHER_PAGES = (
    "front",
    "results",
    "failures",
    "errata",
    "for-the-authors",
    "constants",
    "figures",
    "families",
    "graph",
)


def status(result: ClaimResult) -> str:
    """What a colour or a filter goes by."""
    return "failed" if result.problems and result.overall not in wording.FAILING else result.overall


def verdict(word: str, text: str = "") -> Text:
    """`text` replaces the word for a verdict that passes."""
    return Strong(word.upper()) if word in wording.FAILING else text or word


class Context:
    def __init__(self, results: Results, figures: Mapping[str, str]) -> None:
        """`figures` gives the title of each plot by the name of its file."""
        self.results, self.library, self.figures = results, results.library, figures
        printed = {name: constant.printed for name, constant in self.library.constants.items()}
        printed = {name: text for name, text in printed.items() if name in self.library.scope.names}
        self.as_printed = Typesetter(printed)
        self.typeset = Typesetter(printed | {n: v for n, v in self.library.source.settings if n in printed})
        self.prose = self.typeset.prose
        self._slugs = slugs(results.claims)
        self.remarks = results.errata + results.clarifications
        self.numbered = [r for r in results.claims.values() if r.claim.number is not None and not r.claim.beyond]

    def anchor(self, result: ClaimResult) -> str:
        return f"claim-{self._slugs[result.claim.id]}"

    def link(self, result: ClaimResult) -> Link:
        return Link(result.claim.title, self.anchor(result))

    def links(self, claims: Iterable[ClaimResult]) -> Text:
        return joined(map(self.link, claims))

    def named(self, ids: Iterable[str]) -> list[ClaimResult]:
        return [self.results.claims[claim_id] for claim_id in ids if claim_id in self.results.claims]

    @cached_property
    def _erratum_anchors(self) -> dict[int, str]:
        """Several entries may share a line."""
        seen: Counter[int] = Counter()
        anchors = {}
        for result in self.remarks:
            line = result.erratum.line
            seen[line] += 1
            anchors[id(result)] = f"line-{line}" if seen[line] == 1 else f"line-{line}-{seen[line]}"
        return anchors

    def erratum_anchor(self, result: ErratumResult) -> str:
        return self._erratum_anchors[id(result)]

    def erratum_links(self, errata: Iterable[ErratumResult]) -> Text:
        return joined(Link(f"line {result.erratum.line}", self.erratum_anchor(result)) for result in errata)

    def errata_of(self, result: ClaimResult) -> list[ErratumResult]:
        return [entry for entry in self.results.errata if result.claim.id in entry.erratum.affects]

    @cached_property
    def users(self) -> dict[str, list[ClaimResult]]:
        """The claims that rest directly on each."""
        found: dict[str, list[ClaimResult]] = {claim_id: [] for claim_id in self.results.claims}
        for result in self.results.claims.values():
            for need in result.depends_on:
                found[need].append(result)
        return found

    def file_of(self, result: ClaimResult) -> str:
        return self.library.shelf.lemmas[result.claim.id].theory.name + SUFFIX

    def statement(self, result: ClaimResult) -> Text:
        """What a claim states. A name is shown by a value only if that is what the statement's theory means by it."""
        claim = result.claim
        if not claim.statement:
            stated = [self.typeset.formula(formula) for _, formula in claim.states]
            return joined(stated or map(self.typeset.check, {c.part: c for c in claim.checks}.values()), "; ")
        names = self.library.shelf.lemmas[claim.id].statement.reader.names
        others = [name for name, text in self.typeset.constants.items() if not _stands_for(names.get(name), text)]
        return self.typeset.without(others).statement(claim.statement)

    def section(self, result: ClaimResult) -> str:
        if not self.library.paper.sections:
            return "Claims"
        return (result.claim.paper and self.library.section(result.claim.paper.line)) or "Supporting claims"

    @cached_property
    def sections(self) -> dict[str, tuple[str, list[ClaimResult]]]:
        """The title and the claims of each page that follows the paper, by the page's name."""
        groups: dict[str, list[ClaimResult]] = {}
        for result in self.results.claims.values():
            if not result.claim.beyond and not result.is_routine:
                groups.setdefault(self.section(result), []).append(result)
        names = slugs(groups, taken=(*_OTHER_PAGES, BEYOND, HELPERS))
        return {names[title]: (title, claims) for title, claims in groups.items()}

    @cached_property
    def beyond(self) -> list[ClaimResult]:
        return [result for result in self.results.claims.values() if result.claim.beyond and not result.is_routine]

    @cached_property
    def helpers(self) -> dict[str, list[ClaimResult]]:
        """The routine lemmas of each file."""
        routine = [result for result in self.results.claims.values() if result.is_routine]
        groups: dict[str, list[ClaimResult]] = {}
        for result in sorted(routine, key=lambda result: (result.claim.role, self.file_of(result))):
            groups.setdefault(self.file_of(result), []).append(result)
        return groups


def _stands_for(meaning: object, text: str) -> bool:
    value = constant_value(meaning.term) if isinstance(meaning, Definition) else None
    return value is not None and (int(value.p), int(value.q)) == number(text, "a constant").as_integer_ratio()
