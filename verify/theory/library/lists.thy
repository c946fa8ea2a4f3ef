# Finite lists. They serve as the finite sets that sums, products and quantifiers range over.

type set('a) = 'a -> bool

var x, y, d : 'a
var z : 'b
var L, K : list('a)
var F : 'a -> list('b)
var g, h : 'a -> real
var S : set('a)
var i, n : nat

# `x in L` is short for `member(L, x)`.
def member([], x) = false
  | member(y :: L, x) = x = y or member(L, x)

# The numbers below n, from the largest down. `sum i < n. a` is short for `sum(range(n), fun i. a)`.
def range(0): list(nat) = []
  | range(n + 1) = n :: range(n)

def joined([], K) = K
  | joined(x :: L, K) = x :: joined(L, K)

# The lists F(x), one after another.
def each([], F): list('b) = []
  | each(x :: L, F) = joined(F(x), each(L, F))

# The list without its first x.
def without([], x): list('a) = []
  | without(y :: L, x) = if y = x then L else y :: without(L, x)

def distinct([]) = true
  | distinct(x :: L) = not x in L and distinct(L)

def insert(S, x) = {y | y = x or y in S}

# The largest value of g on the list, or 0 if none is positive.
def largest([], g) = 0
  | largest(x :: L, g) = max(g(x), largest(L, g))

# An item with that value, or d if none is positive.
def best([], d, g) = d
  | best(x :: L, d, g) = if g(x) > largest(L, g) then x else best(L, d, g)

law in_range(n, i): i in range(n) <-> i < n
  induction n by range, member

lemma in_joined(L, K, x): x in joined(L, K) <-> x in L or x in K
  induction L by joined, member

lemma distinct_joined(L, K): distinct(L) -> distinct(K) -> (forall x in L. not x in K) -> distinct(joined(L, K))
  induction L by distinct, joined, member, in_joined

lemma in_each(L, F, z): z in each(L, F) -> exists x in L. z in F(x)
  induction L
  base by each, member
  step y by each, member, in_joined

lemma each_holds(L, F, x, z): x in L -> z in F(x) -> z in each(L, F)
  induction L by each, member, in_joined

lemma in_without(L, x, y): y in without(L, x) -> y in L
  induction L
  base by without
  step d by without, member

lemma max_is(a: real, b: real): max(a, b) = if a >= b then a else b
  by real

lemma largest_bounds(L, g, x): largest(L, g) >= 0 and (x in L -> g(x) <= largest(L, g))
  induction L by largest, member, max_is

lemma best_is_largest(L, d, g): largest(L, g) > 0 -> best(L, d, g) in L and g(best(L, d, g)) = largest(L, g)
  induction L by largest, best, member, max_is, largest_bounds

lemma best_default(L, d, g): largest(L, g) <= 0 -> best(L, d, g) = d
  induction L by largest, best, max_is, largest_bounds

lemma largest_below(L, g, h): (forall x. g(x) <= h(x)) -> largest(L, g) <= largest(L, h)
  induction L by largest, max_is
