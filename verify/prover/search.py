"""Depth-first proof search with rising effort. Tactics propose kernel rules; sample points veto false subgoals."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from time import monotonic
from typing import Any

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.enclosure import Box
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import Interval
from verify.kernel.reals.primitives import by_arb
from verify.kernel.reals.terms import LimitError, Term
from verify.prover.witnesses.samples import Cloud, has_integral, is_zero, sample

_MAX_DEPTH = 250


@dataclass(frozen=True, eq=False)
class Proof:
    goal: Goal
    rule: str
    parameters: tuple[Any, ...] = ()
    children: tuple["Proof", ...] = ()


class OutOfTimeError(Exception):
    """The deadline passed."""


class DeadEndError(Exception):
    """The goal is false, or a step that loses nothing has failed: no other tactic need be tried."""


Prover = Callable[[Goal], Proof | None]
Attempts = Iterable[Proof | None]
Tactic = Callable[["Search", Goal, int], Attempts]


@lru_cache(maxsize=1 << 14)
def _bracket(function: str, numerator: int, denominator: int, bits: int) -> tuple[fmpq, fmpq]:
    return by_arb(function, fmpq(numerator, denominator), bits)


def quick_arithmetic(function: str, point: fmpq, bits: int) -> tuple[fmpq, fmpq]:
    """Arb alone, and coarser than the kernel will be, so that what passes here passes there."""
    return _bracket(function, int(point.p), int(point.q), bits - 24)


def has_sign(value: Interval | None, strict: bool) -> bool:
    return value is not None and (value.lo > 0 if strict else value.lo >= 0)


def by_enclosure(goal: Goal, order: int = 0, bits: int = 80) -> Proof | None:
    try:
        rules.enclose(goal, order, bits, arithmetic=quick_arithmetic)
    except RejectedError:
        return None
    return Proof(goal, "enclose", (order, bits))


def at_once(goal: Goal) -> Proof | None:
    if (goal.term, True) in goal.facts or (goal.term, goal.strict) in goal.facts:
        return Proof(goal, "fact")
    return by_enclosure(goal)


def domain_key(goal: Goal) -> Hashable:
    return str(sorted(goal.box.items())), goal.facts


@dataclass
class Search:
    """One search, with what it has learnt. `fuel` limits how many speculative steps one branch may take."""

    strategy: Tactic
    deadline: float
    effort: int = 0
    stuck: tuple[Goal, Box] | None = None  # where subdividing first gave up in the latest round
    notes: dict[Hashable, Any] = field(default_factory=dict)
    interlude: Callable[[], None] | None = None  # called at ever longer intervals, to look for a counterexample
    _ticks: int = 0
    _next_interlude: int = 100
    _proved: dict[Hashable, Proof] = field(default_factory=dict)
    _failed: dict[Hashable, tuple[int, int]] = field(default_factory=dict)
    _open: set[Hashable] = field(default_factory=set)
    _barred: set[tuple[str, Hashable]] = field(default_factory=set)
    _clouds: dict[Hashable, Cloud] = field(default_factory=dict)

    def tick(self) -> None:
        if monotonic() > self.deadline:
            raise OutOfTimeError
        self._ticks += 1
        if self.interlude and self._ticks >= self._next_interlude:
            self.interlude()
            self._next_interlude = 4 * self._ticks

    def cloud(self, goal: Goal) -> Cloud:
        key = domain_key(goal)
        if key not in self._clouds:
            if len(self._clouds) > 1000:
                self._clouds.clear()
            self._clouds[key] = sample(goal)
        return self._clouds[key]

    def plausible(self, goal: Goal) -> bool:
        if goal.term.op == "const" and (goal.term.value > 0 or (goal.term.value == 0 and not goal.strict)):
            return True
        return has_integral(goal.term) or not self.cloud(goal).violations(goal.term, goal.strict)

    def touches(self, goal: Goal) -> bool:
        """Whether the term seems to vanish somewhere on the closure of the domain."""
        closure = Goal(goal.term, True, goal.box, tuple((term, False) for term, _ in goal.facts))
        return any(map(is_zero, self.cloud(closure)(goal.term)))

    def sign(self, goal: Goal, term: Term) -> int:
        return self.cloud(goal).sign(term)

    def prove(self, goal: Goal, fuel: int) -> Proof | None:
        self.tick()
        domain = domain_key(goal)
        if proof := self._proved.get(solved := (goal.term, goal.strict, goal.defined, domain)):
            return proof
        key = (solved, frozenset(tactic for tactic, where in self._barred if where == domain))
        effort, spent = self._failed.get(key, (-1, -1))
        if key in self._open or len(self._open) > _MAX_DEPTH or (effort >= self.effort and spent >= fuel):
            return None
        proof = at_once(goal)
        if proof is None and fuel >= 0 and self.plausible(goal):
            self._open.add(key)
            try:
                proof = next(filter(None, self.strategy(self, goal, fuel)), None)
            except (LimitError, RejectedError, DeadEndError):
                proof = None
            finally:
                self._open.remove(key)
        if proof is None:
            self._failed[key] = (self.effort, fuel)
        else:
            self._proved[solved] = proof
        return proof

    def step(
        self, goal: Goal, fuel: int, rule: Callable[..., list[Goal]], *parameters: Any, then: Sequence[Prover] = ()
    ) -> Proof | None:
        """Apply a rule and prove its subgoals: the last ones with `then`, the others by search."""
        if fuel < 0:
            return None
        self.tick()
        try:
            subgoals = rule(goal, *parameters)
        except (RejectedError, LimitError):
            return None
        searched = len(subgoals) - len(then)
        quick = [at_once(subgoal) for subgoal in subgoals[:searched]]
        if not all(proof or self.plausible(subgoal) for proof, subgoal in zip(quick, subgoals, strict=False)):
            return None
        children = []
        for index, subgoal in enumerate(subgoals):
            child = (quick[index] or self.prove(subgoal, fuel)) if index < searched else then[index - searched](subgoal)
            if child is None:
                return None
            children.append(child)
        return Proof(goal, rule.__name__, parameters, tuple(children))

    def applies(self, goal: Goal, rule: Callable[..., list[Goal]], *parameters: Any) -> bool:
        try:
            return all(map(self.plausible, reversed(rule(goal, *parameters))))
        except (RejectedError, LimitError):
            return False

    @contextmanager
    def without(self, tactic: str, goal: Goal) -> Iterator[None]:
        """Bar a tactic on the goal's domain, while proving the side goals of that same tactic there."""
        self._barred.add(key := (tactic, domain_key(goal)))
        try:
            yield
        finally:
            self._barred.discard(key)

    def allows(self, tactic: str, goal: Goal) -> bool:
        return (tactic, domain_key(goal)) not in self._barred

    def with_value(self, goal: Goal, fuel: int, then: Prover) -> Proof | None:
        """Show that the term has a value, if that is not known yet, and go on with `then`."""
        return then(goal) if goal.defined else self.step(goal, fuel, rules.defined, then=[then])

    def rewritten(self, goal: Goal, fuel: int, term: Term, then: Prover) -> Proof | None:
        """Go on with an identical term that has a value."""
        if term is goal.term:
            return self.with_value(goal, fuel, then)

        def after(subgoal: Goal) -> Proof | None:
            return self.with_value(subgoal, fuel, then)

        return self.with_value(goal, fuel, lambda known: self.step(known, fuel, rules.identity, term, then=[after]))

    def as_signs(self, goal: Goal, fuel: int, term: Term, chosen: Sequence[int] = ()) -> Proof | None:
        """Rewrite the goal as a sum or product, and prove the sign of each part."""
        if term.op not in ("add", "mul", "pow"):
            return self.rewritten(goal, fuel, term, lambda subgoal: self.prove(subgoal, fuel))
        return self.rewritten(goal, fuel, term, lambda known: self.step(known, fuel, rules.signs, list(chosen)))
