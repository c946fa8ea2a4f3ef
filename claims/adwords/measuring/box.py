"""The box of the two-way SOCS, written again from the paper with its random bits R, M and C spelled out.

It shares no code with the reference algorithm, and lists every outcome where that one merges states.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import ceil, prod
from typing import NamedTuple, TypeAlias

from claims.adwords.measuring.ledger import GRAINS
from claims.adwords.measuring.runs import Values, unspent
from claims.families import Sketch, build

Bits: TypeAlias = tuple[int, ...]
Arc: TypeAlias = tuple[int, int, str]  # the first two steps that are marked with an agent, and that agent


class Pair(NamedTuple):
    """A surrogate type, with bids in grains of each budget. A one-way type names its agent twice."""

    agents: tuple[str, str]
    bids: Mapping[str, int]


def arcs_of(pairs: Sequence[Pair], marks: Bits, large_bid: Fraction) -> tuple[Arc, ...]:
    """The ex-post dependence graph."""
    marked: dict[str, list[int]] = {}
    for t, (pair, bit) in enumerate(zip(pairs, marks, strict=True)):
        picked = pair.agents[bit]
        if pair.agents[0] != pair.agents[1] and pair.bids[picked] >= large_bid * GRAINS:
            marked.setdefault(picked, []).append(t)
    return tuple((times[0], times[1], agent) for agent, times in sorted(marked.items()) if len(times) >= 2)


def selections(pairs: Sequence[Pair], arcs: Sequence[Arc], coins: Bits) -> list[str]:
    chosen = [pair.agents[coin] for pair, coin in zip(pairs, coins, strict=True)]
    for first, second, agent in arcs:
        partner = next(name for name in pairs[second].agents if name != agent)
        chosen[second] = partner if chosen[first] == agent else agent
    return chosen


def _bits(count: int) -> Iterator[Bits]:
    return product((0, 1), repeat=count)


class SurePairs:
    """An instance in which each step surely brings one item, halved between two agents."""

    def __init__(self, sketch: Sketch, constants: Mapping[str, Fraction]) -> None:
        self.instance, self.large_bid = build(sketch), constants["adwords_large_bid"]
        self.pairs = []
        for entry in self.instance.allocation or ():
            ((item, (first, second)),) = entry.items()
            bids = {a: int(self.instance.worth(item, a) / self.instance.agents[a] * GRAINS) for a in (first, second)}
            self.pairs.append(Pair((first, second), bids))
        self.graphs = Counter(arcs_of(self.pairs, marks, self.large_bid) for marks in _bits(len(self.pairs)))
        self._known: dict[tuple[Arc, ...], dict[str, Fraction]] = {}

    def given(self, arcs: tuple[Arc, ...]) -> dict[str, Fraction]:
        """Each agent's expected unspent fraction, given the graph."""
        if arcs not in self._known:
            left = dict.fromkeys(self.instance.agents, 0)
            for coins in _bits(len(self.pairs)):
                spent = dict.fromkeys(left, 0)
                for pair, agent in zip(self.pairs, selections(self.pairs, arcs, coins), strict=True):
                    spent[agent] += pair.bids[agent]
                left = {agent: left[agent] + max(GRAINS - spent[agent], 0) for agent in left}
            self._known[arcs] = {agent: Fraction(left[agent], GRAINS << len(self.pairs)) for agent in left}
        return self._known[arcs]

    @cached_property
    def reference(self) -> Mapping[str, object]:
        return unspent(self.instance, self.large_bid)


def box_and_reference(run: SurePairs) -> Iterator[Values]:
    for agent, u in run.reference.items():
        listed = sum(count * run.given(arcs)[agent] for arcs, count in run.graphs.items())
        yield {"agent": agent, "u": u, "listed": Fraction(listed) / 2 ** len(run.pairs)}


def one_arc_fewer(run: SurePairs) -> Iterator[Values]:
    for arcs in run.graphs:
        for arc in arcs:
            before, after = run.given(arcs), run.given(tuple(other for other in arcs if other != arc))
            for agent in before:
                yield {"agent": agent, "arcs": arcs, "removed": arc, "before": before[agent], "after": after[agent]}


def large_pairs_alone(run: SurePairs) -> Iterator[Values]:
    """Each agent whose bids are all large. Only its own arcs count, as in the instance of Lemma 24."""
    for agent in run.instance.agents:
        bids = [Fraction(pair.bids[agent], GRAINS) for pair in run.pairs if agent in pair.bids]
        if all(bid >= run.large_bid for bid in bids):
            own = ((tuple(arc for arc in arcs if arc[2] == agent), count) for arcs, count in run.graphs.items())
            u = Fraction(sum(count * run.given(arcs)[agent] for arcs, count in own)) / 2 ** len(run.pairs)
            halves = prod(1 - bid / 2 for bid in bids)
            yield {"agent": agent, "u": u, "n": len(bids), "chance": Fraction(1, 2 ** len(bids)), "halves": halves}


def depends_only_on_its_bits(length: int, constants: Mapping[str, Fraction]) -> Iterator[bool]:
    """Whether equal bits of one kind give equal contributions of that kind. Partners are fresh, as in Lemma 24."""
    large_bid = constants["adwords_large_bid"]
    small, large = ceil(large_bid * GRAINS) - 1, ceil(large_bid * GRAINS)
    menu = [("S", small, True), ("S", small, False), ("L1", large, True), ("L2", large, False), ("L2", GRAINS, False)]
    seen: dict[object, list[int]] = {}
    for types in product(menu, repeat=length):
        pairs = [
            Pair(("j", "j" if one_way else f"k{t}"), {"j": bid, f"k{t}": GRAINS})
            for t, (_, bid, one_way) in enumerate(types)
        ]
        for marks in _bits(length):
            arcs = arcs_of(pairs, marks, large_bid)
            for coins in _bits(length):
                chosen = selections(pairs, arcs, coins)
                for kind, allowed in (("S", [coins]), ("L2", [marks, coins]), ("L1", [])):
                    times = [t for t in range(length) if types[t][0] == kind]
                    bits = tuple((t, types[t], *(source[t] for source in allowed)) for t in times)
                    gained = [types[t][1] * (chosen[t] == "j") for t in times]
                    yield seen.setdefault(bits, gained) == gained
