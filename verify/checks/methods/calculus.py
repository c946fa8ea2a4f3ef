"""Printed derivatives, and the shape of piecewise functions.

This file is trusted. The kernel's logic has no calculus, so it confirms each goal here, but not that they suffice.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise

from verify import prover
from verify.checks.authoring.kinds import Derivative, Shape
from verify.checks.methods.deduction import Context, Failed, Session, definedness, look_for_counterexample
from verify.checks.verdicts import Outcome
from verify.errors import InputError
from verify.kernel.reals.calculus import RejectedError, derivative
from verify.kernel.reals.identity import identical
from verify.kernel.reals.terms import ZERO, Relation, Term, apply, substitute, subterms, var

_KINKS = ("min", "max", "abs", "if")


def _context(check: Derivative | Shape, session: Session) -> Context:
    declared = {*dict(check.symbols), check.variable}
    scope = session.scope.within(declared, check.let)
    hypotheses, known = scope.domain(check.where, declared)
    return Context(scope, known, hypotheses)


@contextmanager
def _own_formulas() -> Iterator[None]:
    """Goals on formulas that this file makes up. When one fails, that says nothing against the author's."""
    try:
        yield
    except Failed as failure:
        detail = f"the toolkit's own formula does not settle it: {failure.outcome.detail}"
        raise Failed(replace(failure.outcome, verdict="undecided", detail=detail)) from None


def _branch(node: Term, context: Context, session: Session) -> Term:
    """The one branch that a kink or a jump takes throughout the domain."""
    if node.op == "if":
        sign, first, second = node.args
    elif node.op == "abs":
        sign, first, second = node.args[0], node.args[0], -node.args[0]
    else:
        first, second = node.args
        sign = first - second if node.op == "max" else second - first
    above = session.holds((Relation(sign, ">=", ZERO),), context)
    below = session.holds((Relation(sign, "<=", ZERO),), context)
    if above and not below:
        return first
    if below and not above and (node.op != "if" or session.holds((Relation(node, "==", second),), context)):
        return second
    problem = f"{prover.to_text(node)[:200]} does not stay on one branch; cut the range at the join"
    raise Failed(Outcome("undecided", context.label + problem))


def _smooth(term: Term, name: str, context: Context, session: Session) -> Term:
    """A term without kinks in `name` that equals `term` throughout the domain. Outer choices are made first."""
    while kinks := [n for n in subterms(term) if n.op in _KINKS and name in n.variables]:
        term = substitute(term, {kinks[-1]: _branch(kinks[-1], context, session)})
    powers = [n for n in subterms(term) if n.op == "power"]
    for node in reversed(powers):
        term = substitute(term, {node: apply("exp", node.args[1] * apply("log", node.args[0]))})
    return term


def _derivatives(term: Term, name: str, order: int) -> list[Term]:
    """The kernel's derivatives, from the first on. Each is right where it and those before it have values."""
    try:
        slope = derivative(term, name)
    except RejectedError as error:
        raise Failed(Outcome("undecided", str(error))) from None
    return [slope, *(_derivatives(slope, name, order - 1) if order > 1 else ())]


def _require_interval(name: str, context: Context, session: Session) -> None:
    """A branch gives the derivative only where it holds along a stretch of the variable, not at a lone point."""
    ends: dict[bool, list[Term]] = {True: [], False: []}
    for term, _ in (fact for relation in context.facts for fact in relation.facts() if name in fact[0].variables):
        try:
            slope = derivative(term, name)
        except RejectedError:
            slope = term
        if slope.op != "const" or slope is ZERO or definedness([term]):
            raise Failed(Outcome("undecided", f"for a function with kinks, `where` must give plain bounds on {name}"))
        ends[slope.value > 0].append(-substitute(term, {var(name): ZERO}) / slope)
    if not session.holds(tuple(Relation(low, "<", high) for low in ends[True] for high in ends[False]), context):
        raise Failed(Outcome("undecided", f"the range of {name} may be a single point, where no branch gives a slope"))


