# From a convergence rate to a competitive ratio: add up over the weight levels and the agents.
import model/relaxation
import rates

var i, j, k, t : nat
var level : real
var held, had : nat -> real
var notes, memory, later : nat -> nat

let outcome(t) = holdings(t, no_notes, display_socs)

lemma held_nonneg(t, j, held, notes): possible(outcome(t), (held, notes)) -> held(j) >= 0
  induction t
  base by holdings, possible, member
  step proof
    let placed(had, memory, i) = draw (k, later) ~ display_socs(t, memory, i). surely((receives(had, i, k), later))
    let arrives(had, memory, i) = if i = m then surely((had, memory)) else placed(had, memory, i)
    obtain (had, memory): possible(outcome(t), (had, memory))
        and possible(draw(arrival(t), arrives(had, memory)), (held, notes)) by holdings, possible_draw
    obtain i: possible(arrives(had, memory, i), (held, notes)) by possible_draw
    have had(j) >= 0 by ih(j, had, memory)
    have i = m -> held(j) = had(j) by possible_surely((had, memory), (held, notes))
    have i != m -> held(j) >= had(j)
    proof
      obtain (k, later): possible(surely((receives(had, i, k), later)), (held, notes)) by possible_draw
      have held(j) = receives(had, i, k, j) by possible_surely((receives(had, i, k), later), (held, notes))
    qed by receives, max_is
  qed

let ratio = 1 - (1 + log(2)/2) / (e * sqrt(2))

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
    have own(held, notes): possible(outcome(T), (held, notes)) -> max(held(j), 0) = held(j)
      by held_nonneg(T, j, held, notes), max_is
    have E (held, notes) ~ outcome(T). max(held(j), 0) = E (held, notes) ~ outcome(T). held(j) by termwise, own
  qed
  have display_ALG(no_notes, display_socs) = sum j < n. E (held, notes) ~ outcome(T). held(j) by termwise, display_ALG
  ... >= ratio * objective(x) by termwise, objective, each
qed
