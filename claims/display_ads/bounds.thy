# Two bounds on the chance of a miss, for any independent signals: the closed form, and one with exponentials.
import marks
import closed_form

var j, s, t : nat
var counts, missed : bool
var a, b : nat
var notes : nat -> nat
var F : nat -> dist(signal)
var D : dist(signal)
var p1, p2, pm, z : nat -> real
var A, B, C, K, L, P, Y, Z, one, two, light, gain : real

def miss_chance(t, F, j) = E (missed, notes) ~ watched(t, F, j). [missed]
def described(t, F, j, p1, p2, pm) = are_laws(t, F) and forall s < t. has_masses(F(s), j, p1(s), p2(s), pm(s))

lemma masses_exclude(D, j, one, two, light): is_distribution(D) -> has_masses(D, j, one, two, light) ->
    one >= 0 and two >= 0 and light >= 0 and one + two + light <= 1
proof
  let first = E (counts, a, b) ~ D. alone(j, counts, a, b)
  let second = E (counts, a, b) ~ D. paired(j, counts, a, b)
  let third = E (counts, a, b) ~ D. paired(j, not counts, a, b)
  have first >= 0 and second >= 0 and third >= 0 and first + second + third <= 1 by termwise
qed by has_masses

lemma described_masses(t, F, j, p1, p2, pm): described(t, F, j, p1, p2, pm) -> are_masses(range(t), p1, p2, pm)
proof
  have each(s): s < t -> p1(s) >= 0 and p2(s) >= 0 and pm(s) >= 0 and p1(s) + p2(s) + pm(s) <= 1
    by described, are_laws, masses_exclude(F(s), j, p1(s), p2(s), pm(s))
qed by are_masses, each

lemma described_next(t, F, j, p1, p2, pm): described(t + 1, F, j, p1, p2, pm) ->
    described(t, F, j, p1, p2, pm) and are_laws(t + 1, F) and has_masses(F(t), j, p1(t), p2(t), pm(t))
    and p1(t) >= 0 and p2(t) >= 0 and pm(t) >= 0 and p1(t) + p2(t) + pm(t) <= 1
  by described, are_laws, masses_exclude(F(t), j, p1(t), p2(t), pm(t))

# The three charges, one step earlier.
let rest(one, two, light) = 1 - one - 3/4 * two - light/2
let back_A(one, two, A) = (1 - one - two/2) * A
let back_B(one, two, light, A, B) = rest(one, two, light) * B + light/2 * A
let back_C(one, two, light, A, B, C) = rest(one, two, light) * C + two/4 * B + light/2 * A

lemma charges_in_order(one, two, light, A, B, C): one >= 0 -> two >= 0 -> light >= 0 -> one + two + light <= 1 ->
    0 <= B <= A -> 0 <= C <= A -> 0 <= back_B(one, two, light, A, B) <= back_A(one, two, A)
    and 0 <= back_C(one, two, light, A, B, C) <= back_A(one, two, A)
  proof qed

lemma below_the_terms(t, F, j, p1, p2, pm, A, B, C): described(t, F, j, p1, p2, pm) -> 0 <= B <= A -> 0 <= C <= A ->
    potential(t, F, j, A, B, C) <= A * (term_A(range(t), p1, p2) - term_B(range(t), p1, p2, pm))
      + B * term_W(range(t), p1, p2, pm) + C * term_C(range(t), p1, p2, pm)
  induction t
  base by potential_ends(0, F, j, A, B, C), range, terms_at_first(p1, p2, pm)
  step proof
    let A1 = back_A(p1(t), p2(t), A)
    let B1 = back_B(p1(t), p2(t), pm(t), A, B)
    let C1 = back_C(p1(t), p2(t), pm(t), A, B, C)
    let second = term_B(range(t), p1, p2, pm)
    let third = term_C(range(t), p1, p2, pm)
    let last = term_W(range(t), p1, p2, pm)
    have described(t, F, j, p1, p2, pm) and pm(t) >= 0 by described_next(t, F, j, p1, p2, pm)
    have 0 <= B1 <= A1 and 0 <= C1 <= A1
      by described_next(t, F, j, p1, p2, pm), charges_in_order(p1(t), p2(t), pm(t), A, B, C)
    have potential(t + 1, F, j, A, B, C) <= potential(t, F, j, A1, B1, C1)
      by described_next(t, F, j, p1, p2, pm), potential_next(t, F, j, A, B, C, p1(t), p2(t), pm(t))
    ... <= A1 * (term_A(range(t), p1, p2) - second) + B1 * last + C1 * third by ih(F, j, p1, p2, pm, A1, B1, C1)
    have third >= 0 and last >= 0 and third + last <= second
      by described_masses(t, F, j, p1, p2, pm), terms_in_order(range(t), p1, p2, pm)
    have (A + B) * last + (A + C) * third <= 2 * A * second
  qed by range, terms_next(t, range(t), p1, p2, pm)

