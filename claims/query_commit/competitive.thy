# The ratio in random order carries over to the query-commit model.
import beyond/random_order
import lossless

var i, j, k, r, s, t : nat
var past : list(nat)
var M, S : set(nat)
var B : prober
var z : nat -> nat -> nat -> real
var rest : list(set(nat))

assume uncertain_graph

lemma socs_answers(past, t, M): induced -> allocation(x) -> t < T -> answers(socs, past, t, M)
proof
  have within(i, r): possible(socs(past, t, M, i), r) -> r < N
  proof
    obtain (j, k): possible(surrogate(t, i), (j, k)) and possible(select(past, M, j, k), r) by socs, possible_draw
    have (j, k) in each j, k < N. [(j, k)] by surrogate, possible_weighted
    obtain s: s < N and (j, k) in each k < N. [(s, k)] by in_each
    have j < N and k < N by in_each, member
    have r = j or r = k by select, surely, possible, member
  qed
qed by answers, within, socs_distribution(past, t, M), induced_instance

lemma probing_the_socs: induced -> allocation(x) ->
    is_prober(probing(socs)) and ALG_by_probing(probing(socs)) = ALG_in_random_order(socs)
proof
  have always(past, t, M): t < T -> imitates(probing(socs), socs, past, t, M)
    by probing_imitates(socs, past, t, M), socs_answers(past, t, M)
  have along(past): are_steps(past) -> imitates_along(past, probing(socs), socs)
    induction past
    base by imitates_along
    step t by imitates_along, are_steps_next, always(past, t)
  have shuffled(past): possible(shuffle(T, range(T)), past) -> are_steps(past) by shuffle_distinct(T, past), are_steps
  have simulates(probing(socs), socs) by simulates, along, shuffled
  have draws(past, t, M): t < T -> is_distribution(probing(socs, past, t, M)) by always(past, t, M), imitates
  have is_prober(probing(socs)) by is_prober, draws
qed by lossless(socs, probing(socs))

lemma probing_share: induced -> feasible(x) -> on_edges(x) ->
    is_prober(probing(socs)) and ALG_by_probing(probing(socs)) >= (1 - improved_random_order_rate(1)) * objective(x)
proof
  have allocation(x) by feasible
qed by probing_the_socs, improved_share, induced_instance

note id "query-commit/some-prober", beyond,
  "Every graph has a prober with the improved ratio. This assumes nothing of the induced instance or its LP, so the
  hypotheses that the other theorems make about them lose no graph."
theorem some_prober: exists B. is_prober(B) and ALG_by_probing(B) >= (1 - improved_random_order_rate(1)) * OPT_of_graph
proof
  let chances(t, i) = likelihood(n, t, shown(i))
  let edges(i, j) = [j in shown(i)] * value(j)
  obtain S, rest: subsets(n) = S :: rest by empty_first(n)
  let count = length(rest)
  have induced[m := count, f := chances, w := edges] by induced, length
  have instance[m := count, f := chances, w := edges] by induced_instance[m := count, f := chances, w := edges]
  obtain z: feasible[m := count, f := chances](z) and on_edges[m := count, w := edges](z)
      and objective[m := count, w := edges](z) >= OPT[m := count, f := chances, w := edges]
    by lp_optimality[m := count, f := chances, w := edges]
  have 1 - improved_random_order_rate(1) > 0 by improved_random_order_rate, mean_growth, real
qed by witness(probing[m := count, f := chances, w := edges](socs[m := count, f := chances, x := z])),
       probing_share[m := count, f := chances, w := edges, x := z],
       OPT_of_graph_below[m := count, f := chances, w := edges]
