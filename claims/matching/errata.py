"""Errors in the statements and proofs of Theorems 5, 10 and 15 and Lemmas 12 and 14. None changes a ratio."""

from collections.abc import Iterator
from functools import partial

from claims.matching import measures, one_agent
from claims.matching.instances import nearly_tight, of_run, one_instance
from claims.matching.notation import AGENT
from claims.matching.runs import Case, Run, unmatched
from verify import erratum, executed, exhaustive, formula, interval
from verify.online import MatchingSocs, evaluate, exp

THEOREM_5, THEOREM_10, THEOREM_15 = "thm:stochastic-ocs", "thm:socs-vertex-weighted", "thm:socs-random-order"
LEMMA_12, LEMMA_14 = "lem:general-ocs-recurrence", "lem:matching-ocs-basic"

# The theorems' bounds, for variants of the algorithm that only the code can run.
baseline = formula("u <= exp(-y)", symbols=AGENT)
two_way_rate = formula("u <= two_way_rate(y)", symbols=AGENT)
fixed_order_rate = formula("u <= matching_rate(y)", "0 <= y <= 1", symbols=AGENT)
random_order_rate = formula("u <= random_order_rate(y)", "0 <= y <= 1", symbols=AGENT)
one_order = formula(
    "u <= exp(-2*y) * (1 + carried)",
    symbols={**AGENT, "carried": "the sum over the steps of y^t times the product of h over the later steps"},
)


def counting_the_current_step(run: Run) -> Iterator[Case]:
    values = evaluate(run.instance, partial(MatchingSocs, include_current=True)).agents
    return measures.agents(run, unmatched(run.instance, values))


def counting_by_listed_order(run: Run) -> Iterator[Case]:
    algorithm = partial(MatchingSocs, weight=lambda agent, y, time: exp(2 * run.loads[time.step][agent]))
    return measures.agents(run, unmatched(run.instance, evaluate(run.instance, algorithm, order="random").agents))


two_pairs = one_instance(
    "matching-two-pairs", "One step: {a, b} or {b, c}, with probability 1/2 each.", "1/2: 1/2 1/2 0 or 1/2: 0 1/2 1/2"
)
current_step = erratum(
    1052,
    "false statement",
    "The box's weights count the current step, while the analysis and the general box count only the earlier ones. "
    "For the algorithm as boxed, Theorem 5 and even Lemma 8 are false.",
    printed=[exhaustive(two_pairs, statement, counting_the_current_step) for statement in (two_way_rate, baseline)],
    repair=[THEOREM_5, exhaustive(two_pairs, two_way_rate, measures.fixed_order)],
    fix="Write y^(1:(t-1)) in the box.",
    affects=[THEOREM_5, "lem:ocs-recurrence", "lem:ocs-basic"],
)

overloaded = one_instance(
    "matching-overloaded", "One agent gets all of four steps of probability 1/4, which breaks the LP.", *["1/4: 1"] * 4
)
needs_the_lp = erratum(
    1324,
    "missing hypothesis",
    "Theorems 10 and 15 need the allocation to satisfy the LP. The model assumes that (lines 189 and 779), but the "
    "theorems do not repeat it, so this is a matter of presentation.",
    printed=[
        exhaustive(overloaded, fixed_order_rate, measures.fixed_order),
        exhaustive(overloaded, random_order_rate, measures.random_order),
    ],
    repair=[THEOREM_10, THEOREM_15],
    fix="State the hypothesis in both theorems.",
    affects=[THEOREM_10, THEOREM_15],
)

lost_half = erratum(
    1414,
    "typo",
    "The factor 1/2 of Lemma 13 is lost. The display is still true, but too weak for line 1458, which has the factor.",
    printed=interval(
        f"(1 - single - crossing) * before + crossing * exp(-2*y) <= {one_agent.REWRITTEN}",
        ["0 <= heavy/2 <= x <= heavy", "light >= 0", "heavy + 2*light <= 1", "0 <= before <= 1", "y >= 0"],
        let=[*one_agent.LOCAL, "single = 2*x - heavy", "crossing = 2*heavy - 2*x + 2*light"],
    ),
    repair="matching/one-agent-step",
    fix="Put 1/2 before the last sum.",
    affects="matching/one-agent-step",
)

wrong_index = erratum(
    1434,
    "typo",
    "The second sum has f_j, the probability of the one-way surrogate, where the type's own probability f_i belongs.",
    printed=executed(
        two_pairs,
        of_run,
        "matching/one_agent",
        "forall t < T. forall j < n. sum k < N. [k != j] * pair(t, j, k) = 2 * (heavy_f(t, j) - heavy_x(t, j))"
        " + sum i < m. [f(t, i) > 0 and not heavy(t, i, j)] * single(t, j) * 2 * mu(t, i, j)",
    ),
    repair="matching/heavy-and-light",
    fix="Write f_i.",
    affects="matching/heavy-and-light",
)

late_pair = one_instance(
    "matching-late-pair", "{b, c} surely, and {a, b} with probability 1/4.", "1: 0 1/2 1/2", "1/4: 1/2 1/2 0"
)
which_order = erratum(
    1584,
    "gap",
    "In random order the paper does not say which steps y^(1:(t-1)) counts. With the listed order, Theorem 15 fails.",
    printed=exhaustive(late_pair, random_order_rate, counting_by_listed_order),
    repair=[THEOREM_15, exhaustive(late_pair, random_order_rate, measures.random_order)],
    fix="Count the steps that have already arrived.",
    affects=THEOREM_15,
)

lost_two = erratum(
    1631,
    "typo",
    "This line and line 1633 lose the factor 2 in the exponent, and line 1629 has Q^t for Q^T. The definition of h at "
    "line 1638 has the factor again.",
    printed=exhaustive(nearly_tight, one_order, partial(measures.one_order, factor=1, only="a")),
    repair=["matching/excess-step", exhaustive(nearly_tight, one_order, partial(measures.one_order, only="a"))],
    fix="Write Q^T, and exp(2 ...) in both lines.",
    affects=THEOREM_15,
)

lost_sum = erratum(
    1685,
    "typo",
    "The sum over the steps t' is missing. The line is true as it stands, but the next one needs the double sum.",
    repair="matching/heavy-constraint",
    fix="Add the sum over t'.",
    affects=THEOREM_15,
)

equality = erratum(
    1729,
    "typo",
    "The expectation of Q is only bounded by the right side, not equal to it.",
    printed=exhaustive(
        late_pair,
        formula("u - exp(-2*y) == y/2 * (exp(-2*y) + 1 - y)", "0 <= y <= 1/2", symbols="u"),
        measures.random_order,
    ),
    repair=THEOREM_15,
    fix="Write <=.",
    affects=THEOREM_15,
)

stray_sentence = erratum(
    3999,
    "typo",
    "The sentence doubles an arrival rate lambda that the paper never defines. The recurrence is exact without a 2.",
    printed=executed(
        two_pairs,
        of_run,
        "matching/recurrence",
        "forall t < T. forall S. u(range(t + 1), S) = missed(t, S) * u(range(t), S)"
        " + 2 * crossing(t, S, fun j, k. u(range(t), insert(S, k)) * chance(range(t), k, j))",
    ),
    repair=LEMMA_12,
    fix="Delete the sentence.",
    affects=LEMMA_12,
)

wrong_letter = erratum(
    4013,
    "typo",
    "Lines 4013-4025 write x_j for the allocation so far, which is y_j.",
    repair=LEMMA_14,
    fix="Write y_j.",
    affects=LEMMA_14,
)
