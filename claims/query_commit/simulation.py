"""The appendix on lossless simulation (Lemma 47), and Corollary 17, which rests on it."""

from claims.query_commit.graphs import against_hindsight, graphs, side_by_side
from claims.query_commit.polytope import by_probing, edge_rows, targets, vertices_are_orders
from verify import at, claim, exhaustive, formula, interval, property_check, step, symbolic

PRODUCTS = {"c": "the product of 1 - p over the agents common to S and T", "s": "over S alone", "t": "over T alone"}
VERTICES = "The polytope's vertices are exactly the points that the orders of subsets of the agents give."

vertices = claim(
    "lem:lossless-simulation-polytope",
    "Take the x >= 0 in which each set S of agents has at most the probability that some edge to S exists. Every "
    "vertex of this polytope comes from an order of some of the agents: each gets the probability that its edge is "
    "the first in the order to exist.",
    paper=at(3647, 47, "lemma"),
    checks=[
        exhaustive(edge_rows, VERTICES, vertices_are_orders),
        property_check(edge_rows, VERTICES, vertices_are_orders),
    ],
    steps=[
        step(3672, symbolic("(xc + xs) + (xc + xt) == xc + (xc + xs + xt)", symbols="xc, xs, xt")),
        step(
            3674,
            interval(
                "c + c*s*t <= c*s + c*t",
                ["xc + xs == 1 - c*s", "xc + xt == 1 - c*t", "xc <= 1 - c", "xc + xs + xt <= 1 - c*s*t"],
                symbols=PRODUCTS,
            ),
            "What two tight sets and the constraints of their intersection and union give.",
        ),
        step(
            3683,
            interval("1 - c * (1 - p) > 1 - c", ["c > 0", "p > 0"]),
            "A tight set less an agent with x = 0 is overloaded, if its other edges are not sure.",
        ),
    ],
)

reproduced = formula(
    ["matched == x", "total == 1", "orders <= n + 1"],
    symbols={
        "x": "an agent's coordinate of a point of the polytope",
        "matched": "the probability that the oracle commits the vertex to it",
        "total": "the probability of all outcomes",
        "orders": "the number of probing orders",
        "n": "the number of edges",
    },
)
probing = claim(
    "query-commit/probing",
    "Every point of the polytope is a mixture of at most n + 1 orders. Querying in a random one of them matches each "
    "agent with exactly its probability.",
    paper=at(3686),
    states=reproduced,
    checks=[exhaustive(targets, reproduced, by_probing), property_check(targets, reproduced, by_probing)],
    depends_on=vertices,
)

VALUES = {"alg": "the probing algorithm's expected value", "opt": "the expected optimum of the realised graph"}
SEEN = {
    "alg_seen": "the expected value of the SOCS in random order, when each vertex shows its neighbourhood",
    "opt_seen": "the expected optimum in hindsight of that instance",
}
no_loss = formula(
    ["alg == alg_seen", "opt == opt_seen", "value == value_seen"],
    symbols={**VALUES, **SEEN, "value": "one agent's part of alg", "value_seen": "its part of alg_seen"},
)
lossless = claim(
    "query-commit/lossless",
    "Probing gives each agent exactly what the random-order SOCS gives it when neighbourhoods arrive as types, and the "
    "two optima agree. To compare exactly, both run with a rational function in place of exp in their weights.",
    paper=at(3633),
    states=no_loss,
    checks=[exhaustive(graphs, no_loss, side_by_side), property_check(graphs, no_loss, side_by_side, at_least=10)],
    depends_on=probing,
)

guarantee = formula(["alg >= random_order_ratio * opt", "alg >= (1 - 1/(4*e) - 3/(2*e^2)) * opt"], symbols=VALUES)
corollary = claim(
    "cor:vertex-weighted-matching-query-commit",
    "In unweighted and vertex-weighted matching in the query-commit model, simulating the random-order SOCS gets at "
    "least 1 - 1/(4e) - 3/(2e^2), and so `random_order_ratio`, of the expected optimum. Running time is no part "
    "of the claim, nor of the paper's. Lemma 2 gives no polynomial bound here: a vertex with d uncertain edges has 2^d "
    "types, and the toolkit lists them all.",
    paper=at(1618, 17, "corollary"),
    states=guarantee,
    checks=[
        exhaustive(graphs, guarantee, against_hindsight),
        property_check(graphs, guarantee, against_hindsight, at_least=10),
    ],
    depends_on=[lossless, "cor:vertex-weighted-matching-random-order"],
)
