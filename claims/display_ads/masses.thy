# What Type Decomposition and the LP say of one agent and a set of types, with the Converse Jensen Inequality.
import model/constraints
import notation

var i, j, k, s, t : nat
var H, K : set(nat)
var a, b, c, d, z : real

# A type is crowded if j has more than half of it. These are the mass and the allocation of the crowded types in H.
let crowded(j, H, t, i) = i in H and mu(t, i, j) > 1/2
def crowded_f(j, H, t) = sum i < m. [crowded(j, H, t, i)] * f(t, i)
def crowded_x(j, H, t) = sum i < m. [crowded(j, H, t, i)] * x(t, i, j)

# How far the step t falls short of one in which H brings only pairs. Its logarithm counts like one-way allocation.
def shortfall(j, H, t) = exp(2 * part(j, H, t)) * (1 - 2 * part(j, H, t) + one_way_mass(j, H, t))
def setback(j, H, t) = log(max(1, shortfall(j, H, t)))

lemma log_of_max(a): log(max(1, a)) >= 0 and exp(log(max(1, a))) = if a > 1 then a else 1
  by real

assume instance
assume allocation(x)

lemma one_way_of_type(t, i, j): t < T -> i < m -> j < n ->
    f(t, i) * lands(t, i, j, j) = [mu(t, i, j) > 1/2] * (2 * x(t, i, j) - f(t, i))
    and f(t, i) * lands(t, i, j, j) = max(2 * x(t, i, j) - f(t, i), 0)
proof
  have f(t, i) >= 0 and f(t, i) * mu(t, i, j) = x(t, i, j) by f_nonneg(t, i), mu_facts(t, i, j)
  have lands(t, i, j, j) = max(2 * mu(t, i, j) - 1, 0) by probabilities(t, i, j), share
  have scaled(a, b): a >= 0 -> a * max(2 * b - 1, 0) = [b > 1/2] * (2 * a * b - a)
      and a * max(2 * b - 1, 0) = max(2 * a * b - a, 0) by max_is, cases b = 1/2
qed by scaled(f(t, i), mu(t, i, j))

note id "display/masses", line 3157,
  "In each step, an agent's allocation from a set of types is the mass of its one-way surrogates and half that of its
  pairs. The one-way part is the sum of (2x - f)^+."
lemma part_by_masses(j, H, t): t < T -> j < n -> part(j, H, t) = one_way_mass(j, H, t) + pair_mass(j, H, t) / 2
    and one_way_mass(j, H, t) = sum i < m. [i in H] * max(2 * x(t, i, j) - f(t, i), 0)
proof
  let partners(i) = sum k < N. [k != j] * (lands(t, i, j, k) + lands(t, i, k, j))
  have each(i): i < m -> x(t, i, j) = f(t, i) * lands(t, i, j, j) + f(t, i) * partners(i) / 2
  proof
    have x(t, i, j) = f(t, i) * share(t, i, j) by share, mu_facts(t, i, j)
  qed by with_partners(t, i, j)
  have part(j, H, t) = one_way_mass(j, H, t) + pair_mass(j, H, t) / 2 by termwise, part, one_way_mass, pair_mass, each
  have positive_part(i): i < m -> max(2 * x(t, i, j) - f(t, i), 0) = f(t, i) * lands(t, i, j, j)
    by one_way_of_type(t, i, j)
qed by termwise, one_way_mass, positive_part

lemma masses_nonneg(j, H, t): t < T -> one_way_mass(j, H, t) >= 0 and pair_mass(j, H, t) >= 0
proof
  have partners(i): sum k < N. [k != j] * (lands(t, i, j, k) + lands(t, i, k, j)) >= 0 by termwise, lands_nonneg
  have pair_mass(j, H, t) >= 0 by termwise, pair_mass, f_nonneg, partners
  have one_way_mass(j, H, t) >= 0 by termwise, one_way_mass, f_nonneg, lands_nonneg
qed

lemma shortfall_below(j, H, t): t < T -> j < n ->
    shortfall(j, H, t) <= exp(2 * crowded_x(j, H, t)) * (1 - crowded_f(j, H, t))
proof
  have each(i): i < m -> f(t, i) * lands(t, i, j, j) = [mu(t, i, j) > 1/2] * (2 * x(t, i, j) - f(t, i))
    by one_way_of_type(t, i, j)
  have one_way_mass(j, H, t) = 2 * crowded_x(j, H, t) - crowded_f(j, H, t)
    by termwise, one_way_mass, crowded_x, crowded_f, each
  have 0 <= crowded_f(j, H, t) <= sum i < m. f(t, i) by termwise, crowded_f, f_nonneg
  have signs(i): i < m -> x(t, i, j) >= 0 by allocation
  have crowded_x(j, H, t) <= part(j, H, t) by termwise, crowded_x, part, signs
  have sparse(a, z, d): 0 <= a <= 1 -> z <= d -> exp(2 * d) * (1 - a - 2 * (d - z)) <= exp(2 * z) * (1 - a) by real
