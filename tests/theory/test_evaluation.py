import re
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import mpmath
import pytest
from flint import arb, fmpq
from scipy.optimize import linprog

from verify import online
from verify.errors import InputError
from verify.kernel.logic.reader import Reader
from verify.kernel.logic.reals import has_value
from verify.kernel.logic.tokens import declarations
from verify.kernel.reals.parser import parse_term
from verify.theory.evaluation import Machine, OutOfWorkError, UndecidedError, execute, sharing
from verify.theory.loading import LIBRARY, Theories

CLAIMS = Path(__file__).parents[2] / "claims"
PRELUDE = """
import orders
given size_limit : nat
given table : nat -> nat -> real
given chosen : set(nat)
given weight : real -> real
given point : nat * real
var i, j, k, n : nat
var a, b, c : real
var L, K : list(nat)
var g, h : nat -> real
var S, R : set(nat)
var D : dist(nat)
def total(0) = 0 | total(n + 1) = total(n) + n + 1
def length([]) = 0 | length(i :: L) = length(L) + 1
def squared(0) = 2 | squared(n + 1) = squared(n) * squared(n)
def logistic(a, b) = exp(a) / (exp(a) + exp(b))
def positive_part(a) = max(a, 0)
def are_small(L) = forall i in L. i < 2
"""


def term(theory, text):
    reader = Reader(next(iter(declarations("test", f"assume {text}"))), theory.visible, theory.defaults)
    reader.advance()
    return reader.term()


def machine(theory, exp=None, **givens):
    return Machine({term(theory, name): value for name, value in givens.items()}, exp=exp)


def load(folder, text):
    (folder / "test.thy").write_text(text)
    return Theories(folder).load(folder / "test.thy")


@pytest.fixture(scope="module")
def theory(tmp_path_factory):
    return load(tmp_path_factory.mktemp("theory"), PRELUDE)


@pytest.fixture
def value(theory):
    return lambda text, **givens: machine(theory, **givens).value(term(theory, text))


@pytest.fixture
def run(theory, tmp_path):
    def run(text, **givens):
        loaded = load(tmp_path, f"{PRELUDE}\nlemma it{text}")
        it = loaded.own["it"]
        return execute(machine(loaded, **givens), it.variables, it.premises, it.conclusion)

    return run


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sum i < 5. i^2", 30),
        ("prod i < 4. (i + 1/2)", fmpq(105, 16)),
        ("each i in [1, 2]. [(i, i > 1), (0, true)]", [(1, False), (0, True), (2, True), (0, True)]),
        ("best([3, 1, 4, 2], 9, fun i. [i > 2])", 4),
        ("size(shuffle(4, range(4)))", 24),
        ("total(3000)", 4501500),
        ("length(range(1000))", 1000),
        ("logistic(1/3, 2/7) + logistic(2/7, 1/3)", 1),
        ("exp(logistic(1, 0) + logistic(0, 1)) / e", 1),
        ("0 * log(-1) + (size([1, 2]) - 2) / (size([1, 2]) - 2)", 0),
        ("min(2, e) + abs(-3) + (-2)^(-3)", fmpq(39, 8)),
    ],
)
def test_values(value, text, expected):
    assert value(text) == expected


