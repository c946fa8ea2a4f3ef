"""From a polynomial goal to a form on a cone: the linear conditions become coordinates, and 1 becomes a variable."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from operator import mul

from flint import fmpq_mat, fmpq_mpoly

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import Term
from verify.prover.search import Proof, Prover, Search, at_once
from verify.prover.suggestions.rings import added, homogenised, polynomial_of, ring_of, term_of
from verify.prover.suggestions.simplex import nonnegative_solution
from verify.prover.tactics.algebraic.forms import Form, by_squares, without_equations
from verify.prover.tactics.algebraic.orderings import Orderings
from verify.prover.tactics.facts.premises import linearly
from verify.prover.tactics.forms.evident import evidently
from verify.prover.tactics.forms.substitutions import fresh_name


@dataclass(frozen=True)
class Chart:
    form: Form
    values: tuple[Term, ...]  # of the form's variables


def by_a_form(search: Search, goal: Goal, size: int) -> Proof | None:
    """Prove a weak polynomial goal. `size` limits the unknowns of each semidefinite program."""
    charts = list(_charts(search, goal))
    for method in range(len(_METHODS)):
        for chart in charts:
            if (prover := _planned(search, chart.form, method, size)) is not None:
                values = list(zip(chart.form.names, chart.values, strict=True))
                lemma = chart.form.term(chart.form.target)
                return search.lemma(goal, lemma, chart.form.premises(), values, partial(_met, search), prover)
    return None


def _met(search: Search, goal: Goal) -> Proof | None:
    return at_once(goal) or linearly(search, goal) or search.prove(goal, 0)


def _by_orders(search: Search, form: Form, size: int, depth: int) -> Prover | None:
    return Orderings(search, 8 * size).plan(form, depth) if form.is_on_an_orthant() else None


def _by_squares_in_each_order(search: Search, form: Form, size: int, lift: int) -> Prover | None:
    last = partial(by_squares, search, lift=lift, size=size // 2)
    return Orderings(search, 4 * size, last).plan(form, 1) if form.is_signed() else None


_METHODS: tuple[Callable[..., Prover | None], ...] = (  # those with short certificates first
    partial(_by_orders, depth=1),
    lambda search, form, size: by_squares(search, form, 0, size // 8),
    partial(_by_orders, depth=3),
    lambda search, form, size: by_squares(search, form, 0, size, least=size // 8),
    partial(_by_squares_in_each_order, lift=0),
    partial(by_squares, lift=1),
    partial(_by_orders, depth=7),
    partial(by_squares, lift=2),
    partial(_by_squares_in_each_order, lift=1),
    partial(by_squares, lift=3),
)


def _planned(search: Search, form: Form, method: int, size: int) -> Prover | None:
    for freed, multiple in without_equations(form):
        if (prover := _METHODS[method](search, freed, size=size)) is not None:
            return partial(_on_the_surface, search, form, freed, multiple, prover)
    return _METHODS[method](search, form, size=size)


def _on_the_surface(search: Search, form: Form, freed: Form, multiple: Term, then: Prover, goal: Goal) -> Proof | None:
    """The goal is the target of `freed`, which `then` proves, plus a multiple of the equation."""
    rest = freed.term(freed.target)
    steps = [
        lambda part: search.lemma(part, rest, freed.premises(), [], at_once, then),
        lambda part: search.rewritten(
            part, 0, rest + multiple, partial(evidently, search, zeros=[form.term(form.equations[0])])
        ),
    ]
    return search.step(goal, 0, rules.have, rest, False, then=steps)


def _charts(search: Search, goal: Goal) -> Iterator[Chart]:
    """First with no condition at all, if the goal seems to hold so."""
    names = sorted(goal.variables())
    if (target := polynomial_of(goal.term, names)) is None or target.is_constant():
        return
    if search.plausible(Goal(goal.term)):
        yield _chart(names, target, [], [])
    found = (polynomial_of(term, names) for term, _ in goal.conditions())
    conditions = [part / abs(part.coeffs()[0]) for part in found if part is not None and not part.is_constant()]
    conditions = list({str(part): part for part in conditions}.values())
    equations = [part for part in conditions if -part in conditions and part.coeffs()[0] > 0]
    inequalities = [part for part in conditions if -part not in conditions]
    if conditions:
        linear = _irredundant(search, [part for part in inequalities if part.total_degree() == 1], target)
        yield _chart(names, target, linear + [part for part in inequalities if part.total_degree() > 1], equations)


def _irredundant(search: Search, linear: list[fmpq_mpoly], sample: fmpq_mpoly) -> list[fmpq_mpoly]:
    """The conditions, and 1 >= 0, less those that the others imply."""
    kept = [sample.context().constant(1), *linear]
    for part in list(kept):
        others = [other for other in kept if other is not part]
        if nonnegative_solution([other.to_dict() for other in others], part.to_dict(), search.tick, 10**5) is not None:
            kept = others
    return kept


def _chart(
    names: Sequence[str], target: fmpq_mpoly, inequalities: list[fmpq_mpoly], equations: list[fmpq_mpoly]
) -> Chart:
    """If the linear conditions are independent, as on a simplex, they are coordinates; else the variables stay."""
    gens, one = list(target.context().gens()), target.context().constant(1)
    linear = [part for part in inequalities if part.total_degree() <= 1]
    if _matrix(linear, len(names)).rank() < len(linear):
        linear = [one, *(x for x in gens if x in linear)]
    axes = list(linear)
    for axis in (one, *gens):
        if _matrix([*axes, axis], len(names)).rank() > len(axes):
            axes.append(axis)
    axes.sort(key=lambda axis: axis != one)  # so that dividing by an equation removes this variable, if any
    new = ring_of(map(str, axes)).gens()
    inverse = _matrix(axes, len(names)).inv().tolist()
    *images, unit = (added(map(mul, row, new), new[0].context()) for row in inverse)
    change = partial(homogenised, images=images, unit=unit)
    values = tuple(term_of(axis, names) for axis in axes)
    form = Form(
        tuple(value.name or fresh_name(f"u{index}", names) for index, value in enumerate(values)),
        change(target),
        tuple(i for i, axis in enumerate(axes) if axis in linear or axis == one),
        tuple(change(part) for part in inequalities if part not in axes),
        tuple(map(change, equations)),
    )
    return Chart(form, values)


def _matrix(linear: Sequence[fmpq_mpoly], count: int) -> fmpq_mat:
    """A row for each: the coefficients of the variables, then the constant."""
    powers = [tuple(int(i == j) for i in range(count)) for j in range(count + 1)]
    return fmpq_mat(len(linear), count + 1, [part[monomial] for part in linear for monomial in powers])
