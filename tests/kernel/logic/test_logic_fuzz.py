"""Random terms keep their meaning, and random uses of the rules give true theorems. FUZZ_SCALE makes it longer."""

import json
import random
from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import product

import pytest

from verify.kernel.logic import reals, rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.replay import run_table
from verify.kernel.logic.types import BOOL, NAT, REAL, LogicError, within
from verify.kernel.reals.parser import parse_term
from verify.theory.saving import table_of

from .semantics import (
    ANY,
    NATS,
    REALS,
    TYPES,
    UnknownError,
    alike,
    built,
    evaluated,
    inhabits,
    meaning,
    recursion,
    samples,
    tree,
)


def random_values(rng):
    return cache(lambda name, kind: rng.choice(samples(kind)))


def test_constructors_keep_the_meaning_and_the_type(rng, scale):
    compared = 0
    for _ in range(1500 * scale):
        node = tree(rng, kind := rng.choice([*TYPES, BOOL, BOOL, REAL]), 4)
        term, values = built(node), random_values(rng)
        assert within(term.type, kind)
        with suppress(UnknownError):
            value = evaluated(term, values, exact=False)
            assert alike(meaning(node, values), value), node
            assert inhabits(value, term.type), node
            compared += 1
    assert compared > 1300 * scale


def test_a_saved_term_is_made_again(rng, scale):
    for _ in range(200 * scale):
        claim = built(tree(rng, BOOL, 4))
        assert run_table(json.loads(json.dumps(table_of(rules.assume(claim))))).claim is claim


class Attempts:
    """For each rule, inputs that fit it or nearly do."""

    def __init__(self, rng):
        self.rng, self.proved = rng, [rules.natural(tm.var("x", NAT))]

    def term(self, *kinds, depth=2):
        return built(tree(self.rng, self.rng.choice(kinds), self.rng.randint(0, depth)))

    def variable(self, *kinds):
        return tm.var(self.rng.choice("xxy"), self.rng.choice(kinds))

    def theorem(self):
        return self.rng.choice(self.proved) if self.rng.random() < 0.5 else rules.assume(self.term(BOOL))

    def mostly(self, usual, other):
        return usual if self.rng.random() < 0.75 else other

    def comparison(self, x):
        return tm.compare(x, self.rng.choice(["<", "<=", ">", ">=", "=", "!="]), self.term(NAT, REAL, depth=0))

    def axiom(self):
        return [self.term(BOOL)]

    assume = axiom

    def discharge(self):
        theorem = self.theorem()
        return self.rng.choice([self.term(BOOL), *sorted(theorem.hypotheses, key=lambda p: p.key)]), theorem

    def generalize(self):
        return self.variable(BOOL, NAT, REAL, ANY), self.theorem()

    def specialize(self):
        x = self.variable(BOOL, ANY, NAT, REAL)
        universal = self.mostly(rules.assume(tm.forall([x], self.term(BOOL))), self.theorem())
        if self.rng.random() < 0.3:
            universal = rules.generalize(x := self.variable(NAT), rules.natural(x))
        return universal, self.term(self.mostly(x.type, REAL))

    def choose_types(self):
        return self.theorem(), (self.mostly(ANY, NAT),), (self.rng.choice([BOOL, NAT, REAL, REALS]),)

    def rewrite(self):
        old = self.variable(BOOL, NAT, REAL, *TYPES)
        new = self.term(old.type)
        return self.mostly(rules.assume(tm.equal(old, new)), self.theorem()), old, new, self.theorem()

    def unfold(self):
        domain = self.rng.choice([NAT, NATS])
        larger = tm.add(self.term(NAT), tm.ONE) if domain is NAT else tm.cons(self.term(NAT), self.term(NATS))
        call = tm.apply(built(recursion(self.rng, domain, REAL)), self.rng.choice([larger, self.term(domain)]))
        return [self.mostly(call, tm.defined("c", tm.fun([x := self.variable(REAL)], tm.mul(x, x))))]

    def premise(self, wanted, *hypotheses):
        """A theorem that is forced by an axiom, if it is not assumed or about something else."""
        if self.rng.random() < 0.3:
            return self.rng.choice([rules.assume(wanted), self.theorem()])
        if not hypotheses or self.rng.random() < 0.2:
            return rules.axiom(wanted)
        return rules.rewrite(
            rules.assume(*hypotheses), *hypotheses, tm.TRUE, rules.axiom(tm.implies(*hypotheses, wanted))
        )

    def induction(self):
        n = self.variable(self.mostly(NAT, REAL))
        p = self.comparison(n)
        return n, p, self.premise(tm.replace(p, n, tm.ZERO)), self.premise(tm.replace(p, n, tm.add(n, tm.ONE)), p)

    def list_induction(self):
        tail = self.variable(NATS, REALS)
        head = self.variable(self.mostly(tail.type.args[0], NAT))
        rest, before, item = tm.var("rest", tail.type), tm.var("before", REAL), tm.var("item", tail.type.args[0])
        total = tm.defined("total", tm.ZERO, tm.fun([rest, before, item], tm.add(before, self.mostly(item, tm.ONE))))
        size = tm.defined("size", tm.ZERO, tm.fun([rest, before, item], tm.add(before, tm.ONE)))
        is_constant = tm.equal(tm.apply(total, tail), tm.mul(head, tm.apply(size, tail)))
        p = self.mostly(self.comparison(tm.apply(total, tail)), is_constant)
        base, step = tm.replace(p, tail, tm.EMPTY), tm.replace(p, tail, tm.cons(head, tail))
        return head, tail, p, self.premise(base), self.premise(step, p)

    def natural(self):
        return [self.term(NAT, REAL)]

    def combine(self):
        count = self.rng.randint(1, 2)
        facts = [self.mostly(rules.assume(self.comparison(self.term(NAT, REAL))), self.theorem()) for _ in range(count)]
        return tuple(facts), tuple(self.mostly(tm.number(self.rng.randint(-1, 3)), self.term(REAL)) for _ in facts)

    def certified(self):
        statement = self.rng.choice(["x^2 >= 0", "x > 0", "1/x >= 0", "x <= 1", "abs(x) > 1/2"])
        where = [self.rng.choice(["x >= 1", "x >= 0", "0 <= x <= 1"])]
        evidence = {"version": 1, "statement": statement, "where": where, "verdict": "proved", "terms": []}
        refutation = {"statement": "x > 0", "where": [], "verdict": "refuted", "witness": {"x": "0"}, "way": 0}
        steps = {"proof": [["enclose", 0, 64]]}
        return [json.dumps(self.mostly(evidence | steps, evidence | refutation | {"proof": steps["proof"] * 2}))]

    def translate(self):
        return [self.term(REAL, depth=3)]

    def compose(self):
        formula = parse_term(self.rng.choice(["1/x", "1/(x - y)", "piecewise(x >= 0, 1/y, 1)"]))
        values = cache(lambda name: self.mostly(self.term(REAL), reals.value(parse_term(f"1/{name}"))))
        return [reals.has_value(formula, values)]


