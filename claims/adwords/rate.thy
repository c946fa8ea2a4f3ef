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

lemma below_exp(g): (forall t in all_steps. g(t) <= 1) -> 0 <= prod t in all_steps. (1 - g(t)) <= exp(-sum(range(T), g))
proof
  have tangent(a): 1 - a <= exp(-a) by real
  have each(t): t in all_steps -> 0 <= 1 - g(t) <= exp(-g(t)) by tangent(g(t))
  have sum t < T. -g(t) = -sum(range(T), g) by termwise
qed by prod_below(all_steps, fun t. 1 - g(t), fun t. exp(-g(t))), each, exp_over_steps(fun t. -g(t))

lemma thinned(g): (forall t in all_steps. 0 <= g(t) <= 2/3) -> prod t in all_steps. (1 - g(t)) <= exp(-sum(range(T), g))
    and with_one(all_steps, fun t. 1 - 3/2 * g(t), fun t. g(t) / 2)
      <= exp(-sum(range(T), g)) * chi(sum(range(T), g) / 2)
proof
  let bound(t) = exp(-3/2 * g(t))
  let total = sum(range(T), g)
  have tangents(a): a >= 0 -> 1 - 3/2 * a <= exp(-3/2 * a) and 1 - a <= exp(-3/2 * a) * (1 + a / 2) by real
  have each(t): t in all_steps ->
      0 <= 1 - 3/2 * g(t) <= bound(t) and g(t) >= 0 and 1 - g(t) <= bound(t) * (1 + g(t) / 2)
    by tangents(g(t))
  have sum t < T. -3/2 * g(t) = -3/2 * total and sum t < T. g(t) / 2 = total / 2 by termwise
  have with_one(all_steps, fun t. 1 - 3/2 * g(t), fun t. g(t) / 2)
       <= prod(all_steps, bound) * (1 + sum t in all_steps. g(t) / 2)
    by each, with_one_below(all_steps, fun t. 1 - 3/2 * g(t), fun t. g(t) / 2, bound)
  ... = exp(-3/2 * total) * (1 + total / 2) by exp_over_steps(fun t. -3/2 * g(t)), over_steps(fun t. g(t) / 2)
  have split(a): exp(-3/2 * a) * (1 + a / 2) = exp(-a) * chi(a / 2) by chi, real
qed by split(total), below_exp(g)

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
  have two_kinds(large, cost_S(j)) by two_kinds, kinds
  have each(t): t in all_steps -> has_masses(t, items, large, cost_S(j), j, fun t. dL(t, j), fun t. dL2(t, j))
  proof
    have t < T by are_all_steps, are_steps
    have outlay(items, large, j, t) = outlay(items, cost_L1(j), j, t) + outlay(items, cost_L2(j), j, t)
      by termwise, outlay
    ... = dL(t, j) by outlay, part_means(t, j), dL2
    have E (i, p, k) ~ items(t). ([p = j and marks(i, p, k)] * large(i, p, k))
         = E (i, p, k) ~ items(t). ([p = j and marks(i, p, k)] * cost_L2(j, i, p, k))
      by termwise, marks, cost_L1
  qed by has_masses, items_distribution(t), own_marks, marked_mean(t, j), parts_of_steps(t, j)
qed by is_split, each

lemma worst_is_worst(j): j < n -> unspent(j) <= worst_left(cut_cost(j), j)
  by unspent_is_left(j), other_notes(all_steps, items, cut_cost(j), j, j, 0), proper_steps(all_steps, j),
     are_all_steps, worst_left

lemma by_kinds(j): worst_left(cut_cost(j), j) = worst_left(both(cost_S(j), both(cost_L1(j), cost_L2(j))), j)
proof
  let cost = both(cost_S(j), both(cost_L1(j), cost_L2(j)))
  have same(i, p, k): p = j or k = j -> cut_cost(j, i, p, k) = cost(i, p, k) by cost_S, cost_L1, cost_L2
qed by worst_left, same_costs(all_steps, items, cut_cost(j), cost, j, alone_with(j, fresh), 0), same

lemma small_factor(j): j < n -> 0 <= small_left(j) <= exp(-yS(j)) * chi(yS(j) / 2)
proof
  have proper(all_steps, items, cost_S(j)) by proper_over_steps(cost_S(j)), kinds
  have sizes(i, p, k): cost_S(j, i, p, k) <= 2/3 by kinds(j, i, p, k)
  have means(t): t in all_steps -> outlay(items, cost_S(j), j, t) = dS(t, j) and 0 <= dS(t, j) <= 2/3
    by are_all_steps, are_steps, outlay, part_means(t, j), parts_of_steps(t, j)
  have small_left(j) <= with_one(all_steps, fun t. 1 - 3/2 * dS(t, j), fun t. dS(t, j) / 2)
    by small_costs(all_steps, items, cost_S(j), j, fun t. dS(t, j), 0), sizes, means, max_is
qed by thinned(fun t. dS(t, j)), means, yS, by_coins_falls(all_steps, items, cost_S(j), j, 0, 0)

# What the one-way surrogates of large bids leave.
def no_one_way(j) = prod t < T. (1 - dL1(t, j))

lemma one_way_factor(j, c): prod t in all_steps. ((1 - dL1(t, j)) * exp(c * dL2(t, j)))
    = no_one_way(j) * exp(c * yL2(j))
proof
  have sum t < T. c * dL2(t, j) = c * yL2(j) by termwise, yL2
qed by prod_times(all_steps, fun t. 1 - dL1(t, j), fun t. exp(c * dL2(t, j))), over_steps(fun t. 1 - dL1(t, j)),
       exp_over_steps(fun t. c * dL2(t, j)), no_one_way

