# From any convergence rate to a competitive ratio (paper, Lemmas 35, 48 and 49).
import adversarial/duality
import adversarial/threshold
import levels

var i, j, k, r, s, t, parts : nat
var a, b, d, u, v : real
var g, tail : real -> real
var points : list(real)
var A : adwords_rule

lemma level_steps(t, j):
    level_after(0, j) = 0 and level_after(t + 1, j) = level_after(t, j) + x(t, coming(t), j) * bid(coming(t), j)
  by level_after, sum, range

note id "balance/area-of-beta", line 4195,
  "From u to v, `beta_area` grows by v - u times beta, up to terms of second order, as its integral does."
lemma area_of_beta(points, g, tail, u, v): is_tail(points, g, tail) -> u in points -> v in points -> u <= v ->
    (1 - exp(u - v)) * paper_beta(g, tail, v) <= beta_area(tail, v) - beta_area(tail, u)
    <= (exp(v - u) - 1) * paper_beta(g, tail, u)
proof
  have low(a, b, d): (exp(-u) - exp(-v)) * d <= a - b -> (1 - exp(u - v)) * (d - exp(v) * b) <= exp(u) * a - exp(v) * b
    by real
  have high(a, b, d): a - b <= (exp(-u) - exp(-v)) * d -> exp(u) * a - exp(v) * b <= (exp(v - u) - 1) * (d - exp(u) * a)
    by real
qed by beta_area, paper_beta, is_tail, low(tail(u), tail(v), g(v)), high(tail(u), tail(v), g(u))

lemma agent_gain(g, tail, j): offline_gain(g, tail, j) = alpha_area(g, tail, level_after(T, j)) * budget(j)
proof
  have alpha_area(g, tail, 0) = 0 by alpha_area, beta_area, real
qed by offline_gain, telescoping(T, fun t. budget(j) * alpha_area(g, tail, level_after(t, j))), level_steps(0, j)

note id "lem:adwords-offline-invariant", lemma 49, line 4096, proof paper,
  "An agent's gain is its budget times `alpha_area` at its y. That is the integral of alpha = -g' - beta: it starts at
  0, and from u to v it grows by g(u) - g(v) less v - u times beta, up to terms of second order. The logic has no
  integral of an unknown function, so these bounds stand for one."
lemma lemma_49(points, g, tail, j): is_tail(points, g, tail) ->
    offline_gain(g, tail, j) = alpha_area(g, tail, level_after(T, j)) * budget(j) and alpha_area(g, tail, 0) = 0
    and forall u in points. forall v in points. u <= v -> g(u) - g(v) - (exp(v - u) - 1) * paper_beta(g, tail, u)
      <= alpha_area(g, tail, v) - alpha_area(g, tail, u) <= g(u) - g(v) - (1 - exp(u - v)) * paper_beta(g, tail, v)
proof
  have alpha_area(g, tail, 0) = 0 by alpha_area, beta_area, real
qed by agent_gain(g, tail, j), alpha_area, area_of_beta(points, g, tail)

note id "lem:adwords-objective", lemma 48, line 4087, proof paper,
  "If the OCS keeps the promise of a rate g with g(0) = 1, the expected value is at least the sum of all the gains of
  agents and items. The gains are the integrals of alpha and beta, as in Lemma 49."
lemma lemma_48(A, g, tail): g(0) = 1 -> keeps_rate(A, g) ->
    adwords_ALG(A) >= sum j < n. offline_gain(g, tail, j) + sum t < T. online_gain(tail, t)
proof
  let paid(t, j) = beta_area(tail, level_after(t, j))
  have each(j): sum t < T. (paid(t + 1, j) - paid(t, j)) = paid(T, j)
    by telescoping(T, fun t. paid(t, j)), level_steps(0, j), beta_area, real
  have sum t < T. online_gain(tail, t) = sum j < n. budget(j) * sum t < T. (paid(t + 1, j) - paid(t, j))
    by termwise, online_gain
  ... = sum j < n. budget(j) * paid(T, j) by termwise, each
  have sum j < n. offline_gain(g, tail, j) + sum j < n. budget(j) * paid(T, j)
       = sum j < n. budget(j) * (1 - g(level_after(T, j))) by termwise, agent_gain, alpha_area
