"""Order the variables of a form on an orthant, and write it in their differences (difference substitution).

The new form often has no negative coefficient; if it has, the step is repeated. Orders that a symmetry of the form
exchanges give the same lemma, which is proved once.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise, permutations

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import Term, var
from verify.prover.search import Proof, Prover, Search, at_once
from verify.prover.suggestions.algebra import simplified
from verify.prover.tactics.algebraic.forms import Form

_MAX_VARIABLES = 5
_STEP_COST = 20  # of the steps that one order takes, in summands
_Order = tuple[int, ...]  # variables, from the least to the greatest


@dataclass
class Orderings:
    """`work` limits the summands that the kernel will have to expand. `last` is tried where the depth runs out."""

    search: Search
    work: int
    last: Callable[[Form], Prover | None] = lambda _: None
    _plans: dict[str, Prover] = field(default_factory=dict)

    def plan(self, form: Form, depth: int) -> Prover | None:
        """A prover of the form's goal."""
        if all(coefficient > 0 for coefficient in form.target.coeffs()):
            return at_once
        if (key := str(form)) in self._plans:
            return self._plans[key]
        self.search.tick()
        if self.work < 0 or len(form.used()) > _MAX_VARIABLES or _is_negative_somewhere(form):
            return None
        if found := self._for_each_order(form, depth) if depth else self.last(form):
            self._plans[key] = _once(found)
        return self._plans.get(key)

    def _for_each_order(self, form: Form, depth: int) -> Prover | None:
        used, gens = form.used(), form.target.context().gens()
        form = replace(form, signed=tuple(used))
        sums = [sum((gens[j] for j in used if j < i), x) for i, x in enumerate(gens)]
        lemmas: dict[str, Prover] = {}
        cases: dict[_Order, Prover] = {}
        for order in permutations(used):
            place = dict(zip(order, used, strict=True))
            renamed = form.at([gens[place.get(i, i)] for i in range(len(gens))])
            self.work -= len(renamed.target) // 4 + _STEP_COST
            if (key := str(renamed)) not in lemmas:
                spread = renamed.at(sums)
                self.work -= len(spread.target) * int(spread.target.total_degree()) // 4
                if (rest := self.plan(spread, depth - 1)) is None:
                    return None
                lemmas[key] = _once(partial(self._in_differences, spread, rest))
            cases[order] = partial(self._renamed, renamed, order, lemmas[key])
        return partial(self._sort, form, cases, (used[0],), used[1:], 0)

    def _sort(
        self, form: Form, cases: dict[_Order, Prover], order: _Order, left: Sequence[int], place: int, goal: Goal
    ) -> Proof | None:
        """Insertion sort by cases. The next variable is known to exceed those before `place`."""
        if not left:
            return cases[order](goal)
        placed = partial(self._sort, form, cases, (*order[:place], left[0], *order[place:]), left[1:], 0)
        if place == len(order):
            return placed(goal)
        later = partial(self._sort, form, cases, order, left, place + 1)
        gap = var(form.names[order[place]]) - var(form.names[left[0]])
        return self.search.step(goal, 0, rules.cases, gap, then=[placed, later])

    def _renamed(self, form: Form, order: _Order, then: Prover, goal: Goal) -> Proof | None:
        """The goal is the lemma for increasing variables, under other names."""
        names = [form.names[index] for index in sorted(order)]
        values = [(name, var(form.names[index])) for name, index in zip(names, order, strict=True)]
        premises = [*((step, False) for step in _steps(names)), *replace(form, signed=()).premises()]
        return self.search.lemma(goal, form.term(form.target), premises, values, self._by_a_fact, then)

    def _in_differences(self, form: Form, then: Prover, goal: Goal) -> Proof | None:
        names = [form.names[index] for index in form.signed]
        values = list(zip(names, _steps(names), strict=True))
        return self.search.lemma(goal, form.term(form.target), form.premises(), values, self._by_a_fact, then)

    def _by_a_fact(self, goal: Goal) -> Proof | None:
        """Each premise is a fact, if perhaps in another form: neighbours in the order have been compared."""
        wanted = simplified(goal.term)
        same = (self.search.rewritten(goal, 0, h, at_once) for h, _ in goal.facts if simplified(h) is wanted)
        return at_once(goal) or next(same, None)


def _steps(names: Sequence[str]) -> list[Term]:
    return [var(names[0]), *(var(greater) - var(less) for less, greater in pairwise(names))]


def _is_negative_somewhere(form: Form) -> bool:
    """At the centre of the orthant, or toward an edge, where an extreme summand outweighs the others."""
    coefficients = form.target.coeffs()
    return form.is_on_an_orthant() and min(sum(coefficients), coefficients[0], coefficients[-1]) < 0


def _once(prover: Prover) -> Prover:
    """For a lemma, whose goal is always the same."""
    found: list[Proof | None] = []

    def remembered(goal: Goal) -> Proof | None:
        if not found:
            found.append(prover(goal))
        return found[0]

    return remembered
