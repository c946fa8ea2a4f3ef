"""A term that fades at infinity by cancellation, as the error of a series does: Taylor's theorem in t = 1/x."""

from functools import partial

from flint import fmpq

from verify.kernel.reals import rules
from verify.kernel.reals.calculus import derivative
from verify.kernel.reals.enclosure import Evaluation
from verify.kernel.reals.goals import Goal
from verify.kernel.reals.identity import normal
from verify.kernel.reals.integration.rules import asymptotic
from verify.kernel.reals.intervals import INF, REALS, Interval
from verify.kernel.reals.terms import ZERO, Term, apply, const, substitute, subterms, var
from verify.prover.search import Attempts, Proof, Prover, Search, quick_arithmetic
from verify.prover.suggestions.algebra import factors, simplified
from verify.prover.tactics.discrete.steps import SPECIAL, fresh, later, nodes
from verify.prover.tactics.forms.comparisons import equal_by_comparing
from verify.prover.tactics.forms.kinks import KINKS

_MAX_ORDER = 14
_AT_0 = Interval(fmpq(0), fmpq(0))


def by_its_order(search: Search, goal: Goal, fuel: int) -> Attempts:
    """Very far out, the orders of growth of the summands may show the sign."""
    for name in goal.term.variables if len(goal.term.variables) == 1 else ():
        if (lo := goal.box.get(name, REALS).lo) > 2**40:
            yield search.step(goal, fuel, asymptotic, name, apply("inf"), True, 1 / lo)


def at_infinity(search: Search, goal: Goal, fuel: int) -> Attempts:
    if len(goal.term.variables) != 1 or nodes(goal.term, (*KINKS, *SPECIAL)):
        return
    [name], t = goal.term.variables, fresh("t", goal)
    lo, hi = goal.box.get(name, REALS)
    inverted = simplified(substitute(goal.term, {var(name): 1 / t}))
    atoms = [node for node in subterms(inverted) if node.variables and _is_atom(node)]
    if hi is not INF or not atoms or any(_is_atom(n) and n.variables for a in atoms for n in subterms(a.args[0])):
        return
    changes = [(atom, _regular(atom, t)) for atom in atoms]
    form = simplified(substitute(inverted, dict(changes)))
    quotients = [
        node for node in subterms(form) if node.op == "pow" and node.args[0].op == "add" and not _is_atom(node)
    ]
    form = simplified(substitute(form, {node: _factored(node.args[0], t, node.args[1].value) for node in quotients}))
    power = min((dict(monomial).get(t, 0) for monomial in normal(form)), default=0)
    if (slopes := _vanishing(simplified(form * t**-power), t)) is None:
        return
    for start in (fmpq(2**k) for k in range(8)):
        width = 1 / max(start, lo)
        near = Goal(inverted, goal.strict).assuming([(t, True), (const(width) - t, False)])
        if search.plausible(near.about(slopes[-1], True)):
            finish = partial(_scaled, search, fuel, t, t**power, slopes)
            lemma = partial(_changed, search, fuel, changes, finish)
            far = partial(_inverted, search, fuel, near, [(t.name, 1 / var(name))], lemma)
            yield (
                far(goal)
                if lo >= start
                else search.step(goal, fuel, rules.split, name, start, then=[later(search, fuel), far])
            )
            return


def _is_atom(node: Term) -> bool:
    return node.op in ("log", "exp", "sin", "cos", "atan") or (node.op == "pow" and node.args[1].value.q > 1)


def _signed_factors(term: Term, t: Term) -> list[tuple[Term, fmpq]]:
    """A constant and factors that are positive for small t > 0, each with its exponent."""
    constant, parts = factors(term)
    starts = {part: _at_0(part, t) for part in parts}
    signs = {part: -1 if start and start.hi < 0 and parts[part] % 1 == 0 else 1 for part, start in starts.items()}
    scale = apply("mul", constant, *(const(signs[part]) ** k for part, k in parts.items() if signs[part] < 0))
    return [(scale, fmpq(1)), *((simplified(signs[part] * part), const(k).value) for part, k in parts.items())]


def _factored(term: Term, t: Term, exponent: fmpq) -> Term:
    return apply("mul", *(base ** (k * exponent) for base, k in _signed_factors(term, t)))


def _regular(atom: Term, t: Term) -> Term:
    """The atom without negative powers of t in its argument."""
    if atom.op == "log":
        return apply("add", *(k * apply("log", base) for base, k in _signed_factors(atom.args[0], t)))
    if atom.op == "pow":
        return _factored(atom.args[0], t, atom.args[1].value)
    return apply(atom.op, _factored(atom.args[0], t, fmpq(1)))


def _at_0(term: Term, t: Term) -> Interval | None:
    return Evaluation({t.name: _AT_0}, 200, quick_arithmetic).plain(term)


def _vanishing(term: Term, t: Term) -> list[Term] | None:
    """The term and its derivatives, up to the first that is not 0 at t = 0, if that one is positive."""
    slopes = [term]
    while (start := _at_0(slopes[-1], t)) and start.lo <= 0 <= start.hi and len(slopes) <= _MAX_ORDER:
        slopes.append(simplified(derivative(slopes[-1], t.name)))
    return slopes if start and start.lo > 0 and len(slopes) > 1 else None


def _inverted(
    search: Search, fuel: int, lemma: Goal, values: list[tuple[str, Term]], then: Prover, goal: Goal
) -> Proof | None:
    return search.step(goal, fuel, rules.instance, lemma.term, lemma.conditions(), values, then=[then])


def _changed(search: Search, fuel: int, changes: list[tuple[Term, Term]], then: Prover, goal: Goal) -> Proof | None:
    if not changes:
        return then(goal)
    (old, new), rest = changes[0], partial(_changed, search, fuel, changes[1:], then)
    if old.op in ("log", "pow"):
        return equal_by_comparing(search, goal, fuel, old, new, rest)
    return search.step(goal, fuel, rules.equal, old.args[0], new.args[0], then=[rest])


def _scaled(search: Search, fuel: int, t: Term, scale: Term, slopes: list[Term], goal: Goal) -> Proof | None:
    def by_signs(known: Goal) -> Proof | None:
        return search.step(known, fuel, rules.signs, [], then=[partial(_from_0, search, fuel, t, slopes)])

    if scale.variables:
        return search.rewritten(goal, fuel, scale * slopes[0], by_signs)
    return _from_0(search, fuel, t, slopes, goal)


def _from_0(search: Search, fuel: int, t: Term, slopes: list[Term], goal: Goal) -> Proof | None:
    def rising(known: Goal) -> Proof | None:
        steps: list[Prover] = [partial(_from_0, search, fuel, t, slopes[1:]), later(search, fuel)]
        return search.step(
            known, fuel, rules.monotone, t.name, ZERO, True, True, [len(known.conditions()) - 1], then=steps
        )

    return search.rewritten(goal, fuel, slopes[0], rising if slopes[1:] else later(search, fuel))
