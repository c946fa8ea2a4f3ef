"""The paper's y: how much of each agent an allocation uses."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from flint import fmpq

from verify.online.model.arithmetic import ZERO, Scalar, rational
from verify.online.model.decomposition import allocation_of
from verify.online.model.instance import DUMMY, Instance
from verify.online.model.protocol import Time


def step_loads(instance: Instance, *, level: Fraction | None = None) -> list[dict[str, fmpq]]:
    """For each listed step, y^t of the agents that have a share in it; the dummy's is under `DUMMY`.

    In AdWords a share counts by its bid, cut to the budget, over the budget. With `level`, only items worth at least
    that much count, and the dummy is left out.
    """
    by_bid = instance.problem == "adwords"
    rows = []
    for step, shares in zip(instance.steps, allocation_of(instance), strict=True):
        row: dict[str, fmpq] = {}
        for item, probability in step.items():
            left = arrival = rational(probability)
            for agent, share in shares.get(item, {}).items():
                mass = arrival * rational(share)
                left -= mass
                if by_bid:
                    mass *= rational(instance.worth(item, agent)) / rational(instance.agents[agent])
                if mass and (level is None or instance.worth(item, agent) >= level):
                    row[agent] = row.get(agent, ZERO) + mass
            if left and level is None and not by_bid:
                row[DUMMY] = row.get(DUMMY, ZERO) + left
        rows.append(row)
    return rows


def loads(instance: Instance, *, level: Fraction | None = None, steps: int | None = None) -> dict[str, fmpq]:
    """Each agent's y over the first `steps` time steps, by default all; with `level`, the y(w) of Display Ads."""
    totals = dict.fromkeys(instance.agents, ZERO)
    rounds, rest = (instance.repeat, 0) if steps is None else divmod(steps, len(instance.steps) or 1)
    for index, row in enumerate(step_loads(instance, level=level)):
        for agent, load in row.items():
            if agent != DUMMY:
                totals[agent] += load * (rounds + (index < rest))
    return totals


class RunningLoads:
    """y over the steps that have arrived, found when asked for, so that an arrival never updates every agent."""

    def __init__(self, rows: Sequence[Mapping[str, Scalar]], number: Callable[[Scalar], Scalar]) -> None:
        self._period, self._zero = len(rows), number(ZERO)
        self._columns: dict[str, tuple[list[int], list[Scalar], list[Scalar]]] = {}
        for index, row in enumerate(rows):
            for agent, load in row.items():
                steps, amounts, sums = self._columns.setdefault(agent, ([], [], [self._zero]))
                steps.append(index)
                amounts.append(number(load))
                sums.append(sums[-1] + amounts[-1])

    def at(self, time: Time, agent: str, include_current: bool = False) -> Scalar:
        """The agent's y before this step, or after it."""
        if agent not in self._columns:
            return self._zero
        steps, amounts, sums = self._columns[agent]
        if (arrived := time.arrived) is None:
            return sums[-1] * (time.elapsed // self._period) + sums[bisect_left(steps, time.step + include_current)]
        current = time.step if include_current else None
        return sum(amount * (arrived[step] + (step == current)) for step, amount in zip(steps, amounts, strict=True))
