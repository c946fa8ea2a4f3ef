# From any convergence rate to a competitive ratio (paper, Lemmas 35, 48 and 49).
import adversarial/duality
import adversarial/threshold

var i, j, k, r, s, t, parts : nat
var a, b, d, u, v : real
var g, tail, paid : real -> real
var points : list(real)
var h : nat -> real
var A : adwords_rule

lemma telescoping(t, h): sum s < t. (h(s + 1) - h(s)) = h(t) - h(0)
  induction t by sum, range

lemma level_steps(t, j):
    level_after(0, j) = 0 and level_after(t + 1, j) = level_after(t, j) + x(t, coming(t), j) * bid(coming(t), j)
  by level_after, sum, range

note id "lem:adwords-offline-invariant", lemma 49, line 4096, proof paper,
  "An agent's gain is its budget times the integral of alpha from 0 to its y. Here that integral is defined as
  g(0) - g(y) less the integral `paid` of beta, so only a telescoping sum is proved, for any function `paid` that
  starts at 0."
lemma lemma_49(g, paid, j): paid(0) = 0 -> offline_gain(g, paid, j) = retained(g, paid, level_after(T, j)) * budget(j)
  by offline_gain, telescoping(T, fun t. budget(j) * retained(g, paid, level_after(t, j))), retained, level_steps(0, j)

note id "lem:adwords-objective", lemma 48, line 4087, proof paper,
  "If the OCS keeps the promise of a rate g with g(0) = 1, the expected value is at least the sum of all the gains of
  agents and items. This holds for any function `paid` that starts at 0, and so for the integral of beta."
lemma lemma_48(A, g, paid): g(0) = 1 -> paid(0) = 0 -> keeps_rate(A, g) ->
    adwords_ALG(A) >= sum j < n. offline_gain(g, paid, j) + sum t < T. online_gain(paid, t)
proof
  have each(j): sum t < T. (paid(level_after(t + 1, j)) - paid(level_after(t, j))) = paid(level_after(T, j))
    by telescoping(T, fun t. paid(level_after(t, j))), level_steps(0, j)
  have sum t < T. online_gain(paid, t)
       = sum j < n. budget(j) * sum t < T. (paid(level_after(t + 1, j)) - paid(level_after(t, j)))
    by termwise, online_gain
  ... = sum j < n. budget(j) * paid(level_after(T, j)) by termwise, each
  have sum j < n. offline_gain(g, paid, j) + sum j < n. budget(j) * paid(level_after(T, j))
       = sum j < n. budget(j) * (1 - g(level_after(T, j))) by termwise, lemma_49, retained
qed by keeps_rate

# The integral of beta from 0 to u.
def beta_area(tail, u) = tail(0) - exp(u) * tail(u)

lemma paper_beta_nonneg(points, g, tail, u): is_tail(points, g, tail) -> u in points -> paper_beta(g, tail, u) >= 0
  by paper_beta, real, is_tail

lemma short_move(points, g, tail, u, d): is_tail(points, g, tail) -> u in points -> u + d in points -> d >= 0 ->
    beta_area(tail, u + d) - beta_area(tail, u) >= (d - d^2) * paper_beta(g, tail, u + d)
proof
  have scaled(a, b, v): (exp(-u) - exp(-(u + d))) * v <= a - b ->
      exp(u) * a - exp(u + d) * b >= (1 - exp(-d)) * (v - exp(u + d) * b) by real
  have beta_area(tail, u + d) - beta_area(tail, u) >= (1 - exp(-d)) * paper_beta(g, tail, u + d)
    by beta_area, paper_beta, real, is_tail
qed by paper_beta_nonneg(points, g, tail, u + d), real

lemma short_moves(r, points, g, tail, u, d, v): is_tail(points, g, tail) -> has_falling_beta(points, g, tail) ->
    (forall s < r + 1. u + s * d in points) -> v in points -> 0 <= d <= 1 -> u + r * d <= v ->
    beta_area(tail, u + r * d) - beta_area(tail, u) >= r * (d - d^2) * paper_beta(g, tail, v)
  induction r
  base
  step proof
    have known(s): s < r + 2 -> u + s * d in points
    have d - d^2 >= 0
  qed by short_move(points, g, tail, u + r * d, d), has_falling_beta, known(r + 1)

lemma each_holds(L: list(nat), F: nat -> list(real), k, u): k in L -> u in F(k) -> u in each(L, F)
  induction L by each, member, in_joined

