"""The symbols of `notation` for one agent, computed step by step from their definitions, in exact arithmetic."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from string import ascii_lowercase
from typing import NamedTuple, TypeAlias

from flint import fmpq

from claims.families import Arrival, named
from verify.online import rational, type_decomposition

GRAINS = 600  # in a budget; whole numbers make quick dictionary keys
ZERO, ONE = fmpq(0), fmpq(1)
Law: TypeAlias = Mapping[int, fmpq]  # the probability of each positive number of unspent grains


class Offer(NamedTuple):
    """A type of one step as one agent sees it. The bid is a fraction of the budget, and at most 1."""

    arrival: fmpq
    x: fmpq
    bid: fmpq
    large: bool
    one_way: fmpq
    two_way: fmpq

    @property
    def selected(self) -> fmpq:
        return self.one_way + self.two_way / 2

    @property
    def critical(self) -> bool:
        return self.large and 2 * self.x >= self.arrival


@dataclass(frozen=True, eq=False)
class Moment:
    """One step: its offers, the one-step symbols, and the (probability, grains) that it adds to EI, ES, E1 and V."""

    offers: tuple[Offer, ...]
    symbols: Mapping[str, fmpq]
    spending: Mapping[str, list[tuple[fmpq, int]]]


@dataclass(frozen=True, eq=False)
class Ledger:
    """The steps so far. `by_count[n]` is the expected product of 1 - b/2 on the event of n large two-way arrivals."""

    symbols: Mapping[str, fmpq]
    laws: Mapping[str, Law]
    by_count: tuple[fmpq, ...]
    reserve: fmpq


def total(numbers: Iterable[fmpq]) -> fmpq:
    return sum(numbers, ZERO)


def _offer(arrival: Arrival, index: int, budget: Fraction, large_bid: Fraction) -> Offer:
    agent, chance, bid = (
        ascii_lowercase[index],
        rational(arrival.probability),
        min(arrival.values[index], budget) / budget,
    )
    if (bid * GRAINS).denominator != 1:
        raise ValueError(f"a bid must be a multiple of 1/{GRAINS} of the budget, not {bid}")
    surrogates = type_decomposition(named(arrival.shares))
    one_way = surrogates.get((agent,), ZERO)
    two_way = total(p for surrogate, p in surrogates.items() if len(surrogate) == 2 and agent in surrogate)
    x = chance * rational(arrival.shares[index])
    return Offer(chance, x, rational(bid), bid >= large_bid, chance * one_way, chance * two_way)


@lru_cache(maxsize=1024)
def moment(step: tuple[Arrival, ...], index: int, budget: Fraction, large_bid: Fraction) -> Moment:
    offers = tuple(_offer(arrival, index, budget, large_bid) for arrival in step)
    small, large = [o for o in offers if not o.large], [o for o in offers if o.large]
    critical = [o for o in offers if o.critical]
    symbols = {
        "d": total(o.x * o.bid for o in offers),
        "dS": total(o.selected * o.bid for o in small),
        "d1": total(o.one_way * o.bid for o in large),
        "d2": total(o.two_way * o.bid / 2 for o in large),
        "f2": total(o.two_way for o in large),
        "fC": total(o.arrival for o in critical),
        "dq": total(o.arrival * o.bid for o in critical),
        "dX": total(o.x * o.bid for o in critical),
    }
    counted = {
        "EI": [(o.selected, o.bid) for o in offers],
        "ES": [(o.selected, o.bid) for o in small],
        "E1": [(o.one_way, o.bid) for o in large],
        "V": [(o.arrival, o.bid) for o in critical],
    }
    spending = {
        name: [(p, int((bid * GRAINS).p)) for p, bid in [*pairs, (1 - total(p for p, _ in pairs), ZERO)] if p]
        for name, pairs in counted.items()
    }
    return Moment(offers, symbols, spending)


def _spend(law: Law, spending: list[tuple[fmpq, int]]) -> Law:
    after: dict[int, fmpq] = {}
    for left, mass in law.items():
        for chance, grains in spending:
            if left > grains:
                after[left - grains] = after.get(left - grains, ZERO) + mass * chance
    return after


def _ledger(sums: dict[str, fmpq], laws: Mapping[str, Law], by_count: tuple[fmpq, ...], reserve: fmpq) -> Ledger:
    symbols = sums | {name: total(mass * left for left, mass in law.items()) / GRAINS for name, law in laws.items()}
    symbols["ER"] = total(mass * max(fmpq(left, GRAINS) - reserve, ZERO) for left, mass in laws["ES"].items())
    symbols["N"] = laws["V"].get(GRAINS, ZERO)
    symbols["H"] = total(by_count)
    symbols["G"] = total(part / 2**n for n, part in enumerate(by_count))
    symbols["K"] = total(part * (n + 1) / 2**n for n, part in enumerate(by_count))
    symbols["W"] = total(part * (3 + fmpq(n + 1, 2**n)) / 4 for n, part in enumerate(by_count))
    return Ledger(symbols, laws, by_count, reserve)


@lru_cache(maxsize=8)
def opening(large_bid: Fraction) -> Ledger:
    sums = dict.fromkeys(("y", "yS", "yL1", "yL2", "Q", "Q1", "Q2", "m", "X", "q", "S", "qmax"), ZERO)
    laws = {name: {GRAINS: ONE} for name in ("EI", "ES", "E1", "V")}
    return _ledger(sums | {"P": ONE, "P1": ONE}, laws, (ONE,), rational(large_bid))


@lru_cache(maxsize=1024)
def advance(before: Ledger, now: Moment) -> Ledger:
    old, step = before.symbols, now.symbols
    d, d1, d2, dq = step["d"], step["d1"], step["d2"], step["dq"]
    added = {"y": d, "yS": step["dS"], "yL1": d1, "yL2": d2, "X": step["dX"], "q": dq}
    added |= {"Q": (d1 + d2) ** 2, "Q1": d1**2, "Q2": d2**2, "S": dq**2}
    sums = {name: old[name] + amount for name, amount in added.items()}
    sums |= {"P": old["P"] * (1 - d), "P1": old["P1"] * (1 - d1)}
    sums |= {"m": max(old["m"], d1 + d2), "qmax": max(old["qmax"], dq)}
    by_count = before.by_count
    if step["f2"]:
        arrives = total(o.two_way * (1 - o.bid / 2) for o in now.offers if o.large)
        pairs = zip((*by_count, ZERO), (ZERO, *by_count), strict=True)
        by_count = tuple(same * (1 - step["f2"]) + fewer * arrives for same, fewer in pairs)
    laws = {name: _spend(law, now.spending[name]) for name, law in before.laws.items()}
    return _ledger(sums, laws, by_count, before.reserve)
