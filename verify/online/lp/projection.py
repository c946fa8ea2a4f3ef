"""Floating-point geometry of all the matching polymatroids of a program at once. It only suggests."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from verify.online.lp.program import Program

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]

_SURE = 40.0  # a hazard whose exp(-hazard) is lost in rounding
_TOLERANCE = 1e-13


@dataclass(frozen=True, slots=True)
class Polymatroids:
    """For each variable: its polymatroid, its step (numbered apart in each polymatroid) and its arrival."""

    owner: Indices
    step: Indices
    probability: Floats
    copies: Floats
    mass: Floats

    @classmethod
    def of(cls, program: Program) -> "Polymatroids":
        owner = np.empty(len(program.variables), np.intp)
        for index, polymatroid in enumerate(program.polymatroids):
            owner[polymatroid.members] = index
        arrivals = [variable.arrival for variable in program.variables]
        step = np.array([arrival.step for arrival in arrivals])
        probability = np.array([max(float(arrival.probability), 1e-100) for arrival in arrivals])
        copies = np.array([float(arrival.copies) for arrival in arrivals])
        return cls(owner, owner * (step.max() + 1) + step, probability, copies, probability * copies)

    def best_profit(self, profits: Floats) -> float:
        """The greatest profit . x over the polymatroids."""
        members, _, hazard = self._hazards(profits)
        order = np.lexsort((-profits[members], self.owner[members]))
        members, hazard = members[order], hazard[order]
        earlier = _running_sums(hazard, *_runs(self.owner[members])) - hazard
        return float(np.sum(profits[members] * np.exp(-earlier) * -np.expm1(-hazard)))

    def project(self, target: Floats) -> tuple[Floats, Indices]:
        """The feasible shares nearest to the target, in the norm weighted by mass, and each variable's block.

        This is Fujishige's decomposition. The shares of a block are the target less one common level, and fill the
        rank that the blocks above leave. A block whose level overloads some set is split there, and that set is
        found by the sweep. Block -1 holds the variables that no tight set touches.
        """
        shares, final = np.maximum(target, 0.0), np.full(len(target), -1)
        members, absent, hazard = self._hazards(target)
        block, free = self.owner[members], np.ones(len(members))
        blocks, first_round = 0, True
        while len(members):
            starts, block = _runs(block)
            mass, wanted, room = self.mass[members], target[members], free[starts]
            if not first_round:
                rank = room * -np.expm1(-np.add.reduceat(hazard, starts))
                level = (np.add.reduceat(mass * wanted, starts) - rank) / np.add.reduceat(mass, starts)
                wanted = wanted - level[block]
            order = np.lexsort((-wanted * absent, block))
            members, absent, hazard, wanted = members[order], absent[order], hazard[order], wanted[order]
            filled = -np.expm1(-_running_sums(hazard, starts, block))
            excess = _running_sums(mass[order] * wanted, starts, block) - free * filled
            if not first_round:
                excess[np.append(starts[1:], len(members)) - 1] = 0.0
            worst = np.maximum.reduceat(excess, starts)
            position = np.arange(len(members))
            cut = np.minimum.reduceat(np.where(excess == worst[block], position, len(members)), starts)[block]
            split, below = (worst > _TOLERANCE)[block], position > cut
            if first_round:
                split &= ~below
            else:
                shares[members[~split]] = np.maximum(wanted[~split], 0.0)
                final[members[~split]] = blocks + block[~split]
                blocks += len(starts)
            free = np.where(below, free * (1 - filled[cut]), free)[split]
            members, absent, hazard, block = members[split], absent[split], hazard[split], (2 * block + below)[split]
            first_round = False
        return shares, final

    def _hazards(self, priority: Floats) -> tuple[Indices, Floats, Floats]:
        """The variables of positive priority, each step's best first, with the probability that no better one
        arrives in the step, and with -log of the factor by which each lowers that probability over all copies."""
        members = np.flatnonzero(priority > 0)
        members = members[np.lexsort((-priority[members], self.step[members]))]
        probability = self.probability[members]
        absent = np.maximum(1 + probability - _running_sums(probability, *_runs(self.step[members])), probability)
        with np.errstate(divide="ignore"):
            hazard = -self.copies[members] * np.log1p(-probability / absent)
        return members, absent, np.minimum(hazard, _SURE)


def _runs(labels: Indices) -> tuple[Indices, Indices]:
    """Where each run of equal labels starts, and the number of each entry's run."""
    is_start = np.ones(len(labels), bool)
    is_start[1:] = labels[1:] != labels[:-1]
    return np.flatnonzero(is_start), np.cumsum(is_start) - 1


def _running_sums(values: Floats, starts: Indices, run: Indices) -> Floats:
    """Cumulative sums within each run. Taking off each run's total at the next start keeps rounding errors local."""
    if not len(values):
        return values
    steps = values.copy()
    steps[starts[1:]] -= np.add.reduceat(values, starts)[:-1]
    sums = np.cumsum(steps)
    result: Floats = sums - (sums[starts] - values[starts])[run]
    return result
