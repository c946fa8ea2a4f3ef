# The worst case of Lemma 24 as a function of its random bits (paper, Lemma 25).
import adwords/draws

# An outcome gives each step a surrogate R. It gives each step and type two bits, for a pair that holds j: M says that
# j is picked, and C that the coin chooses j.
var R, R2 : nat -> item
var M, M2, C, C2 : nat -> nat -> bool
var i, j, k, p, r, s, t, v : nat
var d : item
var pick, choice : bool
var cost : price
var G : nat -> nat -> real
var K : set(nat)

let type_of(d) = (fun (i, p, k). i)(d)
let is_alone(j, d) = (fun (i, p, k). p = j and k = j)(d)
let is_paired(j, d) = (fun (i, p, k). p != k and (p = j or k = j))(d)

# The paper's indicators that the step s realises the surrogate i ~ j, and the surrogate i ~ {j, *}.
def R_one(j, R, s, i) = type_of(R(s)) = i and is_alone(j, R(s))
def R_two(j, R, s, i) = type_of(R(s)) = i and is_paired(j, R(s))

# If the note of j is v: whether the surrogate d can be marked with j, whether j wins it, and the next note.
let can_mark(j, d) = is_paired(j, d) and is_large(type_of(d), j)
def wins(j, v, d, pick, choice) = if not is_paired(j, d) then is_alone(j, d)
  else if can_mark(j, d) and pick and v != fresh and v != done then v = take else choice
def next_note(j, v, d, pick, choice) =
  if not (can_mark(j, d) and pick) then v else if v != fresh then done else if choice then give else take

let bit(C, R, t) = C(t, type_of(R(t)))
def note_at(0, j, R, M, C): nat = fresh
  | note_at(t + 1, j, R, M, C) = next_note(j, note_at(t, j, R, M, C), R(t), bit(M, R, t), bit(C, R, t))

# The paper's Y for one kind of cost.
def brings(cost, t, j, R, M, C) =
  [wins(j, note_at(t, j, R, M, C), R(t), bit(M, R, t), bit(C, R, t))] * (fun (i, p, k). cost(i, p, k))(R(t))

# Two tables of bits agree, in every step, on the types in K.
def agree(K, C, C2) = forall s, i. i in K -> (C(s, i) <-> C2(s, i))
let small(j) = {i | not is_large(i, j)}
let large(j) = {i | is_large(i, j)}

note "With fair bits, these functions act on j as the SOCS does."
lemma fair_bits(j, v, d, G):
    E (i, p, k) ~ picked(d). E (r, later) ~ answer(alone_with(j, v), i, p, k). G(if r = j then 1 else 0, later(j))
    = E pick ~ coin(true, false). E choice ~ coin(true, false).
        G(if wins(j, v, d, pick, choice) then 1 else 0, next_note(j, v, d, pick, choice))
  by picked, answer, marks, alone_with, noted, wins, next_note

lemma same_step(K, C, C2, R, R2, t): agree(K, C, C2) -> (type_of(R(t)) in K -> (bit(C, R, t) <-> bit(C2, R, t)))
    and (type_of(R2(t)) in K -> (bit(C, R2, t) <-> bit(C2, R2, t)))
  by agree

lemma same_note(t, j, R, M, C, R2, M2, C2):
    agree(large(j), R_two(j, R), R_two(j, R2)) -> agree(large(j), M, M2) -> agree(large(j), C, C2) ->
    note_at(t, j, R, M, C) = note_at(t, j, R2, M2, C2)
  induction t
  base by note_at
  step by note_at, next_note, R_two, same_step(large(j), R_two(j, R), R_two(j, R2), R, R2, t),
    same_step(large(j), M, M2, R, R, t), same_step(large(j), C, C2, R, R, t)

note id "lem:adwords-disjoint-randomness", lemma 25, line 2093, proof ours,
  "In the worst case of Lemma 24, what small bids bring j depends only on R_S and C_S, what large two-way surrogates
  bring only on R_L2, M_L2 and C_L2, and what large one-way ones bring only on R_L1."
lemma lemma_25(t, j, R, M, C, R2, M2, C2):
    (agree(small(j), R_one(j, R), R_one(j, R2)) -> agree(small(j), R_two(j, R), R_two(j, R2)) ->
       agree(small(j), C, C2) -> brings(cost_S(j), t, j, R, M, C) = brings(cost_S(j), t, j, R2, M2, C2))
    and (agree(large(j), R_two(j, R), R_two(j, R2)) -> agree(large(j), M, M2) ->
       agree(large(j), C, C2) -> brings(cost_L2(j), t, j, R, M, C) = brings(cost_L2(j), t, j, R2, M2, C2))
    and (agree(large(j), R_one(j, R), R_one(j, R2)) ->
       brings(cost_L1(j), t, j, R, M, C) = brings(cost_L1(j), t, j, R2, M2, C2))
proof
  let same(cost) = brings(cost, t, j, R, M, C) = brings(cost, t, j, R2, M2, C2)
  let same_ones(K) = agree(K, R_one(j, R), R_one(j, R2))
  let same_twos(K) = agree(K, R_two(j, R), R_two(j, R2))
  have small_bids: same_ones(small(j)) -> same_twos(small(j)) -> agree(small(j), C, C2) -> same(cost_S(j))
    by brings, wins, cost_S, cut_cost, R_one, R_two, same_step(small(j), C, C2, R, R, t),
       same_step(small(j), R_one(j, R), R_one(j, R2), R, R2, t),
       same_step(small(j), R_two(j, R), R_two(j, R2), R, R2, t)
  have two_way: same_twos(large(j)) -> agree(large(j), M, M2) -> agree(large(j), C, C2) -> same(cost_L2(j))
    by brings, wins, cost_L2, cut_cost, R_two, same_note(t, j, R, M, C, R2, M2, C2),
       same_step(large(j), M, M2, R, R, t), same_step(large(j), C, C2, R, R, t),
       same_step(large(j), R_two(j, R), R_two(j, R2), R, R2, t)
  have one_way: same_ones(large(j)) -> same(cost_L1(j))
    by brings, wins, cost_L1, R_one, same_step(large(j), R_one(j, R), R_one(j, R2), R, R2, t)
qed by small_bids, two_way, one_way
