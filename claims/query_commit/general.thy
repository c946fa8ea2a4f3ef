# Tables of independent draws, and a few facts about lists.
import simulation

var j, k, s, t : nat
var u, v, blank : 'a
var X, Y : nat -> 'a
var K : nat -> dist('a)
var F : (nat -> 'a) -> 'a -> real
var H : nat -> 'a -> real
var L : list('a)
var g, h : 'a -> real
var past : list(nat)

lemma congruent(u, v, g): u = v -> g(u) = g(v)
  proof qed

lemma independent_distribution(k, K, blank): (forall s < k. is_distribution(K(s))) ->
    is_distribution(independent(k, K, blank))
  induction k
  base by independent, surely_distribution
  step proof
    have next(X): is_distribution(draw v ~ K(k). surely(updated(X, k, v))) by draw_distribution, surely_distribution
  qed by independent, draw_distribution, next

note "Whatever does not look at one entry of the table sees that entry as a fresh draw."
lemma afresh(k, K, blank, j, F): j < k -> is_distribution(K(j)) ->
    E X ~ independent(k, K, blank). F(updated(X, j, blank), X(j))
    = E X ~ independent(k, K, blank). E u ~ K(j). F(updated(X, j, blank), u)
  induction k
  base
  step proof
    let before = independent(k, K, blank)
    let hidden(X) = updated(X, j, blank)
    let drawn = E X ~ before. E v ~ K(k). F(hidden(updated(X, k, v)), updated(X, k, v, j))
    let fresh = E X ~ before. E v ~ K(k). E u ~ K(j). F(hidden(updated(X, k, v)), u)
    have last: j = k -> drawn = fresh
    proof
      have same(X, v, u): F(hidden(updated(X, k, v)), u) = F(hidden(X), u)
        by congruent(hidden(updated(X, k, v)), hidden(X), fun Y. F(Y, u)), updated
      have new(X, v): updated(X, k, v, j) = v by updated
      have drawn = E X ~ before. E v ~ K(k). F(hidden(X), v) by termwise, same, new
      have unused(X): E v ~ K(k). E u ~ K(j). F(hidden(updated(X, k, v)), u) = E u ~ K(j). F(hidden(X), u)
        by termwise, same
      have fresh = E X ~ before. E u ~ K(j). F(hidden(X), u) by termwise, unused
    qed
    have earlier: j < k -> drawn = fresh
    proof
      let extended(X, u) = E v ~ K(k). F(updated(X, k, v), u)
      have same(X, v, u): F(hidden(updated(X, k, v)), u) = F(updated(hidden(X), k, v), u)
        by congruent(hidden(updated(X, k, v)), updated(hidden(X), k, v), fun Y. F(Y, u)), updated
      have old(X, v): updated(X, k, v, j) = X(j) by updated
      have drawn = E X ~ before. extended(hidden(X), X(j)) by termwise, old, same
      ... = E X ~ before. E u ~ K(j). extended(hidden(X), u) by ih(K, blank, j, extended)
      ... = E X ~ before. E v ~ K(k). E u ~ K(j). F(updated(hidden(X), k, v), u) by termwise
      ... = fresh by termwise, same
    qed
  qed by independent, last, earlier

lemma E_product(k, K, blank, H): E X ~ independent(k, K, blank). prod s < k. H(s, X(s)) = prod s < k. E(K(s), H(s))
  induction k
  base by independent, prod, range
  step proof
    have earlier(X, v): prod s < k + 1. H(s, updated(X, k, v, s)) = H(k, v) * prod s < k. H(s, X(s))
      by prod, range, updated, prod_congruent
    have E X ~ independent(k + 1, K, blank). prod s < k + 1. H(s, X(s))
         = E(K(k), H(k)) * E X ~ independent(k, K, blank). prod s < k. H(s, X(s))
      by termwise, independent, earlier
  qed by prod, range

lemma largest_below(L, g, h): (forall u. g(u) <= h(u)) -> largest(L, g) <= largest(L, h)
  induction L by largest, max_is

lemma distinct_by_counts(past): (forall t in past. sum s in past. [s = t] <= 1) -> distinct(past)
  induction past
  base by distinct
  step j proof
    have counts(t): t = j or t in past -> [j = t] + sum s in past. [s = t] <= 1 by sum, member
    have not j in past by counts(j), sum_term(past, j, fun s. [s = j])
    have fewer(t): t in past -> sum s in past. [s = t] <= 1 by counts(t)
  qed by distinct, fewer

lemma shuffle_distinct(k, past): possible(shuffle(k, range(k)), past) -> distinct(past) and forall t in past. t < k
proof
  have once(t): sum s in past. [s = t] <= 1
    by shuffle_keeps(k, range(k), past, fun s. [s = t], t), sum_at(t, k, fun s. [s = t])
  have below(t): t in past -> t < k by shuffle_keeps(k, range(k), past, fun s. 0, t)
qed by distinct_by_counts(past), once, below
