# The induced instance has the same law as the graph, and its optimum in hindsight is no smaller.
import model/arrivals
import simulation

var i, j, k, s, t : nat
var R, S : set(nat)
var G : nat -> set(nat)
var types, owners : nat -> nat
var sets, rest : list(set(nat))
var g : set(nat) -> real
var F : (nat -> set(nat)) -> real

law E_edge(t, j, h: bool -> real): E(edge(t, j), h) = p(t, j) * h(true) + (1 - p(t, j)) * h(false)
  by edge, E, sum

lemma E_by_subsets(k, t, g): E(independent(k, edge(t), false), g) = sum S in subsets(k). likelihood(k, t, S) * g(S)
  induction k
  base by independent, subsets, likelihood, sum, prod, range
  step proof
    let after(S) = p(t, k) * g(updated(S, k, true)) + (1 - p(t, k)) * g(updated(S, k, false))
    have longer(S, held: bool): likelihood(k + 1, t, updated(S, k, held))
        = (if held then p(t, k) else 1 - p(t, k)) * likelihood(k, t, S)
      by likelihood, prod, range, updated, prod_congruent
    have E(independent(k + 1, edge(t), false), g) = sum S in subsets(k). likelihood(k, t, S) * after(S)
      by independent, ih(t, after)
    have both(S): likelihood(k, t, S) * after(S)
        = sum R in [updated(S, k, false), updated(S, k, true)]. likelihood(k + 1, t, R) * g(R)
      by sum, longer(S, true), longer(S, false)
    have sum S in subsets(k). likelihood(k, t, S) * after(S) = sum R in subsets(k + 1). likelihood(k + 1, t, R) * g(R)
      by termwise, subsets, both
  qed

lemma sum_numbered(sets, g): sum(sets, g) = sum i < length(sets). g(numbered(sets, i))
  induction sets
  base by sum, length, range
  step S proof
    have sum i < length(sets). g(numbered(S :: sets, i)) = sum i < length(sets). g(numbered(sets, i))
      by termwise, numbered
  qed by sum, length, range, numbered

lemma empty_first(k): exists S, rest. subsets(k) = S :: rest and forall j. not j in S
  induction k
  base by subsets, witness({j | false}, [])
  step proof
    obtain S, rest: subsets(k) = S :: rest and forall j. not j in S
    let later = each S in rest. [updated(S, k, false), updated(S, k, true)]
    have subsets(k + 1) = updated(S, k, false) :: updated(S, k, true) :: later by subsets, each, joined
    have forall j. not j in updated(S, k, false) by updated
  qed by witness(updated(S, k, false), updated(S, k, true) :: later)

assume uncertain_graph

lemma edge_distribution(t, j): t < T -> j < n -> is_distribution(edge(t, j))
proof
  have 0 <= p(t, j) <= 1 by uncertain_graph
qed by is_distribution, edge, member, E, sum

lemma neighbours_distribution(t): t < T -> is_distribution(neighbours(t))
  by neighbours, independent_distribution(n, edge(t), false), edge_distribution(t)

lemma graph_distribution: is_distribution(graph)
  by graph, independent_distribution(T, neighbours, {j | false}), neighbours_distribution

lemma likelihood_nonneg(t, S): t < T -> likelihood(n, t, S) >= 0
proof
  have each(j): j < n -> 0 <= p(t, j) <= 1 by uncertain_graph
qed by likelihood, prod_nonneg, each

assume induced

lemma no_arrival(j): not j in shown(m)
proof
  obtain S, rest: subsets(n) = S :: rest and forall j. not j in S by empty_first(n)
  have length(subsets(n)) = m + 1 by induced
qed by shown, numbered, length

lemma E_neighbours(t, g): t < T ->
    E(neighbours(t), g) = sum i < m. f(t, i) * g(shown(i)) + likelihood(n, t, shown(m)) * g(shown(m))
proof
  have length(subsets(n)) = m + 1 by induced
  have E(neighbours(t), g) = sum i < m + 1. likelihood(n, t, shown(i)) * g(shown(i))
    by neighbours, E_by_subsets(n, t, g), sum_numbered(subsets(n), fun S. likelihood(n, t, S) * g(S)), shown
  have sum i < m. likelihood(n, t, shown(i)) * g(shown(i)) = sum i < m. f(t, i) * g(shown(i)) by termwise, induced
