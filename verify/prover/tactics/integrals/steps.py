"""Applying the rules for integrals, and proving what they leave."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from flint import fmpq

from verify.kernel.reals import integration, rules
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.enclosure import Evaluation
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.integration.rules import INFINITE, Pair
from verify.kernel.reals.terms import ZERO, LimitError, Term, const, substitute, subterms, var
from verify.prover.search import DeadEndError, Proof, Prover, Search, at_once, by_enclosure, quick_arithmetic
from verify.prover.suggestions.algebra import simplified, solutions
from verify.prover.tactics.forms.substitutions import fresh_name
from verify.prover.tactics.subdivision import subdivide

_DECAY = fmpq(1, 8)
_BITS = 400
_WORK = 20_000  # interval operations for a goal in which a polynomial stands for the integral


def integral_in(goal: Goal) -> Term | None:
    terms = (goal.term, *(term for term, _ in goal.facts))
    return next((node for term in terms for node in subterms(term) if node.op == "integral"), None)


@dataclass(frozen=True)
class Plan:
    """The parameters of the rule `quadrature`, and ways to prove some of its side goals, by their terms."""

    cuts: list[Term]
    pairs: list[Pair]
    models: list[tuple[int, int, int]] = field(default_factory=list)
    by_limit: tuple[bool, bool] = (False, False)
    strictly: bool = False
    is_numeric: bool = False  # whether the bounds are only approximations, which cancel against nothing
    provers: dict[Term, Prover] = field(default_factory=dict)


@dataclass
class Task:
    """A goal and one integral in it, with fresh names for the integral's variable and its value."""

    search: Search
    goal: Goal
    fuel: int
    integral: Term

    def __post_init__(self) -> None:
        body, bound, self.start, self.stop = self.integral.args
        self.name = fresh_name(bound.name, self.goal.variables() | self.integral.variables)
        self.value = fresh_name("I", self.goal.variables() | self.integral.variables | {self.name})
        self.x = var(self.name)
        self.body = substitute(body, {bound: self.x})
        self.domain = Goal(
            ZERO, box=self.goal.box, facts=tuple(f for f in self.goal.facts if not integral_in(Goal(f[0])))
        )
        self.bounded = False  # whether a step has bounded the integral, so that only the goal itself was left

    def between(self, a: Term, b: Term) -> Goal:
        """The domain, with the variable strictly between two points."""
        ends = [(point, sign) for point, sign in ((a, -1), (b, 1)) if point.op not in INFINITE]
        return self.domain.assuming([(sign * (point - self.x), True) for point, sign in ends])

    def loose_limits(self, first: Term, last: Term) -> tuple[bool, bool]:
        """Whether the primitives on the first and the last piece can only tend to a value at the integral's limits."""
        cloud = self.search.cloud(self.domain)
        start, stop = (
            point.op in INFINITE
            or not any(value.is_finite() for value in cloud(substitute(primitive, {self.x: point})))
            for primitive, point in ((first, self.start), (last, self.stop))
        )
        return start, stop

    def gaps(self, pair: Pair) -> Pair:
        """What the rule asks to be positive, of the primitives of a lower and an upper bound."""
        return self.body - derivative(pair[0], self.name), derivative(pair[1], self.name) - self.body

    def step(self, plan: Plan) -> Proof | None:
        parameters: tuple[Any, ...] = (self.integral, self.name, self.value, plan.cuts, plan.pairs, _DECAY)
        rule: Callable[..., list[Goal]] = integration.integral
        if plan.models or any(plan.by_limit) or plan.strictly:
            rule, parameters = integration.quadrature, (*parameters, plan.models, plan.by_limit, plan.strictly)
        self.search.tick()
        try:
            *sides, last = rule(self.goal, *parameters)
        except (RejectedError, LimitError):
            return None
        if self._is_just_missed(last):
            self.bounded = True
            return None
        bits = max((bits for *_, bits in plan.models), default=0)
        precisely = partial(by_enclosure, bits=bits + 64) if bits else lambda _: None
        quick = [at_once(side) or plan.provers.get(side.term, precisely)(side) for side in sides]
        if not all(proof or self.search.plausible(side) for proof, side in zip(quick, sides, strict=True)):
            return None
        if not self.search.plausible(last):
            self.bounded = True
            return None
        children = []
        for proof, side in zip(quick, sides, strict=True):
            if (child := proof or self.search.prove(side, self.fuel)) is None:
                return None
            children.append(child)
        self.bounded = True
        if not (plan.models or plan.provers):
            child = self.search.prove(last, self.fuel)
        elif self._varies(last):
            child = self._at_the_bound(last, numeric=plan.is_numeric)
        else:
            child = self._in_numbers(last)
        if child is None:
            return None
        return Proof(self.goal, rule.__name__, parameters, (*children, child))

    def _is_just_missed(self, goal: Goal) -> bool:
        """Whether the goal is strict and the exact value makes it 0, as when an identity is put to the test."""
        values = [value for name, value in solutions(goal) if name == self.value] if goal.strict else []
        return any(simplified(substitute(goal.term, {var(self.value): value})) is ZERO for value in values)

    def _varies(self, goal: Goal) -> bool:
        return any(self.value in fact.variables and len(fact.variables) > 1 for fact, _ in goal.facts)

    def _at_the_bound(self, goal: Goal, *, numeric: bool) -> Proof | None:
        """Where the goal is monotone in the value, put the bound in its place. That drops the long facts."""
        search, value = self.search, var(self.value)

        def at_the_face(face: Goal) -> Proof | None:
            if not numeric or integral_in(face) or not face.term.variables:
                return search.prove(face, self.fuel)
            with suppress(DeadEndError):
                if isinstance(found := subdivide(search, face, _WORK << search.effort), Proof):
                    return found
            return search.prove(face, self.fuel) if search.touches(face) else None

        with suppress(RejectedError):
            rising = search.sign(goal, derivative(goal.term, self.value)) > 0
            for fact, strict in goal.facts:
                if fact.op == "add" and fact.args[not rising] is (value if rising else -value):
                    anchor = fact.args[1].args[-1] if rising else fact.args[0]
                    parameters = (self.value, anchor, rising, strict, list[int]())
                    if search.applies(goal, rules.monotone, *parameters):
                        return search.step(goal, self.fuel, rules.monotone, *parameters, then=[at_the_face])
        return search.prove(goal, self.fuel)

    def _in_numbers(self, goal: Goal) -> Proof | None:
        """Round the bounds on the value that are long closed terms, which puts them into the box, and go on."""
        value, search, fuel = var(self.value), self.search, self.fuel

        def precisely(part: Goal) -> Proof | None:
            return at_once(part) or by_enclosure(part, 0, _BITS + 64)

        def rounding(facts: Sequence[Term], known: Goal) -> Proof | None:
            if not facts:
                return precisely(known) or search.prove(known, fuel)
            offset = substitute(facts[0], {value: ZERO})
            numbers = Evaluation({}, _BITS, quick_arithmetic).plain(offset)
            if numbers is None or not numbers.bounded:
                return None
            above = const(2 * numbers.hi - numbers.lo)
            bound = above + derivative(facts[0], self.value) * value
            loosened = facts[0] + (above - offset)

            def by_signs(part: Goal) -> Proof | None:
                return search.step(part, fuel, rules.signs, [], then=[precisely, precisely])

            def from_the_fact(part: Goal) -> Proof | None:
                return search.rewritten(part, fuel, loosened, by_signs)

            return search.step(
                known, fuel, rules.have, bound, False, then=[from_the_fact, partial(rounding, facts[1:])]
            )

        return rounding([fact for fact, _ in goal.facts if fact.variables == {self.value}], goal)
