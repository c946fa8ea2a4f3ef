"""Deciding a statement: search for a proof and for a counterexample in turns, and let the kernel judge."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from itertools import pairwise, takewhile
from time import monotonic
from typing import Any

from flint import ctx

from verify.budget import MAX_MEGABYTES, BudgetError, budget
from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.certificate import check
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import REALS
from verify.kernel.reals.parser import parse_relations
from verify.kernel.reals.statements import facts_of, proof_goals, witness_goals
from verify.kernel.reals.terms import ONE, SINCE_VERSION_2, ZERO, LimitError, Relation, Term, const, subterms
from verify.prover import certificates
from verify.prover.explaining.explanation import explain
from verify.prover.explaining.printing import condition_text, domain_text, readable, to_text
from verify.prover.reading import conditions_on, language_of, misspellings, read, refuse_called_variables, uncalled
from verify.prover.search import Attempts, OutOfTimeError, Proof, Search, at_once, domain_key
from verify.prover.suggestions.sympy_terms import relations_from_sympy, symbol_conditions
from verify.prover.tactics.facts.premises import linearly, where_facts_have_values
from verify.prover.witnesses import samples
from verify.prover.witnesses.failures import Point, failing_points, needs

_ROUNDS = 12
_PATIENCE = 8  # seconds on the clock for each of processor time
_GRACE_SECONDS = 0.5
_EMPTINESS_BITS = (samples.BITS, 1024, 4096)
FALSEHOOD = "-1 >= 0"


@dataclass(frozen=True)
class Decision:
    """A verdict (`proved`, `refuted`, `undefined` or `undecided`) with its evidence.

    A witness value is a `Fraction`, or formula text such as `pi/2` when it is irrational. `vacuous` says that the
    conditions were proved to contradict each other. `warnings` name the variables that look like slips of the pen.
    """

    verdict: str
    witness: dict[str, Any] | None = None
    reason: str = ""
    certificate: dict[str, Any] | None = field(default=None, repr=False)
    vacuous: bool = False
    _proofs: tuple[Proof, ...] = field(default=(), repr=False, compare=False)
    warnings: tuple[str, ...] = ()
    _point: dict[str, Any] | None = field(
        default=None, repr=False, compare=False
    )  # certifies that the conditions can hold

    def __bool__(self) -> bool:
        """True only when proved, so that `assert prove(...)` means what it seems to."""
        return self.verdict == "proved"

    def explanation(self) -> str:
        """The proof in a few lines, or the reason for another verdict."""
        return explain(self._proofs) if self.verdict == "proved" else self.reason


def prove(statement: Any, where: Any = (), *, timeout: float = 10) -> Decision:
    """Decide a relation for all real values that meet the conditions. Both are text or sympy relations."""
    texts = condition_texts(where, statement)
    if isinstance(statement, str):
        refuse_called_variables([statement, *texts], uncalled([statement, *texts]))
        return replace(_decide(statement, texts, timeout), warnings=misspellings([statement, *texts]))
    relations = relations_from_sympy(statement)
    return decide(relations, conditions_on([term for term, _ in facts_of(relations)], texts), timeout=timeout)


def condition_texts(where: Any, subject: Any) -> list[str]:
    """One condition or several as text, with the sign assumptions of any sympy symbols."""
    conditions = list(where) if hasattr(where, "__iter__") and not isinstance(where, str) else [where]
    texts = [
        text for c in conditions for text in ([c] if isinstance(c, str) else map(to_text, relations_from_sympy(c)))
    ]
    return texts + [to_text(relation) for relation in symbol_conditions(subject, *conditions)]


def decide(
    relations: Sequence[Relation],
    premises: Sequence[Relation] = (),
    *,
    timeout: float = 10,
    find_point: bool = True,
    patient: bool = False,
) -> Decision:
    """Decide that all `relations` hold wherever the `premises` do.

    Without `find_point`, nothing asks whether the premises can hold, so a proof may be vacuous with no warning.
    If `patient`, the timeout counts processor time, so that a busy machine reaches the same verdict.
    """
    statement, where, language = texts_of(relations, premises)
    return _decide(statement, where, timeout, find_point, language, patient)


def texts_of(relations: Sequence[Relation], premises: Sequence[Relation]) -> tuple[str, list[str], int]:
    """The statement and the conditions as a certificate has them, and the version of their language."""
    if not relations:
        raise InputError("there is no relation to decide")
    if all(first.right is second.left for first, second in pairwise(relations)):
        statement = to_text(relations[0].left) + "".join(f" {link.op} {to_text(link.right)}" for link in relations)
    else:  # one chain that says the same: 0 <= a >= 0 < b > 0
        ops = [(term, "<" if strict else "<=", ">" if strict else ">=") for term, strict in facts_of(relations)]
        statement = "0" + "".join(f" {up} {to_text(term)} {down} 0" for term, up, down in ops)
    return statement, [to_text(premise) for premise in premises], language_of([*relations, *premises])


def shown_value(value: Term) -> Any:
    """A variable's value as a witness has it."""
    return samples.as_fraction(value.value) if value.op == "const" else to_text(value)


