import pytest

from tests.mutants.faults import FAULTS
from tests.mutants.runner import ROOT, mutated_text
from verify import load


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_the_fault_still_applies(fault):
    assert mutated_text(fault, ROOT) != (ROOT / fault.path).read_text(encoding="utf-8")


def test_each_fault_names_claims_that_exist():
    known = load().claims.keys()
    assert [fault.name for fault in FAULTS if not fault.claims or not known >= set(fault.claims)] == []


def test_no_fault_is_listed_twice():
    assert len({(fault.path, fault.old, fault.new) for fault in FAULTS}) == len(FAULTS)
