"""The two bounds on the unspent budget (Lemma 21): lines 1945-1971 and 2545-2562."""

from claims.adwords.contributions import by_kind, one_way_factor, one_way_product, shrinks, step_range
from claims.adwords.elementary import both_smaller, exp_grows, times
from claims.adwords.large_bids import two_way_bound
from claims.adwords.large_one_way import one_way_bound
from claims.adwords.measuring.instances import measured, one_agent, rare_steps, three_agents
from claims.adwords.measuring.runs import each_agent, each_agent_with_factor
from claims.adwords.notation import about, meanings
from claims.adwords.small_bids import bound as small_bound
from verify import at, claim, erratum, formula, have, induction, interval, over_time, step, use

TWO_FACTORS = "adwords_large_factor(yL2) * adwords_small_factor(yS)"

independent_product = about("EI, P", "EI <= P")
without_arcs = claim(
    "adwords/independent-product",
    "Independent selections leave at most the product of the 1 - y^t of the budget in expectation.",
    paper=at(2550),
    states=independent_product,
    checks=induction(
        independent_product,
        state="EI, P",
        start={"EI": 1, "P": 1},
        inputs=meanings("d, dS, d1, d2"),
        step={"P": "P * (1 - d)"},
        using=[step_range, shrinks, times.at(a="EI", b="P", c="1 - d")],
        invariant="EI <= P",
    ),
)

each_smaller = formula("a * b * c <= A * B * C", ["0 <= a <= A", "0 <= b <= B", "0 <= c <= C"])
by_product = about("u, P", "u <= P")
by_factors = about("u, yL1, yL2, yS, D", f"u <= exp(-(yL1 + yL2 + yS)) * {TWO_FACTORS} * D")
both_bounds = claim(
    "lem:two-way-socs-adwords",
    "With bids cut to the budget and every arrival counted, the expected unspent fraction of an agent's budget is at "
    "most the product of the 1 - y^t. It is also at most exp(-y) times one factor each for large two-way types, small "
    "bids and large one-way types.",
    paper=at(1945, 21, "lemma"),
    states={"product": by_product, "split": by_factors},
    checks=[
        interval(
            by_product, symbols=meanings("EI"), using=[use("lem:adwords-removing-arc", "all-arcs"), independent_product]
        ),
        interval(
            by_factors,
            symbols=meanings("alone, ES, W, E1, P1"),
            have=[
                have("E1 <= exp(-yL1) * D", using=[one_way_bound, one_way_product]),
                small_bound,
                two_way_bound,
                use("lem:adwords-two-way-worst-case", "unspent"),
                use("lem:adwords-decomposition"),
                each_smaller.at(
                    a="ES",
                    A="exp(-3/2 * yS) * (1 + yS/2)",
                    b="W",
                    B="exp(-yL2) * adwords_large_factor(yL2)",
                    c="E1",
                    C="exp(-yL1) * D",
                ),
            ],
        ),
        *measured(by_product, each_agent, one_agent, three_agents),
        *measured(by_factors, each_agent_with_factor, one_agent, three_agents, rare_steps),
    ],
    steps=[
        step(1965, over_time("prod(1 - y[t], t, 1, T) <= exp(-sum(y[t], t, 1, T))", "0 <= y[t] <= 1", sizes=[1, 2]))
    ],
)
lost_sign = erratum(
    1966,
    "typo",
    "The text names the leading factor of the second bound as exp(y_j); the lemma has exp(-y_j).",
    fix="Write exp(-y_j).",
    affects=both_bounds,
)

two_factors = about("u, y, yL2, yS", f"u <= exp(-y) * {TWO_FACTORS}")
without_third_factor = claim(
    "adwords/two-factors",
    "The second bound of Lemma 21 holds without its factor for large one-way types.",
    paper=at(2877),
    states=two_factors,
    checks=interval(
        two_factors,
        symbols=meanings("yL1, D"),
        let="total = yL1 + yL2 + yS",
        have=[
            have(["yL2 >= 0", "yS >= 0", "total >= y"], using=by_kind),
            have(f"{TWO_FACTORS} >= 0", given=["yL2 >= 0", "yS >= 0"]),
            one_way_factor,
            exp_grows.at(x="-total", z="-y"),
            both_smaller.at(a="exp(-total)", b="exp(-y)", c="D", d="1"),
            times.at(a="exp(-total) * D", b="exp(-y)", c=TWO_FACTORS),
            by_factors,
        ],
    ),
)
