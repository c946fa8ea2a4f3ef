# The closed form of Lemma 41 as a polynomial: its remark, and Lemmas 42 and 43.
import notation

var k, s, t, whole, half : nat
var L, earlier, later : list(nat)
var p1, p2, pm, other : nat -> real
var a, b, c, most, total : real

let A(L, p1, p2) = term_A(L, p1, p2)
let B(L, p1, p2, pm) = term_B(L, p1, p2, pm)
let C(L, p1, p2, pm) = term_C(L, p1, p2, pm)
let W(L, p1, p2, pm) = term_W(L, p1, p2, pm)

# What the closed form gains on its first term.
let gained(L, p1, p2, pm) = B(L, p1, p2, pm) - C(L, p1, p2, pm) - W(L, p1, p2, pm)

lemma terms_at_first(p1, p2, pm):
    A([], p1, p2) = 1 and B([], p1, p2, pm) = 1 and C([], p1, p2, pm) = 1 and W([], p1, p2, pm) = 0
  by term_A, term_B, term_C, term_W, prod, sum

lemma terms_next(t, L, p1, p2, pm): A(t :: L, p1, p2) = (1 - p1(t) - p2(t)/2) * A(L, p1, p2)
    and B(t :: L, p1, p2, pm) = (1 - p1(t) - p2(t)/2 - pm(t)) * B(L, p1, p2, pm)
    and C(t :: L, p1, p2, pm) = (1 - p1(t) - 3/4 * p2(t) - pm(t)) * C(L, p1, p2, pm)
    and W(t :: L, p1, p2, pm) = (1 - p1(t) - 3/4 * p2(t) - pm(t)) * W(L, p1, p2, pm) + p2(t)/4 * C(L, p1, p2, pm)
proof
  let factor(s) = 1 - p1(s) - 3/4 * p2(s) - pm(s)
  have each(s): s in L -> C(without(t :: L, s), p1, p2, pm) = factor(t) * C(without(L, s), p1, p2, pm)
  proof
    have s = t -> prod(without(t :: L, s), factor) = factor(t) * prod(without(L, s), factor)
      by without, prod_without(L, s, factor)
    have s != t -> prod(without(t :: L, s), factor) = factor(t) * prod(without(L, s), factor) by without, prod
  qed by term_C
  have sum s in L. p2(s) * C(without(t :: L, s), p1, p2, pm) = 4 * factor(t) * W(L, p1, p2, pm)
    by termwise, term_W, each
  have C(without(t :: L, t), p1, p2, pm) = C(L, p1, p2, pm) by without
  have W(t :: L, p1, p2, pm) = factor(t) * W(L, p1, p2, pm) + p2(t)/4 * C(L, p1, p2, pm) by term_W, sum
qed by term_A, term_B, term_C, prod

lemma masses_next(t, L, p1, p2, pm): are_masses(t :: L, p1, p2, pm) ->
    are_masses(L, p1, p2, pm) and p1(t) >= 0 and p2(t) >= 0 and pm(t) >= 0 and p1(t) + p2(t) + pm(t) <= 1
  by are_masses, member

note id "display/terms-in-order", line 3205,
  "The remark in Lemma 41: the last three terms of the closed form add up to at most 0, for any number of steps."
lemma terms_in_order(L, p1, p2, pm): are_masses(L, p1, p2, pm) ->
    C(L, p1, p2, pm) >= 0 and W(L, p1, p2, pm) >= 0 and gained(L, p1, p2, pm) >= 0 and B(L, p1, p2, pm) <= A(L, p1, p2)
  induction L
  base by terms_at_first(p1, p2, pm)
  step t proof
    let rest = 1 - p1(t) - 3/4 * p2(t) - pm(t)
    have are_masses(L, p1, p2, pm) and p2(t) >= 0 and pm(t) >= 0 and rest >= 0 by masses_next(t, L, p1, p2, pm)
  qed by terms_next(t, L, p1, p2, pm)

note id "display/last-term", line 3201,
  "The last term of the closed form is at most the heavy allocation times the first."
