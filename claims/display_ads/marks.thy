# What the two-way SOCS does to one agent j, when the surrogates of the steps are independent.
# The notes of the other agents only help j, so three numbers about its own note bound its chance of a miss.
import notation

# A signal says whether the item counts for j, and gives the two agents of its surrogate.
type signal = bool * (nat * nat)

var a, b, j, k, r, s, t, entry : nat
var counts, missed : bool
var notes, later, others : nat -> nat
var F : nat -> dist(signal)
var D : dist(signal)
var g : (nat -> nat) -> real
var A, B, C : real

# Whether j has had no item that counts, and the notes, when the step t draws its signal from F(t).
def watched(0, F, j): dist(bool * (nat -> nat)) = surely((true, no_notes))
  | watched(t + 1, F, j) = draw (missed, notes) ~ watched(t, F, j). draw (counts, a, b) ~ F(t).
      draw (k, later) ~ display_select(notes, a, b). surely((missed and not (counts and k = j), later))
def on_miss(t, F, j, g) = E (missed, notes) ~ watched(t, F, j). [missed] * g(notes)

def are_laws(t, F) = forall s < t. is_distribution(F(s))

# The three kinds of signal that concern j, and their probabilities.
let alone(j, counts, a, b) = [counts and a = j and b = j]
let paired(j, counts, a, b) = [counts and a != b and (a = j or b = j)]
def has_masses(D, j, A, B, C) = E (counts, a, b) ~ D. alone(j, counts, a, b) = A
  and E (counts, a, b) ~ D. paired(j, counts, a, b) = B and E (counts, a, b) ~ D. paired(j, not counts, a, b) = C

# The mean of g after an item that is marked with a, counted only where j is missed.
def after(g, j, counts, a, b, notes) = if a = b then [not (counts and a = j)] * g(notes)
  else E (k, later) ~ when_marked(notes, a, b). [not (counts and k = j)] * g(later)

def lean(entry) = [entry = SELECTED] - [entry = PASSED]
def ignores(g, k) = forall notes, others. (forall r. r != k -> notes(r) = others(r)) -> g(notes) = g(others)

# What a miss with this note is charged, and the mean charge.
def charge(A, B, C, entry) = if entry = UNMARKED then C else if entry = PASSED then B
  else if entry = SELECTED then 2 * A - B else A
def potential(t, F, j, A, B, C) = on_miss(t, F, j, fun notes. charge(A, B, C, notes(j)))

lemma select_distribution(notes, a, b): is_distribution(display_select(notes, a, b))
proof
  have each(j, k): is_distribution(when_marked(notes, j, k)) by when_marked, coin_distribution, surely_distribution
  have is_distribution(draw (j, k) ~ coin((a, b), (b, a)). when_marked(notes, j, k))
    by draw_distribution, coin_distribution, each
qed by display_select, surely_distribution

lemma watched_distribution(t, F, j): are_laws(t, F) -> is_distribution(watched(t, F, j))
  induction t
  base by watched, surely_distribution
  step by watched, are_laws, draw_distribution, image_distribution, select_distribution

lemma on_miss_next(t, F, j, g): on_miss(t + 1, F, j, g) = E (counts, a, b) ~ F(t).
    (on_miss(t, F, j, after(g, j, counts, a, b)) + on_miss(t, F, j, after(g, j, counts, b, a))) / 2
proof
  let placed(notes, counts, a, b) = E (k, later) ~ display_select(notes, a, b). [not (counts and k = j)] * g(later)
  have each(notes, counts, a, b):
      placed(notes, counts, a, b) = (after(g, j, counts, a, b, notes) + after(g, j, counts, b, a, notes)) / 2
    by display_select, after, when_marked
  have on_miss(t + 1, F, j, g)
       = E (missed, notes) ~ watched(t, F, j). E (counts, a, b) ~ F(t). [missed] * placed(notes, counts, a, b)
    by termwise, on_miss, watched
  ... = E (missed, notes) ~ watched(t, F, j). E (counts, a, b) ~ F(t).
        [missed] * (after(g, j, counts, a, b, notes) + after(g, j, counts, b, a, notes)) / 2
    by termwise, each
  ... = E (counts, a, b) ~ F(t). E (missed, notes) ~ watched(t, F, j).
        [missed] * (after(g, j, counts, a, b, notes) + after(g, j, counts, b, a, notes)) / 2
    by termwise
  ... = E (counts, a, b) ~ F(t).
        (on_miss(t, F, j, after(g, j, counts, a, b)) + on_miss(t, F, j, after(g, j, counts, b, a))) / 2
    by termwise, on_miss
