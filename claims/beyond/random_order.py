"""The families on which the better ratio in random order, and in the query-commit model, is executed."""

from claims.matching.instances import mixed
from claims.model.givens import givens
from claims.query_commit.graphs import of_graph, sparse_graphs
from verify import run_on

RATIOS = "beyond/random-order-ratio", "beyond/query-commit-ratio"

executed_on = [run_on(mixed, givens, of="beyond/random_order"), run_on(sparse_graphs, of_graph, of=RATIOS)]
