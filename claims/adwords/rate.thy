# The convergence rate of the SOCS for AdWords, for any allocation.
import adwords/forward
import adwords/own_note

var i, j, k, p, t : nat
var a, b, c, d, z : real
var g : nat -> real

let small_left(j) = by_coins(all_steps, items, cost_S(j), j, 0)
let all_runs(j) = any_marks(all_steps, fun t. dL(t, j))
let few_marks(j) = one_mark(all_steps, fun t. dL(t, j), fun t. dL2(t, j))

lemma chi_falls(a, z): 0 <= a <= z -> 0 <= chi(z) <= chi(a) <= 1
  by chi, real

lemma exp_over_steps(g): prod t in all_steps. exp(g(t)) = exp(sum(range(T), g))
  by prod_exp(all_steps, g), over_steps(g)

lemma thinned(g): (forall t in all_steps. 0 <= g(t) <= 2/3) -> prod t in all_steps. (1 - g(t)) <= exp(-sum(range(T), g))
    and with_one(all_steps, fun t. 1 - 3/2 * g(t), fun t. g(t) / 2)
      <= exp(-sum(range(T), g)) * chi(sum(range(T), g) / 2)
proof
  let bound(t) = exp(-3/2 * g(t))
  let total = sum(range(T), g)
  have each(t): t in all_steps ->
      0 <= 1 - 3/2 * g(t) <= bound(t) and g(t) >= 0 and 1 - g(t) <= bound(t) * (1 + g(t) / 2) by real
  have sum t < T. -3/2 * g(t) = -3/2 * total and sum t < T. g(t) / 2 = total / 2 by termwise
  have with_one(all_steps, fun t. 1 - 3/2 * g(t), fun t. g(t) / 2)
       <= prod(all_steps, bound) * (1 + sum t in all_steps. g(t) / 2) by each, with_one_below
  ... = exp(-3/2 * total) * (1 + total / 2) by exp_over_steps(fun t. -3/2 * g(t)), over_steps(fun t. g(t) / 2)
qed by prod_below_exp(all_steps, g), over_steps(g), chi, real

assume instance
assume budgeted
assume allocation(x)

lemma parts_of_steps(t, j): t in all_steps -> j < n ->
    0 <= dS(t, j) <= 2/3 and dL1(t, j) >= 0 and dL2(t, j) >= 0 and dL(t, j) = dL1(t, j) + dL2(t, j)
    and dL(t, j) + dL2(t, j) <= 1
  by are_all_steps, are_steps, parts_within(t, j), dL2

lemma kinds(j, i, p, k): j < n -> 0 <= cost_S(j, i, p, k) <= 2/3 and cost_L1(j, i, p, k) >= 0
    and (cost_L2(j, i, p, k) = 0 or cost_L2(j, i, p, k) >= 2/3)
    and cost_S(j, i, p, k) + cost_L1(j, i, p, k) + cost_L2(j, i, p, k) <= 1
    and (cost_S(j, i, p, k) = 0 or cost_L1(j, i, p, k) = 0)
    and (cost_L2(j, i, p, k) = 0 or cost_S(j, i, p, k) + cost_L1(j, i, p, k) = 0)
  by cost_S, cost_L1, cost_L2, cut_cost, is_large, costs(j, i, p, k), max_is

lemma proper_over_steps(cost: price): (forall i, p, k. cost(i, p, k) >= 0) -> proper(all_steps, items, cost)
  by proper, are_all_steps, are_steps, items_distribution

lemma own_marks(j, i, k): marks(i, j, k) ->
    cost_L2(j, i, j, k) >= 2/3 and cost_L1(j, i, j, k) = 0
  by marks, cost_L1, cost_L2, cut_cost, is_large, max_is

lemma marked_mean(t, j): t < T -> j < n ->
    E (i, p, k) ~ items(t). ([p = j and marks(i, p, k)] * cost_L2(j, i, p, k)) = dL2(t, j)
    and E (i, p, k) ~ items(t). ([p = j and marks(i, p, k)] * cost_L1(j, i, p, k)) = 0
proof
  have E (i, p, k) ~ items(t). ([p = j and marks(i, p, k)] * cost_L2(j, i, p, k))
       = E (i, p, k) ~ items(t). ([p = j] * cost_L2(j, i, p, k)) by termwise, marks, cost_L2
  have E (i, p, k) ~ items(t). ([p = j and marks(i, p, k)] * cost_L1(j, i, p, k)) = 0 by termwise, marks, cost_L1
qed by part_means(t, j)

lemma large_and_small(j): j < n ->
    is_split(all_steps, items, both(cost_L1(j), cost_L2(j)), cost_S(j), j, fun t. dL(t, j), fun t. dL2(t, j))
