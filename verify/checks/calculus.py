"""Printed derivatives, and the shape of piecewise functions."""

from dataclasses import replace
from itertools import pairwise

from verify import prover
from verify.checks.deduction import Context, Failed, Session, definedness
from verify.checks.methods import Derivative, Shape
from verify.checks.verdicts import Outcome
from verify.errors import InputError
from verify.kernel.calculus import RejectedError, derivative
from verify.kernel.identity import identical
from verify.kernel.terms import ZERO, Relation, Term, apply, substitute, subterms, var

_KINKS = ("min", "max", "abs", "if")


def _context(check: Derivative | Shape, session: Session) -> Context:
    declared = {*dict(check.symbols), check.variable}
    scope = session.scope.within(declared, check.let)
    hypotheses, known = scope.domain(check.where, declared)
    return Context(scope, known, hypotheses)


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


def _differentiate(term: Term, name: str, context: Context, session: Session) -> Term:
    """The kernel's derivative, which has a value throughout the domain."""
    try:
        slope = derivative(term, name)
    except RejectedError as error:
        raise Failed(Outcome("undecided", str(error))) from None
    session.require_defined([slope], context)
    return slope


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
    session.require_defined([function], context)
    own = smooth = _smooth(function, check.variable, context, session)
    if any(node.op in _KINKS and check.variable in node.variables for node in subterms(function)):
        _require_interval(check.variable, context, session)
    for _ in range(check.order):
        own = _differentiate(own, check.variable, context, session)
    derived = prover.to_sympy(smooth)
    for symbol in (s for s in derived.free_symbols if s.name == check.variable):
        derived = prover.from_sympy(derived.diff(symbol, check.order))
        if not identical(own, derived):
            session.require((Relation(own, "==", derived),), context, "sympy's derivative", "guidance")
    session.reject_vacuous(session.require((Relation(own, "==", printed),), context, breaks="statement"))
    return "derived by sympy and by the kernel"


def prove_shape(check: Shape, session: Session) -> str:
    """A continuous function has the shape if each piece has it and, for curvature, the slopes at joins are ordered."""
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
    slope_before = None
    for (left, right), (left_text, right_text) in zip(pairwise(points), pairwise(check.points), strict=True):
        if left is not None and right is not None:
            session.require((Relation(left, "<", right),), fixed, f"{left_text} < {right_text}", "guidance")
        ends = [(a, b) for a, b in ((left, x), (x, right)) if a is not None and b is not None]
        label = f"from {left_text} to {right_text}, "
        closed = outer.given([Relation(a, "<=", b) for a, b in ends], label)
        inside = outer.given([Relation(a, "<", b) for a, b in ends], label)
        piece = _smooth(function, name, inside, session)
        session.require_defined([function, piece], closed)
        for end in (end for end in (left, right) if end is not None and piece is not function):
            meets = Relation(substitute(piece, {x: end}), "==", substitute(function, {x: end}))
            session.require((meets,), fixed, f"{label}continuity at the ends")
        slope = _differentiate(piece, name, inside, session)
        signed = _differentiate(slope, name, inside, session) if curved else slope
        goal = (Relation(signed, sign, ZERO),)
        what = f"the sign of the {'second ' if curved else ''}derivative"
        session.reject_vacuous(session.require(goal, inside, what, "statement"))
        if curved and slope_before is not None and left is not None:
            order = Relation(substitute(slope, {x: left}), sign, substitute(slope_before, {x: left}))
            session.require((order,), fixed, f"the slopes at the join {left_text}", "statement")
        slope_before = slope
    return "on each piece and across the joins" if len(points) > 2 else "by the sign of a derivative"
