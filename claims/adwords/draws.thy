# All that a step draws before the SOCS looks at its notes, and what this offers to one agent.
import adwords/parts
import adwords/contributions

var i, j, k, p, r, t : nat
var a : real
var g : nat -> real
var G : item -> real
var notes : nat -> nat
var won : nat -> real

# The probability that j wins an item by a fair coin.
let fair(j, p, k) = ([p = j] + [k = j]) / 2

law E_coin(heads: 'a, tails: 'a, H: 'a -> real): E(coin(heads, tails), H) = (H(heads) + H(tails)) / 2
  by E, sum

lemma coin_distribution(heads: 'a, tails: 'a): is_distribution(coin(heads, tails))
  by is_distribution, member, E, sum

lemma picked_distribution(d: item): is_distribution(picked(d))
  by picked, coin_distribution

lemma E_items(t, G): E(items(t), G) = idle(t) * G((m, n, n))
    + sum i < m. f(t, i) * sum p, k < N. lands(t, i, p, k) * (G((i, p, k)) + G((i, k, p))) / 2
proof
  let real_type(i) = sum p, k < N. lands(t, i, p, k) * (G((i, p, k)) + G((i, k, p))) / 2
  have E(items(t), G) = E i ~ arrival(t). (if i = m then G((m, n, n)) else real_type(i))
    by termwise, items, surrogate_items, picked, E_surrogate
  have sum i < m. f(t, i) * (if i = m then G((m, n, n)) else real_type(i)) = sum i < m. f(t, i) * real_type(i)
    by termwise
qed by E_arrival

assume instance
assume budgeted
assume allocation(x)

lemma surrogate_items_distribution(t): t < T -> is_distribution(surrogate_items(t))
proof
  have each(i): i < m -> is_distribution(draw (j, k) ~ surrogate(t, i). surely((i, j, k)))
    by draw_distribution, surrogate_distribution(t, i), surely_distribution
  have types(i): possible(arrival(t), i) -> i <= m by arrival, possible_weighted
qed by surrogate_items, draw_distribution, arrival_distribution(t), types, each, surely_distribution((m, n, n))

lemma items_distribution(t): t < T -> is_distribution(items(t))
  by items, draw_distribution(surrogate_items(t), picked), surrogate_items_distribution(t), picked_distribution

note "A fair coin gives an agent its share of each type."
lemma fair_mean(t, j, g): t < T -> j < n ->
    E (i, p, k) ~ items(t). (fair(j, p, k) * g(i)) = sum i < m. f(t, i) * share(t, i, j) * g(i)
proof
  have each(i): i < m -> sum p, k < N. lands(t, i, p, k) * fair(j, p, k) = share(t, i, j)
  proof
    have sum p, k < N. [k = j] * lands(t, i, p, k) = sum p < N. lands(t, i, p, j) by termwise, sum_at
  qed by both_ends(t, i, j), linearity, sum_at(j)
  have E (i, p, k) ~ items(t). (fair(j, p, k) * g(i))
       = sum i < m. f(t, i) * sum p, k < N. lands(t, i, p, k) * fair(j, p, k) * g(i) by E_items
  ... = sum i < m. f(t, i) * g(i) * sum p, k < N. lands(t, i, p, k) * fair(j, p, k) by linearity
  ... = sum i < m. f(t, i) * share(t, i, j) * g(i) by termwise, each
qed

lemma one_way_mean(t, j, g): t < T -> j < n ->
    E (i, p, k) ~ items(t). ([p = j and k = j] * g(i)) = sum i < m. f(t, i) * max(2 * share(t, i, j) - 1, 0) * g(i)
proof
  have each(i): i < m -> sum p, k < N. [p = j and k = j] * lands(t, i, p, k) = max(2 * share(t, i, j) - 1, 0)
  proof
    have row(p): sum k < N. [p = j and k = j] * lands(t, i, p, k) = [p = j] * lands(t, i, p, j) by sum_at(j)
    have sum p, k < N. [p = j and k = j] * lands(t, i, p, k) = sum p < N. [p = j] * lands(t, i, p, j) by termwise, row
    ... = lands(t, i, j, j) by sum_at(j)
  qed by probabilities(t, i, j)
  have E (i, p, k) ~ items(t). ([p = j and k = j] * g(i))
       = sum i < m. f(t, i) * sum p, k < N.
           lands(t, i, p, k) * ([p = j and k = j] * g(i) + [k = j and p = j] * g(i)) / 2 by E_items
  ... = sum i < m. f(t, i) * g(i) * sum p, k < N. [p = j and k = j] * lands(t, i, p, k) by termwise
  ... = sum i < m. f(t, i) * max(2 * share(t, i, j) - 1, 0) * g(i) by termwise, each
qed

note "Either agent of a surrogate is as likely to be picked."
lemma part_means(t, j): t < T -> j < n ->
    E (i, p, k) ~ items(t). (fair(j, p, k) * cost_S(j, i, p, k)) = dS(t, j)
    and E (i, p, k) ~ items(t). (fair(j, p, k) * cost_L1(j, i, p, k)) = dL1(t, j)
    and E (i, p, k) ~ items(t). (fair(j, p, k) * cost_L2(j, i, p, k)) = dL2(t, j)
    and E (i, p, k) ~ items(t). ([p = j] * cost_L2(j, i, p, k)) = dL2(t, j)
proof
  let small(i) = [not is_large(i, j)] * max(bid(i, j), 0)
  let large(i) = [is_large(i, j)] * max(bid(i, j), 0)
  let mean(cost: price) = E (i, p, k) ~ items(t). (fair(j, p, k) * cost(i, p, k))
  have signs(i): i < m -> max(bid(i, j), 0) = bid(i, j) by bid_within(i, j), max_is
  have mean(cost_S(j)) = E (i, p, k) ~ items(t). (fair(j, p, k) * small(i)) by termwise, cost_S, cut_cost
  ... = sum i < m. f(t, i) * share(t, i, j) * small(i) by fair_mean(t, j, small)
  ... = dS(t, j) by termwise, dS, signs
  have mean(cost_L1(j)) = E (i, p, k) ~ items(t). ([p = j and k = j] * large(i)) by termwise, cost_L1, cut_cost
  ... = sum i < m. f(t, i) * max(2 * share(t, i, j) - 1, 0) * large(i) by one_way_mean(t, j, large)
  ... = dL1(t, j) by termwise, dL1, signs
  have mean(cost_L1(j)) + mean(cost_L2(j)) = E (i, p, k) ~ items(t). (fair(j, p, k) * large(i))
    by termwise, cost_L1, cost_L2, cut_cost
  ... = sum i < m. f(t, i) * share(t, i, j) * large(i) by fair_mean(t, j, large)
  ... = dL(t, j) by termwise, dL, signs
  have E (i, p, k) ~ items(t). ([p = j] * cost_L2(j, i, p, k)) + E (i, p, k) ~ items(t). ([k = j] * cost_L2(j, i, k, p))
       = 2 * mean(cost_L2(j))
    by termwise, cost_L2, cut_cost
qed by dL2, E_items

note "The SOCS answers each arrival with a probability distribution."
lemma adwords_socs_distribution(t, notes, i): t < T -> i < m -> is_distribution(adwords_socs(t, notes, i))
proof
  have answers(j, k): is_distribution(answer(notes, i, j, k)) by answer, is_distribution, surely, member, E, sum
  have each(j, k): is_distribution(draw (p, r) ~ coin((j, k), (k, j)). answer(notes, i, p, r))
    by draw_distribution, coin_distribution((j, k), (k, j)), answers
qed by adwords_socs, draw_distribution, surrogate_distribution(t, i), each

lemma auction_distribution(t): t <= T -> is_distribution(auction(t, adwords_socs))
  induction t
  base by auction, is_distribution, surely, member, E, sum
  step proof
    let placed(notes, won, i) =
      draw (j, later) ~ adwords_socs(t, notes, i). surely((later, fun k. won(k) + [k = j] * w(i, k)))
    have arriving(notes, won, i): i < m -> is_distribution(placed(notes, won, i))
      by draw_distribution, adwords_socs_distribution(t, notes, i), surely_distribution
    have types(i): possible(arrival(t), i) -> i <= m by arrival, possible_weighted
    have each(notes, won):
        is_distribution(draw i ~ arrival(t). if i = m then surely((notes, won)) else placed(notes, won, i))
      by draw_distribution, arrival_distribution(t), types, arriving(notes, won), surely_distribution((notes, won))
  qed by auction, each, draw_distribution
