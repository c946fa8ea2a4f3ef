# No algorithm for pairs has a better rate than the two-way SOCS (paper, Theorem 9).
import two_way

var i, j, s, t : nat
var a, b, z : real
var types, owners : nat -> nat

# Any algorithm at all: it may see every arrival before it draws the agents that the steps select.
given foresight : (nat -> nat) -> dist(nat -> nat)
def is_algorithm = forall types. possible(history(T), types) -> is_distribution(foresight(types))
def selected(t, types, owners, j) = exists s < t. types(s) < m and owners(s) = j
def unselected(j) = E types ~ history(T). E owners ~ foresight(types). [not selected(T, types, owners, j)]

# The only type is a pair of the two agents, and it arrives with the probability r in each step.
given r : real
def one_pair = n = 2 and m = 1 and 0 <= r <= 1
  and (forall j < 2. w(0, j) = 1) and forall t < T. f(t, 0) = r and forall j < 2. x(t, 0, j) = r / 2

def arrived(0, types): nat = 0
  | arrived(t + 1, types): nat = if types(t) < m then arrived(t, types) + 1 else arrived(t, types)
def at_most(t, k: nat) = E types ~ history(t). [arrived(t, types) <= k]

note id "matching/one-selection-an-arrival", line 1218, "Each arrival selects at most one of the two agents."
lemma one_selection_each(t, types, owners):
    [selected(t, types, owners, 0)] + [selected(t, types, owners, 1)] <= arrived(t, types)
  induction t
  base by selected, arrived
  step proof
    have later(j): selected(t + 1, types, owners, j) -> selected(t, types, owners, j) or types(t) < m and owners(t) = j
    proof
      obtain s: s < t + 1 and types(s) < m and owners(s) = j by selected
    qed by selected, cases s = t
  qed by arrived, later(0), later(1)

lemma arrived_before(s, t, types, i): s <= t -> arrived(s, fun s. if s = t then i else types(s)) = arrived(s, types)
  induction s by arrived

lemma one_pair_is_two_way(j): one_pair ->
    instance and allocation(x) and on_edges(x) and two_way and (j < 2 -> y(range(T), j) = T * r / 2)
proof
  have n = 2 and m = 1 and 0 <= r <= 1 by one_pair
  have edges(k: nat): k < 2 -> w(0, k) = 1 by one_pair
  have steps(t, k: nat): t < T -> k < 2 -> f(t, 0) = r and x(t, 0, k) = r / 2 by one_pair
  have only(g: nat -> real): sum i < m. g(i) = g(0) and sum k < n. g(k) = g(0) + g(1) by sum, range
  have types(t, i): t < T -> i < m -> f(t, i) = r and sum k < m. f(t, k) = r and sum k < n. x(t, i, k) = r
    by steps(t, 0), steps(t, 1), only(f(t)), only(x(t, 0)), cases i = 0
  have entries(t, i, k: nat): t < T -> i < m -> k < n -> x(t, i, k) = r / 2 by steps(t, k), cases i = 0
  have weights(i, k: nat): i < m -> k < n -> w(i, k) = 1 by edges(k), cases i = 0
  have totals(t): t < T -> sum k < m. f(t, k) = r by types(t, 0)
  have instance by instance, types, weights, totals
  have allocation(x) and on_edges(x) by allocation, on_edges, types, entries, weights
  have halves(t, i, k: nat): t < T -> i < m -> k < N -> f(t, i) = 0 or share(t, i, k) <= 1/2
  proof
    have half(a): a > 0 -> a / 2 / a = 1/2 by real
    have each(s): s < n -> r > 0 -> mu(t, i, s) = 1/2 by mu, types(t, i), entries(t, i, s), half(r)
  qed by share, each(0), each(1), each(k), only(mu(t, i)), types(t, i)
  have two_way by two_way, halves
  have loads(t): t < T -> j < 2 -> sum i < m. x(t, i, j) = r / 2 by only(fun i. x(t, i, j)), steps(t, j)
  have j < 2 -> sum t < T. sum i < m. x(t, i, j) = r / 2 * size(range(T)) by termwise, size, loads
qed by y_is_load(j), size_range(T)

lemma at_most_next(t): one_pair -> t < T ->
    at_most(t + 1, 0) = (1 - r) * at_most(t, 0) and at_most(t + 1, 1) = (1 - r) * at_most(t, 1) + r * at_most(t, 0)
