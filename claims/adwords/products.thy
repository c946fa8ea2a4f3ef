# A product of one factor for each step, and the same product in which at most one step puts in another factor.
import sums

var t : 'a
var L : list('a)
var keep, extra, bound, more, whole : 'a -> real

lemma product(a: real, b: real): a >= 0 -> b >= 0 -> a * b >= 0
  proof qed

def with_one([], keep, extra) = 1
  | with_one(t :: L, keep, extra) = keep(t) * with_one(L, keep, extra) + extra(t) * prod(L, keep)

lemma with_one_above(L, keep, extra): (forall t in L. keep(t) >= 0 and extra(t) >= 0) ->
    0 <= prod(L, keep) <= with_one(L, keep, extra)
  induction L by with_one, prod, member

lemma with_one_below_prod(L, keep, extra): (forall t in L. keep(t) >= 0 and extra(t) >= 0) ->
    with_one(L, keep, extra) <= prod t in L. (keep(t) + extra(t))
  induction L
  base by with_one, prod
  step t proof
    have keep(t) >= 0 and extra(t) >= 0 and forall t in L. keep(t) >= 0 and extra(t) >= 0 by member
    have prod(L, keep) <= with_one(L, keep, extra) <= prod t in L. (keep(t) + extra(t))
      by with_one_above(L, keep, extra)
  qed by with_one, prod

lemma with_one_below(L, keep, extra, bound):
    (forall t in L. 0 <= keep(t) <= bound(t) and extra(t) >= 0 and keep(t) + extra(t) <= bound(t) * (1 + extra(t))) ->
    with_one(L, keep, extra) <= prod(L, bound) * (1 + sum(L, extra))
  induction L
  base by with_one, prod, sum
  step t proof
    let P = prod(L, bound)
    let R = sum(L, extra)
    have 0 <= keep(t) <= bound(t) and extra(t) >= 0 and keep(t) + extra(t) <= bound(t) * (1 + extra(t)) by member
    have with_one(L, keep, extra) <= P * (1 + R) by member
    have 0 <= prod(L, keep) <= P by prod_below(L, keep, bound), member
    have R >= 0 by termwise, member
    have P * R >= 0 by product(P, R)
    have with_one(t :: L, keep, extra) <= keep(t) * P * (1 + R) + extra(t) * P by with_one
    ... <= bound(t) * P * (1 + R + extra(t))
      by product(bound(t) - keep(t), P * R), product(bound(t) * (1 + extra(t)) - keep(t) - extra(t), P)
  qed by prod, sum

note "Moving weight from the usual factor to the other one makes the sum smaller."
lemma with_one_falls(L, whole, extra, more): (forall t in L. 0 <= extra(t) <= more(t) <= whole(t)) ->
    with_one(L, fun t. whole(t) - more(t), more) <= with_one(L, fun t. whole(t) - extra(t), extra)
  induction L
  base by with_one
  step t proof
    let high(t) = whole(t) - extra(t)
    let low(t) = whole(t) - more(t)
    have 0 <= extra(t) <= more(t) <= whole(t) by member
    have with_one(L, low, more) <= with_one(L, high, extra) by member
    have 0 <= prod(L, low) <= prod(L, high) by prod_below(L, low, high), member
    have prod(L, high) <= with_one(L, high, extra) by with_one_above(L, high, extra), member
  qed by with_one, product(low(t), with_one(L, high, extra) - with_one(L, low, more)),
         product(more(t), prod(L, high) - prod(L, low)),
         product(more(t) - extra(t), with_one(L, high, extra) - prod(L, high))

lemma with_one_congruent(L, keep, bound, extra): (forall t in L. keep(t) = bound(t)) ->
    with_one(L, keep, extra) = with_one(L, bound, extra) and prod(L, keep) = prod(L, bound)
  induction L by with_one, prod, member
