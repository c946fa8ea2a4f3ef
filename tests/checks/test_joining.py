"""The kernel joins the goals: sound guidance gets through, and a faulty search proves nothing."""

from dataclasses import replace

import pytest

from verify import load
from verify.checks.authoring.kinds import Have
from verify.checks.methods import deduction, invariants, joining
from verify.checks.methods.deduction import Session
from verify.checks.methods.expected import holds
from verify.checks.running.plan import make_plan
from verify.kernel.logic import rules
from verify.kernel.reals.parser import parse_relations

LEMMAS = """
root = formula("sqrt(x) <= x", "x >= 1")
lemma = claim("lemma", "t", states=root, checks=cited("a book"))
small = claim("small", "t", states=formula("u <= 1/2", symbols="u"), checks=cited("a book"))
tangent = formula("1 + x <= exp(x)", symbols="x")
ratio = formula(["0 < x/y", "x/y <= 1"], "0 < x <= y")
area = formula("integral(z*c, c, 0, 1) == z/2", symbols="z")
branch = formula("piecewise(x >= 0, 1, y^2 + 1) >= 1", symbols="x, y")
"""


def process(conclusion="u <= 1", **changes):
    options = {"state": "u", "start": {"u": "1"}, "inputs": "d", "step": {"u": "u*d"}, "invariant": "0 <= u <= 1"}
    return f"induction({conclusion!r}, **{ {'symbols': 'u', 'assume': ['0 <= d <= 1']} | options | changes })"


@pytest.mark.parametrize(
    "check",
    [
        "interval('1 + 1/z <= exp(1/z)', 'z > 0', using=tangent.at(x='1/z'))",
        "interval('1 + sqrt(2) <= exp(sqrt(2))', using=[tangent.at(x='sqrt(2)'), tangent.at(x=0), tangent.at(x=1)])",
        "interval('y/x <= 1', '0 < y <= x', using=ratio.at(x='y', y='x'))",
        "interval('1 > 0', 'x > 1', using=[ratio.at(x='log(x)', y='log(x)'), ratio.at(x=1, y=2), ratio.at(y='x^2')])",
        "interval('c > 0', 'c > 1', using=[area.at(z='c'), area.at(z='1/c'), area.at(z=2)])",
        "interval('c > 0', 'c > 1', using=[branch.at(x=1, y='1/c'), branch.at(x=-1, y='log(c)')])",
        "interval('x^2 >= 0', 'x > 0', cases=['log(x) == 0', 'log(x) < 0', 'log(x) > 0'])",
        "interval('x^2 >= 0', symbols='x, y', cases=[['x >= 0', 'y >= 0'], 'x < 0', '1 < 0', 'y < 0'])",
        "interval('x >= 0', 'x >= 0', cases=[case('x >= 0', cases=['x >= 0', 'x < 0']), 'x < 0'])",
        "interval(['x >= 0', '1 > 0'], 'x >= 1', have=['2*x >= 2', 'x >= 0', '0 <= x'], given='0 <= x')",
        "interval(' <= '.join(f'x + {k}' for k in range(320)), symbols='x')",
        process(step={"u": "u/(1 + d)"}, start={"u": "1/sqrt(2)"}),
        process(step={"u": "1/d"}, assume=["0 <= u_next <= 1"]),
        process(step={"u": "u"}, invariant=["u == 1", "1 > 0"]),
        process(start={}, at_start=["u == 1"], at_end=["u > 0"]),
        process(state="u, v", start={"u": 1, "v": 0}, step={"u": "v", "v": "u"}, invariant=["u <= 1", "v <= 1"]),
        process(state="u, v", step={"u": "v_next"}, assume=["0 <= v_next <= u"]),
        process(
            "u <= c", symbols="c, u", start={"u": "c"}, step={"u": "u - d"}, assume="d > c > 0", invariant="u <= c"
        ),
    ],
)
def test_awkward_guidance_is_joined(outcome, check):
    found = outcome(check, LEMMAS)
    assert found.verdict == "proved", found.detail


def skip_goals(patch, words, pretend):
    derive = Session.derive

    def skipping(self, goal, context, what="", *args, **options):
        if words not in context.label + what:
            return derive(self, goal, context, what, *args, **options)
        return "possible", {} if self.dry else {relation: pretend(holds(relation)) for relation in goal}

    patch.setattr(Session, "derive", skipping)


def assert_stopped_by_the_kernel(found):
    assert found.verdict == "undecided"
    assert "LogicError" in found.detail


