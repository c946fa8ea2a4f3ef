"""The appendix on lossless simulation: where its statements are executed, and the displays of Lemma 47."""

from claims.matching.instances import on_all
from claims.query_commit.graphs import of_graph, sparse_graphs
from claims.query_commit.polytope import by_probing, edge_rows, few_rows, of_row, targets, vertices_are_orders
from verify import at, claim, displays, exhaustive, formula, interval, property_check, run_on, step, symbolic

ON_GRAPHS = "general", "types", "lossless", "competitive"
executed_on = [
    run_on(few_rows, of_row, of=["query_commit/polytope", "query_commit/vertices"]),
    run_on(sparse_graphs, of_graph, of=[f"query_commit/{name}" for name in ON_GRAPHS]),
    run_on(sparse_graphs, of_graph, of="cor:vertex-weighted-matching-query-commit"),
]

LEMMA_47, LOSSLESS = "lem:lossless-simulation-polytope", "query-commit/lossless"
PRODUCTS = {"c": "the product of 1 - p over the agents common to S and T", "s": "over S alone", "t": "over T alone"}
VERTICES = "The polytope's vertices are exactly the points that the orders of subsets of the agents give."

vertices = displays(
    LEMMA_47,
    [
        step(3647, on_all(edge_rows, VERTICES, vertices_are_orders), "with the vertices found by brute force"),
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
    "The code that `run` executes splits a point of the polytope into at most n + 1 orders. Querying in a random one "
    "of them matches each agent with exactly its probability.",
    paper=at(3686),
    states=reproduced,
    checks=[exhaustive(targets, reproduced, by_probing), property_check(targets, reproduced, by_probing)],
)
