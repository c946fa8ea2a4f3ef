# The SOCS for AdWords (paper, Sections 5.1 and 5.3). This file only defines it.
import model/decomposition
import adwords/instance

var i, j, k, r, t, v : nat
var notes : nat -> nat
var won : nat -> real

note line 1839, "the fraction of the budget from which a bid is large"
constant adwords_large_bid = 2/3

def is_large(i, j) = bid(i, j) >= adwords_large_bid

# The memory is a note for each agent. It is `fresh` until an item is marked with the agent. It then says whether the
# agent is to `take` or to `give` the second such item, and is `done` after that.
let fresh = 0
let take = 1
let give = 2
let done = 3
def noted(notes, j, v) = fun r. if r = j then v else notes(r)

# The selection between j and k, once j has been picked. A large bid of j marks a two-way item with j.
def marks(i, j, k) = j != k and is_large(i, j)
def answer(notes, i, j, k) =
  if not marks(i, j, k) or notes(j) = done then coin((j, notes), (k, notes))
  else if notes(j) = fresh then coin((j, noted(notes, j, give)), (k, noted(notes, j, take)))
  else surely((if notes(j) = take then j else k, noted(notes, j, done)))

def adwords_socs(t, notes, i) =
  draw (j, k) ~ surrogate(t, i). draw (picked, other) ~ coin((j, k), (k, j)). answer(notes, i, picked, other)

# The expected fraction of its budget that the agent j has left at the end.
def unspent(j) = E (notes, won) ~ auction(T, adwords_socs). max(1 - won(j) / budget(j), 0)
