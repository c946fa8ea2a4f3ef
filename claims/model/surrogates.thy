# What Type Decomposition preserves (paper, Lemmas 3 and 4).
import arrivals
import decomposition

var i, j, k, p, r, s, t : nat
var a, b, c, d, z : real
var g : nat -> real
var H : nat * nat -> real
var past : list(nat)

# The probabilities that the step t brings the surrogate (j, k), the one-way surrogate j, and the pair {j, k}.
def drawn(t, j, k) = sum i < m. f(t, i) * lands(t, i, j, k)
def single(t, j) = drawn(t, j, j)
def pair(t, j, k) = drawn(t, j, k) + drawn(t, k, j)

# The probability that j wins the surrogate (p, k) by a fair coin.
let fair(j, p, k) = ([p = j] + [k = j]) / 2

def are_steps(past) = forall s in past. s < T

lemma are_steps_next(t, past): are_steps(t :: past) <-> t < T and are_steps(past)
  by are_steps, member

lemma are_steps_range(t): t <= T -> are_steps(range(t))
  by are_steps

lemma y_next(t, past, j): y([], j) = 0 and y(t :: past, j) = y(past, j) + dy(t, j)
  by y, sum

lemma E_surrogate(t, i, H): E(surrogate(t, i), H) = sum j, k < N. lands(t, i, j, k) * H((j, k))
  by surrogate, sum

lemma E_drawn(t, a, H): E i ~ arrival(t). (if i = m then a else E(surrogate(t, i), H))
    = idle(t) * a + sum j, k < N. drawn(t, j, k) * H((j, k))
proof
  have sum i < m. f(t, i) * (if i = m then a else E(surrogate(t, i), H))
       = sum i < m. f(t, i) * sum j, k < N. lands(t, i, j, k) * H((j, k)) by termwise, E_surrogate
  ... = sum j, k < N. drawn(t, j, k) * H((j, k)) by termwise, drawn
qed by E_arrival

lemma E_surrogate_items(t, G: item -> real): E(surrogate_items(t), G)
    = idle(t) * G((m, n, n)) + sum i < m. f(t, i) * sum p, k < N. lands(t, i, p, k) * G((i, p, k))
proof
  let arrives(i) = sum p, k < N. lands(t, i, p, k) * G((i, p, k))
  have E(surrogate_items(t), G) = E i ~ arrival(t). (if i = m then G((m, n, n)) else arrives(i))
    by termwise, surrogate_items, E_surrogate
  have sum i < m. f(t, i) * (if i = m then G((m, n, n)) else arrives(i)) = sum i < m. f(t, i) * arrives(i) by termwise
qed by E_arrival

lemma one_way_mean(t, j, g): j < n ->
    E (i, p, k) ~ surrogate_items(t). ([p = j and k = j] * g(i)) = sum i < m. f(t, i) * lands(t, i, j, j) * g(i)
proof
  let term(i, p, k) = lands(t, i, p, k) * [p = j and k = j] * g(i)
  have each(i): sum p, k < N. term(i, p, k) = lands(t, i, j, j) * g(i)
    by sum_at_pair(j, j, N, fun p, k. lands(t, i, p, k) * g(i))
  have sum i < m. f(t, i) * sum p, k < N. term(i, p, k) = sum i < m. f(t, i) * lands(t, i, j, j) * g(i)
    by termwise, each
qed by E_surrogate_items

lemma overlap_nonneg(a, b, c, d): overlap(a, b, c, d) >= 0
  by overlap, real

lemma overlap_symmetric(a, b, c, d): overlap(a, b, c, d) = overlap(c, d, a, b)
  by overlap, real

lemma overlap_tiles(k, g, a, b): a <= b -> (forall j < k. g(j) <= g(j + 1)) ->
    g(0) <= g(k) and sum j < k. overlap(a, b, g(j), g(j + 1)) = overlap(a, b, g(0), g(k))
  induction k
  base by sum, range, overlap, real
  step proof
    have adjacent(c, d, z): c <= d <= z -> overlap(a, b, c, d) + overlap(a, b, d, z) = overlap(a, b, c, z)
      by overlap, real
  qed by sum, range, adjacent(g(0), g(k), g(k + 1))

lemma lands_nonneg(t, i, j, k): lands(t, i, j, k) >= 0
  by lands, overlap_nonneg

lemma start_next(t, i, j): start(t, i, j + 1) = start(t, i, j) + share(t, i, j)
  by start, sum, range

lemma start_ends(t, i): start(t, i, 0) = 0 and start(t, i, N) = 1
proof
  have start(t, i, n) = sum k < n. mu(t, i, k) by termwise, start, share
  have start(t, i, 0) = 0 by start, sum, range
qed by start_next(t, i, n), share

assume instance
assume allocation(x)

