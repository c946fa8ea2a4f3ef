"""The families must be sharp enough to refute bounds that are false by little."""

import shutil
from pathlib import Path

import pytest

from verify import load, run_claims

CLAIMS = Path(__file__).parents[2] / "claims"
BOUNDS = """
import adwords/critical
import adwords/forward
given value : nat -> real  # of matching; the shared givens name it
var j : nat
assume instance
assume budgeted
assume adwords_feasible(x)
lemma high_ratio(j): j < n -> 1 - unspent(j) >= 0.66 * level(j)
lemma true_ratio(j): j < n -> 1 - unspent(j) >= 0.64 * level(j)
lemma low_cap(j): j < n -> light_steps(j) -> yL1(j) <= 0.2 + 3 * critical_squares(j) / 2
lemma true_cap(j): j < n -> light_steps(j) -> yL1(j) <= 0.358 + 3 * critical_squares(j) / 2
"""
GLUE = """
from claims.adwords.instances import adwords_givens, small_steps
from verify import run_on
runs = run_on(small_steps, adwords_givens, of="bounds")
"""
VERDICTS = {"high_ratio": "refuted", "true_ratio": "exhaustive", "low_cap": "refuted", "true_cap": "exhaustive"}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bounds")
    for name in ("model", "adwords"):
        shutil.copytree(CLAIMS / name, folder / name, ignore=shutil.ignore_patterns("*.py", "__pycache__"))
    (folder / "bounds.thy").write_text(BOUNDS)
    (folder / "glue.py").write_text(GLUE)
    return run_claims(load(folder), [f"bounds.{name}" for name in VERDICTS], jobs=1)


@pytest.mark.parametrize(("name", "verdict"), VERDICTS.items())
def test_small_steps_tell_false_bounds_from_true_ones(results, name, verdict):
    result = results.claims[f"bounds.{name}"]
    assert result.verdict == verdict, result.checks[0].outcome
