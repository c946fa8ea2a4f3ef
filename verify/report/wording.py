"""Sentences about results that the terminal and the report share."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor, isfinite

from verify.checks.authoring.formulas import Pairs
from verify.checks.authoring.kinds import Deduction, Induction, OnInstances
from verify.checks.results import ClaimResult, ConstantResult, Evidence, HeadlineResult
from verify.checks.theories.methods import OnFamily
from verify.checks.verdicts import FALSE, ORDER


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


def margin(constant: ConstantResult) -> str:
    """The certified distance from the constant to the argument's value, rounded toward the unfavourable side."""
    if constant.lower is None or constant.upper is None or "inf" in constant.lower + constant.upper:
        return ""
    value, lower, upper = Fraction(constant.value), Fraction(constant.lower), Fraction(constant.upper)
    above = constant.constant.side == "above" or (constant.constant.side is None and value > upper)
    gap = floor(((value - upper) if above else (lower - value)) * 10**7)
    sign = "-" if gap < 0 else "+" if constant.constant.side else ""
    return f"{sign}{abs(gap) // 10**7}.{abs(gap) % 10**7:07}"


def _brief(value: str) -> str:
    """A witness's value for reading. The JSON keeps it in full."""
    if ball := re.fullmatch(r"\[(\S+) \+/- \S+\]", value):
        value = ball[1]
        return f"about {float(value):.9g}" if isfinite(float(value)) else f"about {value}"
    if len(value) > 40 and re.fullmatch(r"-?\d{1,1900}/\d{1,1900}", value):
        numerator, denominator = map(Decimal, value.split("/"))
        return f"about {numerator / denominator:.9g}"
    return re.sub(r"Fraction\((-?\d+), (\d+)\)", lambda match: str(Fraction(int(match[1]), int(match[2]))), value)


def finding(evidence: Evidence, *, stable: bool = False) -> str:
    """What a check found. `stable` leaves out what changes with the version of hypothesis."""
    outcome = evidence.outcome
    random = evidence.check.method == "property"
    if stable and random and outcome.verdict in FALSE:
        return "on a random instance, which `check` prints"
    text = outcome.detail
    if outcome.verdict in FALSE and text:
        text = f"{text} fails" if outcome.verdict == "refuted" else text
    if random and not stable and outcome.count is not None:
        text += f" ({outcome.count:,} this run)"
    if outcome.slack is not None and isfinite(outcome.slack) and not (stable and random):
        text += f"; smallest slack {outcome.slack + 0.0:.3g}"
    if outcome.witness:
        values = tuple((name, _brief(value)) for name, value in outcome.witness.items())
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


def overall(result: ClaimResult) -> str:
    """Only a statement of a theory is proved from the definitions, with nothing left to the meaning of symbols."""
    return "proved end to end" if result.claim.statement and result.overall == "proved" else result.overall


def rests_on(result: HeadlineResult) -> str:
    """Counts of what is not proved beneath a headline. Cited claims are always named apart."""
    parts = [tally(r.verdict for r in result.unproved)] if result.unproved else []
    parts += [f"{len(result.cited)} cited"] if result.cited else []
    parts += [f"assumptions in {plural(len(result.assuming), 'claim')}"] if result.assuming else []
    return "; ".join(parts) or "nothing unproved"
