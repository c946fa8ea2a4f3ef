"""Which claims a dependency graph shows, and which arrows join them."""

from collections.abc import Collection, Iterator, Mapping
from functools import cache

from verify.checks.results import ClaimResult, HeadlineResult
from verify.report.blocks import Block, Folded, Graph, Heading, Paragraph, Vertex
from verify.report.pages.context import Context, status

LEGEND = (
    "An arrow leads from a claim to one that rests on it. A solid arrow is a derivation that the kernel checked, and a "
    "dotted one is only declared. Arrows that others imply are left out, and arrows pass through claims not drawn."
)
_SMALL_GRAPH = 12


def _vertex(context: Context, result: ClaimResult) -> Vertex:
    remark = ", a check failed" if result.problems else ", with assumptions" if result.assumptions else ""
    return Vertex(result.claim.title, context.anchor(result), status(result), result.overall + remark)


def _graph(context: Context, own: Collection[str], visible: Collection[str]) -> Graph:
    """The `own` claims, and the nearest `visible` ones beneath them."""
    every = context.results.claims

    @cache
    def nearest(claim_id: str) -> Mapping[str, bool]:
        """With whether a path to each is checked all the way."""
        found: dict[str, bool] = {}
        for need in every[claim_id].depends_on:
            for source, checked in ({need: True} if need in visible else nearest(need)).items():
                found[source] = found.get(source, False) or (checked and need in every[claim_id].checked_edges)
        return found

    @cache
    def beneath(claim_id: str, only_checked: bool) -> frozenset[str]:
        sources = [s for s, checked in nearest(claim_id).items() if claim_id in own and (checked or not only_checked)]
        return frozenset(sources).union(*(beneath(source, only_checked) for source in sources))

    arrows = [
        (source, claim_id, checked)
        for claim_id in own
        for source, checked in nearest(claim_id).items()
        if not any(
            source in beneath(other, checked) for other, solid in nearest(claim_id).items() if solid or not checked
        )
    ]
    place = {name: index for index, name in enumerate(dict.fromkeys([*own, *(source for source, _, _ in arrows)]))}
    return Graph([_vertex(context, every[name]) for name in place], [(place[a], place[b], c) for a, b, c in arrows])


def headline_graph(context: Context, headline: HeadlineResult) -> Graph:
    """In a large graph, proved claims without a number would only crowd the picture. Helpers always would."""
    is_small = sum(not result.is_routine for result in headline.rests_on) <= _SMALL_GRAPH

    def is_telling(result: ClaimResult) -> bool:
        is_open = result.verdict != "proved" or bool(result.problems or result.assumptions)
        return not result.is_routine and (is_small or is_open or result.claim.number is not None)

    drawn = [r.claim.id for r in headline.rests_on if is_telling(r) or r.claim.id in headline.headline.claims]
    return _graph(context, drawn, drawn)


def graph_blocks(context: Context) -> Iterator[Block]:
    """Graphs that hold every claim between them."""
    landmarks = {
        name for name, r in context.results.claims.items() if r.claim.number is not None or r.verdict != "proved"
    }
    yield Paragraph(f"{LEGEND} Each box leads to its claim.")
    for title, claims in [*context.sections.values(), ("Beyond the paper", context.beyond)]:
        if own := [result.claim.id for result in claims]:
            yield Heading(title)
            yield _graph(context, own, landmarks.union(own))
    yield from [Heading("Helper lemmas")] * bool(context.helpers)
    for file, lemmas in context.helpers.items():
        own = [result.claim.id for result in lemmas]
        yield Folded(file, [_graph(context, own, own)])
