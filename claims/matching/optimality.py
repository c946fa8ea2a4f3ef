"""Theorem 9: its instances, displays and errata. The theorem is in optimality.thy."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product
from typing import Any

from claims.matching.instances import on_all
from claims.matching.runs import Case
from claims.model.givens import Givens, givens
from verify import displays, erratum, exhaustive, family, formula, interval, run_on, step, symbolic
from verify.online import evaluate, two_way_instance


def _outcomes(member: tuple[int, Fraction], algorithms: str = "socs independent greedy ranking") -> list[Case]:
    count, p = member
    instance = two_way_instance("jk", [{("j", "k"): p}] * count)
    law = {"p": p, "y": count * p / 2}
    values = {name: evaluate(instance, name).agents for name in algorithms.split()}
    return [{"algorithm": name, "uj": 1 - got["j"], "uk": 1 - got["k"], **law} for name, got in values.items()]


def _members(size: int) -> Iterator[tuple[int, Fraction]]:
    return product(range(1, size + 1), (Fraction(k, size) for k in range(1, size + 1)))


def _random_members() -> Any:
    from hypothesis import strategies

    return strategies.tuples(strategies.integers(1, 12), strategies.fractions(0, 1, max_denominator=40))


one_pair = family(
    "matching-one-pair",
    "One pair arrives with probability p in each of T steps, for T up to 6 and p in sixths (30 if thorough), or T up "
    "to 12 at random. The SOCS, Independent Rounding, Greedy and Ranking run on it.",
    members=_members,
    size=6,
    thorough=30,
    strategy=_random_members,
    examples=40,
    evaluate=_outcomes,
)


def _givens(member: tuple[int, Fraction, str]) -> Givens:
    count, p, foresight = member
    return {**givens(two_way_instance("jk", [{("j", "k"): p}] * count)), "r": p, "foresight": FORESIGHT[foresight]}


def _in_turn(types: Callable[[int], int]) -> list[tuple[int, Callable[[int], int]]]:
    """No algorithm selects more: the first arrival goes to one agent, and all later ones to the other."""
    return [(1, lambda t: int(any(types(s) == 0 for s in range(t))))]


FORESIGHT: dict[str, Callable[..., object]] = {
    "in turn": _in_turn,
    "one agent, by a fair coin": lambda types: [(Fraction(1, 2), lambda t: 0), (Fraction(1, 2), lambda t: 1)],
}
foreseen = family(
    "matching-one-pair-foreseen",
    "One pair arrives with probability 1/4, 1/2, 3/4 or 1 in each of up to four steps. An algorithm selects its agents "
    "in turn, or always the same one.",
    members=[(*member, name) for member in _members(4) for name in FORESIGHT],
)
executed_on = run_on(foreseen, _givens, of="matching/optimality")

lower_bound = formula(
    "max(uj, uk) >= two_way_rate(y) - p*y",
    symbols={
        "uj": "the probability that j stays unselected",
        "uk": "the same for k",
        "p": "the probability of the pair in each step",
        "y": "the allocation to each agent",
    },
)
THEOREM_9 = "thm:two-way-optimality"
theorem_9 = displays(
    THEOREM_9,
    [
        step(1210, on_all(one_pair, lower_bound, list), "for four of the algorithms that `run` offers"),
        step(
            1224,
            symbolic(
                "once + 2 * (1 - none - once) == 1 * 2*y * exp(-2*y) + 2 * (1 - exp(-2*y) - 2*y * exp(-2*y))",
                symbols="y",
                let=["none = exp(-2*y)", "once = 2*y * exp(-2*y)"],
            ),
        ),
        step(
            1226,
            symbolic(
                "2*y * exp(-2*y) + 2 * (1 - exp(-2*y) - 2*y * exp(-2*y)) == 2 - (2 + 2*y) * exp(-2*y)", symbols="y"
            ),
        ),
    ],
)

four_steps = family(
    "matching-four-steps-of-a-pair",
    "The instance in the proof of Theorem 9, for y = 1 and T = 4, under the SOCS.",
    members=[(4, Fraction(1, 2))],
    evaluate=lambda member: _outcomes(member, "socs"),
)
only_in_the_limit = erratum(
    1211,
    "false statement",
    "The bound is reached only in the limit of many steps, which is no instance. Line 1202 is strict for y > 0, so "
    "the paper's own algorithm does better than the bound for every agent with y > 0. The witness is one such "
    "instance.",
    printed=exhaustive(four_steps, formula("max(uj, uk) >= two_way_rate(y)", symbols="uj, uk, y"), list),
    repair=[THEOREM_9, interval("1 - d < (1 + d) * exp(-2*d)", "d > 0")],
    fix="For each epsilon > 0, some instance leaves an agent unselected with probability at least g(y) - epsilon.",
    affects=THEOREM_9,
)
lost_sign = erratum(
    1230,
    "typo",
    "The exponent has lost its minus sign.",
    printed=symbolic("(2 - (2 + 2*y) * exp(-2*y)) / 2 == 1 - (1 + y) * exp(2*y)", "y >= 0"),
    repair=symbolic("(2 - (2 + 2*y) * exp(-2*y)) / 2 == 1 - (1 + y) * exp(-2*y)", "y >= 0"),
    fix="Write e^(-2y).",
    affects=THEOREM_9,
)
