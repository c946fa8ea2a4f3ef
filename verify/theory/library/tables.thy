# Tables of independent draws.
import expectation

var j, k, s : nat
var u, v, blank : 'a
var X, Y : nat -> 'a
var K : nat -> dist('a)
var F : (nat -> 'a) -> 'a -> real
var H : nat -> 'a -> real
var g : 'a -> real

# A table whose first k entries are drawn independently, the entry s from K(s). The others are `blank`.
def updated(table: nat -> 'a, k, entry: 'a) = fun s. if s = k then entry else table(s)
def independent(0, K: nat -> dist('a), blank: 'a): dist(nat -> 'a) = surely(fun s. blank)
  | independent(k + 1, K: nat -> dist('a), blank: 'a) =
      draw table ~ independent(k, K, blank). draw entry ~ K(k). surely(updated(table, k, entry))

lemma congruent(u, v, g): u = v -> g(u) = g(v)
  proof qed

lemma independent_distribution(k, K, blank): (forall s < k. is_distribution(K(s))) ->
    is_distribution(independent(k, K, blank))
  induction k
  base by independent, surely_distribution
  step by independent, draw_distribution, image_distribution(K(k))

lemma possible_entry(k, K, blank, X, s): possible(independent(k, K, blank), X) ->
    if s < k then possible(K(s), X(s)) else X(s) = blank
  induction k
  base by independent, possible_surely
  step proof
    obtain Y: possible(independent(k, K, blank), Y) and possible(draw v ~ K(k). surely(updated(Y, k, v)), X)
      by independent, possible_draw
    obtain v: possible(K(k), v) and possible(surely(updated(Y, k, v)), X) by possible_draw
    have X(s) = updated(Y, k, v, s) by possible_surely(updated(Y, k, v), X)
  qed by ih(K, blank, Y, s), updated, cases s = k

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
