# The two matching ratios, with every hypothesis written out.
# The definitions are in model/instance.thy, model/decomposition.thy and matching/socs.thy.
import matching/competitive

constant matching_ratio = 0.69
constant random_order_ratio = 0.705

note id "cor:vertex-weighted-matching", corollary 11, line 1357, proof paper,
  "In unweighted and vertex-weighted non-IID matching, the SOCS on an optimal solution of the LP gets at least
  1 - 3/(4e) - 1/(4e^2), and so `matching_ratio`, of the optimum in hindsight. The solution is 0 off the edges.
  The dummy counts as an agent that can be matched once, which the paper leaves open.
  Running time is no part of the claim."
theorem corollary_11: instance -> vertex_weighted -> optimal(x) -> on_edges(x) ->
    ALG(socs) >= (1 - 3/(4*e) - 1/(4*e^2)) * OPT >= matching_ratio * OPT
proof
  have 1 - 3/(4*e) - 1/(4*e^2) > matching_ratio by real
  have 1 - 3/(4*e) - 1/(4*e^2) > 0 by real
qed by fixed_order_share, optimal_above_OPT(x), OPT_nonneg

note id "cor:vertex-weighted-matching-random-order", corollary 16, line 1613, proof ours,
  "In unweighted and vertex-weighted matching in random order, the SOCS on an optimal solution of the LP gets at least
  1 - 1/(4e) - 3/(2e^2), and so `random_order_ratio`, of the optimum in hindsight. The solution is 0 off the edges.
  The dummy is as in Corollary 11, and the weights count the steps that have arrived.
  Running time is no part of the claim."
theorem corollary_16: instance -> vertex_weighted -> optimal(x) -> on_edges(x) ->
    ALG_in_random_order(socs) >= (1 - 1/(4*e) - 3/(2*e^2)) * OPT >= random_order_ratio * OPT
proof
  have 1 - 1/(4*e) - 3/(2*e^2) > random_order_ratio by real
  have 1 - 1/(4*e) - 3/(2*e^2) > 0 by real
qed by random_order_share, optimal_above_OPT(x), OPT_nonneg
