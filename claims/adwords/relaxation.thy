# The Stochastic AdWords LP is worth at least the optimum in hindsight (paper, Lemma 31).
import adwords/parts
import levels

var i, j, s, t : nat
var a, b : real
var types, owners : nat -> nat
var z : nat -> nat -> nat -> real
var S : nat -> nat -> bool
var steps : set(nat)

# The cut bids of j in some of the steps, as a fraction of its budget.
def load(types, j, steps, t) = sum s < t. [types(s) < m and s in steps] * bid(types(s), j)

# A best assignment, and the part of an item that counts under it: an agent over its budget scales all its items down.
def best_owners(types) = best(assignments(T), fun s. n, revenue(types))
let best_load(types, j) = load(types, j, {s | best_owners(types, s) = j}, T)
def scale(types, j) = 1 / max(1, best_load(types, j))
def counted(types, t, j) = [best_owners(types, t) = j] * scale(types, j)
let scaled_marginals = marginals(counted)
let paid(types, t, j) = [types(t) < m] * bid(types(t), j) * counted(types, t, j)

lemma scale_facts(types, j):
    0 <= scale(types, j) <= 1 and scale(types, j) * best_load(types, j) = min(best_load(types, j), 1)
  by scale, real

assume instance

lemma adwords_OPT_nonneg: adwords_OPT >= 0
  by termwise, adwords_OPT, history_distribution(T), largest_bounds

assume budgeted

lemma bid_is_cut(i, j): j < n -> budget(j) > 0 and budget(j) * bid(i, j) = min(w(i, j), budget(j))
  by bid, budgeted, real

lemma load_nonneg(types, j, steps, t): load(types, j, steps, t) >= 0
  by termwise, load, bid_within

note "Cutting the bids to the budget changes no payment."
lemma payment_by_load(types, j, steps, t): j < n ->
    min(sum s < t. [types(s) < m and s in steps] * w(types(s), j), budget(j))
    = budget(j) * min(load(types, j, steps, t), 1)
proof
  let hit(s) = [types(s) < m and s in steps]
  have cut(t): sum s < t. hit(s) * w(types(s), j) >= 0 and load(types, j, steps, t) >= 0
      and min(sum s < t. hit(s) * w(types(s), j), budget(j)) = min(budget(j) * load(types, j, steps, t), budget(j))
    induction t
    base by load, sum, range
    step by sum, range, min_is, bid_is_cut(types(t), j), bid_within(types(t), j), load
  have factor(a, b): b > 0 -> min(b * a, b) = b * min(a, 1) by real
qed by cut(t), factor(load(types, j, steps, t), budget(j)), budgeted

lemma revenue_by_loads(types, owners):
    revenue(types, owners) = sum j < n. budget(j) * min(load(types, j, {s | owners(s) = j}, T), 1)
proof
  have of_agent(j): j < n -> min(sum t < T. gain(types, owners, j, t), budget(j))
      = budget(j) * min(load(types, j, {s | owners(s) = j}, T), 1)
  proof
    have sum t < T. gain(types, owners, j, t) = sum s < T. [types(s) < m and owners(s) = j] * w(types(s), j)
      by termwise, gain
  qed by payment_by_load(types, j, {s | owners(s) = j}, T)
qed by termwise, revenue, of_agent

lemma best_owners_best(types): largest(assignments(T), revenue(types)) <= revenue(types, best_owners(types))
proof
  have signs(j): j < n -> budget(j) * min(best_load(types, j), 1) >= 0
  proof
    have budget(j) > 0 and min(best_load(types, j), 1) >= 0 by budgeted, load_nonneg, min_is
  qed
  have sum j < n. budget(j) * min(best_load(types, j), 1) >= 0 by termwise, signs
qed by best_is_largest, best_owners, revenue_by_loads(types, best_owners(types))

lemma v_bar_by_load(j, S): j < n ->
    v_bar(j, S) = budget(j) * E types ~ history(T). min(load(types, j, {s | S(s, types(s))}, T), 1)
proof
  have each(types): min(sum t < T. [types(t) < m and S(t, types(t))] * w(types(t), j), budget(j))
      = budget(j) * min(load(types, j, {s | S(s, types(s))}, T), 1) by payment_by_load
qed by termwise, v_bar, each

lemma counted_in_all(types, j): sum t < T. paid(types, t, j) = min(best_load(types, j), 1)
proof
  have sum t < T. paid(types, t, j) = scale(types, j) * best_load(types, j) by termwise, load, counted
qed by scale_facts(types, j)

lemma scaled_fit(j, S): j < n ->
    budget(j) * sum t < T. sum i < m. [S(t, i)] * bid(i, j) * scaled_marginals(t, i, j) <= v_bar(j, S)
