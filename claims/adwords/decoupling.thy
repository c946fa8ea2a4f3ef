# The paper's steps toward Lemma 21 (Lemmas 23, 24 and 26 to 30). The ratios do not need them in this form.
import adwords/rate

var i, j, k, p, q, r, t, v : nat
var a, s, z : real
var d : item
var L : list(nat)
var R : list(item)
var notes : nat -> nat
var cost : price
var g, h : item -> real

# The items of the step t, with every agent but j replaced by a new one, which bids nothing and serves this step alone.
let copy(j, t, p) = if p = j then j else N + t
def with_copies(j, t) = draw (i, p, k) ~ items(t). surely((i, copy(j, t, p), copy(j, t, k)))

# Half of what an item costs j as a large two-way surrogate, and the probability that a step brings such a one.
def half_L2(j, d) = (fun (i, p, k). cost_L2(j, i, p, k) / 2)(d)
def unmarked_L2(j, d) = [half_L2(j, d) > 0] * (1 - half_L2(j, d)) / 2

let certain = fun d. surely(d)

note id "lem:adwords-removing-arc", lemma 23, line 2042, proof paper,
  "Fix the items R with their picks, and so the arcs: one for each agent with a fresh note and two marks. Removing the
  arc of any agent q, by starting its note at `done`, leaves every agent j at least as much in expectation."
lemma lemma_23(R, j, q, notes): left(R, certain, cut_cost(j), j, noted(notes, q, fresh), 0)
    <= left(R, certain, cut_cost(j), j, noted(notes, q, done), 0)
proof
  have proper(R, certain, cut_cost(j)) by proper, surely_distribution, cut_cost, max_is
qed by fresh_note(R, certain, cut_cost(j), j, notes, q, 0)

lemma copies_never_mark(L, j, notes, s): j < n ->
    left(L, with_copies(j), cut_cost(j), j, notes, s) = left(L, items, cut_cost(j), j, alone_with(j, notes(j)), s)
  induction L
  base by left
  step t proof
    let copied(notes, z) = left(L, with_copies(j), cut_cost(j), j, notes, z)
    let alone(notes, z) = left(L, items, cut_cost(j), j, notes, z)
    have changed(v, z): copied(noted(notes, j, v), z) = alone(noted(alone_with(j, notes(j)), j, v), z)
      by ih(j, noted(notes, j, v), z), noted, alone_with, same_notes
    have each(i, p, k):
        after(copied, j, notes, s, cut_cost(j, i, copy(j, t, p), copy(j, t, k)), i, copy(j, t, p), copy(j, t, k))
        = after(alone, j, alone_with(j, notes(j)), s, cut_cost(j, i, p, k), i, p, k)
    proof
      have not is_large(i, N + t) by is_large, bid
    qed by after, marks, cut_cost, changed, ih, alone_with
  qed by termwise, with_copies, each

lemma no_own_cost(L, cost, j, v, s): (forall i, k. marks(i, j, k) -> cost(i, j, k) = 0) ->
    left(L, items, cost, j, alone_with(j, v), s) = by_coins(L, items, cost, j, s)
  induction L
  base by left, by_coins
  step t proof
    let V(notes, z) = left(L, items, cost, j, notes, z)
    have changed(r, z): V(noted(alone_with(j, v), j, r), z) = V(fun r. done, z)
      by same_notes, noted, alone_with, ih, by_coins
    have each(i, p, k): after(V, j, alone_with(j, v), s, cost(i, p, k), i, p, k)
        = after(V, j, fun r. done, s, cost(i, p, k), i, p, k) by after, changed, ih, by_coins, alone_with
  qed by termwise, by_coins, each

lemma unmarked_kinds(j): worst_left(cost_S(j), j) = by_coins(all_steps, items, cost_S(j), j, 0)
    and worst_left(cost_L1(j), j) = by_coins(all_steps, items, cost_L1(j), j, 0)
  by worst_left, no_own_cost, marks, cost_S, cost_L1

