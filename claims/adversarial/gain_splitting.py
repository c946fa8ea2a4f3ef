"""The appendix on Balance-OCS: how the gain of each piece of an item is split (Lemmas 48 and 49).

Each induction adds up over the pieces what calculus.py says of one piece.
"""

from claims.adversarial.calculus import GAMMA, PIECE, RATES, agent_part, conserved, falling, split
from verify import at, claim, formula, induction, step, symbolic

PROMISED = {"promised": "the sum over the agents of B (1 - g(y))"}
covered = formula(
    "alg >= offline + online",
    "alg >= promised",
    symbols={
        "alg": "the expected value of the rounded allocation",
        **PROMISED,
        "offline": "the sum of the agents' gains u_j",
        "online": "the sum of the items' gains u_t",
    },
)
objective = claim(
    "lem:adwords-objective",
    "If the OCS keeps the promise of a continuous, convex rate g with g(0) = 1, the expected value is at least the sum "
    "of all the gains of agents and items.",
    paper=at(4087, 48, "lemma"),
    states=covered,
    checks=induction(
        covered,
        state="promised, offline, online",
        start={"promised": 0, "offline": 0, "online": 0},
        inputs={**PIECE, **RATES},
        step={
            "promised": "promised - B * (1 - g_before) + B * (1 - g_after)",
            "offline": "offline + to_agent",
            "online": "online + to_item",
        },
        using=split,
        invariant="promised == offline + online",
    ),
)

AREA = {"area": "the integral of alpha from 0 to the agent's y"}
accumulated = formula("u == area * B", symbols={"u": "the agent's gain u_j", "B": "its budget", **AREA})
offline_gain = claim(
    "lem:adwords-offline-invariant",
    "For a continuous, convex rate, an agent's gain is its budget times the integral of alpha from 0 to its y.",
    paper=at(4096, 49, "lemma"),
    states=accumulated,
    checks=induction(
        accumulated,
        state="u, area",
        start={"u": 0, "area": 0},
        inputs={"to_agent": PIECE["to_agent"]},
        step={"u": "u + to_agent"},
        using=agent_part.at(area_before="area", area_after="area_next"),
        invariant="u == area * B",
    ),
)

PRICE = {"beta": "beta at the agent's final y"}
constant_sum = formula(
    ["area + beta == gamma", "area >= 0", "beta >= 0"], "gamma >= 0", symbols={**AREA, **PRICE, **GAMMA}
)
invariant = claim(
    "balance/invariant",
    "For a rate as in Lemma 35, at every y the integral of alpha and beta(y) are not negative and add up to Gamma, "
    "which is beta(0).",
    paper=at(4178),
    states=constant_sum,
    checks=induction(
        constant_sum,
        state="area, beta",
        start={"area": 0, "beta": "gamma"},
        inputs="",
        step={},
        using=[
            conserved.at(area_before="area", area_after="area_next", beta_before="beta", beta_after="beta_next"),
            falling.at(earlier="beta", later="beta_next"),
        ],
        invariant=constant_sum.relations,
    ),
    steps=[step(4184, symbolic("g0 - exp(0) * tail0 == 1 - tail0", "g0 == 1", symbols="tail0"))],
)