qed by keeps_rate

lemma paper_beta_nonneg(points, g, tail, u): is_tail(points, g, tail) -> u in points -> paper_beta(g, tail, u) >= 0
  by paper_beta, real, is_tail

lemma short_moves(r, points, g, tail, u, d, v): is_tail(points, g, tail) -> has_falling_beta(points, g, tail) ->
    (forall s < r + 1. u + s * d in points) -> v in points -> 0 <= d <= 1 -> u + r * d <= v ->
    beta_area(tail, u + r * d) - beta_area(tail, u) >= r * (d - d^2) * paper_beta(g, tail, v)
  induction r
  base
  step proof
    have known(s): s < r + 2 -> u + s * d in points
    have 0 <= d - d^2 <= 1 - exp(-d) by real
    have beta_area(tail, u + r * d + d) - beta_area(tail, u + r * d) >= (d - d^2) * paper_beta(g, tail, u + r * d + d)
      by area_of_beta(points, g, tail, u + r * d, u + r * d + d), paper_beta_nonneg, known(r + 1)
  qed by has_falling_beta, known(r + 1)

lemma is_passed(parts, t, j, r): t < T -> j < n -> r <= parts ->
    level_after(t, j) + r * (x(t, coming(t), j) * bid(coming(t), j) / parts) in passed(parts)
proof
  let point(s, k, i) = level_after(s, k) + i * (x(s, coming(s), k) * bid(coming(s), k) / parts)
  have point(t, j, r) in each i < parts + 1. [point(t, j, i)] by each_holds, member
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
    online_gain(tail, t) >= 0 and (k < n -> online_gain(tail, t)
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
  have online_gain(tail, t) >= near * worth by termwise, online_gain, each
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
  the budget. Rounding any shares that meet Balance's threshold gives at least (1 - 1/k) Gamma times the optimum, for
  every k. Here Gamma is 1 minus the integral of g(z) e^-z, which is known by its lower and upper sums. Two things are
  not proved: the limit as k grows, which gives the paper's Gamma but which the logic cannot take, and that the
  threshold exists."
lemma lemma_35(A, g, tail, parts): parts >= 1 -> g(0) = 1 -> is_tail(passed(parts), g, tail) ->
    has_falling_beta(passed(parts), g, tail) -> at_threshold(g, tail) -> keeps_rate(A, g) ->
    adwords_ALG(A) >= (1 - 1 / parts) * Gamma(tail) * adwords_OPT
proof
  let near = 1 - 1 / parts
  let kept(j) = alpha_area(g, tail, level_after(T, j))
  let last(j) = paper_beta(g, tail, level_after(T, j))
  have paper_beta(g, tail, 0) = Gamma(tail) by paper_beta, Gamma, real
  have 0 <= near <= 1 by real
  have 0 in passed(parts) and Gamma(tail) >= 0 by passed, member, paper_beta_nonneg(passed(parts), g, tail, 0)
  have agents(j): j < n -> kept(j) >= 0 and near * last(j) >= 0 and kept(j) + near * last(j) >= near * Gamma(tail)
  proof
    have last(j) >= 0 by paper_beta_nonneg(passed(parts), g, tail, level_after(T, j)), level_is_passed(T, parts, j)
    have kept(j) = Gamma(tail) - last(j) by alpha_area, beta_area, paper_beta, Gamma
  qed by has_falling_beta, level_rises(T, j), level_is_passed(T, parts, j)
  have signs(t): t < T -> online_gain(tail, t) >= 0 by item_gain_at_threshold(parts, g, tail, t, 0)
  have sum j < n. offline_gain(g, tail, j) = sum j < n. budget(j) * kept(j) by termwise, agent_gain
  have adwords_ALG(A) >= sum j < n. budget(j) * kept(j) + sum t < T. online_gain(tail, t) by lemma_48(A, g, tail)
  ... >= near * Gamma(tail) * adwords_OPT
    by weak_duality(near * Gamma(tail), online_gain(tail), fun j. kept(j), fun j. near * last(j)), agents,
       signs, item_gain_at_threshold
qed
