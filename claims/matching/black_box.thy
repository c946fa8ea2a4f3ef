# The plain reduction to the two-way SOCS, and its ratio (paper, Section 4.2). The paper only sketches this argument.
import two_way

var i, j, k, r, s, t : nat
var a, b, v, z : real
var M, K, R, S : set(nat)
var G : set(nat) -> real
var H : set(nat) -> set(nat) -> real

constant black_box_ratio = 0.688

# The two-way SOCS sees the pairs alone, so its weights count only their allocation.
def one_way(t, j) = sum s < t. single(s, j)
def by_pairs(t, j) = y(range(t), j) - one_way(t, j)
def odds(t, j, k) = exp(2 * by_pairs(t, j)) / (exp(2 * by_pairs(t, j)) + exp(2 * by_pairs(t, k)))
def pick(t, M, j, k) =
  if j in M then surely(k) else if k in M then surely(j) else [(odds(t, j, k), j), (odds(t, k, j), k)]

# After t steps: the agents that it has selected, and those whose one-way surrogate has come.
def reduced(0): dist(set(nat) * set(nat)) = surely(({j | false}, {j | false}))
  | reduced(t + 1) = draw (M, K) ~ reduced(t). draw i ~ arrival(t). if i = m then surely((M, K))
      else draw (j, k) ~ surrogate(t, i). if j = k then surely((M, insert(K, j)))
      else draw r ~ pick(t, M, j, k). surely((insert(M, r), K))

def passed_over(j) = E (M, K) ~ reduced(T). [not j in M and not j in K]
def never_picked(j) = E (M, K) ~ reduced(T). [not j in M]
def calm(j) = prod t < T. (1 - single(t, j))

note line 1287, "the rate of the plain reduction to pairs, when one-way types bring at most 1 - ln 2"
def black_box_rate(z) = (1 + max(z - 1 + log(2), 0)) * exp(-z - max(z - 1 + log(2), 0))

# The mean of G after the surrogate (j, k), and after the whole step t.
def answered(t, G, M, j, k) = if j = k then G(M) else E r ~ pick(t, M, j, k). G(insert(M, r))
let next(t, G, M) = idle(t) * G(M) + sum j, k < N. drawn(t, j, k) * answered(t, G, M, j, k)

def within(M, R) = forall r in M. r in R
def falls(G) = forall M, R. within(M, R) -> G(R) <= G(M)

# The probability that no agent of S is selected in t steps.
def unpicked(t, S) = E (M, K) ~ reduced(t). [avoids(S, M)]

law E_pick(t, M, j, k, g: nat -> real): E(pick(t, M, j, k), g)
    = if j in M then g(k) else if k in M then g(j) else odds(t, j, k) * g(j) + odds(t, k, j) * g(k)
  by pick, E, sum, surely

lemma odds_facts(t, j, k): odds(t, j, k) >= 0 and odds(t, j, k) + odds(t, k, j) = 1
    and odds(t, j, k) <= exp(by_pairs(t, j) - by_pairs(t, k)) / 2
  by odds, real

lemma by_pairs_next(t, j): by_pairs(0, j) = 0 and by_pairs(t + 1, j) = by_pairs(t, j) + dy(t, j) - single(t, j)
  by by_pairs, y, one_way, sum, range

let after(t, H, M, K, j, k) = if j = k then H(M, insert(K, j)) else E r ~ pick(t, M, j, k). H(insert(M, r), K)

lemma reduced_next(t, H): E (M, K) ~ reduced(t + 1). H(M, K)
    = E (M, K) ~ reduced(t). (idle(t) * H(M, K) + sum j, k < N. drawn(t, j, k) * after(t, H, M, K, j, k))
proof
  have each(M, K): E i ~ arrival(t). (if i = m then H(M, K) else E (j, k) ~ surrogate(t, i). after(t, H, M, K, j, k))
      = idle(t) * H(M, K) + sum j, k < N. drawn(t, j, k) * after(t, H, M, K, j, k)
    by E_drawn(t, H(M, K), fun (j, k). after(t, H, M, K, j, k))
