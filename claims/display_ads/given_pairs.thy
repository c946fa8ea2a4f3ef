# The two-way SOCS on surrogates that have been drawn already (paper, Lemma 39).
import bounds

var a, b, j, k, s, t : nat
var counts, missed : bool
var c : real
var ends : nat -> nat * nat
var owners, notes, later : nat -> nat
var S : set(nat)
var G : bool * (nat -> nat) -> real

let sure_signals(ends, S) = fun s. surely((s in S, ends(s)))

lemma selections_watched(t, ends, S, j, G):
    E (owners, notes) ~ selections(t, ends). G((left_out(t, S, j, owners), notes))
    = E(watched(t, sure_signals(ends, S), j), G)
  induction t
  base proof
    have left_out(0, S, j, fun s. 0) by left_out
  qed by selections, watched
  step proof
    let next = fun (missed, notes). E (a, b) ~ surely(ends(t)).
      E (k, later) ~ display_select(notes, a, b). G((missed and not (t in S and k = j), later))
    have still_out(owners, k): left_out(t + 1, S, j, fun s. if s = t then k else owners(s))
        <-> left_out(t, S, j, owners) and not (t in S and k = j)
      by left_out
    have E (owners, notes) ~ selections(t + 1, ends). G((left_out(t + 1, S, j, owners), notes))
         = E (owners, notes) ~ selections(t, ends). next((left_out(t, S, j, owners), notes))
      by termwise, selections, still_out
    ... = E(watched(t, sure_signals(ends, S), j), next) by ih(ends, S, j, next)
  qed by watched

lemma sure_terms(t, S, pm: nat -> real): term_A(range(t), fun s. 0, fun s. [s in S]) = 2^(-sum s < t. [s in S])
    and ((forall s < t. pm(s) = 0) ->
      term_B(range(t), fun s. 0, fun s. [s in S], pm) = 2^(-sum s < t. [s in S])
      and term_C(range(t), fun s. 0, fun s. [s in S], pm) = 2^(-2 * sum s < t. [s in S])
      and term_W(range(t), fun s. 0, fun s. [s in S], pm) = (sum s < t. [s in S]) * 2^(-2 * sum s < t. [s in S]))
  induction t
  base by range, sum, terms_at_first(fun s. 0, fun s. [s in S], pm), real
  step proof
    let count = sum s < t. [s in S]
    have halved(c): 2^(-c - 1) = 2^(-c) / 2 and 2^(-2 * c - 2) = 2^(-2 * c) / 4 by real
    have sum s < t + 1. [s in S] = count + [t in S] by sum, range
    have range(t + 1) = t :: range(t) by range
  qed by terms_next(t, range(t), fun s. 0, fun s. [s in S], pm), halved(count), cases t in S

note id "lem:display-ads-two-way-basic", lemma 39, line 3125, proof ours,
  "Given the surrogates, an agent is passed over in n chosen pairs that hold it with probability at most 2^-n, and at
  most (1 + n) 4^-n if those are all of its pairs."
lemma lemma_39(t, ends, S, j): (forall s < t. s in S -> is_pair_of(j, ends(s))) ->
    never_selected(t, ends, S, j) <= 2^(-sum s < t. [s in S])
    and ((forall s < t. is_pair_of(j, ends(s)) -> s in S) ->
         never_selected(t, ends, S, j) <= (1 + sum s < t. [s in S]) * 2^(-2 * sum s < t. [s in S]))
proof
  let F = sure_signals(ends, S)
  let others(s) = [is_pair_of(j, ends(s)) and not s in S]
  have each(s): s < t -> has_masses(F(s), j, 0, [s in S], others(s))
    by has_masses, is_pair_of
  have are_laws(t, F) by are_laws, surely_distribution
  have described(t, F, j, fun s. 0, fun s. [s in S], others) by described, each
  have never_selected(t, ends, S, j) = miss_chance(t, F, j)
    by never_selected, miss_chance, selections_watched(t, ends, S, j, fun (missed, notes). [missed])
qed by below_closed_form(t, F, j, fun s. 0, fun s. [s in S], others), closed_form, sure_terms(t, S, others)
