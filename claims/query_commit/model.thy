# The query-commit model (paper, Section 2.2). This file only defines it.
import matching/socs
import tables

# There are T online vertices, and n agents with the weights `value`.
given p : nat -> nat -> real    # p(t, j): the probability of the edge between the vertex t and the agent j

var j, k, s, t : nat
var past, order : list(nat)
var M, S : set(nat)
var G : nat -> set(nat)
var owners : nat -> nat

def uncertain_graph = forall j < n. value(j) >= 0 and forall t < T. 0 <= p(t, j) <= 1

# Every edge exists independently. G(t) is the set of the neighbours of the vertex t.
def edge(t, j) = [(p(t, j), true), (1 - p(t, j), false)]
def neighbours(t) = independent(n, edge(t), false)
def graph = independent(T, neighbours, {j | false})

def is_matching(G, owners) = forall t < T. owners(t) < n -> owners(t) in G(t) and forall s < t. owners(s) != owners(t)
def weight(M) = sum j < n. [j in M] * value(j)
def matching_weight(G, owners) = [is_matching(G, owners)] * weight({j | exists t < T. owners(t) = j})
def best_matching(G) = largest owners in assignments(T). matching_weight(G, owners)
def OPT_of_graph = E G ~ graph. best_matching(G)

# A prober takes the vertices in random order. It sees those that have come, this one and the matched agents, but no
# edge. It draws the agents to whom this vertex's edges are queried, one after another.
type prober = list(nat) -> nat -> set(nat) -> dist(list(nat))
var B : prober
def is_prober(B) = forall past, M. forall t < T. is_distribution(B(past, t, M))

# The first queried edge that exists must be kept. A matched agent is passed over. The dummy n needs no query, and
# leaves the vertex unmatched. The result is N if the order runs out.
def found([], M, S): nat = N
  | found(j :: order, M, S) = if not j in M and (j = n or j < n and j in S) then j else found(order, M, S)
def committed(M, k) = if k < N then insert(M, k) else M

def probed([], B, G): dist(set(nat)) = surely({j | false})
  | probed(t :: past, B, G) =
      draw M ~ probed(past, B, G). draw order ~ B(past, t, M). surely(committed(M, found(order, M, G(t))))

def ALG_by_probing(B) = E G ~ graph. E past ~ shuffle(T, range(T)). E M ~ probed(past, B, G). weight(M)
