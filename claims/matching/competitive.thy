# From a convergence rate to a competitive ratio: add up over the agents, and compare with the LP.
import model/relaxation
import fixed_order
import random_order

var i, j, t : nat
var c, z : real
var past : list(nat)
var M : set(nat)
var chances : nat -> real

lemma fixed_order_chord(z): 0 <= z <= 1 -> 1 - matching_rate(z) >= (1 - 3/(4*e) - 1/(4*e^2)) * z
  by matching_rate, real

lemma random_order_chord(z): 0 <= z <= 1 -> 1 - random_order_rate(z) >= (1 - 1/(4*e) - 3/(2*e^2)) * z
  by random_order_rate, real

assume instance
assume vertex_weighted
assume feasible(x)
assume on_edges(x)

lemma reward_by_agents(past): are_steps(past) -> reward(past, socs) = sum j < n. value(j) * (1 - unmatched(past, j))
proof
  have is_distribution(matched(past, socs)) by matched_distribution(past), feasible
  have reward(past, socs) = sum j < n. value(j) * E M ~ matched(past, socs). [j in M] by termwise, reward
  have each(j): E M ~ matched(past, socs). [j in M] = 1 - unmatched(past, j) by termwise, unmatched
  have sum j < n. value(j) * E M ~ matched(past, socs). [j in M] = sum j < n. value(j) * (1 - unmatched(past, j))
    by termwise, each
qed

lemma over_the_agents(chances, c): (forall j < n. chances(j) >= c * y(range(T), j)) ->
    sum j < n. value(j) * chances(j) >= c * objective(x)
proof
  have allocation(x) by feasible
  have by_value(t, i, j): t < T -> i < m -> j < n -> w(i, j) * x(t, i, j) = value(j) * x(t, i, j)
  proof
    have w(i, j) = 0 or w(i, j) = value(j) by vertex_weighted
  qed by on_edges
  have signs(j): j < n -> value(j) >= 0 by vertex_weighted
  have objective(x) = sum j < n. value(j) * sum t < T. sum i < m. x(t, i, j) by termwise, objective, by_value
  ... = sum j < n. value(j) * y(range(T), j) by termwise, y_is_load
  have sum j < n. value(j) * chances(j) >= c * sum j < n. value(j) * y(range(T), j) by termwise, signs
qed

note "The SOCS gets this share of the value of any feasible point on the edges. So no optimum has to exist."
theorem fixed_order_share: ALG(socs) >= (1 - 3/(4*e) - 1/(4*e^2)) * objective(x)
proof
  let ratio = 1 - 3/(4*e) - 1/(4*e^2)
  have allocation(x) and are_steps(range(T)) by feasible, are_steps_range(T)
  have each(j): j < n -> 1 - unmatched(range(T), j) >= ratio * y(range(T), j)
    by theorem_10(j), fixed_order_chord(y(range(T), j)), y_within(j)
qed by ALG, reward_by_agents(range(T)), over_the_agents(fun j. 1 - unmatched(range(T), j), ratio), each

lemma shuffled_share(c): (forall j < n. 1 - in_random_order(j) >= c * y(range(T), j)) ->
    ALG_in_random_order(socs) >= c * objective(x)
proof
  let orders = shuffle(T, range(T))
  have allocation(x) and are_steps(range(T)) by feasible, are_steps_range(T)
  have is_distribution(orders) by shuffle_distribution(T, range(T)), size_range(T)
  have in_order(past): possible(orders, past) -> reward(past, socs) = sum j < n. value(j) * (1 - unmatched(past, j))
    by order_of_steps(T, range(T), past, 0), reward_by_agents(past)
  have each(j): 1 - in_random_order(j) = E past ~ orders. (1 - unmatched(past, j)) by termwise
  have ALG_in_random_order(socs) = E past ~ orders. sum j < n. value(j) * (1 - unmatched(past, j))
    by termwise, ALG_in_random_order, in_order
  ... = sum j < n. value(j) * E past ~ orders. (1 - unmatched(past, j)) by termwise
qed by over_the_agents(fun j. E past ~ orders. (1 - unmatched(past, j)), c), each

note "The same in random order."
theorem random_order_share: ALG_in_random_order(socs) >= (1 - 1/(4*e) - 3/(2*e^2)) * objective(x)
proof
  have allocation(x) by feasible
  have each(j): j < n -> 1 - in_random_order(j) >= (1 - 1/(4*e) - 3/(2*e^2)) * y(range(T), j)
    by theorem_15(j), random_order_chord(y(range(T), j)), y_within(j)
qed by shuffled_share(1 - 1/(4*e) - 3/(2*e^2)), each
