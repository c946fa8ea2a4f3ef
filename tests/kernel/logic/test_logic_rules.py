import json

import pytest

from verify.errors import InputError
from verify.kernel.logic import reals, rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import RULES, Theorem, assume, axiom
from verify.kernel.logic.types import BOOL, NAT, REAL, LogicError, make_type
from verify.kernel.reals.parser import parse_term

from .written import term

ANY = make_type("'a")
CERTIFICATE = {"version": 1, "statement": "log(x) >= 0", "where": ["x >= 1"], "verdict": "proved", "terms": []}
CERTIFICATE |= {"proof": [["enclose", 0, 64]]}
REFUTATION = {"statement": "x > 0", "where": [], "verdict": "refuted", "witness": {"x": "0"}, "way": 0}
REFUTATION |= {"proof": [["enclose", 0, 64]] * 2}
ON_LISTS = "given Q : list(real) -> bool"


def read(text):
    return term(text, ON_LISTS)


def forged(text):
    """`hypothesis; ... |- claim` as a theorem, made behind the kernel's back."""
    written, _, claim = text.partition("|-")
    hypotheses = frozenset(read(p) for p in written.split(";") if p.strip())
    return Theorem._sealed(claim=read(claim), hypotheses=hypotheses, axioms=frozenset())


def given(text):
    if isinstance(text, str):
        return forged(text) if "|-" in text else read(text)
    return tuple(map(given, text)) if isinstance(text, tuple) else text


VALID = [
    ("axiom", ["a > 0"], "|- a > 0"),
    ("assume", ["a > 0"], "a > 0 |- a > 0"),
    ("discharge", ["p", "p; q |- r"], "q |- p -> r"),
    ("discharge", ["p", "q |- r"], "q |- p -> r"),
    ("generalize", ["a", "b > 0 |- f(a) > b"], "b > 0 |- forall x. f(x) > b"),
    ("specialize", ["p |- forall x. exists y. y > x", "n"], "p |- exists y. y > n"),
    (
        "choose_types",
        ["forall u, v. u = v |- forall u. twin(u) = twin(u) and p and exists v. u != v", (ANY,), (NAT,)],
        "forall i, j. i = j |- forall i. p and exists j. i != j",
    ),
    ("rewrite", ["p |- a = 2", "a", "2", "q |- f(a) > a * b"], "p; q |- f(2) > 2 * b"),
    ("rewrite", ["r |- p", "p", "true", "|- p -> q"], "r |- q"),
    ("rewrite", ["|- forall x. f(x) = x", "f", "fun x. x", "|- f(a) > 1"], "|- a > 1"),
    ("unfold", ["double"], "|- forall x. double(x) = 2 * x"),
    ("unfold", ["range(0)"], "|- range(0) = []"),
    ("unfold", ["range(n + 2)"], "|- range(n + 2) = n + 1 :: range(n + 1)"),
    ("unfold", ["fun h: real -> real. sum(a :: L, h)"], "|- forall h: real -> real. sum(a :: L, h) = h(a) + sum(L, h)"),
    ("induction", ["n", "P(n)", "n > k |- P(0)", "P(n); q |- P(n + 1)"], "n > k; q |- P(n)"),
    ("list_induction", ["a", "L", "Q(L)", "p |- Q([])", "Q(L); q |- Q(a :: L)"], "p; q |- Q(L)"),
    ("natural", ["g(n) * k + 1"], "|- g(n) * k + 1 >= 0"),
    ("combine", [("p |- a >= b", "q |- b >= c"), ("1", "1")], "p; q |- a >= c"),
    ("combine", [("|- a > b", "|- b >= c"), ("1/2", "1/2")], "|- a > c"),
    ("combine", [("|- n > k",), ("1",)], "|- n >= k + 1"),
    ("combine", [("|- n > a",), ("1",)], "|- n > a"),
    ("combine", [("|- 2 * n > 1",), ("1",)], "|- n >= 1"),
    ("combine", [("|- a = 0",), ("b",)], "|- a * b = 0"),
    ("combine", [("|- a = 0", "|- c >= 0"), ("0", "1")], "|- c >= 0"),
    ("rewrite", ["|- L = M", "M", "L", "|- Q(M)"], "|- Q(L)"),
]


