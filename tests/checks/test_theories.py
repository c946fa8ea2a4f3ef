import json
import re
from pathlib import Path
from textwrap import dedent

import pytest

from verify import InputError, load, run_claims
from verify.report.document import render

DOCS = Path(__file__).parents[2] / "docs/reference"
MODEL = """
import sums
given T : nat
given p : nat -> real
var s, t : nat
var a, b : real
def free(0) = 1
  | free(t + 1) = (1 - p(t)) * free(t)
assume forall t < T. 0 <= p(t) <= 1
"""
SIGN = """
lemma sign(t): t <= T -> free(t) >= 0
  induction t by free
"""
FAMILY = """
def draws():
    from hypothesis import strategies
    return strategies.lists(strategies.sampled_from([0, Fraction(1, 3)]), min_size=1, max_size=3).map(tuple)
halves = list(product([0, Fraction(1, 2), 1], repeat=2))
steps = family("steps", "Two steps.", members=halves, strategy=draws, examples=10)
def givens(member):
    return {"T": len(member), "p": member}
"""
ON_STEPS = FAMILY + 'runs = run_on(steps, givens, of=["model"])\n'
ON_FOUR_STEPS = ON_STEPS.replace("repeat=2", "repeat=4")


@pytest.fixture
def folder(write):
    def folder(theory, python="", **others):
        place = write(paper=python or "pass")
        for name, text in {"model": theory, **others}.items():
            path = place / f"{name.replace('__in__', '/')}.thy"
            path.parent.mkdir(exist_ok=True)
            path.write_text(dedent(text))
        return place

    return folder


@pytest.fixture
def checked(folder):
    def checked(theory, python="", ids=(), settings=(), **options):
        return run_claims(load(folder(theory, python), settings), ids, **{"jobs": 1, **options})

    return checked


def verdicts(results, claim_id):
    return results.claims[claim_id].verdict, results.claims[claim_id].overall, results.status


def documented_theory():
    return re.search(r"```text\n(.*?)```", (DOCS / "theories.md").read_text("utf-8"), re.DOTALL)[1]


def test_the_documented_theory_is_proved(tmp_path):
    (tmp_path / "baseline.thy").write_text(documented_theory())
    results = run_claims(load(tmp_path / "baseline.thy"), jobs=1)
    claim = results.claims["thm:baseline"].claim
    assert verdicts(results, "thm:baseline") == ("proved", "proved", 0)
    assert (claim.title, claim.paper.line) == ("Theorem 2", 80)
    assert "0 <= p(t) <= 1" in claim.statement
    assert claim.proof_by == "paper"


def test_the_documented_glue_passes(tmp_path):
    (tmp_path / "baseline.thy").write_text(documented_theory())
    (tmp_path / "glue.py").write_text(re.search(r"```py\n(.*?)```", (DOCS / "claims.md").read_text("utf-8"), re.S)[1])
    assert run_claims(load(tmp_path), jobs=1).problems == ()


def test_a_proof_is_no_surer_than_an_unproved_statement_that_it_uses(checked):
    theory = MODEL + "lemma low(t): t <= T -> free(t) <= 1\nlemma idle: T >= 0\n"
    results = checked(theory + "lemma lower: free(T) <= 2 by low(T)", ON_STEPS)
    assert verdicts(results, "model.low") == ("exhaustive", "exhaustive", 0)
    assert verdicts(results, "model.lower") == ("proved", "exhaustive", 0)
    assert results.claims["model.lower"].depends_on == ("model.low",)


def test_a_sampled_quantifier_is_only_tested(checked):
    assert verdicts(checked("lemma it: forall n: nat. n * n >= n"), "model.it")[0] == "tested"


def test_a_false_statement_is_refuted_with_its_instance_and_drags_down_its_users(checked):
    results = checked(MODEL + "lemma it: free(T) >= 1/4\nlemma user: free(T) > 0 by it", ON_STEPS)
    assert verdicts(results, "model.it") == ("refuted", "refuted", 1)
    assert results.claims["model.it"].checks[0].outcome.witness["instance"] == "(0, 1)"
    assert results.claims["model.user"].overall == "refuted"


def test_small_values_refute_what_an_example_misses(checked):
    assert checked(MODEL + "example one: T = 1, p = [0]\nlemma it: free(T) = 1").claims["model.it"].verdict == "refuted"


