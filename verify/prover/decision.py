"""Deciding a statement: search for a proof and for a counterexample in turns, and let the kernel judge."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, islice, pairwise
from time import monotonic
from typing import Any

from flint import ctx

from verify.errors import InputError
from verify.kernel.calculus import RejectedError
from verify.kernel.certificate import check
from verify.kernel.goals import Goal
from verify.kernel.parser import parse_relations
from verify.kernel.statements import facts_of, proof_goals, witness_goals
from verify.kernel.terms import ZERO, LimitError, Relation, const
from verify.prover import certificates, samples
from verify.prover.explanation import explain
from verify.prover.printing import condition_text, domain_text, to_text
from verify.prover.search import OutOfTimeError, Proof, Search, at_once
from verify.prover.strategy import strategy
from verify.prover.sympy_terms import relations_from_sympy, symbol_conditions
from verify.prover.witnesses import Point, failing_points, needs

_ROUNDS = 9


@dataclass(frozen=True)
class Decision:
    """A verdict (`proved`, `refuted`, `undefined` or `undecided`) with its evidence.

    A witness value is a `Fraction`, or formula text such as `pi/2` when it is irrational. `vacuous` says that the
    conditions were proved to contradict each other.
    """

    verdict: str
    witness: dict[str, Any] | None = None
    reason: str = ""
    certificate: dict[str, Any] | None = field(default=None, repr=False)
    vacuous: bool = False
    _proofs: tuple[Proof, ...] = field(default=(), repr=False, compare=False)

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
        return _decide(statement, texts, timeout)
    return decide(
        relations_from_sympy(statement), [link for text in texts for link in parse_relations(text)], timeout=timeout
    )


def condition_texts(where: Any, subject: Any) -> list[str]:
    """One condition or several as text, with the sign assumptions of any sympy symbols."""
    conditions = list(where) if hasattr(where, "__iter__") and not isinstance(where, str) else [where]
    texts = [
        text for c in conditions for text in ([c] if isinstance(c, str) else map(to_text, relations_from_sympy(c)))
    ]
    return texts + [to_text(relation) for relation in symbol_conditions(subject, *conditions)]


def decide(relations: Sequence[Relation], premises: Sequence[Relation] = (), *, timeout: float = 10) -> Decision:
    """Decide that all `relations` hold wherever the `premises` do."""
    if not relations:
        raise InputError("there is no relation to decide")
    if all(first.right is second.left for first, second in pairwise(relations)):
        statement = to_text(relations[0].left) + "".join(f" {link.op} {to_text(link.right)}" for link in relations)
    else:  # one chain that says the same: 0 <= a >= 0 < b > 0
        ops = [(term, "<" if strict else "<=", ">" if strict else ">=") for term, strict in facts_of(relations)]
        statement = "0" + "".join(f" {up} {to_text(term)} {down} 0" for term, up, down in ops)
    return _decide(statement, [to_text(premise) for premise in premises], timeout)


@contextmanager
def searching(timeout: float) -> Iterator[Search]:
    if not timeout > 0:
        raise InputError(f"the timeout must be a positive number of seconds, not {timeout}")
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, 6000))
    try:
        with ctx.workprec(samples.BITS):
            yield Search(strategy, monotonic() + timeout)
    finally:
        sys.setrecursionlimit(limit)


def _decide(statement: str, where: list[str], timeout: float) -> Decision:
    with searching(timeout) as search:
        problem = _Problem(search, statement, where)
        try:
            for effort in islice(count(), _ROUNDS):
                search.effort = effort
                if decision := problem.attempt():
                    return decision[0]
        except OutOfTimeError:
            return problem.undecided(f"no proof and no counterexample within {timeout:g} s")
        return problem.undecided("no proof and no counterexample with the methods at hand")


class _Problem:
    def __init__(self, search: Search, statement: str, where: list[str]) -> None:
        self.search, self.statement, self.where = search, statement, where
        self.links = parse_relations(statement)
        self.premises = [link for text in where for link in parse_relations(text)]
        self.goals = proof_goals(self.links, self.premises)
        self.domain = Goal(const(-1)).assuming(facts_of(self.premises))
        self.proofs: list[Proof] = []
        self.tried: set[object] = set()

    def attempt(self) -> list[Decision]:
        """One round at the current effort: the decision if there is one."""
        search = self.search
        fuel = 3 + 2 * search.effort
        if search.effort or not all(map(at_once, self.goals)):
            suspects = [("undefined", need) for goal in self.goals for need in needs(goal) if not at_once(need)]
            for verdict, goal in suspects + [("refuted", goal) for goal in self.goals[len(self.proofs) :]]:
                if found := self._counterexample(verdict, goal):
                    return found
        search.stuck = None
        for goal in self.goals[len(self.proofs) :]:
            if (proof := search.prove(goal, fuel)) is None:
                return []
            self.proofs.append(proof)
        certificate = certificates.write(self.statement, self.where, self.proofs, verdict="proved")
        try:
            verdict = check(certificate)
        except RejectedError as error:
            return [Decision("undecided", reason=f"the kernel rejected the proof that the search found: {error}")]
        vacuous, reason = self._emptiness()
        return [Decision(verdict, None, reason, certificate, vacuous, tuple(self.proofs))]

    def _emptiness(self) -> tuple[bool, str]:
        """Whether the conditions provably contradict each other, and a warning unless some point meets them."""
        search, reason = self.search, "no point that meets the conditions was found: they may contradict each other"
        try:
            if not self.domain.facts or search.cloud(self.domain).size:
                return False, ""
            search.effort, search.deadline = 1, min(search.deadline, monotonic() + 2)
            if any(
                self._confirmed([Relation(ZERO, ">", ZERO)], "refuted", p) for p in failing_points(search, self.domain)
            ):
                return False, ""
            if proof := search.prove(self.domain, 5):
                check(certificates.write("-1 >= 0", self.where, [proof], verdict="proved"))
                return True, "the conditions contradict each other, so the statement holds only vacuously"
        except (OutOfTimeError, RejectedError, LimitError):
            pass
        return False, reason

    def _counterexample(self, verdict: str, goal: Goal) -> list[Decision]:
        names = sorted(
            frozenset().union(
                *(other.variables() for other in self.goals), *(h.variables for h, _ in facts_of(self.premises))
            )
        )
        try:
            for point in failing_points(self.search, goal):
                point = dict(sorted((dict.fromkeys(names, const(1)) | point).items()))
                if found := self._confirmed(self.links, verdict, point):
                    texts = {name: to_text(value) for name, value in point.items()}
                    certificate = certificates.write(
                        self.statement, self.where, found[1], verdict=verdict, witness=texts, way=found[0]
                    )
                    witness: dict[str, Fraction | str] = {
                        x: samples.as_fraction(v.value) if v.op == "const" else texts[x] for x, v in point.items()
                    }
                    failure = "a term has no value" if verdict == "undefined" else "the statement is false"
                    cause = f", as it needs {condition_text(goal.term, goal.strict)}" if verdict == "undefined" else ""
                    place = " at " + ", ".join(f"{name} = {text}" for name, text in texts.items()) if texts else ""
                    return [Decision(check(certificate), witness, failure + place + cause, certificate)]
        except (LimitError, RejectedError):
            pass
        return []

    def _confirmed(self, links: Sequence[Relation], verdict: str, point: Point) -> tuple[int, list[Proof]] | None:
        """The way in which the statement fails at the point, with the proofs."""
        try:
            ways = witness_goals(links, self.premises, verdict, point)
        except (LimitError, RejectedError):
            return None
        for way, goals in enumerate(ways):
            if all(map(self.search.plausible, goals)):
                proofs = [proof for goal in goals if (proof := self.search.prove(goal, 3 + self.search.effort))]
                if len(proofs) == len(goals):
                    return way, proofs
        return None

    def undecided(self, summary: str) -> Decision:
        goal = self.goals[min(len(self.proofs), len(self.goals) - 1)]
        goal, box = self.search.stuck or (goal, goal.box)
        region = domain_text(Goal(ZERO, box=box, facts=goal.facts))
        left = condition_text(goal.term, goal.strict) + (f" for {region}" if region else "")
        advice = "Try a longer timeout, a bounded or smaller domain, fewer variables, or a small margin at equality."
        return Decision("undecided", reason=f"{summary}. What is left: {left}. {advice}")
