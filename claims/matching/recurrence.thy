# The probability that a set of agents stays unmatched (paper, Lemmas 12 to 14).
# The steps may come in any order. The dummy counts as an agent, and the allocation may break the LP.
import model/surrogates
import socs

var i, j, k, r, t : nat
var a, b, c : real
var past : list(nat)
var M, S : set(nat)
var G : set(nat) -> real
var g, h : nat -> nat -> real

# u(past, S) is the probability that no agent of S is matched in these steps, and load(past, S) is its allocation.
def avoids(S, M) = forall j < N. not (j in S and j in M)
def u(past, S) = E M ~ matched(past, socs). [avoids(S, M)]
def load(past, S) = sum j < N. [j in S] * y(past, j)

# The probabilities of a one-way surrogate in S and of a pair within S; and a sum over the pairs that leave S.
def alone(t, S) = sum j < N. [j in S] * single(t, j)
def inside(t, S) = sum j, k < N. [j < k and j in S and k in S] * pair(t, j, k)
def crossing(t, S, g) = sum j, k < N. [j in S and not k in S] * pair(t, j, k) * g(j, k)
def missed(t, S) = 1 - alone(t, S) - inside(t, S) - crossing(t, S, fun j, k. 1)

law E_select(past, M, j, k, gain: nat -> real): E(select(past, M, j, k), gain)
    = if j in M then gain(k) else if k in M then gain(j)
      else chance(past, j, k) * gain(j) + chance(past, k, j) * gain(k)
  by select, E, sum, surely

lemma chance_facts(past, j, k): chance(past, j, k) >= 0 and chance(past, j, k) + chance(past, k, j) = 1
    and chance(past, j, k) <= exp(y(past, j) - y(past, k)) / 2
  by chance, real

lemma avoids_more(S, M, k): k < N -> (avoids(S, insert(M, k)) <-> avoids(S, M) and not k in S)
  by avoids, insert

lemma more_avoids(S, M, k): k < N -> (avoids(insert(S, k), M) <-> avoids(S, M) and not k in M)
  by avoids, insert

lemma avoids_member(k, S, M): k < N -> avoids(S, M) -> k in S -> not k in M
  by avoids

note "The bound for the larger set, times the chance c that the pair chooses k and spares j, no longer depends on k."
lemma one_leaving(S, j, k, z: nat -> real, v: real, c, b): k < N -> not k in S -> 0 <= c <= exp(z(k) - z(j)) / 2 ->
    v <= exp(-sum i < N. [i in insert(S, k)] * z(i)) -> exp(-sum i < N. [i in S] * z(i) - z(j)) <= b -> v * c <= b / 2
proof
  let total = sum i < N. [i in S] * z(i)
  have sum i < N. [i in insert(S, k)] * z(i) = total + sum i < N. [i = k] * z(i) by termwise, insert
  ... = total + z(k) by sum_at(k, N, fun i. [i = k] * z(i))
  have v * c <= exp(-total - z(k)) * exp(z(k) - z(j)) / 2
  ... = exp(-total - z(j)) / 2 by real
qed

lemma within_set(t, S): sum j, k < N. [j in S and k in S] * drawn(t, j, k) = alone(t, S) + inside(t, S)
proof
  let B(j, k) = [j in S and k in S] * drawn(t, j, k)
  have sum j < N. B(j, j) = alone(t, S) by termwise, alone, single
  have sum j, k < N. [j < k] * (B(j, k) + B(k, j)) = inside(t, S) by termwise, inside, pair
qed by sum_folded(N, B)

lemma leaving_set(t, S, g): crossing(t, S, g)
    = sum j, k < N. drawn(t, j, k) * ([j in S and not k in S] * g(j, k) + [k in S and not j in S] * g(k, j))
proof
  let B(j, k) = [j in S and not k in S] * g(j, k)
  have crossing(t, S, g) = sum j, k < N. drawn(t, j, k) * B(j, k) + sum j, k < N. drawn(t, k, j) * B(j, k)
    by termwise, crossing, pair
  ... = sum j, k < N. drawn(t, j, k) * B(j, k) + sum j, k < N. drawn(t, j, k) * B(k, j)
    by sum_sum_swap(range(N), range(N), fun j, k. drawn(t, k, j) * B(j, k))
  ... = sum j, k < N. drawn(t, j, k) * (B(j, k) + B(k, j)) by termwise
qed

assume instance
assume allocation(x)

note "The SOCS answers each arrival with a probability distribution over the agents."
lemma socs_distribution(past, t, M, i): t < T -> i < m -> is_distribution(socs(past, t, M, i))
proof
  have each(j, k): is_distribution(select(past, M, j, k))
    by is_distribution, select, surely, member, E, sum, chance_facts(past, j, k), chance_facts(past, k, j)
qed by socs, draw_distribution, surrogate_distribution(t, i), each