lemma mu_facts(t, i, j): t < T -> i < m -> j < n -> mu(t, i, j) >= 0 and f(t, i) * mu(t, i, j) = x(t, i, j)
proof
  have row: (forall k < n. x(t, i, k) >= 0) and sum k < n. x(t, i, k) <= f(t, i) by allocation
  have 0 <= x(t, i, j) <= f(t, i) by row, sum_term(range(n), j, x(t, i))
  have quotient(a, b): a >= 0 -> b > 0 -> b * (a / b) = a and a / b >= 0 by real
qed by mu, quotient(x(t, i, j), f(t, i))

lemma share_nonneg(t, i, j): t < T -> i < m -> share(t, i, j) >= 0
proof
  have f(t, i) * sum k < n. mu(t, i, k) = sum k < n. x(t, i, k) by termwise, mu_facts
  ... <= f(t, i) by allocation
  have f(t, i) <= 0 -> sum k < n. mu(t, i, k) = 0 by termwise, mu
  have cancel(a, b): a > 0 -> a * b <= a -> b <= 1 by real
qed by share, mu_facts(t, i, j), cancel(f(t, i), sum k < n. mu(t, i, k))

lemma start_within(t, i, j): t < T -> i < m -> j <= N -> 0 <= start(t, i, j) <= 1
  by start, start_ends(t, i), sum_prefix(j, N, share(t, i)), sum_nonneg(range(j), share(t, i)), share_nonneg

lemma share_bounds(t, i, j): t < T -> i < m -> j < N -> 0 <= share(t, i, j) <= 1
  by share_nonneg(t, i, j), start_within(t, i, j), start_within(t, i, j + 1), start_next(t, i, j)

note "If the allocation keeps to the edges, a surrogate holds only the dummy and agents with an edge."
lemma along_edges(t, i, j, k): on_edges(x) -> t < T -> i < m -> j < N -> k < N ->
    lands(t, i, j, k) = 0 or (j = n or w(i, j) > 0) and (k = n or w(i, k) > 0)
proof
  have proper(a, b, c, d): overlap(a, b, c, d) > 0 -> a < b and c < d by overlap, real
  have lands(t, i, j, k) > 0 -> share(t, i, j) > 0 and share(t, i, k) > 0
    by lands, proper, start_next(t, i, j), start_next(t, i, k)
  have has_edge(r): r < n -> share(t, i, r) > 0 -> w(i, r) > 0
  proof
    have w(i, r) = 0 -> x(t, i, r) = 0 by on_edges
  qed by share, mu, w_nonneg(i, r)
qed by lands_nonneg(t, i, j, k), has_edge(j), has_edge(k)

note id "type-decomposition/sampling", line 919,
  "The point or its opposite falls to an agent with twice the probability of that agent's share."
lemma both_ends(t, i, j): t < T -> i < m -> j < N ->
    sum k < N. (lands(t, i, j, k) + lands(t, i, k, j)) = 2 * share(t, i, j)
proof
  let g = start(t, i)
  let a = g(j)
  let b = g(j + 1)
  have rising(k): g(k) <= g(k + 1) by start_next(t, i, k), share_nonneg(t, i, k)
  have 0 <= a <= b <= 1 by start_within(t, i, j), start_within(t, i, j + 1), rising(j)
  have sum k < N. (lands(t, i, j, k) + lands(t, i, k, j))
       = 2 * sum k < N. overlap(a, b, g(k) - 1/2, g(k + 1) - 1/2)
         + 2 * sum k < N. overlap(a - 1/2, b - 1/2, g(k), g(k + 1))
    by termwise, lands, overlap_symmetric
  ... = 2 * overlap(a, b, -1/2, 1/2) + 2 * overlap(a - 1/2, b - 1/2, 0, 1)
    by overlap_tiles(N, fun k. g(k) - 1/2, a, b), overlap_tiles(N, g, a - 1/2, b - 1/2), rising, start_ends(t, i)
  have halves(a, b): 0 <= a <= b <= 1 -> overlap(a, b, -1/2, 1/2) + overlap(a - 1/2, b - 1/2, 0, 1) = b - a
    by overlap, real
qed by halves(a, b), start_next(t, i, j)

lemma with_partners(t, i, j): t < T -> i < m -> j < N ->
    share(t, i, j) = lands(t, i, j, j) + 1/2 * sum k < N. [k != j] * (lands(t, i, j, k) + lands(t, i, k, j))
proof
  let both(k) = lands(t, i, j, k) + lands(t, i, k, j)
  have sum k < N. both(k) = sum k < N. [k = j] * both(k) + sum k < N. [k != j] * both(k) by termwise
qed by both_ends(t, i, j), sum_at(j, N, fun k. [k = j] * both(k))

note id "lem:type-decomposition-probability", lemma 3, line 978, proof ours,
  "An agent with the share mu of a type is drawn alone with probability (2 mu - 1)^+, and in a pair with probability
  2 min(mu, 1 - mu). The dummy counts as an agent."
lemma probabilities(t, i, j): t < T -> i < m -> j < N ->
    lands(t, i, j, j) = max(2 * share(t, i, j) - 1, 0)
    and sum k < N. [k != j] * (lands(t, i, j, k) + lands(t, i, k, j)) = 2 * min(share(t, i, j), 1 - share(t, i, j))
