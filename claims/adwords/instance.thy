# Stochastic AdWords: budgets, the optimum in hindsight, the LP, and what a rule earns (paper, Sections 2 and 5).
# This file only defines them. The bid of the agent j for the type i is w(i, j), and every arrival counts.
import model/instance

given budget : nat -> real

var i, j, k, t : nat
var types, owners, memory : nat -> nat
var won : nat -> real
var z, other : nat -> nat -> nat -> real
var S : nat -> nat -> bool

def budgeted = forall j < n. budget(j) > 0

# An agent pays its bids for the items that it gets, up to its budget.
def revenue(types, owners) = sum j < n. min(sum t < T. gain(types, owners, j, t), budget(j))
def adwords_OPT = E types ~ history(T). largest owners in assignments(T). revenue(types, owners)

# A bid cut to the budget, as a fraction of the budget. The dummy bids nothing.
def bid(i, j) = if j < n then min(w(i, j) / budget(j), 1) else 0

# The Stochastic AdWords LP, on cut bids. `v_bar` is what j would pay for all arrivals in a set of steps and types.
def v_bar(j, S) = E types ~ history(T). min(sum t < T. [types(t) < m and S(t, types(t))] * w(types(t), j), budget(j))
def adwords_feasible(z) = allocation(z) and forall j < n. forall S.
  budget(j) * sum t < T. sum i < m. [S(t, i)] * bid(i, j) * z(t, i, j) <= v_bar(j, S)
def adwords_objective(z) = sum j < n. budget(j) * sum t < T. sum i < m. bid(i, j) * z(t, i, j)
def adwords_optimal(z) = adwords_feasible(z)
  and forall other. adwords_feasible(other) -> adwords_objective(other) <= adwords_objective(z)

# An online rule sees the step, its memory and the arriving type. It draws an agent, and its new memory.
type adwords_rule = nat -> (nat -> nat) -> nat -> dist(nat * (nat -> nat))
var A : adwords_rule

# The rule's memory after t steps, and the sum of each agent's bids for the items that it has won.
def auction(0, A): dist((nat -> nat) * (nat -> real)) = surely((fun k. 0, fun k. 0))
  | auction(t + 1, A) = draw (memory, won) ~ auction(t, A). draw i ~ arrival(t).
      if i = m then surely((memory, won))
      else draw (j, later) ~ A(t, memory, i). surely((later, fun k. won(k) + [k = j] * w(i, k)))

def adwords_ALG(A) = E (memory, won) ~ auction(T, A). sum j < n. min(won(j), budget(j))
