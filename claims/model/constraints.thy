# What the constraints of the Stochastic Matching LP say of one agent j and a set H of types. Matching takes all the
# types for H, and Display Ads those of one weight level.
import surrogates

var i, j, t : nat
var a, b, d, z : real
var H, K : set(nat)
var S : nat -> nat -> bool

# A type is heavy for j if j has more than half of it. These are the mass and the allocation of the heavy types in H.
let heavy(t, i, j) = mu(t, i, j) > 1/2
def heavy_f(j, H, t) = sum i < m. [i in H and heavy(t, i, j)] * f(t, i)
def heavy_x(j, H, t) = sum i < m. [i in H and heavy(t, i, j)] * x(t, i, j)

# How far the step t falls short of one in which H brings only pairs. Its logarithm counts like one-way allocation.
def shortfall(j, H, t) = exp(2 * part(j, H, t)) * (1 - 2 * part(j, H, t) + one_way_mass(j, H, t))
def setback(j, H, t) = log(max(1, shortfall(j, H, t)))

note line 1539, "the paper's h: the largest value of exp(2x) (1 - x) for x up to z"
def matching_peak(z) = piecewise(z <= 1/2, exp(2*z) * (1 - z), e/2)

note id "matching/peak", line 1539, "The paper's h(z) bounds exp(2a) (1 - a) for every a up to z, and does not fall."
lemma peak_bounds(a, z): a <= z -> exp(2 * a) * (1 - a) <= matching_peak(z) and matching_peak(a) <= matching_peak(z)
  by matching_peak, real

lemma exp_setback(j, H, t):
    setback(j, H, t) >= 0 and exp(setback(j, H, t)) = if shortfall(j, H, t) > 1 then shortfall(j, H, t) else 1
  by setback, real

assume instance
assume allocation(x)

lemma one_way_of_type(t, i, j): t < T -> i < m -> j < n ->
    f(t, i) * lands(t, i, j, j) = [heavy(t, i, j)] * (2 * x(t, i, j) - f(t, i)) = max(2 * x(t, i, j) - f(t, i), 0)
  by probabilities(t, i, j), max_is, share, mu_facts(t, i, j), f_nonneg(t, i), cases mu(t, i, j) = 1/2

note id "matching/heavy-and-light", line 1432, "The probability of an agent's one-way surrogate, from its heavy types."
lemma heavy_and_light(j, H, t): t < T -> j < n -> one_way_mass(j, H, t) = 2 * heavy_x(j, H, t) - heavy_f(j, H, t)
    and 0 <= heavy_x(j, H, t) <= heavy_f(j, H, t)
    and 0 <= 2 * (part(j, H, t) - heavy_x(j, H, t)) <= 1 - heavy_f(j, H, t)
proof
  have each(i): i < m -> f(t, i) * lands(t, i, j, j) = [heavy(t, i, j)] * (2 * x(t, i, j) - f(t, i))
    by one_way_of_type(t, i, j)
  have sizes(i): i < m -> 0 <= x(t, i, j) <= f(t, i) and (heavy(t, i, j) or 2 * x(t, i, j) <= f(t, i))
    by mu_facts(t, i, j), f_nonneg(t, i), share, share_bounds(t, i, j)
  have one_way_mass(j, H, t) = 2 * heavy_x(j, H, t) - heavy_f(j, H, t) by termwise, one_way_mass, heavy_x, heavy_f, each
  have 0 <= heavy_x(j, H, t) <= heavy_f(j, H, t) by termwise, heavy_x, heavy_f, sizes
  have 0 <= 2 * (part(j, H, t) - heavy_x(j, H, t)) <= sum i < m. f(t, i) - heavy_f(j, H, t)
    by termwise, part, heavy_x, heavy_f, sizes
qed by idle_nonneg(t), idle

lemma shortfall_within(j, H, t): t < T -> j < n ->
    0 <= shortfall(j, H, t) <= exp(2 * heavy_x(j, H, t)) * (1 - heavy_f(j, H, t))
proof
  have light(a, z, d): 0 <= d <= a <= 1 -> 0 <= exp(z + d) * (a - d) <= exp(z) * a by real
qed by shortfall, heavy_and_light(j, H, t),
       light(1 - heavy_f(j, H, t), 2 * heavy_x(j, H, t), 2 * (part(j, H, t) - heavy_x(j, H, t)))

