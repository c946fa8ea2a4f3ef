"""A headline's dependencies as a Mermaid graph. Each node names its verdict, so colour is never needed."""

import re
from collections.abc import Mapping
from functools import cache

from verify.checks.results import ClaimResult, HeadlineResult
from verify.report.markup import Lines

_FILLS = {"proved": "#c8e6c9", "exhaustive": "#bbdefb", "tested": "#fff3c4", "cited": "#e0e0e0"}
_SMALL_GRAPH = 12
_FAILING = "#ffcdd2"


def _label(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9 ./:-]", lambda match: f"#{ord(match[0])};" if match[0].isprintable() else "?", text)


def _drawn(headline: HeadlineResult) -> dict[str, ClaimResult]:
    """In a large graph, proved claims without a number would only crowd the picture. Helpers always would."""
    is_small = sum(not result.is_routine for result in headline.rests_on) <= _SMALL_GRAPH
    return {
        result.claim.id: result
        for result in headline.rests_on
        if not result.is_routine or result.claim.id in headline.headline.claims
        if is_small
        or result.claim.title != result.claim.id
        or result.claim.id in headline.headline.claims
        or result.verdict != "proved"
        or result.problems
        or result.assumptions
    }


def mermaid(headline: HeadlineResult) -> Lines:
    every, drawn = {result.claim.id: result for result in headline.rests_on}, _drawn(headline)
    node = {claim_id: f"n{index}" for index, claim_id in enumerate(drawn)}

    @cache
    def arrows(claim_id: str) -> Mapping[str, bool]:
        """The nearest drawn claims beneath this one, and whether a path to each is checked all the way."""
        found: dict[str, bool] = {}
        for need in every[claim_id].depends_on:
            for source, checked in ({need: True} if need in drawn else arrows(need)).items():
                found[source] = found.get(source, False) or (checked and need in every[claim_id].checked_edges)
        return found

    @cache
    def beneath(claim_id: str, only_checked: bool) -> frozenset[str]:
        sources = [source for source, checked in arrows(claim_id).items() if checked or not only_checked]
        return frozenset(sources).union(*(beneath(source, only_checked) for source in sources))

    lines = ["```mermaid", "flowchart LR"]
    for claim_id, result in drawn.items():
        note = ", a check failed" if result.problems else ", with assumptions" if result.assumptions else ""
        if not note and result.verdict == "proved" != result.overall:
            note = " from premises"
        left, right = "[]" if result.verdict == "proved" else ("([", "])")
        style = result.verdict if result.verdict in _FILLS and not result.problems else "failing"
        lines.append(
            f'  {node[claim_id]}{left}"{_label(result.claim.title)}<br>{result.verdict}{note}"{right}:::{style}'
        )
    for claim_id in drawn:
        for source, checked in arrows(claim_id).items():
            others = [other for other, solid in arrows(claim_id).items() if solid or not checked]
            if not any(source in beneath(other, checked) for other in others):
                lines.append(f"  {node[source]} {'-->' if checked else '-.->'} {node[claim_id]}")
    styles = [
        f"  classDef {name} fill:{fill},stroke:#555,color:#000"
        for name, fill in {**_FILLS, "failing": _FAILING}.items()
    ]
    return [*lines, *styles, "```", ""]
