# What the constraints of the Stochastic Matching LP say of one agent. Matching and Display Ads share this.
import surrogates

var i, j, t : nat
var g : nat -> real
var S : nat -> nat -> bool

let taken(t, j, S) = sum i < m. [S(t, i)] * x(t, i, j)

assume instance
assume allocation(x)
assume feasible(x)

lemma lp_constraint(j, S): j < n ->
    sum t < T. sum i < m. [S(t, i)] * x(t, i, j) <= 1 - prod t < T. (1 - sum i < m. [S(t, i)] * f(t, i))
  by feasible

lemma y_within(j): j < n -> 0 <= y(range(T), j) = sum t < T. sum i < m. x(t, i, j) <= 1
proof
  have prod t < T. (1 - sum i < m. f(t, i)) >= 0 by prod_nonneg, idle_nonneg, idle
qed by lp_constraint(j, fun t, i. true), y_is_load(j), y_nonneg(range(T), j), are_steps_range(T)

lemma lp_product(j, S, g): j < n ->
    (forall t < T. 0 <= g(t) <= exp(2 * taken(t, j, S)) * (1 - sum i < m. [S(t, i)] * f(t, i))) ->
    prod(range(T), g) <= exp(2 * sum t < T. taken(t, j, S)) * (1 - sum t < T. taken(t, j, S))
proof
  let absent(t) = 1 - sum i < m. [S(t, i)] * f(t, i)
  have prod(range(T), g) <= prod t < T. (exp(2 * taken(t, j, S)) * absent(t))
    by prod_below(range(T), g, fun t. exp(2 * taken(t, j, S)) * absent(t))
  ... = exp(sum t < T. 2 * taken(t, j, S)) * prod(range(T), absent)
    by prod_times(range(T), fun t. exp(2 * taken(t, j, S)), absent), prod_exp(range(T), fun t. 2 * taken(t, j, S))
  have sum t < T. 2 * taken(t, j, S) = 2 * sum t < T. taken(t, j, S) by termwise
qed by lp_constraint(j, S)
