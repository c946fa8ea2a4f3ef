# A product of one factor for each step, and the same product in which at most one step puts in another factor.
import sums

var t : 'a
var L : list('a)
var keep, extra, bound, more, whole : 'a -> real

def with_one([], keep, extra) = 1
  | with_one(t :: L, keep, extra) = keep(t) * with_one(L, keep, extra) + extra(t) * prod(L, keep)

lemma with_one_above(L, keep, extra): (forall t in L. keep(t) >= 0 and extra(t) >= 0) ->
    0 <= prod(L, keep) <= with_one(L, keep, extra)
  induction L by with_one, prod, member

lemma with_one_below_prod(L, keep, extra): (forall t in L. keep(t) >= 0 and extra(t) >= 0) ->
    with_one(L, keep, extra) <= prod t in L. (keep(t) + extra(t))
  induction L by with_one, prod, with_one_above(L, keep, extra), member

lemma with_one_below(L, keep, extra, bound):
    (forall t in L. 0 <= keep(t) <= bound(t) and extra(t) >= 0 and keep(t) + extra(t) <= bound(t) * (1 + extra(t))) ->
    with_one(L, keep, extra) <= prod(L, bound) * (1 + sum(L, extra))
  induction L
  base by with_one, prod, sum
  step t proof
    let P = prod(L, bound)
    let R = sum(L, extra)
    have 0 <= prod(L, keep) <= P by prod_below(L, keep, bound), member
    have R >= 0 by termwise, member
    have with_one(t :: L, keep, extra) <= keep(t) * P * (1 + R) + extra(t) * P by with_one, member
    ... <= bound(t) * P * (1 + R + extra(t))
      by product(bound(t) - keep(t), P * R), product(bound(t) * (1 + extra(t)) - keep(t) - extra(t), P), member
  qed by prod, sum

note "Moving weight from the usual factor to the other one makes the sum smaller."
lemma with_one_falls(L, whole, extra, more): (forall t in L. 0 <= extra(t) <= more(t) <= whole(t)) ->
    with_one(L, fun t. whole(t) - more(t), more) <= with_one(L, fun t. whole(t) - extra(t), extra)
  induction L
  base by with_one
  step t proof
    let high(t) = whole(t) - extra(t)
    let low(t) = whole(t) - more(t)
    have 0 <= prod(L, low) <= prod(L, high) by prod_below(L, low, high), member
  qed by with_one, with_one_above(L, high, extra), member

lemma with_one_congruent(L, keep, bound, extra): (forall t in L. keep(t) = bound(t)) ->
    with_one(L, keep, extra) = with_one(L, bound, extra) and prod(L, keep) = prod(L, bound)
  induction L by with_one, prod, member