qed

note id "display/other-notes-help",
  "Given that j is missed, that another agent has been marked once, and whatever j's own note is, the marked item is at
  least as likely to have gone to that agent as not."
lemma other_notes_help(t, F, j, k, A, B, C): are_laws(t, F) -> k != j -> 0 <= B <= A -> C >= 0 ->
    on_miss(t, F, j, fun notes. lean(notes(k)) * charge(A, B, C, notes(j))) >= 0
proof
  have still_ignores(g, counts, a, b): ignores(g, k) -> a = b or a != k -> ignores(after(g, j, counts, a, b), k)
  proof
    have each(notes, others): (forall r. r != k -> notes(r) = others(r)) ->
        after(g, j, counts, a, b, notes) = after(g, j, counts, a, b, others)
    proof
      have g(notes) = g(others) by ignores
      have changed(entry): g(noting(notes, a, entry)) = g(noting(others, a, entry))
      proof
        have forall r. r != k -> noting(notes, a, entry, r) = noting(others, a, entry, r) by noting
      qed by ignores
    qed by after, when_marked, changed(SELECTED), changed(PASSED), changed(ANSWERED)
  qed by ignores, each
  have whatever(s, g): are_laws(s, F) -> ignores(g, k) -> (forall notes. g(notes) >= 0) ->
      on_miss(s, F, j, fun notes. lean(notes(k)) * g(notes)) >= 0
    induction s
    base by on_miss, watched, lean, no_notes
    step proof
      let leaning = fun notes. lean(notes(k)) * g(notes)
      have are_laws(s, F) and is_distribution(F(s)) by are_laws
      have is_distribution(watched(s, F, j)) by watched_distribution(s, F, j)
      have read(counts, b): b != k -> on_miss(s, F, j, after(leaning, j, counts, k, b)) >= 0
      proof
        have each(notes): after(leaning, j, counts, k, b, notes) >= 0
        proof
          have forall r. r != k -> noting(notes, k, SELECTED, r) = noting(notes, k, PASSED, r) by noting
          have g(noting(notes, k, SELECTED)) = g(noting(notes, k, PASSED)) by ignores
          have own(entry): noting(notes, k, entry, k) = entry by noting
        qed by after, when_marked, lean, own
      qed by termwise, on_miss, each
      have unread(counts, a, b): a = b or a != k -> on_miss(s, F, j, after(leaning, j, counts, a, b)) >= 0
      proof
        let next = after(g, j, counts, a, b)
        have signs(notes): next(notes) >= 0 by after, when_marked
        have each(notes): after(leaning, j, counts, a, b, notes) = lean(notes(k)) * next(notes)
        proof
          have kept(entry): a != k -> noting(notes, a, entry, k) = notes(k) by noting
        qed by after, when_marked, kept(SELECTED), kept(PASSED), kept(ANSWERED)
        have on_miss(s, F, j, after(leaning, j, counts, a, b))
             = on_miss(s, F, j, fun notes. lean(notes(k)) * next(notes))
          by termwise, on_miss, each
      qed by ih(next), still_ignores(g, counts, a, b), signs
      have each(counts, a, b): on_miss(s, F, j, after(leaning, j, counts, a, b)) >= 0
        by read(counts, b), unread(counts, a, b)
      have E (counts, a, b) ~ F(s). (on_miss(s, F, j, after(leaning, j, counts, a, b))
           + on_miss(s, F, j, after(leaning, j, counts, b, a))) / 2 >= 0 by termwise, each
    qed by on_miss_next(s, F, j, leaning)
  have ignores(fun notes. charge(A, B, C, notes(j)), k) by ignores
  have signs(entry): charge(A, B, C, entry) >= 0 by charge
qed by whatever(t, fun notes. charge(A, B, C, notes(j))), signs

lemma potential_ends(t, F, j, A, B, C): potential(0, F, j, A, B, C) = C
    and potential(t, F, j, 1, 1, 1) = E (missed, notes) ~ watched(t, F, j). [missed]
proof
  have potential(0, F, j, A, B, C) = C by potential, on_miss, watched, charge, no_notes
qed by termwise, potential, on_miss, charge

