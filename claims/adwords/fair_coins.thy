# What an agent has left if a fair coin decides every selection.
import adwords/unspent
import adwords/products

var i, j, k, p, r : nat
var t : 'a
var a, b, s, z : real
var L : list('a)
var D : 'a -> dist(item)
var notes : nat -> nat
var cost, other : price
var mean : 'a -> real

def by_coins(L, D, cost, j, s) = left(L, D, cost, j, fun r. done, s)

# What j can expect to pay in one step.
def outlay(D, cost, j, t) = E (i, p, k) ~ D(t). (fair(j, p, k) * cost(i, p, k))

lemma by_coins_next(t, L, D, cost, j, s): is_distribution(D(t)) -> by_coins(t :: L, D, cost, j, s)
    = by_coins(L, D, cost, j, s) - E (i, p, k) ~ D(t).
        (fair(j, p, k) * (by_coins(L, D, cost, j, s) - by_coins(L, D, cost, j, s + cost(i, p, k))))
  by termwise, by_coins, after

lemma by_coins_shrinks(L, D, cost, j, s, b): proper(L, D, cost) -> s >= 0 -> 0 <= b <= 1 ->
    0 <= by_coins(L, D, cost, j, s + b) <= (1 - b) * by_coins(L, D, cost, j, s)
  induction L
  base by by_coins, left, real
  step t proof
    let h(s) = by_coins(L, D, cost, j, s)
    let next(s, i, p, k) = (h(s + [p = j] * cost(i, p, k)) + h(s + [k = j] * cost(i, p, k))) / 2
    have each(i, p, k): 0 <= next(s + b, i, p, k) <= (1 - b) * next(s, i, p, k)
      by ih(D, cost, j, s + cost(i, p, k), b), proper_next(t, L, D, cost)
    have 0 <= E (i, p, k) ~ D(t). next(s + b, i, p, k) <= (1 - b) * E (i, p, k) ~ D(t). next(s, i, p, k)
      by termwise, each, proper_next(t, L, D, cost)
  qed by by_coins, after

lemma by_coins_falls(L, D, cost, j, s, b): proper(L, D, cost) -> s >= 0 -> 0 <= b <= 1 ->
    0 <= by_coins(L, D, cost, j, s + b) <= by_coins(L, D, cost, j, s)
  by by_coins_shrinks(L, D, cost, j, s, b), by_coins_shrinks(L, D, cost, j, s, 0)

lemma below_product(L, D, cost, j, mean): proper(L, D, cost) -> (forall i, p, k. cost(i, p, k) <= 1) ->
    (forall t in L. outlay(D, cost, j, t) = mean(t)) -> by_coins(L, D, cost, j, 0) <= prod t in L. (1 - mean(t))
  induction L
  base by by_coins, left, prod
  step t proof
    let h(s) = by_coins(L, D, cost, j, s)
    have proper(L, D, cost) and is_distribution(D(t)) by proper_next(t, L, D, cost)
    have outlay(D, cost, j, t) <= 1 by termwise, outlay
    have each(i, p, k): h(0) - h(cost(i, p, k)) >= cost(i, p, k) * h(0)
      by by_coins_shrinks(L, D, cost, j, 0, cost(i, p, k)), proper
    have E (i, p, k) ~ D(t). (fair(j, p, k) * (h(0) - h(cost(i, p, k)))) >= h(0) * outlay(D, cost, j, t)
      by termwise, outlay, each
  qed by by_coins_next(t, L, D, cost, j, 0), prod, member

note "Costs up to 2/3 are at worst all 2/3. Then something is left only if at most one of them is paid."
lemma small_costs(L, D, cost, j, mean, s): proper(L, D, cost) -> (forall i, p, k. cost(i, p, k) <= 2/3) ->
    (forall t in L. outlay(D, cost, j, t) = mean(t) and 0 <= mean(t) <= 2/3) -> s >= 0 ->
    by_coins(L, D, cost, j, s) <= (max(1 - s, 0) - max(1 - 3 * s, 0)) * prod t in L. (1 - 3/2 * mean(t))
      + with_one(L, fun t. 1 - 3/2 * mean(t), fun t. mean(t) / 2) * max(1 - 3 * s, 0)
  induction L
  base by by_coins, left, prod, with_one
  step t proof
    let none = prod t in L. (1 - 3/2 * mean(t))
    let one = with_one(L, fun t. 1 - 3/2 * mean(t), fun t. mean(t) / 2)
    let h(s) = none * max(1 - s, 0) + (one - none) * max(1 - 3 * s, 0)
    let slope = (3 * h(s) - none * max(1 - 3 * s, 0)) / 2
    have proper(L, D, cost) and is_distribution(D(t)) by proper_next(t, L, D, cost)
    have 0 <= none <= one by with_one_above(L, fun t. 1 - 3/2 * mean(t), fun t. mean(t) / 2), member
    have small(s, b): s >= 0 -> 0 <= b <= 2/3 ->
        max(1 - s - b, 0) <= (1 - 3/2 * b) * max(1 - s, 0) + b / 2 * max(1 - 3 * s, 0)
        and max(1 - 3 * s - 3 * b, 0) <= (1 - 3/2 * b) * max(1 - 3 * s, 0) by real
    have later(b): 0 <= b <= 2/3 -> by_coins(L, D, cost, j, s + b) <= h(s) - b * slope by small(s, b), ih, member
    have each(i, p, k):
        after(fun notes, z. left(L, D, cost, j, notes, z), j, fun r. done, s, cost(i, p, k), i, p, k)
        <= h(s) - slope * fair(j, p, k) * cost(i, p, k) by after, by_coins, later(0), later(cost(i, p, k)), proper
    have by_coins(t :: L, D, cost, j, s) <= h(s) - slope * outlay(D, cost, j, t) by termwise, by_coins, outlay, each
  qed by prod, with_one, member

note "Two kinds of cost that never meet in one item leave together at most the product of what each leaves."
lemma decoupled(L, D, cost, other, j, s, z): proper(L, D, cost) -> proper(L, D, other) -> s >= 0 -> z >= 0 ->
    (forall i, p, k. cost(i, p, k) + other(i, p, k) <= 1 and (cost(i, p, k) = 0 or other(i, p, k) = 0)) ->
    by_coins(L, D, fun i, p, k. cost(i, p, k) + other(i, p, k), j, s + z)
    <= by_coins(L, D, cost, j, s) * by_coins(L, D, other, j, z)
  induction L
  base by by_coins, left, real
  step t proof
    let both(i, p, k) = cost(i, p, k) + other(i, p, k)
    let g(s) = by_coins(L, D, cost, j, s)
    let h(z) = by_coins(L, D, other, j, z)
    let g_loss(i, p, k) = fair(j, p, k) * (g(s) - g(s + cost(i, p, k)))
    let h_loss(i, p, k) = fair(j, p, k) * (h(z) - h(z + other(i, p, k)))
    have proper(L, D, cost) and proper(L, D, other) and is_distribution(D(t)) by proper_next
    have sizes(i, p, k): cost(i, p, k) >= 0 and other(i, p, k) >= 0 and both(i, p, k) <= 1
        and (cost(i, p, k) = 0 or other(i, p, k) = 0) by proper
    have losses(i, p, k): g_loss(i, p, k) >= 0 and h_loss(i, p, k) >= 0
      by sizes, by_coins_falls(L, D, cost, j, s, cost(i, p, k)), by_coins_falls(L, D, other, j, z, other(i, p, k))
    have later(a, b): a >= 0 -> b >= 0 -> by_coins(L, D, both, j, s + z + a + b) <= g(s + a) * h(z + b)
      by ih(D, cost, other, j, s + a, z + b)
    have each(i, p, k):
        after(fun notes, z. left(L, D, both, j, notes, z), j, fun r. done, s + z, both(i, p, k), i, p, k)
        <= g(s) * h(z) - h(z) * g_loss(i, p, k) - g(s) * h_loss(i, p, k)
      by after, by_coins, sizes(i, p, k), later(cost(i, p, k), other(i, p, k))
    have E (i, p, k) ~ D(t). g_loss(i, p, k) >= 0 and E (i, p, k) ~ D(t). h_loss(i, p, k) >= 0 by termwise, losses
    have by_coins(t :: L, D, both, j, s + z)
         <= g(s) * h(z) - h(z) * E (i, p, k) ~ D(t). g_loss(i, p, k) - g(s) * E (i, p, k) ~ D(t). h_loss(i, p, k)
      by termwise, by_coins, each
  qed by by_coins_next(t, L, D, cost, j, s), by_coins_next(t, L, D, other, j, z)
