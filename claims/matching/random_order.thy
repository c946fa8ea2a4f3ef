# The convergence rate when the steps come in a uniformly random order (paper, Theorem 15).
# The paper draws a real time for each step. This proof is by induction on the set of steps, and needs no integral.
# It averages the logarithms of the growths over the orders, where the paper averages the growths themselves.
import one_agent

var j, k, s, t : nat
var a, b, c, d, v, z : real
var L, past : list(nat)

note line 1586, "the rate of Theorem 15"
def random_order_rate(z) =
  piecewise(z <= 1/2, (1 + z/2) * exp(-2*z) + z * (1 - z) / 2, exp(-2*z) * (1 + (1/2 + e/4) * z))

let boost(t, j) = setback(j, all_types, t)
def boosts(L, j) = sum s in L. boost(s, j)

note "a little above (exp(b) - 1) / b, the mean of exp along [0, b], for b up to 1 - log(2)"
def mean_growth(b) = 1 + b/2 + b^2/6 + b^3/22
def secant(b) = 1/2 + b/6 + b^2/22

let in_random_order(j) = E past ~ shuffle(T, range(T)). unmatched(past, j)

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

lemma order_of_steps(k, L, past, j): are_steps(L) -> possible(shuffle(k, L), past) ->
    are_steps(past) and y(past, j) = y(L, j)
  by are_steps, y, shuffle_keeps(k, L, past, fun s. dy(s, j))

lemma without_step(L, t, j): are_steps(L) -> t in L -> t < T and are_steps(without(L, t))
    and y(without(L, t), j) = y(L, j) - dy(t, j) and y(without(L, t), j) >= 0
    and boosts(without(L, t), j) = boosts(L, j) - boost(t, j) and boosts(without(L, t), j) >= 0
proof
  have t < T and are_steps(without(L, t)) by are_steps, in_without
  have y(without(L, t), j) = y(L, j) - dy(t, j) by y, sum_without(L, t, fun s. dy(s, j))
  have boosts(without(L, t), j) = boosts(L, j) - boost(t, j) by boosts, sum_without(L, t, fun s. boost(s, j))
  have signs: boosts(without(L, t), j) >= 0 by termwise, boosts, exp_setback
qed by signs, y_nonneg(without(L, t), j)

assume on_edges(x)

lemma excess_with_last(t, k, L, j, a): are_steps(L) -> t < T -> j < n -> size(L) = k -> a >= 0 ->
    E past ~ shuffle(k, L). excess(past, j) <= a ->
    E past ~ shuffle(k, L). excess(t :: past, j) <= exp(boost(t, j)) * a + dy(t, j)
proof
  let mean = E past ~ shuffle(k, L). excess(past, j)
  have is_distribution(shuffle(k, L)) by shuffle_distribution(k, L)
  have each(past): possible(shuffle(k, L), past) -> excess(t :: past, j) <= growth(t, j) * excess(past, j) + dy(t, j)
    by order_of_steps(k, L, past, j), excess_next(t, past, j)
  have E past ~ shuffle(k, L). excess(t :: past, j) <= growth(t, j) * mean + dy(t, j) by termwise, each
  have 0 <= growth(t, j) <= exp(boost(t, j)) by shortfall_within(j, all_types, t), exp_setback(j, all_types, t)
qed

note id "matching/average-over-orders", line 1702,
  "Over a random order of steps with y <= 1 and boosts of at most 1 - ln 2, as the LP ensures, the mean excess is at
  most y times `mean_growth` of the boosts. That is below the paper's (1 + H) / 2, where log H is their sum."
lemma mean_excess(k, L, j): are_steps(L) -> j < n -> size(L) = k ->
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
        by without_step(L, t, j), setback_below(j, all_types, t), exp_setback(j, all_types, t), of_all_types(t, j)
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

lemma boosts_bound(j): j < n ->
    0 <= boosts(range(T), j) <= 1 - log(2) and exp(boosts(range(T), j)) <= matching_peak(y(range(T), j))
proof
  have sum(range(T), part(j, all_types)) = y(range(T), j) by termwise, y, of_all_types
qed by boosts, total_setback(j, all_types)

lemma over_all_steps(j): j < n ->
    in_random_order(j) * exp(2 * y(range(T), j)) - 1 <= y(range(T), j) * mean_growth(boosts(range(T), j))
proof
  have are_steps(range(T)) and size(range(T)) = T by are_steps_range(T), size_range(T)
  have is_distribution(shuffle(T, range(T))) by shuffle_distribution(T, range(T))
  have in_random_order(j) * exp(2 * y(range(T), j)) - 1 = E past ~ shuffle(T, range(T)). excess(past, j)
    by termwise, excess, order_of_steps(T, range(T))
qed by mean_excess(T, range(T), j), y_within(j), boosts_bound(j)

note id "thm:socs-random-order", theorem 15, line 1582, proof ours,
  "Let the steps arrive in a uniformly random order, let the weights count the steps that have arrived, and let the
  allocation satisfy the Stochastic Matching LP. The SOCS leaves an agent with allocation y unmatched with probability
  at most `random_order_rate(y)`. The dummy is as in Theorem 10."
theorem theorem_15(j): j < n -> E past ~ shuffle(T, range(T)). unmatched(past, j) <= random_order_rate(y(range(T), j))
proof
  let z = y(range(T), j)
  let c = boosts(range(T), j)
  have weaker(b): 0 <= b <= 1 - log(2) -> mean_growth(b) <= (1 + exp(b)) / 2 by mean_growth, real
  have mean_growth(c) <= (1 + matching_peak(z)) / 2 by weaker(c), boosts_bound(j)
  have z * mean_growth(c) <= z * (1 + matching_peak(z)) / 2 by y_within(j)
  have solved(v, z): v * exp(2 * z) - 1 <= z * (1 + matching_peak(z)) / 2 -> v <= random_order_rate(z)
    by matching_peak, random_order_rate, real
qed by over_all_steps(j), solved(in_random_order(j), z)
