"""The numbered statements ask no more of an allocation than the paper does."""

import shutil
from pathlib import Path

from verify import load, run_claims
from verify.theory.loading import Theories

CLAIMS = Path(__file__).parents[2] / "claims"
SHARE_WITHOUT_A_BID = """
import adwords/socs
example idle_share: n = 2, m = 1, T = 1, f = [[1]], w = [[1, 0]], budget = [1, 1], x = [[[1/2, 1/2]]]
lemma is_admitted: instance -> budgeted -> allocation(x) -> not on_edges(x) -> adwords_feasible(x) and feasible(x)
"""


def test_both_lps_admit_a_share_without_a_bid(tmp_path):
    """A statement whose premises no example meets is undecided."""
    for name in ("model/instance", "model/decomposition", "adwords/instance", "adwords/socs"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(CLAIMS / f"{name}.thy", tmp_path / f"{name}.thy")
    (tmp_path / "shares.thy").write_text(SHARE_WITHOUT_A_BID)
    results = run_claims(load(tmp_path), ["shares.is_admitted"], jobs=1)
    assert results.claims["shares.is_admitted"].verdict == "exhaustive"


def test_only_matching_asks_for_edges():
    theories = Theories(CLAIMS)
    for name in ("adwords", "adversarial", "display_ads"):
        theories.load(CLAIMS / f"headlines/{name}.thy")
    numbered = [lemma for lemma in theories.lemmas.values() if lemma.note.number]
    assert [lemma.note.number for lemma in numbered if "on_edges" in lemma.text] == [1]  # which concludes it
