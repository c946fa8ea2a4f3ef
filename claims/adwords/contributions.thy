# What the analysis of the two-way SOCS speaks of (paper, Sections 5.1.1 and 5.1.2). This file only defines it.
import adwords/masses

var i, j, k, p, r, t, v : nat
var s : real
var L : list(nat)
var ahead : list('a)
var notes : nat -> nat

type price = nat -> nat -> nat -> real
var cost : price
var D : 'a -> dist(item)

# Once an agent of the surrogate has been picked, it stands first.
def picked(d: item): dist(item) = (fun (i, j, k). coin((i, j, k), (i, k, j)))(d)
def items(t) = draw(surrogate_items(t), picked)

# The surrogates of some steps, drawn independently.
def realised([]): dist(list(item)) = surely([])
  | realised(t :: L) = draw d ~ surrogate_items(t). draw R ~ realised(L). surely(d :: R)

# The steps before t in their order, and then L.
def before(0, L): list(nat) = L
  | before(t + 1, L) = before(t, t :: L)
let all_steps = before(T, [])

# The fraction of its budget that j, which has spent s, can expect to have after the steps ahead. A step draws its item
# from D, the SOCS answers it, and j pays the item's `cost` if it wins.
def left([], D, cost, j, notes, s) = max(1 - s, 0)
  | left(now :: ahead, D, cost, j, notes, s) = E (i, p, k) ~ D(now). E (r, later) ~ answer(notes, i, p, k).
      left(ahead, D, cost, j, later, s + [r = j] * cost(i, p, k))

# An item costs j its cut bid. The paper's three kinds of contribution each count some items only.
def cut_cost(j, i, p, k) = max(bid(i, j), 0)
def cost_S(j, i, p, k) = [not is_large(i, j)] * cut_cost(j, i, p, k)
def cost_L1(j, i, p, k) = [is_large(i, j) and p = j and k = j] * cut_cost(j, i, p, k)
def cost_L2(j, i, p, k) = [is_large(i, j) and p != k and (p = j or k = j)] * cut_cost(j, i, p, k)

# The notes of the paper's worst case, in which no agent but j ties two selections together.
def alone_with(j, v) = fun r. if r = j then v else done
def worst_left(cost, j) = left(all_steps, items, cost, j, alone_with(j, fresh), 0)

# The paper's bound on what the large two-way surrogates among R leave.
def count_L2(j, R: list(item)) = sum (i, p, k) in R. [cost_L2(j, i, p, k) > 0]
def bound_L2(j, R: list(item)) =
  (3/4 + 1/4 * (count_L2(j, R) + 1) / 2^count_L2(j, R)) * prod (i, p, k) in R. (1 - cost_L2(j, i, p, k) / 2)
