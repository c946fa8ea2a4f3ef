"""Lemma 21 with the second-order terms that its proof drops."""

from claims.adwords.contributions import by_kind, step_range
from claims.adwords.critical_types import critical_load
from claims.adwords.elementary import both_smaller, exp_grows, factors, second_order, times
from claims.adwords.large_bids import at_one, at_one_half, mixture
from claims.adwords.large_one_way import one_way_bound
from claims.adwords.measuring.instances import measured, one_agent, rare_steps, three_agents
from claims.adwords.measuring.runs import each_agent
from claims.adwords.notation import about, meanings
from claims.adwords.unspent_budget import TWO_FACTORS, each_smaller
from verify import claim, formula, have, induction, interval, use

one_way_product = about("P1, yL1, Q1", ["0 <= P1 <= exp(-yL1 - Q1/2)", "Q1 >= 0"])
one_way = claim(
    "beyond/adwords-one-way-product",
    "The bound of Lemma 30 is at most exp(-yL1 - Q1/2), where Q1 sums the squares of the y_L1^t.",
    beyond=True,
    proof="Apply 1 - x <= exp(-x - x^2/2) to each step.",
    states=one_way_product,
    checks=induction(
        one_way_product,
        state="P1, yL1, Q1",
        start={"P1": 1, "yL1": 0, "Q1": 0},
        inputs=meanings("d, dS, d1, d2"),
        step={"P1": "P1 * (1 - d1)", "yL1": "yL1 + d1", "Q1": "Q1 + d1^2"},
        using=[
            step_range,
            second_order.at(x="d1"),
            both_smaller.at(a="P1", b="exp(-yL1 - Q1/2)", c="1 - d1", d="exp(-d1 - d1^2/2)"),
        ],
        invariant=one_way_product.relations,
    ),
)

cauchy_schwarz = formula("z^2 <= 5 * (a^2 + b^2)", "0 <= z <= a + 2*b")
square_of_larger = formula("max(a, b)^2 <= S + b^2", "a^2 <= S", symbols="b")
squares = about("S, Q1, Q2, qmax", ["S <= 5 * (Q1 + Q2)", "qmax^2 <= S"])
critical_squares = claim(
    "beyond/adwords-critical-squares",
    "S is at most five times the sum of the squares of the y_L1^t and the y_L2^t, and at least the largest (q^t)^2.",
    beyond=True,
    proof="A critical type has f b = (its one-way part) + 2 (its two-way part), so q^t <= y_L1^t + 2 y_L2^t. Apply the "
    "Cauchy-Schwarz inequality in each step.",
    states=squares,
    checks=induction(
        squares,
        state="S, Q1, Q2, qmax",
        start={"S": 0, "Q1": 0, "Q2": 0, "qmax": 0},
        inputs=meanings("d1, d2, dq, dX"),
        step={"S": "S + dq^2", "Q1": "Q1 + d1^2", "Q2": "Q2 + d2^2", "qmax": "max(qmax, dq)"},
        using=[critical_load, cauchy_schwarz.at(z="dq", a="d1", b="d2"), square_of_larger.at(a="qmax", b="dq")],
        invariant=squares.relations,
    ),
)

two_way_bound = about("W, yL2, Q2", "W <= exp(-yL2) * adwords_large_factor(yL2) * (1/4 + 3/4 * exp(-Q2/2))")
two_way = claim(
    "beyond/adwords-two-way-bound",
    "Lemma 29 holds with a further factor 1/4 + 3/4 exp(-Q2/2), where Q2 sums the squares of the y_L2^t.",
    beyond=True,
    proof="Three quarters of the expectation is h(1), which is at most exp(-yL2 - Q2/2); the paper drops the Q2. What "
    "that saves is at least the stated share, because the factor for large two-way types is at most 1.",
    states=two_way_bound,
    checks=interval(
        two_way_bound,
        symbols=meanings("H, K, y, yS, yL1"),
        have=[
            have("yL2 >= 0", using=by_kind),
            at_one,
            at_one_half,
            mixture,
            factors.at(x="yL2"),
            exp_grows.at(x="-Q2/2", z="0"),
            times.at(a="adwords_large_factor(yL2)", b="1", c="exp(-yL2) * (1 - exp(-Q2/2))"),
        ],
    ),
)

merged = formula("exp(-Q1/2) * (1/4 + 3/4 * exp(-Q2/2)) <= 1/4 + 3/4 * exp(-(Q1 + Q2)/2)", ["Q1 >= 0", "Q2 >= 0"])
sharper = about("u, yL1, yL2, yS, S", f"u <= exp(-(yL1 + yL2 + yS)) * {TWO_FACTORS} * improved_adwords_uneven(S)")
lemma = claim(
    "beyond/adwords-unspent-budget",
    "The second bound of Lemma 21 holds with `improved_adwords_uneven(S)` as its last factor.",
    beyond=True,
    proof="Multiply Lemma 28 and the sharper forms of Lemmas 29 and 30, as Lemma 26 allows. The two second-order gains "
    "together are at most 1/4 + 3/4 exp(-(Q1 + Q2)/2), and Q1 + Q2 >= S/5.",
    states=sharper,
    checks=[
        interval(
            sharper,
            symbols=meanings("alone, ES, W, E1, P1, H, Q1, Q2, qmax, y"),
            let=[f"rest = exp(-(yL1 + yL2 + yS)) * {TWO_FACTORS}", "saved = 1/4 + 3/4 * exp(-Q2/2)"],
            have=[
                have(["yL2 >= 0", "yS >= 0"], using=by_kind),
                have("rest >= 0", given=["yL2 >= 0", "yS >= 0"]),
                have(
                    "exp(-Q1/2) * saved <= improved_adwords_uneven(S)",
                    using=[one_way_product, at_one, squares, merged, exp_grows.at(x="-(Q1 + Q2)/2", z="-S/10")],
                ),
                have(
                    "u <= rest * exp(-Q1/2) * saved",
                    using=[
                        use("lem:adwords-two-way-worst-case", "unspent"),
                        use("lem:adwords-decomposition"),
                        use("lem:adwords-S"),
                        two_way_bound,
                        one_way_bound,
                        one_way_product,
                        each_smaller.at(
                            a="ES",
                            A="exp(-3/2 * yS) * (1 + yS/2)",
                            b="W",
                            B="exp(-yL2) * adwords_large_factor(yL2) * saved",
                            c="E1",
                            C="exp(-yL1 - Q1/2)",
                        ),
                    ],
                ),
                times.at(a="exp(-Q1/2) * saved", b="improved_adwords_uneven(S)", c="rest"),
            ],
        ),
        *measured(sharper, each_agent, one_agent, three_agents, rare_steps),
    ],
)
