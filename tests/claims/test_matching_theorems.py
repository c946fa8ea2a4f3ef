"""The proofs of the matching ratios are about the paper's algorithm and constants, and about no others."""

import shutil
from pathlib import Path

import pytest

from verify import InputError
from verify.theory.loading import Theories
from verify.theory.proving import StepError, prove

CLAIMS = Path(__file__).parents[2] / "claims"
WEIGHTS = "exp(2 * y(past, j)) / (exp(2 * y(past, j)) + exp(2 * y(past, k)))"


@pytest.fixture
def changed(tmp_path):
    def changed(file, old, new):
        """The lemmas of the matching proof, with one change in one file."""
        for folder in ("model", "matching"):
            shutil.copytree(CLAIMS / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.py*"))
        text = (tmp_path / file).read_text()
        assert old in text
        (tmp_path / file).write_text(text.replace(old, new))
        theories = Theories(tmp_path)
        theories.load(tmp_path / "matching/competitive.thy")
        return {lemma.statement.name: lemma for lemma in theories.lemmas.values()}

    return changed


@pytest.mark.parametrize(
    ("file", "old", "new", "lemma"),
    [
        ("matching/competitive.thy", "(1 - 3/(4*e) - 1/(4*e^2))", "0.691", "fixed_order_chord"),
        (
            "matching/fixed_order.thy",
            "<= matching_rate(y(range(T), j))",
            "<= matching_rate(y(range(T), j)) / 2",
            "theorem_10",
        ),
        ("matching/fixed_order.thy", "def matching_rate(z) =", "def matching_rate(z) = 1/2 *", "theorem_10"),
        ("matching/socs.thy", WEIGHTS, WEIGHTS.replace("2 * ", ""), "chance_facts"),
        ("matching/socs.thy", WEIGHTS, "1/2", "chance_facts"),
        (
            "model/instance.thy",
            "forall j < n. forall S.",
            "forall j < n. forall S. (forall t, i. S(t, i)) ->",
            "lp_constraint",
        ),
        ("model/instance.thy", " and sum j < n. z(t, i, j) <= f(t, i)", "", "mu_facts"),
        ("model/instance.thy", "w(i, j) = 0 -> z(t, i, j) = 0", "z(t, i, j) >= 0", "along_edges"),
    ],
    ids=["0.691", "half the bound", "half the rate", "weights e^y", "weights 1", "no subsets", "no supply", "no edges"],
)
def test_a_changed_proof_fails(changed, file, old, new, lemma):
    with pytest.raises(StepError):
        prove(changed(file, old, new)[lemma])


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("def seer(past, t, M, i) = surely(types(t + 1))", "types is no known name"),
        ("def seer(types: nat -> nat, past, t, M, i) = surely(types(t + 1))", "expected the type"),
    ],
)
def test_a_rule_that_looks_ahead_cannot_be_given_to_the_model(changed, rule, message):
    with pytest.raises(InputError, match=message):
        changed("matching/socs.thy", "def socs(", f"{rule}\ndef cheat = ALG(seer)\ndef socs(")
