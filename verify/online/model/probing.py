"""The query-commit model: its oracle, its view as random arrivals, and probing orders."""

import json
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product

from flint import fmpq

from verify.errors import InputError
from verify.online.model.arithmetic import ONE, ZERO, rational
from verify.online.model.instance import Instance

MAX_NEIGHBOURHOODS = 4096


class EdgeOracle:
    """Holds the realised edges. It reveals one only when queried, and a queried edge that exists is matched."""

    def __init__(self, exists: Callable[[str, str], bool], *, taken: Collection[str] = ()) -> None:
        self._exists = exists
        self._partners: dict[str, str] = {}
        self._taken = set(taken)
        self._queried: set[tuple[str, str]] = set()

    @property
    def matching(self) -> dict[str, str]:
        """The committed edges, from online vertex to agent."""
        return dict(self._partners)

    def query(self, vertex: str, agent: str) -> bool:
        """Whether the edge exists. A query that could not be committed to, or a second one, is refused."""
        if vertex in self._partners or agent in self._taken:
            raise InputError(f"cannot query the edge from {vertex!r} to {agent!r}: one end is already matched")
        if (vertex, agent) in self._queried:
            raise InputError(f"the edge from {vertex!r} to {agent!r} has already been queried")
        self._queried.add((vertex, agent))
        if not self._exists(vertex, agent):
            return False
        self._partners[vertex] = agent
        self._taken.add(agent)
        return True


def _neighbourhoods(edges: Mapping[str, Fraction]) -> Iterator[tuple[list[str], Fraction]]:
    options = [[(agent, p)] + [(None, 1 - p)] * (p < 1) for agent, p in edges.items()]
    for outcome in product(*options):
        chance = Fraction(1)
        for _, p in outcome:
            chance *= p
        yield [agent for agent, _ in outcome if agent is not None], chance


def induced_instance(instance: Instance) -> Instance:
    """Query-commit as matching: a step for each online vertex, a type such as `["a", "b"]` a neighbourhood."""
    count = sum(2 ** sum(0 < p < 1 for p in edges.values()) for edges in instance.types.values())
    if count > MAX_NEIGHBOURHOODS:
        raise InputError(
            f"the online vertices have more than {MAX_NEIGHBOURHOODS:,} possible neighbourhoods in all, "
            "which is too many for the query-commit LP; greedy and ranking need no LP"
        )
    types, steps = {}, []
    for edges in instance.types.values():
        step = {}
        for agents, chance in _neighbourhoods({agent: edges[agent] for agent in instance.agents if edges.get(agent)}):
            if agents:
                name = json.dumps(agents, ensure_ascii=False)
                types[name] = dict.fromkeys(agents, Fraction(1))
                step[name] = chance
        steps.append(step)
    return Instance("matching", instance.agents, types, steps, instance.allocation)


def first_found(order: Sequence[str], edges: Mapping[str, fmpq]) -> dict[str, fmpq]:
    """For each agent of the order, the probability that its edge is the first to exist."""
    chances, missed = {}, ONE
    for agent in order:
        chances[agent] = missed * edges.get(agent, ZERO)
        missed -= chances[agent]
    return chances


def _by_pressure(targets: Mapping[str, fmpq], edges: Mapping[str, fmpq]) -> list[str]:
    """The sets that come closest to x(S) <= 1 - prod(1 - p), or break it most, are prefixes of this order."""
    return sorted((agent for agent in targets if targets[agent] > 0), key=lambda agent: -targets[agent] / edges[agent])


def _overloaded(targets: Mapping[str, fmpq], edges: Mapping[str, fmpq], mass: fmpq) -> Collection[str]:
    """A set whose targets exceed `mass` times the probability of an edge to it; empty if there is none."""
    order, excess = _by_pressure(targets, edges), ZERO
    for size, (agent, chance) in enumerate(first_found(order, edges).items(), 1):
        excess += targets[agent] - mass * chance
        if excess > 0:
            return order[:size]
    return ()


def probing_orders(
    targets: Mapping[str, Fraction] | Mapping[str, fmpq], edges: Mapping[str, Fraction] | Mapping[str, fmpq]
) -> list[tuple[fmpq, tuple[str, ...]]]:
    """A distribution over at most n + 1 probing orders that matches each agent with exactly its target probability.

    Each round takes the polymatroid's vertex on the smallest face that holds the remainder, with as much weight as
    leaves the remainder feasible. That makes one more constraint tight.
    """
    left = {agent: rational(target) for agent, target in targets.items() if target}
    exists = {agent: rational(edges.get(agent, 0)) for agent in left}
    impossible = [agent for agent in left if left[agent] < 0 or not exists[agent]] or _overloaded(left, exists, ONE)
    if impossible:
        raise InputError(f"no way of probing matches the agents {list(impossible)} with these probabilities")
    mass, orders = ONE, []
    while mass:
        order = _by_pressure(left, exists)
        vertex = first_found(order, exists)
        weight = min([mass, *(left[agent] / chance for agent, chance in vertex.items() if chance)])
        while True:
            rest = {agent: left[agent] - weight * vertex[agent] for agent in order}
            if not (crowded := _overloaded(rest, exists, mass - weight)):
                break
            reach = sum(first_found(list(crowded), exists).values(), ZERO)
            weight = (mass * reach - sum(left[a] for a in crowded)) / (reach - sum(vertex[a] for a in crowded))
        orders.append((weight, tuple(agent for agent in order if vertex[agent])))
        left, mass = rest, mass - weight
    return orders