lemma is_passed(parts, t, j, r): t < T -> j < n -> r <= parts ->
    level_after(t, j) + r * (x(t, coming(t), j) * bid(coming(t), j) / parts) in passed(parts)
proof
  let point(s, k, i) = level_after(s, k) + i * (x(s, coming(s), k) * bid(coming(s), k) / parts)
  have point(t, j, r) in each i < parts + 1. [point(t, j, i)] by each_holds, member
  have point(t, j, r) in each k < n. each i < parts + 1. [point(t, k, i)] by each_holds
qed by passed, member, each_holds

lemma level_is_passed(t, parts, j): parts >= 1 -> t <= T -> j < n -> level_after(t, j) in passed(parts)
  induction t
  base by passed, member, level_steps(0, j)
  step proof
    let moved = x(t, coming(t), j) * bid(coming(t), j)
    have level_after(t + 1, j) = level_after(t, j) + parts * (moved / parts) by level_steps(t, j), real
  qed by is_passed(parts, t, j, parts)

assume adversarial
assume instance
assume budgeted
assume allocation(x)

lemma step_within(t, j): t < T -> j < n ->
    x(t, coming(t), j) >= 0 and 0 <= x(t, coming(t), j) * bid(coming(t), j) <= 1
  by bid_within(coming(t), j), sum_term(range(n), j, x(t, coming(t))), allocation, adversarial

lemma level_rises(t, j): t <= T -> j < n -> 0 <= level_after(t, j) <= level_after(T, j)
proof
  have level_after(t, j) >= 0 by termwise, level_after, step_within
qed by level_after, sum_prefix(t, T, fun s. x(s, coming(s), j) * bid(coming(s), j)), step_within

lemma one_move(parts, g, tail, t, j): is_tail(passed(parts), g, tail) -> has_falling_beta(passed(parts), g, tail) ->
    parts >= 1 -> t < T -> j < n -> beta_area(tail, level_after(t + 1, j)) - beta_area(tail, level_after(t, j))
    >= (1 - 1 / parts) * x(t, coming(t), j) * bid(coming(t), j) * paper_beta(g, tail, level_after(t + 1, j))
proof
  let moved = x(t, coming(t), j) * bid(coming(t), j)
  let after = level_after(t + 1, j)
  have cut(a, b): 0 <= a <= 1 -> b >= 1 ->
      0 <= a / b <= 1 and b * (a / b) = a and b * (a / b - (a / b)^2) >= (1 - 1 / b) * a by real
  obtain d: d = moved / parts and 0 <= d <= 1 and parts * d = moved and parts * (d - d^2) >= (1 - 1 / parts) * moved
    by witness(moved / parts), cut(moved, parts), step_within(t, j)
  have after in passed(parts) and level_after(t, j) + parts * d = after by level_is_passed, level_steps(t, j)
  have known(s): s < parts + 1 -> level_after(t, j) + s * d in passed(parts) by is_passed(parts, t, j, s)
  have beta_area(tail, after) - beta_area(tail, level_after(t, j)) >= parts * (d - d^2) * paper_beta(g, tail, after)
    by short_moves(parts, passed(parts), g, tail, level_after(t, j), d, after), known
qed by paper_beta_nonneg(passed(parts), g, tail, after)

note id "balance/item-gain", line 4159,
  "Each item gains at least any agent's bid times that agent's final price, up to a factor as near 1 as we like."
lemma item_gain_at_threshold(parts, g, tail, t, k): is_tail(passed(parts), g, tail) ->
    has_falling_beta(passed(parts), g, tail) -> at_threshold(g, tail) -> parts >= 1 -> t < T ->
    online_gain(beta_area(tail), t) >= 0 and (k < n -> online_gain(beta_area(tail), t)
      >= budget(k) * bid(coming(t), k) * (1 - 1 / parts) * paper_beta(g, tail, level_after(T, k)))