def test_irrational_values_are_balls(value):
    for text, expected in [("logistic(1, 0)", 1 / (1 + mpmath.exp(-1))), ("integral(exp(a), a, 0, 1)", mpmath.e - 1)]:
        assert value(text).overlaps(arb(float(expected), 1e-15))
        assert value(text).rad() < 1e-6
    assert value("1 + 1/0").is_nan()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("logistic(1, 2) * logistic(3, 1) * (1 + e) * (1 + exp(-2)) = 1", True),
        ("logistic(1, 2) + logistic(2, 1) >= 1 + 10^(-40)", False),
        ("exp(10^(-30)) > 1 + 10^(-30)", True),
        ("exp(10^(-30)) = 1 + 10^(-30)", False),
        ("1 / (1 - exp(10^(-30))) < 0", True),
        ("log(6) = log(2) + log(3)", True),
        ("1/0 > 0 or true", True),
        ("forall i < 3. 1 / (i - 2) > 0", False),
        ("forall i. i < 1000", False),
        ("exists i. 3 * i = 300", True),
        ("exists i. 3 * i = 301", False),
        ("forall i. i >= 5 or i in range(5)", True),
        ("forall a in [1/2, e]. a > 0", True),
        ("insert(insert({i | false}, 1), 0) = {i | i < 2}", True),
        ("{i | i < 50} = {i | i < 51}", False),
        ("forall S. sum i < 8. [i in S] != 8", False),
        ("forall S. exists R. forall i < 3. (i in R <-> not i in S)", True),
        ("exists S: set(real). logistic(1, 0) + logistic(0, 1) in S and not 1 in S", False),
        ("exists a. 1000 < 7 * a < 1000 + 10^(-20)", True),
        ("exists a. a > 1 and a <= 1", False),
        ("forall a, b. a <= b or b < a", True),
        ("forall a, b. positive_part(a + b) <= positive_part(a) + positive_part(b)", True),
        ("forall a, b. positive_part(a + b) >= positive_part(a) + positive_part(b)", False),
        ("forall g. (forall i < 3. g(i) >= i) -> sum i < 3. g(i) >= 3", True),
        ("forall g. (forall i < 3. g(i) >= i) -> sum i < 3. g(i) > 3", False),
        ("forall a. a * a >= a", False),
        ("is_distribution(draw i ~ [(2, 0), (-1, 0)]. surely(i))", False),
        ("is_distribution(draw i ~ [(-1, 0), (0, 0)]. [(-1, i), (0, i)])", True),
    ],
)
def test_certain_truth(value, text, expected):
    assert value(text) is expected


@pytest.mark.parametrize(
    "text",
    [
        "1/0 >= 0",
        "1/0 = log(-1)",
        "1/0 in [log(-1), 3]",
        "1 / (logistic(1, 0) + logistic(0, 1) - 1) != 0",
        "forall i. i * i != 10000",
        "forall a. a * a != 2",
        "forall a. exists b. b > a + 1000",
        "forall L. size(L) < 10",
        "forall S. (exists i. i in S) -> exists i < 100. i in S",
    ],
)
def test_doubts_are_not_answers(value, text):
    with pytest.raises(UndecidedError):
        value(text)


@pytest.mark.parametrize(
    ("formula", "at", "expected"),
    [
        ("0 * log(x)", "1 - e", False),
        ("1 / x", "logistic(1, 0) + logistic(0, 1) - 1", False),
        ("1 / x", "exp(10^(-30)) - 1", True),
        ("x^x", "0", False),
        ("x^x", "-2", True),
        ("x^x", "-1/2", False),
        ("sqrt(x)", "0", True),
        ("piecewise(x > 0, log(x), 1)", "1 - e", True),
    ],
)
def test_whether_a_formula_has_a_value(theory, formula, at, expected):
    assert Machine({}).value(has_value(parse_term(formula), lambda _: term(theory, at))) is expected


@pytest.mark.parametrize(
    "text", ["squared(40)", "size(range(10^9))", "sum i < 10^30. i", "size(shuffle(12, range(12)))"]
)
def test_work_is_bounded(value, text):
    with pytest.raises(OutOfWorkError):
        value(text)


def test_linear_quantifiers_agree_with_a_grid(value):
    """With these slopes and whole constants, every cell of the arrangement holds a point of the grid."""
    random, grid = Random(0), [Fraction(k, 3) for k in range(-13, 14)]
    for _ in range(60):
        atoms = [
            f"{random.choice(['a', 'b', 'a - b', 'max(a, b)'])} {random.choice(['<', '<=', '==', '>', '>=', '!='])} "
            f"{random.randint(-1, 1)}"
            for _ in range(5)
        ]
        text = "{} and {} and ({} or {}) and not {}".format(*atoms)
        code = compile(text, "formula", "eval")
        expected = any(eval(code, {"a": a, "b": b}) for a, b in product(grid, grid))
        assert value(f"exists a, b. {text.replace('==', '=')}") is expected, text


