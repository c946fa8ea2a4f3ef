# The rate of the two-way SOCS for AdWords (paper, Theorem 20 and Lemma 21).
import adwords/decoupling

var i, j, t : nat
var a, c, z : real

note line 1873, "the rate of Theorem 20"
def adwords_two_way_rate(z) = exp(-z) * adwords_large_factor(z/2)^2

assume instance
assume budgeted
assume allocation(x)

lemma product_bound(j): j < n -> unspent(j) <= prod t < T. (1 - dL1(t, j) - dL2(t, j) - dS(t, j))
proof
  let mean(t) = dL1(t, j) + dL2(t, j) + dS(t, j)
  have proper(all_steps, items, cut_cost(j)) by proper_steps(all_steps, j), are_all_steps
  have means(t): t in all_steps -> outlay(items, cut_cost(j), j, t) = mean(t)
  proof
    have outlay(items, cut_cost(j), j, t)
         = outlay(items, cost_L1(j), j, t) + outlay(items, cost_L2(j), j, t) + outlay(items, cost_S(j), j, t)
      by termwise, outlay, cost_S, cost_L1, cost_L2
  qed by outlay, part_means(t, j), are_all_steps, are_steps
  have unspent(j) <= by_coins(all_steps, items, cut_cost(j), j, 0) by unspent_is_left(j), other_notes, by_coins
  ... <= prod t in all_steps. (1 - mean(t)) by below_product(all_steps, items, cut_cost(j), j, mean), means, costs
qed by over_steps(fun t. 1 - mean(t))

note id "lem:two-way-socs-adwords", lemma 21, line 1945, proof paper,
  "Two bounds on an agent's expected unspent fraction: one factor for each step, and the baseline times one factor for
  each kind of contribution. Bids are cut to the budget, and every arrival counts."
lemma lemma_21(j): j < n -> unspent(j) <= prod t < T. (1 - dL1(t, j) - dL2(t, j) - dS(t, j))
    and unspent(j) <= exp(-level(j)) * adwords_large_factor(yL2(j)) * adwords_small_factor(yS(j))
                      * prod t < T. (exp(dL1(t, j)) * (1 - dL1(t, j)))
proof
  let small = exp(-3/2 * yS(j)) * (1 + yS(j) / 2)
  let pairs = exp(-yL2(j)) * adwords_large_factor(yL2(j))
  let one_way = prod t < T. (1 - dL1(t, j))
  let first_two = worst_left(cost_S(j), j) * E(realised(all_steps), bound_L2(j))
  have 0 <= first_two <= small * pairs by lemma_28(j), lemma_29(j)
  have unspent(j) <= small * pairs * one_way by lemma_24(j), lemma_26(j), lemma_30(j)
  have prod t < T. (exp(dL1(t, j)) * (1 - dL1(t, j))) = exp(yL1(j)) * one_way by prod_times, prod_exp, yL1
  have gathered(a, c, z, u: real): exp(-3/2 * a) * (1 + a / 2) * exp(-c) * u
      = exp(-a - z - c) * adwords_small_factor(a) * exp(z) * u by adwords_small_factor, real
qed by product_bound(j), level_by_parts(j), gathered(yS(j), yL2(j), yL1(j), adwords_large_factor(yL2(j)) * one_way)

note id "adwords/equal-split", line 2601,
  "Two factors for large two-way types, of a fixed sum up to 1, have the largest product when they are equal."
lemma equal_split(c, z): -c <= z <= c -> c <= 1/2 ->
    adwords_large_factor(c + z) * adwords_large_factor(c - z) <= adwords_large_factor(c)^2
  by adwords_large_factor, real, cases z >= 0

note id "thm:two-way-socs-adwords", theorem 20, line 1869, proof paper,
  "An agent that has at most half of each type, and an allocation y of at most 1, keeps at most
  `adwords_two_way_rate(y)` of its budget in expectation. Bids are cut to the budget, and every arrival counts."
theorem theorem_20(j): j < n -> (forall t < T. forall i < m. share(t, i, j) <= 1/2) -> level(j) <= 1 ->
    unspent(j) <= adwords_two_way_rate(level(j))
proof
  let large = adwords_large_factor
  have no_one_way(t): t < T -> dL1(t, j) = 0 by termwise, dL1, real
  have yL1(j) = 0 by termwise, yL1, no_one_way
  have unspent(j) <= exp(-level(j)) * large(yL2(j)) * adwords_small_factor(yS(j))
    by lemma_21(j), prod_ones(range(T), fun t. exp(dL1(t, j)) * (1 - dL1(t, j))), no_one_way, real
  have exp(-level(j)) >= 0 and large(yL2(j)) * adwords_small_factor(yS(j)) <= large(yL2(j)) * large(yS(j))
    by totals_nonneg(j), adwords_small_factor, adwords_large_factor, real
  ... <= large(level(j) / 2)^2 by equal_split(level(j) / 2, level(j) / 2 - yS(j)), level_by_parts(j), totals_nonneg(j)
qed by adwords_two_way_rate
