"""Lemma 35 and Corollary 37: from a rate to a competitive ratio.

An input of an induction that cannot be negative, such as a bid or a budget, enters as abs(...).
"""

from claims.adversarial.convexity import prices_fall
from claims.adversarial.gain_splitting import GAMMA, PRICE, accumulated, constant_sum, covered
from claims.adversarial.instances import adversarial_items, against_optimum
from claims.adversarial.ocs import rate
from claims.adversarial.ratio import above, enough, has_value, ratio_from_rate
from claims.adwords.notation import meanings
from verify import (
    Formula,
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
    use,
)

BID = {"bid": "the agent's bid for the item"}
pieces_so_far = formula(
    "gain >= given * bid * beta",
    "bid >= 0",
    symbols={"given": "how much of the item is allocated", "gain": "the gain from that much", **BID, **PRICE},
)
item_gain = claim(
    "balance/item-gain",
    "If beta does not rise, each unit of an item gains at least any agent's bid times that agent's final price, since "
    "each piece goes where the bid times the price is largest.",
    paper=at(4159),
    states=pieces_so_far,
    checks=induction(
        pieces_so_far,
        state="gain, given",
        start={"gain": 0, "given": 0},
        inputs={
            "eps": "the size of the piece",
            "higher": "by how much the agent's price is now above its final one",
            "rival": "the best bid times price among the other agents",
        },
        step={"gain": "gain + abs(eps) * max(bid * (beta + abs(higher)), rival)", "given": "given + abs(eps)"},
        invariant=pieces_so_far.relations,
        using=formula(
            "k * max(bid * (beta + h), rival) >= k * bid * beta",
            ["k >= 0", "h >= 0", "bid >= 0"],
            symbols="beta, rival",
        ).at(k="abs(eps)", h="abs(higher)"),
    ),
    depends_on="balance/threshold",  # the evidence that this step is what Balance does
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
    symbols={**TOTALS, **GAMMA, "promised": "the sum over the agents of B (1 - g(y))"},
)
at_the_ceiling = formula("alg >= ocs_ceiling * opt", symbols=TOTALS)
lemma = claim(
    "lem:adwords-competitive",
    "Let an OCS have a rate g that is continuous, positive and convex on all y >= 0, and falls from g(0) = 1 to 0. "
    "Rounding Balance's allocation for that g gives at least Gamma times the optimum, where Gamma is 1 minus the "
    "integral of g(z) e^-z. The paper states none of these conditions on g.",
    paper=at(2959, 35, "lemma"),
    states=competitive,
    checks=induction(
        competitive,
        symbols={"spare": "the gains of the items that the optimum gives to nobody"},
        state="offline, online, opt",
        start={"offline": 0, "online": "abs(spare)", "opt": 0},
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
            "Measured for the rate of Theorem 36, whose Gamma is at most `ocs_ceiling`.",
        ),
    ],
    depends_on=prices_fall,
)


def defined(term: str) -> Formula:
    """The term, which holds the factor of Theorem 36, has a value whenever y_L2 is not negative."""
    return formula(f"{term} == {term}", "l >= 0", symbols="gamma, k, s, w, yS, yL1")


kept = formula("alg >= promised", symbols={"alg": TOTALS["alg"], "promised": "the sum over the agents of B (1 - g(y))"})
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
        let="g = exp(-y) * max(ocs_factor(yS, yL1, abs(yL2)), other)",
        step={"alg": "alg + abs(B) * (1 - u)", "promised": "promised + abs(B) * (1 - g)"},
        invariant="alg >= promised",
        have=[
            defined("ocs_factor(yS, yL1, l)").at(l="abs(yL2)"),
            has_value("promised_next"),
            use("adwords/total-contributions"),
            rate,
            have("u <= exp(-y) * ocs_factor(yS, yL1, abs(yL2))", given=[*rate.relations, "yL2 >= 0"]),
            formula(
                "alg + abs(B) * (1 - u) >= promised + abs(B) * (1 - exp(-y) * max(f, other))",
                ["alg >= promised", "u <= exp(-y) * f"],
                symbols="B, other",
            ).at(f="ocs_factor(yS, yL1, abs(yL2))"),
        ],
    ),
)

monotone = formula(
    "gamma >= 1 - J", symbols={**GAMMA, "J": "the integral of `ocs_majorant`(z) e^-2z from 0 on, or any larger number"}
)
integrals = claim(
    "adversarial/integral-bound",
    "The maximum of the factor is below the majorant at every z, so every Riemann sum for the integral of g(z) e^-z "
    "is below the same sum for the majorant, and so is the integral.",
    paper=at(3003),
    states=monotone,
    checks=induction(
        monotone,
        state="gamma, J",
        start={"gamma": 1, "J": 0},
        inputs={"dz": "a width", "a": "y_S of the worst split of a point z", "b": "its y_L1", "c": "its y_L2"},
        let=["s = abs(a)", "w = abs(b)", "l = abs(c)", "z = s + w + l", "weight = abs(dz) * exp(-2*z)"],
        step={"gamma": "gamma - weight * ocs_factor(s, w, l)", "J": "J + weight * ocs_majorant(z)"},
        invariant=monotone.relations,
        using=[
            defined("ocs_factor(s, w, l)").at(s="s", w="w", l="l"),
            defined("gamma - k * ocs_factor(s, w, l)").at(k="weight", s="s", w="w", l="l"),
            formula(
                [f"{term} == {term}" for term in ("ocs_majorant(z)", "J + k * ocs_majorant(z)")], symbols="J, k, z"
            ).at(k="weight", z="z"),
            formula("f <= f", symbols="f").at(f="ocs_factor(s, w, l)"),
            above.at(F="ocs_factor(s, w, l)", s="s", w="w", l="l", y="z"),
            formula("gamma - k * f >= 1 - (J + k * m)", ["gamma >= 1 - J", "f <= m", "k >= 0"]).at(
                k="weight", f="ocs_factor(s, w, l)", m="ocs_majorant(z)"
            ),
        ],
    ),
)

guarantee = formula("alg >= adversarial_ratio * opt", "opt >= 0", symbols=TOTALS)
corollary = claim(
    "cor:adwords",
    "With bids cut to the budget, Balance-OCS gets at least `adversarial_ratio` times the optimum on every sequence "
    "of items. For the floating-point version that the toolkit runs, see `balance/as-implemented`.",
    paper=at(3005, 37, "corollary"),
    states=guarantee,
    checks=[
        interval(
            guarantee,
            symbols="gamma, promised",
            using=[monotone.at(J="1 - ocs_floor"), enough, kept, competitive],
            have="(gamma - adversarial_ratio) * opt >= 0",
        ),
        exhaustive(adversarial_items, guarantee, against_optimum),
        property_check(adversarial_items, guarantee, against_optimum),
    ],
    depends_on=[ratio_from_rate, "ocs/rate-is-convex", "ocs/better-than-baseline"],
)