def test_loops_agree_with_the_definitions(tmp_path):
    """Under other names, the library's definitions are run as they are written."""
    names = "member|range|joined|each|insert|largest|best|sum|prod|E|is_distribution|possible|surely|draw"
    source = "".join((LIBRARY / f"{name}.thy").read_text() for name in ("lists", "sums", "expectation"))
    kept = [part.text() for part in declarations("copy", source) if part.word in ("type", "var", "def")]

    def renamed(text):
        return re.sub(rf"\b({names})\b", r"my_\1", text)

    copy = load(tmp_path, "import expectation\n" + renamed("\n".join(kept)))
    drawn = "draw(draw([(1/2, 1), (0, 2), (2, 1)], fun k. [(1/3, k), (-1, 0)]), fun k. joined(surely(k), [(k, 5)]))"
    for text in [
        drawn,
        f"(E({drawn}, fun k. k^2), is_distribution({drawn}), possible({drawn}, 2), possible({drawn}, 3))",
        "each(range(4), fun k. [(sum(range(k), fun i. i), prod(range(k), fun i. i + 2), member(range(k), 2))])",
        "each(range(5), fun k. [(best(range(k), 7, fun i. min(i, 2)), largest(range(k), fun i. i - 2))])",
        "each(range(3), fun k. [insert(insert({i | false}, 2), 0)(k), insert({i | i = 1}, 0)(k)])",
    ]:
        assert Machine({}).value(term(copy, text)) == Machine({}).value(term(copy, renamed(text)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "".join(f"sum x{k} < 1. " for k in range(25)) + " + ".join(f"x{k}" for k in range(25)).join(("(2 + ", ")")),
            2,
        ),
        ("".join(f"forall x{k} < 1. " for k in range(25)) + " + ".join(f"x{k}" for k in range(25)) + " < 1", True),
        (" and ".join(f"size_limit != {k}" for k in range(4, 250)), True),
        (" and ".join(f"size_limit != {k}" for k in range(250, 2, -1)), False),
        (" * ".join(["size_limit"] * 120) + " * (size_limit + 1)", 4 * 3**120),
    ],
    ids=["sums", "quantifiers", "true chain", "false chain", "common factors"],
)
def test_terms_may_nest_deeper_than_python_does(value, text, expected):
    assert value(text, size_limit=3) == expected


def test_each_function_made_in_a_loop_keeps_its_own_item(value):
    assert value("sum g in (each k < 3. [fun i. i + k]). g(10)") == 33
    assert value("sum k < 4. sum i < k. best(range(k), 9, fun j. [j = i])") == 4


def test_a_list_of_truths_is_not_taken_for_a_list_of_numbers(tmp_path):
    source = """import lists
def on_nats(F: (nat -> real) -> real) = F(fun n: nat. n + 1)
def on_bools(G: (bool -> real) -> real) = G(fun p: bool. if p then 5 else 0)"""
    text = "on_nats(fun g: nat -> real. largest(1 :: [], g)) + on_bools(fun h: bool -> real. largest(true :: [], h))"
    assert Machine({}).value(term(load(tmp_path, source), text)) == 7


def test_names_that_python_knows_stay_names(tmp_path):
    own = load(tmp_path, "import sums\ndef exit(c: nat, values: nat) = sum len < c. len * values")
    assert Machine({}).value(term(own, "exit(3, 5)")) == 15


def test_merging_keeps_the_law(theory):
    coins = term(theory, "fun a. draw i ~ [(a, 0), (1 - a, 1)]. draw j ~ [(a, 0), (1 - a, 1)]. surely(i + j)")
    assert len(Machine({}).value(coins, fmpq(1, 3))) == 4
    assert Machine({}).value(coins, fmpq(1, 3), merge=True) == [(fmpq(1, 9), 0), (fmpq(4, 9), 1), (fmpq(4, 9), 2)]


def test_machines_share_only_what_they_agree_on(theory):
    half, text = Fraction(1, 2), term(theory, "total(2) * positive_part(sum(range(2), table(0))) * logistic(1, 0)")
    with sharing():
        found = [
            machine(theory, exp, table=[row]).value(text)
            for exp in (lambda a: 1 + a, lambda a: 1 + 2 * a)
            for row in ([1, 2], [half], [1, 2])
        ]
    assert found == [6, 1, 6, fmpq(27, 4), fmpq(9, 8), fmpq(27, 4)]