lemma setback_below(j, H, t): t < T -> j < n -> setback(j, H, t) <= part(j, H, t)
proof
  have within(d, a): d >= 0 -> a <= 1 - d -> log(max(1, exp(2 * d) * a)) <= d by real
qed by setback, shortfall, heavy_and_light(j, H, t),
       within(part(j, H, t), 1 - 2 * part(j, H, t) + one_way_mass(j, H, t))

assume feasible(x)

lemma lp_constraint(j, S): j < n ->
    sum t < T. sum i < m. [S(t, i)] * x(t, i, j) <= 1 - prod t < T. (1 - sum i < m. [S(t, i)] * f(t, i))
  by feasible

lemma y_within(j): j < n -> 0 <= y(range(T), j) = sum t < T. sum i < m. x(t, i, j) <= 1
proof
  have prod t < T. (1 - sum i < m. f(t, i)) >= 0 by prod_nonneg, idle_nonneg, idle
qed by lp_constraint(j, fun t, i. true), y_is_load(j), y_nonneg(range(T), j), are_steps_range(T)

note id "matching/heavy-constraint", line 1522,
  "The only use of the LP's subset constraints: they bound the product of the shortfalls over any set of steps."
lemma shortfalls_bound(j, H, K): j < n ->
    prod t < T. (if t in K then shortfall(j, H, t) else 1) <= matching_peak(sum t < T. [t in K] * part(j, H, t))
proof
  let S(t, i) = t in K and i in H and heavy(t, i, j)
  let absent(t) = 1 - sum i < m. [S(t, i)] * f(t, i)
  let taken(t) = sum i < m. [S(t, i)] * x(t, i, j)
  let z = sum(range(T), taken)
  have parts(t): taken(t) = [t in K] * heavy_x(j, H, t) and absent(t) = 1 - [t in K] * heavy_f(j, H, t)
    by termwise, heavy_x, heavy_f
  have each(t): t < T -> 0 <= (if t in K then shortfall(j, H, t) else 1) <= exp(2 * taken(t)) * absent(t)
    by parts(t), shortfall_within(j, H, t), real
  have sum t < T. 2 * taken(t) = 2 * z by termwise
  have prod t < T. (if t in K then shortfall(j, H, t) else 1) <= prod t < T. (exp(2 * taken(t)) * absent(t))
    by prod_below, each
  ... = exp(2 * z) * prod(range(T), absent)
    by prod_times(range(T), fun t. exp(2 * taken(t)), absent), prod_exp(range(T), fun t. 2 * taken(t))
  ... <= exp(2 * z) * (1 - z) by lp_constraint(j, S)
  have smaller(t): t < T -> taken(t) <= [t in K] * part(j, H, t) by parts(t), heavy_and_light(j, H, t)
  have z <= sum t < T. [t in K] * part(j, H, t) by termwise, smaller
qed by peak_bounds(z, sum t < T. [t in K] * part(j, H, t))

note id "display/lp-constraints", line 3563, "By the LP, the setbacks of all steps add up to at most 1 - ln 2."
lemma total_setback(j, H): j < n -> 0 <= sum(range(T), setback(j, H)) <= 1 - log(2)
    and exp(sum(range(T), setback(j, H))) <= matching_peak(sum(range(T), part(j, H)))
proof
  let K = {t | shortfall(j, H, t) > 1}
  let z = sum(range(T), part(j, H))
  have sum t < T. [t in K] * part(j, H, t) <= z by termwise, heavy_and_light
  have exp(sum(range(T), setback(j, H))) = prod t < T. exp(setback(j, H, t)) by prod_exp(range(T), setback(j, H))
  ... = prod t < T. (if t in K then shortfall(j, H, t) else 1) by prod_congruent, exp_setback
  ... <= matching_peak(z) by shortfalls_bound(j, H, K), peak_bounds(sum t < T. [t in K] * part(j, H, t), z)
  have solved(b, a): exp(b) <= matching_peak(a) -> b <= 1 - log(2) by matching_peak, real
  have signs: sum(range(T), setback(j, H)) >= 0 by termwise, exp_setback
qed by solved(sum(range(T), setback(j, H)), z), signs
