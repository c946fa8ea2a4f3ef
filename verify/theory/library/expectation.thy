# Finite distributions. One is a list of outcomes with their probabilities, in which an outcome may repeat.
import sums

type dist('a) = list(real * 'a)

var x, y : 'a
var z, w : 'b
var D : dist('a)
var C : dist('b)
var K : 'a -> dist('b)
var L : list('a)
var M : list('b)
var G, H, chance : 'a -> real
var F : 'b -> real
var A : 'a -> 'b -> real
var a, p, q : real
var k : nat

# `E x ~ D. a` is the expectation of a.
def E(D, G) = sum (p, x) in D. p * G(x)

def is_distribution(D) = (forall (p, x) in D. p >= 0) and E x ~ D. 1 = 1
def possible(D, x) = exists (p, y) in D. y = x

def surely(x) = [(1, x)]
def coin(x, y) = [(1/2, x), (1/2, y)]

# `weighted x in L. p` takes each x with the probability p.
def weighted(L, chance) = each x in L. if chance(x) = 0 then [] else [(chance(x), x)]

# `draw x ~ D. C` draws x from D, and then the outcome from C.
def draw(D, K) = each (p, x) in D. each (q, z) in K(x). [(p * q, z)]

lemma E_linear(D, a, G, H): E x ~ D. (a * G(x) + H(x)) = a * E(D, G) + E(D, H)
  by termwise, E

lemma E_zero(D, G): (forall x. possible(D, x) -> G(x) = 0) -> E(D, G) = 0
  by termwise, E, possible

lemma E_nonneg(D, G): is_distribution(D) -> (forall x. possible(D, x) -> G(x) >= 0) -> E(D, G) >= 0
  by termwise, E, possible, is_distribution

lemma E_constant(D, a): is_distribution(D) -> E x ~ D. a = a
proof
  have E x ~ D. a = a * E x ~ D. 1 by termwise
qed by is_distribution

lemma E_sum_swap(D, M, A): E x ~ D. sum z in M. A(x, z) = sum z in M. E x ~ D. A(x, z)
  by termwise, E

lemma E_E_swap(D, C, A): E x ~ D. E z ~ C. A(x, z) = E z ~ C. E x ~ D. A(x, z)
  by termwise, E

law E_surely(x, G): E(surely(x), G) = G(x)
  by E, surely, sum

law E_coin(x, y, G): E(coin(x, y), G) = (G(x) + G(y)) / 2
  by E, coin, sum

law E_weighted(L, chance, G): E(weighted(L, chance), G) = sum x in L. chance(x) * G(x)
  by termwise, E, weighted, sum

law E_draw(D, K, F): E(draw(D, K), F) = E x ~ D. E(K(x), F)
  by termwise, E, draw, sum

law E_if(test: bool, D, other: dist('a), G): E(if test then D else other, G) = if test then E(D, G) else E(other, G)
  proof qed

lemma possible_surely(x, y): possible(surely(x), y) -> y = x
  by possible, surely, member

lemma possible_weighted(L, chance, y): possible(weighted(L, chance), y) -> y in L and chance(y) != 0
  by possible, weighted, in_each, member

lemma possible_draw(D, K, z): possible(draw(D, K), z) -> exists x. possible(D, x) and possible(K(x), z)
proof
  obtain (p, w): (p, w) in draw(D, K) and w = z by possible
  obtain (q, x): (q, x) in D and (p, w) in each (a, z) in K(x). [(q * a, z)] by draw, in_each
  have possible(D, x) by possible
  have possible(K(x), z) by possible, in_each, member
qed

lemma surely_distribution(x): is_distribution(surely(x))
  by is_distribution, surely, member, E, sum

lemma coin_distribution(x, y): is_distribution(coin(x, y))
  by is_distribution, coin, member, E, sum

lemma weighted_distribution(L, chance):
    (forall x in L. chance(x) >= 0) -> sum(L, chance) = 1 -> is_distribution(weighted(L, chance))
proof
  have forall (p, y) in weighted(L, chance). p >= 0 by weighted, in_each, member
qed by is_distribution

lemma draw_distribution(D, K):
    is_distribution(D) -> (forall x. possible(D, x) -> is_distribution(K(x))) -> is_distribution(draw(D, K))
proof
  have signs(pair: real * 'b): pair in draw(D, K) -> (fun (p, z). p >= 0)(pair)
  proof
    obtain (q, x): (q, x) in D and pair in each (a, z) in K(x). [(q * a, z)] by draw, in_each
    have is_distribution(K(x)) by possible
    obtain (a, z): (a, z) in K(x) and pair = (q * a, z) by in_each, member
  qed by is_distribution
  have mass(x): possible(D, x) -> E z ~ K(x). 1 = 1 by E_constant
  have E z ~ draw(D, K). 1 = 1 by termwise, mass
qed by is_distribution, signs

lemma image_distribution(D, image: 'a -> 'b): is_distribution(D) -> is_distribution(draw x ~ D. surely(image(x)))
  by draw_distribution, surely_distribution

lemma some_outcome(D): is_distribution(D) -> exists p, x. (p, x) in D and p > 0
proof
  have (forall (p, x) in D. p = 0) -> E x ~ D. 1 = 0 by termwise, E
qed by is_distribution

lemma one_outcome(D, p, x, G): is_distribution(D) -> (forall y. possible(D, y) -> G(y) >= 0) ->
    not (p, x) in D or p * G(x) <= E(D, G)
proof
  have signs(q, y): (q, y) in D -> q * G(y) >= 0
  proof
    have q >= 0 and possible(D, y) by is_distribution, possible
  qed
qed by E, sum_term(D, (p, x), fun (q, y). q * G(y)), signs