lemma last_term(L, p1, p2, pm): are_masses(L, p1, p2, pm) ->
    W(L, p1, p2, pm) <= (sum t in L. (p1(t) + p2(t)/2)) * A(L, p1, p2)
  induction L
  base by terms_at_first(p1, p2, pm), sum
  step t proof
    let allowed = (sum t in L. (p1(t) + p2(t)/2)) * A(L, p1, p2)
    have are_masses(L, p1, p2, pm) and p1(t) >= 0 and p2(t) >= 0 and pm(t) >= 0 and p1(t) + p2(t) <= 1
      by masses_next(t, L, p1, p2, pm)
    have 0 <= C(L, p1, p2, pm) <= A(L, p1, p2) and 0 <= W(L, p1, p2, pm) <= allowed by terms_in_order(L, p1, p2, pm)
    have own_share(a, b): a >= 0 -> b >= 0 -> a + b <= 1 -> b/4 <= (a + b/2) * (1 - a - b/2) by real
  qed by terms_next(t, L, p1, p2, pm), sum, own_share(p1(t), p2(t))

lemma terms_congruent(L, p1, p2, pm, other): (forall t in L. pm(t) = other(t)) ->
    B(L, p1, p2, pm) = B(L, p1, p2, other) and C(L, p1, p2, pm) = C(L, p1, p2, other)
    and W(L, p1, p2, pm) = W(L, p1, p2, other)
  induction L
  base by terms_at_first(p1, p2, pm), terms_at_first(p1, p2, other)
  step t proof
    have pm(t) = other(t) and forall s in L. pm(s) = other(s) by member
  qed by terms_next(t, L, p1, p2, pm), terms_next(t, L, p1, p2, other)

# Lemma 42. A step acts linearly on `gained`, W and C, so the induction speaks of all their mixtures at once.

def mixture(L, p1, p2, pm, a, b, c) = a * gained(L, p1, p2, pm) + b * W(L, p1, p2, pm) + c * C(L, p1, p2, pm)
let no_light = fun t. 0
let all_in(s, total) = fun t. [t = s] * total
let moved_back(t, L, p1, p2, pm, a, b, c) = mixture(L, p1, p2, pm, (1 - p1(t) - p2(t)/2) * a,
  (1 - p1(t) - 3/4 * p2(t)) * b + p2(t)/4 * a, (1 - p1(t) - 3/4 * p2(t)) * c + p2(t)/4 * b)

lemma mixture_next(t, L, p1, p2, pm, a, b, c): mixture(t :: L, p1, p2, pm, a, b, c)
    = moved_back(t, L, p1, p2, pm, a, b, c) - pm(t) * mixture(L, p1, p2, pm, a, b, c)
  by mixture, terms_next(t, L, p1, p2, pm)

lemma mixture_congruent(L, p1, p2, pm, other, a, b, c): (forall t in L. pm(t) = other(t)) ->
    mixture(L, p1, p2, pm, a, b, c) = mixture(L, p1, p2, other, a, b, c)
  by mixture, terms_congruent(L, p1, p2, pm, other)

lemma light_lowers(L, p1, p2, pm, a, b, c): are_masses(L, p1, p2, pm) -> a >= 0 -> b >= 0 -> c >= 0 ->
    mixture(L, p1, p2, pm, a, b, c) <= mixture(L, p1, p2, no_light, a, b, c)
  induction L
  base by mixture, terms_at_first(p1, p2, pm), terms_at_first(p1, p2, no_light)
  step t proof
    let rest = 1 - p1(t) - 3/4 * p2(t)
    have are_masses(L, p1, p2, pm) and p2(t) >= 0 and pm(t) >= 0 and rest >= 0 by masses_next(t, L, p1, p2, pm)
    have moved_back(t, L, p1, p2, pm, a, b, c) <= moved_back(t, L, p1, p2, no_light, a, b, c)
      by ih(p1, p2, pm, (rest + p2(t)/4) * a, rest * b + p2(t)/4 * a, rest * c + p2(t)/4 * b)
    have mixture(L, p1, p2, pm, a, b, c) >= 0 by mixture, terms_in_order(L, p1, p2, pm)
  qed by mixture_next(t, L, p1, p2, pm, a, b, c), mixture_next(t, L, p1, p2, no_light, a, b, c)

let lost(k, p1, p2, pm, a, b, c) =
  mixture(range(k), p1, p2, no_light, a, b, c) - mixture(range(k), p1, p2, pm, a, b, c)

