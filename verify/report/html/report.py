"""The whole report as one page, with a graph of all claims, a search and filters."""

from base64 import b64encode
from collections import Counter
from collections.abc import Mapping, Sequence

from verify.budget import deep_recursion
from verify.report import blocks, wording
from verify.report.blocks import Entry, Page
from verify.report.html import layout
from verify.report.html.page import render_page
from verify.report.pages.context import Context
from verify.report.pages.graphs import graph_blocks


def report_html(context: Context, pages: Sequence[Page], images: Mapping[str, str]) -> str:
    """`images` gives the SVG of each picture by the name of its file."""
    counts = Counter(block.status for page in pages for block in page.blocks if isinstance(block, Entry))
    with deep_recursion():
        graph = Page("graph", "Dependency graph", list(graph_blocks(context)))
    return render_page(
        "report.html.jinja",
        pages[0].title,
        styles=["report.css"],
        scripts=["report.js"],
        pages=[pages[0], graph, *pages[1:]],
        filters={status: counts[status] for status in wording.FILLS if counts[status]},
        fills=wording.FILLS,
        images={file: b64encode(svg.encode()).decode() for file, svg in images.items()},
        kind=lambda thing: type(thing).__name__,
        spans=blocks.spans,
        layout=layout,
    )