qed by termwise, reduced, each

assume instance
assume allocation(x)

lemma reduced_distribution(t): t <= T -> is_distribution(reduced(t))
  induction t
  base by reduced, surely_distribution
  step proof
    have picks(M, j, k): is_distribution(pick(t, M, j, k))
      by is_distribution, pick, surely, member, E, sum, odds_facts(t, j, k), odds_facts(t, k, j)
    have each(M, K, j, k): is_distribution(
        if j = k then surely((M, insert(K, j))) else draw r ~ pick(t, M, j, k). surely((insert(M, r), K)))
      by surely_distribution, image_distribution, picks(M, j, k)
  qed by reduced, draw_distribution, step_distribution, surrogate_distribution(t), each

lemma single_at_most_1(t, j): t < T -> j < n -> single(t, j) <= 1
  by heavy_and_light(j, all_types, t), of_all_types(t, j)

note "As in Lemma 14, with the one-way surrogates set aside."
lemma pairs_step(t, S, b): t < T ->
    (forall k < N. unpicked(t, insert(S, k)) <= exp(-sum i < N. [i in insert(S, k)] * by_pairs(t, i))) ->
    (forall j < N. j in S -> exp(-sum i < N. [i in S] * by_pairs(t, i) - by_pairs(t, j)) <= b) ->
    unpicked(t + 1, S) <= (missed(t, S) + alone(t, S)) * unpicked(t, S) + b / 2 * crossing(t, S, fun j, k. 1)
proof
  let stays(j, k) = E (M, K) ~ reduced(t). answered(t, fun M. [avoids(S, M)], M, j, k)
  let other(j, k) = unpicked(t, insert(S, k)) * odds(t, k, j)
  let leaving(j, k) = [j in S and not k in S] * other(j, k) + [k in S and not j in S] * other(k, j)
  have each(j, k): j < N -> k < N ->
      stays(j, k) = ([not j in S and not k in S] + [j = k and j in S]) * unpicked(t, S) + leaving(j, k)
    by termwise, answered, unpicked, avoids_more, more_avoids, avoids_member(j), avoids_member(k), odds_facts(t, j, k)
  let one_ways = sum j, k < N. [j = k and j in S] * drawn(t, j, k)
  have one_ways = alone(t, S) by termwise, alone, single, sum_at
  have unpicked(t + 1, S) = E (M, K) ~ reduced(t). next(t, fun M. [avoids(S, M)], M)
    by unpicked, reduced_next(t, fun M, K. [avoids(S, M)]), answered
  ... = idle(t) * unpicked(t, S) + sum j, k < N. drawn(t, j, k) * stays(j, k) by termwise, unpicked
  have sum j, k < N. drawn(t, j, k) * stays(j, k) = sum j, k < N. drawn(t, j, k) * leaving(j, k)
       + unpicked(t, S) * (one_ways + sum j, k < N. [not j in S and not k in S] * drawn(t, j, k)) by termwise, each
  have small(j, k): j < N -> k < N -> j in S -> not k in S -> other(j, k) <= b / 2
    by one_leaving(S, j, k, by_pairs(t), unpicked(t, insert(S, k)), odds(t, k, j), b), odds_facts(t, k, j)
qed by masses(t, S), leaving_set(t, S, other), crossing_below(t, S, other, b / 2, fun j, k. 1), small

lemma by_pairs_nonneg(t, j): t <= T -> j < N -> by_pairs(t, j) >= 0
  induction t by by_pairs_next(t, j), single_within(t, j)

