# The convergence rates of the SOCS (paper, Theorems 38 and 44, and Lemmas 40 and 41), and a better one.
import signals
import levels

var i, j, s, t : nat
var a, b, c, level, z : real
var L : list(nat)
var p1, p2, gain : nat -> real

lemma phi_falls(a, b): 0 <= a <= b -> display_phi(b) <= display_phi(a)
  by display_phi, real

note id "display/products-converge", line 3380,
  "A product of factors 1 - p is below exp(-sum of p) by at most half the sum of the squares. So each product of the
  closed form tends to its exponential as the steps shrink."
lemma products_converge(L, p1): (forall t in L. 0 <= p1(t) <= 1) ->
    sum(L, p1) >= 0 and 0 <= exp(-sum(L, p1)) - prod t in L. (1 - p1(t)) <= sum t in L. p1(t)^2 / 2
  induction L
  base by sum, prod, real
  step s proof
    let before = sum(L, p1)
    let gap = exp(-before) - prod t in L. (1 - p1(t))
    have 0 <= p1(s) <= 1 and forall t in L. 0 <= p1(t) <= 1 by member
    have second_order(a): a >= 0 -> 0 <= exp(-a) - 1 + a <= a^2 / 2 by real
    have apart(a, z): z >= 0 -> exp(-a - z) = exp(-a) * exp(-z) and 0 <= exp(-z) <= 1 by real
    have 0 <= exp(-before) * (exp(-p1(s)) - 1 + p1(s)) <= p1(s)^2 / 2
      by second_order(p1(s)), apart(p1(s), before)
  qed by sum, prod, apart(p1(s), before)

assume instance
assume allocation(x)

lemma level_sums(j, level): j < n -> level_y(j, level) = y_one(j, level) + y_two(j, level)
    and y_one(j, level) >= 0 and y_two(j, level) >= 0 and y_light(j, level) >= 0
    and level_y(j, level) + y_light(j, level) <= sum t < T. sum i < m. x(t, i, j)
proof
  let H = heavy_types(j, level)
  have each(t): t < T -> part(j, H, t) = one_way_mass(j, H, t) + pair_mass(j, H, t) / 2 by part_by_masses(j, H, t)
  have level_y(j, level) = y_one(j, level) + y_two(j, level) by termwise, level_y, y_one, y_two, each
  have y_one(j, level) >= 0 by termwise, y_one, masses_nonneg
  have y_two(j, level) >= 0 by termwise, y_two, masses_nonneg
  have y_light(j, level) >= 0 by termwise, y_light, masses_nonneg
  have level_y(j, level) + y_light(j, level) = sum t < T. (part(j, H, t) + pair_mass(j, other_types(H), t) / 2)
    by termwise, level_y, y_light
qed by whole_load(j, H)

note id "lem:display-ads-two-way-closed-form-basic", lemma 41, line 3187, proof ours,
  "An agent gets no heavy item with probability at most the closed form A - B + C + W, whose last three terms add up to
  at most 0."
lemma lemma_41(j, level): j < n -> level > 0 ->
    miss(j, level) <= closed_form(range(T), p_one(j, level), p_two(j, level), p_light(j, level))
    <= term_A(range(T), p_one(j, level), p_two(j, level))
  by miss_is_watched(j, level), signals_described(heavy_types(j, level), j),
     below_closed_form(T, signals(heavy_types(j, level)), j, p_one(j, level), p_two(j, level), p_light(j, level))

lemma step_masses(j, level, t): j < n -> t < T ->
    p_one(j, level, t) >= 0 and p_two(j, level, t) >= 0 and p_one(j, level, t) + p_two(j, level, t) <= 1
proof
  have are_masses(range(T), p_one(j, level), p_two(j, level), p_light(j, level))
    by signals_described(heavy_types(j, level), j), described_masses
qed by are_masses

lemma first_bound(j, level): j < n -> level > 0 ->
    miss(j, level) <= term_A(range(T), p_one(j, level), p_two(j, level)) <= exp(-level_y(j, level))
proof
  have each(t): t < T -> p_one(j, level, t) + p_two(j, level, t) / 2 <= 1 by step_masses(j, level, t)
  have sum t < T. (p_one(j, level, t) + p_two(j, level, t) / 2) = y_one(j, level) + y_two(j, level)
    by termwise, y_one, y_two
qed by lemma_41(j, level), level_sums(j, level), each, term_A,
       prod_below_exp(range(T), fun t. p_one(j, level, t) + p_two(j, level, t) / 2)

lemma with_gains(j, level, gain): j < n -> level > 0 ->
    (forall t < T. gains(p_one(j, level, t), p_two(j, level, t), gain(t))) ->
    miss(j, level) <= exp(-level_y(j, level)) * display_phi(sum(range(T), gain)) + y_light(j, level) / 18
proof
  have sum t < T. (p_one(j, level, t) + p_two(j, level, t) / 2) = y_one(j, level) + y_two(j, level)
    by termwise, y_one, y_two
  ... = level_y(j, level) by level_sums(j, level)
qed by miss_is_watched(j, level), signals_described(heavy_types(j, level), j), y_light,
       below_exponentials(T, signals(heavy_types(j, level)), j,
                          p_one(j, level), p_two(j, level), p_light(j, level), gain)

note id "lem:display-ads-two-way-general", lemma 40, line 3168, proof ours,
  "An agent gets no heavy item with probability at most A <= exp(-y1 - y2). If its allocation from heavy and light items
  together is at most 1, the probability is also at most exp(-y1 - 3 y2/2) (1 + y2/2) + (1 - y1 - y2)/15. The step
  `with_gains` has 1/18 in place of 1/15."