qed by shortfall, idle_nonneg(t), idle, sparse(crowded_f(j, H, t), crowded_x(j, H, t), part(j, H, t))

lemma whole_load(j, H): j < n ->
    sum t < T. (part(j, H, t) + pair_mass(j, other_types(H), t) / 2) <= sum t < T. sum i < m. x(t, i, j)
proof
  have each(t): t < T -> part(j, H, t) + pair_mass(j, other_types(H), t) / 2 <= sum i < m. x(t, i, j)
  proof
    have part(j, H, t) + part(j, other_types(H), t) = sum i < m. x(t, i, j) by termwise, part, other_types
  qed by part_by_masses(j, other_types(H), t), masses_nonneg(j, other_types(H), t)
qed by termwise, each

assume feasible(x)

note id "display/lp-constraints", line 3563,
  "The only use of the LP's subset constraints: the setbacks of all steps add up to at most 1 - ln 2."
lemma total_setback(j, H): j < n -> sum(range(T), setback(j, H)) <= 1 - log(2)
proof
  let S(t, i) = shortfall(j, H, t) > 1 and crowded(j, H, t, i)
  let mass(t) = sum i < m. [S(t, i)] * f(t, i)
  let taken(t) = sum i < m. [S(t, i)] * x(t, i, j)
  let all_taken = sum(range(T), taken)
  have each(t): t < T -> 0 <= exp(setback(j, H, t)) <= exp(2 * taken(t)) * (1 - mass(t))
  proof
    have taken(t) = [shortfall(j, H, t) > 1] * crowded_x(j, H, t) by termwise, crowded_x
    have mass(t) = [shortfall(j, H, t) > 1] * crowded_f(j, H, t) by termwise, crowded_f
    have exp(0) = 1 by real
  qed by setback, log_of_max(shortfall(j, H, t)), shortfall_below(j, H, t)
  have exp(sum(range(T), setback(j, H))) = prod t < T. exp(setback(j, H, t)) by prod_exp(range(T), setback(j, H))
  ... <= exp(2 * all_taken) * (1 - all_taken) by lp_product(j, S, fun t. exp(setback(j, H, t))), each
  have peak(z): exp(2 * z) * (1 - z) <= e/2 by real
  have logarithm(b): exp(b) <= e/2 -> b <= 1 - log(2) by real
qed by peak(all_taken), logarithm(sum(range(T), setback(j, H)))

note id "lem:discrete-converse-jensen", lemma 46, line 3570, proof ours,
  "For an allocation that satisfies the Stochastic Matching LP, an agent and any set of types, the sum of (2x - f)^+ is
  at most 1 - ln 2 plus twice the sum of the squares of the agent's allocation in each step."
lemma lemma_46(j, H): j < n -> sum t < T. sum i < m. [i in H] * max(2 * x(t, i, j) - f(t, i), 0)
    <= 1 - log(2) + 2 * sum t < T. part(j, H, t)^2
proof
  have one_step(a, d): d >= 0 -> a <= d -> a - 2 * d^2 <= log(max(1, exp(2 * d) * (1 - 2 * d + a)))
  proof
    have falls(b, c): 0 <= b <= c -> (1 - c) * exp(c) <= (1 - b) * exp(b) by real
    have at_the_end(d): d >= 0 -> exp(-2 * d^2) <= (1 - 2 * d * (1 - d)) * exp(2 * d * (1 - d)) by real
    have shifted(a, d, c): exp(-c) <= (1 - 2 * d + a) * exp(2 * d - a) -> exp(a - c) <= exp(2 * d) * (1 - 2 * d + a)
      by real
    have logarithm(b, c): b <= 0 or exp(b) <= c -> b <= log(max(1, c)) by real
  qed by falls(2 * d - a, 2 * d * (1 - d)), at_the_end(d), shifted(a, d, 2 * d^2),
         logarithm(a - 2 * d^2, exp(2 * d) * (1 - 2 * d + a))
  have each(t): t < T ->
      sum i < m. [i in H] * max(2 * x(t, i, j) - f(t, i), 0) <= setback(j, H, t) + 2 * part(j, H, t)^2
    by part_by_masses(j, H, t), masses_nonneg(j, H, t), setback, shortfall,
       one_step(one_way_mass(j, H, t), part(j, H, t))
  have sum t < T. sum i < m. [i in H] * max(2 * x(t, i, j) - f(t, i), 0)
       <= sum(range(T), setback(j, H)) + 2 * sum t < T. part(j, H, t)^2 by termwise, each
qed by total_setback(j, H)
