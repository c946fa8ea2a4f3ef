# A rate for the same SOCS in random order that is better near y = 1. It averages the logarithms of the growths over
# the orders, where Theorem 15 averages the growths themselves.
import matching/competitive

var j, k, s, t : nat
var a, b, c, d, v, z : real
var L, past : list(nat)

def boost(t, j) = log(large(t, j))
def boosts(L, j) = sum s in L. boost(s, j)

note "a little above (exp(b) - 1) / b, the mean of exp along [0, b], for b up to 1 - log(2)"
def mean_growth(b) = 1 + b/2 + b^2/6 + b^3/22
def secant(b) = 1/2 + b/6 + b^2/22

note "the improved rate in random order"
def improved_random_order_rate(z) = exp(-2*z) * (1 + z * mean_growth(1 - log(2)))

note id "beyond/random-order-ratio-from-rate",
  "Of every fractional allocation up to 1, the improved rate is worth the share that it has at 1."
lemma improved_chord(z): 0 <= z <= 1 -> 1 - improved_random_order_rate(z) >= (1 - improved_random_order_rate(1)) * z
  by improved_random_order_rate, mean_growth, real

lemma exp_boost(t, j): exp(boost(t, j)) = large(t, j) and boost(t, j) >= 0
proof
  have inverse(a): a >= 1 -> exp(log(a)) = a and log(a) >= 0 by real
  have large(t, j) >= 1 by large
qed by boost, inverse(large(t, j))

note "One step with the boost b and the allocation d comes last, among steps with the totals c and z."
lemma last_step(b, c, d, z): 0 <= b <= d <= z <= 1 -> b <= c <= 1 - log(2) ->
    exp(b) * (z - d) * mean_growth(c - b) + d <= z * mean_growth(c) + secant(c) * (z * b - d * c)
proof
  let change = exp(b) * mean_growth(c - b) - mean_growth(c)
  have (1 - b) * change <= b * secant(c) by mean_growth, secant, real
  have secant(c) >= 0 by secant, real
  have b * secant(c) >= 0
  have scaled(v, a): (1 - b) * v <= a -> a >= 0 -> (z - d) * v <= z * a by real
  have (z - d) * change <= z * b * secant(c) by scaled(change, b * secant(c))
qed by mean_growth, secant

assume instance
assume allocation(x)

lemma boost_below(t, j): t < T -> j < N -> boost(t, j) <= dy(t, j)
proof
  have signs(k): pair(t, j, k) >= 0 by pair, drawn_nonneg(t, j, k), drawn_nonneg(t, k, j)
  have pair(t, j, j) <= sum k < N. pair(t, j, k) by sum_term(range(N), j, pair(t, j)), signs
  have single(t, j) <= dy(t, j) by dy_by_pairs(t, j), pair, single
  have tangent(a, d): 0 <= d -> a <= d -> exp(2 * d) * (1 + a - 2 * d) <= exp(d) and 1 <= exp(d) by real
  have large(t, j) <= exp(dy(t, j)) by large, growth, tangent(single(t, j), dy(t, j)), dy_nonneg(t, j)
  have monotone(a, d): exp(a) <= exp(d) -> a <= d by real
qed by exp_boost(t, j), monotone(boost(t, j), dy(t, j))

lemma without_step(L, t, j): are_steps(L) -> t in L -> t < T and are_steps(without(L, t))
    and y(without(L, t), j) = y(L, j) - dy(t, j) and y(without(L, t), j) >= 0
    and boosts(without(L, t), j) = boosts(L, j) - boost(t, j) and boosts(without(L, t), j) >= 0
proof
  have t < T and are_steps(without(L, t)) by are_steps, in_without
  have y(without(L, t), j) = y(L, j) - dy(t, j) by y, sum_without(L, t, fun s. dy(s, j))
  have boosts(without(L, t), j) = boosts(L, j) - boost(t, j) by boosts, sum_without(L, t, fun s. boost(s, j))
  have signs: boosts(without(L, t), j) >= 0 by termwise, boosts, exp_boost
qed by signs, y_nonneg(without(L, t), j)

lemma excess_with_last(t, k, L, j, a): are_steps(L) -> t < T -> j < N -> size(L) = k -> a >= 0 ->
    E past ~ shuffle(k, L). excess(past, j) <= a ->
    E past ~ shuffle(k, L). excess(t :: past, j) <= exp(boost(t, j)) * a + dy(t, j)
proof
  let mean = E past ~ shuffle(k, L). excess(past, j)
  have is_distribution(shuffle(k, L)) by shuffle_distribution(k, L)
  have each(past): possible(shuffle(k, L), past) -> excess(t :: past, j) <= growth(t, j) * excess(past, j) + dy(t, j)
    by order_of_steps(k, L, past, j), excess_next(t, past, j)
  have E past ~ shuffle(k, L). excess(t :: past, j) <= growth(t, j) * mean + dy(t, j) by termwise, each
  have 0 <= growth(t, j) <= large(t, j) by large, growth_nonneg(t, j)
  have growth(t, j) * mean <= large(t, j) * a
qed by exp_boost(t, j)

