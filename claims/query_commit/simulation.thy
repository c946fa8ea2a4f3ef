# The instance of online matching that a graph induces, and the simulation of a rule by probing (paper, Appendix A).
# This file only defines them.
import model
import plan

var i, j, k, t : nat
var past, order : list(nat)
var M, S : set(nat)
var A : rule
var B : prober
var sets : list(set(nat))

# The sets of agents, numbered from the end of their list. The empty one stands first.
def subsets(0): list(set(nat)) = [{j | false}]
  | subsets(k + 1) = each S in subsets(k). [updated(S, k, false), updated(S, k, true)]
def length([]): nat = 0
  | length(S :: sets) = length(sets) + 1
def numbered([], i): set(nat) = {j | false}
  | numbered(S :: sets, i) = if i = length(sets) then S else numbered(sets, i)

# Each vertex is a step, and its type is its neighbourhood. An empty one counts as no arrival.
def shown(i) = numbered(subsets(n), i)
def likelihood(k, t, S) = prod j < k. (if j in S then p(t, j) else 1 - p(t, j))
def induced = length(subsets(n)) = m + 1 and forall i < m.
  (forall t < T. f(t, i) = likelihood(n, t, shown(i))) and forall j < n. w(i, j) = [j in shown(i)] * value(j)

# The probability that the rule A, which sees the neighbourhood, gives the vertex t to the free agent k.
def target(A, past, t, M, k) =
  sum i < m. f(t, i) * E j ~ A(past, t, M, i). [j = k and not k in M and (k = n or w(i, k) > 0)]

# In one state, A draws an agent for each type, and B finds each free agent as often as A takes it.
def answers(A, past, t, M) =
  forall i < m. is_distribution(A(past, t, M, i)) and forall j. possible(A(past, t, M, i), j) -> j < N
def imitates(B, A, past, t, M) = answers(A, past, t, M) and is_distribution(B(past, t, M)) and forall k < N.
  E order ~ B(past, t, M). E S ~ neighbours(t). [found(order, M, S) = k] = target(A, past, t, M, k)

def imitates_along([], B, A) = true
  | imitates_along(t :: past, B, A) = imitates_along(past, B, A) and forall M. imitates(B, A, past, t, M)
def simulates(B, A) = forall past. possible(shuffle(T, range(T)), past) -> imitates_along(past, B, A)

# One such prober. The dummy is an agent whose edge is sure.
def with_dummy(t, j) = if j < n then p(t, j) else 1
def probing(A, past, t, M) = plan[d := N, q := with_dummy(t)](N, target(A, past, t, M))
