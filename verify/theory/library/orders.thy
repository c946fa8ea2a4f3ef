# A uniformly random order of a list.
import expectation

var x, y : 'a
var L, order, rest : list('a)
var g : 'a -> real
var k : nat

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
