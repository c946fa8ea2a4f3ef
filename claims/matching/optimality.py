"""Theorem 9: no two-way SOCS has a better rate."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

from claims.matching.guidance import chain
from claims.matching.instances import on_all
from claims.matching.notation import nonnegative
from claims.matching.runs import Case
from verify import at, claim, erratum, exhaustive, family, formula, have, induction, interval, proof, step, symbolic
from verify.online import evaluate, two_way_instance


def _outcomes(member: tuple[int, Fraction], algorithms: str = "socs independent greedy ranking") -> list[Case]:
    count, p = member
    instance = two_way_instance("jk", [{("j", "k"): p}] * count)
    law = {"p": p, "y": count * p / 2, "none": (1 - p) ** count, "once": count * p * (1 - p) ** (count - 1)}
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

UNSELECTED = {"uj": "the probability that j stays unselected", "uk": "the same for k"}
ARRIVALS = {"none": "the probability that the pair never arrives", "once": "the probability that it arrives just once"}
counting = formula("uj + uk >= 2*none + once", symbols={**UNSELECTED, **ARRIVALS})
one_selection_each = claim(
    "matching/one-selection-an-arrival",
    "Under any algorithm, n arrivals of a pair select at most min(2, n) of its agents. Four algorithms are measured.",
    paper=at(1218),
    states=counting,
    checks=on_all(one_pair, counting, list),
)

NONE, MEAN = "exp(-2*y) - p*y <= none", "two_way_rate(y) - p*y <= none + once/2"
RANGE = ["0 <= p <= 1", "y >= 0"]
CARRIED = "(1 - p) * (two_way_rate(y) - p*y) + p/2 * (exp(-2*y) - p*y)"
SQUARE = "exp(-p) <= 1 - p + p^2/2"
lower_bound = formula(
    "max(uj, uk) >= two_way_rate(y) - p*y",
    "0 <= p <= 1",
    symbols={**UNSELECTED, "p": "the probability of the pair in each step", "y": "the allocation to each agent"},
)
theorem_9 = claim(
    "thm:two-way-optimality",
    "Let one pair arrive with probability p = 2y/T in each of T steps. Any algorithm leaves one of its agents "
    "unselected with probability at least (1 + y) exp(-2y) - p y, and p y vanishes as T grows. The printed statement "
    "has no such term.",
    paper=at(1210, 9, "theorem"),
    states=lower_bound,
    checks=[
        induction(
            lower_bound,
            state={"y": "the allocation so far", **ARRIVALS},
            start={"y": 0, "none": 1, "once": 0},
            inputs="",
            step={"y": "y + p/2", "none": "(1 - p) * none", "once": "(1 - p) * once + p * none"},
            using=nonnegative.at(quantity="y"),
            have=[
                have(SQUARE, given="0 <= p <= 1"),
                have("exp(-2*y) * (y + p/2) <= 1", given=RANGE),
                chain(
                    "exp(-2*y_next) - p*y_next",
                    ("(1 - p + p^2/2) * exp(-2*y) - p*y_next", SQUARE),
                    ("(1 - p) * (exp(-2*y) - p*y)", *RANGE),
                    ("none_next", NONE, "p <= 1"),
                ),
                chain(
                    "two_way_rate(y_next) - p*y_next",
                    ("(1 - p + p^2/2) * (1 + y_next) * exp(-2*y) - p*y_next", SQUARE, "0 <= p", "y >= 0"),
                    (
                        f"{CARRIED} + p^2/2 * (exp(-2*y) * (y + p/2) - 1)",
                        *RANGE,
                    ),
                    (CARRIED, "exp(-2*y) * (y + p/2) <= 1"),
                    ("(1 - p) * (two_way_rate(y) - p*y) + p/2 * none", NONE, "0 <= p"),
                    ("none_next + once_next/2", MEAN, "p <= 1"),
                ),
            ],
            invariant=[NONE, MEAN],
            finish=proof(using=counting, given=[MEAN, *counting.relations]),
        ),
        *on_all(one_pair, lower_bound, list),
    ],
    steps=[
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
    repair=[theorem_9, interval("1 - d < (1 + d) * exp(-2*d)", "d > 0")],
    fix="For each epsilon > 0, some instance leaves an agent unselected with probability at least g(y) - epsilon.",
    affects=theorem_9,
)
lost_sign = erratum(
    1230,
    "typo",
    "The exponent has lost its minus sign.",
    printed=symbolic("(2 - (2 + 2*y) * exp(-2*y)) / 2 == 1 - (1 + y) * exp(2*y)", "y >= 0"),
    repair=symbolic("(2 - (2 + 2*y) * exp(-2*y)) / 2 == 1 - (1 + y) * exp(-2*y)", "y >= 0"),
    fix="Write e^(-2y).",
    affects=theorem_9,
)
