"""The errata with their checks, and the page that can be sent to the authors."""

from collections.abc import Iterator, Sequence

from verify.checks.authoring.claims import ERRATUM_KINDS
from verify.checks.reading.scope import words
from verify.checks.results import ErratumResult
from verify.checks.theories.methods import OnFamily
from verify.checks.verdicts import weakest
from verify.report import wording
from verify.report.blocks import Block, Bullets, Entry, Folded, Heading, Notice, Paragraph, Strong, Text, joined
from verify.report.pages.claims import evidence_blocks, merged, standing
from verify.report.pages.context import Context
from verify.report.pages.witnesses import witness_blocks

_GROUPS = {
    "Errors in statements": wording.IN_A_STATEMENT,
    "Gaps and false steps in proofs": ("gap", "false step"),
    "Typos": ("typo",),
}


def kinds_counted(errata: Sequence[ErratumResult]) -> Text:
    counts = {kind: sum(result.erratum.kind == kind for result in errata) for kind in ERRATUM_KINDS}
    plurals = {"missing hypothesis": "missing hypotheses"}
    return joined((wording.plural(n, kind, plurals.get(kind, "")) for kind, n in counts.items() if n), ", ", " and ")


def _grouped(
    errata: Sequence[ErratumResult], clarifications: Sequence[ErratumResult]
) -> dict[str, list[ErratumResult]]:
    groups = {"Those that matter": [result for result in errata if result.erratum.matters]}
    for title, kinds in _GROUPS.items():
        groups[title] = [result for result in errata if result.erratum.kind in kinds and not result.erratum.matters]
    groups["Clarifications, which are no errors"] = list(clarifications)
    return {title: group for title, group in groups.items() if group}


def _title(result: ErratumResult) -> str:
    return wording.lines(result.erratum.lines).capitalize()


def confirmation(context: Context, result: ErratumResult) -> Text:
    """How far checks bear it out."""
    if result.problems:
        return Strong("This did not hold as recorded.")
    found = "A check refutes the printed form" if result.printed else "Found by reading"
    if result.repair_verdict is None:
        return f"{found}; no check covers the correction."
    overall = weakest([result.repair_verdict, *(r.overall for r in context.named(result.erratum.repaired_by))])
    return f"{found}; the repair is {wording.REPAIRS.get(overall, overall)}."


def _entry(context: Context, result: ErratumResult) -> Entry:
    erratum, library = result.erratum, context.library
    affected = context.links(context.named(erratum.affects))
    facts: list[Text] = [
        ["Printed: ", context.as_printed.prose(erratum.reads)] if erratum.reads else "",
        ["Corrected: " if erratum.is_error else "Suggested: ", context.prose(erratum.fix)] if erratum.fix else "",
        ["It concerns ", affected, "."] if affected else "",
        confirmation(context, result),
    ]
    blocks: list[Block] = [Paragraph(context.prose(erratum.text)), Bullets(facts)]
    for lead, group, typeset, scope in (
        ("As printed, ", result.printed, context.as_printed, library.as_printed.scope),
        ("Repaired, ", result.repair, context.typeset, library.scope),
    ):
        for evidence in group:
            blocks += evidence_blocks(evidence, typeset.check(evidence.check), typeset, scope, lead)
    blocks += [
        Bullets([["Repaired in ", context.link(r), f": {standing(r)}"]]) for r in context.named(erratum.repaired_by)
    ]
    kind = "failed" if result.problems else "erratum" if erratum.is_error else erratum.kind
    gist = context.typeset.plain(erratum.text)
    return Entry(context.erratum_anchor(result), _title(result), kind, erratum.kind, merged(blocks), gist)


def errata_blocks(context: Context) -> Iterator[Block]:
    results = context.results
    if context.remarks:
        yield Paragraph("On every run, each printed form below must be refuted and each repair must pass.")
    for title, group in _grouped(results.errata, results.clarifications).items():
        yield Heading(title)
        yield from (_entry(context, result) for result in group)
    if results.dismissed:
        yield Heading("Suspected, and found to be no error")
    for item, checks in results.dismissed:
        yield Paragraph(
            [Strong(f"Line {item.line}."), " ", context.prose(item.text), " (By reading only.)" * (not checks)]
        )
        typeset, scope = context.typeset, context.library.scope
        shown = [block for e in checks for block in evidence_blocks(e, typeset.check(e.check), typeset, scope)]
        yield from [Folded(f"Checks: {wording.tally(e.verdict for e in checks)}", merged(shown))] * bool(checks)


def _for_authors(context: Context, result: ErratumResult) -> Iterator[Block]:
    erratum, typeset = result.erratum, context.as_printed
    inside = [r.claim.title for r in context.named(erratum.affects) if r.claim.number is not None]
    place = f"{_title(result)} ({', '.join([erratum.kind, *inside])})"
    first = result.printed[0] if result.printed else None
    meanings = typeset.meanings(wording.meanings(first) if first else ())
    refuted: Text = [typeset.check(first.check), [" (", meanings, ")"] if meanings else ""] if first else ""
    rows = {
        "Printed": typeset.prose(erratum.reads) if erratum.reads else "",
        "Printed, as we formalise it": refuted,
        "Corrected" if erratum.is_error else "Suggested": typeset.prose(erratum.fix) if erratum.fix else "",
        "Why": [typeset.prose(erratum.text), " (Found by reading.)" * (first is None)],
    }
    yield Paragraph(Strong(place))
    yield Bullets([[f"{label}: ", text] for label, text in rows.items() if text])
    yield from witness_blocks(first, context.library.as_printed.scope) if first else ()


def _notation(context: Context, errata: Sequence[ErratumResult]) -> Iterator[Block]:
    """The definitions that the printed forms mention, directly or not."""
    definitions = context.library.definitions
    checks = [result.printed[0].check for result in errata if result.printed]
    pending, used = [word for check in checks for word in words(str(check))], set()
    while pending:
        if (word := pending.pop()) in definitions and word not in used:
            used.add(word)
            pending += words(definitions[word].formula)
    items: list[Text] = [
        joined([context.as_printed.definition(item.formula), context.as_printed.prose(item.text)], ": ")
        for name, item in definitions.items()
        if name in used
    ]
    theories = sorted({check.theories[0] for check in checks if isinstance(check, OnFamily)})
    items += [f"Other names are defined in our theory files {', '.join(theories)}."] * bool(theories)
    if items:
        yield Heading("Our notation")
        yield Bullets(items)


def letter_blocks(context: Context) -> Iterator[Block]:
    """It has no links, so that it can be sent alone. An entry that did not hold is left out."""
    results, paper = context.results, context.library.paper
    errata, clarifications = (
        [r for r in group if not r.problems] for group in (results.errata, results.clarifications)
    )
    if not (errata or clarifications):
        return
    yield Paragraph(context.prose(paper.credit))
    counted: Text = ["We suggest these corrections: ", kinds_counted(errata), ". "] if errata else ""
    yield Paragraph([counted, "A table after an entry gives a counterexample to the printed form."])
    yield Notice([context.prose(note) for note in paper.notes])
    for title, group in _grouped(errata, clarifications).items():
        yield Heading(title)
        for result in group:
            yield from _for_authors(context, result)
    yield from _notation(context, errata + clarifications)
