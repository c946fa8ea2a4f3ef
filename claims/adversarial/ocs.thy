# The convergence rate of the multi-way OCS, for any shares (paper, Theorem 36).
import adwords/two_way
import adversarial/balance

var i, j, t : nat
var a, b, c, z : real
var g : nat -> real

note line 2992, "minus the logarithm of the factor of the large one-way types, which is 0 when there are none"
def ocs_penalty(b, c) = piecewise(b > 0, b^2 / (3*b + 6*c), 0)

note line 2988,
  "what Theorem 36 maximises over y_S = a, y_L1 = b and y_L2 = c with a + b + c = y; g(y) is e^-y times the maximum"
def ocs_factor(a, b, c) = adwords_small_factor(a) * adwords_large_factor(c) * exp(-ocs_penalty(b, c))

assume adversarial

lemma sure_item(t, g): t < T -> sum i < m. f(t, i) * g(i) = g(coming(t))
  by sum_at(coming(t), m, fun i. f(t, i) * g(i)), adversarial

lemma sure_parts(t, j): t < T -> dL(t, j) = [is_large(coming(t), j)] * share(t, coming(t), j) * bid(coming(t), j)
    and dL1(t, j) = [is_large(coming(t), j)] * max(2 * share(t, coming(t), j) - 1, 0) * bid(coming(t), j)
  by dL, sure_item(t, fun i. [is_large(i, j)] * share(t, i, j) * bid(i, j)),
    dL1, sure_item(t, fun i. [is_large(i, j)] * max(2 * share(t, i, j) - 1, 0) * bid(i, j))

note id "ocs/large-step", line 3048,
  "When an item surely arrives and has a large one-way part y_L1^t > 0, then 2 y_L2^t + y_L1^t is its bid, so at least
  2/3."
lemma large_step(t, j): t < T -> dL1(t, j) > 0 -> 2 * dL2(t, j) + dL1(t, j) = bid(coming(t), j) >= 2/3
  by sure_parts(t, j), dL2, is_large, real

assume instance
assume budgeted
assume allocation(x)

# The paper averages over the steps. A tangent with a free slope c gives the same bound one step at a time.
lemma product_below_tangent(j, c): j < n ->
    prod t < T. (exp(dL1(t, j)) * (1 - dL1(t, j))) <= exp(c^2 * (3 * yL1(j) + 6 * yL2(j)) - 2 * c * yL1(j))
proof
  let tangent(t) = c^2 * (3 * dL1(t, j) + 6 * dL2(t, j)) - 2 * c * dL1(t, j)
  have each(t): t < T -> 0 <= exp(dL1(t, j)) * (1 - dL1(t, j)) <= exp(tangent(t))
  proof
    have tangent(t) >= -dL1(t, j)^2 / 2 by large_step(t, j), real, parts_within(t, j)
    have second_order(a): 0 <= a <= 1 -> 0 <= exp(a) * (1 - a) <= exp(-a^2 / 2) by real
    have rising(a, z): a <= z -> exp(a) <= exp(z) by real
  qed by second_order(dL1(t, j)), rising(-dL1(t, j)^2 / 2, tangent(t)), parts_within(t, j), dL2
  have total: sum t < T. tangent(t) = c^2 * (3 * yL1(j) + 6 * yL2(j)) - 2 * c * yL1(j) by termwise, yL1, yL2
  have prod t < T. (exp(dL1(t, j)) * (1 - dL1(t, j))) <= prod t < T. exp(tangent(t)) by prod_below, each
qed by prod_exp(range(T), fun t. tangent(t)), total

note id "ocs/product-bound", line 3080,
  "If every item surely arrives, the product (*) is at most exp(-y_L1^2 / (3 y_L1 + 6 y_L2)), read as 1 when y_L1 = 0."
lemma sure_product_bound(j): j < n ->
    prod t < T. (exp(dL1(t, j)) * (1 - dL1(t, j))) <= exp(-ocs_penalty(yL1(j), yL2(j)))
proof
  have touching(b, c): b >= 0 -> c >= 0 -> exists a. a^2 * (3 * b + 6 * c) - 2 * a * b = -ocs_penalty(b, c)
  proof
    let slope = b / (3 * b + 6 * c)
  qed by witness([b > 0] * slope), ocs_penalty, real
  obtain a: a^2 * (3 * yL1(j) + 6 * yL2(j)) - 2 * a * yL1(j) = -ocs_penalty(yL1(j), yL2(j))
    by touching(yL1(j), yL2(j)), totals_nonneg(j)
qed by product_below_tangent(j, a)

note id "thm:ocs-adwords", theorem 36, line 2981, proof ours,
  "Let every item surely arrive, and cut bids to the budget. For any shares, the multi-way OCS leaves an agent at
  most e^-y times `ocs_factor` of its budget in expectation, at the agent's own split of y; g(y) is the maximum of that
  over the splits. Here y may exceed 1."
theorem theorem_36(j): j < n -> yS(j) >= 0 and yL1(j) >= 0 and yL2(j) >= 0 and level(j) = yS(j) + yL1(j) + yL2(j)
    and unspent(j) <= exp(-level(j)) * ocs_factor(yS(j), yL1(j), yL2(j))
proof
  let others = exp(-level(j)) * adwords_large_factor(yL2(j)) * adwords_small_factor(yS(j))
  have others >= 0 by totals_nonneg(j), adwords_large_factor, adwords_small_factor, real
  have unspent(j) <= others * prod t < T. (exp(dL1(t, j)) * (1 - dL1(t, j))) by lemma_21(j)
  ... <= others * exp(-ocs_penalty(yL1(j), yL2(j))) by sure_product_bound(j)
qed by ocs_factor, level_by_parts(j), totals_nonneg(j)

lemma squares_cover_one_way(j): j < n -> yL1(j) <= 3/2 * squares(j)
proof
  have each(t): t < T -> dL1(t, j) <= 3/2 * dL(t, j)^2 by sure_parts(t, j), is_large, real
qed by termwise, yL1, squares, each

note "With sure items, the one-way surrogates of large bids gain at least as much as the two-way ones."
lemma sure_rate(j): j < n -> unspent(j) <= exp(-level(j)) * chi(yS(j) / 2) * (3 + chi(yL1(j) + yL2(j))) / 4
proof
  have merged(z, b, c): 0 <= b <= 3/2 * z -> c >= 0 -> 3 * exp(-z / 2) + chi(c) <= 3 + chi(b + c)
  proof
    have leaf(b, c): b >= 0 -> c >= 0 -> 3 * exp(-b / 3) + chi(c) <= 3 + chi(b + c) by chi, real
  qed by leaf(b, c), real
  have 3 * exp(-squares(j) / 2) + chi(yL2(j)) <= 3 + chi(yL1(j) + yL2(j))
    by merged(squares(j), yL1(j), yL2(j)), squares_cover_one_way(j), totals_nonneg(j)
  have positive(z, a): a >= 0 -> exp(-z) * chi(a / 2) >= 0 by chi, real
qed by unspent_rate(j), positive(level(j), yS(j)), totals_nonneg(j)
