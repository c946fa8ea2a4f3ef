"""Section 4.1: the displays in the proofs of Theorems 5 and 9 and Lemma 8, and their errata."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product

from claims.families import row
from claims.matching.instances import AGENT, one_instance, unmatched
from claims.model.givens import Givens, givens
from verify import displays, erratum, executed, exhaustive, family, formula, interval, run_on, step, symbolic
from verify.online import MatchingSocs, two_way_instance

THEOREM_5, THEOREM_9 = "thm:stochastic-ocs", "thm:two-way-optimality"
TOTAL = "outside + inside + crossing == 1"
RANGE = ["y >= 0", "d >= 0"]
ONE_AGENT = ["crossing + outside == 1", "d == crossing / 2"]

lemma_8 = displays(
    "lem:ocs-basic",
    [
        step(3949, interval("v * exp(yk - yj) <= exp(-y - yj)", "v <= exp(-y - yk)", symbols="yj"), "for each pair"),
        step(3956, interval("f * exp(-y - yj) <= f * exp(-y)", ["f >= 0", "yj >= 0"], symbols="y"), "for each pair"),
        step(3958, symbolic("outside + crossing/2 == 1 - inside - crossing/2", TOTAL)),
        step(3973, symbolic("1 - inside - crossing/2 == 1 - d", "d == inside + crossing/2")),
        step(3975, interval("(1 - d) * exp(-y) <= exp(-y - d)", symbols="y, d")),
    ],
)

theorem_5 = displays(
    THEOREM_5,
    [
        step(1141, symbolic("exp(-y - yk) * exp(yk - y) == exp(-2*y)", symbols="y, yk"), "for each pair"),
        step(1159, symbolic("two_way_rate(0) == 1")),
        step(
            1163,
            interval(
                "outside * u + crossing/2 * exp(-2*y) <= (outside * (1 + y) + crossing/2) * exp(-2*y)",
                ["outside >= 0", "u <= two_way_rate(y)"],
                symbols="crossing",
            ),
        ),
        step(1169, symbolic(["crossing == 2*d", "outside == 1 - 2*d"], ONE_AGENT)),
        step(1177, symbolic("outside * (1 + y) + crossing/2 == (1 - 2*d) * (1 + y) + d", ONE_AGENT, symbols="y")),
        step(1185, interval("(1 - 2*d) * (1 + y) + d <= (1 + y + d) * exp(-2*d)", RANGE)),
        step(1195, interval("1 - 2*d <= exp(-2*d)", "d >= 0")),
        step(1202, interval("1 - d <= (1 + d) * exp(-2*d)", "d >= 0")),
    ],
)

baseline = formula("u <= exp(-y)", symbols=AGENT)
two_way_rate = formula("u <= two_way_rate(y)", symbols=AGENT)
counting_the_current_step = partial(unmatched, algorithm=partial(MatchingSocs, include_current=True))
two_pairs = one_instance(
    "matching-two-pairs", "One step: {a, b} or {b, c}, with probability 1/2 each.", "1/2: 1/2 1/2 0 or 1/2: 0 1/2 1/2"
)
current_step = erratum(
    1052,
    "typo",
    "The box's weights count the current step, while the analysis and the general box count only the earlier ones. "
    "For the algorithm as boxed, Theorem 5 and even Lemma 8 are false.",
    reads="The weights use y^(1:t).",
    printed=[exhaustive(two_pairs, statement, counting_the_current_step) for statement in (two_way_rate, baseline)],
    repair=[THEOREM_5, exhaustive(two_pairs, two_way_rate, unmatched)],
    fix="Write y^(1:(t-1)) in the box.",
    affects=[THEOREM_5, "lem:ocs-recurrence", "lem:ocs-basic"],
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
    members=list(product(range(1, 5), row("1/4 1/2 3/4 1"), FORESIGHT)),
)
executed_on = run_on(foreseen, _givens, of="matching/optimality")

theorem_9 = displays(
    THEOREM_9,
    [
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

four_steps = one_instance(
    "matching-four-steps-of-a-pair",
    "The instance in the proof of Theorem 9, for y = 1 and T = 4.",
    *["1/2: 1/2 1/2"] * 4,
)
only_in_the_limit = erratum(
    1211,
    "false statement",
    "The bound is reached only in the limit of many steps, which is no instance. Line 1202 is strict for y > 0, so "
    "the paper's own algorithm does better than the bound for every agent with y > 0. The witness is one such "
    "instance.",
    reads="Some instance attains `(1 + y) * exp(-2*y)` against every algorithm.",
    printed=executed(
        four_steps, givens, "matching/two_way", "exists j < n. unmatched(range(T), j) >= two_way_rate(y(range(T), j))"
    ),
    repair=[THEOREM_9, interval("1 - d < (1 + d) * exp(-2*d)", "d > 0")],
    fix="For each epsilon > 0, some instance leaves an agent unselected with probability at least g(y) - epsilon.",
    affects=THEOREM_9,
)
lost_sign = erratum(
    1230,
    "typo",
    "The exponent has lost its minus sign.",
    reads="`1 - (1 + y) * exp(2*y)`",
    printed=symbolic("(2 - (2 + 2*y) * exp(-2*y)) / 2 == 1 - (1 + y) * exp(2*y)", "y >= 0"),
    repair=symbolic("(2 - (2 + 2*y) * exp(-2*y)) / 2 == 1 - (1 + y) * exp(-2*y)", "y >= 0"),
    fix="Write e^(-2y).",
    affects=THEOREM_9,
)
