# The arrivals form a distribution, under which the steps are independent.
import instance

var i, j, s, t : nat
var types : nat -> nat
var g : nat -> real
var A : nat -> nat -> real

lemma E_arrival(t, g): E(arrival(t), g) = sum i < m. f(t, i) * g(i) + idle(t) * g(m)
  by termwise, arrival, sum, range

lemma arriving_types(t, i): possible(arrival(t), i) -> i <= m
  by arrival, possible_weighted

assume instance

lemma f_nonneg(t, i): t < T -> i < m -> f(t, i) >= 0
  by instance

lemma idle_nonneg(t): t < T -> idle(t) >= 0
  by instance, idle

lemma w_nonneg(i, j): i < m -> j < n -> w(i, j) >= 0
  by instance

lemma arrival_distribution(t): t < T -> is_distribution(arrival(t))
proof
  have sum i < m. (if i < m then f(t, i) else idle(t)) = sum i < m. f(t, i) by termwise
  have sum i < m + 1. (if i < m then f(t, i) else idle(t)) = 1 by sum, range, idle
qed by arrival, weighted_distribution, f_nonneg, idle_nonneg(t)

lemma history_distribution(t): t <= T -> is_distribution(history(t))
  induction t
  base by history, surely_distribution
  step proof
    have next(types): is_distribution(draw i ~ arrival(t). surely(fun s. if s = t then i else types(s)))
      by draw_distribution, arrival_distribution(t), surely_distribution
  qed by history, draw_distribution, next

lemma marginal(t, s, g): s < t <= T -> E types ~ history(t). g(types(s)) = E(arrival(s), g)
  induction t
  base
  step proof
    have s = t -> E types ~ history(t + 1). g(types(s)) = E(arrival(s), g)
      by history, E_constant, history_distribution(t)
    have s != t -> E types ~ history(t + 1). g(types(s)) = E types ~ history(t). g(types(s))
      by termwise, history, arrival_distribution(t)
  qed

lemma independence(t, A): E types ~ history(t). prod s < t. A(s, types(s)) = prod s < t. E(arrival(s), A(s))
  induction t
  base by history, prod, range
  step proof
    have earlier(types, i): prod s < t. A(s, if s = t then i else types(s)) = prod s < t. A(s, types(s))
      by prod_congruent
    have E types ~ history(t + 1). prod s < t + 1. A(s, types(s))
         = E(arrival(t), A(t)) * E types ~ history(t). prod s < t. A(s, types(s))
      by termwise, history, prod, range, earlier
  qed by prod, range
