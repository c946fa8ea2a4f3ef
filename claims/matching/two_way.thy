# The two-way SOCS (paper, Theorem 5 and Lemmas 6 to 8). It is the general one, on instances that bring only pairs.
import one_agent

var i, j, k, t : nat
var d, v, z : real
var past : list(nat)
var S : set(nat)

# No agent, nor the dummy, has more than half of a type. A type with the shares 1/2 and 1/2 is the paper's pair.
def two_way = forall t < T. forall i < m. forall j < N. f(t, i) = 0 or share(t, i, j) <= 1/2

# The probability that nothing arrives, or a pair outside S.
def outside(t, S) = idle(t) + inside(t, {j | not j in S})

note line 1069, "the rate of Theorem 5, for pairs alone"
def two_way_rate(z) = (1 + z) * exp(-2*z)

assume instance
assume allocation(x)
assume on_edges(x)
assume two_way

lemma no_one_way(t, j): t < T -> j < N -> single(t, j) = 0
proof
  have each(i): i < m -> f(t, i) * lands(t, i, j, j) = 0
  proof
    have f(t, i) = 0 or share(t, i, j) <= 1/2 by two_way
    have none(d): d <= 1/2 -> max(2 * d - 1, 0) = 0 by real
  qed by probabilities(t, i, j), none(share(t, i, j))
qed by termwise, single, drawn, each

lemma missed_is_outside(t, S): t < T -> missed(t, S) = outside(t, S)
proof
  have alone(t, {j | not j in S}) = 0 by termwise, alone, no_one_way
qed by outside, masses(t, S), within_set(t, {j | not j in S})

note id "lem:ocs-recurrence", lemma 6, line 1081, proof paper,
  "A set stays unselected through a step if nothing arrives or the pair misses it, or if the pair has one end j in it
  and the other end k is still unselected and is chosen. The weights exp(2y) count the earlier steps."
lemma lemma_6(t, S): t < T -> u(range(t + 1), S)
    = outside(t, S) * u(range(t), S) + crossing(t, S, fun j, k. u(range(t), insert(S, k)) * chance(range(t), k, j))
  by lemma_12(t, S), missed_is_outside(t, S)

note id "lem:ocs-recurrence-am-gm", lemma 7, line 1116, proof paper,
  "In Lemma 6, the probability of choosing k over j is at most exp(yk - yj) / 2."
lemma lemma_7(t, S): t < T -> u(range(t + 1), S) <= outside(t, S) * u(range(t), S)
    + 1/2 * crossing(t, S, fun j, k. u(range(t), insert(S, k)) * exp(y(range(t), k) - y(range(t), j)))
  by lemma_13(t, S), missed_is_outside(t, S)

note id "lem:ocs-basic", lemma 8, line 1128, proof paper,
  "At any time, a set of agents is wholly unselected with probability at most exp(-y), where y is its allocation so far.
  The weights exp(2y) count the earlier steps."
lemma lemma_8(t, S): t <= T -> u(range(t), S) <= exp(-sum j < N. [j in S] * y(range(t), j))
  by lemma_14(t, S)

lemma excess_below_y(past, j): are_steps(past) -> j < n -> excess(past, j) <= y(past, j)
  induction past
  base by excess_at_first(j), y, sum
  step t proof
    have t < T and are_steps(past) by are_steps_next
    have tangent(d): exp(2 * d) * (1 - 2 * d) <= 1 by real
    have 0 <= growth(t, j) <= 1
      by shortfall_within(j, all_types, t), shortfall, of_all_types(t, j), no_one_way(t, j), tangent(dy(t, j))
    have growth(t, j) * excess(past, j) <= growth(t, j) * y(past, j) <= y(past, j) by y_nonneg(past, j)
  qed by excess_next(t, past, j), y_next(t, past, j)

note id "thm:stochastic-ocs", theorem 5, line 1065, proof paper,
  "If only pairs arrive, an agent with allocation y stays unselected with probability at most (1 + y) exp(-2y). The
  weights exp(2y) count the earlier steps, as in the paper's proof; its box also counts the current one."
theorem theorem_5(j): j < n -> unmatched(range(T), j) <= two_way_rate(y(range(T), j))
proof
  have solved(v, z): v * exp(2 * z) - 1 <= z -> v <= two_way_rate(z) by two_way_rate, real
qed by excess_below_y(range(T), j), are_steps_range(T), excess, solved(unmatched(range(T), j), y(range(T), j))