lemma matched_distribution(past): are_steps(past) -> is_distribution(matched(past, socs))
  induction past
  base by matched, surely_distribution
  step t by matched, are_steps_next, draw_distribution, step_distribution, image_distribution, socs_distribution

note id "matching/bookkeeping", line 3964,
  "The ways in which a step can meet a set have total probability 1, and Lemma 4 adds up over the set."
lemma masses(t, S): t < T ->
    missed(t, S) = idle(t) + sum j, k < N. [not j in S and not k in S] * drawn(t, j, k) and missed(t, S) >= 0
    and sum j < N. [j in S] * dy(t, j) = alone(t, S) + inside(t, S) + crossing(t, S, fun j, k. 1) / 2
proof
  let both = sum j, k < N. [j in S and k in S] * drawn(t, j, k)
  let one = sum j, k < N. drawn(t, j, k) * ([j in S and not k in S] + [k in S and not j in S])
  let neither = sum j, k < N. [not j in S and not k in S] * drawn(t, j, k)
  have sum j, k < N. drawn(t, j, k) = both + one + neither by termwise
  have neither >= 0 by termwise, drawn_nonneg
  have sum j < N. [j in S] * dy(t, j) = 1/2 * sum j < N. [j in S] * sum k < N. pair(t, j, k) by termwise, dy_by_pairs
  ... = 1/2 * sum j, k < N. [j in S] * drawn(t, j, k) + 1/2 * sum j, k < N. [j in S] * drawn(t, k, j) by termwise, pair
  ... = 1/2 * sum j, k < N. [j in S] * drawn(t, j, k) + 1/2 * sum j, k < N. [k in S] * drawn(t, j, k)
    by sum_sum_swap(range(N), range(N), fun j, k. [j in S] * drawn(t, k, j))
  ... = both + one / 2 by termwise
qed by missed, within_set(t, S), leaving_set(t, S, fun j, k. 1), drawn_total(t), idle_nonneg(t)

lemma crossing_below(t, S, g, c, h): t < T -> (forall j, k < N. j in S -> not k in S -> g(j, k) <= c * h(j, k)) ->
    crossing(t, S, g) <= c * crossing(t, S, h)
proof
  have signs(j, k): pair(t, j, k) >= 0 by pair, drawn_nonneg(t, j, k), drawn_nonneg(t, k, j)
qed by termwise, crossing, signs

assume on_edges(x)

lemma one_step(t, past, G): t < T -> E(matched(t :: past, socs), G) = idle(t) * E(matched(past, socs), G)
    + sum j, k < N. drawn(t, j, k) * E M ~ matched(past, socs). E r ~ select(past, M, j, k). G(insert(M, r))
proof
  let after(M) = fun (j, k). E r ~ select(past, M, j, k). G(insert(M, r))
  let placed(M, i) = E j ~ socs(past, t, M, i). G(if j = n or w(i, j) > 0 then insert(M, j) else M)
  have along(M, i): i < m -> placed(M, i) = E(surrogate(t, i), after(M))
  proof
    let checked(j, k) = E r ~ select(past, M, j, k). G(if r = n or w(i, r) > 0 then insert(M, r) else M)
    have placed(M, i) = sum j, k < N. lands(t, i, j, k) * checked(j, k) by socs, E_surrogate
    ... = sum j, k < N. lands(t, i, j, k) * after(M, (j, k)) by termwise, along_edges
  qed by E_surrogate
  have E(matched(t :: past, socs), G)
       = E M ~ matched(past, socs). E i ~ arrival(t). (if i = m then G(M) else E(surrogate(t, i), after(M)))
    by termwise, matched, along, arriving_types(t)
  ... = E M ~ matched(past, socs). (idle(t) * G(M) + sum j, k < N. drawn(t, j, k) * after(M, (j, k)))
    by termwise, E_drawn(t)
  ... = idle(t) * E(matched(past, socs), G) + sum j, k < N. drawn(t, j, k) * E M ~ matched(past, socs). after(M, (j, k))
    by termwise
qed

lemma recurrence(t, past, S): t < T ->
    u(t :: past, S) = missed(t, S) * u(past, S) + crossing(t, S, fun j, k. u(past, insert(S, k)) * chance(past, k, j))
proof
  let stays(j, k) = E M ~ matched(past, socs). E r ~ select(past, M, j, k). [avoids(S, insert(M, r))]
  let other(j, k) = u(past, insert(S, k)) * chance(past, k, j)
  let leaving(j, k) = [j in S and not k in S] * other(j, k) + [k in S and not j in S] * other(k, j)
  have each(j, k): j < N -> k < N -> stays(j, k) = [not j in S and not k in S] * u(past, S) + leaving(j, k)
    by termwise, u, avoids_more, more_avoids, avoids_member(j), avoids_member(k), chance_facts(past, j, k)
  have sum j, k < N. drawn(t, j, k) * stays(j, k)
       = u(past, S) * sum j, k < N. [not j in S and not k in S] * drawn(t, j, k)
         + sum j, k < N. drawn(t, j, k) * leaving(j, k)
    by termwise, each
  have u(t :: past, S) = idle(t) * u(past, S) + sum j, k < N. drawn(t, j, k) * stays(j, k)
    by u, one_step(t, past, fun M. [avoids(S, M)])
