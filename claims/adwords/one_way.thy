# The LP leaves little room for large bids in one-way surrogates, unless single steps bring much in large bids.
import adwords/relaxation

var i, j, s, t : nat
var a, c, d, q, r, z : real
var types : nat -> nat
var S : nat -> nat -> bool

# What j has left, in expectation, if it starts with the load a and gets every arrival in S in the first t steps.
def room(j, S, t, a) = E types ~ history(t). max(1 - a - load(types, j, {s | S(s, types(s))}, t), 0)

# The expected bid that the step t brings in S, and a sum over the steps that pays for their not being small.
def offered(j, S, t) = sum i < m. [S(t, i)] * f(t, i) * bid(i, j)
def exposure(c, j, S, t) = sum s < t. (offered(j, S, s) + c * offered(j, S, s)^2)

# The term c q^2 pays for a step with the expected bid q.
def covers(c, q) = exp(-3/2 * (q + c * q^2)) <= 1 - 3/2 * q
  and (1 + (q + c * q^2) / 2) * exp(-3/2 * (q + c * q^2)) <= 1 - q

# A step whose one-way surrogates are too many to be charged to the square of its large bids.
def is_light(t, j) = dL1(t, j) > 5 * dL(t, j)^2

lemma no_hit(c, q, r, z, a, d): covers(c, q) -> r <= 3/2 * q -> a >= 0 -> d >= a * exp(-3/2 * z) ->
    (1 - r) * d >= a * exp(-3/2 * (z + q + c * q^2))
proof
  have a * exp(-3/2 * z) >= 0
  have (1 - r) * d >= (1 - r) * a * exp(-3/2 * z) by real, covers
  ... >= exp(-3/2 * (q + c * q^2)) * a * exp(-3/2 * z) by covers
qed by real

lemma one_hit(c, q, r, z, d): covers(c, q) -> r <= 3/2 * q -> z >= 0 -> d >= (1 + z / 2) * exp(-3/2 * z) ->
    (1 - r) * d + (r - q) * exp(-3/2 * z) >= (1 + (z + q + c * q^2) / 2) * exp(-3/2 * (z + q + c * q^2))
proof
  let loss = exp(-3/2 * (q + c * q^2))
  have 0 <= loss <= 1 - 3/2 * q and (1 + (q + c * q^2) / 2) * loss <= 1 - q by covers
  have (1 - r) * z >= loss * z
  have (1 - r) * d + (r - q) * exp(-3/2 * z) >= (1 - q + (1 - r) * z / 2) * exp(-3/2 * z)
    by real
  ... >= (1 + (z + q + c * q^2) / 2) * loss * exp(-3/2 * z)
qed by real

lemma light_step(q, a, d): q >= 0 -> a <= d -> 2 * a - q > 5 * d^2 -> q <= 1/5 and q^2 <= 4 * d^2
proof
  have d^2 >= 0 and (a - q)^2 >= 0 by real
  have squared(a, d): 0 <= a <= d -> a^2 <= d^2 by real
  have a^2 <= d^2 and q^2 <= 4 * d^2 by squared(a, d), squared(q, 2 * d)
qed by real

assume instance
assume budgeted

lemma room_nonneg(j, S, t, a): t <= T -> room(j, S, t, a) >= 0
  by termwise, room, history_distribution(t), max_is

lemma room_next(j, S, t, a): room(j, S, t + 1, a)
    = room(j, S, t, a) + sum i < m. [S(t, i)] * f(t, i) * (room(j, S, t, a + bid(i, j)) - room(j, S, t, a))
proof
  let before(types) = load(types, j, {s | S(s, types(s))}, t)
  let next(types, i) = fun s. if s = t then i else types(s)
  let added(i) = [i < m and S(t, i)] * bid(i, j)
  let after(i) = if i < m and S(t, i) then room(j, S, t, a + bid(i, j)) else room(j, S, t, a)
  have one_more(types, i): load(next(types, i), j, {s | S(s, next(types, i)(s))}, t + 1) = before(types) + added(i)
  proof
    have load(next(types, i), j, {s | S(s, next(types, i)(s))}, t) = before(types) by termwise, load
  qed by load, sum, range
  have room(j, S, t + 1, a) = E i ~ arrival(t). room(j, S, t, a + added(i)) by termwise, room, history, one_more
  ... = E i ~ arrival(t). after(i) by termwise
  ... = sum i < m. f(t, i) * after(i) + idle(t) * room(j, S, t, a) by E_arrival
  ... = room(j, S, t, a) + sum i < m. [S(t, i)] * f(t, i) * (room(j, S, t, a + bid(i, j)) - room(j, S, t, a))
    by termwise, idle
qed

lemma offered_nonneg(j, S, t): t < T -> offered(j, S, t) >= 0
  by termwise, offered, f_nonneg, bid_within

