"""Sentences about results that the terminal and the report share."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import takewhile
from math import floor, isfinite

from verify.checks.authoring.claims import Claim
from verify.checks.authoring.formulas import Pairs
from verify.checks.authoring.kinds import Deduction, Induction, OnInstances
from verify.checks.results import ClaimResult, ConstantResult, Evidence, HeadlineResult
from verify.checks.theories.methods import OnFamily
from verify.checks.verdicts import FALSE, ORDER

FAILING = (*FALSE, "undecided", "failed")
IN_A_STATEMENT = ("false statement", "missing hypothesis")  # the kinds of erratum that change what is claimed
MEANINGS = {
    "proved": "for all values and sizes, by proofs that the kernel accepted",
    "exhaustive": "true on every member of a small finite family, which is not a proof",
    "tested": "no counterexample among random instances, which is not a proof",
    "cited": "taken on trust, or resting on something that is",
    "undecided": "neither shown nor refuted, or resting on such a claim",
    "undefined": "a term has no value somewhere, in it or in a claim beneath it",
    "refuted": "false, or resting on a false claim",
}
REPAIRS = {
    "exhaustive": "checked on small cases only",
    "tested": "tested on random cases only",
}
REPAIRS["cited"] = "partly taken on trust"
PROVERS: dict[str | None, str] = {"paper": "the paper's argument", "ours": "our own argument"}
FILLS = {"proved": "#bfe5c3", "exhaustive": "#bbdefb", "tested": "#fff3c4", "cited": "#e0e0e0"}
FILLS |= dict.fromkeys(FAILING, "#ffb3ba") | {"erratum": "#ffddb8", "clarification": "#e6dcf7"}
_DECIMALS = 6


def plural(count: int, noun: str, many: str = "") -> str:
    return f"{count:,} {noun if count == 1 else many or noun + 's'}"


def lines(numbers: Sequence[int]) -> str:
    return f"line{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"


def tally(verdicts: Iterable[str]) -> str:
    counts = Counter(verdicts)
    return ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in reversed(ORDER) if counts[verdict]) or "none"


def assignments(values: Pairs, sign: str = "=") -> str:
    return ", ".join(f"{name} {sign} {value}" for name, value in values)


def enclosure(constant: ConstantResult) -> str:
    return "" if constant.lower is None else f"[{constant.lower}, {constant.upper}]"


def computed(constant: ConstantResult) -> str:
    """The digits that both ends of the enclosure share, if they are more than the constant has."""
    lower, upper = constant.lower, constant.upper
    if lower is None or upper is None or not all(re.fullmatch(r"-?\d+\.\d+", end) for end in (lower, upper)):
        return enclosure(constant)
    low, high = (end.rstrip("0").rstrip(".") for end in (lower, upper))
    if low == high:
        return low
    agreeing = takewhile(lambda pair: pair[0] == pair[1], zip(lower, upper, strict=False))
    whole, _, shared = "".join(digit for digit, _ in agreeing).partition(".")
    wanted = max(_DECIMALS, len(constant.value.partition(".")[2]) + 1)
    return f"{whole}.{shared[:wanted]}…" if len(shared) >= wanted else f"{low} to {high}"


def margin(constant: ConstantResult) -> str:
    """The certified distance from the constant to the argument's value, rounded toward the unfavourable side."""
    if constant.lower is None or constant.upper is None or "inf" in constant.lower + constant.upper:
        return ""
    value, lower, upper = Fraction(constant.value), Fraction(constant.lower), Fraction(constant.upper)
    above = constant.constant.side == "above" or (constant.constant.side is None and value > upper)
    gap = floor(((value - upper) if above else (lower - value)) * 10**7)
    sign = "-" if gap < 0 else "+" if constant.constant.side else ""
    return f"{sign}{abs(gap) // 10**7}.{abs(gap) % 10**7:07}"