lemma below_closed_form(t, F, j, p1, p2, pm): described(t, F, j, p1, p2, pm) ->
    miss_chance(t, F, j) <= closed_form(range(t), p1, p2, pm) <= term_A(range(t), p1, p2)
  by below_the_terms(t, F, j, p1, p2, pm, 1, 1, 1), potential_ends(t, F, j, 1, 1, 1), miss_chance, closed_form,
     described_masses(t, F, j, p1, p2, pm), terms_in_order(range(t), p1, p2, pm)

# A step gains z if it passes j by with probability at most exp(-P - 2z), where P is its allocation.
def gains(one, two, gain) = 0 <= 2 * gain <= one + two/2 and 1 - one - two <= exp(-one - two/2 - 2 * gain)

# Bounds on the charges, when the later steps have the allocation Y, the gain Z and the light allocation L.
def bounded(A, B, C, Y, Z, L) = 0 <= B <= A and 0 <= C <= A and 0 <= 2 * Z <= Y and L >= 0
  and A <= exp(-Y) and B <= exp(-Y - Z) + L/6 and C <= (1 + Z) * exp(-Y - Z) + L/18

lemma light_costs(Y, Z): 0 <= 2 * Z <= Y -> exp(-Y) <= exp(-Y - Z) + 1/6 and exp(-Y) <= (1 + Z) * exp(-Y - Z) + 1/18
proof
  have first(Z): Z >= 0 -> exp(-2 * Z) * (1 - exp(-Z)) <= 1/6 by real
  have second(Z): Z >= 0 -> exp(-2 * Z) * (1 - (1 + Z) * exp(-Z)) <= 1/18 by real
  have exp(-Y) * (1 - exp(-Z)) <= exp(-2 * Z) * (1 - exp(-Z)) by real
  have exp(-Y) <= exp(-2 * Z) and (1 + Z) * exp(-Z) <= 1 by real
  have exp(-Y) * (1 - (1 + Z) * exp(-Z)) <= exp(-2 * Z) * (1 - (1 + Z) * exp(-Z))
  have exp(-Y - Z) = exp(-Y) * exp(-Z) by real
qed by first(Z), second(Z)

lemma step_factors(P, gain): 0 <= 2 * gain <= P -> 1 - P <= exp(-P)
    and 1 - P + exp(-P - 2 * gain) <= 2 * exp(-P - gain) and 1 - P <= (1 + gain) * exp(-P - gain)
  by real

lemma still_bounded(one, two, light, gain, A, B, C, Y, Z, L):
    one >= 0 -> two >= 0 -> light >= 0 -> one + two + light <= 1 ->
    gains(one, two, gain) -> bounded(A, B, C, Y, Z, L) ->
    bounded(back_A(one, two, A), back_B(one, two, light, A, B), back_C(one, two, light, A, B, C),
            Y + one + two/2, Z + gain, L + light/2)
