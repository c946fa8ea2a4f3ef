"""Errors in the statements and proofs of Theorems 5, 10 and 15 and Lemmas 12 and 14. None changes a ratio."""

from collections.abc import Iterator
from functools import partial

from claims.matching import fixed_order, general, heavy_types, measures, orders, random_order, two_way
from claims.matching.instances import nearly_tight, one_instance
from claims.matching.runs import ZERO, Case, Run, unmatched
from verify import erratum, exhaustive, formula, interval
from verify.online import MatchingSocs, evaluate, exp


def counting_the_current_step(run: Run) -> Iterator[Case]:
    values = evaluate(run.instance, partial(MatchingSocs, include_current=True)).agents
    return measures.agents(run, unmatched(run.instance, values))


def counting_by_listed_order(run: Run) -> Iterator[Case]:
    algorithm = partial(MatchingSocs, weight=lambda agent, y, time: exp(2 * run.loads[time.step][agent]))
    return measures.agents(run, unmatched(run.instance, evaluate(run.instance, algorithm, order="random").agents))


def with_light_shares(run: Run) -> Iterator[Case]:
    for case in measures.one_agent_transitions(run):
        offers = run.offers[case["t"] - 1][case["S"][0]]
        yield case | {"shares": sum((mu for _, mu in offers if 2 * mu <= 1), ZERO)}


two_pairs = one_instance(
    "matching-two-pairs", "One step: {a, b} or {b, c}, with probability 1/2 each.", "1/2: 1/2 1/2 0 or 1/2: 0 1/2 1/2"
)
current_step = erratum(
    1052,
    "false statement",
    "The box's weights count the current step, while the analysis and the general box count only the earlier ones. "
    "For the algorithm as boxed, Theorem 5 and even Lemma 8 are false.",
    printed=[
        exhaustive(two_pairs, statement, counting_the_current_step) for statement in (two_way.rate, two_way.baseline)
    ],
    repair=[two_way.theorem_5, exhaustive(two_pairs, two_way.rate, measures.fixed_order)],
    fix="Write y^(1:(t-1)) in the box.",
    affects=[two_way.theorem_5, two_way.lemma_6, two_way.lemma_8],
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
        exhaustive(overloaded, fixed_order.rate, measures.fixed_order),
        exhaustive(overloaded, random_order.rate, measures.random_order),
    ],
    repair=[fixed_order.theorem_10, random_order.theorem_15],
    fix="State the hypothesis in both theorems.",
    affects=[fixed_order.theorem_10, random_order.theorem_15],
)

lost_half = erratum(
    1414,
    "typo",
    "The factor 1/2 of Lemma 13 is lost. The display is still true, but too weak for line 1458, which has the factor.",
    printed=interval(
        f"(1 - single - crossing) * before + crossing * exp(-2*y) <= {heavy_types.REWRITTEN}",
        ["0 <= heavy/2 <= x <= heavy", "light >= 0", "heavy + 2*light <= 1", "0 <= before <= 1", "y >= 0"],
        let=[*heavy_types.LOCAL, "single = 2*x - heavy", "crossing = 2*heavy - 2*x + 2*light"],
    ),
    repair=heavy_types.one_agent,
    fix="Put 1/2 before the last sum.",
    affects=heavy_types.one_agent,
)

wrong_index = erratum(
    1434,
    "typo",
    "The second sum has f_j, the probability of the one-way surrogate, where the type's own probability f_i belongs.",
    printed=exhaustive(
        two_pairs,
        formula("crossing == 2 * (heavy - x) + single * 2 * shares", symbols="crossing, heavy, x, single, shares"),
        with_light_shares,
    ),
    repair=heavy_types.surrogates,
    fix="Write f_i.",
    affects=heavy_types.surrogates,
)

late_pair = one_instance(
    "matching-late-pair", "{b, c} surely, and {a, b} with probability 1/4.", "1: 0 1/2 1/2", "1/4: 1/2 1/2 0"
)
which_order = erratum(
    1584,
    "gap",
    "In random order the paper does not say which steps y^(1:(t-1)) counts. With the listed order, Theorem 15 fails.",
    printed=exhaustive(late_pair, random_order.rate, counting_by_listed_order),
    repair=[random_order.theorem_15, exhaustive(late_pair, random_order.rate, measures.random_order)],
    fix="Count the steps that have already arrived.",
    affects=random_order.theorem_15,
)

lost_two = erratum(
    1631,
    "typo",
    "This line and line 1633 lose the factor 2 in the exponent, and line 1629 has Q^t for Q^T. The definition of h at "
    "line 1638 has the factor again.",
    printed=exhaustive(nearly_tight, orders.one_order, partial(measures.one_order, factor=1, only="a")),
    repair=[orders.any_order, exhaustive(nearly_tight, orders.one_order, partial(measures.one_order, only="a"))],
    fix="Write Q^T, and exp(2 ...) in both lines.",
    affects=random_order.theorem_15,
)

lost_sum = erratum(
    1685,
    "typo",
    "The sum over the steps t' is missing. The line is true as it stands, but the next one needs the double sum.",
    repair=orders.large_factors,
    fix="Add the sum over t'.",
    affects=random_order.theorem_15,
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
    repair=random_order.theorem_15,
    fix="Write <=.",
    affects=random_order.theorem_15,
)

stray_sentence = erratum(
    3999,
    "typo",
    "The sentence doubles an arrival rate lambda that the paper never defines. The recurrence is exact without a 2.",
    printed=exhaustive(
        two_pairs,
        formula(f"after == {general.MISSED} * before + 2*kept", symbols=dict(general.recurrence.symbols)),
        measures.rational_transitions,
    ),
    repair=general.lemma_12,
    fix="Delete the sentence.",
    affects=general.lemma_12,
)

wrong_letter = erratum(
    4013,
    "typo",
    "Lines 4013-4025 write x_j for the allocation so far, which is y_j.",
    repair=general.lemma_14,
    fix="Write y_j.",
    affects=general.lemma_14,
)
