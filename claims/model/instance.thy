# Non-IID online matching and Display Ads: an instance, its optimum in hindsight, and its LP (paper, Section 2).
import expectation

# The numbers of agents, types and steps. Each is counted from 0; the type m is no arrival, and the agent n is nobody.
given n, m, T : nat
given f : nat -> nat -> real    # f(t, i): the probability that the type i arrives at the step t
given w : nat -> nat -> real    # w(i, j): what an item of type i is worth to the agent j; 0 where there is no edge

var i, j, s, t : nat
var types, owners : nat -> nat
var z, other : nat -> nat -> nat -> real
var S : nat -> nat -> bool

def instance = (forall t < T. (forall i < m. f(t, i) >= 0) and sum i < m. f(t, i) <= 1)
  and (forall i < m. forall j < n. w(i, j) >= 0)

def idle(t) = 1 - sum i < m. f(t, i)
def arrival(t) = weighted i < m + 1. if i < m then f(t, i) else idle(t)

# The types of the first t steps, drawn independently; and every way to give each of these steps to an agent or nobody.
def history(0): dist(nat -> nat) = surely(fun s. m)
  | history(t + 1) = draw types ~ history(t). draw i ~ arrival(t). surely(fun s. if s = t then i else types(s))
def assignments(0): list(nat -> nat) = [fun s. n]
  | assignments(t + 1) = each owners in assignments(t). each j < n + 1. [fun s. if s = t then j else owners(s)]

# An agent keeps the most valuable item that it gets.
def gain(types, owners, j, t) = if types(t) < m and owners(t) = j then w(types(t), j) else 0
def welfare(types, owners) = sum j < n. largest t < T. gain(types, owners, j, t)
def OPT = E types ~ history(T). largest owners in assignments(T). welfare(types, owners)

# The Stochastic Matching LP. z(t, i, j) is the probability that the type i arrives at the step t and goes to j.
def allocation(z) = forall t < T. forall i < m. (forall j < n. z(t, i, j) >= 0) and sum j < n. z(t, i, j) <= f(t, i)
def feasible(z) = allocation(z) and forall j < n. forall S.
  sum t < T. sum i < m. [S(t, i)] * z(t, i, j) <= 1 - prod t < T. (1 - sum i < m. [S(t, i)] * f(t, i))
def objective(z) = sum j < n. sum t < T. sum i < m. w(i, j) * z(t, i, j)
def optimal(z) = feasible(z) and forall other. feasible(other) -> objective(other) <= objective(z)

# Line 202 assumes this of the LP's solution. Only the theorems about matching need it.
def on_edges(z) = forall t < T. forall i < m. forall j < n. w(i, j) = 0 -> z(t, i, j) = 0
