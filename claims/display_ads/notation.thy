# The quantities in which the section's statements are written. This file only defines them.
import algorithm

var a, b, i, j, k, s, t : nat
var level, z : real
var held : nat -> real
var owners, notes, later : nat -> nat
var ends : nat -> nat * nat
var H, S : set(nat)
var L : list(nat)
var p1, p2, pm : nat -> real

constant display_light_slope = 1/15
constant display_shift = 0.44

# The probability that the SOCS gives j no item that is worth this level or more.
def miss(j, level) = E (held, notes) ~ holdings(T, no_notes, display_socs). [held(j) < level]

def heavy_types(j, level) = {i | w(i, j) >= level}
def other_types(H) = {i | not i in H}

# The paper's y_j(w).
def level_y(j, level) = sum t < T. part(j, heavy_types(j, level), t)

# The probability that the step t brings a type in H with a pair that holds j.
def pair_mass(j, H, t) = sum i < m. [i in H] * f(t, i) * sum k < N. [k != j] * (lands(t, i, j, k) + lands(t, i, k, j))

# The paper's p_1, p_2 and p_- of each step (line 3157), and its y_1, y_2 and y_-.
let p_one(j, level) = one_way_mass(j, heavy_types(j, level))
let p_two(j, level) = pair_mass(j, heavy_types(j, level))
let p_light(j, level) = pair_mass(j, other_types(heavy_types(j, level)))
def y_one(j, level) = sum(range(T), p_one(j, level))
def y_two(j, level) = sum(range(T), p_two(j, level)) / 2
def y_light(j, level) = sum(range(T), p_light(j, level)) / 2

# The four terms of Lemma 41's closed form, for a list of steps with any such probabilities; pm stands for p_-.
def are_masses(L, p1, p2, pm) = forall t in L. p1(t) >= 0 and p2(t) >= 0 and pm(t) >= 0 and p1(t) + p2(t) + pm(t) <= 1
def term_A(L, p1, p2) = prod t in L. (1 - p1(t) - p2(t)/2)
def term_B(L, p1, p2, pm) = prod t in L. (1 - p1(t) - p2(t)/2 - pm(t))
def term_C(L, p1, p2, pm) = prod t in L. (1 - p1(t) - 3/4 * p2(t) - pm(t))
def term_W(L, p1, p2, pm) = 1/4 * sum t in L. p2(t) * term_C(without(L, t), p1, p2, pm)
def closed_form(L, p1, p2, pm) =
  term_A(L, p1, p2) - term_B(L, p1, p2, pm) + term_C(L, p1, p2, pm) + term_W(L, p1, p2, pm)

# For Lemma 39: who is selected in each of the first t steps, and the notes, if the step s has the surrogate ends(s).
def selections(0, ends): dist((nat -> nat) * (nat -> nat)) = surely((fun s. 0, no_notes))
  | selections(t + 1, ends) = draw (owners, notes) ~ selections(t, ends). draw (a, b) ~ surely(ends(t)).
      draw (k, later) ~ display_select(notes, a, b). surely((fun s. if s = t then k else owners(s), later))

def left_out(t, S, j, owners) = forall s < t. s in S -> owners(s) != j
def never_selected(t, ends, S, j) = E (owners, notes) ~ selections(t, ends). [left_out(t, S, j, owners)]
def is_pair_of(j, (a, b)) = a != b and (a = j or b = j)

note line 3114, "the convergence rate of the two-way SOCS for Display Ads"
def display_two_way_rate(z) = min((1 + z/2) * exp(-3*z/2) + display_light_slope * (1 - z), exp(-z))

note "the chance that a Poisson variable of mean z is at most 1"
def display_phi(z) = (1 + z) * exp(-z)

note "the two-way bound when at most c of the allocation z is one-way"
def display_shifted(z, c: real) = exp(-z) * display_phi(max(z - c, 0) / 2) + display_light_slope * (1 - z)

note line 3497, "the convergence rate of the SOCS for Display Ads"
def display_rate(z) = min(exp(-z), display_shifted(z, display_shift))

note "the rate of Theorem 44 with the shift 1 - ln 2 in place of 0.44"
def improved_display_rate(z) = min(exp(-z), display_shifted(z, 1 - log(2)))