lemma mean_loss(t, p1, p2, pm, total, most, a, b, c):
    are_masses(range(t), p1, p2, pm) -> total >= 0 -> a >= 0 -> b >= 0 -> c >= 0 ->
    (forall s < t. lost(t, p1, p2, all_in(s, total), a, b, c) <= most) ->
    total * lost(t, p1, p2, pm, a, b, c) <= most * sum(range(t), pm)
  induction t
  base by range, sum, mixture, terms_at_first(p1, p2, pm), terms_at_first(p1, p2, no_light)
  step proof
    let rest = 1 - p1(t) - 3/4 * p2(t)
    let a1 = (rest + p2(t)/4) * a
    let b1 = rest * b + p2(t)/4 * a
    let c1 = rest * c + p2(t)/4 * b
    let before(other) = mixture(range(t), p1, p2, other, a, b, c)
    have are_masses(range(t), p1, p2, pm) and p2(t) >= 0 and pm(t) >= 0 and rest >= 0
      by range, masses_next(t, range(t), p1, p2, pm)
    have next(other):
        lost(t + 1, p1, p2, other, a, b, c) = lost(t, p1, p2, other, a1, b1, c1) + other(t) * before(other)
      by range, mixture_next(t, range(t), p1, p2, other, a, b, c), mixture_next(t, range(t), p1, p2, no_light, a, b, c)
    have earlier_steps(s): s < t -> lost(t, p1, p2, all_in(s, total), a1, b1, c1) <= most
      by next(all_in(s, total))
    have this_step: total * before(no_light) <= most
    proof
      have before(all_in(t, total)) = before(no_light) and lost(t, p1, p2, all_in(t, total), a1, b1, c1) = 0
        by mixture_congruent(range(t), p1, p2, all_in(t, total), no_light, a, b, c),
           mixture_congruent(range(t), p1, p2, all_in(t, total), no_light, a1, b1, c1)
    qed by next(all_in(t, total))
    have total * before(pm) <= most by this_step, light_lowers(range(t), p1, p2, pm, a, b, c)
    have total * lost(t, p1, p2, pm, a1, b1, c1) <= most * sum(range(t), pm)
      by ih(p1, p2, pm, total, most, a1, b1, c1), earlier_steps
    have sum(range(t + 1), pm) = pm(t) + sum(range(t), pm) by sum, range
  qed by next(pm)

def highest(0, other): nat = 0
  | highest(t + 1, other) = if other(highest(t, other)) >= other(t + 1) then highest(t, other) else t + 1

lemma is_highest(t, other, k): highest(t, other) <= t and (k <= t -> other(k) <= other(highest(t, other)))
  induction t by highest, cases k = 0, cases k = t + 1

note id "lem:display-ads-merge-minus", lemma 42, line 3280, proof ours,
  "For some step, moving all light mass into it does not lower the closed form. The mass in that step may exceed 1:
  this is a statement about the polynomial."
lemma lemma_42(t, p1, p2, pm): are_masses(range(t + 1), p1, p2, pm) -> exists s < t + 1.
    closed_form(range(t + 1), p1, p2, pm) <= closed_form(range(t + 1), p1, p2, all_in(s, sum(range(t + 1), pm)))
proof
  let steps = range(t + 1)
  let mass = sum(steps, pm)
  let loss(other) = lost(t + 1, p1, p2, other, 1, 0, 0)
  let s = highest(t, fun k. loss(all_in(k, mass)))
  have s < t + 1 by is_highest(t, fun k. loss(all_in(k, mass)), 0)
  have worst(k): k < t + 1 -> loss(all_in(k, mass)) <= loss(all_in(s, mass))
    by is_highest(t, fun k. loss(all_in(k, mass)), k)
  have signs: forall k in steps. pm(k) >= 0 by are_masses
  have mass >= 0 by termwise, signs
  have mass * loss(pm) <= loss(all_in(s, mass)) * mass
    by mean_loss(t + 1, p1, p2, pm, mass, loss(all_in(s, mass)), 1, 0, 0), worst
  have cancel(a, b, c): a > 0 -> a * b <= c * a -> b <= c by real
  have mass > 0 -> loss(pm) <= loss(all_in(s, mass)) by cancel(mass, loss(pm), loss(all_in(s, mass)))
  have mass = 0 -> loss(pm) = loss(all_in(s, mass))
  proof
    have none(k): k in steps -> pm(k) = 0 by signs, sum_term(steps, k, pm)
  qed by none, mixture_congruent(steps, p1, p2, pm, all_in(s, mass), 1, 0, 0)
  have closed_form(steps, p1, p2, pm) <= closed_form(steps, p1, p2, all_in(s, mass)) by closed_form, mixture
