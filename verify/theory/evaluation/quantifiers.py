"""Deciding `forall`: exactly where the cases are finite or linear, and otherwise by looking for a counterexample."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from math import ceil, floor
from typing import Any

from verify.kernel.logic import terms as tm
from verify.kernel.logic.terms import FALSE, TRUE, Term
from verify.kernel.logic.types import NAT, REAL, LogicError, Type, within
from verify.theory.evaluation.library import library_name
from verify.theory.evaluation.linear import Linear, Unknown, for_all_unknowns
from verify.theory.evaluation.numbers import RATIONAL, Number
from verify.theory.evaluation.trials import Search
from verify.theory.evaluation.truth import Doubt, Truth, UndecidedError, choose, conjunction
from verify.theory.evaluation.values import MAX_WORK, Context, merged
from verify.theory.shapes import spine

Predicate = Callable[[Any], Truth]
Range = tuple[Term, Callable[[Any], Sequence[Any]]]  # a term, and the values that its value leaves for a variable
MAX_CASES, MAX_SAMPLES = 4096, 32


def unfolded(statement: Term) -> Term:
    """The statement, with a definition at its head written out unless it is recursive or the library's."""
    head, args = spine(statement)
    if head.op != "def" or len(head.args) > 1 or library_name(head):
        return statement
    try:
        return unfolded(tm.apply(head.args[0], *args))
    except LogicError:  # too large to write out
        return statement


def ranges(statement: Term, wanted: bool, x: Term) -> Iterator[Range]:
    """Finite ranges, each of which holds every x at which the statement has the wanted truth value."""
    if x not in statement.free:
        return
    head, args = spine(statement := unfolded(statement))
    if statement.op == "if":
        test, first, second = statement.args
        for outcome, taken, other in ((True, first, second), (False, second, first)):
            if other is (FALSE if wanted else TRUE):
                yield from ranges(test, outcome, x)
                yield from ranges(taken, wanted, x)
    elif statement.op in (">=", "=") and (slope := tm.monomials(statement.args[0]).get((x,))):
        root = tm.sub(x, tm.mul(tm.number(1 / slope), statement.args[0]))
        if x not in root.free and statement.op == "=" and wanted and within(root.type, x.type):
            yield root, lambda value: [value]
        elif x not in root.free and x.type is NAT and wanted == (statement.op == "=" or slope < 0):
            yield root, partial(_naturals_up_to, wanted)
    elif wanted and statement.op == "same" and x in statement.args:
        other = statement.args[statement.args[0] is x]
        if x not in other.free and within(other.type, x.type):
            yield other, lambda value: [value]
    elif wanted and args[1:] == [x] and x not in args[0].free and statement.args[0].type.args[0] is x.type:
        if library_name(head) == "member":
            yield args[0], tuple
        elif library_name(head) == "possible":
            yield args[0], lambda distribution: list(dict.fromkeys(outcome for _, outcome in merged(distribution)))


def range_of(predicate: Term) -> tuple[Term, Callable[[Any], Sequence[Any]], Term] | None:
    """A range outside which it holds, and the predicate without a guard `x < bound` or `x in bound` for that range."""
    x = tm.var("#quantified", predicate.type.args[0])
    if not (found := next(ranges(tm.apply(predicate, x), False, x), None)):
        return None
    if predicate.op == "fun" and (body := predicate.args[0]).op == "if":
        guard, first, second = tm.apply(tm.make("fun", x.type, body.args[:1]), x), *body.args[1:]
        (head, args), bound = spine(guard), found[0]
        if second is TRUE and library_name(head) in ("member", "possible") and args == [bound, x]:
            return *found, tm.make("fun", x.type, [first])
        if first is TRUE and x.type is bound.type is NAT and guard is tm.compare(x, ">=", bound):
            return *found, tm.make("fun", x.type, [second])
    return *found, predicate


def _naturals_up_to(inclusive: bool, limit: Number) -> range:
    if type(limit) not in RATIONAL or limit > MAX_WORK:
        raise UndecidedError("the bound of a natural number is too large, or not rational")
    return range(floor(limit) + 1 if inclusive else ceil(limit))


def attempt(predicate: Predicate, value: Any) -> Truth:
    try:
        return predicate(value)
    except UndecidedError as error:
        return Doubt(str(error))


def _over_items(context: Context, predicate: Predicate, items: Sequence[Any]) -> Truth:
    context.spend(len(items))
    return conjunction(attempt(predicate, item) for item in items)


def over_type(context: Context, predicate: Predicate, kind: Type) -> Truth:
    if kind is NAT:
        return _over_naturals(context, predicate)
    truth = conjunction(_cases(Search(context, symbolic=True), predicate, kind))
    if type(truth) is Doubt and truth.guess is None and _holds_reals(kind):
        return conjunction(_cases(Search(context), predicate, kind))
    return truth


def _holds_reals(kind: Type) -> bool:
    return kind is REAL or any(map(_holds_reals, kind.args))


def _only_sampled(kind: Type) -> Doubt:
    return Doubt(f"a quantifier over {kind} was only sampled", guess=True)


def _over_naturals(context: Context, predicate: Predicate) -> Truth:
    """All large numbers are one case, if each is only compared with known numbers. The comparisons say how large."""
    large = Unknown()
    tail = attempt(predicate, Linear({large: 1}))
    if tail is False:
        return False
    if type(tail) is not Doubt and large.threshold <= MAX_CASES:
        return conjunction([_over_items(context, predicate, range(large.threshold)), tail])
    edge = {max(large.threshold - 1, 0), large.threshold}
    return conjunction([_over_items(context, predicate, sorted({*range(context.small), *edge})), _only_sampled(NAT)])


def _cases(search: Search, predicate: Predicate, kind: Type) -> Iterator[Truth]:
    samples = 0
    for trial in islice(search, MAX_CASES + 1):
        search.context.spend(1)
        truth = attempt(predicate, trial.value(kind))
        try:
            truth = for_all_unknowns(choose(conjunction(trial.assumed), truth, True), trial)
        except UndecidedError as error:
            truth = Doubt(str(error))
        yield truth
        samples += trial.is_sampled or not search.symbolic or type(truth) is Doubt
        if samples >= MAX_SAMPLES:
            break
    if samples or not search.is_finished:
        yield _only_sampled(kind)