@pytest.mark.parametrize("proof", ["", " by real"])
def test_the_prover_refutes_a_real_statement_between_the_samples(checked, proof):
    results = checked("def g(a: real) = (a - 5)^2\nlemma it(a: real): g(a) > 1/100" + proof)
    assert verdicts(results, "model.it") == ("refuted", "refuted", 1)


def test_the_prover_finds_a_point_that_the_samples_miss(checked):
    assert verdicts(checked("lemma it(a: real): 7 < a -> a < 8 -> a * a > 49 by real"), "model.it")[::2] == (
        "proved",
        0,
    )


@pytest.mark.parametrize(
    "statement", ["it(a): a > 1 -> a < 0 -> a = 5", "it: T > 5 -> T > 4", "it: forall t < T. t > 5 -> T > 4"]
)
def test_a_proof_does_not_save_a_statement_that_nothing_meets(checked, statement):
    results = checked(MODEL + f"lemma {statement} proof qed", ON_STEPS)
    assert results.claims["model.it"].written_proof.verdict == "proved"
    assert verdicts(results, "model.it") == ("undecided", "undecided", 3)
    assert "add an `example`" in results.problems[0].evidence.outcome.detail


def test_an_example_meets_what_a_family_does_not(checked):
    assert checked(MODEL + "example long: T = 6, p = []\nlemma it: T > 5 -> T > 4 proof qed", ON_STEPS).status == 0


def test_a_case_that_stays_unknown_leaves_an_unproved_statement_undecided(checked):
    assert verdicts(checked(MODEL + "lemma it: 1 / p(0) >= 1", ON_STEPS), "model.it") == ("undecided", "undecided", 3)


def test_neither_the_status_nor_the_report_depends_on_the_seed(checked):
    theory = MODEL + SIGN + "theorem rare: T = 2 -> p(0) = 0 -> p(1) = 0 -> free(T) = 1"
    runs = [checked(theory, ON_STEPS, seed=seed) for seed in range(4)]
    assert {results.status for results in runs} == {0}
    assert len({render(results, {}) for results in runs}) == 1


def test_draws_alone_do_not_vouch_for_premises_that_no_member_meets(checked):
    assert checked(MODEL + "theorem it: T = 1 -> free(T) <= 1", ON_STEPS).status == 3


def test_a_false_step_fails_the_run_and_does_not_refute_the_statement(checked):
    results = checked(MODEL + "lemma it: free(T) <= 1\nproof\n  have free(T) <= 1/2 by free\nqed", ON_STEPS)
    [problem] = results.problems
    assert verdicts(results, "model.it") == ("exhaustive", "exhaustive", 1)
    assert problem.evidence.outcome.detail == "model.thy, line 12: the step free(T) <= 1/2"
    assert problem.evidence.outcome.witness["instance"] == "(0, 0)"
    assert dict(problem.evidence.outcome.notes).keys() == {"reason", "facts in scope"}


def test_a_true_step_that_is_not_proved_is_undecided(checked):
    results = checked(MODEL + "lemma it: free(T) <= 1 by free", ON_STEPS)
    assert verdicts(results, "model.it") == ("exhaustive", "exhaustive", 3)
    assert results.problems[0].evidence.outcome.witness is None


def test_only_the_proofs_of_the_plan_are_read(checked):
    theory = MODEL + SIGN + "lemma bad: T >= 0 by nonsense"
    assert checked(theory, ids=["model.sign"]).status == 0
    with pytest.raises(InputError, match=r"^\S*model.thy, line 13: nonsense is no known"):
        checked(theory)


def test_proved_statements_beneath_a_named_one_are_only_replayed(checked):
    theory = MODEL + SIGN + "lemma low(t): t <= T -> free(t) <= 1\nlemma it: 0 <= free(T) <= 1 by sign(T), low(T)"
    for thorough, count in ((False, 1), (True, 3)):
        claims = checked(theory, ON_STEPS, ["model.it"], thorough=thorough).claims
        assert [len(claims[f"model.{name}"].checks) for name in ("sign", "low", "it")] == [count, 2, 3]


def test_a_statement_beneath_is_executed_once_its_proof_fails(checked):
    theory = MODEL + "lemma wrong: free(T) = 1 by free\nlemma it: free(T) >= 0 by wrong"
    assert verdicts(checked(theory, ON_STEPS, ["model.it"]), "model.it") == ("proved", "refuted", 1)