lemma pairs_baseline(t, S): t <= T -> unpicked(t, S) <= exp(-sum i < N. [i in S] * by_pairs(t, i))
  induction t
  base proof
    have sum i < N. [i in S] * by_pairs(0, i) = 0 by termwise, by_pairs_next(0)
  qed by unpicked, reduced, real
  step proof
    let z = sum i < N. [i in S] * by_pairs(t, i)
    let d = sum i < N. [i in S] * dy(t, i) - alone(t, S)
    have smaller(j): j < N -> exp(-z - by_pairs(t, j)) <= exp(-z) by by_pairs_nonneg(t, j), real
    have alone(t, S) >= 0 by termwise, alone, single_within
    have unpicked(t + 1, S) <= (missed(t, S) + alone(t, S)) * unpicked(t, S) + exp(-z) / 2 * crossing(t, S, fun j, k. 1)
      by pairs_step(t, S, exp(-z)), ih, smaller
    ... <= (missed(t, S) + alone(t, S)) * exp(-z) + exp(-z) / 2 * crossing(t, S, fun j, k. 1) by masses(t, S)
    ... = exp(-z) * (1 - d) by masses(t, S), missed
    have tangent(a, v): exp(-a) * (1 - v) <= exp(-a - v) by real
    have sum i < N. [i in S] * by_pairs(t + 1, i) = z + d by termwise, alone, by_pairs_next(t)
  qed by tangent(z, d)

# So an agent that is selected is matched.
assume on_edges(x)

note id "matching/black-box-product", line 1273,
  "In the plain reduction an agent stays unmatched with at most the product of the probabilities of its two ways to be
  missed."
lemma two_ways(j): j < n -> passed_over(j) <= calm(j) * never_picked(j)
proof
  have pairwise(t, G, M, R, i, k): falls(G) -> within(M, R) ->
      answered(t, G, R, i, k) <= answered(t, G, M, i, k) <= G(M)
  proof
    have all: forall M, R. within(M, R) -> G(R) <= G(M) by falls
    have more(r, s): r = s or r in R -> G(insert(R, s)) <= G(insert(M, r))
      by all(insert(M, r), insert(R, s)), within, insert
    have one(r): G(insert(M, r)) <= G(M) by all(M, insert(M, r)), within, insert
    have G(R) <= G(M) and (i in M -> i in R) and (k in M -> k in R) by all(M, R), within
  qed by answered, odds_facts(t, i, k), odds_facts(t, k, i), more(i, i), more(i, k), more(k, i), more(k, k),
         one(i), one(k)
  have below(t, G): t <= T -> falls(G) ->
      E (M, K) ~ reduced(t). [not j in K] * G(M) <= (prod s < t. (1 - single(s, j))) * E (M, K) ~ reduced(t). G(M)
    induction t
    base by reduced, prod, range
    step proof
      have still(M, R): within(M, R) -> next(t, G, R) <= next(t, G, M)
      proof
        have idle(t) * G(R) <= idle(t) * G(M) by idle_nonneg(t), falls
        have next(t, G, R) - idle(t) * G(R) <= next(t, G, M) - idle(t) * G(M)
          by termwise, pairwise(t, G, M, R), drawn_nonneg
      qed
      have falls(fun M. next(t, G, M)) by falls, still
      let spared(M, K) = sum i, k < N. drawn(t, i, k) * after(t, fun M, K. [not j in K] * G(M), M, K, i, k)
      have each(M, K): idle(t) * [not j in K] * G(M) + spared(M, K) <= (1 - single(t, j)) * [not j in K] * next(t, G, M)
      proof
        have within(M, M) by within
        have next(t, G, M) <= idle(t) * G(M) + G(M) * sum i, k < N. drawn(t, i, k)
          by termwise, pairwise(t, G, M, M), drawn_nonneg
        ... = G(M) by drawn_total(t)
        let own = sum i, k < N. [i = j and k = j] * drawn(t, i, k)
        have spared(M, K) = [not j in K] * (next(t, G, M) - (idle(t) + own) * G(M)) by termwise, answered, insert
      qed by sum_at_pair(j, j, N, drawn(t)), single, single_within(t, j)
      have E (M, K) ~ reduced(t + 1). [not j in K] * G(M)
           = E (M, K) ~ reduced(t). (idle(t) * [not j in K] * G(M) + spared(M, K))
        by reduced_next(t, fun M, K. [not j in K] * G(M))
      ... <= (1 - single(t, j)) * E (M, K) ~ reduced(t). [not j in K] * next(t, G, M)
        by termwise, each, reduced_distribution(t)
      have E (M, K) ~ reduced(t + 1). G(M) = E (M, K) ~ reduced(t). next(t, G, M)
        by reduced_next(t, fun M, K. G(M)), answered
    qed by ih(fun M. next(t, G, M)), prod, range, single_at_most_1(t, j)
  have falls(fun M. [not j in M]) by falls, within
  have passed_over(j) = E (M, K) ~ reduced(T). [not j in K] * [not j in M] by termwise, passed_over
