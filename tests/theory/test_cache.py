import json
import os
import sys
from pathlib import Path

import pytest

from verify import cache
from verify.budget import BudgetError
from verify.kernel.logic import replay, rules
from verify.kernel.logic import terms as tm
from verify.kernel.logic.types import LogicError
from verify.theory.cache import proved
from verify.theory.loading import Theories
from verify.theory.saving import table_of

SOURCE = "given n : nat\nlemma other: n > 5\nlemma it: n >= 0 by magic"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(cache.VARIABLE, str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def load(tmp_path, folder):
    def run(source=SOURCE):
        (path := tmp_path / "main.thy").write_text(source)
        theories = Theories(tmp_path)
        theories.load(path)
        return [*theories.lemmas.values()]

    return run


def searches(lemma, allowed=()):
    """Whether the lemma needed a search."""
    calls = []

    def search():
        calls.append(lemma)
        return rules.natural(lemma.statement.claim.args[0])

    theorem = proved(lemma, allowed, search)
    assert (theorem.claim, theorem.hypotheses, theorem.axioms) == (lemma.statement.claim, set(), set())
    return bool(calls)


def test_a_lemma_is_searched_for_once(load):
    assert searches(load()[1])
    assert not searches(load("# A comment.\n" + SOURCE)[1])


def test_the_key_holds_the_claim_the_proof_and_what_may_be_cited(load):
    other, lemma = load()
    assert searches(lemma)
    assert searches(lemma, [other.statement])
    assert searches(load(SOURCE.replace("magic", "more"))[1])
    assert searches(load(SOURCE.replace("n >= 0", "n + 1 >= 0"))[1])


@pytest.mark.parametrize(
    "damage",
    [
        lambda claim: b"",
        lambda claim: b"\xff\xfe\x00[",
        lambda claim: b"[" * 100_000,
        lambda claim: b'{"a": 1}',
        lambda claim: b'[["natural", 0]]',
        lambda claim: json.dumps(table_of(rules.axiom(claim))).encode(),
        lambda claim: json.dumps(table_of(rules.assume(claim))).encode(),
        lambda claim: json.dumps(table_of(rules.natural(tm.ONE))).encode(),
    ],
    ids=["empty", "junk", "nested", "no table", "malformed", "an axiom", "a hypothesis", "another claim"],
)
def test_a_bad_table_is_replaced(load, folder, damage):
    lemma = load()[1]
    searches(lemma)
    [path] = folder.iterdir()
    path.write_bytes(damage(lemma.statement.claim))
    assert searches(lemma)
    assert not searches(lemma)


@pytest.mark.parametrize("forge", [rules.axiom, rules.assume, lambda claim: rules.natural(tm.ONE)])
def test_the_search_is_not_believed_either(load, folder, forge):
    lemma = load()[0]
    with pytest.raises(LogicError, match="the proof"):
        proved(lemma, [], lambda: forge(lemma.statement.claim))
    assert not folder.exists()


def test_running_out_of_time_is_no_miss(load, monkeypatch):
    def out_of_time(*_):
        raise BudgetError("no time")

    searches(lemma := load()[1])
    monkeypatch.setitem(replay.RULES, "natural", out_of_time)
    with pytest.raises(BudgetError):
        proved(lemma, [], lambda: pytest.fail("the search ran"))


def test_an_empty_setting_turns_the_cache_off(load, tmp_path, monkeypatch):
    monkeypatch.setenv(cache.VARIABLE, "")
    monkeypatch.chdir(tmp_path)
    assert [searches(load()[1]) for _ in range(2)] == [True, True]
    assert [path.name for path in tmp_path.iterdir()] == ["main.thy"]


def test_a_cache_that_is_switched_off_is_neither_read_nor_written(load, folder):
    with cache.switched(on=False):
        assert searches(lemma := load()[1])
    assert not folder.exists()
    assert searches(lemma)
    with cache.switched(on=False):
        assert searches(lemma)
    assert not searches(lemma)


def test_an_unwritable_cache_is_no_error(load, folder):
    folder.write_text("a file, where a folder should be")
    assert [searches(load()[1]) for _ in range(2)] == [True, True]


@pytest.mark.parametrize(("limit", "amount"), [("MAX_FILES", 3), ("MAX_TOTAL_BYTES", 2500)])
def test_the_oldest_tables_are_removed_and_nothing_else(load, folder, monkeypatch, limit, amount):
    monkeypatch.setattr(cache, limit, amount)
    folder.mkdir()
    paths = [folder / "mine.table", *(folder / f"{index:064}.table" for index in range(5))]
    for index, path in enumerate(paths):
        path.write_bytes(b" " * 1000)
        os.utime(path, (index, index))
    searches(lemma := load()[1])
    assert [path.exists() for path in paths] == [True, False, False, False, True, True]
    assert not searches(lemma)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have other folders")
@pytest.mark.parametrize(("setting", "base"), [("/fast", "/fast"), ("", "/me/.cache"), ("relative", "/me/.cache")])
def test_the_default_folder(monkeypatch, setting, base):
    monkeypatch.delenv(cache.VARIABLE)
    monkeypatch.setenv("HOME", "/me")
    monkeypatch.setenv("XDG_CACHE_HOME", setting)
    assert cache.folder() == Path(base, "socs-verify")