@pytest.mark.parametrize("pretend", [rules.assume, rules.axiom, lambda _: rules.assume(holds(*parse_relations("1>0")))])
@pytest.mark.parametrize(
    ("words", "check"),
    [
        ("", "interval('x > 0', symbols='x')"),
        ("in the case x < 0", "interval('x >= 0', symbols='x', cases=['x >= 0', 'x < 0'])"),
        ("do not cover", "interval('x^2 > 0', symbols='x', cases=['x > 0', 'x < 0'])"),
        ("needs a value", "interval('x^2 > 0', symbols='x', cases=['1/x^2 > 0', '1/x^2 <= 0'])"),
        ("the hypothesis", "interval('sqrt(z) <= z', 'z >= 0', using=lemma.formula.at(x='z'))"),
        ("the hypothesis", "interval('z/2 <= 1', 'z > 0', using=ratio.at(x='z', y=2))"),
        ("needs a value", "interval('z < 0', '-1 <= z <= 0', using=small.formula.at(u='1/z'))"),
        ("needs a value", "interval('1 + 1/z <= exp(1/z)', symbols='z', using=tangent.at(x='1/z'))"),
        ("auxiliary", "interval('z < 0', symbols='z', using=formula('x < 0', symbols='x').at(x='z'))"),
        ("the step x", "interval('x > 0', symbols='x', have='x > 1')"),
        ("`given`", "interval('x > 0', symbols='x', given='x > 1')"),
        ("at the start", process(start={"u": "2"})),
        ("at the end", process("u <= 1/2")),
        ("", "over_time('x[t] > 0', symbols='x')"),
        ("", "derivative('x^2', 'x', 'x')"),
        ("", "concave('x^2', 'x', [0, 1])"),
    ],
)
def test_a_skipped_goal_is_missed(outcome, monkeypatch, words, check, pretend):
    skip_goals(monkeypatch, words, pretend)
    assert_stopped_by_the_kernel(outcome(check, LEMMAS))


@pytest.mark.parametrize("pretend", [rules.assume, rules.axiom])
def test_a_skipped_inductive_step_is_missed(outcome, monkeypatch, pretend):
    skip_goals(monkeypatch, "in the step", pretend)
    assert_stopped_by_the_kernel(outcome(process(step={"u": "u + d"})))


def test_a_side_check_of_a_constant_is_confirmed(run, monkeypatch):
    text = """
        it = claim('it', 't', checks=interval('e > 2'))
        ratio = constant('ratio', '0.7', value='1 - 1/e', claim='it', side='below')
    """
    assert run(text).status == 1
    skip_goals(monkeypatch, "it must lie", rules.assume)
    assert run(text).status == 3


def test_a_dropped_case_is_missed(outcome, monkeypatch):
    prove = Session.prove
    monkeypatch.setattr(joining, "by_cases", lambda _, branches, *__: branches[0])
    monkeypatch.setattr(
        Session, "prove", lambda s, goal, c, *rest: ("possible", {}) if "x < 0" in c.label else prove(s, goal, c, *rest)
    )
    assert_stopped_by_the_kernel(outcome("interval('x >= 0', symbols='x', cases=['x >= 0', 'x < 0'])"))


def test_a_fact_of_one_case_cannot_serve_outside_it(outcome, monkeypatch):
    prove = Session.prove

    def leaking(self, goal, context, proof, *rest):
        for inner in (line.proof for line in proof.lines if isinstance(line, Have)):
            context = context.given(context.relations(inner.cases[0].condition))
        return prove(self, goal, context, proof, *rest)

    monkeypatch.setattr(Session, "prove", leaking)
    check = "interval('x >= 0', symbols='x', have=have('x^2 >= 0', cases=['x >= 1', 'x < 1']))"
    assert_stopped_by_the_kernel(outcome(check))


def test_a_premise_serves_only_at_the_cited_values(outcome, monkeypatch):
    take = Session.take
    monkeypatch.setattr(Session, "take", lambda self, premise, context: take(self, premise.at(u="q"), context))
    assert_stopped_by_the_kernel(outcome("interval('q <= 1', symbols='p, q', using=small.formula.at(u='p'))", LEMMAS))


def test_a_theorem_about_another_statement_does_not_count(outcome, monkeypatch):
    prove = Session.prove
    monkeypatch.setattr(Session, "prove", lambda self, goal, *rest: prove(self, goal[:1], *rest))
    assert_stopped_by_the_kernel(outcome("interval('0 <= x <= 1', '0 <= x <= 2')"))


@pytest.mark.parametrize("option", ["at_start", "assume"])
def test_an_assumption_about_the_end_cannot_serve_earlier(outcome, monkeypatch, option):
    prove = invariants._prove
    monkeypatch.setattr(invariants, "_prove", lambda c, session: prove(replace(c, **{option: c.at_end}), session))
    changes = {"start": {}, "step": {"u": "u"}} if option == "at_start" else {"step": {"u": "2*u"}}
    check = process(**changes, assume=[], at_end=["0 <= u <= 1/2"])
    assert_stopped_by_the_kernel(outcome(check))


def test_an_update_must_have_a_value(outcome, monkeypatch):
    monkeypatch.setattr(invariants, "definedness", lambda _: ())
    check = process(state="u, v", step={"u": "u", "v": "1/d"}, start={"u": 1, "v": 0})
    assert_stopped_by_the_kernel(outcome(check))


def test_a_dry_session_makes_no_theorem(write, monkeypatch):
    monkeypatch.setattr(deduction, "rules", None)
    monkeypatch.setattr(joining, "rules", None)
    checks = f"[{process()}, interval('x^2 >= 0', symbols='x', using=tangent, cases=['x > 0', 'x <= 0'])]"
    assert make_plan(load(write(f"{LEMMAS}it = claim('it', 't', checks={checks})"))).checks
