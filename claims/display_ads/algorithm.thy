# Stochastic Display Ads, and the SOCS for it (paper, Sections 2 and 6). This file only defines them.
import model/decomposition

var i, j, k, t, mark, other, entry : nat
var held : nat -> real
var notes : nat -> nat
var first, memory, later : 's

# An online rule sees the step, its own memory and the arriving type. It draws an agent, and its next memory.
type display_rule('s) = nat -> 's -> nat -> dist(nat * 's)
var A : display_rule('s)

# After t steps: the most valuable item that each agent holds, and the rule's memory, which begins as `first`.
def receives(held, i, k) = fun j. if j = k and j < n then max(held(j), w(i, j)) else held(j)
def holdings(0, first, A): dist((nat -> real) * 's) = [(1, (fun j. 0, first))]
  | holdings(t + 1, first, A) = draw (held, memory) ~ holdings(t, first, A). draw i ~ arrival(t).
      if i = m then surely((held, memory))
      else draw (k, later) ~ A(t, memory, i). surely((receives(held, i, k), later))

def display_ALG(first, A) = E (held, memory) ~ holdings(T, first, A). sum j < n. held(j)

# The SOCS has a note for each agent, the dummy included: what the first item marked with it did, until a second comes.
let UNMARKED = 0
let SELECTED = 1
let PASSED = 2
let ANSWERED = 3
def no_notes: nat -> nat = fun k. UNMARKED
def noting(notes, mark, entry) = fun k. if k = mark then entry else notes(k)

def when_marked(notes, mark, other) =
  if notes(mark) = UNMARKED
  then coin((mark, noting(notes, mark, SELECTED)), (other, noting(notes, mark, PASSED)))
  else if notes(mark) = SELECTED then surely((other, noting(notes, mark, ANSWERED)))
  else if notes(mark) = PASSED then surely((mark, noting(notes, mark, ANSWERED)))
  else coin((mark, notes), (other, notes))

note line 3098, "the two-way SOCS for Display Ads; a one-way surrogate goes to its agent and marks nobody"
def display_select(notes, j, k) =
  if j = k then surely((j, notes)) else draw (mark, other) ~ coin((j, k), (k, j)). when_marked(notes, mark, other)

def display_socs(t, notes, i) = draw (j, k) ~ surrogate(t, i). display_select(notes, j, k)
