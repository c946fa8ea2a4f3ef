# The paper's own cap on large one-way surrogates (lines 2758-2863), with the critical types of a step taken together.
import adwords/one_way

var i, j, t : nat
var z : real

note line 2788, "the largest q^t in the main case of Theorem 33"
constant adwords_step_cut = 0.4

note line 2846, "the most that large one-way types bring when steps are infinitesimal"
constant adwords_one_way_cap = 0.358

def critical(j, t, i) = is_large(i, j) and x(t, i, j) >= f(t, i) / 2

# The paper's q^t and S, and what the critical types of a step add to the allocation.
let critical_q(t, j) = offered(j, critical(j), t)
def critical_squares(j) = sum t < T. critical_q(t, j)^2
def critical_x(t, j) = sum i < m. [critical(j, t, i)] * bid(i, j) * x(t, i, j)
let light_steps(j) = forall t < T. critical_q(t, j) <= adwords_step_cut

assume instance
assume budgeted

note id "adwords/critical-capacity", line 2828,
  "If no q^t exceeds `adwords_step_cut`, the critical arrivals leave much of the budget unspent."
lemma critical_room(j): light_steps(j) -> exposure(3/2, j, critical(j), T) >= 0 and room(j, critical(j), T, 0)
    >= (1 + exposure(3/2, j, critical(j), T) / 2) * exp(-3/2 * exposure(3/2, j, critical(j), T))
proof
  have small(z): 0 <= z <= adwords_step_cut -> covers(3/2, z) by covers, real
  have covered(t): t < T -> covers(3/2, critical_q(t, j)) by small(critical_q(t, j)), offered_nonneg(j, critical(j), t)
  have large(t, i): critical(j, t, i) -> is_large(i, j) by critical
qed by room_left(3/2, j, critical(j), T, 0), covered, large

assume allocation(x)

note id "adwords/critical-step", line 2767,
  "Only critical types have large one-way surrogates, and their q^t is at most twice what large bids bring. A step's
  critical types are taken together, as the erratum at line 2773 requires."
lemma critical_step(t, j): t < T -> j < n ->
    dL1(t, j) = 2 * critical_x(t, j) - critical_q(t, j) and 0 <= critical_q(t, j) <= 2 * dL(t, j)
proof
  have one_way(i): i < m -> f(t, i) * max(2 * share(t, i, j) - 1, 0)
      = [x(t, i, j) >= f(t, i) / 2] * (2 * x(t, i, j) - f(t, i)) by f_nonneg(t, i), max_is, share, mu_facts
  have each(i): i < m -> [is_large(i, j)] * f(t, i) * max(2 * share(t, i, j) - 1, 0) * bid(i, j)
      = [critical(j, t, i)] * (2 * x(t, i, j) - f(t, i)) * bid(i, j) by one_way(i), critical
  have dL1(t, j) = 2 * critical_x(t, j) - critical_q(t, j) by termwise, dL1, critical_x, offered, each
  have halved(i): i < m ->
      [critical(j, t, i)] * f(t, i) * bid(i, j) <= 2 * [is_large(i, j)] * f(t, i) * share(t, i, j) * bid(i, j)
  proof
    have f(t, i) * share(t, i, j) >= 0 by f_nonneg(t, i), share_nonneg(t, i, j)
  qed by critical, bid_within(i, j), share, mu_facts
  have critical_q(t, j) <= 2 * dL(t, j) by termwise, offered, dL, halved
qed by offered_nonneg(j, critical(j), t)

note id "adwords/critical-sums", line 2837,
  "Summed over the steps, large one-way types bring twice the critical allocation less the q^t, and S is at most 4Q."
lemma critical_sums(j): j < n -> yL1(j) = 2 * sum t < T. critical_x(t, j) - sum t < T. critical_q(t, j)
    and critical_squares(j) <= 4 * squares(j)
proof
  have each(t): t < T -> critical_q(t, j)^2 <= 4 * dL(t, j)^2 by critical_step(t, j), real
  have critical_squares(j) <= 4 * squares(j) by termwise, critical_squares, squares, each
  have yL1(j) = 2 * sum t < T. critical_x(t, j) - sum t < T. critical_q(t, j) by termwise, yL1, critical_step
qed

assume adwords_feasible(x)

note id "adwords/one-way-bound", line 2852,
  "If the allocation satisfies the LP and no q^t exceeds `adwords_step_cut`, large one-way types bring at most
  `adwords_one_way_cap` + 3S/2, and so at most `adwords_one_way_cap` + 6Q."
lemma capped(j): j < n -> light_steps(j) ->
    yL1(j) <= adwords_one_way_cap + 3/2 * critical_squares(j) <= adwords_one_way_cap + 6 * squares(j)
proof
  have exposure(3/2, j, critical(j), T) = sum t < T. critical_q(t, j) + 3/2 * critical_squares(j)
    by termwise, exposure, critical_squares
  have peak(z): z >= 0 -> 2 - 2 * (1 + z / 2) * exp(-3/2 * z) - z <= adwords_one_way_cap by real
qed by fits(j, critical(j)), critical_x, critical_room(j), critical_sums(j), peak(exposure(3/2, j, critical(j), T))
