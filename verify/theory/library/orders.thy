# A uniformly random order of a list.
import expectation

var x, y : 'a
var L, order, rest : list('a)
var g : 'a -> real
var i, j, k : nat
var steps : list(nat)

# An order of the k items of L: any item is as likely to stand first, and the rest follow in random order.
def shuffle(0, L): dist(list('a)) = surely(L)
  | shuffle(k + 1, L) =
      draw x ~ (weighted y in L. 1 / (k + 1)). draw order ~ shuffle(k, without(L, x)). surely(x :: order)

lemma size_without(L, x): x in L -> size(L) = size(without(L, x)) + 1
  by size, sum_without(L, x)

lemma reciprocal(k): 1 / (k + 1) > 0 and (k + 1) / (k + 1) = 1
  by real

lemma shuffle_distribution(k, L): size(L) = k -> is_distribution(shuffle(k, L))
  induction k
  base by shuffle, surely_distribution
  step proof
    let first = weighted y in L. 1 / (k + 1)
    have sum y in L. 1 / (k + 1) = size(L) / (k + 1) by termwise, size
    have is_distribution(first) by weighted_distribution, reciprocal(k)
    have later(x): possible(first, x) -> is_distribution(draw order ~ shuffle(k, without(L, x)). surely(x :: order))
    proof
      have is_distribution(shuffle(k, without(L, x))) by ih, possible_weighted, size_without(L, x)
    qed by draw_distribution, surely_distribution
  qed by shuffle, draw_distribution, later

lemma shuffle_keeps(k, L, order, g, y): possible(shuffle(k, L), order) ->
    sum(order, g) = sum(L, g) and (y in order -> y in L)
  induction k
  base by shuffle, possible_surely
  step proof
    obtain x: possible(weighted y in L. 1 / (k + 1), x)
        and possible(draw rest ~ shuffle(k, without(L, x)). surely(x :: rest), order) by shuffle, possible_draw
    obtain rest: possible(shuffle(k, without(L, x)), rest) and possible(surely(x :: rest), order)
      by possible_draw
    have x in L and order = x :: rest by possible_weighted, possible_surely
  qed by ih(without(L, x), rest, g, y), sum_without(L, x, g), in_without(L, x, y), sum, member

lemma distinct_by_counts(L): (forall x in L. sum y in L. [y = x] <= 1) -> distinct(L)
  induction L
  base by distinct
  step head proof
    have counts(x): x = head or x in L -> [head = x] + sum y in L. [y = x] <= 1 by sum, member
    have not head in L by counts(head), sum_term(L, head, fun y. [y = head])
    have fewer(x): x in L -> sum y in L. [y = x] <= 1 by counts(x)
  qed by distinct, fewer

lemma shuffle_distinct(k, steps): possible(shuffle(k, range(k)), steps) -> distinct(steps) and forall i in steps. i < k
proof
  have once(i): sum j in steps. [j = i] <= 1
    by shuffle_keeps(k, range(k), steps, fun j. [j = i], i), sum_at(i, k, fun j. [j = i])
  have below(i): i in steps -> i < k by shuffle_keeps(k, range(k), steps, fun j. 0, i)
qed by distinct_by_counts(steps), once, below