proof
  let large = both(cost_L1(j), cost_L2(j))
  have each(t): t in all_steps -> has_masses(t, items, large, cost_S(j), j, fun t. dL(t, j), fun t. dL2(t, j))
  proof
    have outlay(items, large, j, t) = outlay(items, cost_L1(j), j, t) + outlay(items, cost_L2(j), j, t)
      by termwise, outlay
    ... = dL(t, j) by outlay, part_means(t, j), dL2, are_all_steps, are_steps
    have E (i, p, k) ~ items(t). ([p = j and marks(i, p, k)] * large(i, p, k))
         = E (i, p, k) ~ items(t). ([p = j and marks(i, p, k)] * cost_L2(j, i, p, k))
      by termwise, marks, cost_L1
  qed by has_masses, items_distribution(t), own_marks, marked_mean(t, j), parts_of_steps(t, j), are_all_steps, are_steps
qed by is_split, each, two_kinds, kinds

lemma worst_is_worst(j): j < n -> unspent(j) <= worst_left(cut_cost(j), j)
  by unspent_is_left(j), other_notes, proper_steps(all_steps, j), are_all_steps, worst_left

lemma by_kinds(j): worst_left(cut_cost(j), j) = worst_left(both(cost_S(j), both(cost_L1(j), cost_L2(j))), j)
proof
  let cost = both(cost_S(j), both(cost_L1(j), cost_L2(j)))
qed by worst_left, same_costs(all_steps, items, cut_cost(j), cost, j, alone_with(j, fresh), 0), cost_S, cost_L1, cost_L2

lemma small_factor(j): j < n -> 0 <= small_left(j) <= exp(-yS(j)) * chi(yS(j) / 2)
proof
  have proper(all_steps, items, cost_S(j)) by proper_over_steps(cost_S(j)), kinds
  have means(t): t in all_steps -> outlay(items, cost_S(j), j, t) = dS(t, j) and 0 <= dS(t, j) <= 2/3
    by are_all_steps, are_steps, outlay, part_means(t, j), parts_of_steps(t, j)
  have small_left(j) <= with_one(all_steps, fun t. 1 - 3/2 * dS(t, j), fun t. dS(t, j) / 2) by small_costs, means, kinds
qed by thinned(fun t. dS(t, j)), means, yS, by_coins_falls(all_steps, items, cost_S(j), j, 0, 0)

lemma one_mark_factor(j): j < n -> few_marks(j) <= exp(-yL1(j) - 2 * yL2(j)) * (1 + yL2(j))
proof
  let unmarked(t) = 1 - dL(t, j) - dL2(t, j)
  let exponent(t) = -dL1(t, j) - 2 * dL2(t, j)
  have tangents(a, c): a >= 0 -> c >= 0 -> 1 - a - 2 * c <= exp(-a - 2 * c) and 1 - a - c <= exp(-a - 2 * c) * (1 + c)
  proof
    have 1 - a - c <= exp(-a) * (1 - c) by real
    ... <= exp(-a) * exp(-2 * c) * (1 + c) by real
  qed by real
  have each(t): t in all_steps -> 0 <= unmarked(t) <= exp(exponent(t)) and dL2(t, j) >= 0
      and unmarked(t) + dL2(t, j) <= exp(exponent(t)) * (1 + dL2(t, j))
    by parts_of_steps(t, j), tangents(dL1(t, j), dL2(t, j))
  have sum(range(T), exponent) = -yL1(j) - 2 * yL2(j) by termwise, yL1, yL2
qed by one_mark, each, with_one_below, exp_over_steps(exponent), over_steps(fun t. dL2(t, j)), yL2

lemma uneven_steps(j): j < n -> all_runs(j) <= exp(-yL1(j) - yL2(j) - squares(j) / 2)
proof
  let exponent(t) = -dL(t, j) - dL(t, j)^2 / 2
  have each(t): t in all_steps -> 0 <= 1 - dL(t, j) <= exp(exponent(t)) by parts_of_steps(t, j), real
  have sum(range(T), exponent) = -yL1(j) - yL2(j) - squares(j) / 2 by termwise, yL1, yL2, dL2, squares
qed by any_marks, prod_below(all_steps, fun t. 1 - dL(t, j), fun t. exp(exponent(t))), each, exp_over_steps(exponent)

lemma unspent_rate(j): j < n ->
    unspent(j) <= exp(-level(j)) * chi(yS(j) / 2) * (3 * exp(-squares(j) / 2) + chi(yL2(j))) / 4
proof
  let large = both(cost_L1(j), cost_L2(j))
  let factor = (3 * all_runs(j) + few_marks(j)) / 4
  let bound(b, c, d) = (3 * exp(-b - c - d / 2) + exp(-b - 2 * c) * (1 + c)) / 4
  have is_split(all_steps, items, large, cost_S(j), j, fun t. dL(t, j), fun t. dL2(t, j)) by large_and_small(j)
  have 0 <= factor <= bound(yL1(j), yL2(j), squares(j)) by split_facts, uneven_steps(j), one_mark_factor(j)
  have unspent(j) <= worst_left(both(large, cost_S(j)), j) by worst_is_worst(j), by_kinds(j)
  ... <= factor * small_left(j) by worst_left, when_fresh
  ... <= bound(yL1(j), yL2(j), squares(j)) * exp(-yS(j)) * chi(yS(j) / 2) by small_factor(j)
qed by level_by_parts(j), chi, real
