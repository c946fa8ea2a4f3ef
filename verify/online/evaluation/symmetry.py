"""Steps that differ only in agents of their own. The matching SOCS does the same on them in every order."""

from collections import Counter
from collections.abc import Hashable

from verify.online.model.instance import Instance


def _agents_by_step(instance: Instance) -> list[list[str]]:
    """Those that a step can match or gives a share, in the order that Type Decomposition uses."""
    position = {agent: index for index, agent in enumerate(instance.agents)}
    found = []
    for step, shares in zip(instance.steps, instance.allocation or (), strict=True):
        agents = {agent for item in step for agent in (*instance.types[item], *shares.get(item, ()))}
        found.append(sorted(agents & position.keys(), key=position.__getitem__))
    return found


def interchangeable_agents(instance: Instance) -> list[tuple[str, ...]] | None:
    """If all steps are alike but for their own agents, these agents in groups of one from each step; else None."""
    if instance.repeat != 1 or instance.allocation is None or len(instance.allocation) != len(instance.steps):
        return None
    by_step = _agents_by_step(instance)
    appearances = Counter(agent for agents in by_step for agent in agents)
    shapes: set[Hashable] = set()
    for agents, step, shares in zip(by_step, instance.steps, instance.allocation, strict=True):
        roles = tuple((agent if appearances[agent] > 1 else None, instance.agents[agent]) for agent in agents)
        items = tuple(
            (chance, *((instance.worth(item, agent), shares.get(item, {}).get(agent, 0)) for agent in agents))
            for item, chance in step.items()
        )
        shapes.add((roles, items))
        if len(shapes) > 1:
            return None
    return [group for group in zip(*by_step, strict=True) if appearances[group[0]] == 1]
