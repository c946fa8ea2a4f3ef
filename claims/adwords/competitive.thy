# The rate for a feasible point of the LP (paper, Theorem 33), and from it the competitive ratio.
import adwords/one_way
import adwords/rate

var j : nat
var a, c, v, z : real

constant adwords_shift = 0.417

note line 2734, "the rate of Theorem 33"
def adwords_rate(z) = exp(-z) * adwords_large_factor(max(z - adwords_shift, 0) / 2)^2

note beyond, "a rate for stochastic AdWords that is better than that of Theorem 33 near 1"
def improved_adwords_rate(z) = exp(-z) * min(1, exp(0.0186 - 0.063 * (z - 0.3574)))

# What the SOCS gains over exp(-y), from small bids, two-way large bids, and uneven steps.
let gain_of(a, c, v) = chi(a / 2) * (3 * exp(-v / 10) + chi(c)) / 4

lemma gain_by_one(a, c, v, z): a >= 0 -> c >= 0 -> v >= 0 -> z >= 0 -> a + c + v >= 3 * z ->
    gain_of(a, c, v) <= max(chi(z / 2), max((3 + chi(z)) / 4, (3 * exp(-z / 10) + 1) / 4))
proof
  have 0 <= exp(-v / 10) <= 1 and (z <= v -> exp(-v / 10) <= exp(-z / 10)) by real
qed by chi_falls(z / 2, a / 2), chi_falls(z, c), max_is, chi_falls(a / 2, a / 2), chi_falls(c, c)

lemma gain_for_the_rate(a, c, v, z): a >= 0 -> c >= 0 -> v >= 0 -> z <= 1 -> a + c + v >= z - 0.3574 ->
    gain_of(a, c, v) <= adwords_large_factor(max(z - adwords_shift, 0) / 2)^2
proof
  let third = (z - 0.3574) / 3
  let goal = adwords_large_factor(max(z - adwords_shift, 0) / 2)^2
  have z <= adwords_shift -> max(chi(0), max((3 + chi(0)) / 4, (3 * exp(0) + 1) / 4)) <= goal
    by chi, adwords_large_factor, real
  have z >= adwords_shift ->
      chi(third / 2) <= goal and (3 + chi(third)) / 4 <= goal and (3 * exp(-third / 10) + 1) / 4 <= goal
    by chi, adwords_large_factor, real
qed by gain_by_one(a, c, v, 0), gain_by_one(a, c, v, third), max_is

lemma gain_by_tangents(a, c, v, z): a >= 0 -> 0 <= c <= 1 -> 0 <= v <= 1 -> a + c + v >= z - 0.3574 ->
    gain_of(a, c, v) <= min(1, exp(0.0186 - 0.063 * (z - 0.3574)))
proof
  have small(a): a >= 0 -> 0 <= chi(a / 2) <= exp(0.0087 - 0.063 * a) by chi, real
  have rest(c, v): 0 <= c <= 1 -> 0 <= v <= 1 -> 0 <= (3 * exp(-v / 10) + chi(c)) / 4 <= exp(0.0099 - 0.063 * (c + v))
    by chi, real
  have gain_of(a, c, v) <= exp(0.0087 - 0.063 * a) * exp(0.0099 - 0.063 * (c + v)) by small(a), rest(c, v)
  ... <= exp(0.0186 - 0.063 * (z - 0.3574)) by real
qed by min_is, gain_by_one(a, c, v, 0), chi, real

note id "beyond/adwords-ratio-from-rate", beyond, "One minus the improved rate lies above its chord."
lemma improved_chord(z): 0 <= z <= 1 -> 1 - improved_adwords_rate(z) >= (1 - improved_adwords_rate(1)) * z
  by improved_adwords_rate, real

assume instance
assume budgeted
assume adwords_feasible(x)

# The part of the one-way surrogates that only uneven steps allow.
def overflow(j) = max(yL1(j) - 0.3574, 0)

lemma feasible_rate(j): j < n -> unspent(j) <= exp(-level(j)) * gain_of(yS(j), yL2(j), overflow(j))
    and yS(j) >= 0 and 0 <= yL2(j) <= 1 and 0 <= overflow(j) <= 1 and 0 <= level(j) <= 1
    and yS(j) + yL2(j) + overflow(j) >= level(j) - 0.3574
proof
  have allocation(x) by adwords_feasible
  have overflow(j) / 10 <= squares(j) / 2 by overflow, one_way_bound(j), totals_nonneg(j), max_is
  have exp(-level(j)) * chi(yS(j) / 2) >= 0 by totals_nonneg(j), chi_falls(0, yS(j) / 2)
  have unspent(j) <= exp(-level(j)) * gain_of(yS(j), yL2(j), overflow(j))
    by unspent_rate(j), product(exp(-level(j)) * chi(yS(j) / 2), exp(-overflow(j) / 10) - exp(-squares(j) / 2)), real
qed by overflow, totals_nonneg(j), level_by_parts(j), level_at_most_1(j), max_is

note id "thm:adwords-general-socs", theorem 33, line 2730, proof ours,
  "If the allocation satisfies the Stochastic AdWords LP, the SOCS leaves an agent with allocation y at most
  `adwords_rate(y)` of its budget in expectation. Bids are cut to the budget, and every arrival counts."
theorem theorem_33(j): j < n -> unspent(j) <= adwords_rate(level(j))
  by feasible_rate(j), gain_for_the_rate(yS(j), yL2(j), overflow(j), level(j)), adwords_rate

note id "beyond/adwords-rate", beyond, proof ours,
  "Under the hypotheses of Theorem 33, an agent keeps at most `improved_adwords_rate(y)` of its budget in expectation.
  This beats the paper's rate near y = 1, where the ratio is decided, but not for every y."
theorem improved_rate(j): j < n -> unspent(j) <= improved_adwords_rate(level(j))
  by feasible_rate(j), gain_by_tangents(yS(j), yL2(j), overflow(j), level(j)), improved_adwords_rate

note beyond, "The SOCS gets this share of the value of any feasible point of the LP. So no optimum has to exist."
theorem adwords_share: adwords_ALG(adwords_socs) >= (1 - improved_adwords_rate(1)) * adwords_objective(x)
proof
  let ratio = 1 - improved_adwords_rate(1)
  have each(j): j < n -> budget(j) * (1 - unspent(j)) >= ratio * budget(j) * level(j)
  proof
    have 1 - unspent(j) >= ratio * level(j) by improved_rate(j), improved_chord(level(j)), feasible_rate(j)
  qed by budgeted
  have sum j < n. budget(j) * (1 - unspent(j)) >= ratio * sum j < n. budget(j) * level(j) by termwise, each
qed by revenue_by_agents, adwords_objective, level, adwords_feasible

lemma share_of_OPT(c): adwords_optimal(x) -> c <= 1 - improved_adwords_rate(1) ->
    adwords_ALG(adwords_socs) >= c * adwords_OPT
  by adwords_share, adwords_optimal_above_OPT(x), adwords_OPT_nonneg, improved_adwords_rate, real
