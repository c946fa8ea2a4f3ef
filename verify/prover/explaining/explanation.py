"""A proof in a few lines that a person can check. Routine side conditions are left out."""

from collections.abc import Iterator, Sequence

from verify.kernel.reals.discrete.summation import whole_series
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import Monomial, normal
from verify.kernel.reals.special.rules import rewritings
from verify.kernel.reals.terms import ZERO, LimitError, Term, apply, is_whole, var
from verify.prover.explaining.printing import condition_text, domain_text, number_text, readable
from verify.prover.search import Proof

_MAX_LINES = 60


def explain(proofs: Sequence[Proof]) -> str:
    lines = [line for proof in proofs for line in _lines(proof, proof.goal.term, None, 0)]
    if len(lines) > _MAX_LINES:
        lines[_MAX_LINES:] = [f"... and {len(lines) - _MAX_LINES} more lines; the certificate holds every step"]
    return "\n".join(lines)


def tidy(term: Term) -> Term:
    """An equal term as a person would write it: expanded, lowest degree first, one exponential a summand."""
    try:
        polynomial = normal(term)
    except LimitError:
        return term
    summands = [(_degree(m), _product(m, apply("mul", c))) for m, c in polynomial.items()]
    parts = [part for _, part in sorted(summands, key=lambda pair: (pair[0], readable(pair[1])))]
    lead = next((part for part in parts if not readable(part).startswith("-")), None)
    return apply("add", *sorted(parts, key=lambda part: part is not lead))


def _degree(monomial: Monomial) -> float:
    return float(sum(k if base.op == "var" else 10 * bool(base.variables) for base, k in monomial))


def _product(monomial: Monomial, coefficient: Term) -> Term:
    exponent = tidy(apply("add", *(base.args[0] * k for base, k in monomial if base.op == "exp")))
    powers = [(_tidy_base(base), k) for base, k in monomial if base.op != "exp"]
    powers.sort(key=lambda pair: (pair[0].depth, readable(pair[0])))
    above = [base**k for base, k in powers if k > 0] + ([] if exponent is ZERO else [apply("exp", exponent)])
    return apply("mul", coefficient, *above, *((base**-k) ** -1 for base, k in powers if k < 0))


def _tidy_base(base: Term) -> Term:
    if base.op in ("add", "mul"):
        return tidy(base)
    return apply(base.op, tidy(base.args[0])) if len(base.args) == 1 else base


def _factored(term: Term) -> Term:
    """Tidy inside each factor, so that the signs stay visible."""
    if term.op == "mul":
        parts = [part for arg in map(_factored, term.args) for part in (arg.args if arg.op == "mul" else (arg,))]
        return apply("mul", *sorted(parts, key=lambda part: part.op != "const"))
    return tidy(term.args[0]) ** term.args[1] if term.op == "pow" and term.args[0].op == "add" else tidy(term)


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


def _lines(proof: Proof, shown: Term, domain: str | None, depth: int) -> Iterator[str]:
    goal = proof.goal
    wholes = [is_whole(var(name)) for name in goal.variables()]
    facts = tuple(fact if fact in wholes else (tidy(fact[0]), fact[1]) for fact in goal.facts)
    here = domain_text(Goal(ZERO, box=goal.box, facts=facts)) if shown.variables else domain
    reason, children = _reason(proof, shown)
    place = f" for {here}" if here and here != domain else ""
    yield f"{'  ' * depth}{condition_text(shown, goal.strict)}{place}: {reason}"
    for child in children:
        if (term := tidy(child.goal.term)).op != "const":
            yield from _lines(child, term, here, depth + 1)