qed by witness(s)

# Lemma 43. A step acts with coefficients that are not negative on A, A - B, A - B + C and the closed form.

def dominates(L, later, p1, p2, pm) =
  A(L, p1, p2) >= A(later, p1, p2)
  and A(L, p1, p2) - B(L, p1, p2, pm) >= A(later, p1, p2) - B(later, p1, p2, pm)
  and A(L, p1, p2) - B(L, p1, p2, pm) + C(L, p1, p2, pm)
      >= A(later, p1, p2) - B(later, p1, p2, pm) + C(later, p1, p2, pm)
  and A(L, p1, p2) - gained(L, p1, p2, pm) >= A(later, p1, p2) - gained(later, p1, p2, pm)

lemma still_dominates(earlier, L, later, p1, p2, pm): are_masses(earlier, p1, p2, pm) ->
    dominates(L, later, p1, p2, pm) -> dominates(joined(earlier, L), joined(earlier, later), p1, p2, pm)
  induction earlier
  base by joined
  step t proof
    let high = joined(earlier, L)
    let low = joined(earlier, later)
    let rest = 1 - p1(t) - 3/4 * p2(t) - pm(t)
    let more_A = A(high, p1, p2) - A(low, p1, p2)
    let more_AB = more_A - B(high, p1, p2, pm) + B(low, p1, p2, pm)
    let more_ABC = more_AB + C(high, p1, p2, pm) - C(low, p1, p2, pm)
    let more = more_ABC + W(high, p1, p2, pm) - W(low, p1, p2, pm)
    have are_masses(earlier, p1, p2, pm) and p2(t) >= 0 and pm(t) >= 0 and rest >= 0
      by masses_next(t, earlier, p1, p2, pm)
    have more_A >= 0 and more_AB >= 0 and more_ABC >= 0 and more >= 0 by dominates
    have (rest + p2(t)/4) * more_AB >= 0 and pm(t) * more_A >= 0
    have dominates(t :: high, t :: low, p1, p2, pm)
      by dominates, terms_next(t, high, p1, p2, pm), terms_next(t, low, p1, p2, pm)
  qed by joined

note id "lem:display-ads-split", lemma 43, line 3317, proof ours,
  "If the other steps hold true probabilities, putting two steps of half the masses in place of a step without light
  arrivals does not lower the closed form."
lemma lemma_43(earlier, whole, half, later, p1, p2, pm):
    are_masses(earlier, p1, p2, pm) -> are_masses(later, p1, p2, pm) -> p1(whole) >= 0 -> p2(whole) >= 0 ->
    pm(whole) = 0 -> pm(half) = 0 -> p1(half) = p1(whole) / 2 -> p2(half) = p2(whole) / 2 ->
    closed_form(joined(earlier, whole :: later), p1, p2, pm)
    <= closed_form(joined(earlier, half :: half :: later), p1, p2, pm)
proof
  let P = p1(half) + p2(half)/2
  let Q = p1(half) + 3/4 * p2(half)
  have C(later, p1, p2, pm) >= 0 and W(later, p1, p2, pm) >= 0 and 0 <= B(later, p1, p2, pm) <= A(later, p1, p2)
    by terms_in_order(later, p1, p2, pm)
  have signs(a, b, c): a >= 0 -> b >= 0 -> c >= 0 -> a * b * c >= 0 by real
  have P * P * A(later, p1, p2) >= 0 by signs(P, P, A(later, p1, p2))
  have P * P * (A(later, p1, p2) - B(later, p1, p2, pm)) >= 0 by signs(P, P, A(later, p1, p2) - B(later, p1, p2, pm))
  have Q * Q * C(later, p1, p2, pm) >= 0 by signs(Q, Q, C(later, p1, p2, pm))
  have Q * Q * W(later, p1, p2, pm) >= 0 by signs(Q, Q, W(later, p1, p2, pm))
  have Q * (Q - p2(half)/2) * C(later, p1, p2, pm) >= 0 by signs(Q, Q - p2(half)/2, C(later, p1, p2, pm))
  have dominates(half :: half :: later, whole :: later, p1, p2, pm)
    by dominates, terms_next(half, half :: later, p1, p2, pm), terms_next(half, later, p1, p2, pm),
       terms_next(whole, later, p1, p2, pm)
qed by still_dominates(earlier, half :: half :: later, whole :: later, p1, p2, pm), dominates, closed_form