proof
  have shifted(a, d): 2 * overlap(a, a + d, a - 1/2, a + d - 1/2) = max(2 * d - 1, 0) by overlap, real
  have lands(t, i, j, j) = max(2 * share(t, i, j) - 1, 0)
    by lands, start_next(t, i, j), shifted(start(t, i, j), share(t, i, j))
  have rest(d): d - max(2 * d - 1, 0) = min(d, 1 - d) by real
qed by with_partners(t, i, j), rest(share(t, i, j))

note id "lem:match-rate-conservation", lemma 4, line 989, proof ours,
  "The surrogates of a type give each agent, in expectation, what the type's fractional allocation gives it."
lemma conservation(t, i, j): t < T -> i < m -> j < N ->
    f(t, i) * share(t, i, j)
    = f(t, i) * lands(t, i, j, j) + 1/2 * sum k < N. [k != j] * f(t, i) * (lands(t, i, j, k) + lands(t, i, k, j))
  by with_partners(t, i, j), linearity

lemma lands_total(t, i): t < T -> i < m -> sum j, k < N. lands(t, i, j, k) = 1
proof
  have sum j, k < N. (lands(t, i, j, k) + lands(t, i, k, j)) = 2 * start(t, i, N) by termwise, start, both_ends
qed by linearity, sum_sum_swap(range(N), range(N), lands(t, i)), start_ends(t, i)

lemma surrogate_distribution(t, i): t < T -> i < m -> is_distribution(surrogate(t, i))
proof
  have sum (j, k) in (each j, k < N. [(j, k)]). lands(t, i, j, k) = 1 by sum, lands_total(t, i)
qed by surrogate, weighted_distribution, lands_nonneg

lemma surrogate_items_distribution(t): t < T -> is_distribution(surrogate_items(t))
  by surrogate_items, step_distribution, image_distribution, surrogate_distribution(t)

note "A fair coin gives an agent its share of each type."
lemma fair_mean(t, j, g): t < T -> j < n ->
    E (i, p, k) ~ surrogate_items(t). (fair(j, p, k) * g(i)) = sum i < m. f(t, i) * share(t, i, j) * g(i)
proof
  have each(i): i < m -> sum p, k < N. lands(t, i, p, k) * fair(j, p, k) = share(t, i, j)
  proof
    have sum p, k < N. [k = j] * lands(t, i, p, k) = sum p < N. lands(t, i, p, j) by termwise, sum_at
  qed by both_ends(t, i, j), linearity, sum_at(j)
  have E (i, p, k) ~ surrogate_items(t). (fair(j, p, k) * g(i))
       = sum i < m. f(t, i) * sum p, k < N. lands(t, i, p, k) * fair(j, p, k) * g(i) by E_surrogate_items
  ... = sum i < m. f(t, i) * g(i) * sum p, k < N. lands(t, i, p, k) * fair(j, p, k) by linearity
  ... = sum i < m. f(t, i) * share(t, i, j) * g(i) by termwise, each
qed

lemma drawn_nonneg(t, j, k): t < T -> drawn(t, j, k) >= 0
  by termwise, drawn, f_nonneg, lands_nonneg

lemma drawn_total(t): t < T -> idle(t) + sum j, k < N. drawn(t, j, k) = 1
proof
  have sum j, k < N. drawn(t, j, k) = sum i < m. f(t, i) * sum j, k < N. lands(t, i, j, k) by termwise, drawn
  ... = sum i < m. f(t, i) by termwise, lands_total
qed by idle

note id "eqn:match-rate-conservation", line 1014,
  "Lemma 4, summed over the types. A pair of j with itself counts twice."
lemma dy_by_pairs(t, j): t < T -> j < N -> dy(t, j) = 1/2 * sum k < N. pair(t, j, k)
proof
  have sum k < N. pair(t, j, k) = sum i < m. f(t, i) * sum k < N. (lands(t, i, j, k) + lands(t, i, k, j))
    by termwise, pair, drawn
  ... = 2 * dy(t, j) by termwise, dy, both_ends
qed

lemma single_within(t, j): t < T -> j < N -> 0 <= single(t, j) <= dy(t, j)
proof
  have signs(k): pair(t, j, k) >= 0 by pair, drawn_nonneg(t, j, k), drawn_nonneg(t, k, j)
  have 0 <= pair(t, j, j) <= sum k < N. pair(t, j, k) by sum_term(range(N), j, pair(t, j)), signs
qed by dy_by_pairs(t, j), pair, single

lemma dy_nonneg(t, j): t < T -> dy(t, j) >= 0
  by termwise, dy, f_nonneg, share_nonneg

lemma y_nonneg(past, j): are_steps(past) -> y(past, j) >= 0
  by termwise, y, are_steps, dy_nonneg

lemma y_is_load(j): j < n -> y(range(T), j) = sum t < T. sum i < m. x(t, i, j)
  by termwise, y, dy, share, mu_facts
