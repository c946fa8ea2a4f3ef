import json

import pytest
from flint import fmpq

from verify.errors import InputError
from verify.kernel.logic import reals, replay, rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.types import BOOL, NAT
from verify.kernel.reals.parser import parse_term
from verify.theory.loading import Theories
from verify.theory.saving import table_of, whole_proof

BASE = """# About the whole file.
import sums
type amount = real
type unused = nat
given n, spare : nat    # how many
var i, idle : nat
var y : amount

constant rate = 0.5    # a half
# Not needed.
def y(i) = i

# Twice as much.
note id "twice"
def twice(y) = 2 * y
example tiny: n = 1
lemma other: spare >= 0
"""


@pytest.fixture
def load(tmp_path):
    def run(source, constants=None, **others):
        for name, text in (others | {"main": source}).items():
            (path := tmp_path / f"{name}.thy").parent.mkdir(exist_ok=True)
            path.write_text(text, "utf-8")
        theories = Theories(tmp_path, constants or {})
        theories.load(tmp_path / "main.thy")
        return theories, {lemma.statement.name: lemma for lemma in theories.lemmas.values()}

    return run


def citing(lemma):
    """The table of a proof that only cites a lemma with the same claim."""
    return table_of(rules.axiom(lemma.statement.claim))


def saved(theories, lemma, tables):
    return json.loads(whole_proof(theories, lemma, tables))


def test_a_long_proof_is_saved_without_recursion():
    theorem = rules.natural(tm.var("n0", NAT))
    for index in range(7_000):
        theorem = rules.generalize(tm.var(f"n{index}", NAT), theorem)
        theorem = rules.specialize(theorem, tm.var(f"n{index + 1}", NAT))
    assert replay.run_table(table_of(theorem)).claim is tm.sign(">=", tm.var("n7000", NAT))


def test_a_detour_back_to_a_known_theorem_is_not_saved():
    p = tm.var("p", BOOL)
    theorem = rules.assume(p)
    for _ in range(5):
        theorem = rules.rewrite(rules.assume(tm.TRUE), p, p, theorem)
    rows = table_of(theorem)
    assert sorted(row[0] for row in rows) == ["assume", "assume", "rewrite", "true", "type", "var"]
    assert replay.run_table(rows).hypotheses == {p, tm.TRUE}


@pytest.mark.parametrize(
    "text",
    [
        *(
            "(-2)^x",
            "(1/2)^x",
            "x^(-1/2)",
            "(x^2)^3",
            "x^y^2",
            "x - (y - 1)",
            "x * 2 * (y * x)",
            "-pi / x",
            "0 * log(x)",
        ),
        *("0^0 + x", "piecewise(x < 1, 2, y)", "piecewise(0 <= x + 1, x, -1)", "min(x, y, 1)", "abs(x) * atan(e)"),
        *("integral(integral(s * t * x, s, -inf, t), t, 0, inf)", "2.5e-30 * sin(x) / cos(-1)"),
    ],
)
def test_a_formula_is_saved_as_the_same_tree(text):
    claim = tm.sign(">=", reals.value(parse_term(text)))
    assert replay.run_table(json.loads(json.dumps(table_of(rules.assume(claim))))).claim is claim


def test_the_definitions_hold_only_what_is_mentioned(load):
    source = "import 4-2/middle\nassume n > 0\nlemma cited: twice(n) > rate\ntheorem it:\n  twice(n) > rate by cited"
    theories, lemmas = load(source, **{"4-2/middle": "import base\nlet nothing = 0", "4-2/base": BASE})
    proof = saved(theories, lemmas["it"], {lemmas["it"]: citing(lemmas["cited"])})
    assert list(proof) == ["format", "version", "definitions", "statement", "table"]
    assert proof["statement"] == "theorem it: n > 0 -> twice(n) > rate"
    assert proof["definitions"].splitlines() == [
        "theory 4-2/base",
        "type amount = real",
        "given n : nat    # how many",
        "var y : amount",
        "constant rate = 0.5    # a half",
        "# Twice as much.",
        "def twice(y) = 2 * y",
        "",
        "theory main",
        "import 4-2/base",
        "lemma cited: n > 0 -> twice(n) > rate",
    ]


