# From a convergence rate to a competitive ratio: add up over the weight levels and the agents.
import model/relaxation
import rates

var i, j, k, t : nat
var level : real
var held : nat -> real
var notes, later : nat -> nat
var G : (nat -> real) -> (nat -> nat) -> real

let outcome(t) = holdings(t, no_notes, display_socs)

lemma held_nonneg(t, j): E (held, notes) ~ outcome(t). max(held(j), 0) = E (held, notes) ~ outcome(t). held(j)
proof
  have vanishes(t, G): (forall held, notes. held(j) >= 0 -> G(held, notes) = 0) ->
      E (held, notes) ~ outcome(t). G(held, notes) = 0
    induction t
    base by holdings, E, sum
    step proof
      let next(held, notes) = E i ~ arrival(t).
        (if i = m then G(held, notes) else E (k, later) ~ display_socs(t, notes, i). G(receives(held, i, k), later))
      have rises(held, i, k): receives(held, i, k, j) >= held(j) by receives, max_is
      have each(held, notes): held(j) >= 0 -> next(held, notes) = 0 by termwise, rises
    qed by holdings, ih(next), each
qed by vanishes(t, fun held, notes. max(held(j), 0) - held(j)), max_is, linearity

let ratio = 1 - (1 + log(2)/2) / (e * sqrt(2))

note id "beyond/display-ratio-from-rate", beyond, "The improved rate is worth this share of every allocation up to 1."
lemma display_chord(z: real): 0 <= z <= 1 -> 1 - improved_display_rate(z) >= ratio * z
proof
  have early: z <= 0.9 -> 1 - exp(-z) >= ratio * z by real
  have late: z >= 0.9 -> 1 - display_shifted(z, 1 - log(2)) >= ratio * z by display_shifted, display_phi, real
qed by improved_display_rate, min_is, early, late

assume instance
assume allocation(x)
assume feasible(x)

note id "display/levels", line 3517,
  "The SOCS gets this share of the value of any feasible point of the LP, since each agent does at each weight level.
  So no optimum of the LP has to exist."
theorem display_share: display_ALG(no_notes, display_socs) >= (1 - (1 + log(2)/2) / (e * sqrt(2))) * objective(x)
proof
  have is_distribution(outcome(T)) by holdings_distribution(T)
  have each(j): j < n -> E (held, notes) ~ outcome(T). held(j) >= ratio * sum t < T. sum i < m. w(i, j) * x(t, i, j)
  proof
    let mass(i) = ratio * sum t < T. x(t, i, j)
    have served(level): level > 0 ->
        E (held, notes) ~ outcome(T). [held(j) >= level] >= sum i < m. mass(i) * [w(i, j) >= level]
    proof
      have E (held, notes) ~ outcome(T). [held(j) >= level] = 1 - miss(j, level) by termwise, miss
      have sum i < m. mass(i) * [w(i, j) >= level] = ratio * level_y(j, level) by termwise, level_y, part, heavy_types
    qed by improved_rate(j, level), level_y_within(j, level), display_chord(level_y(j, level))
    have E (held, notes) ~ outcome(T). max(held(j), 0) >= sum i < m. mass(i) * max(w(i, j), 0)
      by by_levels(outcome(T), fun (held, notes). held(j), range(m), mass, fun i. w(i, j)), served
    have weights(i): i < m -> max(w(i, j), 0) = w(i, j) by w_nonneg(i, j), max_is
    have sum i < m. mass(i) * max(w(i, j), 0) = sum i < m. mass(i) * w(i, j) by termwise, weights
    ... = ratio * sum t < T. sum i < m. w(i, j) * x(t, i, j) by termwise
  qed by held_nonneg(T, j)
  have display_ALG(no_notes, display_socs) = sum j < n. E (held, notes) ~ outcome(T). held(j) by termwise, display_ALG
  ... >= ratio * objective(x) by termwise, objective, each
qed
