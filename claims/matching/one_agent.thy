# What one step does to one agent, and what the LP says of many steps. Theorems 5, 10 and 15 share this.
import model/constraints
import recurrence

var i, j, k, r, s, t : nat
var a, b, c, d, v, z : real
var past : list(nat)
var K, M : set(nat)

let only(j) = {k | k = j}
def unmatched(past, j) = E M ~ matched(past, socs). [not j in M]

# `excess` is the paper's Q times exp(2y). A step multiplies it by `growth`, and adds at most the step's allocation.
def excess(past, j) = unmatched(past, j) * exp(2 * y(past, j)) - 1
def growth(t, j) = exp(2 * dy(t, j)) * (1 + single(t, j) - 2 * dy(t, j))

# A type is heavy for j if j has more than half of it. These are the mass and the allocation of the heavy types.
let heavy(t, i, j) = mu(t, i, j) > 1/2
def heavy_f(t, j) = sum i < m. [heavy(t, i, j)] * f(t, i)
def heavy_x(t, j) = sum i < m. [heavy(t, i, j)] * x(t, i, j)

note line 1539, "the paper's h: the largest value of exp(2x) (1 - x) for x up to z"
def matching_peak(z) = piecewise(z <= 1/2, exp(2*z) * (1 - z), e/2)

note id "matching/peak", line 1539, "The paper's h(z) bounds exp(2a) (1 - a) for every a up to z, and does not fall."
lemma peak_bounds(a, z): a <= z -> exp(2 * a) * (1 - a) <= matching_peak(z) and matching_peak(a) <= matching_peak(z)
  by matching_peak, real

lemma excess_at_first(j): excess([], j) = 0
  by excess, unmatched, matched, y, sum, real

lemma unmatched_is_u(past, j): j < N -> unmatched(past, j) = u(past, only(j))
proof
  have each(M): avoids(only(j), M) <-> not j in M by avoids
qed by termwise, unmatched, u, each

assume instance
assume allocation(x)

note id "matching/one-agent-step", line 1414,
  "Lemma 13 for a set of one agent, with Lemma 14 put in for each pair that holds the agent."
lemma one_agent(t, past, j): t < T -> are_steps(past) -> j < N -> 1 + single(t, j) - 2 * dy(t, j) >= 0 and
    unmatched(t :: past, j)
    <= (1 + single(t, j) - 2 * dy(t, j)) * unmatched(past, j) + (dy(t, j) - single(t, j)) * exp(-2 * y(past, j))
proof
  let S = only(j)
  have alone(t, S) = single(t, j) by alone, sum_at(j)
  have inside(t, S) = 0 by termwise, inside
  have load(past, S) = y(past, j) by load, sum_at(j)
  have sum k < N. [k in S] * dy(t, k) = dy(t, j) by sum_at(j, N, fun k. [k in S] * dy(t, k))
  have u(t :: past, S) <= missed(t, S) * u(past, S) + exp(-2 * y(past, j)) / 2 * crossing(t, S, fun j, k. 1)
    by with_bounds(t, past, S, exp(-2 * y(past, j))), baseline(past)
  have crossing(t, S, fun j, k. 1) = 2 * dy(t, j) - 2 * single(t, j) by masses(t, S)
  have missed(t, S) = 1 + single(t, j) - 2 * dy(t, j) and missed(t, S) >= 0 by masses(t, S), missed
qed by unmatched_is_u(past, j), unmatched_is_u(t :: past, j)

lemma growth_nonneg(t, j): t < T -> j < N -> growth(t, j) >= 0
  by growth, one_agent(t, range(0), j), are_steps_range(0)

note id "matching/excess-step", line 1475, "The recurrence for the paper's Q, multiplied by exp(2y)."
lemma excess_next(t, past, j): t < T -> are_steps(past) -> j < N ->
    excess(t :: past, j) <= growth(t, j) * excess(past, j) + dy(t, j)
proof
  let d = dy(t, j)
  have scaled(v, a, z, c, d): a <= c * (v - exp(-2 * z)) + (1 - d) * exp(-2 * z) ->
      a * exp(2 * z + 2 * d) <= c * exp(2 * d) * (v * exp(2 * z) - 1) + (1 - d) * exp(2 * d) by real
  have tangent(d): d >= 0 -> (1 - d) * exp(2 * d) <= 1 + d by real
qed by excess, growth, one_agent(t, past, j), y_next(t, past, j), tangent(d), dy_nonneg(t, j),
       scaled(unmatched(past, j), unmatched(t :: past, j), y(past, j), 1 + single(t, j) - 2 * d, d)

note id "matching/heavy-and-light", line 1432, "The probability of an agent's one-way surrogate, from its heavy types."
lemma heavy_and_light(t, j): t < T -> j < n ->
    single(t, j) = 2 * heavy_x(t, j) - heavy_f(t, j) and 0 <= heavy_f(t, j) <= 1 and heavy_x(t, j) <= dy(t, j)
proof
  have each(i): i < m -> f(t, i) * lands(t, i, j, j) = [heavy(t, i, j)] * (2 * x(t, i, j) - f(t, i))
    by probabilities(t, i, j), max_is, share, mu_facts(t, i, j), cases mu(t, i, j) = 1/2
  have single(t, j) = 2 * heavy_x(t, j) - heavy_f(t, j) by termwise, single, drawn, heavy_x, heavy_f, each
  have 0 <= heavy_f(t, j) <= sum i < m. f(t, i) by termwise, heavy_f, f_nonneg
  have heavy_x(t, j) <= dy(t, j) by termwise, heavy_x, dy, share, f_nonneg, mu_facts
qed by idle_nonneg(t), idle

lemma growth_below(t, j): t < T -> j < n -> growth(t, j) <= exp(2 * heavy_x(t, j)) * (1 - heavy_f(t, j))
proof
  have light(a, z, d): 0 <= a <= 1 -> z <= d -> exp(2 * d) * (1 - a - 2 * (d - z)) <= exp(2 * z) * (1 - a) by real
qed by growth, heavy_and_light(t, j), light(heavy_f(t, j), heavy_x(t, j), dy(t, j))

assume feasible(x)

note id "matching/heavy-constraint", line 1522,
  "The only use of the LP's subset constraints: they bound the product of the growths over any set of steps."
lemma growth_bound(K, j): j < n ->
    prod t < T. (if t in K then growth(t, j) else 1) <= matching_peak(sum t < T. [t in K] * dy(t, j))
proof
  let S(t, i) = t in K and heavy(t, i, j)
  let mass(t) = sum i < m. [S(t, i)] * f(t, i)
  let part(t) = sum i < m. [S(t, i)] * x(t, i, j)
  let z = sum(range(T), part)
  have parts(t): part(t) = [t in K] * heavy_x(t, j) and mass(t) = [t in K] * heavy_f(t, j) by termwise, heavy_x, heavy_f
  have each(t): t < T -> 0 <= (if t in K then growth(t, j) else 1) <= exp(2 * part(t)) * (1 - mass(t))
    by parts(t), growth_below(t, j), growth_nonneg(t, j), real
  have prod t < T. (if t in K then growth(t, j) else 1) <= exp(2 * z) * (1 - z)
    by lp_product(j, S, fun t. if t in K then growth(t, j) else 1), each
  have smaller(t): t < T -> part(t) <= [t in K] * dy(t, j) by parts(t), heavy_and_light(t, j)
  have z <= sum t < T. [t in K] * dy(t, j) by termwise, smaller
qed by peak_bounds(z, sum t < T. [t in K] * dy(t, j))