lemma improved_mean_excess(k, L, j): are_steps(L) -> j < N -> size(L) = k ->
    y(L, j) <= 1 -> boosts(L, j) <= 1 - log(2) ->
    E past ~ shuffle(k, L). excess(past, j) <= y(L, j) * mean_growth(boosts(L, j))
  induction k
  base proof
    have L = [] by size_zero(L)
  qed by shuffle, excess_at_first(j), y, sum
  step proof
    let z = y(L, j)
    let c = boosts(L, j)
    let last(t) = E past ~ shuffle(k, without(L, t)). excess(t :: past, j)
    have each(t): t in L -> last(t) <= z * mean_growth(c) + secant(c) * (z * boost(t, j) - dy(t, j) * c)
    proof
      let rest = without(L, t)
      let bound = (z - dy(t, j)) * mean_growth(c - boost(t, j))
      have t < T and are_steps(rest) and size(rest) = k by without_step(L, t, j), size_without(L, t)
      have 0 <= boost(t, j) <= dy(t, j) <= z and boost(t, j) <= c
        by without_step(L, t, j), boost_below(t, j), exp_boost(t, j)
      have E past ~ shuffle(k, rest). excess(past, j) <= bound by ih(rest, j), without_step(L, t, j)
      have sign(a, b): a >= 0 -> b >= 0 -> a * mean_growth(b) >= 0 by mean_growth, real
      have last(t) <= exp(boost(t, j)) * bound + dy(t, j)
        by excess_with_last(t, k, rest, j, bound), sign(z - dy(t, j), c - boost(t, j))
    qed by last_step(boost(t, j), c, dy(t, j), z)
    have sum(L, last) <= sum t in L. (z * mean_growth(c) + secant(c) * (z * boost(t, j) - dy(t, j) * c))
      by termwise, each
    ... = size(L) * z * mean_growth(c) by linearity, y, boosts, size
    have E past ~ shuffle(k + 1, L). excess(past, j) = sum(L, last) / (k + 1) by termwise, shuffle
    have divided(a, b, v): v >= 0 -> a <= (v + 1) * b -> a / (v + 1) <= b by real
  qed by divided(sum(L, last), z * mean_growth(c), k)

assume feasible(x)

lemma boosts_bound(j): j < n -> 0 <= boosts(range(T), j) <= 1 - log(2)
proof
  have peak(z): matching_peak(z) <= e/2 by matching_peak, real
  have exp(boosts(range(T), j)) = prod t < T. exp(boost(t, j)) by boosts, prod_exp(range(T), fun t. boost(t, j))
  ... = prod t < T. large(t, j) by prod_congruent, exp_boost
  ... <= e/2 by large, growth_bound({t | growth(t, j) > 1}, j), peak
  have solved(b): exp(b) <= e/2 -> b <= 1 - log(2) by real
  have boosts(range(T), j) >= 0 by termwise, boosts, exp_boost
qed by solved(boosts(range(T), j))

note id "beyond/random-order-rate",
  "Under the hypotheses of Theorem 15, the SOCS leaves an agent with allocation y unmatched with probability at most
  `improved_random_order_rate(y)`. This beats the paper's rate near y = 1, where the ratio is decided, but not for y
  below about 0.41."
theorem improved_rate(j): j < n ->
    E past ~ shuffle(T, range(T)). unmatched(past, j) <= improved_random_order_rate(y(range(T), j))
proof
  let z = y(range(T), j)
  let c = boosts(range(T), j)
  let mean = E past ~ shuffle(T, range(T)). unmatched(past, j)
  have are_steps(range(T)) and size(range(T)) = T by are_steps_range(T), size_range(T)
  have is_distribution(shuffle(T, range(T))) by shuffle_distribution(T, range(T))
  have rising(a, b): 0 <= a <= b -> mean_growth(a) <= mean_growth(b) by mean_growth, real
  have mean * exp(2 * z) - 1 = E past ~ shuffle(T, range(T)). excess(past, j)
    by termwise, excess, order_of_steps(T, range(T))
  ... <= z * mean_growth(c) by improved_mean_excess(T, range(T), j), y_at_most_1(j), boosts_bound(j)
  ... <= z * mean_growth(1 - log(2)) by rising(c, 1 - log(2)), boosts_bound(j), y_nonneg(range(T), j)
  have solved(v, a, b): v * exp(2 * a) - 1 <= b -> v <= exp(-2 * a) * (1 + b) by real
qed by improved_random_order_rate, solved(mean, z, z * mean_growth(1 - log(2)))

assume vertex_weighted

note "The SOCS in random order gets this share of the value of any feasible point of the LP."
theorem improved_share: ALG_in_random_order(socs) >= (1 - improved_random_order_rate(1)) * objective(x)
proof
  let ratio = 1 - improved_random_order_rate(1)
  let orders = shuffle(T, range(T))
  let chances(j) = E past ~ orders. (1 - unmatched(past, j))
  have are_steps(range(T)) by are_steps_range(T)
  have is_distribution(orders) by shuffle_distribution(T, range(T)), size_range(T)
  have each(j): j < n -> chances(j) >= ratio * y(range(T), j)
  proof
    have chances(j) = 1 - E past ~ orders. unmatched(past, j) by termwise
  qed by improved_rate(j), improved_chord(y(range(T), j)), y_nonneg(range(T), j), y_at_most_1(j)
  have in_order(past): possible(orders, past) -> reward(past, socs) = sum j < n. value(j) * (1 - unmatched(past, j))
    by order_of_steps(T, range(T), past, 0), reward_by_agents(past)
  have ALG_in_random_order(socs) = E past ~ orders. sum j < n. value(j) * (1 - unmatched(past, j))
    by termwise, ALG_in_random_order, in_order
  ... = sum j < n. value(j) * chances(j) by termwise
qed by over_the_agents(chances, ratio), each
