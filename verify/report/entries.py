"""The report's entry for one claim or erratum."""

from collections.abc import Mapping

from verify.checks.authoring.kinds import Citation
from verify.checks.results import ClaimResult, ErratumResult, Evidence, Results
from verify.checks.verdicts import passes, weakest
from verify.report import statements, wording
from verify.report.markup import Lines, code, escape, folded, link, prose, table

_LONGEST_FINDING = 700


def verdict_text(verdict: str | None, passing: str = "") -> str:
    """`passing` replaces the word for a verdict that passes."""
    return "" if verdict is None else (passing or verdict) if passes(verdict) else f"**{verdict.upper()}**"


def statement(evidence: Evidence) -> str:
    if isinstance(evidence.check, Citation) and evidence.check.of is None:
        return ""
    return prose(str(evidence.check)) if isinstance(evidence.check.part, str) else code(str(evidence.check))


def finding(evidence: Evidence) -> str:
    text = wording.finding(evidence, stable=True)
    return prose(text if len(text) <= _LONGEST_FINDING else text[:_LONGEST_FINDING] + " ... (`check --json` has all)")


def evidence_lines(
    evidence: Evidence, prefix: str = "", *, subject: str | None = None, expected: bool = False
) -> Lines:
    """`expected` marks a failure that is the point, as in an erratum."""
    verdict = evidence.verdict if expected else verdict_text(evidence.verdict)
    method = "" if evidence.check.method == evidence.verdict else f" ({evidence.check.method})"
    subject = statement(evidence) if subject is None else subject
    parts = filter(None, (subject, finding(evidence)))
    return [
        f"- {prefix}{verdict}{method}: {'; '.join(parts)}".removesuffix(": "),
        *(f"  - {escape(label)}: {code(text)}" for label, text in wording.particulars(evidence)),
    ]


def claim_entry(result: ClaimResult, results: Results, anchors: Mapping[str, str]) -> Lines:
    claim = result.claim
    facts = [code(claim.id)] * (claim.title != claim.id) + ([f"line {claim.paper.line}"] if claim.paper else [])
    facts += ["**a check failed**"] * bool(result.problems) + ["with assumptions"] * bool(result.assumptions)
    lines = [
        f'<a id="claim-{anchors[claim.id]}"></a>',
        "",
        f"#### {escape(claim.title)}: {_standing(result)}",
        "",
    ]
    lines += [(prose(claim.text) + (f" ({'; '.join(facts)})" if facts else "")).lstrip(), ""]
    lines += _statement_lines(result, results, anchors) if claim.statement else _formula_lines(result, results, anchors)
    if errata := dict.fromkeys(str(r.erratum.line) for r in results.errata if claim.id in r.erratum.affects):
        lines.append(f"- [Errata](#errata) at line{'s' * (len(errata) > 1)} {', '.join(errata)}")
    lines += ["", f"Proof. {prose(claim.proof)}", ""] if claim.proof else [""]
    rows = [
        (
            str(step.line or ""),
            "<br>".join(
                filter(
                    None,
                    [prose(step.text), statement(e), *(f"{escape(a)}: {code(b)}" for a, b in wording.particulars(e))],
                )
            ),
            verdict_text(e.verdict) + ("" if e.verdict == "proved" else f": {finding(e)}"),
        )
        for step, e in result.steps
    ]
    whose = "the paper's proof" if claim.statement else "its proof"
    summary = f"{wording.plural(len(rows), 'step')} of {whose}: {wording.tally(e.verdict for _, e in result.steps)}"
    return lines + folded(summary, table(("Line", "Step", "Verdict"), rows)[:-1])


def _statement_lines(result: ClaimResult, results: Results, anchors: Mapping[str, str]) -> Lines:
    lines = [f"- States, in {code(statements.file_of(result, results))}: {code(result.claim.statement)}"]
    lines += [] if result.written_proof else ["- It has no proof yet."]
    lines += [line for evidence in statements.steady_evidence(result) for line in evidence_lines(evidence, subject="")]
    return lines + statements.random_families(result) + statements.uses(result, results, anchors)


def _formula_lines(result: ClaimResult, results: Results, anchors: Mapping[str, str]) -> Lines:
    claim = result.claim
    names = {formula: escape(name) for name, formula in claim.states}
    lines = [f"- States{' ' + name if name else ''}: {code(str(formula))}" for formula, name in names.items()]
    stated = [pair for _, formula in claim.states for pair in formula.symbols if pair[1]]
    if symbols := dict.fromkeys(stated + [pair for evidence in result.checks for pair in wording.meanings(evidence)]):
        lines.append("- Symbols: " + "; ".join(f"{code(name)}, {prose(meaning)}" for name, meaning in symbols))
    before = None
    for evidence in result.checks:
        part = evidence.check.part
        repeated = "the same" if part == before and part not in names else None
        lines += evidence_lines(evidence, subject=names.get(part, repeated))  # type: ignore[call-overload]
        before = part
    for edge, word in ((True, "Derived from"), (False, "Declared to rest on")):
        if needs := [need for need in result.depends_on if (need in result.checked_edges) == edge]:
            lines.append(f"- {word}: " + ", ".join(link(results.claims[need].claim, anchors) for need in needs))
    return lines


def _standing(result: ClaimResult) -> str:
    overall = f" given what it rests on, {verdict_text(result.overall)} overall"
    if result.verdict == result.overall == "proved":
        return wording.overall(result)
    return verdict_text(result.verdict) + overall * (result.overall != result.verdict)


def erratum_entry(result: ErratumResult, results: Results, anchors: Mapping[str, str]) -> Lines:
    erratum = result.erratum
    inside = ", ".join(link(results.claims[i].claim, anchors) for i in erratum.affects if i in results.claims)
    lines = [f"**Line {erratum.line}, {erratum.kind}**{f' ({inside})' if inside else ''}. {prose(erratum.text)}", ""]
    if erratum.fix:
        lines.append(f"- Repair: {prose(erratum.fix)}")
    if not result.printed:
        lines.append("- Found by reading; no check confirms it.")
    if result.repair_verdict is None:
        lines.append("- No repair is checked.")
    if result.problems:
        lines.append("- **This erratum did not hold as recorded.**")
    if results.headlines:
        lines.append(f"- Headlines that rest on it: {', '.join(map(code, result.headlines)) or 'none'}")
    checks = [line for e in result.printed for line in evidence_lines(e, "As printed, ", expected=e.confirms_error)]
    checks += [line for evidence in result.repair for line in evidence_lines(evidence, "Repaired, ")]
    repaired = [results.claims[claim_id] for claim_id in erratum.repaired_by]
    checks += [f"- Repaired in {link(item.claim, anchors)}: {_standing(item)}" for item in repaired]
    summary = [f"As printed: {wording.tally(evidence.verdict for evidence in result.printed)}."] * bool(result.printed)
    if result.repair_verdict is not None:
        summary.append(f"Repair: {weakest([result.repair_verdict, *(item.overall for item in repaired)])}.")
    return [*lines, "", *folded(" ".join(summary), checks)]