def test_a_proved_helper_takes_a_spread_and_says_so(checked):
    execution = checked(MODEL + SIGN, ON_FOUR_STEPS).claims["model.sign"].checks[1]
    assert (execution.verdict, "a spread" in execution.outcome.detail) == ("tested", True)
    assert checked(MODEL + SIGN, ON_FOUR_STEPS, thorough=True).claims["model.sign"].checks[1].outcome.count == 81


@pytest.mark.parametrize("ids", [[], ["model.it"]])
def test_no_member_is_spared_when_the_proof_fails(checked, ids):
    theory = MODEL + "lemma it: T = 4 -> free(T) != 1/16 by free"
    assert checked(theory, ON_FOUR_STEPS, ids, quick=True).claims["model.it"].verdict == "refuted"


def test_a_named_claim_does_not_follow_its_theory(checked):
    python = ON_STEPS + 'own = run_on(family("none", "d", members=[(0,)]), givens, of="model.it")'
    assert checked(MODEL + "lemma it: free(T) = 1", python).status == 0


def test_a_constant_is_moved_in_both_languages(checked):
    theory = "constant ratio = 0.6\nconstant r = 1/2\ntheorem it: r < ratio < 1 - 1/e by real"
    python = """
        ratio = constant("ratio", "3/5", claim="model.it")
        c = claim("c", "t", checks=interval("ratio * r < 0.64 * r", "r > 0"))
    """
    assert checked(theory, python).status == 0
    moved = checked(theory, python, settings={"ratio": "0.65"})
    assert [moved.claims[name].verdict for name in ("model.it", "c")] == ["refuted", "refuted"]
    assert checked(theory, python, settings={"r": "0.7"}).claims["model.it"].verdict == "refuted"
    with pytest.raises(InputError, match=r"model\.thy, line 1: the constant ratio is 0\.6, but 4/5 at"):
        checked(theory, python.replace("3/5", "4/5"))


def test_a_definition_with_a_note_is_shared_only_if_it_means_the_same(folder):
    theory = """
        var y : real
        constant slope = 2
        def hidden(y) = y
        note line 5, "a rate"
        def rate(y) = exp(-slope * y)
        note "through a name that Python defines otherwise"
        def other(y) = hidden(y)
    """
    library = load(
        folder(theory, 'd = define("hidden(y) = -y")\nc = claim("c", "t", checks=interval("rate(1) < 0.2"))')
    )
    assert set(library.definitions) == {"hidden", "rate"}
    assert run_claims(library, jobs=1).status == 0
    assert run_claims(library.with_settings({"slope": "1"}), jobs=1).status == 1


def test_beyond_comes_from_the_path_or_the_note(folder):
    place = folder("lemma a: 1 < 2\nnote beyond\nlemma b: 1 < 2", beyond__in__more="lemma c: 1 < 2")
    assert {c.id: c.beyond for c in load(place).claims.values()} == {
        "model.a": False,
        "model.b": True,
        "beyond/more.c": True,
    }


def test_a_part_of_a_package_leaves_a_broken_neighbour_out(folder):
    place = folder("lemma a: 1 < 2\nlemma idle: 2 < 1", part__in__b="import model\nlemma b: 1 < 2", broken="lemma")
    (place / "__init__.py").touch()
    for path in (place / "part", place / "part" / "b.thy"):
        results = run_claims(load(path), jobs=1)
        assert (list(results.claims), results.status, len(results.library.skipped)) == (["part/b.b"], 0, 1)


def test_the_digest_covers_imported_theories(folder):
    place = folder("import other", other="lemma a: 1 < 2")
    before = load(place / "model.thy").digest
    (place / "other.thy").write_text("lemma a: 1 < 3")
    assert load(place / "model.thy").digest != before


def test_a_poisoned_cache_proves_nothing(checked, tmp_path, monkeypatch):
    monkeypatch.setenv("SOCS_VERIFY_CACHE", str(tmp_path / "cache"))
    theory = "lemma a: e < 3 by real\nlemma b: e < 4 by real"
    assert checked(theory).status == 0
    first, second = (path for path in (tmp_path / "cache").iterdir() if '"certified"' in path.read_text())
    first.write_text(second.read_text())
    rows = json.loads(second.read_text())
    second.write_text(json.dumps([["false", None], ["axiom", 0]]))
    results = checked(theory)
    assert [(r.verdict, r.depends_on) for r in results.claims.values()] == [("proved", ())] * 2
    assert json.loads(second.read_text()) == rows != json.loads(first.read_text())


