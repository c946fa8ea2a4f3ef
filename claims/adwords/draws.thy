# All that a step draws before the SOCS looks at its notes, and what this offers to one agent.
import adwords/parts
import adwords/contributions

var i, j, k, p, r, t : nat
var notes : nat -> nat

lemma picked_distribution(d: item): is_distribution(picked(d))
  by picked, coin_distribution

assume instance
assume budgeted
assume allocation(x)

lemma items_distribution(t): t < T -> is_distribution(items(t))
  by items, draw_distribution(surrogate_items(t), picked), surrogate_items_distribution(t), picked_distribution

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
  have mean(cost_S(j)) = E (i, p, k) ~ surrogate_items(t). (fair(j, p, k) * small(i))
    by termwise, items, picked, cost_S, cut_cost
  ... = sum i < m. f(t, i) * share(t, i, j) * small(i) by fair_mean(t, j, small)
  ... = dS(t, j) by termwise, dS, signs
  have mean(cost_L1(j)) = E (i, p, k) ~ surrogate_items(t). ([p = j and k = j] * large(i))
    by termwise, items, picked, cost_L1, cut_cost
  ... = sum i < m. f(t, i) * lands(t, i, j, j) * large(i) by one_way_mean(t, j, large)
  ... = dL1(t, j) by termwise, dL1, signs, probabilities
  have mean(cost_L1(j)) + mean(cost_L2(j)) = E (i, p, k) ~ surrogate_items(t). (fair(j, p, k) * large(i))
    by termwise, items, picked, cost_L1, cost_L2, cut_cost
  ... = sum i < m. f(t, i) * share(t, i, j) * large(i) by fair_mean(t, j, large)
  ... = dL(t, j) by termwise, dL, signs
  have E (i, p, k) ~ items(t). ([p = j] * cost_L2(j, i, p, k)) = mean(cost_L2(j))
    by termwise, items, picked, cost_L2, cut_cost
qed by dL2

note "The SOCS answers each arrival with a probability distribution."
lemma adwords_socs_distribution(t, notes, i): t < T -> i < m -> is_distribution(adwords_socs(t, notes, i))
proof
  have answers(j, k): is_distribution(answer(notes, i, j, k)) by answer, coin_distribution, surely_distribution
  have each(j, k): is_distribution(draw (p, r) ~ coin((j, k), (k, j)). answer(notes, i, p, r))
    by draw_distribution, coin_distribution((j, k), (k, j)), answers
qed by adwords_socs, draw_distribution, surrogate_distribution(t, i), each

lemma auction_distribution(t): t <= T -> is_distribution(auction(t, adwords_socs))
  induction t
  base by auction, is_distribution, surely, member, E, sum
  step by auction, draw_distribution, step_distribution, image_distribution, adwords_socs_distribution(t)