qed by sum, range

lemma idle_is_empty(t): t < T -> idle(t) = likelihood(n, t, shown(m))
  by idle, E_neighbours(t, fun S. 1), neighbours_distribution(t), is_distribution

lemma as_types(t, g): t < T -> E(neighbours(t), g) = E i ~ arrival(t). g(shown(i))
  by E_neighbours(t, g), idle_is_empty(t), E_arrival(t, fun i. g(shown(i)))

lemma w_is(i, j): i < m -> j < n -> w(i, j) = [j in shown(i)] * value(j) and value(j) >= 0
  by induced, uncertain_graph

lemma induced_instance: instance and vertex_weighted
proof
  have signs(t, i): t < T -> i < m -> f(t, i) >= 0 by induced, likelihood_nonneg(t, shown(i))
  have total(t): t < T -> sum i < m. f(t, i) <= 1 by idle_is_empty(t), idle, likelihood_nonneg(t, shown(m))
  have instance by instance, signs, total, w_is
qed by vertex_weighted, w_is, uncertain_graph

lemma as_history(t, F): t <= T ->
    E(independent(t, neighbours, {j | false}), F) = E types ~ history(t). F(fun s. shown(types(s)))
  induction t
  base by independent, history, congruent(fun s. {j | false}, fun s. shown(m), F), no_arrival
  step proof
    let after(G) = E S ~ neighbours(t). F(updated(G, t, S))
    have each(types): after(fun s. shown(types(s))) = E i ~ arrival(t). F(fun s. shown(if s = t then i else types(s)))
    proof
      let before(s) = shown(types(s))
      have same(i): F(updated(before, t, shown(i))) = F(fun s. shown(if s = t then i else types(s)))
        by congruent(updated(before, t, shown(i)), fun s. shown(if s = t then i else types(s)), F), updated
      have after(before) = E i ~ arrival(t). F(updated(before, t, shown(i)))
        by as_types(t, fun S. F(updated(before, t, S)))
      ... = E i ~ arrival(t). F(fun s. shown(if s = t then i else types(s))) by termwise, same
    qed
    have E(independent(t + 1, neighbours, {j | false}), F) = E types ~ history(t). after(fun s. shown(types(s)))
      by independent, ih(after)
    ... = E types ~ history(t + 1). F(fun s. shown(types(s))) by termwise, history, each
  qed

note "The expected best matching of the graph is at most the optimum in hindsight of the induced instance."
lemma OPT_of_graph_below: 0 <= OPT_of_graph <= OPT
proof
  have is_distribution(history(T)) by history_distribution(T), induced_instance
  have each(types): possible(history(T), types) ->
      best_matching(fun s. shown(types(s))) <= largest(assignments(T), welfare(types))
  proof
    let G(s) = shown(types(s))
    have smaller(owners): matching_weight(G, owners) <= welfare(types, owners)
    proof
      have kept(j, t): is_matching(G, owners) -> j < n -> t < T -> owners(t) = j ->
          value(j) <= largest(range(T), gain(types, owners, j))
      proof
        have j in shown(types(t)) by is_matching
        have types(t) < m by possible_history(T, types, t), arriving_types, no_arrival(j), cases types(t) = m
      qed by largest_bounds(range(T), gain(types, owners, j), t), gain, w_is(types(t), j)
      have signs(j): largest(range(T), gain(types, owners, j)) >= 0 by largest_bounds
    qed by termwise, matching_weight, weight, welfare, kept, signs
  qed by best_matching, largest_below(assignments(T), matching_weight(G), welfare(types)), smaller
  have OPT_of_graph = E types ~ history(T). best_matching(fun s. shown(types(s)))
    by OPT_of_graph, graph, as_history(T, best_matching)
  ... <= OPT by termwise, OPT, each
  have sign(G): best_matching(G) >= 0
    by best_matching, largest_bounds(assignments(T), matching_weight(G), fun s. n)
  have OPT_of_graph >= 0 by termwise, OPT_of_graph, graph_distribution, sign
qed