lemma bound_by_marks(j, R): with_one(R, fun d. 1 - half_L2(j, d) - unmarked_L2(j, d), unmarked_L2(j))
    = (count_L2(j, R) + 1) / 2^count_L2(j, R) * prod d in R. (1 - half_L2(j, d))
    and prod d in R. (1 - half_L2(j, d) - unmarked_L2(j, d)) = 1 / 2^count_L2(j, R) * prod d in R. (1 - half_L2(j, d))
  induction R by with_one, count_L2, sum, prod, unmarked_L2, real, half_L2

lemma bound_by_products(j, R): bound_L2(j, R) = 3/4 * prod d in R. (1 - half_L2(j, d))
    + 1/4 * with_one(R, fun d. 1 - half_L2(j, d) - unmarked_L2(j, d), unmarked_L2(j))
  by bound_L2, bound_by_marks(j, R), half_L2

assume instance
assume budgeted
assume allocation(x)

note id "lem:adwords-two-way-worst-case", lemma 24, line 2057, proof paper,
  "With a new copy for the other agents in every step, j has the same allocation in each step, and keeps at least as
  much of its budget in expectation. The copies bid nothing. What j keeps there is `worst_left`."
lemma lemma_24(j): j < n ->
    unspent(j) <= left(all_steps, with_copies(j), cut_cost(j), j, fun r. fresh, 0) = worst_left(cut_cost(j), j)
    and forall t < T. outlay(with_copies(j), cut_cost(j), j, t) = outlay(items, cut_cost(j), j, t)
proof
  have same(t): outlay(with_copies(j), cut_cost(j), j, t) = outlay(items, cut_cost(j), j, t)
    by termwise, outlay, with_copies, cut_cost
qed by worst_is_worst(j), copies_never_mark(all_steps, j, fun r. fresh, 0), worst_left, same

lemma halves(j, d): j < n -> 0 <= half_L2(j, d) <= 1/2 and half_L2(j, d) / 2 <= unmarked_L2(j, d) <= half_L2(j, d)
  by half_L2, unmarked_L2, kinds

note id "lem:decoupling-L2", lemma 27, line 2140, proof ours,
  "Fix the surrogates R. Over the picks and the coins, the large two-way surrogates leave at most `bound_L2` of the
  budget in the worst case of Lemma 24. Bids are cut to the budget."
lemma lemma_27(j, R): j < n -> left(R, picked, cost_L2(j), j, alone_with(j, fresh), 0) <= bound_L2(j, R)
proof
  let nothing(i, p, k) = 0
  have each(d): has_masses(d, picked, cost_L2(j), nothing, j, half_L2(j), half_L2(j))
  proof
    have outlay(picked, cost_L2(j), j, d) = half_L2(j, d) by outlay, picked, half_L2, cost_L2, cut_cost
    have E (i, p, k) ~ picked(d). ([p = j and marks(i, p, k)] * cost_L2(j, i, p, k)) = half_L2(j, d)
      by picked, half_L2, marks, cost_L2, cut_cost
  qed by has_masses, picked_distribution(d), own_marks, halves(j, d)
  let factor = (3 * any_marks(R, half_L2(j)) + one_mark(R, half_L2(j), half_L2(j))) / 4
  have factor >= 0 and proper(R, picked, nothing)
    by split_facts(R, picked, cost_L2(j), nothing, j, half_L2(j), half_L2(j)), is_split, each, two_kinds, kinds
  have free(d): outlay(picked, nothing, j, d) = 0 by termwise, outlay
  have by_coins(R, picked, nothing, j, 0) <= 1 by below_product, free, prod_ones(R, fun d. 1)
  have left(R, picked, cost_L2(j), j, alone_with(j, fresh), 0) <= factor
    by when_fresh(R, picked, cost_L2(j), nothing, j, half_L2(j), half_L2(j), 0), is_split, each, two_kinds, kinds
qed by bound_by_products(j, R), any_marks, one_mark, halves,
       with_one_falls(R, fun d. 1 - half_L2(j, d), unmarked_L2(j), half_L2(j))