lemma after_signal(t, F, j, A, B, C, counts, a, b): are_laws(t, F) -> 0 <= B <= A -> C >= 0 ->
    on_miss(t, F, j, after(fun notes. charge(A, B, C, notes(j)), j, counts, a, b))
    <= if a = j and b != j then (if counts then potential(t, F, j, A/2, 0, B/2) else potential(t, F, j, A, A, A))
       else if counts and b = j then [a != j] * potential(t, F, j, A, B, C) / 2 else potential(t, F, j, A, B, C)
proof
  let V = fun notes. charge(A, B, C, notes(j))
  let mean = on_miss(t, F, j, after(V, j, counts, a, b))
  have own: a = j -> b != j ->
      mean = if counts then potential(t, F, j, A/2, 0, B/2) else potential(t, F, j, A, A, A)
  proof
    have each(notes): after(V, j, counts, a, b, notes)
        = if counts then charge(A/2, 0, B/2, notes(j)) else charge(A, A, A, notes(j))
      by after, when_marked, noting, charge
    have counts -> mean = potential(t, F, j, A/2, 0, B/2) by termwise, potential, on_miss, each
    have not counts -> mean = potential(t, F, j, A, A, A) by termwise, potential, on_miss, each
  qed
  have partner: a != j -> b = j -> counts -> mean <= potential(t, F, j, A, B, C) / 2
  proof
    have each(notes): after(V, j, counts, a, b, notes) = (1 - lean(notes(a))) * V(notes) / 2
      by after, when_marked, noting, lean
    have mean = potential(t, F, j, A, B, C) / 2 - on_miss(t, F, j, fun notes. lean(notes(a)) * V(notes)) / 2
      by termwise, potential, on_miss, each
  qed by other_notes_help(t, F, j, a, A, B, C)
  have sure: a = j -> b = j -> counts -> mean = 0 by termwise, on_miss, after
  have untouched: a = b or a != j -> not (counts and b = j) -> mean = potential(t, F, j, A, B, C)
  proof
    have each(notes): after(V, j, counts, a, b, notes) = V(notes) by after, when_marked, noting
  qed by termwise, potential, on_miss, each
qed by own, partner, sure, untouched

note id "display/potential",
  "The mean charge after a step is at most the mean charge before it, with the three charges moved one step back."
lemma potential_next(t, F, j, A, B, C, one: real, two: real, light: real):
    are_laws(t + 1, F) -> has_masses(F(t), j, one, two, light) -> 0 <= B <= A -> C >= 0 ->
    potential(t + 1, F, j, A, B, C) <= potential(t, F, j, (1 - one - two/2) * A,
      (1 - one - 3/4 * two - light/2) * B + light/2 * A, (1 - one - 3/4 * two - light/2) * C + two/4 * B + light/2 * A)
proof
  let V = fun notes. charge(A, B, C, notes(j))
  let same = potential(t, F, j, A, B, C)
  let marked = potential(t, F, j, A/2, 0, B/2)
  let spent = potential(t, F, j, A, A, A)
  let rest = 1 - one - 3/4 * two - light/2
  have are_laws(t, F) and is_distribution(F(t)) by are_laws
  have each(counts, a, b):
      (on_miss(t, F, j, after(V, j, counts, a, b)) + on_miss(t, F, j, after(V, j, counts, b, a))) / 2
      <= same - same * alone(j, counts, a, b) + (marked/2 - 3/4 * same) * paired(j, counts, a, b)
         + (spent - same) / 2 * paired(j, not counts, a, b)
    by after_signal(t, F, j, A, B, C, counts, a, b), after_signal(t, F, j, A, B, C, counts, b, a)
  have potential(t + 1, F, j, A, B, C) = on_miss(t + 1, F, j, V) by potential
  ... = E (counts, a, b) ~ F(t).
        (on_miss(t, F, j, after(V, j, counts, a, b)) + on_miss(t, F, j, after(V, j, counts, b, a))) / 2
    by on_miss_next(t, F, j, V)
  ... <= same - same * E (counts, a, b) ~ F(t). alone(j, counts, a, b)
         + (marked/2 - 3/4 * same) * E (counts, a, b) ~ F(t). paired(j, counts, a, b)
         + (spent - same) / 2 * E (counts, a, b) ~ F(t). paired(j, not counts, a, b)
    by termwise, each
  ... = rest * same + two/2 * marked + light/2 * spent by has_masses
  ... = potential(t, F, j, (1 - one - two/2) * A, rest * B + light/2 * A, rest * C + two/4 * B + light/2 * A)
    by termwise, potential, on_miss, charge
qed
