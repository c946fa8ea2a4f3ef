from importlib import import_module

import pytest

from verify.moved import MOVED


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_name_gives_the_same_module(old, new):
    assert import_module(old) is import_module(new)


def test_an_old_name_can_be_imported_from_its_package():
    from verify.kernel import certificate

    assert certificate.__name__ == "verify.kernel.reals.certificate"