def compare_derivative(check: Derivative, session: Session) -> str:
    """sympy derives, the kernel confirms that against its own derivative, and then compares it with the printed one."""
    context = _context(check, session)
    function, printed = context.term(check.function), context.term(check.printed)
    if session.dry:
        return ""
    session.require_defined([function], context, "statement")
    smooth = _smooth(function, check.variable, context, session)
    if any(node.op in _KINKS and check.variable in node.variables for node in subterms(function)):
        _require_interval(check.variable, context, session)
    slopes = _derivatives(smooth, check.variable, check.order)
    own, goal = slopes[-1], (Relation(slopes[-1], "==", printed),)
    try:
        with _own_formulas():
            session.require_defined(slopes, context)
            _confirm_with_sympy(smooth, own, check, context, session)
    except Failed:
        look_for_counterexample(definedness([printed]), context, session)
        look_for_counterexample(goal, context.given(definedness(slopes)), session)
        raise
    session.reject_vacuous(session.require(goal, context, breaks="statement", final=True))
    return "derived by sympy and by the kernel"


def _confirm_with_sympy(function: Term, own: Term, check: Derivative, context: Context, session: Session) -> None:
    converted = prover.to_sympy(function)
    for symbol in (s for s in converted.free_symbols if s.name == check.variable):
        derived = prover.from_sympy(converted.diff(symbol, check.order))
        if not identical(own, derived):
            session.require((Relation(own, "==", derived),), context, "sympy's derivative")


def _relation_at_end(shape: str, is_left: bool, is_join: bool) -> str:
    """How a function of this shape must compare, at an end of a piece, with its limit from within the piece."""
    if shape in ("nondecreasing", "nonincreasing"):
        return "<=" if is_left == (shape == "nondecreasing") else ">="
    return "==" if is_join else "<=" if shape == "concave" else ">="


def prove_shape(check: Shape, session: Session) -> str:
    """The shape holds if each piece has it, any jump suits it and, for curvature, the slopes at joins are ordered."""
    outer = _context(check, session)
    name, x = check.variable, var(check.variable)
    if any(name in r.left.variables | r.right.variables for r in outer.facts):
        raise InputError(f"the points give the range of {name}; `where` is for parameters")
    function = outer.term(check.function)
    fixed = replace(outer, known=outer.known - {name})
    points = [
        None if (index, text) in ((0, "-inf"), (len(check.points) - 1, "inf")) else fixed.term(text)
        for index, text in enumerate(check.points)
    ]
    if session.dry:
        return ""
    curved = check.shape in ("concave", "convex")
    sign = "<=" if check.shape in ("concave", "nonincreasing") else ">="
    pieces = list(zip(pairwise(points), pairwise(check.points), strict=True))
    for (left, right), (left_text, right_text) in pieces:  # first, or a witness might lie outside the range
        if left is not None and right is not None:
            session.require((Relation(left, "<", right),), fixed, f"{left_text} < {right_text}", "guidance")
    slope_before = None
    for (left, right), (left_text, right_text) in pieces:
        ends = [(a, b) for a, b in ((left, x), (x, right)) if a is not None and b is not None]
        label = f"from {left_text} to {right_text}, "
        closed = outer.given([Relation(a, "<=", b) for a, b in ends], label)
        inside = outer.given([Relation(a, "<", b) for a, b in ends], label)
        session.require_defined([function], closed, "statement")
        piece = _smooth(function, name, inside, session)
        slopes = _derivatives(piece, name, 2 if curved else 1)
        goal = (Relation(slopes[-1], sign, ZERO),)
        what = f"the sign of the {'second ' if curved else ''}derivative"
        try:
            with _own_formulas():
                session.require_defined([piece], closed)
                session.require_defined(slopes, inside)
        except Failed:
            look_for_counterexample(goal, inside.given(definedness([piece, *slopes])), session, what)
            raise
        for end in (end for end in (left, right) if end is not None and piece is not function):
            op = _relation_at_end(check.shape, is_left=end is left, is_join=end in points[1:-1])
            meets = Relation(substitute(function, {x: end}), op, substitute(piece, {x: end}))
            session.require((meets,), fixed, f"{label}the value at an end", "statement")
        session.reject_vacuous(session.require(goal, inside, what, "statement", final=True))
        if curved and slope_before is not None and left is not None:
            after, before = substitute(slopes[0], {x: left}), substitute(slope_before, {x: left})
            with _own_formulas():
                session.require_defined([after, before], fixed)
            session.require((Relation(after, sign, before),), fixed, f"the slopes at the join {left_text}", "statement")
        slope_before = slopes[0]
    return "on each piece and across the joins" if len(points) > 2 else "by the sign of a derivative"