proof
  let share = one + two/2
  let stays = rest(one, two, light)
  let later = exp(-Y - Z)
  let now = exp(-share - gain)
  have 0 <= B <= A and 0 <= C <= A and 0 <= 2 * Z <= Y and L >= 0 and A <= exp(-Y) by bounded
  have 0 <= 2 * gain <= share by gains
  have exp(-Y - share) = exp(-share) * exp(-Y) and exp(-Y - share - Z - gain) = now * later by real
  have later > 0 and exp(-Y) > 0 and stays >= 0 by real
  have first: back_A(one, two, A) <= exp(-share) * exp(-Y)
  proof
    have 1 - share >= 0
    have back_A(one, two, A) <= (1 - share) * exp(-Y)
  qed by step_factors(share, gain)
  have 1 - share - two/4 <= now and 1 - share <= (1 + gain) * now by gains, step_factors(share, gain)
  have second: back_B(one, two, light, A, B) <= now * later + (L + light/2) / 6
  proof
    have B <= later + L/6 and A <= later + 1/6 by bounded, light_costs(Y, Z)
    have back_B(one, two, light, A, B) <= stays * (later + L/6) + light/2 * (later + 1/6)
    have (1 - share - two/4) * later <= now * later and stays * L <= L
  qed
  have third: back_C(one, two, light, A, B, C) <= (1 + Z + gain) * now * later + (L + light/2) / 18
  proof
    have B <= later + L/6 and C <= (1 + Z) * later + L/18 and A <= (1 + Z) * later + 1/18 by bounded, light_costs(Y, Z)
    have back_C(one, two, light, A, B, C)
         <= stays * ((1 + Z) * later + L/18) + two/4 * (later + L/6) + light/2 * ((1 + Z) * later + 1/18)
    have (stays + 3/4 * two) * L <= L
    have (1 - share - two/4) * Z + 1 - share <= (1 + Z + gain) * now
    have ((1 - share - two/4) * Z + 1 - share) * later <= (1 + Z + gain) * now * later
  qed
qed by bounded, first, second, third, charges_in_order(one, two, light, A, B, C)

let total(t, p1, p2) = sum s < t. (p1(s) + p2(s)/2)

lemma below_with_later(t, F, j, p1, p2, pm, z, A, B, C, Y, Z, L):
    described(t, F, j, p1, p2, pm) -> (forall s < t. gains(p1(s), p2(s), z(s))) -> bounded(A, B, C, Y, Z, L) ->
    potential(t, F, j, A, B, C) <= (1 + Z + sum(range(t), z)) * exp(-Y - total(t, p1, p2) - Z - sum(range(t), z))
      + (L + sum(range(t), pm) / 2) / 18
  induction t
  base by potential_ends(0, F, j, A, B, C), bounded, sum, range
  step proof
    let A1 = back_A(p1(t), p2(t), A)
    let B1 = back_B(p1(t), p2(t), pm(t), A, B)
    let C1 = back_C(p1(t), p2(t), pm(t), A, B, C)
    have described(t, F, j, p1, p2, pm) by described_next(t, F, j, p1, p2, pm)
    have bounded(A1, B1, C1, Y + p1(t) + p2(t)/2, Z + z(t), L + pm(t)/2)
      by described_next(t, F, j, p1, p2, pm), still_bounded(p1(t), p2(t), pm(t), z(t), A, B, C, Y, Z, L)
    have potential(t + 1, F, j, A, B, C) <= potential(t, F, j, A1, B1, C1)
      by bounded, described_next(t, F, j, p1, p2, pm), potential_next(t, F, j, A, B, C, p1(t), p2(t), pm(t))
  qed by ih(F, j, p1, p2, pm, z, A1, B1, C1, Y + p1(t) + p2(t)/2, Z + z(t), L + pm(t)/2), sum, range

note id "display/poisson-bound", line 3356,
  "If the steps have the allocation y and gain Z in all, a miss has probability at most exp(-y) (1 + Z) exp(-Z), plus
  1/18 of the light allocation. This induction needs neither merging nor splitting."
lemma below_exponentials(t, F, j, p1, p2, pm, z):
    described(t, F, j, p1, p2, pm) -> (forall s < t. gains(p1(s), p2(s), z(s))) ->
    miss_chance(t, F, j) <= exp(-total(t, p1, p2)) * display_phi(sum(range(t), z)) + sum(range(t), pm) / 2 / 18
proof
  have bounded(1, 1, 1, 0, 0, 0) by bounded, real
  have apart(Y, Z): (1 + Z) * exp(-Y - Z) = exp(-Y) * display_phi(Z) by display_phi, real
qed by below_with_later(t, F, j, p1, p2, pm, z, 1, 1, 1, 0, 0, 0), potential_ends(t, F, j, 1, 1, 1), miss_chance,
       apart(total(t, p1, p2), sum(range(t), z))
