"""The front page: which results hold, on what trust, and what the authors must fix."""

import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path

from verify.checks.reading.loader import DEFAULT_PACKAGE
from verify.checks.results import ClaimResult, HeadlineResult
from verify.checks.verdicts import ORDER
from verify.report import wording
from verify.report.blocks import (
    Block,
    Bullets,
    Code,
    Heading,
    Image,
    Link,
    Listing,
    Notice,
    Page,
    Paragraph,
    Strong,
    Table,
    Text,
    joined,
    page_anchor,
)
from verify.report.pages import errata, headlines, picture, tables
from verify.report.pages.context import BEYOND, Context, verdict

_INSTALLED = Path(__file__).resolve().parents[3] / DEFAULT_PACKAGE
_MOST_NAMED = 10  # in one list of failures or of claims
_MOST_CONSTANTS = 25
_FEW_ERRATA = 5  # so many are all shown, if none is marked as one that matters


def _page(text: str, name: str) -> Link:
    return Link(text, page_anchor(name))


def _some(context: Context, claims: Sequence[ClaimResult]) -> Text:
    rest = len(claims) - _MOST_NAMED
    return [context.links(claims[:_MOST_NAMED]), f" and {rest:,} more" if rest > 0 else ""]


def _warnings(context: Context) -> Iterator[Block]:
    library, problems = context.library, context.results.problems
    if settings := library.source.settings:
        yield Paragraph([Strong("Constants were moved for this run:"), " ", Code(wording.assignments(settings)), "."])
    if not library.found.whole:
        yield Paragraph(Strong("This report covers only a part of the claims."))
    if problems:
        count = Strong(f"{wording.plural(len(problems), 'check')} did not pass.")
        yield Paragraph([count, " ", _page("Failures", "failures"), " has the details."])
        yield Bullets([tables.failure_line(context, problem) for problem in problems[:_MOST_NAMED]])


def _results(context: Context, main: Sequence[HeadlineResult]) -> Iterator[Block]:
    if main:
        yield Heading("Do the main results hold?")
        yield headlines.headline_table(context, main, beyond=False)
    yield Notice([context.prose(note) for note in context.library.paper.notes])
    if any(own.claim.statement and own.overall == "proved" for result in main for own in result.own):
        yield Paragraph("“Proved end to end” means from the definitions, for all values and sizes, and with no axiom.")
    if main:
        yield Paragraph(["These are the theorems as we check them; ", _page("Main results", "results"), " has more."])
    for own in {own.claim.id: own for result in main for own in result.own}.values():
        yield from headlines.theorem(context, own)


def _command(context: Context, words: Sequence[str], *more: str) -> str:
    """It names the claims by their file or folder alone, since a report holds no path."""
    source, found = context.library.source, context.library.found
    options = [word for name, value in source.settings for word in ("--set", f"{name}={value}")]
    if (chosen := Path(source.path or _INSTALLED)) != _INSTALLED:
        options += ["--claims", chosen.name if found.whole else chosen.relative_to(found.folder.parent).as_posix()]
    options += more
    is_odd = any(word.startswith("-") for word in words)
    return shlex.join(["socs-verify", "check", *((*options, "--", *words) if is_odd else (*words, *options))])


def _word(context: Context, result: ClaimResult) -> str:
    """The shortest way to name a claim to `check`."""
    number = str(result.claim.number)
    is_unique = result.claim.number is not None and context.library.lookup(number) == [result.claim]
    return number if is_unique else result.claim.id


def _trust(context: Context, main: Sequence[HeadlineResult]) -> Iterator[Block]:
    every = [result for result in context.results.claims.values() if not result.claim.beyond]
    beneath = list({r.claim.id: r for result in main for r in result.rests_on}.values()) if main else every
    own = list({r.claim.id: r for result in main for r in result.own}.values())
    definitions = _page("definitions and statements", "results") if main else "definitions and statements"
    items: list[Text] = [["That our ", definitions, " say what the paper says. No check can tell."]]
    if any(result.verdict == "proved" for result in beneath):
        items.append(
            "The kernel that accepts each proof, which is tested and not formally verified, and the interval "
            "arithmetic of Arb or of mpmath: each real inequality passes under both. The search is not trusted."
        )
    is_in_python = not own or not all(result.claim.statement for result in own)
    if is_in_python and any(not result.claim.statement and result.checked_edges for result in beneath):
        items.append("That a symbol means the same quantity in each formula that uses it.")
    if cited := [result for result in beneath if result.verdict == "cited"]:
        items.append(["What is only cited: ", _some(context, cited), "."])
    if unproved := [result for result in beneath if result.verdict not in ("cited", "proved")]:
        items.append(["What has no proof here, but at best checks on instances: ", _some(context, unproved), "."])
    if assuming := [result for result in beneath if result.assumptions]:
        items.append(["The assumptions in ", _some(context, assuming), "."])
    yield Heading("What a sceptic must trust")
    yield Bullets(items)
    subject = "the main results" if main else "the claims"
    nothing_else = f"No axiom and no unproved claim lies beneath {subject}. " * (not (cited or unproved or assuming))
    yield Paragraph(f"{nothing_else}One command rechecks {'them' if nothing_else else subject}:")
    yield Listing(_command(context, [_word(context, result) for result in own]))
    if own and all(result.claim.statement and result.overall == "proved" for result in own):
        saving = Code(_command(context, [_word(context, own[0])], "--proof", "proof.json"))
        replaying = Code("socs-verify replay proof.json")
        yield Paragraph([saving, " saves one whole proof, and ", replaying, " rechecks it with the kernel alone."])