qed by masses(t, S), leaving_set(t, S, other)

lemma am_gm(t, past, S): t < T -> are_steps(past) ->
    u(t :: past, S) <= missed(t, S) * u(past, S)
      + 1/2 * crossing(t, S, fun j, k. u(past, insert(S, k)) * exp(y(past, k) - y(past, j)))
proof
  have signs(S): u(past, S) >= 0 by termwise, u, matched_distribution(past)
  have each(j, k): u(past, insert(S, k)) * chance(past, k, j)
      <= 1/2 * u(past, insert(S, k)) * exp(y(past, k) - y(past, j))
    by signs(insert(S, k)), chance_facts(past, k, j)
qed by recurrence(t, past, S), each,
       crossing_below(t, S, fun j, k. u(past, insert(S, k)) * chance(past, k, j), 1/2,
                      fun j, k. u(past, insert(S, k)) * exp(y(past, k) - y(past, j)))

note "Lemma 12, with a bound put in for each larger set."
lemma with_bounds(t, past, S, b): t < T ->
    (forall k < N. u(past, insert(S, k)) <= exp(-load(past, insert(S, k)))) ->
    (forall j < N. j in S -> exp(-load(past, S) - y(past, j)) <= b) ->
    u(t :: past, S) <= missed(t, S) * u(past, S) + b / 2 * crossing(t, S, fun j, k. 1)
proof
  let g(j, k) = u(past, insert(S, k)) * chance(past, k, j)
  have each(j, k): j < N -> k < N -> j in S -> not k in S -> g(j, k) <= b / 2
    by one_leaving(S, j, k, y(past), u(past, insert(S, k)), chance(past, k, j), b), load, chance_facts(past, k, j)
qed by recurrence(t, past, S), crossing_below(t, S, g, b / 2, fun j, k. 1), each

lemma baseline(past, S): are_steps(past) -> u(past, S) <= exp(-load(past, S))
  induction past
  base proof
    have load([], S) = 0 by termwise, load, y, sum
    have u([], S) = 1 by u, matched, avoids
  qed by real
  step t proof
    let b = exp(-load(past, S))
    let d = sum j < N. [j in S] * dy(t, j)
    have t < T and are_steps(past) by are_steps_next
    have smaller(j): exp(-load(past, S) - y(past, j)) <= b by y_nonneg(past, j), real
    have u(t :: past, S) <= missed(t, S) * u(past, S) + b / 2 * crossing(t, S, fun j, k. 1)
      by with_bounds(t, past, S, b), ih, smaller
    ... <= missed(t, S) * b + b / 2 * crossing(t, S, fun j, k. 1) by masses(t, S)
    ... = b * (1 - d) by masses(t, S), missed
    have tangent(a, c): exp(-a) * (1 - c) <= exp(-a - c) by real
    have load(t :: past, S) = load(past, S) + d by termwise, load, y_next(t, past)
  qed by tangent(load(past, S), d)

# The paper's own statements are about the steps in their listed order.

note id "lem:general-ocs-recurrence", lemma 12, line 1367, proof paper,
  "A set stays unmatched through a step if the surrogate misses it, or is a pair with one end j in it whose other end k
  is still unmatched and is chosen."
lemma lemma_12(t, S): t < T -> u(range(t + 1), S)
    = missed(t, S) * u(range(t), S) + crossing(t, S, fun j, k. u(range(t), insert(S, k)) * chance(range(t), k, j))
  by range, recurrence(t, range(t), S)

note id "lem:general-ocs-recurrence-am-gm", lemma 13, line 1383, proof paper,
  "In Lemma 12, the probability of choosing k over j is at most exp(yk - yj) / 2."
lemma lemma_13(t, S): t < T -> u(range(t + 1), S) <= missed(t, S) * u(range(t), S)
    + 1/2 * crossing(t, S, fun j, k. u(range(t), insert(S, k)) * exp(y(range(t), k) - y(range(t), j)))
  by range, am_gm(t, range(t), S), are_steps_range(t)

note id "lem:matching-ocs-basic", lemma 14, line 1400, proof paper,
  "At any time, a set of agents is wholly unmatched with probability at most exp(-y), where y is its allocation so far."
lemma lemma_14(t, S): t <= T -> u(range(t), S) <= exp(-sum j < N. [j in S] * y(range(t), j))
  by baseline(range(t), S), are_steps_range(t), load