def test_linear_programs_agree_with_highs(value):
    """Whole data and many ties, at which a simplex method may cycle."""
    random = Random(0)
    for _ in range(40):
        rows = [[random.randint(-2, 2) for _ in range(4)] for _ in range(7)]
        limits = [random.choice([0, 0, 1, -1]) for _ in rows]
        sums = (" + ".join(f"({entry}) * g({k})" for k, entry in enumerate(row)) for row in rows)
        text = " and ".join(f"{side} <= {limit}" for side, limit in zip(sums, limits, strict=True))
        assert value(f"exists g. {text}") is linprog([0] * 4, rows, limits, bounds=(None, None)).success, text


def test_a_name_alone_gets_no_loop(tmp_path):
    own = load(tmp_path, "def range(0): list(nat) = [] | range(n + 1) = 7 :: range(n)")
    assert Machine({}).value(term(own, "range(2)")) == [7, 7]


def test_givens(theory, value):
    for table in ([[1, Fraction(1, 2)]], term(theory, "[[1, 1/2]]"), lambda i, j: fmpq((i == 0) * (j < 2), j + 1)):
        assert value("sum i, j < 3. table(i, j)", table=table) == fmpq(3, 2)
    assert value("table(2, 3)", table=lambda i: lambda j: i * j) == 6
    assert value("table", table=[[1, 2]])(0, 1) == 2
    assert value("forall i, j. table(i, j) <= 2", table=[[1, 2]]) is True
    assert value("chosen = {i | 0 < i < 3}", chosen={1, 2}) is True
    assert value("(weight(1/2), point)", weight=lambda a: a * a, point=(1, fmpq(1, 3))) == (fmpq(1, 4), (1, fmpq(1, 3)))
    assert value("logistic(1, 2)", exp=lambda a: 1 + a) == fmpq(2, 5)


@pytest.mark.parametrize(
    ("name", "given"),
    [("size_limit", bad) for bad in (-1, Fraction(1, 2), True, 1.0, "1", [1])]
    + [("table", [1]), ("table", [[0.5]]), ("chosen", {-1}), ("point", (1, 2, 3)), ("weight", [1])],
)
def test_a_value_of_another_type_names_its_given(theory, name, given):
    with pytest.raises(InputError, match=name):
        machine(theory, **{name: given})


def test_other_bad_givens(theory, value):
    with pytest.raises(InputError, match="size_limit"):
        value("size_limit + 1")
    with pytest.raises(InputError, match="size_limit"):
        machine(theory, size_limit=term(theory, "1/2"))
    with pytest.raises(InputError, match="weight"):
        value("weight(1)", weight=float)


def library_statements():
    theories = Theories(LIBRARY)
    for path in sorted(LIBRARY.glob("*.thy")):
        theories.load(path)
    return list(theories.lemmas)


@pytest.mark.parametrize("statement", library_statements(), ids=lambda statement: statement.name)
def test_the_library_holds(statement):
    result = execute(Machine({}), statement.variables, statement.premises, statement.conclusion)
    assert (result.verdict, result.unknown) == ("holds", 0)
    assert result.met


@pytest.mark.parametrize(
    "text",
    [
        "(L, i, j): j in without(L, i) -> j != i",
        "(L, i, g): i in L -> g(i) <= sum(L, g)",
        "(k, n, g): k <= n -> sum i < k. g(i) <= sum i < n. g(i)",
        "(L, g, h): prod i in L. (g(i) + h(i)) = prod(L, g) + prod(L, h)",
        "(D, a): E i ~ D. a = a",
        "(D, g): is_distribution(D) -> E i ~ D. g(i)^2 = E(D, g)^2",
        "(k, L): is_distribution(shuffle(k, L))",
        "(M: list('a), x: 'a): x in M",
        "(L, g): prod i in L. exp(g(i)) = exp(sum(L, g)) + 10^(-30)",
        "(g): (forall i. g(i) >= 0) -> g(0) <= g(1)",
        ": size_limit < 2",
    ],
)
def test_false_statements_fail(run, text):
    result = run(text)
    assert result.verdict == "fails"
    assert result.witness


def test_the_witness_is_readable(run):
    result = run("(i, S): i < size_limit -> i in S -> i <= 19/2", size_limit=11)
    assert result.witness == {"i": "10", "S": "{10}", "side claimed larger": "19/2", "side claimed smaller": "10"}
    assert result.slack == -0.5


