# The LP is worth at least the optimum in hindsight (paper, Lemma 1).
import arrivals

var i, j, s, t : nat
var types : nat -> nat
var c : nat -> nat -> real
var z : nat -> nat -> nat -> real
var S : nat -> nat -> bool

# A best assignment, the step whose item j keeps under it, and whether the step t is that one.
def chosen(types) = best(assignments(T), fun s. n, welfare(types))
def kept(types, j) = best(range(T), T, gain(types, chosen(types), j))
def is_kept(types, t, j) = [t = kept(types, j) and gain(types, chosen(types), j, t) > 0]
let at_kept(types, j, c) =
  [kept(types, j) < T] * c(kept(types, j), types(kept(types, j))) * is_kept(types, kept(types, j), j)

assume instance

lemma kept_weighted(j, c):
    sum t < T. sum i < m. c(t, i) * marginals(is_kept, t, i, j) = E types ~ history(T). at_kept(types, j, c)
proof
  let term(types, t) = [types(t) < m] * c(t, types(t)) * is_kept(types, t, j)
  have one_step(types): sum(range(T), term(types)) = at_kept(types, j, c)
    by sum_at(kept(types, j), T, term(types)), is_kept, gain
  have E types ~ history(T). sum(range(T), term(types)) = E types ~ history(T). at_kept(types, j, c)
    by termwise, one_step
qed by marginals_weighted(is_kept, j, c)

lemma marginals_fit(j, S): sum t < T. sum i < m. [S(t, i)] * marginals(is_kept, t, i, j)
    <= 1 - prod t < T. (1 - sum i < m. [S(t, i)] * f(t, i))
proof
  let hit(t, i) = i < m and S(t, i)
  let last(types) = kept(types, j)
  have is_distribution(history(T)) by history_distribution(T)
  have one_hit(types): at_kept(types, j, fun t, i. [S(t, i)]) <= 1 - prod t < T. (1 - [hit(t, types(t))])
    by prod_none(range(T), last(types), {t | hit(t, types(t))}), is_kept, gain
  have misses(t): E i ~ arrival(t). (1 - [hit(t, i)]) = 1 - sum i < m. [S(t, i)] * f(t, i)
  proof
    have sum i < m. f(t, i) * (1 - [hit(t, i)]) = sum i < m. f(t, i) - sum i < m. [S(t, i)] * f(t, i) by termwise
  qed by E_arrival, idle
  have sum t < T. sum i < m. [S(t, i)] * marginals(is_kept, t, i, j)
       = E types ~ history(T). at_kept(types, j, fun t, i. [S(t, i)])
    by kept_weighted(j, fun t, i. [S(t, i)])
  ... <= 1 - E types ~ history(T). prod t < T. (1 - [hit(t, types(t))]) by termwise, one_hit
  ... = 1 - prod t < T. E i ~ arrival(t). (1 - [hit(t, i)]) by independence(T, fun t, i. (1 - [hit(t, i)]))
  ... = 1 - prod t < T. (1 - sum i < m. [S(t, i)] * f(t, i)) by prod_congruent, misses
qed

lemma marginals_objective: objective(marginals(is_kept)) >= OPT
proof
  let worth(types, j) = largest(range(T), gain(types, chosen(types), j))
  have is_distribution(history(T)) by history_distribution(T)
  have of_agent(j):
      sum t < T. sum i < m. w(i, j) * marginals(is_kept, t, i, j) = E types ~ history(T). worth(types, j)
  proof
    let last(types) = kept(types, j)
    have each(types): at_kept(types, j, fun t, i. w(i, j)) = worth(types, j)
    proof
      have worth(types, j) >= 0 and (last(types) < T -> gain(types, chosen(types), j, last(types)) <= worth(types, j))
        by largest_bounds(range(T), gain(types, chosen(types), j), last(types))
      have worth(types, j) > 0 -> last(types) < T and gain(types, chosen(types), j, last(types)) = worth(types, j)
        by best_is_largest(range(T), T, gain(types, chosen(types), j)), kept
      have gain(types, chosen(types), j, last(types)) > 0
           -> gain(types, chosen(types), j, last(types)) = w(types(last(types)), j) by gain
    qed by is_kept
    have E types ~ history(T). at_kept(types, j, fun t, i. w(i, j))
         = E types ~ history(T). worth(types, j) by termwise, each
  qed by kept_weighted(j, fun t, i. w(i, j))
  have attained(types): largest(assignments(T), welfare(types)) <= welfare(types, chosen(types))
  proof
    have welfare(types, chosen(types)) >= 0 by termwise, welfare, largest_bounds
  qed by best_is_largest(assignments(T), fun s. n, welfare(types)), chosen
  have objective(marginals(is_kept)) = sum j < n. E types ~ history(T). worth(types, j)
    by termwise, objective, of_agent
  ... = E types ~ history(T). welfare(types, chosen(types)) by termwise, welfare
  ... >= OPT by termwise, OPT, attained
qed

note id "lem:discrete-time-lp-optimality", lemma 1, line 728, proof ours,
  "In matching and Display Ads, the Stochastic Matching LP has a feasible point that is worth at least the expected
  optimum in hindsight. So its optimum is too, even if it has variables on edges only."
lemma lp_optimality: exists z. feasible(z) and on_edges(z) and objective(z) >= OPT
proof
  have one_agent(types, t): sum j < n. is_kept(types, t, j) <= 1
    by sum_at(chosen(types, t), n, is_kept(types, t)), is_kept, gain
  have allocation(marginals(is_kept)) by marginals_allocation(is_kept), one_agent, is_kept
  have feasible(marginals(is_kept)) by feasible, marginals_fit
  have on_edges(marginals(is_kept)) by termwise, on_edges, marginals, is_kept, gain
qed by witness(marginals(is_kept)), marginals_objective

lemma OPT_nonneg: OPT >= 0
  by termwise, OPT, history_distribution(T), largest_bounds

lemma optimal_above_OPT(z): optimal(z) -> feasible(z) and objective(z) >= OPT
  by optimal, lp_optimality
