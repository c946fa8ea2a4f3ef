"""Lemma 35 and Corollary 37: from a rate to a competitive ratio.

The model makes bids, budgets and the sizes of pieces non-negative, so as inputs of an induction they enter as abs(...).
"""

from claims.adversarial.calculus import GAMMA, enclosed, falling, qualifies
from claims.adversarial.gain_splitting import PRICE, PROMISED, accumulated, constant_sum, covered
from claims.adversarial.instances import adversarial_items, against_optimum
from claims.adversarial.ocs import rate
from claims.adversarial.ratio import has_value
from claims.adwords.notation import BY_KIND, meanings
from verify import (
    at,
    claim,
    exhaustive,
    formula,
    have,
    induction,
    interval,
    proof,
    property_check,
    step,
    symbolic,
)

BID = {"bid": "the agent's bid for the item"}
pieces_so_far = formula(
    "gain >= given * bid * beta",
    "bid >= 0",
    symbols={"given": "how much of the item is allocated", "gain": "the gain from that much", **BID, **PRICE},
)
item_gain = claim(
    "balance/item-gain",
    "For a rate as in Lemma 35, each unit of an item gains at least any agent's bid times that agent's final price, "
    "since prices fall and each piece goes where the bid times the price is largest.",
    paper=at(4159),
    states=pieces_so_far,
    checks=induction(
        pieces_so_far,
        state="gain, given",
        start={"gain": 0, "given": 0},
        inputs={
            "eps": "the size of a piece during which the best agents stay the same",
            "price": "beta at the agent's y during the piece, on average",
            "rival": "the same mean for the best bid times price among the other agents",
        },
        step={"gain": "gain + abs(eps) * max(bid * price, rival)", "given": "given + abs(eps)"},
        invariant=pieces_so_far.relations,
        using=[
            falling.at(earlier="price", later="beta"),
            formula(
                "k * max(bid * price, rival) >= k * bid * beta",
                ["k >= 0", "price >= beta", "bid >= 0"],
                symbols="rival",
            ).at(k="abs(eps)"),
        ],
    ),
)

BUNDLE = {
    "items": "the gains u_t of the items that the optimum gives to the agent",
    "bids": "the agent's bids for them",
    "u": "the agent's gain u_j",
    "B": "its budget",
}
combined = formula(
    "area * B + items >= (area + beta) * min(bids, B)", ["area >= 0", "beta >= 0", "items >= bids * beta"], symbols="B"
)
one_agent = formula("u + items >= gamma * min(bids, B)", ["B >= 0", "gamma >= 0"], symbols={**BUNDLE, **GAMMA})
agent_gain = claim(
    "balance/agent-gain",
    "An agent and the items that the optimum gives it gain at least Gamma times their value in the optimum.",
    paper=at(4146),
    states=one_agent,
    checks=induction(
        one_agent,
        symbols="area, beta",
        state="items, bids",
        start={"items": 0, "bids": 0},
        inputs={"gain": "the item's gain", **BID},
        step={"items": "items + gain", "bids": "bids + abs(bid)"},
        using=pieces_so_far.at(given=1, bid="abs(bid)"),
        invariant="items >= bids * beta",
        finish=proof(
            using=[accumulated, constant_sum, combined],
            given=[*combined.relations, "u == area * B", "area + beta == gamma"],
        ),
    ),
)

TOTALS = {"alg": "the expected value of Balance-OCS", "opt": "the optimum"}
competitive = formula(
    "alg >= gamma * opt",
    ["alg >= promised", "gamma >= 0"],
    symbols={**TOTALS, **GAMMA, **PROMISED},
)
at_the_ceiling = formula("alg >= ocs_ceiling * opt", symbols=TOTALS)
lemma = claim(
    "lem:adwords-competitive",
    "Let an OCS have a rate g that is continuous, positive and convex on all y >= 0, and falls from g(0) = 1 to 0. "
    "Rounding Balance's allocation for that g gives at least Gamma times the optimum, where Gamma is 1 minus the "
    "integral of g(z) e^-z. The paper states none of these conditions on g. The sum runs over the agents of an optimum "
    "that hands out every item, which loses nothing.",
    paper=at(2959, 35, "lemma"),
    states=competitive,
    checks=induction(
        competitive,
        state="offline, online, opt",
        start={"offline": 0, "online": 0, "opt": 0},
        inputs=BUNDLE,
        step={"offline": "offline + u", "online": "online + items", "opt": "opt + min(bids, abs(B))"},
        using=one_agent.at(B="abs(B)"),
        invariant="offline + online >= gamma * opt",
        finish=proof(using=covered),
    ),
    steps=[
        step(2970, symbolic("1 - integral(exp(-z) * exp(-z), z, 0, inf) == 1/2"), "The baseline rate gives 1/2."),
        step(
            4142,
            [check(adversarial_items, at_the_ceiling, against_optimum) for check in (exhaustive, property_check)],
            "Measured on the toolkit's Balance for the rate of Theorem 36, whose Gamma is at most `ocs_ceiling`.",
        ),
    ],
)


kept = formula("alg >= promised", symbols={"alg": TOTALS["alg"], **PROMISED})
promise = claim(
    "balance/promise",
    "The rate of Theorem 36, a maximum over the splits of y, holds for every agent, so the OCS keeps its promise.",
    paper=at(2950),
    states=kept,
    checks=induction(
        kept,
        state="alg, promised",
        start={"alg": 0, "promised": 0},
        inputs={**meanings("u, y, yS, yL1, yL2"), "B": "the budget", "other": "the largest factor at another split"},
        let=["own = ocs_factor(yS, yL1, abs(yL2))", "g = exp(-y) * max(own, other)"],
        step={"alg": "alg + abs(B) * (1 - u)", "promised": "promised + abs(B) * (1 - g)"},
        invariant="alg >= promised",
        assume=BY_KIND,
        have=[
            formula("ocs_factor(yS, yL1, l) == ocs_factor(yS, yL1, l)", "l >= 0", symbols="yS, yL1").at(l="abs(yL2)"),
            *map(has_value, ("g", "promised_next")),
            rate,
            have("u <= exp(-y) * own", given=[*rate.relations, "yL2 >= 0"]),
            formula("u <= k * max(f, other)", ["u <= k * f", "k >= 0"], symbols="other").at(k="exp(-y)", f="own"),
            formula("alg + k * (1 - u) >= promised + k * (1 - r)", ["alg >= promised", "u <= r", "k >= 0"]).at(
                k="abs(B)", r="g"
            ),
        ],
    ),
)

# Above `ocs_floor` nothing is proved. The constant is then undecided, up to `ocs_ceiling`, and refuted beyond.
RATIO = "min(adversarial_ratio, ocs_floor)"
guarantee = formula(f"alg >= {RATIO} * opt", "opt >= 0", symbols=TOTALS)
corollary = claim(
    "cor:adwords",
    "With bids cut to the budget, Balance-OCS gets at least `adversarial_ratio` times the optimum on every sequence "
    "of items, or `ocs_floor` times if that is less. This is the algorithm with the exact beta, and its running time "
    "is no part of the claim. For the floating-point version that the toolkit runs, see `balance/as-implemented`.",
    paper=at(3005, 37, "corollary"),
    states=guarantee,
    checks=interval(
        guarantee,
        symbols="gamma, promised",
        using=[enclosed, kept, competitive],
        have=f"(gamma - {RATIO}) * opt >= 0",
    ),
    steps=[
        step(
            3007,
            [check(adversarial_items, guarantee, against_optimum) for check in (exhaustive, property_check)],
            "Measured on the toolkit's version.",
        )
    ],
    depends_on=qualifies,
)
