# The right sides of both LPs' constraints are submodular. The paper's Lemmas 2 and 32 rest on this.
import adwords/instance
import model/arrivals
import levels

var i, j, s, t : nat
var S, R : nat -> nat -> bool
var types : nat -> nat

let meet(S, R) = fun t, i. S(t, i) and R(t, i)
let union(S, R) = fun t, i. S(t, i) or R(t, i)

# The probability that no step before t brings a type in S.
def none_in(t, S) = prod s < t. (1 - sum i < m. [S(s, i)] * f(s, i))

assume instance

note id "lp/matching-submodular", line 741, "The right side of the Stochastic Matching LP's constraints is submodular."
lemma matching_submodular(S, R):
    (1 - none_in(T, S)) + (1 - none_in(T, R)) >= (1 - none_in(T, meet(S, R))) + (1 - none_in(T, union(S, R)))
proof
  have ordered(t): t <= T -> 0 <= none_in(t, union(S, R)) <= none_in(t, S) and none_in(t, union(S, R)) <= none_in(t, R)
      and none_in(t, S) + none_in(t, R) <= none_in(t, meet(S, R)) + none_in(t, union(S, R))
    induction t
    base by none_in, prod, range
    step proof
      let mass(S) = sum i < m. [S(t, i)] * f(t, i)
      have mass(S) + mass(R) = mass(meet(S, R)) + mass(union(S, R)) by termwise
      have mass(S) <= mass(union(S, R)) and mass(R) <= mass(union(S, R)) <= sum i < m. f(t, i) by termwise, f_nonneg
      have mass(union(S, R)) <= 1 by idle_nonneg(t), idle
      have next(S): none_in(t + 1, S) = (1 - mass(S)) * none_in(t, S) by none_in, prod, range
    qed by next(S), next(R), next(meet(S, R)), next(union(S, R))
qed by ordered(T)

note id "lp/adwords-submodular", line 2698, "The right side of the Stochastic AdWords LP's constraints is submodular."
lemma adwords_submodular(j, S, R): j < n -> v_bar(j, S) + v_bar(j, R) >= v_bar(j, meet(S, R)) + v_bar(j, union(S, R))
proof
  let bids(types, S) = sum t < T. [types(t) < m and S(t, types(t))] * w(types(t), j)
  let paid(types, S) = min(bids(types, S), budget(j))
  have each(types): paid(types, S) + paid(types, R) >= paid(types, meet(S, R)) + paid(types, union(S, R))
  proof
    have bids(types, S) + bids(types, R) = bids(types, meet(S, R)) + bids(types, union(S, R)) by termwise
    have bids(types, meet(S, R)) <= bids(types, S) and bids(types, meet(S, R)) <= bids(types, R) by termwise, w_nonneg
  qed by min_is
qed by termwise, v_bar, each, history_distribution(T)
