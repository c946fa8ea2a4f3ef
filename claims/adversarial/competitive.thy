# From the rate of the OCS to a competitive ratio: what Balance charges the agents covers every bid at its final price.
import adversarial/duality
import adversarial/prices

var i, j, k, r, s, t : nat
var z : real
var used, top : nat -> real

def taker(r, used, i) = best(range(n), n, fun k. offer(used, i, k, poured(r, used, i, k) + 1 / R))
def charges(used) = sum j < n. budget(j) * charged(used(j))
def reached(r, used, i, j) = used(j) + poured(r, used, i, j) * bid(i, j)

let balanced = split_by(balance)
let final(j) = used_after(T, balance, j)

lemma poured_next(r, used, i, j): poured(r + 1, used, i, j) = poured(r, used, i, j) + [j = taker(r, used, i)] / R
  by poured, taker

let next_offer(r, used, i, k) = offer(used, i, k, poured(r, used, i, k) + 1 / R)

lemma taker_is_best(r, used, i, k): k < n ->
    if taker(r, used, i) < n then next_offer(r, used, i, taker(r, used, i)) >= next_offer(r, used, i, k)
      and next_offer(r, used, i, taker(r, used, i)) > 0
    else next_offer(r, used, i, k) <= 0
proof
  let offers = fun j. next_offer(r, used, i, j)
qed by taker, best_is_largest, best_default(range(n), n, offers), largest_bounds(range(n), offers, k)

note "Balance is online: its shares in the step t are the same whatever the adversary sends after t."
lemma balance_is_online(t, i, j, other: nat -> nat): (forall s < t + 1. other(s) = coming(s)) ->
    split_by[coming := other](balance, t, i, j) = balanced(t, i, j)
proof
  let elsewhere(s) = used_after[coming := other](s, balance)
  have alike(used, top, i, j): used = top -> balance(used, i, j) = balance(top, i, j)
  have same(s): s <= t -> elsewhere(s) = used_after(s, balance)
    induction s
    base by used_after
    step by used_after, alike(elsewhere(s), used_after(s, balance), coming(s))
qed by split_by, same(t), alike(elsewhere(t), used_after(t, balance), i, j)

assume instance
assume budgeted
assume R >= 1

lemma piece: 1 / R > 0 and R * (1 / R) = 1
  by real

lemma poured_nonneg(r, used, i, j): poured(r, used, i, j) >= 0
  induction r by poured, piece

lemma poured_total(r, used, i): sum j < n. poured(r, used, i, j) <= r / R
  induction r
  base by termwise, poured
  step proof
    have sum j < n. poured(r + 1, used, i, j)
         = sum j < n. poured(r, used, i, j) + sum j < n. [j = taker(r, used, i)] / R by termwise, poured_next
  qed by sum_at(taker(r, used, i), n, fun j. [j = taker(r, used, i)] / R), piece

lemma reached_rises(r, used, i, j): i < m -> j < n -> used(j) <= reached(r, used, i, j) <= reached(r + 1, used, i, j)
  by reached, poured_next(r, used, i, j), piece, poured_nonneg(r, used, i, j), bid_within(i, j)

# One piece adds to the charges at least its part of any agent's offer.
lemma one_piece(r, used, i, k): i < m -> k < n -> (forall j < n. used(j) >= 0) ->
    charges(reached(r + 1, used, i)) >= charges(reached(r, used, i)) + next_offer(r, used, i, k) / R
proof
  let winner = taker(r, used, i)
  let gain(j) = [j = winner] * next_offer(r, used, i, j) / R
  have each(j): j < n ->
      budget(j) * charged(reached(r + 1, used, i, j)) >= budget(j) * charged(reached(r, used, i, j)) + gain(j)
  proof
    let before = reached(r, used, i, j)
    let after = reached(r + 1, used, i, j)
    have budget(j) * (charged(after) - charged(before)) >= budget(j) * (after - before) * beta(after)
      by charged_rises(before, after), reached_rises(r, used, i, j), budgeted
    ... = gain(j) by reached, offer, poured_next
  qed
  have charges(reached(r + 1, used, i)) >= charges(reached(r, used, i)) + sum j < n. gain(j) by termwise, charges, each
qed by piece, taker_is_best(r, used, i, k), sum_at(winner, n, fun j. gain(j))

lemma one_item(r, used, i, k, z): i < m -> k < n -> (forall j < n. used(j) >= 0) ->
    reached(r, used, i, k) + 1 / R <= z ->
    charges(reached(r, used, i)) >= charges(used) + r / R * budget(k) * bid(i, k) * beta(z)
  induction r
  base by reached, poured
  step proof
    let then_used = used(k) + (poured(r, used, i, k) + 1 / R) * bid(i, k)
    have 0 <= reached(r, used, i, k) and reached(r, used, i, k) + 1 / R <= z by reached_rises(r, used, i, k)
    have 0 <= bid(i, k) / R <= 1 / R by bid_within(i, k), piece
    have budget(k) * bid(i, k) >= 0 by budgeted, bid_within(i, k)
    have next_offer(r, used, i, k) >= budget(k) * bid(i, k) * beta(z) by offer, price_falls(then_used, z), reached
  qed by one_piece(r, used, i, k), piece