lemma lemma_40(j, level): j < n -> level > 0 ->
    miss(j, level) <= term_A(range(T), p_one(j, level), p_two(j, level)) <= exp(-y_one(j, level) - y_two(j, level))
    and (y_one(j, level) + y_two(j, level) + y_light(j, level) <= 1 ->
         miss(j, level) <= exp(-y_one(j, level) - 3/2 * y_two(j, level)) * (1 + y_two(j, level) / 2)
           + display_light_slope * (1 - y_one(j, level) - y_two(j, level)))
proof
  let gain(t) = p_two(j, level, t) / 4
  have tangent(a): 1 - a <= exp(-a) by real
  have each(t): t < T -> gains(p_one(j, level, t), p_two(j, level, t), gain(t))
    by gains, step_masses(j, level, t), tangent(p_one(j, level, t) + p_two(j, level, t))
  have sum(range(T), gain) = y_two(j, level) / 2 by termwise, y_two
  have level_y(j, level) = y_one(j, level) + y_two(j, level) and y_light(j, level) >= 0 by level_sums(j, level)
  have miss(j, level) <= exp(-level_y(j, level)) * display_phi(y_two(j, level) / 2) + y_light(j, level) / 18
    by with_gains(j, level, gain), each
  have together(a, b, z): z = a + b -> exp(-z) * display_phi(b/2) = exp(-a - 3/2 * b) * (1 + b/2) by display_phi, real
qed by first_bound(j, level), together(y_one(j, level), y_two(j, level), level_y(j, level))

note id "thm:display-ads-two-way", theorem 38, line 3109, proof ours,
  "Let an agent have at most half of each type, so that it meets only pairs, and at most 1 over all weights. It gets no
  item of weight w or more with probability at most `display_two_way_rate(y)`, where y is its allocation from such
  items."
theorem theorem_38(j, level): j < n -> level > 0 -> (forall t < T. forall i < m. x(t, i, j) <= f(t, i) / 2) ->
    sum t < T. sum i < m. x(t, i, j) <= 1 -> miss(j, level) <= display_two_way_rate(level_y(j, level))
proof
  have each(t): t < T -> p_one(j, level, t) = 0
  proof
    have none(i): i < m -> max(2 * x(t, i, j) - f(t, i), 0) = 0
      by max_is
    have sum i < m. [i in heavy_types(j, level)] * max(2 * x(t, i, j) - f(t, i), 0) = 0 by termwise, none
  qed by part_by_masses(j, heavy_types(j, level), t)
  have y_one(j, level) = 0 by termwise, y_one, each
  have y_two(j, level) = level_y(j, level) and level_y(j, level) + y_light(j, level) <= 1 by level_sums(j, level)
qed by lemma_40(j, level), display_two_way_rate, min_is

assume feasible(x)

lemma level_y_within(j, level): j < n -> 0 <= level_y(j, level) <= 1 - y_light(j, level) <= 1
  by level_sums(j, level), y_within(j)

lemma shifted_bound(j, level, c): j < n -> level > 0 -> c >= 1 - log(2) ->
    miss(j, level) <= min(exp(-level_y(j, level)), display_shifted(level_y(j, level), c))
proof
  let H = heavy_types(j, level)
  let gain(t) = (part(j, H, t) - setback(j, H, t)) / 2
  let z = level_y(j, level)
  have each(t): t < T -> gains(p_one(j, level, t), p_two(j, level, t), gain(t))
  proof
    let share = part(j, H, t)
    let passes = 1 - p_one(j, level, t) - p_two(j, level, t)
    have share = p_one(j, level, t) + p_two(j, level, t) / 2 by part_by_masses(j, H, t)
    have shortfall(j, H, t) = exp(2 * share) * passes by shortfall
    have moved(a, b, z): exp(2 * a) * b <= exp(z) -> b <= exp(z - 2 * a) by real
    have 0 <= setback(j, H, t) <= share by exp_setback(j, H, t), setback_below(j, H, t)
    have passes <= exp(setback(j, H, t) - 2 * share)
      by exp_setback(j, H, t), moved(share, passes, setback(j, H, t))
  qed by gains
  have signs(t): t < T -> gain(t) >= 0 by each(t), gains
  have sum(range(T), gain) >= 0 by termwise, signs
  have sum(range(T), gain) = (z - sum(range(T), setback(j, H))) / 2 by termwise, level_y
  have 0 <= max(z - c, 0) / 2 <= sum(range(T), gain) by total_setback(j, H), max_is
  have exp(-z) * display_phi(sum(range(T), gain)) <= exp(-z) * display_phi(max(z - c, 0) / 2)
    by phi_falls(max(z - c, 0) / 2, sum(range(T), gain))
  have miss(j, level) <= display_shifted(z, c)
    by with_gains(j, level, gain), each, display_shifted, level_y_within(j, level)
qed by first_bound(j, level), min_is

note id "thm:general-socs-display-ads", theorem 44, line 3493, proof ours,
  "For an allocation that satisfies the Stochastic Matching LP, each agent gets no item of weight w or more with
  probability at most `display_rate(y)`, where y is its allocation from such items."
theorem theorem_44(j, level): j < n -> level > 0 -> miss(j, level) <= display_rate(level_y(j, level))
proof
  have display_shift >= 1 - log(2) by real
qed by shifted_bound(j, level, display_shift), display_rate

note id "beyond/display-rate", beyond,
  "For an allocation that satisfies the Stochastic Matching LP, Theorem 44 holds with 1 - ln 2 in place of 0.44. That is
  the shift which line 3563 expects of Poisson arrivals."
theorem improved_rate(j, level): j < n -> level > 0 -> miss(j, level) <= improved_display_rate(level_y(j, level))
  by shifted_bound(j, level, 1 - log(2)), improved_display_rate
