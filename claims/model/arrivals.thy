# The arrivals form a distribution, under which the steps are independent.
import instance
import tables

var i, j, s, t : nat
var types : nat -> nat
var g : nat -> real
var A : nat -> nat -> real
var credit : (nat -> nat) -> nat -> nat -> real

# In hindsight, the part `credit` of each step's item goes to each agent. This is the point of the LP that results.
def marginals(credit, t, i, j) = E types ~ history(T). [types(t) = i] * credit(types, t, j)

lemma E_arrival(t, g): E(arrival(t), g) = sum i < m. f(t, i) * g(i) + idle(t) * g(m)
  by termwise, arrival, sum, range

lemma arriving_types(t, i): possible(arrival(t), i) -> i <= m
  by arrival, possible_weighted

lemma history_is_table(t): history(t) = independent(t, arrival, m)
  induction t by history, independent, updated

lemma possible_history(t, types, s): possible(history(t), types) ->
    if s < t then possible(arrival(s), types(s)) else types(s) = m
  by history_is_table(t), possible_entry(t, arrival, m, types, s)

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

lemma step_distribution(t, unchanged: 'a, K: nat -> dist('a)): t < T -> (forall i < m. is_distribution(K(i))) ->
    is_distribution(draw i ~ arrival(t). if i = m then surely(unchanged) else K(i))
  by draw_distribution, arrival_distribution(t), arriving_types(t), surely_distribution(unchanged)

lemma history_distribution(t): t <= T -> is_distribution(history(t))
  by history_is_table(t), independent_distribution(t, arrival, m), arrival_distribution

lemma marginal(t, s, g): s < t <= T -> E types ~ history(t). g(types(s)) = E(arrival(s), g)
  by history_is_table(t), afresh(t, arrival, m, s, fun types, i. g(i)), arrival_distribution(s),
     history_distribution(t), E_constant(history(t), E(arrival(s), g))

lemma independence(t, A): E types ~ history(t). prod s < t. A(s, types(s)) = prod s < t. E(arrival(s), A(s))
  by history_is_table(t), E_product(t, arrival, m, A)

lemma marginals_weighted(credit, j, A): sum t < T. sum i < m. A(t, i) * marginals(credit, t, i, j)
    = E types ~ history(T). sum t < T. [types(t) < m] * A(t, types(t)) * credit(types, t, j)
proof
  let term(types, t, i) = A(t, i) * [types(t) = i] * credit(types, t, j)
  have one_type(types, t): sum(range(m), term(types, t)) = [types(t) < m] * A(t, types(t)) * credit(types, t, j)
    by sum_at(types(t), m, term(types, t))
  have sum t < T. sum i < m. A(t, i) * marginals(credit, t, i, j)
       = E types ~ history(T). sum t < T. sum(range(m), term(types, t)) by termwise, marginals
  ... = E types ~ history(T). sum t < T. [types(t) < m] * A(t, types(t)) * credit(types, t, j) by termwise, one_type
qed

lemma marginals_allocation(credit): (forall types. possible(history(T), types) -> forall t < T.
    (forall j < n. credit(types, t, j) >= 0) and sum j < n. credit(types, t, j) <= 1) -> allocation(marginals(credit))
proof
  have is_distribution(history(T)) by history_distribution(T)
  have signs(t, i, j): t < T -> j < n -> marginals(credit, t, i, j) >= 0 by termwise, marginals
  have supply(t, i): t < T -> i < m -> sum j < n. marginals(credit, t, i, j) <= f(t, i)
  proof
    have sum j < n. marginals(credit, t, i, j) = E types ~ history(T). [types(t) = i] * sum j < n. credit(types, t, j)
      by termwise, marginals
    ... <= E types ~ history(T). [types(t) = i] by termwise
  qed by marginal(T, t, fun s. [s = i]), E_arrival, sum_at(i, m, fun s. f(t, s) * [s = i])
qed by allocation, signs, supply
