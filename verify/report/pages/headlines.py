"""The main results: whether each holds, the theorem as it is proved, and all that it rests on."""

from collections.abc import Iterator, Sequence

from verify.checks.results import ClaimResult, ErratumResult, HeadlineResult
from verify.checks.verdicts import ORDER
from verify.report import wording
from verify.report.blocks import (
    Block,
    Bullets,
    Folded,
    Heading,
    Link,
    Listing,
    Notice,
    Paragraph,
    Strong,
    Table,
    Text,
    joined,
)
from verify.report.pages import graphs
from verify.report.pages.context import Context, verdict
from verify.theory.excerpts import definitions_of


def _anchor(context: Context, result: HeadlineResult) -> str:
    return f"headline-{1 + [id(each) for each in context.results.headlines].index(id(result))}"


def holds(result: HeadlineResult) -> Text:
    if not result.stands:
        return Strong("NO: a check fails")
    if result.overall != "proved":
        return [Strong("not proved:"), " ", verdict(result.overall), f" (beneath it: {wording.rests_on(result)})"]
    return "proved end to end" if all(own.claim.statement for own in result.own) else "proved"


def _in_statement(result: HeadlineResult) -> Iterator[ErratumResult]:
    for entry in result.errata:
        is_grave = entry.erratum.matters or entry.erratum.kind in wording.IN_A_STATEMENT
        if is_grave and set(entry.erratum.affects) & set(result.headline.claims):
            yield entry


def headline_table(context: Context, headlines: Sequence[HeadlineResult], *, beyond: bool) -> Table:
    """A note stands in the first column, so that it is seen on a narrow screen too."""
    rows: list[Sequence[Text]] = [
        (
            joined(
                [Link(result.headline.setting, _anchor(context, result)), context.prose(result.headline.note)], ". "
            ),
            result.constant.value,
            holds(result),
            wording.computed(result.constant),
            context.erratum_links(_in_statement(result)),
        )
        for result in headlines
    ]
    stated = "Stated" if beyond or context.library.source.settings else "Printed"
    argument = "Our argument gives" if beyond else "The paper's argument gives"
    return Table(("Result", stated, "Our theorem", argument, "Errata in the statement"), rows)


def theorem(context: Context, own: ClaimResult) -> list[Block]:
    """In words, then as it is checked."""
    facts = [wording.overall(own), wording.whose(own.claim)]
    words: Text = [context.link(own), " (", joined(facts), "). ", context.prose(own.claim.text)]
    meanings = context.typeset.meanings(wording.symbols(own))
    return [Paragraph(words), Bullets([joined([context.statement(own), meanings], ". Here ")])]


def _beneath(context: Context, result: HeadlineResult) -> Iterator[Text]:
    yield ["Status: ", holds(result), "."]
    for word in reversed(ORDER):
        if group := [leaf for leaf in result.rests_on if leaf.verdict == word != "proved"]:
            yield ["Not proved (", verdict(word), "): ", context.links(group)]
    if result.assuming:
        yield ["With assumptions: ", context.links(result.assuming)]
    if errata := [entry for entry in result.errata if entry.erratum.is_error]:
        yield ["Errata in the statements beneath it, or in the paper's proofs of them: ", context.erratum_links(errata)]


def results_blocks(context: Context) -> Iterator[Block]:
    shelf = context.library.shelf
    yield from [Paragraph(graphs.LEGEND)] * bool(context.results.headlines)
    for result in context.results.headlines:
        title = f"{result.headline.setting}: {result.constant.value}{' (beyond the paper)' * result.headline.beyond}"
        yield Heading(title, _anchor(context, result))
        yield Notice([context.prose(result.headline.note)] * bool(result.headline.note))
        for own in result.own:
            yield from theorem(context, own)
            if own.claim.statement:
                text = definitions_of(shelf.theories, shelf.lemmas[own.claim.id], [])
                listing = Listing(f"{text.rstrip()}\n\n{own.claim.statement}")
                yield Folded(f"{own.claim.title}, with every definition that it mentions", [listing])
        yield Bullets(list(_beneath(context, result)))
        yield graphs.headline_graph(context, result)
