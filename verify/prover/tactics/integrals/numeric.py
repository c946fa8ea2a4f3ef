"""Quadrature to the accuracy that a goal needs, on ever smaller ranges of the integral's parameters."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf

from flint import arb, ctx

from verify.kernel.reals import rules
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.intervals import REALS, Interval
from verify.kernel.reals.terms import Term, apply, const, substitute, subterms, var
from verify.prover.search import Attempts, DeadEndError, Proof, Prover, Search
from verify.prover.tactics.integrals.partition import Partition, Piece
from verify.prover.tactics.integrals.steps import Plan, Task
from verify.prover.tactics.subdivision import cut_point
from verify.prover.witnesses.samples import Cloud, exact

_FIRST_BITS, _MOST_BITS = 40, 220  # the accuracy to reach beyond the goal's longest number, and how long that counts
_CLOSED_FORM_DEPTHS = (1, 2, 4)  # at which a bounded box is not left to quadrature alone
_BOXES = 150  # in the first round
_MOST_PIECES = 200  # for one box of parameters


def by_quadrature(task: Task) -> Proof | None:
    """Refine every integral in the goal until the goal's sign shows, and then bound the task's own."""
    integrals = [node for node in subterms(task.goal.term) if node.op == "integral"]
    tasks = [replace(task, integral=node) for node in dict.fromkeys([task.integral, *integrals])]
    partitions = {part.integral: partition_of(part) for part in tasks}
    longest = max(node.value.height_bits() for node in subterms(task.goal.term))
    wanted = (_FIRST_BITS + min(longest, _MOST_BITS)) << (task.search.effort > 3)
    while True:
        worst = max(partitions.values(), key=lambda partition: partition.error)
        if worst.error < inf and _is_settled(task, partitions):
            return task.step(plan(task, partitions[task.integral].pieces()))
        if worst.accuracy > wanted:
            return None
        if not (_refine_within_reason(worst) if worst.box else worst.refine()):
            return None


def _refine_within_reason(partition: Partition) -> bool:
    """Stop once more pieces no longer help, because the error comes from the width of the parameters' box."""
    if partition.is_stalled:
        return False
    before, count = partition.total, len(partition)
    partition.refine(count + (12 if before == inf else max(count // 2, 2)))
    gain = before - partition.total if partition.total < inf else 0
    partition.is_stalled = gain < 0.15 or len(partition) > _MOST_PIECES
    return gain > 0


def estimate(search: Search, integral: Term, bits: int) -> Term:
    """A number within 2^-bits of an integral without parameters; or the integral itself, if none is found."""
    partition = partition_of(Task(search, Goal(integral), 0, integral))
    while partition.total > -bits:
        if not partition.refine():
            return integral
    return const(exact(Cloud({}, 1)(partition.bounds()[0])[0]))


def partition_of(task: Task) -> Partition:
    box = {name: task.goal.box.get(name, REALS) for name in sorted(task.integral.variables)}
    key = ("partition", task.integral, task.name, str(box))
    if key not in task.search.notes:
        task.search.notes[key] = Partition(task.search, task.integral, task.name, box)
    found: Partition = task.search.notes[key]
    return found


def _is_settled(task: Task, partitions: dict[Term, Partition]) -> bool:
    """Whether the goal holds at the sample points, for all values within the bounds. Raises if it surely fails."""
    cloud = task.search.cloud(task.domain)
    names = sorted(task.goal.variables())
    cloud = Cloud({name: cloud.column(name) for name in names}, cloud.size) if names else Cloud({}, 1)
    columns, values = dict(cloud.columns), {}
    with ctx.workprec(2 * ctx.prec):
        for index, (integral, partition) in enumerate(partitions.items()):
            values[integral] = var(f"#{index}")
            lower, upper = map(cloud, partition.bounds())
            columns[f"#{index}"] = [a.union(b) for a, b in zip(lower, upper, strict=True)]
        cloud = Cloud(columns, cloud.size)
        results = cloud(substitute(task.goal.term, values))
    if len(task.domain.facts) < len(task.goal.facts):  # a condition on an integral: the sample points ignore it
        return all(value > 0 for value in results) or partitions[task.integral].error < -10 * (1 + task.search.effort)
    if wrong := [row for row, value in enumerate(results) if value < 0]:
        row = min(wrong, key=lambda row: results[row].mid())
        point = {name: Interval(*[exact(cloud.column(name)[row])] * 2) for name in names}
        task.search.notes.setdefault("suspects", []).append(point)
        raise DeadEndError
    return all(_seems_true(value, task.goal.strict) for value in results)


def _seems_true(value: arb, strict: bool) -> bool:
    return bool(value > 0 or (not strict and value >= 0))


def plan(task: Task, pieces: list[Piece]) -> Plan:
    models = [(index, *piece.model) for index, piece in enumerate(pieces) if piece.model]
    near = [piece.near for piece in pieces if piece.near]
    start, stop = (any(end.point is limit for end, _ in near) for limit in (task.start, task.stop))
    provers: dict[Term, Prover] = {}
    for end, sandwich in near:
        terms = [*task.gaps(sandwich.primitives), *(apply("abs", primitive) for primitive in sandwich.primitives)]
        for term, form in zip(terms, (*sandwich.gaps, None, None), strict=True):
            provers[term] = partial(end.prove, task.search, fuel=task.fuel, form=form)
    cuts, pairs = [piece.stop for piece in pieces[:-1]], [sandwich.primitives for _, sandwich in near]
    return Plan(cuts, pairs, models, (start, stop), is_numeric=True, provers=provers)


def on_smaller_ranges(task: Task, otherwise: Callable[[Task], Attempts]) -> Proof | None:
    """Cut the box of the parameters until quadrature settles each part, or `otherwise` does."""
    search, names = task.search, sorted(task.integral.variables)
    budget = _BOXES * 4**search.effort

    def close(goal: Goal, depth: int) -> Proof | None:
        nonlocal budget
        budget -= 1
        if not search.cloud(goal).size and (empty := _is_empty(search, goal)):
            return empty
        if proof := by_quadrature(replace(task, goal=goal)):
            return proof
        sides = {name: goal.box.get(name, REALS) for name in names}
        is_far = not all(side.bounded for side in sides.values())
        if (
            depth
            and (is_far or depth in _CLOSED_FORM_DEPTHS)
            and (proof := next(filter(None, otherwise(replace(task, goal=goal))), None))
        ):
            return proof
        name = max(names, key=lambda name: sides[name].hi + -sides[name].lo)
        if budget < 0 or depth > (10 + 3 * search.effort) * len(names) or sides[name].lo == sides[name].hi:
            return None
        halves = [lambda half: close(half, depth + 1)] * 2
        return search.step(goal, task.fuel, rules.split, name, cut_point(sides[name]), then=halves)

    return close(task.goal, 0)


def _is_empty(search: Search, goal: Goal) -> Proof | None:
    steps = (search.step(goal, 0, rules.absurd, index) for index in range(len(goal.facts)))
    return next(filter(None, steps), None)
