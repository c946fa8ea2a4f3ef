from textwrap import dedent

import pytest

from verify import load, run_claims

HEADER = "from fractions import Fraction; from itertools import product; from verify import *\n"


@pytest.fixture
def write(tmp_path):
    """Write claims files, each with one line of imports in front. Returns the folder."""

    def write(text=None, **files):
        for name, source in ({"paper": text} if text else files).items():
            path = tmp_path / "subject" / f"{name.replace('__in__', '/')}.py"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(HEADER + dedent(source).lstrip("\n"))
        return tmp_path / "subject"

    return write


@pytest.fixture
def run(write):
    def run(text, ids=(), settings=(), **options):
        return run_claims(load(write(text), settings), ids, **{"jobs": 1, **options})

    return run


@pytest.fixture
def outcome(run):
    """The outcome of one check, written as Python, after optional other text."""

    def outcome(check, before="", **options):
        results = run(dedent(before) + f"\nit = claim('it', 'text', checks={check})", **options)
        return results.claims["it"].checks[0].outcome

    return outcome
