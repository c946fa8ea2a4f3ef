# The rate of the two-way SOCS for AdWords (paper, Theorem 20 and Lemma 21).
import adwords/rate

var i, j, k, p, t : nat
var a, c, z : real

note line 1958, "what small bids gain over the baseline in Lemma 21"
def adwords_small_factor(z) = (1 + z/2) * exp(-z/2)

note line 1956, "what large two-way types gain over the baseline in Lemma 21"
def adwords_large_factor(z) = 3/4 + 1/4 * (1 + z/2) * exp(-z/2)

note line 1873, "the rate of Theorem 20"
def adwords_two_way_rate(z) = exp(-z) * adwords_large_factor(z/2)^2

lemma factors_by_chi(z): adwords_small_factor(z) = chi(z / 2) and adwords_large_factor(z) = (3 + chi(z / 2)) / 4
  by adwords_small_factor, adwords_large_factor, chi

assume instance
assume budgeted
assume allocation(x)

lemma product_bound(j): j < n -> unspent(j) <= prod t < T. (1 - dL1(t, j) - dL2(t, j) - dS(t, j))
proof
  let mean(t) = dL1(t, j) + dL2(t, j) + dS(t, j)
  have proper(all_steps, items, cut_cost(j)) by proper_steps(all_steps, j), are_all_steps
  have means(t): t in all_steps -> outlay(items, cut_cost(j), j, t) = mean(t)
  proof
    have t < T by are_all_steps, are_steps
    have outlay(items, cut_cost(j), j, t)
         = outlay(items, cost_L1(j), j, t) + outlay(items, cost_L2(j), j, t) + outlay(items, cost_S(j), j, t)
      by termwise, outlay, cost_S, cost_L1, cost_L2
  qed by outlay, part_means(t, j)
  have unspent(j) <= by_coins(all_steps, items, cut_cost(j), j, 0)
    by unspent_is_left(j), other_notes(all_steps, items, cut_cost(j), j, j, 0), by_coins
  ... <= prod t in all_steps. (1 - mean(t)) by below_product(all_steps, items, cut_cost(j), j, mean), means, costs
qed by over_steps(fun t. 1 - mean(t))

lemma three_factors(j): j < n ->
    unspent(j) <= exp(-yS(j)) * chi(yS(j) / 2) * no_one_way(j) * exp(-yL2(j)) * (3 + chi(yL2(j))) / 4
  by unspent_below(j, no_one_way(j) * exp(-yL2(j)) * (3 + chi(yL2(j))) / 4), any_marks_factor(j), one_mark_factor(j)

note id "lem:two-way-socs-adwords", lemma 21, line 1945, proof ours,
  "Two bounds on an agent's expected unspent fraction: one factor for each step, and the baseline times one factor for
  each kind of contribution. Bids are cut to the budget, and every arrival counts."
lemma lemma_21(j): j < n -> unspent(j) <= prod t < T. (1 - dL1(t, j) - dL2(t, j) - dS(t, j))
    and unspent(j) <= exp(-level(j)) * adwords_large_factor(yL2(j)) * adwords_small_factor(yS(j))
                      * prod t < T. (exp(dL1(t, j)) * (1 - dL1(t, j)))
proof
  let others = exp(-yS(j)) * chi(yS(j) / 2) * no_one_way(j) * exp(-yL2(j))
  have prod t < T. (exp(dL1(t, j)) * (1 - dL1(t, j))) = exp(yL1(j)) * no_one_way(j)
    by prod_times(range(T), fun t. exp(dL1(t, j)), fun t. 1 - dL1(t, j)), prod_exp(range(T), fun t. dL1(t, j)),
       yL1, no_one_way
  have signs(a, c, z, d: real): z >= 0 -> d >= 0 -> exp(-a) * z * d * exp(-c) >= 0 by real
  have others >= 0
    by totals_nonneg(j), chi_falls(0, yS(j) / 2), one_way_within(j), signs(yS(j), yL2(j), chi(yS(j) / 2), no_one_way(j))
  have unspent(j) <= others * (3 + chi(yL2(j) / 2)) / 4 by three_factors(j), totals_nonneg(j),
    chi_falls(yL2(j) / 2, yL2(j)), product(others, chi(yL2(j) / 2) - chi(yL2(j)))
  have gathered(a, c, z, u: real, v: real, d: real):
      exp(-a) * u * d * exp(-c) * v = exp(-a - z - c) * v * u * exp(z) * d by real
qed by product_bound(j), factors_by_chi(yS(j)), factors_by_chi(yL2(j)), level_by_parts(j),
       gathered(yS(j), yL2(j), yL1(j), chi(yS(j) / 2), (3 + chi(yL2(j) / 2)) / 4, no_one_way(j))

note id "thm:two-way-socs-adwords", theorem 20, line 1869, proof ours,
  "An agent that has at most half of each type, and an allocation y of at most 1, keeps at most
  `adwords_two_way_rate(y)` of its budget in expectation. Bids are cut to the budget, and every arrival counts."
theorem theorem_20(j): j < n -> (forall t < T. forall i < m. share(t, i, j) <= 1/2) -> level(j) <= 1 ->
    unspent(j) <= adwords_two_way_rate(level(j))
proof
  let half = level(j) / 2
  let large = (3 * exp(-squares(j) / 2) + chi(yL2(j))) / 4
  let goal = adwords_large_factor(half)^2
  have none(z): z <= 1/2 -> max(2 * z - 1, 0) = 0 by real
  have halved(t, i): t < T -> i < m -> max(2 * share(t, i, j) - 1, 0) = 0 by none(share(t, i, j))
  have yL1(j) = 0 by termwise, yL1, dL1, halved
  have yS(j) >= 0 and yL2(j) >= 0 and squares(j) >= 0 and level(j) = yS(j) + yL2(j)
    by totals_nonneg(j), level_by_parts(j)
  have 0 <= exp(-squares(j) / 2) <= 1 and exp(-level(j)) >= 0 by real
  have 0 <= chi(yS(j) / 2) <= 1 and 0 <= chi(yL2(j)) <= 1 by chi_falls(yS(j) / 2, yS(j) / 2), chi_falls(yL2(j), yL2(j))
  have either(z): 0 <= z <= 1/2 ->
      chi(z / 2) <= adwords_large_factor(z)^2 and (3 + chi(z)) / 4 <= adwords_large_factor(z)^2
    by chi, adwords_large_factor, real
  have chi(yS(j) / 2) * large <= chi(yS(j) / 2) and chi(yS(j) / 2) * large <= large
    by product(chi(yS(j) / 2), 1 - large), product(1 - chi(yS(j) / 2), large)
  have chi(yS(j) / 2) * large <= goal by either(half), chi_falls(half / 2, yS(j) / 2), chi_falls(half, yL2(j))
qed by unspent_rate(j), adwords_two_way_rate, product(exp(-level(j)), goal - chi(yS(j) / 2) * large)
