"""Errata, clarifications and whose proof a claim has."""

import pytest

from verify import InputError, claim, clarification, erratum, load, run_claims
from verify.report.data import results_json


def checked(tmp_path, text):
    (tmp_path / "paper.py").write_text(f"from verify import *\n{text}")
    return results_json(run_claims(load(tmp_path / "paper.py"), jobs=1))


def test_a_clarification_is_listed_apart_from_the_errors(tmp_path):
    found = checked(
        tmp_path,
        "unsaid = clarification(3, 'x is positive', repair=interval('x^3 > 0', 'x > 0', symbols='x'))\n"
        "slip = erratum(9, 'typo', 'a slip', matters=True, also_at=(30, 12, 9))\n"
        "lemma = claim('lemma', 't', checks=interval('e < 3'), proof_by='ours')",
    )
    assert [(e["line"], e["also_at"], e["matters"]) for e in found["errata"]] == [(9, [12, 30], True)]
    assert [(e["line"], e["repair"]) for e in found["clarifications"]] == [(3, "proved")]
    assert found["claims"][0]["proof_by"] == "ours"


def test_the_checks_of_a_clarification_can_fail_the_run(tmp_path):
    found = checked(tmp_path, "unsaid = clarification(3, 't', repair=interval('e < 2'))")
    assert (found["status"], found["problems"][0]["subject"]) == (1, "clarification at line 3")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: claim("a", "t", proof_by="mine"), "proof_by"),
        (lambda: erratum(1, "typo", "t", matters="yes"), "matters"),
        (lambda: erratum(1, "clarification", "t"), "kind"),
        (lambda: clarification(1, "t", also_at=[0]), "a line of the paper"),
    ],
)
def test_a_bad_option_is_named(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
