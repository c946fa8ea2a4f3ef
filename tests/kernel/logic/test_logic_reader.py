from pathlib import Path

import mpmath
import pytest

from verify.kernel.logic import reals
from verify.kernel.logic import terms as tm
from verify.kernel.logic.rules import unfolding
from verify.kernel.logic.tokens import LocatedError
from verify.kernel.reals.parser import parse_relations, parse_term

from .written import COMMON, term, theory


@pytest.mark.parametrize(
    ("text", "bracketed"),
    [
        ("-a^2", "-(a^2)"),
        ("2^3^2", "512"),
        ("a^-b * c", "(a^(-b)) * c"),
        ("a - b - c", "a - (b + c)"),
        ("a / b * c", "(a / b) * c"),
        ("a / b / c", "(a / b) / c"),
        ("a + 1 :: b :: L", "(a + 1) :: (b :: L)"),
        ("a < b <= c", "(a < b) and (b <= c)"),
        ("not a = b", "a != b"),
        ("not p and q", "(not p) and q"),
        ("p or q and r", "p or (q and r)"),
        ("p or q <-> r", "(p or q) <-> r"),
        ("p -> forall x. q <-> x > 0", "p -> (forall x. (q <-> x > 0))"),
        ("forall x: nat < a. P(x)", "forall i. i < a -> P(i)"),
        ("forall i: real in L. i > 0", "forall x in L. x > 0"),
        ("forall x in [n]. x > 0", "forall i in [n]. i > 0"),
        ("fun x, z: real. x + z", "fun x, y. x + y"),
        ("p -> q -> r", "p -> (q -> r)"),
        ("p and forall x. x > 0 -> q", "p and (forall x. (x > 0 -> q))"),
        ("if p then a else b + 1", "if p then a else (b + 1)"),
        ("sum x in L. a * x + b", "sum(L, fun x. a * x) + b"),
        ("sum i, j < n. g(i) * j", "sum(range(n), fun i. sum(range(n), fun j. g(i) * j))"),
        ("sum (i, x) in [(n, a)]. i * x", "sum([(n, a)], fun (j, y). j * y)"),
        ("exists i < n. P(i)", "not (forall i. i < n -> not P(i))"),
        ("forall i < 1. P(i)", "forall i. i < 1 -> P(i)"),
        ("forall x in L. x > 0", "forall x. member(L, x) -> x > 0"),
        ("forall i in P. q", "forall i. P(i) -> q"),
        ("n in {i | i > k}", "n > k"),
        ("[p] * a", "(if p then 1 else 0) * a"),
        ("[a, b]", "a :: b :: []"),
        ("(a, b, c)", "(a, (b, c))"),
        ("forall x. (forall x. x > a) and x > b", "forall x. (forall y. y > a) and x > b"),
        ("a \u2264 b \u2212 \u03c0 # a comment\n  + 1", "a <= b - pi + 1"),
    ],
)
def test_precedence_and_notation(text, bracketed):
    assert term(text) is term(bracketed)


def numeric(formula, values):
    if formula.op == "integral":
        body, x, *ends = formula.args
        return mpmath.quad(lambda t: numeric(body, values | {x.name: t}), [numeric(end, values) for end in ends])
    if formula.op in ("var", "const"):
        return values[formula.name] if formula.name else mpmath.mpf(int(formula.value.p)) / int(formula.value.q)
    args = [numeric(arg, values) for arg in formula.args]
    if not args:
        return {"pi": mpmath.pi, "inf": mpmath.inf, "-inf": -mpmath.inf}[formula.op]
    if formula.op == "if":
        return args[1] if args[0] >= 0 else args[2]
    if formula.op in ("add", "mul", "min", "max"):
        return {"add": mpmath.fsum, "mul": mpmath.fprod, "min": min, "max": max}[formula.op](args)
    return getattr(mpmath, {"pow": "power", "abs": "fabs"}.get(formula.op, formula.op))(*args)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "12",
            "0.5",
            ".5 + a",
            "1.5e-30 * a",
            "1e3",
            "+a",
            "--a",
            "a ** 2",
            "2^-a",
            "-2^2",
            "a^9",
            "a^(1/3)",
            "a^b^2",
        ),
        *("e", "pi / a / b", "ln(a) - log(b)", "sqrt(a + b)", "tan(a)", "sin(a) * cos(b)", "atan(a)", "abs(a - b)"),
        *("exp(-a)^2", "min(a, b, 1)", "max(a, b, 1/2)", "piecewise(a < b, 1, a)", "piecewise(a >= b, 1, a)"),
        *("piecewise(a > a, 1, 2)", "integral(x * a, x, 0, b)", "integral(exp(-x), x, a, inf)"),
        *("integral(exp(x), x, -inf, 0)", "integral(x * integral(x + y, x, 0, y), y, 0, 1) * 0 + a"),
        *("integral(integral(x * y^2, y, 0, x), x, 0, a)", "integral(piecewise(x < 2, max(x, 0), 1), x, 0, 1)"),
    ],
)
def test_a_real_term_means_what_it_means_to_prove(text):
    translation, values = reals.Translation(), {"a": mpmath.mpf("0.3"), "b": mpmath.mpf("1.7"), "x": mpmath.mpf(2)}
    read = tm.apply(term(f"fun x. {text}"), tm.var("test.x", tm.REAL))
    formula = translation.formula(read)
    atoms = {name: values[atom.data.removeprefix("test.")] for name, atom in translation.atoms.items()}
    assert mpmath.almosteq(numeric(formula, atoms), numeric(parse_term(text), values), 1e-12, 0)