lemma charges_rise(used, top): (forall j < n. 0 <= used(j) <= top(j)) -> charges(used) <= charges(top)
proof
  have each(j): j < n -> budget(j) * charged(used(j)) <= budget(j) * charged(top(j))
  proof
    have charged(used(j)) <= charged(top(j)) by charged_rises(used(j), top(j)), price_falls(used(j), top(j))
  qed by budgeted
qed by termwise, charges, each

assume adversarial

lemma used_next(t, j): used_after(t + 1, balance, j) = reached(R, used_after(t, balance), coming(t), j)
  by used_after, reached, balance

lemma used_nonneg(t, j): t <= T -> j < n -> used_after(t, balance, j) >= 0
  induction t by used_after, used_next(t, j), reached_rises(R, used_after(t, balance), coming(t), j), adversarial

note "Balance hands out at most the whole item."
lemma balance_allocation: allocation(balanced)
proof
  have total(t, i): t < T -> i < m -> sum j < n. balanced(t, i, j) <= f(t, i)
  proof
    have sum j < n. balanced(t, i, j) = [i = coming(t)] * sum j < n. poured(R, used_after(t, balance), i, j)
      by termwise, split_by, balance
  qed by poured_total(R, used_after(t, balance), i), piece, adversarial
  have signs(t, i, j): balanced(t, i, j) >= 0 by split_by, balance, poured_nonneg
qed by allocation, total, signs

lemma used_is_level(t, j): t <= T -> sum s < t. sum i < m. bid(i, j) * balanced(s, i, j) = used_after(t, balance, j)
  induction t
  base by sum, range, used_after
  step proof
    have sum i < m. bid(i, j) * balanced(t, i, j) = bid(coming(t), j) * balance(used_after(t, balance), coming(t), j)
      by sum_at(coming(t), m, fun i. bid(i, j) * balanced(t, i, j)), split_by, adversarial
  qed by sum, range, used_after

lemma used_rises(s, t, j): s <= t <= T -> j < n -> used_after(s, balance, j) <= used_after(t, balance, j)
  induction t
  base by cases s = 0
  step by used_next(t, j), reached_rises(R, used_after(t, balance), coming(t), j), adversarial, cases s = t + 1

let item_gain(t) = charges(used_after(t + 1, balance)) - charges(used_after(t, balance))

lemma item_gain_covers(t, k): t < T ->
    item_gain(t) >= 0 and (k < n -> item_gain(t) >= budget(k) * bid(coming(t), k) * beta(final(k) + 1 / R))
proof
  let before = used_after(t, balance)
  let after = reached(R, before, coming(t))
  have rising: forall j < n. 0 <= before(j) <= after(j) by used_nonneg, reached_rises, adversarial
  have charges(used_after(t + 1, balance)) = charges(after) by termwise, charges, used_next
  have k < n -> after(k) <= final(k) by used_next(t, k), used_rises(t + 1, T, k)
qed by one_item(R, before, coming(t), k, final(k) + 1 / R), charges_rise(before, after), rising, real, adversarial

lemma item_gains_add_up(t): sum s < t. item_gain(s) = charges(used_after(t, balance))
  induction t
  base proof
    have charges(used_after(0, balance)) = 0 by termwise, charges, used_after, charged, real
  qed by sum, range
  step by sum, range

let spent(j) = 1 - unspent[x := balanced](j)
let kept(j) = spent(j) - charged(final(j))

lemma agent_gain_covers(j): j < n ->
    kept(j) >= 0 and beta(final(j) + 1 / R) >= 0 and kept(j) + beta(final(j) + 1 / R) >= 0.51005 - 1 / R / 2
proof
  let small = yS[x := balanced](j)
  let large = yL1[x := balanced](j) + yL2[x := balanced](j)
  have allocation(balanced) by balance_allocation
  have small + large = final(j) by level_by_parts[x := balanced](j), level, used_is_level(T, j)
  have spent(j) >= 1 - rate(small, large) by sure_rate[x := balanced](j), level_by_parts[x := balanced](j)
qed by price_falls(final(j), final(j) + 1 / R), piece, prices_are_covered(small, large), totals_nonneg[x := balanced](j)

note "For any number R of pieces, Balance and the multi-way OCS get 0.51005 - 1/(2R) of the optimum."
theorem balance_share: balance_ALG >= (0.51005 - 1 / R / 2) * adwords_OPT
proof
  have balance_ALG = sum j < n. budget(j) * spent(j)
    by balance_ALG, revenue_by_agents[x := balanced], balance_allocation
  ... = sum j < n. budget(j) * kept(j) + charges(used_after(T, balance)) by termwise, charges
qed by weak_duality(0.51005 - 1 / R / 2, fun t. item_gain(t), fun j. kept(j), fun j. beta(final(j) + 1 / R)),
       item_gains_add_up(T), item_gain_covers, agent_gain_covers, real
