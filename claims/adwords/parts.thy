# Signs and sizes of bids and of the parts of an allocation.
import model/surrogates
import adwords/masses

var i, j, t : nat

assume instance
assume budgeted

lemma bid_within(i, j): i < m -> 0 <= bid(i, j) <= 1
  by bid, budgeted, w_nonneg(i, j), real

assume allocation(x)

lemma parts_within(t, j): t < T -> j < n ->
    0 <= dS(t, j) <= 2/3 and dL1(t, j) >= 0 and dL2(t, j) >= 0 and dL(t, j) + dL2(t, j) <= 1
proof
  let mass(i) = f(t, i) * bid(i, j)
  let excess(i) = max(2 * share(t, i, j) - 1, 0)
  have of_type(i): i < m -> 0 <= f(t, i) * share(t, i, j) * bid(i, j) and 0 <= f(t, i) * excess(i) * bid(i, j)
      and f(t, i) * excess(i) * bid(i, j) <= f(t, i) * share(t, i, j) * bid(i, j)
      and f(t, i) * (2 * share(t, i, j) - excess(i)) * bid(i, j) <= f(t, i)
      and (not is_large(i, j) -> f(t, i) * share(t, i, j) * bid(i, j) <= 2/3 * f(t, i))
  proof
    have 0 <= mass(i) <= f(t, i) and f(t, i) >= 0 by f_nonneg(t, i), bid_within(i, j)
  qed by max_is, is_large, share_bounds(t, i, j)
  have 0 <= dS(t, j) <= 2/3 * sum i < m. f(t, i) by termwise, dS, of_type
  have 0 <= dL1(t, j) <= dL(t, j) by termwise, dL1, dL, of_type
  have 2 * dL(t, j) - dL1(t, j) <= sum i < m. f(t, i) by termwise, dL1, dL, of_type
qed by dL2, idle_nonneg(t), idle

lemma level_by_parts(j): j < n -> level(j) = yS(j) + yL1(j) + yL2(j)
proof
  have of_step(t): t < T -> sum i < m. bid(i, j) * x(t, i, j) = dS(t, j) + dL(t, j) by termwise, dS, dL, share, mu_facts
qed by termwise, level, yS, yL1, yL2, dL2, of_step

lemma totals_nonneg(j): j < n -> yS(j) >= 0 and yL1(j) >= 0 and yL2(j) >= 0 and squares(j) >= 0
proof
  have squares(j) >= 0 by termwise, squares, real
qed by termwise, yS, yL1, yL2, parts_within
