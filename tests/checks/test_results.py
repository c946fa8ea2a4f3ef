import pytest

from verify.report.data import results_json

PARTS = """
f, g = formula("x >= 0", "x >= 1"), formula("x >= -1", "x >= 1")
few = family("few", "d", members=[1, 2])
measured = exhaustive(few, f, lambda m: {"x": m})
crashes = exhaustive(few, f, lambda m: 1 / 0)
false = interval("1 > 2")
"""


@pytest.mark.parametrize(
    ("options", "verdict", "status"),
    [
        ("", "undecided", 3),
        ("checks=[measured, interval(f)]", "proved", 0),
        ("checks=[measured, interval(g)]", "exhaustive", 0),
        ("states={'f': f, 'g': g}, checks=[interval(f)]", "undecided", 3),
        ("states={'f': f, 'g': g}, checks=[interval(f), cited('s', of=g)]", "cited", 0),
        ("states=f, checks=[interval(f), cited('s', of=f)]", "proved", 0),
        ("checks=[interval(f), cited('s')]", "cited", 0),
        ("checks=[interval(f), crashes]", "proved", 3),
        ("checks=[cited('s'), crashes]", "undecided", 3),
        ("checks=[interval(f), cited('s'), false]", "refuted", 1),
        ("steps=[step(1, interval(f))]", "undecided", 3),
        ("checks=[measured], steps=[step(1, interval(f))]", "exhaustive", 0),
        ("checks=[measured], steps=[step(1, false)]", "exhaustive", 1),
    ],
)
def test_combining(run, options, verdict, status):
    results = run(PARTS + f"a = claim('a', 't', {options})")
    assert (results.claims["a"].verdict, results.status) == (verdict, status)


PAPER = (
    PARTS
    + """
ratio = constant("ratio", "0.63", value="1 - 1/e", claim="top", side="below")
leaf = claim("leaf", "t", checks=measured)
book = claim("book", "t", checks=cited("a book"))
aside = claim("aside", "t", checks=measured)
top = claim("top", "t", checks=interval("ratio < 1 - 1/e"), depends_on=[leaf, "book"])
h = headline(ratio, top, "setting")
"""
)


def test_a_headline_names_what_it_rests_on(run):
    results = run(PAPER)
    [headline] = results.headlines
    assert (results.claims["top"].verdict, results.claims["top"].overall, headline.stands) == ("proved", "cited", True)
    assert [[r.claim.id for r in group] for group in (headline.unproved, headline.cited)] == [["leaf"], ["book"]]
    assert float(headline.constant.lower) <= 0.6321205588285577 <= float(headline.constant.upper) < 0.6321206


def test_moving_a_constant_too_far_fails(run):
    results = run(PAPER, settings={"ratio": "0.6322"})
    assert (results.status, results.constants[0].verdict, results.headlines[0].stands) == (1, "refuted", False)


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ("printed=false, repair=interval(f)", 0),
        ("printed=interval(f)", 1),
        ("printed=measured", 3),
        ("printed=crashes", 3),
        ("printed=interval('1 < 2', have=['1 > 2'])", 3),
        ("printed=false, repair=false", 1),
        ("", 0),
    ],
)
def test_an_erratum_must_be_refuted_and_repaired(run, options, status):
    results = run(PAPER + f"x = erratum(5, 'typo', 't', affects='leaf', {options})")
    assert (results.status, results.headlines[0].stands) == (status, status == 0)
    assert results.errata[0].headlines == ("ratio",)


def test_an_erratum_elsewhere_does_not_touch_the_headline(run):
    results = run(PAPER + "x = erratum(5, 'gap', 't', affects='aside', repair=false)")
    assert (results.status, results.headlines[0].stands, results.errata[0].headlines) == (1, True, ())


def test_a_printed_form_keeps_the_printed_constants(run):
    source = PAPER + (
        "x = erratum(5, 'typo', 't', repair=interval('ratio < 0.6'), printed=[interval('ratio < 0.6'),"
        " exhaustive(few, 'words', lambda m, constants: constants['ratio'] < 0.6)])"
    )
    assert run(source, settings={"ratio": "1/2"}).status == 0


def test_a_dismissal_is_checked(run):
    assert run(PARTS + "d = dismissed(5, 't', checks=false)").status == 1


def test_an_inductions_conclusion_is_not_a_fact_about_all_reals(run):
    results = run("""
        count = formula("n >= 0", symbols="n")
        by_steps = induction(count, state="n", start={"n": 0}, inputs="", step={"n": "n + 1"}, invariant="n >= 0")
        a = claim("count", "A counter is not negative.", states=count, checks=by_steps)
        b = claim("misuse", "False.", checks=interval("x >= 1/2", "0 <= x <= 1", using=count.at(n="x - 1/2")))
    """)
    assert results.claims["count"].overall == "proved"
    assert results.claims["misuse"].overall == "cited"
    assert results.claims["misuse"].assumptions == ("the values given to count come from its process",)


def test_a_statement_that_repeats_its_hypotheses_is_pointed_out(outcome):
    assert "repeats" in outcome("interval('x >= 1', 'x >= 1')").warning


def test_a_number_names_the_statement_and_not_the_definition(run):
    source = """
        a = claim("def", "A notion.", paper=at(1, 1, "definition"), checks=cited("a book"))
        b = claim("lem", "A fact.", paper=at(2, 1, "lemma"), checks=interval("1 < 2"))
    """
    assert list(run(source, ["1"]).claims) == ["lem"]


def test_a_headline_rests_on_a_repair_but_not_on_other_statements_with_the_same_slip(run):
    results = run("""
        ratio = constant("ratio", "1/2")
        main, other, patch = (claim(name, "text", checks=interval("1 < 2")) for name in ("main", "other", "patch"))
        slip = erratum(1, "gap", "text", affects=[main, other], repair=[main, other, patch])
        top = headline(ratio, main, "a setting")
    """)
    assert {result.claim.id for result in results.headlines[0].rests_on} == {"main", "patch"}


@pytest.mark.parametrize("extra", ["[]", "'sure'", "'leaf'", "['sure', 'leaf', 'book']"])
def test_another_dependency_never_raises_overall(run, extra):
    source = f"""
count = formula("n >= 0", symbols="n")
by_steps = induction(count, state="n", start={{"n": 0}}, inputs="", step={{"n": "n + 1"}}, invariant="n >= 0")
a, sure = claim("count", "t", states=count, checks=by_steps), claim("sure", "t", checks=interval("1 < 2"))
user = claim("user", "t", checks=interval("z >= 0", symbols="z", using=count.at(n="z")), depends_on={extra})
"""
    assert run(PAPER + source).claims["user"].overall == "cited"


@pytest.mark.parametrize(
    ("ids", "expected"),
    [
        ((), {"stated": "exhaustive", "derived": "proved", "loose": None}),
        (["sums"], {"stated": None, "derived": "proved"}),
    ],
)
def test_a_constant_has_the_overall_verdict_of_its_theorem(run, ids, expected):
    source = """
sums, leaf = claim("sums", "t", checks=interval("1 < 2")), claim("leaf", "t", checks=measured)
theorem = claim("theorem", "t", checks=interval("1 < 3"), depends_on=leaf)
numbers = constant("stated", "1", claim=sums), constant("derived", "1", claim=sums), constant("loose", "1")
headlines = headline("stated", sums, "one setting"), headline("stated", theorem, "another")
"""
    constants = results_json(run(PARTS + source, ids))["constants"]
    assert {entry["name"]: entry["overall"] for entry in constants} == expected