@contextmanager
def searching(timeout: float, patient: bool = False) -> Iterator[Search]:
    """The search watches the clock between steps; the budget stops a single step that runs long."""
    with budget(timeout + _GRACE_SECONDS if timeout > 0 else timeout, wall=not patient), ctx.workprec(samples.BITS):
        yield Search(_strategy, monotonic() + timeout * (_PATIENCE if patient else 1))


def _strategy(search: Search, goal: Goal, fuel: int) -> Attempts:
    from verify.prover.strategy import strategy  # loaded late, so that a plain numeric statement starts quickly

    if any(map(_is_beyond_elementary, (goal.term, *(term for term, _ in goal.facts)))):
        from verify.prover.tactics.discrete.order import attempts

        return attempts(search, goal, fuel, strategy)
    return strategy(search, goal, fuel)


@lru_cache(maxsize=1 << 12)
def _is_beyond_elementary(term: Term) -> bool:
    return any(node.op in SINCE_VERSION_2 for node in subterms(term))


def _decide(
    statement: str, where: list[str], timeout: float, find_point: bool = True, language: int = 0, patient: bool = False
) -> Decision:
    problem, summary = None, "with the methods at hand"
    try:
        with searching(timeout, patient) as search:
            problem = _Problem(search, statement, where, find_point, language)
            for effort in range(_ROUNDS):
                search.effort = effort
                if (decision := problem.attempt()) is not None:
                    return decision
    except _CounterexampleError as found:
        return found.decision
    except (OutOfTimeError, BudgetError) as error:
        summary = f"within {MAX_MEGABYTES:,} MB" if "memory" in str(error) else f"within {timeout:g} s"
    summary = f"no proof and no counterexample {summary}"
    return problem.undecided(summary) if problem else Decision("undecided", reason=summary)


class _CounterexampleError(Exception):
    """Ends the search for a proof."""

    def __init__(self, decision: Decision) -> None:
        self.decision = decision