qed by below(T, fun M. [not j in M]), calm, never_picked

note id "matching/black-box-pairs", line 1277,
  "Theorem 5 applies to the pairs that the plain reduction hands to the two-way SOCS."
lemma pairs_alone(j): j < n -> never_picked(j) <= two_way_rate(y(range(T), j) - one_way(T, j))
proof
  let S = only(j)
  have own(g: nat -> real): sum i < N. [i in S] * g(i) = g(j) by sum_at(j, N, fun i. [i in S] * g(i))
  have below(t): t <= T -> unpicked(t, S) <= two_way_rate(by_pairs(t, j))
    induction t
    base by unpicked, reduced, by_pairs_next(0, j), two_way_rate, real
    step proof
      let z = by_pairs(t, j)
      let d = dy(t, j) - single(t, j)
      have inside(t, S) = 0 by termwise, inside
      have alone(t, S) = single(t, j) by alone, own(single(t))
      have crossing(t, S, fun j, k. 1) = 2 * d and missed(t, S) + alone(t, S) = 1 - 2 * d >= 0
        by masses(t, S), missed, own(dy(t)), single_within(t, j)
      have unpicked(t + 1, S) <= (1 - 2 * d) * unpicked(t, S) + exp(-2 * z) * d
        by pairs_step(t, S, exp(-2 * z)), pairs_baseline(t), own(by_pairs(t))
      ... <= (1 - 2 * d) * two_way_rate(z) + exp(-2 * z) * d
      have solved(a, v): a >= 0 -> v >= 0 -> (1 - 2 * v) * two_way_rate(a) + exp(-2 * a) * v <= two_way_rate(a + v)
        by two_way_rate, real
    qed by solved(z, d), by_pairs_next(t, j), by_pairs_nonneg(t, j), single_within(t, j)
  have each(M): avoids(S, M) <-> not j in M by avoids
  have never_picked(j) = unpicked(T, S) by termwise, never_picked, unpicked, each
qed by below(T), by_pairs

note id "matching/black-box-rate", line 1285,
  "If one-way surrogates bring an agent at most 1 - ln 2, the plain reduction leaves it unmatched with probability at
  most `black_box_rate(y)`."
lemma reduced_rate(j): j < n -> one_way(T, j) <= 1 - log(2) -> passed_over(j) <= black_box_rate(y(range(T), j))
proof
  let z = y(range(T), j)
  let a = one_way(T, j)
  have 0 <= calm(j) <= exp(-a) by calm, one_way, prod_below_exp(range(T), fun t. single(t, j)), single_at_most_1
  have a <= z by termwise, one_way, y, single_within
  have worst(a, z): a <= z -> a <= 1 - log(2) -> two_way_rate(z - a) >= 0
      and exp(-a) * two_way_rate(z - a) <= black_box_rate(z) by two_way_rate, black_box_rate, real
  have passed_over(j) <= calm(j) * two_way_rate(z - a) by two_ways(j), pairs_alone(j)
qed by worst(a, z)

note id "matching/black-box", line 1237,
  "If one-way surrogates bring an agent at most 1 - ln 2, the plain reduction matches it with probability at least
  `black_box_ratio` times its allocation."
theorem reduced_share(j): j < n -> one_way(T, j) <= 1 - log(2) -> y(range(T), j) <= 1 ->
    1 - passed_over(j) >= black_box_ratio * y(range(T), j)
proof
  have chord(z): 0 <= z <= 1 -> 1 - black_box_rate(z) >= black_box_ratio * z by black_box_rate, real
qed by reduced_rate(j), chord(y(range(T), j)), y_nonneg(range(T), j), are_steps_range(T)
