# The convergence rate when the steps come in a uniformly random order (paper, Theorem 15).
# The paper draws a real time for each step. This proof is by induction on the set of steps, and needs no integral.
import one_agent

var j, k, s, t : nat
var a, b, v, z : real
var L, past : list(nat)

note line 1586, "the rate of Theorem 15"
def random_order_rate(z) =
  piecewise(z <= 1/2, (1 + z/2) * exp(-2*z) + z * (1 - z) / 2, exp(-2*z) * (1 + (1/2 + e/4) * z))

def large(t, j) = if growth(t, j) > 1 then growth(t, j) else 1

assume instance
assume allocation(x)

lemma order_of_steps(k, L, past, j): are_steps(L) -> possible(shuffle(k, L), past) ->
    are_steps(past) and y(past, j) = y(L, j)
  by are_steps, y, shuffle_keeps(k, L, past, fun s. dy(s, j))

note "The bound of the next lemma, when the step t comes last."
lemma with_last(t, k, L, j): are_steps(L) -> j < N -> t in L -> size(L) = k + 1 ->
    (E past ~ shuffle(k, without(L, t)). excess(past, j)
     <= y(without(L, t), j) * (1 + prod s in without(L, t). large(s, j)) / 2) ->
    E past ~ shuffle(k, without(L, t)). excess(t :: past, j)
    <= dy(t, j) + (y(L, j) - dy(t, j)) * (1 + prod s in L. large(s, j)) / 2 + y(L, j) * (large(t, j) - 1) / 2
proof
  let rest = without(L, t)
  let mean = E past ~ shuffle(k, rest). excess(past, j)
  let bound = y(rest, j) * (1 + prod s in rest. large(s, j)) / 2
  have t < T and are_steps(rest) by are_steps, in_without
  have is_distribution(shuffle(k, rest)) by shuffle_distribution(k, rest), size_without(L, t)
  have each(past): possible(shuffle(k, rest), past) -> excess(t :: past, j) <= growth(t, j) * excess(past, j) + dy(t, j)
    by order_of_steps(k, rest, past, j), excess_next(t, past, j)
  have E past ~ shuffle(k, rest). excess(t :: past, j) <= growth(t, j) * mean + dy(t, j) by termwise, each
  have prod s in rest. large(s, j) >= 0 by prod_nonneg, large
  have bound >= 0 by y_nonneg(rest, j)
  have 0 <= growth(t, j) <= large(t, j) and large(t, j) >= 1 by large, growth_nonneg(t, j)
  have growth(t, j) * mean <= large(t, j) * bound
  have y(L, j) = y(rest, j) + dy(t, j) by y, sum_without(L, t, fun s. dy(s, j))
qed by prod_without(L, t, fun s. large(s, j)), dy_nonneg(t, j)

note id "matching/average-over-orders", line 1702,
  "Over a random order of some steps, the mean excess is at most y (1 + H) / 2, where H is the product of the growths
  above 1."
lemma mean_excess(k, L, j): are_steps(L) -> j < N -> size(L) = k ->
    E past ~ shuffle(k, L). excess(past, j) <= y(L, j) * (1 + prod s in L. large(s, j)) / 2
  induction k
  base proof
    have L = [] by size_zero(L)
  qed by shuffle, excess_at_first(j), y, sum
  step proof
    let H = prod s in L. large(s, j)
    let last(t) = E past ~ shuffle(k, without(L, t)). excess(t :: past, j)
    have each(t): t in L -> last(t) <= dy(t, j) + (y(L, j) - dy(t, j)) * (1 + H) / 2 + y(L, j) * (large(t, j) - 1) / 2
    proof
      have are_steps(without(L, t)) by are_steps, in_without
    qed by with_last(t, k, L, j), ih(without(L, t), j), size_without(L, t)
    have sum(L, last) <= sum t in L. (dy(t, j) + (y(L, j) - dy(t, j)) * (1 + H) / 2 + y(L, j) * (large(t, j) - 1) / 2)
      by termwise, each
    ... = y(L, j) + (size(L) - 1) * y(L, j) * (1 + H) / 2 + y(L, j) * sum t in L. (large(t, j) - 1) / 2
      by linearity, y, size
    have sum t in L. (large(t, j) - 1) / 2 <= (H - 1) / 2 by linearity, prod_above_sum(L, fun s. large(s, j)), large
    have total: sum(L, last) <= (k + 1) * y(L, j) * (1 + H) / 2 by y_nonneg(L, j)
    have E past ~ shuffle(k + 1, L). excess(past, j) = sum(L, last) / (k + 1) by termwise, shuffle
    have divided(a, b, z): z >= 0 -> a <= (z + 1) * b -> a / (z + 1) <= b by real
  qed by total, divided(sum(L, last), y(L, j) * (1 + H) / 2, k)

assume feasible(x)

note id "thm:socs-random-order", theorem 15, line 1582,
  "Let the steps arrive in a uniformly random order, let the weights count the steps that have arrived, and let the
  allocation satisfy the Stochastic Matching LP. The SOCS leaves an agent with allocation y unmatched with probability
  at most `random_order_rate(y)`. The dummy is as in Theorem 10. This proof is not the paper's, whose own lines are
  checked one by one, as steps."
theorem theorem_15(j): j < n -> E past ~ shuffle(T, range(T)). unmatched(past, j) <= random_order_rate(y(range(T), j))
proof
  let z = y(range(T), j)
  let H = prod t < T. large(t, j)
  let mean = E past ~ shuffle(T, range(T)). unmatched(past, j)
  let part = sum t < T. [growth(t, j) > 1] * dy(t, j)
  have are_steps(range(T)) and size(range(T)) = T by are_steps_range(T), size_range(T)
  have is_distribution(shuffle(T, range(T))) by shuffle_distribution(T, range(T))
  have part <= z by termwise, y, dy_nonneg
  have H <= matching_peak(z) by large, growth_bound({t | growth(t, j) > 1}, j), peak_bounds(part, z)
  have mean * exp(2 * z) - 1 = E past ~ shuffle(T, range(T)). excess(past, j)
    by termwise, excess, order_of_steps(T, range(T))
  ... <= z * (1 + matching_peak(z)) / 2 by mean_excess(T, range(T), j), y_nonneg(range(T), j)
  have solved(v, z): v * exp(2 * z) - 1 <= z * (1 + matching_peak(z)) / 2 -> v <= random_order_rate(z)
    by matching_peak, random_order_rate, real
qed by solved(mean, z)
