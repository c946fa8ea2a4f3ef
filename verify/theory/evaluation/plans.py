"""The order in which a statement's variables get their values, and what the premises leave for each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from verify.kernel.logic import terms as tm
from verify.kernel.logic.terms import FALSE, TRUE, Term
from verify.theory.evaluation.compiler import compiled
from verify.theory.evaluation.library import library_name
from verify.theory.evaluation.machine import at_naturals
from verify.theory.evaluation.quantifiers import Range, ranges, unfolded
from verify.theory.evaluation.trials import MAX_LENGTH, Trial
from verify.theory.evaluation.truth import UndecidedError
from verify.theory.evaluation.values import Code, Context, Values
from verify.theory.shapes import spine


@dataclass(frozen=True)
class Step:
    variable: Term
    ranges: Sequence[Range]
    item_ranges: Sequence[Range]  # for the items of a list
    alike: Sequence[Term]  # given functions of the same type, which often meet premises that samples do not

    def value(self, trial: Trial, values: Values) -> Any:
        """None if the premises leave no value."""
        if self.ranges and (options := _narrowest(self.ranges, trial.search.context, values)) is not None:
            return trial.pick(options) if options else None
        if self.item_ranges and (items := _narrowest(self.item_ranges, trial.search.context, values)) is not None:
            return tuple(trial.pick(items) for _ in range(trial.pick(range(MAX_LENGTH + 1)))) if items else ()
        given = trial.pick([None, *self.alike]) if self.alike else None
        return values[given] if given else trial.value(self.variable.type)


def _narrowest(choices: Sequence[Range], context: Context, values: Values) -> Sequence[Any] | None:
    found = []
    for bound, options in choices:
        try:
            found.append(options(compiled(bound)(context, values)))
        except UndecidedError:
            continue
    return min(found, key=len) if found else None


@dataclass(frozen=True)
class Plan:
    variables: Sequence[Term]
    order: Sequence[Step | Code]  # each premise follows its last variable
    conclusion: Term
    relation: str = ""  # ">=", ">" or "=", if the conclusion compares two numbers
    sides: Sequence[Term] = ()
    difference: Term | None = None


@cache
def plan(variables: tuple[Term, ...], premises: tuple[Term, ...], conclusion: Term, givens: frozenset[Term]) -> Plan:
    waiting = [part for premise in premises for part in _conjuncts(at_naturals(premise))]
    conclusion = at_naturals(conclusion)
    declared = list(map(at_naturals, variables))
    others = conclusion.free.union(*(premise.free for premise in waiting)) - givens - set(declared)
    everything = [*sorted(others, key=lambda x: (x.data, x.type.text)), *declared]
    known, left = set(givens) - set(declared), list(everything)
    order: list[Step | Code] = []
    while True:
        order += [compiled(premise) for premise in waiting if premise.free <= known]
        waiting = [premise for premise in waiting if not premise.free <= known]
        if not left:
            return Plan(everything, order, conclusion, *_comparison(conclusion))
        bounds = {x: [found for premise in waiting for found in ranges(premise, True, x)] for x in left}
        items = {x: [found for premise in waiting for found in _item_ranges(premise, x)] for x in left}
        # First comes a variable whose range is known, then one whose range waits for no other.
        x = min(left, key=lambda x: (not _usable(bounds[x], known), bool(bounds[x]), bool(items[x])))
        alike = [given for given in givens & known if given.type is x.type and x.type.name == "->"]
        order.append(Step(x, _usable(bounds[x], known), _usable(items[x], known), sorted(alike, key=lambda y: y.data)))
        known.add(x)
        left.remove(x)


def _usable(choices: Sequence[Range], known: set[Term]) -> list[Range]:
    return [choice for choice in choices if choice[0].free <= known]


def _conjuncts(statement: Term) -> list[Term]:
    if statement.op == "if" and statement.args[1:] != (FALSE, TRUE):
        test, first, second = statement.args
        if FALSE in (first, second):
            parts = (test, first) if second is FALSE else (tm.negate(test), second)
            return [conjunct for part in parts for conjunct in _conjuncts(part)]
    return [statement]


def _item_ranges(premise: Term, items: Term) -> Iterator[Range]:
    """The ranges in a premise `forall x in items. ...`."""
    if items not in premise.free or items.type.name != "list":
        return
    for part in _conjuncts(unfolded(premise)):
        if part.op == "all":
            x = tm.var("#item", part.args[0].type.args[0])
            body = tm.apply(part.args[0], x)
            if body.op == "if" and body.args[2] is TRUE and items.type.args[0] is x.type:
                head, args = spine(body.args[0])
                if library_name(head) == "member" and args == [items, x]:
                    yield from ranges(body.args[1], True, x)


def _comparison(statement: Term) -> tuple[str, Sequence[Term], Term | None]:
    """The normal form keeps only a multiple of the difference. The terms that it adds make one side."""
    is_strict = (opposite := tm.negate(statement)).op == ">="
    if not is_strict and statement.op not in (">=", "="):
        return "", (), None
    number = (opposite if is_strict else statement).args[0]
    largest = max(abs(coefficient) for atoms, coefficient in tm.monomials(number).items() if atoms)
    difference = tm.mul(tm.number((-1 if is_strict else 1) / largest), number)
    added = tm.add(*(tm.mul(tm.number(c), *atoms) for atoms, c in tm.monomials(difference).items() if c > 0))
    return ">" if is_strict else statement.op, (added, tm.sub(added, difference)), difference
