"""The rules of inference. Nothing else makes a `Theorem`, and each rule's docstring says why it is sound."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from functools import lru_cache, wraps
from typing import Any, ParamSpec

from verify.kernel.logic import reals
from verify.kernel.logic import terms as tm
from verify.kernel.logic.terms import EMPTY, FALSE, ONE, TRUE, ZERO, Term
from verify.kernel.logic.types import BOOL, NAT, LogicError, Sealed, Type, require
from verify.kernel.reals import certificate
from verify.kernel.reals.calculus import RejectedError


class Theorem(Sealed):
    """If the axioms always hold, then the claim holds wherever the hypotheses do.

    "Always" and "wherever" range over all types for the type variables, and all values for the free variables.
    """

    __slots__ = ("axioms", "claim", "hypotheses", "inputs", "rule")
    claim: Term
    hypotheses: frozenset[Term]
    axioms: frozenset[Term]
    rule: str  # with `inputs`, how it was made, so that the proof can be saved
    inputs: tuple[Any, ...]


Conclusion = tuple[Term, Iterable[Term]]  # a claim and its hypotheses
RULES: dict[str, Callable[..., Theorem]] = {}
_Inputs = ParamSpec("_Inputs")


def _axioms_of(inputs: tuple[Any, ...]) -> frozenset[Term]:
    """Those of all theorems among the inputs of a rule. Other inputs are complete terms, types or text."""
    axioms: frozenset[Term] = frozenset()
    for given in inputs:
        for item in given if type(given) is tuple else (given,):
            if type(item) is Theorem:
                axioms = axioms | item.axioms if axioms else item.axioms
            elif type(item) is Term:
                require(not item.loose, "a term is incomplete")
            else:
                require(type(item) in (Type, str), "a stray input")
    return axioms


def _rule(function: Callable[_Inputs, Conclusion]) -> Callable[_Inputs, Theorem]:
    @wraps(function)
    def checked(*inputs: _Inputs.args, **named: _Inputs.kwargs) -> Theorem:
        require(not named, "a stray input")
        axioms = _axioms_of(inputs)
        claim, hypotheses = function(*inputs, **named)
        require(claim.type is BOOL, "a claim must be a statement")
        rule = function.__name__
        if rule == "axiom":
            axioms = frozenset([claim])
        return Theorem._sealed(claim=claim, hypotheses=frozenset(hypotheses), axioms=axioms, rule=rule, inputs=inputs)

    RULES[function.__name__] = checked
    return checked


def _require_arbitrary(x: Term, statements: Iterable[Term]) -> None:
    require(x.op == "var" and not any(x in p.free for p in statements), "the variable is not arbitrary")


@_rule
def axiom(p: Term) -> Conclusion:
    """p is recorded among the axioms of this theorem, and of every theorem that uses it."""
    return p, ()


@_rule
def assume(p: Term) -> Conclusion:
    """p holds where p holds."""
    return p, [p]


@_rule
def discharge(p: Term, theorem: Theorem) -> Conclusion:
    """Where p fails the implication is true, and where p holds the theorem applies."""
    return tm.implies(p, theorem.claim), theorem.hypotheses - {p}


@_rule
def generalize(x: Term, theorem: Theorem) -> Conclusion:
    """The hypotheses say nothing about x, so the claim holds whatever x is."""
    _require_arbitrary(x, theorem.hypotheses)
    return tm.forall([x], theorem.claim), theorem.hypotheses


@_rule
def specialize(theorem: Theorem, value: Term) -> Conclusion:
    """Every term has a value in its type."""
    require(theorem.claim.op == "all", "the claim is not universal")
    return tm.apply(theorem.claim.args[0], value), theorem.hypotheses


@_rule
def choose_types(theorem: Theorem, variables: tuple[Type, ...], chosen: tuple[Type, ...]) -> Conclusion:
    """What holds for all types holds for the chosen ones."""
    require(len(variables) == len(chosen), "each type variable needs one type")
    choices = tuple(zip(variables, chosen, strict=True))
    return tm.with_types(theorem.claim, choices), [tm.with_types(p, choices) for p in theorem.hypotheses]


@_rule
def rewrite(equation: Theorem, old: Term, new: Term, theorem: Theorem) -> Conclusion:
    """Equal terms have one value. As p is the equation p = true, this includes modus ponens."""
    relates = equation.claim is tm.equal(old, new) or equation.claim is tm.equal(new, old)
    require(relates, "the equation does not relate these terms")
    return tm.replace(theorem.claim, old, new), equation.hypotheses | theorem.hypotheses


def unfolding(term: Term) -> Term | None:
    """What a definition gives for a constant, or for a recursive one at 0, n + 1, [] or x :: L."""
    if term.op == "def" and len(term.args) == 1:
        return term.args[0]
    if term.op != "apply" or term.args[0].op != "def" or len(term.args[0].args) != 2:
        return None
    constant, argument = term.args
    base, step = constant.args
    if argument in (ZERO, EMPTY):
        return base
    if argument.op == "cons":
        head, tail = argument.args
        return tm.apply(step, tail, tm.apply(constant, tail), head)
    if argument.type is NAT and (before := tm.sub(argument, ONE)).type is NAT:
        return tm.apply(step, before, tm.apply(constant, before))
    return None


@_rule
def unfold(term: Term) -> Conclusion:
    """By the recursion theorem, exactly one function meets the equations of a definition."""
    if (value := unfolding(term)) is None:
        raise LogicError("no definition applies")
    return tm.equal(term, value), ()


@_rule
def induction(n: Term, p: Term, base: Theorem, step: Theorem) -> Conclusion:
    """p holds at 0, and passes from n to n + 1 under hypotheses that say nothing else about n."""
    _require_arbitrary(n, step.hypotheses - {p})
    require(n.type is NAT and base.claim is tm.replace(p, n, ZERO), "this is not the base case")
    require(step.claim is tm.replace(p, n, tm.add(n, ONE)), "this is not the inductive step")
    return p, base.hypotheses | (step.hypotheses - {p})


@_rule
def list_induction(head: Term, tail: Term, p: Term, base: Theorem, step: Theorem) -> Conclusion:
    """p holds for the empty list, and passes from any tail to that tail with any head."""
    _require_arbitrary(tail, step.hypotheses - {p})
    _require_arbitrary(head, step.hypotheses | {p})
    require(tail.type.name == "list" and tail.type.args[0] is head.type, "the head does not range over all items")
    require(base.claim is tm.replace(p, tail, EMPTY), "this is not the base case")
    require(step.claim is tm.replace(p, tail, tm.cons(head, tail)), "this is not the inductive step")
    return p, base.hypotheses | (step.hypotheses - {p})


@_rule
def natural(n: Term) -> Conclusion:
    """No natural number is negative."""
    require(n.type is NAT, "not a natural number")
    return tm.sign(">=", n), ()


def comparison(claim: Term) -> tuple[Term, str] | None:
    """The claim as (p, op), meaning `p op 0`. A whole number above 0 is at least 1."""
    if claim.op in (">=", "="):
        return claim.args[0], claim.op
    if claim.op != "if" or claim.args[1:] != (FALSE, TRUE) or claim.args[0].op != ">=":
        return None
    p = tm.sub(ZERO, claim.args[0].args[0])
    whole = all(c.q == 1 and all(atom.type is NAT for atom in atoms) for atoms, c in tm.monomials(p).items())
    return (tm.sub(p, ONE), ">=") if whole else (p, ">")


@_rule
def combine(facts: tuple[Theorem, ...], weights: tuple[Term, ...]) -> Conclusion:
    """A weighted sum of comparisons, in which inequalities have positive constant weights, is again true."""
    require(len(facts) == len(weights), "each fact needs one weight")
    summands, ops = [], set()
    for fact, weight in zip(facts, weights, strict=True):
        if (found := comparison(fact.claim)) is None:
            raise LogicError("a fact is not a comparison")
        p, op = found
        require(op == "=" or (tm.constant_value(weight) or 0) > 0, "an inequality needs a positive constant weight")
        summands.append(tm.mul(weight, p))
        ops.add(op)
    op = ">" if ">" in ops else ">=" if ">=" in ops else "="
    return tm.compare(tm.add(*summands), op, ZERO), [p for fact in facts for p in fact.hypotheses]


@lru_cache(maxsize=1 << 12)
def _accepted(text: str) -> Any:
    try:
        evidence = json.loads(text)
        require(certificate.check(evidence) == "proved", "the certificate is not of a proof")
    except (RejectedError, json.JSONDecodeError) as error:
        raise LogicError(f"the certificate is rejected: {error}") from None
    return evidence


@_rule
def certified(text: str) -> Conclusion:
    """The kernel of the reals accepts this certificate, so its statement holds wherever its conditions do."""
    statement, conditions = certificate.relations(_accepted(text))
    return tm.both(*map(reals.holds, statement)), map(reals.holds, conditions)


@_rule
def translate(term: Term) -> Conclusion:
    """If a number's formula has a value, so do the parts that it needs, and it is computed as the number is."""
    translation = reals.Translation()
    formula = translation.formula(term)
    same = tm.equal(reals.value(formula, translation.atom), term)
    return tm.implies(reals.has_value(formula, translation.atom), same), ()


@_rule
def compose(call: Term) -> Conclusion:
    """If its arguments have values, a formula has one at them exactly when it has one with them written in."""
    require(call.op == "has_value", "expected the statement that a formula has a value")
    translation = reals.Translation()
    arguments = [reals.has_value(translation.formula(arg), translation.atom) for arg in call.args]
    written_in = reals.has_value(translation.composed(call), translation.atom)
    return tm.implies(tm.both(*arguments), tm.equal(call, written_in)), ()
