# The SOCS on an instance, as seen by one agent at one weight level: its surrogates are independent signals.
import bounds
import masses

var a, b, i, j, k, r, s, t : nat
var level : real
var counts, missed : bool
var held : nat -> real
var notes, later : nat -> nat
var H : set(nat)
var G : bool * (nat -> nat) -> real
var worth : signal -> real

# A step without an arrival acts like a one-way surrogate of the dummy.
def signals(H, t): dist(signal) = draw i ~ arrival(t).
  if i = m then surely((false, n, n)) else draw (a, b) ~ surrogate(t, i). surely((i in H, a, b))

lemma E_signals(H, t, worth): E(signals(H, t), worth)
    = sum i < m. f(t, i) * E (a, b) ~ surrogate(t, i). worth((i in H, a, b)) + idle(t) * worth((false, n, n))
proof
  let arrives(i) = if i = m then worth((false, n, n)) else E (a, b) ~ surrogate(t, i). worth((i in H, a, b))
  have E(signals(H, t), worth) = E(arrival(t), arrives) by termwise, signals
  have sum i < m. f(t, i) * arrives(i) = sum i < m. f(t, i) * E (a, b) ~ surrogate(t, i). worth((i in H, a, b))
    by termwise
qed by E_arrival(t, arrives)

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
      have placed(held(j) < level, notes, false, n, n) = G((held(j) < level, notes)) by display_select
    qed by termwise, signals, display_socs, still_below
    have E (held, notes) ~ holdings(t + 1, no_notes, display_socs). G((held(j) < level, notes))
         = E (held, notes) ~ holdings(t, no_notes, display_socs). E(arrival(t), arrives(held, notes)) by holdings
    ... = E (held, notes) ~ holdings(t, no_notes, display_socs). next((held(j) < level, notes)) by termwise, each
    ... = E(watched(t, F, j), next) by ih(j, level, next)
  qed by watched

lemma miss_is_watched(j, level): j < n -> level > 0 ->
    miss(j, level) = miss_chance(T, signals(heavy_types(j, level)), j)
  by miss, miss_chance, as_watched(T, j, level, fun (missed, notes). [missed])

lemma surrogate_masses(t, i, j, counts): j < N ->
    E (a, b) ~ surrogate(t, i). alone(j, counts, a, b) = [counts] * lands(t, i, j, j)
    and E (a, b) ~ surrogate(t, i). paired(j, counts, a, b)
        = [counts] * sum k < N. [k != j] * (lands(t, i, j, k) + lands(t, i, k, j))
proof
  have row(g: nat -> nat -> real): sum a, b < N. [a = j] * g(a, b) = sum b < N. g(j, b)
  proof
    have sum a, b < N. [a = j] * g(a, b) = sum a < N. [a = j] * sum b < N. g(a, b) by termwise
  qed by sum_at(j, N, fun a. [a = j] * sum b < N. g(a, b))
  let first(a, b) = [counts and b != j] * lands(t, i, a, b)
  let second(a, b) = [counts and b != j] * lands(t, i, b, a)
  let both(a, b) = [counts and b = j] * lands(t, i, a, b)
  have E (a, b) ~ surrogate(t, i). alone(j, counts, a, b) = sum a, b < N. lands(t, i, a, b) * alone(j, counts, a, b)
    by E_surrogate
  ... = sum a, b < N. [a = j] * both(a, b) by termwise
  ... = [counts] * lands(t, i, j, j) by row(both), sum_at(j, N, both(j))
  have E (a, b) ~ surrogate(t, i). paired(j, counts, a, b) = sum a, b < N. lands(t, i, a, b) * paired(j, counts, a, b)
    by E_surrogate
  ... = sum a, b < N. [a = j] * first(a, b) + sum a, b < N. [b = j] * second(b, a) by termwise
  ... = sum b < N. first(j, b) + sum b < N. second(j, b)
    by row(first), row(second), sum_sum_swap(range(N), range(N), fun a, b. [a = j] * second(a, b))
  ... = [counts] * sum k < N. [k != j] * (lands(t, i, j, k) + lands(t, i, k, j)) by termwise
qed

lemma signals_masses(H, t, j): j < n ->
    has_masses(signals(H, t), j, one_way_mass(j, H, t), pair_mass(j, H, t), pair_mass(j, other_types(H), t))
proof
  have heavy(i): E (a, b) ~ surrogate(t, i). alone(j, i in H, a, b) = [i in H] * lands(t, i, j, j)
      and E (a, b) ~ surrogate(t, i). paired(j, i in H, a, b)
          = [i in H] * sum k < N. [k != j] * (lands(t, i, j, k) + lands(t, i, k, j))
    by surrogate_masses(t, i, j, i in H)
  have light(i): E (a, b) ~ surrogate(t, i). paired(j, not i in H, a, b)
      = [not i in H] * sum k < N. [k != j] * (lands(t, i, j, k) + lands(t, i, k, j))
    by surrogate_masses(t, i, j, not i in H)
  have sum i < m. f(t, i) * E (a, b) ~ surrogate(t, i). alone(j, i in H, a, b) = one_way_mass(j, H, t)
    by termwise, one_way_mass, heavy
  have sum i < m. f(t, i) * E (a, b) ~ surrogate(t, i). paired(j, i in H, a, b) = pair_mass(j, H, t)
    by termwise, pair_mass, heavy
  have sum i < m. f(t, i) * E (a, b) ~ surrogate(t, i). paired(j, not i in H, a, b) = pair_mass(j, other_types(H), t)
    by termwise, pair_mass, other_types, light
qed by has_masses, E_signals(H, t, fun (counts, a, b). alone(j, counts, a, b)),
       E_signals(H, t, fun (counts, a, b). paired(j, counts, a, b)),
       E_signals(H, t, fun (counts, a, b). paired(j, not counts, a, b))

assume instance
assume allocation(x)

lemma signals_described(H, j): j < n ->
    described(T, signals(H), j, one_way_mass(j, H), pair_mass(j, H), pair_mass(j, other_types(H)))
proof
  have each(t): t < T -> is_distribution(signals(H, t))
  proof
    have arriving(i): i < m -> is_distribution(draw (a, b) ~ surrogate(t, i). surely((i in H, a, b)))
      by draw_distribution, surrogate_distribution(t, i), surely_distribution
  qed by signals, draw_distribution, arrival_distribution(t), arriving_types(t), arriving, surely_distribution
  have are_laws(T, signals(H)) by are_laws, each
qed by described, signals_masses(H)

note "The SOCS answers each arrival with a probability distribution over the agents and its next notes."
lemma display_socs_distribution(t, notes, i): t < T -> i < m -> is_distribution(display_socs(t, notes, i))
  by display_socs, draw_distribution, surrogate_distribution(t, i), select_distribution

lemma holdings_distribution(t): t <= T -> is_distribution(holdings(t, no_notes, display_socs))
  induction t
  base by holdings, is_distribution, member, E, sum
  step proof
    let placed(held, notes, i) = draw (k, later) ~ display_socs(t, notes, i). surely((receives(held, i, k), later))
    have arriving(held, notes, i): i < m -> is_distribution(placed(held, notes, i))
      by draw_distribution, display_socs_distribution(t, notes, i), surely_distribution
    have each(held, notes):
        is_distribution(draw i ~ arrival(t). if i = m then surely((held, notes)) else placed(held, notes, i))
      by draw_distribution, arrival_distribution(t), arriving_types(t), arriving(held, notes),
         surely_distribution((held, notes))
  qed by holdings, draw_distribution, each
