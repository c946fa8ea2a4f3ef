# A SOCS that wastes no item: whenever its choice is of no use, any other rule may place the item.
import headlines/matching

var i, j, k, t : nat
var past : list(nat)
var M, R : set(nat)
var G : set(nat) -> real
var H : set(nat) * set(nat) -> real

# M holds the agents that the SOCS has matched in a run of its own, and R those that are really matched.
# A filling rule F sees what an online rule sees, and R. It draws an agent; any other answer discards the item.
var F : list(nat) -> nat -> set(nat) -> set(nat) -> nat -> dist(nat)

let is_free(R, i, j) = j < n and w(i, j) > 0 and not j in R
def receiver(D: dist(nat), R, i, j) = if is_free(R, i, j) or not is_distribution(D) then surely(j) else D
def own(M, i, j) = if j = n or w(i, j) > 0 then insert(M, j) else M
def served(R, i, k) = if is_free(R, i, k) then insert(R, k) else R

def filled([], F): dist(set(nat) * set(nat)) = surely(({j | false}, {j | false}))
  | filled(t :: past, F) = draw (M, R) ~ filled(past, F). draw i ~ arrival(t). if i = m then surely((M, R))
      else draw j ~ socs(past, t, M, i). draw k ~ receiver(F(past, t, M, R, i), R, i, j).
        surely((own(M, i, j), served(R, i, k)))

def filled_reward(past, F) = E (M, R) ~ filled(past, F). sum j < n. [j in R] * value(j)

# The rule of `socs-filled`: the free neighbour with the highest positive score, and the first of these in a tie.
var score : list(nat) -> nat -> nat -> real
def by_score(score, past, t, M, R, i) = surely(best(range(n), n, fun j. [is_free(R, i, j)] * score(past, t, j)))

def covers(R, M) = forall j < n. j in M -> j in R

assume instance

lemma coupling(past, F, G, H): allocation(x) -> are_steps(past) -> (forall M, R. covers(R, M) -> G(M) <= H((M, R))) ->
    E(matched(past, socs), G) <= E(filled(past, F), H)
  induction past
  base by matched, filled, covers
  step t proof
    let after(M, R, i, j) = E k ~ receiver(F(past, t, M, R, i), R, i, j). H((own(M, i, j), served(R, i, k)))
    let plain(M) = E i ~ arrival(t). (if i = m then G(M) else E j ~ socs(past, t, M, i). G(own(M, i, j)))
    let both(M, R) = E i ~ arrival(t). (if i = m then H((M, R)) else E j ~ socs(past, t, M, i). after(M, R, i, j))
    have t < T and are_steps(past) by are_steps_next
    have choice(M, R, i, j): covers(R, M) -> G(own(M, i, j)) <= after(M, R, i, j)
    proof
      let D = F(past, t, M, R, i)
      have kept(k): k = j or not is_free(R, i, j) -> covers(served(R, i, k), own(M, i, j))
        by covers, served, own, insert
      have each(k): k = j or not is_free(R, i, j) -> G(own(M, i, j)) <= H((own(M, i, j), served(R, i, k))) by kept(k)
      have is_distribution(D) -> not is_free(R, i, j) -> G(own(M, i, j)) <= E k ~ D. H((own(M, i, j), served(R, i, k)))
        by termwise, each
    qed by receiver, each(j)
    have item(M, R, i): covers(R, M) -> i < m ->
        E j ~ socs(past, t, M, i). G(own(M, i, j)) <= E j ~ socs(past, t, M, i). after(M, R, i, j)
      by termwise, socs_distribution(past, t, M, i), choice
    have one(M, R): covers(R, M) -> plain(M) <= both(M, R) by termwise, arrival_distribution(t), arriving_types(t), item
    have E(matched(t :: past, socs), G) = E M ~ matched(past, socs). plain(M) by matched, own
    ... <= E (M, R) ~ filled(past, F). both(M, R) by ih(F, fun M. plain(M), fun (M, R). both(M, R)), one
  qed by filled

note id "beyond/filled-agents", beyond,
  "Run the matching SOCS on its own state, and whenever its choice is not a free neighbour, let any rule place the
  item. In every order of the steps, each agent is then matched at least as often as by the SOCS."
theorem no_agent_loses(past, F, j): allocation(x) -> are_steps(past) -> j < n ->
    E (M, R) ~ filled(past, F). [j in R] >= E M ~ matched(past, socs). [j in M]
proof
  have each(M, R): covers(R, M) -> [j in M] <= [j in R] by covers
qed by coupling(past, F, fun M. [j in M], fun (M, R). [j in R]), each

assume vertex_weighted

lemma no_less_reward(past, F): allocation(x) -> are_steps(past) -> filled_reward(past, F) >= reward(past, socs)
proof
  have signs(j): j < n -> value(j) >= 0 by vertex_weighted
  have reward(past, socs) = sum j < n. value(j) * E M ~ matched(past, socs). [j in M] by termwise, reward
  ... <= sum j < n. value(j) * E (M, R) ~ filled(past, F). [j in R] by termwise, signs, no_agent_loses(past, F)
  ... = filled_reward(past, F) by termwise, filled_reward
qed

note id "beyond/filled-ratio", beyond,
  "With any filling rule, the SOCS on an optimal solution of the LP keeps its ratios, in fixed and in random order."
theorem filled_ratios(F): optimal(x) -> on_edges(x) -> filled_reward(range(T), F) >= matching_ratio * OPT
    and E past ~ shuffle(T, range(T)). filled_reward(past, F) >= random_order_ratio * OPT
proof
  let orders = shuffle(T, range(T))
  have allocation(x) and are_steps(range(T)) by optimal, feasible, are_steps_range(T)
  have is_distribution(orders) by shuffle_distribution(T, range(T)), size_range(T)
  have each(past): possible(orders, past) -> filled_reward(past, F) >= reward(past, socs)
    by order_of_steps(T, range(T), past, 0), no_less_reward(past, F)
  have E past ~ orders. filled_reward(past, F) >= ALG_in_random_order(socs) by termwise, ALG_in_random_order, each
qed by no_less_reward(range(T), F), ALG, corollary_11, corollary_16
