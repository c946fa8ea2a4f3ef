"""Tying a paper's source to its claims: statements by label and number, and every decimal by what it is."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from verify.checks.authoring.claims import Claim, Constant
from verify.checks.authoring.mentions import Mention
from verify.checks.reading.library import Library
from verify.errors import printable
from verify.latex import Audit, Statement
from verify.latex.reading.decimals import decimals, look_alike, values

NEARBY_LINES = 3
_MAX_COMPARED = 500


@dataclass(frozen=True)
class Finding:
    """`kind` is statement, claim, decimal, constant or look-alike."""

    file: str
    line: int
    kind: str
    message: str


@dataclass(frozen=True)
class PrintedDecimal:
    """`role` is constant, cited result, example or erratum; None if the claims do not account for it."""

    file: str
    line: int
    printed: str
    role: str | None
    name: str


@dataclass(frozen=True)
class Ties:
    problems: tuple[Finding, ...]
    look_alikes: tuple[Finding, ...]
    decimals: tuple[PrintedDecimal, ...]
    statements: int
    constants: int

    def to_json(self) -> dict[str, object]:
        return {key: value for key, value in asdict(self).items() if isinstance(value, tuple)}

    def messages(self) -> Iterator[str]:
        for severity, findings in (("note", self.look_alikes), ("error", self.problems)):
            for finding in findings:
                yield printable(f"{finding.file}:{finding.line}: {severity}: {finding.message}")

    def summary(self) -> str:
        wrong = Counter(finding.kind for finding in self.problems)
        totals = {"statement": self.statements, "decimal": len(self.decimals), "constant": self.constants}
        tied = ", ".join(f"{total - wrong[kind]} of {total} {kind}s" for kind, total in totals.items())
        return f"Tied to the claims: {tied}. Claims without their statement: {wrong['claim']}."


def tie(audit: Audit, library: Library) -> Ties:
    """Compare the source with the claims. No claim is checked here."""
    paper = _Paper(audit, library)
    printed = tuple(paper.decimals())
    constants = [constant for constant in library.constants.values() if not constant.beyond]
    problems = [
        *paper.statement_problems(),
        *(
            Finding(d.file, d.line, "decimal", f"{d.printed} is not a named constant, a cited result or an example")
            for d in printed
            if d.role is None
        ),
        *filter(None, map(paper.constant_problem, constants)),
    ]
    problems.sort(key=lambda finding: (finding.file, finding.line))
    return Ties(tuple(problems), tuple(_look_alikes(printed)), printed, len(audit.statements), len(constants))


def _title(kind: str | None, number: object) -> str:
    return f"{(kind or 'statement').capitalize()} {number}"


def _agrees(claim: Claim, statement: Statement) -> bool:
    place = claim.paper
    return bool(
        place and str(place.number) == statement.number and (place.kind or statement.kind).lower() == statement.kind
    )


@dataclass(frozen=True)
class _Paper:
    audit: Audit
    library: Library

    @cached_property
    def _files(self) -> list[str]:
        return list(dict.fromkeys(file for file, _ in self.audit.lines)) or ["paper"]

    @cached_property
    def _numbered(self) -> list[Claim]:
        return [c for c in self.library.claims.values() if c.paper and c.paper.number is not None and not c.beyond]

    @cached_property
    def _claim_of(self) -> dict[Statement, Claim | None]:
        """A statement's claim is the one that its label names; without a label, the one with its kind and number."""
        labels = {statement.label for statement in self.audit.statements}
        others = [claim for claim in self._numbered if claim.id not in labels]
        return {
            statement: self.library.claims.get(statement.label or "")
            or next((claim for claim in others if _agrees(claim, statement)), None)
            for statement in self.audit.statements
        }

    @cached_property
    def _shifts(self) -> list[tuple[int, int]]:
        """For each statement, its line in the claims and how much later it stands in this copy of the source."""
        tied = ((statement, claim.paper) for statement, claim in self._claim_of.items() if claim and claim.paper)
        return sorted((place.line, statement.line - place.line) for statement, place in tied)

    def _lines(self, first: int, last: int) -> range:
        """Where lines that the claims name may be, going by the statements on either side."""
        start, end = (bisect_right(self._shifts, line, key=lambda pair: pair[0]) for line in (first, last))
        shifts = [shift for _, shift in self._shifts[max(0, start - 1) : end + 1]] + [0] * (start == 0)
        return range(first + min(shifts) - NEARBY_LINES, last + max(shifts) + NEARBY_LINES + 1)

    def statement_problems(self) -> Iterator[Finding]:
        for statement, claim in self._claim_of.items():
            title = _title(statement.kind, statement.number)
            if claim is None:
                message = f"{title} ({statement.label or 'no label'}) has no claim"
            elif statement.label and claim.id != statement.label:
                message = f"{title} has the label {statement.label}, but its claim has the id {claim.id}"
            elif not _agrees(claim, statement):
                numbered = claim.paper and claim.paper.number is not None
                message = (
                    f"{claim.id} is {title} in the paper, but its claim says {claim.title if numbered else 'no number'}"
                )
            else:
                continue
            yield Finding(statement.file, statement.line, "statement", message)
        tied = {claim.id for claim in self._claim_of.values() if claim}
        for claim in self._numbered:
            if claim.id not in tied and claim.paper:
                message = f"the claim {claim.id} says it is {claim.title}, but no statement matches it"
                yield Finding(self._files[0], claim.paper.line, "claim", message)

    def decimals(self) -> Iterator[PrintedDecimal]:
        for (file, line), text in self.audit.lines.items():
            if (file, line) not in self.audit.silenced:
                for printed in dict.fromkeys(decimals(text)):
                    yield PrintedDecimal(file, line, printed, *self._role(Fraction(printed), line))

    @cached_property
    def _accounts(self) -> dict[Fraction, list[tuple[str, str, range | None]]]:
        """For each value, what it may be: role, name and lines. Those that are tied to lines come first."""
        accounts: dict[Fraction, list[tuple[str, str, range | None]]] = {}
        for mention in (*self.library.found.chosen, *self.library.found.others):
            if isinstance(mention, Mention):
                lines = self._lines(*mention.lines) if mention.lines else None
                for printed in mention.printed:
                    accounts.setdefault(abs(Fraction(printed)), []).append((mention.role, mention.text, lines))
        for constant in self.library.constants.values():
            if not constant.beyond:
                accounts.setdefault(abs(Fraction(constant.printed)), []).append(("constant", constant.name, None))
        for found in accounts.values():
            found.sort(key=lambda account: (account[2] is None, account[0] != "constant"))
        for erratum in self.library.errata:
            lines = self._lines(erratum.line, erratum.line)
            for printed in re.findall(r"\d{1,99}\.\d{1,99}", f"{erratum.text} {erratum.fix} {erratum.printed}"):
                accounts.setdefault(Fraction(printed), []).append(("erratum", erratum.kind, lines))
        return accounts

    def _role(self, value: Fraction, line: int) -> tuple[str | None, str]:
        accounts = self._accounts.get(value, ())
        return next(((role, name) for role, name, lines in accounts if lines is None or line in lines), (None, ""))

    @cached_property
    def _places(self) -> dict[Fraction, list[tuple[str, int]]]:
        places: dict[Fraction, list[tuple[str, int]]] = {}
        for place, text in self.audit.lines.items():
            for value in values(text):
                places.setdefault(value, []).append(place)
        return places

    def constant_problem(self, constant: Constant) -> Finding | None:
        places = self._places.get(abs(Fraction(constant.printed)), [])
        lines = self._lines(constant.line, constant.line) if constant.line else None
        if any(lines is None or line in lines for _, line in places):
            return None
        name = re.compile(rf"\b{re.escape(constant.name)}\b|(?<![\d.]){re.escape(constant.printed)}(?!\.?\d)")
        for erratum in self.library.errata:  # a corrected value stands in the erratum, not in the paper
            if erratum.line == constant.line and name.search(f"{erratum.fix} {erratum.repair}"):
                return None
        message = f"the constant {constant.name} is {constant.printed}, which the paper does not print"
        if places:
            file, line = min(places, key=lambda place: abs(place[1] - (constant.line or 0)))
            message += f" here; the nearest is at {file}:{line}"
        return Finding(self._files[0], constant.line or 1, "constant", message)


def _look_alikes(printed: tuple[PrintedDecimal, ...]) -> Iterator[Finding]:
    """Of two of the paper's own decimals that look alike, point at the one that it prints less often."""
    own = [decimal for decimal in printed if decimal.role not in ("cited result", "example")]
    counts = Counter(decimal.printed for decimal in own)
    first = {decimal.printed: decimal for decimal in reversed(own)}
    for (usual, _), (rare, _) in combinations(counts.most_common(_MAX_COMPARED), 2):
        if how := look_alike(usual, rare):
            here, there = first[rare], first[usual]
            name = f"{there.name}, " if there.role == "constant" else ""
            message = f"{rare} looks like {usual} ({name}line {there.line}): {how}"
            yield Finding(here.file, here.line, "look-alike", message)
