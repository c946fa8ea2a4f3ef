"""Finds the instances of a general fact that the terms of a problem suggest."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cache

from verify.kernel.logic import rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import Theorem
from verify.kernel.logic.terms import Term
from verify.kernel.logic.types import REAL, Type, infer, make_type, within
from verify.theory.shapes import ordered, spine, subterms
from verify.theory.tactics import derived

Calls = Mapping[Hashable, Mapping[Term, int]]  # for each head, the terms that have it, and in which round they came
VARIABLE = "variable"


def head_of(term: Term) -> Hashable | None:
    """What a pattern and a term must share to be worth matching."""
    if term.op == "value":
        return term.data  # type: ignore[no-any-return]
    head = spine(term)[0]
    return None if term.op != "apply" else head.data if head.op == "def" else head


def open_types(term: Term) -> list[Type]:
    return sorted((kind for kind in term.generic if kind.name.startswith("'?")), key=str)


@cache
def as_pattern(claim: Term) -> Theorem:
    """A lemma as an axiom, with its type variables renamed so that they differ from those of the goal."""
    generic = sorted(claim.generic, key=str)
    return with_choices(rules.axiom(claim), {kind: make_type(f"'?{kind.name[1:]}") for kind in generic})


def with_choices(theorem: Theorem, choices: Mapping[Type, Type]) -> Theorem:
    return rules.choose_types(theorem, tuple(choices), tuple(choices.values())) if choices else theorem


def at(theorem: Theorem, *values: Term) -> Theorem:
    """A general fact at these values, which also decide its open types."""
    choices: dict[Type, Type] = {}
    for hole, value in zip(_patterns(theorem.claim)[0], values, strict=False):
        infer(hole.type, value.type, choices)
    theorem = with_choices(theorem, {kind: choices[kind] for kind in open_types(theorem.claim) if kind in choices})
    return derived.specialize(theorem, *values)


@cache
def _patterns(claim: Term) -> tuple[list[Term], list[Term]]:
    """The variables of the leading quantifiers, and the calls in the body that mention some, or an open type."""
    holes: list[Term] = []
    while claim.op == "all":
        holes.append(tm.var(f"#hole{len(holes)}", claim.args[0].type.args[0]))
        claim = tm.apply(claim.args[0], holes[-1])
    calls = {term for term in subterms(claim) if head_of(term) and spine(term)[0] not in holes}
    calls -= {call.args[0] for call in calls if call.op == "apply"}
    return holes, [call for call in ordered(calls) if call.free.intersection(holes) or open_types(call)]


def match_types(pattern: Term, term: Term, choices: dict[Type, Type]) -> bool:
    """Chooses the open types where the shapes agree. False if two definitions differ."""
    if pattern.op == "apply" and spine(pattern)[0].op == "def" and head_of(pattern) != head_of(term):
        return False
    infer(pattern.type, term.type, choices)
    if pattern.op == term.op and pattern.op in ("apply", "fun", "if", "pair", "cons"):
        return all(match_types(a, b, choices) for a, b in zip(pattern.args, term.args, strict=True))
    return True


def match(
    pattern: Term, term: Term, holes: Sequence[Term], found: dict[Term, Term], opened: Sequence[Term] = ()
) -> bool:
    """Fills holes where the shapes agree. It may be wrong about the rest: a useless instance does no harm."""
    if not pattern.free.intersection(holes):
        return True
    head, args = spine(pattern)
    if head in holes:
        if set(args) <= set(opened) and not term.loose:
            value = tm.fun(args, term)
            if within(value.type, head.type) and not value.free.intersection(opened):
                return found.setdefault(head, value) is value
        return True
    if pattern.op in ("add", "mul") and within(term.type, REAL):
        unknown = [item for item in tm.monomials(pattern).items() if any(a.free.intersection(holes) for a in item[0])]
        if len(unknown) == 1 and len(unknown[0][0]) == 1:
            (atom,), c = unknown[0]
            return match(atom, tm.add(atom, tm.mul(tm.number(1 / c), tm.sub(term, pattern))), holes, found, opened)
    if pattern.op == "fun" and term.type.args[:1] == (pattern.data,) and not (term.loose or pattern.loose):
        x = tm.var(f"#open{len(opened)}", pattern.data)
        return match(tm.apply(pattern, x), tm.apply(term, x), holes, found, (*opened, x))
    if pattern.op == "pair" and term.type.name == "*":
        return all(match(a, b, holes, found, opened) for a, b in zip(pattern.args, tm.parts(term), strict=True))
    if pattern.op in ("value", "if", "cons") and (term.op, term.data) == (pattern.op, pattern.data):
        return all(match(a, b, holes, found, opened) for a, b in zip(pattern.args, term.args, strict=True))
    if pattern.op != "apply":
        return True
    other, values = spine(term)
    agree = other is head and len(args) == len(values)
    return agree and all(match(a, b, holes, found, opened) for a, b in zip(args, values, strict=True))


@cache
def _bindings(claim: Term, pattern: Term, term: Term) -> dict[Term, Term]:
    found: dict[Term, Term] = {}
    return found if match(pattern, term, _patterns(claim)[0], found) else {}


def type_instances(claim: Term, calls: Calls) -> Iterator[dict[Type, Type]]:
    """Choices for all open types, each from one call of the problem."""
    wanted = open_types(claim)
    for pattern in _patterns(claim)[1]:
        for call in calls.get(head_of(pattern), {}):
            choices: dict[Type, Type] = {}
            if match_types(pattern, call, choices) and choices.keys() >= set(wanted):
                yield {kind: choices[kind] for kind in wanted}


def instances(claim: Term, calls: Calls) -> list[tuple[tuple[Term, ...], int]]:
    """Values for the leading quantifiers, each with the round of the calls that suggested them.

    One call that gives every value is best. Failing that, two calls are joined, or calls and plain variables.
    """
    holes, patterns = _patterns(claim)
    rows = [(_bindings(claim, p, call), age) for p in patterns for call, age in calls.get(head_of(p), {}).items()]
    rows = [(found, age) for found, age in rows if found]
    if not any(len(found) == len(holes) for found, _ in rows):
        variables = calls.get(VARIABLE, {}).items()
        rows += [({hole: x}, age) for x, age in variables for hole in holes if x.type is hole.type]
        rows = list({frozenset(found.items()): (found, age) for found, age in reversed(rows)}.values())
        rows += [(a | b, max(x, y)) for a, x in rows for b, y in rows if a | b == b | a]
    return [(tuple(found[hole] for hole in holes), age) for found, age in rows if len(found) == len(holes)]


def first_call(claim: Term, name: str) -> Term:
    """The definition of this name as the claim uses it."""
    return next(term for term in ordered(subterms(claim)) if term.op == "def" and term.data == name)
