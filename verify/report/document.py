"""The pages of the report. They hold no date, timing or path, so the same claims give the same text."""

from collections.abc import Iterable, Mapping

from verify.budget import deep_recursion
from verify.checks.results import Results
from verify.report.blocks import Block, Image, Page
from verify.report.markup import markdown
from verify.report.pages import claims, errata, headlines, tables
from verify.report.pages.context import BEYOND, HELPERS, Context
from verify.report.pages.front import front_blocks


def pages_of(context: Context) -> list[Page]:
    """The front page, then each other page that has something to say."""
    title = context.library.paper.title
    contents: list[tuple[str, str, Iterable[Block]]] = [
        ("failures", "Failures", tables.failure_blocks(context, context.results.problems)),
        ("results", "Main results", headlines.results_blocks(context)),
        ("errata", "Errata", errata.errata_blocks(context)),
        ("for-the-authors", f"Corrections to {title}", errata.letter_blocks(context)),
        ("constants", "Constants", tables.constant_blocks(context)),
        ("figures", "Figures", (Image(file, caption) for file, caption in context.figures.items())),
        *((name, text, claims.section_blocks(context, own)) for name, (text, own) in context.sections.items()),
        (BEYOND, "Beyond the paper", (claims.claim_entry(context, result) for result in context.beyond)),
        (HELPERS, "Helper lemmas", claims.helper_blocks(context)),
        ("families", "Families of instances", tables.family_blocks(context)),
    ]
    with deep_recursion():
        pages = [Page(name, text, found) for name, text, blocks in contents if (found := list(blocks))]
        return [Page("front", f"Verification report: {title}", list(front_blocks(context, pages))), *pages]


def render(results: Results, figures: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    """The path and the Markdown of each page. `figures` gives the title of each plot by the name of its file."""
    return tuple(markdown(pages_of(Context(results, figures))).items())
