"""The plain reduction of Section 4.2, beside the two-way SOCS that it runs."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from math import prod

from flint import fmpq

from claims.matching.runs import ONE, ZERO, Case, Run, rational_weight, unmatched
from verify.online import DUMMY, BlackBoxSocs, MatchingSocs, Number, ends, evaluate, exp, two_way_instance


def one_way(run: Run, agent: str) -> list[fmpq]:
    """The probability of the agent's one-way surrogate in each step."""
    return [step.get((agent,), ZERO) for step in run.surrogates]


def _unselected(run: Run, agent: str, scales: list[fmpq], weight: Callable[[fmpq], Number]) -> Number:
    """The two-way SOCS on the run's pairs, with each step's probabilities scaled and the weights left as they were."""
    names = {name: name for name in run.instance.agents} | {DUMMY: "dummy"}
    pairs = [{tuple(map(names.__getitem__, s)): f for s, f in step.items() if len(s) == 2} for step in run.surrogates]
    steps: list[dict[tuple[str, ...], Fraction]] = [
        {pair: ends(f * scale)[0] for pair, f in step.items()} for step, scale in zip(pairs, scales, strict=True)
    ]

    def so_far(name: str, step: int) -> fmpq:
        return sum((f / 2 for earlier in pairs[:step] for pair, f in earlier.items() if name in pair), ZERO)

    algorithm = partial(MatchingSocs, weight=lambda name, y, time: weight(so_far(name, time.step)))
    return 1 - evaluate(two_way_instance(names.values(), steps), algorithm).agents[agent]


def outcomes(run: Run) -> Iterator[Case]:
    """Each agent's u under the plain reduction, with its allocation and its one-way part."""
    for agent, u in unmatched(run.instance, evaluate(run.instance, "black-box").agents).items():
        yield {"agent": agent, "u": u, "y": run.loads[-1][agent], "m": sum(one_way(run, agent), ZERO)}


def pairs_alone(run: Run) -> Iterator[Case]:
    """What the two-way SOCS does for each agent on the run's pairs."""
    for agent, y in run.loads[-1].items():
        if agent != DUMMY:
            unselected = _unselected(run, agent, [ONE] * len(run.surrogates), lambda y: exp(2 * y))
            yield {"agent": agent, "unselected": unselected, "y": y, "m": sum(one_way(run, agent), ZERO)}


def two_events(run: Run) -> Iterator[Case]:
    """With rational weights: u, the two events whose intersection it is, and the second given the first."""
    algorithm = partial(BlackBoxSocs, weight=lambda agent, y, time: rational_weight(y))
    for agent, u in unmatched(run.instance, evaluate(run.instance, algorithm).agents).items():
        misses = [1 - f for f in one_way(run, agent)]
        calm = prod(misses, start=ONE)
        unselected = conditional = _unselected(run, agent, [ONE] * len(misses), rational_weight)
        if 0 < calm < 1:
            conditional = _unselected(run, agent, [1 / miss for miss in misses], rational_weight)
        yield {"agent": agent, "u": u, "calm": calm, "unselected": unselected, "conditional": conditional}


def one_way_mass(run: Run) -> Case:
    """What the sketch of Section 4.2 knows of agent a."""
    chances = one_way(run, "a")
    return {"m": sum(chances, ZERO), "calm": prod((1 - f for f in chances), start=ONE), "y": run.loads[-1]["a"]}