lemma realised_products(L, g, h):
    E R ~ realised(L). prod(R, g) = prod t in L. E(surrogate_items(t), g)
    and E R ~ realised(L). with_one(R, g, h)
      = with_one(L, fun t. E(surrogate_items(t), g), fun t. E(surrogate_items(t), h))
  induction L
  base by realised, prod, with_one, E, surely, sum
  step t proof
    have E R ~ realised(t :: L). prod(R, g) = E(surrogate_items(t), g) * E R ~ realised(L). prod(R, g)
      by termwise, realised, prod
    have E R ~ realised(t :: L). with_one(R, g, h) = E(surrogate_items(t), g) * E R ~ realised(L). with_one(R, g, h)
        + E(surrogate_items(t), h) * E R ~ realised(L). prod(R, g)
      by termwise, realised, with_one
  qed by prod, with_one

def unmarked_mass(t, j) = E(surrogate_items(t), unmarked_L2(j))

lemma mass_L2(t, j): t in all_steps -> j < n -> dL2(t, j) / 2 <= unmarked_mass(t, j) <= dL2(t, j)
    and E d ~ surrogate_items(t). (1 - half_L2(j, d)) = 1 - dL2(t, j)
    and E d ~ surrogate_items(t). (1 - half_L2(j, d) - unmarked_L2(j, d)) = 1 - dL2(t, j) - unmarked_mass(t, j)
proof
  let mean = E(surrogate_items(t), half_L2(j))
  have is_distribution(surrogate_items(t)) by surrogate_items_distribution(t), are_all_steps, are_steps
  have mean = E (i, p, k) ~ items(t). (fair(j, p, k) * cost_L2(j, i, p, k))
    by termwise, items, picked, half_L2, cost_L2, cut_cost
  ... = dL2(t, j) by part_means(t, j), are_all_steps, are_steps
  have mean / 2 <= unmarked_mass(t, j) <= mean by termwise, unmarked_mass, halves
  have E d ~ surrogate_items(t). (1 - half_L2(j, d)) = 1 - mean by termwise
  have E d ~ surrogate_items(t). (1 - half_L2(j, d) - unmarked_L2(j, d)) = 1 - mean - unmarked_mass(t, j)
    by termwise, unmarked_mass
qed

let mixed(j, extra: nat -> real) =
  (3 * prod t in all_steps. (1 - dL2(t, j)) + with_one(all_steps, fun t. 1 - dL2(t, j) - extra(t), extra)) / 4

lemma mean_bound(j): j < n ->
    0 <= mixed(j, fun t. dL2(t, j)) <= E(realised(all_steps), bound_L2(j)) <= mixed(j, fun t. dL2(t, j) / 2)
proof
  let whole(d) = 1 - half_L2(j, d)
  let keep(d) = 1 - half_L2(j, d) - unmarked_L2(j, d)
  let extra(t) = unmarked_mass(t, j)
  have each(t): t in all_steps -> 0 <= dL2(t, j) / 2 <= extra(t) <= dL2(t, j) <= 1 - dL2(t, j)
      and E(surrogate_items(t), whole) = 1 - dL2(t, j) and E(surrogate_items(t), keep) = 1 - dL2(t, j) - extra(t)
    by mass_L2(t, j), parts_of_steps(t, j)
  have E(realised(all_steps), bound_L2(j)) = 3/4 * E R ~ realised(all_steps). prod(R, whole)
      + 1/4 * E R ~ realised(all_steps). with_one(R, keep, unmarked_L2(j)) by termwise, bound_by_products
  have prod t in all_steps. E(surrogate_items(t), whole) = prod t in all_steps. (1 - dL2(t, j)) by prod_congruent, each
  have with_one(all_steps, fun t. E(surrogate_items(t), keep), extra)
       = with_one(all_steps, fun t. 1 - dL2(t, j) - extra(t), extra) by with_one_congruent, each
  have E(realised(all_steps), bound_L2(j)) = mixed(j, extra)
    by realised_products(all_steps, whole, whole), realised_products(all_steps, keep, unmarked_L2(j)), unmarked_mass
