# Finite sums and products. `sum x in L. a` is short for `sum(L, fun x. a)`, and `[p]` is 1 if p holds, else 0.
import lists

var x, y : 'a
var z : 'b
var L, K : list('a)
var M : list('b)
var g, h : 'a -> real
var F : 'b -> list('a)
var A : 'a -> 'b -> real
var a : real
var i, j, k, n : nat
var c : nat -> real

def sum([], g) = 0
  | sum(x :: L, g) = g(x) + sum(L, g)

def prod([], g) = 1
  | prod(x :: L, g) = g(x) * prod(L, g)

def size(L) = sum x in L. 1

# `termwise` works for any operator D that has the lemmas D_linear, D_zero and D_nonneg.

lemma sum_linear(L, a, g, h): sum x in L. (a * g(x) + h(x)) = a * sum(L, g) + sum(L, h)
  induction L by sum

lemma sum_zero(L, g): (forall x in L. g(x) = 0) -> sum(L, g) = 0
  induction L by sum, member

lemma sum_nonneg(L, g): (forall x in L. g(x) >= 0) -> sum(L, g) >= 0
  induction L by sum, member

lemma sum_sum_swap(L, M, A): sum x in L. sum z in M. A(x, z) = sum z in M. sum x in L. A(x, z)
  induction L by sum, linearity

lemma sum_joined(L, K, g): sum(joined(L, K), g) = sum(L, g) + sum(K, g)
  induction L by sum, joined

law sum_each(M, F, g): sum(each(M, F), g) = sum z in M. sum(F(z), g)
  induction M by sum, each, sum_joined

lemma sum_without(L, x, g): x in L -> sum(L, g) = g(x) + sum(without(L, x), g)
  induction L by sum, without, member

lemma sum_term(L, x, g): x in L -> (forall y in L. g(y) >= 0) -> g(x) <= sum(L, g)
proof
  have sum(without(L, x), g) >= 0 by termwise, in_without
qed by sum_without(L, x, g)

lemma sum_at(k, n, c): (forall i < n. i != k -> c(i) = 0) -> sum i < n. c(i) = [k < n] * c(k)
  induction n by sum, range

lemma sum_at_pair(a: nat, b: nat, n, B: nat -> nat -> real):
    sum j, k < n. [j = a and k = b] * B(j, k) = [a < n and b < n] * B(a, b)
proof
  have row(j): sum k < n. [j = a and k = b] * B(j, k) = [j = a and b < n] * B(j, b) by sum_at(b)
qed by row, sum_at(a, n, fun j. sum k < n. [j = a and k = b] * B(j, k))

lemma sum_prefix(k, n, c): k <= n -> (forall i < n. c(i) >= 0) -> sum i < k. c(i) <= sum i < n. c(i)
  induction n by sum, range, cases k = 0, cases k = n + 1

lemma telescoping(n, c): sum i < n. (c(i + 1) - c(i)) = c(n) - c(0)
  induction n by sum, range

# A double sum over a square, folded along its diagonal.
lemma sum_folded(n, B: nat -> nat -> real):
    sum j, k < n. B(j, k) = sum j < n. B(j, j) + sum j, k < n. [j < k] * (B(j, k) + B(k, j))
proof
  have diagonal(j): j < n -> sum k < n. [j = k] * B(j, k) = B(j, j) by sum_at(j)
  have sum j, k < n. [j = k] * B(j, k) = sum j < n. B(j, j) by termwise, diagonal
  have sum j, k < n. [k < j] * B(j, k) = sum j, k < n. [j < k] * B(k, j) by sum_sum_swap
  have sum j, k < n. B(j, k) = sum j, k < n. ([j = k] + [j < k] + [k < j]) * B(j, k) by termwise
qed by linearity

lemma size_range(n): size(range(n)) = n
  induction n by size, sum, range

lemma product(a, b: real): a >= 0 -> b >= 0 -> a * b >= 0
  proof qed

lemma prod_congruent(L, g, h): (forall x in L. g(x) = h(x)) -> prod(L, g) = prod(L, h)
  induction L by prod, member

lemma prod_nonneg(L, g): (forall x in L. g(x) >= 0) -> prod(L, g) >= 0
  induction L by prod, member

lemma prod_without(L, x, g): x in L -> prod(L, g) = g(x) * prod(without(L, x), g)
  induction L by prod, without, member

lemma prod_times(L, g, h): prod x in L. (g(x) * h(x)) = prod(L, g) * prod(L, h)
  induction L by prod

lemma prod_exp(L, g): prod x in L. exp(g(x)) = exp(sum(L, g))
  induction L by prod, sum, real

lemma prod_above_sum(L, g): (forall x in L. g(x) >= 1) -> prod(L, g) >= 1 and sum x in L. (g(x) - 1) <= prod(L, g) - 1
  induction L by prod, sum, member

lemma prod_none(L, x, S: set('a)): 0 <= prod y in L. (1 - [y in S]) <= 1 - [x in L and x in S]
  induction L by prod, member

lemma sum_from(k, n, c): k < n -> sum i < n. [k <= i] * c(i) = c(k) + sum i < n. [k < i] * c(i)
proof
  have sum i < n. [k <= i] * c(i) = sum i < n. [i = k] * c(i) + sum i < n. [k < i] * c(i) by termwise
qed by sum_at(k, n, fun i. [i = k] * c(i))

lemma prod_from(k, n, c):
    prod i < n. (if k <= i then c(i) else 1) = (if k < n then c(k) else 1) * prod i < n. (if k < i then c(i) else 1)
  induction n by prod, range, cases k = n

lemma prod_below(L, g, h): (forall x in L. 0 <= g(x) <= h(x)) -> 0 <= prod(L, g) <= prod(L, h)
  induction L by prod, member

lemma prod_ones(L, g): (forall x in L. g(x) = 1) -> prod(L, g) = 1
  induction L by prod, member

lemma size_zero(L): size(L) >= 0 and (size(L) = 0 -> L = [])
  induction L by size, sum

lemma prod_below_exp(L, g): (forall x in L. g(x) <= 1) -> 0 <= prod x in L. (1 - g(x)) <= exp(-sum(L, g))
proof
  have tangent(a): 1 - a <= exp(-a) by real
  have sum x in L. (-g(x)) = -sum(L, g) by termwise
qed by prod_below(L, fun x. 1 - g(x), fun x. exp(-g(x))), tangent, prod_exp(L, fun x. -g(x))
