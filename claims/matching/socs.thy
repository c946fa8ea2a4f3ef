# Online matching, and the SOCS for it (paper, Sections 2 and 4.3). This file only defines them.
import model/decomposition
import orders

given value : nat -> real    # the agents' weights

var i, j, k, t : nat
var past : list(nat)
var M : set(nat)

def vertex_weighted = forall j < n. value(j) >= 0 and forall i < m. w(i, j) = 0 or w(i, j) = value(j)

# An online rule sees the steps that have come, this step, the matched agents and the arriving type. It draws an agent.
type rule = list(nat) -> nat -> set(nat) -> nat -> dist(nat)
var A : rule

# The matched agents after some steps, which are listed from the last back to the first. A match needs an edge.
def matched([], A): dist(set(nat)) = surely({j | false})
  | matched(t :: past, A) = draw M ~ matched(past, A). draw i ~ arrival(t).
      if i = m then surely(M) else draw j ~ A(past, t, M, i). surely(if j = n or w(i, j) > 0 then insert(M, j) else M)

def reward(past, A) = E M ~ matched(past, A). sum j < n. [j in M] * value(j)
def ALG(A) = reward(range(T), A)
def ALG_in_random_order(A) = E past ~ shuffle(T, range(T)). reward(past, A)

# Of two unmatched agents, each is chosen in proportion to exp(2y).
def chance(past, j, k) = exp(2 * y(past, j)) / (exp(2 * y(past, j)) + exp(2 * y(past, k)))
def select(past, M, j, k) =
  if j in M then surely(k) else if k in M then surely(j) else [(chance(past, j, k), j), (chance(past, k, j), k)]
def socs(past, t, M, i) = draw (j, k) ~ surrogate(t, i). select(past, M, j, k)