def brief(value: str) -> str:
    """A witness's value for reading. The JSON keeps it in full."""
    if ball := re.fullmatch(r"\[(\S+) \+/- \S+\]", value):
        value = ball[1]
        return f"about {float(value):.9g}" if isfinite(float(value)) else f"about {value}"
    if len(value) > 40 and re.fullmatch(r"-?\d{1,1900}/\d{1,1900}", value):
        numerator, denominator = map(Decimal, value.split("/"))
        return f"about {numerator / denominator:.9g}"
    if re.fullmatch(r"-?\d{1,15}\.\d{12,20}(e[-+]\d{1,3})?", value):  # a float, whose last digits mean nothing
        return f"about {float(value):.9g}"
    return with_fractions(value)


def with_fractions(value: str) -> str:
    return re.sub(r"Fraction\((-?\d+), (\d+)\)", lambda match: str(Fraction(int(match[1]), int(match[2]))), value)


def _detail(evidence: Evidence) -> str:
    detail = evidence.outcome.detail
    return f"{detail} fails" if detail and evidence.verdict == "refuted" else detail


def steady_finding(evidence: Evidence) -> str:
    """What a check found, without its witness and without what depends on the seed or on a float."""
    is_random = evidence.check.method == "property" and evidence.verdict in FALSE
    return "on a random instance, which `check` prints" if is_random else _detail(evidence)


def finding(evidence: Evidence, *, stable: bool = False) -> str:
    """What a check found. `stable` leaves out what changes with the version of hypothesis."""
    outcome, text = evidence.outcome, _detail(evidence)
    if evidence.check.method == "property":
        if stable:
            return steady_finding(evidence)
        text += f" ({outcome.count:,} this run)" if outcome.count is not None else ""
    if outcome.slack is not None and isfinite(outcome.slack):
        text += f"; smallest slack {outcome.slack + 0.0:.3g}"
    if outcome.witness:
        values = tuple((name, brief(value)) for name, value in outcome.witness.items())
        text += f"{'; ' if text else ''}witness {assignments(values)}"
    return text


def particulars(evidence: Evidence) -> Iterator[tuple[str, str]]:
    """What a reader needs to judge a check, beyond its statement: pairs of a label and formula text."""
    check = evidence.check
    if isinstance(check, OnFamily) and check.claim is None:
        yield "read in the theory", check.theories[0]
    yield from evidence.outcome.notes
    if isinstance(check, Deduction) and check.let:
        yield "with", ", ".join(check.let)
    if isinstance(check, Induction):
        suffix = "_prev" if check.backwards else "_next"
        yield "invariant", " and ".join(check.invariant)
        if check.start:
            yield "start", assignments(check.start)
        if check.step:
            yield "step", assignments(tuple((name + suffix, value) for name, value in check.step))
    lines = dict.fromkeys((used, str(formula), assignments(p.values, ":=")) for used, p, formula in evidence.uses)
    for used, text, values in lines:
        yield f"uses {used}", text + (f"; at {values}" if values else "")
    for assumption in check.assumptions:
        yield "assumes", assumption


def meanings(evidence: Evidence) -> Pairs:
    check = evidence.check
    stated = check.statement if isinstance(check, OnInstances) else getattr(check, "formula", None)
    groups = [getattr(stated, "symbols", ()), *(getattr(check, name, ()) for name in ("symbols", "state", "inputs"))]
    return tuple((name, meaning) for group in groups for name, meaning in group if meaning)


def symbols(result: ClaimResult) -> Pairs:
    """The meanings that a claim's formulas and checks give."""
    stated = [pair for _, formula in result.claim.states for pair in formula.symbols if pair[1]]
    return tuple(dict.fromkeys(stated + [pair for evidence in result.checks for pair in meanings(evidence)]))


def whose(claim: Claim) -> str:
    return f"by {PROVERS[claim.proof_by]}" if claim.proof_by else ""


def overall(result: ClaimResult) -> str:
    """Only a statement of a theory is proved from the definitions, with nothing left to the meaning of symbols."""
    return "proved end to end" if result.claim.statement and result.overall == "proved" else result.overall


def rests_on(result: HeadlineResult) -> str:
    """Counts of what is not proved beneath a headline. Cited claims are always named apart."""
    parts = [tally(r.verdict for r in result.unproved)] if result.unproved else []
    parts += [f"{len(result.cited)} cited"] if result.cited else []
    parts += [f"assumptions in {plural(len(result.assuming), 'claim')}"] if result.assuming else []
    return "; ".join(parts) or "nothing unproved"
