"""Combining outcomes into verdicts. Every rule here errs toward the weaker verdict."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from verify.checks.authoring.claims import Claim, Constant, Dismissed, Erratum, Headline, Step
from verify.checks.authoring.kinds import Check, Citation, Family, Induction, OnInstances
from verify.checks.reading.library import Library
from verify.checks.running.addresses import Address, checks_at
from verify.checks.running.plan import Plan, Use
from verify.checks.running.tasks import Enclosure
from verify.checks.theories.methods import WrittenProof
from verify.checks.verdicts import FALSE, Outcome, passes, strongest, weakest


@dataclass(frozen=True)
class Evidence:
    check: Check
    outcome: Outcome
    uses: tuple[Use, ...]

    @property
    def verdict(self) -> str:
        return self.outcome.verdict

    @property
    def confirms_error(self) -> bool:
        """Whether it found a counterexample to the statement, and not merely a fault in a proof of it."""
        return self.verdict in FALSE and self.outcome.breaks == "statement"


@dataclass(frozen=True)
class Problem:
    """Something that keeps a run from exit status 0."""

    subject: str
    verdict: str
    message: str
    evidence: Evidence | None = None


@dataclass(frozen=True)
class ClaimResult:
    claim: Claim
    verdict: str
    overall: str
    checks: tuple[Evidence, ...]
    steps: tuple[tuple[Step, Evidence], ...]
    depends_on: tuple[str, ...]
    checked_edges: frozenset[str]
    problems: tuple[Problem, ...]
    readings: tuple[str, ...] = ()  # what its use of an induction's conclusion takes on trust
    is_only_replayed: bool = False  # a statement beneath those that were asked for

    @property
    def written_proof(self) -> Evidence | None:
        return next((evidence for evidence in self.checks if isinstance(evidence.check, WrittenProof)), None)

    @property
    def is_routine(self) -> bool:
        """A helper or a lemma of the library about which there is nothing to tell."""
        return self.claim.role != "main" and self.verdict == "proved" and not (self.problems or self.steps)

    @property
    def is_proved_in_theory(self) -> bool:
        return bool(self.claim.statement) and self.verdict == "proved"

    @property
    def assumptions(self) -> tuple[str, ...]:
        stated = (text for evidence in self.checks for text in evidence.check.assumptions)
        return tuple(dict.fromkeys((*stated, *self.readings)))


@dataclass(frozen=True)
class ErratumResult:
    erratum: Erratum
    printed: tuple[Evidence, ...]
    repair: tuple[Evidence, ...]
    repair_verdict: str | None  # None when the repair is only described
    headlines: tuple[str, ...]  # the constants of the headlines that rest on an affected claim
    problems: tuple[Problem, ...]


@dataclass(frozen=True)
class ConstantResult:
    constant: Constant
    value: str  # in force: the printed one unless --set moved it
    lower: str | None
    upper: str | None
    verdict: str | None
    overall: str | None  # of the theorem that states it; None if there is none, or it was not checked
    problems: tuple[Problem, ...]


@dataclass(frozen=True)
class HeadlineResult:
    headline: Headline
    constant: ConstantResult
    overall: str
    rests_on: tuple[ClaimResult, ...]  # its own claims included
    errata: tuple[ErratumResult, ...]
    stands: bool  # everything beneath it passes, the repairs of its errata included

    @property
    def own(self) -> list[ClaimResult]:
        """The claims that state it."""
        by_id = {result.claim.id: result for result in self.rests_on}
        return [by_id[claim_id] for claim_id in self.headline.claims]

    @property
    def cited(self) -> list[ClaimResult]:
        return [result for result in self.rests_on if result.verdict == "cited"]

    @property
    def unproved(self) -> list[ClaimResult]:
        return [result for result in self.rests_on if result.verdict not in ("cited", "proved")]

    @property
    def assuming(self) -> list[ClaimResult]:
        return [result for result in self.rests_on if result.assumptions]


@dataclass(frozen=True)
class Results:
    library: Library
    claims: Mapping[str, ClaimResult]
    constants: tuple[ConstantResult, ...]
    headlines: tuple[HeadlineResult, ...]
    errata: tuple[ErratumResult, ...]
    dismissed: tuple[tuple[Dismissed, tuple[Evidence, ...]], ...]
    families: tuple[tuple[Family, int | None], ...]  # with the number of distinct members, if they were listed
    problems: tuple[Problem, ...]
    thorough: bool
    named: frozenset[str] = frozenset()  # the claims that were asked for by id
    clarifications: tuple[ErratumResult, ...] = ()

    @property
    def status(self) -> int:
        """0 when all holds, 1 when something is false or undefined, else 3."""
        return 0 if not self.problems else 1 if any(p.verdict in FALSE for p in self.problems) else 3

    def evidence(self) -> Iterator[tuple[str, Evidence]]:
        """Every check that ran, with the name of what it belongs to."""
        for name, result in self.claims.items():
            yield from ((name, item) for item in (*result.checks, *(item for _, item in result.steps)))
        for erratum in self.errata + self.clarifications:
            yield from ((f"erratum-{erratum.erratum.line}", item) for item in erratum.printed + erratum.repair)
        for dismissal, items in self.dismissed:
            yield from ((f"dismissed-{dismissal.line}", item) for item in items)


@dataclass(frozen=True)
class Tuned:
    constant: str
    before: str
    free: tuple[str, ...]
    settings: Mapping[str, str]  # empty unless a better value passed every check
    results: Results | None  # of the last candidate that was checked

    @property
    def options(self) -> str:
        return " ".join(f"--set {name}={value}" for name, value in self.settings.items())


def combine(stated: Iterable[Hashable], checks: Sequence[Evidence]) -> str:
    """A counterexample refutes. Otherwise each part gets its strongest check, and the weakest part decides.

    A citation of the whole statement is a part of its own, and stands in for stated formulas that have no check.
    """
    if counterexamples := [e.verdict for e in checks if e.confirms_error]:
        return weakest(counterexamples)
    parts: dict[Hashable, list[str]] = {part: [] for part in stated}
    for evidence in checks:
        parts.setdefault(evidence.check.part, []).append(evidence.verdict if passes(evidence.verdict) else "undecided")
    trusted = any(isinstance(e.check, Citation) and e.check.of is None for e in checks)
    return weakest(strongest(found) if found or not trusted else "cited" for found in parts.values())


def _statement_verdict(checks: Sequence[Evidence]) -> str:
    """For a statement of a theory. A proof does not make up for premises that nothing meets."""
    executions = [evidence for evidence in checks if not isinstance(evidence.check, WrittenProof)]
    if any(evidence.confirms_error for evidence in checks):
        return "refuted"
    if not all(passes(evidence.verdict) for evidence in executions):
        return "undecided"
    return strongest(evidence.verdict for evidence in checks if passes(evidence.verdict))


def _failures(subject: str, what: str, checks: Iterable[Evidence]) -> list[Problem]:
    return [Problem(subject, e.verdict, what, e) for e in checks if not passes(e.verdict)]


def _step_failures(subject: str, steps: Iterable[tuple[Step, Evidence]]) -> Iterator[Problem]:
    for step, evidence in steps:
        yield from _failures(subject, f"the step at line {step.line}" if step.line else "a step", [evidence])


def _as_accusation(evidence: Evidence) -> Evidence:
    """A printed form whose proof fails may yet be true, so it is not called false."""
    if evidence.verdict not in FALSE or evidence.confirms_error:
        return evidence
    detail = f"its proof fails, which is no counterexample: {evidence.outcome.detail}"
    return replace(evidence, outcome=replace(evidence.outcome, verdict="undecided", detail=detail))


class _Assembler:
    def __init__(self, library: Library, plan: Plan, outcomes: Mapping[Address, Outcome]) -> None:
        self.library, self.plan, self.outcomes = library, plan, outcomes
        self.claims: dict[str, ClaimResult] = {}
        for claim_id in plan.needs:  # each comes after what it rests on
            claim = library.claims[claim_id]
            self.claims[claim_id] = self.statement(claim) if claim.statement else self.claim(claim)

    def evidence(self, role: str, owner: str | int) -> tuple[Evidence, ...]:
        checks = {(role, owner, i): check for i, check in enumerate(checks_at(self.library, role, owner))}
        return tuple(Evidence(c, self.outcomes[a], self.plan.uses[a]) for a, c in checks.items() if a in self.outcomes)

    def steps(self, claim: Claim) -> tuple[tuple[Step, Evidence], ...]:
        owners = [step for step in claim.steps for _ in step.checks if claim.id not in self.plan.replayed]
        return tuple(zip(owners, self.evidence("step", claim.id), strict=True))

    def statement(self, claim: Claim) -> ClaimResult:
        """A claim from a theory file. It rests on what its proof really uses or, if that fails, on what it cites."""
        checks, steps = self.evidence("claim", claim.id), self.steps(claim)
        proof = next((evidence.outcome for evidence in checks if evidence.verdict == "proved"), None)
        needs = proof.rests_on if proof else self.plan.cited[claim.id]
        verdict = _statement_verdict(checks)
        overall = weakest([verdict, *(self.claims[need].overall for need in needs)])
        problems = [
            problem
            for e in checks
            for problem in _failures(claim.id, "its proof" if isinstance(e.check, WrittenProof) else "", [e])
        ]
        problems += _step_failures(claim.id, steps)
        edges, is_replayed = frozenset(needs if proof else ()), claim.id in self.plan.replayed and bool(proof)
        return ClaimResult(claim, verdict, overall, checks, steps, needs, edges, tuple(problems), (), is_replayed)

    def claim(self, claim: Claim) -> ClaimResult:
        checks, needs = self.evidence("claim", claim.id), self.plan.needs[claim.id]
        steps = self.steps(claim)
        verdict = combine((formula for _, formula in claim.states), checks)
        problems = _failures(claim.id, "", checks)
        if not passes(verdict) and not problems:
            covered = {evidence.check.part for evidence in checks}
            missing = "; ".join(str(formula) for _, formula in claim.states if formula not in covered)
            problems.append(Problem(claim.id, verdict, f"nothing checks {missing or 'the statement'}"))
        problems += _step_failures(claim.id, steps)
        edges = frozenset(used for evidence in checks if passes(evidence.verdict) for used, _, _ in evidence.uses)
        # An induction speaks of the states that its process reaches; nothing shows that other terms are such states.
        processes = sorted(
            used for used in edges if any(isinstance(e.check, Induction) for e in self.claims[used].checks)
        )
        readings = tuple(f"the values given to {used} come from its process" for used in processes)
        trusted = ["cited"] if readings or any(check.assumptions for check in claim.checks) else []
        overall = weakest([verdict, *trusted, *(self.claims[need].overall for need in needs)])
        return ClaimResult(claim, verdict, overall, checks, steps, needs, edges, tuple(problems), readings)

    def beneath(self, claim_ids: Iterable[str]) -> set[str]:
        found, pending = set(), list(claim_ids)
        while pending:
            if (claim_id := pending.pop()) not in found:
                found.add(claim_id)
                pending += self.claims[claim_id].depends_on
        return found

    def support(self, headline: Headline) -> set[str]:
        return self.beneath(filter(None, (*headline.claims, self.library.constants[headline.constant].claim)))

    def erratum(self, index: int, erratum: Erratum) -> ErratumResult:
        printed, repair = tuple(map(_as_accusation, self.evidence("printed", index))), self.evidence("repair", index)
        subject = f"{'erratum' if erratum.is_error else erratum.kind} at line {erratum.line}"
        problems = [
            Problem(subject, "refuted", "the printed form holds, so this is no error", evidence)
            if evidence.verdict == "proved"
            else Problem(subject, "undecided", "the printed form was not refuted", evidence)
            for evidence in printed
            if not evidence.confirms_error
        ]
        problems += _failures(subject, "the repair", repair)
        verdicts = [self.claims[claim_id].verdict for claim_id in erratum.repaired_by]
        verdicts += [combine((), repair)] if repair else []
        touched = tuple(h.constant for h in self.plan.headlines if self.support(h) & set(erratum.affects))
        verdict = weakest(verdicts) if verdicts else None
        return ErratumResult(erratum, printed, repair, verdict, tuple(dict.fromkeys(touched)), tuple(problems))

    def constant(self, constant: Constant, enclosure: Enclosure | None) -> ConstantResult:
        value = dict(self.library.source.settings).get(constant.name, constant.printed)
        verdicts, problems = [], []
        if constant.claim is not None:
            result = self.claims[constant.claim]
            verdicts += [result.verdict, *(problem.verdict for problem in result.problems)]
        if enclosure and enclosure.side:
            verdicts.append(enclosure.side.verdict)
            if not passes(enclosure.side.verdict):
                problems.append(Problem(f"constant {constant.name} = {value}", verdicts[-1], enclosure.side.detail))
        lower, upper = (enclosure.lower, enclosure.upper) if enclosure else (None, None)
        verdict = weakest(verdicts) if verdicts else None
        return ConstantResult(constant, value, lower, upper, verdict, self.overall(constant), tuple(problems))

    def overall(self, constant: Constant) -> str | None:
        """The arithmetic alone would overstate a headline that this run left out, so that gives None."""
        headlines = [headline for headline in self.library.headlines if headline.constant == constant.name]
        stating = [name for headline in headlines for name in headline.claims] or list(filter(None, [constant.claim]))
        checked = [self.claims[name].overall for name in stating if name in self.claims]
        return weakest(checked) if stating and len(checked) == len(stating) else None

    def repairs(self, errata: Sequence[ErratumResult]) -> set[str]:
        """One erratum may touch several statements. Those that a headline does not use are repaired for others."""
        repairs = [name for r in errata for name in r.erratum.repaired_by if name not in r.erratum.affects]
        repairs += [used for result in errata for evidence in result.repair for used, _, _ in evidence.uses]
        return self.beneath(repairs)

    def headline(self, headline: Headline, constant: ConstantResult, errata: Sequence[ErratumResult]) -> HeadlineResult:
        support = self.support(headline)
        touching = tuple(result for result in errata if support & set(result.erratum.affects))
        watched = [self.claims[claim_id] for claim_id in support | self.repairs(touching)]
        stands = not (constant.problems or any(r.problems for r in watched) or any(r.problems for r in touching))
        # A statement that a theory proves needs no repair of the paper's proof.
        unsettled = {name for name in support if not self.claims[name].is_proved_in_theory}
        support |= self.repairs([result for result in touching if unsettled & set(result.erratum.affects)])
        rests_on = tuple(self.claims[claim.id] for claim in self.plan.claims if claim.id in support)
        verdicts = [*(result.overall for result in rests_on), *filter(None, [constant.verdict])]
        return HeadlineResult(headline, constant, weakest(verdicts), rests_on, touching, stands)


def assemble(
    library: Library,
    plan: Plan,
    outcomes: Mapping[Address, Outcome],
    enclosures: Mapping[str, Enclosure],
    sizes: Mapping[str, int],
    thorough: bool,
) -> Results:
    assembler = _Assembler(library, plan, outcomes)
    # The plan holds every lemma of the library that a proof might use; only those that one did use stay.
    spare = {name for name in plan.replayed if assembler.claims[name].claim.role == "library"}
    spare -= {name for name in spare if assembler.claims[name].problems}
    spare -= {name for item in plan.headlines for name in item.claims} | {c.claim for c in plan.constants}
    spare -= {name for erratum in plan.errata.values() for name in erratum.repaired_by}
    kept = assembler.beneath(plan.needs.keys() - spare)
    claims = {claim.id: assembler.claims[claim.id] for claim in plan.claims if claim.id in kept}
    constants = {c.name: assembler.constant(c, enclosures.get(c.name)) for c in plan.constants}
    errata = tuple(assembler.erratum(index, erratum) for index, erratum in plan.errata.items())
    headlines = tuple(assembler.headline(h, constants[h.constant], errata) for h in plan.headlines)
    dismissed = tuple((item, assembler.evidence("dismissed", index)) for index, item in plan.dismissals.items())
    problems = [problem for result in claims.values() for problem in result.problems]
    problems += [problem for result in constants.values() for problem in result.problems]
    problems += [problem for result in errata for problem in result.problems]
    for item, checks in dismissed:
        problems += _failures(f"dismissed suspicion at line {item.line}", "", checks)
    # A family counts even if nothing met its premises there, as that may depend on the seed.
    run = [*plan.first_round.values(), *(plan.checks[address] for address in outcomes)]
    families = {check.family.name: check.family for check in run if isinstance(check, OnInstances)}
    listed = tuple((families[name], sizes.get(name)) for name in sorted(families))
    return Results(
        library,
        claims,
        tuple(constants.values()),
        headlines,
        tuple(result for result in errata if result.erratum.is_error),
        dismissed,
        listed,
        tuple(problems),
        thorough,
        plan.named,
        tuple(result for result in errata if not result.erratum.is_error),
    )