lemma room_left(c, j, S, t, a): t <= T -> c >= 0 -> (forall s < T. covers(c, offered(j, S, s))) ->
    (forall s < T. forall i < m. S(s, i) -> is_large(i, j)) ->
    exposure(c, j, S, t) >= 0 and room(j, S, t, a) >= max(1 - a, 0) * exp(-3/2 * exposure(c, j, S, t))
    and room(j, S, t, 0) >= (1 + exposure(c, j, S, t) / 2) * exp(-3/2 * exposure(c, j, S, t))
  induction t
  base by room, history, load, exposure, sum, range, real
  step proof
    let q = offered(j, S, t)
    let r = sum i < m. [S(t, i)] * f(t, i)
    let z = exposure(c, j, S, t)
    let decay = exp(-3/2 * z)
    have large(i): i < m -> S(t, i) -> f(t, i) <= 3/2 * f(t, i) * bid(i, j) by is_large, f_nonneg(t, i)
    have r <= 3/2 * q by termwise, offered, large
    have kept(i): i < m -> f(t, i) * room(j, S, t, a + bid(i, j)) >= 0 by f_nonneg(t, i), room_nonneg
    have sum i < m. [S(t, i)] * f(t, i) * (room(j, S, t, a + bid(i, j)) - room(j, S, t, a)) >= -r * room(j, S, t, a)
      by termwise, kept
    have hit(i): i < m -> f(t, i) * room(j, S, t, bid(i, j)) >= f(t, i) * (1 - bid(i, j)) * decay
      by f_nonneg(t, i), ih(c, j, S, bid(i, j)), bid_within(i, j), max_is
    have sum i < m. [S(t, i)] * f(t, i) * (room(j, S, t, bid(i, j)) - room(j, S, t, 0))
         >= (r - q) * decay - r * room(j, S, t, 0) by termwise, offered, hit
    let later = z + q + c * q^2
    have room(j, S, t + 1, a) >= max(1 - a, 0) * exp(-3/2 * later)
      by room_next(j, S, t, a), no_hit(c, q, r, z, max(1 - a, 0), room(j, S, t, a)), max_is
    have room(j, S, t + 1, 0) >= (1 + later / 2) * exp(-3/2 * later) by room_next, one_hit(c, q, r, z, room(j, S, t, 0))
  qed by exposure, sum, range, real, offered_nonneg(j, S, t)

assume adwords_feasible(x)

lemma fits(j, S): j < n -> sum t < T. sum i < m. [S(t, i)] * bid(i, j) * x(t, i, j) <= 1 - room(j, S, T, 0)
proof
  have E types ~ history(T). min(load(types, j, {s | S(s, types(s))}, T), 1) = 1 - room(j, S, T, 0)
    by termwise, room, history_distribution(T), min_is, max_is
qed by v_bar_by_load(j, S), budgeted, real, adwords_feasible

lemma level_at_most_1(j): j < n -> level(j) <= 1
  by fits(j, fun t, i. true), level, room_nonneg(j, fun t, i. true, T, 0)

note "The one-way surrogates of large bids add up to at most 0.3574, and a term that vanishes with small steps."
lemma one_way_bound(j): j < n -> yL1(j) <= 0.3574 + 5 * squares(j)
proof
  let C = fun t, i. is_light(t, j) and is_large(i, j) and share(t, i, j) > 1/2
  let used(t) = sum i < m. [C(t, i)] * bid(i, j) * x(t, i, j)
  let q(t) = offered(j, C, t)
  have allocation(x) by adwords_feasible
  have signs(t, i): t < T -> i < m -> f(t, i) * share(t, i, j) * bid(i, j) >= 0
  proof
    have f(t, i) * share(t, i, j) >= 0 by f_nonneg(t, i), share_nonneg(t, i, j)
  qed by bid_within(i, j)
  have in_light(t): t < T -> is_light(t, j) ->
      q(t) <= 1/5 and dL1(t, j) = 2 * used(t) - q(t) and q(t)^2 <= 4 * dL(t, j)^2
  proof
    have one_way(i): max(2 * share(t, i, j) - 1, 0) = [share(t, i, j) > 1/2] * (2 * share(t, i, j) - 1) by max_is
    have dL1(t, j) = 2 * used(t) - q(t) by termwise, dL1, offered, one_way, share, mu_facts
    have used(t) <= dL(t, j) by termwise, dL, signs, share, mu_facts
  qed by light_step(q(t), used(t), dL(t, j)), offered_nonneg(j, C, t), is_light
  have each(t): t < T -> q(t) <= 1/5 and dL1(t, j) <= 2 * used(t) - (q(t) + 5/4 * q(t)^2) + 5 * dL(t, j)^2
  proof
    have not is_light(t, j) -> q(t) = 0 by termwise, offered
    have not is_light(t, j) -> used(t) = 0 by termwise
  qed by in_light(t), is_light
  have yL1(j) <= 2 * sum t < T. used(t) - exposure(5/4, j, C, T) + 5 * squares(j)
    by termwise, yL1, exposure, squares, each
  have small(z): 0 <= z <= 1/5 -> covers(5/4, z) by covers, real
  have peak(z): z >= 0 -> 2 - 2 * (1 + z / 2) * exp(-3/2 * z) - z <= 0.3574 by real
qed by fits(j, C), room_left(5/4, j, C, T, 0), peak(exposure(5/4, j, C, T)), each, small, offered_nonneg
