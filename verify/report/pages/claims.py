"""The entry for one claim, and the pages that hold such entries."""

from collections.abc import Hashable, Iterator, Sequence

from verify.checks.authoring.claims import Claim
from verify.checks.reading.scope import Scope
from verify.checks.results import ClaimResult, Evidence
from verify.checks.theories.methods import OnFamily, WrittenProof
from verify.checks.verdicts import passes
from verify.report import wording
from verify.report.blocks import (
    Block,
    Bullets,
    Code,
    Entry,
    Folded,
    Heading,
    Listing,
    Paragraph,
    Strong,
    Table,
    Text,
    joined,
)
from verify.report.formulas.typesetter import Typesetter
from verify.report.pages.context import Context, status, verdict
from verify.report.pages.witnesses import witness_blocks

_LONGEST_FINDING = 700
_FORMULAS = ("invariant", "assumes", "with the premise")  # the particulars that can be typeset


def finding(evidence: Evidence, typeset: Typesetter) -> Text:
    """What a check found, and all that is needed to judge it."""
    text = wording.steady_finding(evidence)
    text = text if len(text) <= _LONGEST_FINDING else text[:_LONGEST_FINDING] + " ... (`check --json` has all)"
    plain, in_theory = Typesetter({}), isinstance(evidence.check, OnFamily)
    particulars: list[Text] = [
        [f"{label} ", plain.term(value, in_theory=in_theory) if label in _FORMULAS else Code(value)]
        for label, value in wording.particulars(evidence)
    ]
    return joined([typeset.prose(text), *particulars], "; ")


def evidence_blocks(
    evidence: Evidence, subject: Text, typeset: Typesetter, scope: Scope, lead: str = ""
) -> list[Block]:
    """A `lead` marks a failure that is the point, as in an erratum."""
    is_said = evidence.verdict != "proved" or evidence.check.method == "proof"
    method = "" if is_said else f" ({evidence.check.method})"
    head = [lead, evidence.verdict if lead and evidence.confirms_error else verdict(evidence.verdict), method]
    line = joined([head, joined([subject, finding(evidence, typeset)], "; ")], ": ")
    return [Bullets([line]), *witness_blocks(evidence, scope)]


def merged(blocks: Sequence[Block]) -> list[Block]:
    """Neighbouring lists become one."""
    found: list[Block] = []
    for block in blocks:
        if isinstance(block, Bullets) and found and isinstance(found[-1], Bullets):
            found[-1] = Bullets([*found[-1].items, *block.items])
        else:
            found.append(block)
    return found


def standing(result: ClaimResult) -> str:
    return wording.overall(result) + ", but a check FAILED" * bool(result.problems and passes(result.overall))


def _facts(context: Context, result: ClaimResult) -> Text:
    claim = result.claim
    facts: list[Text] = [Code(claim.id), f"line {claim.paper.line} of the paper" if claim.paper else ""]
    facts += [["in ", Code(context.file_of(result))]] if claim.statement else []
    return joined([*facts, wording.whose(claim)], " · ")


def _shown_parts(claim: Claim) -> set[Hashable]:
    """What the entry gives as the statement of a claim in Python. Any other part stands beside its check."""
    parts = {check.part for check in claim.checks}
    return {formula for _, formula in claim.states} or (parts if len(parts) == 1 else set())


def _evidence(context: Context, result: ClaimResult) -> Iterator[Block]:
    claim = result.claim
    shown = _shown_parts(claim)
    for evidence in result.checks:
        # Whether any random instance meets a theory's premises depends on the seed.
        if not (claim.statement and evidence.check.method == "property" and passes(evidence.verdict)):
            subject = "" if claim.statement or shown == {evidence.check.part} else context.typeset.check(evidence.check)
            yield from evidence_blocks(evidence, subject, context.typeset, context.library.scope)
    drawn = [check for check in claim.checks if isinstance(check, OnFamily) and check.method == "property"]
    if claim.statement and drawn and claim.role == "main" and not (result.problems or result.is_only_replayed):
        yield Bullets([["no counterexample among random instances of ", joined(Code(c.family.name) for c in drawn)]])
    if claim.statement and not result.written_proof:
        yield Bullets(["It has no proof."])


