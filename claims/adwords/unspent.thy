# What an agent can expect to have left, as a function of the notes and of what it has spent. Notes only help it.
import adwords/draws

var i, j, k, p, q, r, u, v : nat
var t : 'a
var a, b, s, z : real
var L : list('a)
var notes, others : nat -> nat
var D : 'a -> dist(item)
var cost, other : price
var V : (nat -> nat) -> real -> real

# The mean of V after the SOCS has answered an item. The agent j has spent s, and spends b more if it wins.
def after(V, j, notes, s, b, i, p, k) =
  if not marks(i, p, k) or notes(p) = done then (V(notes, s + [p = j] * b) + V(notes, s + [k = j] * b)) / 2
  else if notes(p) = fresh
  then (V(noted(notes, p, give), s + [p = j] * b) + V(noted(notes, p, take), s + [k = j] * b)) / 2
  else if notes(p) = take then V(noted(notes, p, done), s + [p = j] * b)
  else V(noted(notes, p, done), s + [k = j] * b)

def proper(L, D, cost) = (forall t in L. is_distribution(D(t))) and forall i, p, k. cost(i, p, k) >= 0

lemma proper_next(t, L, D, cost): proper(t :: L, D, cost) ->
    proper(L, D, cost) and is_distribution(D(t)) and forall i, p, k. cost(i, p, k) >= 0
  by proper, member

law left_next(t, L, D, cost, j, notes, s): left(t :: L, D, cost, j, notes, s) = E (i, p, k) ~ D(t).
    after(fun others, z. left(L, D, cost, j, others, z), j, notes, s, cost(i, p, k), i, p, k)
  by termwise, left, answer, after

lemma same_notes(L, D, cost, j, notes, others, s): (forall r < n. notes(r) = others(r)) ->
    left(L, D, cost, j, notes, s) = left(L, D, cost, j, others, s)
  induction L
  base by left
  step t proof
    let V(notes, z) = left(L, D, cost, j, notes, z)
    have same(z): V(notes, z) = V(others, z) by ih(D, cost, j, notes, others, z)
    have changed(p, v, z): V(noted(notes, p, v), z) = V(noted(others, p, v), z) by ih, noted
    have each(b, i, p, k): after(V, j, notes, s, b, i, p, k) = after(V, j, others, s, b, i, p, k)
      by after, same, changed, marks, is_large, bid
  qed by termwise, each

lemma same_costs(L, D, cost, other, j, notes, s):
    (forall i, p, k. p = j or k = j -> cost(i, p, k) = other(i, p, k)) ->
    left(L, D, cost, j, notes, s) = left(L, D, other, j, notes, s)
  induction L
  base by left
  step t by termwise, after, ih

lemma renoted(L, D, cost, j, notes, q, u, v, s):
    left(L, D, cost, j, noted(noted(notes, q, u), q, v), s) = left(L, D, cost, j, noted(notes, q, v), s)
  by same_notes(L, D, cost, j, noted(noted(notes, q, u), q, v), noted(notes, q, v), s), noted

lemma note_of(notes, q, v, p): noted(notes, q, v, p) = if p = q then v else notes(p)
  by noted

lemma after_another(L, D, cost, j, notes, q, u, s, b, i, p, k): p != q ->
    after(fun others, z. left(L, D, cost, j, others, z), j, noted(notes, q, u), s, b, i, p, k)
    = after(fun others, z. left(L, D, cost, j, noted(others, q, u), z), j, notes, s, b, i, p, k)
proof
  have swapped(v, z): left(L, D, cost, j, noted(noted(notes, q, u), p, v), z)
      = left(L, D, cost, j, noted(noted(notes, p, v), q, u), z) by same_notes, noted
qed by after, note_of(notes, q, u, p), swapped

lemma left_convex(L, D, cost, j, notes, s, a, z): proper(L, D, cost) -> a >= 0 -> z >= 0 ->
    left(L, D, cost, j, notes, s + a) + left(L, D, cost, j, notes, s + z)
    <= left(L, D, cost, j, notes, s) + left(L, D, cost, j, notes, s + a + z)
  induction L
  base by left, real
  step t proof
    let V(notes, z) = left(L, D, cost, j, notes, z)
    have later(others, b): V(others, s + a + b) + V(others, s + z + b) <= V(others, s + b) + V(others, s + a + z + b)
      by ih(D, cost, j, others, s + b, a, z), proper_next(t, L, D, cost)
    have each(b, i, p, k): after(V, j, notes, s + a, b, i, p, k) + after(V, j, notes, s + z, b, i, p, k)
        <= after(V, j, notes, s, b, i, p, k) + after(V, j, notes, s + a + z, b, i, p, k)
      by after, later(notes, [p = j] * b), later(notes, [k = j] * b),
         later(noted(notes, p, give), [p = j] * b), later(noted(notes, p, take), [k = j] * b),
         later(noted(notes, p, done), [p = j] * b), later(noted(notes, p, done), [k = j] * b)
  qed by termwise, each, proper_next(t, L, D, cost)

note "Opposite answers to two items that are marked with q leave j no more than two fair coins do."
lemma opposite_answers(L, D, cost, j, notes, q, s, a, z): proper(L, D, cost) ->
    (q = j -> a >= 0 and z = 0) -> (q != j -> a = 0 and z >= 0) ->
    left(L, D, cost, j, noted(notes, q, give), s + a) + left(L, D, cost, j, noted(notes, q, take), s + z)
    <= left(L, D, cost, j, noted(notes, q, done), s + a) + left(L, D, cost, j, noted(notes, q, done), s + z)
  induction L
  base by left
  step t proof
    let V(notes, z) = left(L, D, cost, j, notes, z)
    let at(v, s, b, i, p, k) = after(V, j, noted(notes, q, v), s, b, i, p, k)
    let gap(notes, b) = V(noted(notes, q, done), s + a + b) + V(noted(notes, q, done), s + z + b)
      - V(noted(notes, q, give), s + a + b) - V(noted(notes, q, take), s + z + b)
    let now(b, i, p, k) = at(done, s + a, b, i, p, k) + at(done, s + z, b, i, p, k)
      - at(give, s + a, b, i, p, k) - at(take, s + z, b, i, p, k)
    have proper(L, D, cost) and is_distribution(D(t)) by proper_next(t, L, D, cost)
    have later(others, b): gap(others, b) >= 0 by ih(D, cost, j, others, q, s + b, a, z)
    have unmarked(b, i, p, k): not marks(i, p, k) -> now(b, i, p, k) >= 0 by after, later
    have by_another(b, i, p, k): marks(i, p, k) -> p != q -> now(b, i, p, k) >= 0
    proof
      let mean(u, s) = after(fun others, z. V(noted(others, q, u), z), j, notes, s, b, i, p, k)
      have apart(u, s): at(u, s, b, i, p, k) = mean(u, s) by after_another(L, D, cost, j, notes, q, u, s, b, i, p, k)
      have mean(give, s + a) + mean(take, s + z) <= mean(done, s + a) + mean(done, s + z)
        by after, later(notes, [p = j] * b), later(notes, [k = j] * b),
           later(noted(notes, p, give), [p = j] * b), later(noted(notes, p, take), [k = j] * b),
           later(noted(notes, p, done), [p = j] * b), later(noted(notes, p, done), [k = j] * b)
    qed by apart(give, s + a), apart(take, s + z), apart(done, s + a), apart(done, s + z)
    have by_q(b, i, k): marks(i, q, k) -> b >= 0 -> now(b, i, q, k) >= 0
      by after, note_of, renoted, left_convex(L, D, cost, j, noted(notes, q, done), s, a + z, b)
    have each(i, p, k): now(cost(i, p, k), i, p, k) >= 0 by unmarked, by_another, by_q(cost(i, p, k), i, k), proper
  qed by termwise, each

lemma fresh_note(L, D, cost, j, notes, q, s): proper(L, D, cost) ->
    left(L, D, cost, j, noted(notes, q, fresh), s) <= left(L, D, cost, j, noted(notes, q, done), s)
  induction L
  base by left
  step t proof
    let V(notes, z) = left(L, D, cost, j, notes, z)
    let at(v, b, i, p, k) = after(V, j, noted(notes, q, v), s, b, i, p, k)
    have proper(L, D, cost) and is_distribution(D(t)) by proper_next(t, L, D, cost)
    have unmarked(b, i, p, k): not marks(i, p, k) -> at(fresh, b, i, p, k) <= at(done, b, i, p, k) by after, ih
    have by_another(b, i, p, k): marks(i, p, k) -> p != q -> at(fresh, b, i, p, k) <= at(done, b, i, p, k)
    proof
      let mean(u) = after(fun others, z. V(noted(others, q, u), z), j, notes, s, b, i, p, k)
      have apart(u): at(u, b, i, p, k) = mean(u) by after_another(L, D, cost, j, notes, q, u, s, b, i, p, k)
    qed by apart(fresh), apart(done), after, ih
    have by_q(b, i, k): marks(i, q, k) -> b >= 0 -> at(fresh, b, i, q, k) <= at(done, b, i, q, k)
      by after, note_of, renoted, opposite_answers(L, D, cost, j, notes, q, s, [q = j] * b, [k = j] * b), marks
    have each(i, p, k): at(fresh, cost(i, p, k), i, p, k) <= at(done, cost(i, p, k), i, p, k)
      by unmarked(cost(i, p, k), i, p, k), by_another(cost(i, p, k), i, p, k), by_q(cost(i, p, k), i, k), proper
  qed by termwise, each

lemma some_notes(k, L, D, cost, j, q, s): proper(L, D, cost) ->
    left(L, D, cost, j, fun r. fresh, s) <= left(L, D, cost, j, fun r. if r < k and r != q then done else fresh, s)
  induction k
  base by same_notes(L, D, cost, j, fun r. fresh, fun r. if r < 0 and r != q then done else fresh, s)
  step proof
    let V(notes) = left(L, D, cost, j, notes, s)
    let up_to(k) = fun r. if r < k and r != q then done else fresh
    have V(up_to(k)) = V(noted(up_to(k), k, fresh)) by same_notes, noted
    have V(up_to(k + 1)) = V(noted(up_to(k), k, if k = q then fresh else done))
      by same_notes(L, D, cost, j, up_to(k + 1), noted(up_to(k), k, if k = q then fresh else done), s), noted
  qed by fresh_note(L, D, cost, j, up_to(k), k, s)

lemma other_notes(L, D, cost, j, q, s): proper(L, D, cost) ->
    left(L, D, cost, j, fun r. fresh, s) <= left(L, D, cost, j, alone_with(q, fresh), s)
    and left(L, D, cost, j, alone_with(q, fresh), s) <= left(L, D, cost, j, fun r. done, s)
proof
  let V(notes) = left(L, D, cost, j, notes, s)
  let up_to(k) = fun r. if r < k and r != q then done else fresh
  have V(up_to(n)) = V(alone_with(q, fresh)) by same_notes(L, D, cost, j, up_to(n), alone_with(q, fresh), s), alone_with
qed by fresh_note(L, D, cost, j, fun r. done, q, s), alone_with, noted, some_notes(n, L, D, cost, j, q, s)

lemma nothing_left(L, D, cost, j, notes, s): proper(L, D, cost) -> s >= 1 -> left(L, D, cost, j, notes, s) = 0
  induction L
  base by left, max_is
  step t proof
    let V(notes, z) = left(L, D, cost, j, notes, z)
    have each(i, p, k): after(V, j, notes, s, cost(i, p, k), i, p, k) = 0 by after, ih, proper_next(t, L, D, cost)
  qed by termwise, each
