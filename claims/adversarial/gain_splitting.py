"""The appendix on Balance-OCS: how the gain of each piece of an item is split (Lemmas 48 and 49).

The allocation is continuous. Here it moves in pieces, each of one item to one agent, and alpha, beta and g' are their
means over the piece, so nothing is lost to the size of a piece. An input that cannot be negative enters as abs(...).
"""

from verify import at, claim, derivative, formula, induction, step, symbolic

PIECE = {"eps": "the size of the piece", "b": "the bid for it"}

# A derivative at y0 depends only on first-order behaviour there, so lines stand for any g and for its tail integral.
NEAR = [
    "g(y) = g0 + g1 * (y - y0)",
    "tail(y) = tail0 - g0 * exp(-y0) * (y - y0)",
    "beta(y) = g(y) - exp(y) * tail(y)",
]
AT_A_POINT = {"g0": "g(y0)", "g1": "g'(y0)", "tail0": "the integral of g(z) e^-z from y0 on", "y0": "any point"}
price_slope = claim(
    "balance/price-slope",
    "Wherever g has a derivative, beta' = beta + g', so alpha + beta' = 0.",
    paper=at(4195),
    checks=derivative("beta(y)", "y", "beta(y) + g1", "y == y0", symbols=AT_A_POINT, let=NEAR),
    steps=[
        step(
            4048,
            derivative("g(y) * exp(-y) - tail(y)", "y", "g1 * exp(-y)", "y == y0", symbols=AT_A_POINT, let=NEAR),
            "Integration by parts: this function, which tends to 0, is an antiderivative of g'(y) e^-y.",
        ),
        step(4201, derivative("-beta(y)", "y", "-g1 - beta(y)", "y == y0", symbols=AT_A_POINT, let=NEAR)),
    ],
)

covered = formula(
    "alg >= offline + online",
    "alg >= promised",
    symbols={
        "alg": "the expected value of the rounded allocation",
        "promised": "the sum over the agents of B (1 - g(y))",
        "offline": "the sum of the agents' gains u_j",
        "online": "the sum of the items' gains u_t",
    },
)
objective = claim(
    "lem:adwords-objective",
    "If the OCS keeps the promise of its rate g, with g(0) = 1, the expected value is at least the sum of all the "
    "gains of agents and items.",
    paper=at(4087, 48, "lemma"),
    states=covered,
    checks=induction(
        covered,
        state="promised, offline, online",
        start={"promised": 0, "offline": 0, "online": 0},
        inputs={**PIECE, "slope": "g'", "beta": "the price"},
        let="alpha = -slope - beta",
        step={
            "promised": "promised - eps * b * slope",
            "offline": "offline + eps * b * alpha",
            "online": "online + eps * b * beta",
        },
        invariant="promised == offline + online",
    ),
    steps=[
        step(
            4075,
            symbolic("eps * b/B * x * B == (eps * b/B) * x * B == eps * b * x", "B > 0", symbols="eps, b, x"),
            "With dy = eps b/B from line 4063; x is g', alpha or beta in lines 4068, 4075 and 4080.",
        )
    ],
)

AREA = {"area": "the integral of alpha from 0 to the agent's y"}
accumulated = formula("u == area * B", "B >= 0", symbols={"u": "the agent's gain u_j", "B": "its budget", **AREA})
offline_gain = claim(
    "lem:adwords-offline-invariant",
    "An agent's gain is its budget times the integral of alpha from 0 to its y.",
    paper=at(4096, 49, "lemma"),
    states=accumulated,
    checks=induction(
        accumulated,
        state="u, area",
        start={"u": 0, "area": 0},
        inputs={"dy": "what the piece adds to y", "alpha": "the agent's part of the gain"},
        step={"u": "u + dy * alpha * B", "area": "area + alpha * dy"},
        invariant="u == area * B",
    ),
)

GAMMA = {"gamma": "1 minus the integral of g(z) e^-z from 0 on"}
PRICE = {"beta": "beta at the agent's final y"}
constant_sum = formula(
    ["area + beta == gamma", "area >= 0", "beta >= 0"], "gamma >= 0", symbols={**AREA, **PRICE, **GAMMA}
)
invariant = claim(
    "balance/invariant",
    "If beta falls and stays non-negative, then at every y the integral of alpha is non-negative and adds up with "
    "beta(y) to Gamma. It starts from beta(0) = Gamma, and alpha = -beta'.",
    paper=at(4178),
    states=constant_sum,
    checks=induction(
        constant_sum,
        state="area, beta",
        start={"area": 0, "beta": "gamma"},
        inputs={"fall": "how far beta falls over the piece, which is from 0 to beta"},
        let="gained = min(abs(fall), beta)",
        step={"area": "area + gained", "beta": "beta - gained"},
        invariant=constant_sum.relations,
    ),
    steps=[step(4184, symbolic("g0 - exp(0) * tail0 == 1 - tail0", "g0 == 1", symbols="tail0"))],
    depends_on=price_slope,
)