@pytest.mark.parametrize(("rule", "inputs", "expected"), VALID, ids=[row[0] for row in VALID])
def test_a_valid_use(rule, inputs, expected):
    theorem, wanted = RULES[rule](*map(given, inputs)), forged(expected)
    assert (theorem.claim, theorem.hypotheses) == (wanted.claim, wanted.hypotheses)


def test_every_rule_has_a_valid_use():
    assert {row[0] for row in VALID} | {"certified", "translate", "compose"} == set(RULES)


def test_a_certificate_keeps_its_conditions_and_says_that_its_sides_have_values():
    theorem, x, log = rules.certified(json.dumps(CERTIFICATE)), tm.var("x", REAL), parse_term("log(x)")
    assert theorem.hypotheses == {tm.compare(x, ">=", tm.ONE)}
    assert theorem.claim is tm.both(reals.has_value(log), tm.compare(reals.value(log), ">=", tm.ZERO))


def test_a_translation_holds_only_where_its_formula_has_a_value():
    formula, a = parse_term("exp(1/x)"), {"x": read("a")}.get
    same = tm.equal(reals.value(formula, a), read("exp(1/a)"))
    assert rules.translate(read("exp(1/a)")).claim is tm.implies(reals.has_value(formula, a), same)


def test_composing_needs_the_arguments_to_have_values():
    a = {"x": read("a")}.get
    call = reals.has_value(parse_term("log(x)"), lambda _: read("1/a"))
    inner, whole = (reals.has_value(parse_term(text), a) for text in ("1/x", "log(1/x)"))
    assert rules.compose(call).claim is tm.implies(inner, tm.equal(call, whole))


ARBITRARY, BASE, STEP, WEIGHT = "not arbitrary", "not the base case", "not the inductive step", "positive constant"
FORGED = [
    ("axiom", ["a"], "must be a statement"),
    ("assume", ["a"], "must be a statement"),
    ("assume", [tm.bound(0, BOOL)], "incomplete"),
    ("assume", [[tm.TRUE]], "stray input"),
    ("discharge", ["a", "|- p"], "expected the type bool"),
    ("generalize", ["a", "a > 0 |- a > 0"], ARBITRARY),
    ("generalize", ["f", "f(0) > 0 |- f(0) > 0"], ARBITRARY),
    ("generalize", ["f(a)", "|- f(a) > 0"], ARBITRARY),
    ("specialize", ["|- exists x. x > 0", "0"], "not universal"),
    ("specialize", ["|- forall i. i >= 0", "-1"], "expected the type nat"),
    ("specialize", ["|- forall i. i >= 0", "n - 1"], "expected the type nat"),
    ("specialize", ["|- forall i. 2 * i != 1", "1/2"], "expected the type nat"),
    ("specialize", ["|- forall h: nat -> nat. h(0) >= 0", "fun i. a"], "expected the type"),
    ("specialize", ["|- forall h: real -> real. h(a) = 0", "g"], "expected the type"),
    ("specialize", ["|- forall x. f(x) > 0", tm.bound(0, REAL)], "incomplete"),
    ("choose_types", ["|- p", (ANY,), ()], "needs one type"),
    ("rewrite", ["|- a >= b", "a", "b", "|- f(a) = 0"], "does not relate"),
    ("rewrite", ["|- a = b", "a", "c", "|- f(a) = 0"], "does not relate"),
    ("rewrite", ["|- n = a", "n", "a", "|- P(n)"], "expected the type nat"),
    ("unfold", ["a"], "no definition"),
    ("unfold", ["f(0)"], "no definition"),
    ("unfold", ["range"], "no definition"),
    ("unfold", ["double(0)"], "no definition"),
    ("unfold", ["range(n)"], "no definition"),
    ("unfold", ["range(2 * n + k)"], "no definition"),
    ("unfold", ["fun h: real -> real. sum(L, h)"], "no definition"),
    ("induction", ["n", "P(n)", "|- P(0)", "P(n + 1) |- P(n + 1)"], ARBITRARY),
    ("induction", ["g(n)", "P(g(n))", "|- P(0)", "|- P(g(n) + 1)"], ARBITRARY),
    ("induction", ["a", "a >= 0", "|- true", "a >= 0 |- a + 1 >= 0"], BASE),
    ("induction", ["n", "P(n)", "|- P(1)", "P(n) |- P(n + 1)"], BASE),
    ("induction", ["n", "P(n)", "|- P(0)", "P(n) |- P(n + 2)"], STEP),
    ("list_induction", ["a", "L", "Q(L)", "|- Q([])", "L = M |- Q(a :: L)"], ARBITRARY),
    ("list_induction", ["a", "L", "Q(L)", "|- Q([])", "a > 0 |- Q(a :: L)"], ARBITRARY),
    ("list_induction", ["a", "L", "Q(L) or a > 0", "|- Q([]) or a > 0", "|- Q(a :: L) or a > 0"], ARBITRARY),
    ("list_induction", ["f(a)", "L", "Q(L)", "|- Q([])", "|- Q(f(a) :: L)"], ARBITRARY),
    ("list_induction", ["n", "L", "Q(L)", "|- Q([])", "|- Q(n :: L)"], "all items"),
    ("list_induction", ["a", "f", "p", "|- p", "|- p"], "all items"),
    ("list_induction", ["a", "L", "Q(L)", "|- Q([0])", "|- Q(a :: L)"], BASE),
    ("list_induction", ["a", "L", "Q(L)", "|- Q([])", "|- Q(0 :: L)"], STEP),
    ("natural", ["a"], "not a natural"),
    ("natural", ["n - 1"], "not a natural"),
    ("natural", ["n * a"], "not a natural"),
    ("combine", [("|- a >= 0",), ("-1",)], WEIGHT),
    ("combine", [("|- a > 0",), ("0",)], WEIGHT),
    ("combine", [("|- a >= 0",), ("b",)], WEIGHT),
    ("combine", [("|- a > 0",), ("n",)], WEIGHT),
    ("combine", [("|- a >= 0",), ()], "one weight"),
    ("combine", [("|- a != 0",), ("1",)], "not a comparison"),
    ("combine", [("|- a >= 0 or p",), ("1",)], "not a comparison"),
    ("combine", [("|- a = 0",), ("p",)], "expected the type real"),
    ("translate", ["p"], "expected the type real"),
    ("compose", ["log(a)"], "has a value"),
]


