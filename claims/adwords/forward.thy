# The auction, which runs forward, leaves an agent what the backward recursion `left` says.
import adwords/unspent
import levels

var i, j, k, p, r, t : nat
var a, s, z : real
var L : list(nat)
var g, won : nat -> real
var notes, others : nat -> nat
var V : (nat -> nat) -> real -> real

# What an item costs j, as a fraction of its budget, if the bid is not cut.
def full_cost(j, i, p, k) = max(w(i, j) / budget(j), 0)

lemma before_all(t, L, g, r): sum(before(t, L), g) = sum(range(t), g) + sum(L, g)
    and prod(before(t, L), g) = prod(range(t), g) * prod(L, g) and (r in before(t, L) -> r < t or r in L)
  induction t
  base by before, range, sum, prod
  step by ih(t :: L, g, r), before, range, sum, prod, member

lemma over_steps(g): sum(all_steps, g) = sum(range(T), g) and prod(all_steps, g) = prod(range(T), g)
  by before_all(T, [], g, 0), sum, prod

lemma are_all_steps: are_steps(all_steps)
proof
  have each(t): t in all_steps -> t < T by before_all(T, [], fun t. 0, t), member
qed by are_steps, each

assume instance
assume budgeted
assume allocation(x)

lemma costs(j, i, p, k): j < n -> full_cost(j, i, p, k) >= 0 and 0 <= cut_cost(j, i, p, k) <= 1
    and (cut_cost(j, i, p, k) = full_cost(j, i, p, k) or cut_cost(j, i, p, k) = 1 and full_cost(j, i, p, k) >= 1)
  by full_cost, cut_cost, bid, max_is, min_is

lemma proper_steps(L, j): are_steps(L) -> j < n -> proper(L, items, full_cost(j)) and proper(L, items, cut_cost(j))
  by proper, are_steps, items_distribution, costs

lemma cutting(L, j, notes, s): are_steps(L) -> j < n -> s >= 0 ->
    left(L, items, full_cost(j), j, notes, s) = left(L, items, cut_cost(j), j, notes, s)
  induction L
  base by left
  step t proof
    let full(notes, z) = left(L, items, full_cost(j), j, notes, z)
    let cut(notes, z) = left(L, items, cut_cost(j), j, notes, z)
    have won(others, r, i, p, k):
        full(others, s + [r = j] * full_cost(j, i, p, k)) = cut(others, s + [r = j] * cut_cost(j, i, p, k))
      by ih, costs(j, i, p, k), proper_steps(L, j), nothing_left, are_steps_next
    have each(i, p, k): after(full, j, notes, s, full_cost(j, i, p, k), i, p, k)
        = after(cut, j, notes, s, cut_cost(j, i, p, k), i, p, k)
      by after, won(notes, p, i, p, k), won(notes, k, i, p, k),
         won(noted(notes, p, give), p, i, p, k), won(noted(notes, p, take), k, i, p, k),
         won(noted(notes, p, done), p, i, p, k), won(noted(notes, p, done), k, i, p, k)
  qed by termwise, each

lemma auction_step(t, j, V): j < n -> E (notes, won) ~ auction(t + 1, adwords_socs). V(notes, won(j) / budget(j))
    = E (notes, won) ~ auction(t, adwords_socs). E (i, p, k) ~ items(t).
        after(V, j, notes, won(j) / budget(j), full_cost(j, i, p, k), i, p, k)
proof
  let by_the_rule = fun (notes, won). E i ~ arrival(t). (if i = m then V(notes, won(j) / budget(j))
    else E (r, others) ~ adwords_socs(t, notes, i). V(others, (won(j) + [j = r] * w(i, j)) / budget(j)))
  let by_items = fun (notes, won).
    E (i, p, k) ~ items(t). after(V, j, notes, won(j) / budget(j), full_cost(j, i, p, k), i, p, k)
  have each(state: (nat -> nat) * (nat -> real)): by_the_rule(state) = by_items(state)
  proof
    let notes = (fun (notes, won). notes)(state)
    let won = (fun (notes, won). won)(state)
    have of_item(i, p, k): i < m ->
        E (r, others) ~ answer(notes, i, p, k). V(others, (won(j) + [j = r] * w(i, j)) / budget(j))
        = after(V, j, notes, won(j) / budget(j), full_cost(j, i, p, k), i, p, k)
    proof
      have full_cost(j, i, p, k) = w(i, j) / budget(j) by full_cost, budgeted, w_nonneg(i, j), real
    qed by answer, after
  qed by termwise, adwords_socs, items, surrogate_items, picked, of_item, arrival, after, marks
  have E(auction(t, adwords_socs), by_the_rule) = E(auction(t, adwords_socs), by_items) by termwise, each
qed by auction

lemma auction_then_left(t, L, j): j < n ->
    E (notes, won) ~ auction(t, adwords_socs). left(L, items, full_cost(j), j, notes, won(j) / budget(j))
    = left(before(t, L), items, full_cost(j), j, fun r. fresh, 0)
  induction t
  base by auction, before, E, surely, sum
  step by ih(t :: L, j), before, auction_step(t, j, fun notes, z. left(L, items, full_cost(j), j, notes, z))

note shortcut, "The backward recursion gives what an agent keeps in the auction, and can be executed on long instances."
lemma unspent_is_left(j): j < n -> unspent(j) = left(all_steps, items, cut_cost(j), j, fun r. fresh, 0)
  by unspent, auction_then_left(T, [], j), left, cutting(all_steps, j, fun r. fresh, 0), are_all_steps

lemma revenue_by_agents: adwords_ALG(adwords_socs) = sum j < n. budget(j) * (1 - unspent(j))
proof
  have each(j): j < n ->
      E (notes, won) ~ auction(T, adwords_socs). min(won(j), budget(j)) = budget(j) * (1 - unspent(j))
    by termwise, unspent, real, auction_distribution(T), budgeted
  have adwords_ALG(adwords_socs) = sum j < n. E (notes, won) ~ auction(T, adwords_socs). min(won(j), budget(j))
    by termwise, adwords_ALG
  ... = sum j < n. budget(j) * (1 - unspent(j)) by termwise, each
qed
