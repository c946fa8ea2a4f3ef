"""An allocation from sampled hindsight optima: how often each arrival goes to each agent in the best allocation."""

from collections.abc import Callable
from fractions import Fraction
from math import lcm
from random import Random
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from verify.errors import InputError
from verify.online.lp.models import identical_steps
from verify.online.model.instance import Allocation, Instance
from verify.online.model.probing import induced_instance

_FEWEST_SAMPLES, _MOST_SAMPLES = 10, 2000
_WORK = 40_000_000  # edges of a matching, over all samples
_WORK_OF_AN_LP_EDGE, _WORK_OF_AN_LP, _WORK_OF_A_STEP = 200, 40_000, 50
_DENOMINATOR = 10**6

_Integers: TypeAlias = NDArray[np.int64]
_Solver: TypeAlias = Callable[[_Integers], tuple[Any, Any, Any]]
"""From the number of arrivals of each type to lists of types, of agents, and of how many items go that way."""


def _matcher(instance: Instance, random: np.random.Generator) -> _Solver:
    """Unweighted matching has many optima. Shuffling both sides spreads the marginals over them."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    position = {agent: index for index, agent in enumerate(instance.agents)}
    rows = [sorted(position[agent] for agent, edge in row.items() if edge) for row in instance.types.values()]
    degrees, columns = np.array([len(row) for row in rows]), [agent for row in rows for agent in row]
    graph = csr_array((np.ones(len(columns), bool), columns, [0, *degrees.cumsum()]), (len(rows), len(position)))

    def solve(counts: _Integers) -> tuple[Any, Any, Any]:
        items = random.permutation(np.repeat(np.arange(len(rows)), np.minimum(counts, degrees)))
        agents = random.permutation(len(position))
        partners = maximum_bipartite_matching(graph[items][:, agents].sorted_indices(), "column")
        matched = partners >= 0
        return items[matched], agents[partners[matched]], np.ones(matched.sum())

    return solve


def _packer(instance: Instance, random: np.random.Generator) -> _Solver:
    """With weights, the LP of the realisation. It is exact except in AdWords, where its solution is rounded."""
    from verify.online.offline.packing import Packing

    position = {agent: index for index, agent in enumerate(instance.agents)}
    rows = [{position[agent]: instance.worth(item, agent) for agent in row} for item, row in instance.types.items()]
    amounts = [*instance.agents.values(), *(worth for row in rows for worth in row.values())]
    scale = lcm(*{amount.denominator for amount in amounts})
    worths = [{agent: int(worth * scale) for agent, worth in row.items() if worth} for row in rows]
    budgets = [int(budget * scale) for budget in instance.agents.values()] if instance.problem == "adwords" else None

    def solve(counts: _Integers) -> tuple[Any, Any, Any]:
        items = random.permutation(np.flatnonzero(counts))
        packing = Packing([worths[item] for item in items], counts[items].tolist(), budgets)
        ends = np.array([edge[:2] for edge in packing.edges], int).reshape(-1, 2)
        return items[ends[:, 0]], ends[:, 1], np.array(packing.completed(packing.relaxed()[0]), float)

    return solve


def sampled_allocation(instance: Instance, *, seed: int = 0, samples: int | None = None) -> Allocation:
    """Each share is the part of the sampled arrivals that the optimum gave to the agent. It need not satisfy the LP.

    By default there are 2,000 samples, and fewer on a large instance. They are independent of `sample`'s trials.
    """
    from scipy.sparse import csr_array

    if samples is not None and samples < 1:
        raise InputError(f"the number of samples must be at least 1, not {samples}")
    if instance.problem == "query-commit":
        instance = induced_instance(instance)
    groups, distinct = identical_steps(instance.steps)
    numbers, agents = {item: number for number, item in enumerate(instance.types)}, list(instance.agents)
    places = [(group, item) for group, (step, _) in enumerate(distinct) for item in step]
    entries: list[dict[str, dict[str, Fraction]]] = [{} for _ in distinct]
    if not places or not agents:
        return tuple(entries[group] for group in groups)
    random = np.random.default_rng(Random(f"marginals {seed}").getrandbits(128))
    unweighted = instance.problem == "matching" and len(set(instance.agents.values())) == 1
    solve = (_matcher if unweighted else _packer)(instance, random)
    if samples is None:
        edges = sum(map(len, instance.types.values())) + len(agents)
        work = edges if unweighted else _WORK_OF_AN_LP + _WORK_OF_AN_LP_EDGE * edges
        work += len(places) + _WORK_OF_A_STEP * len(distinct)
        samples = min(max(_WORK // work, _FEWEST_SAMPLES), _MOST_SAMPLES)
    laws = [(count * instance.repeat, np.array([*map(float, step.values()), 0])) for step, count in distinct]
    types, arrived = np.array([numbers[item] for _, item in places]), np.zeros(len(places))
    given = csr_array((len(places), len(agents)))
    for _ in range(samples):
        came = np.concatenate([random.multinomial(count, chances)[:-1] for count, chances in laws])
        counts = np.bincount(types, came, len(numbers)).astype(np.int64)
        items, takers, amounts = solve(counts)
        # Arrivals of one type are alike in hindsight, so they share equally in what the type gets.
        parts = csr_array((amounts / counts[items], (items, takers)), (len(numbers), len(agents)))
        given += parts[types].multiply(came[:, None]).tocsr()
        arrived += came
    table = given.tocoo()
    for place, agent, amount in zip(table.row.tolist(), table.col.tolist(), table.data.tolist(), strict=True):
        if amount and (ticks := int(amount / arrived[place] * _DENOMINATOR + 1e-7)):
            group, item = places[place]
            entries[group].setdefault(item, {})[agents[agent]] = Fraction(ticks, _DENOMINATOR)
    return tuple(entries[group] for group in groups)
