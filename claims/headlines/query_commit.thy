# The better ratio in random order, and the two ratios in the query-commit model, with every hypothesis written out.
# The definitions are in query_commit/model.thy, query_commit/simulation.thy and query_commit/plan.thy.
import headlines/matching
import query_commit/competitive

constant improved_random_order_ratio = 0.70626

note id "beyond/random-order-ratio", beyond, proof ours,
  "Under the hypotheses of Corollary 16, the same SOCS gets `improved_random_order_ratio` of the optimum in hindsight."
theorem better_in_random_order: instance -> vertex_weighted -> optimal(x) -> on_edges(x) ->
    ALG_in_random_order(socs) >= improved_random_order_ratio * OPT
proof
  have 1 - improved_random_order_rate(1) > improved_random_order_ratio and 1 - improved_random_order_rate(1) > 0
    by improved_random_order_rate, mean_growth, real
  have allocation(x) by optimal, feasible
  have ALG_in_random_order(socs) >= (1 - improved_random_order_rate(1)) * OPT by improved_share, optimal_above_OPT(x)
qed by OPT_nonneg

note id "cor:vertex-weighted-matching-query-commit", corollary 17, line 1618, proof ours,
  "In unweighted and vertex-weighted matching in the query-commit model, simulating the random-order SOCS on an optimal
  solution of the induced instance's LP gets at least 1 - 1/(4e) - 3/(2e^2), and so `random_order_ratio`, of the
  expected best matching of the graph. The solution is 0 off the edges. Running time is no part of the claim, nor of the
  paper's: a vertex with d uncertain edges has 2^d types."
theorem corollary_17: uncertain_graph -> induced -> optimal(x) -> on_edges(x) -> is_prober(probing(socs)) and
    ALG_by_probing(probing(socs)) >= (1 - 1/(4*e) - 3/(2*e^2)) * OPT_of_graph >= random_order_ratio * OPT_of_graph
proof
  have 1 - 1/(4*e) - 3/(2*e^2) > random_order_ratio by real
  have 1 - 1/(4*e) - 3/(2*e^2) > 0 by real
  have allocation(x) by optimal, feasible
qed by probing_the_socs, corollary_16, induced_instance, OPT_of_graph_below

note id "beyond/query-commit-ratio", beyond, proof ours,
  "Under the hypotheses of Corollary 17, the same prober gets `improved_random_order_ratio` of the expected best
  matching of the graph."
theorem better_in_query_commit: uncertain_graph -> induced -> optimal(x) -> on_edges(x) -> is_prober(probing(socs)) and
    ALG_by_probing(probing(socs)) >= improved_random_order_ratio * OPT_of_graph
proof
  have 1 - improved_random_order_rate(1) > improved_random_order_ratio and 1 - improved_random_order_rate(1) > 0
    by improved_random_order_rate, mean_growth, real
  have feasible(x) and objective(x) >= OPT_of_graph >= 0 by optimal_above_OPT(x), induced_instance, OPT_of_graph_below
  have ALG_by_probing(probing(socs)) >= (1 - improved_random_order_rate(1)) * OPT_of_graph by probing_share
qed by probing_share
