"""Depth-first proof search with rising effort. Tactics propose kernel rules; sample points veto false subgoals."""

import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf
from time import monotonic
from typing import Any

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.enclosure import Box
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import Interval
from verify.kernel.reals.primitives import by_arb
from verify.kernel.reals.terms import Fact, LimitError, Term, subterms
from verify.prover.witnesses.samples import Cloud, has_integral, is_zero, sample

_MAX_DEPTH = 250
_LOADING_SECONDS = 1
_HUGE = 10**30


@dataclass(frozen=True, eq=False)
class Proof:
    goal: Goal
    rule: str
    parameters: tuple[Any, ...] = ()
    children: tuple["Proof", ...] = ()


class OutOfTimeError(Exception):
    """The deadline passed, or the search has taken its last step."""


class _OutOfStepsError(Exception):
    """The steps that `Search.briefly` allowed are used up."""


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


def _is_extreme(term: Term) -> bool:
    """Whether it has a power so vast that, if balls do not show its sign, enclosures will only be slow."""
    sizes = (node.args[-1] for node in subterms(term) if node.op in ("exp", "pow"))
    return any(size.op == "const" and abs(size.value) > _HUGE for size in sizes)


@dataclass
class Search:
    """One search, with what it has learnt. `fuel` limits how many speculative steps one branch may take."""

    strategy: Tactic
    deadline: float
    effort: int = 0
    most_steps: float = inf
    stuck: tuple[Goal, Box] | None = None  # the narrowest part of a stated goal that took most of the time in vain
    notes: dict[Hashable, Any] = field(default_factory=dict)
    interlude: Callable[[], None] | None = None  # called at ever longer intervals, to look for a counterexample
    _ticks: int = 0
    _steps_left: int | None = None
    _stated: set[Term] = field(default_factory=set)  # the goals' terms, their obligations and their branches
    _stated_depth: int = 0  # how many of the open goals, from the first, have such terms
    _spent: dict[Hashable, tuple[float, int, Goal]] = field(default_factory=dict)  # seconds and depth of each
    _next_interlude: int = 100
    _proved: dict[Hashable, Proof] = field(default_factory=dict)
    _failed: dict[Hashable, tuple[int, int]] = field(default_factory=dict)
    _open: set[Hashable] = field(default_factory=set)
    _barred: set[tuple[str, Hashable]] = field(default_factory=set)
    _clouds: dict[Hashable, Cloud] = field(default_factory=dict)

    def tick(self) -> None:
        self.seconds_left()
        self._ticks += 1
        if self._ticks > self.most_steps:
            raise OutOfTimeError
        if self._steps_left is not None:
            self._steps_left -= 1
            if self._steps_left < 0:
                raise _OutOfStepsError
        elif self._ticks >= self._next_interlude:
            self.look()

    def seconds_left(self) -> float:
        if (seconds := self.deadline - monotonic()) < 0:
            raise OutOfTimeError
        return seconds

    def may_load(self, library: str) -> bool:
        """Whether it is loaded, or there is time for that: no time limit interrupts an import."""
        return library in sys.modules or self.seconds_left() > _LOADING_SECONDS

    def suspect(self, point: Mapping[str, fmpq]) -> None:
        """Have a likely counterexample tried now."""
        self.notes.setdefault("suspects", []).append({name: Interval(x, x) for name, x in point.items()})
        self.look()

    def look(self) -> None:
        """Have the next look for a counterexample now."""
        if self.interlude:
            self.interlude()
            self._next_interlude = max(self._next_interlude, 4 * self._ticks)

    @property
    def is_stated(self) -> bool:
        """Whether the goal in hand is a part of the statement, and not something that a tactic has made of it."""
        return self._stated_depth == len(self._open)

    @property
    def is_brief(self) -> bool:
        return self._steps_left is not None

    def briefly(self, steps: int, attempts: Attempts) -> Proof | None:
        """The first proof among the attempts, if it takes no more than this many steps. What was learnt is kept."""
        self._steps_left = steps
        try:
            return next(filter(None, attempts), None)
        except (_OutOfStepsError, DeadEndError, LimitError, RejectedError):
            return None
        finally:
            self._steps_left = None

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
        if not goal.term.variables and _is_extreme(goal.term):
            return bool(self.cloud(goal).size == 0 or self.cloud(goal)(goal.term)[0] > 0)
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
                with self._timed(goal, solved):
                    proof = next(filter(None, self.strategy(self, goal, fuel)), None)
            except (LimitError, RejectedError, DeadEndError):
                proof = None
            finally:
                self._open.remove(key)
        if proof is None:
            self._failed[key] = (self.effort, fuel)
        else:
            self._proved[solved] = proof
            self._spent.pop(solved, None)
        return proof

    @contextmanager
    def _timed(self, goal: Goal, key: Hashable) -> Iterator[None]:
        """Keep account of the time that goes to each part of the statement. Only `stuck` depends on it."""
        depth = len(self._open)
        if depth == 1:
            self._stated.add(goal.term)
        if depth != self._stated_depth + 1 or goal.term not in self._stated:
            yield
            return
        start, self._stated_depth = monotonic(), depth
        try:
            yield
        finally:
            self._stated_depth = depth - 1
            seconds = self._spent.get(key, (0,))[0] + monotonic() - start
            self._spent[key] = seconds, depth, goal
            if depth == 1:
                costly = [entry for entry in self._spent.values() if entry[0] >= seconds / 2]
                blocker = max(costly, key=lambda entry: entry[1])[2]
                self.stuck = blocker, blocker.box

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
        is_needed = rule in (rules.defined, rules.branch) or (rule is rules.signs and len(subgoals) == 1)
        if is_needed and goal.term in self._stated:
            self._stated.update(subgoal.term for subgoal in subgoals)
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

    def each(self, goal: Goal, rule: Callable[..., list[Goal]], *parameters: Any, then: Prover) -> Proof | None:
        """Apply a rule, and prove all its subgoals with `then`."""
        try:
            count = len(rule(goal, *parameters))
        except (RejectedError, LimitError):
            return None
        return self.step(goal, 0, rule, *parameters, then=[then] * count)

    def lemma(
        self,
        goal: Goal,
        term: Term,
        premises: Sequence[Fact],
        values: Sequence[tuple[str, Term]],
        met: Prover,
        then: Prover,
    ) -> Proof | None:
        """The goal is `term` at these values. `met` shows that they meet the premises, and `then` proves the lemma."""
        parameters, steps = (term, list(premises), list(values)), [*[met] * len(premises), then]
        return self.with_value(goal, 1, lambda known: self.step(known, 1, rules.instance, *parameters, then=steps))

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

    def as_signs(
        self, goal: Goal, fuel: int, term: Term, chosen: Sequence[int] = (), then: Sequence[Prover] = ()
    ) -> Proof | None:
        """Rewrite the goal as a sum or product, and prove the sign of each part."""
        if term.op not in ("add", "mul", "pow"):
            return self.rewritten(goal, fuel, term, lambda subgoal: self.prove(subgoal, fuel))
        return self.rewritten(
            goal, fuel, term, lambda known: self.step(known, fuel, rules.signs, list(chosen), then=then)
        )
