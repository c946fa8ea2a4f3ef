"""What the report says about the statements of theory files."""

import html
from collections.abc import Iterator, Mapping
from itertools import groupby

from verify.checks.results import ClaimResult, Evidence, Results
from verify.checks.theories.methods import OnFamily
from verify.checks.verdicts import passes
from verify.errors import printable
from verify.report import wording
from verify.report.markup import Lines, code, fenced, folded, link, table
from verify.theory.excerpts import definitions_of
from verify.theory.loading import SUFFIX


def file_of(result: ClaimResult, results: Results) -> str:
    return results.library.shelf.lemmas[result.claim.id].theory.name + SUFFIX


def steady_evidence(result: ClaimResult) -> Iterator[Evidence]:
    """Whether any random instance meets the premises depends on the seed, so `random_families` stands for those."""
    return (e for e in result.checks if e.check.method != "property" or not passes(e.verdict))


def random_families(result: ClaimResult) -> Lines:
    drawn = [check for check in result.claim.checks if isinstance(check, OnFamily) and check.method == "property"]
    if not drawn or result.problems or result.is_only_replayed or result.claim.role != "main":
        return []
    return [f"- No counterexample among random instances of {', '.join(code(check.family.name) for check in drawn)}"]


def uses(result: ClaimResult, results: Results, anchors: Mapping[str, str]) -> Lines:
    needs = [results.claims[need] for need in result.depends_on]
    parts = [link(need.claim, anchors) for need in needs if not need.is_routine]
    if routine := sum(need.is_routine for need in needs):
        parts.append(f"[{wording.plural(routine, 'helper lemma')}](#helper-lemmas)")
    return [f"- {'Derived from' if result.checked_edges else 'Its proof cites'}: {', '.join(parts)}"] if parts else []


def definitions(result: ClaimResult, results: Results) -> Lines:
    """All that a reader needs to tell what the statement says."""
    shelf = results.library.shelf
    text = definitions_of(shelf.theories, shelf.lemmas[result.claim.id], [])
    lines = fenced(f"{text.rstrip()}\n\n{result.claim.statement}")
    return folded(f"{html.escape(printable(result.claim.title))}, with every definition that it mentions", lines)


def helper_lemmas(results: Results, anchors: Mapping[str, str]) -> Lines:
    """One row for each routine lemma, folded by file."""
    routine = [result for result in results.claims.values() if result.is_routine]
    routine.sort(key=lambda result: (result.claim.role, file_of(result, results)))
    lines = ["Lemmas without a note, and those of the library. Each is proved, given what it uses.", ""] * bool(routine)
    for file, group in groupby(routine, lambda result: file_of(result, results)):
        rows = [
            (
                f'<a id="claim-{anchors[result.claim.id]}"></a>{code(result.claim.statement)}',
                "" if result.overall == "proved" else result.overall,
            )
            for result in group
        ]
        lines += folded(f"{file}: {wording.plural(len(rows), 'lemma')}", table(("Statement", "Overall"), rows)[:-1])
    return lines
