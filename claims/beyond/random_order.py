"""A better ratio in random order and in the query-commit model. The proof is in random_order.thy."""

from claims.matching.instances import mixed
from claims.model.givens import givens
from claims.query_commit.graphs import of_graph, sparse_graphs
from verify import constant, run_on

RATIOS = "beyond/random-order-ratio", "beyond/query-commit-ratio"

ratio = constant(
    "improved_random_order_ratio",
    "0.70626",
    "the ratio for random order and the query-commit model, from a sharper analysis of the same algorithm",
    value="1 - improved_random_order_rate(1)",
    claim="beyond/random-order-ratio-from-rate",
    side="below",
    beyond=True,
)

executed_on = [run_on(mixed, givens, of="beyond/random_order"), run_on(sparse_graphs, of_graph, of=RATIOS)]