class _Problem:
    def __init__(self, search: Search, statement: str, where: list[str], find_point: bool, language: int) -> None:
        self.search, self.statement, self.where, self.find_point = search, statement, where, find_point
        self.links, self.premises, language = read(statement, where, language)
        self.write = partial(certificates.write, language=language)
        self.goals = proof_goals(self.links, self.premises)
        self.domain = Goal(const(-1)).assuming(facts_of(self.premises))
        self.proofs: list[Proof] = []
        self.point: dict[str, Any] | None = None
        self.looks = 0

    @cached_property
    def needs(self) -> list[Goal]:
        """What gives the terms a value, unless it plainly holds."""
        found = {(need.term, need.strict, domain_key(need)): need for g in self.goals for need in needs(self.search, g)}
        return [need for need in found.values() if not at_once(need)]

    def look(self) -> None:
        """Look for a point without a value, then for a counterexample; harder each time."""
        effort, self.looks, self.search.interlude = self.looks, self.looks + 1, None
        suspects = [("undefined", need) for need in self.needs]
        for verdict, goal in suspects + [("refuted", goal) for goal in self.goals[len(self.proofs) :]]:
            if effort < 2 or verdict == "refuted" or not self.search.prove(goal, 0):
                self._try_points(verdict, goal, effort)
        self.search.interlude = self.look

    def attempt(self) -> Decision | None:
        """One round at the current effort."""
        search = self.search
        for goal in self.goals if not search.effort else ():
            if (proof := at_once(goal) or linearly(search, goal)) is None:
                break
            self.proofs.append(proof)
        if self.looks <= search.effort and len(self.proofs) < len(self.goals):
            self.look()
        search.stuck = None
        for goal in self.goals[len(self.proofs) :]:
            if (proof := self._prove(goal, 1 + search.effort)) is None:
                return None
            self.proofs.append(proof)
        search.interlude = None
        certificate = self.write(self.statement, self.where, self.proofs, verdict="proved")
        try:
            verdict = check(certificate)
        except RejectedError as error:
            return Decision("undecided", reason=f"the kernel rejected the proof that the search found: {error}")
        vacuous, reason = self._emptiness()
        return Decision(verdict, None, reason, certificate, vacuous, tuple(self.proofs), _point=self.point)

    def _prove(self, goal: Goal, fuel: int) -> Proof | None:
        return self.search.prove(goal, fuel) or where_facts_have_values(self.search, goal, fuel)

    def _emptiness(self) -> tuple[bool, str]:
        """Whether the conditions provably contradict each other, and a warning unless some point provably meets them.

        Rounding can put a sample point into an empty domain, where it blocks the proof. So precision rises each round.
        """
        if not self.find_point or not self.domain.facts:
            return False, ""
        self.search.deadline = min(self.search.deadline, monotonic() + 3)
        with suppress(OutOfTimeError, BudgetError, RejectedError, LimitError):
            for effort, bits in enumerate(_EMPTINESS_BITS):
                if effort:
                    self.search = Search(_strategy, self.search.deadline)
                self.search.effort = effort
                with ctx.workprec(bits):
                    if any(map(self._is_in_domain, failing_points(self.search, self.domain, effort))):
                        return False, ""
                    if proof := self._prove(self.domain, 2 + effort):
                        check(self.write(FALSEHOOD, self.where, [proof], verdict="proved"))
                        return True, "the conditions contradict each other, so the statement holds only vacuously"
        return False, "no point that meets the conditions was found: they may contradict each other"

    def _is_in_domain(self, point: Point) -> bool:
        """The kernel accepts a witness against a plain falsehood only if it meets every condition."""
        found = self._confirmed(parse_relations(FALSEHOOD), "refuted", point)
        if found is None:
            return False
        texts = {name: to_text(value) for name, value in self._completed(point).items()}
        way, proofs = found
        self.point = self.write(FALSEHOOD, self.where, proofs, verdict="refuted", witness=texts, way=way)
        check(self.point)
        return True

    def _try_points(self, verdict: str, goal: Goal, effort: int) -> None:
        with suppress(LimitError, RejectedError):
            for point in failing_points(self.search, goal, effort):
                if found := self._confirmed(self.links, verdict, point):
                    raise _CounterexampleError(self._failure(verdict, goal, self._completed(point), *found))

    def _completed(self, point: Point) -> Point:
        names = {name for term, _ in facts_of([*self.links, *self.premises]) for name in term.variables}
        return {name: point.get(name, ONE) for name in sorted(names | set(point))}

    def _failure(self, verdict: str, goal: Goal, point: Point, way: int, proofs: list[Proof]) -> Decision:
        texts = {name: to_text(value) for name, value in point.items()}
        certificate = self.write(self.statement, self.where, proofs, verdict=verdict, witness=texts, way=way)
        witness = {name: shown_value(value) for name, value in point.items()}
        place = " at " + ", ".join(f"{name} = {readable(value)}" for name, value in point.items()) if point else ""
        reason = f"the statement is false{place}"
        if verdict == "undefined":
            reason = f"a term has no value{place}, where {condition_text(goal.term, goal.strict)} fails"
        return Decision(check(certificate), witness, reason, certificate)

    def _confirmed(self, links: Sequence[Relation], verdict: str, point: Point) -> tuple[int, list[Proof]] | None:
        """The way in which the statement fails at the point, with the proofs."""
        try:
            ways = witness_goals(links, self.premises, verdict, self._completed(point))
        except (LimitError, RejectedError):
            return None
        for way, goals in enumerate(ways):
            if not any(goal.term.op == "const" and not at_once(goal) for goal in goals) and all(
                map(self.search.plausible, goals)
            ):
                proofs = [*takewhile(bool, (self.search.prove(goal, 3 + self.search.effort) for goal in goals))]
                if len(proofs) == len(goals):
                    return way, [*filter(None, proofs)]
        return None

    def undecided(self, summary: str) -> Decision:
        goal = self.goals[min(len(self.proofs), len(self.goals) - 1)]
        goal, box = self.search.stuck or (goal, goal.box)
        region = domain_text(Goal(ZERO, box=box, facts=goal.facts))
        left = condition_text(goal.term, goal.strict) + (f" for {region}" if region else "")
        return Decision("undecided", reason=f"{summary}. What is left: {left}. {self._advice(goal, summary)}")

    def _advice(self, goal: Goal, summary: str) -> str:
        names = goal.term.variables
        is_endless = any(arg.op in ("inf", "-inf") for node in subterms(goal.term) for arg in node.args)
        ways = {
            "a longer timeout": summary.endswith(" s"),
            "a bounded domain": not all(goal.box.get(name, REALS).bounded for name in names),
            "fewer variables": len(names) > 1,
            "a small margin, in case the two sides are equal somewhere": True,
        }
        warning = " An integral, sum or product that diverges has no value, and stays undecided." if is_endless else ""
        return f"Try {', or '.join(way for way, fits in ways.items() if fits)}.{warning}"
