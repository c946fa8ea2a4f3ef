from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from verify.online import Instance, induced_instance


def _portions(random, keys, whole=6):
    cuts = sorted(random.choice([*range(whole), whole, whole]) for _ in keys)
    return {key: Fraction(high - low, whole) for key, low, high in zip(keys, [0, *cuts], cuts, strict=False)}


def _random_instance(problem, seed, *, sure=False):
    """Three agents and three time steps, with idle steps, unallocated shares, and bids at 2/3 and above the budget."""
    random = Random(seed)
    amounts = {"matching": [1], "query-commit": ["1/3", "1/2", 1]}.get(problem, ["1/4", "2/3", 1, "3/2"])
    agents = {agent: Fraction(1 if problem == "display-ads" else random.choice([1, 1, "3/2"])) for agent in "abc"}
    types = {
        item: {agent: Fraction(random.choice(amounts)) for agent in random.sample("abc", random.randint(1, 3))}
        for item in "ijk"
    }
    if problem == "query-commit":
        instance = Instance(problem, agents, types)
        stepped = induced_instance(instance)
    else:
        count = random.choice([1, 3, 3])
        steps = [
            {random.choice("ijk"): Fraction(1)} if sure else _portions(random, random.sample("ijk", 2))
            for _ in range(count)
        ]
        instance = stepped = Instance(problem, agents, types, steps, None, 3 // count)
    anyone = problem in ("adwords", "display-ads")
    allocation = [
        {item: _portions(random, random.sample("abc", 3) if anyone else list(stepped.types[item])) for item in step}
        for step in stepped.steps
    ]
    return replace(instance, allocation=allocation)


@pytest.fixture(scope="session")
def random_instance():
    return _random_instance


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[2]
