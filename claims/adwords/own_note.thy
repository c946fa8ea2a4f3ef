# What an agent's own note saves it. One induction on the steps, with three bounds, replaces negative association.
import adwords/fair_coins

var i, j, k, p, u, v : nat
var t : 'a
var a, b, c, s, z : real
var L : list('a)
var D : 'a -> dist(item)
var large, rest, X : price
var mass, marked : 'a -> real

# An item has either a `large` cost or a `rest` cost for j, and the first kind if it is marked with j. The agent can
# expect to pay `mass` in large costs, and the costs of the items that are marked with it have the mean `marked`.
def two_kinds(large, rest) = forall i, p, k. large(i, p, k) >= 0 and rest(i, p, k) >= 0
  and large(i, p, k) + rest(i, p, k) <= 1 and (large(i, p, k) = 0 or rest(i, p, k) = 0)
def has_masses(t, D, large, rest, j, mass, marked) = is_distribution(D(t))
  and (forall i, k. marks(i, j, k) -> large(i, j, k) >= 2/3)
  and outlay(D, large, j, t) = mass(t) and E (i, p, k) ~ D(t). ([p = j and marks(i, p, k)] * large(i, p, k)) = marked(t)
  and mass(t) >= 0 and marked(t) >= 0 and mass(t) + marked(t) <= 1
def is_split(L, D, large, rest, j, mass, marked) =
  two_kinds(large, rest) and forall t in L. has_masses(t, D, large, rest, j, mass, marked)

# The factors that large costs leave: in all runs, in those without a mark, and in those with at most one.
def any_marks(L, mass) = prod t in L. (1 - mass(t))
def no_mark(L, mass, marked) = prod t in L. (1 - mass(t) - marked(t))
def one_mark(L, mass, marked) = with_one(L, fun t. 1 - mass(t) - marked(t), marked)

let both(large, rest) = fun i, p, k. large(i, p, k) + rest(i, p, k)
let own(L, D, X, j, v, s) = left(L, D, X, j, alone_with(j, v), s)
let own_after(L, D, X, j, v, s, i, p, k) =
  after(fun notes: nat -> nat, z. left(L, D, X, j, notes, z), j, alone_with(j, v), s, X(i, p, k), i, p, k)

lemma marks_next(t, L, mass, marked): any_marks(t :: L, mass) = (1 - mass(t)) * any_marks(L, mass)
    and no_mark(t :: L, mass, marked) = (1 - mass(t) - marked(t)) * no_mark(L, mass, marked)
    and one_mark(t :: L, mass, marked)
        = (1 - mass(t) - marked(t)) * one_mark(L, mass, marked) + marked(t) * no_mark(L, mass, marked)
  by any_marks, no_mark, one_mark, with_one, prod

lemma split_facts(L, D, large, rest, j, mass, marked): is_split(L, D, large, rest, j, mass, marked) ->
    proper(L, D, rest) and 0 <= no_mark(L, mass, marked) <= one_mark(L, mass, marked) <= any_marks(L, mass)
proof
  let unmarked(t) = 1 - mass(t) - marked(t)
  have each(t): t in L -> is_distribution(D(t)) and marked(t) >= 0 and unmarked(t) >= 0 by is_split, has_masses
  have proper(L, D, rest) by proper, is_split, two_kinds, each
qed by no_mark, one_mark, any_marks, each, with_one_above(L, unmarked, marked), with_one_below_prod(L, unmarked, marked)

lemma not_own_mark(L, D, X, j, v, s, i, p, k): not (p = j and marks(i, p, k)) -> own_after(L, D, X, j, v, s, i, p, k)
    = (own(L, D, X, j, v, s + [p = j] * X(i, p, k)) + own(L, D, X, j, v, s + [k = j] * X(i, p, k))) / 2
  by after, alone_with

lemma own_mark(L, D, X, j, s, i, k): marks(i, j, k) ->
    own_after(L, D, X, j, done, s, i, j, k) = (own(L, D, X, j, done, s + X(i, j, k)) + own(L, D, X, j, done, s)) / 2
    and own_after(L, D, X, j, take, s, i, j, k) = own(L, D, X, j, done, s + X(i, j, k))
    and own_after(L, D, X, j, give, s, i, j, k) = own(L, D, X, j, done, s)
    and own_after(L, D, X, j, fresh, s, i, j, k)
      = (own(L, D, X, j, give, s + X(i, j, k)) + own(L, D, X, j, take, s)) / 2
proof
  have changed(u, v, z): left(L, D, X, j, noted(alone_with(j, u), j, v), z) = own(L, D, X, j, v, z)
    by same_notes(L, D, X, j, noted(alone_with(j, u), j, v), alone_with(j, v), z), noted, alone_with
qed by after, changed, alone_with, marks

note "The mean of an outcome X that is a times what fair coins leave, and saves c more for each mark with j."
lemma one_auction(t, L, D, large, rest, j, mass, marked, s, a, c, X):
    is_split(t :: L, D, large, rest, j, mass, marked) -> s >= 0 -> a >= 0 -> c >= 0 ->
    (forall i, p, k. not (p = j and marks(i, p, k)) ->
      X(i, p, k) <= a * ((1 - fair(j, p, k)) * by_coins(L, D, rest, j, s)
       + fair(j, p, k) * by_coins(L, D, rest, j, s + large(i, p, k) + rest(i, p, k)))) ->
    (forall i, k. marks(i, j, k) -> 2/3 <= large(i, j, k) <= 1 -> rest(i, j, k) = 0 ->
       X(i, j, k) <= (a - large(i, j, k) * (a / 2 + c)) * by_coins(L, D, rest, j, s)) ->
    E (i, p, k) ~ D(t). X(i, p, k) <= (a - mass(t) * a - marked(t) * c) * by_coins(t :: L, D, rest, j, s)
proof
  let h(s) = by_coins(L, D, rest, j, s)
  let loss(i, p, k) = fair(j, p, k) * (h(s) - h(s + rest(i, p, k)))
  let mark(i, p, k) = [p = j and marks(i, p, k)] * large(i, p, k)
  have proper(L, D, rest) and two_kinds(large, rest) and has_masses(t, D, large, rest, j, mass, marked)
    by is_split, member, split_facts(L, D, large, rest, j, mass, marked)
  have is_distribution(D(t)) and mass(t) >= 0 and marked(t) >= 0 by has_masses
  have sizes(i, p, k): large(i, p, k) >= 0 and rest(i, p, k) >= 0 and large(i, p, k) + rest(i, p, k) <= 1
      and (large(i, p, k) = 0 or rest(i, p, k) = 0) by two_kinds
  have each(i, p, k): X(i, p, k)
      <= a * h(s) - a * loss(i, p, k) - a * h(s) * fair(j, p, k) * large(i, p, k) - c * h(s) * mark(i, p, k)
  proof
    let b = large(i, p, k)
    have a * h(s + b) <= a * (1 - b) * h(s) by sizes(i, p, k), by_coins_shrinks(L, D, rest, j, s, b)
  qed by sizes(i, p, k), has_masses, marks
  have losses(i, p, k): loss(i, p, k) >= 0 by sizes(i, p, k), by_coins_falls(L, D, rest, j, s, rest(i, p, k))
  have E (i, p, k) ~ D(t). loss(i, p, k) >= 0 by termwise, losses
  have E (i, p, k) ~ D(t). X(i, p, k) <= a * h(s) - a * E (i, p, k) ~ D(t). loss(i, p, k)
      - a * h(s) * outlay(D, large, j, t) - c * h(s) * E (i, p, k) ~ D(t). mark(i, p, k)
    by termwise, outlay, each
  ... = a * h(s) - a * E (i, p, k) ~ D(t). loss(i, p, k) - a * h(s) * mass(t) - c * h(s) * marked(t) by has_masses
qed by by_coins_next(t, L, D, rest, j, s), product(mass(t), a), product(marked(t), c)

lemma when_done(L, D, large, rest, j, mass, marked, s): is_split(L, D, large, rest, j, mass, marked) -> s >= 0 ->
    own(L, D, both(large, rest), j, done, s) <= any_marks(L, mass) * by_coins(L, D, rest, j, s)
proof
  have proper(L, D, rest) by split_facts(L, D, large, rest, j, mass, marked)
  have proper(L, D, large) by proper, is_split, two_kinds, has_masses
  have sizes(i, p, k): large(i, p, k) + rest(i, p, k) <= 1 and (large(i, p, k) = 0 or rest(i, p, k) = 0)
      and large(i, p, k) <= 1 by is_split, two_kinds
  have means(t): t in L -> outlay(D, large, j, t) = mass(t) by is_split, has_masses
  have own(L, D, both(large, rest), j, done, s) = by_coins(L, D, both(large, rest), j, s) by by_coins, alone_with
  ... <= by_coins(L, D, large, j, 0) * by_coins(L, D, rest, j, s) by decoupled(L, D, large, rest, j, 0, s), sizes
  have by_coins(L, D, large, j, 0) <= any_marks(L, mass) by below_product(L, D, large, j, mass), any_marks, sizes, means
qed by by_coins_falls(L, D, rest, j, s, 0)

lemma after_one_mark(L, D, large, rest, j, mass, marked, s, z):
    is_split(L, D, large, rest, j, mass, marked) -> s >= 0 -> 0 <= z <= 1 ->
    (own(L, D, both(large, rest), j, take, s) + own(L, D, both(large, rest), j, give, s + z)) / 2
    <= ((1 - 3/4 * z) * any_marks(L, mass) + z / 4 * no_mark(L, mass, marked)) * by_coins(L, D, rest, j, s)
  induction L
  base by left, by_coins, any_marks, no_mark, prod, real
  step t proof
    let cost = both(large, rest)
    let h(s) = by_coins(L, D, rest, j, s)
    let gap = any_marks(L, mass) - no_mark(L, mass, marked)
    let c = z / 4 * no_mark(L, mass, marked)
    let a = (1 - 3/4 * z) * any_marks(L, mass) + c
    let X(i, p, k) = (own_after(L, D, cost, j, take, s, i, p, k) + own_after(L, D, cost, j, give, s + z, i, p, k)) / 2
    have is_split(L, D, large, rest, j, mass, marked) by is_split, member
    have no_mark(L, mass, marked) >= 0 and gap >= 0 and proper(L, D, rest) by split_facts
    have a >= 0 and c >= 0
    have later(b): b >= 0 -> (own(L, D, cost, j, take, s + b) + own(L, D, cost, j, give, s + z + b)) / 2 <= a * h(s + b)
      by ih(D, large, rest, j, mass, marked, s + b, z)
    have plain(i, p, k): not (p = j and marks(i, p, k)) ->
        X(i, p, k) <= a * ((1 - fair(j, p, k)) * h(s) + fair(j, p, k) * h(s + cost(i, p, k)))
      by not_own_mark, later(cost(i, p, k)), is_split, two_kinds
    have won(b): 0 <= b <= 1 -> own(L, D, cost, j, done, s + b) <= any_marks(L, mass) * (1 - b) * h(s)
      by when_done, by_coins_shrinks(L, D, rest, j, s, b), product(any_marks(L, mass), (1 - b) * h(s) - h(s + b))
    have mark(i, k): marks(i, j, k) -> 2/3 <= large(i, j, k) <= 1 -> rest(i, j, k) = 0 ->
        X(i, j, k) <= (a - large(i, j, k) * (a / 2 + c)) * h(s)
    proof
      let b = large(i, j, k)
      have X(i, j, k) = (own(L, D, cost, j, done, s + b) + own(L, D, cost, j, done, s + z)) / 2
        by own_mark(L, D, cost, j, s, i, k), own_mark(L, D, cost, j, s + z, i, k)
      have (3/2 * b - 1) * z * gap * h(s) >= 0
        by by_coins_falls(L, D, rest, j, s, 0), product(3/2 * b - 1, z), product(gap, h(s))
    qed by won(b), won(z)
    have (own(t :: L, D, cost, j, take, s) + own(t :: L, D, cost, j, give, s + z)) / 2 = E (i, p, k) ~ D(t). X(i, p, k)
      by termwise
  qed by one_auction(t, L, D, large, rest, j, mass, marked, s, a, c, X), plain, mark, marks_next(t, L, mass, marked)

lemma when_fresh(L, D, large, rest, j, mass, marked, s): is_split(L, D, large, rest, j, mass, marked) -> s >= 0 ->
    own(L, D, both(large, rest), j, fresh, s)
    <= (3 * any_marks(L, mass) + one_mark(L, mass, marked)) / 4 * by_coins(L, D, rest, j, s)
  induction L
  base by left, by_coins, any_marks, one_mark, with_one, prod
  step t proof
    let cost = both(large, rest)
    let h(s) = by_coins(L, D, rest, j, s)
    let gap = any_marks(L, mass) - one_mark(L, mass, marked)
    let a = (3 * any_marks(L, mass) + one_mark(L, mass, marked)) / 4
    let c = (one_mark(L, mass, marked) - no_mark(L, mass, marked)) / 4
    let X(i, p, k) = own_after(L, D, cost, j, fresh, s, i, p, k)
    have is_split(L, D, large, rest, j, mass, marked) by is_split, member
    have a >= 0 and c >= 0 and gap >= 0 and proper(L, D, rest) by split_facts(L, D, large, rest, j, mass, marked)
    have plain(i, p, k): not (p = j and marks(i, p, k)) ->
        X(i, p, k) <= a * ((1 - fair(j, p, k)) * h(s) + fair(j, p, k) * h(s + cost(i, p, k)))
      by not_own_mark(L, D, cost, j, fresh, s, i, p, k), ih, is_split, two_kinds
    have mark(i, k): marks(i, j, k) -> 2/3 <= large(i, j, k) <= 1 -> rest(i, j, k) = 0 ->
        X(i, j, k) <= (a - large(i, j, k) * (a / 2 + c)) * h(s)
    proof
      let b = large(i, j, k)
      have (3/2 * b - 1) * gap * h(s) >= 0 by by_coins_falls(L, D, rest, j, s, 0), product(gap, h(s))
    qed by own_mark(L, D, cost, j, s, i, k), after_one_mark(L, D, large, rest, j, mass, marked, s, b)
  qed by one_auction(t, L, D, large, rest, j, mass, marked, s, a, c, X), plain, mark, marks_next(t, L, mass, marked)
