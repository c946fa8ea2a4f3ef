"""A finding as JSON and as text."""

import math
import shlex
from dataclasses import asdict
from typing import Any

from verify.errors import printable
from verify.online.evaluation.guarantees import guarantee
from verify.online.evaluation.summary import aligned, outward
from verify.online.stress.measurement import Measurement
from verify.online.stress.recipes import AGENT, Stream
from verify.online.stress.search import Finding

_HYPOTHESES = {
    "socs": "the allocation satisfies the LP",
    "two-way": "every item is halved between two agents",
    "ocs": "every item is sure",
}
_OUTCOMES = {
    "holds": "The guarantee holds on this instance. It is the worst that this search found; worse ones may exist.",
    "violated": "COUNTEREXAMPLE: this instance meets the hypotheses, and the agent gets less than the guarantee.",
    "undecided": "Undecided: the enclosures of the value and of the guarantee overlap.",
}


def _guarantee(measured: Measurement) -> float:
    """The very figure that `run` prints."""
    promise = guarantee(measured.instance, measured.theorem.algorithm, measured.theorem.order, feasible=True)
    assert promise is not None
    return promise.agents[AGENT]


def _command(measured: Measurement, file: str) -> str:
    theorem = measured.theorem
    words = ["socs-verify", "run", f"./{file}" if file.startswith("-") else file]
    words += ["--algorithm", theorem.algorithm] * (theorem.algorithm != "socs")
    words += ["--order", theorem.order] * (theorem.order != "fixed")
    return shlex.join([*words, "--no-lp"])


def as_json(finding: Finding, *, seed: int, effort: int, file: str | None) -> dict[str, Any]:
    """`slack` is rounded outward. The recipe's numbers are exact, in strings."""
    measured, theorem = finding.measurement, finding.measurement.theorem
    lower, upper = measured.slack
    return {
        "theorem": theorem.number,
        "id": theorem.label,
        "problem": theorem.problem,
        "algorithm": theorem.algorithm,
        "order": theorem.order,
        "seed": seed,
        "effort": effort,
        "steps": finding.steps,
        "agent": AGENT,
        "y": float(measured.y),
        "value": float(measured.value),
        "guarantee": _guarantee(measured),
        "slack": {"lower": outward(lower, -math.inf), "upper": outward(upper, math.inf)},
        "outcome": measured.outcome,
        "recipe": [
            {key: value if isinstance(value, bool) else str(value) for key, value in asdict(stream).items()}
            for stream in finding.recipe
        ],
        "file": file,
        "command": _command(measured, file) if file else None,
    }


def _described(stream: Stream) -> str:
    plain = asdict(Stream(stream.shape, stream.mass))
    keys = {"thin": ["bid"], "rare": ["bid", "share"], "tight": ["bid", "mirror"]}[stream.shape]
    unusual = [f"{key} {float(getattr(stream, key)):.4g}" for key in keys if getattr(stream, key) != plain[key]]
    size = "mass" if stream.shape == "tight" else "proportion"
    parts = [stream.shape, f"{size} {float(stream.mass):.4g}", f"partner {stream.partner}", *unusual]
    return ", ".join(parts + ["in one step"] * stream.lump)


def as_text(finding: Finding, *, seed: int, effort: int, file: str | None) -> str:
    """What was searched, the figures, the recipe and the outcome."""
    measured, theorem = finding.measurement, finding.measurement.theorem
    lower, upper = measured.slack
    rows = [
        ("y", f"{float(measured.y):.7g}"),
        ("value", f"{float(measured.value):.7g}"),
        ("guarantee", f"{_guarantee(measured):.7g}"),
        ("slack", f"[{math.floor(lower * 10**8) / 10**8:.8f}, {math.ceil(upper * 10**8) / 10**8:.8f}]"),
        ("instance", f"{measured.instance.horizon:,} steps; checked exactly: {_HYPOTHESES[theorem.algorithm]}"),
        *(("" if k else "recipe", _described(stream)) for k, stream in enumerate(finding.recipe)),
        ("replay", printable(_command(measured, file)) if file else "save the instance with --out FILE"),
    ]
    title = f"Theorem {theorem.number} ({theorem.label}), agent {AGENT}: seed {seed}, effort {effort:,}"
    return "\n\n".join([title, aligned(rows), _OUTCOMES[measured.outcome]])