proof
  let got(types) = sum t < T. [S(t, types(t))] * paid(types, t, j)
  let offered(types) = load(types, j, {s | S(s, types(s))}, T)
  have part(types, t): 0 <= paid(types, t, j) <= [types(t) < m] * bid(types(t), j)
    by counted, bid_within(types(t), j), scale_facts(types, j)
  have at_most(types): got(types) <= min(offered(types), 1)
  proof
    have got(types) <= offered(types) by termwise, load, part
    have got(types) <= sum t < T. paid(types, t, j) by termwise, part
  qed by counted_in_all(types, j), min_is
  have sum t < T. sum i < m. [S(t, i)] * bid(i, j) * scaled_marginals(t, i, j) = E types ~ history(T). got(types)
    by marginals_weighted(counted, j, fun t, i. [S(t, i)] * bid(i, j))
  ... <= E types ~ history(T). min(offered(types), 1) by termwise, at_most, history_distribution(T)
qed by v_bar_by_load(j, S), budgeted

lemma scaled_objective: adwords_objective(scaled_marginals) >= adwords_OPT
proof
  have of_agent(j): j < n -> sum t < T. sum i < m. bid(i, j) * scaled_marginals(t, i, j)
      = E types ~ history(T). min(best_load(types, j), 1)
  proof
    have E types ~ history(T). sum t < T. paid(types, t, j) = E types ~ history(T). min(best_load(types, j), 1)
      by termwise, counted_in_all
  qed by marginals_weighted(counted, j, fun t, i. bid(i, j))
  have adwords_objective(scaled_marginals) = sum j < n. budget(j) * E types ~ history(T). min(best_load(types, j), 1)
    by termwise, adwords_objective, of_agent
  ... = E types ~ history(T). revenue(types, best_owners(types)) by termwise, revenue_by_loads
  ... >= adwords_OPT by termwise, adwords_OPT, best_owners_best, history_distribution(T)
qed

note id "lem:adwords-lp-optimality", lemma 31, line 2629, proof paper,
  "The Stochastic AdWords LP, on bids cut to the budgets, has a feasible point that is worth at least the expected
  optimum in hindsight. So its optimum is too."
lemma adwords_lp_optimality: exists z. adwords_feasible(z) and adwords_objective(z) >= adwords_OPT
proof
  have one_agent(types, t): sum j < n. counted(types, t, j) <= 1
    by sum_at(best_owners(types, t), n, counted(types, t)), counted, scale_facts(types, best_owners(types, t))
  have allocation(scaled_marginals) by marginals_allocation(counted), one_agent, counted, scale_facts
qed by witness(scaled_marginals), scaled_objective, adwords_feasible, scaled_fit

lemma adwords_optimal_above_OPT(z): adwords_optimal(z) -> adwords_feasible(z) and adwords_objective(z) >= adwords_OPT
  by adwords_optimal, adwords_lp_optimality

note shortcut,
  "An allocation satisfies the LP if no arrival is expected to bring an agent more than 1/T of its budget. This can be
  executed on long instances, where the LP has too many constraints."
lemma even_is_feasible: allocation(x) ->
    (forall t < T. forall i < m. forall j < n. bid(i, j) * x(t, i, j) <= f(t, i) / T) -> adwords_feasible(x)
proof
  have fit(j, S): j < n -> budget(j) * sum t < T. sum i < m. [S(t, i)] * bid(i, j) * x(t, i, j) <= v_bar(j, S)
  proof
    let part(t, i) = [i < m and S(t, i)] * min(bid(i, j), 1 / T)
    let offered(types) = load(types, j, {s | S(s, types(s))}, T)
    have of_type(t, i): t < T -> i < m -> bid(i, j) * x(t, i, j) <= f(t, i) * min(bid(i, j), 1 / T)
    proof
      have x(t, i, j) <= f(t, i) by allocation, sum_term(range(n), j, x(t, i))
    qed by min_is, bid_within(i, j)
    have of_step(t): t < T -> sum i < m. [S(t, i)] * bid(i, j) * x(t, i, j) <= E types ~ history(T). part(t, types(t))
    proof
      have sum i < m. [S(t, i)] * bid(i, j) * x(t, i, j) <= sum i < m. f(t, i) * part(t, i) by termwise, of_type
    qed by marginal(T, t, part(t)), E_arrival
    have at_most(types): sum t < T. part(t, types(t)) <= min(offered(types), 1)
    proof
      have 1 / T >= 0 or T = 0 by real
      have sum t < T. part(t, types(t)) <= offered(types) by termwise, load, min_is
      have sum t < T. part(t, types(t)) <= 1 / T * size(range(T)) by termwise, size, min_is
      have T >= 1 -> 1 / T * T = 1 by real
    qed by size_range(T), min_is
    have sum t < T. sum i < m. [S(t, i)] * bid(i, j) * x(t, i, j) <= sum t < T. E types ~ history(T). part(t, types(t))
      by termwise, of_step
    ... = E types ~ history(T). sum t < T. part(t, types(t)) by termwise
    ... <= E types ~ history(T). min(offered(types), 1) by termwise, at_most, history_distribution(T)
  qed by v_bar_by_load(j, S), budgeted
qed by adwords_feasible, fit