proof
  let near = 1 - 1 / parts
  let worth = sum j < n. x(t, coming(t), j) * margin(g, tail, t, j)
  have each(j): j < n -> budget(j) * (beta_area(tail, level_after(t + 1, j)) - beta_area(tail, level_after(t, j)))
      >= near * x(t, coming(t), j) * margin(g, tail, t, j)
  proof
    let moved = x(t, coming(t), j) * bid(coming(t), j)
    have beta_area(tail, level_after(t + 1, j)) - beta_area(tail, level_after(t, j))
         >= near * moved * paper_beta(g, tail, level_after(t + 1, j))
      by one_move(parts, g, tail, t, j)
  qed by margin, budgeted
  have online_gain(beta_area(tail), t) >= near * worth by termwise, online_gain, each
  have bids(j): j < n -> budget(j) * bid(coming(t), j) >= 0 by budgeted, bid_within(coming(t), j), adversarial
  have signs(j): j < n -> x(t, coming(t), j) * margin(g, tail, t, j) >= 0
  proof
    have paper_beta(g, tail, level_after(t + 1, j)) >= 0 by paper_beta_nonneg, level_is_passed(t + 1, parts, j)
    have margin(g, tail, t, j) >= 0 by margin, bids(j)
  qed by step_within(t, j)
  have worth >= 0 by termwise, signs
  have best_margin: k < n -> w(coming(t), k) > 0 -> worth >= margin(g, tail, t, k)
  proof
    have taken(j): j < n -> x(t, coming(t), j) * margin(g, tail, t, j) >= x(t, coming(t), j) * margin(g, tail, t, k)
      by step_within(t, j), real, at_threshold
    have worth >= margin(g, tail, t, k) * sum j < n. x(t, coming(t), j) by termwise, taken
  qed by at_threshold
  have k < n -> worth >= budget(k) * bid(coming(t), k) * paper_beta(g, tail, level_after(T, k))
  proof
    have w(coming(t), k) <= 0 -> budget(k) * bid(coming(t), k) = 0 by bid_is_cut, w_nonneg, min_is, adversarial
  qed by best_margin, margin, bids(k), has_falling_beta, level_rises(t + 1, k), level_is_passed
qed by real

note id "lem:adwords-competitive", lemma 35, line 2959, proof ours,
  "Let an OCS have a rate g on all y >= 0, with g(0) = 1, that is not negative, does not rise, and has a beta that does
  not rise. Line 792 asks this of g on [0, 1] only, and line 4111 takes the fall of beta for granted. Bids are cut to
  the budget. Rounding any shares that meet Balance's threshold gives at least Gamma times the optimum, where Gamma is 1
  minus the integral of g(z) e^-z. The logic has no limits, so the bound is stated with the factor 1 - 1/k for every k,
  and for any function that lies between the lower and upper sums of that integral. That the threshold exists is no part
  of the claim."
lemma lemma_35(A, g, tail, parts): parts >= 1 -> g(0) = 1 -> is_tail(passed(parts), g, tail) ->
    has_falling_beta(passed(parts), g, tail) -> at_threshold(g, tail) -> keeps_rate(A, g) ->
    adwords_ALG(A) >= (1 - 1 / parts) * Gamma(tail) * adwords_OPT
proof
  let near = 1 - 1 / parts
  let kept(j) = retained(g, beta_area(tail), level_after(T, j))
  let last(j) = paper_beta(g, tail, level_after(T, j))
  have beta_area(tail, 0) = 0 and paper_beta(g, tail, 0) = Gamma(tail) by beta_area, paper_beta, Gamma, real
  have 0 <= near <= 1 by real
  have 0 in passed(parts) and Gamma(tail) >= 0 by passed, member, paper_beta_nonneg(passed(parts), g, tail, 0)
  have agents(j): j < n -> kept(j) >= 0 and near * last(j) >= 0 and kept(j) + near * last(j) >= near * Gamma(tail)
  proof
    have last(j) >= 0 by paper_beta_nonneg(passed(parts), g, tail, level_after(T, j)), level_is_passed(T, parts, j)
    have kept(j) = Gamma(tail) - last(j) by retained, beta_area, paper_beta
  qed by has_falling_beta, level_rises(T, j), level_is_passed(T, parts, j)
  have signs(t): t < T -> online_gain(beta_area(tail), t) >= 0 by item_gain_at_threshold(parts, g, tail, t, 0)
  have sum j < n. offline_gain(g, beta_area(tail), j) = sum j < n. budget(j) * kept(j) by termwise, lemma_49
  have adwords_ALG(A) >= sum j < n. budget(j) * kept(j) + sum t < T. online_gain(beta_area(tail), t)
    by lemma_48(A, g, beta_area(tail))
  ... >= near * Gamma(tail) * adwords_OPT
    by weak_duality(near * Gamma(tail), online_gain(beta_area(tail)), fun j. kept(j), fun j. near * last(j)), agents,
       signs, item_gain_at_threshold
qed