lemma one_way_within(j): j < n -> 0 <= no_one_way(j) <= exp(-yL1(j))
proof
  have each(t): t in all_steps -> dL1(t, j) <= 1 by parts_of_steps(t, j)
qed by no_one_way, yL1, below_exp(fun t. dL1(t, j)), each, over_steps(fun t. 1 - dL1(t, j))

lemma apart(a, c): 0 <= a <= 1 -> c >= 0 ->
    1 - a - c <= (1 - a) * exp(-c) and 1 - a - c <= (1 - a) * exp(-2 * c) * (1 + c)
proof
  have 1 - c <= exp(-c) and 1 - c <= exp(-2 * c) * (1 + c) by real
qed by product(a, c), product(1 - a, exp(-c) - 1 + c), product(1 - a, exp(-2 * c) * (1 + c) - 1 + c)

lemma one_mark_factor(j): j < n -> few_marks(j) <= no_one_way(j) * exp(-yL2(j)) * chi(yL2(j))
proof
  let unmarked(t) = 1 - dL(t, j) - dL2(t, j)
  let bound(t) = (1 - dL1(t, j)) * exp(-2 * dL2(t, j))
  have each(t): t in all_steps -> 0 <= unmarked(t) <= bound(t) and dL2(t, j) >= 0
      and unmarked(t) + dL2(t, j) <= bound(t) * (1 + dL2(t, j))
    by parts_of_steps(t, j), apart(dL1(t, j), dL2(t, j)), apart(dL1(t, j), 2 * dL2(t, j))
  have few_marks(j) <= prod(all_steps, bound) * (1 + sum t in all_steps. dL2(t, j))
    by one_mark, each, with_one_below(all_steps, unmarked, fun t. dL2(t, j), bound)
  ... = no_one_way(j) * exp(-2 * yL2(j)) * (1 + yL2(j)) by one_way_factor(j, -2), over_steps(fun t. dL2(t, j)), yL2
  have split(c): exp(-2 * c) * (1 + c) = exp(-c) * chi(c) by chi, real
qed by split(yL2(j))

lemma any_marks_factor(j): j < n -> all_runs(j) <= no_one_way(j) * exp(-yL2(j))
proof
  have each(t): t in all_steps -> 0 <= 1 - dL(t, j) <= (1 - dL1(t, j)) * exp(-dL2(t, j))
    by parts_of_steps(t, j), apart(dL1(t, j), dL2(t, j))
qed by any_marks, prod_below(all_steps, fun t. 1 - dL(t, j), fun t. (1 - dL1(t, j)) * exp(-dL2(t, j))), each,
       one_way_factor(j, -1)

lemma uneven_steps(j): j < n -> all_runs(j) <= exp(-yL1(j) - yL2(j) - squares(j) / 2)
proof
  let exponent(t) = -dL(t, j) - dL(t, j)^2 / 2
  have second_order(a): a >= 0 -> 1 - a <= exp(-a - a^2 / 2) by real
  have each(t): t in all_steps -> 0 <= 1 - dL(t, j) <= exp(exponent(t)) by parts_of_steps(t, j), second_order(dL(t, j))
  have sum(range(T), exponent) = -yL1(j) - yL2(j) - squares(j) / 2 by termwise, yL1, yL2, dL2, squares
qed by any_marks, prod_below(all_steps, fun t. 1 - dL(t, j), fun t. exp(exponent(t))), each, exp_over_steps(exponent)

lemma unspent_below(j, z): j < n -> (3 * all_runs(j) + few_marks(j)) / 4 <= z ->
    unspent(j) <= exp(-yS(j)) * chi(yS(j) / 2) * z
proof
  let large = both(cost_L1(j), cost_L2(j))
  have is_split(all_steps, items, large, cost_S(j), j, fun t. dL(t, j), fun t. dL2(t, j)) by large_and_small(j)
  have z >= 0 by split_facts(all_steps, items, large, cost_S(j), j, fun t. dL(t, j), fun t. dL2(t, j))
  have unspent(j) <= worst_left(cut_cost(j), j) by worst_is_worst(j)
  ... = worst_left(both(large, cost_S(j)), j) by by_kinds(j)
  ... <= (3 * all_runs(j) + few_marks(j)) / 4 * small_left(j)
    by worst_left, when_fresh(all_steps, items, large, cost_S(j), j, fun t. dL(t, j), fun t. dL2(t, j), 0)
  have unspent(j) <= small_left(j) * z by small_factor(j),
    product(small_left(j), z - (3 * all_runs(j) + few_marks(j)) / 4)
qed by small_factor(j), product(exp(-yS(j)) * chi(yS(j) / 2) - small_left(j), z)

lemma unspent_rate(j): j < n ->
    unspent(j) <= exp(-level(j)) * chi(yS(j) / 2) * (3 * exp(-squares(j) / 2) + chi(yL2(j))) / 4
proof
  let marked = exp(-yL2(j)) * chi(yL2(j))
  have marked >= 0 by totals_nonneg(j), chi, real
  have few_marks(j) <= exp(-yL1(j)) * marked
    by one_mark_factor(j), one_way_within(j), product(exp(-yL1(j)) - no_one_way(j), marked)
  have gathered(a, b, c, d, p: real, q: real): exp(-a) * p * (3 * exp(-b - c - d / 2) + exp(-b) * exp(-c) * q) / 4
      = exp(-a - b - c) * p * (3 * exp(-d / 2) + q) / 4 by real
qed by unspent_below(j, (3 * exp(-yL1(j) - yL2(j) - squares(j) / 2) + exp(-yL1(j)) * marked) / 4), uneven_steps(j),
       level_by_parts(j), gathered(yS(j), yL1(j), yL2(j), squares(j), chi(yS(j) / 2), chi(yL2(j)))