qed by each, with_one_falls(all_steps, fun t. 1 - dL2(t, j), extra, fun t. dL2(t, j)),
       with_one_falls(all_steps, fun t. 1 - dL2(t, j), fun t. dL2(t, j) / 2, extra), with_one_above, prod_nonneg

note id "lem:adwords-decomposition", lemma 26, line 2113, proof ours,
  "In the worst case of Lemma 24, an agent keeps at most the product of three expectations: what small bids alone leave,
  the bound for large two-way surrogates, and what large one-way surrogates alone leave."
lemma lemma_26(j): j < n -> worst_left(cut_cost(j), j)
    <= worst_left(cost_S(j), j) * E(realised(all_steps), bound_L2(j)) * worst_left(cost_L1(j), j)
proof
  let rest = both(cost_S(j), cost_L1(j))
  let mass(t) = dL2(t, j)
  let coins(cost) = by_coins(all_steps, items, cost, j, 0)
  have two_kinds(cost_L2(j), rest) by two_kinds, kinds
  have each(t): t in all_steps -> has_masses(t, items, cost_L2(j), rest, j, mass, mass)
    by has_masses, outlay, items_distribution(t), own_marks, marked_mean(t, j), part_means(t, j), parts_of_steps(t, j),
       are_all_steps, are_steps
  have mixed(j, mass) >= 0 and proper(all_steps, items, rest)
    by split_facts(all_steps, items, cost_L2(j), rest, j, mass, mass), any_marks, one_mark, is_split, each
  have proper(all_steps, items, cost_L1(j)) by proper_over_steps(cost_L1(j)), kinds
  have 0 <= coins(rest) <= coins(cost_S(j)) * coins(cost_L1(j))
    by decoupled(all_steps, items, cost_S(j), cost_L1(j), j, 0, 0), by_coins_falls(all_steps, items, rest, j, 0, 0),
       kinds, proper_over_steps(cost_S(j))
  have worst_left(cut_cost(j), j) = worst_left(both(cost_L2(j), rest), j) by by_kinds(j)
  ... <= mixed(j, mass) * coins(rest) by worst_left, when_fresh, any_marks, one_mark, is_split, each
  ... <= E(realised(all_steps), bound_L2(j)) * coins(rest) by mean_bound(j)
qed by unmarked_kinds(j), mean_bound(j)

note id "lem:adwords-S", lemma 28, line 2287, proof ours,
  "In the worst case of Lemma 24, small bids alone leave at most exp(-3 yS / 2) (1 + yS / 2) of the budget in
  expectation."
lemma lemma_28(j): j < n -> 0 <= worst_left(cost_S(j), j) <= exp(-3/2 * yS(j)) * (1 + yS(j) / 2)
  by unmarked_kinds(j), small_factor(j), chi, real

note id "lem:adwords-L2", lemma 29, line 2347, proof ours,
  "The expectation of the bound of Lemma 27 is at most exp(-yL2) times `adwords_large_factor(yL2)`. Bids are cut to
  the budget."
lemma lemma_29(j): j < n -> 0 <= E(realised(all_steps), bound_L2(j)) <= exp(-yL2(j)) * adwords_large_factor(yL2(j))
  by mean_bound(j), thinned(fun t. dL2(t, j)), yL2, adwords_large_factor, chi, parts_of_steps

note id "lem:adwords-L1", lemma 30, line 2524, proof paper,
  "In the worst case of Lemma 24, large one-way surrogates alone leave at most the product of 1 - yL1 over the steps.
  Bids are cut to the budget."
lemma lemma_30(j): j < n -> 0 <= worst_left(cost_L1(j), j) <= prod t < T. (1 - dL1(t, j))
proof
  have proper(all_steps, items, cost_L1(j)) by proper_over_steps(cost_L1(j)), kinds
  have means(t): t in all_steps -> outlay(items, cost_L1(j), j, t) = dL1(t, j)
    by are_all_steps, are_steps, outlay, part_means(t, j)
qed by unmarked_kinds(j), below_product, means, over_steps, by_coins_falls(all_steps, items, cost_L1(j), j, 0, 0), kinds
