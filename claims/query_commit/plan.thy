# The polytope of one vertex's matching probabilities (paper, Appendix A), and a random order of queries that
# realises a point of it. This file only defines them.
import expectation

given d : nat            # the number of the vertex's edges
given q : nat -> real    # their probabilities

var a, b, c, j, k : nat
var L, K : list(nat)
var R, S : set(nat)
var z, shift : nat -> real
var g : set(nat) -> real
var D : dist(list(nat))
var P : (nat -> real) -> dist(list(nat))

def are_chances = forall j < d. 0 <= q(j) <= 1

def absent(S) = prod j < d. (if j in S then 1 - q(j) else 1)
def slack(z, S) = 1 - absent(S) - sum j < d. [j in S] * z(j)
def in_polytope(z) = (forall j < d. z(j) >= 0) and forall S. slack(z, S) >= 0

# A vertex is not the midpoint of two other points.
def is_vertex(z) = in_polytope(z) and forall shift.
  in_polytope(fun j. z(j) + shift(j)) -> in_polytope(fun j. z(j) - shift(j)) -> forall j < d. shift(j) = 0

# An order of some of the edges, and the probability that k is the first of them to exist.
def is_order(L) = distinct(L) and forall j in L. j < d
def first([], k) = 0
  | first(j :: L, k) = [k = j] * q(j) + (1 - q(j)) * first(L, k)

def realises(D, z) = is_distribution(D) and (forall L. possible(D, L) -> is_order(L) and forall j in L. z(j) > 0)
  and forall k < d. E L ~ D. first(L, k) = z(k)

def no_queries = surely(range(0))

# A set of numbers below k at which g is least.
def put(S, k, wanted: bool) = {j | if j = k then wanted else j in S}
def lesser(g, R, S) = if g(R) <= g(S) then R else S
def least(0, g): set(nat) = {j | false}
  | least(k + 1, g) =
      lesser(g, put(least(k, fun S. g(put(S, k, true))), k, true), put(least(k, fun S. g(put(S, k, false))), k, false))

# Move probability from b to a, until b has none or a set that holds a but not b has no slack.
def parting(a, b, S) = {j | j = a or j in S and j != b}
def tightest(z, a, b) = parting(a, b, least(d, fun S. slack(z, parting(a, b, S))))
def room(z, a, b) = min(z(b), slack(z, tightest(z, a, b)))
def moved(z, a, b) = fun j. z(j) + ([j = a] - [j = b]) * room(z, a, b)

# A set without slack is queried before the other edges. P is a plan for points with fewer positive entries.
def inner(z, S) = fun j. if j in S then z(j) else 0
def outer(z, S) = fun j. if j in S or absent(S) = 0 then 0 else z(j) / absent(S)
def in_turn(P, z, S) = draw L ~ P(inner(z, S)). draw K ~ P(outer(z, S)). surely(joined(L, K))
def at_end(P, z, a, b) =
  if room(z, a, b) = z(b) then P(moved(z, a, b)) else in_turn(P, moved(z, a, b), tightest(z, a, b))

# The point z lies between the two ends to which it can be moved.
def mixed(chance: real, D, other: dist(list(nat))) =
  draw heads ~ [(chance, true), (1 - chance, false)]. if heads then D else other
def nearness(z, a, b) = if room(z, a, b) = 0 then 1 else room(z, b, a) / (room(z, a, b) + room(z, b, a))
def between(P, z, a, b) = mixed(nearness(z, a, b), at_end(P, z, a, b), at_end(P, z, b, a))

# The last edge below k, other than b, at which z is positive; or d if there is none.
def wanted(0, z, b): nat = d
  | wanted(k + 1, z, b) = if k != b and z(k) > 0 then k else wanted(k, z, b)
def with_edges(P, z, a, b) =
  if a = d then no_queries else if b = d then mixed(z(a) / q(a), surely([a]), no_queries) else between(P, z, a, b)

# The plan for a point with at most c positive entries.
def plan(0, z): dist(list(nat)) = no_queries
  | plan(c + 1, z) = with_edges(plan(c), z, wanted(d, z, d), wanted(d, z, wanted(d, z, d)))
