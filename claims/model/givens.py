"""An instance of the toolkit, as values for the givens of the model."""

from fractions import Fraction
from typing import TypeAlias

from verify.online import Instance

Givens: TypeAlias = dict[str, object]


def givens(instance: Instance) -> Givens:
    """Agents and types are numbered in their listed order. The LP's x is a share times its type's probability."""
    agents, types = list(instance.agents), list(instance.types)
    f = [[step.get(item, Fraction(0)) for item in types] for step in instance.steps] * instance.repeat
    shares = list(instance.allocation or [{}] * len(instance.steps)) * instance.repeat
    return {
        "n": len(agents),
        "m": len(types),
        "T": len(f),
        "f": f,
        "w": [[instance.worth(item, agent) for agent in agents] for item in types],
        "x": [
            [
                [chance * step.get(item, {}).get(agent, 0) for agent in agents]
                for item, chance in zip(types, row, strict=True)
            ]
            for step, row in zip(shares, f, strict=True)
        ],
        "value": list(instance.agents.values()),
    }
