"""The goals behind each verdict on a statement."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from verify.kernel.reals.calculus import RejectedError
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.terms import BINDERS, Fact, Relation, Term, apply, is_whole, substitute, var

MAX_WAYS = 1000  # each level of nested integrals doubles the ways to have no value


def facts_of(relations: Sequence[Relation]) -> list[Fact]:
    return [fact for relation in relations for fact in relation.facts()]


def proof_goals(statement: Sequence[Relation], where: Sequence[Relation]) -> list[Goal]:
    """Every link of the statement, on the domain where all conditions hold."""
    return [Goal(*fact).assuming(facts_of(where)) for fact in facts_of(statement)]


def failures(term: Term, point: Mapping[Term, Term], seen: set[Term]) -> Iterator[list[Fact]]:
    """Lists of facts, each of which shows that `term` has no value. `point` picks a place inside each binder."""
    if term in seen:
        return
    seen.add(term)
    op, args = term.op, term.args
    for arg in args[:1] if op == "if" else args[2:] if op in BINDERS else args:
        yield from failures(arg, point, seen)
    if op == "if":
        for condition, part in (((args[0], False), args[1]), ((-args[0], True), args[2])):
            yield from ([condition, *facts] for facts in failures(part, point, set()))
    elif op == "integral" and (x := point.get(args[1])):
        inside = list(islice(failures(substitute(args[0], {args[1]: x}), point, set()), MAX_WAYS))
        for low, high in (args[2:], args[:1:-1]):
            if low.op != "inf" and high.op != "-inf":
                between = [(x - low, True)] if low.op != "-inf" else []
                between += [(high - x, True)] if high.op != "inf" else []
                yield from (between + facts for facts in inside)
    elif op in ("sum", "prod"):
        yield from ([(limit - apply("floor", limit), True)] for limit in args[2:] if limit.op != "inf")
        if k := point.get(args[1]):
            between = [is_whole(k), (k - args[2], False), *([] if args[3].op == "inf" else [(args[3] - k, False)])]
            yield from (between + facts for facts in failures(substitute(args[0], {args[1]: k}), point, set()))
    elif op in ("log", "loggamma", "polygamma"):
        yield [(-args[-1], False)]
    elif op == "lambertw":
        yield [(-args[0] - apply("exp", -1), True)]
    elif op in ("pow", "power"):
        if op == "power" or args[1].value <= 0:
            yield [(args[0], False), (-args[0], False), (-args[1], False)]
        if op == "pow" and args[1].value.q != 1:
            yield [(-args[0], True)]


def witness_goals(
    statement: Sequence[Relation], where: Sequence[Relation], verdict: str, witness: Mapping[str, Term]
) -> list[list[Goal]]:
    """Alternatives: the goals of any one show that the witness is in the domain, and `refuted` or `undefined` there."""
    point = {var(name): value for name, value in witness.items()}
    links, premises = ([(substitute(h, point), strict) for h, strict in facts_of(part)] for part in (statement, where))
    values = [(apply("abs", value), False) for value in witness.values()]
    if any(term.variables for term, _ in (*links, *premises, *values)):
        raise RejectedError("the witness must give every variable a constant value")
    if verdict == "refuted":
        ways = [[(-term, not strict)] for term, strict in links]
    else:
        ways = list(islice((facts for term, _ in links for facts in failures(term, point, set())), MAX_WAYS))
    return [[Goal(*fact) for fact in (*values, *premises, *way)] for way in ways]