@pytest.mark.parametrize(("rule", "inputs", "reason"), FORGED, ids=[row[0] for row in FORGED])
def test_a_forged_use_is_rejected(rule, inputs, reason):
    with pytest.raises(LogicError, match=reason):
        RULES[rule](*map(given, inputs))


@pytest.mark.parametrize(
    "text",
    [json.dumps(CERTIFICATE | change) for change in ({"where": []}, {"proof": []}, REFUTATION, {"version": 3})] + ["{"],
    ids=["no condition", "no steps", "a refutation", "another version", "not JSON"],
)
def test_a_forged_certificate_is_rejected(text):
    with pytest.raises(InputError, match="certificate"):
        rules.certified(text)


def test_axioms_pass_through_every_kind_of_input():
    first, second = axiom(read("a >= 0")), axiom(read("b >= 0"))
    combined = rules.combine((first, second), (tm.ONE, tm.ONE))
    assert rules.generalize(read("a"), combined).axioms == {first.claim, second.claim}
    assert assume(first.claim).axioms == set()


def test_an_axiom_cannot_hide_in_a_list_or_a_keyword():
    false = axiom(read("a > 0"))
    with pytest.raises(LogicError, match="stray"):
        rules.combine([false], (tm.ONE,))
    with pytest.raises(LogicError, match="stray"):
        rules.discharge(tm.TRUE, theorem=false)


def test_choosing_types_leaves_constant_types_alone():
    theorem = forged("|- forall i. i >= 0 and exists u, v. u = v")
    assert rules.choose_types(theorem, (NAT,), (REAL,)).claim is theorem.claim


def test_only_the_kernel_makes_or_changes_a_theorem():
    with pytest.raises(LogicError, match="only the kernel"):
        Theorem()
    with pytest.raises(LogicError, match="cannot be changed"):
        assume(tm.FALSE).hypotheses = frozenset()
