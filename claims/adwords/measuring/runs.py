"""The reference AdWords SOCS on one instance, beside each agent's ledger."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import accumulate, pairwise
from typing import TypeAlias

from claims.adwords.measuring.ledger import advance, moment, opening
from claims.families import Sketch, build
from verify.online import AdwordsSocs, Instance, Number, evaluate, loads, rational

Values: TypeAlias = Mapping[str, object]


def unspent(instance: Instance, large_bid: Fraction) -> dict[str, Number]:
    """Each agent's u. At the paper's threshold this is the algorithm that users run, with its own default."""
    paper = large_bid == Fraction(2, 3)
    values = evaluate(instance, "socs" if paper else partial(AdwordsSocs, large_bid=large_bid)).agents
    return {agent: 1 - values[agent] / rational(budget) for agent, budget in instance.agents.items()}


def with_fresh_partners(instance: Instance, agent: str) -> Instance:
    """The instance of Lemma 24, for a sketch, whose types each belong to one step."""

    def renamed(row: Mapping[str, Fraction], step: int) -> dict[str, Fraction]:
        return {name if name == agent else f"{name}{step}": amount for name, amount in row.items()}

    times = range(len(instance.steps))
    return replace(
        instance,
        agents={
            copy: budget
            for name, budget in instance.agents.items()
            for t in times
            for copy in renamed({name: budget}, t)
        },
        types={item: renamed(instance.types[item], t) for t in times for item in instance.steps[t]},
        allocation=[
            {item: renamed(shares, t) for item, shares in entry.items()}
            for t, entry in enumerate(instance.allocation or ())
        ],
    )


class Run:
    """All that the claims of Section 5 ask about an instance."""

    def __init__(self, sketch: Sketch, constants: Mapping[str, Fraction]) -> None:
        self.instance, self.large_bid = build(sketch), constants["adwords_large_bid"]
        self.moments = {
            agent: [moment(step, index, budget, self.large_bid) for step in sketch.steps]
            for index, (agent, budget) in enumerate(self.instance.agents.items())
        }
        self.ledgers = {
            agent: list(accumulate(moments, advance, initial=opening(self.large_bid)))
            for agent, moments in self.moments.items()
        }

    @cached_property
    def totals(self) -> list[dict[str, object]]:
        left = unspent(self.instance, self.large_bid)
        return [{"agent": agent, "u": left[agent], **history[-1].symbols} for agent, history in self.ledgers.items()]

    @cached_property
    def against_copies(self) -> list[dict[str, object]]:
        """The totals, with u and y in the instance of Lemma 24. A lone agent's instance is that one already."""
        if len(self.ledgers) == 1:
            return [row | {"alone": row["u"], "y_alone": row["y"]} for row in self.totals]
        copies = {agent: with_fresh_partners(self.instance, agent) for agent in self.ledgers}
        return [
            row | {"alone": unspent(copied, self.large_bid)[agent], "y_alone": loads(copied)[agent]}
            for row, (agent, copied) in zip(self.totals, copies.items(), strict=True)
        ]

    @cached_property
    def steps(self) -> list[dict[str, object]]:
        return [
            {"agent": agent, "t": t, **now.symbols, **before.symbols, "qmax": history[-1].symbols["qmax"]}
            | {f"{name}_next": after.symbols[name] for name in ("EI", "ES", "ER", "E1", "H", "G", "K", "V", "N")}
            for agent, history in self.ledgers.items()
            for t, (now, (before, after)) in enumerate(zip(self.moments[agent], pairwise(history), strict=True), 1)
        ]


def each_agent(run: Run) -> Iterator[Values]:
    yield from run.totals


def each_step(run: Run) -> Iterator[Values]:
    yield from run.steps


def each_agent_with_factor(run: Run) -> Iterator[Values]:
    """Adds D, as an exact term, since Lemma 21 can hold with equality."""
    for row, history in zip(run.totals, run.ledgers.values(), strict=True):
        last = history[-1].symbols
        yield row | {"D": f"exp({last['yL1']}) * ({last['P1']})" if last["yL1"] else 1}


def each_agent_alone(run: Run) -> Iterator[Values]:
    yield from run.against_copies


def each_offer(run: Run) -> Iterator[Values]:
    """What each type brings through its surrogates, beside its x, f and b."""
    for agent, moments in run.moments.items():
        for t, now in enumerate(moments, 1):
            for o in now.offers:
                yield {"agent": agent, "t": t, "x": o.x, "f": o.arrival, "b": o.bid, "one": o.one_way, "two": o.two_way}


def reference_loads(run: Run) -> Iterator[Values]:
    """The y that `verify.online` reports, beside the sums over surrogate types."""
    reported = loads(run.instance)
    for agent, history in run.ledgers.items():
        yield {"agent": agent, **history[-1].symbols, "y": reported[agent]}
