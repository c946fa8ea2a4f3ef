import os
import random

import pytest


@pytest.fixture
def rng():
    return random.Random(int(os.environ.get("FUZZ_SEED", "1")))


@pytest.fixture
def scale():
    """How many times longer than usual the random tests run."""
    return int(os.environ.get("FUZZ_SCALE", "1"))