def _reason(proof: Proof, shown: Term) -> tuple[str, Sequence[Proof]]:
    children, parameters = proof.children, proof.parameters
    if boxes := _boxes(proof):
        return "by interval arithmetic" + (f" on {boxes} boxes" if boxes > 1 else ""), ()
    match proof.rule:
        case "defined" | "have":
            return _reason(children[-1], shown)
        case "fact":
            return "by a premise", ()
        case "absurd":
            return "the domain is empty, because", children
        case "split":
            return f"cut at {parameters[0]} = {number_text(parameters[1])}", children
        case "cases":
            return f"by cases on the sign of {readable(tidy(parameters[0]))}", children[1:]
        case "identity":
            if parameters[0] is ZERO:
                return "it is exactly 0", ()
            new = _factored(parameters[0])
            if parameters[0].op == "add" and _is_by_signs(children[0]):
                new = apply("add", *map(_factored, parameters[0].args))
            reason, rest = _reason(children[0], new)
            return (reason if new is shown else f"it equals {readable(new)}; {reason}"), rest
        case "signs":
            parts = [child for child in children if child.rule not in ("enclose", "fact")]
            if len(parts) == 1 and tidy(parts[0].goal.term) is shown:
                return _reason(parts[0], shown)
            return "by the signs of its parts", parts
        case "compare":
            action = {"exp": "exponentials", "log": "logarithms"}.get(parameters[2], f"powers {parameters[3]}")
            sides = " and ".join(readable(tidy(side), 50) for side in parameters[:2])
            return f"compare the {action} of {sides}", children[-1:]
        case "branch":
            return f"here {readable(parameters[0])} has one branch", children[-1:]
        case "equal":
            return f"put {readable(parameters[0])} = {readable(tidy(parameters[1]))}", children[-1:]
        case "instance" if not parameters[2]:  # it only drops conditions
            return _reason(children[-1], shown)
        case "instance":
            return "with " + ", ".join(f"{x} = {readable(tidy(value))}" for x, value in parameters[2]), children[-1:]
        case "monotone":
            name, anchor, rising = parameters[:3]
            start = tidy(children[-1].goal.term)
            slope = f"its derivative in {name} is {'>=' if rising else '<='} 0"
            return f"it is {readable(start, 50)} at {name} = {readable(tidy(anchor))}, and {slope}", children[-2:]
        case "integral" | "quadrature":
            return _integral_reason(proof)
    return _discrete_or_special_reason(proof, shown)


def _discrete_or_special_reason(proof: Proof, shown: Term) -> tuple[str, Sequence[Proof]]:
    children, parameters = proof.children, proof.parameters
    match proof.rule:
        case "whole":
            return "sums and products of integers are integers", ()
        case "gap":
            sides = [child for child in children[1:] if child.rule != "absurd"]
            if len(sides) == 1:
                return _reason(sides[0], shown)
            return f"by cases, as the integer {readable(tidy(parameters[0]))} is <= 0 or >= 1", sides
        case "rounded":
            return f"here {readable(parameters[0], 50)} = {readable(parameters[1], 50)}", children[-1:]
        case "induction":
            return f"by induction on {parameters[0]} from {readable(parameters[1])}", (children[3], children[-1])
        case "rewrite":
            term, index = parameters
            if term.op in ("sum", "prod"):
                return _reason(children[-1], shown)
            return f"here {readable(term, 50)} = {readable(rewritings(term)[index][1], 60)}", children[-1:]
        case "named":
            known = "its definition" if parameters[0].op in ("floor", "lambertw") else "its asymptotic series"
            return f"let {parameters[1]} = {readable(parameters[0], 50)}, and use {known}", children[-1:]
        case "unroll":
            return f"write out {parameters[1]} term(s) of {readable(parameters[0], 60)}", children[-1:]
        case "logarithms":
            return "the factors are positive, so sum their logarithms", children[-1:]
        case "telescope":
            total, k, value, bounds = parameters[:4]
            primitives = " and ".join(dict.fromkeys(readable(tidy(primitive), 70) for primitive, _ in bounds))
            how = f"; compare each term with F({k} + 1) - F({k}), for F = {primitives}" if bounds else ""
            return f"let {value} = {readable(total, 60)}{how}", children[-1:]
        case "expansion":
            known = "binomial theorem" if parameters[2] else "exponential series"
            return f"{readable(parameters[0], 60)} is given by the {known}", children[-1:]
        case "dominated":
            known = readable(parameters[5] * whole_series(*parameters[3:5]), 60)
            named = f"let {parameters[2]} = {readable(parameters[0], 60)}"
            return f"{named}, a part of the series of {known}", children[-1:]
        case "asymptotic":
            return f"by its order of growth as {parameters[0]} tends to {readable(parameters[1])}", ()
    return f"by the rule {proof.rule}", children[-1:]


def _integral_reason(proof: Proof) -> tuple[str, Sequence[Proof]]:
    children, (_, _, value, cuts, pieces) = proof.children, proof.parameters[:5]
    if len(pieces) > len(cuts) and all(lower is upper for lower, upper in pieces):
        primitives = ", then ".join(readable(tidy(primitive)) for primitive, _ in pieces)
        return f"call the integral {value}; an antiderivative is {primitives}", children[-1:]
    where = f" on {len(cuts) + 1} pieces" if cuts else ""
    return f"call the integral {value}; simpler functions bound the integrand{where}", children[-1:]


def _is_by_signs(proof: Proof) -> bool:
    return _is_by_signs(proof.children[-1]) if proof.rule == "defined" else proof.rule == "signs"
