"""Results as JSON, and certificates as files."""

import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

from verify.checks.results import ClaimResult, ErratumResult, Evidence, Results, Tuned
from verify.files import write_atomically

Json = dict[str, Any]


def _evidence(evidence: Evidence) -> Json:
    outcome = evidence.outcome
    return {
        "method": evidence.check.method,
        "verdict": outcome.verdict,
        "statement": str(evidence.check),
        "detail": outcome.detail,
        "notes": dict(outcome.notes),
        "witness": None if outcome.witness is None else dict(outcome.witness),
        "warning": outcome.warning or None,
        "seconds": round(outcome.seconds, 3) if evidence.check.method in ("interval", "symbolic", "proof") else None,
        "count": outcome.count,
        "slack": outcome.slack if outcome.slack is not None and abs(outcome.slack) < float("inf") else None,
        "uses": list(dict.fromkeys(used for used, _, _ in evidence.uses)) or list(outcome.rests_on),
        "assumptions": list(evidence.check.assumptions),
    }


def claim_json(result: ClaimResult) -> Json:
    claim, place = result.claim, result.claim.paper
    return {
        "id": claim.id,
        "number": claim.number,
        "kind": place and place.kind,
        "line": place and place.line,
        "text": claim.text,
        "statement": claim.statement or "; ".join(str(formula) for _, formula in claim.states) or None,
        "role": claim.role,
        "beyond": claim.beyond,
        "proof_by": claim.proof_by,
        "verdict": result.verdict,
        "overall": result.overall,
        "holds": not result.problems,
        "only_replayed": result.is_only_replayed,
        "depends_on": list(result.depends_on),
        "checked_edges": sorted(result.checked_edges),
        "checks": [_evidence(evidence) for evidence in result.checks],
        "steps": [{"line": step.line, **_evidence(evidence)} for step, evidence in result.steps],
    }


def _erratum(result: ErratumResult) -> Json:
    return {
        "line": result.erratum.line,
        "also_at": list(result.erratum.also_at),
        "kind": result.erratum.kind,
        "matters": result.erratum.matters,
        "text": result.erratum.text,
        "reads": result.erratum.reads,
        "fix": result.erratum.fix,
        "holds": not result.problems,
        "printed": [_evidence(evidence) for evidence in result.printed],
        "repair": result.repair_verdict,
        "affects": list(result.erratum.affects),
        "headlines": list(result.headlines),
    }


def results_json(results: Results) -> Json:
    return {
        "status": results.status,
        "claims": [claim_json(result) for result in results.claims.values()],
        "constants": [
            {
                "name": result.constant.name,
                "printed": result.constant.printed,
                "value": result.value,
                "lower": result.lower,
                "upper": result.upper,
                "verdict": result.verdict,
                "overall": result.overall,
            }
            for result in results.constants
        ],
        "headlines": [
            {
                "constant": result.headline.constant,
                "setting": result.headline.setting,
                "note": result.headline.note,
                "beyond": result.headline.beyond,
                "overall": result.overall,
                "claims": [{"id": own.claim.id, "overall": own.overall} for own in result.own],
                "stands": result.stands,
                "unproved": [leaf.claim.id for leaf in result.unproved],
                "cited": [leaf.claim.id for leaf in result.cited],
                "assuming": [leaf.claim.id for leaf in result.assuming],
            }
            for result in results.headlines
        ],
        "errata": [_erratum(result) for result in results.errata],
        "clarifications": [_erratum(result) for result in results.clarifications],
        "dismissed": [{"line": item.line, "text": item.text} for item, _ in results.dismissed],
        "families": [{"name": family.name, "members": size} for family, size in results.families],
        "problems": [
            {"subject": problem.subject, "verdict": problem.verdict, "message": problem.message}
            | {"check": problem.evidence and _evidence(problem.evidence)}
            for problem in results.problems
        ],
    }


def tuned_json(tuned: Tuned) -> Json:
    return {
        "constant": tuned.constant,
        "before": tuned.before,
        "after": tuned.settings.get(tuned.constant),
        "free": list(tuned.free),
        "set": dict(tuned.settings),
        "options": tuned.options,
    }


def save_certificates(results: Results, folder: Path) -> int:
    """Write one file for each goal that the kernel accepted, and return their number."""
    counts: Counter[str] = Counter()
    for owner, evidence in results.evidence():
        stem = re.sub(r"[^a-z0-9]+", "-", owner.lower()).strip("-")[:100] or "claim"
        for certificate in evidence.outcome.certificates:
            counts[stem] += 1
            write_atomically(folder / f"{stem}.{counts[stem]}.json", json.dumps(certificate) + "\n")
    return counts.total()
