# What Type Decomposition and the LP say of one agent and a set of types, with the Converse Jensen Inequality.
import model/constraints
import notation

var i, j, k, t : nat
var H : set(nat)
var a, b, c, d : real

assume instance
assume allocation(x)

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

lemma whole_load(j, H): j < n ->
    sum t < T. (part(j, H, t) + pair_mass(j, other_types(H), t) / 2) <= sum t < T. sum i < m. x(t, i, j)
proof
  have each(t): t < T -> part(j, H, t) + pair_mass(j, other_types(H), t) / 2 <= sum i < m. x(t, i, j)
  proof
    have part(j, H, t) + part(j, other_types(H), t) = sum i < m. x(t, i, j) by termwise, part, other_types
  qed by part_by_masses(j, other_types(H), t), masses_nonneg(j, other_types(H), t)
qed by termwise, each

assume feasible(x)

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
    have shifted(a, d, b, c): exp(-c) <= b * exp(d - a) -> exp(a - c) <= exp(d) * b by real
    have logarithm(b, c): b <= 0 or exp(b) <= c -> b <= log(max(1, c)) by real
  qed by falls(2 * d - a, 2 * d * (1 - d)), at_the_end(d), shifted(a, 2 * d, 1 - 2 * d + a, 2 * d^2),
         logarithm(a - 2 * d^2, exp(2 * d) * (1 - 2 * d + a))
  have each(t): t < T ->
      sum i < m. [i in H] * max(2 * x(t, i, j) - f(t, i), 0) <= setback(j, H, t) + 2 * part(j, H, t)^2
    by part_by_masses(j, H, t), masses_nonneg(j, H, t), setback, shortfall,
       one_step(one_way_mass(j, H, t), part(j, H, t))
  have sum t < T. sum i < m. [i in H] * max(2 * x(t, i, j) - f(t, i), 0)
       <= sum(range(T), setback(j, H)) + 2 * sum t < T. part(j, H, t)^2 by termwise, each
qed by total_setback(j, H)