def test_a_constant_is_saved_at_the_value_in_force(load):
    theories, lemmas = load("import base\nlemma it: rate < 0", {"rate": tm.number(fmpq(-1, 3))}, base=BASE)
    proof = saved(theories, lemmas["it"], {lemmas["it"]: table_of(rules.combine((), ()))})
    assert proof["definitions"] == "theory base\nconstant rate = -1/3\n\ntheory main\nimport base\n"


@pytest.mark.parametrize(
    ("declarations", "claim"),
    [
        ("var z : nat\ndef first(z) = z\nvar z : real\ndef second(z) = z", "forall z. first(1) < second(z)"),
        ("let before = twice(1)\ndef twice(a: real) = a", "before = twice(base.twice(1))"),
        ("", "sum i < n. [i in [n, spare]] > 0"),
        ("def shifted = n + 1", "shifted[n := spare] > 1"),
        ("let same = n\nlet also = n", "same + also > 1"),
        (
            "assume forall k: nat. k > n\nassume integral(t^2 + t * n, t, 0, 1) > 0",
            "integral(t^2 + t * n, t, 0, 2) > 0",
        ),
    ],
)
def test_names_keep_their_meaning(load, declarations, claim):
    theories, lemmas = load(f"import base\n{declarations}\nlemma cited: {claim}\nlemma it: {claim}", base=BASE)
    proof = saved(theories, lemmas["it"], {lemmas["it"]: citing(lemmas["cited"])})
    assert replay.read_goal(proof["definitions"], proof["statement"]).statement.claim is lemmas["it"].statement.claim


@pytest.fixture
def chain(load):
    """Three lemmas, each proved from the one before. The last two have the same claim."""
    theories, lemmas = load("given n : nat\nlemma all(k: nat): k >= 0\nlemma one: n >= 0\nlemma again: n >= 0")
    first, second, third = lemmas.values()
    [k], [n] = first.statement.variables, second.statement.claim.free
    tables = {first: table_of(rules.generalize(k, rules.natural(k))), third: citing(second)}
    return theories, third, tables | {second: table_of(rules.specialize(rules.axiom(first.statement.claim), n))}


@pytest.mark.parametrize("missing", [None, "all", "one"])
def test_a_lemma_with_no_table_stays_an_axiom(chain, missing):
    theories, lemma, tables = chain
    proof = saved(theories, lemma, {each: rows for each, rows in tables.items() if each.statement.name != missing})
    assert [axiom.name for axiom in replay.check(proof)] == ([missing] if missing else [])


def test_there_is_one_row_to_a_line(chain):
    text = whole_proof(*chain)
    assert [json.loads(line.rstrip(",")) for line in text.splitlines()[6:-1]] == json.loads(text)["table"]


def test_a_lemma_without_a_proof_is_not_saved(chain):
    with pytest.raises(InputError, match=r"line 4: main\.again has no proof"):
        whole_proof(*chain[:2], {})


def test_a_circular_proof_is_not_saved(load):
    theories, lemmas = load("lemma one: false\nlemma two: false")
    with pytest.raises(InputError, match="axiom that is not declared"):
        whole_proof(theories, lemmas["two"], {lemma: citing(lemma) for lemma in lemmas.values()})


@pytest.mark.parametrize(
    "source",
    ["var x : real\nlet f(x) = x\nvar x : nat\n{}: forall x < 3. f(x) > 0", "var i : nat\n{}: forall i < 1/2. i = 0"],
)
def test_a_saved_proof_keeps_the_var_that_a_range_needs(load, source):
    head, _, statement = source.rpartition("{}")
    theories, lemmas = load(f"{head}lemma one{statement}\nlemma two{statement}")
    assert replay.check(saved(theories, lemmas["two"], {lemmas["two"]: citing(lemmas["two"])}))
