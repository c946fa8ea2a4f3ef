import json
from fractions import Fraction

import pytest

from verify import cache
from verify.budget import BudgetError
from verify.kernel.reals.parser import parse_relations
from verify.prover import remembered as module

DISC = "x^2 + y^2 <= 1"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(cache.VARIABLE, str(tmp_path))
    return tmp_path


@pytest.fixture
def ask(folder, monkeypatch):
    """The decision, and whether it needed a search."""
    decide = module.decide

    def run(statement, where):
        calls = []
        monkeypatch.setattr(module, "decide", lambda *args, **named: calls.append(args) or decide(*args, **named))
        module.remembered.cache_clear()
        return module.remembered(parse_relations(statement), parse_relations(where), 10, find_point=True), bool(calls)

    return run


@pytest.mark.parametrize(
    ("statement", "where", "verdict", "witness"),
    [
        ("exp(x) >= 1 + x", "x >= -1", "proved", None),
        ("x*y <= 1", DISC, "proved", None),
        ("x^2 < 1/4", "1/2 <= x <= 1/2", "refuted", {"x": Fraction(1, 2)}),
    ],
)
def test_a_question_is_searched_once(ask, statement, where, verdict, witness):
    answers = [ask(statement, where) for _ in range(2)]
    assert [searched for _, searched in answers] == [True, False]
    assert [(decision.verdict, decision.witness) for decision, _ in answers] == [(verdict, witness)] * 2


def test_a_vacuous_proof_is_never_recalled_without_its_warning(ask):
    assert [ask("x >= 5", "x^2 <= -1")[0].vacuous for _ in range(2)] == [True, True]


def test_an_entry_that_runs_out_of_time_is_searched_again(ask, monkeypatch):
    def out_of_time(*_):
        raise BudgetError("no time")

    ask("x*y <= 1", DISC)
    monkeypatch.setattr(module, "_checked", out_of_time)
    decision, searched = ask("x*y <= 1", DISC)
    assert (decision.verdict, searched) == ("proved", True)


def kept_for(ask, folder, statement, where):
    before = set(folder.iterdir())
    ask(statement, where)
    [path] = set(folder.iterdir()) - before
    return path


def test_a_proof_of_something_else_does_not_prove_a_falsehood(ask, folder):
    false = kept_for(ask, folder, "x*y <= 1/4", DISC)
    for statement, where in (("x*y <= 1", DISC), ("x*y <= 1/4", "x^2 + y^2 <= 1/4")):
        proof, point = json.loads(kept_for(ask, folder, statement, where).read_text())
        for forged in (proof, proof | {"statement": "x*y <= 1/4", "where": [DISC]}):
            false.write_text(json.dumps([forged, point]))
            decision, searched = ask("x*y <= 1/4", DISC)
            assert (decision.verdict, searched) == ("refuted", True)


@pytest.mark.parametrize(
    "damage",
    [
        lambda proof, point: 7,
        lambda proof, point: [None, None],
        lambda proof, point: [proof, None],
        lambda proof, point: [point, point],
        lambda proof, point: [proof | {"proof": []}, point],
        lambda proof, point: [proof | {"verdict": "refuted", "witness": {"x": "0", "y": "0"}, "way": 0}, point],
        lambda proof, point: [proof, point | {"where": []}],
        lambda proof, point: [proof, point | {"witness": {"x": "3", "y": "3"}}],
    ],
    ids=["junk", "nulls", "no point", "swapped", "cut short", "called false", "other conditions", "a point outside"],
)
def test_a_bad_entry_is_replaced(ask, folder, damage):
    path = kept_for(ask, folder, "x*y <= 1", DISC)
    path.write_text(json.dumps(damage(*json.loads(path.read_text()))))
    answers = [ask("x*y <= 1", DISC) for _ in range(2)]
    assert [(decision.verdict, searched) for decision, searched in answers] == [("proved", True), ("proved", False)]
