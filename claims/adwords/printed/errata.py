"""Hypotheses that Section 5 leaves out, and the slips in the proof of Theorem 33."""

from claims.adwords.instances import adwords_givens
from claims.adwords.printed.readings import (
    as_run,
    huge_bid,
    overloaded,
    repeated_type,
    two_critical_types,
    with_uncut_bids,
    with_worthless_repeats,
)
from claims.preliminaries import baseline
from verify import clarification, dismissed, erratum, executed, exhaustive, formula, interval, over_time, symbolic

RESULTS = ["lem:two-way-socs-adwords", "thm:two-way-socs-adwords", "thm:adwords-general-socs", "cor:stochastic-adwords"]
rate_for_any_allocation = formula(
    "u <= adwords_rate(y)",
    "0 <= y <= 1",
    symbols={"u": "an agent's expected unspent fraction", "y": "its allocation, as a fraction of its budget"},
)
competitive = formula(
    "alg >= adwords_ratio * opt",
    symbols={
        "alg": "the expected value of rounding the LP's optimal solution",
        "opt": "the expected optimum in hindsight",
    },
)

# Line 2794, with a factor for each critical type where a step needs one.
TYPE_MISSES = "(1 - [critical(j, 0, {0})] * f(0, {0}))"
NONE_ARRIVES = f"prod i < m. {TYPE_MISSES.format('i')}"
OTHERS_MISS = f"prod t < m. (if t = i then 1 else {TYPE_MISSES.format('t')})"
LINE_2794 = f"1 - {NONE_ARRIVES} - sum i < m. [critical(j, 0, i)] * f(0, i) * (1 - bid(i, j)) * {OTHERS_MISS}"

repeats = erratum(
    2036,
    "missing hypothesis",
    "The analysis and the LP count every arrival, and line 601 makes a second item of one type worthless. Read that "
    "way, the algorithm can earn 5/14 of the optimum.",
    reads="A second item of one type is worth nothing (line 601), yet every arrival's bid is summed.",
    also_at=871,
    printed=[exhaustive(repeated_type, competitive, with_worthless_repeats), baseline.worthless_repeat],
    repair="cor:stochastic-adwords",
    fix="Say that every arrival counts: rename type i at step t as (i, t), as line 602 allows.",
    affects=[baseline.BASELINE, *RESULTS],
)
uncut_bids = erratum(
    2366,
    "missing hypothesis",
    "The proof takes bids to be at most the budget, and neither the model nor the LP does. With a larger bid the rate, "
    "the ratio and the baseline all fail.",
    reads="Bids may exceed the budget (line 652), yet the proof uses `b <= 1`.",
    also_at=868,
    printed=[
        exhaustive(huge_bid, rate_for_any_allocation, with_uncut_bids),
        exhaustive(huge_bid, competitive, with_uncut_bids),
        baseline.uncut_bid,
    ],
    repair="cor:stochastic-adwords",
    fix="Cut each bid to the budget before forming the LP and y. No allocation changes its value.",
    affects=[baseline.BASELINE, "lem:adwords-L2", "lem:adwords-L1", "lem:decoupling-L2", *RESULTS],
)
any_allocation = clarification(
    2732,
    "Theorem 33 needs the allocation to satisfy the LP. The model assumes that (line 779), and the theorem does "
    "not repeat it.",
    printed=exhaustive(overloaded, rate_for_any_allocation, as_run),
    repair="thm:adwords-general-socs",
    fix="State the hypothesis in the theorem.",
    affects="thm:adwords-general-socs",
)
matched = dismissed(
    2737,
    "The theorem is restated as a probability of being matched, where the expected spent fraction is meant. That "
    "wording is weaker, so it holds too: an agent that spends anything has got an item.",
    checks=interval("chance * fraction <= chance", ["0 <= chance <= 1", "0 <= fraction <= 1"]),
)
one_critical_type = erratum(
    2773,
    "false step",
    "A step can have several critical types, since `x >= f/2` is a condition on each alone. Line 2794 then treats "
    "them as independent, and can read `1/2 <= 7/16`.",
    reads="A step has at most one critical type.",
    matters=True,
    printed=executed(
        two_critical_types, adwords_givens, "adwords/critical", f"forall j < n. critical_x(0, j) <= {LINE_2794}"
    ),
    repair=["adwords/critical-step", "adwords/one-way-bound"],
    fix="Pool the critical types in each step: `f^t` is their total probability, and `q^t` their expected bid.",
    affects="adwords/critical-step",
)

# Exactly one of two critical pairs arrives, and leaves 1 - b unspent.
ONE_ARRIVES = "f[1] * (1 - f[2]) * (1 - b[1]) + f[2] * (1 - f[1]) * (1 - b[2])"
CRITICAL = ["0 <= f[t] <= 1", "2/3 <= b[t] <= 1"]
wrong_index = erratum(
    2794,
    "typo",
    "The inner product runs over (t', i'), and its factors carry (t, i).",
    reads="1 - f_i^t inside the product over (t', i').",
    also_at=2797,
    printed=over_time(
        f"sum(f[t] * prod(1 - f[t], s, 1, T, s != t) * (1 - b[t]), t, 1, T) == {ONE_ARRIVES}", CRITICAL, sizes=[2]
    ),
    repair=over_time(
        f"sum(f[t] * prod(1 - f[s], s, 1, T, s != t) * (1 - b[t]), t, 1, T) == {ONE_ARRIVES}", CRITICAL, sizes=[2]
    ),
    fix="Write 1 - f_{i'}^{t'} inside the product.",
    affects="adwords/critical-capacity",
)

LINE_2839 = "2 - 2 * (1 + q/2 + 3/4*S) * exp(-3/2*q - 9/4*S) - q"
wrong_substitution = erratum(
    2844,
    "typo",
    "With x = q/2 + 3S/2, the expression under the maximum can be smaller than the bound of line 2839 less 3S/2.",
    reads="`x = q/2 + 3*S/2`",
    printed=interval(f"{LINE_2839} - 3/2*S <= adwords_one_way_curve(q/2 + 3/2*S)", ["0 <= q <= 1", "0 <= S <= 0.4*q"]),
    repair=symbolic(f"{LINE_2839} - 3/2*S == adwords_one_way_curve(q/2 + 3/4*S)", ["q >= 0", "S >= 0"]),
    fix="Write x = q/2 + 3S/4. The conclusion stands.",
    affects="adwords/one-way-bound",
)
lost_subscript = erratum(
    2896,
    "typo",
    "The exponent has y for y_j, and line 2903 has t in T for t in [T].",
    reads="y in the exponent.",
    fix="Write y_j and [T].",
    affects="thm:adwords-general-socs",
)
