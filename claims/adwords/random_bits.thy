# The worst case of Lemma 24 as a function of its random bits (paper, Lemma 25).
import adwords/draws

# An outcome gives each step a surrogate, and gives each step and surrogate a bit for the pick and a bit for the choice.
var R, R2 : nat -> item
var M, M2, C, C2 : nat -> nat -> nat -> nat -> bool
var i, j, k, p, r, s, t, v : nat
var d : item
var pick, choice : bool
var cost : price
var G : nat -> nat -> real

# If the note of j is v: whether the bits mark the surrogate d with j, whether j wins it, and the next note.
def own_pick(j, d, pick) = (fun (i, p, k). p != k and is_large(i, j) and (if pick then p else k) = j)(d)
def wins(j, v, d, pick, choice) = if own_pick(j, d, pick) and v != fresh and v != done then v = take
  else (fun (i, p, k). (if choice then p else k) = j)(d)
def next_note(j, v, d, pick, choice) = if not own_pick(j, d, pick) then v
  else if v != fresh then done else if wins(j, v, d, pick, choice) then give else take

let bit(C, t, d) = (fun (i, p, k). C(t, i, p, k))(d)
def note_at(0, j, R, M, C): nat = fresh
  | note_at(t + 1, j, R, M, C) = next_note(j, note_at(t, j, R, M, C), R(t), bit(M, t, R(t)), bit(C, t, R(t)))

# The paper's Y for one kind of cost; and that two outcomes agree on the surrogates of that kind, or on their bits.
let price_of(cost, d) = (fun (i, p, k). cost(i, p, k))(d)
def brings(cost, t, j, R, M, C) =
  [wins(j, note_at(t, j, R, M, C), R(t), bit(M, t, R(t)), bit(C, t, R(t)))] * price_of(cost, R(t))
def same_types(cost, R, R2) = forall s. price_of(cost, R(s)) != 0 or price_of(cost, R2(s)) != 0 -> R(s) = R2(s)
def same_bits(cost, C, C2) = forall s, i, p, k. cost(i, p, k) != 0 -> (C(s, i, p, k) <-> C2(s, i, p, k))

note "With fair bits, these functions act on j as the SOCS does."
lemma fair_bits(j, v, d, G):
    E (i, p, k) ~ picked(d). E (r, later) ~ answer(alone_with(j, v), i, p, k). G(if r = j then 1 else 0, later(j))
    = E pick ~ coin(true, false). E choice ~ coin(true, false).
        G(if wins(j, v, d, pick, choice) then 1 else 0, next_note(j, v, d, pick, choice))
  by picked, answer, marks, alone_with, noted, wins, next_note, own_pick

lemma own_pick_costs(j, d, pick): own_pick(j, d, pick) ->
    price_of(cost_L2(j), d) != 0 and price_of(cost_S(j), d) = 0 and price_of(cost_L1(j), d) = 0
  by own_pick, cost_L2, cost_S, cost_L1, cut_cost, is_large, max_is

lemma same_step(t, j, R, M, C, R2, M2, C2):
    same_types(cost_L2(j), R, R2) -> same_bits(cost_L2(j), M, M2) -> same_bits(cost_L2(j), C, C2) ->
    price_of(cost_L2(j), R(t)) = 0 and price_of(cost_L2(j), R2(t)) = 0
    or R(t) = R2(t) and (bit(M, t, R(t)) <-> bit(M2, t, R(t))) and (bit(C, t, R(t)) <-> bit(C2, t, R(t)))
  by same_types, same_bits

lemma same_note(t, j, R, M, C, R2, M2, C2):
    same_types(cost_L2(j), R, R2) -> same_bits(cost_L2(j), M, M2) -> same_bits(cost_L2(j), C, C2) ->
    note_at(t, j, R, M, C) = note_at(t, j, R2, M2, C2)
  induction t
  base by note_at
  step proof
    have idle(v, d, pick, choice): price_of(cost_L2(j), d) = 0 -> next_note(j, v, d, pick, choice) = v
      by next_note, own_pick_costs(j, d, pick)
    let v = note_at(t, j, R, M, C)
  qed by note_at, next_note, wins, own_pick, same_step(t, j, R, M, C, R2, M2, C2),
         idle(v, R(t), bit(M, t, R(t)), bit(C, t, R(t))),
         idle(v, R2(t), bit(M2, t, R2(t)), bit(C2, t, R2(t)))

note id "lem:adwords-disjoint-randomness", lemma 25, line 2093, proof ours,
  "In the worst case of Lemma 24, what small bids bring depends only on their own types and choices, what large two-way
  surrogates bring only on their own types, picks and choices, and what large one-way ones bring only on their types.
  Unlike the paper's R_S, the small types here include surrogates that do not hold the agent."
lemma lemma_25(t, j, R, M, C, R2, M2, C2):
    (same_types(cost_S(j), R, R2) -> same_bits(cost_S(j), C, C2) ->
       brings(cost_S(j), t, j, R, M, C) = brings(cost_S(j), t, j, R2, M2, C2))
    and (same_types(cost_L2(j), R, R2) -> same_bits(cost_L2(j), M, M2) -> same_bits(cost_L2(j), C, C2) ->
       brings(cost_L2(j), t, j, R, M, C) = brings(cost_L2(j), t, j, R2, M2, C2))
    and (same_types(cost_L1(j), R, R2) -> brings(cost_L1(j), t, j, R, M, C) = brings(cost_L1(j), t, j, R2, M2, C2))
proof
  have small(R, M, C): brings(cost_S(j), t, j, R, M, C)
      = [wins(j, fresh, R(t), true, bit(C, t, R(t)))] * price_of(cost_S(j), R(t)) by brings, wins, own_pick_costs
  have one_way(R, M, C): brings(cost_L1(j), t, j, R, M, C) = price_of(cost_L1(j), R(t))
    by brings, wins, own_pick, cost_L1
  have same_types(cost_S(j), R, R2) -> same_bits(cost_S(j), C, C2) ->
       brings(cost_S(j), t, j, R, M, C) = brings(cost_S(j), t, j, R2, M2, C2) by small, same_types, same_bits, wins
  have same_types(cost_L2(j), R, R2) -> same_bits(cost_L2(j), M, M2) -> same_bits(cost_L2(j), C, C2) ->
       brings(cost_L2(j), t, j, R, M, C) = brings(cost_L2(j), t, j, R2, M2, C2)
    by brings, wins, own_pick, same_note(t, j, R, M, C, R2, M2, C2), same_step(t, j, R, M, C, R2, M2, C2)
  have same_types(cost_L1(j), R, R2) -> brings(cost_L1(j), t, j, R, M, C) = brings(cost_L1(j), t, j, R2, M2, C2)
    by one_way(R, M, C), one_way(R2, M2, C2), same_types
qed
