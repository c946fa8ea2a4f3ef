"""A polynomial on a box as a sum of products of the distances from its faces (Bernstein's form).

Its coefficients bound the polynomial far better than an enclosure does, but each box costs the kernel an identity.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from math import comb, prod

import numpy as np
from flint import fmpq, fmpq_mpoly, fmpq_poly
from numpy.typing import NDArray

from verify.kernel.reals import rules
from verify.kernel.reals.enclosure import Box
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import Interval
from verify.kernel.reals.terms import Term, apply, const, var
from verify.prover.search import Proof, Prover, Search
from verify.prover.suggestions.rings import added, polynomial_of
from verify.prover.tactics.forms.evident import evidently
from verify.prover.tactics.subdivision import cut_point
from verify.prover.witnesses.samples import simplest_between

_MAX_COEFFICIENTS = 5000
_COST = 20  # of one coefficient in the kernel, in interval operations
_Tensor = NDArray[np.float64]  # the first index is 0 for the goal, and then counts its facts


def by_bernstein(search: Search, goal: Goal, work: int) -> Proof | None:
    names = sorted(goal.variables())
    if (target := polynomial_of(goal.term, names)) is None:
        return None
    facts = {term: part for term, _ in goal.facts if (part := polynomial_of(term, names)) is not None}
    degrees = [max(0, *(int(part.degrees()[i]) for part in (target, *facts.values()))) for i in range(len(names))]
    if (size := prod(degree + 1 for degree in degrees)) > _MAX_COEFFICIENTS:
        return None
    powers = np.zeros((1 + len(facts), *(degree + 1 for degree in degrees)))
    for index, part in enumerate((target, *facts.values())):
        for monomial, coefficient in zip(part.monoms(), part.coeffs(), strict=True):
            powers[(index, *map(int, monomial))] = float(coefficient)
    prover = _Plan(search, names, target, facts, powers, work // (_COST * size)).close(goal.box)
    return prover(goal) if prover else None


@dataclass
class _Plan:
    search: Search
    names: list[str]
    target: fmpq_mpoly
    facts: dict[Term, fmpq_mpoly]
    powers: _Tensor
    boxes_left: int

    def close(self, box: Box) -> Prover | None:
        self.search.tick()
        coefficients = self._coefficients(box)
        least, fact, weight = self._least(coefficients)
        if least >= -1e-12 * np.abs(coefficients[0]).max():
            return partial(self._leaf, fact, weight, least)
        self.boxes_left -= 1
        if self.boxes_left <= 0:
            return None
        name = max((name for name in self.names if box[name].lo < box[name].hi), key=partial(self._gain, box))
        halves = [self.close(half) if self.boxes_left > 0 else None for half in _halves(box, name)]
        steps = list(filter(None, halves))
        cut = (rules.split, name, cut_point(box[name]))
        return (lambda goal: self.search.step(goal, 0, *cut, then=steps)) if len(steps) == 2 else None

    def _gain(self, box: Box, name: str) -> float:
        """How little is left negative after cutting this variable."""
        return sum(min(self._least(self._coefficients(half))[0], 0) for half in _halves(box, name))

    def _coefficients(self, box: Box) -> _Tensor:
        found = self.powers
        for name, count in zip(self.names, self.powers.shape[1:], strict=True):
            found = np.tensordot(found, _matrix(count - 1, box[name]), (1, 1))
        return found.reshape(len(found), -1)

    def _least(self, coefficients: _Tensor) -> tuple[float, Term | None, float]:
        """The least coefficient, after taking off the multiple of one fact that raises it most."""
        best: tuple[float, Term | None, float] = (float(coefficients[0].min()), None, 0)
        for fact, row in zip(self.facts, coefficients[1:], strict=True):
            if best[0] < 0 and row.min() < 0:
                weights = np.abs(coefficients[0]).max() / np.abs(row).max() * 1.25 ** np.arange(-30, 30)
                lows = (coefficients[0] - weights[:, None] * row).min(axis=1)
                index = int((lows > 0).argmax() if lows.max() > 0 else lows.argmax())
                best = max(best, (float(lows[index]), fact, float(weights[index])), key=lambda option: option[0])
        return best

    def _leaf(self, fact: Term | None, weight: float, least: float, goal: Goal) -> Proof | None:
        room = fmpq(*(least / 2).as_integer_ratio())
        spare = simplest_between(room / 2, room) if goal.strict else fmpq(0)
        rest, summands = self.target - spare, [const(spare)]
        if fact is not None:
            exact = fmpq(*weight.as_integer_ratio())
            slack = exact * min(room / (1 + abs(room)), fmpq(1)) / 10**6
            exact = simplest_between(exact - abs(slack), exact + abs(slack))
            rest, summands = rest - exact * self.facts[fact], [*summands, exact * fact]
        axes = sorted((count - 1, axis) for axis, count in enumerate(self.powers.shape[1:]))
        nested = _nested(rest, self.names, goal.box, axes)
        whole = apply("add", *summands, nested)
        proof = evidently(self.search, goal.about(whole, goal.strict))
        return proof and Proof(goal, "identity", (whole,), (proof,))  # the costly expansion is left to the kernel


def _halves(box: Box, name: str) -> list[Box]:
    (lo, hi), point = box[name], cut_point(box[name])
    return [{**box, name: side} for side in (Interval(lo, point), Interval(point, hi))]


@lru_cache(maxsize=512)
def _matrix(degree: int, side: Interval) -> _Tensor:
    return np.array([[float(c / comb(degree, k)) for c in row] for k, row in enumerate(_from_powers(degree, side))])


def _from_powers(degree: int, side: Interval) -> list[list[fmpq]]:
    """Entry (k, j) is the coefficient of s^k * (1 - s)^(degree - k) in x^j, where x = lo*(1 - s) + hi*s."""
    columns = [fmpq_poly(list(side)) ** j * fmpq_poly([1, 1]) ** (degree - j) for j in range(degree + 1)]
    return [[column[k] for column in columns] for k in range(degree + 1)]


def _from_a_corner(polynomial: fmpq_mpoly, names: Sequence[str], box: Box) -> Term | None:
    """In powers of the distances from the lowest corner, if the value there outweighs all negative summands."""
    ring, middle = polynomial.context(), [(box[name].lo + box[name].hi) / 2 for name in names]
    images, distances = [], []
    for axis, name in enumerate(names):
        rises, (lo, hi) = polynomial.derivative(axis)(*middle) >= 0, box[name]
        images.append(lo + ring.gen(axis) if rises else hi - ring.gen(axis))
        distances.append(var(name) - lo if rises else const(hi) - var(name))
    shifted = polynomial.compose(*images)
    worst = ring.from_dict({powers: c for powers, c in shifted.to_dict().items() if c < 0 or not any(powers)})
    return _horner(shifted, distances, 0) if worst(*(box[x].hi - box[x].lo for x in names)) >= 0 else None


def _horner(polynomial: fmpq_mpoly, distances: Sequence[Term], axis: int) -> Term:
    if polynomial.is_constant():
        return const(sum(polynomial.coeffs(), fmpq(0)))
    higher, rest = divmod(polynomial, polynomial.context().gen(axis))
    lowest = _horner(rest, distances, axis + 1)
    return lowest if higher.is_zero() else lowest + distances[axis] * _horner(higher, distances, axis)


def _nested(polynomial: fmpq_mpoly, names: Sequence[str], box: Box, axes: Sequence[tuple[int, int]]) -> Term:
    """The form in one variable after another, which the kernel multiplies out much faster than a flat sum.

    `axes` has the degree and the index of each variable that is left.
    """
    if polynomial.is_constant():
        return const(sum(polynomial.coeffs(), fmpq(0)))
    (degree, axis), *later = axes
    if polynomial.degrees()[axis] == 0:
        return _nested(polynomial, names, box, later)
    if shorter := _from_a_corner(polynomial, names, box):
        return shorter
    ring, x, side = polynomial.context(), var(names[axis]), box[names[axis]]
    above, below, summands = x - side.lo, const(side.hi) - x, []
    bulge, chord = divmod(polynomial, (ring.gen(axis) - side.lo) * (side.hi - ring.gen(axis)))
    if degree > 1 and (rest := _from_a_corner(bulge, names, box)):  # as where it is concave: only the ends are left
        polynomial, degree, summands = chord, 1, [above * below * rest]
    parts = []
    for _ in range(degree + 1):
        polynomial, part = divmod(polynomial, ring.gen(axis))
        parts.append(part / (side.hi - side.lo) ** degree)
    for k, row in enumerate(_from_powers(degree, side)):
        inner = _nested(added((c * part for c, part in zip(row, parts, strict=True)), ring), names, box, later)
        summands.append(apply("mul", *(distance**n for distance, n in ((above, k), (below, degree - k)) if n)) * inner)
    return apply("add", *summands)