@pytest.mark.parametrize(
    ("text", "met"),
    [
        ("(j, k): j < k -> k <= size_limit -> j < 9", 45),
        ("(i): i in [20, 30] -> i > 0", 2),
        ("(L): are_small(L) -> size(L) < 9", 15),
        ("(S): sum i < 4. [i in S] <= 4", 16),
        ("(i): i < 0 -> false", 0),
    ],
)
def test_small_spaces_are_covered(run, text, met):
    result = run(text, size_limit=9)
    assert (result.verdict, result.met, result.sampled, result.exhaustive) == ("holds", met, False, True)


@pytest.mark.parametrize(
    ("text", "verdict", "met", "sampled"),
    [
        (": forall i. i * i != 10000", "holds", 1, True),
        (": exists i. i * i = 10000", "unknown", 1, False),
        (": (forall i. i * i != 10000) -> false", "unknown", 0, False),
        (": (exists i. i * i = 10000) -> false", "holds", 0, True),
        (": (forall i. i * i != 10000) and 1 > e", "fails", 1, False),
        (": 1/0 > 0 -> false", "unknown", 0, False),
        (": log(0) <= 0", "unknown", 1, False),
        (": total(10^9) > 0", "unknown", 0, False),
        ("(F: real -> real): (forall a. F(a) = F(0) or a = 0) -> F(0) = F(7)", "unknown", 0, True),
    ],
)
def test_uncertainty_is_reported(run, text, verdict, met, sampled):
    result = run(text)
    assert (result.verdict, result.met) == (verdict, met)
    assert result.sampled == sampled or verdict == "unknown"
    assert bool(result.reason) == bool(result.unknown) == (verdict == "unknown")


def test_slack(run):
    assert run("(i): i < 3 -> i / 3 < 1").slack == 1
    assert run(": logistic(1, 0) + logistic(0, 1) <= 1").slack == 0
    assert run(": size([1, 2]) <= 10^400").slack == float("inf")
    assert run(": size([1, 2]) = 2").slack is None


@pytest.fixture(scope="module")
def socs():
    return Theories(CLAIMS).load(CLAIMS / "matching" / "socs.thy")


@pytest.mark.parametrize("seed", range(3))
def test_the_model_agrees_with_the_online_package(socs, seed):
    random, agents, types = Random(seed), "abc"[: 2 + seed % 2], "uv"
    worth = {agent: Fraction(random.randint(1, 3)) for agent in agents}
    edges = {"u": dict.fromkeys(agents, Fraction(1)), "v": dict.fromkeys(agents[1:], Fraction(1))}
    steps = [{item: Fraction(random.randint(1, 3), 6) for item in types} for _ in range(3)]
    solution = online.solve_lp(online.Instance("matching", worth, edges, steps), gap=0)
    instance = online.Instance("matching", worth, edges, steps, solution.allocation)

    def rounding(scale):
        shares = zip(steps, solution.allocation, strict=True)
        return machine(
            socs,
            n=len(agents),
            m=len(types),
            T=len(steps),
            f=[[step[item] for item in types] for step in steps],
            w=[[instance.worth(item, agent) for agent in agents] for item in types],
            value=list(worth.values()),
            x=[[[scale * f[i] * mu.get(i, {}).get(j, 0) for j in agents] for i in types] for f, mu in shares],
        )

    best = rounding(1)
    assert best.value(term(socs, "OPT")) == online.rational(online.hindsight_optimum(instance))
    assert best.value(term(socs, "ALG(socs)")).overlaps(arb(online.evaluate(instance).value))
    shuffled = online.evaluate(instance, order="random").value
    assert best.value(term(socs, "ALG_in_random_order(socs)")).overlaps(arb(shuffled))
    assert best.value(term(socs, "optimal(x) and is_distribution(matched(range(T), socs))")) is True
    assert rounding(1 - Fraction(1, 10**30)).value(term(socs, "feasible(x) and not optimal(x)")) is True
    reaches = f"exists z: nat -> nat -> nat -> real. feasible(z) and objective(z) {{}} {solution.lower}"
    assert best.value(term(socs, reaches.format(">="))) is True
    assert best.value(term(socs, reaches.format(">"))) is False