def _errata(context: Context) -> Iterator[Block]:
    found, clarifications = context.results.errata, context.results.clarifications
    if not context.remarks:
        return
    shown = [result for result in found if result.erratum.matters] or list(found if len(found) <= _FEW_ERRATA else ())
    yield Heading("What the authors should fix")
    for result in shown:
        erratum = result.erratum
        inside = context.links(r for r in context.named(erratum.affects) if r.claim.number is not None)
        place = Link(wording.lines(erratum.lines).capitalize(), context.erratum_anchor(result))
        yield Paragraph(
            [
                place,
                " (",
                joined([erratum.kind, inside or context.library.section(erratum.line)], "; "),
                "). ",
                context.prose(erratum.text),
            ]
        )
        fix: Text = [Strong("Fix:"), " ", context.prose(erratum.fix)] if erratum.fix else ""
        yield Bullets([joined([fix, errata.confirmation(context, result)], " ")])
    counted: Text = ["The ", _page("errata", "errata"), " hold ", errata.kinds_counted(found) or "no error", ". "]
    listed = f"They also list {wording.plural(len(clarifications), 'clarification')}, which we count as no error. "
    letter: list[Text] = [_page("One page", "for-the-authors"), " can be sent to the authors as it stands."]
    is_sendable = any(not result.problems for result in context.remarks)
    yield Paragraph([counted, listed * bool(clarifications), letter * is_sendable])


def _constants(context: Context) -> Iterator[Block]:
    computed = [r for r in tables.ordered_constants(context) if r.lower is not None and not r.constant.beyond]
    rows = [
        (
            str(result.constant.line or ""),
            context.prose(result.constant.text) if result.constant.text else Code(result.constant.name),
            tables.value(result),
            wording.computed(result),
            tables.arithmetic(context, result),
        )
        for result in computed[:_MOST_CONSTANTS]
    ]
    if rows:
        yield Heading("The constants")
        yield Table(("Line", "Constant", "Printed", "Computed", "Arithmetic"), rows)
        yield Paragraph(["The computed digits are certified. ", _page("Constants", "constants"), " lists them all."])


def _beyond(context: Context) -> Iterator[Block]:
    results = [result for result in context.results.headlines if result.headline.beyond]
    if results or context.beyond:
        yield Heading("Beyond the paper")
        yield headlines.headline_table(context, results, beyond=True)
    if context.beyond:
        counts = f"{wording.plural(len(context.beyond), 'claim')}: {wording.tally(r.overall for r in context.beyond)}."
        yield Paragraph([_page("Beyond the paper", BEYOND), " has ", counts])


def _statements(context: Context) -> Iterator[Block]:
    told = [result for _, claims in context.sections.values() for result in claims]
    counted = context.numbered or told
    if not counted:
        return
    yield Heading(f"The {wording.plural(len(counted), 'numbered statement' if context.numbered else 'claim')}")
    yield from [Image(picture.FILE, "The numbered statements by status")] * bool(context.numbered)
    items: list[Text] = []
    for word in reversed(ORDER):
        if group := [result for result in counted if result.overall == word]:
            names = [" ", _some(context, group), "."] * (word != "proved" or not context.numbered)
            items.append([f"{len(group):,} ", verdict(word), f": {wording.MEANINGS[word]}.", names])
    yield Bullets(items)
    provers = [result.claim.proof_by for result in counted if result.overall == "proved"]
    whose = {"follow the paper's argument": "paper", "are ours": "ours", "do not say whose they are": None}
    counts = joined(f"{provers.count(key):,} {text}" for text, key in whose.items() if key in provers)
    sentences: list[Text] = ["A status is that of our formal statement, and the weakest along all that it rests on."]
    sentences += [["Of the proofs, ", counts, "."]] * any(provers)
    if repaired := sum(picture.is_repaired(context, result) for result in counted):
        sentences.append(f"An erratum in a statement concerns {repaired:,} of them, and we check the repaired form.")
    if others := [result.overall for result in told if result.claim.number is None and context.numbered]:
        sentences.append(f"There are {wording.plural(len(others), 'other claim')}: {wording.tally(others)}.")
    yield Paragraph(joined(sentences, " "))


def front_blocks(context: Context, pages: Sequence[Page]) -> Iterator[Block]:
    main = [result for result in context.results.headlines if not result.headline.beyond]
    yield Paragraph(context.prose(context.library.paper.credit))
    yield from _warnings(context)
    yield from _results(context, main)
    yield from _trust(context, main)
    yield from _errata(context)
    yield from _constants(context)
    yield from _beyond(context)
    yield from _statements(context)
    yield Heading("All pages")
    yield Paragraph(joined((Link(page.title, page.anchor) for page in pages), " · "))
