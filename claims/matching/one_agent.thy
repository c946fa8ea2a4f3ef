# What one step does to one agent. Theorems 5, 10 and 15 share this.
import model/constraints
import recurrence

var i, j, k, t : nat
var a, c, d, v, z : real
var past : list(nat)
var M : set(nat)

let only(j) = {k | k = j}
let all_types = {i | true}
def unmatched(past, j) = E M ~ matched(past, socs). [not j in M]

# `excess` is the paper's Q times exp(2y). A step multiplies it by `growth`, and adds at most the step's allocation.
def excess(past, j) = unmatched(past, j) * exp(2 * y(past, j)) - 1
let growth(t, j) = shortfall(j, all_types, t)

lemma excess_at_first(j): excess([], j) = 0
  by excess, unmatched, matched, y, sum, real

lemma unmatched_is_u(past, j): j < N -> unmatched(past, j) = u(past, only(j))
proof
  have each(M): avoids(only(j), M) <-> not j in M by avoids
qed by termwise, unmatched, u, each

assume instance
assume allocation(x)

lemma of_all_types(t, j): t < T -> j < n ->
    part(j, all_types, t) = dy(t, j) and one_way_mass(j, all_types, t) = single(t, j)
  by termwise, part, dy, share, mu_facts, one_way_mass, single, drawn

assume on_edges(x)

note id "matching/one-agent-step", line 1414,
  "Lemma 13 for a set of one agent, with Lemma 14 put in for each pair that holds the agent."
lemma one_agent(t, past, j): t < T -> are_steps(past) -> j < N -> unmatched(t :: past, j)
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
  have missed(t, S) = 1 + single(t, j) - 2 * dy(t, j) by masses(t, S), missed
qed by unmatched_is_u(past, j), unmatched_is_u(t :: past, j)

note id "matching/excess-step", line 1475, "The recurrence for the paper's Q, multiplied by exp(2y)."
lemma excess_next(t, past, j): t < T -> are_steps(past) -> j < n ->
    excess(t :: past, j) <= growth(t, j) * excess(past, j) + dy(t, j)
proof
  let d = dy(t, j)
  have scaled(v, a, z, c, d): a <= c * (v - exp(-2 * z)) + (1 - d) * exp(-2 * z) ->
      a * exp(2 * z + 2 * d) <= c * exp(2 * d) * (v * exp(2 * z) - 1) + (1 - d) * exp(2 * d) by real
  have tangent(d): d >= 0 -> (1 - d) * exp(2 * d) <= 1 + d by real
qed by excess, shortfall, of_all_types(t, j), one_agent(t, past, j), y_next(t, past, j), tangent(d), dy_nonneg(t, j),
       scaled(unmatched(past, j), unmatched(t :: past, j), y(past, j), 1 + single(t, j) - 2 * d, d)
