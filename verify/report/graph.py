"""A headline's dependencies as a Mermaid graph. Each node names its verdict, so colour is never needed."""

import re
from collections.abc import Mapping
from functools import cache

from verify.checks.results import ClaimResult, HeadlineResult
from verify.report.markup import Lines

_FILLS = {"proved": "#c8e6c9", "exhaustive": "#bbdefb", "tested": "#fff3c4", "cited": "#e0e0e0"}
_FAILING = "#ffcdd2"


def _label(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9 ./:-]", lambda match: f"#{ord(match[0])};" if match[0].isprintable() else "?", text)


def is_drawn(result: ClaimResult, headline: HeadlineResult) -> bool:
    """Unnumbered claims that are proved outright would only crowd the picture."""
    numbered = result.claim.title != result.claim.id
    settled = result.overall == "proved" and not (result.problems or result.assumptions or result.depends_on)
    return numbered or not settled or result.claim.id in headline.headline.claims


def mermaid(headline: HeadlineResult) -> Lines:
    drawn: Mapping[str, ClaimResult] = {r.claim.id: r for r in headline.rests_on if is_drawn(r, headline)}
    node = {claim_id: f"n{index}" for index, claim_id in enumerate(drawn)}

    @cache
    def beneath(claim_id: str) -> frozenset[str]:
        needs = [need for need in drawn[claim_id].depends_on if need in drawn]
        return frozenset(needs).union(*map(beneath, needs))

    lines = ["```mermaid", "flowchart LR"]
    for claim_id, result in drawn.items():
        note = ", a check failed" if result.problems else ", with assumptions" if result.assumptions else ""
        left, right = "[]" if result.verdict == "proved" else ("([", "])")
        style = result.verdict if result.verdict in _FILLS and not result.problems else "failing"
        lines.append(
            f'  {node[claim_id]}{left}"{_label(result.claim.title)}<br>{result.verdict}{note}"{right}:::{style}'
        )
    for claim_id, result in drawn.items():
        needs = [need for need in result.depends_on if need in drawn]
        for need in needs:
            if need in result.checked_edges:
                lines.append(f"  {node[need]} --> {node[claim_id]}")
            elif not any(need in beneath(other) for other in needs):
                lines.append(f"  {node[need]} -.-> {node[claim_id]}")
    styles = [
        f"  classDef {name} fill:{fill},stroke:#555,color:#000"
        for name, fill in {**_FILLS, "failing": _FAILING}.items()
    ]
    return [*lines, *styles, "```", ""]