def test_displays_and_repairs_do_not_change_what_is_proved(checked):
    python = ON_STEPS + dedent("""
        f = formula("x <= 1", symbols="x")
        trusted = claim("trusted", "t", states=f, checks=cited("a book"), depends_on="model.sign")
        shown = displays("model.sign", step(7, interval("x <= 2", symbols="x", using=use("trusted"))))
        printed = executed(steps, givens, "model", "forall t < T. free(t + 1) > 0")
        slip = erratum(8, "false statement", "t", printed=printed, repair=trusted, affects="model.sign")
        main = headline(zero := constant("zero", "0"), "model.sign", "s")
    """)
    results = checked(MODEL + SIGN, python)
    assert verdicts(results, "model.sign") == ("proved", "proved", 0)
    assert (results.headlines[0].overall, results.headlines[0].stands) == ("proved", True)
    assert results.errata[0].printed[0].outcome.witness["t"] == "1"
    assert verdicts(checked(MODEL + SIGN, python.replace("x <= 2", "x <= 0")), "model.sign") == ("proved", "proved", 1)


def test_a_printed_statement_is_not_refuted_outside_the_theorys_assumptions(checked):
    python = FAMILY + dedent("""
        wild = family("wild", "d", members=[(2,), (1,)])
        slip = erratum(8, "false statement", "t", printed=executed(wild, givens, "model", "free(T) >= 0"))
    """)
    assert [problem.message for problem in checked(MODEL, python).problems] == ["the printed form was not refuted"]


def test_python_code_can_execute_a_theorys_terms(checked):
    python = FAMILY + dedent("""
        def agrees(member, theory):
            model = theory("model", givens(member))
            value = model.value("a * free(t)", t=1, a=2)
            yield Fraction(int(value.p), int(value.q)) == 2 * (1 - member[0])
            yield theory("model", {}, exp=lambda x: 7).value("exp(k)", k=1) == 7
            yield model.law("[(1 / a, t), (1 / a, 0)]", t=3, a=2)[0][1] == 3
        c = claim("c", "t", checks=exhaustive(steps, "They agree.", agrees))
    """)
    assert verdicts(checked(MODEL, python), "c") == ("exhaustive", "exhaustive", 0)


@pytest.mark.parametrize(
    ("python", "message"),
    [
        ('r = run_on(steps, givens, of="modle")', "unknown theory or statement of a theory modle; did you mean model"),
        ('run_on(steps, givens, of="model")', "assign this to a name"),
        ('d = displays("nothing", [])', "unknown statement of a theory nothing"),
        ('c = claim("c", "t", checks=interval("1 < 2", using=use("model.sign")))', "it is a statement of a theory"),
        ('c = claim("model.sign", "t")', "the id model.sign is already taken"),
        ('c = claim("c", "t", checks=executed(steps, givens, "model", "free(t) > 0"))', r"paper.py.*t is no known"),
        ('c = claim("c", "t", checks=executed(steps, givens, "other", "T > 0"))', "unknown theory other"),
        ('r = retired({"model.sign": "x"})', "retired, and still in use"),
        ('r = retired({"old": "nothing"})', "unknown claim or constant nothing"),
        ('r = retired({"a": "b", "b": "a"})', "form a cycle"),
    ],
)
def test_bad_glue(checked, python, message):
    with pytest.raises(InputError, match=message):
        checked(MODEL + SIGN, FAMILY + python)


def test_a_misspelt_given_is_no_free_variable(checked):
    results = checked(MODEL + SIGN, ON_STEPS.replace('"p"', '"pp"'))
    assert results.status == 3
    assert "no theory has the given pp" in results.problems[0].evidence.outcome.detail


@pytest.mark.parametrize(
    ("conclusion", "sides"),
    [
        ("t/3 + 1 <= 0.9 * t - 2", {"side claimed larger": "7/10", "side claimed smaller": "2"}),
        ("sum s < t. s > 5 * t", {"side claimed larger": "3", "side claimed smaller": "15"}),
        ("4 * t = 2 * t + 2", {"one side": "12", "other side": "8"}),
        ("0 <= t <= 2", {}),
    ],
)
def test_a_witness_shows_the_sides_as_they_were_written(checked, conclusion, sides):
    [result] = checked(f"import sums\nvar s, t : nat\nlemma it(t): t = 3 -> {conclusion}").claims.values()
    assert [evidence.outcome.witness for evidence in result.checks] == [{"t": "3", **sides}]
