"""The text of REPORT.md. It holds no date, timing or path, so the same claims give the same text."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from verify.checks.results import ClaimResult, HeadlineResult, Results
from verify.checks.verdicts import ORDER
from verify.report import entries, graph, statements, wording
from verify.report.entries import verdict_text
from verify.report.markup import Lines, code, escape, folded, link, prose, slugs, table

_MEANINGS = {
    "proved": "for all values and sizes, by a proof that the kernel accepted; its real leaves under two arithmetics",
    "exhaustive": "true on every member of a small finite family; **not a proof**",
    "tested": "no counterexample among random instances; **not a proof**",
    "cited": "taken on trust, with its source or reason",
    "undecided": "neither shown nor refuted",
    "undefined": "some term has no value somewhere in the domain",
    "refuted": "false, with a witness",
}
_ERRATUM_GROUPS = (
    ("Errors that change a statement", ("false statement", "missing hypothesis")),
    ("Gaps and false steps in proofs", ("gap", "false step")),
)


def _standing(result: HeadlineResult) -> str:
    if not result.stands:
        return "**NO: a check fails**"
    checked = sum(erratum.repair_verdict is not None for erratum in result.errata)
    unchecked = [erratum for erratum in result.errata if erratum.repair_verdict is None]
    serious = sum(erratum.erratum.kind != "typo" for erratum in unchecked)
    if all(own.claim.statement and own.overall == "proved" for own in result.own):
        return "yes"  # the proofs in the theory files need no repair of the paper's
    text = f"yes, after {wording.plural(checked, 'checked repair')}" if checked else "yes"
    return text + (f"; {wording.plural(serious, 'erratum has', 'errata have')} no checked repair" if serious else "")


class _Writer:
    def __init__(self, results: Results, figures: Mapping[str, str]) -> None:
        self.results, self.figures, self.library = results, figures, results.library
        self.anchors = slugs(results.claims)
        self.main_claims = [result for result in results.claims.values() if result.claim.role == "main"]

    def links(self, claims: Sequence[ClaimResult]) -> str:
        return ", ".join(link(result.claim, self.anchors) for result in claims)

    def opening(self) -> Lines:
        paper, results = self.library.paper, self.results
        lines = [f"# Verification report: {prose(paper.title)}", "", *([prose(paper.credit), ""] * bool(paper.credit))]
        if settings := self.library.source.settings:
            lines += [f"**Constants were moved for this run:** {code(wording.assignments(settings))}.", ""]
        if not self.library.found.whole:
            lines += ["**This report covers only a part of the claims.**", ""]
        if results.problems:
            lines += [
                f"**{wording.plural(len(results.problems), 'check')} did not pass:** see [Failures](#failures).",
                "",
            ]
        lines += self.headline_table(beyond=False)
        own = [result for result in self.main_claims if not result.claim.beyond]
        lines += self.end_to_end(own)
        unproved = sum(result.overall != "proved" for result in own)
        changing = sum(result.erratum.kind in _ERRATUM_GROUPS[0][1] for result in results.errata)
        if unproved:
            lines.append(
                f"**Not everything is proved.** Of {wording.plural(len(own), 'claim')}, {unproved} are not proved "
                "or rest on one that is not. Checks on small instances are evidence and no proof."
            )
        if assuming := sum(bool(result.assumptions) for result in own):
            lines.append(f"Assumptions that nothing checks are printed under {wording.plural(assuming, 'claim')}.")
        lines.append("Verdicts are about the formulas below; whether those match the paper is for the reader to judge.")
        if results.errata:
            lines.append(
                f"Claims are stated as repaired; see the [errata](#errata) ({len(results.errata)} in all, "
                f"{changing} in a statement)."
            )
        return [*lines, "", *self.counts(), *(line for note in paper.notes for line in (prose(note), ""))]

    def end_to_end(self, own: Sequence[ClaimResult]) -> Lines:
        proved = [result for result in own if result.claim.statement and result.overall == "proved"]
        if not proved:
            return []
        numbered = [result for result in proved if result.claim.number is not None]
        others = [wording.plural(len(proved) - len(numbered), "unnumbered statement")] * (len(proved) > len(numbered))
        return [
            f"**Proved end to end,** from the definitions and with no axiom: "
            f"{'; '.join(filter(None, [self.links(numbered), *others]))}. "
            "These proofs are those of the theory files, and need not be the paper's. The paper's own displays and the "
            "repairs of its errata are checked beside them, and neither lower nor raise a statement's overall verdict.",
            "",
        ]

    def overalls(self, result: HeadlineResult, separator: str) -> str:
        return separator.join(
            f"{self.links([own])}: {verdict_text(own.overall, wording.overall(own))}" for own in result.own
        )

    def headline_table(self, *, beyond: bool) -> Lines:
        rows = [
            (
                f"[{escape(result.headline.setting)}](#headline-{index + 1})",
                result.constant.value,
                wording.enclosure(result.constant),
                wording.margin(result.constant),
                verdict_text(result.constant.verdict),
                self.overalls(result, "<br>"),
                wording.rests_on(result),
                _standing(result),
            )
            for index, result in enumerate(self.results.headlines)
            if result.headline.beyond == beyond
        ]
        stated = "Stated" if beyond or self.library.source.settings else "Printed"
        header = (
            "Result",
            stated,
            "The argument gives",
            "Margin",
            "Arithmetic",
            "Overall",
            "Unproved claims beneath it",
            "Stands, given those",
        )
        return table(header, rows)

    def counts(self) -> Lines:
        claims = self.main_claims
        numbered = [r for r in claims if r.claim.number is not None and not r.claim.beyond]
        columns = {
            "Numbered statements, given their premises": [r.verdict for r in numbered],
            "The same, with all they rest on": [r.overall for r in numbered],
            "Other claims" if numbered else "Claims": [
                r.verdict for r in claims if r.claim.number is None and not r.claim.beyond
            ],
            "Beyond the paper": [r.verdict for r in claims if r.claim.beyond],
            "Steps of proofs": [evidence.verdict for r in claims for _, evidence in r.steps],
        }
        columns = {title: verdicts for title, verdicts in columns.items() if verdicts}
        present = [verdict for verdict in reversed(ORDER) if any(verdict in column for column in columns.values())]
        rows = [
            (verdict_text(v), _MEANINGS[v], *(str(column.count(v)) for column in columns.values())) for v in present
        ]
        return table(("Verdict", "Meaning", *columns), [*rows, ("all", "", *(str(len(c)) for c in columns.values()))])

    def failures(self) -> Lines:
        lines: Lines = []
        for problem in self.results.problems:
            claim = self.results.claims.get(problem.subject)
            subject = self.links([claim]) if claim else escape(problem.subject)
            lines.append(
                f"- {subject}, {verdict_text(problem.verdict)}{': ' * bool(problem.message)}{escape(problem.message)}"
            )
            lines += ["  " + line for line in entries.evidence_lines(problem.evidence)] if problem.evidence else []
        return [*lines, ""] if lines else []

    def errata(self) -> Lines:
        ordered = sorted(self.results.errata, key=lambda r: (not r.headlines, not r.printed, r.erratum.line))

        def written(kinds: Sequence[str]) -> Lines:
            chosen = [result for result in ordered if result.erratum.kind in kinds]
            return [line for result in chosen for line in entries.erratum_entry(result, self.results, self.anchors)]

        lines: Lines = []
        if ordered:
            lines += [
                "On each run, a printed form must be refuted and its repair must pass. Headlines' errata come first.",
                "",
            ]
        for title, kinds in _ERRATUM_GROUPS:
            lines += [f"### {title}", "", *group] if (group := written(kinds)) else []
        typos = sum(result.erratum.kind == "typo" for result in ordered)
        doubts: Lines = []
        for item, checks in self.results.dismissed:
            doubts += [f"- **Line {item.line}.** {prose(item.text)}{'' if checks else ' (By reading only.)'}"]
            doubts += ["  " + line for evidence in checks for line in entries.evidence_lines(evidence)]
        lines += ["### Slips and false alarms", ""] if typos or doubts else []
        lines += folded(wording.plural(typos, "typo"), written(["typo"])[:-1])
        dismissed = wording.plural(len(self.results.dismissed), "suspected error")
        return lines + folded(f"{dismissed}, examined and dismissed", doubts)

    def constants(self) -> Lines:
        rows = [
            (
                code(result.constant.name),
                result.value
                + (f" (printed: {result.constant.printed})" if result.value != result.constant.printed else ""),
                str(result.constant.line or ""),
                prose(result.constant.text) + " (beyond the paper)" * result.constant.beyond,
                wording.enclosure(result),
                f"{verdict_text(result.verdict)}, {self.links([self.results.claims[result.constant.claim]])}"
                if result.constant.claim
                else "",
            )
            for result in sorted(self.results.constants, key=lambda r: (r.constant.beyond, r.constant.line or 0))
        ]
        definitions = [
            (code(item.formula), str(item.line or ""), prose(item.text))
            for item in sorted(self.library.definitions.values(), key=lambda item: item.line or 0)
        ]
        lines = table(("Constant", "Value", "Line", "Role", "The argument gives", "Arithmetic"), rows)
        return lines + table(("Definition", "Line", "Role"), definitions)

    def plots(self) -> Lines:
        return [line for path, title in self.figures.items() for line in (f"![{escape(title)}]({path})", "")]

    def support(self) -> Lines:
        lines: Lines = []
        for index, result in enumerate(self.results.headlines, 1):
            title = f"{escape(result.headline.setting)}: {result.constant.value}"
            title += " (beyond the paper)" * result.headline.beyond
            lines += [f'<a id="headline-{index}"></a>', "", f"### {title}", ""]
            lines.append(f"- Stated in {self.overalls(result, '; ')}. Overall: {verdict_text(result.overall)}.")
            for verdict in reversed(ORDER):
                if group := [leaf for leaf in result.unproved if leaf.verdict == verdict]:
                    lines.append(f"- Not proved, {verdict_text(verdict)}: {self.links(group)}")
            lines += [f"- Cited: {self.links(result.cited)}"] * bool(result.cited)
            lines += [f"- With assumptions: {self.links(result.assuming)}"] * bool(result.assuming)
            if errata := dict.fromkeys(str(item.erratum.line) for item in result.errata):
                lines.append(f"- [Errata](#errata) beneath it, by line: {', '.join(errata)}")
            lines += ["", *graph.mermaid(result)]
            for own in result.own:
                lines += statements.definitions(own, self.results) if own.claim.statement else []
        legend = (
            "Boxes are proved, given what points to them; rounded nodes are not proved. A solid arrow is a derivation "
            "that the kernel checked, and a dotted one is only declared. Arrows that others imply are left out, and in "
            "large graphs arrows pass through proved claims that have no number. Proved helper lemmas are never drawn."
        )
        return [legend, "", *lines] if lines else []

    def claims(self, *, beyond: bool) -> Lines:
        def section(result: ClaimResult) -> str:
            if beyond or not self.library.paper.sections:
                return ""
            return self.library.section(result.claim.paper.line) if result.claim.paper else "Supporting claims"

        index = [
            (
                self.links([r]),
                str(r.claim.paper.line),
                code(r.claim.id),
                verdict_text(r.verdict),
                verdict_text(r.overall),
            )
            for r in self.results.claims.values()
            if r.claim.paper and r.claim.title != r.claim.id and r.claim.beyond == beyond
        ]
        lines = table(("Statement", "Line", "Label", "Given its premises", "Overall"), index)
        told = [r for r in self.results.claims.values() if r.claim.beyond == beyond and not r.is_routine]
        for title, group in groupby(told, section):
            lines += [f"### {prose(title)}", ""] * bool(title)
            lines += [line for result in group for line in entries.claim_entry(result, self.results, self.anchors)]
        return lines

    def families(self) -> Lines:
        rows = [
            (code(family.name), "random only" if size is None else f"{size:,}", prose(family.description))
            for family, size in self.results.families
        ]
        total = sum(size or 0 for _, size in self.results.families)
        note = (
            f"Members at the {'thorough' if self.results.thorough else 'default'} sizes: {total:,}. A repeat within a "
            "family counts once; a member of two families counts in each. A check's own count leaves out the members "
            "that do not meet its hypotheses."
        )
        return [*table(("Family", "Members", "Description"), rows), note, ""] if rows else []


def render(results: Results, figures: Mapping[str, str]) -> str:
    """`figures` gives each figure's title by its path relative to the report."""
    writer = _Writer(results, figures)
    sections = {
        "Failures": writer.failures(),
        "Errata": writer.errata(),
        "Constants": writer.constants(),
        "Figures": writer.plots(),
        "What each result rests on": writer.support(),
        "Claims": writer.claims(beyond=False),
        "Beyond the paper": writer.headline_table(beyond=True) + writer.claims(beyond=True),
        "Helper lemmas": statements.helper_lemmas(results, writer.anchors),
        "Families of instances": writer.families(),
    }
    sections = {title: lines for title, lines in sections.items() if lines}
    contents = " · ".join(f"[{title}](#{slug})" for title, slug in slugs(sections).items())
    body = [line for title, lines in sections.items() for line in (f"## {title}", "", *lines)]
    return "\n".join(
        [*writer.opening(), contents, "", *body, "Written by `socs-verify report`; edits are overwritten.", ""]
    )
