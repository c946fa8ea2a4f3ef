"""Sequences of sure items: with a given allocation for the OCS, and with bids alone for Balance-OCS."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING

from flint import fmpq

from claims.families import Arrival, Row, Sketch, build, random_splits, row
from verify import family
from verify.online import (
    Instance,
    Number,
    balanced,
    evaluate,
    exp,
    hindsight_optimum,
    loads,
    rational,
    surrogate_probabilities,
)

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Values = Iterator[dict[str, object]]
BUDGETS = row("1 1 2")
BIDS = row("2/3 0 1/10 1/3 13/20 4/5 1 4/3 3")


def sequence(*items: tuple[Row, Row]) -> Sketch:
    """Items, each with the bids and the shares of the three agents, that surely arrive in this order."""
    return Sketch("adwords", BUDGETS, tuple((Arrival(Fraction(1), bids, shares),) for bids, shares in items))


@dataclass(frozen=True)
class Rounded:
    """`kinds[agent]` lists (y_S^t, y_L1^t, y_L2^t) for each step."""

    instance: Instance
    values: Mapping[str, Number]
    kinds: Mapping[str, list[tuple[fmpq, fmpq, fmpq]]]


def _rounded(instance: Instance, values: Mapping[str, Number], large_bid: Fraction) -> Rounded:
    kinds: dict[str, list[tuple[fmpq, fmpq, fmpq]]] = {agent: [] for agent in instance.agents}
    for step in surrogate_probabilities(instance):
        for agent, budget in instance.agents.items():
            parts = [fmpq(0)] * 3
            for (item, surrogate), chance in step.items():
                if agent in surrogate:
                    bid = instance.worth(item, agent) / budget
                    parts[len(surrogate) if bid >= large_bid else 0] += chance * rational(bid) / len(surrogate)
            kinds[agent].append((parts[0], parts[1], parts[2]))
    return Rounded(instance, values, kinds)


def run_ocs(sketch: Sketch, constants: Mapping[str, Fraction]) -> Rounded:
    instance = build(sketch)
    return _rounded(instance, evaluate(instance, "ocs").agents, constants["adwords_large_bid"])


def run_balance(sketch: Sketch, constants: Mapping[str, Fraction]) -> Rounded:
    instance = build(sketch)
    return _rounded(balanced(instance), evaluate(instance, "balance-ocs").agents, constants["adwords_large_bid"])


def _allocated(horizon: int) -> Iterator[Sketch]:
    splits = [row(shares) for shares in ("1/4 1/4 1/2", "1/2 1/2 0", "3/4 0 1/4", "1 0 0")]
    items = list(product([row(bids) for bids in ("1/3 2/3 2", "2/3 1 1", "1 0 4/3")], splits))
    for length in range(1, horizon + 1):
        yield from (sequence(*chosen) for chosen in product(items, repeat=length))
    thin = [(row(f"{bid} 0 0"), row("1/20 19/20 0")) for bid in ("13/20", "2/3", "1")]
    yield from (sequence(*[item] * length) for item in items + thin for length in (8, 12))


def _bid_on(horizon: int) -> Iterator[Sketch]:
    items = [(row(bids), ()) for bids in ("1 1 0", "1 0 0", "2/3 1/3 1/2", "0 2/3 4/3", "3 1/10 0")]
    for length in range(1, horizon + 1):
        yield from (sequence(*chosen) for chosen in product(items, repeat=length))
    yield sequence(*((row(bids), ()) for bids in ("1 1 1", "0 0 0", "1 1 0", "1 0 0")))
    yield sequence(*((row(bids), ()) for bids in ["1/3 1/3 1/3"] * 3 + ["1/3 1/3 0"] * 3 + ["1/3 0 0"] * 3))


def _drawn(*, with_shares: bool) -> "SearchStrategy[Sketch]":
    from hypothesis import strategies

    bids = strategies.tuples(*[strategies.sampled_from(BIDS)] * len(BUDGETS))
    shares = random_splits(len(BUDGETS), whole=True) if with_shares else strategies.just(())
    return strategies.lists(strategies.tuples(bids, shares), min_size=1, max_size=5).map(lambda items: sequence(*items))


allocated_items = family(
    "allocated-items",
    "Three agents and every sequence of up to three sure items (four if thorough), from three rows of bids (small, "
    "exactly 2/3 of the budget, all of it) and four rows of shares; also one item 8 or 12 times, which takes y up "
    "to 12. At random: up to five items, with bids up to three budgets.",
    members=_allocated,
    size=3,
    thorough=4,
    strategy=lambda: _drawn(with_shares=True),
    examples=50,
    evaluate=run_ocs,
)
adversarial_items = family(
    "adversarial-items",
    "Three agents and every sequence of up to three sure items (five if thorough) from five rows of bids, one of them "
    "above a budget; also two sequences in which the bidders drop out one by one. At random: up to five items.",
    members=_bid_on,
    size=3,
    thorough=5,
    strategy=lambda: _drawn(with_shares=False),
    examples=40,
    evaluate=run_balance,
)


def each_step(run: Rounded) -> Values:
    for agent, kinds in run.kinds.items():
        for step, (small, one_way, two_way) in enumerate(kinds, 1):
            yield {"agent": agent, "step": step, "dS": small, "d1": one_way, "d2": two_way}


def each_agent(run: Rounded) -> Values:
    for agent, y in loads(run.instance).items():
        small, one_way, two_way = (sum(column, fmpq(0)) for column in zip(*run.kinds[agent], strict=True))
        star: Number = exp(one_way)
        for _, part, _ in run.kinds[agent]:
            star *= 1 - part
        unspent = 1 - run.values[agent] / rational(run.instance.agents[agent])
        yield {"agent": agent, "u": unspent, "y": y, "yS": small, "yL1": one_way, "yL2": two_way, "D": star}


def against_optimum(run: Rounded) -> Values:
    yield {"alg": sum(run.values.values(), fmpq(0)), "opt": hindsight_optimum(run.instance)}
