"""A proof in a few lines that a person can check. Routine side conditions are left out."""

from collections.abc import Iterator, Sequence

from verify.kernel.terms import ZERO
from verify.prover.printing import condition_text, domain_text, number_text, readable
from verify.prover.search import Proof

_MAX_LINES = 60


def explain(proofs: Sequence[Proof]) -> str:
    lines = [line for proof in proofs for line in _lines(proof, None, 0)]
    if len(lines) > _MAX_LINES:
        lines[_MAX_LINES:] = [f"... and {len(lines) - _MAX_LINES} more lines; the certificate holds every step"]
    return "\n".join(lines)


def _boxes(proof: Proof) -> int:
    """The number of boxes if the proof only subdivides and encloses, else 0."""
    if proof.rule in ("enclose", "absurd") and not any(child.children for child in proof.children):
        return 1
    if proof.rule == "split":
        counts = [_boxes(child) if child.rule != "monotone" else int(_routine(child)) for child in proof.children]
        return sum(counts) if all(counts) else 0
    return 0


def _routine(proof: Proof) -> bool:
    return proof.rule in ("enclose", "split", "monotone", "absurd") and all(map(_routine, proof.children))


def _lines(proof: Proof, domain: str | None, depth: int) -> Iterator[str]:
    goal, here = proof.goal, domain_text(proof.goal)
    head = condition_text(goal.term, goal.strict) + (f" for {here}" if here and here != domain else "")
    reason, children = _reason(proof)
    yield f"{'  ' * depth}{head}: {reason}"
    for child in children:
        if child.goal.term.op != "const":
            yield from _lines(child, here, depth + 1)


def _reason(proof: Proof) -> tuple[str, Sequence[Proof]]:
    children, parameters = proof.children, proof.parameters
    if boxes := _boxes(proof):
        return "by interval arithmetic" + (f" on {boxes} boxes" if boxes > 1 else ""), ()
    match proof.rule:
        case "defined" | "have":
            return _reason(children[-1])
        case "fact":
            return "this is a premise", ()
        case "absurd":
            return "the domain is empty, because", children
        case "split":
            return f"cut at {parameters[0]} = {number_text(parameters[1])}", children
        case "cases":
            return f"by cases on the sign of {readable(parameters[0])}", children[1:]
        case "identity":
            if parameters[0] is ZERO:
                return "it is exactly 0", ()
            reason, rest = _reason(children[0])
            return f"it equals {readable(parameters[0])}, {reason}", rest
        case "signs":
            return "by the signs of its parts", [child for child in children if child.rule not in ("enclose", "fact")]
        case "compare":
            action = {"exp": "exponentials", "log": "logarithms"}.get(parameters[2], f"powers {parameters[3]}")
            return f"compare the {action} of its two sides", children[-1:]
        case "branch":
            return f"here {readable(parameters[0])} has one branch", children[-1:]
        case "equal":
            return f"put {readable(parameters[0])} = {readable(parameters[1])}", children[-1:]
        case "instance":
            return "with " + ", ".join(f"{name} = {readable(value)}" for name, value in parameters[2]), children[-1:]
        case "monotone":
            name, anchor, rising = parameters[:3]
            start = (
                "is 0" if _reason(children[-1])[0] == "it is exactly 0" or children[-1].goal.term is ZERO else "holds"
            )
            shown = children[-2:-1] if start == "is 0" else children[-2:]
            slope = f"its derivative in {name} is {'>=' if rising else '<='} 0"
            return f"it {start} at {name} = {readable(anchor)} and {slope}", shown
    _, _, value, _, pieces, _ = parameters
    if all(lower is upper for lower, upper in pieces):
        return f"{value} is the integral, with antiderivative {'; '.join(readable(f) for f, _ in pieces)}", children[
            -1:
        ]
    return f"{value} is the integral, bounded from both sides on {len(pieces)} pieces", children[-1:]