def _connections(context: Context, result: ClaimResult) -> Iterator[Text]:
    if result.verdict != result.overall:
        yield f"Its own checks give {result.verdict}, but what it rests on is only {result.overall}."
    for assumption in result.readings:
        yield f"It is taken on trust that {assumption}."
    needs = context.named(result.depends_on)
    groups = {
        "Derived from": [need for need in needs if need.claim.id in result.checked_edges],
        "Declared to rest on": [need for need in needs if need.claim.id not in result.checked_edges],
        "Used by": context.users[result.claim.id],
    }
    yield from ([f"{label}: ", context.links(group)] for label, group in groups.items() if group)
    clarifications = [r for r in context.results.clarifications if result.claim.id in r.erratum.affects]
    for label, remarks in (("Errata", context.errata_of(result)), ("Clarifications", clarifications)):
        yield [f"{label}: ", context.erratum_links(remarks)] if remarks else ""


def _steps(context: Context, result: ClaimResult) -> Iterator[Block]:
    rows = [
        (
            str(step.line or ""),
            joined([context.prose(step.text), context.typeset.check(evidence.check)], " "),
            joined([verdict(evidence.verdict), finding(evidence, context.typeset)], ": "),
        )
        for step, evidence in result.steps
    ]
    whose = "the paper's proof" if result.claim.statement else "its proof"
    summary = f"{wording.plural(len(rows), 'step')} of {whose}: {wording.tally(e.verdict for _, e in result.steps)}"
    if rows:
        yield Folded(summary, [Table(("Line", "Step", "Verdict"), rows)])


def claim_entry(context: Context, result: ClaimResult) -> Entry:
    claim = result.claim
    statement = context.statement(result) if claim.statement or _shown_parts(claim) else ""
    meanings = context.typeset.meanings(wording.symbols(result))
    blocks: list[Block] = [
        Paragraph(_facts(context, result)),
        Paragraph(context.prose(claim.text)),
        Paragraph([Strong("Statement."), " ", statement] if statement else ""),
        Paragraph(["Here ", meanings, "."] if meanings else ""),
        *_evidence(context, result),
        Bullets(list(_connections(context, result))),
        Paragraph([Strong("Proof."), " ", context.prose(claim.proof)] if claim.proof else ""),
    ]
    if claim.statement:
        proofs = [check.text for check in claim.checks if isinstance(check, WrittenProof)]
        summary = "The statement and its proof, as the kernel reads them" if proofs else "The statement as written"
        blocks.append(Folded(summary, [Listing("\n".join([claim.statement, *proofs]))]))
    blocks += _steps(context, result)
    caveat = "" if result.overall == "proved" else f" (only {result.overall} overall)"
    brief: Text = [Code(claim.id), caveat, ": ", statement] if result.is_routine else ()
    gist = context.typeset.plain(claim.text)
    return Entry(context.anchor(result), claim.title, status(result), standing(result), merged(blocks), gist, brief)


def section_blocks(context: Context, claims: Sequence[ClaimResult]) -> list[Block]:
    index = [
        (
            context.link(result),
            str(result.claim.paper.line),
            verdict(result.overall, standing(result)),
            wording.PROVERS.get(result.claim.proof_by, ""),
            context.erratum_links(context.errata_of(result)),
        )
        for result in claims
        if result.claim.paper and result.claim.number is not None
    ]
    header = ("Statement", "Line", "Status", "The proof follows", "Errata")
    return [Table(header, index), *(claim_entry(context, result) for result in claims)]


def helper_blocks(context: Context) -> Iterator[Block]:
    if context.helpers:
        yield Paragraph(
            "These are the lemmas without a note, and those of the library. The kernel accepted each proof."
        )
    for file, lemmas in context.helpers.items():
        yield Heading(file)
        yield from (claim_entry(context, result) for result in lemmas)
