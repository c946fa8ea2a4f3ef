# The SOCS on an instance, as seen by one agent at one weight level: its surrogates are independent signals.
import bounds
import masses

var a, b, i, j, k, t : nat
var level : real
var counts, missed : bool
var held : nat -> real
var notes, later : nat -> nat
var H : set(nat)
var G : bool * (nat -> nat) -> real

def signals(H, t): dist(signal) = draw (i, a, b) ~ surrogate_items(t). surely((i in H, a, b))

lemma as_watched(t, j, level, G): j < n -> level > 0 ->
    E (held, notes) ~ holdings(t, no_notes, display_socs). G((held(j) < level, notes))
    = E(watched(t, signals(heavy_types(j, level)), j), G)
  induction t
  base by holdings, watched, E, sum, surely
  step proof
    let F = signals(heavy_types(j, level))
    let placed(missed, notes, counts, a, b) =
      E (k, later) ~ display_select(notes, a, b). G((missed and not (counts and k = j), later))
    let next = fun (missed, notes). E (counts, a, b) ~ F(t). placed(missed, notes, counts, a, b)
    let arrives(held, notes, i) = if i = m then G((held(j) < level, notes))
      else E (k, later) ~ display_socs(t, notes, i). G((receives(held, i, k, j) < level, later))
    have still_below(held, i, k):
        receives(held, i, k, j) < level <-> held(j) < level and not (i in heavy_types(j, level) and k = j)
      by receives, heavy_types, max_is
    have each(held, notes): E(arrival(t), arrives(held, notes)) = next((held(j) < level, notes))
    proof
      have idles(counts): placed(held(j) < level, notes, counts, n, n) = G((held(j) < level, notes)) by display_select
    qed by termwise, signals, surrogate_items, idles(m in heavy_types(j, level)), display_socs, still_below
    have E (held, notes) ~ holdings(t + 1, no_notes, display_socs). G((held(j) < level, notes))
         = E (held, notes) ~ holdings(t, no_notes, display_socs). E(arrival(t), arrives(held, notes)) by holdings
    ... = E (held, notes) ~ holdings(t, no_notes, display_socs). next((held(j) < level, notes)) by termwise, each
    ... = E(watched(t, F, j), next) by ih(j, level, next)
  qed by watched

lemma miss_is_watched(j, level): j < n -> level > 0 ->
    miss(j, level) = miss_chance(T, signals(heavy_types(j, level)), j)
  by miss, miss_chance, as_watched(T, j, level, fun (missed, notes). [missed])

assume instance
assume allocation(x)

lemma signals_described(H, j): j < n ->
    described(T, signals(H), j, one_way_mass(j, H), pair_mass(j, H), pair_mass(j, other_types(H)))
proof
  let alone_in(H, t) = E (i, a, b) ~ surrogate_items(t). alone(j, i in H, a, b)
  let paired_in(H, t) = E (i, a, b) ~ surrogate_items(t). paired(j, i in H, a, b)
  have means(H, t): t < T -> alone_in(H, t) = one_way_mass(j, H, t) and paired_in(H, t) = pair_mass(j, H, t)
  proof
    have alone_in(H, t) = E (i, a, b) ~ surrogate_items(t). ([a = j and b = j] * [i in H]) by termwise
    ... = one_way_mass(j, H, t) by one_way_mean(t, j, fun i. [i in H]), one_way_mass
    have alone_in(H, t) + paired_in(H, t) / 2 = E (i, a, b) ~ surrogate_items(t). (fair(j, a, b) * [i in H]) by termwise
    ... = sum i < m. f(t, i) * share(t, i, j) * [i in H] by fair_mean(t, j, fun i. [i in H])
    ... = part(j, H, t) by termwise, part, share, mu_facts
  qed by part_by_masses(j, H, t)
  have each(t): t < T -> is_distribution(signals(H, t))
      and has_masses(signals(H, t), j, one_way_mass(j, H, t), pair_mass(j, H, t), pair_mass(j, other_types(H), t))
    by signals, image_distribution, surrogate_items_distribution(t), has_masses, means(H, t), means(other_types(H), t),
       other_types
qed by described, are_laws, each

note "The SOCS answers each arrival with a probability distribution over the agents and its next notes."
lemma display_socs_distribution(t, notes, i): t < T -> i < m -> is_distribution(display_socs(t, notes, i))
  by display_socs, draw_distribution, surrogate_distribution(t, i), select_distribution

lemma holdings_distribution(t): t <= T -> is_distribution(holdings(t, no_notes, display_socs))
  induction t
  base by holdings, is_distribution, member, E, sum
  step by holdings, draw_distribution, step_distribution, image_distribution, display_socs_distribution(t)