proof
  have m = 1 and f(t, 0) = r by one_pair
  have arriving(g: nat -> real): E(arrival(t), g) = r * g(0) + (1 - r) * g(1) by E_arrival(t, g), idle, sum, range
  have each(types, k: nat): E i ~ arrival(t). [arrived(t + 1, fun s. if s = t then i else types(s)) <= k]
      = r * [arrived(t, types) + 1 <= k] + (1 - r) * [arrived(t, types) <= k]
    by arriving(fun i. [arrived(t + 1, fun s. if s = t then i else types(s)) <= k]), arrived,
       arrived_before(t, t, types, 0), arrived_before(t, t, types, 1)
  have none(types): E i ~ arrival(t). [arrived(t + 1, fun s. if s = t then i else types(s)) <= 0]
      = (1 - r) * [arrived(t, types) <= 0] by each(types, 0)
  have once(types): E i ~ arrival(t). [arrived(t + 1, fun s. if s = t then i else types(s)) <= 1]
      = r * [arrived(t, types) <= 0] + (1 - r) * [arrived(t, types) <= 1] by each(types, 1)
qed by termwise, at_most, history, none, once

note "The binomial law of the number of arrivals is close to Poisson's."
lemma near_poisson(t): one_pair -> t <= T -> exp(-t * r) - t * r^2 / 2 <= at_most(t, 0)
    and two_way_rate(t * r / 2) - t * r^2 / 2 <= (at_most(t, 0) + at_most(t, 1)) / 2
  induction t
  base proof
    have at_most(0, 0) = 1 and at_most(0, 1) = 1 by at_most, history, arrived
  qed by two_way_rate, real
  step proof
    let z = t * r / 2
    have 0 <= r <= 1 by one_pair
    have z >= 0
    have square: exp(-r) <= 1 - r + r^2 / 2 by real
    have small(a): a >= 0 -> 0 < exp(-2 * a) <= 1 and exp(-2 * a) * (a + r / 2) <= 1 by real
    have apart(a): exp(-2 * a - r) = exp(-2 * a) * exp(-r) by real
    have never(a, b, c: real, v: real): a >= 0 -> 0 < b <= 1 -> c <= 1 - r + r^2 / 2 -> b - r * a <= v ->
        b * c - r * a - r^2 / 2 <= (1 - r) * v
    proof
      have b * c <= b * (1 - r + r^2 / 2)
      have (1 - r) * (b - r * a) <= (1 - r) * v
      have b * r^2 <= r^2 and r^2 * a >= 0 by real
    qed
    have rarely(a, b, c: real, v: real, u: real): a >= 0 -> 0 < b -> b * (a + r / 2) <= 1 -> c <= 1 - r + r^2 / 2 ->
        b - r * a <= v -> (1 + a) * b - r * a <= u ->
        (1 + a + r / 2) * b * c - r * a - r^2 / 2 <= (1 - r) * u + r / 2 * v
    proof
      have (1 + a + r / 2) * b >= 0
      have (1 + a + r / 2) * b * c <= (1 + a + r / 2) * b * (1 - r + r^2 / 2)
      have (1 - r) * ((1 + a) * b - r * a) <= (1 - r) * u and r * (b - r * a) <= r * v
      have r^2 >= 0 and r^2 * a >= 0 by real
      have r^2 * b * (a + r / 2) <= r^2
    qed
  qed by two_way_rate, at_most_next(t), square, small(z), apart(z), never(z, exp(-2 * z), exp(-r), at_most(t, 0)),
         rarely(z, exp(-2 * z), exp(-r), at_most(t, 0), (at_most(t, 0) + at_most(t, 1)) / 2)

note id "thm:two-way-optimality", theorem 9, line 1210, proof ours,
  "Let one pair arrive with probability r = 2y/T in each of T steps. This is a two-way instance in which both agents
  have the allocation y. Any algorithm, even one that foresees the arrivals, leaves one of them unselected with
  probability at least (1 + y) exp(-2y) - r y, and r y vanishes as T grows. The printed statement has no such term."
theorem theorem_9: one_pair -> is_algorithm -> instance and allocation(x) and on_edges(x) and two_way and exists j < n.
    y(range(T), j) = T * r / 2 and unselected(j) >= two_way_rate(y(range(T), j)) - r * y(range(T), j)
proof
  let lost(types, j) = E owners ~ foresight(types). [not selected(T, types, owners, j)]
  have n = 2 and instance and allocation(x) and on_edges(x) and two_way by one_pair, one_pair_is_two_way(0)
  have each(types): possible(history(T), types) ->
      lost(types, 0) + lost(types, 1) >= [arrived(T, types) <= 0] + [arrived(T, types) <= 1]
  proof
    have is_distribution(foresight(types)) by is_algorithm
  qed by termwise, one_selection_each(T, types)
  have unselected(0) + unselected(1) >= at_most(T, 0) + at_most(T, 1)
    by termwise, unselected, at_most, each, history_distribution(T)
  have loads: y(range(T), 0) = T * r / 2 and y(range(T), 1) = T * r / 2
    by one_pair_is_two_way(0), one_pair_is_two_way(1)
  have exists j < n.
      y(range(T), j) = T * r / 2 and unselected(j) >= two_way_rate(y(range(T), j)) - r * y(range(T), j)
    by witness(0), witness(1), loads, near_poisson(T)
qed