def test_the_provers_sample_statements_are_read():
    lines = (Path(__file__).parents[2] / "prover/statements.txt").read_text("utf-8").splitlines()
    texts = [text for line in lines if not line.startswith("#") for text in line.split("|")[1:]]
    for text in texts:
        names = {name for link in parse_relations(text) for name in (link.left + link.right).variables}
        parameters = ", ".join(f"{name}: real" for name in {*names, "unused"})
        assert theory(f"lemma it({parameters}): {text}").own["it"].claim.type is tm.BOOL
    assert len(texts) > 100


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("let z = doubel(a)", "doubel is no known name .did you mean double"),
        ("let z = fun w. w", "w has no type"),
        ("let z = forall a: real. a > 0", "a is a given"),
        ("let z = fun x, x. x", "bound twice"),
        ("let z = (forall x. x > 0) and x > 0", "x is no known name"),
        ("let z = forall x: real < n. p", "has the type nat here"),
        ("let z = 2e-1", "ambiguous"),
        ("let z = 2 a", "expected the end"),
        ("let z = p <-> q <-> r", "expected the end"),
        ("let z = p <-> q -> r", "add brackets"),
        ("let z = p -> q <-> r", "add brackets"),
        ("lemma z: p -> q or r <-> r", "add brackets"),
        ("lemma z: forall x < 1. x = 0", "x ranges over nat here, not real"),
        ("lemma z: forall x, i < n. x >= 0", "x ranges over nat here, not real"),
        ("lemma z: forall w < a. w >= 0", "w ranges over nat here, not real"),
        ("lemma z: exists i in [1/2]. 2 * i = 1", "i ranges over real here, not nat"),
        ("lemma z: exists (x, i) in [(a, b)]. i = b", "i ranges over real here, not nat"),
        ("lemma z(i, w: real): i >= 0", "is for w alone"),
        ("lemma z: forall i, x, w: real. i >= 0", "is for w alone"),
        ("lemma z: exists x, w: nat. 2 * x = 1", "is for w alone"),
        ("let z = a[a := 1, a := 2]", "changed twice"),
        ("let z = twin", "do not decide its type"),
        ("let z = integral(f(x), x, 0, 1)", "must be elementary"),
        ("let z = double[a := 1](b)", "does not depend on that given"),
        ("let double = 1", "already declared"),
        ("let exp = 1", "expected a name"),
        ("given z : 'a", "no type variables"),
        ("type nat = real", "built in"),
        ("type t = list('a)", "must be the type variables"),
        ("constant z = a", "a decimal or a fraction"),
        ("lemma z: a + 1", "expected a statement"),
        ("lemma z: a > 0 b", "expected an operator or a proof"),
        ("import other", "imports come first"),
        ("def z: nat = -1", "expected the type nat"),
        ("def z(x) = z(x) + 1", "z is no known name"),
        ("def z(0) = z(0) | z(i + 1) = 0", "z is no known name"),
        ("def z(0) = 0 | z(i + 1) = z(i + 1) + 1", "may call itself only"),
        ("def z(0) = 0 | z(i + 1) = z(g(i))", "may call itself only"),
        ("def z(0) = 0 | z(i + 1) = sum j < i. z(j)", "may call itself only"),
        ("def z(0) = 0 | z(i + 1) = sum i < 3. z(i)", "may call itself only"),
        ("def z(0) = 0 | z(i + 2) = z(i)", "expected '1'"),
        ("def z([]) = 0 | z(u :: U) = z(u :: U)", "may call itself only"),
        ("def z(0): nat = 0 | z(i + 1) = z(i) - 1", "the first case has the type nat, and the second real"),
    ],
)
def test_a_fault_is_named_with_its_line(source, message):
    with pytest.raises(LocatedError, match=f"test.thy, line {COMMON.count(chr(10)) + 1}: .*{message}"):
        theory(COMMON + source)


def test_a_given_in_a_definition_stays_a_variable():
    more = "def shifted(x) = x + a\ndef z(0) = b | z(i + 1) = z(i) * a"
    assert term("shifted(1)", more).free == {term("a")}
    assert term("shifted[a := b](1)", more).free == {term("b")}
    assert term("z[a := b, b := a](n)", more).args[1] is term("a")


def test_recursion_unfolds_to_what_was_written():
    more = "def power(0, x) = 1 | power(i + 1, x) = x * power(i, x + i)"
    assert tm.apply(unfolding(term("power(n + 1)", more)), term("a")) is term("a * power(n, a + n)", more)


def test_an_assumption_is_a_premise_of_later_statements_only():
    own = theory(COMMON + "lemma early: q\nassume p\nlemma late(x): x > a -> q by anything at all").own
    assert own["early"].claim is term("q")
    assert own["late"].claim is term("forall x. p -> x > a -> q")


def test_names_from_imports():
    one = theory("let c = 1\nlet d = 4\ngiven g : nat\nassume g > 0", "a/one")
    two = theory("let c = 2\ngiven g : nat", "two")
    others = {
        "a/one": one,
        "two": two,
        "both": theory("import a/one\nimport two", "both", **{"a/one": one, "two": two}),
    }

    def claim(source):
        return theory(f"import both\n{source}", **others).own["it"].claim

    assert claim("lemma it: one.c + two.c + d = 7") is tm.TRUE
    assert claim("let c = 3\nlemma it: c = 3") is tm.TRUE
    assert claim("lemma it(c: nat): c = 1") is not tm.TRUE
    assert claim("lemma it: one.g = two.g") is not tm.TRUE
    assert claim("lemma it: false") is tm.FALSE
    with pytest.raises(LocatedError, match=r"c is ambiguous: write one\.c or two\.c"):
        claim("lemma it: c = 1")
