"""A homogeneous polynomial on a cone, and the ways to show that it is not negative there."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, combinations_with_replacement
from math import comb, prod
from operator import add
from typing import TYPE_CHECKING

from flint import fmpq_mpoly

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import ZERO, Fact, Term, apply, var
from verify.prover.search import Proof, Prover, Search, at_once
from verify.prover.suggestions.rings import added, term_of
from verify.prover.tactics.forms.evident import evidently

if TYPE_CHECKING:
    from verify.prover.suggestions.squares import Square

_Powers = tuple[int, ...]
_Bases = dict[tuple[int, ...], list[_Powers]]  # for each product of conditions, the monomials of its squares


@dataclass(frozen=True)
class Form:
    """The claim that `target` >= 0 where the `signed` variables and the inequalities are >= 0, and the equations 0."""

    names: tuple[str, ...]
    target: fmpq_mpoly
    signed: tuple[int, ...]
    inequalities: tuple[fmpq_mpoly, ...] = ()
    equations: tuple[fmpq_mpoly, ...] = ()

    def term(self, polynomial: fmpq_mpoly) -> Term:
        return term_of(polynomial, self.names)

    def conditions(self) -> list[fmpq_mpoly]:
        return [*(self.target.context().gen(index) for index in self.signed), *self.inequalities]

    def premises(self) -> list[Fact]:
        zeros = [self.term(equation) for equation in self.equations]
        return [(term, False) for term in (*map(self.term, self.conditions()), *zeros, *(-zero for zero in zeros))]

    def used(self) -> list[int]:
        parts = (self.target, *self.inequalities, *self.equations)
        return [index for index in range(len(self.names)) if any(part.degrees()[index] > 0 for part in parts)]

    def is_signed(self) -> bool:
        return set(self.used()) <= set(self.signed)

    def is_on_an_orthant(self) -> bool:
        return self.is_signed() and not self.inequalities and not self.equations

    def at(self, images: Sequence[fmpq_mpoly]) -> "Form":
        """With these polynomials for the variables, which keep their signs."""
        inequalities, equations = (
            tuple(sorted((part.compose(*images) for part in parts), key=str))
            for parts in (self.inequalities, self.equations)
        )
        return replace(self, target=self.target.compose(*images), inequalities=inequalities, equations=equations)

    def divided(self, polynomial: fmpq_mpoly) -> tuple[list[fmpq_mpoly], fmpq_mpoly]:
        """A multiple of each equation, and the remainder."""
        quotients = []
        for equation in self.equations:
            quotient, polynomial = divmod(polynomial, equation)
            quotients.append(quotient)
        return quotients, polynomial


def by_squares(search: Search, form: Form, lift: int, size: int, least: int = 0) -> Prover | None:
    """Write the target, times a positive form to the power `lift`, as squares times products of the conditions.

    The number of unknowns must be above `least`, and at most `size`. The result proves the form's goal.
    """
    gens = [form.target.context().gen(index) for index in form.used()]
    positive = added((x if form.is_signed() else x * x for x in gens), form.target.context())
    target = form.target * positive**lift
    if not gens or comb(int(target.total_degree()) // 2 + len(gens) - 1, len(gens) - 1) > size // 4:
        return None
    bases = _bases(form, target)
    if not least < sum(comb(len(basis) + 1, 2) for basis in bases.values()) <= size:
        return None
    if not search.may_load("clarabel"):
        return None
    from verify.prover.suggestions.squares import Block, sums_of_squares

    ring, conditions = target.context(), form.conditions()
    blocks = [
        Block(prod((conditions[i] for i in chosen), start=ring.constant(1)), tuple(ring.term(1, m) for m in basis))
        for chosen, basis in bases.items()
    ]
    found = sums_of_squares(target, blocks, lambda part: form.divided(part)[1], search.seconds_left)
    if found is None:
        return None
    whole = _as_a_term(form, target, dict(zip(bases, found, strict=True)))
    if not lift:
        return partial(_by_summands, search, form, whole)
    return partial(_divided_by, search, form, whole, form.term(positive), lift)


def _bases(form: Form, target: fmpq_mpoly) -> _Bases:
    conditions, used, count = form.conditions(), form.used(), len(form.signed)
    signs = [i for i in range(count) if form.signed[i] in used]
    others = [chosen for k in range(3) for chosen in combinations(range(count, len(conditions)), k)]
    leads = [equation.monoms()[0] for equation in form.equations]
    bases: _Bases = {}
    for chosen in (first + rest for k in range(len(signs) + 1) for first in combinations(signs, k) for rest in others):
        half, odd = divmod(int(target.total_degree() - sum(conditions[i].total_degree() for i in chosen)), 2)
        if half >= 0 and not odd:
            picks = combinations_with_replacement(used, half)
            monomials = (tuple(map(pick.count, range(len(form.names)))) for pick in picks)
            bases[chosen] = [m for m in monomials if not any(all(map(int.__ge__, m, map(int, x))) for x in leads)]
    return bases if form.inequalities or form.equations else _pruned(form, target, bases)


def _pruned(form: Form, target: fmpq_mpoly, bases: _Bases) -> _Bases:
    """Drop each monomial whose square neither the target nor a product of two others could match."""

    def product(chosen: Sequence[int], a: _Powers, b: _Powers) -> _Powers:
        raised = {form.signed[i] for i in chosen}
        return tuple(k + (index in raised) for index, k in enumerate(map(add, a, b)))

    while True:
        matched = {product(chosen, a, b) for chosen, basis in bases.items() for a, b in combinations(basis, 2)}
        matched |= {tuple(map(int, powers)) for powers in target.monoms()}
        kept = {chosen: [m for m in basis if product(chosen, m, m) in matched] for chosen, basis in bases.items()}
        if kept == bases:
            return bases
        bases = kept


def _as_a_term(form: Form, target: fmpq_mpoly, found: dict[tuple[int, ...], list["Square"]]) -> Term:
    summands, conditions = [], form.conditions()
    for chosen, squares in found.items():
        factors = [conditions[i] for i in chosen]
        if squares:
            total = apply("add", *(weight * form.term(root) ** 2 for weight, root in squares))
            summands.append(apply("mul", *map(form.term, factors), total))
            target -= prod(factors, start=sum(weight * root * root for weight, root in squares))
    multiples = zip(form.divided(target)[0], form.equations, strict=True)
    return apply("add", *summands, *(form.term(k) * form.term(zero) for k, zero in multiples if not k.is_zero()))


def _by_summands(search: Search, form: Form, whole: Term, goal: Goal) -> Proof | None:
    return search.rewritten(goal, 0, whole, partial(evidently, search, zeros=list(map(form.term, form.equations))))


def _divided_by(search: Search, form: Form, whole: Term, positive: Term, lift: int, goal: Goal) -> Proof | None:
    """The positive form vanishes only at the origin, where the target does too."""
    sides = [side for name in sorted(positive.variables) for side in (var(name), -var(name))]

    def at_the_origin(left: Sequence[Term], part: Goal) -> Proof | None:
        if not left:
            return evidently(search, part)
        if at_once(part.about(left[0])):
            return at_the_origin(left[1:], part)
        return search.step(part, 0, rules.cases, left[0], then=[partial(at_the_origin, left[1:]), absurd])

    def absurd(part: Goal) -> Proof | None:
        refute = partial(search.rewritten, fuel=0, term=positive, then=partial(evidently, search))
        return search.step(part, 0, rules.absurd, part.facts.index((-positive, False)), then=[refute])

    elsewhere = partial(_by_summands, search, form, whole * positive**-lift)
    return search.step(goal, 0, rules.cases, -positive, then=[partial(at_the_origin, sides), elsewhere])


def without_equations(form: Form) -> Iterator[tuple[Form, Term]]:
    """Homogenise: where dividing by the one equation removes a variable, the remainder may hold on the whole cone.

    Yields that claim, and the multiple of the equation by which its target differs.
    """
    if len(form.equations) == 1:
        [quotient], rest = form.divided(form.target)
        freed = replace(form, target=rest, equations=())
        if len(freed.used()) < len(form.used()):
            yield freed, form.term(quotient) * form.term(form.equations[0]) if not quotient.is_zero() else ZERO
