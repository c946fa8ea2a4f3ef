# Every vertex of the polytope is an order (paper, Lemma 47), since it is a mixture of orders.
import polytope

var i, j, k : nat
var r, u : real
var L, K : list(nat)
var S : set(nat)
var z, shift : nat -> real

lemma first_outside(L, k): not k in L -> first(L, k) = 0
  induction L by first, member

assume are_chances

lemma first_nonneg(L, k): (forall j in L. j < d) -> first(L, k) >= 0
  induction L
  base by first
  step i proof
    have i < d and forall j in L. j < d by member
    have 0 <= q(i) <= 1 by are_chances
  qed by first

lemma order_fits(L, S): is_order(L) -> slack(first(L), S) >= 0
  induction L
  base proof
    have sum j < d. [j in S] * first([], j) = 0 by termwise, first
    have absent({j | false}) = 1 by absent, prod_ones
  qed by slack, absent_falls({j | false}, S)
  step i proof
    let others = {j | j in S and j != i}
    let later = sum j < d. [j in others] * first(L, j)
    have i < d and not i in L and is_order(L) by is_order, distinct, member
    have 0 <= q(i) <= 1 by are_chances
    have sum j < d. [j in S] * first(i :: L, j) = sum j < d. [j = i and j in S] * q(i) + (1 - q(i)) * later
      by termwise, first, first_outside(L, i)
    ... = [i in S] * q(i) + (1 - q(i)) * later by sum_at(i, d, fun j. [j = i and j in S] * q(i))
    have 0 <= absent(others) and later <= 1 - absent(others) by ih(others), slack, absent_falls(others, others)
    have later >= 0 by termwise, first_nonneg(L), is_order
    have not i in S -> absent(S) = absent(others) by absent, prod_congruent
    have i in S -> absent(S) = absent({j | j in S or j = i}) by absent, prod_congruent
    have absent({j | j in S or j = i}) = (1 - q(i)) * absent(others) by absent_parts(S, {j | j = i}), absent_one(i)
  qed by slack

note id "lem:lossless-simulation-polytope", lemma 47, line 3647, proof ours,
  "Take the z >= 0 in which each set S of agents has at most the probability that some edge to S exists. Every vertex of
  this polytope comes from an order of some of the agents: each gets the probability that its edge is the first in the
  order to exist. The product of line 3637 is taken over S, not over all agents."
lemma lemma_47(z): is_vertex(z) -> exists L. is_order(L) and forall k < d. z(k) = first(L, k)
proof
  let D = plan(d, z)
  have in_polytope(z) by is_vertex
  have realised: realises(D, z) by plan_realises(z)
  have is_distribution(D) by realised, realises
  have orders(K): possible(D, K) -> is_order(K) by realised, realises
  have means(k): k < d -> E K ~ D. first(K, k) = z(k) by realised, realises
  obtain r, L: (r, L) in D and r > 0 by some_outcome(D)
  have is_order(L) by orders(L), possible
  have r <= 1 by one_outcome(D, r, L, fun K. 1), is_distribution
  let shift(k) = r * (first(L, k) - z(k))
  have entries(k): k < d -> z(k) + shift(k) >= 0 and z(k) - shift(k) >= 0
  proof
    have signs(K): is_order(K) -> first(K, k) >= 0 by first_nonneg(K, k), is_order
    have r * first(L, k) <= z(k) by one_outcome(D, r, L, fun K. first(K, k)), means(k), signs, orders
    have z(k) >= 0 by in_polytope
  qed by signs(L)
  have slacks(S): slack(fun k. z(k) + shift(k), S) >= 0 and slack(fun k. z(k) - shift(k), S) >= 0
  proof
    have E K ~ D. slack(first(K), S) = 1 - absent(S) - E K ~ D. sum k < d. [k in S] * first(K, k) by termwise, slack
    have E K ~ D. sum k < d. [k in S] * first(K, k) = sum k < d. [k in S] * E K ~ D. first(K, k) by termwise
    ... = sum k < d. [k in S] * z(k) by termwise, means
    have E K ~ D. slack(first(K), S) = slack(z, S) by slack
    have fits(K): possible(D, K) -> slack(first(K), S) >= 0 by orders(K), order_fits(K, S)
    have r * slack(first(L), S) <= slack(z, S) by one_outcome(D, r, L, fun K. slack(first(K), S)), fits
    have slack(first(L), S) >= 0 and slack(z, S) >= 0 by order_fits(L, S), in_polytope
    have slack(fun k. z(k) + shift(k), S) = (1 - r) * slack(z, S) + r * slack(first(L), S) by linearity, slack
    have slack(fun k. z(k) - shift(k), S) = (1 + r) * slack(z, S) - r * slack(first(L), S) by linearity, slack
  qed
  have in_polytope(fun k. z(k) + shift(k)) and in_polytope(fun k. z(k) - shift(k)) by in_polytope, entries, slacks
  have extreme: forall one: nat -> real.
      in_polytope(fun j. z(j) + one(j)) -> in_polytope(fun j. z(j) - one(j)) -> forall j < d. one(j) = 0 by is_vertex
  have cancel(u, v: real): u > 0 -> u * v = 0 -> v = 0 by real
  have each(k): k < d -> z(k) = first(L, k) by extreme(shift), cancel(r, first(L, k) - z(k))
qed by witness(L), each
