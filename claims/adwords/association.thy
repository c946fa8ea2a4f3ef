# Negative association (paper, Definition 1 and Lemmas 18, 19 and 22), for variables with finitely many outcomes.
import adwords/draws
import adwords/products

# A family of variables is a distribution over vectors, which give a real value to each index.
type vector('a) = 'a -> real

var X, Y, U, V : vector('a)
var D, C : dist(vector('a))
var F, G : vector('a) -> real
var K, M, P : set('a)
var r, s : 'a
var i, t : nat
var a : real
var d : item
var index, other : nat * item
var draws : nat -> dist(real)

# F reads the indices in K only, and does not fall when a value rises.
def rises_on(K, F) = forall X, Y. (forall r in K. X(r) <= Y(r)) -> F(X) <= F(Y)
let falls_on(K, F) = rises_on(K, fun X. -F(X))
let outside(K) = {r | not r in K}
let repel(D, F, G) = E X ~ D. (F(X) * G(X)) <= E(D, F) * E(D, G)

def negatively_associated(D) = forall K, F, G. rises_on(K, F) -> rises_on(outside(K), G) -> repel(D, F, G)

# Two independent families side by side. The first has the indices in P, and the second has the others.
def beside(P, D, C) = draw X ~ D. draw Y ~ C. surely(fun r. if r in P then X(r) else Y(r))

# The first t of a sequence of independent variables. Later indices have the value 0.
def independent(0, draws): dist(vector(nat)) = surely(fun i. 0)
  | independent(t + 1, draws) =
      beside({i | i != t}, independent(t, draws), draw a ~ draws(t). surely(fun i. [i = t] * a))

# Binary variables of which at most one is 1.
def exclusive(D) = forall X. possible(D, X) ->
  (forall r. X(r) = 0 or X(r) = 1) and forall r, s. X(r) = 1 -> X(s) = 1 -> r = s

# The indicator of each surrogate type in each of the first t steps.
let indicators_of(t) = draw d ~ surrogate_items(t). surely(fun index. 1 - [index != (t, d)])
def indicators(0): dist(vector(nat * item)) = surely(fun index. 0)
  | indicators(t + 1) = beside(fun (i, d). i != t, indicators(t), indicators_of(t))

note id "def:na", definition 1, line 1806,
  "`negatively_associated` covers any two disjoint sets of indices, and two falling functions as well as two rising
  ones. It is defined for variables with finitely many outcomes, which is all that the paper uses."
lemma definition_1(D, K, M, F, G): negatively_associated(D) -> (forall r in M. not r in K) ->
    rises_on(K, F) and rises_on(M, G) or falls_on(K, F) and falls_on(M, G) -> repel(D, F, G)
proof
  have all: forall K, F, G. rises_on(K, F) -> rises_on(outside(K), G) -> repel(D, F, G) by negatively_associated
  have E X ~ D. -F(X) = -E(D, F) and E X ~ D. -G(X) = -E(D, G) by termwise
qed by all(K, F, G), all(K, fun X. -F(X), fun X. -G(X)), rises_on

note id "lem:na-closure", lemma 19, line 1830, proof ours,
  "Two independent families of negatively associated variables are negatively associated together. This is weaker than
  printed: it is proved for finitely many outcomes, which is all that the paper uses."
lemma lemma_19(P, D, C): is_distribution(D) -> is_distribution(C) -> negatively_associated(D) ->
    negatively_associated(C) -> is_distribution(beside(P, D, C)) and negatively_associated(beside(P, D, C))
proof
  let joint(X, Y) = fun r. if r in P then X(r) else Y(r)
  let mean(F, X) = E Y ~ C. F(joint(X, Y))
  have in_second(K, F, X): rises_on(K, F) -> rises_on(K, fun Y. F(joint(X, Y))) by rises_on
  have in_first(K, F): rises_on(K, F) -> rises_on(K, mean(F))
  proof
    have each(U, V): (forall r in K. U(r) <= V(r)) -> mean(F, U) <= mean(F, V)
    proof
      have one(Y): F(joint(U, Y)) <= F(joint(V, Y)) by rises_on
    qed by termwise, one
  qed by rises_on, each
  have together(K, F, G): rises_on(K, F) -> rises_on(outside(K), G) -> repel(beside(P, D, C), F, G)
  proof
    have each(X): repel(C, fun Y. F(joint(X, Y)), fun Y. G(joint(X, Y)))
      by definition_1(C, K, outside(K), fun Y. F(joint(X, Y)), fun Y. G(joint(X, Y))), in_second
    have E X ~ D. E Y ~ C. (F(joint(X, Y)) * G(joint(X, Y))) <= E X ~ D. (mean(F, X) * mean(G, X)) by termwise, each
  qed by beside, definition_1(D, K, outside(K), mean(F), mean(G)), in_first(K, F), in_first(outside(K), G)
qed by negatively_associated, together, beside, draw_distribution, surely_distribution

lemma exclusive_associated(D): is_distribution(D) -> exclusive(D) -> negatively_associated(D)
proof
  let zero = fun r. 0
  have together(K, F, G): rises_on(K, F) -> rises_on(outside(K), G) -> repel(D, F, G)
  proof
    have each(X): possible(D, X) -> F(X) >= F(zero) and G(X) >= G(zero) and (F(X) = F(zero) or G(X) = G(zero))
      by rises_on, exclusive
    have E(D, F) >= F(zero) and E(D, G) >= G(zero) by termwise, each
    have E X ~ D. (F(X) * G(X)) = F(zero) * E(D, G) + G(zero) * E(D, F) - F(zero) * G(zero) by termwise, each
  qed
qed by negatively_associated, together

lemma one_variable(D, s): is_distribution(D) -> (forall X. possible(D, X) -> forall r. r != s -> X(r) = 0) ->
    negatively_associated(D)
proof
  let zero = fun r. 0
  have fixed(K, F, G): rises_on(K, F) -> not s in K -> repel(D, F, G)
  proof
    have each(X): possible(D, X) -> F(X) = F(zero) by rises_on
    have E(D, F) = F(zero) and E X ~ D. (F(X) * G(X)) = F(zero) * E(D, G) by termwise, each
  qed
qed by negatively_associated, fixed

note id "lem:na-basic", lemma 18, line 1818, proof ours,
  "Independent variables are negatively associated, and so are binary ones of which at most one is 1. The first part
  is weaker than printed: it is proved for finitely many outcomes, which is all that the paper uses."
lemma lemma_18(D: dist(vector(nat)), t, draws): (forall i < t. is_distribution(draws(i))) and D = independent(t, draws)
    or is_distribution(D) and exclusive(D) -> negatively_associated(D)
proof
  have first(t): (forall i < t. is_distribution(draws(i))) ->
      is_distribution(independent(t, draws)) and negatively_associated(independent(t, draws))
    induction t
    base by independent, is_distribution, negatively_associated, E, surely, sum, member
    step proof
      let last = draw a ~ draws(t). surely(fun i. [i = t] * a)
      have is_distribution(last) by draw_distribution, surely_distribution
      have alone(X: vector(nat), i): possible(last, X) -> i != t -> X(i) = 0
      proof
        obtain a: possible(surely(fun i. [i = t] * a), X) by possible_draw
      qed by possible_surely(fun i. [i = t] * a, X)
    qed by independent, lemma_19({i | i != t}, independent(t, draws), last), one_variable(last, t), alone
qed by first(t), exclusive_associated(D)

# No execution can try all monotone functions, so these examples show by proof that the premises can be met.
let unit(t) = fun i. 1 - [i != t]
let either = coin(unit(0), unit(1))
let first = fun X: vector(nat). X(0)
let second = fun X: vector(nat). X(1)

lemma either_exclusive: is_distribution(either) and exclusive(either)
  by coin_distribution(unit(0), unit(1)), exclusive, possible, coin, member

example opposed: definition_1(either, {i | i = 0}, {i | i = 1}, first, second)
  by exclusive_associated(either), either_exclusive, rises_on
example two_pairs: lemma_19({i | i = 0}, either, either) by exclusive_associated(either), either_exclusive
example one_pair: exclusive_associated(either) by either_exclusive
example one_value: one_variable(surely(unit(0)), 0) by surely_distribution, possible, surely, member
example two_coins: lemma_18(independent(2, fun i. coin(-1, 1)), 2, fun i. coin(-1, 1)) by coin_distribution(-1, 1)

note "Definition 1 has content: a variable and its copy fail it."
lemma copies_attract(a): 0 < a < 1 -> not negatively_associated([(a, fun i. 0), (1 - a, fun i. 1)])
  by definition_1([(a, fun i. 0), (1 - a, fun i. 1)], {i | i = 0}, {i | i = 1}, first, second), rises_on, E, sum, real
example fair_copies: copies_attract(1/2) proof qed

assume instance
assume allocation(x)
assume budgeted

note id "lem:adwords-negative-association", lemma 22, line 2013, proof paper,
  "The indicators of the surrogate types, over all steps, are negatively associated. No other proof here needs this."
lemma lemma_22: negatively_associated(indicators(T))
proof
  have up_to(t): t <= T -> is_distribution(indicators(t)) and negatively_associated(indicators(t))
    induction t
    base by indicators, is_distribution, negatively_associated, E, surely, sum, member
    step proof
      let hot(d) = fun index. 1 - [index != (t, d)]
      have is_distribution(indicators_of(t)) by draw_distribution, surely_distribution, surrogate_items_distribution(t)
      have each(X: vector(nat * item)): possible(indicators_of(t), X) ->
          forall index, other. (X(index) = 0 or X(index) = 1) and (X(index) = 1 -> X(other) = 1 -> index = other)
      proof
        obtain d: possible(surely(hot(d)), X) by possible_draw
      qed by possible_surely(hot(d), X)
    qed by indicators, exclusive_associated(indicators_of(t)), lemma_19, exclusive, each
qed by up_to(T)

example two_steps: lemma_22[n := 1, m := 1, T := 2, f := fun t, i. 1/2, w := fun i, t. 1, budget := fun i. 1,
    x := fun t, i, j: nat. 1/4]
  by instance, budgeted, allocation, sum, range