def always_holds(claim):
    """Whether it holds at every sample. With too many variables to try them all, it does not count."""
    free = [(x.data, x.type) for x in claim.free]
    if len(free) > 3:
        return False
    grid = (dict(zip(free, point, strict=True)) for point in product(*(samples(kind) for _, kind in free)))
    return all(evaluated(claim, lambda *name, point=point: point[name], exact=True) for point in grid)


def is_false(theorem, rng):
    free = sorted({x for p in (theorem.claim, *theorem.hypotheses) for x in p.free}, key=lambda x: x.key)
    for _ in range(12):
        values = {(x.data, x.type): rng.choice(samples(x.type)) for x in free}
        with suppress(UnknownError):
            holds = [
                evaluated(p, lambda *x, at=values: at[x], exact=True) for p in (theorem.claim, *theorem.hypotheses)
            ]
            if not holds[0] and all(holds[1:]):
                return all(map(always_holds, theorem.axioms))
    return False


def random_theorems(rng, names, count):
    attempts = Attempts(rng)
    for _ in range(count):
        name = rng.choice(names)
        with suppress(LogicError):
            yield (theorem := rules.RULES[name](*getattr(attempts, name)()))
            # An axiom is only tried at the samples, and another step could lead away from them.
            if not theorem.axioms and theorem.claim.size < 40 and theorem.claim is not tm.TRUE:
                attempts.proved.append(theorem)


def test_the_rules_give_true_theorems(rng, scale):
    uses = Counter()
    for theorem in random_theorems(rng, list(rules.RULES), 3000 * scale):
        assert theorem.rule == "axiom" or not is_false(theorem, rng), json.dumps(table_of(theorem))
        uses[theorem.rule] += 1
    assert [name for name in rules.RULES if uses[name] < 20] == []


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        ("generalize", "the variable is not arbitrary"),
        ("rewrite", "the equation does not relate these terms"),
        ("induction", "the variable is not arbitrary"),
        ("induction", "this is not the base case"),
        ("induction", "this is not the inductive step"),
        ("list_induction", "the variable is not arbitrary"),
        ("list_induction", "the head does not range over all items"),
        ("list_induction", "this is not the base case"),
        ("list_induction", "this is not the inductive step"),
        ("natural", "not a natural number"),
        ("combine", "an inequality needs a positive constant weight"),
        ("certified", "the certificate is not of a proof"),
    ],
)
def test_a_missing_side_condition_is_noticed(rule, reason, monkeypatch):
    require, rng = rules.require, random.Random(1)
    monkeypatch.setattr(rules, "require", lambda condition, why: require(condition or why == reason, why))
    monkeypatch.setattr(rules, "_accepted", rules._accepted.__wrapped__)  # its cache must not learn a falsehood
    assert any(is_false(theorem, rng) for theorem in random_theorems(rng, [rule], 2000))
